//! The device's format for each kind of store.

use super::Gpu;
use crate::CompressedFormat;
use crate::state::{FormatSupport, StoreFormat, StoreShape};
use wgpu::{Features, TextureFormat as Format, TextureFormatFeatureFlags as Flags};

/// The optional features with which stores are smaller, faster or more exact.
pub(super) const FORMATS: Features = Features::TEXTURE_COMPRESSION_BC
    .union(Features::DEPTH32FLOAT_STENCIL8)
    .union(Features::FLOAT32_FILTERABLE)
    .union(Features::FLOAT32_BLENDABLE)
    .union(Features::TEXTURE_FORMAT_16BIT_NORM)
    .union(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES);

/// A host's device comes without its adapter, so only what its features promise is known of it.
pub(super) fn support(device: &wgpu::Device, adapter: Option<&wgpu::Adapter>) -> FormatSupport {
    let features = device.features();
    let adapter = adapter.filter(|_| features.contains(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES));
    let can = |format: Format, flags: Flags| {
        let promised = || format.guaranteed_format_features(features);
        let offered = adapter.map_or_else(promised, |adapter| adapter.get_texture_format_features(format));
        features.contains(format.required_features())
            && offered.allowed_usages.contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
            && offered.flags.contains(flags)
    };
    FormatSupport {
        shorts: can(Format::Rgba16Unorm, Flags::FILTERABLE | Flags::BLENDABLE | Flags::MULTISAMPLE_X4),
        filters_floats: features.contains(Features::FLOAT32_FILTERABLE),
        blends_floats: features.contains(Features::FLOAT32_BLENDABLE) && can(Format::Rgba32Float, Flags::BLENDABLE),
        multisamples_floats: can(Format::Rgba32Float, Flags::MULTISAMPLE_X4),
        bytes_drawn: device.limits().max_color_attachment_bytes_per_sample,
    }
}

/// That of the texture itself. Colours on the sRGB curve are converted by a view.
pub(super) fn device_format(gpu: &Gpu, shape: StoreShape) -> Format {
    let has = |format: Format| gpu.device().features().contains(format.required_features());
    match shape.format {
        StoreFormat::Color | StoreFormat::Srgb | StoreFormat::Host { .. } => Format::Rgba8Unorm,
        StoreFormat::Shorts => Format::Rgba16Unorm,
        StoreFormat::Halves => Format::Rgba16Float,
        StoreFormat::Floats | StoreFormat::ShortsInFloats => Format::Rgba32Float,
        StoreFormat::Blocks(compression) => {
            let format = match compression.without_srgb() {
                CompressedFormat::RgbaDxt3 => Format::Bc2RgbaUnorm,
                CompressedFormat::RgbaDxt5 => Format::Bc3RgbaUnorm,
                _ => Format::Bc1RgbaUnorm,
            };
            // wgpu wants the first level in whole blocks.
            let is_whole = shape.size[..2].iter().all(|extent| extent % format.block_dimensions().0 == 0);
            let is_decoded_rightly = gpu.0.converts_srgb_blocks || !compression.is_srgb();
            if is_whole && is_decoded_rightly && has(format) { format } else { Format::Rgba8Unorm }
        }
        StoreFormat::StencilBytes => Format::R8Uint,
        StoreFormat::FloatDepth => Format::Depth32Float,
        StoreFormat::FloatDepthStencil if has(Format::Depth32FloatStencil8) => Format::Depth32FloatStencil8,
        StoreFormat::DepthStencil | StoreFormat::FloatDepthStencil => Format::Depth24PlusStencil8,
    }
}

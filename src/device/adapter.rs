//! Finds the best adapter that is good enough, and opens its device.

use super::checkpoints::TIMESTAMPS;
use super::formats::FORMATS;
use crate::limits::{MAX_3D_TEXTURE_SIZE, MAX_CUBE_MAP_TEXTURE_SIZE, MAX_DRAW_BUFFERS};
use crate::{Error, ErrorKind, Result};
use wgpu::{DeviceType, Features, Limits, PowerPreference};

const WHAT_TO_INSTALL: &str = match () {
    () if cfg!(target_family = "wasm") => "Use a browser that has WebGPU, on a page from https or localhost",
    () if cfg!(windows) => "Update the graphics driver. If WGPU_BACKEND or WGPU_ADAPTER_NAME is set, check that too",
    () => {
        "Install a Vulkan driver; one that needs no GPU or display is lavapipe \
        (Debian and Ubuntu: `apt-get install mesa-vulkan-drivers`; Fedora: `dnf install mesa-vulkan-drivers`; \
        Arch: `pacman -S vulkan-swrast`). If WGPU_BACKEND or WGPU_ADAPTER_NAME is set, check that too"
    }
};

const NONE_FOUND: &str =
    if cfg!(target_family = "wasm") { "found no WebGPU adapter" } else { "found no Vulkan, Metal or DX12 adapter" };

pub(super) const MAPPABLE: Features = Features::MAPPABLE_PRIMARY_BUFFERS;
/// The optional features that make Gouraud faster or more exact.
pub(super) const HELPFUL: Features =
    MAPPABLE.union(TIMESTAMPS).union(FORMATS).union(Features::PIPELINE_CACHE).union(Features::DEPTH_CLIP_CONTROL);

/// The least that draws all of GL. It is within what a Raspberry Pi 4 reports.
pub(super) fn needed_limits() -> Limits {
    Limits {
        max_texture_dimension_2d: MAX_CUBE_MAP_TEXTURE_SIZE,
        max_texture_dimension_3d: MAX_3D_TEXTURE_SIZE,
        max_texture_array_layers: 6,
        max_color_attachments: MAX_DRAW_BUFFERS as u32,
        max_sampled_textures_per_shader_stage: 9,
        max_samplers_per_shader_stage: 4,
        max_uniform_buffers_per_shader_stage: 5,
        max_storage_buffers_per_shader_stage: 4,
        max_dynamic_storage_buffers_per_pipeline_layout: 2,
        max_storage_buffer_binding_size: 128 << 20,
        max_inter_stage_shader_variables: 15,
        max_vertex_buffer_array_stride: 512,
        // These have no storage textures and no compute shaders.
        ..Limits::downlevel_webgl2_defaults()
    }
}

/// The device gets those of the `helpful` features that the adapter has, and that suit its kind.
pub(super) async fn open(
    instance: &wgpu::Instance,
    helpful: Features,
) -> Result<(wgpu::Adapter, wgpu::Device, wgpu::Queue)> {
    let mut refusals = Vec::new();
    for adapter in candidates(instance).await {
        match request_device(&adapter, helpful).await {
            Ok((device, queue)) => return Ok((adapter, device, queue)),
            Err(reason) => {
                let info = adapter.get_info();
                refusals.push(format!("{} ({:?}) {reason}", info.name, info.backend));
                log::warn!(target: "gouraud::device", "{}", refusals[refusals.len() - 1]);
            }
        }
    }
    let found = if refusals.is_empty() { NONE_FOUND.into() } else { refusals.join("; ") };
    Err(Error::new(ErrorKind::NoAdapter, "Gpu::new", format!("{found}. {WHAT_TO_INSTALL}")))
}

/// From the best.
async fn candidates(instance: &wgpu::Instance) -> Vec<wgpu::Adapter> {
    let power_preference = PowerPreference::from_env().unwrap_or(PowerPreference::HighPerformance);
    if cfg!(target_family = "wasm") {
        let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        return instance.request_adapter(&options).await.into_iter().collect();
    }
    // wgpu's own helper for this variable panics if no name matches.
    let name = std::env::var("WGPU_ADAPTER_NAME").unwrap_or_default().to_lowercase();
    let mut adapters = instance.enumerate_adapters(wgpu::Backends::all()).await;
    adapters.retain(|adapter| adapter.get_info().name.to_lowercase().contains(&name));
    adapters.sort_by_cached_key(|adapter| rank(adapter.get_info().device_type, power_preference));
    adapters
}

/// Lower is better. Equals keep the system's order.
fn rank(kind: DeviceType, preference: PowerPreference) -> u8 {
    match (kind, preference) {
        (DeviceType::DiscreteGpu, PowerPreference::HighPerformance) => 0,
        (DeviceType::IntegratedGpu, PowerPreference::LowPower) => 0,
        (DeviceType::DiscreteGpu | DeviceType::IntegratedGpu, _) => 1,
        (DeviceType::VirtualGpu | DeviceType::Other, _) => 2,
        (DeviceType::Cpu, _) => 3,
    }
}

/// The error completes a sentence about the adapter.
async fn request_device(adapter: &wgpu::Adapter, helpful: Features) -> Result<(wgpu::Device, wgpu::Queue), String> {
    let (offered, mut lacks) = (adapter.limits(), Vec::new());
    needed_limits().check_limits_with_fail_fn(&offered, false, |name, needed, has| {
        lacks.push(format!("{name} of {has}, where {needed} is needed"));
    });
    if !lacks.is_empty() {
        return Err(format!("has {}", lacks.join(", and ")));
    }
    let wanted = Limits {
        // A stage of a GLSL program has up to 16 textures, and ours come on top.
        max_sampled_textures_per_shader_stage: 32,
        // For four buffers of 32-bit floats.
        max_color_attachment_bytes_per_sample: 64,
        ..Limits::default()
    };
    // The noop adapter says that it has no format, which wgpu believes once it is told to ask.
    let is_noop = adapter.get_info().backend == wgpu::Backend::Noop;
    let helpful = if is_noop { helpful - Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES } else { helpful };
    let suitable = match adapter.get_info().device_type {
        DeviceType::Cpu => helpful,
        DeviceType::DiscreteGpu => helpful - TIMESTAMPS - MAPPABLE,
        _ => helpful - TIMESTAMPS,
    };
    let descriptor = wgpu::DeviceDescriptor {
        label: Some("gouraud"),
        required_features: suitable & adapter.features(),
        // A program may use the device for its own work too.
        required_limits: wanted.or_worse_values_from(&offered),
        memory_hints: wgpu::MemoryHints::MemoryUsage,
        ..Default::default()
    };
    adapter.request_device(&descriptor).await.map_err(|error| format!("gave no device: {error}"))
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::*;

    /// On wgpu's noop back end, which validates all that it is given.
    pub fn gpu_with(limits: Limits) -> Result<Gpu> {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.backends = wgpu::Backends::NOOP;
        descriptor.backend_options.noop =
            wgpu::NoopBackendOptions { limits: Some(limits), ..wgpu::NoopBackendOptions::enabled() };
        Gpu::from_instance(wgpu::Instance::new(descriptor))
    }

    #[test]
    fn a_missing_limit_is_named() {
        let error = gpu_with(Limits { max_color_attachments: 2, ..needed_limits() }).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NoAdapter);
        assert!(error.to_string().contains("max_color_attachments of 2, where 4 is needed"), "{error}");
    }

    #[test]
    fn a_gpu_comes_before_software_and_the_preference_chooses_among_gpus() {
        use DeviceType::*;
        let order = |preference| {
            let mut kinds = [Cpu, VirtualGpu, IntegratedGpu, DiscreteGpu];
            kinds.sort_by_key(|&kind| rank(kind, preference));
            kinds
        };
        assert_eq!(order(PowerPreference::HighPerformance), [DiscreteGpu, IntegratedGpu, VirtualGpu, Cpu]);
        assert_eq!(order(PowerPreference::LowPower), [IntegratedGpu, DiscreteGpu, VirtualGpu, Cpu]);
    }

    #[test]
    fn a_small_device_reports_its_sizes_and_refuses_larger_ones() -> Result {
        let gpu = gpu_with(needed_limits())?;
        assert_eq!(
            Framebuffer::offscreen(&gpu, 4097, 1, Config::default()).unwrap_err().kind(),
            ErrorKind::InvalidValue
        );
        let mut gl = Context::offscreen(&gpu, 4096, 1, Config::default())?;
        for limit in [GetParam::MaxTextureSize, GetParam::MaxRenderbufferSize, GetParam::MaxViewportDims] {
            let mut values = [0; 2];
            gl.get_integerv(limit, &mut values)?;
            assert_eq!(values[0], 4096);
        }
        gl.viewport(0, 0, 8192, 8192)?;
        gl.enable(Capability::Texture2D)?;
        gl.tex_parameteri(TextureTarget::Texture2D, TexParam::MinFilter, TextureFilter::Linear)?;
        for (width, border, fits) in [(4096, 0, true), (4097, 0, false), (1026, 1, true), (2050, 1, false)] {
            let (target, format, kind) = (ImageTarget::Texture2D, PixelFormat::Rgba, PixelType::UnsignedByte);
            assert_eq!(gl.tex_image_2d(target, 0, 4, width, 4, border, format, kind, None).is_ok(), fits, "{width}");
            gl.recti(0, 0, 1, 1)?;
            gl.finish()?;
        }
        Ok(())
    }
}

//! GL's enums as wgpu's.

use crate::draw::{SamplerKey, StencilTest};
use crate::geometry::VertexFormat;
use crate::program::{ImageKey, Sampling};
use crate::state::Blend;
use crate::{BlendEquation, BlendFactor, CompareFunc, Face, StencilOp, TextureTarget, TextureWrap};

pub(super) fn compare(func: CompareFunc) -> wgpu::CompareFunction {
    use wgpu::CompareFunction as To;
    match func {
        CompareFunc::Never => To::Never,
        CompareFunc::Less => To::Less,
        CompareFunc::Equal => To::Equal,
        CompareFunc::Lequal => To::LessEqual,
        CompareFunc::Greater => To::Greater,
        CompareFunc::Notequal => To::NotEqual,
        CompareFunc::Gequal => To::GreaterEqual,
        CompareFunc::Always => To::Always,
    }
}

pub(super) fn stencil(tests: [StencilTest; 2]) -> wgpu::StencilState {
    let [(front, read_mask), (back, _)] = tests.map(stencil_face);
    wgpu::StencilState { front, back, read_mask: read_mask.into(), write_mask: tests[0].write_mask.into() }
}

/// With the read mask that it needs.
fn stencil_face(test: StencilTest) -> (wgpu::StencilFaceState, u8) {
    use wgpu::StencilOperation as To;
    // wgpu skips a test whose masks are both 0, although it may fail. And it sends the reference only
    // if it is used, although Vulkan always wants one: an operation that never runs uses it.
    let (func, read_mask, mut ops) = match (test.func, test.read_mask) {
        (CompareFunc::Never | CompareFunc::Less | CompareFunc::Greater | CompareFunc::Notequal, 0) => {
            (CompareFunc::Never, u8::MAX, test.ops)
        }
        (_, 0) => (CompareFunc::Always, u8::MAX, test.ops),
        (func, mask) => (func, mask, test.ops),
    };
    match func {
        CompareFunc::Always => ops[0] = StencilOp::Replace,
        CompareFunc::Never => ops[2] = StencilOp::Replace,
        _ => {}
    }
    let [fail_op, depth_fail_op, pass_op] = ops.map(|op| match op {
        StencilOp::Keep => To::Keep,
        StencilOp::Zero => To::Zero,
        StencilOp::Replace => To::Replace,
        StencilOp::Incr => To::IncrementClamp,
        StencilOp::Decr => To::DecrementClamp,
        StencilOp::Invert => To::Invert,
        StencilOp::IncrWrap => To::IncrementWrap,
        StencilOp::DecrWrap => To::DecrementWrap,
    });
    (wgpu::StencilFaceState { compare: compare(func), fail_op, depth_fail_op, pass_op }, read_mask)
}

pub(super) fn blend(blend: Blend) -> wgpu::BlendState {
    use wgpu::{BlendFactor as Factor, BlendOperation as Operation};
    let factor = |factor| match factor {
        BlendFactor::Zero => Factor::Zero,
        BlendFactor::One => Factor::One,
        BlendFactor::SrcColor => Factor::Src,
        BlendFactor::OneMinusSrcColor => Factor::OneMinusSrc,
        BlendFactor::SrcAlpha => Factor::SrcAlpha,
        BlendFactor::OneMinusSrcAlpha => Factor::OneMinusSrcAlpha,
        BlendFactor::DstAlpha => Factor::DstAlpha,
        BlendFactor::OneMinusDstAlpha => Factor::OneMinusDstAlpha,
        BlendFactor::DstColor => Factor::Dst,
        BlendFactor::OneMinusDstColor => Factor::OneMinusDst,
        BlendFactor::SrcAlphaSaturate => Factor::SrcAlphaSaturated,
        BlendFactor::ConstantColor | BlendFactor::ConstantAlpha => Factor::Constant,
        BlendFactor::OneMinusConstantColor | BlendFactor::OneMinusConstantAlpha => Factor::OneMinusConstant,
    };
    let operation = |equation| match equation {
        BlendEquation::FuncAdd => Operation::Add,
        BlendEquation::FuncSubtract => Operation::Subtract,
        BlendEquation::FuncReverseSubtract => Operation::ReverseSubtract,
        BlendEquation::Min => Operation::Min,
        BlendEquation::Max => Operation::Max,
    };
    let component = |[src, dst]: [BlendFactor; 2], equation| wgpu::BlendComponent {
        src_factor: factor(src),
        dst_factor: factor(dst),
        operation: operation(equation),
    };
    wgpu::BlendState {
        color: component(blend.rgb, blend.equations[0]),
        alpha: component(blend.alpha, blend.equations[1]),
    }
}

/// Polygons that are culled on both sides never reach the device.
pub(super) fn cull(face: Face) -> wgpu::Face {
    if face == Face::Front { wgpu::Face::Front } else { wgpu::Face::Back }
}

pub(super) fn write_mask(mask: [bool; 4]) -> wgpu::ColorWrites {
    use wgpu::ColorWrites as To;
    [To::RED, To::GREEN, To::BLUE, To::ALPHA].into_iter().zip(mask).filter_map(|(bit, on)| on.then_some(bit)).collect()
}

pub(super) fn color(color: [f32; 4]) -> wgpu::Color {
    let [r, g, b, a] = color.map(f64::from);
    wgpu::Color { r, g, b, a }
}

/// wgpu's 1D textures have no mipmaps, so GL's are one row of a 2D texture.
pub(super) fn view_dimension(unit: ImageKey) -> wgpu::TextureViewDimension {
    match unit.target {
        TextureTarget::Texture1D | TextureTarget::Texture2D | TextureTarget::TextureRectangle => {
            wgpu::TextureViewDimension::D2
        }
        TextureTarget::Texture3D => wgpu::TextureViewDimension::D3,
        // A shader cannot load single texels from a cube.
        TextureTarget::TextureCubeMap if matches!(unit.sampling, Sampling::Exact | Sampling::Depth) => {
            wgpu::TextureViewDimension::D2Array
        }
        TextureTarget::TextureCubeMap => wgpu::TextureViewDimension::Cube,
    }
}

pub(super) fn sampler(key: SamplerKey) -> wgpu::SamplerDescriptor<'static> {
    let [address_mode_u, address_mode_v, address_mode_w] = key.wrap.map(|wrap| match wrap {
        TextureWrap::Repeat => wgpu::AddressMode::Repeat,
        TextureWrap::MirroredRepeat => wgpu::AddressMode::MirrorRepeat,
        // The shader adds the border.
        TextureWrap::ClampToEdge | TextureWrap::Clamp | TextureWrap::ClampToBorder => wgpu::AddressMode::ClampToEdge,
    });
    let filter = |linear| if linear { wgpu::FilterMode::Linear } else { wgpu::FilterMode::Nearest };
    let [lod_min_clamp, lod_max_clamp] = key.lod.map(|lod| f32::from(lod) / 256.0);
    wgpu::SamplerDescriptor {
        label: Some("gouraud sampler"),
        address_mode_u,
        address_mode_v,
        address_mode_w,
        mag_filter: filter(key.mag_filter.blends_texels()),
        min_filter: filter(key.min_filter.blends_texels()),
        mipmap_filter: match key.min_filter.blends_levels() {
            true => wgpu::MipmapFilterMode::Linear,
            false => wgpu::MipmapFilterMode::Nearest,
        },
        lod_min_clamp,
        lod_max_clamp,
        anisotropy_clamp: key.anisotropy,
        compare: key.compare.map(compare),
        ..Default::default()
    }
}

pub(super) fn vertex_format(format: VertexFormat) -> wgpu::VertexFormat {
    use wgpu::VertexFormat as To;
    match format {
        VertexFormat::Float32 => To::Float32,
        VertexFormat::Float32x2 => To::Float32x2,
        VertexFormat::Float32x3 => To::Float32x3,
        VertexFormat::Float32x4 => To::Float32x4,
        VertexFormat::Unorm8x4 => To::Unorm8x4,
        VertexFormat::Unorm16x2 => To::Unorm16x2,
        VertexFormat::Unorm16x4 => To::Unorm16x4,
        VertexFormat::Uint32x4 => To::Uint32x4,
    }
}

pub(super) fn extent([width, height, depth_or_array_layers]: [u32; 3]) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers }
}

//! Turns the texture units into bindings, blocks and the packed words of `sampling.wgsl` and `combine.wgsl`.

use super::{Sampling, UnitBlock, UnitShape};
use crate::limits::{MAX_TEXTURE_LOD_BIAS, MAX_TEXTURE_UNITS};
use crate::state::{Combiner, Image, Images, Row, State, TexEnv, TextureObject, TextureParams, lock};
use crate::{
    BaseFormat, CombineFunc, CombineOperand, CombineSource, GlEnum, PixelFormat, TexEnvMode, TexGenMode,
    TextureCompareMode, TextureFilter, TextureTarget, TextureWrap,
};
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct SamplerKey {
    pub wrap: [TextureWrap; 3],
    pub min_filter: TextureFilter,
    pub mag_filter: TextureFilter,
    /// The lowest and highest level of detail, in 256ths.
    pub lod: [u16; 2],
}

/// A complete texture as one draw sees it.
#[derive(Clone)]
pub(crate) struct Sampled {
    pub images: Arc<Images>,
    pub shape: UnitShape,
    pub levels: Range<usize>,
    pub sampler: SamplerKey,
}

impl PartialEq for Sampled {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.images, &other.images) && self.levels == other.levels && self.sampler == other.sampler
    }
}

/// An enabled unit with a complete texture.
pub(super) struct ActiveUnit {
    pub sampled: Sampled,
    pub block: UnitBlock,
    pub words: [u32; 4],
    format: BaseFormat,
}

pub(super) fn active_units(state: &State) -> [Option<ActiveUnit>; MAX_TEXTURE_UNITS] {
    let mut units: [_; MAX_TEXTURE_UNITS] =
        std::array::from_fn(|unit| ActiveUnit::new(state, unit, &lock(state.texturing.units[unit].active_texture()?)));
    let active = units.each_ref().map(Option::is_some);
    for (index, unit) in units.iter_mut().enumerate() {
        if let Some(unit) = unit {
            let combiners = as_combiners(&state.texturing.units[index].env, unit.format);
            // A unit that names a disabled one passes the colour through.
            let usable =
                combiners.iter().flat_map(used_sources).all(|&source| active.get(source as usize) != Some(&false));
            let [rgb, alpha] =
                (if usable { combiners } else { [PASS_THROUGH; 2] }).map(|combiner| pack(&combiner, index));
            (unit.words[0], unit.words[1]) = (rgb, alpha);
        }
    }
    units
}

impl ActiveUnit {
    fn new(state: &State, index: usize, texture: &TextureObject) -> Option<Self> {
        let levels = texture.complete_levels().ok()?;
        let (unit, target, params) = (&state.texturing.units[index], texture.target, &texture.params);
        let base = texture.images.get(0, levels.start)?;
        let wrap = effective_wrap(texture);
        let reaches_border = wrap.iter().any(|wrap| matches!(wrap, TextureWrap::Clamp | TextureWrap::ClampToBorder));
        let always_linear = params.min_filter.blends_texels() && params.mag_filter.blends_texels();
        let sampling = match texture.images.host {
            Some(host) if host.srgb => Sampling::Srgb,
            _ if base.base == BaseFormat::DepthComponent || base.shows_border(target) => Sampling::Exact,
            _ if !reaches_border => Sampling::Plain,
            _ if always_linear && levels.len() == 1 => Sampling::Border,
            _ => Sampling::BorderByLevel,
        };

        let generator = |(i, generator): (usize, &crate::state::TexGen)| {
            (if generator.enabled { generator.mode as u32 + 1 } else { 0 }) << (4 * i)
        };
        let (min_lod, max_lod) = match sampling {
            // The shader applies the limits.
            Sampling::BorderByLevel | Sampling::Exact => (0.0, f32::MAX),
            _ => (params.min_lod, params.max_lod),
        };
        // Where the level of detail cannot matter, a sampler that says so spares the device from finding it.
        let one_filter = params.min_filter.blends_texels() == params.mag_filter.blends_texels();
        let highest_lod = if levels.len() == 1 && one_filter { 0.0 } else { 32.0 };
        let lod_limit = |lod: f32| (lod.clamp(0.0, highest_lod) * 256.0) as u16;
        let lod_bias = params.lod_bias + unit.env.lod_bias;
        Some(Self {
            block: UnitBlock {
                matrix: state.matrices.texture[index].top,
                planes: unit.generators.map(|generator| match generator.mode {
                    TexGenMode::ObjectLinear => generator.object_plane,
                    _ => generator.eye_plane,
                }),
                env_color: unit.env.color,
                border_color: reduce(params.border_color, base.base),
                size: base.inner_size(target).map(|extent| extent as f32),
                lod_bias: if lod_bias.is_nan() {
                    0.0
                } else {
                    lod_bias.clamp(-MAX_TEXTURE_LOD_BIAS, MAX_TEXTURE_LOD_BIAS)
                },
                min_lod: params.min_lod,
                max_lod: params.max_lod,
                last_level: (levels.len() - 1) as f32,
                padding: 0.0,
            },
            words: [
                0,
                0,
                if sampling == Sampling::Plain { 0 } else { sampler_word(params, wrap, base, target) },
                unit.generators.iter().enumerate().map(generator).sum(),
            ],
            format: if base.base == BaseFormat::DepthComponent { params.depth_mode } else { base.base },
            sampled: Sampled {
                images: texture.images.clone(),
                shape: UnitShape { target, sampling },
                levels,
                sampler: SamplerKey {
                    wrap,
                    min_filter: params.min_filter,
                    mag_filter: params.mag_filter,
                    lod: [lod_limit(min_lod).min(lod_limit(max_lod)), lod_limit(max_lod)],
                },
            },
        })
    }
}

/// The wrap modes, with `ClampToEdge` wherever it gives the same result, since every device has it.
fn effective_wrap(texture: &TextureObject) -> [TextureWrap; 3] {
    let params = &texture.params;
    let blends = params.min_filter.blends_texels() || params.mag_filter.blends_texels();
    std::array::from_fn(|axis| match params.wrap[axis] {
        _ if axis >= texture.target.dimensions() || texture.target.faces() > 1 => TextureWrap::ClampToEdge,
        TextureWrap::Clamp if !blends => TextureWrap::ClampToEdge,
        wrap => wrap,
    })
}

fn sampler_word(params: &TextureParams, wrap: [TextureWrap; 3], base: &Image, target: TextureTarget) -> u32 {
    let switches = [
        params.mag_filter.blends_texels(),
        params.min_filter.blends_texels(),
        params.min_filter.blends_levels(),
        base.shows_border(target),
        base.base == BaseFormat::DepthComponent,
        params.compare_mode == TextureCompareMode::CompareRToTexture,
        params.depth_mode != BaseFormat::Alpha,
        params.depth_mode != BaseFormat::Luminance,
    ];
    let wraps: u32 = wrap.iter().enumerate().map(|(axis, &wrap)| (wrap as u32) << (4 * axis)).sum();
    let switches: u32 = switches.iter().enumerate().map(|(i, &on)| u32::from(on) << (12 + i)).sum();
    let has_stencil = u32::from(base.word_format() == PixelFormat::DepthStencil);
    wraps | switches | (params.compare_func.to_gl() & 7) << 20 | has_stencil << 23 | (target.dimensions() as u32) << 24
}

/// A border colour as a texel of this format.
fn reduce([r, g, b, a]: Row, format: BaseFormat) -> Row {
    match format {
        BaseFormat::Alpha => [0.0, 0.0, 0.0, a],
        BaseFormat::Luminance => [r, r, r, 1.0],
        BaseFormat::LuminanceAlpha => [r, r, r, a],
        BaseFormat::Intensity | BaseFormat::DepthComponent => [r; 4],
        BaseFormat::Rgb => [r, g, b, 1.0],
        BaseFormat::Rgba => [r, g, b, a],
    }
}

const PASS_THROUGH: Combiner = combiner(CombineFunc::Replace, [CombineSource::Previous; 3]);

const fn combiner(func: CombineFunc, sources: [CombineSource; 3]) -> Combiner {
    Combiner { func, sources, operands: [CombineOperand::SrcColor; 3], scale: 1 }
}

/// The RGB and alpha combiners that do what `env` does to a texture of this format.
fn as_combiners(env: &TexEnv, format: BaseFormat) -> [Combiner; 2] {
    use CombineSource::{Constant, Previous, Texture};
    let with_previous = |func| combiner(func, [Texture, Previous, Texture]);
    let (replace, modulate) = (with_previous(CombineFunc::Replace), with_previous(CombineFunc::Modulate));
    let add = with_previous(CombineFunc::Add);
    let blend = combiner(CombineFunc::Interpolate, [Constant, Previous, Texture]);
    let mut decal = with_previous(CombineFunc::Interpolate);
    decal.operands[2] = CombineOperand::SrcAlpha;

    let intensity = format == BaseFormat::Intensity;
    let [rgb, alpha] = match env.mode {
        TexEnvMode::Combine => return [env.rgb, env.alpha],
        TexEnvMode::Replace => [replace; 2],
        TexEnvMode::Modulate => [modulate; 2],
        TexEnvMode::Decal if matches!(format, BaseFormat::Rgb | BaseFormat::Rgba) => [decal, PASS_THROUGH],
        TexEnvMode::Decal => [PASS_THROUGH; 2],
        TexEnvMode::Blend => [blend, if intensity { blend } else { modulate }],
        TexEnvMode::Add => [add, if intensity { add } else { modulate }],
    };
    [
        if format == BaseFormat::Alpha { PASS_THROUGH } else { rgb },
        if matches!(format, BaseFormat::Luminance | BaseFormat::Rgb) { PASS_THROUGH } else { alpha },
    ]
}

fn used_sources(combiner: &Combiner) -> &[CombineSource] {
    &combiner.sources[..match combiner.func {
        CombineFunc::Replace => 1,
        CombineFunc::Interpolate => 3,
        _ => 2,
    }]
}

fn pack(combiner: &Combiner, unit: usize) -> u32 {
    let argument = |(i, (&source, operand)): (usize, (&CombineSource, CombineOperand))| {
        let source = if source == CombineSource::Texture { unit as u32 } else { source as u32 };
        (source | (operand as u32) << 4) << (8 + 8 * i)
    };
    let arguments: u32 = used_sources(combiner).iter().zip(combiner.operands).enumerate().map(argument).sum();
    combiner.func as u32 | u32::from(combiner.scale) << 4 | arguments
}

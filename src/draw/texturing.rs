//! Turns the texture units into bindings, blocks and the packed words of `sampling.wgsl` and `combine.wgsl`.

use super::{Recording, Sampling, UnitBlock, UnitShape};
use crate::limits::{MAX_TEXTURE_LOD_BIAS, MAX_TEXTURE_UNITS};
use crate::state::{Combiner, Image, State, Store, StoreFormat, TexEnv, TextureObject, TextureParams};
use crate::sync::lock;
use crate::{
    BaseFormat, Capability, CombineFunc, CombineOperand, CombineSource, CompareFunc, GlEnum, TexEnvMode, TexGenMode,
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
    pub anisotropy: u16,
    pub compare: Option<CompareFunc>,
}

/// A complete texture as one draw sees it.
#[derive(Clone, PartialEq)]
pub(crate) struct Sampled {
    pub store: Arc<Store>,
    /// Counted within the store.
    pub levels: Range<u32>,
    pub shape: UnitShape,
    pub sampler: SamplerKey,
}

/// An enabled unit with a complete texture.
pub(super) struct ActiveUnit {
    pub sampled: Sampled,
    pub block: UnitBlock,
    pub words: [u32; 4],
    format: BaseFormat,
}

impl Recording {
    /// Brings the textures that draws would sample to the device, which can move an image that is also attached.
    pub(super) fn settle_sampled(&mut self, state: &State) {
        for mut texture in
            state.texturing.units.iter().filter_map(|unit| unit.active_texture()).map(|shared| lock(shared))
        {
            if let Ok(levels) = texture.complete_levels() {
                self.sampled(&mut texture, levels);
            }
        }
    }

    /// The store for the last pass's draws to sample, where they want these levels of `store`.
    fn sample(&mut self, mut store: Arc<Store>, levels: &Range<u32>) -> Arc<Store> {
        let Some(pass) = self.passes.last() else { return store };
        let in_host_pass = pass.target.host.is_some();
        if pass.draws_to(&store, levels) {
            store = self.snapshot_of(&store);
        }
        if in_host_pass { &mut self.uses_in_host_pass } else { &mut self.uses }.add(&store, false);
        store
    }
}

pub(super) type ActiveUnits = [Option<ActiveUnit>; MAX_TEXTURE_UNITS];

pub(super) fn active_units(state: &State, recording: &mut Recording) -> ActiveUnits {
    let mut units: [_; MAX_TEXTURE_UNITS] = std::array::from_fn(|unit| {
        ActiveUnit::new(state, unit, &mut lock(state.texturing.units[unit].active_texture()?), recording)
    });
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
    fn new(state: &State, index: usize, texture: &mut TextureObject, recording: &mut Recording) -> Option<Self> {
        let levels = texture.complete_levels().ok()?;
        let (store, stored_levels) = recording.sampled(texture, levels.clone())?;
        let (unit, target, params) = (&state.texturing.units[index], texture.target, &texture.params);
        let base = texture.images.get(0, levels.start)?;
        let wrap = effective_wrap(texture);
        let reaches_border = wrap.iter().any(|wrap| matches!(wrap, TextureWrap::Clamp | TextureWrap::ClampToBorder));
        let always_linear = params.min_filter.blends_texels() && params.mag_filter.blends_texels();
        let ignores_lod = levels.len() == 1 && params.min_filter.blends_texels() == params.mag_filter.blends_texels();
        let compares = params.compare_mode == TextureCompareMode::CompareRToTexture;
        let is_simple = ignores_lod && !reaches_border && base.border == 0 && target.faces() == 1;
        let sampling = match store.shape.format {
            StoreFormat::Host { srgb: true } => Sampling::Srgb,
            _ if base.format.has_depth() && compares && is_simple => Sampling::Shadow,
            _ if base.format.has_depth() => Sampling::Depth,
            _ if base.shows_border(target) => Sampling::Exact,
            _ if !reaches_border => Sampling::Plain,
            _ if always_linear && levels.len() == 1 => Sampling::Border,
            _ => Sampling::BorderByLevel,
        };

        let is_mirrored = wrap.contains(&TextureWrap::MirroredRepeat);
        let may_be_tile = index == 0
            && target == TextureTarget::Texture2D
            && ignores_lod
            && stored_levels == (0..1)
            && !is_mirrored
            // There would be one varying too many.
            && !state.lights_fragments()
            && (sampling == Sampling::Plain || sampling == Sampling::Border);
        let (store, sampling) = match may_be_tile.then(|| recording.tile_for(&store)).flatten() {
            Some(tile) => {
                (recording.tile, recording.atlas.model) = (tile, Some((*params, base.format.base())));
                (recording.atlas_store()?, Sampling::Tile)
            }
            None => (store, sampling),
        };
        let store = recording.sample(store, &stored_levels);

        let generator = |(i, generator): (usize, &crate::state::TexGen)| {
            (if generator.enabled { generator.mode as u32 + 1 } else { 0 }) << (4 * i)
        };
        let (min_lod, max_lod) = match sampling {
            // The shader applies the limits.
            Sampling::BorderByLevel | Sampling::Exact | Sampling::Depth => (0.0, f32::MAX),
            _ => (params.min_lod, params.max_lod),
        };
        let format = if base.format.has_depth() { params.depth_mode } else { base.format.base() };
        let filters_itself = !matches!(sampling, Sampling::Plain | Sampling::Shadow);
        let is_enhanced =
            state.enhancements.anisotropy > 1 && always_linear && levels.len() > 1 && sampling == Sampling::Plain;
        let min_filter = if is_enhanced { TextureFilter::LinearMipmapLinear } else { params.min_filter };
        // Devices filter anisotropically only where every filter is linear.
        let anisotropy = match always_linear && min_filter.blends_levels() && !filters_itself {
            true => (params.max_anisotropy as u16).max(if is_enhanced { state.enhancements.anisotropy } else { 1 }),
            false => 1,
        };
        let replaces_coords = state.is(Capability::PointSprite) && state.point.coord_replace[index];
        let lod_limit = |lod: f32| (lod.clamp(0.0, 32.0) * 256.0) as u16;
        let lod = match ignores_lod {
            // Spares the device from finding the level of detail. With a limit of 0, lavapipe still chooses a level.
            true => [0, u16::from(anisotropy == 1)],
            false => [lod_limit(min_lod).min(lod_limit(max_lod)), lod_limit(max_lod)],
        };
        let lod_bias = params.lod_bias + unit.env.lod_bias;
        Some(Self {
            block: UnitBlock {
                matrix: state.matrices.texture[index].top,
                planes: unit.generators.map(|generator| match generator.mode {
                    TexGenMode::ObjectLinear => generator.object_plane,
                    _ => generator.eye_plane,
                }),
                env_color: unit.env.color,
                border_color: params.border_color,
                size: if sampling == Sampling::Tile {
                    [0.0; 3]
                } else {
                    base.inside(target).size.map(|extent| extent as f32)
                },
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
                (if filters_itself { filter_bits(params, wrap, base, target) } else { 0 })
                    | u32::from(lod_bias != 0.0) << 17
                    | format_bits(format)
                    | u32::from(replaces_coords) << 30,
                unit.generators.iter().enumerate().map(generator).sum(),
            ],
            format,
            sampled: Sampled {
                store,
                levels: stored_levels,
                shape: UnitShape { target, sampling },
                sampler: SamplerKey {
                    wrap: if sampling == Sampling::Tile { [TextureWrap::ClampToEdge; 3] } else { wrap },
                    min_filter,
                    mag_filter: params.mag_filter,
                    lod,
                    anisotropy,
                    compare: (sampling == Sampling::Shadow).then_some(params.compare_func),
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

/// The part of the sampler word that says how to filter.
fn filter_bits(params: &TextureParams, wrap: [TextureWrap; 3], base: &Image, target: TextureTarget) -> u32 {
    let switches = [
        params.mag_filter.blends_texels(),
        params.min_filter.blends_texels(),
        params.min_filter.blends_levels(),
        base.shows_border(target),
        params.compare_mode == TextureCompareMode::CompareRToTexture,
    ];
    let wraps: u32 = wrap.iter().enumerate().map(|(axis, &wrap)| (wrap as u32) << (4 * axis)).sum();
    let switches: u32 = switches.iter().enumerate().map(|(i, &on)| u32::from(on) << (12 + i)).sum();
    wraps | switches | (params.compare_func.to_gl() & 7) << 20 | (target.dimensions() as u32) << 24
}

/// The part of the sampler word that makes a texel of this format of what is stored.
fn format_bits(format: BaseFormat) -> u32 {
    let [color_is_red, no_color, alpha_is_red, no_alpha] = [26, 27, 28, 29].map(|bit| 1 << bit);
    match format {
        BaseFormat::Alpha => no_color,
        BaseFormat::Luminance => color_is_red | no_alpha,
        BaseFormat::LuminanceAlpha => color_is_red,
        BaseFormat::Intensity => color_is_red | alpha_is_red,
        BaseFormat::Rgb => no_alpha,
        BaseFormat::Rgba | BaseFormat::DepthComponent => 0,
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
    let (func, scale) = match combiner.func {
        // Unlike GL 1.3's, these ignore the scale.
        CombineFunc::Dot3RgbExt => (CombineFunc::Dot3Rgb, 1),
        CombineFunc::Dot3RgbaExt => (CombineFunc::Dot3Rgba, 1),
        func => (func, combiner.scale),
    };
    func as u32 | u32::from(scale) << 4 | arguments
}

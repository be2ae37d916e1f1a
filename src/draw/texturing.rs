//! Binds the textures that each stage samples, and fills the blocks and the packed words that go with them.

use super::keys::StageChoice;
use super::{Recorder, Recording};
use crate::limits::{MAX_TEXTURE_COORDS, MAX_TEXTURE_LOD_BIAS, MAX_TEXTURE_UNITS};
use crate::program::{
    Control, HAS_BIAS, ImageBlock, ImageKey, ProgramKey, REPLACES_COORDS, Sampling, UnitBlock, combiner_words,
    target_of,
};
use crate::state::{
    Executable, Image, SharedTexture, State, Store, StoreFormat, TextureObject, TextureParams, clamped_if, set_bits,
};
use crate::sync::lock;
use crate::{
    BaseFormat, Capability, CompareFunc, GlEnum, TexGenMode, TextureCompareMode, TextureFilter, TextureSwizzle,
    TextureTarget, TextureWrap,
};
use bytemuck::Zeroable;
use gouraud_glsl::FragmentInput;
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
    pub key: ImageKey,
    pub sampler: SamplerKey,
}

/// What the shader is told of a bound texture.
struct Bound {
    key: ImageKey,
    block: ImageBlock,
    format: BaseFormat,
}

/// The texture of each of a program's sampler slots, with its unit.
fn textures_of<'a>(state: &'a State, executable: &'a Executable) -> impl Iterator<Item = (usize, &'a SharedTexture)> {
    let units: smallvec::SmallVec<[u8; 32]> = lock(&executable.uniforms).units[..].into();
    let slots = units.into_iter().map(usize::from).zip(executable.program.samplers());
    slots.map(|(unit, sampler)| (unit, state.texturing.bound(unit, target_of(sampler.ty))))
}

impl Recording {
    /// Brings the textures that draws would sample to the device, which can move an image that is also attached.
    pub(super) fn settle_sampled(&mut self, state: &State) {
        let of_units =
            (0..).zip(&state.texturing.units).filter_map(|(index, unit)| Some((index, unit.active_texture()?)));
        let of_program = state.program.iter().flat_map(|executable| textures_of(state, executable));
        for (unit, texture) in of_units.chain(of_program) {
            let mut texture = lock(texture);
            if let Ok(levels) = texture.complete_levels(&texture.params_under(state.texturing.sampler(unit))) {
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

impl Recorder {
    /// The setup's images and program, and the parts of the key and the control words that follow from them.
    pub(super) fn update_textures(&mut self, state: &State, stages: StageChoice) {
        let first = self.recording.images.len();
        let mut blocks = [UnitBlock::zeroed(); MAX_TEXTURE_COORDS];
        (self.key.units, self.control, self.atlas.model) = (Default::default(), Control::default(), None);
        let is_rgba = self.target.config.index_bits == 0;
        self.key.tex_coords = match stages.fragment {
            Some(program) => program
                .inputs
                .iter()
                .map(|input| if let FragmentInput::TexCoord(set) = input { 1 << set } else { 0 })
                .sum(),
            None if stages.shades && is_rgba && state.texturing.any_enabled() => {
                self.bind_units(state, stages, &mut blocks)
            }
            None => 0,
        };
        for set in set_bits(self.key.tex_coords.into()) {
            self.control.generators[set] =
                REPLACES_COORDS * u32::from(state.is(Capability::PointSprite) && state.point.coord_replace[set]);
            blocks[set].matrix = state.matrices.texture[set].top;
            let generators = state.texturing.unit(set).into_iter().flat_map(|unit| unit.generators.iter().enumerate());
            for (i, generator) in generators.filter(|(_, generator)| generator.enabled && stages.vertex.is_none()) {
                self.control.generators[set] |= (generator.mode as u32 + 1) << (4 * i);
                let is_of_object = generator.mode == TexGenMode::ObjectLinear;
                blocks[set].planes[i] = if is_of_object { generator.object_plane } else { generator.eye_plane };
            }
        }
        if let Some(last) = self.key.tex_coords.checked_ilog2() {
            let bytes = bytemuck::cast_slice(&blocks[..=last as usize]);
            self.setup.blocks.units = self.recording.place_bytes(self.setup.blocks.units, bytes);
        }
        let executable = state.program.as_ref().filter(|_| stages.vertex.is_some() || stages.fragment.is_some());
        self.setup.program = executable.map(|executable| self.bind_samplers(state, executable));

        if self.recording.images_of(&self.setup) == &self.recording.images[first..] {
            self.recording.images.truncate(first);
        } else {
            self.setup.images = first as u32..self.recording.images.len() as u32;
        }
    }

    /// The fixed function's textures. Returns a bit for each unit that has one.
    fn bind_units(&mut self, state: &State, stages: StageChoice, blocks: &mut [UnitBlock]) -> u8 {
        // Lighting each fragment leaves no varying for a tile.
        let takes_tile = !stages.is_per_pixel && stages.vertex.is_none();
        let bound: [_; MAX_TEXTURE_UNITS] = std::array::from_fn(|unit| {
            let texture = state.texturing.units[unit].active_texture()?;
            self.bind(state, &mut lock(texture), unit, unit, takes_tile && unit == 0)
        });
        let active = bound.each_ref().map(Option::is_some);
        self.atlas.model.take_if(|_| active[1..].contains(&true));
        let mut units = 0;
        for (unit, Bound { key, block, format }) in
            bound.into_iter().enumerate().filter_map(|(unit, it)| Some((unit, it?)))
        {
            let (env, control) = (&state.texturing.units[unit].env, &mut self.control);
            [control.color_combiners[unit], control.alpha_combiners[unit]] = combiner_words(env, format, unit, &active);
            (control.samplers[unit], self.key.units[unit]) = (block.sampler_word, Some(key));
            (blocks[unit].env_color, blocks[unit].image) = (state.for_fragments(env.color), block);
            units |= 1 << unit;
        }
        units
    }

    fn bind_samplers(&mut self, state: &State, executable: &Arc<Executable>) -> Arc<ProgramKey> {
        self.uniforms.images.clear();
        let bind = |(slot, (unit, texture)): (usize, (usize, &SharedTexture))| {
            let bound = self.bind(state, &mut lock(texture), unit, MAX_TEXTURE_UNITS + slot, false);
            self.uniforms.images.push(bound.as_ref().map_or(ImageBlock::zeroed(), |bound| bound.block));
            bound.map(|bound| (bound.key, bound.block.sampler_word & HAS_BIAS != 0))
        };
        let images = textures_of(state, executable).enumerate().map(bind).collect();
        let key = ProgramKey { executable: executable.clone(), images, frag_data: self.target.frag_data };
        self.setup.program.take().filter(|last| **last == key).unwrap_or_else(|| Arc::new(key))
    }

    /// Adds the texture of a unit to the recording, as the image with this number. `None` if it is incomplete.
    fn bind(
        &mut self,
        state: &State,
        texture: &mut TextureObject,
        unit: usize,
        number: usize,
        takes_tile: bool,
    ) -> Option<Bound> {
        let params = &texture.params_under(state.texturing.sampler(unit));
        let levels = texture.complete_levels(params).ok()?;
        let (store, stored_levels) = self.recording.sampled(texture, levels.clone())?;
        let target = texture.target;
        let base = texture.images.get(0, levels.start)?;
        let wrap = effective_wrap(target, params);
        let reaches_border = wrap.iter().any(|wrap| matches!(wrap, TextureWrap::Clamp | TextureWrap::ClampToBorder));
        let always_linear = params.min_filter.blends_texels() && params.mag_filter.blends_texels();
        let ignores_lod = levels.len() == 1 && params.min_filter.blends_texels() == params.mag_filter.blends_texels();
        let compares = params.compare_mode == TextureCompareMode::CompareRToTexture;
        let is_simple = ignores_lod && !reaches_border && base.border == 0 && target.faces() == 1;
        let sampling = match store.shape.format {
            StoreFormat::Host { srgb: true } => Sampling::Srgb,
            _ if base.format.has_depth() && compares && is_simple => Sampling::Shadow,
            _ if base.format.has_depth() => Sampling::Depth,
            format if base.shows_border(target) || !state.format_support.filters(format) => Sampling::Exact,
            _ if !reaches_border => Sampling::Plain,
            _ if always_linear && levels.len() == 1 => Sampling::Border,
            _ => Sampling::BorderByLevel,
        };

        let format = if base.format.has_depth() { params.depth_mode } else { base.format.base() };
        let (swizzle, is_float) = (effective_swizzle(format, params), base.format.has_float_color());
        let is_swizzled = swizzle != TextureParams::NO_SWIZZLE;
        let is_mirrored = wrap.contains(&TextureWrap::MirroredRepeat);
        let may_be_tile = takes_tile
            && target == TextureTarget::Texture2D
            && ignores_lod
            && stored_levels == (0..1)
            && !is_mirrored
            && !is_swizzled
            && (sampling == Sampling::Plain || sampling == Sampling::Border);
        let (store, sampling) = match may_be_tile.then(|| self.tile_for(&store)).flatten() {
            Some(tile) => {
                (self.atlas.tile, self.atlas.model) = (tile, Some((*params, base.format.base())));
                (self.atlas.store()?, Sampling::Tile)
            }
            None => (store, sampling),
        };
        let store = self.recording.sample(store, &stored_levels);

        let (min_lod, max_lod) = match sampling {
            // The shader applies the limits.
            Sampling::BorderByLevel | Sampling::Exact | Sampling::Depth => (0.0, f32::MAX),
            _ => (params.min_lod, params.max_lod),
        };

        let filters_itself = !matches!(sampling, Sampling::Plain | Sampling::Shadow);
        let is_enhanced =
            state.enhancements.anisotropy > 1 && always_linear && levels.len() > 1 && sampling == Sampling::Plain;
        let min_filter = if is_enhanced { TextureFilter::LinearMipmapLinear } else { params.min_filter };
        // Devices filter anisotropically only where every filter is linear.
        let anisotropy = match always_linear && min_filter.blends_levels() && !filters_itself {
            true => (params.max_anisotropy as u16).max(if is_enhanced { state.enhancements.anisotropy } else { 1 }),
            false => 1,
        };
        let lod_limit = |lod: f32| (lod.clamp(0.0, 32.0) * 256.0) as u16;
        let lod = match ignores_lod {
            // Spares the device from finding the level of detail. With a limit of 0, lavapipe still chooses a level.
            true => [0, u16::from(anisotropy == 1)],
            false => [lod_limit(min_lod).min(lod_limit(max_lod)), lod_limit(max_lod)],
        };
        let lod_bias = params.lod_bias + state.texturing.unit(unit).map_or(0.0, |unit| unit.env.lod_bias);
        let block = ImageBlock {
            border_color: clamped_if(!is_float, params.border_color),
            swizzle: swizzle.map(|from| from as u32),
            size: if sampling == Sampling::Tile {
                [0.0; 3]
            } else {
                base.inside(target).size.map(|extent| extent as f32)
            },
            lod_bias: if lod_bias.is_nan() { 0.0 } else { lod_bias.clamp(-MAX_TEXTURE_LOD_BIAS, MAX_TEXTURE_LOD_BIAS) },
            min_lod: params.min_lod,
            max_lod: params.max_lod,
            last_level: (levels.len() - 1) as f32,
            sampler_word: (if filters_itself { filter_bits(params, wrap, base, target) } else { 0 })
                | (HAS_BIAS * u32::from(lod_bias != 0.0))
                | u32::from(base.format.has_float_depth()) << 18
                | format_bits(format),
        };
        let sampler = SamplerKey {
            wrap: if sampling == Sampling::Tile { [TextureWrap::ClampToEdge; 3] } else { wrap },
            min_filter,
            mag_filter: params.mag_filter,
            lod,
            anisotropy,
            compare: (sampling == Sampling::Shadow).then_some(params.compare_func),
        };
        let key = ImageKey { target, sampling, is_swizzled, is_float };
        self.recording.images.push((number as u8, Sampled { store, levels: stored_levels, key, sampler }));
        Some(Bound { key, block, format })
    }
}

/// The wrap modes, with `ClampToEdge` wherever it gives the same result, since every device has it.
fn effective_wrap(target: TextureTarget, params: &TextureParams) -> [TextureWrap; 3] {
    let blends = params.min_filter.blends_texels() || params.mag_filter.blends_texels();
    std::array::from_fn(|axis| match params.wrap[axis] {
        _ if axis >= target.dimensions() || target.faces() > 1 => TextureWrap::ClampToEdge,
        TextureWrap::Clamp if !blends => TextureWrap::ClampToEdge,
        wrap => wrap,
    })
}

/// The program's, but with zeroes for the green and blue that a format of one or two components lacks.
fn effective_swizzle(format: BaseFormat, params: &TextureParams) -> [TextureSwizzle; 4] {
    params.swizzle.map(|from| match (format, from) {
        (BaseFormat::Red, TextureSwizzle::Green) | (BaseFormat::Red | BaseFormat::Rg, TextureSwizzle::Blue) => {
            TextureSwizzle::Zero
        }
        _ => from,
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
        BaseFormat::Rgb | BaseFormat::Rg | BaseFormat::Red => no_alpha,
        BaseFormat::Rgba | BaseFormat::DepthComponent => 0,
    }
}

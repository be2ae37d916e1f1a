//! Texture units: bindings, environment and coordinate generation.

use super::{Row, SharedSampler, SharedTexture, TextureObject};
use crate::limits::{MAX_TEXTURE_COORDS, MAX_TEXTURE_UNITS};
use crate::{CombineFunc, CombineOperand, CombineSource, GlEnum, Result, TexEnvMode, TexGenMode, TextureTarget};
use glam::Vec4;

pub(crate) const TEXTURE_TARGETS: usize = TextureTarget::ALL.len();

#[derive(Clone, Copy)]
pub(crate) struct Combiner {
    pub func: CombineFunc,
    pub sources: [CombineSource; 3],
    pub operands: [CombineOperand; 3],
    /// 1, 2 or 4.
    pub scale: u8,
}

#[derive(Clone, Copy)]
pub(crate) struct TexEnv {
    pub mode: TexEnvMode,
    pub color: Row,
    pub rgb: Combiner,
    pub alpha: Combiner,
    pub lod_bias: f32,
}

impl Default for TexEnv {
    fn default() -> Self {
        let combiner = |operand| Combiner {
            func: CombineFunc::Modulate,
            sources: [CombineSource::Texture, CombineSource::Previous, CombineSource::Constant],
            operands: [operand, operand, CombineOperand::SrcAlpha],
            scale: 1,
        };
        let (rgb, alpha) = (combiner(CombineOperand::SrcColor), combiner(CombineOperand::SrcAlpha));
        Self { mode: TexEnvMode::Modulate, color: [0.0; 4], rgb, alpha, lod_bias: 0.0 }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TexGen {
    pub enabled: bool,
    pub mode: TexGenMode,
    pub object_plane: Vec4,
    /// In eye space.
    pub eye_plane: Vec4,
}

#[derive(Clone)]
pub(crate) struct Unit {
    /// By `TextureTarget`, as is `bound`.
    pub enabled: [bool; TEXTURE_TARGETS],
    pub bound: [SharedTexture; TEXTURE_TARGETS],
    pub env: TexEnv,
    /// For s, t, r and q.
    pub generators: [TexGen; 4],
}

impl Unit {
    fn new(defaults: &[SharedTexture; TEXTURE_TARGETS]) -> Self {
        let generators = [Vec4::X, Vec4::Y, Vec4::ZERO, Vec4::ZERO].map(|plane| TexGen {
            enabled: false,
            mode: TexGenMode::EyeLinear,
            object_plane: plane,
            eye_plane: plane,
        });
        Self { enabled: [false; TEXTURE_TARGETS], bound: defaults.clone(), env: TexEnv::default(), generators }
    }

    /// The texture of the enabled target with the highest priority.
    #[inline]
    pub fn active_texture(&self) -> Option<&SharedTexture> {
        use TextureTarget::*;
        let mut by_priority = [TextureCubeMap, Texture3D, TextureRectangle, Texture2D, Texture1D].into_iter();
        by_priority.find(|&target| self.enabled[target as usize]).map(|target| &self.bound[target as usize])
    }
}

#[derive(Clone)]
pub(crate) struct Texturing {
    /// The unit that calls set and read. It exists.
    pub active: usize,
    /// Those that the fixed function textures with.
    pub units: [Unit; MAX_TEXTURE_UNITS],
    /// Those after them, which only shaders use. Each comes to exist when it or a later one is first made active.
    later_units: Vec<Unit>,
    /// The textures named 0, by `TextureTarget`.
    pub defaults: [SharedTexture; TEXTURE_TARGETS],
    /// Each unit's sampler object with its name, up to the last unit that has had one.
    pub samplers: Vec<Option<(u32, SharedSampler)>>,
}

impl Texturing {
    /// The sampler object that is bound to any unit.
    #[inline]
    pub fn sampler(&self, unit: usize) -> Option<&SharedSampler> {
        self.samplers.get(unit)?.as_ref().map(|(_, sampler)| sampler)
    }

    /// Any unit, unless it has never been used and so is as at first.
    #[inline]
    pub fn unit(&self, index: usize) -> Option<&Unit> {
        self.units.get(index).or_else(|| self.later_units.get(index - MAX_TEXTURE_UNITS))
    }

    /// The texture that is bound to any unit.
    #[inline]
    pub fn bound(&self, unit: usize, target: TextureTarget) -> &SharedTexture {
        &self.unit(unit).map_or(&self.defaults, |unit| &unit.bound)[target as usize]
    }

    #[inline]
    pub fn active_unit(&self) -> &Unit {
        self.units.get(self.active).unwrap_or_else(|| &self.later_units[self.active - MAX_TEXTURE_UNITS])
    }

    #[inline]
    pub fn active_unit_mut(&mut self) -> &mut Unit {
        self.units.get_mut(self.active).unwrap_or_else(|| &mut self.later_units[self.active - MAX_TEXTURE_UNITS])
    }

    #[inline]
    pub fn activate(&mut self, index: usize) {
        self.make_units(index + 1);
        self.active = index;
    }

    /// The active unit's number, or the error of `call` if that unit has no texture coordinates.
    #[inline]
    pub fn active_coord_set(&self, call: &'static str) -> Result<usize> {
        #[cold]
        fn refuse(call: &'static str, active: usize) -> Result<usize> {
            bail!(
                InvalidOperation,
                call,
                "unit {active} is active; only the first {MAX_TEXTURE_COORDS} have coordinates"
            )
        }
        if self.active < MAX_TEXTURE_COORDS { Ok(self.active) } else { refuse(call, self.active) }
    }

    /// All the units that exist.
    pub fn all_units(&self) -> impl Iterator<Item = &Unit> {
        self.units.iter().chain(&self.later_units)
    }

    /// Each unit's binding of each target, with the texture 0 of that target.
    pub fn bindings_mut(&mut self) -> impl Iterator<Item = (&mut SharedTexture, &SharedTexture)> {
        let units = self.units.iter_mut().chain(&mut self.later_units);
        units.flat_map(|unit| unit.bound.iter_mut().zip(&self.defaults))
    }

    /// Has `copy` take something from each unit of `from` to the same unit here.
    pub fn copy_units(&mut self, from: &Self, copy: impl Fn(&mut Unit, &Unit)) {
        self.units.iter_mut().zip(&from.units).for_each(|(own, from)| copy(own, from));
        self.make_units(MAX_TEXTURE_UNITS + from.later_units.len());
        for (index, own) in self.later_units.iter_mut().enumerate() {
            match from.later_units.get(index) {
                Some(from) => copy(own, from),
                None => copy(own, &Unit::new(&self.defaults)),
            }
        }
    }

    /// Sees to it that there are at least `count` units.
    #[inline]
    fn make_units(&mut self, count: usize) {
        if count > MAX_TEXTURE_UNITS + self.later_units.len() {
            self.later_units.resize_with(count - MAX_TEXTURE_UNITS, || Unit::new(&self.defaults));
        }
    }

    #[inline]
    pub fn any_enabled(&self) -> bool {
        self.units.iter().any(|unit| unit.enabled != [false; TEXTURE_TARGETS])
    }
}

impl Default for Texturing {
    fn default() -> Self {
        let defaults = std::array::from_fn(|target| TextureObject::shared(0, TextureTarget::ALL[target]));
        let units = std::array::from_fn(|_| Unit::new(&defaults));
        Self { active: 0, units, later_units: Vec::new(), defaults, samplers: Vec::new() }
    }
}

//! Texture units: bindings, environment and coordinate generation.

use super::{Row, SharedTexture, TextureObject};
use crate::limits::MAX_TEXTURE_UNITS;
use crate::{CombineFunc, CombineOperand, CombineSource, GlEnum, TexEnvMode, TexGenMode, TextureTarget};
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
    pub active: usize,
    pub units: [Unit; MAX_TEXTURE_UNITS],
    /// The textures named 0, by `TextureTarget`.
    pub defaults: [SharedTexture; TEXTURE_TARGETS],
}

impl Texturing {
    #[inline]
    pub fn any_enabled(&self) -> bool {
        self.units.iter().any(|unit| unit.enabled != [false; TEXTURE_TARGETS])
    }
}

impl Default for Texturing {
    fn default() -> Self {
        let defaults = std::array::from_fn(|target| TextureObject::shared(0, TextureTarget::ALL[target]));
        let generators = [Vec4::X, Vec4::Y, Vec4::ZERO, Vec4::ZERO].map(|plane| TexGen {
            enabled: false,
            mode: TexGenMode::EyeLinear,
            object_plane: plane,
            eye_plane: plane,
        });
        let unit =
            Unit { enabled: [false; TEXTURE_TARGETS], bound: defaults.clone(), env: TexEnv::default(), generators };
        Self { active: 0, units: std::array::from_fn(|_| unit.clone()), defaults }
    }
}

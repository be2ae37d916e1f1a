//! The blocks and flags that `lighting.wgsl` reads.

use crate::limits::MAX_LIGHTS;
use crate::state::{LightSource, LightingState, Material, Row, State};
use crate::{Capability, ColorControl, ColorMaterialMode};
use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec3, Vec4};

/// Bits 0 to 7 are the enabled lights.
pub(crate) mod flag {
    pub const LOCAL_VIEWER: u32 = 1 << 8;
    pub const TWO_SIDE: u32 = 1 << 9;
    pub const SEPARATE_SPECULAR: u32 = 1 << 10;
    pub const NORMALIZE: u32 = 1 << 11;
    pub const RESCALE_NORMAL: u32 = 1 << 12;
    pub const COLOR_INDEX: u32 = 1 << 13;
    pub const FRONT_TRACKS_SHIFT: u32 = 16;
    pub const TRACKS_SPECULAR: u32 = 0x88 << FRONT_TRACKS_SHIFT;
    pub const PROJECTIVE: u32 = 1 << 24;
    pub const HIGHLIGHTS: u32 = 1 << 25;
    pub const OWN_BACK_MATERIAL: u32 = 1 << 26;
    /// These ask for work that does no harm where it is not needed.
    pub const ONLY_WORK: u32 = PROJECTIVE | HIGHLIGHTS;
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct LightBlock {
    pub position: [f32; 3],
    pub positional: f32,
    pub ambient: [f32; 3],
    pub constant_attenuation: f32,
    pub diffuse: [f32; 3],
    pub linear_attenuation: f32,
    pub specular: [f32; 3],
    pub quadratic_attenuation: f32,
    pub spot_direction: [f32; 3],
    pub spot_cosine: f32,
    pub half_vector: [f32; 3],
    pub spot_exponent: f32,
}

impl LightBlock {
    fn new(light: &LightSource) -> Self {
        let rgb = |color: Row| Vec4::from(color).truncate().to_array();
        let given = Vec4::from(light.position).as_dvec4();
        let positional = given.w != 0.0;
        let direction = given.truncate().normalize_or_zero();
        let position = if positional { given.truncate() / given.w } else { direction };
        let [constant_attenuation, linear_attenuation, quadratic_attenuation] =
            if positional { light.attenuation } else { [1.0, 0.0, 0.0] };
        let (spot_cosine, spot_exponent) = match light.spot_cutoff {
            180.0 => (-2.0, 0.0),
            _ => (light.cutoff_cosine(), light.spot_exponent),
        };
        Self {
            position: position.as_vec3().to_array(),
            positional: f32::from(positional),
            ambient: rgb(light.ambient),
            constant_attenuation,
            diffuse: rgb(light.diffuse),
            linear_attenuation,
            specular: rgb(light.specular),
            quadratic_attenuation,
            spot_direction: Vec3::from(light.spot_direction).as_dvec3().normalize_or_zero().as_vec3().to_array(),
            spot_cosine,
            half_vector: (direction + DVec3::Z).normalize_or_zero().as_vec3().to_array(),
            spot_exponent,
        }
    }
}

/// All eight lights, enabled or not, so that switching one on does not end a draw.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct LightsBlock {
    pub lights: [LightBlock; MAX_LIGHTS],
    pub scene_ambient: Row,
}

impl LightsBlock {
    pub fn new(lighting: &LightingState) -> Self {
        Self { lights: lighting.lights.each_ref().map(LightBlock::new), scene_ambient: lighting.ambient }
    }

    /// For each light, the four bits of `gl_add_light`'s `kind`.
    pub fn kinds(&self) -> u32 {
        let kind = |light: &LightBlock| {
            let attenuation = [light.constant_attenuation, light.linear_attenuation, light.quadratic_attenuation];
            light.positional as u32
                | u32::from(attenuation != [1.0, 0.0, 0.0]) << 1
                | u32::from(light.spot_cosine >= -1.0) << 2
                | u32::from(light.ambient != [0.0; 3]) << 3
        };
        self.lights.iter().enumerate().map(|(i, light)| kind(light) << (4 * i)).sum()
    }
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct MaterialBlock {
    pub emission: Row,
    pub ambient: Row,
    pub diffuse: Row,
    pub specular: Row,
    pub color_indexes: [f32; 3],
    pub shininess: f32,
}

/// The lights and materials, laid out as `GlLighting` in [`LIGHTING_WGSL`](crate::LIGHTING_WGSL).
///
/// Get one from [`Context::lighting_block`](crate::Context::lighting_block), and copy it to a uniform buffer with
/// [`bytemuck::bytes_of`].
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct LightingBlock {
    pub(crate) scene: LightsBlock,
    pub(crate) front: MaterialBlock,
    pub(crate) back: MaterialBlock,
}

impl LightingBlock {
    pub(crate) fn new(state: &State) -> Self {
        let [front, back] = state.materials().map(|material| {
            let Material { emission, ambient, diffuse, specular, color_indexes, shininess } = material;
            MaterialBlock { emission, ambient, diffuse, specular, color_indexes, shininess }
        });
        Self { scene: LightsBlock::new(&state.lighting), front, back }
    }
}

impl State {
    /// The flags that say how normals reach eye space.
    #[inline]
    pub(crate) fn normal_flags(&self) -> u32 {
        if self.is(Capability::Normalize) {
            flag::NORMALIZE
        } else {
            flag::RESCALE_NORMAL * u32::from(self.is(Capability::RescaleNormal))
        }
    }

    /// The `flags` argument of `gl_light_vertex`.
    #[inline]
    pub(crate) fn lighting_flags(&self, indexed: bool) -> u32 {
        let lighting = &self.lighting;
        let mut flags = u32::from(self.enabled.lights())
            | self.normal_flags()
            | (flag::LOCAL_VIEWER * u32::from(lighting.local_viewer))
            | (flag::TWO_SIDE * u32::from(lighting.two_side));
        if indexed {
            return flags | flag::COLOR_INDEX;
        }
        if lighting.color_control == ColorControl::SeparateSpecularColor {
            flags |= flag::SEPARATE_SPECULAR;
        }
        if self.is(Capability::ColorMaterial) {
            let tracks = match lighting.color_material_mode {
                ColorMaterialMode::Emission => 1,
                ColorMaterialMode::Ambient => 2,
                ColorMaterialMode::Diffuse => 4,
                ColorMaterialMode::Specular => 8,
                ColorMaterialMode::AmbientAndDiffuse => 2 | 4,
            };
            for side in lighting.color_material_face.sides() {
                flags |= tracks << (flag::FRONT_TRACKS_SHIFT + 4 * side as u32);
            }
        }
        flags
    }
}

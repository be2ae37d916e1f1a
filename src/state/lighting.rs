//! Lights, materials and the light model.

use super::Row;
use crate::limits::MAX_LIGHTS;
use crate::{ColorControl, ColorMaterialMode, Face, ShadeModel};

const BLACK: Row = [0.0, 0.0, 0.0, 1.0];
const DIM: Row = [0.2, 0.2, 0.2, 1.0];

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct LightSource {
    pub ambient: Row,
    pub diffuse: Row,
    pub specular: Row,
    /// In eye space, as is the spot direction.
    pub position: Row,
    pub spot_direction: [f32; 3],
    pub spot_exponent: f32,
    pub spot_cutoff: f32,
    /// Constant, linear, quadratic.
    pub attenuation: [f32; 3],
}

impl LightSource {
    pub fn cutoff_cosine(&self) -> f32 {
        if self.spot_cutoff == 90.0 { 0.0 } else { f64::from(self.spot_cutoff).to_radians().cos() as f32 }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Material {
    pub ambient: Row,
    pub diffuse: Row,
    pub specular: Row,
    pub emission: Row,
    pub shininess: f32,
    pub color_indexes: [f32; 3],
}

#[derive(Clone, Copy)]
pub(crate) struct LightingState {
    pub lights: [LightSource; MAX_LIGHTS],
    /// Front, then back. See `State::materials`.
    pub materials: [Material; 2],
    pub ambient: Row,
    pub local_viewer: bool,
    pub two_side: bool,
    pub color_control: ColorControl,
    pub color_material_face: Face,
    pub color_material_mode: ColorMaterialMode,
    pub shade_model: ShadeModel,
}

impl Default for LightingState {
    fn default() -> Self {
        let light = |i| {
            let color = if i == 0 { [1.0; 4] } else { BLACK };
            LightSource {
                ambient: BLACK,
                diffuse: color,
                specular: color,
                position: [0.0, 0.0, 1.0, 0.0],
                spot_direction: [0.0, 0.0, -1.0],
                spot_exponent: 0.0,
                spot_cutoff: 180.0,
                attenuation: [1.0, 0.0, 0.0],
            }
        };
        let material = Material {
            ambient: DIM,
            diffuse: [0.8, 0.8, 0.8, 1.0],
            specular: BLACK,
            emission: BLACK,
            shininess: 0.0,
            color_indexes: [0.0, 1.0, 1.0],
        };
        Self {
            lights: std::array::from_fn(light),
            materials: [material; 2],
            ambient: DIM,
            local_viewer: false,
            two_side: false,
            color_control: ColorControl::SingleColor,
            color_material_face: Face::FrontAndBack,
            color_material_mode: ColorMaterialMode::AmbientAndDiffuse,
            shade_model: ShadeModel::Smooth,
        }
    }
}

impl LightingState {
    /// Writes `color` into the parts of `materials` that `glColorMaterial` names.
    pub fn track_color(&self, materials: &mut [Material; 2], color: Row) {
        for material in &mut materials[self.color_material_face.sides()] {
            match self.color_material_mode {
                ColorMaterialMode::Emission => material.emission = color,
                ColorMaterialMode::Ambient => material.ambient = color,
                ColorMaterialMode::Diffuse => material.diffuse = color,
                ColorMaterialMode::Specular => material.specular = color,
                ColorMaterialMode::AmbientAndDiffuse => (material.ambient, material.diffuse) = (color, color),
            }
        }
    }
}

impl Face {
    /// The entries of a `[front, back]` pair that this names.
    #[inline]
    pub(crate) fn sides(self) -> std::ops::Range<usize> {
        match self {
            Self::Front => 0..1,
            Self::Back => 1..2,
            Self::FrontAndBack => 0..2,
        }
    }
}

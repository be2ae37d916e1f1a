//! The twin of `lighting.wgsl`.

use crate::ColorControl;
use crate::state::{LightSource, Material, Row, State};
use glam::{DVec3, DVec4, Vec3, Vec4};

/// The light that arrives at one side of a vertex, before the material weighs it.
#[derive(Default)]
pub(super) struct Incident {
    ambient: DVec3,
    diffuse: DVec3,
    specular: DVec3,
}

fn rgb(color: Row) -> DVec3 {
    Vec4::from(color).truncate().as_dvec3()
}

/// A point at infinity becomes one that is very far away.
pub(super) fn eye_point(eye: DVec4) -> DVec3 {
    if eye.w == 0.0 { eye.truncate() * 1e10 } else { eye.truncate() / eye.w }
}

/// Clamps to 0 to 1. NaN becomes 0.
pub(super) fn saturate(color: DVec4) -> DVec4 {
    color.map(|part| if part > 0.0 { part.min(1.0) } else { 0.0 })
}

/// The unit vector from `position` to the light, and the product of its attenuation and spot factor.
fn reach(light: &LightSource, position: DVec3) -> (DVec3, f64) {
    let source = Vec4::from(light.position).as_dvec4();
    let (span, mut strength) = if source.w == 0.0 {
        (source.truncate(), 1.0)
    } else {
        let span = eye_point(source) - position;
        let falloff = Vec3::from(light.attenuation).as_dvec3().dot([1.0, span.length(), span.length_squared()].into());
        (span, falloff.max(1e-18).recip())
    };
    let to_light = span.normalize_or_zero();
    if light.spot_cutoff != 180.0 {
        let cosine = -to_light.dot(Vec3::from(light.spot_direction).as_dvec3().normalize_or_zero());
        // As a sine, so that 90 degrees gives exactly 0.
        let inside = cosine >= (90.0 - f64::from(light.spot_cutoff)).to_radians().sin();
        strength *= if inside { cosine.powf(light.spot_exponent.into()) } else { 0.0 };
    }
    (to_light, strength)
}

impl Incident {
    pub fn at(state: &State, eye: DVec4, normal: DVec3, shininess: f32) -> Self {
        let position = eye_point(eye);
        let to_viewer = if state.lighting.local_viewer { -position.normalize_or_zero() } else { DVec3::Z };
        let mut sums = Self { ambient: rgb(state.lighting.ambient), ..Self::default() };
        for (_, light) in state.lighting.lights.iter().enumerate().filter(|(i, _)| state.enabled.lights() >> i & 1 != 0)
        {
            let (to_light, strength) = reach(light, position);
            sums.ambient += strength * rgb(light.ambient);
            let facing = normal.dot(to_light);
            if facing > 0.0 {
                let alignment = normal.dot((to_light + to_viewer).normalize_or_zero()).max(0.0);
                sums.diffuse += strength * facing * rgb(light.diffuse);
                sums.specular += strength * alignment.powf(shininess.into()).min(1e18) * rgb(light.specular);
            }
        }
        sums
    }

    /// The primary and the secondary colour, not yet clamped.
    pub fn colors(&self, material: &Material, control: ColorControl) -> [DVec4; 2] {
        let base = rgb(material.emission) + self.ambient * rgb(material.ambient) + self.diffuse * rgb(material.diffuse);
        let highlight = self.specular * rgb(material.specular);
        let (primary, secondary) = match control {
            ColorControl::SingleColor => (base + highlight, DVec3::ZERO),
            ColorControl::SeparateSpecularColor => (base, highlight),
        };
        [primary.extend(material.diffuse[3].into()), secondary.extend(1.0)]
    }

    pub fn index(&self, material: &Material) -> f64 {
        const INTENSITY: DVec3 = DVec3::new(0.30, 0.59, 0.11);
        let (d, s) = (self.diffuse.dot(INTENSITY), self.specular.dot(INTENSITY).min(1.0));
        let [ambient, diffuse, specular] = material.color_indexes.map(f64::from);
        (ambient + d * (1.0 - s) * (diffuse - ambient) + s * (specular - ambient)).min(specular)
    }
}

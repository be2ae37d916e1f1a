//! Warnings about the classic mistakes that are legal GL. Each errs on the side of silence.

use crate::draw::Dirty;
use crate::state::{LightingState, Row, State};
use crate::sync::{lock, own};
use crate::{Capability, ClientArray, ColorMaterialMode, Context, GlEnum, TexEnvMode};
use glam::{Mat3, Vec3};

const TARGET: &str = "gouraud::trap";
const WHITE: Row = [1.0; 4];
/// The lengths of a normal that pass for 1.
const NEARLY_UNIT: std::ops::RangeInclusive<f32> = 0.9..=1.1;

#[derive(Clone, Copy)]
enum Trap {
    NoLight,
    ScaledNormals,
    IgnoredColor,
    IncompleteTexture,
}

pub(crate) struct Traps {
    /// By `Trap`.
    reported: [bool; 4],
    /// The current colour at the last draw, unless something since may have had a use for a new one.
    idle_color: Option<Row>,
    /// What has just been found, for the debug output.
    news: Vec<(Trap, String)>,
}

impl Default for Traps {
    fn default() -> Self {
        Self { reported: [false; 4], idle_color: Some(WHITE), news: Vec::new() }
    }
}

impl Traps {
    pub fn color_was_used(&mut self) {
        self.idle_color = None;
    }

    fn check(&mut self, trap: Trap, call: &str, advice: impl FnOnce() -> Option<String>) {
        if !self.reported[trap as usize]
            && let Some(advice) = advice()
        {
            self.reported[trap as usize] = true;
            self.news.push((trap, format!("{call}: {advice}")));
        }
    }
}

impl Context {
    /// Must come before the recorder has taken note of what is dirty.
    #[inline(never)]
    pub(crate) fn look_for_traps(&mut self, call: &'static str) {
        self.find_traps(call);
        for (trap, advice) in std::mem::take(&mut self.traps.news) {
            self.warn(trap as u32 + 1, advice);
        }
    }

    /// Tells the log and the debug output of something that is no error.
    pub(crate) fn warn(&mut self, id: u32, advice: String) {
        log::warn!(target: TARGET, "{advice}");
        self.debug.report_warning(&self.state, id, advice);
    }

    fn find_traps(&mut self, call: &'static str) {
        let (state, traps) = (&self.state, &mut self.traps);
        let rgba = self.config.index_bits == 0;
        if self.capture.is_on() || state.color.write_mask == [false; 4] {
            return traps.color_was_used();
        }
        if rgba && own(&mut self.recorder).dirty.intersects(Dirty::UNITS | Dirty::TEXTURES | Dirty::RASTER) {
            traps.check(Trap::IncompleteTexture, call, || incomplete_texture(state));
        }
        if !state.is(Capability::Lighting) || texture_may_hide_lighting(state) {
            return traps.color_was_used();
        }
        // The current normal is one of this draw's only once its vertices have been given one by one.
        let knows_normal = self.assembly.is_open() && !state.arrays.get(ClientArray::Normal).enabled;
        if state.enabled.lights() != 0 && call != "glBegin" {
            traps.check(Trap::ScaledNormals, call, || scaled_normals(state, knows_normal));
        }
        if rgba {
            traps.check(Trap::NoLight, call, || no_light(state));
            let earlier = traps.idle_color.replace(state.current.color);
            traps.check(Trap::IgnoredColor, call, || ignored_color(state, earlier));
        }
        if state.is(Capability::ColorMaterial) {
            traps.color_was_used();
        }
    }
}

fn texture_may_hide_lighting(state: &State) -> bool {
    let mut textured = state.texturing.units.iter().filter(|unit| unit.active_texture().is_some());
    textured.any(|unit| matches!(unit.env.mode, TexEnvMode::Replace | TexEnvMode::Decal | TexEnvMode::Combine))
}

/// A program that has chosen an emission or the scene's ambient light may well want no other.
fn no_light(state: &State) -> Option<String> {
    if state.enabled.lights() != 0 {
        return None;
    }
    let lighting = &state.lighting;
    let emits = lighting.materials.iter().any(|material| material.emission[..3] != [0.0; 3])
        || state.is(Capability::ColorMaterial) && lighting.color_material_mode == ColorMaterialMode::Emission;
    (!emits && lighting.ambient == LightingState::default().ambient).then(|| {
        "GL_LIGHTING is on but no light is, so this is drawn nearly black; call glEnable(GL_LIGHT0), \
         or glDisable(GL_LIGHTING)"
            .into()
    })
}

fn scaled_normals(state: &State, knows_normal: bool) -> Option<String> {
    if state.is(Capability::Normalize) || state.is(Capability::RescaleNormal) {
        return None;
    }
    let modelview = Mat3::from_mat4(state.matrices.modelview.top);
    let rigid =
        [modelview.x_axis, modelview.y_axis, modelview.z_axis].iter().all(|axis| NEARLY_UNIT.contains(&axis.length()));
    // A singular matrix flattens a shadow, whose normals do not matter.
    if rigid || !modelview.determinant().is_normal() {
        return None;
    }
    let normal_matrix = modelview.inverse().transpose();
    let length = |normal: Vec3| (normal_matrix * normal).length();
    let normal = Vec3::from(state.current.normal);
    let (length, wrong) = if knows_normal {
        (length(normal), NEARLY_UNIT.contains(&normal.length()) && !NEARLY_UNIT.contains(&length(normal)))
    } else {
        (length(Vec3::Z), Vec3::AXES.iter().all(|&axis| !NEARLY_UNIT.contains(&length(axis))))
    };
    wrong.then(|| {
        format!(
            "the modelview matrix scales a unit normal to a length of {length:.3}, so lighting is too {}; \
             call glEnable(GL_NORMALIZE), or glEnable(GL_RESCALE_NORMAL) if the scale is uniform",
            if length < 1.0 { "dark" } else { "bright" }
        )
    })
}

/// A program that has set a material knows where lit colours come from. White only undoes an earlier colour.
fn ignored_color(state: &State, earlier: Option<Row>) -> Option<String> {
    let color = state.current.color;
    let changed = color != WHITE && earlier.is_some_and(|earlier| earlier != color);
    let ignored = changed && !state.is(Capability::ColorMaterial);
    (ignored && state.lighting.materials == LightingState::default().materials).then(|| {
        "glColor has no effect while GL_LIGHTING is on and GL_COLOR_MATERIAL is off; \
         call glEnable(GL_COLOR_MATERIAL), or set the colour with glMaterial"
            .into()
    })
}

fn incomplete_texture(state: &State) -> Option<String> {
    state.texturing.units.iter().enumerate().find_map(|(index, unit)| {
        let texture = lock(unit.active_texture()?);
        let reason = texture.complete_levels(&texture.params_under(state.texturing.sampler(index))).err()?;
        // Binding the empty texture 0 is a common way to draw without one.
        let (name, target, empty) = (texture.name, texture.target.gl_name(), texture.images.is_empty());
        (name != 0 || !empty).then(|| {
            let remedy = if reason.contains(';') { "" } else { "; define it with glTexImage, or disable the target" };
            format!("texture {name} ({target}, unit {index}) is incomplete, so it is not applied: {reason}{remedy}")
        })
    })
}

//! The interface between the two stages, and between the fragment stage and the target.

use super::{Emulation, FragmentKey, PrimitiveKey, ProgramKey, ShaderKey, VertexKey};
use std::fmt::Write;

#[derive(Clone, Copy, PartialEq)]
enum Interpolation {
    Smooth,
    /// Smooth, and worth moving to GL's exact place on a line. See `catch_up` in `fragment.wgsl`.
    Exact,
    /// Exact, at a point that the primitive covers.
    Centroid,
    /// Without regard to perspective.
    Linear,
    Flat,
}

struct Varying {
    name: String,
    ty: &'static str,
    interpolation: Interpolation,
}

/// The varyings of one draw. Their locations are their places.
pub(crate) struct Interface(Vec<Varying>);

impl Interface {
    pub fn new(key: &ShaderKey, program: Option<&ProgramKey>) -> Self {
        use Interpolation::*;
        let mut all = Vec::new();
        let mut add = |is_needed: bool, name: &str, ty, interpolation| {
            all.extend(is_needed.then(|| Varying { name: name.into(), ty, interpolation }));
        };
        let has_back = key.has(VertexKey::BACK_COLORS);
        if key.has(FragmentKey::PER_PIXEL) {
            // In eye space. The normal's length is interpolated apart, in `w`. The materials have the fog coordinate and
            // the flags in their spare lanes.
            for name in ["eye", "normal", "emission_shininess", "ambient_fog", "diffuse", "specular_flags"] {
                add(true, name, "vec4f", Exact);
            }
            add(has_back, "back_emission_shininess", "vec4f", Smooth);
            add(has_back, "back_ambient", "vec3f", Smooth);
            add(has_back, "back_diffuse", "vec4f", Smooth);
            add(has_back, "back_specular", "vec3f", Smooth);
        } else {
            let [color, secondary] = if key.has(Emulation::FLAT) { [Flat; 2] } else { [Exact, Smooth] };
            add(key.has(FragmentKey::COLOR), "color", "vec4f", color);
            add(key.has(FragmentKey::COLOR) && has_back, "back_color", "vec4f", color);
            add(key.has(FragmentKey::SECONDARY), "secondary", "vec4f", secondary);
            add(key.has(FragmentKey::SECONDARY) && has_back, "back_secondary", "vec4f", secondary);
            add(key.has(FragmentKey::FOG), "fog", "f32", Smooth);
            add(key.has(Emulation::CLIP), "clip", "vec4f", Smooth);
            add(key.has(Emulation::MORE_CLIP), "more_clip", "vec4f", Smooth);
        }
        // Where a line, point or image lies in the window: see `fragment.wgsl`.
        add(key.has(PrimitiveKey::FRAME), "frame", "vec4f", Flat);
        add(key.has(PrimitiveKey::EXTENT), "extent", "vec4f", Flat);
        // How far away, in pixels, a line's varyings have the values that belong here.
        add(key.primitive.contains(PrimitiveKey::LINES | PrimitiveKey::ALIASED), "lag", "vec2f", Linear);
        add(key.hands_on_facing(), "faces_back", "u32", Flat);
        add(key.has(FragmentKey::TILED), "tile", "vec4f", Flat);
        for set in (0..u8::BITS).filter(|set| key.tex_coords >> set & 1 != 0) {
            add(true, &format!("tex_coord_{set}"), "vec4f", Exact);
        }
        let program = program.filter(|_| key.has(FragmentKey::FRAGMENT_PROGRAM));
        for (slot, is_centroid) in program.iter().flat_map(|program| program.varyings()) {
            add(true, &format!("varying_{slot}"), "vec4f", if is_centroid { Centroid } else { Exact });
        }
        Self(all)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn declare(&self) -> String {
        // Invariant, so that drawing in several passes survives a change of shader.
        let mut text = "struct Varyings {\n@builtin(position) @invariant position: vec4f,\n".to_owned();
        for (location, Varying { name, ty, interpolation }) in self.0.iter().enumerate() {
            let attribute = match interpolation {
                Interpolation::Smooth | Interpolation::Exact => "",
                Interpolation::Centroid => "@interpolate(perspective, centroid)",
                Interpolation::Linear => "@interpolate(linear)",
                Interpolation::Flat => "@interpolate(flat)",
            };
            _ = writeln!(text, "@location({location}) {attribute} {name}: {ty},");
        }
        text + "}\n"
    }

    /// The varyings at a share of the way along a line.
    pub(super) fn declare_mix(&self) -> String {
        let mut text = "fn mix_varyings(a: Varyings, b: Varyings, share: f32) -> Varyings {\nvar out = b;\n".to_owned();
        for Varying { name, .. } in self.0.iter().filter(|varying| varying.interpolation != Interpolation::Flat) {
            _ = writeln!(text, "out.{name} = mix(a.{name}, b.{name}, share);");
        }
        text + "return out;\n}\n"
    }

    /// The varyings some pixels away: all of them, or only those that are worth it on a line.
    pub(super) fn declare_shift(&self, function: &str, shifts_all: bool) -> String {
        let mut text = format!("fn {function}(in: Varyings, by: vec2f) -> Varyings {{\nvar out = in;\n");
        for Varying { name, ty, interpolation } in &self.0 {
            let is_shifted = match interpolation {
                Interpolation::Exact | Interpolation::Centroid => true,
                Interpolation::Smooth | Interpolation::Linear => shifts_all,
                Interpolation::Flat => false,
            };
            let (padding, part) = match *ty {
                "f32" => ("", ".x"),
                "vec2f" => (".xyxy", ".xy"),
                "vec3f" => (".xyzz", ".xyz"),
                _ => ("", ""),
            };
            if is_shifted {
                _ = writeln!(text, "out.{name} = catch_up(vec4f(in.{name}{padding}), by){part};");
            }
        }
        text + "return out;\n}\n"
    }
}

impl ShaderKey {
    /// Whether the fragment stage wants a facing that only the vertex stage knows.
    pub(super) fn hands_on_facing(&self) -> bool {
        self.has(PrimitiveKey::FACING) && self.has(FragmentKey::READS_FACING)
    }

    pub fn reads_device_facing(&self) -> bool {
        !self.has(PrimitiveKey::PLACED) && (self.has(VertexKey::BACK_COLORS) || self.has(FragmentKey::READS_FACING))
    }

    /// What the fragment stage returns.
    pub(super) fn declare_fragment(&self) -> String {
        let colors = (0..self.outputs).map(|output| format!("@location({output}) color_{output}: vec4f,\n"));
        let others = [
            (self.writes_depth(), "@builtin(frag_depth) depth: f32,\n"),
            (self.masks_samples(), "@builtin(sample_mask) samples: u32,\n"),
            (!self.has_results(), "nothing: u32,\n"),
        ];
        let others = others.into_iter().filter(|member| member.0).map(|member| member.1.to_owned());
        format!("struct Fragment {{\n{}}}\n", colors.chain(others).collect::<String>())
    }

    pub(super) fn declare_fragment_main(&self, has_samples: bool) -> String {
        let (parameter, facing) =
            if self.reads_device_facing() { (", @builtin(front_facing) facing: bool", "facing") } else { ("", "true") };
        // Each sample must keep a depth of its own, so the stage runs for each.
        let for_each_sample =
            if has_samples && self.has(Emulation::DEPTH_OFFSET) { ", @builtin(sample_index) sample: u32" } else { "" };
        let (result, verb) = if self.has_results() { ("-> Fragment", "return") } else { ("", "_ =") };
        format!(
            "@fragment\nfn fragment_main(in: Varyings{parameter}{for_each_sample}) {result} {{\n\
             {verb} draw_fragment(in, {facing});\n}}\n"
        )
    }
}

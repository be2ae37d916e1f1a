//! The WGSL between the compiler's text and `program.wgsl`.

use super::{ProgramKey, attribute_of};
use crate::limits::MAX_TEXTURE_UNITS;
use crate::program::{FragmentKey, ShaderKey};
use crate::state::Attribute;
use gouraud_glsl::{FragmentInput, VertexInput, VertexOutput};
use std::fmt::Write;

const BLACK: &str = "vec4f(0.0, 0.0, 0.0, 1.0)";

impl ProgramKey {
    /// WGSL that declares `name` for one stage, if it is the program's to declare.
    pub(in crate::program) fn declare(&self, key: &ShaderKey, is_vertex: bool, name: &str) -> Option<String> {
        let (vertex, fragment) = (self.program().vertex(), self.program().fragment());
        match name {
            "glsl_main" if is_vertex => Some(vertex?.wgsl.clone()),
            "glsl_main" => Some(fragment?.wgsl.clone()),
            "set_vertex_inputs" => Some(set_vertex_inputs(&vertex?.inputs)),
            "set_fragment_inputs" => Some(set_fragment_inputs(&fragment?.inputs)),
            "program_varyings" => Some(self.program_varyings(key)),
            // An output that the stage never writes.
            _ if name.starts_with("glsl_out_") => {
                let is_written = match is_vertex {
                    true => vertex?.outputs.iter().any(|output| output.wgsl_name() == name),
                    false => fragment?.outputs.iter().any(|output| output.wgsl_name() == name),
                };
                (!is_written).then(|| format!("var<private> {name} = {BLACK};\n"))
            }
            _ => {
                let (stem, number) = name.rsplit_once('_')?;
                self.declare_numbered(name, stem, number.parse().ok()?)
            }
        }
    }

    fn declare_numbered(&self, name: &str, stem: &str, number: usize) -> Option<String> {
        let (function, parameters, arguments) = match stem {
            "program_color" => {
                let element = self.frag_data[number];
                return Some(format!("fn {name}() -> vec4f {{ return clamp_color(glsl_out_FragData{element}); }}\n"));
            }
            "sample" => ("look_up", "", ""),
            "sample_bias" => ("look_up_biased", ", bias: f32", ", bias"),
            "sample_level" => ("look_up_level", ", lod: f32", ", lod"),
            "sample_grad" => ("look_up_gradients", ", dx: vec3f, dy: vec3f", ", dx, dy"),
            _ => return None,
        };
        let image = MAX_TEXTURE_UNITS + number;
        let value = match self.images.get(number)? {
            Some(_) => format!("{function}_{image}(projected_{image}(vec4f(coord.xyz, 1.0)){arguments})"),
            // What GL gives for an incomplete texture.
            None => BLACK.into(),
        };
        Some(format!("fn {name}(coord: vec4f{parameters}) -> vec4f {{ return {value}; }}\n"))
    }

    /// The texture coordinates and the program's own varyings, as the vertex stage has left them.
    fn program_varyings(&self, key: &ShaderKey) -> String {
        let mut text = "fn program_varyings() -> Varyings {\nvar out: Varyings;\n".to_owned();
        for set in (0..8).filter(|set| key.tex_coords >> set & 1 != 0) {
            _ = writeln!(text, "out.tex_coord_{set} = {};", VertexOutput::TexCoord(set).wgsl_name());
        }
        for (slot, _) in self.varyings().filter(|_| key.has(FragmentKey::FRAGMENT_PROGRAM)) {
            _ = writeln!(text, "out.varying_{slot} = {};", VertexOutput::Varying(slot).wgsl_name());
        }
        text + "return out;\n}\n"
    }
}

fn set_vertex_inputs(inputs: &[VertexInput]) -> String {
    let mut text = "fn set_vertex_inputs(vertex: Vertex, object: Object) {\n".to_owned();
    for &input in inputs.iter().filter(|&&input| input != VertexInput::FixedPosition) {
        let value = match attribute_of(input) {
            None => "vertex.position".into(),
            Some(Attribute::Color) => "object.color".into(),
            Some(attribute) => attribute.reader() + "(vertex)",
        };
        _ = writeln!(text, "{} = {value};", input.wgsl_name());
    }
    text + "}\n"
}

fn set_fragment_inputs(inputs: &[FragmentInput]) -> String {
    let mut text =
        "fn set_fragment_inputs(in: Varyings, shading: Shading, place: vec4f, faces_front: bool) {\n".to_owned();
    for &input in inputs {
        let value = match input {
            FragmentInput::FragCoord => "place".into(),
            FragmentInput::FrontFacing => "vec4f(f32(faces_front))".into(),
            FragmentInput::PointCoord => "point_coord(in)".into(),
            FragmentInput::Color => "shading.color".into(),
            FragmentInput::SecondaryColor => "shading.secondary".into(),
            FragmentInput::FogFragCoord => "vec4f(shading.fog)".into(),
            FragmentInput::TexCoord(set) => format!("fragment_tex_coord_{set}(in)"),
            FragmentInput::Varying(slot) => format!("in.varying_{slot}"),
        };
        _ = writeln!(text, "{} = {value};", input.wgsl_name());
    }
    text + "}\n"
}

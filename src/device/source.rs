//! The text of the uber-shader for one shape of draw, and of the small shaders. `marks.rs` explains how parts are left out.

use super::blit::BlitShape;
use super::inputs::Inputs;
use super::marks::Marks;
use crate::TextureTarget;
use crate::draw::{Features, Sampling, Shape, UnitShape};
use crate::program::Library;
use crate::state::Attributes;
use std::sync::LazyLock;

/// GL's lighting as WGSL functions, to put in front of your own shader. See [`Context::state_only`](crate::Context::state_only).
pub const LIGHTING_WGSL: &str = include_str!("../../shaders/lighting.wgsl");
const SRGB: &str = include_str!("../../shaders/srgb.wgsl");
const STAGES: [&str; 8] = [
    include_str!("../../shaders/interface.wgsl"),
    include_str!("../../shaders/inputs.wgsl"),
    include_str!("../../shaders/light.wgsl"),
    include_str!("../../shaders/vertex.wgsl"),
    include_str!("../../shaders/outline.wgsl"),
    include_str!("../../shaders/sampling.wgsl"),
    include_str!("../../shaders/combine.wgsl"),
    include_str!("../../shaders/fragment.wgsl"),
];

pub(super) fn blit(shape: BlitShape) -> String {
    static LIBRARY: LazyLock<Library> =
        LazyLock::new(|| Library::new(&[SRGB, include_str!("../../shaders/blit.wgsl")]));
    let holds = |name: &str| BlitShape::from_name(name).map(|part| shape.contains(part));
    LIBRARY.link(&["cover", "fill", "blacken"], &holds)
}

pub(super) fn count(has_samples: bool) -> String {
    let mut text = String::new();
    let holds = |name: &str| (name == "SAMPLES").then_some(has_samples);
    Marks { holds: &holds, lists: &[] }.apply(include_str!("../../shaders/count.wgsl"), &mut text);
    text
}

/// `lights` are those that a specialised variant may meet.
pub(super) fn uber_shader(shape: &Shape, lights: u8) -> String {
    let units = (0..shape.units.len()).filter(|&unit| shape.units[unit].is_some()).collect();
    let [outputs, columns] = [shape.outputs.into(), shape.columns.count()].map(|count| (0..count).collect());
    let lists = [("UNIT", units), ("OUTPUT", outputs), ("COLUMN", columns)];
    let mut text = [LIGHTING_WGSL, SRGB, &Inputs::new(shape).constants()].concat();
    for stage in STAGES {
        Marks { holds: &|name| holds(shape, lights, name), lists: &lists }.apply(stage, &mut text);
    }
    text
}

/// The names are those of [`Features`] and `Attribute`, a few groups, `LIGHT0` to `LIGHT7`, and `UNIT_0_2D` and its like.
fn holds(shape: &Shape, lights: u8, name: &str) -> Option<bool> {
    if let Some((unit, property)) = name.strip_prefix("UNIT_").and_then(|rest| rest.split_once('_')) {
        return unit_has(*shape.units.get(unit.parse::<usize>().ok()?)?, property);
    }
    if let Some(light) = name.strip_prefix("LIGHT") {
        return Some(lights.checked_shr(light.parse().ok()?)? & 1 != 0);
    }
    let features = match name {
        "RESULTS" => return Some(shape.has_results()),
        "FRAME" => Some(Features::FRAME),
        "EXTENT" => Some(Features::EXTENT),
        "DISCARDS" => Some(Features::DISCARDS),
        "OUTLINE" => Some(Features::OUTLINE),
        "VARYING" => Some(Features::VARYING),
        _ => Features::from_name(name),
    };
    let attribute = || Attributes::ALL.iter().find(|attribute| format!("{attribute:?}") == name.replace('_', ""));
    features.map(|features| shape.features.intersects(features)).or_else(|| Some(shape.supplied.contains(attribute()?)))
}

fn unit_has(unit: Option<UnitShape>, property: &str) -> Option<bool> {
    use {Sampling::*, TextureTarget::*};
    let is = |targets: &[TextureTarget]| unit.is_some_and(|unit| targets.contains(&unit.target));
    let reads = |ways: &[Sampling]| unit.is_some_and(|unit| ways.contains(&unit.sampling));
    Some(match property {
        "1D" => is(&[Texture1D]),
        "2D" => is(&[Texture2D]),
        "3D" => is(&[Texture3D]),
        "CUBE" => is(&[TextureCubeMap]),
        "RECTANGLE" => is(&[TextureRectangle]),
        "FLAT" => is(&[Texture1D, Texture2D, TextureRectangle]),
        "BORDER" => reads(&[Border]),
        "BY_LEVEL" => reads(&[BorderByLevel]),
        "EXACT" => reads(&[Exact, Depth]),
        "DEPTH" => reads(&[Depth]),
        "SHADOW" => reads(&[Shadow]),
        "TILE" => reads(&[Tile]),
        "SRGB" => reads(&[Srgb]),
        _ => return None,
    })
}

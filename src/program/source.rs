//! The text of a draw's two stages: the switches and the declarations that `library.rs` needs to link each.

use super::inputs::{declare_from_column, declare_reader};
use super::library::{Definitions, Library};
use super::{
    Control, FragmentKey, HAS_BIAS, ImageKey, Interface, Object, ObjectInput, ObjectParts, PrimitiveKey, ProgramKey,
    Sampling, ShaderKey, VertexInputs, VertexKey,
};
use crate::TextureTarget;
use crate::draw::ATLAS_SIDE;
use crate::geometry::{ArrayLayout, record_rows};
use crate::limits::{MAX_POINT_AND_LINE_SIZE, MAX_TEXTURE_LOD_BIAS, MAX_TEXTURE_UNITS};
use crate::state::{Row, StoreFormat};
use std::sync::LazyLock;

/// GL's lighting as WGSL functions, to put in front of your own shader. See [`Context::state_only`](crate::Context::state_only).
pub const LIGHTING_WGSL: &str = include_str!("../../shaders/lighting.wgsl");
pub(crate) const SRGB_WGSL: &str = include_str!("../../shaders/srgb.wgsl");

/// The width of a texture of rows.
pub(crate) const ROWS_ACROSS: u32 = 1024;
/// In the bind group of textures, the copies that a draw reads come after all images and their samplers.
pub(crate) const FIRST_COPY_BINDING: u32 = 100;

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    Library::new(&[
        LIGHTING_WGSL,
        SRGB_WGSL,
        include_str!("../../shaders/blocks.wgsl"),
        include_str!("../../shaders/object.wgsl"),
        include_str!("../../shaders/vertex.wgsl"),
        include_str!("../../shaders/outline.wgsl"),
        include_str!("../../shaders/sampling.wgsl"),
        include_str!("../../shaders/fragment.wgsl"),
        include_str!("../../shaders/blend.wgsl"),
        include_str!("../../shaders/program.wgsl"),
        include_str!("../../shaders/fixed/vertex.wgsl"),
        include_str!("../../shaders/fixed/light.wgsl"),
        include_str!("../../shaders/fixed/combine.wgsl"),
        include_str!("../../shaders/fixed/fragment.wgsl"),
    ])
});

/// What a specialised variant knows in advance, and the uber-shader reads from its buffers.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct KnownState {
    /// The lighting flags that all of the draw's objects have, and those that any has.
    pub common_flags: u32,
    pub any_flags: u32,
    pub light_kinds: u32,
    pub control: Control,
}

/// All that decides the text of a pipeline's shaders.
#[derive(Clone, Copy)]
pub(crate) struct Stages<'a> {
    pub key: &'a ShaderKey,
    pub program: Option<&'a ProgramKey>,
    pub arrays: Option<&'a ArrayLayout>,
    pub objects: ObjectInput,
    pub known: Option<&'a KnownState>,
    pub has_samples: bool,
}

impl Stages<'_> {
    pub fn inputs(&self) -> VertexInputs {
        VertexInputs::new(self.key, self.arrays, self.objects)
    }

    /// A module with one entry point.
    pub fn vertex_source(&self) -> String {
        let entry_point = if self.key.has(PrimitiveKey::OUTLINE) { "outline_main" } else { "vertex_main" };
        LIBRARY.link(&[entry_point], &Stage { stages: self, is_vertex: true })
    }

    /// A module with one entry point.
    pub fn fragment_source(&self) -> String {
        // GLSL allows look-ups in any branch.
        let directive =
            if self.key.has(FragmentKey::FRAGMENT_PROGRAM) { "diagnostic(off, derivative_uniformity);\n" } else { "" };
        directive.to_owned() + &LIBRARY.link(&["fragment_main"], &Stage { stages: self, is_vertex: false })
    }

    /// The parts of the object that are fetched for each vertex.
    fn fetched_parts(&self) -> ObjectParts {
        self.key.object_parts()
            & if self.objects.is_instanced { self.objects.varying_parts } else { ObjectParts::all() }
    }

    /// An image's key, and whether its look-ups may have a bias.
    fn image(&self, number: usize) -> Option<(ImageKey, bool)> {
        match number.checked_sub(MAX_TEXTURE_UNITS) {
            Some(slot) => *self.program?.images.get(slot)?,
            None => {
                let may_have_bias = self.known.is_none_or(|known| known.control.samplers[number] & HAS_BIAS != 0);
                Some((self.key.units[number]?, may_have_bias))
            }
        }
    }

    /// The switches whose names end in a number.
    fn numbered_switch(&self, name: &str, number: usize) -> Option<bool> {
        use {Sampling::*, TextureTarget::*};
        let is = |targets: &[_]| self.image(number).is_some_and(|(image, _)| targets.contains(&image.target));
        let reads = |ways: &[_]| self.image(number).is_some_and(|(image, _)| ways.contains(&image.sampling));
        Some(match name {
            "LIGHT" => self.known.is_some_and(|known| known.any_flags >> number & 1 != 0),
            "TEX_COORD" => self.key.tex_coords >> number & 1 != 0,
            "OUTPUT" => number < self.key.outputs.into(),
            "OUTPUT_FLOATS" => self.key.output_formats[number].word_format().is_float(),
            "OUTPUT_SHORTS" => {
                matches!(self.key.output_formats[number], StoreFormat::Shorts | StoreFormat::ShortsInFloats)
            }
            "OUTPUT_SRGB" => self.key.output_formats[number] == StoreFormat::Srgb,
            "UNIT" => self.key.units[number].is_some(),
            "IMAGE_OF_PROGRAM" => number >= MAX_TEXTURE_UNITS,
            "IMAGE_BIASED" => self.image(number).is_some_and(|(_, may_have_bias)| may_have_bias),
            "IMAGE_SWIZZLED" => self.image(number).is_some_and(|(image, _)| image.is_swizzled),
            "IMAGE_FLOATS" => self.image(number).is_some_and(|(image, _)| image.is_float),
            "IMAGE_1D" => is(&[Texture1D]),
            "IMAGE_2D" => is(&[Texture2D]),
            "IMAGE_3D" => is(&[Texture3D]),
            "IMAGE_CUBE" => is(&[TextureCubeMap]),
            "IMAGE_RECTANGLE" => is(&[TextureRectangle]),
            "IMAGE_FLAT" => is(&[Texture1D, Texture2D, TextureRectangle]),
            "IMAGE_BORDER" => reads(&[Border]),
            "IMAGE_BY_LEVEL" => reads(&[BorderByLevel]),
            "IMAGE_EXACT" => reads(&[Exact, Depth]),
            "IMAGE_DEPTH" => reads(&[Depth]),
            "IMAGE_SHADOW" => reads(&[Shadow]),
            "IMAGE_SRGB" => reads(&[Srgb]),
            _ => return None,
        })
    }

    fn constant(&self, name: &str) -> Option<String> {
        let key = self.key;
        let columns = |side: usize| &key.columns.of_parts.as_chunks::<5>().0[side];
        let list = |words: &[u32]| words.iter().map(|word| format!("{word}u, ")).collect::<String>();
        let number = match name {
            "LARGEST_POINT" => return Some(format!("{MAX_POINT_AND_LINE_SIZE:?}")),
            "LARGEST_LOD_BIAS" => return Some(format!("{MAX_TEXTURE_LOD_BIAS:?}")),
            "ATLAS_SIDE" => return Some(format!("{ATLAS_SIDE}.0")),
            "FRONT_COLUMNS" | "BACK_COLUMNS" => {
                let parts = columns(usize::from(name == "BACK_COLUMNS")).map(u32::from);
                return Some(format!("vec4u({})", list(&parts[..4])));
            }
            "KNOWN_CONTROL" => {
                let Control { color_combiners, alpha_combiners, samplers, generators, fog_mode } = &self.known?.control;
                let arrays = [&color_combiners[..], alpha_combiners, samplers, generators];
                return Some(format!(
                    "Control({}{fog_mode}u)",
                    arrays.map(|it| format!("array({}), ", list(it))).concat()
                ));
            }
            "FRONT_SHININESS_COLUMN" => columns(0)[4].into(),
            "BACK_SHININESS_COLUMN" => columns(1)[4].into(),
            "KNOWN_FLAGS" => !(self.known?.common_flags ^ self.known?.any_flags),
            "FLAGS" => self.known?.common_flags,
            "LIGHT_KINDS" => self.known?.light_kinds,
            "ROWS_ACROSS" => ROWS_ACROSS,
            "FIRST_COPY_BINDING" => FIRST_COPY_BINDING,
            "OBJECT_ROWS" => (size_of::<Object>() / size_of::<Row>()) as u32,
            "RECORD_ROWS" => record_rows(key.primitive) as u32,
            "UNIFORM_ROWS" => (self.program.map_or(0, ProgramKey::uniform_rows) + key.current.len()) as u32,
            _ => {
                let slot = name.strip_prefix("IMAGE_ROW_")?.parse::<usize>().ok()? - MAX_TEXTURE_UNITS;
                self.program?.image_row(slot) as u32
            }
        };
        Some(format!("{number}u"))
    }
}

/// One of the two.
struct Stage<'a> {
    stages: &'a Stages<'a>,
    is_vertex: bool,
}

impl Definitions for Stage<'_> {
    fn switch(&self, name: &str) -> Option<bool> {
        let &Stages { key, program, objects, known, .. } = self.stages;
        if name.contains(char::is_lowercase) {
            return None;
        }
        if let Some((stem, Ok(number))) = name.rsplit_once('_').map(|(stem, number)| (stem, number.parse())) {
            return self.stages.numbered_switch(stem, number);
        }
        if let Some(part) = name.strip_prefix("FETCHES_").and_then(ObjectParts::from_name) {
            return Some(self.stages.fetched_parts().contains(part));
        }
        Some(match name {
            "SPECIALISED" => known.is_some(),
            "INSTANCED" => objects.is_instanced,
            "OBJECT_TEXTURES" => objects.is_in_textures,
            "OBJECT_MODELVIEW" => key.object_parts().contains(ObjectParts::MODELVIEW),
            "OBJECT_COLOR" => !key.has_vertex_color(),
            "VERTEX_COLOR" => key.has_vertex_color(),
            "FETCHES_OBJECT" => {
                !self.stages.fetched_parts().is_empty() || !objects.is_instanced && !key.has_vertex_color()
            }
            "NUMBERED" => key.rows.is_numbered(),
            "OUTLINE" => key.has(PrimitiveKey::OUTLINE),
            "FRAME" => key.has(PrimitiveKey::FRAME),
            "EXTENT" => key.has(PrimitiveKey::EXTENT),
            "COLOR_VARYING" => key.has(FragmentKey::COLOR),
            "FACING_VARYING" => key.hands_on_facing(),
            "DISCARDS" => key.discards(),
            "WRITES_DEPTH" => key.writes_depth(),
            "MASKS_SAMPLES" => key.masks_samples(),
            "FRAG_DATA" => key.has(FragmentKey::FRAGMENT_PROGRAM) && program.is_some_and(ProgramKey::writes_frag_data),
            "FTRANSFORM" => key.has(VertexKey::VERTEX_PROGRAM) && program.is_some_and(ProgramKey::uses_ftransform),
            "CLIP_VERTEX" => program.is_some_and(ProgramKey::writes_clip_vertex),
            _ => return key.has_named(name),
        })
    }

    fn declaration(&self, name: &str) -> Option<String> {
        let stages @ &Stages { key, program, .. } = self.stages;
        let interface = || Interface::new(key, program);
        Some(match name {
            "Vertex" => stages.inputs().declare_vertex(),
            "Instance" => stages.inputs().declare_instance(),
            "load_vertex" => stages.inputs().declare_load_vertex(),
            "from_column" => declare_from_column(key),
            "Varyings" => interface().declare(),
            "mix_varyings" => interface().declare_mix(),
            "varyings_moved_by" => interface().declare_shift(name, true),
            "varyings_along_line" => interface().declare_shift(name, false),
            "Fragment" => key.declare_fragment(),
            "fragment_main" => key.declare_fragment_main(stages.has_samples),
            _ => {
                let constant = stages.constant(name).map(|value| format!("const {name} = {value};\n"));
                let reader = || declare_reader(key, program.map_or(0, ProgramKey::uniform_rows), name);
                return constant.or_else(reader).or_else(|| program?.declare(key, self.is_vertex, name));
            }
        })
    }
}

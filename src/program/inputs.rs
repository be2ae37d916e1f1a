//! What the vertex stage reads, and the WGSL that says where it is.

use super::{FragmentKey, Object, ObjectParts, PackedMaterial, PrimitiveKey, ShaderKey, VertexKey};
use crate::geometry::{ArrayLayout, VertexFormat};
use crate::state::{Attribute, Attributes, Row, Vertex};
use std::fmt::Write;
use std::mem::offset_of;

/// As many as every device has.
pub(crate) const MAX_ATTRIBUTES: usize = 16;

/// How the vertex stage comes by its object.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct ObjectInput {
    /// As instance attributes, which is faster than fetching it.
    pub is_instanced: bool,
    /// The parts that an instanced draw fetches at each vertex all the same, because they vary.
    pub varying_parts: ObjectParts,
    /// What is fetched is in textures rather than in storage buffers.
    pub is_in_textures: bool,
}

/// One attribute of the device's.
pub(crate) struct Input {
    name: String,
    /// Counted among the buffers of vertices, or for an object 0.
    pub buffer: usize,
    pub offset: usize,
    pub format: VertexFormat,
}

/// Their locations are their places, with the object's first.
pub(crate) struct VertexInputs {
    pub of_object: Vec<Input>,
    pub of_vertex: Vec<Input>,
}

impl Attribute {
    /// Its member of `Vertex` in WGSL. No draw has both a colour and an index.
    fn member(self) -> String {
        match (self, self.tex_coord_set(), self.generic_index()) {
            (_, Some(set), _) => format!("tex_coord_{set}"),
            (_, _, Some(index)) => format!("generic_{index}"),
            (Self::Normal, ..) => "normal".into(),
            (Self::SecondaryColor, ..) => "secondary_color".into(),
            (Self::FogCoord, ..) => "fog_coord".into(),
            (Self::EdgeFlag, ..) => "edge_flag".into(),
            _ => "color".into(),
        }
    }

    /// The WGSL function that gives its value for a vertex.
    pub(super) fn reader(self) -> String {
        format!("vertex_{}", self.member())
    }
}

impl ShaderKey {
    pub(super) fn has_vertex_color(&self) -> bool {
        self.supplied.contains(Attribute::Color) || self.supplied.contains(Attribute::Index)
    }

    /// The parts of the object that it reads, apart from the colour.
    pub(super) fn object_parts(&self) -> ObjectParts {
        let mut parts = ObjectParts::empty();
        parts.set(ObjectParts::MODELVIEW, !self.has(PrimitiveKey::WINDOW));
        parts.set(ObjectParts::AMBIENT, self.has(VertexKey::NORMAL));
        parts.set(ObjectParts::EMISSION | ObjectParts::DIFFUSE | ObjectParts::SPECULAR, self.has(VertexKey::LIT));
        parts.set(ObjectParts::SIZE_TILE, self.has(PrimitiveKey::OUTLINE) || self.has(FragmentKey::TILED));
        parts
    }

    /// The device's attributes that its vertices take at most. Outlines read theirs from a texture.
    #[inline]
    pub fn attribute_count(&self) -> usize {
        let supplied =
            self.supplied.with(Attribute::Normal, self.supplied.contains(Attribute::Normal) || self.rows.is_numbered());
        if self.has(PrimitiveKey::OUTLINE) { 0 } else { 1 + supplied.len() + self.columns.count() }
    }

    /// Whether its object fits among the attributes too.
    #[inline]
    pub fn has_room_for_object(&self) -> bool {
        // The modelview matrix has three more rows than any other part.
        let object = self.object_parts().bits().count_ones() as usize + 3 + usize::from(!self.has_vertex_color());
        object + self.attribute_count() <= MAX_ATTRIBUTES
    }
}

impl VertexInputs {
    /// `arrays` are given if the vertices have no rows.
    pub fn new(key: &ShaderKey, arrays: Option<&ArrayLayout>, objects: ObjectInput) -> Self {
        let reads_number = !objects.is_instanced || !objects.varying_parts.is_empty();
        Self {
            of_object: if objects.is_instanced { of_object(key) } else { Vec::new() },
            of_vertex: arrays.map_or_else(|| in_rows(key, reads_number), |arrays| in_arrays(key, arrays)),
        }
    }

    pub(super) fn declare_vertex(&self) -> String {
        format!("struct Vertex {{\n{}}}\n", members(&self.of_vertex, self.of_object.len()))
    }

    pub(super) fn declare_instance(&self) -> String {
        format!("struct Instance {{\n@builtin(instance_index) index: u32,\n{}}}\n", members(&self.of_object, 0))
    }

    /// For outlines: the vertex that starts at `row`, with the colours and the normal of the one at `shading`.
    pub(super) fn declare_load_vertex(&self) -> String {
        let mut text =
            "fn load_vertex(row: u32, shading: u32, first_object: f32) -> Vertex {\nvar vertex: Vertex;\n".to_owned();
        for Input { name, offset, format, .. } in &self.of_vertex {
            let shades = name == "normal" || name.ends_with("color") || name.starts_with("column");
            let row = format!("load_row({} + {}u)", if shades { "shading" } else { "row" }, offset / size_of::<Row>());
            let value = match format {
                _ if name == "normal" => format!("{row} + vec4f(0.0, 0.0, 0.0, first_object)"),
                VertexFormat::Float32x3 => format!("vec4f({row}.xyz, 1.0)"),
                VertexFormat::Float32 => format!("vec4f({row}[{}], 0.0, 0.0, 1.0)", offset / size_of::<f32>() % 4),
                _ => row,
            };
            _ = writeln!(text, "vertex.{name} = {value};");
        }
        text + "return vertex;\n}\n"
    }
}

fn members(inputs: &[Input], first_location: usize) -> String {
    let member = |(location, Input { name, format, .. }): (usize, &Input)| {
        format!(
            "@location({location}) {name}: {},\n",
            if *format == VertexFormat::Uint32x4 { "vec4u" } else { "vec4f" }
        )
    };
    (first_location..).zip(inputs).map(member).collect()
}

/// The function that gives an attribute, if `name` is one. The current values start at this row of the uniforms.
pub(super) fn declare_reader(key: &ShaderKey, first_current: usize, name: &str) -> Option<String> {
    let member = name.strip_prefix("vertex_")?;
    let attribute = Attributes::ALL.iter().find(|attribute| attribute.member() == member)?;
    let value = match key.current.iter().position(|current| current == attribute) {
        _ if key.supplied.contains(attribute) => format!("vertex.{member}"),
        Some(place) => format!("bitcast<vec4f>(uniforms[{}])", first_current + place),
        None => format!("vec4f({})", Vertex::INITIAL.padded(attribute).map(|part| format!("{part:?}")).join(", ")),
    };
    Some(format!("fn {name}(vertex: Vertex) -> vec4f {{ return {value}; }}\n"))
}

/// A part of a material: the object's `own`, or with a `column` from 1 on the vertex's.
pub(super) fn declare_from_column(key: &ShaderKey) -> String {
    let mut text = "fn from_column(own: vec4f, vertex: Vertex, column: u32) -> vec4f {\nvar value = own;\n".to_owned();
    for column in 0..key.columns.count() {
        _ = writeln!(text, "value = select(value, vertex.column_{column}, column == {}u);", column + 1);
    }
    text + "return value;\n}\n"
}

fn in_rows(key: &ShaderKey, reads_number: bool) -> Vec<Input> {
    let row = |name: String, place: usize| Input {
        name,
        buffer: 0,
        offset: place * size_of::<Row>(),
        format: VertexFormat::Float32x4,
    };
    // The object's number comes with the normal.
    let has_normal = key.supplied.contains(Attribute::Normal) || reads_number && key.rows.is_numbered();
    let attributes = key.supplied.with(Attribute::Normal, has_normal).iter().map(|attribute| Input {
        name: attribute.member(),
        buffer: 0,
        offset: key.rows.float_of(attribute) * size_of::<f32>(),
        format: VertexFormat::floats(if attribute == Attribute::Normal { 4 } else { attribute.floats().len() }),
    });
    let columns = (0..key.columns.count()).filter(|_| key.has(VertexKey::LIT)).map(|column| format!("column_{column}"));
    let of_image = ["frame", "extent"].into_iter().filter(|_| key.has(PrimitiveKey::IMAGE)).map(String::from);
    let later = columns.chain(of_image).zip(key.rows.len()..).map(|(name, place)| row(name, place));
    [row("position".into(), 0)].into_iter().chain(attributes).chain(later).collect()
}

fn in_arrays(key: &ShaderKey, arrays: &ArrayLayout) -> Vec<Input> {
    let names = ["position".into()].into_iter().chain(key.supplied.iter().map(Attribute::member));
    let input = |(name, array): (String, &crate::geometry::ArrayInput)| Input {
        name,
        buffer: array.buffer.into(),
        offset: array.offset.into(),
        format: array.format,
    };
    names.zip(&arrays.inputs).map(input).collect()
}

fn of_object(key: &ShaderKey) -> Vec<Input> {
    use VertexFormat::{Float32x4, Uint32x4};
    let reads = |part| key.object_parts().contains(part);
    let material = |offset| offset_of!(Object, material) + offset;
    let columns =
        (0..4).map(|i| (format!("modelview_{i}"), reads(ObjectParts::MODELVIEW), i * size_of::<Row>(), Float32x4));
    let others = [
        (
            "emission_shininess",
            reads(ObjectParts::EMISSION),
            material(offset_of!(PackedMaterial, emission_shininess)),
            Float32x4,
        ),
        ("ambient_flags", reads(ObjectParts::AMBIENT), material(offset_of!(PackedMaterial, ambient)), Uint32x4),
        ("diffuse", reads(ObjectParts::DIFFUSE), material(offset_of!(PackedMaterial, diffuse)), Float32x4),
        ("specular_back", reads(ObjectParts::SPECULAR), material(offset_of!(PackedMaterial, specular)), Uint32x4),
        ("color", !key.has_vertex_color(), offset_of!(Object, color), Float32x4),
        ("size_tile", reads(ObjectParts::SIZE_TILE), offset_of!(Object, size), Uint32x4),
    ];
    let all = columns.chain(others.map(|(name, is_read, offset, format)| (name.to_owned(), is_read, offset, format)));
    all.filter(|input| input.1).map(|(name, _, offset, format)| Input { name, buffer: 0, offset, format }).collect()
}

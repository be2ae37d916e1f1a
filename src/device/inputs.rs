//! Where the vertex stage finds its inputs: the vertex layouts of a shape, and the constants that tell `inputs.wgsl`.

use super::rows::ROWS_ACROSS;
use crate::draw::{ATLAS_SIDE, Features, Object, PackedMaterial, Shape};
use crate::limits::{MAX_POINT_AND_LINE_SIZE, MAX_TEXTURE_UNITS};
use crate::state::{Attribute, Row};
use std::fmt::Write;
use std::mem::offset_of;
use wgpu::VertexFormat::{Float32x4, Uint32x4};

/// As many as every device has.
const MOST_ATTRIBUTES: usize = 16;

struct Input {
    name: String,
    /// In a vertex or an object.
    offset: usize,
    format: wgpu::VertexFormat,
}

/// Their locations are their places, with the object's first.
pub(super) struct Inputs {
    of_object: Vec<Input>,
    of_vertex: Vec<Input>,
    shape: Shape,
}

impl Inputs {
    pub fn new(shape: &Shape) -> Self {
        let is_instanced = shape.features.contains(Features::INSTANCED);
        Self {
            of_object: if is_instanced { of_object(shape) } else { Vec::new() },
            of_vertex: of_vertex(shape),
            shape: *shape,
        }
    }

    /// Whether a whole object fits among the attributes, which are faster than a storage buffer.
    pub fn has_room_for_object(shape: &Shape) -> bool {
        // At most: an object's ten, a position, a normal, and the rest. One of the two has the colour.
        let rest = shape.supplied.with(Attribute::Normal, false).with(Attribute::Color, false).iter().count();
        shape.features.intersects(Features::OUTLINE) || 12 + rest + shape.columns.count() <= MOST_ATTRIBUTES
    }

    /// For the buffer of objects, then for that of vertices. Outlines read theirs from a texture.
    pub fn attributes(&self) -> [Vec<wgpu::VertexAttribute>; 2] {
        let attribute = |(shader_location, &Input { offset, format, .. })| wgpu::VertexAttribute {
            format,
            offset: offset as u64,
            shader_location,
        };
        let of_vertex = if self.shape.features.intersects(Features::OUTLINE) { &[][..] } else { &self.of_vertex };
        let first = self.of_object.len() as u32;
        [(0..).zip(&self.of_object).map(attribute).collect(), (first..).zip(of_vertex).map(attribute).collect()]
    }

    pub fn constants(&self) -> String {
        let mut text = String::new();
        let mut define = |name: &str, value: String| _ = writeln!(text, "const {name} = {value};");
        define("ROWS_ACROSS", format!("{ROWS_ACROSS}u"));
        define("LARGEST_POINT", format!("{MAX_POINT_AND_LINE_SIZE:?}"));
        define("ATLAS_SIDE", format!("{ATLAS_SIDE}.0"));
        for (location, input) in self.of_object.iter().chain(&self.of_vertex).enumerate() {
            define(&format!("AT_{}", input.name), format!("{location}u"));
        }
        for input in &self.of_vertex {
            define(&format!("ROW_OF_{}", input.name), format!("{}u", input.offset / size_of::<Row>()));
        }
        for (side, &[emission, ambient, diffuse, specular, shininess]) in
            ["FRONT", "BACK"].into_iter().zip(self.shape.columns.of_parts.as_chunks().0)
        {
            define(&format!("{side}_COLUMNS"), format!("vec4u({emission}, {ambient}, {diffuse}, {specular})"));
            define(&format!("{side}_SHININESS_COLUMN"), format!("{shininess}u"));
        }
        text
    }
}

fn of_vertex(shape: &Shape) -> Vec<Input> {
    let (features, rows) = (shape.features, usize::from(shape.rows));
    let first_of =
        |attributes: &[Attribute]| attributes.iter().find(|&&it| shape.supplied.contains(it)).map(|it| it.row());
    let reads_object =
        features.intersects(Features::NORMAL | Features::VARYING) || !features.contains(Features::INSTANCED);
    let is_image = features.contains(Features::WINDOW) && features.intersects(Features::FRAME);
    let named = [
        ("POSITION", Some(0)),
        ("NORMAL_OBJECT", reads_object.then_some(Attribute::Normal.row())),
        ("COLOR", first_of(&[Attribute::Color, Attribute::Index])),
        ("SECONDARY_FOG", first_of(&[Attribute::SecondaryColor, Attribute::FogCoord])),
        ("FRAME", is_image.then_some(rows)),
        ("EXTENT", is_image.then_some(rows + 1)),
    ];
    let units =
        (0..MAX_TEXTURE_UNITS).map(|unit| (format!("TEX_COORD_{unit}"), first_of(&[Attribute::tex_coord(unit)])));
    let columns = (0..shape.columns.count()).map(|column| (format!("COLUMN_{column}"), Some(rows + column)));
    let all = named.into_iter().map(|(name, row)| (name.to_owned(), row)).chain(units).chain(columns);
    all.filter_map(|(name, row)| Some(Input { name, offset: row? * size_of::<Row>(), format: Float32x4 })).collect()
}

fn of_object(shape: &Shape) -> Vec<Input> {
    let has = |features| shape.features.intersects(features);
    let material = |offset| offset_of!(Object, material) + offset;
    let has_color = shape.supplied.contains(Attribute::Color) || shape.supplied.contains(Attribute::Index);
    let named = [
        ("EMISSION_SHININESS", has(Features::LIT), material(offset_of!(PackedMaterial, emission_shininess)), Float32x4),
        ("AMBIENT_FLAGS", has(Features::NORMAL), material(offset_of!(PackedMaterial, ambient)), Uint32x4),
        ("DIFFUSE", has(Features::LIT), material(offset_of!(PackedMaterial, diffuse)), Float32x4),
        ("SPECULAR_BACK", has(Features::LIT), material(offset_of!(PackedMaterial, specular)), Uint32x4),
        ("OBJECT_COLOR", !has_color, offset_of!(Object, color), Float32x4),
        ("SIZE_TILE", has(Features::OUTLINE | Features::TILED), offset_of!(Object, size), Uint32x4),
    ];
    let column = |i| Input { name: format!("MODELVIEW_{i}"), offset: i * size_of::<Row>(), format: Float32x4 };
    let read = named.into_iter().filter(|input| input.1);
    (0..4)
        .map(column)
        .chain(read.map(|(name, _, offset, format)| Input { name: name.into(), offset, format }))
        .collect()
}

//! Whole Begin/End blocks that are kept to be drawn again.

use super::{Columns, Contents, Geometry, MaterialPart, Outliner, Resident, RowLayout, record_rows};
use crate::Primitive;
use crate::program::PrimitiveKey;
use crate::state::{Attribute, Attributes, Row, Vertex};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Parts of the materials, with values for them.
pub(crate) type MaterialValues = Vec<(MaterialPart, Row)>;

/// Consecutive Begin/End blocks whose vertices all have the same attributes of their own.
#[derive(Default)]
pub(crate) struct Mesh {
    /// The attributes that it gives. The rest are those current when it is drawn.
    pub given: Attributes,
    pub columns: Columns,
    /// Each has the rows of the given attributes, then the columns.
    pub vertices: Vec<Row>,
    pub elements: Vec<u32>,
    /// Each block's part of `elements`.
    pub blocks: Vec<(Primitive, Range<usize>)>,
    /// Of its triangles or points, once it has been copied into a stream.
    indices: OnceLock<Vec<u32>>,
    /// In each form in which the device has drawn it: solid, then two of points and two of lines.
    residents: [OnceLock<Arc<Resident>>; 5],
}

impl Mesh {
    /// The most rows that a mesh which is drawn as outlines may have. With their records they fit in any device's texture.
    pub const MAX_OUTLINED_ROWS: usize = 1 << 21;

    pub fn new(given: Attributes) -> Self {
        Self { given, ..Self::default() }
    }

    /// That of the first block. The others are of its [`kind`](Primitive::kind).
    #[inline]
    pub fn mode(&self) -> Primitive {
        self.blocks.first().map_or(Primitive::Lines, |(mode, _)| *mode)
    }

    #[inline]
    pub fn layout(&self) -> RowLayout {
        RowLayout::of(self.given)
    }

    /// The rows from one vertex to the next.
    #[inline]
    fn stride(&self) -> usize {
        self.layout().len() + self.columns.count()
    }

    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.vertices.len() / self.stride()
    }

    /// A vertex and its columns.
    #[inline]
    pub fn vertex(&self, element: u32) -> (Vertex, &[Row]) {
        let (own, columns) = self.vertices[element as usize * self.stride()..].split_at(self.layout().len());
        (self.layout().unpack(own), columns)
    }

    /// The blocks.
    pub fn geometries(&self) -> impl Iterator<Item = Geometry<'_>> {
        self.blocks.iter().map(|(mode, elements)| Geometry {
            elements: Some(&self.elements[elements.clone()]),
            has_edge_flags: self.given.contains(Attribute::EdgeFlag),
            data: &self.vertices,
            stride: self.stride(),
            ..Geometry::new(*mode, self.layout())
        })
    }

    fn write_indices(&self) -> Vec<u32> {
        let counts = self.blocks.iter().map(|(mode, elements)| mode.index_count(elements.len()));
        let (mut indices, mut start) = (vec![0; counts.clone().sum()], 0);
        for ((mode, elements), count) in self.blocks.iter().zip(counts) {
            mode.write_indices(Some(&self.elements[elements.clone()]), 0, &mut indices[start..start + count]);
            start += count;
        }
        indices
    }

    #[inline]
    pub fn indices(&self) -> &[u32] {
        self.indices.get_or_init(|| self.write_indices())
    }

    /// What a draw of such primitives reads.
    #[inline]
    pub fn resident(&self, primitive: PrimitiveKey) -> &Arc<Resident> {
        let form = match () {
            () if !primitive.intersects(PrimitiveKey::OUTLINE) => 0,
            () if primitive.contains(PrimitiveKey::LINES) => 2 + record_rows(primitive),
            () => record_rows(primitive),
        };
        self.residents[form].get_or_init(|| Arc::new(self.to_resident(primitive)))
    }

    pub fn to_resident(&self, primitive: PrimitiveKey) -> Resident {
        let vertices = self.vertices.clone();
        if !primitive.intersects(PrimitiveKey::OUTLINE) {
            return Resident::solid(vertices, self.stride(), self.write_indices());
        }
        let (outliner, mut records) =
            (Outliner { primitive, first_row: 0, stride: self.stride(), first_object: 0.0 }, Vec::new());
        self.geometries().for_each(|geometry| outliner.write_all(&geometry, &mut records));
        Resident::new(Contents::Strokes { vertices, records, record_rows: record_rows(primitive) })
    }

    /// Fills `out` with the vertices, taking from `current` those of the `needed` attributes that the mesh does not
    /// give. Each has the rows of `layout`, then `columns` columns: all of the mesh's, or none.
    pub fn complete_vertices(
        &self,
        current: &Vertex,
        needed: Attributes,
        layout: RowLayout,
        columns: usize,
        out: &mut [Row],
    ) {
        let (own, inherited) = (self.layout(), needed.without(self.given));
        if (own, self.columns.count(), inherited) == (layout, columns, Attributes::NONE) {
            return out.copy_from_slice(&self.vertices);
        }
        let (stride, own_stride) = (layout.len() + columns, self.stride());
        let of_columns = (0..columns).map(|column| Ok(own.len() + column));
        let sources = layout.iter().map(|row| own.place_of(row).ok_or(current.rows()[row])).chain(of_columns);
        for (place, source) in sources.enumerate() {
            let rows = out[place..].iter_mut().step_by(stride);
            match source {
                Ok(own) => rows.zip(self.vertices[own..].iter().step_by(own_stride)).for_each(|(row, own)| *row = *own),
                Err(inherited) => rows.for_each(|row| *row = inherited),
            }
        }
        // Two attributes can share a row.
        for attribute in inherited.iter().filter(|attribute| own.place_of(attribute.row()).is_some()) {
            let (start, value) = (layout.float_of(attribute), current.get(attribute));
            for vertex in out.chunks_exact_mut(stride) {
                vertex.as_flattened_mut()[start..][..value.len()].copy_from_slice(value);
            }
        }
    }
}

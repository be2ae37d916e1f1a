//! Geometry that stays on the device: from a display list, or from buffer objects.

use super::{Columns, Features, Geometry, MaterialPart, Outliner};
use crate::Primitive;
use crate::state::{Attribute, Attributes, Handle, Row, Vertex, copy_rows};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// What one draw reads. It never changes, so the device is sent it once.
#[derive(Default)]
pub(crate) struct Resident {
    pub rows: Vec<Row>,
    pub indices: Vec<u32>,
    pub handle: Handle<Self>,
}

/// Parts of the materials, with values for them.
pub(crate) type MaterialValues = Vec<(MaterialPart, Row)>;

/// Consecutive Begin/End blocks whose vertices all have the same attributes of their own.
#[derive(Default)]
pub(crate) struct Mesh {
    /// The attributes that it gives. The rest are those current when it is drawn.
    pub given: Attributes,
    pub columns: Columns,
    /// The vertices, and the indices of its triangles or points.
    pub solid: Arc<Resident>,
    pub elements: Vec<u32>,
    /// Each block's part of `elements`.
    pub blocks: Vec<(Primitive, Range<usize>)>,
    /// As lines and as wide points, once it has been drawn so. Each comes in two forms.
    outlines: [[OnceLock<Arc<Resident>>; 2]; 2],
}

impl Mesh {
    pub fn new(given: Attributes) -> Self {
        Self { given, ..Self::default() }
    }

    /// Gives it its vertices, once it has all its blocks.
    pub fn finish(mut self, mut rows: Vec<Row>) -> Arc<Self> {
        let counts = self.blocks.iter().map(|(mode, elements)| mode.index_count(elements.len()));
        let (mut indices, mut start) = (vec![0; counts.clone().sum()], 0);
        for ((mode, elements), count) in self.blocks.iter().zip(counts) {
            mode.write_indices(Some(&self.elements[elements.clone()]), 0, &mut indices[start..start + count]);
            start += count;
        }
        rows.shrink_to_fit();
        self.elements.shrink_to_fit();
        Arc::new(Self { solid: Arc::new(Resident { rows, indices, handle: Handle::default() }), ..self })
    }

    /// That of the first block. The others are of its [`kind`](Primitive::kind).
    #[inline]
    pub fn mode(&self) -> Primitive {
        self.blocks.first().map_or(Primitive::Lines, |(mode, _)| *mode)
    }

    /// The rows from one vertex to the next.
    #[inline]
    fn stride(&self) -> usize {
        self.given.rows() + self.columns.count()
    }

    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.solid.rows.len() / self.stride()
    }

    /// A vertex and its columns.
    #[inline]
    pub fn vertex(&self, element: u32) -> (Vertex, &[Row]) {
        let (own, columns) = self.solid.rows[element as usize * self.stride()..].split_at(self.given.rows());
        (Vertex::from_rows(own), columns)
    }

    /// The blocks. Of their rows, only those that the mesh gives are a `Vertex`'s.
    pub fn geometries(&self) -> impl Iterator<Item = Geometry<'_>> {
        self.blocks.iter().map(|(mode, elements)| Geometry {
            elements: Some(&self.elements[elements.clone()]),
            has_edge_flags: self.given.contains(Attribute::EdgeFlag),
            data: &self.solid.rows,
            ..Geometry::new(*mode, self.stride())
        })
    }

    /// What a draw with these features reads.
    #[inline]
    pub(super) fn resident(&self, features: Features) -> &Arc<Resident> {
        if !features.intersects(Features::OUTLINE) {
            return &self.solid;
        }
        let form = features.intersects(Features::LINE_STIPPLE | Features::POINT_TRIANGLE);
        self.outlines[usize::from(features.contains(Features::LINES))][usize::from(form)].get_or_init(|| {
            let (mut rows, mut indices) = (self.solid.rows.clone(), Vec::new());
            let outliner = Outliner { features, first_row: 0, stride: self.stride(), first_object: 0.0 };
            for geometry in self.geometries() {
                outliner.write_all(&geometry, &mut rows, |corners| indices.extend_from_slice(corners));
            }
            rows.shrink_to_fit();
            indices.shrink_to_fit();
            Arc::new(Resident { rows, indices, handle: Handle::default() })
        })
    }

    /// Fills `out` with the vertices, taking what the mesh does not give from `current`. Each has `rows` rows, then
    /// `columns` columns: all of the mesh's, or none.
    pub fn complete_vertices(
        &self,
        current: &Vertex,
        needed: Attributes,
        rows: usize,
        columns: usize,
        out: &mut [Row],
    ) {
        let stored = self.given.rows();
        let inherited = needed.without(self.given);
        if stored == rows && columns == self.columns.count() && inherited == Attributes::NONE {
            return out.copy_from_slice(&self.solid.rows);
        }
        let mut vertex = *current;
        let overwritten = inherited.and(Attributes::within(stored));
        for (given, out) in self.solid.rows.chunks_exact(self.stride()).zip(out.chunks_exact_mut(rows + columns)) {
            copy_rows(&mut vertex.rows_mut()[..stored], given);
            vertex.copy_from(current, overwritten);
            copy_rows(&mut out[..rows], vertex.rows());
            if columns > 0 {
                out[rows..].copy_from_slice(&given[stored..]);
            }
        }
    }
}

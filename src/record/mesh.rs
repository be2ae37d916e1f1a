//! Geometry compiled into a display list.

use crate::Primitive;
use crate::state::{Attributes, Handle, Row, Vertex, copy_rows};
use std::ops::Range;

/// Consecutive Begin/End blocks whose vertices all have the same attributes from the list itself.
pub(crate) struct Mesh {
    /// The attributes that the list gives. The rest are those current when it is called.
    pub given: Attributes,
    /// `given.rows()` rows a vertex.
    pub vertices: Vec<Row>,
    pub elements: Vec<u32>,
    /// Each block's part of `elements`.
    pub blocks: Vec<(Primitive, Range<usize>)>,
    /// Of its triangles or points. Empty for a mesh of lines.
    pub indices: Vec<u32>,
    /// The attributes that the mesh leaves current, and their values.
    pub leaves: (Attributes, Vertex),
    pub handle: Handle<Self>,
}

impl Mesh {
    /// That of the first block. The others are polygons too, or points, or lines.
    #[inline]
    pub fn mode(&self) -> Primitive {
        self.blocks.first().map_or(Primitive::Lines, |(mode, _)| *mode)
    }

    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.vertices.len() / self.given.rows()
    }

    #[inline]
    pub fn vertex(&self, element: u32) -> Vertex {
        let rows = self.given.rows();
        Vertex::from_rows(&self.vertices[element as usize * rows..][..rows])
    }

    /// Fills `out` with the vertices, `rows` rows each, taking what the list does not give from `current`.
    pub fn complete_vertices(&self, current: &Vertex, needed: Attributes, rows: usize, out: &mut [Row]) {
        let stored = self.given.rows();
        let inherited = needed.without(self.given);
        if stored == rows && inherited == Attributes::default() {
            return out.copy_from_slice(&self.vertices);
        }
        let mut vertex = *current;
        let overwritten = inherited.and(Attributes::within(stored));
        for (given, out) in self.vertices.chunks_exact(stored).zip(out.chunks_exact_mut(rows)) {
            copy_rows(&mut vertex.rows_mut()[..stored], given);
            vertex.copy_from(current, overwritten);
            copy_rows(out, vertex.rows());
        }
    }
}

/// Builds a [`Mesh`] block by block.
pub(crate) struct MeshBuilder {
    mesh: Mesh,
    /// The latest vertex with each hash.
    recent: [u32; 256],
}

impl MeshBuilder {
    /// Vertices are shared only this far back. The caches of transformed vertices reach no further,
    /// and indices that lie far apart evict each other.
    const SHARING_WINDOW: usize = 128;
    /// A mesh of this many vertices takes no further block.
    const FULL: usize = 1 << 15;
    /// The most vertices in a block.
    pub const LONGEST_BLOCK: usize = 1 << 18;

    pub fn new(given: Attributes) -> Self {
        let mesh = Mesh {
            given,
            vertices: Vec::new(),
            elements: Vec::new(),
            blocks: Vec::new(),
            indices: Vec::new(),
            leaves: (given, Vertex::INITIAL),
            handle: Handle::default(),
        };
        Self { mesh, recent: [u32::MAX; 256] }
    }

    /// Whether a block of this mode, with these attributes, can join the mesh.
    pub fn accepts(&self, mode: Primitive, given: Attributes) -> bool {
        let kind = |mode: Primitive| (mode.makes_polygons(), mode == Primitive::Points);
        let same_kind = self.mesh.blocks.is_empty() || kind(self.mesh.mode()) == kind(mode);
        same_kind && self.mesh.given == given && self.mesh.elements.len() < Self::FULL
    }

    pub fn add_block(&mut self, mode: Primitive, vertices: &[Vertex]) {
        let mesh = &mut self.mesh;
        let (rows, start) = (mesh.given.rows(), mesh.elements.len());
        for vertex in vertices {
            let mut stored = Vertex { position: vertex.position, ..Vertex::INITIAL };
            stored.copy_from(vertex, mesh.given);
            let data = &stored.rows()[..rows];
            let bits: &[u32] = bytemuck::cast_slice(data);
            let hash = bits.iter().fold(0_u32, |hash, &word| (hash.rotate_left(5) ^ word).wrapping_mul(0x9e37_79b9));
            let (recent, count) = (&mut self.recent[(hash >> 24) as usize], mesh.vertices.len() / rows);
            let near = (count.saturating_sub(Self::SHARING_WINDOW)..count).contains(&(*recent as usize));
            if !near || mesh.vertices[*recent as usize * rows..][..rows] != *data {
                *recent = count as u32;
                mesh.vertices.extend_from_slice(data);
            }
            mesh.elements.push(*recent);
        }
        mesh.blocks.push((mode, start..mesh.elements.len()));
        let first_index = mesh.indices.len();
        mesh.indices.resize(first_index + mode.index_count(vertices.len()), 0);
        mode.write_indices(Some(&mesh.elements[start..]), 0, &mut mesh.indices[first_index..]);
    }

    /// `last` holds the values current after the last block, of which the list has set `set`.
    pub fn leave(&mut self, set: Attributes, last: &Vertex) {
        self.mesh.leaves = (set, *last);
    }

    pub fn finish(mut self) -> Mesh {
        self.mesh.vertices.shrink_to_fit();
        self.mesh.elements.shrink_to_fit();
        self.mesh.indices.shrink_to_fit();
        self.mesh
    }
}

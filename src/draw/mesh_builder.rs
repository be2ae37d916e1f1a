//! Builds a display list's meshes.

use super::{Columns, ListedMaterials, MaterialValues, Mesh};
use crate::Primitive;
use crate::state::{Attributes, Row, Vertex};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Builds a [`Mesh`] block by block.
pub(crate) struct MeshBuilder {
    mesh: Mesh,
    /// Each vertex's `object` is the place of its materials in `palette`.
    vertices: Vec<Row>,
    palette: Vec<ListedMaterials>,
    places: FxHashMap<ListedMaterials, usize>,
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
        let (vertices, palette, places) = Default::default();
        Self { mesh: Mesh::new(given), vertices, palette, places, recent: [u32::MAX; 256] }
    }

    /// Whether a block of this mode, with these attributes and parts of materials, can join the mesh.
    pub fn accepts(&self, mode: Primitive, given: Attributes, parts: u16) -> bool {
        self.mesh.mode().kind() == mode.kind()
            && self.mesh.given == given
            && self.palette.first().is_some_and(|materials| materials.given == parts)
            && self.mesh.elements.len() < Self::FULL
    }

    /// Each vertex's `object` is a place in `materials`.
    pub fn add_block(&mut self, mode: Primitive, vertices: &[Vertex], materials: &[ListedMaterials]) {
        let objects: Vec<_> = materials.iter().map(|materials| self.place_of(materials) as f32).collect();
        let mesh = &mut self.mesh;
        let (rows, start) = (mesh.given.rows(), mesh.elements.len());
        for vertex in vertices {
            let mut stored =
                Vertex { position: vertex.position, object: objects[vertex.object as usize], ..Vertex::INITIAL };
            stored.copy_from(vertex, mesh.given);
            let data = &stored.rows()[..rows];
            let bits: &[u32] = bytemuck::cast_slice(data);
            let hash = bits.iter().fold(0_u32, |hash, &word| (hash.rotate_left(5) ^ word).wrapping_mul(0x9e37_79b9));
            let (recent, count) = (&mut self.recent[(hash >> 24) as usize], self.vertices.len() / rows);
            let near = (count.saturating_sub(Self::SHARING_WINDOW)..count).contains(&(*recent as usize));
            if !near || self.vertices[*recent as usize * rows..][..rows] != *data {
                *recent = count as u32;
                self.vertices.extend_from_slice(data);
            }
            mesh.elements.push(*recent);
        }
        mesh.blocks.push((mode, start..mesh.elements.len()));
    }

    fn place_of(&mut self, materials: &ListedMaterials) -> usize {
        if self.palette.last() == Some(materials) {
            return self.palette.len() - 1;
        }
        *self.places.entry(*materials).or_insert_with(|| {
            self.palette.push(*materials);
            self.palette.len() - 1
        })
    }

    /// The mesh, and the parts of the materials that are the same throughout it.
    pub fn finish(mut self) -> (Arc<Mesh>, MaterialValues) {
        let (columns, rows) = (Columns::new(&self.palette), self.mesh.given.rows());
        let mut constants: MaterialValues = self.palette.iter().take(1).flat_map(ListedMaterials::parts).collect();
        constants.retain(|(part, _)| columns.parts().all(|(varying, _)| varying != *part));
        self.mesh.columns = columns;
        if columns.count() == 0 {
            return (self.mesh.finish(self.vertices), constants);
        }
        let mut widened = vec![[0.0; 4]; self.vertices.len() / rows * (rows + columns.count())];
        for (vertex, out) in self.vertices.chunks_exact(rows).zip(widened.chunks_exact_mut(rows + columns.count())) {
            out[..rows].copy_from_slice(vertex);
            let materials = &self.palette[std::mem::take(&mut out.as_flattened_mut()[Vertex::OBJECT]) as usize];
            columns.parts().for_each(|(part, column)| out[rows + column] = materials.get(part));
        }
        (self.mesh.finish(widened), constants)
    }
}

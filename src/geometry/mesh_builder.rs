//! Builds a display list's meshes.

use super::{Columns, ListedMaterials, MaterialValues, Mesh};
use crate::Primitive;
use crate::state::{Attributes, Row};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Builds a [`Mesh`] block by block.
pub(crate) struct MeshBuilder {
    /// Its vertices have no columns yet.
    mesh: Mesh,
    /// For each vertex, the place of its materials in `palette`.
    materials: Vec<u32>,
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
        let (materials, palette, places) = Default::default();
        Self { mesh: Mesh::new(given), materials, palette, places, recent: [u32::MAX; 256] }
    }

    /// Whether a block of this mode, with these attributes and parts of materials, can join the mesh.
    pub fn accepts(&self, mode: Primitive, given: Attributes, parts: u16) -> bool {
        self.mesh.mode().kind() == mode.kind()
            && self.mesh.given == given
            && self.palette.first().is_some_and(|materials| materials.given == parts)
            && self.mesh.elements.len() < Self::FULL
    }

    /// `vertices` have the mesh's layout. Each has a place in `choices`, which is a place in `materials`.
    pub fn add_block(&mut self, mode: Primitive, vertices: &[Row], choices: &[u32], materials: &[ListedMaterials]) {
        let places: Vec<_> = materials.iter().map(|materials| self.place_of(materials) as u32).collect();
        let mesh = &mut self.mesh;
        let (rows, start) = (mesh.layout().len(), mesh.elements.len());
        for (vertex, &choice) in vertices.chunks_exact(rows).zip(choices) {
            let (bits, place): (&[u32], _) = (bytemuck::cast_slice(vertex), places[choice as usize]);
            let hash = bits.iter().fold(place, |hash, &word| (hash.rotate_left(5) ^ word).wrapping_mul(0x9e37_79b9));
            let (recent, count) = (&mut self.recent[(hash >> 24) as usize], self.materials.len());
            let twin = *recent as usize;
            let is_near = (count.saturating_sub(Self::SHARING_WINDOW)..count).contains(&twin);
            if !is_near || self.materials[twin] != place || mesh.vertices[twin * rows..][..rows] != *vertex {
                *recent = count as u32;
                mesh.vertices.extend_from_slice(vertex);
                self.materials.push(place);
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
    pub fn finish(self) -> (Arc<Mesh>, MaterialValues) {
        let (mut mesh, columns) = (self.mesh, Columns::new(&self.palette));
        let mut constants: MaterialValues = self.palette.iter().take(1).flat_map(ListedMaterials::parts).collect();
        constants.retain(|(part, _)| columns.parts().all(|(varying, _)| varying != *part));
        if columns.count() > 0 {
            let rows = mesh.layout().len();
            let mut widened = vec![[0.0; 4]; self.materials.len() * (rows + columns.count())];
            let vertices = mesh.vertices.chunks_exact(rows).zip(self.materials);
            for ((vertex, place), out) in vertices.zip(widened.chunks_exact_mut(rows + columns.count())) {
                out[..rows].copy_from_slice(vertex);
                columns.parts().for_each(|(part, column)| out[rows + column] = self.palette[place as usize].get(part));
            }
            (mesh.vertices, mesh.columns) = (widened, columns);
        }
        mesh.vertices.shrink_to_fit();
        mesh.elements.shrink_to_fit();
        mesh.blocks.shrink_to_fit();
        (Arc::new(mesh), constants)
    }
}

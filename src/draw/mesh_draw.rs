//! Draws a mesh: as an instance of what is on the device, or if it is small as a copy that joins other draws.

use super::recorder::few_vertices;
use super::{Columns, Draw, Features, Mesh, Outliner, Recorder, Shape, Source};
use crate::state::{Attribute, State, Vertex};
use std::sync::Arc;

/// A draw costs about as much as copying a small mesh into the stream this many times.
const COPIES_FOR_A_DRAW: u32 = 4;
const MOST_CREDIT: u32 = 4 * COPIES_FOR_A_DRAW;

/// Whether small meshes have lately been drawn several times in a row.
pub(super) struct Repeats {
    /// The address of the last mesh.
    last: usize,
    /// What instancing has saved, or would have, in copies.
    credit: u32,
}

impl Default for Repeats {
    fn default() -> Self {
        Self { last: 0, credit: MOST_CREDIT }
    }
}

impl Repeats {
    #[inline]
    fn favour_instances(&mut self, mesh: &Mesh) -> bool {
        let address = std::ptr::from_ref(mesh).addr();
        self.credit = match std::mem::replace(&mut self.last, address) == address {
            true => MOST_CREDIT.min(self.credit + 1),
            false => self.credit.saturating_sub(COPIES_FOR_A_DRAW),
        };
        self.credit >= COPIES_FOR_A_DRAW
    }
}

impl Recorder {
    /// Returns false, and does nothing, if the mesh has to be drawn vertex by vertex.
    #[inline]
    pub fn draw_mesh(&mut self, state: &State, mesh: &Mesh) -> bool {
        let Some(mut shape) = self.direct_shape(state, mesh.mode()) else { return false };
        let hides_edges = state.current.edge_flag == 0.0 && !mesh.given.contains(Attribute::EdgeFlag);
        if mesh.columns.count() > Columns::MOST || hides_edges && shape.features.contains(Features::FACING) {
            return false;
        }
        if shape.features.contains(Features::LIT) {
            shape.columns = mesh.columns;
        }
        let count = mesh.vertex_count();
        if (self.repeats.favour_instances(mesh) || count >= few_vertices(&shape)) && suffices(state, mesh, &shape) {
            self.instance(state, mesh, shape, count);
        } else {
            self.copy(state, mesh, shape, count);
        }
        true
    }

    #[inline]
    fn instance(&mut self, state: &State, mesh: &Mesh, shape: Shape, count: usize) {
        // Columns that nothing reads are just more rows.
        let rows = mesh.given.rows() + mesh.columns.count() - shape.columns.count();
        let shape = Shape { supplied: shape.supplied.and(mesh.given), rows: rows as u8, ..shape };
        let (recording, resident) = (&mut self.recording, mesh.resident(shape.features));
        let setup = recording.setups.len() - 1;
        let same_mesh = |draw: &Draw| matches!(&draw.source, Source::Resident(last) if Arc::ptr_eq(last, resident));
        if !recording.last_draw().is_some_and(|draw| same_mesh(draw) && draw.setup == setup && draw.shape == shape) {
            if resident.handle.is_new() {
                // The recording keeps it even if it is deleted.
                recording.bytes_on_device += size_of_val(&*resident.rows) + size_of_val(&*resident.indices);
            }
            recording.start_draw(shape, Source::Resident(resident.clone()));
        }
        recording.add_objects(state, std::slice::from_ref(&state.lighting.materials));
        recording.add_work(count);
    }

    #[inline]
    fn copy(&mut self, state: &State, mesh: &Mesh, shape: Shape, count: usize) {
        let opening = self.open(state, shape, count, &[]);
        let (recording, stride) = (&mut self.recording, shape.stride());
        let complete = |out: &mut [_]| {
            mesh.complete_vertices(&state.current, shape.supplied, shape.rows.into(), shape.columns.count(), out);
        };
        if shape.features.intersects(Features::OUTLINE) {
            let (rows, indices) = (&mut recording.outlines, &mut recording.indices);
            let first_row = rows.len();
            rows.resize(first_row + count * stride, [0.0; 4]);
            complete(&mut rows[first_row..]);
            let outliner = Outliner { features: shape.features, first_row, stride, first_object: opening.first_object };
            for geometry in mesh.geometries() {
                outliner.write_all(&geometry, rows, |corners| indices.extend_from_slice(corners));
            }
        } else {
            let vertices = recording.vertices.append(count * stride);
            complete(vertices);
            opening.assign_objects(vertices, stride);
            let indices = recording.indices.append(mesh.solid.indices.len());
            indices.iter_mut().zip(&mesh.solid.indices).for_each(|(index, own)| *index = opening.first_vertex + own);
        }
        self.close();
    }
}

/// Whether the shader can do without the attributes that the mesh leaves to the caller.
#[inline]
fn suffices(state: &State, mesh: &Mesh, shape: &Shape) -> bool {
    shape.supplied.without(mesh.given).iter().all(|attribute| {
        let unit = (0..state.texturing.units.len()).find(|&unit| Attribute::tex_coord(unit) == attribute);
        let generated = |i: usize| unit.is_some_and(|unit| state.texturing.units[unit].generators[i].enabled);
        let mut values = state.current.get(attribute).iter().zip(Vertex::INITIAL.get(attribute)).enumerate();
        matches!(attribute, Attribute::Color | Attribute::Index)
            || values.all(|(i, (current, initial))| current == initial || generated(i))
    })
}

//! Draws what is on the device, with repeats as instances. A small mesh is copied instead, to join other draws.

use super::streaming::FEW_VERTICES;
use crate::draw::{ArrayIndices, ArraySource, Draw, Recorder, Source, UniformRange};
use crate::geometry::{Columns, Mesh, Outliner, Resident, RowLayout};
use crate::program::{MAX_ATTRIBUTES, PrimitiveKey, ShaderKey, VertexKey};
use crate::state::{Attribute, Attributes, State, Vertex};
use crate::{Capability, Primitive};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// A draw costs about as much as copying a small mesh into the stream this many times.
const COPIES_FOR_A_DRAW: u32 = 4;
const MOST_CREDIT: u32 = 4 * COPIES_FOR_A_DRAW;

/// Whether small meshes have lately been drawn several times in a row.
pub(in crate::draw) struct Repeats {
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
    /// The key for vertices that stay on the device and have the `given` attributes, but for their rows. `None` if such
    /// primitives have to be drawn vertex by vertex.
    #[inline]
    pub fn key_for_resident(&self, state: &State, mode: Primitive, given: Attributes) -> Option<ShaderKey> {
        let key = self.direct_key(state, mode)?;
        let hides_edges = state.current.edge_flag == 0.0 && !given.contains(Attribute::EdgeFlag);
        // The object has the current colour, and a shader knows the initial values.
        let is_unknown = |&attribute: &Attribute| {
            !matches!(attribute, Attribute::Color | Attribute::Index)
                && (key.has(VertexKey::VERTEX_PROGRAM)
                    || state.current.get(attribute) != Vertex::INITIAL.get(attribute))
        };
        let (supplied, current) =
            (key.supplied.and(given), key.supplied.without(given).iter().filter(is_unknown).collect());
        (!(hides_edges && key.has(PrimitiveKey::FACING))).then_some(ShaderKey { supplied, current, ..key })
    }

    /// Returns false, and does nothing, if the mesh has to be drawn vertex by vertex.
    #[inline]
    pub fn draw_mesh(&mut self, state: &State, mesh: &Mesh) -> bool {
        let Some(mut key) = self.key_for_resident(state, mesh.mode(), mesh.given) else { return false };
        // A mesh that changes materials has swallowed calls whose values a program can read.
        let sets_materials =
            mesh.columns.count() > 0 || mesh.given.contains(Attribute::Color) && state.is(Capability::ColorMaterial);
        let is_too_long = key.has(PrimitiveKey::OUTLINE) && mesh.vertices.len() > Mesh::MAX_OUTLINED_ROWS;
        (key.rows, key.columns) = (mesh.layout(), mesh.columns);
        let copied = ShaderKey {
            supplied: self.key.supplied,
            current: Attributes::NONE,
            rows: RowLayout::of(self.key.supplied).numbered(),
            columns: if key.has(VertexKey::LIT) { mesh.columns } else { Columns::default() },
            ..key
        };
        if is_too_long
            || mesh.columns.count() > 0 && copied.attribute_count() > MAX_ATTRIBUTES
            || sets_materials && self.setup.program.as_ref().is_some_and(|program| program.reads_materials())
        {
            return false;
        }
        let count = mesh.vertex_count();
        let repeats = self.repeats.favour_instances(mesh) && key.current == Attributes::NONE;
        // An outline of this length may be too long to mix with other objects, but still joins those of its own.
        if repeats || count >= FEW_VERTICES {
            self.draw_resident(state, key, mesh.resident(key.primitive), count);
        } else {
            self.copy(state, mesh, copied, count);
        }
        true
    }

    /// `key` has the rows of its vertices.
    #[inline]
    pub fn draw_resident(&mut self, state: &State, key: ShaderKey, resident: &Arc<Resident>, vertices: usize) {
        let is_same = |source: &Source| matches!(source, Source::Resident(last) if Arc::ptr_eq(last, resident));
        if let Some(uniforms) = self.needs_new_draw(state, &key, is_same) {
            self.recording.start_draw(key, uniforms, Source::Resident(resident.clone()));
        }
        self.add_instance(state, vertices);
    }

    pub fn draw_arrays(&mut self, state: &State, key: ShaderKey, arrays: ArraySource, vertices: usize) {
        let is_same = |source: &Source| matches!(source, Source::Arrays(last) if last.is_same(&arrays));
        if let Some(uniforms) = self.needs_new_draw(state, &key, is_same) {
            self.recording.start_draw(key, uniforms, Source::Arrays(Arc::new(arrays)));
        }
        self.add_instance(state, vertices);
    }

    /// Puts the primitives of elements, which lie within `range`, among the recording's indices.
    pub fn stream_indices(&mut self, mode: Primitive, elements: &[u32], range: &RangeInclusive<u32>) -> ArrayIndices {
        let start = self.recording.indices.len() as u32;
        let indices = self.recording.indices.append(mode.index_count(elements.len()));
        mode.write_indices(Some(elements), range.start().wrapping_neg(), indices);
        ArrayIndices::Stream { chunk: self.recording.spills, indices: start..self.recording.indices.len() as u32 }
    }

    /// The uniforms for a new draw, unless the last one can take another instance.
    #[inline]
    fn needs_new_draw(
        &mut self,
        state: &State,
        key: &ShaderKey,
        is_same: impl Fn(&Source) -> bool,
    ) -> Option<UniformRange> {
        let (uniforms, setup) = (self.uniforms_for(state, key), self.recording.setups.len() - 1);
        let repeats = |draw: &mut Draw| {
            is_same(&draw.source) && (draw.setup, draw.uniforms) == (setup, uniforms) && draw.key == *key
        };
        (!self.recording.last_draw().is_some_and(repeats)).then_some(uniforms)
    }

    #[inline]
    fn add_instance(&mut self, state: &State, vertices: usize) {
        self.recording.add_objects(state, std::slice::from_ref(&state.lighting.materials), self.atlas.tile);
        self.recording.add_work(vertices);
    }

    #[inline]
    fn copy(&mut self, state: &State, mesh: &Mesh, key: ShaderKey, count: usize) {
        let opening = self.open(state, key, count, &[]);
        let (recording, stride) = (&mut self.recording, key.stride());
        let complete =
            |out: &mut [_]| mesh.complete_vertices(&state.current, key.supplied, key.rows, key.columns.count(), out);
        if key.has(PrimitiveKey::OUTLINE) {
            let first_row = recording.outlined.len();
            recording.outlined.resize(first_row + count * stride, [0.0; 4]);
            complete(&mut recording.outlined[first_row..]);
            let outliner = Outliner { primitive: key.primitive, first_row, stride, first_object: opening.first_object };
            mesh.geometries().for_each(|geometry| outliner.write_all(&geometry, &mut recording.records));
        } else {
            let vertices = recording.vertices.append(count * stride);
            complete(vertices);
            opening.assign_objects(vertices, stride);
            let indices = recording.indices.append(mesh.indices().len());
            indices.iter_mut().zip(mesh.indices()).for_each(|(index, own)| *index = opening.first_vertex + own);
        }
        self.close();
    }
}

impl ArraySource {
    fn is_same(&self, other: &Self) -> bool {
        let has_same_indices = match (&self.indices, &other.indices) {
            (ArrayIndices::Consecutive(a, count), ArrayIndices::Consecutive(b, other)) => (a, count) == (b, other),
            (ArrayIndices::Converted(a), ArrayIndices::Converted(b)) => Arc::ptr_eq(a, b),
            _ => false,
        };
        let mut buffers = self.buffers.iter().zip(&other.buffers);
        has_same_indices && self.layout == other.layout && buffers.all(|(a, b)| Arc::ptr_eq(&a.0, &b.0) && a.1 == b.1)
    }
}

//! Appends vertices to the recording's last draw where it can, whatever object they belong to.

use crate::draw::{Dirty, Draw, Recorder, Source};
use crate::geometry::{Geometry, Outliner, record_rows};
use crate::program::{PrimitiveKey, ShaderKey};
use crate::state::{Material, Row, State, Vertex};
use std::ops::Range;

/// Below this many vertices for each object, fetching the object at every vertex costs less than a draw.
pub(super) const FEW_VERTICES: usize = 128;

/// The same in GL's vertices, of which an outline shades up to four corners.
#[inline]
pub(crate) fn few_vertices(key: &ShaderKey) -> usize {
    if key.has(PrimitiveKey::OUTLINE) { FEW_VERTICES / 4 } else { FEW_VERTICES }
}

/// Where the vertices that are about to be streamed belong.
pub(in crate::draw) struct Opening {
    pub first_vertex: u32,
    /// To be added to each vertex's object number.
    pub first_object: f32,
}

impl Opening {
    #[inline]
    pub fn assign_objects(&self, vertices: &mut [Row], stride: usize) {
        if self.first_object != 0.0 {
            vertices
                .chunks_exact_mut(stride)
                .for_each(|vertex| vertex.as_flattened_mut()[Vertex::OBJECT] += self.first_object);
        }
    }
}

impl Recorder {
    /// Records geometry whose data is `staged` in the recording's vertices.
    #[inline]
    pub(in crate::draw) fn stream(&mut self, state: &State, key: ShaderKey, geometry: &Geometry, staged: Range<usize>) {
        let &Geometry { mode, layout, stride, elements, materials, .. } = geometry;
        let count = staged.len() / stride;
        let opening = self.open(state, ShaderKey { rows: layout, ..key }, count, materials);
        let recording = &mut self.recording;
        if key.has(PrimitiveKey::OUTLINE) {
            let (first_row, first_object) = (recording.outlined.len(), opening.first_object);
            let geometry = Geometry { data: &recording.vertices.memory()[staged], ..*geometry };
            recording.outlined.extend_from_slice(geometry.data);
            Outliner { primitive: key.primitive, first_row, stride, first_object }
                .write_all(&geometry, &mut recording.records);
        } else {
            opening.assign_objects(recording.vertices.adopt(staged), stride);
            let indices = recording.indices.append(mode.index_count(elements.map_or(count, <[u32]>::len)));
            mode.write_indices(elements, opening.first_vertex, indices);
        }
        self.close();
    }

    /// Makes the last command a streamed draw that `count` more vertices with this key can join.
    #[inline]
    pub(in crate::draw) fn open(
        &mut self,
        state: &State,
        key: ShaderKey,
        count: usize,
        materials: &[[Material; 2]],
    ) -> Opening {
        let new_objects = self.dirty.contains(Dirty::OBJECT) || !materials.is_empty();
        let uniforms = self.uniforms_for(state, &key);
        let recording = &mut self.recording;
        let (setup, chunk, few) = (recording.setups.len() - 1, recording.spills, few_vertices(&key));
        let joins = recording.last_draw().is_some_and(|draw| {
            let is_open = matches!(draw.source, Source::Stream { chunk: own, .. } if own == chunk)
                || matches!(draw.source, Source::Strokes(_));
            let is_alike = is_open && (draw.setup, draw.uniforms) == (setup, uniforms) && draw.key == key;
            is_alike
                && match (new_objects, draw.mixes_objects()) {
                    (false, false) => true,
                    (false, true) => self.object_vertices + count < few,
                    (true, mixed) => count < few * materials.len().max(1) && (mixed || draw.vertices < few),
                }
        });
        if !joins {
            let source = if key.has(PrimitiveKey::OUTLINE) {
                let start = recording.records.len().next_multiple_of(record_rows(key.primitive));
                recording.records.resize(start, [0.0; 4]);
                Source::Strokes(start as u32..start as u32)
            } else {
                let index = recording.indices.len() as u32;
                recording.vertices.align(key.stride());
                Source::Stream { chunk, indices: index..index }
            };
            recording.start_draw(key, uniforms, source);
        }
        let mut added = 1;
        if new_objects || !joins {
            let materials =
                if materials.is_empty() { std::slice::from_ref(&state.lighting.materials) } else { materials };
            recording.add_objects(state, materials, self.atlas.tile);
            added = materials.len();
            self.object_vertices = 0;
        }
        self.dirty.set(Dirty::OBJECT, !materials.is_empty());
        self.object_vertices += count;
        recording.add_work(count);
        let first_vertex = (recording.vertices.len() / key.stride()) as u32;
        let objects = recording.last_draw().map_or(added, |draw| draw.objects.len());
        Opening { first_vertex, first_object: (objects - added) as f32 }
    }

    /// Extends the open draw over the indices or records appended since.
    #[inline]
    pub(in crate::draw) fn close(&mut self) {
        let ends = [self.recording.indices.len(), self.recording.records.len()].map(|end| end as u32);
        match self.recording.last_draw() {
            Some(Draw { source: Source::Stream { indices, .. }, .. }) => indices.end = ends[0],
            Some(Draw { source: Source::Strokes(records), .. }) => records.end = ends[1],
            _ => {}
        }
    }
}

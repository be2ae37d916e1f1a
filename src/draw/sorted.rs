//! The primitives that have to be looked at one by one, because where they land in the window decides how they are drawn.
//!
//! Those are: anything under a logic operation, stippled strips and outlines, and polygons whose two faces differ in
//! their mode or their stencil test.

use super::batch::Opening;
use super::line::{Cover, line_cover};
use super::{Recorder, Setup};
use crate::cpu::ProgramStage;
use crate::geometry::{Assembled, Geometry, Outliner, Stroke};
use crate::limits::MAX_POINT_AND_LINE_SIZE;
use crate::program::{Emulation, PrimitiveKey, ShaderKey, VertexKey};
use crate::state::{Rect, State, Vertex};
use crate::{PolygonMode, Primitive};
use glam::{Mat4, Vec4, Vec4Swizzles};

struct Sorter<'a> {
    recorder: &'a mut Recorder,
    state: &'a State,
    geometry: &'a Geometry<'a>,
    to_clip: Mat4,
    /// Under a vertex program, each vertex in clip space.
    programmed: Vec<Vec4>,
    /// Where the vertices are among the rows of outlines, once they are needed there.
    first_row: Option<usize>,
}

impl Recorder {
    pub(super) fn draw_sorted(&mut self, state: &State, geometry: &Geometry) {
        let to_clip = state.usual_projection() * state.matrices.modelview.top;
        let stage = self.key.has(VertexKey::VERTEX_PROGRAM).then(|| ProgramStage::new(state)).flatten();
        let count = (geometry.data.len() / geometry.stride) as u32;
        let programmed =
            stage.iter().flat_map(|stage| (0..count).map(|it| stage.clip_position(&geometry.vertex(it)))).collect();
        let mut sorter = Sorter { recorder: self, state, geometry, to_clip, programmed, first_row: None };
        geometry.for_each_primitive(|primitive| sorter.draw(&primitive));
    }
}

/// Whether a polygon with these corners in clip space faces back. It may reach behind the eye.
pub(crate) fn faces_back(state: &State, corners: impl Iterator<Item = Vec4> + Clone) -> bool {
    let in_front = corners.clone().all(|corner| corner.w > 0.0);
    let mut points = corners.map(|corner| corner.xyw().as_dvec3() / if in_front { corner.w.into() } else { 1.0 });
    let (first, mut previous) = (points.next().unwrap_or_default(), points.next().unwrap_or_default());
    let area: f64 = points.map(|point| first.dot(std::mem::replace(&mut previous, point).cross(point))).sum();
    if state.front_is_clockwise() { area > 0.0 } else { area < 0.0 }
}

impl Sorter<'_> {
    fn clip(&self, vertex: u32) -> Vec4 {
        self.programmed.get(vertex as usize).copied().unwrap_or_else(|| self.to_clip * self.geometry.position(vertex))
    }

    fn draw(&mut self, primitive: &Assembled) {
        let (state, geometry) = (self.state, self.geometry);
        let (mode, back, restarts_stipple) = match *primitive {
            Assembled::Point(_) => (PolygonMode::Point, false, false),
            Assembled::Line { restarts_stipple, .. } => (PolygonMode::Line, false, restarts_stipple),
            Assembled::Polygon { corners, provoking, .. } => {
                let back = faces_back(state, corners.iter().map(|&corner| self.clip(corner)));
                match state.polygon.modes[usize::from(back)] {
                    _ if state.culls(back) => return,
                    PolygonMode::Fill => return self.fill(corners, provoking, back),
                    mode => (mode, back, !geometry.continued || corners.len() <= 4),
                }
            }
        };
        if restarts_stipple {
            self.recorder.stipple_count = 0.0;
        }
        let mut key = self.recorder.outline_key(state, mode, geometry.mode.makes_polygons());
        key.primitive.set(PrimitiveKey::BACK_STENCIL, back && state.stencil_faces_differ());
        geometry.for_each_stroke(primitive, mode == PolygonMode::Line, |stroke| self.stroke(key, stroke));
    }

    fn fill(&mut self, corners: &[u32], provoking: usize, back: bool) {
        let mut key = self.recorder.key;
        let splits = self.recorder.recording.setups.last().is_some_and(Setup::splits_stencil);
        key.primitive.set(PrimitiveKey::BACK_STENCIL, back && splits);
        if key.has(Emulation::LOGIC) {
            let viewport = self.state.viewport;
            let clips = corners.iter().map(|&corner| self.clip(corner));
            let area = match clips.clone().all(|clip| clip.w > 0.0) {
                true => Rect::around(clips.map(|clip| viewport.to_window(clip).truncate())),
                false => viewport.rect,
            };
            self.recorder.refresh_snapshot(area.into());
        }
        let Opening { first_vertex, first_object } = self.open(key, corners);
        let recording = &mut self.recorder.recording;
        for &corner in corners[provoking..].iter().chain(&corners[..provoking]) {
            let out = recording.vertices.append(self.geometry.stride);
            out.copy_from_slice(self.geometry.rows_of(corner));
            out.as_flattened_mut()[Vertex::OBJECT] += first_object;
        }
        Primitive::Polygon.write_indices(None, first_vertex, recording.indices.append(3 * (corners.len() - 2)));
        self.recorder.close();
    }

    fn stroke(&mut self, key: ShaderKey, mut stroke: Stroke) {
        let geometry = self.geometry;
        if key.has(Emulation::LOGIC) || key.has(PrimitiveKey::LINE_STIPPLE) {
            let Some(Cover { footprint, length }) = self.cover(&key, stroke.ends) else { return };
            stroke.stipple_count = self.recorder.stipple_count;
            let period = 16.0 * f32::from(self.state.line.stipple_factor);
            self.recorder.stipple_count = (stroke.stipple_count + length) % period;
            if key.has(Emulation::LOGIC) {
                self.recorder.refresh_snapshot(footprint);
            }
        }
        let first_object = self.open(key, &[stroke.ends[0], stroke.ends[1], stroke.provoking]).first_object;
        let recording = &mut self.recorder.recording;
        let first_row = *self.first_row.get_or_insert_with(|| {
            recording.outlined.extend_from_slice(geometry.data);
            recording.outlined.len() - geometry.data.len()
        });
        let outliner = Outliner { primitive: key.primitive, first_row, stride: geometry.stride, first_object };
        outliner.write(stroke, &mut recording.records);
        self.recorder.close();
    }

    /// `None` if nothing of it shows.
    fn cover(&self, key: &ShaderKey, ends: [u32; 2]) -> Option<Cover> {
        let (state, ends) = (self.state, ends.map(|end| self.clip(end)));
        if key.has(PrimitiveKey::LINES) {
            return line_cover(ends, &state.viewport, state.line_width(), key.has(PrimitiveKey::ALIASED));
        }
        let point = &state.point;
        let largest = if key.has(VertexKey::POINT_SIZE) { point.size_max } else { point.largest() };
        let reach = 0.5 * largest.max(point.fade_threshold).min(MAX_POINT_AND_LINE_SIZE) + 1.0;
        let centre = state.viewport.to_window(ends[0]).truncate();
        (ends[0].w > 0.0)
            .then(|| Cover { footprint: Rect::around([centre - reach, centre + reach]).into(), length: 0.0 })
    }

    /// Opens a draw for one primitive, with only the materials that its vertices use.
    fn open(&mut self, key: ShaderKey, vertices: &[u32]) -> Opening {
        let (mut materials, mut lowest) = (self.geometry.materials, 0);
        if !materials.is_empty() {
            let objects =
                vertices.iter().map(|&vertex| self.geometry.rows_of(vertex).as_flattened()[Vertex::OBJECT] as usize);
            lowest = objects.clone().min().unwrap_or(0);
            materials = &materials[lowest..=objects.max().unwrap_or(0)];
        }
        let opening =
            self.recorder.open(self.state, ShaderKey { rows: self.geometry.layout, ..key }, vertices.len(), materials);
        Opening { first_object: opening.first_object - lowest as f32, ..opening }
    }
}

//! The primitives that wgpu cannot rasterise as GL does: lines, wide or smooth points, polygon modes, and anything
//! under a logic operation.
//!
//! The CPU only finds where they lie in the window. It sends each line and point as a quad whose
//! corners keep their vertices' attributes, so that transform and lighting stay on the GPU.

use super::line::{Edges, Quad, line_quad, point_quad};
use super::{Assembled, Features, Geometry, Recorder, Setup, Shape, Target};
use crate::limits::MAX_POINT_AND_LINE_SIZE;
use crate::state::{Attribute, Rect, Row, State, Vertex, copy_rows};
use crate::{Capability, PolygonMode, Primitive};
use glam::{DVec3, Mat4, Vec2, Vec4, Vec4Swizzles};

/// What a polygon hands down to the lines or points that stand for it.
#[derive(Clone, Copy, Default)]
struct Inherited {
    back: bool,
    /// In normalised device coordinates.
    depth_offset: f32,
}

struct Expander<'a> {
    recorder: &'a mut Recorder,
    state: &'a State,
    geometry: &'a Geometry<'a>,
    to_clip: Mat4,
}

impl Recorder {
    pub(super) fn expand(&mut self, state: &State, geometry: &Geometry) {
        let to_clip = state.usual_projection() * state.matrices.modelview.top;
        let mut expander = Expander { recorder: self, state, geometry, to_clip };
        geometry.for_each_primitive(|primitive| match primitive {
            Assembled::Point(vertex) => expander.point(vertex, vertex, Inherited::default()),
            Assembled::Line { ends, restarts_stipple } => {
                if restarts_stipple {
                    expander.recorder.stipple_count = 0.0;
                }
                expander.line(ends, ends[1], Inherited::default());
            }
            Assembled::Polygon { corners, provoking, flagged } => expander.polygon(corners, provoking, flagged),
        });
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

impl State {
    /// Whether every point is one whole pixel.
    pub(super) fn points_are_pixels(&self, target: &Target) -> bool {
        let point = &self.point;
        point.distance_attenuation == [1.0, 0.0, 0.0]
            && point.size.max(point.size_min).min(point.size_max) <= 1.5
            && !self.is(Capability::PointSmooth)
            && !self.is(Capability::PointSprite)
            && !self.multisamples(target)
    }
}

impl Expander<'_> {
    fn position(&self, vertex: u32) -> Vec4 {
        Vec4::from(self.geometry.rows_of(vertex)[0])
    }

    fn clip(&self, vertex: u32) -> Vec4 {
        self.to_clip * self.position(vertex)
    }

    fn edges(&self, smooth: Capability) -> Edges {
        if self.state.multisamples(&self.recorder.target) {
            Edges::Multisampled
        } else if self.state.is(smooth) {
            Edges::Smooth
        } else {
            Edges::Aliased
        }
    }

    fn polygon(&mut self, corners: &[u32], provoking: usize, flagged: bool) {
        let state = self.state;
        let back = faces_back(state, corners.iter().map(|&corner| self.clip(corner)));
        if state.is(Capability::CullFace) && state.polygon.cull_face.sides().contains(&usize::from(back)) {
            return;
        }
        let mode = state.polygon.modes[usize::from(back)];
        if mode == PolygonMode::Fill {
            return self.fill(corners, provoking, back);
        }
        let offset =
            if mode == PolygonMode::Line { Capability::PolygonOffsetLine } else { Capability::PolygonOffsetPoint };
        let inherited =
            Inherited { back, depth_offset: if state.is(offset) { self.depth_offset(corners) } else { 0.0 } };
        if !self.geometry.continued || corners.len() <= 4 {
            self.recorder.stipple_count = 0.0;
        }
        for (i, &corner) in corners.iter().enumerate() {
            if flagged && self.geometry.rows == Vertex::ROWS && self.geometry.vertex(corner).edge_flag == 0.0 {
                continue;
            }
            match mode {
                PolygonMode::Line => {
                    self.line([corner, corners[(i + 1) % corners.len()]], corners[provoking], inherited)
                }
                _ => self.point(corner, corners[provoking], inherited),
            }
        }
    }

    fn depth_offset(&self, corners: &[u32]) -> f32 {
        const RESOLUTION: f64 = 1.0 / (1 << 23) as f64;
        let viewport = &self.state.viewport;
        let window = |i: usize| viewport.to_window(self.clip(corners[i])).as_dvec3();
        let normal: DVec3 = (2..corners.len()).map(|i| (window(i - 1) - window(0)).cross(window(i) - window(0))).sum();
        let slope = normal.x.abs().max(normal.y.abs()) / normal.z.abs();
        let polygon = &self.state.polygon;
        let offset = (if slope.is_finite() { slope } else { 0.0 }) * f64::from(polygon.offset_factor)
            + RESOLUTION * f64::from(polygon.offset_units);
        let normalised = (2.0 * offset / (viewport.depth_range[1] - viewport.depth_range[0])) as f32;
        if normalised.is_finite() { normalised } else { 0.0 }
    }

    fn fill(&mut self, corners: &[u32], provoking: usize, back: bool) {
        let mut shape = self.recorder.shape;
        let splits = self.recorder.recording.setups.last().is_some_and(Setup::splits_stencil);
        shape.features.set(Features::BACK_STENCIL, back && splits);
        if shape.features.contains(Features::LOGIC) {
            let viewport = self.state.viewport;
            let clips = corners.iter().map(|&corner| self.clip(corner));
            let area = match clips.clone().all(|clip| clip.w > 0.0) {
                true => Rect::around(clips.map(|clip| viewport.to_window(clip).truncate())),
                false => viewport.rect,
            };
            self.recorder.refresh_snapshot(area);
        }
        let (first, first_slot) = self.open(shape, corners, corners.len());
        let recording = &mut self.recorder.recording;
        for &corner in corners[provoking..].iter().chain(&corners[..provoking]) {
            let out = recording.vertices.append(shape.rows.into());
            copy_rows(out, self.geometry.rows_of(corner));
            out.as_flattened_mut()[Vertex::SLOT] += first_slot;
        }
        Primitive::Polygon.write_indices(None, first, recording.indices.append(3 * (corners.len() - 2)));
        self.recorder.close();
    }

    fn line(&mut self, ends: [u32; 2], provoking: u32, inherited: Inherited) {
        let (line, edges) = (&self.state.line, self.edges(Capability::LineSmooth));
        let width = line.width.clamp(1.0, MAX_POINT_AND_LINE_SIZE);
        let Some(quad) = line_quad(ends.map(|end| self.clip(end)), &self.state.viewport, width, edges) else { return };
        let mut features = Features::empty();
        features.set(Features::SMOOTH_LINE, edges == Edges::Smooth);
        let count = self.recorder.stipple_count;
        if self.state.is(Capability::LineStipple) {
            features |= Features::LINE_STIPPLE;
            self.recorder.stipple_count = (count + quad.length) % (16.0 * f32::from(line.stipple_factor));
        }
        let extent = [count, quad.length, 0.5 * width, 0.0];
        self.quad(features, &quad, extent, [ends[0], ends[1], provoking], inherited, 1.0);
    }

    fn point(&mut self, vertex: u32, provoking: u32, inherited: Inherited) {
        let (point, edges) = (&self.state.point, self.edges(Capability::PointSmooth));
        let mut size = point.size;
        if let [constant, linear, quadratic] = point.distance_attenuation
            && [constant, linear, quadratic] != [1.0, 0.0, 0.0]
        {
            let eye = self.state.matrices.modelview.top * self.position(vertex);
            // From the eye's plane rather than the eye, as Mesa has it and piglit requires.
            let distance = (eye.z / eye.w).abs();
            size /= (constant + distance * (linear + distance * quadratic)).sqrt();
        }
        size = size.max(point.size_min).min(point.size_max);
        let mut fade = 1.0;
        if edges == Edges::Multisampled && size < point.fade_threshold {
            (fade, size) = ((size / point.fade_threshold).powi(2).max(f32::MIN_POSITIVE), point.fade_threshold);
        }
        let size = size.clamp(1.0, MAX_POINT_AND_LINE_SIZE);
        let (edges, features) = match edges {
            _ if self.state.is(Capability::PointSprite) => (Edges::Multisampled, Features::SPRITE),
            Edges::Smooth => (edges, Features::SMOOTH_POINT),
            _ => (edges, Features::empty()),
        };
        let Some(quad) = point_quad(self.clip(vertex), &self.state.viewport, size, edges) else { return };
        self.quad(features, &quad, [0.0; 4], [vertex, vertex, provoking], inherited, fade);
    }

    /// `vertices` are the two ends, then the provoking vertex.
    fn quad(&mut self, extra: Features, quad: &Quad, extent: Row, vertices: [u32; 3], inherited: Inherited, fade: f32) {
        let mut shape = self.recorder.shape;
        let flat = shape.features.contains(Features::FLAT);
        shape.features -= Features::OF_POLYGONS;
        shape.features |= Features::EXPANDED | extra;
        shape.features.set(Features::BACK_STENCIL, inherited.back && self.state.is(Capability::StencilTestTwoSide));
        shape.features.set(Features::LIT_ELSEWHERE, flat && shape.features.contains(Features::LIT));
        if shape.features.contains(Features::LOGIC) {
            let corner = |(i, offset): (usize, &glam::Vec3)| quad.ends[i / 2] + offset.truncate();
            let margins = |corner: Vec2| [corner - 0.01, corner + 0.01];
            self.recorder.refresh_snapshot(Rect::around(quad.offsets.iter().enumerate().map(corner).flat_map(margins)));
        }

        let (first, first_slot) = self.open(shape, &vertices, 4);
        let rows = usize::from(shape.rows);
        let provoking = self.geometry.rows_of(vertices[2]);
        let (stride, signed_fade) = (shape.stride(), if inherited.back { -fade } else { fade });
        let out = self.recorder.recording.vertices.append(4 * stride);
        for (i, (out, offset)) in out.chunks_exact_mut(stride).zip(quad.offsets).enumerate() {
            let (own, extra) = out.split_at_mut(rows);
            copy_rows(own, self.geometry.rows_of(vertices[i / 2]));
            let corner = own.as_flattened_mut();
            if let Some(share) = quad.moved_ends[i / 2] {
                let slot = corner[Vertex::SLOT];
                let [from, to] = [0, 1].map(|end| self.geometry.rows_of(vertices[end]).as_flattened());
                corner
                    .iter_mut()
                    .zip(from.iter().zip(to))
                    .for_each(|(part, (from, to))| *part = from + (to - from) * share);
                corner[Vertex::SLOT] = slot;
            }
            if flat {
                let shading = [
                    Attribute::Normal.floats().start..Vertex::SLOT + 1,
                    Attribute::Color.floats(),
                    Attribute::SecondaryColor.floats(),
                    Attribute::Index.floats(),
                ];
                for floats in shading.into_iter().filter(|floats| floats.end <= 4 * rows) {
                    corner[floats.clone()].copy_from_slice(&provoking.as_flattened()[floats]);
                }
            }
            corner[Vertex::SLOT] += first_slot;
            extra[0] = offset.with_z(offset.z + inherited.depth_offset).extend(signed_fade).into();
            if shape.features.contains(Features::LIT_ELSEWHERE) {
                extra[1] = provoking[0];
            }
            if let (Some(last), true) = (extra.last_chunk_mut(), shape.features.intersects(Features::FRAME)) {
                *last = [quad.frame, extent];
            }
        }
        self.recorder.recording.indices.extend_from_slice(&[0, 1, 2, 0, 2, 3].map(|corner| first + corner));
        self.recorder.close();
    }

    /// Opens a draw for one primitive, with only the materials that its vertices use. Returns its
    /// first vertex, and what to add to their slots.
    fn open(&mut self, shape: Shape, vertices: &[u32], count: usize) -> (u32, f32) {
        let (mut materials, mut lowest) = (self.geometry.materials, 0);
        if !materials.is_empty() {
            let slots =
                vertices.iter().map(|&vertex| self.geometry.rows_of(vertex).as_flattened()[Vertex::SLOT] as usize);
            lowest = slots.clone().min().unwrap_or(0);
            materials = &materials[lowest..=slots.max().unwrap_or(0)];
        }
        let opening = self.recorder.open(self.state, shape, count, materials);
        (opening.first_vertex, opening.first_slot - lowest as f32)
    }
}

//! Outlines: lines, points of more than a pixel, and polygons that are drawn as either.
//!
//! The vertex stage makes a quad of each (`outline.wgsl`). It reads the vertices as they are, through a *record*:
//!
//! | Row | Holds | If |
//! | --- | --- | --- |
//! | 0 | the rows of the start, the end and the provoking vertex, and what to add to their objects | always |
//! | 1 | the rows of three corners of the polygon, and the stipple count at the start | it has either |

use super::{Assembled, Features, Geometry, Recorder, Shape};
use crate::state::{Row, State};
use crate::{Capability, PolygonMode};
use glam::{Vec3, Vec4};

/// One line or point. Its vertices are arguments for [`Geometry::vertex`].
#[derive(Clone, Copy, Default)]
pub(super) struct Stroke {
    /// A point has two that are the same.
    pub ends: [u32; 2],
    pub provoking: u32,
    /// Corners that wind as the polygon does.
    pub face: [u32; 3],
    pub stipple_count: f32,
}

impl Geometry<'_> {
    /// The lines, or else the points, of one primitive.
    #[inline]
    pub(super) fn for_each_stroke(&self, primitive: &Assembled, lines: bool, mut visit: impl FnMut(Stroke)) {
        match *primitive {
            Assembled::Point(vertex) => visit(Stroke { ends: [vertex; 2], provoking: vertex, ..Stroke::default() }),
            Assembled::Line { ends, .. } => visit(Stroke { ends, provoking: ends[1], ..Stroke::default() }),
            Assembled::Polygon { corners, provoking, flagged } => {
                let whole = Stroke { provoking: corners[provoking], face: self.face(corners), ..Stroke::default() };
                for (&corner, &next) in corners.iter().zip(corners[1..].iter().chain(corners)) {
                    if !flagged || self.starts_edge(corner) {
                        visit(Stroke { ends: [corner, if lines { next } else { corner }], ..whole });
                    }
                }
            }
        }
    }

    /// The triangle of a polygon's fan that has most of its area. Others may have none, or face the wrong way.
    #[inline]
    fn face(&self, corners: &[u32]) -> [u32; 3] {
        if let &[a, b, c] = corners {
            return [a, b, c];
        }
        let from_first = |corner| (self.position(corner) - self.position(corners[0])).truncate();
        let fan = corners[1..].windows(2).map(|pair| (from_first(pair[0]).cross(from_first(pair[1])), pair));
        let normal: Vec3 = fan.clone().map(|(normal, _)| normal).sum();
        let largest = fan.map(|(own, pair)| (own.dot(normal), pair)).max_by(|a, b| a.0.total_cmp(&b.0));
        largest.map_or([corners[0]; 3], |(_, pair)| [corners[0], pair[0], pair[1]])
    }

    #[inline]
    pub(crate) fn position(&self, vertex: u32) -> Vec4 {
        Vec4::from(self.data[vertex as usize * self.rows])
    }
}

/// Writes the records for vertices that lie among the same rows.
pub(super) struct Outliner {
    pub features: Features,
    pub first_row: usize,
    pub stride: usize,
    pub first_object: f32,
}

impl Outliner {
    #[inline]
    pub fn write(&self, stroke: Stroke, rows: &mut Vec<Row>, take_indices: impl FnOnce(&[u32])) {
        let row_of = |vertex: u32| (self.first_row as u32 + vertex * self.stride as u32) as f32;
        let first_corner = 4 * rows.len() as u32;
        rows.push([row_of(stroke.ends[0]), row_of(stroke.ends[1]), row_of(stroke.provoking), self.first_object]);
        if self.features.intersects(Features::FACING | Features::LINE_STIPPLE) {
            let [a, b, c] = stroke.face.map(row_of);
            rows.push([a, b, c, stroke.stipple_count]);
        }
        let indices = [0, 1, 2, 0, 2, 3].map(|corner| first_corner + corner);
        if self.features.contains(Features::POINT_TRIANGLE) {
            take_indices(&indices[..3])
        } else {
            take_indices(&indices)
        }
    }

    #[inline]
    pub fn write_all(&self, geometry: &Geometry, rows: &mut Vec<Row>, mut take_indices: impl FnMut(&[u32])) {
        let lines = self.features.contains(Features::LINES);
        geometry.for_each_primitive(|primitive| {
            geometry.for_each_stroke(&primitive, lines, |stroke| self.write(stroke, rows, &mut take_indices));
        });
    }
}

impl Recorder {
    /// The current shape, for lines or points.
    pub(super) fn outline_shape(&self, state: &State, mode: PolygonMode, of_polygons: bool) -> Shape {
        let multisamples = state.multisamples(&self.target);
        let edges = |smooth, feature| match () {
            () if multisamples => Features::empty(),
            () if state.is(smooth) => feature,
            () => Features::ALIASED,
        };
        let mut features = self.shape.features - Features::OF_POLYGONS;
        features |= match mode {
            PolygonMode::Line => Features::LINES | edges(Capability::LineSmooth, Features::SMOOTH_LINE),
            _ if state.is(Capability::PointSprite) => Features::WIDE_POINTS | Features::SPRITE,
            _ => Features::WIDE_POINTS | edges(Capability::PointSmooth, Features::SMOOTH_POINT),
        };
        features.set(Features::LINE_STIPPLE, mode == PolygonMode::Line && state.is(Capability::LineStipple));
        features.set(Features::FACING, of_polygons);
        if mode == PolygonMode::Point && features.intersects(Features::ALIASED | Features::SMOOTH_POINT) {
            let is_small = state.point.largest() <= self.recording.tuning.largest_point_in_a_triangle();
            features.set(Features::POINT_TRIANGLE, is_small);
        }
        Shape { features, ..self.shape }
    }
}

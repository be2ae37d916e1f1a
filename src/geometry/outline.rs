//! Outlines: lines, points of more than a pixel, and polygons that are drawn as either.
//!
//! The vertex stage makes a quad of each (`outline.wgsl`). It reads the vertices as they are, through a *record*:
//!
//! | Row | Holds | If |
//! | --- | --- | --- |
//! | 0 | the rows of the start, the end and the provoking vertex, and what to add to their object numbers | always |
//! | 1 | the rows of three corners of the polygon, and the stipple count at the start | it has either |

use super::{Assembled, Geometry};
use crate::program::PrimitiveKey;
use crate::state::Row;
use glam::{Vec3, Vec4};

/// One line or point. Its vertices are arguments for [`Geometry::vertex`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Stroke {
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
    pub(crate) fn for_each_stroke(&self, primitive: &Assembled, lines: bool, mut visit: impl FnMut(Stroke)) {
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
        Vec4::from(self.data[vertex as usize * self.stride])
    }
}

/// The rows of each record.
#[inline]
pub(crate) fn record_rows(primitive: PrimitiveKey) -> usize {
    1 + usize::from(primitive.intersects(PrimitiveKey::FACING | PrimitiveKey::LINE_STIPPLE))
}

/// Has records name vertices that lie this many rows further on.
pub(crate) fn move_records(records: &mut [Row], rows: u32) {
    records.iter_mut().flat_map(|row| &mut row[..3]).for_each(|vertex| *vertex += rows as f32);
}

/// Writes the records for vertices that lie among the same rows.
pub(crate) struct Outliner {
    pub primitive: PrimitiveKey,
    pub first_row: usize,
    pub stride: usize,
    pub first_object: f32,
}

impl Outliner {
    #[inline]
    pub fn write(&self, stroke: Stroke, records: &mut Vec<Row>) {
        let row_of = |vertex: u32| (self.first_row as u32 + vertex * self.stride as u32) as f32;
        records.push([row_of(stroke.ends[0]), row_of(stroke.ends[1]), row_of(stroke.provoking), self.first_object]);
        if record_rows(self.primitive) > 1 {
            let [a, b, c] = stroke.face.map(row_of);
            records.push([a, b, c, stroke.stipple_count]);
        }
    }

    #[inline]
    pub fn write_all(&self, geometry: &Geometry, records: &mut Vec<Row>) {
        let lines = self.primitive.contains(PrimitiveKey::LINES);
        geometry.for_each_primitive(|primitive| {
            geometry.for_each_stroke(&primitive, lines, |stroke| self.write(stroke, records));
        });
    }
}

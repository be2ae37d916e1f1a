//! Primitive assembly.

use crate::Primitive;
use crate::state::{Material, Row, Vertex};

/// The vertices of one Begin/End, or of part of a long one.
#[derive(Clone, Copy)]
pub(crate) struct Geometry<'a> {
    pub mode: Primitive,
    /// The leading rows of each `Vertex` that `data` holds.
    pub rows: usize,
    pub data: &'a [Row],
    /// The order in which the vertices are used, unless it is that of `data`.
    pub elements: Option<&'a [u32]>,
    /// The materials by each vertex's `slot`. If empty, all have the current ones.
    pub materials: &'a [[Material; 2]],
    /// This carries on from the last geometry, so the line stipple does too.
    pub continued: bool,
}

/// One primitive. Its vertices are arguments for [`Geometry::vertex`].
pub(crate) enum Assembled<'a> {
    Point(u32),
    /// The second vertex provokes.
    Line {
        ends: [u32; 2],
        restarts_stipple: bool,
    },
    /// `provoking` is a place in `corners`. Edge flags count only if `flagged`.
    Polygon {
        corners: &'a [u32],
        provoking: usize,
        flagged: bool,
    },
}

impl Geometry<'_> {
    #[inline]
    pub fn len(&self) -> usize {
        self.elements.map_or(self.data.len() / self.rows, <[u32]>::len)
    }

    #[inline]
    pub fn rows_of(&self, vertex: u32) -> &[Row] {
        &self.data[vertex as usize * self.rows..][..self.rows]
    }

    /// Rows that are not stored have their initial values.
    pub fn vertex(&self, vertex: u32) -> Vertex {
        Vertex::from_rows(self.rows_of(vertex))
    }

    pub fn for_each_primitive(&self, mut visit: impl FnMut(Assembled)) {
        let count = self.len();
        let at = |i: usize| self.elements.map_or(i as u32, |elements| elements[i]);
        let mut polygon = |corners: &[u32], flagged| {
            visit(Assembled::Polygon { corners, provoking: corners.len() - 1, flagged });
        };
        match self.mode {
            Primitive::Triangles => (2..count).step_by(3).for_each(|i| polygon(&[i - 2, i - 1, i].map(at), true)),
            Primitive::TriangleStrip => {
                (2..count).for_each(|i| polygon(&[i - 2 + i % 2, i - 1 - i % 2, i].map(at), false))
            }
            Primitive::TriangleFan => (2..count).for_each(|i| polygon(&[0, i - 1, i].map(at), false)),
            Primitive::Quads => (3..count).step_by(4).for_each(|i| polygon(&[i - 3, i - 2, i - 1, i].map(at), true)),
            Primitive::QuadStrip => {
                (3..count).step_by(2).for_each(|i| polygon(&[i - 1, i - 3, i - 2, i].map(at), false))
            }
            Primitive::Polygon if count < 3 => {}
            Primitive::Polygon => {
                visit(Assembled::Polygon {
                    corners: &(0..count).map(at).collect::<Vec<_>>(),
                    provoking: 0,
                    flagged: true,
                });
            }
            Primitive::Points => (0..count).for_each(|i| visit(Assembled::Point(at(i)))),
            Primitive::Lines => {
                (1..count)
                    .step_by(2)
                    .for_each(|i| visit(Assembled::Line { ends: [i - 1, i].map(at), restarts_stipple: true }));
            }
            Primitive::LineStrip | Primitive::LineLoop => {
                for i in 1..count + usize::from(self.mode == Primitive::LineLoop && count > 1) {
                    let restarts_stipple = i == 1 && !self.continued;
                    visit(Assembled::Line { ends: [i - 1, i % count].map(at), restarts_stipple });
                }
            }
        }
    }

    /// Appends the triangles of a polygon mode, with `base` added to every index.
    #[inline]
    pub fn triangulate(&self, base: u32, indices: &mut Vec<u32>) {
        match self.elements {
            Some(elements) => triangulate(self.mode, elements.len(), |i| base + elements[i], indices),
            None => triangulate(self.mode, self.len(), |i| base + i as u32, indices),
        }
    }
}

/// Each triangle starts with its provoking vertex, which is where wgpu takes flat colours from.
#[inline]
fn triangulate(mode: Primitive, count: usize, at: impl Fn(usize) -> u32 + Copy, indices: &mut Vec<u32>) {
    #[inline]
    fn append<const N: usize>(indices: &mut Vec<u32>, groups: usize, group: impl Fn(usize) -> [u32; N]) {
        let start = indices.len();
        indices.resize(start + N * groups, 0);
        indices[start..].as_chunks_mut().0.iter_mut().enumerate().for_each(|(n, out)| *out = group(n));
    }
    let fan = count.saturating_sub(2);
    match mode {
        Primitive::Triangles => append(indices, count / 3, |n| [3 * n + 2, 3 * n, 3 * n + 1].map(at)),
        Primitive::TriangleStrip => append(indices, fan, |n| [n + 2, n + n % 2, n + 1 - n % 2].map(at)),
        Primitive::TriangleFan => append(indices, fan, |n| [n + 2, 0, n + 1].map(at)),
        Primitive::Polygon => append(indices, fan, |n| [0, n + 1, n + 2].map(at)),
        Primitive::Quads => append(indices, count / 4, |n| [3, 0, 1, 3, 1, 2].map(|corner| at(4 * n + corner))),
        Primitive::QuadStrip => append(indices, fan / 2, |n| [3, 2, 0, 3, 0, 1].map(|corner| at(2 * n + corner))),
        Primitive::Points | Primitive::Lines | Primitive::LineLoop | Primitive::LineStrip => {}
    }
}

impl Primitive {
    #[inline]
    pub(crate) fn makes_polygons(self) -> bool {
        !matches!(self, Self::Points | Self::Lines | Self::LineLoop | Self::LineStrip)
    }
}

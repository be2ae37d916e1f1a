//! Primitive assembly.

use super::RowLayout;
use crate::Primitive;
use crate::state::{Attribute, Material, Row, Vertex};

/// The vertices of one Begin/End, or of part of a long one.
#[derive(Clone, Copy)]
pub(crate) struct Geometry<'a> {
    pub mode: Primitive,
    /// The rows of each `Vertex` that `data` holds, and the rows from one vertex to the next.
    pub layout: RowLayout,
    pub stride: usize,
    pub data: &'a [Row],
    /// The order in which the vertices are used, unless it is that of `data`.
    pub elements: Option<&'a [u32]>,
    /// The materials by each vertex's `object`. If empty, all have the current ones.
    pub materials: &'a [[Material; 2]],
    /// This carries on from the last geometry, so the line stipple does too.
    pub continued: bool,
    pub has_edge_flags: bool,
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
    /// As yet without vertices.
    #[inline]
    pub fn new(mode: Primitive, layout: RowLayout) -> Self {
        let (stride, has_edge_flags) = (layout.len(), layout.place_of(Attribute::EdgeFlag.row()).is_some());
        Self { mode, layout, stride, data: &[], elements: None, materials: &[], continued: false, has_edge_flags }
    }

    #[inline]
    pub fn starts_edge(&self, vertex: u32) -> bool {
        !self.has_edge_flags || self.rows_of(vertex).as_flattened()[self.layout.float_of(Attribute::EdgeFlag)] != 0.0
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.elements.map_or(self.data.len() / self.stride, <[u32]>::len)
    }

    #[inline]
    pub fn rows_of(&self, vertex: u32) -> &[Row] {
        &self.data[vertex as usize * self.stride..][..self.stride]
    }

    /// Rows that are not stored have their initial values.
    pub fn vertex(&self, vertex: u32) -> Vertex {
        self.layout.unpack(self.rows_of(vertex))
    }

    #[inline]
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
}

impl Primitive {
    #[inline]
    pub(crate) fn makes_polygons(self) -> bool {
        !matches!(self, Self::Points | Self::Lines | Self::LineLoop | Self::LineStrip)
    }

    /// The same for all the modes whose primitives are drawn alike. Only in strips and loops does a stipple run on.
    pub(crate) fn kind(self) -> Self {
        match self {
            Self::LineLoop => Self::LineStrip,
            _ if self.makes_polygons() => Self::Polygon,
            other => other,
        }
    }

    /// How many indices the triangles or points among this many vertices take.
    #[inline]
    pub(crate) fn index_count(self, vertices: usize) -> usize {
        let fan = vertices.saturating_sub(2);
        match self {
            Self::Points => vertices,
            Self::Triangles => vertices / 3 * 3,
            Self::TriangleStrip | Self::TriangleFan | Self::Polygon => fan * 3,
            Self::Quads => vertices / 4 * 6,
            Self::QuadStrip => fan / 2 * 6,
            Self::Lines | Self::LineLoop | Self::LineStrip => 0,
        }
    }

    /// Fills `indices` with the triangles or points of consecutive vertices, or of `elements`, with `base` added.
    /// Each triangle starts with its provoking vertex, which is where wgpu takes flat colours from.
    #[inline]
    pub(crate) fn write_indices(self, elements: Option<&[u32]>, base: u32, indices: &mut [u32]) {
        if let (Self::Triangles, Some(elements)) = (self, elements) {
            let triangles = indices.as_chunks_mut().0.iter_mut().zip(elements.as_chunks().0);
            return triangles.for_each(|(out, &[a, b, c])| *out = [c, a, b].map(|corner| base.wrapping_add(corner)));
        }
        // Twelve indices, and how far they move for each twelve more.
        let (corners, step): (&[u32; 12], &[u32; 12]) = match self {
            Self::TriangleStrip => (&[2, 0, 1, 3, 2, 1, 4, 2, 3, 5, 4, 3], &[4; 12]),
            Self::TriangleFan => (&[2, 0, 1, 3, 0, 2, 4, 0, 3, 5, 0, 4], &[4, 0, 4, 4, 0, 4, 4, 0, 4, 4, 0, 4]),
            Self::Polygon => (&[0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5], &[0, 4, 4, 0, 4, 4, 0, 4, 4, 0, 4, 4]),
            Self::Quads => (&[3, 0, 1, 3, 1, 2, 7, 4, 5, 7, 5, 6], &[8; 12]),
            Self::QuadStrip => (&[3, 2, 0, 3, 0, 1, 5, 4, 2, 5, 2, 3], &[4; 12]),
            Self::Triangles => (&[2, 0, 1, 5, 3, 4, 8, 6, 7, 11, 9, 10], &[12; 12]),
            _ => (&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], &[12; 12]),
        };
        let start = if elements.is_some() { 0 } else { base };
        let mut corners = corners.map(|corner| corner + start);
        let (groups, rest) = indices.as_chunks_mut::<12>();
        for group in groups {
            *group = corners;
            corners.iter_mut().zip(step).for_each(|(corner, step)| *corner += step);
        }
        rest.copy_from_slice(&corners[..rest.len()]);
        if let Some(elements) = elements {
            indices.iter_mut().for_each(|index| *index = base.wrapping_add(elements[*index as usize]));
        }
    }
}

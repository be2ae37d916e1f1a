//! Takes geometry as far as the rasteriser: shading, culling, clipping and polygon modes.

use super::{ClipVertex, ClipVolume, VertexStage};
use crate::draw::faces_back;
use crate::geometry::{Assembled, Geometry};
use crate::state::State;
use crate::{PolygonMode, ShadeModel};

/// What would reach the rasteriser.
pub(crate) enum Clipped<'a> {
    Point(&'a ClipVertex),
    Line(&'a [ClipVertex; 2]),
    Polygon(&'a [ClipVertex]),
    /// The line stipple starts again at the next line.
    StippleReset,
}

impl Clipped<'_> {
    pub fn vertices(&self) -> &[ClipVertex] {
        match *self {
            Self::Point(vertex) => std::slice::from_ref(vertex),
            Self::Line(ends) => ends,
            Self::Polygon(corners) => corners,
            Self::StippleReset => &[],
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Only positions, and whole polygons whatever their mode, as selection takes them.
    Positions,
    Everything {
        indexed: bool,
    },
}

struct Shader<'a> {
    state: &'a State,
    geometry: &'a Geometry<'a>,
    stage: VertexStage<'a>,
    detail: Detail,
}

impl Shader<'_> {
    fn place(&self, vertex: u32) -> ClipVertex {
        self.stage.place(self.geometry.position(vertex), || self.geometry.vertex(vertex))
    }

    /// Completes the vertices of one primitive, which `place` has made of `sources`.
    fn shade(&self, placed: &mut [ClipVertex], sources: &[u32], provoking: usize, back: bool) {
        if self.detail == Detail::Positions {
            return;
        }
        for (out, &source) in placed.iter_mut().zip(sources) {
            let vertex = self.geometry.vertex(source);
            let materials =
                self.geometry.materials.get(vertex.object as usize).unwrap_or(&self.state.lighting.materials);
            out.color = self.stage.colors(&vertex, out.eye, materials, back)[0];
            out.tex_coord = self.stage.tex_coord(&vertex, out.eye, 0);
            out.starts_edge = vertex.edge_flag != 0.0;
        }
        if self.state.lighting.shade_model == ShadeModel::Flat {
            let color = placed[provoking].color;
            placed.iter_mut().for_each(|vertex| vertex.color = color);
        }
    }
}

pub(crate) fn clip_geometry(state: &State, geometry: &Geometry, detail: Detail, mut visit: impl FnMut(Clipped)) {
    let stage = VertexStage::new(state, detail == Detail::Everything { indexed: true });
    let (shader, volume) = (Shader { state, geometry, stage, detail }, ClipVolume::new(state));
    let mut polygon = Vec::new();
    geometry.for_each_primitive(|primitive| match primitive {
        Assembled::Point(source) => {
            let mut point = [shader.place(source)];
            if volume.contains(&point[0]) {
                shader.shade(&mut point, &[source], 0, false);
                visit(Clipped::Point(&point[0]));
            }
        }
        Assembled::Line { ends, restarts_stipple } => {
            if restarts_stipple {
                visit(Clipped::StippleReset);
            }
            let mut line = ends.map(|end| shader.place(end));
            shader.shade(&mut line, &ends, 1, false);
            volume.clip_line(line).inspect(|line| visit(Clipped::Line(line)));
        }
        Assembled::Polygon { corners, provoking, flagged } => {
            polygon.clear();
            polygon.extend(corners.iter().map(|&corner| shader.place(corner)));
            if volume.excludes(&polygon) {
                return;
            }
            let back = faces_back(state, polygon.iter().map(|corner| corner.clip.as_vec4()));
            if state.culls(back) {
                return;
            }
            shader.shade(&mut polygon, corners, provoking, back);
            polygon.iter_mut().for_each(|corner| corner.starts_edge |= !flagged);
            volume.clip_polygon(&mut polygon);
            let mode =
                if detail == Detail::Positions { PolygonMode::Fill } else { state.polygon.modes[usize::from(back)] };
            apply_mode(&polygon, mode, &mut visit);
        }
    });
}

fn apply_mode(corners: &[ClipVertex], mode: PolygonMode, visit: &mut impl FnMut(Clipped)) {
    let edges = corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(from, _)| from.starts_edge);
    match mode {
        _ if corners.is_empty() => {}
        PolygonMode::Fill => visit(Clipped::Polygon(corners)),
        PolygonMode::Line => {
            visit(Clipped::StippleReset);
            edges.for_each(|(from, to)| visit(Clipped::Line(&[*from, *to])));
        }
        PolygonMode::Point => edges.for_each(|(from, _)| visit(Clipped::Point(from))),
    }
}

//! Evaluators: vertices and their attributes from Bézier curves and surfaces.

mod maps;
mod mesh;

pub(crate) use maps::Maps;

use crate::state::{Map, Row, State, Vertex};
use crate::{Capability, Context, GlEnum, MapTarget, Result};
use glam::DVec4;
use std::sync::Arc;

/// Whether the maps of one coordinate or those of two are meant.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Domain {
    Curve,
    Surface,
}

/// The enabled maps of one domain.
struct Evaluator {
    position: Arc<Map>,
    color: Option<Arc<Map>>,
    index: Option<Arc<Map>>,
    normal: Option<Arc<Map>>,
    tex_coord: Option<Arc<Map>>,
    auto_normal: bool,
}

impl Evaluator {
    /// `None` if no map gives a position, for then nothing is generated.
    fn new(state: &State, maps: &Maps, domain: Domain) -> Option<Self> {
        use MapTarget::*;
        // Of those that are enabled, the first wins.
        let choose = |targets: &[MapTarget]| {
            let mut targets = targets.iter().map(|target| target.in_domain(domain));
            targets
                .find(|target| Capability::from_gl(target.to_gl()).is_some_and(|switch| state.is(switch)))
                .map(|target| maps.get(target))
        };
        Some(Self {
            position: choose(&[Map1Vertex4, Map1Vertex3])?,
            color: choose(&[Map1Color4]),
            index: choose(&[Map1Index]),
            normal: choose(&[Map1Normal]),
            tex_coord: choose(&[Map1TextureCoord4, Map1TextureCoord3, Map1TextureCoord2, Map1TextureCoord1]),
            auto_normal: domain == Domain::Surface && state.is(Capability::AutoNormal),
        })
    }

    fn control_points(&self) -> usize {
        let attributes = [&self.color, &self.index, &self.normal, &self.tex_coord].into_iter().flatten();
        attributes.chain([&self.position]).map(|map| map.points.len()).sum()
    }

    /// What no map gives comes from `current`.
    fn vertex(&self, current: &Vertex, coords: [f64; 2]) -> Vertex {
        let value = |map: &Option<Arc<Map>>| map.as_ref().map(|map| map.evaluate(coords)[0].as_vec4());
        let [position, along_u, along_v] = self.position.evaluate(coords);
        let normal = if self.auto_normal {
            // The direction in which x/w, y/w and z/w change.
            let tangent = |along: DVec4| (along * position.w - position * along.w).truncate();
            tangent(along_u).cross(tangent(along_v)).normalize_or_zero().as_vec3().into()
        } else {
            value(&self.normal).map_or(current.normal, |normal| normal.truncate().into())
        };
        Vertex {
            position: position.as_vec4().into(),
            normal,
            color: value(&self.color).map_or(current.color, Row::from),
            index: value(&self.index).map_or(current.index, |index| index.x),
            first_tex_coord: value(&self.tex_coord).map_or(current.first_tex_coord, Row::from),
            ..*current
        }
    }
}

forms! {
    "Gives a vertex from the enabled curves. The current values stay as they are.": give_curve_coord() -> Result, plain;
    (u): eval_coord1f eval_coord1fv f32, eval_coord1d eval_coord1dv f64;
}

forms! {
    "Gives a vertex from the enabled surfaces. The current values stay as they are.":
    give_surface_coords() -> Result, plain;
    (u, v): eval_coord2f eval_coord2fv f32, eval_coord2d eval_coord2dv f64;
}

impl Context {
    /// [`eval_coord1f`](Self::eval_coord1f) at a point of the grid.
    #[doc(alias = "glEvalPoint1")]
    pub fn eval_point1(&mut self, i: i32) -> Result {
        self.evaluate(Domain::Curve, move |state| [state.grids.curve.at(i), 0.0])
    }

    /// [`eval_coord2f`](Self::eval_coord2f) at a point of the grid.
    #[doc(alias = "glEvalPoint2")]
    pub fn eval_point2(&mut self, i: i32, j: i32) -> Result {
        self.evaluate(Domain::Surface, move |state| [state.grids.surface[0].at(i), state.grids.surface[1].at(j)])
    }

    fn give_curve_coord(&mut self, [u, ..]: Row) -> Result {
        self.evaluate(Domain::Curve, move |_| [u.into(), 0.0])
    }

    fn give_surface_coords(&mut self, [u, v, ..]: Row) -> Result {
        self.evaluate(Domain::Surface, move |_| [u.into(), v.into()])
    }

    fn evaluate(&mut self, domain: Domain, coords: impl Fn(&State) -> [f64; 2] + Send + Sync + 'static) -> Result {
        self.command_anywhere(move |gl| {
            if let Some(evaluator) = Evaluator::new(&gl.state, &gl.maps, domain) {
                gl.emit_evaluated(&evaluator.vertex(&gl.state.current, coords(&gl.state)));
            }
            Ok(())
        })
    }

    fn emit_evaluated(&mut self, vertex: &Vertex) {
        let current = std::mem::replace(&mut self.state.current, *vertex);
        self.emit_vertex(vertex.position);
        self.state.current = current;
    }
}

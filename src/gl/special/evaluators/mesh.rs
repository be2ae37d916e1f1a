//! Grids, and meshes over them.

use super::{Domain, Evaluator};
use crate::limits::{MAX_EVAL_MESH_SIDE, MAX_EVAL_MESH_WORK};
use crate::state::{GridAxis, Vertex};
use crate::{Context, PolygonMode, Primitive, Result};
use std::ops::RangeInclusive;

fn grid_axis(call: &'static str, segments: i32, domain: [f32; 2]) -> Result<GridAxis> {
    ensure!(segments > 0, InvalidValue, call, "the grid has {segments} segments; accepted: 1 or more");
    Ok(GridAxis { segments, domain })
}

impl Context {
    /// Divides the range from `u1` to `u2` into `n` equal segments.
    #[doc(alias = "glMapGrid1f")]
    pub fn map_grid1f(&mut self, n: i32, u1: f32, u2: f32) -> Result {
        self.command("glMapGrid1", move |gl| {
            gl.state.grids.curve = grid_axis("glMapGrid1", n, [u1, u2])?;
            Ok(())
        })
    }

    /// Divides the range from `u1` to `u2` into `n` equal segments.
    #[doc(alias = "glMapGrid1d")]
    pub fn map_grid1d(&mut self, n: i32, u1: f64, u2: f64) -> Result {
        self.map_grid1f(n, u1 as f32, u2 as f32)
    }

    /// Divides a rectangle of coordinates into `un` by `vn` equal cells.
    #[doc(alias = "glMapGrid2f")]
    pub fn map_grid2f(&mut self, un: i32, u1: f32, u2: f32, vn: i32, v1: f32, v2: f32) -> Result {
        const CALL: &str = "glMapGrid2";
        self.command(CALL, move |gl| {
            gl.state.grids.surface = [grid_axis(CALL, un, [u1, u2])?, grid_axis(CALL, vn, [v1, v2])?];
            Ok(())
        })
    }

    /// Divides a rectangle of coordinates into `un` by `vn` equal cells.
    #[doc(alias = "glMapGrid2d")]
    pub fn map_grid2d(&mut self, un: i32, u1: f64, u2: f64, vn: i32, v1: f64, v2: f64) -> Result {
        self.map_grid2f(un, u1 as f32, u2 as f32, vn, v1 as f32, v2 as f32)
    }

    /// Draws the enabled curves from grid point `i1` to `i2`, as points or as a line.
    #[doc(alias = "glEvalMesh1")]
    pub fn eval_mesh1(&mut self, mode: PolygonMode, i1: i32, i2: i32) -> Result {
        const CALL: &str = "glEvalMesh1";
        self.command(CALL, move |gl| {
            let primitive = match mode {
                PolygonMode::Point => Primitive::Points,
                PolygonMode::Line => Primitive::LineStrip,
                PolygonMode::Fill => bail!(InvalidEnum, CALL, "mode is GL_FILL; accepted: GL_POINT, GL_LINE"),
            };
            let Some(evaluator) = gl.mesh_evaluator(CALL, Domain::Curve, [&(i1..=i2), &(0..=0)])? else {
                return Ok(());
            };
            let (grid, current) = (gl.state.grids.curve, gl.state.current);
            gl.draw_evaluated(CALL, primitive, (i1..=i2).map(|i| evaluator.vertex(&current, [grid.at(i), 0.0])))
        })
    }

    /// Draws the enabled surfaces over a rectangle of grid points, as points, lines or quads.
    #[doc(alias = "glEvalMesh2")]
    pub fn eval_mesh2(&mut self, mode: PolygonMode, i1: i32, i2: i32, j1: i32, j2: i32) -> Result {
        const CALL: &str = "glEvalMesh2";
        self.command(CALL, move |gl| {
            let Some(evaluator) = gl.mesh_evaluator(CALL, Domain::Surface, [&(i1..=i2), &(j1..=j2)])? else {
                return Ok(());
            };
            let ([along_u, along_v], current) = (gl.state.grids.surface, gl.state.current);
            let at = |i, j| evaluator.vertex(&current, [along_u.at(i), along_v.at(j)]);
            let row = |j| (i1..=i2).map(move |i| at(i, j));
            match mode {
                PolygonMode::Point => gl.draw_evaluated(CALL, Primitive::Points, (j1..=j2).flat_map(row)),
                PolygonMode::Line => {
                    (j1..=j2).try_for_each(|j| gl.draw_evaluated(CALL, Primitive::LineStrip, row(j)))?;
                    (i1..=i2)
                        .try_for_each(|i| gl.draw_evaluated(CALL, Primitive::LineStrip, (j1..=j2).map(|j| at(i, j))))
                }
                PolygonMode::Fill => {
                    let mut last_row: Vec<Vertex> = row(j1).collect();
                    (j1..j2).try_for_each(|j| {
                        let pairs = last_row.iter_mut().zip(row(j + 1));
                        let strip = pairs.flat_map(|(last, next)| [std::mem::replace(last, next), next]);
                        gl.draw_evaluated(CALL, Primitive::QuadStrip, strip)
                    })
                }
            }
        })
    }

    /// `None` if a mesh over these grid lines has no vertices.
    fn mesh_evaluator(
        &self,
        call: &'static str,
        domain: Domain,
        lines: [&RangeInclusive<i32>; 2],
    ) -> Result<Option<Evaluator>> {
        let [columns, rows] =
            lines.map(|range| (i64::from(*range.end()) - i64::from(*range.start()) + 1).max(0) as u64);
        let evaluator = Evaluator::new(&self.state, &self.maps, domain).filter(|_| columns.min(rows) > 0);
        let Some(evaluator) = evaluator else { return Ok(None) };
        let weight = evaluator.control_points().max(16) as u64;
        ensure!(
            columns.max(rows) <= MAX_EVAL_MESH_SIDE && columns * rows * weight <= MAX_EVAL_MESH_WORK,
            OutOfMemory,
            call,
            "the mesh has {columns} by {rows} points; with these maps, accepted: {} in all and {MAX_EVAL_MESH_SIDE} a side",
            MAX_EVAL_MESH_WORK / weight
        );
        Ok(Some(evaluator))
    }

    fn draw_evaluated(
        &mut self,
        call: &'static str,
        mode: Primitive,
        vertices: impl Iterator<Item = Vertex>,
    ) -> Result {
        self.open(call, mode)?;
        vertices.for_each(|vertex| self.emit_evaluated(&vertex));
        self.close()
    }
}

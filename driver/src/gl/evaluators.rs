//! Evaluators.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use gouraud::{MapQuery, MapTarget, PolygonMode};

entry_points! {
    listed draws {
        glEvalMesh1(mode: Enum<PolygonMode>, i1: i32, i2: i32) => eval_mesh1;
        glEvalMesh2(mode: Enum<PolygonMode>, i1: i32, i2: i32, j1: i32, j2: i32) => eval_mesh2;
    }
    listed {
        glMap1f(target: Enum<MapTarget>, u1: f32, u2: f32, stride: i32, order: i32, points: Pointer<f32>) =>
            { |gl| gl.map1f(target, u1, u2, stride, order, points.read(target.count(&[[stride, order]]))?) };
        glMap2f(
            target: Enum<MapTarget>, u1: f32, u2: f32, ustride: i32, uorder: i32,
            v1: f32, v2: f32, vstride: i32, vorder: i32, points: Pointer<f32>
        ) => { |gl| {
            let points = points.read(target.count(&[[ustride, uorder], [vstride, vorder]]))?;
            gl.map2f(target, u1, u2, ustride, uorder, v1, v2, vstride, vorder, points)
        } };
        glMapGrid1f(un: i32, u1: f32, u2: f32) => map_grid1f;
        glMapGrid2f(un: i32, u1: f32, u2: f32, vn: i32, v1: f32, v2: f32) => map_grid2f;
        glEvalCoord1f(u: f32) => eval_coord1f;
        glEvalCoord1fv(u: [f32; 1]) => eval_coord1fv;
        glEvalCoord2f(u: f32, v: f32) => eval_coord2f;
        glEvalCoord2fv(u: [f32; 2]) => eval_coord2fv;
        glMap1d(target: Enum<MapTarget>, u1: f64, u2: f64, stride: i32, order: i32, points: Pointer<f64>) =>
            { |gl| gl.map1d(target, u1, u2, stride, order, points.read(target.count(&[[stride, order]]))?) };
        glMap2d(
            target: Enum<MapTarget>, u1: f64, u2: f64, ustride: i32, uorder: i32,
            v1: f64, v2: f64, vstride: i32, vorder: i32, points: Pointer<f64>
        ) => { |gl| {
            let points = points.read(target.count(&[[ustride, uorder], [vstride, vorder]]))?;
            gl.map2d(target, u1, u2, ustride, uorder, v1, v2, vstride, vorder, points)
        } };
        glMapGrid1d(un: i32, u1: f64, u2: f64) => map_grid1d;
        glMapGrid2d(un: i32, u1: f64, u2: f64, vn: i32, v1: f64, v2: f64) => map_grid2d;
        glEvalCoord1d(u: f64) => eval_coord1d;
        glEvalCoord1dv(u: [f64; 1]) => eval_coord1dv;
        glEvalCoord2d(u: f64, v: f64) => eval_coord2d;
        glEvalCoord2dv(u: [f64; 2]) => eval_coord2dv;
        glEvalPoint1(i: i32) => eval_point1;
        glEvalPoint2(i: i32, j: i32) => eval_point2;
    }
    immediate {
        glGetMapiv(target: Enum<MapTarget>, query: Enum<MapQuery>, v: Pointer<i32>) =>
            { |gl| gl.get_mapiv(target, query, &mut v.write(gl.map_query_count(target, query))?) };
        glGetMapfv(target: Enum<MapTarget>, query: Enum<MapQuery>, v: Pointer<f32>) =>
            { |gl| gl.get_mapfv(target, query, &mut v.write(gl.map_query_count(target, query))?) };
        glGetMapdv(target: Enum<MapTarget>, query: Enum<MapQuery>, v: Pointer<f64>) =>
            { |gl| gl.get_mapdv(target, query, &mut v.write(gl.map_query_count(target, query))?) };
    }
}

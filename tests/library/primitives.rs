//! The ten primitives, shading models and polygon modes.

use crate::support::*;
use gouraud::*;

const RED: [f32; 3] = [1.0, 0.0, 0.0];
const GREEN: [f32; 3] = [0.0, 1.0, 0.0];

#[test]
fn every_polygon_mode_fills_the_same_square() -> Result {
    let [a, b, c, d] = [[1.0, 1.0], [3.0, 1.0], [3.0, 3.0], [1.0, 3.0]];
    for (mode, vertices) in [
        (Primitive::Triangles, &[a, b, c, a, c, d, a][..]),
        (Primitive::TriangleStrip, &[a, b, d, c]),
        (Primitive::TriangleFan, &[a, b, c, d]),
        (Primitive::Quads, &[a, b, c, d, a, b]),
        (Primitive::QuadStrip, &[a, b, d, c, a]),
        (Primitive::Polygon, &[a, b, c, d]),
    ] {
        let mut gl = context(4, 4);
        gl.enable(Capability::CullFace)?;
        draw(&mut gl, mode, vertices);
        assert_eq!(art(&mut gl), ["....", ".##.", ".##.", "...."], "{mode:?}");
    }
    Ok(())
}

#[test]
fn lines_leave_out_their_last_pixel() {
    let corners = [[0.5, 0.5], [3.5, 0.5], [3.5, 3.5], [0.5, 3.5]];
    for (mode, expected) in [
        (Primitive::Points, ["#..#", "....", "....", "#..#"]),
        (Primitive::Lines, [".###", "....", "....", "###."]),
        (Primitive::LineStrip, [".###", "...#", "...#", "####"]),
        (Primitive::LineLoop, ["####", "#..#", "#..#", "####"]),
    ] {
        let mut gl = context(4, 4);
        draw(&mut gl, mode, &corners);
        assert_eq!(art(&mut gl), expected, "{mode:?}");
    }
}

#[test]
fn flat_shading_takes_the_last_vertex_but_a_polygons_first() -> Result {
    let [a, b, c, d] = [[-1.0, -1.0], [9.0, -1.0], [9.0, 9.0], [-1.0, 9.0]];
    for (mode, vertices, provoking) in [
        (Primitive::Lines, &[[0.0, 0.5], [4.0, 0.5]][..], 1),
        (Primitive::Triangles, &[a, b, d], 2),
        (Primitive::TriangleStrip, &[a, b, d], 2),
        (Primitive::TriangleFan, &[a, b, d], 2),
        (Primitive::Quads, &[a, b, c, d], 3),
        (Primitive::QuadStrip, &[a, b, d, c], 3),
        (Primitive::Polygon, &[a, b, c, d], 0),
    ] {
        let mut gl = context(4, 1);
        gl.shade_model(ShadeModel::Flat)?;
        gl.begin(mode)?;
        for (i, vertex) in vertices.iter().enumerate() {
            gl.color3fv(if i == provoking { &GREEN } else { &RED });
            gl.vertex2fv(vertex);
        }
        gl.end()?;
        assert_eq!(art(&mut gl), ["GGGG"], "{mode:?}");
    }
    Ok(())
}

#[test]
fn smooth_shading_interpolates() -> Result {
    let mut gl = context(4, 1);
    gl.begin(Primitive::QuadStrip)?;
    for (x, color) in [(0.0, RED), (4.0, GREEN)] {
        gl.color3fv(&color);
        gl.vertex2f(x, 0.0);
        gl.vertex2f(x, 1.0);
    }
    gl.end()?;
    assert_color(pixel(&mut gl, 1, 0), [0.625, 0.375, 0.0]);
    assert_fails(gl.end(), ErrorKind::InvalidOperation);
    Ok(())
}

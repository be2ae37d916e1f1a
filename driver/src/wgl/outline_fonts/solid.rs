//! Draws a glyph whose front is at z = 0, and whose back is at z = -depth.

use gouraud::{Context, FrontFace, Primitive, Result};
use lyon_tessellation::geometry_builder::{BuffersBuilder, Positions, VertexBuffers};
use lyon_tessellation::math::{Point, Vector, vector};
use lyon_tessellation::path::{Path, Polygon};
use lyon_tessellation::{FillOptions, FillTessellator};

use super::outline::{Contour, edges};

/// Sides that meet at a smaller angle, whose cosine is greater than this, are shaded as one curve.
const SMOOTH: f32 = 0.8;

pub(super) fn draw_wire(gl: &mut Context, contours: &[Contour], depth: f32) -> Result {
    gl.begin(Primitive::Lines)?;
    for (a, b) in contours.iter().flat_map(edges) {
        let ends = [(a, 0.0), (b, 0.0), (a, -depth), (b, -depth), (a, 0.0), (a, -depth)];
        ends[..if depth > 0.0 { 6 } else { 2 }].iter().for_each(|(at, z)| gl.vertex3f(at.x, at.y, *z));
    }
    gl.end()
}

pub(super) fn draw_solid(gl: &mut Context, contours: &[Contour], depth: f32) -> Result {
    let face = triangulate(contours);
    gl.front_face(FrontFace::Ccw)?;
    gl.begin(Primitive::Triangles)?;
    gl.normal3f(0.0, 0.0, 1.0);
    face.iter().for_each(|at| gl.vertex3f(at.x, at.y, 0.0));
    if depth > 0.0 {
        gl.normal3f(0.0, 0.0, -1.0);
        face.iter().rev().for_each(|at| gl.vertex3f(at.x, at.y, -depth));
        contours.iter().for_each(|contour| add_sides(gl, contour, depth));
    }
    gl.end()
}

fn add_sides(gl: &mut Context, contour: &Contour, depth: f32) {
    let normals: Vec<Vector> = edges(contour).map(|(a, b)| vector(b.y - a.y, a.x - b.x).normalize()).collect();
    for (number, (a, b)) in edges(contour).enumerate() {
        let beside = |step: usize| {
            let (own, other) = (normals[number], normals[(number + step) % normals.len()]);
            if own.dot(other) > SMOOTH { (own + other).normalize() } else { own }
        };
        let (a, b) = ((a, beside(normals.len() - 1)), (b, beside(1)));
        for ((at, normal), z) in [(a, 0.0), (a, -depth), (b, -depth), (a, 0.0), (b, -depth), (b, 0.0)] {
            gl.normal3f(normal.x, normal.y, 0.0);
            gl.vertex3f(at.x, at.y, z);
        }
    }
}

/// The corners of counter-clockwise triangles.
fn triangulate(contours: &[Contour]) -> Vec<Point> {
    let (mut path, mut mesh) = (Path::builder(), VertexBuffers::<Point, u32>::new());
    contours.iter().for_each(|points| path.add_polygon(Polygon { points, closed: true }));
    // The tolerance is also how near a point must be to count as on an edge.
    let options = FillOptions::non_zero().with_tolerance(1e-5);
    let filled =
        FillTessellator::new().tessellate_path(&path.build(), &options, &mut BuffersBuilder::new(&mut mesh, Positions));
    crate::diagnostics::log_failure(filled);
    let corners = mesh.indices.as_chunks::<3>().0.iter().map(|triangle| triangle.map(|it| mesh.vertices[it as usize]));
    corners.flat_map(|[a, b, c]| if (b - a).cross(c - a) < 0.0 { [a, c, b] } else { [a, b, c] }).collect()
}

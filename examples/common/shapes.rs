//! Shapes for the examples.

use gouraud::{Context, Primitive, Result};
use std::f32::consts::{PI, TAU};

/// Draws the surface that `at` gives, as a position and a normal, for `u` and `v` from 0 to 1.
pub fn surface(gl: &mut Context, steps: u16, at: impl Fn(f32, f32) -> [[f32; 3]; 2]) -> Result {
    for row in 0..steps {
        gl.begin(Primitive::QuadStrip)?;
        for (column, row) in (0..=steps).flat_map(|column| [(column, row + 1), (column, row)]) {
            let (u, v) = (f32::from(column) / f32::from(steps), f32::from(row) / f32::from(steps));
            let [position, normal] = at(u, v);
            gl.color3f(0.5 + 0.5 * (u * TAU).cos(), v, 0.5 + 0.5 * (u * TAU).sin());
            gl.tex_coord2f(u, v);
            gl.normal3fv(&normal);
            gl.vertex3fv(&position);
        }
        gl.end()?;
    }
    Ok(())
}

/// The unit sphere from its bottom up to `share` of the way to its top.
pub fn sphere(gl: &mut Context, share: f32) -> Result {
    surface(gl, 64, |u, v| {
        let ((z, x), (ring, down)) = ((-u * TAU).sin_cos(), (v * share * PI).sin_cos());
        [[ring * x, -down, ring * z]; 2]
    })
}

/// A ring around the z axis, with a radius of 1 and a tube of radius `thickness`.
pub fn torus(gl: &mut Context, thickness: f32) -> Result {
    surface(gl, 64, |u, v| {
        let ((y, x), (z, out)) = ((u * TAU).sin_cos(), (v * TAU).sin_cos());
        let radius = 1.0 + thickness * out;
        [[radius * x, radius * y, thickness * z], [out * x, out * y, z]]
    })
}

/// The square from -1 to 1 in the plane z = 0, with enough vertices to show a light's reach.
pub fn wall(gl: &mut Context) -> Result {
    surface(gl, 96, |u, v| [[2.0 * u - 1.0, 2.0 * v - 1.0, 0.0], [0.0, 0.0, 1.0]])
}

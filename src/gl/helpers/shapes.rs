//! Solids around the origin, with unit normals, texture coordinates and faces that wind anticlockwise from outside.

use crate::{Context, Primitive, Result};
use glam::{Vec2, Vec3};
use std::f32::consts::{PI, TAU};

const MOST_STEPS: u32 = 4096;

/// A point of an outline that is turned about the z axis: its radius and its z, then its normal's.
type Station = (Vec2, Vec2);

fn check(call: &'static str, lengths: &[f32], steps: &[(&str, u32, u32)]) -> Result {
    for &length in lengths {
        ensure!(length > 0.0 && length.is_finite(), InvalidValue, call, "a size is {length}; accepted: more than 0");
    }
    for &(name, count, least) in steps {
        let fits = (least..=MOST_STEPS).contains(&count);
        ensure!(fits, InvalidValue, call, "{name} is {count}; accepted: {least} to {MOST_STEPS}");
    }
    Ok(())
}

impl Context {
    /// Draws a sphere of `slices` around the z axis and `stacks` along it.
    ///
    /// Like the other solids, it sets the current normal and texture coordinates, and is best put in a
    /// [list](Self::compile_list) if it is drawn often.
    ///
    /// # Errors
    ///
    /// For all the solids: `InvalidValue` unless sizes are above 0, and counts are enough for a solid and at most 4,096.
    #[doc(alias = "glutSolidSphere", alias = "gluSphere")]
    pub fn solid_sphere(&mut self, radius: f32, slices: u32, stacks: u32) -> Result {
        check("solid_sphere", &[radius], &[("slices", slices, 3), ("stacks", stacks, 2)])?;
        self.revolve(slices, stacks, |t| {
            let normal = Vec2::new((PI * t).sin().max(0.0), -(PI * t).cos());
            (radius * normal, normal)
        })
    }

    /// Draws a cube with edges of this length.
    #[doc(alias = "glutSolidCube")]
    pub fn solid_cube(&mut self, size: f32) -> Result {
        check("solid_cube", &[size], &[])?;
        self.primitive(Primitive::Quads, |gl| {
            for (axis, sign) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
                let [normal, across, up] =
                    [(0, sign), (1, sign), (2, 1.0)].map(|(next, sign)| sign * Vec3::AXES[(axis + next) % 3]);
                gl.normal(normal);
                for [s, t] in [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]] {
                    gl.tex_coord2f(s, t);
                    gl.vertex(size * (0.5 * normal + (s - 0.5) * across + (t - 0.5) * up));
                }
            }
        })
    }

    /// Draws a closed cone, with its base at z = 0 and its tip at z = `height`.
    #[doc(alias = "glutSolidCone")]
    pub fn solid_cone(&mut self, radius: f32, height: f32, slices: u32, stacks: u32) -> Result {
        check("solid_cone", &[radius, height], &[("slices", slices, 3), ("stacks", stacks, 1)])?;
        let normal = Vec2::new(height, radius).normalize();
        self.revolve(slices, 1, |t| (Vec2::new(radius * t, 0.0), Vec2::NEG_Y))?;
        self.revolve(slices, stacks, |t| (Vec2::new(radius * (1.0 - t), height * t), normal))
    }

    /// Draws a closed cylinder from z = 0 to z = `height`.
    #[doc(alias = "glutSolidCylinder", alias = "gluCylinder")]
    pub fn solid_cylinder(&mut self, radius: f32, height: f32, slices: u32, stacks: u32) -> Result {
        check("solid_cylinder", &[radius, height], &[("slices", slices, 3), ("stacks", stacks, 1)])?;
        self.revolve(slices, 1, |t| (Vec2::new(radius * t, 0.0), Vec2::NEG_Y))?;
        self.revolve(slices, stacks, |t| (Vec2::new(radius, height * t), Vec2::X))?;
        self.revolve(slices, 1, |t| (Vec2::new(radius * (1.0 - t), height), Vec2::Y))
    }

    /// Draws a ring around the z axis. Its tube has `sides`, and there are `rings` along it.
    #[doc(alias = "glutSolidTorus")]
    pub fn solid_torus(&mut self, tube_radius: f32, ring_radius: f32, sides: u32, rings: u32) -> Result {
        check("solid_torus", &[tube_radius, ring_radius], &[("sides", sides, 3), ("rings", rings, 3)])?;
        self.revolve(rings, sides, |t| {
            let normal = Vec2::from_angle(TAU * t.fract());
            (Vec2::new(ring_radius, 0.0) + tube_radius * normal, normal)
        })
    }

    /// `outline` takes `t` from 0 to 1, and must have the outside on its right.
    fn revolve(&mut self, slices: u32, stacks: u32, outline: impl Fn(f32) -> Station) -> Result {
        (0..stacks).try_for_each(|stack| {
            self.primitive(Primitive::QuadStrip, |gl| {
                for (slice, stack) in (0..=slices).flat_map(|slice| [(slice, stack + 1), (slice, stack)]) {
                    let (s, t) = (slice as f32 / slices as f32, stack as f32 / stacks as f32);
                    // The last slice must meet the first exactly.
                    let (outwards, (place, normal)) = (Vec2::from_angle(TAU * s.fract()), outline(t));
                    gl.tex_coord2f(s, t);
                    gl.normal((outwards * normal.x).extend(normal.y));
                    gl.vertex((outwards * place.x).extend(place.y));
                }
            })
        })
    }
}

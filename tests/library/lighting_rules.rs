//! The rules of lighting one by one, with values worked out from the formula.

use crate::support::*;
use gouraud::*;

const L0: Light = Light::Light0;

fn grey(level: f32) -> [f32; 4] {
    [level, level, level, 1.0]
}

/// One white light, and a black material of which the test sets one colour.
fn lit(width: u32, pname: MaterialParam, level: f32) -> Result<Checked> {
    let mut gl = context_with(width, 1, Config::default());
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.materialfv(Face::FrontAndBack, MaterialParam::AmbientAndDiffuse, &grey(0.0))?;
    gl.materialfv(Face::FrontAndBack, pname, &grey(level))?;
    Ok(gl)
}

/// The colour of a vertex. The projection puts any point in the middle of the window.
fn color_at(gl: &mut Context, position: [f32; 4], normal: [f32; 3]) -> Result<[u8; 4]> {
    let mut projection = [0.0; 16];
    projection[if position[3] == 0.0 { 11 } else { 15 }] = if position[3] == 0.0 { -1.0 } else { position[3].signum() };
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_matrixf(&projection)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.clear(ClearMask::COLOR)?;
    gl.begin(Primitive::Points)?;
    gl.normal3fv(&normal);
    gl.vertex4fv(&position);
    gl.end()?;
    Ok(pixel(gl, 0, 0))
}

const ORIGIN: [f32; 4] = [0.0, 0.0, 0.0, 1.0];
const UP: [f32; 3] = [0.0, 0.0, 1.0];

#[test]
fn emission_ambient_and_alpha() -> Result {
    let mut gl = lit(1, MaterialParam::Emission, 0.1)?;
    gl.materialfv(Face::Front, MaterialParam::Ambient, &[0.5, 0.25, 1.0, 0.0])?;
    gl.materialfv(Face::Front, MaterialParam::Diffuse, &[0.0, 0.0, 0.0, 0.4])?;
    gl.lightfv(L0, LightParam::Ambient, &grey(0.4))?;
    assert_color(color_at(&mut gl, ORIGIN, UP)?, [0.1 + 0.5 * 0.6, 0.1 + 0.25 * 0.6, 0.1 + 0.6, 0.4]);
    gl.disable(Capability::Light0)?;
    gl.light_modelfv(LightModelParam::Ambient, &grey(0.8))?;
    assert_color(color_at(&mut gl, ORIGIN, UP)?, [0.5, 0.3, 0.9, 0.4]);
    Ok(())
}

#[test]
fn both_positions_are_homogeneous() -> Result {
    let mut gl = lit(1, MaterialParam::Diffuse, 1.0)?;
    // The light is at (0, 0, 4) and the vertex at (3, 0, 0), so n.L = 4/5.
    for (light_w, vertex_w) in [(1.0, 1.0), (2.0, 1.0), (1.0, 4.0), (-2.0, -0.5)] {
        gl.lightfv(L0, LightParam::Position, &[0.0, 0.0, 4.0 * light_w, light_w])?;
        assert_color(color_at(&mut gl, [3.0 * vertex_w, 0.0, 0.0, vertex_w], UP)?, [0.8; 3]);
    }
    // From a vertex at infinity, the light lies in the opposite direction.
    assert_color(color_at(&mut gl, [4.0, 0.0, -3.0, 0.0], UP)?, [0.6; 3]);
    Ok(())
}

#[test]
fn the_highlight_uses_the_half_vector_of_a_distant_or_local_viewer() -> Result {
    let mut gl = lit(1, MaterialParam::Specular, 1.0)?;
    gl.materialf(Face::Front, MaterialParam::Shininess, 4.0)?;
    let vertex = [3.0, 0.0, -4.0, 1.0];
    assert_color(color_at(&mut gl, vertex, UP)?, [1.0; 3]);
    gl.light_modeli(LightModelParam::LocalViewer, true)?;
    // L + v = (-0.6, 0, 1.8), so (n.h)^2 = 0.9.
    assert_color(color_at(&mut gl, vertex, UP)?, [0.81; 3]);
    Ok(())
}

#[test]
fn zero_to_the_power_zero_is_one_and_a_light_behind_gives_no_highlight() -> Result {
    let mut gl = lit(1, MaterialParam::Specular, 0.5)?;
    gl.lightfv(L0, LightParam::Position, &[1.0, 0.0, 0.0, 0.0])?;
    // n.L > 0 and n.h < 0.
    assert_color(color_at(&mut gl, ORIGIN, [0.6, 0.0, -0.8])?, [0.5; 3]);
    // n.h > 0, with n.L < 0 and with n.L = 0.
    assert_color(color_at(&mut gl, ORIGIN, [-0.6, 0.0, 0.8])?, [0.0; 3]);
    assert_color(color_at(&mut gl, ORIGIN, UP)?, [0.0; 3]);
    gl.materialf(Face::Front, MaterialParam::Shininess, 0.001)?;
    assert_color(color_at(&mut gl, ORIGIN, [0.6, 0.0, -0.8])?, [0.0; 3]);
    Ok(())
}

#[test]
fn only_positional_lights_are_attenuated() -> Result {
    let mut gl = lit(1, MaterialParam::Diffuse, 1.0)?;
    gl.lightf(L0, LightParam::ConstantAttenuation, 0.5)?;
    gl.lightf(L0, LightParam::LinearAttenuation, 0.25)?;
    gl.lightf(L0, LightParam::QuadraticAttenuation, 0.375)?;
    assert_color(color_at(&mut gl, ORIGIN, UP)?, [1.0; 3]);
    gl.lightfv(L0, LightParam::Position, &[0.0, 0.0, 2.0, 1.0])?;
    assert_color(color_at(&mut gl, ORIGIN, UP)?, [0.4; 3]);
    Ok(())
}

#[test]
fn a_spot_dims_towards_its_edge_and_cuts_off_ambient_light_too() -> Result {
    let mut gl = lit(1, MaterialParam::Ambient, 1.0)?;
    gl.light_modelfv(LightModelParam::Ambient, &grey(0.0))?;
    gl.lightfv(L0, LightParam::Ambient, &grey(1.0))?;
    gl.lightfv(L0, LightParam::Position, &[0.0, 0.0, 4.0, 1.0])?;
    gl.lightfv(L0, LightParam::SpotDirection, &[0.0, 0.0, -7.0])?;
    gl.lightf(L0, LightParam::SpotExponent, 2.0)?;
    // The vertex lies 36.9 degrees from the axis.
    for (cutoff, expected) in [(180.0, 1.0), (90.0, 0.64), (37.0, 0.64), (36.8, 0.0)] {
        gl.lightf(L0, LightParam::SpotCutoff, cutoff)?;
        assert_color(color_at(&mut gl, [3.0, 0.0, 0.0, 1.0], UP)?, [expected; 3]);
    }
    gl.lightf(L0, LightParam::SpotCutoff, 40.0)?;
    gl.lightfv(L0, LightParam::Position, &[3.0, 0.0, 4.0, 0.0])?;
    assert_color(color_at(&mut gl, ORIGIN, UP)?, [0.64; 3]);
    Ok(())
}

#[test]
fn separate_specular_is_clamped_apart_from_the_primary_colour() -> Result {
    let mut gl = lit(1, MaterialParam::Specular, 0.75)?;
    gl.materialfv(Face::Front, MaterialParam::Emission, &grey(-0.5))?;
    assert_color(color_at(&mut gl, ORIGIN, UP)?, [0.25; 3]);
    gl.light_modeli(LightModelParam::ColorControl, ColorControl::SeparateSpecularColor)?;
    assert_color(color_at(&mut gl, ORIGIN, UP)?, [0.75; 3]);
    Ok(())
}

#[test]
fn normals_go_through_the_inverse_transpose_and_are_made_unit_only_on_request() -> Result {
    let mut gl = lit(1, MaterialParam::Diffuse, 1.0)?;
    gl.scalef(1.0, 1.0, 2.0)?;
    // In eye space this is (0.4, 0, 0.3).
    let normal = [0.4, 0.0, 0.6];
    assert_color(color_at(&mut gl, ORIGIN, normal)?, [0.3; 3]);
    gl.enable(Capability::RescaleNormal)?;
    assert_color(color_at(&mut gl, ORIGIN, [0.0, 0.0, 0.8])?, [0.8; 3]);
    gl.enable(Capability::Normalize)?;
    assert_color(color_at(&mut gl, ORIGIN, normal)?, [0.6; 3]);
    Ok(())
}

#[test]
fn degenerate_input_gives_no_nan() -> Result {
    let mut gl = lit(1, MaterialParam::Emission, 0.5)?;
    gl.enable(Capability::Normalize)?;
    assert_color(color_at(&mut gl, ORIGIN, [0.0; 3])?, [0.5, 0.5, 0.5, 1.0]);
    // A light at the vertex, with no attenuation at all, seen from the same place.
    gl.light_modeli(LightModelParam::LocalViewer, true)?;
    gl.lightfv(L0, LightParam::Position, &ORIGIN)?;
    gl.lightf(L0, LightParam::ConstantAttenuation, 0.0)?;
    gl.materialfv(Face::Front, MaterialParam::Specular, &[1.0, 0.0, 0.0, 1.0])?;
    assert_color(color_at(&mut gl, ORIGIN, UP)?, [0.5; 3]);
    // A highlight beyond any float.
    gl.lightfv(L0, LightParam::Position, &[0.0, 0.0, 1.0, 0.0])?;
    gl.disable(Capability::Normalize)?;
    gl.materialf(Face::Front, MaterialParam::Shininess, 128.0)?;
    assert_color(color_at(&mut gl, ORIGIN, [0.0, 0.0, 1000.0])?, [1.0, 0.5, 0.5]);
    gl.scalef(1.0, 0.0, 0.0)?;
    assert_color(color_at(&mut gl, ORIGIN, [0.0, 1.0, 0.0])?, [0.5; 3]);
    Ok(())
}

#[test]
fn colours_are_clamped_before_interpolation_and_a_material_applies_from_the_next_vertex() -> Result {
    let mut gl = lit(4, MaterialParam::Emission, 3.0)?;
    gl.begin(Primitive::QuadStrip)?;
    for x in [-1.0, 1.0] {
        gl.vertex2f(x, -1.0);
        gl.vertex2f(x, 1.0);
        gl.materialfv(Face::Front, MaterialParam::Emission, &grey(0.5))?;
        gl.materialfv(Face::Front, MaterialParam::Emission, &grey(-2.0))?;
    }
    gl.end()?;
    assert_color(pixel(&mut gl, 1, 0), [0.625; 3]);
    assert_color(color_at(&mut gl, ORIGIN, UP)?, [0.0; 3]);
    Ok(())
}

#[test]
fn a_variant_follows_whichever_part_of_the_material_changes_between_vertices() -> Result {
    use MaterialParam::{Ambient, Diffuse, Emission, Specular};
    for (pname, weight) in [(Emission, 1.0), (Ambient, 0.2), (Diffuse, 1.0), (Specular, 1.0)] {
        let mut gl = lit(4, pname, 0.2)?;
        gl.set_specialization(Specialization::Always);
        gl.begin(Primitive::QuadStrip)?;
        for x in [-1.0, 1.0] {
            gl.vertex2f(x, -1.0);
            gl.vertex2f(x, 1.0);
            gl.materialfv(Face::Front, pname, &grey(1.0))?;
        }
        gl.end()?;
        assert_color(pixel(&mut gl, 1, 0), [0.5 * weight; 3]);
    }
    Ok(())
}

#[test]
fn a_polygon_that_faces_back_takes_the_back_material_and_the_reversed_normal() -> Result {
    let mut gl = lit(4, MaterialParam::Diffuse, 1.0)?;
    gl.materialfv(Face::Front, MaterialParam::Emission, &[1.0, 0.0, 0.0, 1.0])?;
    gl.materialfv(Face::Back, MaterialParam::Diffuse, &[0.0, 1.0, 0.0, 1.0])?;
    gl.normal3f(0.0, 0.0, -1.0);
    gl.point_size(9.0)?;
    gl.line_width(3.0)?;
    let clockwise = [[-1.0, 0.0], [0.0, 0.9], [1.0, 0.0], [0.0, -0.9]];
    let middle = |gl: &mut Context, mode| {
        gl.clear(ClearMask::COLOR).unwrap();
        draw(gl, mode, &clockwise);
        art(gl)[0].remove(1)
    };
    assert_eq!(middle(&mut gl, Primitive::Quads), 'R');
    gl.light_modeli(LightModelParam::TwoSide, true)?;
    for (front_face, expected) in [(FrontFace::Ccw, 'G'), (FrontFace::Cw, 'R')] {
        gl.front_face(front_face)?;
        for &mode in PolygonMode::ALL {
            gl.polygon_mode(Face::FrontAndBack, mode)?;
            assert_eq!(middle(&mut gl, Primitive::Quads), expected, "{front_face:?} {mode:?}");
        }
        assert_eq!([Primitive::Points, Primitive::LineLoop].map(|mode| middle(&mut gl, mode)), ['R'; 2]);
    }
    Ok(())
}

#[test]
fn flat_edges_are_lit_where_the_provoking_vertex_is() -> Result {
    let mut gl = lit(4, MaterialParam::Diffuse, 1.0)?;
    gl.shade_model(ShadeModel::Flat)?;
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
    gl.lightfv(L0, LightParam::Position, &[0.0, 8.0, 4.0, 1.0])?;
    draw(&mut gl, Primitive::Triangles, &[[-1.0, 0.0], [1.0, 0.0], [0.0, 5.0]]);
    assert_color(pixel(&mut gl, 1, 0), [0.8; 3]);
    Ok(())
}

#[test]
fn lit_indexes() -> Result {
    let mut gl = context_with(1, 1, Config::indexed(8));
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.lightfv(L0, LightParam::Specular, &grey(0.0))?;
    gl.materialfv(Face::Front, MaterialParam::ColorIndexes, &[16.0, 47.0, 63.0])?;
    // 31.5, to the nearest.
    assert_eq!(color_at(&mut gl, ORIGIN, [0.0, 0.0, 0.5])?[0], 32);
    assert_eq!(color_at(&mut gl, ORIGIN, [0.0, 0.0, -1.0])?[0], 16);
    assert_eq!(color_at(&mut gl, ORIGIN, [0.0, 0.0, 5.0])?[0], 63);
    // d = 0.59 and s = 0.30: 16 + 0.59 * 0.7 * 31 + 0.3 * 47 = 42.9.
    gl.lightfv(L0, LightParam::Diffuse, &[0.0, 1.0, 0.0, 1.0])?;
    gl.lightfv(L0, LightParam::Specular, &[1.0, 0.0, 0.0, 1.0])?;
    assert_eq!(color_at(&mut gl, ORIGIN, UP)?[0], 43);
    Ok(())
}

#[test]
fn indexes_are_interpolated_and_then_masked() -> Result {
    let mut gl = context_with(4, 1, Config::indexed(5));
    gl.begin(Primitive::QuadStrip)?;
    for (x, index) in [(-1.0, 0), (1.0, 64)] {
        gl.indexi(index);
        gl.vertex2f(x, -1.0);
        gl.vertex2f(x, 1.0);
    }
    gl.end()?;
    let indexes = |gl: &mut Context| [0, 1, 2, 3].map(|x| pixel(gl, x, 0)[0]);
    assert_eq!(indexes(&mut gl), [8, 24, 40 - 32, 56 - 32]);
    gl.index_mask(0b01001)?;
    gl.clear_index(0b00111 as f32)?;
    gl.clear(ClearMask::COLOR)?;
    assert_eq!(indexes(&mut gl), [1, 17, 1, 17]);
    gl.index_mask(u32::MAX)?;
    gl.clear_index(35.0)?;
    gl.clear(ClearMask::COLOR)?;
    assert_eq!(indexes(&mut gl), [3; 4]);
    Ok(())
}

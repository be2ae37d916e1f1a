//! Feedback.

use crate::support::*;
use FeedbackToken::{Line, LineReset, Point, Polygon};
use gouraud::*;

const SQUARE: [[f32; 2]; 4] = [[1.0, 1.0], [3.0, 1.0], [3.0, 3.0], [1.0, 3.0]];

/// Tokens, each with the numbers after it.
fn records(records: &[(FeedbackToken, &[f64])]) -> Vec<f64> {
    records.iter().flat_map(|(token, values)| [&[token.to_gl().into()], *values].concat()).collect()
}

fn fed_back(gl: &mut Context, layout: FeedbackType, mode: Primitive, vertices: &[[f32; 2]]) -> Vec<f32> {
    feedback(gl, layout, |gl| {
        draw(gl, mode, vertices);
        Ok(())
    })
}

#[test]
fn each_layout_has_its_values() -> Result {
    let (rgba, tex_coord) = ([1.0, 0.5, 0.0, 1.0], [6.0, 7.0, 0.0, 1.0]);
    for (config, color) in [(Config::default(), &rgba[..]), (Config::indexed(8), &[9.0])] {
        let mut gl = context_with(8, 8, config);
        gl.color3f(1.5, 0.5, 0.0);
        gl.indexi(9);
        gl.tex_coord2i(6, 7);
        let position = [6.0, 2.0, 0.5, 2.0];
        let layouts: [&[&[f64]]; 5] = [
            &[&position[..2]],
            &[&position[..3]],
            &[&position[..3], color],
            &[&position[..3], color, &tex_coord],
            &[&position, color, &tex_coord],
        ];
        for (&layout, parts) in FeedbackType::ALL.iter().zip(layouts) {
            let values = feedback(&mut gl, layout, |gl| {
                gl.begin(Primitive::Points)?;
                gl.vertex4i(1, -1, 0, 2);
                gl.vertex2i(2, 0);
                gl.end()
            });
            assert_close(&values, &records(&[(Point, &parts.concat())]));
        }
    }
    Ok(())
}

#[test]
fn the_first_line_after_a_stipple_reset_says_so() {
    let mut gl = context(4, 4);
    let lines = records(&[(LineReset, &[1.0, 1.0, 3.0, 1.0]), (LineReset, &[3.0, 3.0, 1.0, 3.0])]);
    assert_close(&fed_back(&mut gl, FeedbackType::Xy, Primitive::Lines, &SQUARE), &lines);
    let partly_outside = [[9.0, 9.0], [7.0, 1.0], [3.0, 1.0], [3.0, 3.0]];
    let strip = records(&[(LineReset, &[4.0, 1.0, 3.0, 1.0]), (Line, &[3.0, 1.0, 3.0, 3.0])]);
    assert_close(&fed_back(&mut gl, FeedbackType::Xy, Primitive::LineStrip, &partly_outside), &strip);

    let long = fed_back(&mut gl, FeedbackType::Xy, Primitive::LineLoop, &SQUARE.repeat(700));
    let resets = long.chunks(5).filter(|record| record[0] == LineReset.to_gl() as f32).count();
    assert_eq!((long.len(), resets), (2800 * 5, 1));
}

#[test]
fn clipping_interpolates_smooth_colours_and_keeps_flat_ones() -> Result {
    let mut gl = context(4, 4);
    for (model, reds) in [(ShadeModel::Smooth, [0.0, 0.5, 1.0, 1.0]), (ShadeModel::Flat, [1.0; 4])] {
        gl.shade_model(model)?;
        let values = feedback(&mut gl, FeedbackType::XyzColor, |gl| {
            gl.begin(Primitive::Triangles)?;
            for (red, corner) in [(0.0, [0, 0]), (1.0, [8, 0]), (1.0, [0, 4])] {
                gl.color3f(red, 0.0, 0.0);
                gl.vertex2iv(&corner);
            }
            gl.end()
        });
        let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [0.0, 4.0]];
        let vertices = corners.iter().zip(reds).flat_map(|([x, y], red)| [*x, *y, 0.5, red, 0.0, 0.0, 1.0]);
        assert_close(&values, &records(&[(Polygon, &[4.0].into_iter().chain(vertices).collect::<Vec<_>>())]));
    }
    Ok(())
}

#[test]
fn polygon_modes_follow_edge_flags_and_clipping() -> Result {
    let mut gl = context(4, 4);
    gl.clip_plane(ClipPlane::Plane2, &[-1.0, 0.0, 0.0, 2.0])?;
    gl.enable(Capability::ClipPlane2)?;
    let square = |gl: &mut Context| {
        gl.begin(Primitive::Quads)?;
        for (corner, flag) in SQUARE.iter().zip([false, false, true, false]) {
            gl.edge_flag(flag);
            gl.vertex2fv(corner);
        }
        gl.end()
    };
    gl.polygon_mode(Face::Front, PolygonMode::Line)?;
    let edges = records(&[(LineReset, &[2.0, 1.0, 2.0, 3.0]), (Line, &[2.0, 3.0, 1.0, 3.0])]);
    assert_close(&feedback(&mut gl, FeedbackType::Xy, square), &edges);
    gl.polygon_mode(Face::Front, PolygonMode::Point)?;
    assert_close(&feedback(&mut gl, FeedbackType::Xy, square), &records(&[(Point, &[2.0, 1.0]), (Point, &[2.0, 3.0])]));
    gl.front_face(FrontFace::Cw)?;
    assert_eq!(feedback(&mut gl, FeedbackType::Xy, square)[..2], [Polygon.to_gl() as f32, 4.0]);
    gl.enable(Capability::CullFace)?;
    assert_eq!(feedback(&mut gl, FeedbackType::Xy, square), []);
    Ok(())
}

#[test]
fn a_back_face_takes_the_back_material_of_each_vertex() -> Result {
    let mut gl = context(4, 4);
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.light_modeli(LightModelParam::TwoSide, true)?;
    gl.normal3f(0.0, 0.0, -1.0);
    let values = feedback(&mut gl, FeedbackType::XyzColor, |gl| {
        gl.begin(Primitive::Triangles)?;
        for (corner, red) in SQUARE.iter().rev().zip([0.1, 0.2, 0.3]) {
            gl.materialfv(Face::Back, MaterialParam::Diffuse, &[red, 0.0, 0.0, 1.0])?;
            gl.vertex2fv(corner);
        }
        gl.end()
    });
    assert_close(&[values[5], values[12], values[19]], &[0.14, 0.24, 0.34]);
    Ok(())
}

#[test]
fn pixel_calls_and_markers_leave_tokens() -> Result {
    use FeedbackToken::{Bitmap, CopyPixel, DrawPixel, PassThrough};
    let mut gl = context(2, 1);
    let pixel_calls = |gl: &mut Context| {
        gl.bitmap(1, 1, 0.0, 0.0, 1.0, 0.0, &[0xff; 4])?;
        gl.pass_through(2.5)?;
        gl.draw_pixels(1, 1, PixelFormat::Rgba, PixelType::UnsignedByte, &[255; 4])?;
        gl.copy_pixels(0, 0, 1, 1, PixelCopyType::Color)
    };
    let expected = [(Bitmap, &[0.0; 2][..]), (PassThrough, &[2.5]), (DrawPixel, &[1.0, 0.0]), (CopyPixel, &[1.0, 0.0])];
    assert_close(&feedback(&mut gl, FeedbackType::Xy, pixel_calls), &records(&expected));
    gl.raster_pos2i(-1, 0)?;
    assert_close(&feedback(&mut gl, FeedbackType::Xy, pixel_calls), &records(&expected[1..2]));
    assert_eq!(art(&mut gl), [".."]);
    Ok(())
}

#[test]
fn vertices_that_are_not_finite_give_nothing() {
    let mut gl = context(4, 4);
    for bad in [f32::NAN, f32::INFINITY] {
        for mode in [Primitive::Lines, Primitive::Triangles] {
            assert_eq!(fed_back(&mut gl, FeedbackType::Xy, mode, &[[1.0, 1.0], [bad, 1.0], [1.0, 2.0]]), []);
        }
    }
}

#[test]
fn an_overflow_keeps_what_fits() -> Result {
    let mut gl = Context::state_only();
    gl.feedback_buffer(3, FeedbackType::Xy)?;
    gl.render_mode(RenderMode::Feedback)?;
    assert_fails(gl.feedback_buffer(9, FeedbackType::Xy), ErrorKind::InvalidOperation);
    gl.pass_through(1.0)?;
    gl.pass_through(2.0)?;
    let captured = gl.render_mode(RenderMode::Feedback)?;
    assert_eq!((captured.count, captured.feedback.len()), (-1, 3));
    gl.pass_through(1.0)?;
    assert_eq!(gl.render_mode(RenderMode::Render)?.count, 2);
    Ok(())
}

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

#[test]
fn wide_and_stippled_lines() -> Result {
    let mut gl = context(8, 4);
    gl.line_width(2.0)?;
    gl.line_stipple(2, 0b1101)?;
    gl.enable(Capability::LineStipple)?;
    // The pattern runs on through a strip.
    draw(&mut gl, Primitive::LineStrip, &[[0.0, 3.0], [3.0, 3.0], [8.0, 3.0]]);
    // And starts again at each separate line.
    gl.line_width(1.0)?;
    draw(&mut gl, Primitive::Lines, &[[0.5, 0.5], [3.5, 0.5], [3.5, 0.5], [8.5, 0.5]]);
    assert_eq!(art(&mut gl), ["##..####", "##..####", "........", "##.##..#"]);
    Ok(())
}

#[test]
fn a_line_from_behind_the_eye_is_clipped() -> Result {
    let mut gl = context_with(8, 3, Config::default());
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.frustum(-1.0, 1.0, -1.0, 1.0, 1.0, 10.0)?;
    gl.begin(Primitive::Lines)?;
    gl.vertex3f(0.0, 0.0, -3.0);
    gl.vertex3f(1.0, 0.0, 1.0);
    gl.end()?;
    // It leaves through the near plane at x = 0.5.
    assert_eq!(art(&mut gl), ["........", "....##..", "........"]);
    Ok(())
}

#[test]
fn points_are_sized_attenuated_and_clipped_by_their_centre() -> Result {
    let mut gl = context(8, 4);
    // Halves round down.
    gl.point_size(3.5)?;
    draw(&mut gl, Primitive::Points, &[[1.9, 1.1], [8.5, 3.5]]);
    gl.point_size(12.0)?;
    // At a depth of 0.5 the size is 2.
    gl.translatef(0.0, 0.0, -0.5)?;
    gl.point_parameterfv(PointParam::DistanceAttenuation, &[6.0, 20.0, 80.0])?;
    draw(&mut gl, Primitive::Points, &[[5.9, 1.1]]);
    assert_eq!(art(&mut gl), ["........", "###.....", "###..##.", "###..##."]);
    Ok(())
}

#[test]
fn a_small_point_is_the_pixel_that_holds_it() -> Result {
    let points = [[0.0, 0.0], [2.0, 1.0], [3.99, 2.99], [5.5, 0.5], [7.0, 3.0], [8.0, 1.0], [4.0, 4.0], [-0.01, 2.0]];
    let mut gl = context(8, 4);
    // None of this applies to points.
    gl.enable(Capability::CullFace)?;
    gl.cull_face(Face::FrontAndBack)?;
    gl.enable(Capability::PolygonStipple)?;
    gl.polygon_stipple(&[0; 128])?;
    gl.new_list(1, ListMode::CompileAndExecute)?;
    (0..20).for_each(|_| draw(&mut gl, Primitive::Points, &points));
    gl.end_list()?;
    let expected = [".......#", "...#....", "..#.....", "#....#.."];
    assert_eq!(art(&mut gl), expected);
    gl.clear(ClearMask::COLOR)?;
    gl.call_list(1)?;
    assert_eq!(art(&mut gl), expected);
    // The size may change between two draws that would otherwise merge.
    gl.clear(ClearMask::COLOR)?;
    draw(&mut gl, Primitive::Points, &[[1.0, 1.0]]);
    gl.point_size(2.0)?;
    draw(&mut gl, Primitive::Points, &[[5.0, 1.0]]);
    assert_eq!(art(&mut gl), ["........", "........", ".#..##..", "....##.."]);
    Ok(())
}

#[test]
fn smooth_points_and_lines_cover_their_area() -> Result {
    let covered =
        |gl: &mut Context| gl.picture().unwrap().rgba.chunks(4).map(|pixel| f64::from(pixel[3]) / 255.0).sum::<f64>();
    let mut gl = context(32, 32);
    gl.enable(Capability::PointSmooth)?;
    gl.point_size(10.0)?;
    draw(&mut gl, Primitive::Points, &[[15.3, 16.8]]);
    assert!((covered(&mut gl) / (25.0 * std::f64::consts::PI) - 1.0).abs() < 0.02);
    gl.clear(ClearMask::COLOR)?;
    gl.enable(Capability::LineSmooth)?;
    gl.line_width(2.5)?;
    draw(&mut gl, Primitive::Lines, &[[5.0, 5.0], [21.0, 17.0]]);
    assert!((covered(&mut gl) / 50.0 - 1.0).abs() < 0.02);
    Ok(())
}

#[test]
fn polygon_modes_follow_facing_culling_and_edge_flags() -> Result {
    let square = [[0.5, 0.5], [3.5, 0.5], [3.5, 3.5], [0.5, 3.5]];
    let mut gl = context(4, 4);
    gl.polygon_mode(Face::Front, PolygonMode::Line)?;
    gl.polygon_mode(Face::Back, PolygonMode::Point)?;
    gl.begin(Primitive::Quads)?;
    for (i, corner) in square.iter().enumerate() {
        gl.edge_flag(i != 2);
        gl.vertex2fv(corner);
    }
    gl.end()?;
    assert_eq!(art(&mut gl), ["#...", "#..#", "#..#", "####"]);
    gl.clear(ClearMask::COLOR)?;
    gl.front_face(FrontFace::Cw)?;
    draw(&mut gl, Primitive::Polygon, &square);
    assert_eq!(art(&mut gl), ["#..#", "....", "....", "#..#"]);
    gl.clear(ClearMask::COLOR)?;
    gl.enable(Capability::CullFace)?;
    draw(&mut gl, Primitive::Polygon, &square);
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Fill)?;
    gl.cull_face(Face::FrontAndBack)?;
    gl.front_face(FrontFace::Ccw)?;
    draw(&mut gl, Primitive::Polygon, &square);
    draw(&mut gl, Primitive::Points, &[[1.5, 1.5]]);
    assert_eq!(art(&mut gl), ["....", "....", ".#..", "...."]);
    Ok(())
}

#[test]
fn polygon_offset_separates_fills_and_edges() -> Result {
    for (mode, capability) in
        [(PolygonMode::Fill, Capability::PolygonOffsetFill), (PolygonMode::Line, Capability::PolygonOffsetLine)]
    {
        let mut gl = context(4, 1);
        gl.clear(ClearMask::DEPTH)?;
        gl.enable(Capability::DepthTest)?;
        gl.rectf(0.0, 0.0, 4.0, 1.0)?;
        gl.polygon_mode(Face::FrontAndBack, mode)?;
        gl.enable(capability)?;
        for (units, color, left) in [(2.0, RED, -1.0), (-2.0, GREEN, 2.5)] {
            gl.polygon_offset(0.0, units)?;
            gl.color3fv(&color);
            gl.rectf(left, 0.5, 9.0, 9.0)?;
        }
        assert_eq!(art(&mut gl), ["##GG"], "{mode:?}");
    }
    Ok(())
}

#[test]
fn all_six_clip_planes_clip_in_eye_space() -> Result {
    let mut gl = context(8, 1);
    for (i, &plane) in ClipPlane::ALL.iter().enumerate() {
        gl.translatef(1.0, 0.0, 0.0)?;
        gl.clip_plane(plane, &[1.0, 0.0, 0.0, 0.0])?;
        gl.enable(Capability::ALL[Capability::ClipPlane0 as usize + i])?;
        gl.clear(ClearMask::COLOR)?;
        gl.rectf(-9.0, 0.0, 9.0, 1.0)?;
        assert_eq!(art(&mut gl), [".".repeat(i + 1) + &"#".repeat(7 - i)]);
        assert_eq!(gl.get_clip_plane(plane)?, [1.0, 0.0, 0.0, -1.0 - i as f64]);
    }
    Ok(())
}

#[test]
fn opposite_clip_planes_share_no_pixel_and_miss_none() -> Result {
    let mut gl = context(5, 1);
    gl.enable(Capability::ClipPlane0)?;
    gl.enable(Capability::Blend)?;
    gl.blend_func(BlendFactor::One, BlendFactor::One)?;
    for (color, sign) in [(RED, -1.0), (GREEN, 1.0)] {
        gl.clip_plane(ClipPlane::Plane0, &[sign, 0.0, 0.0, -2.5 * sign])?;
        gl.color3fv(&color);
        gl.rectf(0.0, 0.0, 8.0, 1.0)?;
    }
    assert_eq!(art(&mut gl), ["RRGGG"]);
    Ok(())
}

/// Begin and End are drawn in batches. Here the batches' joints must not show.
#[test]
fn long_sequences_are_whole() -> Result {
    const COUNT: usize = 4000;
    let lit = |gl: &mut Context| art(gl).concat().replace('.', "").len();
    // Along the bottom row, then back along the top one.
    let ring = |margin: f32| -> Vec<[f32; 2]> {
        let along = |i: usize| margin + (i as f32 / (COUNT / 2 - 1) as f32) * (100.0 - 2.0 * margin);
        (0..COUNT / 2)
            .map(|i| [along(i), margin])
            .chain((0..COUNT / 2).rev().map(|i| [along(i), 4.0 - margin]))
            .collect()
    };
    let zigzag: Vec<_> =
        (0..COUNT).map(|i| [(i / 2) as f32 / (COUNT / 2 - 1) as f32 * 100.0, 4.0 - (i % 2) as f32 * 4.0]).collect();
    for (mode, polygon_mode, vertices, expected) in [
        (Primitive::TriangleStrip, PolygonMode::Fill, zigzag.clone(), 400),
        (Primitive::QuadStrip, PolygonMode::Fill, zigzag, 400),
        (Primitive::TriangleFan, PolygonMode::Fill, ring(0.0), 400),
        (Primitive::Polygon, PolygonMode::Fill, ring(0.0), 400),
        (Primitive::Polygon, PolygonMode::Line, ring(0.5), 204),
        (Primitive::LineLoop, PolygonMode::Fill, ring(0.5), 204),
        (Primitive::LineStrip, PolygonMode::Fill, ring(0.5), 201),
    ] {
        let mut gl = context(100, 4);
        gl.enable(Capability::CullFace)?;
        gl.polygon_mode(Face::FrontAndBack, polygon_mode)?;
        draw(&mut gl, mode, &vertices);
        assert_eq!(lit(&mut gl), expected, "{mode:?} {polygon_mode:?}");
    }
    Ok(())
}

#[test]
fn materials_change_throughout_a_long_sequence() -> Result {
    for mode in [Primitive::LineStrip, Primitive::QuadStrip] {
        let mut gl = context(3000, 1);
        gl.enable(Capability::Lighting)?;
        gl.light_modelfv(LightModelParam::Ambient, &[0.0; 4])?;
        gl.shade_model(ShadeModel::Flat)?;
        gl.begin(mode)?;
        for x in 0..=3000 {
            let color = if x % 3 == 0 { [1.0, 0.0, 0.0, 1.0] } else { [0.0, 1.0, 0.0, 1.0] };
            gl.materialfv(Face::Front, MaterialParam::Emission, &color)?;
            let heights: &[f32] = if mode == Primitive::LineStrip { &[0.5] } else { &[0.0, 1.0] };
            heights.iter().for_each(|&y| gl.vertex2f(x as f32, y));
        }
        gl.end()?;
        assert_eq!(art(&mut gl), ["GGR".repeat(1000)], "{mode:?}");
    }
    Ok(())
}

//! With `GL_MULTISAMPLE` off, a multisampled target gets what a plain one would. MuJoCo's segmentation relies on it.

use crate::embedding::{frame, host_and_guest};
use crate::support::*;
use crate::texture_support::*;
use gouraud::*;

const SIDE: u32 = 64;

/// Edges of every origin: of polygons, lines, points, a clip plane, texels and the alpha test.
fn scene(gl: &mut Context) -> Result {
    gl.disable(Capability::Multisample)?;
    gl.clear_color(0.0, 0.0, 0.0, 1.0)?;
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    gl.enable(Capability::DepthTest)?;
    use_pixel_coordinates(gl, SIDE, SIDE);
    // They cross. Depth is level along x, where SwiftShader gets that of a sample wrong.
    gl.primitive(Primitive::Triangles, |gl| {
        gl.color3f(1.0, 0.0, 0.0);
        [[2.25, 3.0], [30.0, 7.75], [9.5, 29.0]].into_iter().for_each(|[x, y]| gl.vertex3f(x, y, (y - 15.7) / 32.0));
        gl.color3f(0.0, 1.0, 0.0);
        [[1.0, 20.25], [21.5, 1.0], [28.0, 27.0]].into_iter().for_each(|[x, y]| gl.vertex3f(x, y, (15.7 - y) / 32.0));
    })?;
    gl.disable(Capability::DepthTest)?;
    gl.color3f(0.0, 0.0, 1.0);
    for (size, left) in [(1.0, 33.25), (3.0, 47.5)] {
        gl.line_width(size)?;
        gl.point_size(size)?;
        draw(gl, Primitive::LineStrip, &[[left, 3.25], [left + 11.0, 9.5], [left + 2.0, 22.75]]);
        draw(gl, Primitive::Points, &[[left, 27.25]]);
    }
    gl.clip_plane(ClipPlane::Plane0, &[-1.0, -0.31, 0.0, 35.1])?;
    gl.enable(Capability::ClipPlane0)?;
    gl.rectf(2.3, 34.3, 30.0, 60.7)?;
    gl.disable(Capability::ClipPlane0)?;
    gl.color3f(1.0, 1.0, 1.0);
    use_texture(gl, 2, &[RED, GREEN, [0; 4], WHITE]);
    gl.alpha_func(CompareFunc::Greater, 0.5)?;
    gl.enable(Capability::AlphaTest)?;
    textured_rect(gl, [34.3, 35.6, 25.3, 23.3], 2.0);
    Ok(())
}

fn assert_same(actual: &Picture, expected: &Picture) {
    for (x, y) in (0..SIDE).flat_map(|x| (0..SIDE).map(move |y| (x, y))) {
        assert_eq!(actual.pixel(x, y), expected.pixel(x, y), "at {x}, {y}");
    }
}

#[test]
fn colours_and_depths_are_those_of_the_pixels_centres() -> Result {
    let drawn = |samples: u32| {
        let mut config = Config::default();
        config.samples = samples;
        let mut gl = context_with(SIDE, SIDE, config);
        scene(&mut gl)?;
        let mut depths = vec![0.0_f32; (SIDE * SIDE) as usize];
        let out = bytemuck::cast_slice_mut(&mut depths);
        gl.read_pixels(0, 0, SIDE as i32, SIDE as i32, PixelFormat::DepthComponent, PixelType::Float, out)?;
        Ok((gl.picture()?, depths))
    };
    let ((picture, depths), (plain_picture, plain_depths)) = (drawn(4)?, drawn(1)?);
    let furthest = depths.iter().zip(&plain_depths).map(|(depth, plain)| (depth - plain).abs()).fold(0.0, f32::max);
    assert!(furthest < 1e-4, "a depth is {furthest} off");
    assert_same(&picture, &plain_picture);
    Ok(())
}

#[test]
fn so_they_are_in_a_hosts_pass() -> Result {
    let drawn = |samples: u32| {
        let mut format = PassFormat::new(wgpu::TextureFormat::Rgba8Unorm, Some(wgpu::TextureFormat::Depth32Float));
        format.samples = samples;
        let (host, mut gl) = host_and_guest(format)?;
        scene(&mut gl)?;
        // This hides the host's own board.
        gl.clear_depth(0.0)?;
        gl.clear(ClearMask::DEPTH)?;
        frame(&host, &mut gl)
    };
    assert_same(&drawn(4)?, &drawn(1)?);
    Ok(())
}

#[test]
fn a_fragment_covers_all_samples_and_leaves_smooth_edges_alone() -> Result {
    let mut config = Config::default();
    config.samples = 4;
    let mut gl = context_with(4, 1, config);
    use_pixel_coordinates(&mut gl, 4, 1);
    gl.rectf(0.0, 0.0, 0.5, 1.0)?;
    gl.disable(Capability::Multisample)?;
    gl.begin_query(QueryTarget::SamplesPassed, 1)?;
    gl.rectf(1.4, 0.0, 3.4, 1.0)?;
    gl.end_query(QueryTarget::SamplesPassed)?;
    for (x, share) in [(0, 0.5), (1, 1.0), (2, 1.0), (3, 0.0)] {
        assert_color(pixel(&mut gl, x, 0), [share; 3]);
    }
    let count = gl.get_query_objectuiv(1, QueryObjectParam::Result)?;
    assert_eq!(count, 8);
    Ok(())
}

fn multisampled(side: u32) -> Checked {
    let mut config = Config::default();
    config.samples = 4;
    let mut gl = context_with(side, side, config);
    use_pixel_coordinates(&mut gl, side, side);
    gl
}

/// Clipped triangles, and faces that lie in one plane, so that rounding decides the depth test. All are red or green.
fn close_calls(gl: &mut Context) -> Result {
    let mut random = fastrand::Rng::with_seed(7);
    gl.disable(Capability::Multisample)?;
    gl.enable(Capability::DepthTest)?;
    gl.primitive(Primitive::Triangles, |gl| {
        let mut corners = vec![[14, 90], [44, -36], [79, 11]];
        corners.extend((0..120).map(|_| [(); 2].map(|()| random.i32(-40..100))));
        for (i, [x, y]) in corners.into_iter().map(|corner| corner.map(|at| at as f32)).enumerate() {
            gl.color3f((i / 3 % 2) as f32, (1 - i / 3 % 2) as f32, 0.0);
            gl.vertex3f(x, y, x / 310.0 - y / 470.0);
        }
    })
}

#[track_caller]
fn assert_unmixed(gl: &mut Context, side: u32) {
    let picture = gl.picture().unwrap();
    for (x, y) in (0..side).flat_map(|x| (0..side).map(move |y| (x, y))) {
        let pixel = picture.pixel(x, picture.height - 1 - y);
        assert!(pixel[..3].iter().all(|part| [0, 255].contains(part)), "{pixel:?} at {x}, {y}");
    }
}

#[test]
fn the_samples_of_a_pixel_agree_after_a_clear() -> Result {
    let mut gl = multisampled(SIDE);
    // The second is a scissored clear of all that the smooth edges could reach.
    for (side, flushes) in [(SIDE, false), (SIDE - 9, false), (SIDE, true), (SIDE - 9, true)] {
        gl.disable(Capability::ScissorTest)?;
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
        gl.enable(Capability::ScissorTest)?;
        gl.scissor(0, 0, side as i32, side as i32)?;
        gl.enable(Capability::Multisample)?;
        draw(&mut gl, Primitive::Triangles, &[[1.0, 2.0], [50.0, 9.0], [20.0, 45.0]]);
        gl.flush()?;
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
        if flushes {
            gl.flush()?;
        }
        close_calls(&mut gl)?;
        assert_unmixed(&mut gl, SIDE);
    }
    Ok(())
}

#[test]
fn colours_depths_and_stencil_values_reach_all_samples_for_a_multisampled_draw() -> Result {
    let mut gl = multisampled(4);
    for flushes in [false, true] {
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH | ClearMask::STENCIL)?;
        gl.enable(Capability::DepthTest)?;
        gl.enable(Capability::StencilTest)?;
        gl.disable(Capability::Multisample)?;
        gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Replace)?;
        gl.color3f(1.0, 0.0, 0.0);
        // Near, far with another stencil value, and far.
        for (x, z, stencil) in [(0.0, 0.5, 5), (1.0, -0.5, 6), (2.0, -0.5, 5)] {
            gl.stencil_func(CompareFunc::Always, stencil, 0xff)?;
            gl.primitive(Primitive::Quads, |gl| {
                [[0.3, 0.0], [0.7, 0.0], [0.7, 1.0], [0.3, 1.0]].into_iter().for_each(|[u, y]| gl.vertex3f(x + u, y, z))
            })?;
        }
        if flushes {
            gl.flush()?;
        }
        gl.enable(Capability::Multisample)?;
        gl.stencil_func(CompareFunc::Equal, 5, 0xff)?;
        gl.color3f(0.0, 1.0, 0.0);
        gl.rectf(0.0, 0.0, 4.0, 0.5)?;
        for (x, expected) in (0..).zip([[1.0, 0.0], [1.0, 0.0], [0.5, 0.5], [0.0, 0.0]]) {
            assert_color(pixel(&mut gl, x, 0), expected);
        }
    }
    Ok(())
}

#[test]
fn a_swap_keeps_the_picture_whichever_way_it_was_drawn() -> Result {
    let mut config = Config::default();
    (config.samples, config.double_buffered) = (4, true);
    let mut gl = context_with(4, 1, config);
    use_pixel_coordinates(&mut gl, 4, 1);
    for (x, smooth) in [(0.0, false), (1.0, false), (2.0, true), (3.0, false)] {
        if smooth { gl.enable(Capability::Multisample) } else { gl.disable(Capability::Multisample) }?;
        gl.rectf(x, 0.0, x + 0.6, 1.0)?;
        gl.swap_buffers()?;
    }
    let front = gl.framebuffer().unwrap().front_picture()?;
    (0..).zip([1.0, 1.0, 0.5, 1.0]).for_each(|(x, share)| assert_color(front.pixel(x, 0), [share; 3]));
    Ok(())
}

/// As in MuJoCo, whose reflections leave them there.
#[test]
fn smooth_stencil_values_outlast_draws_that_do_not_use_them() -> Result {
    let mut gl = multisampled(SIDE);
    gl.enable(Capability::StencilTest)?;
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Incr)?;
    gl.rectf(0.0, 0.0, 1.5, 1.0)?;
    gl.disable(Capability::StencilTest)?;
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    close_calls(&mut gl)?;
    assert_unmixed(&mut gl, SIDE);
    assert_eq!(gl.framebuffer().unwrap().stencils()?[0], 1);

    gl.clear(ClearMask::COLOR)?;
    gl.disable(Capability::DepthTest)?;
    gl.enable(Capability::Multisample)?;
    gl.enable(Capability::StencilTest)?;
    gl.stencil_func(CompareFunc::Equal, 1, 0xff)?;
    gl.color3f(1.0, 1.0, 1.0);
    gl.rectf(0.0, 0.0, 3.0, 1.0)?;
    (0..).zip([1.0, 0.5, 0.0]).for_each(|(x, share)| assert_color(pixel(&mut gl, x, 0), [share; 3]));
    Ok(())
}

#[test]
fn the_samples_of_a_pixel_agree_beside_smooth_edges_which_stay() -> Result {
    for tests_stencil in [false, true] {
        let mut gl = multisampled(SIDE);
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH | ClearMask::STENCIL)?;
        gl.enable(Capability::DepthTest)?;
        if tests_stencil {
            gl.enable(Capability::StencilTest)?;
            gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Incr)?;
        }
        // Half of the first pixel, in front of all that follows.
        gl.color3f(0.0, 0.0, 1.0);
        gl.primitive(Primitive::Quads, |gl| {
            [[0.0, 0.0], [0.5, 0.0], [0.5, 1.0], [0.0, 1.0]].into_iter().for_each(|[x, y]| gl.vertex3f(x, y, 0.9))
        })?;
        close_calls(&mut gl)?;
        assert_eq!(pixel(&mut gl, 0, 0)[2].div_ceil(2), 64);
        gl.disable(Capability::DepthTest)?;
        gl.rectf(0.0, 0.0, 1.0, 1.0)?;
        assert_unmixed(&mut gl, SIDE);
    }
    Ok(())
}

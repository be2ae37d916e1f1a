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
    assert!(count == 8 || count == 16 && gpu().adapter_info().device_type != wgpu::DeviceType::Cpu, "{count}");
    Ok(())
}

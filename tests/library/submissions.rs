//! Where a frame is cut into submissions and draws must not show in it.

use crate::support::*;
use gouraud::*;
use std::sync::mpsc;

/// A device of its own under the validation layer, with the optional features that Gouraud uses.
fn capable_gpu() -> Gpu {
    use wgpu::Features as F;
    let adapter = pollster::block_on(gpu().instance().unwrap().request_adapter(&Default::default())).unwrap();
    let wanted = F::TIMESTAMP_QUERY | F::TIMESTAMP_QUERY_INSIDE_PASSES | F::MAPPABLE_PRIMARY_BUFFERS;
    let descriptor = wgpu::DeviceDescriptor { required_features: wanted & adapter.features(), ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    Gpu::from_device(&device, &queue)
}

/// Quads of one pixel. The first 64 cover a row, and so do any 64 that follow each other.
fn quads(gl: &mut Context, count: u32) -> Result {
    gl.begin(Primitive::Quads)?;
    for i in 0..count {
        gl.color3ub((i >> 8) as u8, i as u8, 0);
        let x = (i % 64) as f32;
        [[x, 0.0], [x + 1.0, 0.0], [x + 1.0, 1.0], [x, 1.0]].iter().for_each(|corner| gl.vertex2fv(corner));
    }
    gl.end()
}

#[test]
fn long_draws_keep_every_triangle_and_their_order() -> Result {
    let gpu = capable_gpu();
    // Streamed over several recordings, as one long mesh, as instances of a long one and as many of a short one.
    for (count, listed, calls) in [(76_800, false, 1), (9_600, true, 1), (3_200, true, 3), (64, true, 200)] {
        let mut gl = Checked(Context::offscreen(&gpu, 64, 1, Config::default())?);
        use_pixel_coordinates(&mut gl, 64, 1);
        gl.clear(ClearMask::STENCIL)?;
        gl.enable(Capability::StencilTest)?;
        gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::IncrWrap)?;
        gl.begin_query(QueryTarget::SamplesPassed, 1)?;
        if listed {
            gl.new_list(1, ListMode::Compile)?;
            quads(&mut gl, count)?;
            gl.end_list()?;
        }
        (0..calls).try_for_each(|_| if listed { gl.call_list(1) } else { quads(&mut gl, count) })?;
        gl.end_query(QueryTarget::SamplesPassed)?;

        let picture = gl.picture()?;
        for (x, last) in (0..64).zip(count - 64..) {
            assert_eq!(picture.pixel(x, 0), [(last >> 8) as u8, last as u8, 0, 255], "{count} {calls}");
        }
        let mut layers = [0; 64];
        gl.read_pixels(0, 0, 64, 1, PixelFormat::StencilIndex, PixelType::UnsignedByte, &mut layers)?;
        assert_eq!(layers, [(count * calls / 64) as u8; 64]);
        assert!(gl.get_query_objectuiv(1, QueryObjectParam::Result)? > 0);
    }
    Ok(())
}

#[test]
fn a_submission_between_begin_and_end_loses_no_vertex() -> Result {
    for (mode, expected) in [(Primitive::TriangleStrip, "R.##"), (Primitive::Points, "R.#.")] {
        let mut gl = context(4, 1);
        gl.color3f(1.0, 0.0, 0.0);
        gl.recti(0, 0, 1, 1)?;
        gl.color3f(1.0, 1.0, 1.0);
        gl.begin(mode)?;
        gl.vertex2f(2.25, 0.25);
        gl.vertex2f(9.0, 0.25);
        gl.submit()?;
        gl.vertex2f(2.25, 9.0);
        gl.end()?;
        assert_eq!(art(&mut gl), [expected]);
    }
    Ok(())
}

#[test]
fn a_callback_gets_each_shown_frame_top_row_first() -> Result {
    let (sender, shown) = mpsc::channel();
    let mut config = Config::default();
    config.double_buffered = true;
    let framebuffer = Framebuffer::callback(gpu(), 3, 2, config, move |size, rows| {
        let reds: Vec<Vec<u8>> = rows.map(|row| row.iter().map(|pixel| pixel[0]).collect()).collect();
        sender.send((size, reds)).map_err(|_| Error::new(ErrorKind::Surface, "show", "nobody is looking"))
    })?;
    let mut gl = Checked(Context::with_framebuffer(&framebuffer)?);
    use_pixel_coordinates(&mut gl, 3, 2);
    gl.recti(0, 0, 2, 1)?;
    gl.flush()?;
    assert!(shown.try_recv().is_err(), "the back buffer is not shown");
    gl.swap_buffers()?;
    assert_eq!(shown.try_recv(), Ok(((3, 2), vec![vec![0, 0, 0], vec![255, 255, 0]])));
    framebuffer.resize(1, 1)?;
    gl.swap_buffers()?;
    assert_eq!(shown.try_recv(), Ok(((1, 1), vec![vec![0]])));
    drop(shown);
    assert_fails(gl.swap_buffers(), ErrorKind::Surface);
    Ok(())
}

#[test]
fn hundreds_of_passes_in_one_submission_keep_their_order() -> Result {
    let mut gl = context(601, 1);
    gl.recti(0, 0, 1, 1)?;
    for x in 0..600 {
        gl.window_pos2i(x + 1, 0)?;
        gl.copy_pixels(x, 0, 1, 1, PixelCopyType::Color)?;
    }
    assert_eq!(art(&mut gl), ["#".repeat(601)]);
    Ok(())
}

#[test]
fn overlapping_logic_operations_follow_their_truth_tables_in_any_colour() -> Result {
    let stored = [0x35, 0xc6, 0x5a];
    for &op in LogicOp::ALL {
        // Blending serves the first, and the second needs copies of the target.
        for source in [[255, 0, 255], [0x9c, 0x0f, 0x63]] {
            let mut gl = context(4, 1);
            gl.color3ubv(&stored);
            gl.recti(0, 0, 4, 1)?;
            gl.enable(Capability::ColorLogicOp)?;
            gl.logic_op(op)?;
            gl.color3ubv(&source);
            let lines = [1.5, 2.5, 3.5].map(|start| [[start, 0.5], [4.5, 0.5]]);
            draw(&mut gl, Primitive::Lines, lines.as_flattened());
            let bit = |place: u32| if op.to_gl() >> place & 1 != 0 { 255 } else { 0 };
            let apply = |s: u8, d: u8| s & d & bit(0) | s & !d & bit(1) | !s & d & bit(2) | !s & !d & bit(3);
            for times in 0..4 {
                let expected = [0, 1, 2].map(|i| (0..times).fold(stored[i], |d, _| apply(source[i], d)));
                assert_eq!(pixel(&mut gl, times, 0)[..3], expected, "{op:?} {source:?} {times}");
            }
        }
    }
    Ok(())
}

#[test]
fn random_lines_under_xor_leave_the_same_pixels_in_any_colour() -> Result {
    for width in [1.0, 2.0] {
        // White is drawn by blending, for which overlaps do not matter.
        let [white, grey] = [255, 100].map(|level| {
            let (mut gl, mut random) = (context(48, 48), fastrand::Rng::with_seed(3));
            gl.enable(Capability::ColorLogicOp).and(gl.logic_op(LogicOp::Xor)).and(gl.line_width(width)).unwrap();
            gl.color3ub(level, level, level);
            for reach in [1.0, 3.0, 9.0, 30.0].repeat(8) {
                let mut at = [24.0_f32; 2];
                let mut wander = |part: f32| (part + reach * f32::from(random.i8(-8..=8)) / 8.0).clamp(1.0, 47.0);
                let path: Vec<_> = (0..24)
                    .map(|_| {
                        at = at.map(&mut wander);
                        at
                    })
                    .collect();
                draw(&mut gl, Primitive::LineLoop, &path);
            }
            gl.picture().unwrap().rgba.chunks(4).map(|pixel| pixel[0] > 0).collect::<Vec<_>>()
        });
        assert!(white == grey && white.contains(&true), "width {width}");
    }
    Ok(())
}

//! What a frame asks of the device, and what a swap leaves.

use crate::support::*;
use gouraud::*;

/// A device of its own, so that its statistics are those of one test.
fn own_gpu() -> Gpu {
    Gpu::from_device(gpu().device(), gpu().queue())
}

fn double_buffered(samples: u32) -> Config {
    let mut config = Config::default();
    (config.double_buffered, config.samples) = (true, samples);
    config
}

#[test]
fn a_frame_and_its_swap_or_its_read_are_one_submission() -> Result {
    let gpu = own_gpu();
    let framebuffer = Framebuffer::callback(&gpu, 4, 4, double_buffered(1), |_, _| Ok(()))?;
    let mut gl = Checked(Context::with_framebuffer(&framebuffer)?);
    let endings: [fn(&mut Context) -> Result; 3] = [
        Context::swap_buffers,
        |gl| gl.swap_buffers_deferred().map(drop),
        |gl| gl.read_pixels(0, 0, 4, 4, PixelFormat::Rgba, PixelType::UnsignedByte, &mut [0; 64]),
    ];
    for end in endings {
        let before = gpu.statistics();
        gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
        gl.rectf(0.0, 0.0, 1.0, 1.0)?;
        end(&mut gl)?;
        let frame = gpu.statistics().since(before);
        assert_eq!((frame.submissions, frame.passes, frame.draws), (1, 1, 1));
        assert!(frame.uploaded_bytes > 0);
    }
    Ok(())
}

#[test]
fn deferred_frames_keep_their_own_pixels_and_skip_the_callback() -> Result {
    let framebuffer = Framebuffer::callback(gpu(), 1, 2, double_buffered(1), |_, _| panic!("it was shown"))?;
    let (mut gl, mut frames) = (Checked(Context::with_framebuffer(&framebuffer)?), Vec::new());
    for red in 1..=5 {
        gl.clear(ClearMask::COLOR)?;
        gl.color3ub(red, 0, 0);
        gl.rectf(-1.0, 0.0, 1.0, 1.0)?;
        frames.extend(gl.swap_buffers_deferred()?);
    }
    gl.flush()?;
    framebuffer.resize(0, 0)?;
    assert!(gl.swap_buffers_deferred()?.is_none());
    for (red, frame) in (1..).zip(frames) {
        let shown = frame.wait(|size, rows| (size, rows.map(|row| row[0][0]).collect::<Vec<_>>()))?;
        assert_eq!(shown, ((1, 2), vec![red, 0]));
    }
    Ok(())
}

#[test]
fn a_swap_that_drops_the_samples_keeps_their_mean_and_the_depths() -> Result {
    let mut gl = context_with(2, 1, double_buffered(4));
    gl.enable(Capability::DepthTest)?;
    for clears in [true, true, false] {
        if clears {
            gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
            gl.rectf(-1.0, -1.0, -0.5, 1.0)?;
        } else {
            // The half of the first pixel that was drawn hides this.
            gl.color3f(1.0, 0.0, 0.0);
            gl.rectf(-1.0, -1.0, -0.5, 1.0)?;
            gl.rectf(0.5, -1.0, 1.0, 1.0)?;
        }
        gl.swap_buffers()?;
        let front = gl.framebuffer().unwrap().front_picture()?;
        assert_color(front.pixel(0, 0), [0.5; 3]);
        assert_color(front.pixel(1, 0), [if clears { 0.0 } else { 0.5 }, 0.0]);
    }
    Ok(())
}

#[test]
fn a_clear_of_the_depths_alone_keeps_the_stencil_values_before_it() -> Result {
    let mut gl = context(2, 1);
    gl.enable(Capability::StencilTest)?;
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Incr)?;
    gl.recti(0, 0, 1, 1)?;
    gl.clear(ClearMask::DEPTH)?;
    gl.flush()?;
    assert_eq!(gl.framebuffer().unwrap().stencils()?, [1, 0]);
    Ok(())
}

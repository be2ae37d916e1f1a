//! Multisampling and anisotropy that the program did not ask for.

use crate::support::*;
use crate::texture_support::*;
use gouraud::*;

fn antialiased(side: u32, on: bool) -> Checked {
    let mut config = Config::default();
    config.antialiased = on;
    let mut gl = context_with(side, side, config);
    use_pixel_coordinates(&mut gl, side, side);
    gl
}

#[test]
fn edges_are_smooth_while_gl_reports_and_counts_one_sample() -> Result {
    let mut gl = antialiased(4, true);
    gl.begin_query(QueryTarget::SamplesPassed, 1)?;
    gl.rectf(0.0, 0.0, 1.5, 4.0)?;
    gl.end_query(QueryTarget::SamplesPassed)?;
    assert_color(pixel(&mut gl, 1, 1), [0.5; 3]);
    assert_eq!([GetParam::SampleBuffers, GetParam::Samples].map(|pname| get(&gl, pname)[0]), [0.0; 2]);
    let count = gl.get_query_objectuiv(1, QueryObjectParam::Result)?;
    assert!(count == 6 || count == 16 && gpu().adapter_info().device_type != wgpu::DeviceType::Cpu, "{count}");
    Ok(())
}

#[test]
fn drawing_in_whole_pixels_gives_the_same_picture() -> Result {
    let scene = |on: bool, shift: f32| {
        let mut gl = antialiased(32, on);
        gl.translatef(shift, shift, 0.0)?;
        gl.recti(1, 1, 5, 4)?;
        for (width, left) in [(1.0, 7.0), (2.0, 14.0)] {
            gl.line_width(width)?;
            gl.point_size(width)?;
            draw(&mut gl, Primitive::LineLoop, &[[left, 2.0], [left + 4.0, 2.0], [left + 4.0, 7.0], [left, 7.0]]);
            draw(&mut gl, Primitive::Points, &[[left, 10.0]]);
        }
        gl.raster_pos2i(2, 14)?;
        gl.bitmap(8, 1, 0.0, 0.0, 0.0, 0.0, &[0xa5])?;
        put(&mut gl, 20, 14, 2, &[RED, GREEN, BLUE, RED]);
        gl.window_pos2i(20, 20)?;
        gl.copy_pixels(5, 1, 8, 8, PixelCopyType::Color)?;
        use_texture(&mut gl, 2, &[RED, GREEN, BLUE, WHITE]);
        textured_rect(&mut gl, [2.0, 20.0, 4.0, 4.0], 2.0);
        Ok(art(&mut gl))
    };
    for shift in [0.0, 0.375, -0.25] {
        assert_eq!(scene(true, shift)?, scene(false, shift)?, "shifted by {shift}");
    }
    Ok(())
}

#[test]
fn a_framebuffer_object_keeps_its_exact_colours_and_blits_to_the_window() -> Result {
    let mut gl = antialiased(4, true);
    let renderbuffer = RenderbufferTarget::Renderbuffer;
    gl.bind_renderbuffer(renderbuffer, 1)?;
    gl.renderbuffer_storage(renderbuffer, InternalFormat::Rgba8, 4, 4)?;
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, 1)?;
    gl.framebuffer_renderbuffer(FramebufferTarget::Framebuffer, Attachment::Color0, renderbuffer, 1)?;
    gl.rectf(0.0, 0.0, 1.6, 4.0)?;
    assert_eq!(art(&mut gl)[0], "##..");
    gl.bind_framebuffer(FramebufferTarget::DrawFramebuffer, 0)?;
    gl.blit_framebuffer(0, 0, 2, 4, 1, 0, 4, 4, ClearMask::COLOR, TextureFilter::Nearest)?;
    gl.bind_framebuffer(FramebufferTarget::Framebuffer, 0)?;
    assert_eq!(art(&mut gl)[0], ".###");
    Ok(())
}

#[test]
fn anisotropy_applies_only_to_mipmapped_linear_textures() -> Result {
    use TextureFilter::*;
    let mut gl = context(8, 8);
    let stripes: Vec<_> = (0..64).map(|i| if i % 8 < 4 { BLACK } else { WHITE }).collect();
    use_texture(&mut gl, 8, &stripes);
    gl.generate_mipmap(TextureTarget::Texture2D)?;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.scalef(1.0, 8.0, 1.0)?;
    for (min, mag, is_sharpened) in [
        (LinearMipmapLinear, Linear, true),
        (LinearMipmapNearest, Linear, true),
        (LinearMipmapLinear, Nearest, false),
        (NearestMipmapLinear, Linear, false),
    ] {
        set(&mut gl, TexParam::MinFilter, min);
        set(&mut gl, TexParam::MagFilter, mag);
        for (least, is_sharp) in [(1, false), (16, is_sharpened)] {
            gl.set_anisotropy(least)?;
            textured_rect(&mut gl, [0.0, 0.0, 8.0, 8.0], 1.0);
            let white = pixel(&mut gl, 5, 4)[0];
            assert!(
                if is_sharp { white > 200 } else { white.abs_diff(128) <= 1 },
                "{white} with {min:?} {mag:?} {least}"
            );
        }
    }
    [0, 17].into_iter().for_each(|least| assert_fails(gl.set_anisotropy(least), ErrorKind::InvalidValue));
    Ok(())
}

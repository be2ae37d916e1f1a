//! A texture's images move between stores on the device, and nothing that was drawn or uploaded may be left behind.

use crate::support::*;
use crate::texture_support::*;
use gouraud::FramebufferTarget::{DrawFramebuffer, Framebuffer as Both, ReadFramebuffer};
use gouraud::*;

const FLAT: ImageTarget = ImageTarget::Texture2D;
const RGBA: PixelFormat = PixelFormat::Rgba;
const BYTE: PixelType = PixelType::UnsignedByte;

fn attach(gl: &mut Context, to: FramebufferTarget, name: u32, image: ImageTarget, level: i32) -> Result {
    gl.bind_framebuffer(to, name)?;
    gl.framebuffer_texture_2d(to, Attachment::Color0, image, 1, level)
}

fn fill(gl: &mut Context, color: [u8; 4], [left, right]: [f32; 2]) -> Result {
    gl.color4ubv(&color);
    gl.rectf(left, 0.0, right, 4.0)
}

#[test]
fn generated_levels_follow_a_base_that_is_defined_again() -> Result {
    let mut gl = context(4, 4);
    for (width, is_automatic, in_two_steps) in [(4, false, true), (5, false, false), (5, true, false), (4, true, true)]
    {
        use_texture(&mut gl, 4, &[RED; 16]);
        gl.generate_mipmap(TextureTarget::Texture2D)?;
        set(&mut gl, TexParam::GenerateMipmap, is_automatic);
        let green = [GREEN; 20].concat();
        gl.tex_image_2d(FLAT, 0, InternalFormat::Rgba, width, 4, 0, RGBA, BYTE, (!in_two_steps).then_some(&green))?;
        if in_two_steps {
            gl.tex_sub_image_2d(FLAT, 0, 0, 0, width, 4, RGBA, BYTE, &green)?;
        }
        if !is_automatic {
            gl.generate_mipmap(TextureTarget::Texture2D)?;
        }
        assert_eq!([texels(&gl, FLAT, 1, 4), texels(&gl, FLAT, 2, 1)].concat(), [GREEN; 5]);
    }
    Ok(())
}

#[test]
fn drawing_goes_on_in_a_level_after_a_new_one_is_read() -> Result {
    for copies_pixels in [false, true] {
        let mut gl = context(4, 4);
        gl.bind_texture(TextureTarget::Texture2D, 1)?;
        define(&mut gl, 0, InternalFormat::Rgba, 4, &[BLACK; 16]);
        attach(&mut gl, DrawFramebuffer, 1, FLAT, 0)?;
        fill(&mut gl, RED, [0.0, 4.0])?;
        define(&mut gl, 1, InternalFormat::Rgba, 2, &[BLUE; 4]);
        attach(&mut gl, ReadFramebuffer, 2, FLAT, 1)?;
        fill(&mut gl, WHITE, [1.0, 2.0])?;
        match copies_pixels {
            true => gl.copy_pixels(0, 0, 1, 1, PixelCopyType::Color)?,
            false => gl.blit_framebuffer(0, 0, 1, 1, 0, 0, 1, 1, ClearMask::COLOR, TextureFilter::Nearest)?,
        }
        fill(&mut gl, GREEN, [2.0, 3.0])?;
        assert_eq!(texels(&gl, FLAT, 0, 16)[..4], [BLUE, WHITE, GREEN, RED]);
    }
    Ok(())
}

#[test]
fn samples_are_resolved_into_any_face_and_level() -> Result {
    let (mut gl, faces) = (context(4, 4), &ImageTarget::ALL[3..9]);
    gl.bind_renderbuffer(RenderbufferTarget::Renderbuffer, 1)?;
    gl.renderbuffer_storage_multisample(RenderbufferTarget::Renderbuffer, 4, InternalFormat::Rgba8, 2, 2)?;
    gl.bind_framebuffer(Both, 1)?;
    gl.framebuffer_renderbuffer(Both, Attachment::Color0, RenderbufferTarget::Renderbuffer, 1)?;
    gl.bind_texture(TextureTarget::TextureCubeMap, 1)?;
    for (&face, level) in faces.iter().flat_map(|face| [(face, 0), (face, 1)]) {
        gl.tex_image_2d(face, level, 4, 4 >> level, 4 >> level, 0, RGBA, BYTE, None)?;
    }
    for (shade, &face) in (1..).zip(faces) {
        gl.bind_framebuffer(Both, 1)?;
        fill(&mut gl, [shade; 4], [0.0, 4.0])?;
        attach(&mut gl, DrawFramebuffer, 2, face, 1)?;
        gl.blit_framebuffer(0, 0, 2, 2, 0, 0, 2, 2, ClearMask::COLOR, TextureFilter::Nearest)?;
    }
    for (shade, &face) in (1..).zip(faces) {
        assert_eq!([texels(&gl, face, 0, 16)[0], texels(&gl, face, 1, 4)[3]], [[0; 4], [shade; 4]]);
    }
    Ok(())
}

#[test]
fn another_context_leaves_unflushed_drawing_where_it_is() -> Result {
    let (mut gl, [first, second]) = (context(4, 4), [ImageTarget::ALL[3], ImageTarget::ALL[4]]);
    let mut loader = Checked(Context::new(gl.share_group(), Config::default())?);
    gl.bind_texture(TextureTarget::TextureCubeMap, 1)?;
    gl.tex_image_2d(first, 0, 4, 4, 4, 0, RGBA, BYTE, None)?;
    attach(&mut gl, Both, 1, first, 0)?;
    gl.finish()?;
    fill(&mut gl, GREEN, [0.0, 2.0])?;

    loader.bind_texture(TextureTarget::TextureCubeMap, 1)?;
    loader.tex_sub_image_2d(first, 0, 3, 0, 1, 1, RGBA, BYTE, &BLUE)?;
    loader.tex_image_2d(second, 0, 4, 4, 4, 0, RGBA, BYTE, None)?;
    loader.tex_sub_image_2d(second, 0, 0, 0, 1, 1, RGBA, BYTE, &RED)?;
    loader.finish()?;
    gl.finish()?;
    assert_eq!(texels(&gl, first, 0, 16)[..4], [GREEN, GREEN, [0; 4], BLUE]);
    assert_eq!(texels(&gl, second, 0, 16)[0], RED);
    Ok(())
}

/// A framebuffer object with one renderbuffer of 64 by 64, bound for both uses.
fn square_object(gl: &mut Context, name: u32, format: InternalFormat, attachment: Attachment, samples: i32) -> Result {
    gl.bind_renderbuffer(RenderbufferTarget::Renderbuffer, name)?;
    gl.renderbuffer_storage_multisample(RenderbufferTarget::Renderbuffer, samples, format, 64, 64)?;
    gl.bind_framebuffer(Both, name)?;
    gl.framebuffer_renderbuffer(Both, attachment, RenderbufferTarget::Renderbuffer, name)
}

#[test]
fn any_part_of_the_depths_and_stencil_values_is_blitted_alone() -> Result {
    let (mut gl, mut random) = (context(64, 64), fastrand::Rng::with_seed(1));
    let (format, words) = (PixelFormat::DepthStencil, PixelType::UnsignedInt248);
    let mut images = [1, 2].map(|_| (0..64 * 64).map(|_| random.u32(..)).collect::<Vec<_>>());
    let masks = [(ClearMask::DEPTH, !0xff), (ClearMask::STENCIL, 0xff), (ClearMask::DEPTH | ClearMask::STENCIL, !0)];
    // Everything, nearly all, most, most and moved, and little.
    for (start, side, shift) in [(0, 64, 0), (1, 63, 0), (3, 50, 0), (3, 50, 5), (9, 2, 1)] {
        for (mask, bits) in masks {
            for (name, image) in (1..).zip(&images) {
                square_object(&mut gl, name, InternalFormat::Depth24Stencil8, Attachment::DepthStencil, 0)?;
                gl.draw_pixels(64, 64, format, words, bytemuck::cast_slice(image))?;
            }
            let [mut source, mut expected, mut found] = [(); 3].map(|()| vec![0u32; 64 * 64]);
            gl.read_pixels(0, 0, 64, 64, format, words, bytemuck::cast_slice_mut(&mut expected))?;
            gl.bind_framebuffer(ReadFramebuffer, 1)?;
            gl.read_pixels(0, 0, 64, 64, format, words, bytemuck::cast_slice_mut(&mut source))?;
            let ([a, b], [c, d]) = ([start + shift, start + shift + side], [start, start + side]);
            gl.blit_framebuffer(a, a, b, b, c, c, d, d, mask, TextureFilter::Nearest)?;
            for at in (c..d).flat_map(|y| (c..d).map(move |x| (64 * y + x) as usize)) {
                expected[at] = expected[at] & !bits | source[at + 65 * shift as usize] & bits;
            }
            gl.bind_framebuffer(ReadFramebuffer, 2)?;
            gl.read_pixels(0, 0, 64, 64, format, words, bytemuck::cast_slice_mut(&mut found))?;
            assert!(found == expected, "{mask:?} from {a} to {c}, {side} wide");
            images.reverse();
        }
    }
    Ok(())
}

#[test]
fn a_small_part_is_resolved_like_the_whole() -> Result {
    let mut gl = context(64, 64);
    square_object(&mut gl, 1, InternalFormat::Rgba8, Attachment::Color0, 4)?;
    gl.color3ub(200, 100, 40);
    draw(&mut gl, Primitive::Triangles, &[[0.0, 0.0], [64.0, 13.0], [0.0, 64.0]]);
    gl.bind_framebuffer(DrawFramebuffer, 0)?;
    let rows = [64, 16].map(|side| {
        gl.bind_framebuffer(ReadFramebuffer, 1).and_then(|()| gl.clear(ClearMask::COLOR)).unwrap();
        gl.blit_framebuffer(0, 0, side, side, 0, 0, side, side, ClearMask::COLOR, TextureFilter::Nearest).unwrap();
        gl.bind_framebuffer(ReadFramebuffer, 0).unwrap();
        read_row::<u8, 16>(&mut gl, 16, PixelFormat::Green, BYTE)
    });
    assert!(rows[0] == rows[1] && [25, 50, 100].iter().all(|share| rows[1].contains(share)), "{rows:?}");
    Ok(())
}

#[test]
fn each_frame_of_a_video_is_drawn_with_its_own_texels() -> Result {
    let mut gl = context(4, 1);
    use_texture(&mut gl, 300, &vec![BLACK; 300 * 300]);
    shade(&mut gl);
    for (frame, color) in [RED, BLUE, GREEN, BLUE].into_iter().enumerate() {
        let (format, bytes) = (if frame < 2 { RGBA } else { PixelFormat::Bgra }, vec![color; 300 * 300].concat());
        match frame % 2 {
            0 => gl.tex_sub_image_2d(FLAT, 0, 1, 2, 299, 298, format, BYTE, &bytes)?,
            _ => gl.tex_image_2d(FLAT, 0, InternalFormat::Rgba, 300, 300, 0, format, BYTE, Some(&bytes))?,
        }
        textured_rect(&mut gl, [frame as f32, 0.0, 1.0, 1.0], 1.0);
    }
    assert_eq!(art(&mut gl), ["RBGR"]);
    Ok(())
}

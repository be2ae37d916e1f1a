//! What only Rust can ask of framebuffer objects and textures on the device. The driver's tests have GL's rules.

use crate::embedding::{frame, host_and_guest};
use crate::support::*;
use crate::texture_support::*;
use gouraud::FramebufferTarget::Framebuffer as Both;
use gouraud::*;
use std::sync::{Arc, Mutex};

/// Binds framebuffer 1, with a new black texture of 2 by 2.
fn draw_to_texture(gl: &mut Context) -> Result {
    let texture = use_texture(gl, 2, &[BLACK; 4]);
    gl.disable(Capability::Texture2D)?;
    gl.bind_framebuffer(Both, 1)?;
    gl.framebuffer_texture_2d(Both, Attachment::Color0, ImageTarget::Texture2D, texture, 0)
}

fn clear_to(gl: &mut Context, color: [u8; 4]) -> Result {
    let [red, green, blue, alpha] = color.map(|part| f32::from(part) / 255.0);
    gl.clear_color(red, green, blue, alpha)?;
    gl.clear(ClearMask::COLOR)
}

#[test]
fn a_context_without_a_window_draws_to_an_object() -> Result {
    let mut gl = Checked(Context::new(&ShareGroup::new(gpu()), Config::default())?);
    assert_eq!(gl.check_framebuffer_status(Both)?, FramebufferStatus::Undefined);
    draw_to_texture(&mut gl)?;
    gl.viewport(0, 0, 2, 2)?;
    gl.rectf(-1.0, 0.0, 0.0, 1.0)?;
    assert_eq!(art(&mut gl), ["#.", ".."]);
    Ok(())
}

#[test]
fn each_draw_in_a_hosts_pass_sees_the_texture_of_its_moment() -> Result {
    let (host, mut gl) = host_and_guest(PassFormat::new(wgpu::TextureFormat::Rgba8Unorm, None))?;
    draw_to_texture(&mut gl)?;
    gl.enable(Capability::Texture2D)?;
    for (column, color) in [RED, GREEN, BLUE].into_iter().enumerate() {
        if color == GREEN {
            let (format, bytes) = (PixelFormat::Rgba, [GREEN; 4].concat());
            gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, 0, 0, 2, 2, format, PixelType::UnsignedByte, &bytes)?;
        } else {
            gl.bind_framebuffer(Both, 1)?;
            clear_to(&mut gl, color)?;
        }
        gl.bind_framebuffer(Both, 0)?;
        textured_rect(&mut gl, [column as f32 * 0.5 - 1.0, 0.9, 0.5, 0.1], 1.0);
    }
    let picture = frame(&host, &mut gl)?;
    assert_eq!([8, 24, 40].map(|x| picture.pixel(x, 1)), [RED, GREEN, BLUE]);

    // A prepared frame may be drawn again, whatever has happened since.
    define(&mut gl, 0, InternalFormat::Rgba, 2, &[WHITE; 4]);
    assert_eq!(texels(&gl, ImageTarget::Texture2D, 0, 4), [WHITE; 4]);
    assert_eq!(host.frame(|pass| gl.render(pass))?.pixel(40, 1), BLUE);
    Ok(())
}

#[test]
fn an_incomplete_framebuffer_names_the_attachment_and_the_reason() -> Result {
    let mut gl = context(2, 2);
    draw_to_texture(&mut gl)?;
    gl.bind_renderbuffer(RenderbufferTarget::Renderbuffer, 1)?;
    gl.renderbuffer_storage(RenderbufferTarget::Renderbuffer, InternalFormat::Rgba8, 2, 2)?;
    gl.framebuffer_renderbuffer(Both, Attachment::Depth, RenderbufferTarget::Renderbuffer, 1)?;
    assert_eq!(gl.check_framebuffer_status(Both)?, FramebufferStatus::IncompleteAttachment);
    let error = gl.clear(ClearMask::COLOR).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidFramebufferOperation);
    for text in [error.to_string(), take_warnings().concat()] {
        assert!(text.contains("GL_DEPTH_ATTACHMENT") && text.contains("without depth"), "{text}");
    }
    Ok(())
}

#[test]
fn traps_reach_the_debug_callback() -> Result {
    let mut gl = context(2, 2);
    let heard = Arc::new(Mutex::new(Vec::new()));
    let texts = heard.clone();
    gl.enable(Capability::DebugOutput)?;
    gl.debug_message_callback(Some(DebugCallback::new(move |said| texts.lock().unwrap().push(said.text.clone()))))?;
    gl.enable(Capability::Texture2D)?;
    define(&mut gl, 0, InternalFormat::Rgba, 2, &[RED; 4]);
    assert_eq!(shade(&mut gl), WHITE);
    assert!(heard.lock().unwrap().concat().contains("mipmap"), "{heard:?}");
    Ok(())
}

#[test]
fn a_cube_map_whose_faces_were_filled_in_different_ways_changes_after_a_draw() -> Result {
    let (_host, mut gl) = host_and_guest(PassFormat::new(wgpu::TextureFormat::Rgba8Unorm, None))?;
    let faces = &ImageTarget::ALL[3..9];
    gl.bind_texture(TextureTarget::TextureCubeMap, 1)?;
    enable_nearest(&mut gl, TextureTarget::TextureCubeMap);
    for &face in faces {
        gl.tex_image_2d(face, 0, 4, 1, 1, 0, PixelFormat::Rgba, PixelType::UnsignedByte, Some(&RED))?;
    }
    gl.bind_framebuffer(Both, 1)?;
    for &face in faces.iter().step_by(2) {
        gl.framebuffer_texture_2d(Both, Attachment::Color0, face, 1, 0)?;
        clear_to(&mut gl, GREEN)?;
    }
    gl.bind_framebuffer(Both, 0)?;
    gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    gl.tex_sub_image_2d(faces[5], 0, 0, 0, 1, 1, PixelFormat::Rgba, PixelType::UnsignedByte, &BLUE)?;
    gl.prepare()?;
    let found: Vec<_> = faces.iter().map(|&face| texels(&gl, face, 0, 1)[0]).collect();
    assert_eq!(found, [GREEN, RED, GREEN, RED, GREEN, BLUE]);
    Ok(())
}

//! Framebuffer objects and renderbuffers.

use super::argument::{Argument, Enum, EnumAsInteger};
use super::pointer::Pointer;
use gouraud::{
    Attachment, AttachmentParam, ClearMask, FramebufferTarget, GlEnum, ImageTarget, RenderbufferParam,
    RenderbufferTarget, Result, TextureFilter, TextureTarget,
};

/// With texture 0 the image's target is ignored, and programs pass anything.
fn image_target(call: &'static str, value: u32, texture: u32) -> Result<ImageTarget> {
    if texture == 0 { Ok(ImageTarget::Texture2D) } else { ImageTarget::parse(call, "textarget", value) }
}

entry_points! {
    listed draws {
        glBlitFramebuffer EXT(
            src_x0: i32, src_y0: i32, src_x1: i32, src_y1: i32, dst_x0: i32, dst_y0: i32, dst_x1: i32, dst_y1: i32,
            mask: u32, filter: Enum<TextureFilter>
        ) => { |gl| {
            let mask = ClearMask::from_bits_retain(mask);
            gl.blit_framebuffer(src_x0, src_y0, src_x1, src_y1, dst_x0, dst_y0, dst_x1, dst_y1, mask, filter)
        } };
    }
    immediate {
        glGenFramebuffers EXT(n: i32, names: Pointer<u32>) => { |gl| gl.gen_framebuffers(&mut names.write(n)?) };
        glDeleteFramebuffers EXT(n: i32, names: Pointer<u32>) => { |gl| gl.delete_framebuffers(names.read(n)?) };
        glIsFramebuffer EXT(framebuffer: u32) -> u8 => is_framebuffer;
        glBindFramebuffer EXT(target: Enum<FramebufferTarget>, framebuffer: u32) => bind_framebuffer;
        glCheckFramebufferStatus EXT(target: Enum<FramebufferTarget>) -> u32 =>
            { |gl| gl.check_framebuffer_status(target).map(GlEnum::to_gl) };
        glFramebufferTexture1D EXT(
            target: Enum<FramebufferTarget>, attachment: Enum<Attachment>, image: u32, texture: u32, level: i32
        ) => { |gl| {
            let image = image_target("glFramebufferTexture1D", image, texture)?;
            gl.framebuffer_texture_1d(target, attachment, image, texture, level)
        } };
        glFramebufferTexture2D EXT(
            target: Enum<FramebufferTarget>, attachment: Enum<Attachment>, image: u32, texture: u32, level: i32
        ) => { |gl| {
            let image = image_target("glFramebufferTexture2D", image, texture)?;
            gl.framebuffer_texture_2d(target, attachment, image, texture, level)
        } };
        glFramebufferTexture3D EXT(
            target: Enum<FramebufferTarget>, attachment: Enum<Attachment>, image: u32, texture: u32, level: i32,
            zoffset: i32
        ) => { |gl| {
            let image = image_target("glFramebufferTexture3D", image, texture)?;
            gl.framebuffer_texture_3d(target, attachment, image, texture, level, zoffset)
        } };
        glFramebufferTextureLayer(
            target: Enum<FramebufferTarget>, attachment: Enum<Attachment>, texture: u32, level: i32, layer: i32
        ) => framebuffer_texture_layer;
        glFramebufferRenderbuffer EXT(
            target: Enum<FramebufferTarget>, attachment: Enum<Attachment>, kind: Enum<RenderbufferTarget>,
            renderbuffer: u32
        ) => framebuffer_renderbuffer;
        glGetFramebufferAttachmentParameteriv EXT(
            target: Enum<FramebufferTarget>, attachment: Enum<Attachment>, pname: Enum<AttachmentParam>,
            params: Pointer<i32>
        ) => { |gl| params.store(gl.get_framebuffer_attachment_parameteriv(target, attachment, pname)?) };
        glGenerateMipmap EXT(target: Enum<TextureTarget>) => generate_mipmap;

        glGenRenderbuffers EXT(n: i32, names: Pointer<u32>) => { |gl| gl.gen_renderbuffers(&mut names.write(n)?) };
        glDeleteRenderbuffers EXT(n: i32, names: Pointer<u32>) => { |gl| gl.delete_renderbuffers(names.read(n)?) };
        glIsRenderbuffer EXT(renderbuffer: u32) -> u8 => is_renderbuffer;
        glBindRenderbuffer EXT(target: Enum<RenderbufferTarget>, renderbuffer: u32) => bind_renderbuffer;
        glRenderbufferStorage EXT(
            target: Enum<RenderbufferTarget>, internal_format: EnumAsInteger, width: i32, height: i32
        ) => renderbuffer_storage;
        glRenderbufferStorageMultisample EXT(
            target: Enum<RenderbufferTarget>, samples: i32, internal_format: EnumAsInteger, width: i32, height: i32
        ) => renderbuffer_storage_multisample;
        glGetRenderbufferParameteriv EXT(
            target: Enum<RenderbufferTarget>, pname: Enum<RenderbufferParam>, params: Pointer<i32>
        ) => { |gl| params.store(gl.get_renderbuffer_parameteriv(target, pname)?) };
    }
}

//! Texture images.

use super::argument::{Argument, Enum, Pointer};
use super::pixels::Format;
use gouraud::{ImageTarget, InternalFormat, PixelType, TexLevelParam};

entry_points! {
    listed {
        glTexImage1D(
            target: Enum<ImageTarget>, level: i32, internal_format: i32, width: i32, border: i32,
            format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            let len = gl.tex_image_len(target, &[width], format, pixel_type);
            let pixels = (!pixels.is_null()).then(|| pixels.read_or_empty(len));
            gl.tex_image_1d(target, level, internal_format, width, border, format, pixel_type, pixels)
        }) };
        glTexImage2D(
            target: Enum<ImageTarget>, level: i32, internal_format: i32, width: i32, height: i32, border: i32,
            format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            let len = gl.tex_image_len(target, &[width, height], format, pixel_type);
            let pixels = (!pixels.is_null()).then(|| pixels.read_or_empty(len));
            gl.tex_image_2d(target, level, internal_format, width, height, border, format, pixel_type, pixels)
        }) };
        glTexImage3D EXT(
            target: Enum<ImageTarget>, level: i32, internal_format: i32, width: i32, height: i32, depth: i32, border: i32,
            format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            let len = gl.tex_image_len(target, &[width, height, depth], format, pixel_type);
            let pixels = (!pixels.is_null()).then(|| pixels.read_or_empty(len));
            gl.tex_image_3d(target, level, internal_format, width, height, depth, border, format, pixel_type, pixels)
        }) };
        glTexSubImage1D EXT(
            target: Enum<ImageTarget>, level: i32, xoffset: i32,
            width: i32, format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            let pixels = pixels.read_or_empty(gl.tex_image_len(target, &[width], format, pixel_type));
            gl.tex_sub_image_1d(target, level, xoffset, width, format, pixel_type, pixels)
        }) };
        glTexSubImage2D EXT(
            target: Enum<ImageTarget>, level: i32, xoffset: i32, yoffset: i32,
            width: i32, height: i32, format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            let pixels = pixels.read_or_empty(gl.tex_image_len(target, &[width, height], format, pixel_type));
            gl.tex_sub_image_2d(target, level, xoffset, yoffset, width, height, format, pixel_type, pixels)
        }) };
        glTexSubImage3D EXT(
            target: Enum<ImageTarget>, level: i32, xoffset: i32, yoffset: i32, zoffset: i32,
            width: i32, height: i32, depth: i32, format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            let pixels = pixels.read_or_empty(gl.tex_image_len(target, &[width, height, depth], format, pixel_type));
            gl.tex_sub_image_3d(target, level, xoffset, yoffset, zoffset, width, height, depth, format, pixel_type, pixels)
        }) };
        glCopyTexImage1D EXT(
            target: Enum<ImageTarget>, level: i32, internal_format: Enum<InternalFormat>,
            x: i32, y: i32, width: i32, border: i32
        ) => copy_tex_image_1d;
        glCopyTexImage2D EXT(
            target: Enum<ImageTarget>, level: i32, internal_format: Enum<InternalFormat>,
            x: i32, y: i32, width: i32, height: i32, border: i32
        ) => copy_tex_image_2d;
        glCopyTexSubImage1D EXT(
            target: Enum<ImageTarget>, level: i32, xoffset: i32,
            x: i32, y: i32, width: i32
        ) => copy_tex_sub_image_1d;
        glCopyTexSubImage2D EXT(
            target: Enum<ImageTarget>, level: i32, xoffset: i32, yoffset: i32,
            x: i32, y: i32, width: i32, height: i32
        ) => copy_tex_sub_image_2d;
        glCopyTexSubImage3D EXT(
            target: Enum<ImageTarget>, level: i32, xoffset: i32, yoffset: i32, zoffset: i32,
            x: i32, y: i32, width: i32, height: i32
        ) => copy_tex_sub_image_3d;

        // With no compressed format to accept, these read no data.
        glCompressedTexImage1D ARB(
            target: Enum<ImageTarget>, level: i32, internal_format: u32, width: i32, border: i32,
            _size: i32, _data: Pointer<u8>
        ) => { |gl| gl.compressed_tex_image_1d(target, level, internal_format, width, border, &[]) };
        glCompressedTexImage2D ARB(
            target: Enum<ImageTarget>, level: i32, internal_format: u32, width: i32, height: i32, border: i32,
            _size: i32, _data: Pointer<u8>
        ) => { |gl| gl.compressed_tex_image_2d(target, level, internal_format, width, height, border, &[]) };
        glCompressedTexImage3D ARB(
            target: Enum<ImageTarget>, level: i32, internal_format: u32, width: i32, height: i32, depth: i32, border: i32,
            _size: i32, _data: Pointer<u8>
        ) => { |gl| gl.compressed_tex_image_3d(target, level, internal_format, width, height, depth, border, &[]) };
        glCompressedTexSubImage1D ARB(
            target: Enum<ImageTarget>, level: i32, xoffset: i32,
            width: i32, format: u32, _size: i32, _data: Pointer<u8>
        ) => { |gl| gl.compressed_tex_sub_image_1d(target, level, xoffset, width, format, &[]) };
        glCompressedTexSubImage2D ARB(
            target: Enum<ImageTarget>, level: i32, xoffset: i32, yoffset: i32,
            width: i32, height: i32, format: u32, _size: i32, _data: Pointer<u8>
        ) => { |gl| gl.compressed_tex_sub_image_2d(target, level, xoffset, yoffset, width, height, format, &[]) };
        glCompressedTexSubImage3D ARB(
            target: Enum<ImageTarget>, level: i32, xoffset: i32, yoffset: i32, zoffset: i32,
            width: i32, height: i32, depth: i32, format: u32, _size: i32, _data: Pointer<u8>
        ) => { |gl| gl.compressed_tex_sub_image_3d(target, level, xoffset, yoffset, zoffset, width, height, depth, format, &[]) };
    }
    immediate {
        glGetTexImage(
            target: Enum<ImageTarget>, level: i32, format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| {
            let format = format.parse(pixel_type)?;
            let pixels = pixels.write_or_empty(gl.get_tex_image_len(target, level, format, pixel_type));
            gl.get_tex_image(target, level, format, pixel_type, pixels)
        } };
        glGetCompressedTexImage ARB(target: Enum<ImageTarget>, level: i32, _data: Pointer<u8>) =>
            { |gl| gl.get_compressed_tex_image(target, level, &mut []) };
        glGetTexLevelParameterfv(target: Enum<ImageTarget>, level: i32, pname: Enum<TexLevelParam>, params: Pointer<f32>) =>
            { |gl| params.store(gl.get_tex_level_parameterfv(target, level, pname)?) };
        glGetTexLevelParameteriv(target: Enum<ImageTarget>, level: i32, pname: Enum<TexLevelParam>, params: Pointer<i32>) =>
            { |gl| params.store(gl.get_tex_level_parameteriv(target, level, pname)?) };
    }
}

//! Texture images.

use super::argument::{Argument, Enum, EnumAsInteger};
use super::pixels::Format;
use super::pointer::Pointer;
use gouraud::PixelType::UnsignedByte;
use gouraud::{Context, ImageTarget, PixelType, Result, StorageTarget, TexLevelParam};

/// [`Pointer::unpack`] where null asks for an image without texels.
fn optional_image(
    gl: &mut Context,
    pixels: &Pointer<u8>,
    len: usize,
    element: PixelType,
    call: impl FnOnce(&mut Context, Option<&[u8]>) -> Result,
) -> Result {
    if pixels.is_no_image(gl) {
        call(gl, None)
    } else {
        pixels.unpack(gl, len, element, |gl, pixels| call(gl, Some(pixels)))
    }
}

entry_points! {
    listed {
        glTexImage1D(
            target: Enum<ImageTarget>, level: i32, internal_format: i32, width: i32, border: i32,
            format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            let len = gl.tex_image_len(target, &[width], format, pixel_type);
            optional_image(gl, &pixels, len, pixel_type, |gl, pixels| {
                gl.tex_image_1d(target, level, internal_format, width, border, format, pixel_type, pixels)
            })
        }) };
        glTexImage2D(
            target: Enum<ImageTarget>, level: i32, internal_format: i32, width: i32, height: i32, border: i32,
            format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            let len = gl.tex_image_len(target, &[width, height], format, pixel_type);
            optional_image(gl, &pixels, len, pixel_type, |gl, pixels| {
                gl.tex_image_2d(target, level, internal_format, width, height, border, format, pixel_type, pixels)
            })
        }) };
        glTexImage3D EXT(
            target: Enum<ImageTarget>, level: i32, internal_format: i32, width: i32, height: i32, depth: i32, border: i32,
            format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            let len = gl.tex_image_len(target, &[width, height, depth], format, pixel_type);
            optional_image(gl, &pixels, len, pixel_type, |gl, pixels| {
                gl.tex_image_3d(target, level, internal_format, width, height, depth, border, format, pixel_type, pixels)
            })
        }) };
        glTexSubImage1D EXT(
            target: Enum<ImageTarget>, level: i32, xoffset: i32,
            width: i32, format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            pixels.unpack(gl, gl.tex_image_len(target, &[width], format, pixel_type), pixel_type, |gl, pixels| {
                gl.tex_sub_image_1d(target, level, xoffset, width, format, pixel_type, pixels)
            })
        }) };
        glTexSubImage2D EXT(
            target: Enum<ImageTarget>, level: i32, xoffset: i32, yoffset: i32,
            width: i32, height: i32, format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            pixels.unpack(gl, gl.tex_image_len(target, &[width, height], format, pixel_type), pixel_type, |gl, pixels| {
                gl.tex_sub_image_2d(target, level, xoffset, yoffset, width, height, format, pixel_type, pixels)
            })
        }) };
        glTexSubImage3D EXT(
            target: Enum<ImageTarget>, level: i32, xoffset: i32, yoffset: i32, zoffset: i32,
            width: i32, height: i32, depth: i32, format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            pixels.unpack(gl, gl.tex_image_len(target, &[width, height, depth], format, pixel_type), pixel_type, |gl, pixels| {
                gl.tex_sub_image_3d(target, level, xoffset, yoffset, zoffset, width, height, depth, format, pixel_type, pixels)
            })
        }) };
        glCopyTexImage1D EXT(
            target: Enum<ImageTarget>, level: i32, internal_format: EnumAsInteger,
            x: i32, y: i32, width: i32, border: i32
        ) => copy_tex_image_1d;
        glCopyTexImage2D EXT(
            target: Enum<ImageTarget>, level: i32, internal_format: EnumAsInteger,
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

        glCompressedTexImage1D ARB(
            target: Enum<ImageTarget>, level: i32, internal_format: u32, width: i32, border: i32,
            size: i32, data: Pointer<u8>
        ) => { |gl| data.unpack(gl, size, UnsignedByte, |gl, data| {
            gl.compressed_tex_image_1d(target, level, internal_format, width, border, data)
        }) };
        glCompressedTexImage2D ARB(
            target: Enum<ImageTarget>, level: i32, internal_format: u32, width: i32, height: i32, border: i32,
            size: i32, data: Pointer<u8>
        ) => { |gl| {
            let size = usize::try_from(size).unwrap_or(usize::MAX);
            if data.is_no_image(gl) || size == usize::MAX {
                return gl.compressed_tex_image_2d_blank(target, level, internal_format, width, height, border, size);
            }
            data.unpack(gl, size, UnsignedByte, |gl, data| {
                gl.compressed_tex_image_2d(target, level, internal_format, width, height, border, data)
            })
        } };
        glCompressedTexImage3D ARB(
            target: Enum<ImageTarget>, level: i32, internal_format: u32, width: i32, height: i32, depth: i32, border: i32,
            size: i32, data: Pointer<u8>
        ) => { |gl| data.unpack(gl, size, UnsignedByte, |gl, data| {
            gl.compressed_tex_image_3d(target, level, internal_format, width, height, depth, border, data)
        }) };
        glCompressedTexSubImage1D ARB(
            target: Enum<ImageTarget>, level: i32, xoffset: i32,
            width: i32, format: u32, size: i32, data: Pointer<u8>
        ) => { |gl| data.unpack(gl, size, UnsignedByte, |gl, data| {
            gl.compressed_tex_sub_image_1d(target, level, xoffset, width, format, data)
        }) };
        glCompressedTexSubImage2D ARB(
            target: Enum<ImageTarget>, level: i32, xoffset: i32, yoffset: i32,
            width: i32, height: i32, format: u32, size: i32, data: Pointer<u8>
        ) => { |gl| data.unpack(gl, size, UnsignedByte, |gl, data| {
            gl.compressed_tex_sub_image_2d(target, level, xoffset, yoffset, width, height, format, data)
        }) };
        glCompressedTexSubImage3D ARB(
            target: Enum<ImageTarget>, level: i32, xoffset: i32, yoffset: i32, zoffset: i32,
            width: i32, height: i32, depth: i32, format: u32, size: i32, data: Pointer<u8>
        ) => { |gl| data.unpack(gl, size, UnsignedByte, |gl, data| {
            gl.compressed_tex_sub_image_3d(target, level, xoffset, yoffset, zoffset, width, height, depth, format, data)
        }) };
    }
    immediate {
        glGetTexImage(
            target: Enum<ImageTarget>, level: i32, format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| {
            let format = format.parse(pixel_type)?;
            let len = gl.get_tex_image_len(target, level, format, pixel_type);
            pixels.pack(gl, len, pixel_type, |gl, out| gl.get_tex_image(target, level, format, pixel_type, out))
        } };
        glGetCompressedTexImage ARB(target: Enum<ImageTarget>, level: i32, data: Pointer<u8>) => { |gl| {
            let len = gl.get_compressed_tex_image_len(target, level);
            data.pack(gl, len, UnsignedByte, |gl, out| gl.get_compressed_tex_image(target, level, out))
        } };
        glGetTexLevelParameterfv(target: Enum<ImageTarget>, level: i32, pname: Enum<TexLevelParam>, params: Pointer<f32>) =>
            { |gl| params.store(gl.get_tex_level_parameterfv(target, level, pname)?) };
        glGetTexLevelParameteriv(target: Enum<ImageTarget>, level: i32, pname: Enum<TexLevelParam>, params: Pointer<i32>) =>
            { |gl| params.store(gl.get_tex_level_parameteriv(target, level, pname)?) };
    }
    immediate since_2_1 {
        glTexStorage1D(target: Enum<StorageTarget>, levels: i32, internal_format: u32, width: i32) =>
            { |gl| gl.tex_storage_1d(target, levels, internal_format as i32, width) };
        glTexStorage2D(target: Enum<StorageTarget>, levels: i32, internal_format: u32, width: i32, height: i32) =>
            { |gl| gl.tex_storage_2d(target, levels, internal_format as i32, width, height) };
        glTexStorage3D(
            target: Enum<StorageTarget>, levels: i32, internal_format: u32, width: i32, height: i32, depth: i32
        ) => { |gl| gl.tex_storage_3d(target, levels, internal_format as i32, width, height, depth) };
    }
}

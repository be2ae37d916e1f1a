//! Pixel formats, types, storage and transfer. Textures carry the pixels, so no device is needed.

use crate::support::*;
use crate::texture_support::*;
use PixelFormat::*;
use PixelStoreParam::*;
use PixelType::*;
use bytemuck::{bytes_of, cast_slice};
use gouraud::*;

const TARGET: ImageTarget = ImageTarget::Texture2D;

fn unpack(gl: &mut Context, [w, h]: [i32; 2], format: PixelFormat, kind: PixelType, bytes: &[u8]) -> Vec<[u8; 4]> {
    assert_eq!(gl.unpack_len(w, h, format, kind), bytes.len(), "{format:?} {kind:?}");
    gl.tex_image_2d(TARGET, 0, InternalFormat::Rgba, w, h, 0, format, kind, Some(bytes)).unwrap();
    texels(gl, TARGET, 0, (w * h) as usize)
}

fn pack(gl: &Context, format: PixelFormat, pixel_type: PixelType) -> Vec<u8> {
    let mut bytes = vec![0xee; gl.get_tex_image_len(TARGET, 0, format, pixel_type)];
    gl.get_tex_image(TARGET, 0, format, pixel_type, &mut bytes).unwrap();
    bytes
}

#[test]
fn formats_order_their_components_and_fill_in_the_rest() {
    let mut gl = Context::state_only();
    let cases: [(_, &[u8], _); 11] = [
        (Red, &[1], [1, 0, 0, 255]),
        (Green, &[1], [0, 1, 0, 255]),
        (Blue, &[1], [0, 0, 1, 255]),
        (Alpha, &[1], [0, 0, 0, 1]),
        (Rgb, &[1, 2, 3], [1, 2, 3, 255]),
        (Bgr, &[1, 2, 3], [3, 2, 1, 255]),
        (Rgba, &[1, 2, 3, 4], [1, 2, 3, 4]),
        (Bgra, &[1, 2, 3, 4], [3, 2, 1, 4]),
        (Abgr, &[1, 2, 3, 4], [4, 3, 2, 1]),
        (Luminance, &[1], [1, 1, 1, 255]),
        (LuminanceAlpha, &[1, 2], [1, 1, 1, 2]),
    ];
    for (format, bytes, expected) in cases {
        let shorts: Vec<u16> = bytes.iter().map(|&byte| u16::from(byte) * 257).collect();
        for (pixel_type, bytes) in [(UnsignedByte, bytes), (UnsignedShort, cast_slice(&shorts))] {
            assert_eq!(unpack(&mut gl, [1, 1], format, pixel_type, bytes), [expected], "{format:?}");
            assert_eq!(pack(&gl, format, pixel_type), bytes, "{format:?}");
        }
    }
}

#[test]
fn types_scale_to_their_range_and_clamp() {
    let mut gl = Context::state_only();
    let cases: [(_, &[u8]); 5] = [
        (Byte, bytes_of(&[127i8, 0, -100, 51])),
        (Short, bytes_of(&[32767i16, 0, -100, 13107])),
        (Int, bytes_of(&[i32::MAX, 0, i32::MIN, i32::MAX / 5 * 2])),
        (UnsignedInt, bytes_of(&[u32::MAX, 0, 1, u32::MAX / 5 * 2])),
        (Float, bytes_of(&[7.0f32, f32::NAN, -1.0, 0.4])),
    ];
    for (pixel_type, bytes) in cases {
        assert_eq!(unpack(&mut gl, [1, 1], Rgba, pixel_type, bytes), [[255, 0, 0, 102]], "{pixel_type:?}");
    }
    assert_eq!(pack(&gl, Rgba, Short), bytes_of(&[32767i16, 0, 0, 13107]));
    assert_eq!(pack(&gl, Red, UnsignedInt), bytes_of(&u32::MAX));
    assert_eq!(pack(&gl, Rgba, Float), bytes_of(&[1.0f32, 0.0, 0.0, 0.4]));
}

#[test]
fn packed_types_follow_the_specifications_bit_tables() {
    let mut gl = Context::state_only();
    // The first component is full, the second 0, the third 1 and the fourth full.
    let cases: [(_, _, &[u8], _); 12] = [
        (Rgb, UnsignedByte332, &[0xe1], 85),
        (Rgb, UnsignedByte233Rev, &[0x47], 85),
        (Rgb, UnsignedShort565, bytes_of(&0xf801u16), 8),
        (Rgb, UnsignedShort565Rev, bytes_of(&0x081fu16), 8),
        (Rgba, UnsignedShort4444, bytes_of(&0xf01fu16), 17),
        (Rgba, UnsignedShort4444Rev, bytes_of(&0xf10fu16), 17),
        (Rgba, UnsignedShort5551, bytes_of(&0xf803u16), 8),
        (Rgba, UnsignedShort1555Rev, bytes_of(&0x841fu16), 8),
        (Rgba, UnsignedInt8888, bytes_of(&0xff00_01ffu32), 1),
        (Rgba, UnsignedInt8888Rev, bytes_of(&0xff01_00ffu32), 1),
        // Here the third is 4, the least that 8 bits keep.
        (Rgba, UnsignedInt1010102, bytes_of(&0xffc0_0013u32), 1),
        (Rgba, UnsignedInt2101010Rev, bytes_of(&0xc040_03ffu32), 1),
    ];
    for (format, pixel_type, bytes, third) in cases {
        assert_eq!(unpack(&mut gl, [1, 1], format, pixel_type, bytes), [[255, 0, third, 255]], "{pixel_type:?}");
        assert_eq!(pack(&gl, format, pixel_type), bytes, "{pixel_type:?}");
        if format == Rgba {
            assert_eq!(unpack(&mut gl, [1, 1], Bgra, pixel_type, bytes), [[third, 0, 255, 255]], "{pixel_type:?}");
        }
    }
}

#[test]
fn every_value_of_a_packed_field_becomes_the_nearest_byte() {
    let mut gl = Context::state_only();
    let pixels: Vec<u16> = (0..64).map(|value| value << 5 | value >> 1).collect();
    let nearest = |value: u16, one: f64| (f64::from(value) / one * 255.0).round() as u8;
    let expected: Vec<_> = (0..64).map(|value| [0, nearest(value, 63.0), nearest(value >> 1, 31.0), 255]).collect();
    assert_eq!(unpack(&mut gl, [64, 1], Rgb, UnsignedShort565, cast_slice(&pixels)), expected);
}

#[test]
fn bytes_swap_within_each_element() {
    let mut gl = Context::state_only();
    gl.pixel_storei(UnpackSwapBytes, true).unwrap();
    assert_eq!(unpack(&mut gl, [1, 1], Rgb, UnsignedShort565, bytes_of(&0x00f8u16)), [RED]);
    assert_eq!(unpack(&mut gl, [1, 1], Rgba, UnsignedInt8888, bytes_of(&0x0403_0201u32)), [[1, 2, 3, 4]]);
    assert_eq!(unpack(&mut gl, [1, 1], Rgba, UnsignedByte, &RED), [RED]);
    gl.pixel_storei(PackSwapBytes, true).unwrap();
    assert_eq!(pack(&gl, Red, Float), bytes_of(&1.0f32.to_bits().swap_bytes()));
}

#[test]
fn storage_selects_a_box_and_ends_at_its_last_pixel() {
    let mut gl = Context::state_only();
    let counting: Vec<u8> = (0..=255).collect();
    let reds = |texels: Vec<[u8; 4]>| texels.iter().map(|texel| texel[0]).collect::<Vec<_>>();
    assert_eq!(reds(unpack(&mut gl, [1, 2], Rgb, UnsignedByte, &counting[..7])), [0, 4]);
    let storage =
        [(UnpackAlignment, 8), (UnpackRowLength, 5), (UnpackSkipPixels, 1), (UnpackSkipRows, 1), (UnpackSkipImages, 1)];
    storage.into_iter().for_each(|(pname, value)| gl.pixel_storei(pname, value).unwrap());
    // Rows are 16 bytes apart, and only a 3D image skips images.
    assert_eq!(reds(unpack(&mut gl, [2, 2], Rgb, UnsignedByte, &counting[..41])), [19, 22, 35, 38]);

    gl.pixel_storei(UnpackImageHeight, 3).unwrap();
    let cube = ImageTarget::Texture3D;
    assert_eq!(gl.tex_image_len(cube, &[1, 2, 2], Rgb, UnsignedByte), 134);
    gl.tex_image_3d(cube, 0, 3, 1, 2, 2, 0, Rgb, UnsignedByte, Some(&counting[..134])).unwrap();
    assert_eq!(reds(texels(&gl, cube, 0, 4)), [67, 83, 115, 131]);
    let short = gl.tex_image_3d(cube, 0, 3, 1, 2, 2, 0, Rgb, UnsignedByte, Some(&counting[..133]));
    assert_fails(short, ErrorKind::InvalidValue);
}

#[test]
fn packing_leaves_the_gaps_alone() {
    let mut gl = Context::state_only();
    define(&mut gl, 0, InternalFormat::Rgba, 1, &[[1; 4], [2; 4]]);
    gl.pixel_storei(PackSkipPixels, 1).unwrap();
    gl.pixel_storei(PackSkipRows, 1).unwrap();
    gl.pixel_storef(PackAlignment, 1.6).unwrap();
    assert_eq!(pack(&gl, Red, UnsignedByte), [0xee, 0xee, 0xee, 1, 0xee, 2]);
}

#[test]
fn lengths_are_zero_for_what_no_call_accepts() {
    let mut gl = Context::state_only();
    assert_eq!(gl.unpack_len(-1, 1, Rgba, Float), 0);
    assert_eq!(gl.unpack_len(1, 1, Rgba, UnsignedShort565), 0);
    assert_eq!(gl.pack_len(i32::MAX, i32::MAX, Rgba, Float), 0);
    assert_eq!(gl.tex_image_len(ImageTarget::ProxyTexture2D, &[1, 1], Rgba, Float), 0);
    assert_eq!(gl.tex_image_len(TARGET, &[1 << 20, 1], Rgba, Float), 0);
    for pname in [UnpackRowLength, UnpackImageHeight, UnpackSkipPixels, UnpackSkipRows, UnpackSkipImages] {
        gl.pixel_storei(pname, i32::MAX).unwrap();
        assert_fails(gl.pixel_storei(pname, -1), ErrorKind::InvalidValue);
    }
    assert_eq!(gl.unpack_len(0, 5, Rgba, Float), 0);
    let vast = gl.tex_image_3d(ImageTarget::Texture3D, 0, 4, 2, 2, 2, 0, Rgba, Float, Some(&[0; 128]));
    assert_fails(vast, ErrorKind::InvalidValue);
    assert_fails(gl.pixel_storei(PackAlignment, 3), ErrorKind::InvalidValue);
}

#[test]
fn colours_are_scaled_biased_and_then_mapped() {
    let mut gl = Context::state_only();
    gl.pixel_transferf(PixelTransferParam::RedScale, 0.5).unwrap();
    gl.pixel_transferf(PixelTransferParam::GreenBias, 0.2).unwrap();
    gl.pixel_transferf(PixelTransferParam::AlphaScale, 0.4).unwrap();
    // Luminance becomes RGBA first, and `glGetTexImage` applies no transfer.
    assert_eq!(unpack(&mut gl, [1, 1], Luminance, UnsignedByte, &[220]), [[110, 255, 220, 102]]);
    gl.pixel_transferi(PixelTransferParam::MapColor, true).unwrap();
    gl.pixel_mapfv(PixelMap::RToR, &[0.0, 0.2, 1.0]).unwrap();
    gl.pixel_mapusv(PixelMap::GToG, &[0, u16::MAX / 5 * 2]).unwrap();
    assert_eq!(unpack(&mut gl, [1, 1], Luminance, UnsignedByte, &[220]), [[51, 102, 0, 0]]);
}

#[test]
fn indexes_are_shifted_offset_and_looked_up() {
    let mut gl = Context::state_only();
    gl.pixel_mapfv(PixelMap::IToR, &[0.0, 0.2, 0.4, 0.6]).unwrap();
    gl.pixel_mapfv(PixelMap::IToA, &[1.0]).unwrap();
    gl.pixel_transferf(PixelTransferParam::RedScale, 0.0).unwrap();
    gl.pixel_storei(UnpackSkipPixels, 7).unwrap();
    assert_eq!(unpack(&mut gl, [2, 1], ColorIndex, Bitmap, &[0x01, 0x7f]), [[51, 0, 0, 255], BLACK]);
    gl.pixel_storei(UnpackLsbFirst, true).unwrap();
    assert_eq!(unpack(&mut gl, [2, 1], ColorIndex, Bitmap, &[0x01, 0x7f]), [BLACK, [51, 0, 0, 255]]);
    gl.pixel_storei(UnpackSkipPixels, 0).unwrap();
    gl.pixel_transferi(PixelTransferParam::IndexShift, -1).unwrap();
    gl.pixel_transferi(PixelTransferParam::IndexOffset, 3).unwrap();
    assert_eq!(unpack(&mut gl, [2, 1], ColorIndex, UnsignedByte, &[0, 6]), [[153, 0, 0, 255], [102, 0, 0, 255]]);
}

#[test]
fn maps_read_back_and_refuse_bad_sizes() {
    let mut gl = Context::state_only();
    gl.pixel_mapuiv(PixelMap::IToI, &[7, u32::MAX]).unwrap();
    gl.pixel_mapfv(PixelMap::BToB, &[-1.0, 0.2, 3.0]).unwrap();
    assert_fails(gl.pixel_mapfv(PixelMap::IToI, &[0.0; 3]), ErrorKind::InvalidValue);
    assert_fails(gl.pixel_mapfv(PixelMap::BToB, &[]), ErrorKind::InvalidValue);
    assert_fails(gl.pixel_mapfv(PixelMap::BToB, &vec![0.0; limits::MAX_PIXEL_MAP_TABLE + 1]), ErrorKind::InvalidValue);
    let (mut indexes, mut colors) = ([0; 2], [0; 3]);
    gl.get_pixel_mapuiv(PixelMap::IToI, &mut indexes).unwrap();
    gl.get_pixel_mapusv(PixelMap::BToB, &mut colors).unwrap();
    assert_eq!((indexes, colors), ([7, u32::MAX], [0, 13107, 65535]));
    assert_fails(gl.get_pixel_mapfv(PixelMap::BToB, &mut [0.0; 2]), ErrorKind::InvalidValue);
}

#[test]
fn lists_unpack_when_compiled_and_transfer_when_run() {
    let mut gl = Context::state_only();
    gl.pixel_storei(UnpackSkipPixels, 1).unwrap();
    gl.new_list(1, ListMode::Compile).unwrap();
    gl.tex_image_2d(TARGET, 0, 4, 1, 2, 0, Red, UnsignedByte, Some(&[0, 100, 0, 0, 0, 200])).unwrap();
    gl.tex_sub_image_2d(TARGET, 0, 0, 0, -1, 1, Red, UnsignedByte, &[]).unwrap();
    gl.end_list().unwrap();
    assert_eq!(gl.get_tex_level_parameteriv(TARGET, 0, TexLevelParam::Width).unwrap(), 0);
    gl.pixel_storei(UnpackSkipPixels, 0).unwrap();
    gl.pixel_transferf(PixelTransferParam::RedScale, 0.5).unwrap();
    assert_fails(gl.call_list(1), ErrorKind::InvalidValue);
    assert_eq!(texels(&gl, TARGET, 0, 2), [[50, 0, 0, 255], [100, 0, 0, 255]]);
}

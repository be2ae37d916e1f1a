//! Drawing, reading and copying pixel rectangles, bitmaps and the polygon stipple.

use crate::support::*;
use crate::texture_support::*;
use PixelFormat::*;
use PixelType::*;
use bytemuck::cast_slice;
use gouraud::*;

const SQUARE: [[u8; 4]; 4] = [RED, GREEN, BLUE, WHITE];

#[test]
fn images_rise_from_the_raster_position_and_are_clipped() {
    let mut gl = context(4, 3);
    put(&mut gl, 1, 0, 2, &SQUARE);
    put(&mut gl, -1, -1, 2, &SQUARE);
    put(&mut gl, 3, 2, 2, &SQUARE);
    assert_eq!(art(&mut gl), ["...R", ".B#.", "#RG."]);
}

#[test]
fn zoom_enlarges_mirrors_and_shrinks() {
    let mut gl = context(7, 2);
    gl.pixel_zoom(2.0, -1.0).unwrap();
    put(&mut gl, 0, 2, 2, &SQUARE);
    gl.pixel_zoom(-0.5, 2.0).unwrap();
    put(&mut gl, 7, 0, 4, &[RED, RED, BLUE, BLUE]);
    assert_eq!(art(&mut gl), ["RRGG.BR", "BB##.BR"]);
    for factor in [0.0, f32::NAN, f32::INFINITY, 1e-38] {
        gl.pixel_zoom(factor, factor).unwrap();
        put(&mut gl, 4, 0, 2, &SQUARE);
    }
    assert_eq!(art(&mut gl), ["RRGG.BR", "BB##.BR"]);
    gl.pixel_zoom(1e30, 1e30).unwrap();
    put(&mut gl, 4, 1, 2, &SQUARE);
    assert_eq!(art(&mut gl), ["RRGGRRR", "BB##.BR"]);
}

#[test]
fn a_large_image_has_no_seams() {
    let (width, height) = (1100, 1030);
    let mut gl = context(width, height);
    let image: Vec<u32> = (0..width * height).map(|i| i.wrapping_mul(2_654_435_761)).collect();
    put(&mut gl, 0, 0, width as usize, cast_slice(&image));
    let mut read = vec![0u32; image.len()];
    gl.read_pixels(0, 0, width as i32, height as i32, Rgba, UnsignedByte, bytemuck::cast_slice_mut(&mut read)).unwrap();
    assert!(read == image);
}

#[test]
fn pixels_are_textured_fogged_tested_and_blended() {
    let mut gl = context(2, 1);
    gl.clear_color(0.0, 0.2, 0.0, 0.0).unwrap();
    gl.clear(ClearMask::COLOR).unwrap();
    use_texture(&mut gl, 2, &[BLACK, [102, 0, 0, 255]]);
    gl.tex_coord2f(0.75, 0.5);
    gl.fogi(FogParam::Mode, FogMode::Linear).unwrap();
    gl.fogi(FogParam::CoordSrc, FogSource::FogCoord).unwrap();
    gl.fogfv(FogParam::Color, &[0.0, 0.0, 1.0, 0.0]).unwrap();
    gl.fog_coordf(0.5);
    gl.alpha_func(CompareFunc::Greater, 0.5).unwrap();
    gl.blend_func(BlendFactor::One, BlendFactor::One).unwrap();
    for capability in [Capability::Fog, Capability::AlphaTest, Capability::Blend, Capability::CullFace] {
        gl.enable(capability).unwrap();
    }
    gl.cull_face(Face::FrontAndBack).unwrap();
    put(&mut gl, 0, 0, 2, &[WHITE, [255, 255, 255, 0]]);
    assert_color(pixel(&mut gl, 0, 0), [0.2, 0.2, 0.5]);
    assert_color(pixel(&mut gl, 1, 0), [0.0, 0.2, 0.0]);
}

#[test]
fn bitmaps_take_the_raster_colour_and_move_the_position() {
    let mut gl = context(12, 2);
    gl.pixel_storei(PixelStoreParam::UnpackAlignment, 1).unwrap();
    gl.new_list(1, ListMode::Compile).unwrap();
    gl.bitmap(3, 2, 1.0, 0.0, 4.0, 0.0, &[0b1110_0000, 0b1001_1111]).unwrap();
    gl.end_list().unwrap();
    gl.color3f(1.0, 0.0, 0.0);
    gl.raster_pos2f(1.7, 0.0).unwrap();
    gl.color3f(0.0, 1.0, 0.0);
    gl.pixel_zoom(3.0, 3.0).unwrap();
    gl.call_lists(ListNameType::UnsignedByte, &[1, 1]).unwrap();
    gl.bitmap(0, 0, 0.0, 0.0, -1.0, 1.0, &[]).unwrap();
    gl.pixel_storei(PixelStoreParam::UnpackSkipPixels, 6).unwrap();
    gl.pixel_storei(PixelStoreParam::UnpackLsbFirst, true).unwrap();
    gl.bitmap(4, 1, 0.0, 0.0, 0.0, 0.0, &[0b0100_0000, 0b0000_0011]).unwrap();
    assert_eq!(art(&mut gl), ["R...R...R.RR", "RRR.RRR....."]);

    gl.raster_pos2f(-1.0, 0.0).unwrap();
    gl.bitmap(0, 0, 0.0, 0.0, 2.0, 0.0, &[]).unwrap();
    gl.call_list(1).unwrap();
    assert_eq!(art(&mut gl), ["R...R...R.RR", "RRR.RRR....."]);
}

#[test]
fn reading_is_clipped_and_sums_luminance() {
    let mut gl = context(2, 1);
    put(&mut gl, 0, 0, 2, &[[10, 20, 30, 40], WHITE]);
    let mut bytes = [9; 8];
    gl.read_pixels(-1, -1, 4, 2, Luminance, UnsignedByte, &mut bytes).unwrap();
    assert_eq!(bytes, [9, 9, 9, 9, 9, 60, 255, 9]);
    gl.read_pixels(i32::MAX, i32::MIN, 4, 2, Alpha, UnsignedByte, &mut bytes).unwrap();
    assert_eq!(bytes, [9, 9, 9, 9, 9, 60, 255, 9]);
    gl.pixel_transferf(PixelTransferParam::BlueScale, 2.0).unwrap();
    assert_eq!(read_row::<u8, 4>(&mut gl, 1, Bgra, UnsignedByte), [60, 20, 10, 40]);
}

#[test]
fn small_reads_see_each_draw_clear_and_swap() {
    let mut config = Config::default();
    config.double_buffered = true;
    let mut gl = context_with(40, 40, config);
    let probe = |gl: &mut Context, x, y| {
        let mut pixel = [0; 4];
        gl.read_pixels(x, y, 1, 1, Rgba, UnsignedByte, &mut pixel).unwrap();
        pixel
    };
    put(&mut gl, 31, 35, 2, &SQUARE);
    assert_eq!([(31, 35), (32, 35), (31, 36), (32, 36)].map(|(x, y)| probe(&mut gl, x, y)), SQUARE);
    put(&mut gl, 32, 36, 1, &[RED]);
    assert_eq!([35, 36].map(|y| probe(&mut gl, 32, y)), [GREEN, RED]);
    gl.read_buffer(ColorBuffer::Front).unwrap();
    assert_eq!(probe(&mut gl, 32, 36), [0; 4]);
    gl.swap_buffers().unwrap();
    assert_eq!(probe(&mut gl, 32, 36), RED);
    gl.draw_buffer(ColorBuffer::Front).unwrap();
    gl.clear(ClearMask::COLOR).unwrap();
    assert_eq!(probe(&mut gl, 32, 36), [0; 4]);
}

#[test]
fn depth_is_drawn_through_the_test_and_read_back() {
    let mut gl = context(3, 1);
    gl.clear_depth(0.5).unwrap();
    gl.clear(ClearMask::DEPTH).unwrap();
    gl.enable(Capability::DepthTest).unwrap();
    gl.pixel_transferf(PixelTransferParam::DepthScale, 0.5).unwrap();
    gl.pixel_transferf(PixelTransferParam::DepthBias, 0.25).unwrap();
    gl.draw_pixels(3, 1, DepthComponent, Float, cast_slice(&[0.0f32, 1.0, -1.0])).unwrap();
    assert_eq!(art(&mut gl), ["#.#"]);
    let read: [u16; 3] = read_row(&mut gl, 3, DepthComponent, UnsignedShort);
    for (depth, expected) in read.into_iter().zip([0.375, 0.5, 0.25]) {
        assert!((f64::from(depth) - expected * 65535.0).abs() <= 1.0, "{read:?}");
    }
}

#[test]
fn stencil_values_are_mapped_masked_and_copied() {
    let mut gl = context(4, 1);
    gl.clear_stencil(0x80).unwrap();
    gl.clear(ClearMask::STENCIL).unwrap();
    gl.stencil_mask(0x7f).unwrap();
    gl.draw_pixels(2, 1, StencilIndex, UnsignedShort, cast_slice(&[0x101u16, 0x7e])).unwrap();
    gl.window_pos2i(2, 0).unwrap();
    gl.pixel_mapusv(PixelMap::SToS, &[4, 7]).unwrap();
    gl.pixel_transferi(PixelTransferParam::MapStencil, true).unwrap();
    gl.copy_pixels(0, 0, 2, 1, PixelCopyType::Stencil).unwrap();
    gl.pixel_transferi(PixelTransferParam::MapStencil, false).unwrap();
    assert_eq!(read_row::<u8, 4>(&mut gl, 4, StencilIndex, UnsignedByte), [0x81, 0xfe, 0x87, 0x84]);
    assert_eq!(read_row::<u8, 1>(&mut gl, 4, StencilIndex, Bitmap), [0b1010_0000]);
    assert_eq!(art(&mut gl), ["...."]);
}

#[test]
fn packed_depth_and_stencil_pass_no_test_and_write_no_colour() {
    let mut gl = context(3, 1);
    gl.enable(Capability::DepthTest).unwrap();
    gl.depth_func(CompareFunc::Never).unwrap();
    gl.clear(ClearMask::DEPTH | ClearMask::STENCIL).unwrap();
    gl.draw_pixels(1, 1, DepthStencil, UnsignedInt248, &0x1234_5678u32.to_ne_bytes()).unwrap();
    for x in [1, 2] {
        gl.window_pos2i(x, 0).unwrap();
        gl.copy_pixels(0, 0, 1, 1, PixelCopyType::DepthStencil).unwrap();
        gl.depth_mask(false).unwrap();
    }
    let words: [u32; 3] = read_row(&mut gl, 3, DepthStencil, UnsignedInt248);
    assert_eq!(words, [0x1234_5678, 0x1234_5678, 0xffff_ff78]);
    assert_eq!(art(&mut gl), ["..."]);
}

#[test]
fn copies_may_overlap_and_cross_from_back_to_front() {
    let mut config = Config::default();
    config.double_buffered = true;
    let mut gl = context_with(4, 1, config);
    put(&mut gl, 0, 0, 3, &[RED, GREEN, BLUE]);
    gl.window_pos2i(0, 0).unwrap();
    gl.copy_pixels(-1, 0, 4, 1, PixelCopyType::Color).unwrap();
    assert_eq!(art(&mut gl), ["RRGB"]);
    gl.draw_buffer(ColorBuffer::Front).unwrap();
    gl.copy_pixels(2, 0, 2, 1, PixelCopyType::Color).unwrap();
    gl.read_buffer(ColorBuffer::Front).unwrap();
    assert_eq!(art(&mut gl), ["GB.."]);
}

#[test]
fn an_index_buffer_reads_as_indexes_or_through_the_maps() {
    let mut gl = context_with(2, 1, Config::indexed(12));
    gl.draw_pixels(2, 1, ColorIndex, UnsignedShort, cast_slice(&[0x1abcu16, 1])).unwrap();
    assert_eq!(read_row::<u16, 2>(&mut gl, 2, ColorIndex, UnsignedShort), [0xabc, 1]);
    assert_eq!(read_row::<i8, 2>(&mut gl, 2, ColorIndex, Byte), [0x3c, 1]);
    gl.pixel_mapfv(PixelMap::IToG, &[0.2, 1.0]).unwrap();
    assert_eq!(read_row::<u8, 6>(&mut gl, 2, Rgb, UnsignedByte), [0, 51, 0, 0, 255, 0]);
    assert_fails(gl.draw_pixels(1, 1, Rgba, UnsignedByte, &RED), ErrorKind::InvalidOperation);
}

#[test]
fn the_stipple_masks_polygons_and_reads_back() {
    let mut gl = context(4, 2);
    let mut mask = [0; 128];
    (mask[0], mask[4], mask[127]) = (0b1100_0000, 0b0101_0000, 1);
    gl.polygon_stipple(&mask).unwrap();
    gl.enable(Capability::PolygonStipple).unwrap();
    textured_rect(&mut gl, [0.0, 0.0, 4.0, 2.0], 1.0);
    assert_eq!(art(&mut gl), [".#.#", "##.."]);
    let mut read = [0xff; 128];
    gl.pixel_storei(PixelStoreParam::PackLsbFirst, true).unwrap();
    gl.get_polygon_stipple(&mut read).unwrap();
    assert_eq!(read, mask.map(u8::reverse_bits));
}

#[test]
fn bad_arguments_and_missing_buffers_are_refused() {
    use ErrorKind::*;
    let mut config = Config::default();
    (config.depth, config.stencil) = (false, false);
    let mut gl = context_with(1, 1, config);
    let cases = [
        (-1, Rgba, UnsignedByte, InvalidValue),
        (2, Rgba, UnsignedByte, InvalidValue),
        (1, Rgba, Bitmap, InvalidEnum),
        (1, Bgr, UnsignedShort565, InvalidOperation),
        (1, Rgb, UnsignedInt8888, InvalidOperation),
        (1, Red, UnsignedInt248, InvalidOperation),
        (1, DepthStencil, UnsignedInt, InvalidEnum),
        (1, DepthStencil, UnsignedInt248, InvalidOperation),
        (1, DepthComponent, Float, InvalidOperation),
        (1, StencilIndex, UnsignedByte, InvalidOperation),
    ];
    for (width, format, pixel_type, kind) in cases {
        assert_fails(gl.draw_pixels(width, 1, format, pixel_type, &WHITE), kind);
        assert_fails(gl.read_pixels(0, 0, width, 1, format, pixel_type, &mut [0; 4]), kind);
    }
    assert_fails(gl.read_pixels(0, 0, 1, 1, ColorIndex, UnsignedByte, &mut [0]), InvalidOperation);
    assert_fails(UnsignedShort565.parse_format("glDrawPixels", 0), InvalidOperation);
    assert_fails(Float.parse_format("glDrawPixels", 0), InvalidEnum);
    assert_fails(gl.copy_pixels(0, 0, 1, -1, PixelCopyType::Color), InvalidValue);
    assert_fails(gl.copy_pixels(0, 0, 1, 1, PixelCopyType::Depth), InvalidOperation);
    assert_fails(gl.bitmap(1, 2, 0.0, 0.0, 0.0, 0.0, &[0xff]), InvalidValue);
    assert_eq!(art(&mut gl), ["."]);

    // Rows that overlap make few bytes into a vast image.
    gl.pixel_storei(PixelStoreParam::UnpackRowLength, 1).unwrap();
    gl.pixel_zoom(1e-6, 1e-6).unwrap();
    assert_fails(gl.draw_pixels(1 << 16, 1 << 16, Red, UnsignedByte, &vec![0; 5 << 16]), OutOfMemory);
}

#[test]
fn reads_into_a_pixel_buffer_keep_their_moment_their_order_and_the_bytes_between() -> Result {
    use BufferTarget::PixelPackBuffer;
    let mut gl = context(1, 2);
    gl.bind_buffer(PixelPackBuffer, 1)?;
    gl.buffer_data(PixelPackBuffer, 24, Some(&[9; 24]), BufferUsage::StreamRead)?;
    // Each read has two rows that lie four bytes apart, so later ones overwrite the second row of earlier ones.
    for step in 0..12 {
        gl.color3ub(step, 0, 0);
        gl.rectf(0.0, 0.0, 1.0, 2.0)?;
        gl.read_pixels_to_buffer(0, 0, 1, 2, PixelFormat::Red, PixelType::UnsignedByte, step.into())?;
    }
    let too_far = gl.read_pixels_to_buffer(0, 0, 1, 2, PixelFormat::Red, PixelType::UnsignedByte, 20);
    assert_fails(too_far, ErrorKind::InvalidOperation);
    gl.pixel_transferf(PixelTransferParam::RedScale, 0.0)?;
    let expected = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 8, 9, 10, 11, 9, 9];
    assert_eq!(gl.map_buffer(PixelPackBuffer, BufferAccess::ReadOnly)?[..18], expected);
    Ok(())
}

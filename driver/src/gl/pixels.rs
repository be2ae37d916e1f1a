//! Pixel rectangles, bitmaps, their state and the accumulation buffer.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use gouraud::PixelFormat::ColorIndex;
use gouraud::PixelType::Bitmap;
use gouraud::{
    AccumOp, Context, PixelCopyType, PixelFormat, PixelMap, PixelStoreParam, PixelTransferParam, PixelType, Result,
};

/// A pixel format, whose error if it is unknown depends on the type beside it.
pub(super) struct Format {
    value: u32,
    call: &'static str,
}

impl Argument for Format {
    type C = u32;
    type Rust = Self;

    unsafe fn convert(value: u32, call: &'static str, _: &'static str) -> Result<Self> {
        Ok(Self { value, call })
    }
}

impl Format {
    pub fn parse(self, pixel_type: PixelType) -> Result<PixelFormat> {
        pixel_type.parse_format(self.call, self.value)
    }

    /// Makes a call that display lists hold, or raises the format's error in its place.
    pub fn listed(
        self,
        gl: &mut Context,
        pixel_type: PixelType,
        call: impl FnOnce(&mut Context, PixelFormat) -> Result,
    ) -> Result {
        match self.parse(pixel_type) {
            Ok(format) => call(gl, format),
            Err(error) => gl.raise(error),
        }
    }
}

entry_points! {
    listed draws {
        glBitmap(width: i32, height: i32, xorig: f32, yorig: f32, xmove: f32, ymove: f32, bitmap: Pointer<u8>) => { |gl| {
            // Programs pass null to move the raster position, not always with a size of 0.
            let width = if bitmap.is_no_image(gl) { width.min(0) } else { width };
            let len = gl.unpack_len(width, height, ColorIndex, Bitmap);
            bitmap.unpack(gl, len, Bitmap, |gl, bitmap| gl.bitmap(width, height, xorig, yorig, xmove, ymove, bitmap))
        } };
        glDrawPixels(
            width: i32, height: i32, format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| format.listed(gl, pixel_type, |gl, format| {
            let len = gl.unpack_len(width, height, format, pixel_type);
            pixels.unpack(gl, len, pixel_type, |gl, pixels| gl.draw_pixels(width, height, format, pixel_type, pixels))
        }) };
        glCopyPixels(x: i32, y: i32, width: i32, height: i32, copy_type: Enum<PixelCopyType>) => copy_pixels;
        glAccum(op: Enum<AccumOp>, value: f32) => accum;
    }
    listed {
        glPixelTransferf(pname: Enum<PixelTransferParam>, param: f32) => pixel_transferf;
        glPixelTransferi(pname: Enum<PixelTransferParam>, param: i32) => pixel_transferi;
        glPixelZoom(xfactor: f32, yfactor: f32) => pixel_zoom;
        glPixelMapfv(map: Enum<PixelMap>, size: i32, values: Pointer<f32>) =>
            { |gl| values.unpack(gl, size, PixelType::Float, |gl, values| gl.pixel_mapfv(map, values)) };
        glPixelMapuiv(map: Enum<PixelMap>, size: i32, values: Pointer<u32>) =>
            { |gl| values.unpack(gl, size, PixelType::UnsignedInt, |gl, values| gl.pixel_mapuiv(map, values)) };
        glPixelMapusv(map: Enum<PixelMap>, size: i32, values: Pointer<u16>) =>
            { |gl| values.unpack(gl, size, PixelType::UnsignedShort, |gl, values| gl.pixel_mapusv(map, values)) };
        glPolygonStipple(mask: Pointer<u8>) =>
            { |gl| mask.unpack(gl, gl.unpack_len(32, 32, ColorIndex, Bitmap), Bitmap, |gl, mask| gl.polygon_stipple(mask)) };
        glClearAccum(red: f32, green: f32, blue: f32, alpha: f32) => clear_accum;
    }
    immediate {
        glPixelStoref(pname: Enum<PixelStoreParam>, param: f32) => pixel_storef;
        glPixelStorei(pname: Enum<PixelStoreParam>, param: i32) => pixel_storei;
        glReadPixels(
            x: i32, y: i32, width: i32, height: i32, format: Format, pixel_type: Enum<PixelType>, pixels: Pointer<u8>
        ) => { |gl| {
            let format = format.parse(pixel_type)?;
            if gl.buffer_binding(gouraud::BufferTarget::PixelPackBuffer) != 0 {
                gl.read_pixels_to_buffer(x, y, width, height, format, pixel_type, pixels.address())?;
            } else {
                let len = gl.pack_len(width, height, format, pixel_type);
                gl.read_pixels(x, y, width, height, format, pixel_type, &mut pixels.write_or_empty(len))?;
            }
            crate::frames::count_read_back(gl, format, [x, y, width, height]);
            Ok(())
        } };
        glGetPixelMapfv(map: Enum<PixelMap>, values: Pointer<f32>) =>
            { |gl| values.pack(gl, gl.pixel_map_size(map), PixelType::Float, |gl, out| gl.get_pixel_mapfv(map, out)) };
        glGetPixelMapuiv(map: Enum<PixelMap>, values: Pointer<u32>) =>
            { |gl| values.pack(gl, gl.pixel_map_size(map), PixelType::UnsignedInt, |gl, out| gl.get_pixel_mapuiv(map, out)) };
        glGetPixelMapusv(map: Enum<PixelMap>, values: Pointer<u16>) =>
            { |gl| values.pack(gl, gl.pixel_map_size(map), PixelType::UnsignedShort, |gl, out| gl.get_pixel_mapusv(map, out)) };
        glGetPolygonStipple(mask: Pointer<u8>) =>
            { |gl| mask.pack(gl, gl.pack_len(32, 32, ColorIndex, Bitmap), Bitmap, |gl, out| gl.get_polygon_stipple(out)) };
    }
}

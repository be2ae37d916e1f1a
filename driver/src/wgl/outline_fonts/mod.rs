//! `wglUseFontOutlines`: display lists of solid or wire glyphs. Lengths are in ems.

mod outline;
mod solid;

use windows_sys::Win32::Foundation::ERROR_INVALID_PARAMETER;
use windows_sys::Win32::Graphics::Gdi::HDC;
use windows_sys::Win32::Graphics::OpenGL::GLYPHMETRICSFLOAT;
use windows_sys::core::BOOL;

use self::outline::Font;
use super::bitmap_fonts::{Encoding, character_codes};
use super::contexts::with_current;
use super::error::{Error, attempt};
use super::surfaces::check_dc;
use crate::glyphs::compile_lists;

const FONT_LINES: i32 = 0;
const FONT_POLYGONS: i32 = 1;

macro_rules! entry_points {
    ($($name:ident $encoding:ident;)*) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "system" fn $name(
            dc: HDC,
            first: u32,
            count: u32,
            first_list: u32,
            deviation: f32,
            extrusion: f32,
            format: i32,
            metrics: *mut GLYPHMETRICSFLOAT,
        ) -> BOOL {
            // SAFETY: Windows asks for null or room for `count`.
            unsafe { use_font(dc, [first, count, first_list], [deviation, extrusion], format, metrics, Encoding::$encoding) }
        }
    )*};
}

entry_points! {
    wglUseFontOutlinesA Ansi;
    wglUseFontOutlinesW Wide;
}

/// # Safety
/// `metrics` is null or has room for `count`.
unsafe fn use_font(
    dc: HDC,
    [first, count, first_list]: [u32; 3],
    [deviation, extrusion]: [f32; 2],
    format: i32,
    metrics: *mut GLYPHMETRICSFLOAT,
    encoding: Encoding,
) -> BOOL {
    attempt("wglUseFontOutlines", || {
        if !(deviation >= 0.0 && extrusion >= 0.0 && matches!(format, FONT_LINES | FONT_POLYGONS)) {
            let reason = "needs WGL_FONT_LINES or WGL_FONT_POLYGONS, and a deviation and an extrusion of 0 or more";
            return Err(Error::new(ERROR_INVALID_PARAMETER, reason));
        }
        let (codes, font) = (character_codes(first, count)?, Font::of(check_dc(dc)?.raw())?);
        let outlines: Vec<_> = codes.map(|code| font.outline(code, encoding, deviation)).collect();
        let draw = if format == FONT_LINES { solid::draw_wire } else { solid::draw_solid };
        with_current(|gl| {
            Ok(compile_lists(gl, first_list, &outlines, |gl, outline| {
                draw(gl, &outline.contours, extrusion)?;
                gl.translatef(outline.metrics.gmfCellIncX, outline.metrics.gmfCellIncY, 0.0)
            })?)
        })?;
        for (position, outline) in outlines.iter().enumerate().filter(|_| !metrics.is_null()) {
            // SAFETY: the caller's promise.
            unsafe { metrics.add(position).write_unaligned(outline.metrics) };
        }
        Ok(())
    })
}

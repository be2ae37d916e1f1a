//! `wglUseFontBitmaps`: display lists of bitmaps. GDI draws each glyph, so raster fonts work as well as TrueType.

use std::ptr::{null, null_mut};

use windows_sys::Win32::Foundation::{ERROR_INVALID_PARAMETER, POINT};
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::core::BOOL;

use super::contexts::with_current;
use super::error::{Error, Result, attempt};
use super::surfaces::check_dc;
use crate::glyphs::{Glyph, MAX_GLYPHS, compile_bitmaps};
use crate::win32::{BitmapInfo, MemoryDc};

/// Whether a character is UTF-16, or in the font's own code page.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Ansi,
    Wide,
}

pub(super) fn character_codes(first: u32, count: u32) -> Result<std::ops::Range<u32>> {
    let end = first.checked_add(count).filter(|_| count <= MAX_GLYPHS);
    let reason = || format!("asked for {count} characters from {first}; accepted: up to {MAX_GLYPHS}");
    end.map(|end| first..end).ok_or_else(|| Error::new(ERROR_INVALID_PARAMETER, reason()))
}

/// A square of one bit a pixel, with room for any glyph around its centre.
struct Canvas {
    dc: MemoryDc,
    /// A multiple of 32, so that rows have no padding.
    side: usize,
    bits: *const u8,
}

impl Canvas {
    fn for_font_of(source: HDC) -> Result<Self> {
        let (mut dc, mut metrics, mut bits) = (MemoryDc::new()?, TEXTMETRICW::default(), null_mut());
        // SAFETY: GDI checks its handles, and each pointer is valid for what it is given for.
        unsafe {
            SelectObject(dc.raw(), GetCurrentObject(source, OBJ_FONT as u32));
            GetTextMetricsW(dc.raw(), &mut metrics);
            let side = (2 * (metrics.tmHeight + metrics.tmMaxCharWidth).max(1) as usize).next_multiple_of(32);
            let mut info = BitmapInfo::new((side as u32, side as u32), 1);
            info.colors[1] = 0xff_ffff;
            dc.adopt(CreateDIBSection(dc.raw(), info.raw(), DIB_RGB_COLORS, &mut bits, null_mut(), 0))?;
            SetTextColor(dc.raw(), 0xff_ffff);
            SetBkMode(dc.raw(), TRANSPARENT as i32);
            SetTextAlign(dc.raw(), TA_BASELINE | TA_UPDATECP);
            Ok(Self { dc, side, bits: bits.cast() })
        }
    }

    fn glyph(&self, code: u16, encoding: Encoding) -> Glyph {
        let (dc, side, centre, mut pen) = (self.dc.raw(), self.side as i32, self.side as i32 / 2, POINT::default());
        let bytes = &code.to_be_bytes()[usize::from(code < 256)..];
        // SAFETY: each text has its stated length, and the bitmap has these bytes, which GDI has finished with.
        let bits = unsafe {
            PatBlt(dc, 0, 0, side, side, BLACKNESS);
            MoveToEx(dc, centre, centre, null_mut());
            match encoding {
                Encoding::Ansi => ExtTextOutA(dc, 0, 0, 0, null(), bytes.as_ptr(), bytes.len() as u32, null()),
                Encoding::Wide => ExtTextOutW(dc, 0, 0, 0, null(), &code, 1, null()),
            };
            GetCurrentPositionEx(dc, &mut pen);
            GdiFlush();
            std::slice::from_raw_parts(self.bits, self.side * self.side / 8)
        };
        let advance = [(pen.x - centre) as f32, (centre - pen.y) as f32];
        crop(bits, self.side / 8, centre as f32, advance)
    }
}

/// Keeps the rows and the columns of bytes that have ink.
fn crop(bits: &[u8], stride: usize, centre: f32, advance: [f32; 2]) -> Glyph {
    let inked = || (0..bits.len()).filter(|&at| bits[at] != 0);
    let span =
        |of: &dyn Fn(usize) -> usize| inked().map(of).min().unwrap_or(0)..inked().map(of).max().map_or(0, |it| it + 1);
    let (columns, rows) = (span(&|at| at % stride), span(&|at| at / stride));
    Glyph {
        size: (8 * columns.len() as u32, rows.len() as u32),
        origin: [centre - 8.0 * columns.start as f32, centre - rows.start as f32],
        advance,
        bits: rows.flat_map(|row| &bits[row * stride..][columns.clone()]).copied().collect(),
    }
}

fn use_font(dc: HDC, first: u32, count: u32, first_list: u32, encoding: Encoding) -> BOOL {
    attempt("wglUseFontBitmaps", || {
        let (codes, canvas) = (character_codes(first, count)?, Canvas::for_font_of(check_dc(dc)?.raw())?);
        let glyphs = codes.map(|code| Some(canvas.glyph(code.try_into().ok()?, encoding)));
        with_current(|gl| Ok(compile_bitmaps(gl, first_list, glyphs)?))
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglUseFontBitmapsA(dc: HDC, first: u32, count: u32, first_list: u32) -> BOOL {
    use_font(dc, first, count, first_list, Encoding::Ansi)
}

#[unsafe(no_mangle)]
extern "system" fn wglUseFontBitmapsW(dc: HDC, first: u32, count: u32, first_list: u32) -> BOOL {
    use_font(dc, first, count, first_list, Encoding::Wide)
}

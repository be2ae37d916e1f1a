//! `glXUseXFont`: display lists of bitmaps, made from the glyphs of a core X font.

use std::ffi::c_int;
use std::ptr::{NonNull, null_mut};

use gouraud::ErrorKind;
use x11_dl::xlib::{self, Display, XChar2b, XCharStruct, XFontStruct, XID, Xlib};

use super::contexts::current_display;
use super::error::{BAD_VALUE, Bad, Error, Request, Result, run};
use crate::context::with_current;
use crate::glyphs::{Glyph, MAX_GLYPHS, compile_bitmaps};
use crate::x11::Connection;

struct Font {
    xlib: &'static Xlib,
    display: *mut Display,
    info: NonNull<XFontStruct>,
}

pub(super) extern "C" fn use_x_font(font: XID, first: c_int, count: c_int, first_list: c_int) {
    let call = |connection: &std::sync::Arc<Connection>| {
        if !(0..=MAX_GLYPHS as c_int).contains(&count) {
            return Err(BAD_VALUE);
        }
        let font = Font::query(connection, font)?;
        let glyphs: Vec<_> = (0..count).map(|offset| font.glyph(first.checked_add(offset)?.try_into().ok()?)).collect();
        with_current(|gl| gl.map_or(Ok(()), |gl| compile_bitmaps(gl, first_list as u32, glyphs))).map_err(|error| {
            // The context is in the middle of a list or a primitive.
            if error.kind() == ErrorKind::InvalidOperation { Error::Glx(Bad::ContextState, 0) } else { error.into() }
        })
    };
    // SAFETY: the current display is null or open.
    unsafe { run(current_display(), Request::UseXFont, (), call) }
}

impl Font {
    fn query(connection: &Connection, id: XID) -> Result<Self> {
        // SAFETY: the display is open.
        let query = |display| Some((display, NonNull::new(unsafe { (connection.xlib.XQueryFont)(display, id) })?));
        let (display, info) = connection.display().and_then(query).ok_or(Error::Core(xlib::BadFont, id))?;
        Ok(Self { xlib: connection.xlib, display, info })
    }

    fn metrics(&self, [row, column]: [u8; 2]) -> Option<XCharStruct> {
        // SAFETY: the structure is ours until we are dropped.
        let info = unsafe { self.info.as_ref() };
        let (rows, columns) = (info.min_byte1..=info.max_byte1, info.min_char_or_byte2..=info.max_char_or_byte2);
        if !rows.contains(&row.into()) || !columns.contains(&column.into()) {
            return None;
        }
        let position = (u32::from(row) - rows.start()) * (columns.end() - columns.start() + 1) + u32::from(column)
            - columns.start();
        // SAFETY: if there is a table, it has an entry for each row and column.
        Some(if info.per_char.is_null() { info.max_bounds } else { unsafe { *info.per_char.add(position as usize) } })
    }

    /// Has the server draw a glyph, if the font has it, and reads it back.
    fn glyph(&self, code: u16) -> Option<Glyph> {
        let ([byte1, byte2], metrics) = (code.to_be_bytes(), self.metrics(code.to_be_bytes())?);
        let (left, top) = (c_int::from(metrics.lbearing), c_int::from(metrics.ascent));
        let (width, height) = (c_int::from(metrics.rbearing) - left, top + c_int::from(metrics.descent));
        let (origin, advance) = ([-left as f32, f32::from(metrics.descent) - 1.0], [metrics.width.into(), 0.0]);
        if width <= 0 || height <= 0 {
            return Some(Glyph { size: (0, 0), origin, advance, bits: Vec::new() });
        }
        let (xlib, display, size) = (self.xlib, self.display, (width as u32, height as u32));
        let mut bits = vec![0; size.0.div_ceil(8) as usize * height as usize];
        // SAFETY: the display is open, every pixel read lies within the image, and all that is created is freed.
        unsafe {
            let pixmap = (xlib.XCreatePixmap)(display, (xlib.XDefaultRootWindow)(display), size.0, size.1, 1);
            let pen = (xlib.XCreateGC)(display, pixmap, 0, null_mut());
            (xlib.XFillRectangle)(display, pixmap, pen, 0, 0, size.0, size.1);
            (xlib.XSetForeground)(display, pen, 1);
            (xlib.XSetFont)(display, pen, self.info.as_ref().fid);
            (xlib.XDrawString16)(display, pixmap, pen, -left, top, &XChar2b { byte1, byte2 }, 1);
            let image = (xlib.XGetImage)(display, pixmap, 0, 0, size.0, size.1, 1, xlib::XYPixmap);
            (xlib.XFreeGC)(display, pen);
            (xlib.XFreePixmap)(display, pixmap);
            NonNull::new(image)?;
            for (row, y) in bits.chunks_exact_mut(size.0.div_ceil(8) as usize).zip((0..height).rev()) {
                for x in (0..width).filter(|&x| (xlib.XGetPixel)(image, x, y) != 0) {
                    row[x as usize / 8] |= 0x80 >> (x % 8);
                }
            }
            (xlib.XDestroyImage)(image);
        }
        Some(Glyph { size, origin, advance, bits })
    }
}

impl Drop for Font {
    fn drop(&mut self) {
        // SAFETY: `XQueryFont` made it. This frees the description and leaves the program's font loaded.
        unsafe { (self.xlib.XFreeFontInfo)(null_mut(), self.info.as_ptr(), 1) };
    }
}

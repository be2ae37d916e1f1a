//! The program's own memory, which an OSMesa context copies its picture into.

use std::ffi::c_void;
use std::sync::Mutex;

use gouraud::Framebuffer;

use crate::diagnostics::Result;
use crate::drawable::Host;
use crate::handles::lock;

pub(super) const UNSIGNED_BYTE: u32 = 0x1401;
const UNSIGNED_SHORT: u32 = 0x1403;
const FLOAT: u32 = 0x1406;
const UNSIGNED_SHORT_5_6_5: u32 = 0x8363;

/// The `OSMESA_` pixel formats.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Bgra = 0x1,
    Argb = 0x2,
    Bgr = 0x4,
    Rgb565 = 0x5,
    Index = 0x1900,
    Rgb = 0x1907,
    Rgba = 0x1908,
}

impl Format {
    pub(super) fn from_code(code: i32) -> Option<Self> {
        use Format::*;
        [Bgra, Argb, Bgr, Rgb565, Index, Rgb, Rgba].into_iter().find(|&format| format as i32 == code)
    }

    pub(super) fn has_alpha(self) -> bool {
        self.channels().len() == 4
    }

    /// Which of a picture's R, G, B and A go into a pixel, in order. R holds a colour index.
    fn channels(self) -> &'static [usize] {
        match self {
            Self::Rgba => &[0, 1, 2, 3],
            Self::Bgra => &[2, 1, 0, 3],
            Self::Argb => &[3, 0, 1, 2],
            Self::Rgb | Self::Rgb565 => &[0, 1, 2],
            Self::Bgr => &[2, 1, 0],
            Self::Index => &[0],
        }
    }

    /// The bytes in a pixel with components of `data_type`, or `None` if the two do not go together.
    pub(super) fn pixel_size(self, data_type: u32) -> Option<usize> {
        match (self, data_type) {
            (Self::Rgb565, _) => (data_type == UNSIGNED_SHORT_5_6_5).then_some(2),
            (_, UNSIGNED_BYTE) => Some(self.channels().len()),
            (Self::Index, _) => None,
            (_, UNSIGNED_SHORT) => Some(2 * self.channels().len()),
            (_, FLOAT) => Some(4 * self.channels().len()),
            _ => None,
        }
    }

    fn convert_row(self, data_type: u32, rgba: &[u8], row: &mut [u8]) {
        match data_type {
            UNSIGNED_BYTE if self == Self::Rgba => row.copy_from_slice(rgba),
            UNSIGNED_BYTE => self.convert_components(rgba, row, |value| [value]),
            UNSIGNED_SHORT => self.convert_components(rgba, row, |value| [value; 2]),
            FLOAT => self.convert_components(rgba, row, |value| (f32::from(value) / 255.0).to_ne_bytes()),
            _ => {
                for (pixel, out) in rgba.chunks_exact(4).zip(row.chunks_exact_mut(2)) {
                    let scaled = |channel: usize, most: u16| (u16::from(pixel[channel]) * most + 127) / 255;
                    out.copy_from_slice(&(scaled(0, 31) << 11 | scaled(1, 63) << 5 | scaled(2, 31)).to_ne_bytes());
                }
            }
        }
    }

    fn convert_components<const N: usize>(self, rgba: &[u8], row: &mut [u8], encode: impl Fn(u8) -> [u8; N]) {
        let channels = self.channels();
        for (pixel, out) in rgba.chunks_exact(4).zip(row.chunks_exact_mut(N * channels.len())) {
            for (&channel, out) in channels.iter().zip(out.chunks_exact_mut(N)) {
                out.copy_from_slice(&encode(pixel[channel]));
            }
        }
    }
}

pub(super) struct Image {
    pub format: Format,
    pub data_type: u32,
    /// Null while there is none that may be written.
    pub buffer: *mut c_void,
    /// Pixels from one row to the next, or 0 for the width.
    pub row_length: usize,
    pub y_up: bool,
    /// The buffer has been written since `depths` was.
    pub is_written: bool,
    /// 2 for depths of 16 bits. 4 for those of 24, under 8 of stencil.
    pub depth_size: usize,
    /// The copy that `OSMesaGetDepthBuffer` hands out. Words, for their alignment. Refreshed once it exists.
    pub depths: Option<Vec<u32>>,
}

// SAFETY: `buffer` is plain memory that the program lent to the context, whichever thread that is current on.
unsafe impl Send for Image {}

impl Image {
    /// Takes the picture from its top row.
    pub(super) fn copy_colors(&mut self, (width, height): (u32, u32), rows: &mut dyn Iterator<Item = &[[u8; 4]]>) {
        let Some(pixel_size) = self.format.pixel_size(self.data_type).filter(|_| !self.buffer.is_null()) else {
            return;
        };
        let row_length = if self.row_length == 0 { width as usize } else { self.row_length };
        let copied = row_length.min(width as usize);
        for (from_top, rgba) in rows.enumerate() {
            let y = if self.y_up { height as usize - 1 - from_top } else { from_top };
            // SAFETY: `OSMesaMakeCurrent` was promised a buffer of `height` rows of this length and pixel size.
            let row = unsafe {
                let start = self.buffer.cast::<u8>().add(y * row_length * pixel_size);
                std::slice::from_raw_parts_mut(start, copied * pixel_size)
            };
            self.format.convert_row(self.data_type, rgba[..copied].as_flattened(), row);
        }
        self.is_written = true;
    }
}

/// Refreshes the copy of the depth buffer, which stays where it is until the size changes. As in Mesa, its rows rise
/// whatever `OSMESA_Y_UP` says.
pub(super) fn copy_depths(image: &Mutex<Image>, framebuffer: &Framebuffer) -> Result<*mut c_void> {
    let depths = framebuffer.depths()?;
    let stencils = if framebuffer.config().stencil { framebuffer.stencils()? } else { Vec::new() };
    let scaled = |most: f64| depths.iter().map(move |&depth| (f64::from(depth) * most).round());
    let Image { depths: words, depth_size, .. } = &mut *lock(image);
    let words = words.get_or_insert_default();
    words.resize(depths.len(), 0);
    if *depth_size == 2 {
        let halves: &mut [u16] = bytemuck::cast_slice_mut(words);
        halves.iter_mut().zip(scaled(65_535.0)).for_each(|(out, depth)| *out = depth as u16);
    } else {
        words.iter_mut().zip(scaled(16_777_215.0)).for_each(|(out, depth)| *out = depth as u32);
        words.iter_mut().zip(stencils).for_each(|(out, stencil)| *out |= u32::from(stencil) << 24);
    }
    Ok(words.as_mut_ptr().cast())
}

impl Host for Mutex<Image> {
    fn show(&self, framebuffer: &Framebuffer, present: &mut dyn FnMut()) -> Result<()> {
        present();
        let mut image = lock(self);
        let depths_are_stale = std::mem::take(&mut image.is_written) && image.depths.is_some();
        drop(image);
        if depths_are_stale { copy_depths(self, framebuffer).map(drop) } else { Ok(()) }
    }
}

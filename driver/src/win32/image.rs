//! A picture in main memory, as GDI takes and gives it.

use windows_sys::Win32::Graphics::Gdi::*;

use super::Dc;

/// Each is 0x00RRGGBB.
pub(super) type Colors = [u32; 256];

/// `BITMAPINFO`, with room for its colours. Rows rise, as in GL.
#[repr(C)]
pub(crate) struct BitmapInfo {
    header: BITMAPINFOHEADER,
    pub colors: Colors,
}

impl BitmapInfo {
    pub(crate) fn new((width, height): (u32, u32), bits: u16) -> Self {
        let header = BITMAPINFOHEADER {
            biSize: size_of::<BITMAPINFOHEADER>() as u32,
            biWidth: width as i32,
            biHeight: height as i32,
            biPlanes: 1,
            biBitCount: bits,
            ..BITMAPINFOHEADER::default()
        };
        Self { header, colors: [0; 256] }
    }

    pub(crate) fn raw(&mut self) -> *mut BITMAPINFO {
        std::ptr::from_mut(self).cast()
    }
}

/// Blue, green, red and alpha, or indexes of 8 bits.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Image {
    pub size: (u32, u32),
    pub is_indexed: bool,
    /// Rows rise, and each starts a word.
    pub words: Vec<u32>,
}

impl Image {
    /// Returns the words in a row.
    fn resize(&mut self, size: (u32, u32)) -> usize {
        let stride = size.0.div_ceil(if self.is_indexed { 4 } else { 1 }) as usize;
        self.size = size;
        self.words.resize(stride * size.1 as usize, 0);
        stride
    }

    fn info(&self) -> BitmapInfo {
        BitmapInfo::new(self.size, if self.is_indexed { 8 } else { 32 })
    }

    /// Takes a picture that is not empty, from its top row. Without alpha the fourth byte is 0, as GDI leaves it.
    pub(super) fn fill(&mut self, size: (u32, u32), rows: &mut dyn Iterator<Item = &[[u8; 4]]>, has_alpha: bool) {
        let (stride, kept) = (self.resize(size), if has_alpha { 0xff00_ff00 } else { 0x0000_ff00 });
        for (out, row) in self.words.chunks_exact_mut(stride).rev().zip(rows) {
            if self.is_indexed {
                bytemuck::cast_slice_mut::<_, u8>(out).iter_mut().zip(row).for_each(|(out, pixel)| *out = pixel[0]);
            } else {
                let words = row.iter().map(|&pixel| u32::from_le_bytes(pixel));
                out.iter_mut().zip(words).for_each(|(out, it)| *out = it & kept | it.rotate_left(16) & 0x00ff_00ff);
            }
        }
    }

    pub(super) fn put(&self, dc: Dc, colors: Colors) {
        let (mut info, (width, height), pixels) =
            (BitmapInfo { colors, ..self.info() }, self.size, self.words.as_ptr());
        // SAFETY: the pixels are as `info` describes them.
        unsafe {
            SetDIBitsToDevice(dc.raw(), 0, 0, width, height, 0, 0, 0, height, pixels.cast(), info.raw(), DIB_RGB_COLORS)
        };
    }

    /// The bitmap of a memory DC, which must have this size.
    pub(super) fn of_bitmap(dc: Dc, size: (u32, u32), is_indexed: bool) -> Option<Self> {
        let mut image = Self { is_indexed, ..Self::default() };
        image.resize(size);
        let (mut info, pixels) = (image.info(), image.words.as_mut_ptr().cast());
        // SAFETY: there is room for the pixels that `info` describes, and for their colours.
        let rows =
            unsafe { GetDIBits(dc.raw(), dc.selected(OBJ_BITMAP), 0, size.1, pixels, info.raw(), DIB_RGB_COLORS) };
        (rows > 0).then_some(image)
    }
}

pub(super) fn colors_of_palette(palette: HPALETTE) -> Colors {
    let mut entries = [PALETTEENTRY::default(); 256];
    // SAFETY: there is room for that many.
    unsafe { GetPaletteEntries(palette, 0, 256, entries.as_mut_ptr()) };
    entries.map(|it| u32::from_le_bytes([it.peBlue, it.peGreen, it.peRed, 0]))
}

/// Those of a memory DC's bitmap, if it holds indexes. With the same ones, GDI copies indexes as they are.
pub(super) fn colors_of_bitmap(dc: Dc) -> Option<Colors> {
    let mut colors = [0; 256];
    // SAFETY: there is room for that many, and an `RGBQUAD` is such a word.
    (unsafe { GetDIBColorTable(dc.raw(), 0, 256, colors.as_mut_ptr().cast()) } > 0).then_some(colors)
}

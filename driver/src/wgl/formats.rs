//! The pixel formats, which are the same on every device context, as `PIXELFORMATDESCRIPTOR` tells of them.

use std::sync::LazyLock;

use gouraud::Config;
use windows_sys::Win32::Foundation::ERROR_INVALID_PIXEL_FORMAT;
use windows_sys::Win32::Graphics::Gdi::HDC;
use windows_sys::Win32::Graphics::OpenGL::*;

use super::error::{Error, Result, run};
use super::surfaces::check_dc;
use crate::choice::{bits, rgba_configs};

pub(super) struct PixelFormat {
    /// Counted from 1.
    pub number: i32,
    pub config: Config,
    /// 32, or 8 for indexes. Those of 16 and 24 are for programs that want the depth of their bitmap.
    pub color_bits: u8,
}

/// Multisampled ones come last, since a descriptor cannot tell them apart.
pub(super) static FORMATS: LazyLock<Vec<PixelFormat>> = LazyLock::new(|| {
    let plain = || rgba_configs().filter(|config| config.samples == 1);
    let indexed = plain().filter(|config| !config.alpha && !config.accum).map(|mut config| {
        config.index_bits = 8;
        (config, 8)
    });
    let shallow = plain().filter(|config| !config.alpha && !config.double_buffered);
    let all = (plain().map(|config| (config, 32)).chain(indexed))
        .chain(shallow.flat_map(|config| [(config, 24), (config, 16)]))
        .chain(rgba_configs().filter(|config| config.samples > 1).map(|config| (config, 32)));
    let format = |(number, (mut config, color_bits)): (i32, (Config, u8))| {
        config.srgb = config.index_bits == 0 && crate::version::offers_srgb();
        PixelFormat { number, config, color_bits }
    };
    (1..).zip(all).map(format).collect()
});

pub(super) fn find(number: i32) -> Result<&'static PixelFormat> {
    FORMATS.iter().find(|format| format.number == number).ok_or_else(|| {
        Error::new(ERROR_INVALID_PIXEL_FORMAT, format_args!("the format is {number}; accepted: 1 to {}", FORMATS.len()))
    })
}

impl PixelFormat {
    pub(super) fn is_indexed(&self) -> bool {
        self.config.index_bits > 0
    }

    pub(super) fn suits_windows(&self) -> bool {
        !matches!(self.color_bits, 16 | 24)
    }

    pub(super) fn suits_bitmaps(&self) -> bool {
        !self.config.double_buffered && self.config.samples == 1
    }

    /// None is marked as generic: games take that to mean a lack of drivers.
    fn flags(&self) -> u32 {
        let flag = |is_set: bool, flag: u32| if is_set { flag } else { 0 };
        PFD_SUPPORT_OPENGL
            | flag(self.suits_windows(), PFD_DRAW_TO_WINDOW | PFD_SUPPORT_COMPOSITION)
            | flag(self.suits_bitmaps(), PFD_DRAW_TO_BITMAP | PFD_SUPPORT_GDI)
            | flag(self.config.double_buffered, PFD_DOUBLEBUFFER | PFD_SWAP_COPY)
            | flag(self.is_indexed(), PFD_NEED_PALETTE)
    }

    pub(super) fn descriptor(&self) -> PIXELFORMATDESCRIPTOR {
        let (config, size) = (self.config, |present, size| bits(present, size) as u8);
        // A program makes an index format's palette from these too.
        let (sizes, shifts) = match self.color_bits {
            8 => ([3, 3, 2], [0, 3, 6]),
            16 => ([5, 5, 5], [10, 5, 0]),
            _ => ([8, 8, 8], [16, 8, 0]),
        };
        let (accum, accum_alpha) = (size(config.accum, 16), size(config.accum && config.alpha, 16));
        PIXELFORMATDESCRIPTOR {
            nSize: size_of::<PIXELFORMATDESCRIPTOR>() as u16,
            nVersion: 1,
            dwFlags: self.flags(),
            iPixelType: if self.is_indexed() { PFD_TYPE_COLORINDEX } else { PFD_TYPE_RGBA },
            cColorBits: self.color_bits,
            cRedBits: sizes[0],
            cRedShift: shifts[0],
            cGreenBits: sizes[1],
            cGreenShift: shifts[1],
            cBlueBits: sizes[2],
            cBlueShift: shifts[2],
            cAlphaBits: size(config.alpha, 8),
            cAlphaShift: size(config.alpha, 24),
            cAccumBits: 3 * accum + accum_alpha,
            cAccumRedBits: accum,
            cAccumGreenBits: accum,
            cAccumBlueBits: accum,
            cAccumAlphaBits: accum_alpha,
            cDepthBits: size(config.depth, 24),
            cStencilBits: size(config.stencil, 8),
            ..PIXELFORMATDESCRIPTOR::default()
        }
    }

    /// The ways in which it differs from a request, the gravest first.
    fn mismatches(&self, wanted: &PIXELFORMATDESCRIPTOR) -> [bool; 10] {
        let (config, asks) = (self.config, |flag| wanted.dwFlags & flag != 0);
        let lacks = |flag| asks(flag) && self.flags() & flag == 0;
        // Windows' drivers give depth and stencil unasked, and programs have come to rely on that.
        let wants_depth = wanted.cDepthBits > 0 || !asks(PFD_DEPTH_DONTCARE);
        let accum = [wanted.cAccumBits, wanted.cAccumRedBits, wanted.cAccumGreenBits, wanted.cAccumBlueBits];
        [
            lacks(PFD_DRAW_TO_BITMAP) || lacks(PFD_DRAW_TO_WINDOW),
            self.is_indexed() != (wanted.iPixelType == PFD_TYPE_COLORINDEX),
            !asks(PFD_DOUBLEBUFFER_DONTCARE) && config.double_buffered != asks(PFD_DOUBLEBUFFER),
            lacks(PFD_SUPPORT_GDI),
            asks(PFD_DRAW_TO_BITMAP) && self.color_bits != wanted.cColorBits,
            config.alpha != (wanted.cAlphaBits > 0),
            config.accum != (accum != [0; 4]),
            config.depth != wants_depth,
            config.stencil != (wanted.cStencilBits > 0 || wants_depth),
            config.samples > 1,
        ]
    }
}

#[unsafe(no_mangle)]
unsafe extern "system" fn wglChoosePixelFormat(dc: HDC, wanted: *const PIXELFORMATDESCRIPTOR) -> i32 {
    run("ChoosePixelFormat", 0, || {
        check_dc(dc)?;
        // SAFETY: Windows asks for a valid pointer.
        let wanted = (!wanted.is_null()).then(|| unsafe { wanted.read_unaligned() });
        let wanted = wanted.ok_or_else(|| Error::null("the descriptor"))?;
        Ok(FORMATS.iter().min_by_key(|format| format.mismatches(&wanted)).map_or(0, |best| best.number))
    })
}

/// Returns the number of formats.
#[unsafe(no_mangle)]
unsafe extern "system" fn wglDescribePixelFormat(dc: HDC, number: i32, room: u32, out: *mut u8) -> i32 {
    run("DescribePixelFormat", 0, || {
        check_dc(dc)?;
        if !out.is_null() {
            // Some programs count the formats by asking until they are refused.
            let descriptor = find(number).or(Err(Error::quiet(ERROR_INVALID_PIXEL_FORMAT)))?.descriptor();
            // SAFETY: Windows asks for `room` bytes.
            unsafe { out.copy_from((&raw const descriptor).cast(), size_of_val(&descriptor).min(room as usize)) };
        }
        Ok(FORMATS.len() as i32)
    })
}

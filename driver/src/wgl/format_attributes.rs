//! `WGL_ARB_pixel_format`, with the attributes of `WGL_ARB_multisample` and `WGL_ARB_pbuffer`.

use windows_sys::Win32::Foundation::ERROR_INVALID_PARAMETER;
use windows_sys::Win32::Graphics::Gdi::HDC;
use windows_sys::core::BOOL;

use super::error::{Error, Result, attempt};
use super::formats::{self, FORMATS, PixelFormat};
use super::surfaces::check_dc;
use crate::attributes::{pairs, value_of};
use crate::choice::{bits, relax_depth};
use crate::drawable::MAX_SIZE;

macro_rules! names {
    ($($name:ident = $value:expr),* $(,)?) => { $(const $name: i32 = $value;)* };
}

names! {
    NUMBER_PIXEL_FORMATS = 0x2000, DRAW_TO_WINDOW = 0x2001, DRAW_TO_BITMAP = 0x2002, ACCELERATION = 0x2003,
    NEED_PALETTE = 0x2004, NEED_SYSTEM_PALETTE = 0x2005, SWAP_LAYER_BUFFERS = 0x2006, SWAP_METHOD = 0x2007,
    NUMBER_OVERLAYS = 0x2008, NUMBER_UNDERLAYS = 0x2009, TRANSPARENT = 0x200A, SHARE_DEPTH = 0x200C,
    SHARE_ACCUM = 0x200E, SUPPORT_GDI = 0x200F, SUPPORT_OPENGL = 0x2010, DOUBLE_BUFFER = 0x2011, STEREO = 0x2012,
    PIXEL_TYPE = 0x2013, COLOR_BITS = 0x2014, RED_SHIFT = 0x2016, GREEN_SHIFT = 0x2018, BLUE_SHIFT = 0x201A,
    ALPHA_BITS = 0x201B, ALPHA_SHIFT = 0x201C, ACCUM_BITS = 0x201D, DEPTH_BITS = 0x2022, STENCIL_BITS = 0x2023,
    AUX_BUFFERS = 0x2024, DRAW_TO_PBUFFER = 0x202D, MAX_PBUFFER_PIXELS = 0x202E, MAX_PBUFFER_WIDTH = 0x202F,
    MAX_PBUFFER_HEIGHT = 0x2030, TRANSPARENT_RED_VALUE = 0x2037, TRANSPARENT_INDEX_VALUE = 0x203B,
    SAMPLE_BUFFERS = 0x2041, SAMPLES = 0x2042, FRAMEBUFFER_SRGB_CAPABLE = 0x20A9,
    // Their values.
    FULL_ACCELERATION = 0x2027, SWAP_EXCHANGE = 0x2028, SWAP_COPY = 0x2029, SWAP_UNDEFINED = 0x202A,
    TYPE_RGBA = 0x202B, TYPE_COLORINDEX = 0x202C,
}

fn attribute(format: &PixelFormat, name: i32) -> Option<i32> {
    let (config, it) = (format.config, format.descriptor());
    // In the order of their names.
    let sizes = [
        [it.cColorBits, it.cRedBits, it.cRedShift, it.cGreenBits, it.cGreenShift, it.cBlueBits].as_slice(),
        &[it.cBlueShift, it.cAlphaBits, it.cAlphaShift, it.cAccumBits, it.cAccumRedBits, it.cAccumGreenBits],
        &[it.cAccumBlueBits, it.cAccumAlphaBits, it.cDepthBits, it.cStencilBits, it.cAuxBuffers],
    ]
    .concat();
    Some(match name {
        COLOR_BITS..=AUX_BUFFERS => sizes[(name - COLOR_BITS) as usize].into(),
        NUMBER_PIXEL_FORMATS => FORMATS.len() as i32,
        DRAW_TO_WINDOW | DRAW_TO_PBUFFER => format.suits_windows().into(),
        DRAW_TO_BITMAP | SUPPORT_GDI => format.suits_bitmaps().into(),
        ACCELERATION => FULL_ACCELERATION,
        NEED_PALETTE => format.is_indexed().into(),
        SWAP_METHOD if config.double_buffered => SWAP_COPY,
        SWAP_METHOD => SWAP_UNDEFINED,
        DOUBLE_BUFFER => config.double_buffered.into(),
        PIXEL_TYPE if format.is_indexed() => TYPE_COLORINDEX,
        PIXEL_TYPE => TYPE_RGBA,
        MAX_PBUFFER_WIDTH | MAX_PBUFFER_HEIGHT => MAX_SIZE as i32,
        MAX_PBUFFER_PIXELS => (MAX_SIZE * MAX_SIZE) as i32,
        SAMPLE_BUFFERS => (config.samples > 1).into(),
        SAMPLES => bits(config.samples > 1, config.samples as i32),
        FRAMEBUFFER_SRGB_CAPABLE if crate::version::offers_srgb() => config.srgb.into(),
        SUPPORT_OPENGL | SHARE_DEPTH..=SHARE_ACCUM => 1,
        NEED_SYSTEM_PALETTE | SWAP_LAYER_BUFFERS | NUMBER_OVERLAYS..=TRANSPARENT | STEREO => 0,
        TRANSPARENT_RED_VALUE..=TRANSPARENT_INDEX_VALUE => 0,
        _ => return None,
    })
}

/// Programs ask for other extensions' attributes without looking. It is enough that they do not want the feature.
fn satisfies(format: &PixelFormat, (name, wanted): (i32, i32)) -> bool {
    let actual = attribute(format, name).unwrap_or(0);
    match name {
        RED_SHIFT | GREEN_SHIFT | BLUE_SHIFT | ALPHA_SHIFT | NUMBER_PIXEL_FORMATS | SHARE_DEPTH..=SHARE_ACCUM => true,
        TRANSPARENT_RED_VALUE..=TRANSPARENT_INDEX_VALUE | MAX_PBUFFER_PIXELS..=MAX_PBUFFER_HEIGHT => true,
        DEPTH_BITS => actual >= relax_depth(wanted),
        COLOR_BITS..=AUX_BUFFERS | NUMBER_OVERLAYS | NUMBER_UNDERLAYS | SAMPLE_BUFFERS | SAMPLES => actual >= wanted,
        FRAMEBUFFER_SRGB_CAPABLE => actual != 0 || wanted == 0,
        // Programs that ask for an exchange want its speed, and have it.
        SWAP_METHOD => matches!(wanted, SWAP_EXCHANGE | SWAP_UNDEFINED) || actual == wanted,
        ACCELERATION | PIXEL_TYPE => actual == wanted,
        _ => actual == i32::from(wanted != 0),
    }
}

/// # Safety
/// `names` and `out` are null or have `count` elements.
unsafe fn get<T>(
    dc: HDC,
    [number, layer]: [i32; 2],
    count: u32,
    names: *const i32,
    out: *mut T,
    convert: fn(i32) -> T,
) -> Result<()> {
    check_dc(dc)?;
    if count > 0 && (names.is_null() || out.is_null()) {
        return Err(Error::null("a list"));
    }
    for position in 0..count as usize {
        // SAFETY: the caller's promise.
        let name = unsafe { *names.add(position) };
        let format = formats::find(if name == NUMBER_PIXEL_FORMATS { 1 } else { number })?;
        let value = attribute(format, name).filter(|_| layer == 0).ok_or(Error::quiet(ERROR_INVALID_PARAMETER))?;
        // SAFETY: as above.
        unsafe { out.add(position).write(convert(value)) };
    }
    Ok(())
}

pub(super) unsafe extern "system" fn get_integers(
    dc: HDC,
    number: i32,
    layer: i32,
    count: u32,
    names: *const i32,
    out: *mut i32,
) -> BOOL {
    // SAFETY: the extension asks for `count` of each.
    attempt("wglGetPixelFormatAttribivARB", || unsafe { get(dc, [number, layer], count, names, out, |it| it) })
}

pub(super) unsafe extern "system" fn get_floats(
    dc: HDC,
    number: i32,
    layer: i32,
    count: u32,
    names: *const i32,
    out: *mut f32,
) -> BOOL {
    // SAFETY: the extension asks for `count` of each.
    attempt("wglGetPixelFormatAttribfvARB", || unsafe { get(dc, [number, layer], count, names, out, |it| it as f32) })
}

pub(super) unsafe extern "system" fn choose(
    dc: HDC,
    integers: *const i32,
    floats: *const f32,
    room: u32,
    out: *mut i32,
    count: *mut u32,
) -> BOOL {
    attempt("wglChoosePixelFormatARB", || {
        check_dc(dc)?;
        if count.is_null() || out.is_null() && room > 0 {
            return Err(Error::null("the place for the result"));
        }
        // SAFETY: the extension asks for lists that end in 0.
        let (mut request, floats) = unsafe { (pairs(integers, 0), pairs(floats, 0.0)) };
        request.extend(floats.into_iter().map(|(name, value)| (name as i32, value as i32)));
        let suits = |format: &&PixelFormat| request.iter().all(|&wish| satisfies(format, wish));
        let mut matches: Vec<_> = FORMATS.iter().filter(suits).collect();
        // The least of all but depth and stencil, which programs expect unless they say otherwise.
        matches.sort_by_key(|format| {
            let size = |name| attribute(format, name).unwrap_or(0);
            let usual = |name| if value_of(&request, name) == Some(0) { size(name) } else { -size(name) };
            let least = [PIXEL_TYPE, SAMPLES, ACCUM_BITS, ALPHA_BITS].map(size);
            (least, [DEPTH_BITS, STENCIL_BITS].map(usual))
        });
        matches.truncate(room as usize);
        // SAFETY: the extension asks for `room` places and for one.
        unsafe {
            matches.iter().enumerate().for_each(|(position, format)| out.add(position).write(format.number));
            count.write(matches.len() as u32);
        }
        Ok(())
    })
}

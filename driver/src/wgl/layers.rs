//! The exports for overlays and for metafiles. No format has a layer besides its main plane, and no metafile takes GL.

use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{ERROR_INVALID_PARAMETER, ERROR_NOT_SUPPORTED};
use windows_sys::Win32::Graphics::Gdi::HDC;

use super::contexts::wglCreateContext;
use super::error::{Error, run};
use crate::handles::Handle;

#[unsafe(no_mangle)]
extern "system" fn wglCreateLayerContext(dc: HDC, layer: i32) -> Handle {
    if layer == 0 {
        return wglCreateContext(dc);
    }
    run("wglCreateLayerContext", null_mut(), || Err(Error::new(ERROR_INVALID_PARAMETER, "there is only layer 0")))
}

/// On 32 bits a function removes its own arguments, so each must have the right number.
macro_rules! refusals {
    ($($error:expr => { $($name:ident($($type:ty),*);)* })*) => {$($(
        #[unsafe(no_mangle)]
        extern "system" fn $name($(_: $type),*) -> i32 {
            run(stringify!($name), 0, || Err($error))
        }
    )*)*};
}

refusals! {
    Error::quiet(ERROR_INVALID_PARAMETER) => {
        wglDescribeLayerPlane(HDC, i32, i32, u32, Handle);
        wglGetLayerPaletteEntries(HDC, i32, i32, i32, Handle);
        wglSetLayerPaletteEntries(HDC, i32, i32, i32, Handle);
        wglRealizeLayerPalette(HDC, i32, i32);
    }
    Error::quiet(ERROR_NOT_SUPPORTED) => {
        glDebugEntry(u32, u32);
    }
    Error::new(ERROR_NOT_SUPPORTED, "metafiles of GL calls cannot be played") => {
        GlmfBeginGlsBlock(Handle);
        GlmfCloseMetaFile(Handle);
        GlmfEndGlsBlock(Handle);
        GlmfEndPlayback(Handle);
        GlmfInitPlayback(Handle, Handle, Handle);
        GlmfPlayGlsRecord(Handle, u32, Handle, Handle);
    }
}

//! Buffer swaps, and `WGL_EXT_swap_control`.

use windows_sys::Win32::Foundation::{ERROR_INVALID_DATA, ERROR_INVALID_PARAMETER, FALSE};
use windows_sys::Win32::Graphics::Gdi::HDC;
use windows_sys::core::BOOL;

use super::contexts::{none_is_current, wglGetCurrentDC};
use super::error::{Error, attempt, run};
use super::surfaces;
use crate::context::{current_drawable, swap_buffers};

const MAIN_PLANE: u32 = 1;
const MOST_SWAPS_AT_ONCE: u32 = 16;

#[unsafe(no_mangle)]
extern "system" fn wglSwapBuffers(dc: HDC) -> BOOL {
    attempt("SwapBuffers", || {
        // Programs go on naming the current DC after they have released it.
        let current = |error| current_drawable().filter(|_| dc == wglGetCurrentDC()).ok_or(error);
        let drawable = surfaces::find(dc).and_then(|surface| surface.drawable(dc)).or_else(current)?;
        Ok(swap_buffers(&drawable)?)
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglSwapLayerBuffers(dc: HDC, planes: u32) -> BOOL {
    if planes & MAIN_PLANE != 0 {
        return wglSwapBuffers(dc);
    }
    attempt("wglSwapLayerBuffers", || Err(Error::new(ERROR_INVALID_PARAMETER, "there is only the main plane")))
}

/// `WGLSWAP`.
#[repr(C)]
struct Swap {
    dc: HDC,
    planes: u32,
}

/// Returns a bit for each swap that succeeded.
#[unsafe(no_mangle)]
unsafe extern "system" fn wglSwapMultipleBuffers(count: u32, swaps: *const Swap) -> u32 {
    if swaps.is_null() || count > MOST_SWAPS_AT_ONCE {
        let reason = format!("needs a list of at most {MOST_SWAPS_AT_ONCE}");
        return run("wglSwapMultipleBuffers", 0, || Err(Error::new(ERROR_INVALID_PARAMETER, reason)));
    }
    // SAFETY: Windows asks for `count` of them.
    let swaps = unsafe { std::slice::from_raw_parts(swaps, count as usize) };
    (0..).zip(swaps).map(|(bit, swap)| u32::from(wglSwapBuffers(swap.dc) != FALSE) << bit).sum()
}

pub(super) extern "system" fn set_interval(interval: i32) -> BOOL {
    attempt("wglSwapIntervalEXT", || {
        let negative =
            |_| Error::new(ERROR_INVALID_DATA, format_args!("the interval is {interval}; accepted: 0 or more"));
        current_drawable().ok_or_else(none_is_current)?.set_swap_interval(interval.try_into().map_err(negative)?);
        Ok(())
    })
}

pub(super) extern "system" fn get_interval() -> i32 {
    run("wglGetSwapIntervalEXT", 0, || Ok(current_drawable().ok_or_else(none_is_current)?.swap_interval() as i32))
}

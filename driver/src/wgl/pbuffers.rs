//! `WGL_ARB_pbuffer`.

use std::ptr::null_mut;
use std::sync::Arc;

use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Graphics::Gdi::HDC;
use windows_sys::core::BOOL;

use super::error::{Error, Result, attempt, run};
use super::{formats, surfaces};
use crate::attributes::pairs;
use crate::drawable::{Drawable, MAX_SIZE};
use crate::handles::{Handle, Table, new_small_handle, store};
use crate::win32::MemoryDc;

const LARGEST: i32 = 0x2033;
const WIDTH: i32 = 0x2034;
const HEIGHT: i32 = 0x2035;
const LOST: i32 = 0x2036;

struct Pbuffer {
    dc: MemoryDc,
    size: (u32, u32),
}

static PBUFFERS: Table<Pbuffer> = Table::new();

fn find(pbuffer: Handle) -> Result<Arc<Pbuffer>> {
    let dead = || Error::new(ERROR_INVALID_HANDLE, format_args!("{pbuffer:?} is not a live HPBUFFERARB"));
    PBUFFERS.get(pbuffer).ok_or_else(dead)
}

fn unknown(name: i32) -> Error {
    Error::new(ERROR_INVALID_DATA, format_args!("{name:#x} is not an attribute of a pbuffer"))
}

pub(super) unsafe extern "system" fn create(dc: HDC, number: i32, width: i32, height: i32, list: *const i32) -> Handle {
    run("wglCreatePbufferARB", null_mut(), || {
        let (format, mut may_shrink) = (surfaces::check_dc(dc).and_then(|_| formats::find(number))?, false);
        // SAFETY: the extension asks for a list that ends in 0.
        for (name, value) in unsafe { pairs(list, 0) } {
            may_shrink = (name == LARGEST).then_some(value != 0).ok_or_else(|| unknown(name))?;
        }
        let side = |side: i32| {
            let refusal = |code| Error::new(code, format_args!("a side is {side}; accepted: 1 to {MAX_SIZE}"));
            match u32::try_from(side) {
                Err(_) | Ok(0) => Err(refusal(ERROR_INVALID_DATA)),
                Ok(side) if side > MAX_SIZE && !may_shrink => Err(refusal(ERROR_NO_SYSTEM_RESOURCES)),
                Ok(side) => Ok(side.min(MAX_SIZE)),
            }
        };
        let (size, dc) = ((side(width)?, side(height)?), MemoryDc::new()?);
        surfaces::add_offscreen(*dc, format, Drawable::offscreen(size, format.config)?);
        Ok(PBUFFERS.insert(new_small_handle(), Pbuffer { dc, size }))
    })
}

pub(super) extern "system" fn get_dc(pbuffer: Handle) -> HDC {
    run("wglGetPbufferDCARB", null_mut(), || Ok(find(pbuffer)?.dc.raw()))
}

/// A pbuffer has one DC for life.
pub(super) extern "system" fn release_dc(pbuffer: Handle, dc: HDC) -> BOOL {
    attempt("wglReleasePbufferDCARB", || {
        let is_own = find(pbuffer)?.dc.raw() == dc;
        is_own.then_some(()).ok_or_else(|| Error::new(ERROR_DC_NOT_FOUND, "the HDC is not this pbuffer's"))
    })
}

/// A pbuffer that is current lives on until it is released.
pub(super) extern "system" fn destroy(pbuffer: Handle) -> BOOL {
    attempt("wglDestroyPbufferARB", || {
        find(pbuffer)?;
        PBUFFERS.remove(pbuffer);
        surfaces::forget_dead();
        Ok(())
    })
}

pub(super) unsafe extern "system" fn query(pbuffer: Handle, name: i32, out: *mut i32) -> BOOL {
    attempt("wglQueryPbufferARB", || {
        let value = match (name, find(pbuffer)?.size) {
            (WIDTH, (side, _)) | (HEIGHT, (_, side)) => side as i32,
            (LOST, _) => FALSE,
            _ => return Err(unknown(name)),
        };
        // SAFETY: the extension asks for a valid pointer.
        unsafe { store(out, value) };
        Ok(())
    })
}

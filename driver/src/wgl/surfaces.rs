//! What a device context stands for, and its pixel format. That belongs to the window, whichever of its DCs set it.

use std::ffi::c_void;
use std::sync::{Arc, Mutex};

use windows_sys::Win32::Foundation::{ERROR_INVALID_HANDLE, ERROR_INVALID_PIXEL_FORMAT};
use windows_sys::Win32::Graphics::Gdi::HDC;
use windows_sys::core::BOOL;

use super::error::{Error, Result, attempt, run};
use super::formats::{self, PixelFormat};
use crate::drawable::Drawable;
use crate::handles::{Table, lock};
use crate::win32::{Dc, GdiHost, Native};

pub(super) struct Surface {
    pub format: &'static PixelFormat,
    native: Native,
    /// Made when first needed: many windows get a format only so that the program can look for extensions.
    buffers: Mutex<Option<Buffers>>,
}

type Buffers = (Arc<Drawable>, Option<Arc<GdiHost>>);

static SURFACES: Table<Surface, Native> = Table::new();

pub(super) fn check_dc(dc: HDC) -> Result<Dc> {
    Dc::checked(dc).ok_or_else(|| Error::new(ERROR_INVALID_HANDLE, format_args!("{dc:?} is not a live HDC")))
}

fn native(dc: HDC) -> Result<Native> {
    let reason = || format!("the HDC {dc:?} has neither a live window nor a bitmap");
    check_dc(dc)?.native().ok_or_else(|| Error::new(ERROR_INVALID_HANDLE, reason()))
}

pub(super) fn find(dc: HDC) -> Result<Arc<Surface>> {
    let unset = || Error::new(ERROR_INVALID_PIXEL_FORMAT, "the HDC has no pixel format; call SetPixelFormat first");
    SURFACES.get(native(dc)?).ok_or_else(unset)
}

/// Nothing tells us when a window or a DC is destroyed.
pub(super) fn forget_dead() {
    SURFACES.remove_where(|native, _| !native.exists());
}

/// Has a memory DC stand for a pbuffer.
pub(super) fn add_offscreen(dc: Dc, format: &'static PixelFormat, drawable: Arc<Drawable>) {
    let native = Native::Memory(dc);
    SURFACES.insert(native, Surface { format, native, buffers: Mutex::new(Some((drawable, None))) });
}

impl Surface {
    /// Its buffers. `dc` is the one that the program has named in this call.
    pub(super) fn drawable(&self, dc: HDC) -> Result<Arc<Drawable>> {
        let (drawable, host) = match &mut *lock(&self.buffers) {
            Some(buffers) => buffers.clone(),
            none => {
                let (drawable, host) = GdiHost::create(self.native, self.format.config)?;
                none.insert((drawable, Some(host))).clone()
            }
        };
        host.zip(Dc::checked(dc)).inspect(|(host, dc)| host.note_dc(*dc));
        Ok(drawable)
    }
}

#[unsafe(no_mangle)]
extern "system" fn wglSetPixelFormat(dc: HDC, number: i32, _descriptor: *const c_void) -> BOOL {
    attempt("SetPixelFormat", || {
        let (native, format) = (native(dc)?, formats::find(number)?);
        let refuse = |reason: String| Err(Error::new(ERROR_INVALID_PIXEL_FORMAT, reason));
        forget_dead();
        match (SURFACES.get(native).map(|known| known.format.number), native) {
            (Some(earlier), _) if earlier == number => Ok(()),
            (Some(earlier), _) => refuse(format!("the HDC already has format {earlier}, which cannot be changed")),
            (_, Native::Window(_)) if !format.suits_windows() => refuse(format!("format {number} is only for bitmaps")),
            (_, Native::Memory(_)) if !format.suits_bitmaps() => {
                refuse(format!("format {number} lacks PFD_DRAW_TO_BITMAP, which a memory DC needs"))
            }
            _ => {
                SURFACES.insert(native, Surface { format, native, buffers: Mutex::default() });
                Ok(())
            }
        }
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglGetPixelFormat(dc: HDC) -> i32 {
    run("GetPixelFormat", 0, || {
        let known = check_dc(dc)?.native().and_then(|native| SURFACES.get(native));
        known.map(|surface| surface.format.number).ok_or(Error::quiet(ERROR_INVALID_PIXEL_FORMAT))
    })
}

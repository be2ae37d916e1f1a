//! `EGL_EXT_device_base`. There is one device, which stands for the adapter that the process draws on.

use std::ffi::c_char;
use std::ptr::null;

use super::display::session;
use super::error::{Boolean, Error, Result, answer, attempt, run};
use super::names::{DEVICE, EXTENSIONS};
use super::vendor::claim_call;
use crate::handles::{Handle, store};

fn only_device() -> Handle {
    static UNIQUE_ADDRESS: u8 = 0;
    (&raw const UNIQUE_ADDRESS).cast_mut().cast()
}

pub(super) fn check(device: Handle) -> Result<()> {
    if device == only_device() { Ok(()) } else { Err(Error::BadDevice) }
}

pub(super) unsafe extern "C" fn query_devices(room: i32, out: *mut Handle, count: *mut i32) -> Boolean {
    attempt(|| {
        if room <= 0 && !out.is_null() {
            return Err(Error::BadParameter);
        }
        // SAFETY: EGL asks for pointers that are null or valid.
        unsafe { answer(count, 1).map(|()| store(out, only_device())) }
    })
}

/// Only a device's extensions give it attributes.
pub(super) extern "C" fn query_device_attrib(device: Handle, _name: i32, _out: *mut isize) -> Boolean {
    claim_call();
    attempt(|| check(device).and(Err(Error::BadAttribute)))
}

pub(super) extern "C" fn query_device_string(device: Handle, name: i32) -> *const c_char {
    claim_call();
    run(null(), || check(device).and(if name == EXTENSIONS { Ok(c"".as_ptr()) } else { Err(Error::BadParameter) }))
}

pub(super) unsafe extern "C" fn query_display_attrib(display: Handle, name: i32, out: *mut Handle) -> Boolean {
    claim_call();
    attempt(|| {
        session(display)?;
        // SAFETY: EGL asks for a pointer to an `EGLAttrib`, which has the size of a handle.
        if name == DEVICE { unsafe { answer(out, only_device()) } } else { Err(Error::BadAttribute) }
    })
}

//! Wayland, as EGL needs it. The device's swap chain does all the talking to the compositor.

mod window;

use std::ffi::{CStr, c_char, c_void};
use std::ptr::{NonNull, null};

pub(crate) use self::window::Window;
use crate::diagnostics::{Failure, Result};

/// A `wl_display`.
pub(crate) struct Display {
    raw: NonNull<c_void>,
    is_own: bool,
}

// SAFETY: libwayland's displays may be used from any thread.
unsafe impl Send for Display {}
// SAFETY: as above.
unsafe impl Sync for Display {}

/// A function of libwayland, which is loaded at first use.
///
/// # Safety
/// `F` is its type.
unsafe fn function<F>(name: &CStr) -> Option<F> {
    // SAFETY: the names end in a zero byte, the library is never unloaded, and the rest is the caller's promise.
    unsafe {
        let library = NonNull::new(libc::dlopen(c"libwayland-client.so.0".as_ptr(), libc::RTLD_NOW))?;
        NonNull::new(libc::dlsym(library.as_ptr(), name.as_ptr())).map(|found| std::mem::transmute_copy(&found))
    }
}

impl Display {
    /// The program's display, or with null a new connection to the one that `$WAYLAND_DISPLAY` names.
    pub(crate) fn open(native: *mut c_void) -> Result<Self> {
        type Connect = unsafe extern "C" fn(*const c_char) -> *mut c_void;
        // SAFETY: that is its type, and a null name means the default.
        let connect = || unsafe { NonNull::new(function::<Connect>(c"wl_display_connect")?(null())) };
        let raw = NonNull::new(native).or_else(connect);
        let raw = raw.ok_or_else(|| Failure::other("cannot open the Wayland display that $WAYLAND_DISPLAY names"))?;
        Ok(Self { raw, is_own: native.is_null() })
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        if self.is_own {
            // SAFETY: that is its type. We opened the display, and the program could make no window on it.
            unsafe {
                let disconnect = function::<unsafe extern "C" fn(*mut c_void)>(c"wl_display_disconnect");
                disconnect.into_iter().for_each(|disconnect| disconnect(self.raw.as_ptr()));
            }
        }
    }
}

//! What GLX and EGL have in common as *vendors* of libglvnd, which exports the `glX` and `egl` functions and calls ours.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicPtr, Ordering};

use crate::diagnostics::say;
use crate::handles::{Handle, text};

/// Our connection to one of libglvnd's libraries. `Exports` is the table of functions that it offers us.
///
/// It is made anew if the program unloads that library and loads it again.
pub(crate) struct Link<Exports> {
    exports: AtomicPtr<Exports>,
    vendor: AtomicPtr<c_void>,
}

impl<Exports> Link<Exports> {
    pub(crate) const fn new() -> Self {
        Self { exports: AtomicPtr::new(null_mut()), vendor: AtomicPtr::new(null_mut()) }
    }

    /// Keeps what libglvnd passes to a vendor's main function, unless the major number in the high half of its `version`
    /// is not `known_major`. Says whether it has.
    ///
    /// # Safety
    /// `exports` starts with an `Exports`, and stays valid for as long as libglvnd calls us.
    pub(crate) unsafe fn open(&self, known_major: u32, version: u32, exports: *mut Exports, vendor: Handle) -> bool {
        if version >> 16 != known_major {
            say("this libglvnd has an unknown vendor interface, and will use the system's GL if it can");
            return false;
        }
        self.exports.store(exports, Ordering::Release);
        self.vendor.store(vendor, Ordering::Release);
        true
    }

    /// libglvnd's functions, and the handle by which it knows us.
    pub(crate) fn get(&self) -> Option<(&Exports, Handle)> {
        // SAFETY: the promise made to `open`. We were called through libglvnd.
        Some((unsafe { self.exports.load(Ordering::Acquire).as_ref() }?, self.vendor.load(Ordering::Acquire)))
    }
}

/// A window system's functions, by name.
pub(crate) trait Functions {
    /// One that libglvnd knows, and dispatches itself.
    fn known_to_glvnd(name: &str) -> Option<*const c_void>;

    /// One that libglvnd hands straight to the program. The launcher makes us the only vendor, so it needs no dispatcher.
    fn unknown_to_glvnd(name: &str) -> Option<*const c_void>;
}

/// The three fields with which the required part of both `__GLXapiImports` and `__EGLapiImports` ends.
#[repr(C)]
pub(crate) struct Lookup {
    get_proc_address: unsafe extern "C" fn(*const c_char) -> *const c_void,
    get_dispatch_address: unsafe extern "C" fn(*const c_char) -> *const c_void,
    set_dispatch_index: extern "C" fn(*const c_char, c_int),
}

impl Lookup {
    /// Finds `F`'s functions, and GL's.
    pub(crate) fn of<F: Functions>() -> Self {
        unsafe extern "C" fn any<F: Functions>(name: *const c_char) -> *const c_void {
            // SAFETY: libglvnd passes a C string.
            let name = unsafe { text(name) }.unwrap_or_default();
            let finders =
                [F::known_to_glvnd, F::unknown_to_glvnd, crate::gl::address_in_any_version, crate::newer::address];
            finders.iter().find_map(|find| find(name)).unwrap_or(null())
        }
        unsafe extern "C" fn dispatcher<F: Functions>(name: *const c_char) -> *const c_void {
            // SAFETY: libglvnd passes a C string.
            unsafe { text(name) }.and_then(F::unknown_to_glvnd).unwrap_or(null())
        }
        extern "C" fn ignore_index(_: *const c_char, _: c_int) {}
        Self { get_proc_address: any::<F>, get_dispatch_address: dispatcher::<F>, set_dispatch_index: ignore_index }
    }
}

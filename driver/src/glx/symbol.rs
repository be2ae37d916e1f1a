//! Finds what other libraries export.

use std::ffi::{CStr, c_void};
use std::ptr::NonNull;

/// The address of `name` in `library`, which stays loaded.
pub(super) fn symbol(library: &CStr, name: &CStr) -> Option<*const c_void> {
    // SAFETY: both strings end in a zero byte.
    unsafe {
        let library = NonNull::new(libc::dlopen(library.as_ptr(), libc::RTLD_LAZY))?;
        NonNull::new(libc::dlsym(library.as_ptr(), name.as_ptr())).map(|address| address.as_ptr().cast_const())
    }
}

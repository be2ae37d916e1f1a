//! Makes a process that is already running find the driver under the names of GL's libraries.
//!
//! It has read `LD_LIBRARY_PATH` for good. But the loader remembers each name by which it has found a library, and the
//! driver's own search path starts with the folder that it was loaded from, where the launcher has put those names.

use std::ffi::{CString, c_int};

/// For `gouraud.activate()` in Python. Returns 1 if every name now leads to the driver.
#[unsafe(no_mangle)]
extern "C" fn gouraud_claim_library_names() -> c_int {
    let open = |name: &str| {
        // SAFETY: the name ends in a zero byte.
        CString::new(name).ok().map(|name| unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_NOW) })
    };
    let own = open("libgouraud_driver.so").filter(|own| !own.is_null());
    (own.is_some() && include_str!("../../packaging/library-names").lines().all(|name| open(name) == own)).into()
}

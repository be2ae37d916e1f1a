//! What we ask of libglvnd's libEGL, which keeps each thread's API and context. See `glvnd/libeglabi.h`.

use std::ffi::c_void;

use super::error::Boolean;
use super::names::NONE;
use crate::glvnd::Link;
use crate::handles::Handle;

/// `__EGLapiExports`, as far as we use it.
#[repr(C)]
pub(super) struct Exports {
    thread_init: extern "C" fn(),
    get_current_api: extern "C" fn() -> i32,
    _get_current_vendor: *const c_void,
    get_current_context: extern "C" fn() -> Handle,
    _current_display_to_set_error: [*const c_void; 4],
    set_last_vendor: extern "C" fn(Handle) -> Boolean,
}

pub(super) static LINK: Link<Exports> = Link::new();

/// What the thread last gave to `eglBindAPI`.
pub(super) fn current_api() -> i32 {
    LINK.get().map_or(NONE, |(exports, _)| (exports.get_current_api)())
}

/// Whether the thread's context, if it has one, is EGL's.
pub(super) fn has_current_context() -> bool {
    LINK.get().is_some_and(|(exports, _)| !(exports.get_current_context)().is_null())
}

/// Has `eglGetError` ask us. libglvnd sees to that itself only in the functions it knows.
pub(super) fn claim_call() {
    if let Some((exports, vendor)) = LINK.get() {
        (exports.thread_init)();
        (exports.set_last_vendor)(vendor);
    }
}

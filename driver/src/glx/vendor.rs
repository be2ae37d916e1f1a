//! What we tell libglvnd's libGLX: which objects are ours. See `glvnd/libglxabi.h`.

use std::ffi::{c_int, c_void};

use x11_dl::xlib::{Display, XID};

use super::config::FbConfig;
use crate::glvnd::Link;
use crate::handles::Handle;

type AddMapping<T> = unsafe extern "C" fn(*mut Display, T, Handle) -> c_int;

/// `__GLXapiExports`, as far as we use it.
#[repr(C)]
pub(super) struct Exports {
    _dispatch_and_current_context: [*const c_void; 4],
    add_context: AddMapping<Handle>,
    _remove_and_find_context: [*const c_void; 2],
    add_config: AddMapping<*const FbConfig>,
    _remove_and_find_config: [*const c_void; 2],
    add_drawable: AddMapping<XID>,
}

pub(super) static LINK: Link<Exports> = Link::new();

/// Tells libglvnd that an object is ours. It sees to that itself only in the functions it knows.
fn announce<T: Copy>(display: *mut Display, object: T, pick: impl FnOnce(&Exports) -> AddMapping<T>) -> T {
    // SAFETY: these functions take no lock that libGLX holds while it calls us to create an object or make one current.
    let _ = LINK.get().map(|(exports, vendor)| unsafe { pick(exports)(display, object, vendor) });
    object
}

pub(super) fn announce_config(display: *mut Display, config: &'static FbConfig) -> *const FbConfig {
    announce(display, config, |exports| exports.add_config)
}

pub(super) fn announce_context(display: *mut Display, context: Handle) -> Handle {
    if context.is_null() { context } else { announce(display, context, |exports| exports.add_context) }
}

pub(super) fn announce_drawable(display: *mut Display, drawable: XID) {
    announce(display, drawable, |exports| exports.add_drawable);
}

//! Buffer swaps, and the three extensions that set their interval.

use std::ffi::{c_int, c_uint};
use std::sync::Arc;

use x11_dl::glx::{GLX_BAD_CONTEXT, GLX_BAD_VALUE};
use x11_dl::xlib::{self, Display, XID};

use super::drawables::{self, Kind};
use super::error::{BAD_VALUE, Error, Request, run};
use crate::context::{self, current_drawable};
use crate::thread::guard;
use crate::x11::Connection;

pub(super) unsafe extern "C" fn swap_buffers(display: *mut Display, id: XID) {
    let call = |connection: &Arc<Connection>| {
        // libglvnd has vouched for the identifier, so an unknown one is a window never drawn to, or long closed.
        if let Some(known) = drawables::known(connection, id).filter(|known| known.kind() != Kind::Pixmap) {
            let drawable = known.over(connection);
            context::swap_buffers(&drawable).unwrap_or_else(|failure| drawable.report_failed_swap(&failure));
        }
        Ok(())
    };
    // SAFETY: GLX asks for an open display.
    unsafe { run(display, Request::SwapBuffers, (), call) }
}

pub(super) unsafe extern "C" fn swap_interval_ext(display: *mut Display, id: XID, interval: c_int) {
    let call = |connection: &_| {
        let interval = u32::try_from(interval).map_err(|_| BAD_VALUE)?;
        let found = drawables::find(connection, id, None).map_err(|_| Error::Core(xlib::BadWindow, id))?;
        found.over(connection).set_swap_interval(interval);
        Ok(())
    };
    // SAFETY: GLX asks for an open display.
    unsafe { run(display, Request::SwapInterval, (), call) }
}

pub(super) extern "C" fn swap_interval_mesa(interval: c_uint) -> c_int {
    match current_drawable() {
        _ if interval > c_int::MAX as c_uint => GLX_BAD_VALUE,
        None => GLX_BAD_CONTEXT,
        Some(drawable) => {
            guard((), || drawable.set_swap_interval(interval));
            0
        }
    }
}

pub(super) extern "C" fn swap_interval_sgi(interval: c_int) -> c_int {
    if interval > 0 { swap_interval_mesa(interval as c_uint) } else { GLX_BAD_VALUE }
}

pub(super) extern "C" fn get_swap_interval_mesa() -> c_int {
    current_drawable().map_or(0, |drawable| drawable.swap_interval() as c_int)
}

//! X11, as GLX, EGL and the C API all need it. Xlib and XCB are loaded at first use, so OSMesa needs neither.

mod connection;
mod fake_input;
mod image;
mod image_output;
mod native;
mod pixel_layout;
mod streak;
mod swap_chain;
mod visuals;

use std::sync::OnceLock;

use x11_dl::xlib::Xlib;

pub(crate) use self::connection::Connection;
pub(crate) use self::native::{Native, describe_pixmap, put_picture};
pub(crate) use self::visuals::{Look, Visual};
use crate::diagnostics::{Failure, Result};

pub(crate) fn xlib() -> Result<&'static Xlib> {
    static XLIB: OnceLock<std::result::Result<Xlib, x11_dl::error::OpenError>> = OnceLock::new();
    XLIB.get_or_init(Xlib::open).as_ref().map_err(Failure::other)
}

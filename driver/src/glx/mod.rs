//! GLX 1.4, as a libglvnd vendor.

mod choosing;
mod config;
mod contexts;
mod drawables;
mod error;
mod font;
mod swapping;
mod vendor;

/// Closing a display destroys what was created on it.
fn display_closed(display: *mut x11_dl::xlib::Display) {
    contexts::display_closed(display);
    drawables::display_closed();
}

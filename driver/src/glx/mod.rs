//! GLX 1.4, as a libglvnd vendor.

mod choosing;
mod config;
mod contexts;
mod drawables;
mod error;
mod font;
mod functions;
mod swapping;
mod symbol;
mod vendor;

/// Closing a display destroys what was created on it.
fn display_closed(connection: &crate::x11::Connection) {
    contexts::display_closed(connection);
    drawables::display_closed(connection);
}

//! The compiler's tests. None needs a device.

mod modules;
mod piglit;

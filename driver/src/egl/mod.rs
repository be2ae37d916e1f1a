//! EGL 1.5 for desktop OpenGL, as a libglvnd vendor.

mod config;
mod contexts;
mod devices;
mod display;
mod error;
mod functions;
mod names;
mod surfaces;
mod sync;
mod vendor;

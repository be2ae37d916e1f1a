//! Gouraud's C interfaces: OpenGL's entry points, OSMesa, GLX, EGL, WGL and `gouraud.h`, in one shared library.
//!
//! This crate converts and forwards, and knows no GL rule. Each window system is a thin layer over the same two
//! things: a `context::Context`, which is current on at most one thread, and a `drawable::Drawable`.
//!
//! The modules are in layers, and each uses only those below it.
//!
//! | Layer | Modules |
//! | --- | --- |
//! | entry points | `gl`, `newer`, `osmesa`, `glx`, `egl`, `wgl`, `c_api`, `library_names`, with `x11`, `wayland` and `win32` behind them |
//! | contexts | `context`, then `current`, then `binding`; `holding` |
//! | drawables | `drawable`, then `frames`, then `screenshot`; `input`, `enhancements`, `refusal`, `version` |
//! | the device | `device`, then `fork`, then `exit`; `overlap`, `pipeline_cache`, `clock`, `signals` |
//! | the process | `thread`, `handles`, then `process`, then `diagnostics` |

// Linux has the most window systems, and so tells what is unused.
#![cfg_attr(not(target_os = "linux"), allow(dead_code))]
// With MinGW, clippy asks for a `const` that is already there.
#![cfg_attr(windows, allow(clippy::missing_const_for_thread_local))]

mod attributes;
mod binding;
mod c_api;
mod choice;
mod clock;
mod context;
mod current;
mod device;
mod diagnostics;
mod drawable;
#[cfg(target_os = "linux")]
mod egl;
mod enhancements;
#[cfg(unix)]
mod exit;
#[cfg(unix)]
mod fork;
mod frames;
mod gl;
#[cfg(target_os = "linux")]
mod glvnd;
#[cfg(target_os = "linux")]
mod glx;
mod glyphs;
mod handles;
mod holding;
mod input;
#[cfg(target_os = "linux")]
mod library_names;
#[cfg(target_os = "linux")]
mod newer;
mod osmesa;
mod overlap;
mod pipeline_cache;
mod process;
mod refusal;
mod screenshot;
mod signals;
mod thread;
mod version;
#[cfg(target_os = "linux")]
mod wayland;
#[cfg(windows)]
mod wgl;
#[cfg(windows)]
mod win32;
#[cfg(windows)]
mod windows_process;
#[cfg(target_os = "linux")]
mod x11;

/// The device that every context of the process draws on, for tests that link this crate.
#[doc(hidden)]
pub fn gpu() -> Option<&'static gouraud::Gpu> {
    device::gpu().ok()
}

//! Keeps each thread's context alive, and finds those whose thread has ended.
//!
//! A dying thread can no longer call wgpu, so such a context is released by the next caller of `take_abandoned`.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

pub(crate) use self::system::*;

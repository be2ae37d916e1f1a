//! Keeps each thread's context alive, and finds those whose thread has ended.
//!
//! A dying thread can no longer call wgpu, so such a context is released by the next caller of `take_abandoned`.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub(crate) use self::unix::*;
#[cfg(windows)]
pub(crate) use self::windows::*;

/// A `context::Context`. Here it only has to stay alive.
pub(crate) type AnyContext = std::sync::Arc<dyn std::any::Any + Send + Sync>;

//! Runs GL calls on the thread's current context.

use std::panic::{AssertUnwindSafe, catch_unwind};

use gouraud::{Context, Error, ErrorKind, Result};

use crate::binding::Binding;
use crate::drawable::Event;
use crate::thread;

/// The part of a context that only the thread which has claimed it may touch.
pub(crate) struct ContextState {
    pub gl: Context,
    pub binding: Binding,
}

/// [`with`] for a call that is over in a moment, such as `glVertex`. Returns `None`, without running it, if the thread
/// has no short cut to its context or is busy.
#[inline(always)]
pub(crate) fn with_favoured<R: Default>(call: impl FnOnce(&mut Context) -> Result<R>) -> Option<R> {
    // SAFETY: as in `with_event`. The pointer is not null while the thread is favoured.
    let state = unsafe { &mut *thread::current_if_favoured()?.cast::<ContextState>() };
    Some(run(state, |state| call(&mut state.gl)))
}

/// Runs `call` on the current context, and records its error for `glGetError`. With no context, or
/// on an error, it returns the default.
#[inline(always)]
pub(crate) fn with<R: Default>(call: impl FnOnce(&mut Context) -> Result<R>) -> R {
    with_event(None, call)
}

/// Like [`with`], but first tells the window system of `event`.
#[inline(always)]
pub(crate) fn with_event<R: Default>(event: Option<Event>, call: impl FnOnce(&mut Context) -> Result<R>) -> R {
    let result = thread::enter_gl(event.is_some(), |current| {
        // SAFETY: the caller of `thread::set_current` keeps it valid and to this thread, which is inside no other call.
        run(unsafe { &mut *current.cast::<ContextState>() }, |ContextState { gl, binding }| {
            event.map_or(Ok(()), |event| binding.before(gl, event))?;
            call(gl)
        })
    });
    result.unwrap_or_default()
}

#[inline(always)]
fn run<R: Default>(state: &mut ContextState, call: impl FnOnce(&mut ContextState) -> Result<R>) -> R {
    match catch_unwind(AssertUnwindSafe(|| call(state))) {
        Ok(Ok(result)) => return result,
        Ok(Err(error)) => record(state, Some(error)),
        Err(_) => record(state, None),
    }
    R::default()
}

/// Sets the error flag, and tells the program's debug callback. `None` stands for a panic.
#[cold]
fn record(state: &mut ContextState, error: Option<Error>) {
    let internal =
        || Error::new(ErrorKind::OutOfMemory, "gouraud", "an internal error ended a GL call; please report it");
    thread::as_busy((), || state.gl.set_error(&error.unwrap_or_else(internal)));
}

//! The thread's current context, and the guard that keeps panics from crossing into C.

use gouraud::{Context, Error, ErrorKind, Result};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

type Hook = Box<dyn FnMut(&mut Context, Event) + Send>;

/// A context, and what its window system does at certain GL calls.
pub(crate) struct Slot {
    pub gl: Context,
    pub hook: Option<Hook>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    /// After `glFlush` or `glFinish`.
    Flushed,
    /// Before `glViewport`.
    Viewport,
}

thread_local! {
    static CURRENT: Cell<*mut Slot> = const { Cell::new(std::ptr::null_mut()) };
}

/// Makes `slot`, or with null nothing, current on this thread.
///
/// # Safety
/// Until it is replaced, `slot` must stay valid, and be used by no other thread and during no GL call.
pub(crate) unsafe fn set(slot: *mut Slot) {
    CURRENT.set(slot);
}

/// Runs `call` on the current context, and records its error for `glGetError`. With no context, or
/// on an error, it returns the default.
#[inline(always)]
pub(crate) fn with<R: Default>(call: impl FnOnce(&mut Context) -> Result<R>) -> R {
    with_slot(|slot| call(&mut slot.gl))
}

/// Tells the window system of `event`.
pub(crate) fn notify(event: Event) {
    with_slot(|Slot { gl, hook }| {
        hook.iter_mut().for_each(|hook| hook(gl, event));
        Ok(())
    });
}

#[inline(always)]
fn with_slot<R: Default>(call: impl FnOnce(&mut Slot) -> Result<R>) -> R {
    // SAFETY: `set`'s caller keeps the slot valid and to this thread, and GL calls do not nest.
    let Some(slot) = (unsafe { CURRENT.get().as_mut() }) else { return R::default() };
    match catch_unwind(AssertUnwindSafe(|| call(slot))) {
        Ok(Ok(result)) => return result,
        Ok(Err(error)) => record(slot, Some(error)),
        Err(_) => record(slot, None),
    }
    R::default()
}

/// `None` stands for a panic.
#[cold]
fn record(slot: &mut Slot, error: Option<Error>) {
    let internal =
        || Error::new(ErrorKind::OutOfMemory, "gouraud", "an internal error ended a GL call; please report it");
    guard((), || slot.gl.set_error(&error.unwrap_or_else(internal)));
}

/// Returns `on_panic` if `call` panics. The panic's message has then been printed.
pub(crate) fn guard<R>(on_panic: R, call: impl FnOnce() -> R) -> R {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or(on_panic)
}

//! The thread's current context, and the guard that keeps panics from crossing into C.

use gouraud::{Context, Error, ErrorKind, Result};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};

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

/// One thread that has a context, or 0, and its `CURRENT`. In a shared library, reaching a thread-local takes a call
/// that costs as much as the rest of `glVertex`.
static FAVOURED: (AtomicUsize, AtomicPtr<Slot>) = (AtomicUsize::new(0), AtomicPtr::new(std::ptr::null_mut()));

/// Makes `slot`, or with null nothing, current on this thread.
///
/// # Safety
/// Until it is replaced, `slot` must stay valid, and be used by no other thread and during no GL call.
/// It must be replaced before the thread ends.
pub(crate) unsafe fn set(slot: *mut Slot) {
    CURRENT.set(slot);
    let Some(thread) = thread_address() else { return };
    let (owner, favoured) = &FAVOURED;
    if owner.load(Relaxed) == thread || owner.compare_exchange(0, thread, Acquire, Relaxed).is_ok() {
        favoured.store(slot, Relaxed);
        owner.store(if slot.is_null() { 0 } else { thread }, Release);
    }
}

/// A number that no other live thread has, where one instruction gives it.
#[inline(always)]
fn thread_address() -> Option<usize> {
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    {
        let address: usize;
        // SAFETY: by the ELF TLS ABI, the thread's control block starts with its own address, which never changes.
        unsafe { std::arch::asm!("mov {}, fs:0", out(reg) address, options(nostack, pure, nomem, preserves_flags)) };
        Some(address)
    }
    #[cfg(not(all(target_os = "linux", target_arch = "x86_64")))]
    None
}

/// [`with`], or `None` without running `call` if the thread is not the [favoured](FAVOURED) one.
#[inline(always)]
pub(crate) fn with_favoured<R: Default>(call: impl FnOnce(&mut Context) -> Result<R>) -> Option<R> {
    let (owner, favoured) = &FAVOURED;
    // SAFETY: only the owner stores the slot, which is its `CURRENT`. See `with_slot`.
    let slot = (Some(owner.load(Relaxed)) == thread_address()).then(|| unsafe { &mut *favoured.load(Relaxed) });
    Some(run(slot?, |slot| call(&mut slot.gl)))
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
    unsafe { CURRENT.get().as_mut() }.map_or_else(R::default, |slot| run(slot, call))
}

#[inline(always)]
fn run<R: Default>(slot: &mut Slot, call: impl FnOnce(&mut Slot) -> Result<R>) -> R {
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

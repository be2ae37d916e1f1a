//! The thread's current context, and the guard that keeps panics from crossing into C.

use gouraud::{Context, Error, ErrorKind, Result};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize};

use crate::binding::{Binding, Event};

/// What only the thread that has a context may touch.
pub(crate) struct Slot {
    pub gl: Context,
    pub binding: Binding,
}

struct Thread {
    slot: Cell<*mut Slot>,
    /// Inside one of our calls. A handler or callback of the program's that calls GL from there is ignored.
    is_busy: Cell<bool>,
    is_stopped: Cell<bool>,
    deferred: Cell<Option<fn()>>,
}

thread_local! {
    static THREAD: Thread = const {
        Thread { slot: Cell::new(null_mut()), is_busy: Cell::new(false), is_stopped: Cell::new(false), deferred: Cell::new(None) }
    };
}

/// One thread that has a context. In a shared library, reaching a thread-local takes a call that costs as much as the
/// rest of `glVertex`.
struct Favoured {
    /// Its [address](thread_address), or 0. Only that thread stores the other two, which are its own.
    owner: AtomicUsize,
    slot: AtomicPtr<Slot>,
    thread: AtomicPtr<Thread>,
}

static FAVOURED: Favoured =
    Favoured { owner: AtomicUsize::new(0), slot: AtomicPtr::new(null_mut()), thread: AtomicPtr::new(null_mut()) };

/// Makes `slot`, or with null nothing, current on this thread.
///
/// # Safety
/// Until it is replaced, `slot` must stay valid, and be used by no other thread and during no GL call.
/// It must be replaced before the thread ends.
pub(crate) unsafe fn set(slot: *mut Slot) {
    let thread = this_thread();
    thread.slot.set(slot);
    let (Some(address), owner) = (thread_address(), &FAVOURED.owner) else { return };
    if owner.load(Relaxed) == address || owner.compare_exchange(0, address, Acquire, Relaxed).is_ok() {
        FAVOURED.slot.store(slot, Relaxed);
        FAVOURED.thread.store(std::ptr::from_ref(thread).cast_mut(), Relaxed);
        owner.store(if slot.is_null() { 0 } else { address }, Release);
    }
}

/// In a forked child, a new thread may get the address of one that was left behind.
#[cfg(unix)]
pub(crate) fn forget_other_threads() {
    FAVOURED.owner.store(0, Release);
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
    #[cfg(all(target_os = "linux", target_arch = "x86"))]
    {
        let address: usize;
        // SAFETY: as above.
        unsafe { std::arch::asm!("mov {}, gs:0", out(reg) address, options(nostack, pure, nomem, preserves_flags)) };
        Some(address)
    }
    #[cfg(not(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "x86"))))]
    None
}

#[inline(always)]
fn is_favoured() -> bool {
    Some(FAVOURED.owner.load(Relaxed)) == thread_address()
}

#[inline(always)]
fn this_thread() -> &'static Thread {
    // SAFETY: either is this thread's `THREAD`, which has no destructor, and a reference to it cannot leave the thread.
    unsafe { &*if is_favoured() { FAVOURED.thread.load(Relaxed) } else { THREAD.with(std::ptr::from_ref) } }
}

/// [`with`] for a call that is over in a moment, or `None` without running it if the thread is not [`Favoured`].
#[inline(always)]
pub(crate) fn with_favoured<R: Default>(call: impl FnOnce(&mut Context) -> Result<R>) -> Option<R> {
    // SAFETY: see `with_event`.
    let slot = is_favoured().then(|| unsafe { &mut *FAVOURED.slot.load(Relaxed) });
    Some(run(slot?, |slot| call(&mut slot.gl)))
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
    let thread = this_thread();
    if thread.slot.get().is_null() || thread.is_busy.replace(true) {
        return R::default();
    }
    // SAFETY: `set`'s caller keeps the slot valid and to this thread, which is inside no other call.
    let result = run(unsafe { &mut *thread.slot.get() }, |Slot { gl, binding }| {
        event.map_or(Ok(()), |event| binding.before(gl, event))?;
        call(gl)
    });
    thread.is_busy.set(false);
    if event.is_some() {
        thread.run_deferred();
    }
    result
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

/// Encloses a window system's entry point. Returns `failed` if `call` panics, whose message has then been printed, or
/// if the thread is [stopped](stop) or the process is over.
pub(crate) fn guard<R>(failed: R, call: impl FnOnce() -> R) -> R {
    let thread = this_thread();
    if thread.is_stopped.get() || crate::process::is_over() {
        return failed;
    }
    let was_busy = thread.is_busy.replace(true);
    let result = catch_unwind(AssertUnwindSafe(call)).unwrap_or(failed);
    thread.is_busy.set(was_busy);
    if !was_busy {
        thread.run_deferred();
    }
    result
}

impl Thread {
    #[inline(always)]
    fn run_deferred(&self) {
        if let Some(deferred) = self.deferred.get() {
            self.deferred.set(None);
            deferred();
        }
    }
}

/// Runs `action` when the thread's call is over and holds nothing. It may call the program, which may never return.
pub(crate) fn defer(action: fn()) {
    this_thread().deferred.set(Some(action));
}

/// Whether the thread is inside one of our calls. Seen from an exit handler, that call has been interrupted.
pub(crate) fn is_busy() -> bool {
    this_thread().is_busy.get()
}

/// Makes every later call of this thread do nothing, because what it would need may be locked for ever.
pub(crate) fn stop() {
    this_thread().is_stopped.set(true);
    // SAFETY: there is no slot.
    unsafe { set(null_mut()) };
}

pub(crate) fn is_stopped() -> bool {
    this_thread().is_stopped.get()
}

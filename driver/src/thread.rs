//! What each thread is doing in the driver, and the guard that keeps panics from crossing into C.
//!
//! A thread is *busy* while it is inside one of our calls. The program's code can still run there: its debug callback, a
//! signal handler, an exit handler. Whatever that code asks of us is ignored, because the outer call is still using the
//! context.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::null_mut;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicPtr, AtomicUsize, compiler_fence};

use crate::process;

/// The state of the thread's current context, or null. Only `current.rs` knows its type.
pub(crate) type Current = *mut ();

struct Thread {
    current: Cell<Current>,
    is_busy: Cell<bool>,
    is_stopped: Cell<bool>,
    deferred: Cell<Option<fn()>>,
}

thread_local! {
    static THREAD: Thread = const {
        Thread { current: Cell::new(null_mut()), is_busy: Cell::new(false), is_stopped: Cell::new(false), deferred: Cell::new(None) }
    };
}

/// A short cut for one thread that has a context. In a shared library, reaching a thread-local takes a call that costs as
/// much as the rest of `glVertex`.
struct Favoured {
    /// The thread's [address](thread_address), or 0. Only that thread stores the other fields.
    owner: AtomicUsize,
    /// The same, but 0 while the thread is busy. So one comparison lets `glVertex` go ahead.
    idle_owner: AtomicUsize,
    current: AtomicPtr<()>,
    thread: AtomicPtr<Thread>,
}

static FAVOURED: Favoured = Favoured {
    owner: AtomicUsize::new(0),
    idle_owner: AtomicUsize::new(0),
    current: AtomicPtr::new(null_mut()),
    thread: AtomicPtr::new(null_mut()),
};

/// Makes a context's state, or with null nothing, current on this thread.
///
/// # Safety
/// `current` is null or comes from `current::ContextState`. Until it is replaced, it must stay valid, and be used by no
/// other thread and during no GL call. It must be replaced before the thread ends.
pub(crate) unsafe fn set_current(current: Current) {
    let thread = this_thread();
    thread.current.set(current);
    let (Some(address), owner) = (thread_address(), &FAVOURED.owner) else { return };
    if owner.load(Relaxed) == address || owner.compare_exchange(0, address, Acquire, Relaxed).is_ok() {
        let new_owner = if current.is_null() { 0 } else { address };
        FAVOURED.current.store(current, Relaxed);
        FAVOURED.thread.store(std::ptr::from_ref(thread).cast_mut(), Relaxed);
        FAVOURED.idle_owner.store(if thread.is_busy.get() { 0 } else { new_owner }, Relaxed);
        owner.store(new_owner, Release);
    }
}

/// For a forked child, in which a new thread may get the address of one that was left behind.
#[cfg(unix)]
pub(crate) fn forget_other_threads() {
    FAVOURED.idle_owner.store(0, Relaxed);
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
fn is_this_thread(address: &AtomicUsize) -> bool {
    Some(address.load(Relaxed)) == thread_address()
}

#[inline(always)]
fn this_thread() -> &'static Thread {
    let is_favoured = is_this_thread(&FAVOURED.owner);
    // SAFETY: either is this thread's `THREAD`, which has no destructor, and a reference to it cannot leave the thread.
    unsafe { &*if is_favoured { FAVOURED.thread.load(Relaxed) } else { THREAD.with(std::ptr::from_ref) } }
}

impl Thread {
    /// The fences keep the call's own work between the two changes, as a signal handler sees them.
    #[inline(always)]
    fn set_busy(&self, is_busy: bool) {
        compiler_fence(Release);
        self.is_busy.set(is_busy);
        if is_this_thread(&FAVOURED.owner) {
            FAVOURED.idle_owner.store(thread_address().filter(|_| !is_busy).unwrap_or(0), Relaxed);
        }
        compiler_fence(Acquire);
    }

    #[inline(always)]
    fn run_deferred(&self) {
        if let Some(deferred) = self.deferred.get() {
            self.deferred.set(None);
            deferred();
        }
    }
}

/// The thread's context, if the thread is [`Favoured`] and not busy. It does not become busy, so the caller must run
/// none of the program's code but through [`as_busy`].
#[inline(always)]
pub(crate) fn current_if_favoured() -> Option<Current> {
    is_this_thread(&FAVOURED.idle_owner).then(|| FAVOURED.current.load(Relaxed))
}

/// Encloses a GL call, which must not panic. Does nothing if the thread has no context or is busy. If the call
/// `may_defer`, what it has [deferred](defer) follows it.
#[inline(always)]
pub(crate) fn enter_gl<R>(may_defer: bool, call: impl FnOnce(Current) -> R) -> Option<R> {
    let thread = this_thread();
    if thread.current.get().is_null() || thread.is_busy.get() {
        return None;
    }
    thread.set_busy(true);
    let result = call(thread.current.get());
    thread.set_busy(false);
    if may_defer {
        thread.run_deferred();
    }
    Some(result)
}

/// Encloses a window system's entry point. Returns `failed` if the thread is busy or [stopped](stop), if the process is
/// over, or if `call` panics, whose message has then been printed.
pub(crate) fn guard<R>(failed: R, call: impl FnOnce() -> R) -> R {
    let thread = this_thread();
    if thread.is_busy.get() || thread.is_stopped.get() || process::is_over() {
        return failed;
    }
    let result = as_busy(failed, call);
    thread.run_deferred();
    result
}

/// Runs a part of one of our calls, with the thread busy. Returns `failed` if it panics.
pub(crate) fn as_busy<R>(failed: R, call: impl FnOnce() -> R) -> R {
    let (thread, was_busy) = (this_thread(), is_busy());
    thread.set_busy(true);
    let result = catch_unwind(AssertUnwindSafe(call)).unwrap_or(failed);
    thread.set_busy(was_busy);
    result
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
    // SAFETY: it is null.
    unsafe { set_current(null_mut()) };
}

pub(crate) fn is_stopped() -> bool {
    this_thread().is_stopped.get()
}

//! Forking. A child has the parent's memory but none of the device's threads, so nothing made on that device works there.
//!
//! If the parent was not using GL, the child starts afresh with a device of its own. If it was, another thread may have
//! held a lock deep in the device's driver, so the child is refused.

use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::null_mut;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};

use crate::diagnostics::{Failure, Result};

/// The forks between the first process and this one.
static GENERATION: AtomicUsize = AtomicUsize::new(0);
/// How many stacks of the threads of earlier processes glibc may have kept for new threads.
#[cfg(unix)]
static LOST_STACKS: AtomicUsize = AtomicUsize::new(0);
static USES: AtomicUsize = AtomicUsize::new(0);
static FORKED_IN_USE: AtomicBool = AtomicBool::new(false);

pub(crate) fn check_usable() -> Result<()> {
    if FORKED_IN_USE.load(Relaxed) { Err(Failure::Forked) } else { Ok(()) }
}

/// Whether Windows has ended the device's threads, so that a wait for them would last for ever.
pub(crate) fn is_over() -> bool {
    #[cfg(windows)]
    return crate::win32::is_process_ending();
    #[cfg(not(windows))]
    false
}

/// While one of these lives, GL is in use.
pub(crate) struct InUse(());

impl InUse {
    pub(crate) fn begin() -> Self {
        USES.fetch_add(1, SeqCst);
        Self(())
    }
}

impl Drop for InUse {
    fn drop(&mut self) {
        USES.fetch_sub(1, SeqCst);
    }
}

/// To be called once. A child inherits the handlers.
#[cfg(unix)]
pub(crate) fn watch_for_forks() {
    /// glibc also keeps the stacks of a few threads that have ended.
    const SPARE_STACKS: usize = 8;
    static THREADS_AT_FORK: AtomicUsize = AtomicUsize::new(0);
    /// The device may still be compiling, with locks that the child's own device will need.
    extern "C" fn before() {
        if USES.load(SeqCst) == 0 {
            crate::exit::wait_idle();
            THREADS_AT_FORK.store(std::fs::read_dir("/proc/self/task").map_or(0, Iterator::count), Relaxed);
        }
    }
    extern "C" fn in_child() {
        GENERATION.fetch_add(1, Relaxed);
        LOST_STACKS.fetch_add(THREADS_AT_FORK.load(Relaxed) + SPARE_STACKS, Relaxed);
        if USES.load(SeqCst) > 0 {
            FORKED_IN_USE.store(true, Relaxed);
            crate::current::forget_other_threads();
            crate::context::disown_current();
        }
    }
    // SAFETY: the handlers take no arguments, and the library is never unloaded.
    unsafe { libc::pthread_atfork(Some(before), None, Some(in_child)) };
}

/// To be called before a child starts threads. Mesa's exit handler joins some of the parent's, and a thread is known by
/// its stack. So those stacks go to threads that end at once, and that nothing else joins.
#[cfg(unix)]
pub(crate) fn retire_lost_threads() {
    extern "C" fn end(_: *mut libc::c_void) -> *mut libc::c_void {
        null_mut()
    }
    for _ in 0..LOST_STACKS.load(Relaxed) {
        // SAFETY: the identifier is valid for a write, and the thread touches nothing.
        unsafe { libc::pthread_create(&mut std::mem::zeroed(), std::ptr::null(), end, null_mut()) };
    }
}

/// A value that starts as its default in each process. A child never touches its parent's, not even to drop it.
pub(crate) struct PerProcess<T>(AtomicPtr<(usize, T)>, PhantomData<T>);

impl<T> PerProcess<T> {
    pub(crate) const fn new() -> Self {
        Self(AtomicPtr::new(null_mut()), PhantomData)
    }
}

impl<T: Default> Deref for PerProcess<T> {
    type Target = T;

    fn deref(&self) -> &T {
        let (generation, seen) = (GENERATION.load(Relaxed), self.0.load(Acquire));
        // SAFETY: the pointer is null or from a box, and a box that has been stored is freed only by `drop`.
        unsafe {
            if let Some((_, value)) = seen.as_ref().filter(|(made_in, _)| *made_in == generation) {
                return value;
            }
            let fresh = Box::into_raw(Box::new((generation, T::default())));
            if self.0.compare_exchange(seen, fresh, AcqRel, Acquire).is_err() {
                drop(Box::from_raw(fresh));
            }
        }
        self.deref()
    }
}

impl<T> Drop for PerProcess<T> {
    fn drop(&mut self) {
        let stored = *self.0.get_mut();
        // SAFETY: the pointer is null or from a box, and nothing borrows from it any more.
        unsafe {
            if stored.as_ref().is_some_and(|(made_in, _)| *made_in == GENERATION.load(Relaxed)) {
                drop(Box::from_raw(stored));
            }
        }
    }
}

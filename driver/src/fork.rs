//! Forking. A child has the parent's memory but none of the device's threads, so nothing made on that device works there.
//!
//! If the parent was not using GL, the child starts afresh with a device of its own. If it was, another thread may have
//! held a lock deep in the device's driver, so the child is refused.

use std::ptr::null_mut;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::{exit, overlap, process, thread};

/// How many stacks of the threads of earlier processes glibc may have kept for new threads.
static LOST_STACKS: AtomicUsize = AtomicUsize::new(0);

/// To be called once. A child inherits the handlers.
pub(crate) fn watch() {
    /// glibc also keeps the stacks of a few threads that have ended.
    const SPARE_STACKS: usize = 8;
    static THREADS_AT_FORK: AtomicUsize = AtomicUsize::new(0);
    /// The device may still be compiling, with locks that the child's own device will need.
    extern "C" fn before() {
        if !thread::is_busy() {
            overlap::wait();
        }
        if !process::is_using_gl() {
            exit::wait_idle();
            THREADS_AT_FORK.store(std::fs::read_dir("/proc/self/task").map_or(0, Iterator::count), Relaxed);
        }
    }
    extern "C" fn in_child() {
        process::become_child();
        LOST_STACKS.fetch_add(THREADS_AT_FORK.load(Relaxed) + SPARE_STACKS, Relaxed);
        if process::is_using_gl() {
            thread::forget_other_threads();
        }
    }
    // SAFETY: the handlers take no arguments, and the library is never unloaded.
    unsafe { libc::pthread_atfork(Some(before), None, Some(in_child)) };
}

/// To be called before a child starts threads. Mesa's exit handler joins some of the parent's, and a thread is known by
/// its stack. So those stacks go to threads that end at once, and that nothing else joins.
pub(crate) fn retire_lost_threads() {
    extern "C" fn end(_: *mut libc::c_void) -> *mut libc::c_void {
        null_mut()
    }
    for _ in 0..LOST_STACKS.load(Relaxed) {
        // SAFETY: the identifier is valid for a write, and the thread touches nothing.
        unsafe { libc::pthread_create(&mut std::mem::zeroed(), std::ptr::null(), end, null_mut()) };
    }
}

//! Whether this process can use GL, and values that a forked child does not inherit. `fork.rs` says why it must not.

use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::null_mut;
use std::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};

use crate::diagnostics::{Failure, Result};

/// The number of forks between the first process and this one.
static GENERATION: AtomicUsize = AtomicUsize::new(0);
/// How many [`InUse`] there are.
static USES: AtomicUsize = AtomicUsize::new(0);
static FORKED_IN_USE: AtomicBool = AtomicBool::new(false);

/// Fails in a child that was forked while GL was in use.
pub(crate) fn check_usable() -> Result<()> {
    if FORKED_IN_USE.load(Relaxed) { Err(Failure::Forked) } else { Ok(()) }
}

/// Whether Windows has ended the device's threads, so that a wait for them would last for ever.
pub(crate) fn is_over() -> bool {
    #[cfg(windows)]
    return crate::windows_process::is_ending();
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

/// Whether any thread has a current context, or is opening the device.
#[cfg(unix)]
pub(crate) fn is_using_gl() -> bool {
    USES.load(SeqCst) > 0
}

/// To be called in a forked child. Every [`PerProcess`] starts afresh, and GL is refused if the parent was using it.
#[cfg(unix)]
pub(crate) fn become_child() {
    GENERATION.fetch_add(1, Relaxed);
    FORKED_IN_USE.fetch_or(is_using_gl(), Relaxed);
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

//! Tables from the handles a program holds to objects, so that a stale handle is an error and not a crash.

use std::collections::BTreeMap;
use std::ffi::{CStr, c_char, c_void};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::process::PerProcess;

/// An opaque pointer, as C sees our objects. It is never dereferenced.
pub(crate) type Handle = *mut c_void;

/// The handle of an object: its address, which nothing else in the process can have.
pub(crate) fn handle_of<T>(object: &Arc<T>) -> Handle {
    Arc::as_ptr(object).cast_mut().cast()
}

/// A handle that has never been given out, and fits 32 bits, as Windows promises of its own.
#[cfg(windows)]
pub(crate) fn new_small_handle() -> Handle {
    use std::sync::atomic::{AtomicUsize, Ordering};
    static NEXT: AtomicUsize = AtomicUsize::new(0x1_0000);
    std::ptr::without_provenance_mut(NEXT.fetch_add(1, Ordering::Relaxed))
}

/// Locks `mutex`, even after a panic that was stopped at the C boundary.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The text of a C string, or `None` if it is null or not UTF-8.
///
/// # Safety
/// `name` is null or ends in a zero byte, and outlives `'a`.
pub(crate) unsafe fn text<'a>(name: *const c_char) -> Option<&'a str> {
    // SAFETY: the caller's promise.
    (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) })?.to_str().ok()
}

/// Stores a result through a pointer that the program may have left null.
///
/// # Safety
/// `out` is null or valid for a write.
pub(crate) unsafe fn store<T>(out: *mut T, value: T) {
    if !out.is_null() {
        // SAFETY: the caller's promise.
        unsafe { out.write(value) };
    }
}

/// Live objects by key. Objects leave the table before they are dropped, so no device work runs under its lock.
/// In a forked child it starts empty.
pub(crate) struct Table<T, K = Handle>(PerProcess<Mutex<BTreeMap<K, Arc<T>>>>);

// SAFETY: keys are only compared, even those that are pointers.
unsafe impl<T: Send + Sync, K> Sync for Table<T, K> {}
// SAFETY: as above.
unsafe impl<T: Send + Sync, K> Send for Table<T, K> {}

impl<T, K: Ord + Clone> Table<T, K> {
    pub(crate) const fn new() -> Self {
        Self(PerProcess::new())
    }

    /// Adds `object` and returns its key.
    pub(crate) fn insert(&self, key: K, object: impl Into<Arc<T>>) -> K {
        let _replaced = lock(&self.0).insert(key.clone(), object.into());
        key
    }

    pub(crate) fn get(&self, key: K) -> Option<Arc<T>> {
        lock(&self.0).get(&key).cloned()
    }

    pub(crate) fn remove(&self, key: K) -> Option<Arc<T>> {
        lock(&self.0).remove(&key)
    }

    pub(crate) fn entries(&self) -> Vec<(K, Arc<T>)> {
        lock(&self.0).iter().map(|(key, object)| (key.clone(), object.clone())).collect()
    }

    pub(crate) fn remove_where(&self, unwanted: impl Fn(&K, &T) -> bool) {
        for (key, _) in self.entries().into_iter().filter(|(key, object)| unwanted(key, object)) {
            self.remove(key);
        }
    }
}

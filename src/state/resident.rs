//! A place in an object for its copy on the device.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Whatever the renderer keeps for an object. It goes when the object goes, so no cache needs
/// trimming. A clone starts empty.
#[derive(Default)]
pub(crate) struct Resident(Mutex<Option<Box<dyn Any + Send>>>);

impl Clone for Resident {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Resident {
    /// Runs `use_copy` on the device's copy, which `create` makes the first time.
    pub fn with<T: Any + Send, R>(&self, create: impl FnOnce() -> T, use_copy: impl FnOnce(&mut T) -> R) -> R {
        let mut slot = lock(&self.0);
        let mut copy = slot.take().and_then(|any| any.downcast().ok()).unwrap_or_else(|| Box::new(create()));
        let result = use_copy(&mut copy);
        *slot = Some(copy);
        result
    }
}

/// Locks `mutex`, also after a panic in its last holder: the driver catches those and carries on.
#[inline]
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

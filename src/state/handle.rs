//! How plain data names an object on the device.

use std::marker::PhantomData;
use std::sync::OnceLock;

/// Names the device's counterpart of a `T`. The renderer makes that when it first needs it, and frees it when the
/// handle goes, so no cache needs trimming.
pub(crate) struct Handle<T>(OnceLock<Lease>, PhantomData<fn() -> T>);

/// A key into one of the renderer's tables, and how to remove it there.
pub(crate) struct Lease {
    pub key: u64,
    pub release: Box<dyn Fn(u64) + Send + Sync>,
}

impl Drop for Lease {
    fn drop(&mut self) {
        (self.release)(self.key);
    }
}

impl<T> Default for Handle<T> {
    fn default() -> Self {
        Self(OnceLock::new(), PhantomData)
    }
}

impl<T> Handle<T> {
    /// The key, which `create` gives the first time.
    #[inline]
    pub fn key(&self, create: impl FnOnce() -> Lease) -> u64 {
        self.0.get_or_init(create).key
    }
}

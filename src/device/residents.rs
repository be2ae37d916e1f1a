//! The objects on the device that handles name.

use super::cache::Cache;
use super::groups::GroupKey;
use super::meshes::OnDevice;
use super::stores::DeviceStore;
use crate::state::{Handle, Lease, Store};
use crate::sync::lock;
use rustc_hash::FxHashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

pub(super) struct Residents {
    last_key: AtomicU64,
    /// The bytes of the objects whose handles have gone since the device was last waited for on that account.
    released: AtomicU64,
    stores: Mutex<FxHashMap<u64, Arc<DeviceStore>>>,
    meshes: Mutex<FxHashMap<u64, OnDevice>>,
    /// Each goes with the first of its stores, which it would keep in memory.
    pub groups: Mutex<Cache<GroupKey, wgpu::BindGroup>>,
}

impl Residents {
    pub fn new() -> Arc<Self> {
        let (last_key, released, stores, meshes) = Default::default();
        Arc::new(Self { last_key, released, stores, meshes, groups: Mutex::new(Cache::new(2048)) })
    }

    /// Whether much memory has been let go since this last said so.
    pub fn take_much_released(&self) -> bool {
        const MUCH: u64 = 1 << 25;
        self.released.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |bytes| (bytes >= MUCH).then_some(0)).is_ok()
    }

    fn key<T>(self: &Arc<Self>, handle: &Handle<T>, remove: fn(&Self, u64)) -> u64 {
        handle.key(|| {
            let residents = Arc::downgrade(self);
            let release = Box::new(move |key| residents.upgrade().into_iter().for_each(|all| remove(&all, key)));
            Lease { key: self.last_key.fetch_add(1, Ordering::Relaxed) + 1, release }
        })
    }

    /// A number that no other store of this device has had. It is not 0.
    #[inline]
    pub fn store_key(self: &Arc<Self>, store: &Store) -> u64 {
        self.key(&store.handle, |residents, key| {
            let store = lock(&residents.stores).remove(&key);
            residents.released.fetch_add(store.map_or(0, |store| store.shape.bytes() as u64), Ordering::Relaxed);
            lock(&residents.groups).retain(|group| !group.binds(key));
        })
    }

    pub fn store(self: &Arc<Self>, store: &Store, create: impl FnOnce() -> Arc<DeviceStore>) -> Arc<DeviceStore> {
        let key = self.store_key(store);
        lock(&self.stores).entry(key).or_insert_with(create).clone()
    }

    pub fn geometry<T>(self: &Arc<Self>, handle: &Handle<T>, create: impl FnOnce() -> OnDevice) -> OnDevice {
        let key = self.key(handle, |residents, key| {
            let mesh = lock(&residents.meshes).remove(&key);
            residents.released.fetch_add(mesh.map_or(0, |mesh| mesh.bytes()), Ordering::Relaxed);
        });
        lock(&self.meshes).entry(key).or_insert_with(create).clone()
    }
}

//! Decides when each transfer runs, so that every draw sees the texels of its own moment.
//!
//! A transfer that no waiting draw depends on is *early*: it runs before them all, and ends no pass. A change to a
//! store that waiting draws read is made early too where it can be, by *renaming*: the texture moves to a spare store,
//! and they keep the old one.

use super::{Command, ExactCopy, Recording, Surface, Transfer};
use crate::state::{Extent, Images, Region, Store, Subresource};
use crate::sync::lock;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

/// Up to this size, renaming a store costs less than ending a pass.
const SMALL_STORE: usize = 1 << 19;

/// What the contexts of a share group have in common, so that each sees the others' early transfers without a flush.
#[derive(Default)]
pub(crate) struct SharedTransfers {
    /// The next submission of any context starts with these.
    pub transfers: Vec<Transfer>,
    /// Stores that hold earlier versions of textures, from the oldest.
    spares: VecDeque<Arc<Store>>,
    spare_bytes: usize,
}

impl SharedTransfers {
    pub(super) const MOST_SPARE_BYTES: usize = 1 << 25;
    const MOST_SPARES: usize = 1 << 10;

    fn take_spare(&mut self, like: &Store) -> Option<Arc<Store>> {
        let fits =
            |spare: &Arc<Store>| Arc::ptr_eq(&spare.differences, &like.differences) && spare.users.load(Acquire) == 0;
        let spare = self.spares.remove(self.spares.iter().position(fits)?)?;
        self.spare_bytes -= spare.shape.bytes();
        Some(spare)
    }

    fn add_spare(&mut self, store: Arc<Store>) {
        self.spare_bytes += store.shape.bytes();
        self.spares.push_back(store);
        while self.spares.len() > Self::MOST_SPARES
            || self.spare_bytes > Self::MOST_SPARE_BYTES && self.spares.len() > 1
        {
            self.spare_bytes -= self.spares.pop_front().map_or(0, |oldest| oldest.shape.bytes());
        }
    }
}

/// Counts among a store's users for as long as it lasts.
struct Use {
    store: Arc<Store>,
    writes: bool,
}

impl Drop for Use {
    fn drop(&mut self) {
        self.store.writers.fetch_sub(self.writes.into(), Release);
        self.store.users.fetch_sub(1, Release);
    }
}

/// The stores that some waiting work uses, by their addresses.
#[derive(Default)]
pub(crate) struct Uses(FxHashMap<usize, Use>);

impl Uses {
    #[inline]
    pub(super) fn add(&mut self, store: &Arc<Store>, writes: bool) {
        let entry = self.0.entry(Arc::as_ptr(store).addr()).or_insert_with(|| {
            store.users.fetch_add(1, Relaxed);
            Use { store: store.clone(), writes: false }
        });
        if writes && !std::mem::replace(&mut entry.writes, true) {
            store.writers.fetch_add(1, Relaxed);
        }
    }

    fn contains(&self, store: &Arc<Store>) -> bool {
        self.0.contains_key(&Arc::as_ptr(store).addr())
    }

    pub(super) fn clear(&mut self) {
        self.0.clear();
    }
}

/// How some texels are about to be changed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    /// All are replaced from main memory.
    Upload,
    /// By work on the device, which comes after the draws so far whether or not the store is renamed.
    OnDevice,
}

impl Recording {
    pub(super) fn schedule(&mut self, transfer: impl Into<Transfer>) {
        let transfer = transfer.into();
        let (from, to) = transfer.subresources();
        let is_early = to.is_some_and(|to| to.store.users.load(Acquire) == 0)
            && from.is_none_or(|from| from.is_some_and(|from| from.store.writers.load(Acquire) == 0));
        self.transfers += 1;
        if is_early {
            return lock(&self.shared_transfers).transfers.push(transfer);
        }
        from.flatten().inspect(|from| self.uses.add(&from.store, false));
        to.inspect(|to| self.uses.add(&to.store, true));
        self.commands.push(Command::Transfer(transfer));
    }

    /// Must precede each change to a store of `images`. Returns the store to change in its place.
    pub(super) fn before_change(
        &mut self,
        images: &mut Images,
        store: Arc<Store>,
        extent: Extent,
        change: Change,
    ) -> Arc<Store> {
        images.without_chain = None;
        let is_used_here = self.uses.contains(&store);
        let is_written = store.writers.load(Acquire) > 0;
        // A host's pass and other contexts draw at times of their own, so only renaming keeps a change from them. But
        // it would lose what others have yet to write, and whoever reads a store with unflushed writes can expect nothing.
        let must = match is_written {
            true => self.uses_in_host_pass.contains(&store) && !self.is_written_elsewhere(&store),
            false => store.users.load(Acquire) > is_used_here.into(),
        };
        let pays = is_used_here && change == Change::Upload && !is_written && store.shape.bytes() <= SMALL_STORE;
        let mut changed = store.clone();
        if must || pays {
            changed = self.duplicate(&store, if change == Change::Upload { extent } else { Extent::Nothing });
            images.rename(&store, &changed);
            self.has_moved_images |= change == Change::OnDevice;
            lock(&self.shared_transfers).add_spare(store);
        }
        changed.version.fetch_add(1, Relaxed);
        if Arc::strong_count(&changed.differences) > 1 {
            let mut differences = lock(&changed.differences);
            *differences = differences.union(extent);
        }
        changed
    }

    /// Whether another context has yet to submit writes to it.
    pub(super) fn is_written_elsewhere(&self, store: &Arc<Store>) -> bool {
        let writes_here = self.uses.0.get(&Arc::as_ptr(store).addr()).is_some_and(|own| own.writes);
        store.writers.load(Acquire) > writes_here.into()
    }

    /// A copy of a store that is being drawn to, for the next draws to sample.
    pub(super) fn snapshot_of(&mut self, store: &Arc<Store>) -> Arc<Store> {
        let copy = self.duplicate(store, Extent::Nothing);
        *lock(&store.differences) = Extent::Everything;
        lock(&self.shared_transfers).add_spare(copy.clone());
        copy
    }

    /// A sibling of `store` with the same texels, but for those that are about to be `overwritten`.
    fn duplicate(&mut self, store: &Arc<Store>, overwritten: Extent) -> Arc<Store> {
        if Arc::strong_count(&store.differences) == 1 {
            *lock(&store.differences) = Extent::Nothing;
        }
        let spare = lock(&self.shared_transfers).take_spare(store);
        let stale = if spare.is_some() { *lock(&store.differences) } else { Extent::Everything };
        let copy = spare.unwrap_or_else(|| store.sibling());
        self.bytes_on_device += store.shape.bytes();
        for level in 0..store.shape.levels {
            let region = match stale {
                Extent::Everything => Region::whole(store.shape.level_size(level)),
                Extent::Within { level: changed, region } if changed == level => region,
                _ => continue,
            };
            if overwritten.union(Extent::Within { level, region }) != overwritten {
                let [from, to] = [store, &copy].map(|store| Subresource { store: store.clone(), level, layer: 0 });
                self.copy_region(&from, region, &to, region.origin);
            }
        }
        copy
    }

    /// Copies a box of texels so that it starts at `origin`.
    pub(super) fn copy_region(&mut self, from: &Subresource, region: Region, to: &Subresource, origin: [u32; 3]) {
        let [x, y, z] = region.origin;
        self.schedule(ExactCopy {
            from: Surface::Stored(from.deeper(z)),
            corner: [x as i32, y as i32].into(),
            to: Surface::Stored(to.deeper(origin[2])),
            area: Region { origin, ..region }.rect(),
            layers: region.size[2],
            only: None,
        });
    }
}

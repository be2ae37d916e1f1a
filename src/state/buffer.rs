//! Buffer objects. Their bytes are in main memory, where GL hands them back, and draws mirror them on the device.

use crate::geometry::{Conversions, Mirror};
use crate::sync::lock;
use crate::{BufferAccess, BufferUsage, MapAccess};
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard};

#[derive(Default)]
pub(crate) struct BufferObject {
    pub name: u32,
    store: Mutex<BufferStore>,
    /// Those of draws that take their indices or their positions from it. Any store may be locked while this is.
    pub conversions: Mutex<Conversions>,
}

impl BufferObject {
    pub fn new(name: u32) -> Self {
        Self { name, ..Self::default() }
    }

    /// Locks it, and waits for any pixels that are on their way to it.
    #[inline]
    pub fn store(&self) -> MutexGuard<'_, BufferStore> {
        let mut store = lock(&self.store);
        if !store.coming.is_empty() {
            store.receive();
        }
        store
    }

    /// For a caller that will not look at its bytes.
    pub fn store_without_waiting(&self) -> MutexGuard<'_, BufferStore> {
        lock(&self.store)
    }
}

/// Waits for the device, and writes what it has read to the bytes that it is given.
pub(crate) type ComingWrite = Box<dyn FnOnce(&mut [u8]) + Send>;

pub(crate) struct BufferStore {
    /// Draws take a reference, so that they need no lock. It is empty while the buffer is mapped.
    pub bytes: Arc<Vec<u8>>,
    pub size: usize,
    pub usage: BufferUsage,
    pub access: BufferAccess,
    pub mapping: Option<Mapping>,
    pub changes: Changes,
    /// `None` until a draw has read it on the device.
    pub mirror: Option<Mirror>,
    /// From the oldest, each with its bytes. There are none while it is mapped.
    pub coming: Vec<(Range<usize>, ComingWrite)>,
}

/// What a mapped buffer has in place of its bytes. They keep their address wherever they go.
pub(crate) struct Mapping {
    /// `None` while a context has borrowed them, to hand out a reference.
    pub bytes: Option<Vec<u8>>,
    /// Tells that context whether this is still the mapping that it borrowed from.
    pub identity: Arc<()>,
    /// Those that the program has asked for.
    pub range: Range<usize>,
    pub access: MapAccess,
}

impl Default for BufferStore {
    fn default() -> Self {
        let (bytes, size, mapping, changes, mirror, coming) = Default::default();
        Self {
            bytes,
            size,
            usage: BufferUsage::StaticDraw,
            access: BufferAccess::ReadWrite,
            mapping,
            changes,
            mirror,
            coming,
        }
    }
}

impl BufferStore {
    /// Makes the writes that are coming.
    #[cold]
    pub fn receive(&mut self) {
        for (range, write) in std::mem::take(&mut self.coming) {
            write(&mut Arc::make_mut(&mut self.bytes)[range.clone()]);
            self.note_change(range);
        }
    }

    /// Must accompany each change of its bytes.
    pub fn note_change(&mut self, bytes: Range<usize>) {
        self.mirror.iter_mut().for_each(|mirror| mirror.note_change(&bytes));
        self.changes.note(bytes);
    }
}

/// Which bytes of a buffer object have changed, and when.
#[derive(Default)]
pub(crate) struct Changes {
    pub count: u64,
    /// From the oldest, each with the count after it. The first stands for all before it too.
    ranges: Vec<(u64, Range<usize>)>,
}

impl Changes {
    const MOST: usize = 256;

    fn note(&mut self, range: Range<usize>) {
        if self.ranges.len() == Self::MOST {
            let merged = (self.ranges.drain(..Self::MOST / 2))
                .reduce(|(_, a), (count, b)| (count, a.start.min(b.start)..a.end.max(b.end)));
            self.ranges.splice(..0, merged);
        }
        if !range.is_empty() {
            self.count += 1;
            self.ranges.push((self.count, range));
        }
    }

    /// At least the bytes that have changed since the count was `count`.
    pub fn since(&self, count: u64) -> impl Iterator<Item = &Range<usize>> + Clone {
        self.ranges[self.ranges.partition_point(|(after, _)| *after <= count)..].iter().map(|(_, range)| range)
    }
}

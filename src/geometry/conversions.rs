//! Keeps what has been made of buffer objects for draws that the device cannot take as they are.
//!
//! Indices are always converted, so that every triangle starts at its provoking vertex. Vertices are converted only for
//! a format that wgpu lacks, or for outlines. A conversion never changes, so earlier draws keep what they saw.

use super::Resident;
use crate::program::PrimitiveKey;
use crate::state::BufferObject;
use crate::{DataType, IndexType, Primitive};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::{Range, RangeInclusive};
use std::sync::{Arc, Weak};

/// What a draw reads from one buffer: its indices, or one array.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Read {
    Indices { offset: usize, kind: IndexType, base: i32 },
    Array { place: u8, buffer: usize, offset: usize, step: usize, size: u8, data_type: DataType, normalized: bool },
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct ConversionKey {
    pub mode: Primitive,
    /// Those flags that decide the form of outlines.
    pub form: PrimitiveKey,
    /// The first element of an unindexed draw, or the address of the indices' buffer.
    pub origin: usize,
    pub count: usize,
    pub reads: SmallVec<[Read; 4]>,
}

/// Some bytes of a buffer as they were after this many changes. The reference keeps its address from being reused.
struct Seen(Weak<BufferObject>, u64, Range<usize>);

pub(crate) struct Conversion {
    /// The lowest and the highest element.
    pub elements: RangeInclusive<u32>,
    pub resident: Option<Arc<Resident>>,
    sources: SmallVec<[Seen; 1]>,
    /// How many more times it must come unchanged before converting it pays.
    patience: u8,
    last_use: u64,
}

#[derive(Default)]
pub(crate) struct Conversions {
    entries: FxHashMap<ConversionKey, Conversion>,
    bytes: usize,
    /// Counts the look-ups.
    clock: u64,
    next_trim: u64,
}

/// The bytes of a buffer that a conversion is made from.
pub(crate) type SourceBytes<'a> = (&'a Arc<BufferObject>, Range<usize>);

impl Conversion {
    /// What its place in the table takes.
    const OVERHEAD: usize = 512;

    fn bytes(&self) -> usize {
        Self::OVERHEAD + self.resident.as_ref().map_or(0, |resident| resident.bytes)
    }

    fn is_current(&mut self) -> bool {
        self.sources.iter_mut().all(|Seen(buffer, seen, read)| {
            let Some(buffer) = buffer.upgrade() else { return false };
            let changes = &buffer.store().changes;
            let mut changed = changes.since(std::mem::replace(seen, changes.count));
            !changed.any(|bytes| bytes.start < read.end && read.start < bytes.end)
        })
    }
}

impl Conversions {
    /// A draw's elements, and its conversion if it has come often enough.
    ///
    /// `measure` gives the elements, and `convert` makes the conversion. Those of buffers that hold `source_bytes` take
    /// a few times that at most. The stores of `sources` must not be locked.
    pub fn find<'a>(
        &mut self,
        key: ConversionKey,
        sources: impl Iterator<Item = SourceBytes<'a>>,
        source_bytes: usize,
        measure: impl FnOnce() -> RangeInclusive<u32>,
        convert: impl FnOnce(&RangeInclusive<u32>) -> Option<Resident>,
    ) -> (RangeInclusive<u32>, Option<Arc<Resident>>) {
        self.clock += 1;
        let has_room = self.make_room(source_bytes.saturating_mul(5).saturating_add(16 << 20));
        let mut patience = 0;
        if let Some(entry) = self.entries.get_mut(&key) {
            if entry.is_current() {
                entry.last_use = self.clock;
                if entry.resident.is_none() && entry.patience == 0 && has_room {
                    entry.resident = convert(&entry.elements).map(Arc::new);
                    self.bytes += entry.bytes() - Conversion::OVERHEAD;
                }
                entry.patience = entry.patience.saturating_sub(1);
                return (entry.elements.clone(), entry.resident.clone());
            }
            self.bytes -= self.entries.remove(&key).map_or(0, |changed| changed.bytes());
            // What has changed is likely to change again.
            patience = 8;
        }
        let see = |(buffer, read): SourceBytes| Seen(Arc::downgrade(buffer), buffer.store().changes.count, read);
        let (sources, elements) = (sources.map(see).collect(), measure());
        if has_room {
            self.bytes += Conversion::OVERHEAD;
            let entry =
                Conversion { elements: elements.clone(), resident: None, sources, patience, last_use: self.clock };
            self.entries.insert(key, entry);
        }
        (elements, None)
    }

    /// Drops only what has fallen out of use, so that a scene which is too large is not converted again at each frame.
    fn make_room(&mut self, budget: usize) -> bool {
        if self.bytes >= budget && self.clock >= self.next_trim {
            let count = self.entries.len() as u64;
            self.entries.retain(|_, entry| entry.last_use + 4 * count > self.clock);
            self.bytes = self.entries.values().map(Conversion::bytes).sum();
            self.next_trim = self.clock + count / 2;
        }
        self.bytes < budget
    }
}

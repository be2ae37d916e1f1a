//! A buffer object's bytes on the device.
//!
//! The device is sent bytes when a draw first reads them, in front of the next submission. So bytes that waiting draws
//! read must not be replaced there. If they change, the mirror is *renamed*: later draws get a new buffer, and the
//! waiting ones keep the old.

use crate::state::Handle;
use rangemap::RangeSet;
use std::ops::Range;
use std::sync::Arc;

/// A buffer on the device. Each draw that has yet to be submitted holds a reference.
pub(crate) struct DeviceBuffer {
    pub size: usize,
    pub handle: Handle<Self>,
}

pub(crate) struct Mirror {
    buffer: Arc<DeviceBuffer>,
    /// Where the device has other bytes than main memory.
    stale: RangeSet<usize>,
    /// Around all that waiting draws read, and around those of the stale bytes that they may read.
    awaited: Range<usize>,
    disputed: Range<usize>,
}

/// The device copies whole words.
const WORD: usize = 4;
/// A write costs about as much as this many more bytes in it.
const WORTH_A_WRITE: usize = 16 << 10;

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}

fn around(a: &Range<usize>, b: &Range<usize>) -> Range<usize> {
    if a.is_empty() { b.clone() } else { a.start.min(b.start)..a.end.max(b.end) }
}

impl Mirror {
    /// For a buffer object of this size, which is not 0.
    pub fn new(size: usize) -> Self {
        let size = size.next_multiple_of(WORD);
        let buffer = Arc::new(DeviceBuffer { size, handle: Handle::default() });
        Self { buffer, stale: std::iter::once(0..size).collect(), awaited: 0..0, disputed: 0..0 }
    }

    fn rounded(&self, bytes: &Range<usize>, unit: usize) -> Range<usize> {
        bytes.start / unit * unit..bytes.end.min(self.buffer.size).next_multiple_of(unit).min(self.buffer.size)
    }

    fn forget_submitted_draws(&mut self) {
        if Arc::strong_count(&self.buffer) == 1 {
            (self.awaited, self.disputed) = (0..0, 0..0);
        }
    }

    /// Must accompany each change in main memory.
    pub fn note_change(&mut self, bytes: &Range<usize>) {
        self.forget_submitted_draws();
        let bytes = self.rounded(bytes, WORD);
        if bytes.is_empty() {
            return;
        }
        if self.stale.gaps(&bytes).any(|sent| overlap(&sent, &self.awaited)) {
            self.disputed = around(&self.disputed, &bytes);
        }
        self.stale.insert(bytes);
    }

    /// The buffer for a draw that reads these bytes, once `write` has been given each range that the device must be
    /// sent. `None` if that takes a new buffer, and the draw is too small to be worth one.
    pub fn for_draw(
        &mut self,
        bytes: &Range<usize>,
        mut write: impl FnMut(&DeviceBuffer, Range<usize>),
    ) -> Option<Arc<DeviceBuffer>> {
        self.forget_submitted_draws();
        let read = self.rounded(bytes, WORD);
        if overlap(&read, &self.disputed) {
            if 8 * read.len() < self.buffer.size {
                return None;
            }
            *self = Self::new(self.buffer.size);
        }
        if self.stale.overlaps(&read) {
            // The next draws are likely to want what lies near.
            let generous = self.rounded(&read, 4 * WORTH_A_WRITE);
            let sent = if overlap(&generous, &self.disputed) { read.clone() } else { generous };
            let mut pending = 0..0;
            for stale in self.stale.overlapping(&sent) {
                if !pending.is_empty() && stale.start > pending.end + WORTH_A_WRITE {
                    write(&self.buffer, std::mem::take(&mut pending));
                }
                pending = around(&pending, &(stale.start.max(sent.start)..stale.end.min(sent.end)));
            }
            write(&self.buffer, pending);
            self.stale.remove(sent);
        }
        self.awaited = around(&self.awaited, &read);
        Some(self.buffer.clone())
    }
}

//! Shares large buffers and textures among small meshes. Each of their own would cost kilobytes, and a draw's time.

use crate::sync::lock;
use range_alloc::RangeAllocator;
use std::ops::Range;
use std::sync::{Arc, Mutex, Weak};

struct Page<T> {
    memory: T,
    free: Mutex<RangeAllocator<u64>>,
}

/// Part of a page, which goes when its last part does.
pub(super) struct Allocation<T> {
    page: Arc<Page<T>>,
    pub range: Range<u64>,
}

impl<T> Allocation<T> {
    pub fn memory(&self) -> &T {
        &self.page.memory
    }
}

impl<T> Drop for Allocation<T> {
    fn drop(&mut self) {
        lock(&self.page.free).free_range(self.range.clone());
    }
}

pub(super) struct Pages<T> {
    /// In the units of its memory.
    size: u64,
    /// Those that are shared, from the oldest.
    pages: Mutex<Vec<Weak<Page<T>>>>,
}

impl<T> Pages<T> {
    pub fn new(size: u64) -> Self {
        Self { size, pages: Mutex::default() }
    }

    /// `create` makes memory of a given size. All lengths must be multiples of the alignment that is wanted, and not 0.
    pub fn allocate(&self, length: u64, create: impl FnOnce(u64) -> T) -> Allocation<T> {
        let mut pages = lock(&self.pages);
        let take = |page: Arc<Page<T>>| {
            let range = lock(&page.free).allocate_range(length).ok()?;
            Some(Allocation { page, range })
        };
        let is_small = length <= self.size / 4;
        if let Some(allocation) = pages.iter().rev().filter(|_| is_small).find_map(|page| take(page.upgrade()?)) {
            return allocation;
        }
        let size = if is_small { self.size } else { length };
        let mut free = RangeAllocator::new(0..size);
        let range = free.allocate_range(length).unwrap_or(0..length);
        let page = Arc::new(Page { memory: create(size), free: Mutex::new(free) });
        pages.retain(|page| page.strong_count() > 0);
        pages.extend(is_small.then(|| Arc::downgrade(&page)));
        Allocation { page, range }
    }
}

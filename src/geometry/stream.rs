//! A growing array whose spare room can be filled first and joined to it later.

use bytemuck::Pod;
use std::ops::{Deref, Range};

/// Vertices are *staged* beyond the end, where most will stay, so that drawing them copies nothing.
#[derive(Default)]
pub(crate) struct Stream<T> {
    /// The items, then the spare room. It never shrinks.
    memory: Vec<T>,
    len: usize,
}

impl<T: Pod> Stream<T> {
    /// Makes room for `count` items beyond the end, and returns where it starts: at a multiple of `stride`.
    /// What is staged there outlasts [`clear`](Self::clear), but not an append.
    #[inline]
    pub fn stage(&mut self, stride: usize, count: usize) -> usize {
        let start = self.len.next_multiple_of(stride);
        self.reserve(start + count);
        start
    }

    /// The items and the spare room.
    #[inline(always)]
    pub fn memory(&mut self) -> &mut [T] {
        &mut self.memory
    }

    /// Appends staged items.
    #[inline]
    pub fn adopt(&mut self, staged: Range<usize>) -> &mut [T] {
        if staged.start != self.len {
            self.memory.copy_within(staged.clone(), self.len);
        }
        self.append(staged.len())
    }

    /// Appends `count` items, for the caller to fill.
    #[inline]
    pub fn append(&mut self, count: usize) -> &mut [T] {
        let start = self.len;
        self.reserve(start + count);
        self.len += count;
        &mut self.memory[start..self.len]
    }

    #[inline]
    pub fn extend_from_slice(&mut self, items: &[T]) {
        self.append(items.len()).copy_from_slice(items);
    }

    /// Pads the length to a multiple of `stride`.
    #[inline]
    pub fn align(&mut self, stride: usize) {
        self.len = self.stage(stride, 0);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    #[inline]
    fn reserve(&mut self, end: usize) {
        if self.memory.len() < end {
            self.memory.resize(end, T::zeroed());
        }
    }
}

impl<T> Deref for Stream<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.memory[..self.len]
    }
}

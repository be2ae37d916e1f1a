//! The buffer that blits read their parameters from.

use crate::device::Gpu;
use crate::device::staging::create_buffer;
use crate::draw::Recording;
use rustc_hash::FxHashMap;
use std::ops::Range;
use wgpu::BufferUsages as Usage;

const LEAST_SIZE: u64 = 1 << 18;

/// It is only ever appended to, so any thread may send what is new. The blits of one frame are mostly those of the last,
/// and find their blocks there.
#[derive(Default)]
pub(super) struct Blocks {
    buffer: Option<wgpu::Buffer>,
    offsets: FxHashMap<Box<[u8]>, u64>,
    sent: u64,
    /// What follows that.
    unsent: Vec<u8>,
}

impl Blocks {
    /// A buffer that will have these blocks once it has been [sent](Self::send), and where they are in it.
    pub fn place<const N: usize>(&mut self, gpu: &Gpu, blocks: [&[u8]; N]) -> (wgpu::Buffer, [Range<u64>; N]) {
        let padded = |block: &[u8]| block.len().next_multiple_of(Recording::BLOCK_ALIGNMENT);
        let missing = blocks.iter().filter(|block| !self.offsets.contains_key(**block));
        let end = self.end() + missing.map(|block| padded(block) as u64).sum::<u64>();
        if self.buffer.as_ref().is_some_and(|buffer| end > buffer.size()) {
            self.send(gpu);
            *self = Self::default();
        }
        let size = (2 * blocks.map(padded).iter().sum::<usize>() as u64).max(LEAST_SIZE);
        let create = || create_buffer(gpu, size, Usage::UNIFORM | Usage::STORAGE | Usage::COPY_DST, false);
        let buffer = self.buffer.get_or_insert_with(create).clone();
        let places = blocks.map(|block| {
            let offset = self.offsets.get(block).copied().unwrap_or_else(|| {
                let (offset, length) = (self.end(), self.unsent.len() + padded(block));
                self.unsent.extend_from_slice(block);
                self.unsent.resize(length, 0);
                self.offsets.insert(block.into(), offset);
                offset
            });
            offset..offset + block.len() as u64
        });
        (buffer, places)
    }

    pub fn send(&mut self, gpu: &Gpu) {
        if let Some(buffer) = self.buffer.as_ref().filter(|_| !self.unsent.is_empty()) {
            gpu.queue().write_buffer(buffer, self.sent, &self.unsent);
            self.sent = self.end();
            self.unsent.clear();
        }
    }

    fn end(&self) -> u64 {
        self.sent + self.unsent.len() as u64
    }
}

//! Mapped buffers that are used again once the device has read them.

use super::Gpu;
use super::statistics::Counter;
use crate::Result;
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A buffer that is mapped for writing.
#[derive(Clone)]
pub(super) struct Staging {
    pub buffer: wgpu::Buffer,
    is_mapped: Arc<AtomicBool>,
}

/// From the oldest.
#[derive(Default)]
pub(super) struct StagingPool(VecDeque<Staging>);

impl StagingPool {
    /// More is in use only during a burst of uploads.
    const MOST_BYTES: u64 = 96 << 20;

    /// At least `size` bytes. A pool must always be asked for the same `usage`.
    pub fn take(&mut self, gpu: &Gpu, size: u64, usage: wgpu::BufferUsages) -> Staging {
        let is_free = self.0.front().is_some_and(|oldest| oldest.is_mapped.load(Ordering::Acquire));
        let oldest = if is_free { self.0.pop_front() } else { None };
        oldest.filter(|staging| staging.buffer.size() >= size).unwrap_or_else(|| {
            let usage = usage | wgpu::BufferUsages::MAP_WRITE;
            Staging {
                buffer: create_buffer(gpu, size.next_power_of_two().max(1 << 16), usage, true),
                is_mapped: Arc::default(),
            }
        })
    }

    /// Has an unmapped buffer mapped again after the encoder's commands.
    pub fn give_back(&mut self, encoder: &mut wgpu::CommandEncoder, staging: Staging) {
        staging.is_mapped.store(false, Ordering::Relaxed);
        let is_mapped = staging.is_mapped.clone();
        encoder.map_buffer_on_submit(&staging.buffer, wgpu::MapMode::Write, .., move |result| {
            is_mapped.store(result.is_ok(), Ordering::Release);
        });
        let most = (Self::MOST_BYTES / staging.buffer.size()).clamp(2, 256) as usize;
        self.0.drain(..self.0.len().saturating_sub(most - 1));
        self.0.push_back(staging);
    }
}

pub(super) fn create_buffer(gpu: &Gpu, size: u64, usage: wgpu::BufferUsages, mapped_at_creation: bool) -> wgpu::Buffer {
    gpu.device().create_buffer(&wgpu::BufferDescriptor { label: Some("gouraud"), size, usage, mapped_at_creation })
}

/// Part of a buffer that should be mapped, for an upload to fill.
pub(super) fn mapped(gpu: &Gpu, buffer: &wgpu::Buffer, range: Range<u64>) -> Result<wgpu::BufferViewMut> {
    gpu.count(Counter::UploadedBytes, range.end - range.start);
    let Ok(view) = buffer.get_mapped_range_mut(range) else {
        // wgpu tells of a lost device only once its work is done.
        gpu.wait("glFlush", None)?;
        bail!(OutOfMemory, "glFlush", "the device has no room for {} more bytes", buffer.size());
    };
    Ok(view)
}

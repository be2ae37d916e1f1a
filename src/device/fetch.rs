//! One copy of pixels on its way from the device to main memory.

use super::blit::blit;
use super::copy::{resolve, resolves_in_pass};
use super::encoded::Work;
use super::staging::create_buffer;
use super::stores::Layer;
use super::waiting::check_can_block;
use super::{Gpu, conv};
use crate::Result;
use crate::draw::{Blit, Values};
use crate::memory::reserve;
use crate::state::{Rect, StoreFormat};
use glam::IVec2;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

/// From the bottom up, with the words of each pixel.
pub(super) type Rows<'a, 'b> = &'a mut dyn DoubleEndedIterator<Item = &'b [[u8; 4]]>;

pub(crate) struct Fetch {
    gpu: Gpu,
    call: &'static str,
    pub(super) buffer: wgpu::Buffer,
    row_words: usize,
    rows: usize,
    submission: wgpu::SubmissionIndex,
    is_mapped: Receiver<bool>,
}

fn row_bytes(words: usize) -> u32 {
    (4 * words as u32).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

impl Fetch {
    /// The most rows of this width that one buffer can hold.
    pub(super) fn most_rows(gpu: &Gpu, image: &Layer, width: i32) -> i32 {
        let rows = gpu.device().limits().max_buffer_size / u64::from(row_bytes(width as usize * image.words()));
        rows.min(i32::MAX as u64) as i32
    }

    /// Submits the work, with the copy at its end. The area must not be empty. `spare` is used if it has the right size.
    pub(super) fn start(
        work: &mut Work,
        call: &'static str,
        image: Layer,
        values: Values,
        area: Rect,
        spare: Option<wgpu::Buffer>,
    ) -> Self {
        let (gpu, encoder) = (work.gpu, work.encoder());
        let (size @ (width, height), corner) = (area.size(), IVec2::new(area.x, area.y));
        let row_words = width as usize * image.words();
        let (source, corner) = if image.samples() > 1 && resolves_in_pass(&image, area.pixels()) {
            (resolve(gpu, encoder, &image), corner)
        } else if image.samples() > 1 || image.store.has_depth() {
            // These cannot be copied out in part, nor can samples or 24-bit depths at all.
            let format = match values {
                _ if !image.store.has_depth() => image.store.shape.format,
                Values::Depths => StoreFormat::FloatDepth,
                _ => StoreFormat::Color,
            };
            let words = image.scratch(gpu, format, size, 1);
            blit(gpu, encoder, &Blit::new(Some(image), corner, words.clone(), words.rect(), values));
            (words, IVec2::ZERO)
        } else {
            (image, corner)
        };
        let length = u64::from(row_bytes(row_words)) * u64::from(height);
        let create = || create_buffer(gpu, length, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST, false);
        let buffer = spare.filter(|buffer| buffer.size() == length).unwrap_or_else(create);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(row_bytes(row_words)), ..Default::default() };
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(
            source.to_read(corner.x, corner.y),
            destination,
            conv::extent([width, height, 1]),
        );
        let (sender, is_mapped) = channel();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |outcome| _ = sender.send(outcome.is_ok()));
        Self { gpu: gpu.clone(), call, buffer, row_words, rows: height as usize, submission: work.submit(), is_mapped }
    }

    /// Blocks until the pixels are there.
    pub(super) fn wait<R>(&self, take: impl FnOnce(Rows) -> R) -> Result<R> {
        self.gpu.wait(self.call, Some(self.submission.clone()))?;
        // Another thread's poll may be the one that runs the callback.
        self.read(self.is_mapped.recv() == Ok(true), take)
    }

    /// The same on a thread that makes no GL calls. It leaves the device's errors for those to find.
    pub(super) fn wait_aside<R>(&self, take: impl FnOnce(Rows) -> R) -> Result<R> {
        check_can_block(self.call)?;
        let is_done = self.gpu.wait_unchecked(self.submission.clone());
        self.read(is_done && self.is_mapped.recv() == Ok(true), take)
    }

    /// The words of each pixel, from the bottom row up.
    pub async fn words(self) -> Result<Vec<[u8; 4]>> {
        let is_mapped = loop {
            match self.is_mapped.try_recv() {
                Err(TryRecvError::Empty) => self.gpu.finished(self.call).await?,
                answer => break answer == Ok(true),
            }
        };
        let mut words = reserve(self.call, self.row_words * self.rows)?;
        self.read(is_mapped, |rows| rows.for_each(|row| words.extend_from_slice(row)))?;
        Ok(words)
    }

    fn read<R>(&self, is_mapped: bool, take: impl FnOnce(Rows) -> R) -> Result<R> {
        let Some(bytes) = is_mapped.then(|| self.buffer.get_mapped_range(..).ok()).flatten() else {
            bail!(Device, self.call, "the device did not return the pixels")
        };
        let rows = bytes.chunks_exact(row_bytes(self.row_words) as usize);
        let taken = take(&mut rows.map(|row| &row.as_chunks().0[..self.row_words]));
        drop(bytes);
        self.buffer.unmap();
        Ok(taken)
    }
}

//! Brings pixels back from the device.

use super::attachments::Attachments;
use super::blit::blit;
use super::copy::resolve;
use super::staging::create_buffer;
use super::stores::Layer;
use super::{Framebuffer, Gpu, Renderer, conv};
use crate::memory::reserve;
use crate::record::{Blit, Values, WindowBuffer};
use crate::state::{Rect, Slot, StoreFormat};
use crate::sync::lock;
use crate::{Picture, Result};
use glam::IVec2;

type Rows<'a, 'b> = &'a mut dyn DoubleEndedIterator<Item = &'b [[u8; 4]]>;

/// What is known of a store since it last changed. Programs that read it pixel by pixel or row by row then do not
/// wait for the device each time.
#[derive(Default)]
pub(super) struct LastRead {
    /// The level, the layer and what was read of it.
    source: Option<(u32, u32, Values)>,
    area: Rect,
    words: Vec<[u8; 4]>,
    misses: u32,
}

impl LastRead {
    /// The side of the square that is fetched for a small read.
    const TILE: i32 = 32;
    /// After this many reads that had to wait, the next fetches everything.
    const PATIENCE: u32 = 2;
    const MOST_PIXELS: i32 = 1 << 22;

    /// What to fetch and keep for a read of `area`, if it is worth more than that.
    fn surroundings(&self, area: Rect, whole: Rect) -> Option<Rect> {
        let tile = Rect { x: area.x & -Self::TILE, y: area.y & -Self::TILE, width: Self::TILE, height: Self::TILE };
        match () {
            () if area == whole => None,
            () if self.misses >= Self::PATIENCE && whole.width * whole.height <= Self::MOST_PIXELS => Some(whole),
            () => (area.intersect(tile) == area).then(|| tile.intersect(whole)),
        }
    }

    fn part(&self, area: Rect) -> impl Iterator<Item = &[[u8; 4]]> {
        let rows = self.words.chunks_exact(self.area.width as usize).skip((area.y - self.area.y) as usize);
        let left = (area.x - self.area.x) as usize;
        rows.take(area.height as usize).map(move |row| &row[left..][..area.width as usize])
    }
}

/// One read of an image, after whatever the encoder holds.
struct Reading<'a> {
    gpu: &'a Gpu,
    call: &'static str,
    encoder: wgpu::CommandEncoder,
    image: Layer,
    values: Values,
    kept_buffer: &'a mut Option<wgpu::Buffer>,
}

impl Reading<'_> {
    /// A word for each pixel of `area`, from the bottom row up.
    fn words(self, area: Rect) -> Result<Vec<[u8; 4]>> {
        let (call, image) = (self.call, self.image.clone());
        ensure!(
            area.intersect(image.rect()) == area,
            InvalidOperation,
            call,
            "the framebuffer was resized during the call"
        );
        let mut words = reserve(call, area.width as usize * area.height as usize)?;
        let source = Some((image.level, image.layer, self.values));
        let last = &mut *lock(&image.store.last_read);
        if last.source == source && area.intersect(last.area) == area {
            last.part(area).for_each(|row| words.extend_from_slice(row));
        } else if let Some(around) = last.surroundings(area, image.rect()) {
            let mut kept = Vec::new();
            self.fetch(around, |rows| rows.for_each(|row| kept.extend_from_slice(row)))?;
            *last = LastRead { source, area: around, words: kept, misses: last.misses + 1 };
            last.part(area).for_each(|row| words.extend_from_slice(row));
        } else {
            last.misses += 1;
            self.fetch(area, |rows| rows.for_each(|row| words.extend_from_slice(row)))?;
        }
        Ok(words)
    }

    /// Waits for the device, and gives `take` the area's rows from the bottom up.
    fn fetch<R>(self, area: Rect, take: impl FnOnce(Rows) -> R) -> Result<R> {
        let Self { gpu, call, mut encoder, image, values, kept_buffer } = self;
        let (width, height) = area.size();
        let (source, corner) = if image.store.has_depth() {
            // Neither can be copied out in part or out of a multisampled texture, nor 24-bit depth out of any.
            let format = if values == Values::Depths { StoreFormat::FloatDepth } else { StoreFormat::Color };
            let words = image.scratch(gpu, format, area.size(), 1);
            blit(
                gpu,
                &mut encoder,
                &Blit::new(Some(image), IVec2::new(area.x, area.y), words.clone(), words.rect(), values),
            );
            (words, IVec2::ZERO)
        } else {
            (resolve(gpu, &mut encoder, &image), IVec2::new(area.x, area.y))
        };

        let row_bytes = (4 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let length = u64::from(row_bytes) * u64::from(height);
        let create = || create_buffer(gpu, length, wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST, false);
        let buffer = kept_buffer.take().filter(|buffer| buffer.size() == length).unwrap_or_else(create);
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row_bytes), rows_per_image: None };
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(
            source.to_read(corner.x, corner.y),
            destination,
            conv::extent([width, height, 1]),
        );
        let (sender, mapped) = std::sync::mpsc::channel();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |outcome| _ = sender.send(outcome));
        let submission = gpu.submit(encoder);
        gpu.wait(call, Some(submission))?;

        // Another thread's poll may be the one that runs the callback.
        let bytes = mapped.recv().ok().and_then(Result::ok).and_then(|()| buffer.get_mapped_range(..).ok());
        let Some(bytes) = bytes else { bail!(Device, call, "the device did not return the pixels") };
        let taken = take(&mut bytes.chunks_exact(row_bytes as usize).map(|row| &row.as_chunks().0[..width as usize]));
        drop(bytes);
        buffer.unmap();
        *kept_buffer = Some(buffer);
        Ok(taken)
    }
}

impl Renderer {
    /// A word for each pixel of an area within the image, from the bottom row up. It sees only what has been submitted.
    pub fn read(
        &mut self,
        gpu: &Gpu,
        call: &'static str,
        slot: &Slot,
        values: Values,
        area: Rect,
    ) -> Result<Vec<[u8; 4]>> {
        gpu.check(call)?;
        let (encoder, image) = (gpu.encoder(), Layer::of(gpu, slot));
        Reading { gpu, call, encoder, image, values, kept_buffer: &mut self.read_buffer }.words(area)
    }
}

impl Framebuffer {
    /// Like [`Renderer::read`].
    pub(crate) fn read(
        &self,
        call: &'static str,
        buffer: WindowBuffer,
        values: Values,
        area: Rect,
    ) -> Result<Vec<[u8; 4]>> {
        self.gpu().check(call)?;
        if area.is_empty() { Ok(Vec::new()) } else { self.lock().attachments.reading(call, buffer, values).words(area) }
    }
}

impl Attachments {
    fn reading(&mut self, call: &'static str, buffer: WindowBuffer, values: Values) -> Reading<'_> {
        let mut encoder = self.gpu.encoder();
        let image = self.readable(&mut encoder, buffer);
        Reading { gpu: &self.gpu, call, encoder, image, values, kept_buffer: &mut self.read_buffer }
    }

    /// Waits for the device, and gives `take` the rows of a colour buffer from the bottom up. It must not be empty.
    pub fn fetch<R>(&mut self, call: &'static str, buffer: WindowBuffer, take: impl FnOnce(Rows) -> R) -> Result<R> {
        let whole = Rect::of_size(self.size);
        self.reading(call, buffer, Values::Colors).fetch(whole, take)
    }

    /// A whole colour buffer.
    pub fn read_picture(&mut self, buffer: WindowBuffer) -> Result<Picture> {
        const CALL: &str = "picture";
        self.gpu.check(CALL)?;
        let (width, height) = self.size;
        let alpha = if self.config.alpha || self.config.index_bits > 0 { 0 } else { 0xff00_0000 };
        let mut pixels: Vec<[u8; 4]> = reserve(CALL, width as usize * height as usize)?;
        if width > 0 && height > 0 {
            let complete = |&pixel: &[u8; 4]| (u32::from_le_bytes(pixel) | alpha).to_le_bytes();
            self.fetch(CALL, buffer, |rows| rows.rev().for_each(|row| pixels.extend(row.iter().map(complete))))?;
        }
        Ok(Picture { width, height, rgba: pixels.into_flattened() })
    }
}

//! Brings pixels back from a framebuffer.

use super::Framebuffer;
use super::attachments::{Attachments, BACK, FRONT, create_view, part_of};
use super::blit::blit;
use crate::memory::reserve;
use crate::state::Rect;
use crate::{Picture, Result};

/// One of a framebuffer's buffers, and what each word read from it holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Plane {
    /// RGBA bytes from the lowest, or an index.
    Front,
    Back,
    /// The bits of an `f32`.
    Depth,
    Stencil,
}

/// The square around the last small read. Programs that read pixel by pixel then wait for the device once a square.
pub(super) struct Tile {
    plane: Plane,
    area: Rect,
    words: Vec<u32>,
}

impl Tile {
    const SIDE: i32 = 32;

    fn part(&self, area: Rect) -> Vec<u32> {
        let rows = self.words.chunks_exact(self.area.width as usize).skip((area.y - self.area.y) as usize);
        let left = (area.x - self.area.x) as usize;
        rows.take(area.height as usize).flat_map(|row| &row[left..][..area.width as usize]).copied().collect()
    }
}

impl Framebuffer {
    /// A word for each pixel of `area`, from the bottom row up. The area must lie within the framebuffer.
    pub(crate) fn read(&self, call: &'static str, plane: Plane, area: Rect) -> Result<Vec<u32>> {
        self.gpu().check(call)?;
        if area.is_empty() {
            return Ok(Vec::new());
        }
        let attachments = &mut self.lock().attachments;
        let whole = Rect::of_size(attachments.size);
        ensure!(area.intersect(whole) == area, InvalidOperation, call, "the framebuffer was resized during the call");
        let around = Rect { x: area.x & -Tile::SIDE, y: area.y & -Tile::SIDE, width: Tile::SIDE, height: Tile::SIDE };
        let around = around.intersect(whole);
        if area.intersect(around) != area {
            return attachments.read_words(call, plane, area);
        }
        let tile = match attachments.last_read.take().filter(|tile| (tile.plane, tile.area) == (plane, around)) {
            Some(tile) => tile,
            None => Tile { plane, area: around, words: attachments.read_words(call, plane, around)? },
        };
        Ok(attachments.last_read.insert(tile).part(area))
    }
}

impl Attachments {
    fn read_words(&mut self, call: &'static str, plane: Plane, area: Rect) -> Result<Vec<u32>> {
        let mut words = reserve(call, area.width as usize * area.height as usize)?;
        let alpha = self.missing_alpha(plane);
        self.fetch(call, plane, area, |rows| {
            rows.for_each(|row| words.extend(row.iter().map(|&pixel| u32::from_le_bytes(pixel) | alpha)));
        })?;
        Ok(words)
    }

    /// A whole colour buffer.
    pub fn read_picture(&mut self, plane: Plane) -> Result<Picture> {
        const CALL: &str = "picture";
        self.gpu.check(CALL)?;
        let ((width, height), area, alpha) = (self.size, Rect::of_size(self.size), self.missing_alpha(plane));
        let mut pixels: Vec<[u8; 4]> = reserve(CALL, width as usize * height as usize)?;
        if !area.is_empty() {
            let complete = |&pixel: &[u8; 4]| (u32::from_le_bytes(pixel) | alpha).to_le_bytes();
            self.fetch(CALL, plane, area, |rows| rows.rev().for_each(|row| pixels.extend(row.iter().map(complete))))?;
        }
        Ok(Picture { width, height, rgba: pixels.into_flattened() })
    }

    /// The bits to set in each word of a colour buffer that has no alpha.
    fn missing_alpha(&self, plane: Plane) -> u32 {
        let opaque = matches!(plane, Plane::Front | Plane::Back) && !self.config.alpha && self.config.index_bits == 0;
        if opaque { 0xff00_0000 } else { 0 }
    }

    /// Waits for the device, and gives `take` the area's rows from the bottom up.
    pub fn fetch<R>(
        &mut self,
        call: &'static str,
        plane: Plane,
        area: Rect,
        take: impl FnOnce(&mut dyn DoubleEndedIterator<Item = &[[u8; 4]]>) -> R,
    ) -> Result<R> {
        let (gpu, config) = (&self.gpu.clone(), self.config);
        let mut encoder =
            gpu.device().create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("gouraud read") });
        let size = (area.width as u32, area.height as u32);
        let (source, part) = match plane {
            Plane::Back if config.double_buffered => (self.readable(&mut encoder, BACK), area),
            Plane::Front | Plane::Back => (self.readable(&mut encoder, FRONT), area),
            // Neither can be copied out of a multisampled texture, nor 24-bit depth out of any.
            Plane::Depth | Plane::Stencil => {
                let Some(whole) = self.use_depth_stencil(&mut encoder) else {
                    bail!(InvalidOperation, call, "the framebuffer has no depth or stencil buffer");
                };
                let (aspect, entries) = match plane {
                    Plane::Depth => (wgpu::TextureAspect::DepthOnly, [("read_depth", 1), ("read_depth_sample", 2)]),
                    _ => (wgpu::TextureAspect::StencilOnly, [("read_stencil", 3), ("read_stencil_sample", 4)]),
                };
                let view = whole.texture().create_view(&wgpu::TextureViewDescriptor { aspect, ..Default::default() });
                let words = create_view(gpu, "gouraud read", size, wgpu::TextureFormat::R32Uint, 1);
                blit(
                    gpu,
                    &mut encoder,
                    entries[usize::from(config.samples > 1)],
                    (&view, [area.x as u32, area.y as u32]),
                    &words,
                );
                (words, Rect::of_size(size))
            }
        };

        let row_bytes = (4 * size.0).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let length = u64::from(row_bytes) * u64::from(size.1);
        let buffer = self.read_buffer.take().filter(|buffer| buffer.size() == length).unwrap_or_else(|| {
            gpu.device().create_buffer(&wgpu::BufferDescriptor {
                label: Some("gouraud read"),
                size: length,
                usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        });
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row_bytes), rows_per_image: None };
        let (from, extent) = part_of(&source, part);
        encoder.copy_texture_to_buffer(from, wgpu::TexelCopyBufferInfo { buffer: &buffer, layout }, extent);
        let (sender, mapped) = std::sync::mpsc::channel();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |outcome| _ = sender.send(outcome));
        let submission = gpu.submit(encoder);
        gpu.wait(call, Some(submission))?;

        // Another thread's poll may be the one that runs the callback.
        let bytes = mapped.recv().ok().and_then(Result::ok).and_then(|()| buffer.get_mapped_range(..).ok());
        let Some(bytes) = bytes else { bail!(Device, call, "the device did not return the pixels") };
        let taken = take(&mut bytes.chunks_exact(row_bytes as usize).map(|row| &row.as_chunks().0[..size.0 as usize]));
        drop(bytes);
        buffer.unmap();
        self.read_buffer = Some(buffer);
        Ok(taken)
    }
}

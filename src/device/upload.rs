//! Sends texels from main memory to the device.

use super::staging::{Staging, StagingPool, mapped};
use super::stores::Layer;
use super::{Gpu, Renderer, conv};
use crate::Result;
use crate::draw::{Upload, UploadData};
use crate::pixels::s3tc;
use crate::state::StoreFormat;

/// Small uploads share a staging buffer of this size, and large ones are cut into bands that fit in one.
const CHUNK: u64 = 1 << 20;

#[derive(Default)]
pub(super) struct TexelUploader {
    pool: StagingPool,
    /// With the bytes that are taken.
    chunk: Option<(Staging, u64)>,
    /// For whole images.
    large_pool: StagingPool,
}

/// What [`UploadData::Staged`] holds.
struct Staged {
    staging: Staging,
    stride: u32,
}

impl Renderer {
    /// Has `write_row` fill in each row of an image, in memory that the device reads.
    pub fn stage_image(
        &mut self,
        gpu: &Gpu,
        call: &'static str,
        (row_bytes, rows): (usize, usize),
        mut write_row: impl FnMut(usize, wgpu::WriteOnly<[u8]>),
    ) -> Result<UploadData> {
        gpu.check(call)?;
        let stride = row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
        // The buffers of earlier frames come back only when the device is asked.
        gpu.poll();
        let staging = self.texels.large_pool.take(gpu, (stride * rows) as u64, wgpu::BufferUsages::COPY_SRC);
        let mut view = mapped(gpu, &staging.buffer, 0..(stride * rows) as u64)?;
        (0..rows).for_each(|row| write_row(row, view.slice(row * stride..row * stride + row_bytes)));
        drop(view);
        staging.buffer.unmap();
        Ok(UploadData::Staged(Box::new(Staged { staging, stride: stride as u32 })))
    }
}

impl TexelUploader {
    pub fn upload(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, upload: &Upload) -> Result {
        let (to, [x, y]) = (Layer::of(gpu, &upload.to), upload.origin);
        let words = match &upload.data {
            UploadData::Words(words) => words,
            UploadData::Staged(staged) => {
                if let Some(Staged { staging, stride }) = staged.downcast_ref() {
                    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(*stride), ..Default::default() };
                    let source = wgpu::TexelCopyBufferInfo { buffer: &staging.buffer, layout };
                    encoder.copy_buffer_to_texture(source, to.to_write(x as i32, y as i32), conv::extent(upload.size));
                    self.large_pool.give_back(encoder, staging.clone());
                }
                return Ok(());
            }
        };
        let decoded = match upload.to.store.shape.format {
            StoreFormat::Blocks(format) if !to.format().is_compressed() => {
                Some(s3tc::decode("glFlush", format, upload.size, words)?)
            }
            _ => None,
        };
        let bytes = decoded.as_ref().unwrap_or(words).as_flattened();
        let (size, block_height) =
            (conv::extent(upload.size).physical_size(to.format()), to.format().block_dimensions().1);
        let slice_bytes = bytes.len() / size.depth_or_array_layers as usize;
        let row_bytes = slice_bytes / (size.height / block_height) as usize;
        let stride = row_bytes.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize);
        let band_rows = CHUNK as usize / stride;
        for (z, slice) in (0..).zip(bytes.chunks_exact(slice_bytes)) {
            for (first_row, band) in (0..).step_by(band_rows).zip(slice.chunks(band_rows * row_bytes)) {
                let rows = band.len() / row_bytes;
                let (buffer, offset) = self.reserve(gpu, encoder, (rows * stride) as u64);
                let mut view = mapped(gpu, buffer, offset..offset + (rows * stride) as u64)?;
                for (start, row) in (0..).step_by(stride).zip(band.chunks_exact(row_bytes)) {
                    view.slice(start..start + row_bytes).copy_from_slice(row);
                }
                let layout =
                    wgpu::TexelCopyBufferLayout { offset, bytes_per_row: Some(stride as u32), rows_per_image: None };
                let mut destination = to.to_write(x as i32, (y + first_row * block_height) as i32);
                destination.origin.z += z;
                let extent = conv::extent([size.width, rows as u32 * block_height, 1]);
                encoder.copy_buffer_to_texture(wgpu::TexelCopyBufferInfo { buffer, layout }, destination, extent);
            }
        }
        Ok(())
    }

    fn reserve(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, length: u64) -> (&wgpu::Buffer, u64) {
        if self.chunk.as_ref().is_some_and(|(_, taken)| taken + length > CHUNK) {
            self.finish(encoder);
        }
        let (chunk, taken) =
            self.chunk.get_or_insert_with(|| (self.pool.take(gpu, CHUNK, wgpu::BufferUsages::COPY_SRC), 0));
        *taken += length;
        (&chunk.buffer, *taken - length)
    }

    /// Must precede the encoder's submission.
    pub fn finish(&mut self, encoder: &mut wgpu::CommandEncoder) {
        if let Some((chunk, _)) = self.chunk.take() {
            chunk.buffer.unmap();
            self.pool.give_back(encoder, chunk);
        }
    }
}

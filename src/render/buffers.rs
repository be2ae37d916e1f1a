//! A recording's data on the device.

use super::Gpu;
use super::pipeline::BLOCK_SIZES;
use super::staging::{StagingPool, create_buffer, mapped};
use crate::Result;
use crate::record::{Mesh, Recording};
use bytemuck::cast_slice;
use std::num::NonZeroU64;
use wgpu::BufferUsages as Usage;

const FRAME_USAGE: Usage = Usage::VERTEX.union(Usage::INDEX).union(Usage::UNIFORM).union(Usage::STORAGE);

// The parts of a frame's buffer.
const BLOCKS: usize = 0;
const OBJECTS: usize = 1;
const VERTICES: usize = 4;
const INDICES: usize = 5;

/// A recording's data, and where each part goes in one buffer.
struct Layout<'a> {
    parts: [&'a [u8]; 6],
    /// The last is the size of the whole.
    starts: [u64; 7],
}

impl<'a> Layout<'a> {
    fn new(recording: &'a Recording) -> Self {
        // A draw binds the blocks that it does not read too, and no binding may be empty.
        const SLACK: usize = 1024;
        let parts = [
            &recording.blocks,
            cast_slice(&recording.objects),
            cast_slice(&recording.back_materials),
            cast_slice(&recording.image_words),
            cast_slice(&recording.vertices),
            cast_slice(&recording.indices),
        ];
        let mut starts = [0; 7];
        for (i, part) in parts.iter().enumerate() {
            starts[i + 1] = starts[i] + (part.len() + SLACK).next_multiple_of(Recording::BLOCK_ALIGNMENT) as u64;
        }
        Self { parts, starts }
    }

    fn size(&self) -> u64 {
        self.starts[self.parts.len()]
    }

    /// Fills a mapped buffer.
    fn write(&self, gpu: &Gpu, buffer: &wgpu::Buffer) -> Result {
        let mut view = mapped(gpu, buffer, 0..self.size())?;
        for (part, &start) in self.parts.iter().zip(&self.starts) {
            view.slice(start as usize..start as usize + part.len()).copy_from_slice(part);
        }
        Ok(())
    }
}

/// One recording's data on the device.
pub(super) struct Frame {
    buffer: wgpu::Buffer,
    starts: [u64; 7],
    pub group: wgpu::BindGroup,
}

impl Frame {
    fn new(gpu: &Gpu, buffer: &wgpu::Buffer, &Layout { starts, .. }: &Layout) -> Self {
        let entries: [_; 7] = std::array::from_fn(|binding| {
            let (offset, size) = match binding.checked_sub(BLOCK_SIZES.len()).map(|array| OBJECTS + array) {
                Some(part) => (starts[part], starts[part + 1] - starts[part]),
                None => (starts[BLOCKS], BLOCK_SIZES[binding] as u64),
            };
            let resource =
                wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size: NonZeroU64::new(size) });
            wgpu::BindGroupEntry { binding: binding as u32, resource }
        });
        let layout = &gpu.0.pipelines.builder.frame_layout;
        let descriptor = wgpu::BindGroupDescriptor { label: Some("gouraud frame"), layout, entries: &entries };
        Self { buffer: buffer.clone(), starts, group: gpu.device().create_bind_group(&descriptor) }
    }

    /// In a buffer of its own, for a pass that is submitted at some later time.
    pub fn of(gpu: &Gpu, recording: &Recording) -> Result<Self> {
        let layout = Layout::new(recording);
        let buffer = create_buffer(gpu, layout.size(), FRAME_USAGE, true);
        layout.write(gpu, &buffer)?;
        buffer.unmap();
        Ok(Self::new(gpu, &buffer, &layout))
    }

    fn part(&self, part: usize) -> wgpu::BufferSlice<'_> {
        self.buffer.slice(self.starts[part]..self.starts[part + 1])
    }

    /// The vertices and the indices.
    pub fn stream(&self) -> [wgpu::BufferSlice<'_>; 2] {
        [self.part(VERTICES), self.part(INDICES)]
    }

    pub fn objects(&self) -> wgpu::BufferSlice<'_> {
        self.part(OBJECTS)
    }
}

/// Sends one recording after another through the same buffers.
#[derive(Default)]
pub(super) struct Uploader {
    /// What the staging buffers are copied to, unless the device draws from them directly.
    on_device: Option<wgpu::Buffer>,
    staging: StagingPool,
}

impl Uploader {
    pub fn upload(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, recording: &Recording) -> Result<Frame> {
        let layout = Layout::new(recording);
        let size = layout.size();
        let staging = self.staging.take(gpu, size, if gpu.0.shares_memory { FRAME_USAGE } else { Usage::COPY_SRC });
        layout.write(gpu, &staging.buffer)?;
        let frame = if gpu.0.shares_memory {
            Frame::new(gpu, &staging.buffer, &layout)
        } else {
            self.on_device.take_if(|buffer| buffer.size() < size);
            let create = || create_buffer(gpu, size.next_power_of_two(), FRAME_USAGE | Usage::COPY_DST, false);
            let buffer = self.on_device.get_or_insert_with(create);
            encoder.copy_buffer_to_buffer(&staging.buffer, 0, buffer, 0, size);
            Frame::new(gpu, buffer, &layout)
        };
        self.staging.send(encoder, staging);
        Ok(frame)
    }
}

/// A mesh's vertex and index buffers, which stay on the device as long as its list exists.
pub(super) fn mesh_buffers(gpu: &Gpu, mesh: &Mesh) -> [wgpu::Buffer; 2] {
    let create = || {
        [(cast_slice(&mesh.vertices), Usage::VERTEX), (cast_slice(&mesh.indices), Usage::INDEX)].map(
            |(contents, usage)| {
                // wgpu's `create_buffer_init` panics if the device is lost or full.
                let buffer = create_buffer(gpu, size_of_val::<[u8]>(contents) as u64, usage | Usage::COPY_DST, false);
                gpu.queue().write_buffer(&buffer, 0, contents);
                buffer
            },
        )
    };
    gpu.0.residents.mesh(mesh, create)
}

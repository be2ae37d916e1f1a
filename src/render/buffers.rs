//! A recording's data on the device.

use super::Gpu;
use super::pipeline::BLOCK_SIZES;
use crate::Result;
use crate::record::{Mesh, Recording};
use bytemuck::cast_slice;
use std::collections::VecDeque;
use std::num::NonZeroU64;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use wgpu::BufferUsages as Usage;

const PARTS: [(&str, Usage); 6] = [
    ("gouraud vertices", Usage::VERTEX),
    ("gouraud indices", Usage::INDEX),
    ("gouraud blocks", Usage::UNIFORM.union(Usage::STORAGE)),
    ("gouraud objects", Usage::VERTEX.union(Usage::STORAGE)),
    ("gouraud back materials", Usage::STORAGE),
    ("gouraud image words", Usage::STORAGE),
];

fn parts(recording: &Recording) -> [&[u8]; PARTS.len()] {
    [
        cast_slice(&recording.vertices),
        cast_slice(&recording.indices),
        &recording.blocks,
        cast_slice(&recording.objects),
        cast_slice(&recording.back_materials),
        cast_slice(&recording.image_words),
    ]
}

/// Room after the data, because a draw binds blocks that it does not read at any offset.
const SLACK: usize = 1024;

#[derive(Clone)]
pub(super) struct FrameBuffers {
    buffers: [wgpu::Buffer; PARTS.len()],
    pub group: wgpu::BindGroup,
}

impl FrameBuffers {
    fn new(gpu: &Gpu, sizes: [u64; PARTS.len()]) -> Self {
        let buffers: [_; PARTS.len()] = std::array::from_fn(|part| {
            let (label, usage) = (Some(PARTS[part].0), PARTS[part].1 | Usage::COPY_DST);
            gpu.device().create_buffer(&wgpu::BufferDescriptor {
                label,
                size: sizes[part],
                usage,
                mapped_at_creation: false,
            })
        });
        let entries: [_; 7] = std::array::from_fn(|binding| wgpu::BindGroupEntry {
            binding: binding as u32,
            resource: match BLOCK_SIZES.get(binding) {
                Some(&size) => wgpu::BindingResource::Buffer(wgpu::BufferBinding {
                    buffer: &buffers[2],
                    offset: 0,
                    size: NonZeroU64::new(size as u64),
                }),
                None => buffers[binding - 1].as_entire_binding(),
            },
        });
        let layout = &gpu.0.pipelines.builder.frame_layout;
        let group = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("gouraud frame"),
            layout,
            entries: &entries,
        });
        Self { buffers, group }
    }

    /// Buffers that hold only this recording, for a pass that is submitted at some later time.
    pub fn of(gpu: &Gpu, recording: &Recording) -> Self {
        let parts = parts(recording);
        let frame = Self::new(gpu, parts.map(|part| (part.len() + SLACK) as u64));
        for (buffer, part) in frame.buffers.iter().zip(parts).filter(|(_, part)| !part.is_empty()) {
            gpu.queue().write_buffer(buffer, 0, part);
        }
        frame
    }

    pub fn vertices(&self) -> &wgpu::Buffer {
        &self.buffers[0]
    }

    pub fn indices(&self) -> &wgpu::Buffer {
        &self.buffers[1]
    }

    pub fn objects(&self) -> &wgpu::Buffer {
        &self.buffers[3]
    }
}

struct Staging {
    buffer: wgpu::Buffer,
    mapped: Arc<AtomicBool>,
    submission: Option<wgpu::SubmissionIndex>,
}

/// Sends one recording after another through the same buffers. It lets only a few be under way at
/// once, which keeps a fast program from running ahead of the device without bound.
#[derive(Default)]
pub(super) struct Uploader {
    frame: Option<FrameBuffers>,
    /// From the oldest.
    staging: VecDeque<Staging>,
}

impl Uploader {
    const MOST_UNDER_WAY: usize = 8;

    pub fn upload(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        recording: &Recording,
    ) -> Result<FrameBuffers> {
        let parts = parts(recording);
        let held =
            self.frame.as_ref().map_or([0; PARTS.len()], |frame| frame.buffers.each_ref().map(wgpu::Buffer::size));
        let sizes = std::array::from_fn(|part| held[part].max((parts[part].len() + SLACK).next_power_of_two() as u64));
        let frame = self.frame.take().filter(|_| sizes == held).unwrap_or_else(|| FrameBuffers::new(gpu, sizes));
        self.frame = Some(frame.clone());

        let total: usize = parts.iter().map(|part| part.len()).sum();
        let staging = self.free_staging(gpu, total as u64)?;
        let Ok(mut view) = staging.buffer.get_mapped_range_mut(..total as u64) else {
            // wgpu tells of a lost device only once its work is done.
            gpu.wait("glFlush", None)?;
            bail!(OutOfMemory, "glFlush", "the device has no room for {total} bytes of drawing");
        };
        let mut offset = 0;
        for (buffer, part) in frame.buffers.iter().zip(parts).filter(|(_, part)| !part.is_empty()) {
            view.slice(offset..offset + part.len()).copy_from_slice(part);
            encoder.copy_buffer_to_buffer(&staging.buffer, offset as u64, buffer, 0, part.len() as u64);
            offset += part.len();
        }
        drop(view);
        staging.buffer.unmap();
        staging.mapped.store(false, Ordering::Relaxed);
        let mapped = staging.mapped.clone();
        encoder.map_buffer_on_submit(&staging.buffer, wgpu::MapMode::Write, .., move |result| {
            mapped.store(result.is_ok(), Ordering::Release);
        });
        self.staging.push_back(staging);
        Ok(frame)
    }

    /// Notes the submission that carries the last upload.
    pub fn submitted(&mut self, submission: wgpu::SubmissionIndex) {
        self.staging
            .back_mut()
            .into_iter()
            .for_each(|staging| _ = staging.submission.get_or_insert(submission.clone()));
    }

    fn free_staging(&mut self, gpu: &Gpu, size: u64) -> Result<Staging> {
        let is_free = |staging: &mut Staging| staging.mapped.load(Ordering::Acquire);
        let oldest = if self.staging.len() >= Self::MOST_UNDER_WAY {
            let mut oldest = self.staging.pop_front();
            if let Some(busy) = oldest.as_mut().filter(|oldest| !oldest.mapped.load(Ordering::Acquire)) {
                gpu.wait("glFlush", busy.submission.take())?;
            }
            oldest
        } else if self.staging.front_mut().is_some_and(is_free) {
            self.staging.pop_front()
        } else {
            None
        };
        let fitting = oldest.filter(|staging| staging.mapped.load(Ordering::Acquire) && staging.buffer.size() >= size);
        Ok(fitting.map(|staging| Staging { submission: None, ..staging }).unwrap_or_else(|| {
            let buffer = gpu.device().create_buffer(&wgpu::BufferDescriptor {
                label: Some("gouraud staging"),
                size: size.next_power_of_two().max(1 << 16),
                usage: Usage::MAP_WRITE | Usage::COPY_SRC,
                mapped_at_creation: true,
            });
            Staging { buffer, mapped: Arc::default(), submission: None }
        }))
    }
}

/// A mesh's vertex and index buffers, which stay on the device as long as its list exists.
pub(super) fn mesh_buffers(gpu: &Gpu, mesh: &Mesh) -> [wgpu::Buffer; 2] {
    let create = || {
        [(cast_slice(&mesh.vertices), Usage::VERTEX), (cast_slice(&mesh.triangles), Usage::INDEX)].map(
            |(contents, usage)| {
                // wgpu's `create_buffer_init` panics if the device is lost or full.
                let buffer = gpu.device().create_buffer(&wgpu::BufferDescriptor {
                    label: Some("gouraud list"),
                    size: size_of_val::<[u8]>(contents) as u64,
                    usage: usage | Usage::COPY_DST,
                    mapped_at_creation: false,
                });
                gpu.queue().write_buffer(&buffer, 0, contents);
                buffer
            },
        )
    };
    mesh.resident.with(create, |buffers| buffers.clone())
}

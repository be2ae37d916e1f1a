//! A recording's data on the device.

use super::Gpu;
use super::meshes::{Geometry, Strokes};
use super::pipeline::BLOCK_SIZES;
use super::rows::{LINE_BYTES, RowTexture};
use super::staging::{Staging, StagingPool, create_buffer, mapped};
use crate::Result;
use crate::draw::{Recording, UniformRange};
use crate::state::Row;
use bytemuck::cast_slice;
use std::num::NonZeroU64;
use std::ops::Range;
use std::sync::{Arc, Once, OnceLock};
use wgpu::BufferUsages as Usage;

const FRAME_USAGE: Usage =
    Usage::VERTEX.union(Usage::INDEX).union(Usage::UNIFORM).union(Usage::STORAGE).union(Usage::COPY_SRC);

// The parts of a frame's buffer.
const BLOCKS: usize = 0;
const OBJECTS: usize = 1;
const VERTICES: usize = 4;
const INDICES: usize = 5;
const OUTLINED: usize = 6;
const RECORDS: usize = 7;

/// A recording's data, and where each part goes in one buffer.
struct Layout<'a> {
    parts: [&'a [u8]; 8],
    /// The last is the size of the whole.
    starts: [u64; 9],
}

impl<'a> Layout<'a> {
    fn new(recording: &'a Recording) -> Self {
        let parts = [
            &recording.blocks,
            cast_slice(&recording.objects),
            cast_slice(&recording.back_materials),
            cast_slice(&recording.image_words),
            cast_slice(&recording.vertices),
            cast_slice(&recording.indices),
            cast_slice(&recording.outlined),
            cast_slice(&recording.records),
        ];
        let mut starts = [0; 9];
        for (i, part) in parts.iter().enumerate() {
            let slack = match i {
                // A binding has one size, however little of it a draw reads.
                BLOCKS => {
                    recording.most_uniform_bytes.next_power_of_two().max(BLOCK_SIZES.into_iter().max().unwrap_or(0))
                }
                OUTLINED => 0,
                RECORDS => LINE_BYTES * usize::from(!part.is_empty()),
                // No binding may be empty.
                _ => Recording::BLOCK_ALIGNMENT,
            };
            starts[i + 1] = starts[i] + (part.len() + slack).next_multiple_of(Recording::BLOCK_ALIGNMENT) as u64;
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

/// The objects and the back materials.
fn object_rows(recording: &Recording) -> [&[Row]; 2] {
    [cast_slice(&recording.objects), cast_slice(&recording.back_materials)]
}

/// The textures for a recording's rows. Those that are large enough serve the next one too.
#[derive(Default)]
struct RowTextures {
    outlines: Option<RowTexture>,
    objects: [Option<RowTexture>; 2],
}

impl RowTextures {
    /// `fill` gets the texture, the row at which the records start, and the number of all rows.
    fn strokes(
        &mut self,
        gpu: &Gpu,
        layout: &Layout,
        fill: impl FnOnce(&RowTexture, u32, usize),
    ) -> Option<Arc<Strokes>> {
        let records = Some(layout.parts[RECORDS].len() / size_of::<Row>()).filter(|&count| count > 0)?;
        let first_record = (layout.starts[RECORDS] - layout.starts[OUTLINED]) as usize / size_of::<Row>();
        let texture = RowTexture::reuse(gpu, &mut self.outlines, first_record + records);
        fill(texture, first_record as u32, first_record + records);
        Some(Strokes::new(texture.outline_group(gpu), first_record as u32))
    }

    /// Not filled yet.
    fn objects(&mut self, gpu: &Gpu, recording: &Recording) -> Option<[RowTexture; 2]> {
        let rows = object_rows(recording);
        let reuse = |i: usize| RowTexture::reuse(gpu, &mut self.objects[i], rows[i].len()).clone();
        gpu.tuning().keeps_objects_in_textures().then(|| [0, 1].map(reuse))
    }
}

/// One recording's data on the device.
pub(super) struct Frame {
    buffer: wgpu::Buffer,
    objects: Range<u64>,
    object_textures: Option<[RowTexture; 2]>,
    filling: Once,
    pub group: wgpu::BindGroup,
    pub empty_group: wgpu::BindGroup,
    /// For draws' own rows, by the power of two that is their binding's size. A driver may copy all that is bound.
    uniform_groups: [OnceLock<wgpu::BindGroup>; 18],
    /// What was streamed before each spill, and after the last.
    pub chunks: Vec<Arc<Geometry>>,
    pub strokes: Option<Arc<Strokes>>,
}

/// Some bytes in a buffer, from an offset on.
type Place<'a> = (&'a wgpu::Buffer, u64);

impl Frame {
    /// `spills` has the sizes of each one's vertices and indices. It has no strokes yet.
    fn new<'a>(
        gpu: &Gpu,
        recording: &Recording,
        buffer: &'a wgpu::Buffer,
        &Layout { starts, .. }: &Layout,
        spills: impl Iterator<Item = (Place<'a>, [u64; 2])>,
        textures: &mut RowTextures,
    ) -> Self {
        let object_textures = textures.objects(gpu, recording);
        let entries: [_; 7] = std::array::from_fn(|binding| {
            let array = binding.checked_sub(BLOCK_SIZES.len());
            let (offset, size) = match array.map(|array| OBJECTS + array) {
                Some(part) => (starts[part], starts[part + 1] - starts[part]),
                None => (starts[BLOCKS], BLOCK_SIZES[binding] as u64),
            };
            let resource = match array.and_then(|array| object_textures.as_ref()?.get(array)) {
                Some(texture) => wgpu::BindingResource::TextureView(&texture.view),
                None => {
                    wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset, size: NonZeroU64::new(size) })
                }
            };
            wgpu::BindGroupEntry { binding: binding as u32, resource }
        });
        let layout = &gpu.0.pipelines.builder.frame_layout;
        let descriptor = wgpu::BindGroupDescriptor { label: Some("gouraud frame"), layout, entries: &entries };
        let last = ((buffer, starts[VERTICES]), [VERTICES, INDICES].map(|part| starts[part + 1] - starts[part]));
        let chunk = |((buffer, start), [vertices, indices]): (Place, [u64; 2])| {
            let middle = start + vertices;
            Geometry::new(buffer.clone(), start..middle, middle..middle + indices)
        };
        Self {
            buffer: buffer.clone(),
            objects: starts[OBJECTS]..starts[OBJECTS + 1],
            group: gpu.device().create_bind_group(&descriptor),
            empty_group: gpu.0.pipelines.builder.empty_group.clone(),
            uniform_groups: Default::default(),
            chunks: spills.chain([last]).map(chunk).collect(),
            strokes: None,
            object_textures,
            filling: Once::new(),
        }
    }

    /// In memory of its own, for a pass that is submitted at some later time. The recording must not have spilled.
    pub fn of(gpu: &Gpu, recording: &Recording) -> Result<Self> {
        let (layout, mut textures) = (Layout::new(recording), RowTextures::default());
        let buffer = create_buffer(gpu, layout.size(), FRAME_USAGE, true);
        layout.write(gpu, &buffer)?;
        buffer.unmap();
        let strokes = textures.strokes(gpu, &layout, |texture, first_record, _| {
            texture.write(gpu, 0, &recording.outlined);
            texture.write(gpu, first_record, &recording.records);
        });
        Ok(Self { strokes, ..Self::new(gpu, recording, &buffer, &layout, std::iter::empty(), &mut textures) })
    }

    /// Must precede the submission of a draw that fetches objects. Many recordings have none, and save the copy.
    pub fn fill_object_textures(&self, gpu: &Gpu, recording: &Recording) {
        let textures = self.object_textures.iter().flatten().zip(object_rows(recording));
        self.filling.call_once(|| textures.for_each(|(texture, rows)| texture.write(gpu, 0, rows)));
    }

    pub fn objects(&self) -> wgpu::BufferSlice<'_> {
        self.buffer.slice(self.objects.clone())
    }

    /// The group for a draw's own rows, if it has any. Both of the bindings that are read take their offset.
    pub fn uniform_group(&self, gpu: &Gpu, uniforms: UniformRange) -> Option<&wgpu::BindGroup> {
        let size = NonZeroU64::new(uniforms.bytes.into())?.checked_next_power_of_two()?;
        Some(self.uniform_groups.get(size.ilog2() as usize)?.get_or_init(|| {
            let resource = || {
                wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &self.buffer, offset: 0, size: Some(size) })
            };
            let entries = &[0, 1, 2].map(|binding| wgpu::BindGroupEntry { binding, resource: resource() });
            let layout = &gpu.0.pipelines.builder.uniforms_layout;
            gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some("gouraud uniforms"),
                layout,
                entries,
            })
        }))
    }
}

/// Sends one recording after another through the same buffers.
#[derive(Default)]
pub(super) struct Uploader {
    /// What the staging buffers are copied to, unless the device draws from them directly.
    on_device: Option<wgpu::Buffer>,
    rows: RowTextures,
    /// For spills, and for the rest.
    pools: [StagingPool; 2],
    /// Each with the sizes of its vertices and indices.
    spills: Vec<(Staging, [u64; 2])>,
    rest: Option<Staging>,
}

fn staging_usage(gpu: &Gpu) -> Usage {
    if gpu.0.shares_memory { FRAME_USAGE } else { Usage::COPY_SRC }
}

impl Uploader {
    /// Takes the vertices and indices that the recording has now.
    pub fn spill(&mut self, gpu: &Gpu, recording: &Recording) -> Result {
        // Any more are from a recording that was abandoned.
        self.spills.truncate(recording.spills);
        let parts: [&[u8]; 2] = [cast_slice(&recording.vertices), cast_slice(&recording.indices)];
        let sizes = parts.map(|part| (part.len() + 1).next_multiple_of(Recording::BLOCK_ALIGNMENT) as u64);
        let staging = self.pools[0].take(gpu, sizes[0] + sizes[1], staging_usage(gpu));
        let mut view = mapped(gpu, &staging.buffer, 0..sizes[0] + sizes[1])?;
        for (part, start) in parts.into_iter().zip([0, sizes[0] as usize]) {
            view.slice(start..start + part.len()).copy_from_slice(part);
        }
        drop(view);
        staging.buffer.unmap();
        self.spills.push((staging, sizes));
        Ok(())
    }

    /// [`finish`](Self::finish) must follow.
    pub fn upload(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, recording: &Recording) -> Result<Frame> {
        self.spills.truncate(recording.spills);
        let layout = Layout::new(recording);
        let rest = &self.rest.insert(self.pools[1].take(gpu, layout.size(), staging_usage(gpu))).buffer;
        layout.write(gpu, rest)?;
        rest.unmap();
        let outlined = (rest, layout.starts[OUTLINED]);
        let strokes = self.rows.strokes(gpu, &layout, |texture, _, count| texture.copy_from(encoder, outlined, count));
        if gpu.0.shares_memory {
            let spills = self.spills.iter().map(|(staging, sizes)| ((&staging.buffer, 0), *sizes));
            return Ok(Frame { strokes, ..Frame::new(gpu, recording, rest, &layout, spills, &mut self.rows) });
        }
        let size = layout.size() + self.spills.iter().flat_map(|(_, sizes)| sizes).sum::<u64>();
        self.on_device.take_if(|buffer| buffer.size() < size);
        let create = || create_buffer(gpu, size.next_power_of_two(), FRAME_USAGE | Usage::COPY_DST, false);
        let (buffer, mut end) = (&*self.on_device.get_or_insert_with(create), layout.size());
        encoder.copy_buffer_to_buffer(rest, 0, buffer, 0, end);
        let spills = self.spills.iter().map(|(staging, sizes)| {
            let start = end;
            end += sizes[0] + sizes[1];
            encoder.copy_buffer_to_buffer(&staging.buffer, 0, buffer, start, end - start);
            ((buffer, start), *sizes)
        });
        Ok(Frame { strokes, ..Frame::new(gpu, recording, buffer, &layout, spills, &mut self.rows) })
    }

    /// Has the buffers used again after `encoder`, the last that reads them.
    pub fn finish(&mut self, encoder: &mut wgpu::CommandEncoder) {
        self.spills.drain(..).for_each(|(staging, _)| self.pools[0].give_back(encoder, staging));
        self.rest.take().into_iter().for_each(|staging| self.pools[1].give_back(encoder, staging));
    }
}

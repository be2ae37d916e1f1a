//! Vertices and indices that stay on the device: meshes, the mirrors of buffer objects, and patterns of indices.

use super::Gpu;
use super::pages::{Allocation, Pages};
use super::rows::RowTexture;
use super::staging::create_buffer;
use super::statistics::Counter;
use crate::Primitive;
use crate::geometry::{ArrayLayout, Contents, DeviceBuffer, Resident, move_records};
use crate::state::Row;
use crate::sync::lock;
use bytemuck::cast_slice;
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::{Arc, Mutex};
use wgpu::BufferUsages as Usage;

/// Where a draw's vertices and indices are. Either range may be empty.
pub(super) struct Geometry {
    pub buffer: wgpu::Buffer,
    pub vertices: Range<u64>,
    pub indices: Range<u64>,
    /// Given back when the geometry is dropped.
    _page: Option<Allocation<wgpu::Buffer>>,
}

impl Geometry {
    pub fn new(buffer: wgpu::Buffer, vertices: Range<u64>, indices: Range<u64>) -> Arc<Self> {
        Arc::new(Self { buffer, vertices, indices, _page: None })
    }
}

/// Where the vertices and records of outlines are.
pub(super) struct Strokes {
    pub group: wgpu::BindGroup,
    /// It is even, as is needed for records of two rows.
    pub first_record_row: u32,
    page: Option<Allocation<RowTexture>>,
}

impl Strokes {
    pub fn new(group: wgpu::BindGroup, first_record_row: u32) -> Arc<Self> {
        Arc::new(Self { group, first_record_row, page: None })
    }
}

#[derive(Clone)]
pub(super) enum OnDevice {
    Solid(Arc<Geometry>),
    Strokes(Arc<Strokes>),
}

impl OnDevice {
    pub fn bytes(&self) -> u64 {
        match self {
            Self::Solid(geometry) => geometry.indices.end - geometry.vertices.start,
            Self::Strokes(strokes) => {
                strokes.page.as_ref().map_or(0, |page| page.range.end - page.range.start) * size_of::<Row>() as u64
            }
        }
    }
}

/// Indices that depend only on how many there are.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Pattern {
    /// The primitives of consecutive vertices.
    Consecutive(Primitive),
    /// For each stroke, these of its four corners.
    Corners(&'static [u32]),
}

impl Pattern {
    pub const QUADS: Self = Self::Corners(&[0, 1, 2, 0, 2, 3]);
    pub const TRIANGLES: Self = Self::Corners(&[0, 1, 2]);

    /// For this many vertices or strokes.
    pub fn index_count(self, count: usize) -> usize {
        match self {
            Self::Consecutive(mode) => mode.index_count(count),
            Self::Corners(corners) => corners.len() * count,
        }
    }

    fn indices(self, count: usize) -> Vec<u32> {
        match self {
            Self::Consecutive(mode) => {
                let mut indices = vec![0; mode.index_count(count)];
                mode.write_indices(None, 0, &mut indices);
                indices
            }
            Self::Corners(corners) => {
                (0..count as u32).flat_map(|it| corners.iter().map(move |corner| 4 * it + corner)).collect()
            }
        }
    }
}

pub(super) struct Meshes {
    buffers: Pages<wgpu::Buffer>,
    rows: Pages<RowTexture>,
    /// Each with the vertices or strokes that it serves.
    patterns: Mutex<FxHashMap<Pattern, (usize, Arc<Geometry>)>>,
}

impl Default for Meshes {
    fn default() -> Self {
        const PAGE_BYTES: u64 = 1 << 19;
        let rows = Pages::new(PAGE_BYTES / size_of::<Row>() as u64);
        Self { buffers: Pages::new(PAGE_BYTES), rows, patterns: Mutex::default() }
    }
}

impl Gpu {
    /// It stays on the device as long as `resident` exists.
    pub(super) fn resident(&self, resident: &Resident) -> OnDevice {
        self.0.residents.geometry(&resident.handle, || match resident.take_contents() {
            Some(Contents::Strokes { vertices, records, .. }) => {
                OnDevice::Strokes(self.upload_strokes(vertices, records))
            }
            Some(Contents::Solid { vertices, indices }) => OnDevice::Solid(self.upload_solid(&vertices, &indices)),
            None => OnDevice::Solid(self.upload_solid(&[], &[])),
        })
    }

    fn upload_solid(&self, vertices: &[Row], indices: &[u32]) -> Arc<Geometry> {
        let parts: [&[u8]; 2] = [cast_slice(vertices), cast_slice(indices)];
        let [vertex_bytes, index_bytes] = parts.map(|part| part.len() as u64);
        let length = (vertex_bytes + index_bytes).max(1).next_multiple_of(size_of::<Row>() as u64);
        // wgpu's `create_buffer_init` panics if the device is lost or full.
        let create = |size| create_buffer(self, size, Usage::VERTEX | Usage::INDEX | Usage::COPY_DST, false);
        let page = self.0.meshes.buffers.allocate(length, create);
        let (buffer, start, middle) = (page.memory().clone(), page.range.start, page.range.start + vertex_bytes);
        self.write_buffer(&buffer, start, parts[0]);
        self.write_buffer(&buffer, middle, parts[1]);
        Arc::new(Geometry { buffer, vertices: start..middle, indices: middle..middle + index_bytes, _page: Some(page) })
    }

    fn upload_strokes(&self, mut rows: Vec<Row>, mut records: Vec<Row>) -> Arc<Strokes> {
        rows.resize(rows.len().next_multiple_of(2), [0.0; 4]);
        let length = (rows.len() + records.len()).max(1).next_multiple_of(2);
        let page = self.0.meshes.rows.allocate(length as u64, |rows| RowTexture::new(self, rows as usize));
        let (first_row, first_record_row) = (page.range.start as u32, page.range.start as u32 + rows.len() as u32);
        move_records(&mut records, first_row);
        rows.append(&mut records);
        page.memory().write(self, first_row, &rows);
        Arc::new(Strokes { group: page.memory().outline_group(self), first_record_row, page: Some(page) })
    }

    /// For at least this many vertices or strokes.
    pub(super) fn pattern(&self, pattern: Pattern, count: usize) -> Arc<Geometry> {
        let mut patterns = lock(&self.0.meshes.patterns);
        if let Some((_, geometry)) = patterns.get(&pattern).filter(|(served, _)| *served >= count) {
            return geometry.clone();
        }
        let count = count.next_power_of_two().max(1 << 10);
        let geometry = self.upload_solid(&[], &pattern.indices(count));
        patterns.insert(pattern, (count, geometry.clone()));
        geometry
    }

    /// Whether a buffer object of this size can have a mirror.
    pub(crate) fn can_mirror(&self, size: usize) -> bool {
        ((size + 2 * ArrayLayout::MAX_STRIDE) as u64) < self.device().limits().max_buffer_size
    }

    pub(super) fn mirror(&self, buffer: &DeviceBuffer) -> Option<wgpu::Buffer> {
        let create = || {
            // Some devices want a whole stride for the last vertex.
            let size = (buffer.size + ArrayLayout::MAX_STRIDE) as u64;
            OnDevice::Solid(Geometry::new(
                create_buffer(self, size, Usage::VERTEX | Usage::COPY_DST, false),
                0..size,
                size..size,
            ))
        };
        let OnDevice::Solid(geometry) = self.0.residents.geometry(&buffer.handle, create) else { return None };
        Some(geometry.buffer.clone())
    }

    /// Submissions from the next on see these bytes. `offset` is a whole number of words.
    pub(crate) fn write_mirror(&self, buffer: &DeviceBuffer, offset: usize, bytes: &[u8]) {
        let Some(buffer) = self.mirror(buffer) else { return };
        let (words, rest) = bytes.as_chunks::<4>();
        self.write_buffer(&buffer, offset as u64, words.as_flattened());
        if !rest.is_empty() {
            let last: [u8; 4] = std::array::from_fn(|i| rest.get(i).copied().unwrap_or(0));
            self.write_buffer(&buffer, (offset + size_of_val(words)) as u64, &last);
        }
    }

    fn write_buffer(&self, buffer: &wgpu::Buffer, offset: u64, bytes: &[u8]) {
        if !bytes.is_empty() {
            self.count(Counter::UploadedBytes, bytes.len() as u64);
            self.queue().write_buffer(buffer, offset, bytes);
        }
    }
}

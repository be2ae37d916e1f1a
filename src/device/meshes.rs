//! Vertices and indices on the device.

use super::Gpu;
use super::rows::RowTexture;
use super::staging::create_buffer;
use super::statistics::Counter;
use crate::draw::Resident;
use bytemuck::cast_slice;
use std::ops::Range;
use std::sync::Arc;
use wgpu::BufferUsages as Usage;

/// Where a draw's vertices and indices are.
pub(super) struct Geometry {
    pub buffer: wgpu::Buffer,
    pub vertices: Range<u64>,
    pub indices: Range<u64>,
    /// For outlines, which read this in place of `vertices`.
    pub rows: Option<wgpu::BindGroup>,
}

/// It stays on the device as long as `resident` exists.
pub(super) fn resident(gpu: &Gpu, resident: &Resident, is_outline: bool) -> Arc<Geometry> {
    gpu.0.residents.mesh(resident, || {
        let vertices: &[u8] = if is_outline { &[] } else { cast_slice(&resident.rows) };
        let (middle, end) = (vertices.len() as u64, (vertices.len() + size_of_val(&*resident.indices)) as u64);
        // wgpu's `create_buffer_init` panics if the device is lost or full.
        let buffer = create_buffer(gpu, end, Usage::VERTEX | Usage::INDEX | Usage::COPY_DST, false);
        gpu.queue().write_buffer(&buffer, 0, vertices);
        gpu.queue().write_buffer(&buffer, middle, cast_slice(&resident.indices));
        gpu.count(Counter::UploadedBytes, end);
        let rows = is_outline.then(|| RowTexture::new(gpu, resident.rows.len()).for_outlines(gpu, &resident.rows));
        Arc::new(Geometry { buffer, vertices: 0..middle, indices: middle..end, rows })
    })
}

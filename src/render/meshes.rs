//! Vertices and indices on the device.

use super::Gpu;
use super::staging::create_buffer;
use crate::record::Resident;
use crate::state::Row;
use bytemuck::cast_slice;
use std::ops::Range;
use std::sync::Arc;
use wgpu::BufferUsages as Usage;

/// The width of a texture of rows.
pub(super) const ROWS_ACROSS: u32 = 1024;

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
        let rows = is_outline.then(|| RowTexture::new(gpu, resident.rows.len()).fill(gpu, &resident.rows));
        Arc::new(Geometry { buffer, vertices: 0..middle, indices: middle..end, rows })
    })
}

/// Rows as texels.
pub(super) struct RowTexture {
    texture: wgpu::Texture,
    group: wgpu::BindGroup,
}

impl RowTexture {
    pub const LAYOUT: wgpu::BindGroupLayoutEntry = wgpu::BindGroupLayoutEntry {
        binding: 0,
        visibility: wgpu::ShaderStages::VERTEX,
        ty: wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        },
        count: None,
    };

    pub fn new(gpu: &Gpu, rows: usize) -> Self {
        let (label, rows) = (Some("gouraud outlines"), rows.max(1) as u32);
        let texture = gpu.device().create_texture(&wgpu::TextureDescriptor {
            label,
            size: super::conv::extent([rows.min(ROWS_ACROSS), rows.div_ceil(ROWS_ACROSS), 1]),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba32Float,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        });
        let view = texture.create_view(&Default::default());
        let entries = &[wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&view) }];
        let layout = &gpu.0.pipelines.builder.rows_layout;
        Self { group: gpu.device().create_bind_group(&wgpu::BindGroupDescriptor { label, layout, entries }), texture }
    }

    pub fn capacity(&self) -> usize {
        (self.texture.width() * self.texture.height()) as usize
    }

    /// Submissions from the next on see these rows through the group.
    pub fn fill(&self, gpu: &Gpu, rows: &[Row]) -> wgpu::BindGroup {
        let (whole_lines, rest) = rows.split_at(rows.len() - rows.len() % ROWS_ACROSS as usize);
        let lines = whole_lines.len() as u32 / ROWS_ACROSS;
        for (y, part, [width, height]) in
            [(0, whole_lines, [ROWS_ACROSS, lines]), (lines, rest, [rest.len() as u32, 1])]
        {
            let to =
                wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x: 0, y, z: 0 }, ..self.texture.as_image_copy() };
            let layout = wgpu::TexelCopyBufferLayout {
                bytes_per_row: Some(width * size_of::<Row>() as u32),
                ..Default::default()
            };
            if !part.is_empty() {
                gpu.queue().write_texture(to, cast_slice(part), layout, super::conv::extent([width, height, 1]));
            }
        }
        self.group.clone()
    }
}

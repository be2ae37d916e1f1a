//! Rows as texels, for the vertex stage. Software adapters read a texture far faster than a storage buffer.

use super::statistics::Counter;
use super::{Gpu, conv};
use crate::program::ROWS_ACROSS;
use crate::state::Row;
use bytemuck::cast_slice;
use std::sync::OnceLock;

/// The bytes in one line of such a texture.
pub(super) const LINE_BYTES: usize = ROWS_ACROSS as usize * size_of::<Row>();
const LABEL: Option<&str> = Some("gouraud rows");

#[derive(Clone)]
pub(super) struct RowTexture {
    pub view: wgpu::TextureView,
    outline_group: OnceLock<wgpu::BindGroup>,
}

impl RowTexture {
    /// Integers, since a float texel need not keep its bits.
    pub const BINDING: wgpu::BindingType = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Uint,
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };

    pub fn new(gpu: &Gpu, rows: usize) -> Self {
        let rows = rows.max(1) as u32;
        let texture = gpu.device().create_texture(&wgpu::TextureDescriptor {
            label: LABEL,
            size: conv::extent([rows.min(ROWS_ACROSS), rows.div_ceil(ROWS_ACROSS), 1]),
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba32Uint,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        });
        Self { view: texture.create_view(&Default::default()), outline_group: OnceLock::new() }
    }

    /// The one in `kept` if it has room, or else a new one that takes its place.
    pub fn reuse<'a>(gpu: &Gpu, kept: &'a mut Option<Self>, rows: usize) -> &'a Self {
        kept.take_if(|Self { view, .. }| ((view.texture().width() * view.texture().height()) as usize) < rows);
        kept.get_or_insert_with(|| Self::new(gpu, rows.next_power_of_two()))
    }

    /// Submissions from the next on see these rows, from `first` on.
    pub fn write(&self, gpu: &Gpu, mut first: u32, mut rows: &[Row]) {
        gpu.count(Counter::UploadedBytes, size_of_val(rows) as u64);
        while !rows.is_empty() {
            let (x, left) = (first % ROWS_ACROSS, rows.len() as u32);
            let [width, height] = if x == 0 && left >= ROWS_ACROSS {
                [ROWS_ACROSS, left / ROWS_ACROSS]
            } else {
                [left.min(ROWS_ACROSS - x), 1]
            };
            let origin = wgpu::Origin3d { x, y: first / ROWS_ACROSS, z: 0 };
            let to = wgpu::TexelCopyTextureInfo { origin, ..self.view.texture().as_image_copy() };
            let layout = wgpu::TexelCopyBufferLayout {
                bytes_per_row: Some(width * size_of::<Row>() as u32),
                ..Default::default()
            };
            let (part, rest) = rows.split_at((width * height) as usize);
            gpu.queue().write_texture(to, cast_slice(part), layout, conv::extent([width, height, 1]));
            (first, rows) = (first + width * height, rest);
        }
    }

    /// The same for `count` rows in a buffer, from the texture's start. Up to [`LINE_BYTES`] more are read.
    pub fn copy_from(&self, encoder: &mut wgpu::CommandEncoder, (buffer, offset): (&wgpu::Buffer, u64), count: usize) {
        let layout =
            wgpu::TexelCopyBufferLayout { offset, bytes_per_row: Some(LINE_BYTES as u32), rows_per_image: None };
        let extent = conv::extent([(count as u32).min(ROWS_ACROSS), (count as u32).div_ceil(ROWS_ACROSS), 1]);
        encoder.copy_buffer_to_texture(
            wgpu::TexelCopyBufferInfo { buffer, layout },
            self.view.texture().as_image_copy(),
            extent,
        );
    }

    /// The group through which outlines read it.
    pub fn outline_group(&self, gpu: &Gpu) -> wgpu::BindGroup {
        let entries = &[wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&self.view) }];
        let layout = &gpu.0.pipelines.builder.rows_layout;
        let descriptor = wgpu::BindGroupDescriptor { label: LABEL, layout, entries };
        self.outline_group.get_or_init(|| gpu.device().create_bind_group(&descriptor)).clone()
    }
}

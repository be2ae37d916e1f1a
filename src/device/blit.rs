//! Runs `blit.wgsl`.

mod blocks;

use self::blocks::Blocks;
use super::cache::Cache;
use super::copy::{duplicate, resolve, resolves_in_pass};
use super::pass::{Load, begin_pass};
use super::stores::Layer;
use super::{Gpu, conv, source};
use crate::draw::{Blit, Conversion, Values};
use crate::state::{Row, StoreFormat};
use crate::sync::lock;
use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use std::num::NonZeroU64;
use std::ops::Range;
use std::sync::Mutex;
use wgpu::{TextureAspect as Aspect, TextureFormat as Format};

bitflags::bitflags! {
    /// The parts of `blit.wgsl` that a blit uses.
    #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
    pub(super) struct BlitShape: u32 {
        /// Colours or depths.
        const FROM_FLOATS = 1;
        const FROM_COLORS = 1 << 1;
        const FROM_STENCIL = 1 << 2;
        const FROM_SAMPLES = 1 << 3;
        const FROM_VOLUME = 1 << 4;
        const EACH_SAMPLE = 1 << 5;
        const LINEAR = 1 << 6;
        const DEPTHS = 1 << 7;
        const INDEXES = 1 << 8;
        const INDEX_TABLE = 1 << 9;
        const COLOR_TABLES = 1 << 10;
        const KEEPS = 1 << 11;
        const TO_COLORS = 1 << 12;
        const LINEAR_OUTPUT = 1 << 13;
        const FROM_SKEWED_DEPTHS = 1 << 14;
        /// It takes the mean of four samples.
        const RESOLVES = 1 << 15;
        /// It reads or writes only one sample of each pixel.
        const ONE_SAMPLE = 1 << 16;
        const TO_SHORTS_IN_FLOATS = 1 << 17;
    }
}

/// `Blit` in the shader.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct BlitBlock {
    pub scale: Row,
    pub bias: Row,
    pub table_starts: [u32; 4],
    pub table_lengths: [u32; 4],
    pub area: [f32; 2],
    pub corner: [f32; 2],
    pub step: [f32; 2],
    pub index_shift: i32,
    pub index_offset: i32,
    pub slice: u32,
    pub next_slice_share: f32,
    pub keep: f32,
    pub sample: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    shape: BlitShape,
    format: Format,
    samples: u32,
    /// The colour components or the stencil bits.
    write_mask: u32,
}

pub(super) struct Blits {
    layouts: Mutex<Cache<BlitShape, (wgpu::BindGroupLayout, wgpu::ShaderModule)>>,
    pipelines: Mutex<Cache<Key, wgpu::RenderPipeline>>,
    blocks: Mutex<Blocks>,
}

impl Default for Blits {
    fn default() -> Self {
        Self { layouts: Mutex::new(Cache::new(128)), pipelines: Mutex::new(Cache::new(256)), blocks: Mutex::default() }
    }
}

impl Blits {
    /// Must precede each submission.
    pub fn send_blocks(&self, gpu: &Gpu) {
        lock(&self.blocks).send(gpu);
    }
}

/// Whether a target of this format holds linear light rather than GL's display values.
pub(super) fn is_linear(format: Format) -> bool {
    format.is_srgb() || matches!(format, Format::Rgba16Float | Format::Rgba32Float | Format::Rg11b10Ufloat)
}

pub(super) fn blit(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, blit: &Blit<Layer>) {
    run(gpu, encoder, blit, None);
}

/// Between an image with one sample a pixel, and that one of each pixel's samples in another.
pub(super) fn blit_one_sample(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, blit: &Blit<Layer>, sample: u32) {
    run(gpu, encoder, blit, Some(sample));
}

fn run(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, blit: &Blit<Layer>, sample: Option<u32>) {
    let (to, area) = (&blit.to.converting_srgb(blit.converts_srgb), blit.area.intersect(blit.to.rect()));
    if area.is_empty() {
        return;
    }
    let pixels_read = area.pixels() as f32 * blit.step.abs().min(Vec2::splat(2.0)).element_product();
    let from = blit.from.as_ref().map(|from| match from {
        _ if sample.is_some() => from.clone(),
        _ if from.samples() > to.samples() && resolves_in_pass(from, pixels_read as u64) && !blit.converts_srgb => {
            resolve(gpu, encoder, from)
        }
        _ if from.overlaps(to) => duplicate(gpu, encoder, from, from.rect()),
        _ => from.clone(),
    });
    let from = from.map(|from| from.converting_srgb(blit.converts_srgb));
    let before = blit.keep.map(|_| duplicate(gpu, encoder, to, area));
    let mut shape = shape_of(gpu, from.as_ref(), blit);
    if sample.is_some() {
        shape = (shape - BlitShape::RESOLVES) | BlitShape::ONE_SAMPLE;
        shape.set(BlitShape::EACH_SAMPLE, to.samples() > 1);
    }
    let (layout, module) = lock(&gpu.0.blits.layouts).get_or_insert_with(shape, || prepare(gpu, shape)).clone();

    let copied = from.as_ref().filter(|from| from.store.has_depth() && blit.conversion == Conversion::NONE);
    let stencil_bits = copied.map_or(u8::MAX, |from| from.store.stencil_bits());
    let aspect = match &from {
        _ if shape.contains(BlitShape::FROM_STENCIL) => Aspect::StencilOnly,
        Some(from) if from.store.has_depth() => Aspect::DepthOnly,
        _ => Aspect::All,
    };
    let (block, tables) = (block(from.as_ref(), blit, sample.unwrap_or(0)), blit.conversion.tables.concat());
    let (buffer, [block, tables]) =
        lock(&gpu.0.blits.blocks).place(gpu, [bytemuck::bytes_of(&block), bytemuck::cast_slice(&tables)]);
    let views = [from.map(|from| from.view(aspect)), before.map(|before| before.view(Aspect::All))];
    let part = |(binding, place): (u32, Range<u64>)| {
        let part = wgpu::BufferBinding {
            buffer: &buffer,
            offset: place.start,
            size: Some(NonZeroU64::new(place.end - place.start)?),
        };
        Some(wgpu::BindGroupEntry { binding, resource: wgpu::BindingResource::Buffer(part) })
    };
    let mut entries: Vec<_> = [(0, block), (3, tables)].into_iter().filter_map(part).collect();
    for (binding, view) in (1..).zip(&views) {
        entries.extend(
            view.as_ref()
                .map(|view| wgpu::BindGroupEntry { binding, resource: wgpu::BindingResource::TextureView(view) }),
        );
    }
    let group = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("gouraud blit"),
        layout: &layout,
        entries: &entries,
    });

    let to_colors = shape.contains(BlitShape::TO_COLORS);
    let replaces_all = area == to.rect() && blit.write_mask == [true; 4] && !to.store.shape.is_volume;
    let load = Load { color: (replaces_all && sample.is_none()).then_some([0.0; 4]), ..Load::default() };
    let (colors, depth_stencil) = if to_colors { (std::slice::from_ref(to), None) } else { (&[][..], Some(to)) };
    let mut pass = begin_pass(encoder, colors, depth_stencil, load, None);
    // lavapipe's scissor alone lets some of the neighbours' samples through.
    pass.set_viewport(area.x as f32, area.y as f32, area.width as f32, area.height as f32, 0.0, 1.0);
    pass.set_scissor_rect(area.x as u32, area.y as u32, area.width as u32, area.height as u32);
    pass.set_bind_group(0, &group, &[]);
    let mut draw = |write_mask: u32, stencil_bit: u32| {
        let key = Key { shape, format: to.format(), samples: to.samples(), write_mask };
        pass.set_pipeline(lock(&gpu.0.blits.pipelines).get_or_insert_with(key, || build(gpu, key, &layout, &module)));
        pass.set_stencil_reference(stencil_bit);
        pass.draw(0..3, stencil_bit..stencil_bit + 1);
    };
    if to_colors || blit.values == Values::Depths {
        return draw(conv::write_mask(blit.write_mask).bits(), 0);
    }
    to.store.note_stencil_bits(stencil_bits);
    draw(0xff, 0);
    (0..8).filter(|bit| stencil_bits >> bit & 1 != 0).for_each(|bit| draw(1 << bit, 1 << bit));
}

fn shape_of(gpu: &Gpu, from: Option<&Layer>, blit: &Blit<Layer>) -> BlitShape {
    let to = &blit.to;
    let source = |holds: fn(&Layer) -> bool| from.is_some_and(holds);
    let from_stencil = blit.values == Values::Indexes && source(|from| from.store.has_depth());
    let is_hosts = matches!(to.store.shape.format, StoreFormat::Host { .. });
    let conditions = [
        (BlitShape::FROM_FLOATS, from.is_some() && !from_stencil),
        (BlitShape::FROM_COLORS, source(|from| !from.store.has_depth())),
        (BlitShape::FROM_STENCIL, from_stencil),
        (
            BlitShape::FROM_SKEWED_DEPTHS,
            gpu.0.skews_depths && !from_stencil && source(|from| from.format() == Format::Depth24PlusStencil8),
        ),
        (BlitShape::FROM_SAMPLES, source(|from| from.samples() > 1)),
        (BlitShape::FROM_VOLUME, source(|from| from.store.shape.is_volume)),
        (BlitShape::EACH_SAMPLE, source(|from| from.samples() > 1) && to.samples() > 1),
        (BlitShape::RESOLVES, source(|from| from.samples() > 1 && !from.store.has_depth()) && to.samples() == 1),
        (BlitShape::LINEAR, blit.linear.is_some()),
        (BlitShape::DEPTHS, blit.values == Values::Depths),
        (BlitShape::INDEXES, blit.values == Values::Indexes),
        (BlitShape::INDEX_TABLE, blit.conversion.tables.len() == 1),
        (BlitShape::COLOR_TABLES, blit.conversion.tables.len() == 4),
        (BlitShape::KEEPS, blit.keep.is_some()),
        (BlitShape::TO_COLORS, !to.store.has_depth()),
        (BlitShape::TO_SHORTS_IN_FLOATS, to.store.shape.format == StoreFormat::ShortsInFloats),
        (BlitShape::LINEAR_OUTPUT, is_hosts && is_linear(to.format())),
    ];
    conditions.into_iter().filter_map(|(part, on)| on.then_some(part)).collect()
}

fn block(from: Option<&Layer>, blit: &Blit<Layer>, sample: u32) -> BlitBlock {
    let conversion = &blit.conversion;
    let table_lengths: [u32; 4] = std::array::from_fn(|table| conversion.tables.get(table).map_or(0, Vec::len) as u32);
    BlitBlock {
        scale: conversion.scale.into(),
        bias: conversion.bias.into(),
        table_starts: std::array::from_fn(|table| table_lengths[..table].iter().sum()),
        table_lengths,
        area: [blit.area.x as f32, blit.area.y as f32],
        corner: blit.corner.into(),
        step: blit.step.into(),
        index_shift: conversion.index_shift,
        index_offset: conversion.index_offset,
        slice: from.map_or(0, |from| from.layer),
        next_slice_share: blit.linear.unwrap_or(0.0),
        keep: blit.keep.unwrap_or(0.0),
        sample,
    }
}

fn prepare(gpu: &Gpu, shape: BlitShape) -> (wgpu::BindGroupLayout, wgpu::ShaderModule) {
    use wgpu::TextureViewDimension::{D2, D3};
    let floats = wgpu::TextureSampleType::Float { filterable: false };
    let buffer = |ty| Some(wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None });
    let source = wgpu::BindingType::Texture {
        sample_type: if shape.contains(BlitShape::FROM_STENCIL) { wgpu::TextureSampleType::Uint } else { floats },
        view_dimension: if shape.contains(BlitShape::FROM_VOLUME) { D3 } else { D2 },
        multisampled: shape.contains(BlitShape::FROM_SAMPLES),
    };
    let types = [
        buffer(wgpu::BufferBindingType::Uniform),
        shape.intersects(BlitShape::FROM_FLOATS | BlitShape::FROM_STENCIL).then_some(source),
        shape.contains(BlitShape::KEEPS).then_some(wgpu::BindingType::Texture {
            sample_type: floats,
            view_dimension: D2,
            multisampled: false,
        }),
        buffer(wgpu::BufferBindingType::Storage { read_only: true })
            .filter(|_| shape.intersects(BlitShape::INDEX_TABLE | BlitShape::COLOR_TABLES)),
    ];
    let entry = |(binding, ty): (u32, Option<_>)| {
        Some(wgpu::BindGroupLayoutEntry { binding, visibility: wgpu::ShaderStages::FRAGMENT, ty: ty?, count: None })
    };
    let entries: Vec<_> = (0..).zip(types).filter_map(entry).collect();
    let (device, label) = (gpu.device(), Some("gouraud blit"));
    let source = wgpu::ShaderSource::Wgsl(source::blit(shape).into());
    (
        device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries }),
        device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
    )
}

fn build(gpu: &Gpu, key: Key, layout: &wgpu::BindGroupLayout, module: &wgpu::ShaderModule) -> wgpu::RenderPipeline {
    let Key { shape, format, samples, write_mask } = key;
    let (device, label, to_colors) = (gpu.device(), Some("gouraud blit"), shape.contains(BlitShape::TO_COLORS));
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label,
        bind_group_layouts: &[Some(layout)],
        immediate_size: 0,
    });
    let color =
        wgpu::ColorTargetState { write_mask: wgpu::ColorWrites::from_bits_truncate(write_mask), ..format.into() };
    let replace = wgpu::StencilFaceState { pass_op: wgpu::StencilOperation::Replace, ..Default::default() };
    let depth_stencil = wgpu::DepthStencilState {
        format,
        depth_write_enabled: Some(shape.contains(BlitShape::DEPTHS)),
        depth_compare: Some(wgpu::CompareFunction::Always),
        stencil: match shape.contains(BlitShape::INDEXES) {
            true => wgpu::StencilState { front: replace, back: replace, read_mask: 0xff, write_mask },
            false => wgpu::StencilState::default(),
        },
        bias: Default::default(),
    };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("cover"),
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: (!to_colors).then_some(depth_stencil),
        multisample: wgpu::MultisampleState { count: samples, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some("fill"),
            compilation_options: Default::default(),
            targets: &[Some(color)][..to_colors.into()],
        }),
        multiview_mask: None,
        cache: gpu.0.pipelines.builder.cache.get(),
    })
}

//! Counts samples without the device's queries. On DX12 and Metal those say only yes or no, and wgpu 30 does not hand
//! them on to a browser's render pass.
//!
//! Before a counted draw, its *footprint* is drawn in black on a white image, with the same tests but no other write.
//! A compute shader then counts the black. So a sample that one draw covers twice counts once.

use crate::device::pass::{Ending, Load, OpenPass};
use crate::device::staging::create_buffer;
use crate::device::stores::{DeviceStore, Layer};
use crate::device::{Gpu, source};
use crate::state::{StoreFormat, StoreShape};
use std::sync::OnceLock;
use wgpu::BufferUsages as Usage;

/// As in `count.wgsl`.
const SIDE: u32 = 64;

/// For images without samples, and with them.
#[derive(Default)]
pub(in crate::device) struct CountPipelines([OnceLock<wgpu::ComputePipeline>; 2]);

impl CountPipelines {
    fn get(&self, device: &wgpu::Device, has_samples: bool) -> &wgpu::ComputePipeline {
        self.0[usize::from(has_samples)].get_or_init(|| {
            let (label, source) = (Some("gouraud count"), wgpu::ShaderSource::Wgsl(source::count(has_samples).into()));
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: None,
                module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
                entry_point: None,
                compilation_options: Default::default(),
                cache: None,
            })
        })
    }
}

pub(in crate::device) struct Footprints {
    image: Option<Layer>,
    total: wgpu::Buffer,
}

impl Footprints {
    pub(super) fn work_on(gpu: &Gpu) -> bool {
        gpu.device().limits().max_compute_invocations_per_workgroup >= SIDE
    }

    pub(super) fn new(gpu: &Gpu) -> Self {
        let usage = Usage::STORAGE | Usage::COPY_SRC | Usage::COPY_DST;
        Self { image: None, total: create_buffer(gpu, wgpu::QUERY_SIZE.into(), usage, false) }
    }

    /// The pass for the footprint of a draw to a target of this size.
    pub fn begin(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        (size, samples): ((u32, u32), u32),
        depth_stencil: Option<Layer>,
    ) -> Option<OpenPass> {
        self.image.take_if(|image| (image.rect().size(), image.samples()) != (size, samples));
        let shape = StoreShape::flat(StoreFormat::Color, size, samples);
        let image = self.image.get_or_insert_with(|| Layer::first(DeviceStore::new(gpu, shape)));
        let white = Load { color: Some([1.0; 4]), ..Load::default() };
        OpenPass::begin(gpu, encoder, vec![image.clone()], depth_stencil, white, Ending::default(), None)
    }

    /// Counts the last footprint, as the result of this query.
    pub(super) fn count(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, results: &wgpu::Buffer, query: u32) {
        let Some(image) = &self.image else { return };
        let pipeline = gpu.0.count_pipelines.get(gpu.device(), image.samples() > 1);
        let view = image.view(wgpu::TextureAspect::All);
        let group = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("gouraud count"),
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&view) },
                wgpu::BindGroupEntry { binding: 1, resource: self.total.as_entire_binding() },
            ],
        });
        encoder.clear_buffer(&self.total, 0, None);
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &group, &[]);
        let (width, height) = image.rect().size();
        pass.dispatch_workgroups(width.div_ceil(SIDE), height.div_ceil(SIDE), 1);
        drop(pass);
        encoder.copy_buffer_to_buffer(&self.total, 0, results, u64::from(query * wgpu::QUERY_SIZE), self.total.size());
    }
}

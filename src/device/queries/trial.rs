//! Finds out whether a device's occlusion queries count exactly, with a draw whose count is known.

use super::{Counts, QuerySet};
use crate::device::blit::BlitShape;
use crate::device::pass::{Load, begin_pass};
use crate::device::stores::{DeviceStore, Layer};
use crate::device::{Gpu, source};
use crate::state::{StoreFormat, StoreShape};
use std::sync::mpsc::channel;

/// It is no multiple of a tile, by which some GPUs count.
const SIZE: (u32, u32) = (13, 7);

/// Waits for the device.
pub(super) fn counts_exactly(gpu: &Gpu) -> bool {
    let (queries, counts, mut encoder) = (QuerySet::new(gpu, 1), Counts::new(gpu, 1), gpu.encoder());
    let target = Layer::first(DeviceStore::new(gpu, StoreShape::flat(StoreFormat::Color, SIZE, 1)));
    let mut pass = begin_pass(&mut encoder, std::slice::from_ref(&target), None, Load::default(), Some(&queries.0));
    pass.set_pipeline(&covering_pipeline(gpu.device(), target.format()));
    pass.begin_occlusion_query(0);
    pass.draw(0..3, 0..1);
    pass.end_occlusion_query();
    drop(pass);
    encoder.resolve_query_set(&queries.0, 0..1, &counts.on_device, 0);
    let (sender, count) = channel();
    counts.fetch(gpu, &mut encoder, 1, move |counts| _ = sender.send(counts[0]));
    gpu.wait_unchecked(gpu.submit(encoder)) && count.recv() == Ok(u64::from(SIZE.0 * SIZE.1))
}

fn covering_pipeline(device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
    let label = Some("gouraud trial");
    let source = wgpu::ShaderSource::Wgsl(source::blit(BlitShape::TO_COLORS).into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
    let (compilation_options, targets) = (wgpu::PipelineCompilationOptions::default(), &[Some(format.into())]);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("cover"),
            compilation_options: compilation_options.clone(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState { module, entry_point: Some("blacken"), compilation_options, targets }),
        multiview_mask: None,
        cache: None,
    })
}

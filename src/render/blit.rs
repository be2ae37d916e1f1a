//! Runs the entry points of `blit.wgsl`.

use super::attachments::color_attachment;
use super::{Gpu, source};
use crate::state::lock;
use rustc_hash::FxHashMap;
use std::sync::{Mutex, OnceLock};

#[derive(Default)]
pub(super) struct Blits {
    module: OnceLock<wgpu::ShaderModule>,
    pipelines: Mutex<FxHashMap<(&'static str, wgpu::TextureFormat), wgpu::RenderPipeline>>,
}

/// A fragment entry point, and the binding from which it reads.
pub(super) type Blit = (&'static str, u32);

pub(super) fn blit(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    (entry_point, binding): Blit,
    (source, origin): (&wgpu::TextureView, [u32; 2]),
    target: &wgpu::TextureView,
) {
    let (device, format) = (gpu.device(), target.texture().format());
    let module = gpu.0.blits.module.get_or_init(|| {
        let source = wgpu::ShaderSource::Wgsl(source::blit().into());
        device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("gouraud blit"), source })
    });
    let create = || {
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(entry_point),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("cover"),
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: Default::default(),
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                targets: &[Some(format.into())],
            }),
            multiview_mask: None,
            cache: None,
        })
    };
    let pipeline = lock(&gpu.0.blits.pipelines).entry((entry_point, format)).or_insert_with(create).clone();
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some(entry_point),
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[wgpu::BindGroupEntry { binding, resource: wgpu::BindingResource::TextureView(source) }],
    });
    let color_attachments = &[Some(color_attachment(target, Some(wgpu::Color::TRANSPARENT)))];
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some(entry_point),
        color_attachments,
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &group, &[]);
    let instance = origin[0] | origin[1] << 16;
    pass.draw(0..3, instance..instance + 1);
}

//! Drawing into Bevy's images.

use crate::gl::Target;
use crate::{DrawGlImage, Gl};
use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy::render::texture::GpuImage;
use gouraud::wgpu::{self, TextureUsages};
use gouraud::{Gpu, PassFormat, PassRect, View};

const DEPTH_STENCIL: wgpu::TextureFormat = wgpu::TextureFormat::Depth24PlusStencil8;

/// An image that the [`DrawGlImage`] schedule draws into at each frame. Make it with `Image::new_target_texture`.
///
/// It keeps its pixels until GL clears them. Its depth and stencil buffers start each run cleared.
#[derive(Component, Clone, Debug)]
pub struct GlImage(pub Handle<Image>);

/// By the entity of each [`GlImage`].
#[derive(Resource, Default)]
pub(crate) struct DepthBuffers(EntityHashMap<wgpu::Texture>);

pub(crate) fn record(world: &mut World, render_world: &mut World) {
    let mut query = world.query::<(Entity, &GlImage)>();
    let gl = world.resource::<Gl>();
    let images: Vec<_> =
        query.iter(world).filter_map(|(entity, image)| Some((entity, gl.images.get(&image.0)?.clone()))).collect();
    let (gpu, depth_buffers) = (gl.gpu.clone(), &mut render_world.resource_mut::<DepthBuffers>().into_inner().0);
    let mut earlier = std::mem::take(depth_buffers);
    for (entity, image) in images {
        let texture = &image.texture;
        let is_single = texture.depth_or_array_layers() == 1 && texture.mip_level_count() == 1;
        if !is_single || !texture.usage().contains(TextureUsages::RENDER_ATTACHMENT) {
            error_once!("GL cannot draw into the image of {entity}; make it with Image::new_target_texture");
            continue;
        }
        let area = PassRect::new(0, 0, texture.width(), texture.height());
        let format = PassFormat::new(image.view_format(), Some(DEPTH_STENCIL));
        let target =
            Target { entity, format, area, is_mirrored: false, projection: Mat4::IDENTITY, modelview: Mat4::IDENTITY };
        let Some(view) = target.run(world, DrawGlImage).filter(|view| !view.is_empty()) else { continue };
        let kept = earlier.remove(&entity).filter(|depth| depth.size() == texture.size());
        let depth = depth_buffers.entry(entity).or_insert(kept.unwrap_or_else(|| depth_buffer(&gpu, texture.size())));
        paint(&gpu, &view, &image, depth, area);
    }
}

fn depth_buffer(gpu: &Gpu, size: wgpu::Extent3d) -> wgpu::Texture {
    gpu.device().create_texture(&wgpu::TextureDescriptor {
        label: Some("gouraud depth"),
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: DEPTH_STENCIL,
        usage: TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    })
}

fn paint(gpu: &Gpu, view: &View, image: &GpuImage, depth: &wgpu::Texture, area: PassRect) {
    fn cleared<V>(value: V) -> Option<wgpu::Operations<V>> {
        Some(wgpu::Operations { load: wgpu::LoadOp::Clear(value), store: wgpu::StoreOp::Discard })
    }
    let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
    let color =
        wgpu::RenderPassColorAttachment { view: &image.texture_view, depth_slice: None, resolve_target: None, ops };
    let descriptor = wgpu::RenderPassDescriptor {
        label: Some("gouraud image"),
        color_attachments: &[Some(color)],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: &depth.create_view(&default()),
            depth_ops: cleared(1.0),
            stencil_ops: cleared(0),
        }),
        ..default()
    };
    let mut encoder = gpu.device().create_command_encoder(&default());
    view.render(&mut encoder.begin_render_pass(&descriptor), area);
    gpu.queue().submit([encoder.finish()]);
}

//! Exact copies between images, by the cheapest means that wgpu allows for their formats.

use super::blit::blit;
use super::stores::Layer;
use super::{Gpu, conv};
use crate::draw::{Blit, ExactCopy, Values};
use crate::state::Rect;
use glam::IVec2;

pub(super) fn copy(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, copy: ExactCopy<Layer>) {
    let ExactCopy { mut from, corner, to, area, layers } = copy;
    // A window may have shrunk since this was recorded.
    let shift = corner - IVec2::new(area.x, area.y);
    let area = area.intersect(to.rect()).intersect(from.rect().moved(-shift));
    let source = area.moved(shift);
    if area.is_empty() {
        return;
    }
    let is_whole = area == to.rect() && source == from.rect();
    if from.samples() > to.samples() && !from.store.has_depth() {
        // lavapipe 22.3 resolves into a texture's first level and layer, whichever the view names.
        let is_first = (to.level, to.layer) == (0, 0) && !to.store.shape.is_volume;
        if is_whole && from.format() == to.format() && is_first {
            return resolve_into(encoder, &from, &to);
        }
        from = resolve(gpu, encoder, &from);
    } else if from.overlaps(&to) {
        from = duplicate(gpu, encoder, &from, source);
    }
    if (from.format(), from.samples()) == (to.format(), to.samples()) && (is_whole || copies_in_parts(&to)) {
        if from.store.stencil_is_used() {
            to.store.note_stencil_use();
        }
        // wgpu 30 panics if one copy takes faces that were last used in different ways.
        let together = if to.store.shape.is_volume { layers.max(1) } else { 1 };
        let size = conv::extent([area.width as u32, area.height as u32, together]).physical_size(to.format());
        for layer in (0..layers).step_by(together as usize) {
            let (from, to) = (from.deeper(layer), to.deeper(layer));
            encoder.copy_texture_to_texture(from.to_read(source.x, source.y), to.to_write(area.x, area.y), size);
        }
        return;
    }
    let parts: &[Values] = match to.store.has_depth() {
        true if from.format().has_stencil_aspect() && to.format().has_stencil_aspect() => {
            &[Values::Depths, Values::Indexes]
        }
        true => &[Values::Depths],
        false => &[Values::Colors],
    };
    for (layer, &values) in (0..layers).flat_map(|layer| parts.iter().map(move |values| (layer, values))) {
        let corner = IVec2::new(source.x, source.y);
        blit(gpu, encoder, &Blit::new(Some(from.deeper(layer)), corner, to.deeper(layer), area, values));
    }
}

fn copies_in_parts(image: &Layer) -> bool {
    image.samples() == 1 && !image.store.has_depth()
}

/// Another image with the same texels, at least within `area`. It lasts until the next call for this image.
pub(super) fn duplicate(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, image: &Layer, area: Rect) -> Layer {
    let scratch = image.scratch(gpu, image.store.shape.format, image.rect().size(), image.samples());
    let area = if copies_in_parts(image) { area } else { image.rect() };
    copy(gpu, encoder, ExactCopy::in_place(image.clone(), scratch.clone(), area));
    scratch
}

/// A colour image with one sample a pixel. If that takes a copy, it lasts until the next call for this image.
pub(super) fn resolve(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, image: &Layer) -> Layer {
    if image.samples() == 1 {
        return image.clone();
    }
    let resolved = image.scratch(gpu, image.store.shape.format, image.rect().size(), 1);
    resolve_into(encoder, image, &resolved);
    resolved
}

fn resolve_into(encoder: &mut wgpu::CommandEncoder, from: &Layer, to: &Layer) {
    let attachment = wgpu::RenderPassColorAttachment {
        view: &from.view(wgpu::TextureAspect::All),
        depth_slice: None,
        resolve_target: Some(&to.attachment().0),
        ops: wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store },
    };
    let color_attachments = &[Some(attachment)];
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("gouraud resolve"),
        color_attachments,
        ..Default::default()
    });
}

//! Exact copies between images, by the cheapest means that wgpu allows for their formats.

mod depth_stencil;

use super::blit::blit;
use super::stores::Layer;
use super::{Gpu, conv};
use crate::draw::{Blit, ExactCopy, Values};
use crate::state::{Rect, StoreFormat};
use glam::IVec2;

pub(super) fn copy(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, copy: ExactCopy<Layer>) {
    let ExactCopy { mut from, corner, to, area, layers, only } = copy;
    // A window may have shrunk since this was recorded.
    let shift = corner - IVec2::new(area.x, area.y);
    let area = area.intersect(to.rect()).intersect(from.rect().moved(-shift));
    let source = area.moved(shift);
    if area.is_empty() {
        return;
    }
    let is_whole = area == to.rect() && source == from.rect();
    if from.samples() > to.samples() && resolves_in_pass(&from, area.pixels()) {
        // lavapipe 22.3 resolves into a texture's first level and layer, whichever the view names.
        let is_first = (to.level, to.layer) == (0, 0) && !to.store.shape.is_volume;
        if is_whole && from.format() == to.format() && is_first {
            return resolve_into(encoder, &from, &to);
        }
        from = resolve(gpu, encoder, &from);
    } else if from.overlaps(&to) {
        from = duplicate(gpu, encoder, &from, source);
    }
    let must_round = [&from, &to].map(|image| image.store.shape.format == StoreFormat::ShortsInFloats) == [false, true];
    let is_alike = (from.format(), from.samples()) == (to.format(), to.samples()) && !must_round;
    if is_alike && (is_whole && only.is_none() || copies_in_parts(&to)) {
        return copy_texels(encoder, &from, source, &to, area, layers);
    }
    for (from, to) in (0..layers).map(|layer| (from.deeper(layer), to.deeper(layer))) {
        if to.store.has_depth() {
            depth_stencil::copy(gpu, encoder, &from, shift, &to, area, only);
        } else {
            blit(gpu, encoder, &Blit::new(Some(from), IVec2::new(source.x, source.y), to, area, Values::Colors));
        }
    }
}

/// By wgpu's own command.
fn copy_texels(encoder: &mut wgpu::CommandEncoder, from: &Layer, source: Rect, to: &Layer, area: Rect, layers: u32) {
    to.store.note_stencil_bits(from.store.stencil_bits());
    // wgpu 30 panics if one copy takes faces that were last used in different ways.
    let together = if to.store.shape.is_volume { layers.max(1) } else { 1 };
    let size = conv::extent([area.width as u32, area.height as u32, together]).physical_size(to.format());
    for layer in (0..layers).step_by(together as usize) {
        let (from, to) = (from.deeper(layer), to.deeper(layer));
        encoder.copy_texture_to_texture(from.to_read(source.x, source.y), to.to_write(area.x, area.y), size);
    }
}

fn copies_in_parts(image: &Layer) -> bool {
    image.samples() == 1 && !image.store.has_depth()
}

/// Whether this many pixels of a multisampled image are best resolved by a pass, which takes all of them, rather than
/// by a shader.
pub(super) fn resolves_in_pass(image: &Layer, pixels: u64) -> bool {
    // Not every device resolves the others.
    matches!(image.store.shape.format, StoreFormat::Color | StoreFormat::Srgb | StoreFormat::Halves)
        && 2 * pixels > image.rect().pixels()
}

/// Another image with the same texels, at least within `area`. It lasts until the next call for this image.
pub(super) fn duplicate(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, image: &Layer, area: Rect) -> Layer {
    let scratch = image.scratch(gpu, image.store.shape.format, image.rect().size(), image.samples());
    let area = if copies_in_parts(image) { area } else { image.rect() };
    copy(gpu, encoder, ExactCopy::in_place(image.clone(), scratch.clone(), area));
    scratch
}

/// A multisampled image that [`resolves_in_pass`], with one sample a pixel. It lasts until the next call for this image.
pub(super) fn resolve(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, image: &Layer) -> Layer {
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

//! Copies part of a depth and stencil image. wgpu copies only whole ones, and a shader is slow at it: it must draw
//! stencil values bit by bit. So whole images are moved where that costs less.

use super::{copy_texels, duplicate};
use crate::device::blit::blit;
use crate::device::staging::create_buffer;
use crate::device::stores::Layer;
use crate::device::{Gpu, conv};
use crate::draw::{Blit, Values};
use crate::state::{Rect, StoreFormat};
use glam::IVec2;

/// Drawing one bit of a pixel costs about as much as copying this many stencil values through a buffer.
const COPIED_FOR_ONE_DRAWN: u64 = 3;

/// `area` is in `to`, and lies within `from` once it is moved by `shift`. The two must not overlap.
pub(super) fn copy(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    from: &Layer,
    shift: IVec2,
    to: &Layer,
    area: Rect,
    only: Option<Values>,
) {
    let (whole, wants_depths, wants_stencil) = (to.rect(), only != Some(Values::Indexes), only != Some(Values::Depths));
    let has_stencil = [from, to].iter().all(|image| image.format().has_stencil_aspect())
        && (from.store.stencil_is_used() || to.store.stencil_is_used());
    let keeps_stencil = has_stencil && !wants_stencil;
    let is_alike = (from.format(), from.samples(), from.rect()) == (to.format(), to.samples(), whole);
    let is_most = is_alike && shift == IVec2::ZERO && 2 * area.pixels() > whole.pixels();
    if !(is_most && wants_depths) || keeps_stencil && to.samples() > 1 {
        if wants_depths {
            draw(gpu, encoder, from, shift, to, &[area], Values::Depths);
        }
        if wants_stencil && has_stencil {
            copy_stencil(gpu, encoder, from, shift, to, &[area]);
        }
        return;
    }
    // All is copied, and then the rest is put back.
    let before = (keeps_stencil || area != whole).then(|| duplicate(gpu, encoder, to, whole));
    copy_texels(encoder, from, whole, to, whole, 1);
    let (Some(before), rest) = (before, around(area, whole)) else { return };
    draw(gpu, encoder, &before, shift, to, &rest, Values::Depths);
    if has_stencil {
        copy_stencil(
            gpu,
            encoder,
            &before,
            shift,
            to,
            if keeps_stencil { std::slice::from_ref(&whole) } else { &rest },
        );
    }
}

/// The parts of `whole` below, above and beside `area`.
fn around(area: Rect, whole: Rect) -> [Rect; 4] {
    let (right, top) = (area.x + area.width, area.y + area.height);
    [
        Rect { height: area.y, ..whole },
        Rect { y: top, height: whole.height - top, ..whole },
        Rect { x: 0, width: area.x, ..area },
        Rect { x: right, width: whole.width - right, ..area },
    ]
}

fn draw(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    from: &Layer,
    shift: IVec2,
    to: &Layer,
    areas: &[Rect],
    values: Values,
) {
    for &area in areas {
        blit(
            gpu,
            encoder,
            &Blit::new(Some(from.clone()), IVec2::new(area.x, area.y) + shift, to.clone(), area, values),
        );
    }
}

fn copy_stencil(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, from: &Layer, shift: IVec2, to: &Layer, areas: &[Rect]) {
    let pixels: u64 = areas.iter().map(|area| area.pixels()).sum();
    let draws = 1 + u64::from(from.store.stencil_bits().count_ones());
    let is_little = COPIED_FOR_ONE_DRAWN * draws * pixels < from.rect().pixels().max(to.rect().pixels());
    if is_little || from.samples() > 1 || to.samples() > 1 || !gpu.0.copies_stencil {
        return draw(gpu, encoder, from, shift, to, areas, Values::Indexes);
    }
    to.store.note_stencil_bits(from.store.stencil_bits());
    if areas == [to.rect()] && from.rect() == to.rect() {
        return move_bytes(gpu, encoder, from, to);
    }
    let [source, patched] = [from, to].map(|image| {
        let bytes = image.scratch(gpu, StoreFormat::StencilBytes, image.rect().size(), 1);
        move_bytes(gpu, encoder, image, &bytes);
        bytes
    });
    for &area in areas.iter().filter(|area| !area.is_empty()) {
        copy_texels(encoder, &source, area.moved(shift), &patched, area, 1);
    }
    move_bytes(gpu, encoder, &patched, to);
}

/// Between two images of one size, each of which has stencil values or bytes.
fn move_bytes(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, from: &Layer, to: &Layer) {
    let stride = |width: u32| width.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
    let (store, (width, height)) = (if from.store.has_depth() { &from.store } else { &to.store }, to.rect().size());
    let buffer = store.stencil_buffer.get_or_init(|| {
        let [width, height, _] = store.shape.size;
        let usage = wgpu::BufferUsages::COPY_SRC | wgpu::BufferUsages::COPY_DST;
        create_buffer(gpu, u64::from(stride(width)) * u64::from(height), usage, false)
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride(width)), ..Default::default() };
    let (buffer, size) = (wgpu::TexelCopyBufferInfo { buffer, layout }, conv::extent([width, height, 1]));
    let [source, destination] = [(from, from.to_read(0, 0)), (to, to.to_write(0, 0))].map(|(image, place)| {
        let aspect = if image.store.has_depth() { wgpu::TextureAspect::StencilOnly } else { place.aspect };
        wgpu::TexelCopyTextureInfo { aspect, ..place }
    });
    encoder.copy_texture_to_buffer(source, buffer, size);
    encoder.copy_buffer_to_texture(buffer, destination, size);
}

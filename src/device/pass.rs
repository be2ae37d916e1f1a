//! Render passes on our own images.

use super::copy::copy;
use super::pipeline::Formats;
use super::statistics::Counter;
use super::stores::Layer;
use super::{Gpu, conv};
use crate::draw::{Clear, ExactCopy};
use crate::state::{Rect, Row};

/// What a pass clears its attachments to. It keeps the rest.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    pub color: Option<Row>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

impl From<&Clear> for Load {
    fn from(&Clear { color, depth, stencil, .. }: &Clear) -> Self {
        Self { color, depth, stencil }
    }
}

/// What a pass need not store as it ends. A tiled GPU then never writes it to memory.
#[derive(Default)]
pub(super) struct Ending {
    /// The samples of its one colour image are dropped, once they have been resolved to this.
    pub resolves_to: Option<Layer>,
    pub discards_depth_stencil: bool,
}

fn operations<V>(clear: Option<V>, discards: bool) -> wgpu::Operations<V> {
    let store = if discards { wgpu::StoreOp::Discard } else { wgpu::StoreOp::Store };
    wgpu::Operations { load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear), store }
}

/// Stencil values that have never been used are cleared with the depths, which is faster than keeping them.
fn stencil_operations(image: &Layer, load: Load, discards: bool) -> Option<wgpu::Operations<u32>> {
    image.store.note_stencil_bits(load.stencil.unwrap_or(0));
    let clear = load.stencil.or((load.depth.is_some() && !image.store.stencil_is_used()).then_some(0));
    image.format().has_stencil_aspect().then(|| operations(clear.map(u32::from), discards))
}

/// The images must have one size.
pub(super) fn begin_pass(
    encoder: &mut wgpu::CommandEncoder,
    colors: &[Layer],
    depth_stencil: Option<&Layer>,
    load: Load,
    occlusion_query_set: Option<&wgpu::QuerySet>,
) -> wgpu::RenderPass<'static> {
    begin_pass_with_ending(encoder, colors, depth_stencil, load, &Ending::default(), occlusion_query_set)
}

fn begin_pass_with_ending(
    encoder: &mut wgpu::CommandEncoder,
    colors: &[Layer],
    depth_stencil: Option<&Layer>,
    load: Load,
    ending: &Ending,
    occlusion_query_set: Option<&wgpu::QuerySet>,
) -> wgpu::RenderPass<'static> {
    let (resolved, discards) = (ending.resolves_to.as_ref().map(|to| to.attachment().0), ending.discards_depth_stencil);
    let views: Vec<_> = colors.iter().map(Layer::attachment).collect();
    let ops = operations(load.color.map(conv::color), resolved.is_some());
    let color_attachments: Vec<_> = (views.iter())
        .map(|(view, slice)| {
            Some(wgpu::RenderPassColorAttachment { view, depth_slice: *slice, resolve_target: resolved.as_ref(), ops })
        })
        .collect();
    let depth_stencil = depth_stencil.map(|image| (image.attachment().0, stencil_operations(image, load, discards)));
    let depth_stencil_attachment =
        depth_stencil.as_ref().map(|(view, stencil_ops)| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(operations(load.depth, discards)),
            stencil_ops: *stencil_ops,
        });
    let descriptor = wgpu::RenderPassDescriptor {
        label: Some("gouraud"),
        color_attachments: &color_attachments,
        depth_stencil_attachment,
        occlusion_query_set,
        ..Default::default()
    };
    encoder.begin_render_pass(&descriptor).forget_lifetime()
}

/// A pass on images of any sizes. It draws where they all overlap.
pub(super) struct OpenPass {
    pub pass: wgpu::RenderPass<'static>,
    pub area: Rect,
    pub formats: Formats,
    pub depth_stencil: Option<Layer>,
    /// wgpu wants one size, so a larger image is drawn through a copy of its corner: the copy, then the image.
    stand_ins: Vec<(Layer, Layer)>,
}

impl OpenPass {
    /// `None` if there is no image.
    pub fn begin(
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        mut colors: Vec<Layer>,
        mut depth_stencil: Option<Layer>,
        load: Load,
        ending: Ending,
        queries: Option<&wgpu::QuerySet>,
    ) -> Option<Self> {
        let images = || colors.iter().chain(&depth_stencil);
        let (area, samples) = (images().map(Layer::rect).reduce(Rect::intersect)?, images().next()?.samples());
        let mut stand_ins = Vec::new();
        for image in colors.iter_mut().chain(&mut depth_stencil).filter(|image| image.rect() != area) {
            let stand_in = image.scratch(gpu, image.store.shape.format, area.size(), samples);
            copy(gpu, encoder, ExactCopy::in_place(image.converting_srgb(false), stand_in.clone(), area));
            let drawn = stand_in.converting_srgb(image.format().is_srgb());
            stand_ins.push((stand_in, std::mem::replace(image, drawn).converting_srgb(false)));
        }
        gpu.count(Counter::Passes, 1);
        let formats =
            Formats::new(colors.iter().map(Layer::format), depth_stencil.as_ref().map(Layer::format), samples);
        Some(Self {
            pass: begin_pass_with_ending(encoder, &colors, depth_stencil.as_ref(), load, &ending, queries),
            area,
            formats,
            depth_stencil,
            stand_ins,
        })
    }

    pub fn end(self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) {
        drop(self.pass);
        for (stand_in, image) in self.stand_ins {
            copy(gpu, encoder, ExactCopy::in_place(stand_in, image, self.area));
        }
    }
}

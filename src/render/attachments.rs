//! The textures of a framebuffer.

use super::pipeline::Formats;
use super::readback::Tile;
use super::{Config, Gpu, conv};
use crate::record::{Clear, Colors};
use crate::state::Rect;
use wgpu::TextureUsages as Usage;

const COLOR_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const DEPTH_STENCIL_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth24PlusStencil8;
pub(super) const FRONT: usize = 0;
pub(super) const BACK: usize = 1;

pub(super) struct Attachments {
    pub gpu: Gpu,
    pub size: (u32, u32),
    pub config: Config,
    /// Front, then back. Like the rest, made when first used.
    colors: [Option<wgpu::TextureView>; 2],
    /// Until it is first used, passes go without it and its clears are only noted. Many programs ask for
    /// one that they never use, and without one a rasteriser can skip what later polygons cover.
    depth_stencil: Option<wgpu::TextureView>,
    noted_clear: (Option<f32>, Option<u8>),
    resolved: Option<wgpu::TextureView>,
    snapshots: [Option<wgpu::TextureView>; 2],
    /// A swap exchanges the textures, and the back buffer gets its picture again only if it is not cleared first.
    back_awaits_copy: bool,
    /// Whatever changes a buffer must drop this.
    pub last_read: Option<Tile>,
    /// What the last read was copied to. A new one would be cleared first.
    pub read_buffer: Option<wgpu::Buffer>,
}

impl Colors {
    pub(super) fn buffers(self) -> std::ops::Range<usize> {
        match self {
            Self::Front => FRONT..BACK,
            Self::Back => BACK..2,
            Self::Both => FRONT..2,
        }
    }
}

pub(super) fn create_view(
    gpu: &Gpu,
    label: &str,
    (width, height): (u32, u32),
    format: wgpu::TextureFormat,
    sample_count: u32,
) -> wgpu::TextureView {
    let copies = if format.is_depth_stencil_format() { Usage::empty() } else { Usage::COPY_SRC | Usage::COPY_DST };
    let texture = gpu.device().create_texture(&wgpu::TextureDescriptor {
        label: Some(label),
        size: conv::extent([width.max(1), height.max(1), 1]),
        mip_level_count: 1,
        sample_count,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | copies,
        view_formats: &[],
    });
    texture.create_view(&Default::default())
}

fn operations<V>(clear: Option<V>) -> wgpu::Operations<V> {
    wgpu::Operations { load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear), store: wgpu::StoreOp::Store }
}

pub(super) fn color_attachment(
    view: &wgpu::TextureView,
    clear: Option<wgpu::Color>,
) -> wgpu::RenderPassColorAttachment<'_> {
    wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops: operations(clear) }
}

fn depth_stencil_attachment(
    view: &wgpu::TextureView,
    (depth, stencil): (Option<f32>, Option<u8>),
) -> wgpu::RenderPassDepthStencilAttachment<'_> {
    let (depth_ops, stencil_ops) = (Some(operations(depth)), Some(operations(stencil.map(u32::from))));
    wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops }
}

pub(super) fn part_of(view: &wgpu::TextureView, rect: Rect) -> (wgpu::TexelCopyTextureInfo<'_>, wgpu::Extent3d) {
    let origin = wgpu::Origin3d { x: rect.x as u32, y: rect.y as u32, z: 0 };
    let size = conv::extent([rect.width as u32, rect.height as u32, 1]);
    (wgpu::TexelCopyTextureInfo { origin, ..view.texture().as_image_copy() }, size)
}

impl Attachments {
    pub fn new(gpu: &Gpu, size: (u32, u32), config: Config) -> Self {
        let (colors, snapshots) = Default::default();
        Self {
            gpu: gpu.clone(),
            size,
            config,
            colors,
            depth_stencil: None,
            noted_clear: (None, None),
            resolved: None,
            snapshots,
            back_awaits_copy: false,
            last_read: None,
            read_buffer: None,
        }
    }

    pub fn formats(&self) -> Formats {
        let depth_stencil = self.depth_stencil.is_some().then_some(DEPTH_STENCIL_FORMAT);
        Formats { color: COLOR_FORMAT, depth_stencil, samples: self.config.samples }
    }

    fn color(&mut self, buffer: usize) -> wgpu::TextureView {
        let create = || create_view(&self.gpu, "gouraud colour", self.size, COLOR_FORMAT, self.config.samples);
        self.colors[buffer].get_or_insert_with(create).clone()
    }

    /// The depth and stencil buffer, if the configuration has one. From now on every pass has it.
    pub fn use_depth_stencil(&mut self, encoder: &mut wgpu::CommandEncoder) -> Option<wgpu::TextureView> {
        if self.depth_stencil.is_none() && (self.config.depth || self.config.stencil) {
            let label = "gouraud depth and stencil";
            let view = create_view(&self.gpu, label, self.size, DEPTH_STENCIL_FORMAT, self.config.samples);
            let depth_stencil_attachment = Some(depth_stencil_attachment(&view, self.noted_clear));
            encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                label: Some(label),
                depth_stencil_attachment,
                ..Default::default()
            });
            self.depth_stencil = Some(view);
        }
        self.depth_stencil.clone()
    }

    pub fn swap(&mut self) {
        self.last_read = None;
        if self.config.double_buffered && !self.back_awaits_copy {
            self.colors.swap(FRONT, BACK);
            self.back_awaits_copy = true;
        }
    }

    /// A colour buffer with one sample a pixel. If that takes a copy, it lasts until the next call.
    pub fn readable(&mut self, encoder: &mut wgpu::CommandEncoder, buffer: usize) -> wgpu::TextureView {
        let view = self.color(if self.back_awaits_copy { FRONT } else { buffer });
        if self.config.samples == 1 {
            return view;
        }
        let resolved =
            self.resolved.get_or_insert_with(|| create_view(&self.gpu, "gouraud resolved", self.size, COLOR_FORMAT, 1));
        let attachment =
            wgpu::RenderPassColorAttachment { resolve_target: Some(resolved), ..color_attachment(&view, None) };
        let color_attachments = &[Some(attachment)];
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("gouraud resolve"),
            color_attachments,
            ..Default::default()
        });
        resolved.clone()
    }

    /// The textures that [`take_snapshot`](Self::take_snapshot) copies to.
    pub fn snapshots(&mut self, count: usize) -> Vec<wgpu::TextureView> {
        let create = || create_view(&self.gpu, "gouraud snapshot", self.size, COLOR_FORMAT, 1);
        self.snapshots[..count].iter_mut().map(|snapshot| snapshot.get_or_insert_with(create).clone()).collect()
    }

    pub fn take_snapshot(&mut self, encoder: &mut wgpu::CommandEncoder, colors: Colors, area: Rect) {
        let area = area.intersect(Rect::of_size(self.size));
        if area.is_empty() {
            return;
        }
        for (buffer, snapshot) in colors.buffers().zip(self.snapshots(colors.buffers().len())) {
            let source = self.readable(encoder, buffer);
            let (from, size) = part_of(&source, area);
            encoder.copy_texture_to_texture(from, part_of(&snapshot, area).0, size);
        }
    }

    pub fn begin_pass(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        clear: Clear,
        occlusion_query_set: Option<&wgpu::QuerySet>,
    ) -> wgpu::RenderPass<'static> {
        self.last_read = None;
        let clears_back = clear.color.is_some() && clear.colors != Colors::Front;
        if std::mem::take(&mut self.back_awaits_copy) && !clears_back {
            let (front, back) = (self.color(FRONT), self.color(BACK));
            encoder.copy_texture_to_texture(
                front.texture().as_image_copy(),
                back.texture().as_image_copy(),
                front.texture().size(),
            );
        }
        let views: Vec<_> = clear.colors.buffers().map(|buffer| self.color(buffer)).collect();
        let attachments: Vec<_> =
            views.iter().map(|view| Some(color_attachment(view, clear.color.map(conv::color)))).collect();
        self.noted_clear = (clear.depth.or(self.noted_clear.0), clear.stencil.or(self.noted_clear.1));
        // The two share each pixel's word, and clearing all of it is the fastest.
        let stencil = if self.config.stencil { clear.stencil } else { clear.depth.map(|_| 0) };
        let descriptor = wgpu::RenderPassDescriptor {
            label: Some("gouraud"),
            color_attachments: &attachments,
            depth_stencil_attachment: self
                .depth_stencil
                .as_ref()
                .map(|view| depth_stencil_attachment(view, (clear.depth, stencil))),
            occlusion_query_set,
            ..Default::default()
        };
        encoder.begin_render_pass(&descriptor).forget_lifetime()
    }
}

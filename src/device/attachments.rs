//! The images of a window or an offscreen framebuffer.

use super::Gpu;
use super::copy::copy;
use super::encoded::Work;
use super::pass::{Load, begin_pass};
use super::samples::Writes;
use super::stores::{DeviceStore, Layer};
use crate::draw::{ExactCopy, Values, WindowBuffer};
use crate::memory::expect_room;
use crate::state::{Rect, Row, StoreFormat, StoreShape};
use crate::{Config, Result};
use std::sync::{Arc, Mutex};

pub(super) struct Attachments {
    pub gpu: Gpu,
    pub size: (u32, u32),
    pub config: Config,
    /// By `WindowBuffer`. Each is made when it is first used.
    images: [Option<Layer>; 4],
    /// Until the depth and stencil buffer is first used, passes go without it and its clears are only noted. Many
    /// programs ask for one that they never use, and without one a rasteriser can skip what later polygons cover.
    noted_clear: Load,
    /// A swap exchanges the images, and the back buffer gets its picture again only if it is not cleared first.
    back_awaits_copy: bool,
    /// The back buffer has been cleared since the last swap, so the program does not build on its earlier frames.
    back_was_cleared: bool,
    /// The front buffer has been drawn to since it was last shown.
    pub front_changed: bool,
    /// What the last read was copied to. A new one would be cleared first.
    pub read_buffer: Option<wgpu::Buffer>,
    /// The same for pending frames.
    pub frame_buffers: Arc<Mutex<Vec<wgpu::Buffer>>>,
}

impl Attachments {
    pub fn new(gpu: &Gpu, size: (u32, u32), config: Config) -> Self {
        let (images, noted_clear, back_awaits_copy, back_was_cleared, front_changed, read_buffer, frame_buffers) =
            Default::default();
        Self {
            gpu: gpu.clone(),
            size,
            config,
            images,
            noted_clear,
            back_awaits_copy,
            back_was_cleared,
            front_changed,
            read_buffer,
            frame_buffers,
        }
    }

    fn image(&mut self, encoder: &mut wgpu::CommandEncoder, buffer: WindowBuffer) -> Layer {
        let create = || {
            let (format, samples) = match buffer {
                WindowBuffer::Front | WindowBuffer::Back => {
                    (self.config.formats()[0].for_renderbuffer(), self.config.stored_samples())
                }
                WindowBuffer::DepthStencil => (StoreFormat::DepthStencil, self.config.stored_samples()),
                WindowBuffer::Sums => (StoreFormat::Floats, 1),
            };
            let image = Layer::first(DeviceStore::new(&self.gpu, StoreShape::flat(format, self.size, samples)));
            if buffer == WindowBuffer::DepthStencil {
                let cleared = image.clone().prepared(&self.gpu, encoder, Writes::of_clear(self.noted_clear));
                begin_pass(encoder, &[], Some(&cleared), self.noted_clear, None);
            }
            image
        };
        self.images[buffer as usize].get_or_insert_with(create).clone()
    }

    /// Without a back buffer, the front buffer serves for it. The result need not be [current](Layer::current).
    pub fn readable(&mut self, encoder: &mut wgpu::CommandEncoder, buffer: WindowBuffer) -> Layer {
        self.image(encoder, self.holder_of(buffer))
    }

    /// The same, but it adds no work unless the image has yet to be made.
    pub fn readable_after(&mut self, work: &mut Work, buffer: WindowBuffer) -> Layer {
        let existing = self.images[self.holder_of(buffer) as usize].clone();
        existing.unwrap_or_else(|| self.readable(work.encoder(), buffer))
    }

    fn holder_of(&self, buffer: WindowBuffer) -> WindowBuffer {
        let is_in_front = buffer == WindowBuffer::Back && (self.back_awaits_copy || !self.config.double_buffered);
        if is_in_front { WindowBuffer::Front } else { buffer }
    }

    /// `replaces_all` says that nothing of what it holds will be left. It has yet to be [prepared](Layer::prepared).
    pub fn writable(&mut self, encoder: &mut wgpu::CommandEncoder, buffer: WindowBuffer, replaces_all: bool) -> Layer {
        let is_color = matches!(buffer, WindowBuffer::Front | WindowBuffer::Back);
        if is_color && std::mem::take(&mut self.back_awaits_copy) && !(replaces_all && buffer == WindowBuffer::Back) {
            let [front, back] = [WindowBuffer::Front, WindowBuffer::Back].map(|buffer| self.image(encoder, buffer));
            let (front, whole) = (front.current(Values::Colors), Rect::of_size(self.size));
            let back = back.prepared(&self.gpu, encoder, Writes::of_transfer(Some(&front), None, whole, true));
            copy(&self.gpu, encoder, ExactCopy::in_place(front, back, whole));
        }
        self.back_was_cleared |= replaces_all && buffer == WindowBuffer::Back;
        self.front_changed |= buffer == WindowBuffer::Front;
        self.image(encoder, buffer)
    }

    /// The depth and stencil buffer for a pass that starts with this clear, if it has ever been used.
    pub fn depth_stencil_for_pass(&mut self, load: Load) -> Option<Layer> {
        let noted = &mut self.noted_clear;
        (noted.depth, noted.stencil) = (load.depth.or(noted.depth), load.stencil.or(noted.stencil));
        self.images[WindowBuffer::DepthStencil as usize].clone()
    }

    /// Fails if the accumulation buffer has yet to be made, and is unlikely to fit.
    pub fn expect_room_for_sums(&self, call: &'static str) -> Result {
        let bytes = self.size.0 as usize * self.size.1 as usize * size_of::<Row>();
        if self.images[WindowBuffer::Sums as usize].is_some() { Ok(()) } else { expect_room(call, bytes) }
    }

    /// The back buffer, if only its resolved colours will matter after a swap.
    pub fn back_to_resolve(&self) -> Option<Layer> {
        self.images[WindowBuffer::Back as usize].clone().filter(|_| self.back_was_cleared)
    }

    pub fn swap(&mut self) {
        (self.front_changed, self.back_was_cleared) = (true, false);
        if self.config.double_buffered && !self.back_awaits_copy {
            self.images.swap(WindowBuffer::Front as usize, WindowBuffer::Back as usize);
            self.back_awaits_copy = true;
        }
    }
}

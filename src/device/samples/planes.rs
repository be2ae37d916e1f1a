//! Draws with `GL_MULTISAMPLE` off to an image whose samples differ, one *plane* at a time: the same sample of each pixel.
//!
//! Each plane is copied to an image with one sample a pixel, drawn to plainly, and copied back. That is slow, but all
//! planes get the very same depths. A draw that is moved to each sample instead rounds them differently, and faces that
//! lie flush then show through each other sample by sample.

use super::Writes;
use crate::device::Gpu;
use crate::device::blit::blit_one_sample;
use crate::device::stores::Layer;
use crate::draw::{Blit, Values};
use crate::state::Rect;
use glam::IVec2;

/// One plane of a pass's images.
pub(in crate::device) struct Plane<'a> {
    pub gpu: &'a Gpu,
    pub images: &'a [Layer],
    pub sample: u32,
    pub writes: Writes,
}

impl Plane<'_> {
    /// The images to draw to. They hold the plane as far as it will be written.
    pub fn take_out(&self, encoder: &mut wgpu::CommandEncoder) -> Vec<Layer> {
        let take_out = |image: &Layer| {
            let plain = image.scratch(self.gpu, image.store.shape.format, image.rect().size(), 1);
            self.copy(encoder, image, &plain);
            plain
        };
        self.images.iter().map(take_out).collect()
    }

    pub fn put_back(&self, encoder: &mut wgpu::CommandEncoder, drawn: &[Layer]) {
        drawn.iter().zip(self.images).for_each(|(plain, image)| self.copy(encoder, plain, image));
    }

    fn copy(&self, encoder: &mut wgpu::CommandEncoder, from: &Layer, to: &Layer) {
        let has_stencil = self.writes.uses_stencil && to.format().has_stencil_aspect();
        let parts: &[Values] = match to.store.has_depth() {
            true if has_stencil => &[Values::Depths, Values::Indexes],
            true => &[Values::Depths],
            false => &[Values::Colors],
        };
        let area = self.images.iter().map(Layer::rect).fold(self.writes.area, Rect::intersect);
        for &values in parts {
            let blit = Blit::new(Some(from.clone()), IVec2::new(area.x, area.y), to.clone(), area, values);
            blit_one_sample(self.gpu, encoder, &blit, self.sample);
        }
    }
}

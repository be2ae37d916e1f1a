//! Keeps a multisampled image with one sample a pixel while its samples agree.
//!
//! With `GL_MULTISAMPLE` off, all samples of a pixel get what its centre would, and wgpu has no switch for that. So a
//! multisampled image has a *twin* with one sample a pixel, where such draws are plain ones. One of the two is
//! *current*, and the picture moves to the other only when a draw needs it there. Where samples really differ, it
//! cannot move to the twin, and a draw is made once for each sample instead.

mod run;

pub(super) use self::run::Run;
use super::Gpu;
use super::blit::blit;
use super::copy::copy;
use super::stores::{DeviceStore, Layer};
use crate::draw::{Blit, ExactCopy, Values};
use crate::state::{Rect, StoreShape};
use crate::sync::lock;
use glam::IVec2;
use std::sync::Arc;

/// What a multisampled store knows of its twin. Both start out as zeroes.
#[derive(Default)]
pub(super) struct Twin {
    store: Option<Arc<DeviceStore>>,
    is_current: bool,
    /// It is current only since a swap resolved the samples. The next frame is likely to need them again.
    is_resolved: bool,
    /// Where the one that is not current is out of date.
    stale: Rect,
    /// Outside this, the samples of each pixel agree.
    differing: Rect,
}

/// Which of the two some work needs.
#[derive(Clone, Copy, Default, PartialEq)]
enum Need {
    /// It writes whole pixels, as clears and images do.
    #[default]
    Either,
    Centers,
    Samples,
}

/// What a pass or a transfer is about to do to its images.
#[derive(Clone, Copy, Default)]
pub(super) struct Writes {
    need: Need,
    /// All that it may change.
    area: Rect,
    /// The part of that where it may treat the samples of a pixel differently.
    uneven: Rect,
    /// Where it starts by replacing the colours, the depths and the stencil values.
    colors_replaced: Rect,
    depths_replaced: Rect,
    stencil_replaced: Rect,
}

impl Writes {
    /// Those of a transfer to `area`, from a [current](Layer::current) image or from none.
    pub fn of_transfer(from: Option<&Layer>, area: Rect, replaces_colors: bool) -> Self {
        let differs = from.is_some_and(|from| from.samples() > 1 && !lock(&from.store.twin).differing.is_empty());
        let colors_replaced = if replaces_colors { area } else { Rect::default() };
        let (need, uneven) = if differs { (Need::Samples, area) } else { Default::default() };
        Self { need, area, uneven, colors_replaced, ..Self::default() }
    }

    /// Whether nothing will be left of what `image` holds in `part`.
    fn replace(&self, image: &Layer, twin: &Twin, part: Rect) -> bool {
        let within = |replaced: Rect| part.is_empty() || part.intersect(replaced) == part;
        match image.store.has_depth() {
            true => within(self.depths_replaced) && (!twin.has_stencil_values(image) || within(self.stencil_replaced)),
            false => within(self.colors_replaced),
        }
    }

    /// Readies the images, which have the same number of samples, and replaces each by the one to write to.
    pub fn prepare(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, images: &mut [Layer]) {
        if images.first().is_none_or(|image| image.samples() == 1) {
            return;
        }
        let common = images.iter().map(Layer::rect).fold(self.area, Rect::intersect);
        let [colors_replaced, depths_replaced, stencil_replaced] =
            [self.colors_replaced, self.depths_replaced, self.stencil_replaced].map(|area| area.intersect(common));
        let writes = Self { area: common, colors_replaced, depths_replaced, stencil_replaced, ..*self };
        let all = |holds: &dyn Fn(&Layer, &Twin) -> bool| images.iter().all(|it| holds(it, &lock(&it.store.twin)));
        let can_use_twins = all(&|image, twin| writes.replace(image, twin, twin.differing));
        let uses_twins = match self.need {
            Need::Either => can_use_twins && !all(&|_, twin| !twin.is_current || twin.is_resolved),
            Need::Centers => can_use_twins,
            Need::Samples => false,
        };
        for image in images {
            let current = lock(&image.store.twin).prepare(gpu, encoder, image, &writes, uses_twins);
            *image = current;
        }
    }
}

impl Twin {
    fn has_stencil_values(&self, image: &Layer) -> bool {
        image.store.stencil_is_used() || self.store.as_ref().is_some_and(|twin| twin.stencil_is_used())
    }

    /// Makes the twin current or not, for `writes`. Returns the current image.
    fn prepare(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        image: &Layer,
        writes: &Writes,
        uses_twin: bool,
    ) -> Layer {
        let from = self.current(image);
        if uses_twin {
            self.make(gpu, image);
        }
        self.is_resolved = false;
        let moves = std::mem::replace(&mut self.is_current, uses_twin) != uses_twin;
        let to = self.current(image);
        let stale = if moves { std::mem::take(&mut self.stale) } else { Rect::default() };
        if writes.replace(image, self, stale) {
            // Nothing is worth moving.
        } else if image.store.has_depth() && !self.has_stencil_values(image) {
            let corner = IVec2::new(stale.x, stale.y);
            blit(gpu, encoder, &Blit::new(Some(from), corner, to.clone(), stale, Values::Depths));
        } else {
            copy(gpu, encoder, ExactCopy::in_place(from, to.clone(), stale));
        }
        if writes.replace(image, self, self.differing) {
            self.differing = Rect::default();
        }
        self.stale = self.stale.union(writes.area);
        if !uses_twin {
            self.differing = self.differing.union(writes.uneven.intersect(writes.area));
        }
        to
    }

    fn make(&mut self, gpu: &Gpu, image: &Layer) {
        self.store.get_or_insert_with(|| DeviceStore::new(gpu, StoreShape { samples: 1, ..image.store.shape }));
    }

    fn current(&self, image: &Layer) -> Layer {
        self.store.clone().filter(|_| self.is_current).map_or_else(|| image.clone(), Layer::first)
    }
}

impl Layer {
    /// The image to read for this one.
    pub fn current(self) -> Self {
        if self.samples() == 1 { self } else { lock(&self.store.twin).current(&self) }
    }

    /// Makes the twin current, for a pass that is about to resolve all of this image to it. Returns the twin.
    pub fn give_up_samples(&self, gpu: &Gpu) -> Self {
        let mut twin = lock(&self.store.twin);
        twin.make(gpu, self);
        (twin.is_current, twin.is_resolved, twin.stale, twin.differing) = (true, true, self.rect(), Rect::default());
        twin.current(self)
    }

    /// The image to write to for this one.
    pub fn prepared(self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, writes: Writes) -> Self {
        let mut images = [self];
        writes.prepare(gpu, encoder, &mut images);
        let [image] = images;
        image
    }
}

//! Keeps a multisampled image with one sample a pixel while its samples agree.
//!
//! With `GL_MULTISAMPLE` off, all samples of a pixel get what its centre would, and wgpu has no switch for that. So a
//! multisampled image has a *twin* with one sample a pixel, where such draws are plain ones. One of the two is
//! *current*, and the picture moves to the other only when a draw needs it there. Where samples really differ, it
//! cannot move to the twin, and a draw is made once for each sample instead, or by [planes](Plane).
//!
//! Stencil values move apart from the depths, since programs often clear only the latter.

mod planes;
mod run;

pub(super) use self::planes::Plane;
pub(super) use self::run::{Breaks, Run};
use super::Gpu;
use super::copy::copy;
use super::stores::{DeviceStore, Layer};
use crate::draw::{ExactCopy, Values};
use crate::state::{Rect, StoreShape};
use crate::sync::lock;
use std::sync::Arc;

/// What a multisampled store knows of its twin. Both start out as zeroes.
#[derive(Default)]
pub(super) struct Twin {
    store: Option<Arc<DeviceStore>>,
    /// The colours or the depths.
    main: Aspect,
    stencil: Aspect,
    /// It is current only since a swap resolved the samples. The next frame is likely to need them again.
    is_resolved: bool,
}

#[derive(Clone, Copy, Default)]
struct Aspect {
    is_in_twin: bool,
    /// Where the image that is not current is out of date.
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
    /// It tests, writes or clears stencil values.
    pub uses_stencil: bool,
    /// All that it may change.
    area: Rect,
    /// The part of that where it may treat the samples of a pixel differently.
    uneven: Rect,
    /// Where it starts by replacing the colours, the depths and the stencil values.
    replaced: [Rect; 3],
}

fn covers(outer: Rect, inner: Rect) -> bool {
    inner.is_empty() || inner.intersect(outer) == inner
}

impl Writes {
    /// Those of a transfer to `area`, from a [current](Layer::current) image or from none. `None` stands for all values.
    pub fn of_transfer(from: Option<&Layer>, values: Option<Values>, area: Rect, replaces_colors: bool) -> Self {
        let differs = |from: &Layer| {
            let twin = lock(&from.store.twin);
            !twin.main.differing.union(twin.stencil.differing).is_empty()
        };
        let (need, uneven) = if from.is_some_and(differs) { (Need::Samples, area) } else { Default::default() };
        let replaced = [if replaces_colors { area } else { Rect::default() }, Rect::default(), Rect::default()];
        Self { need, uses_stencil: values != Some(Values::Depths), area, uneven, replaced }
    }

    /// Readies the images, which have the same number of samples, and replaces each by the one to write to.
    pub fn prepare(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, images: &mut [Layer]) {
        if images.first().is_none_or(|image| image.samples() == 1) {
            return;
        }
        let area = images.iter().map(Layer::rect).fold(self.area, Rect::intersect);
        let replaced = self.replaced.map(|replaced| replaced.intersect(area));
        let writes = Self { area, uneven: self.uneven.intersect(area), replaced, ..*self };
        let can_use_twins = images.iter().all(|image| lock(&image.store.twin).will_agree(image, &writes));
        let uses_twins = match self.need {
            Need::Either => can_use_twins && images.iter().any(|image| lock(&image.store.twin).is_in_use()),
            Need::Centers => can_use_twins,
            Need::Samples => false,
        };
        for image in images {
            let current = lock(&image.store.twin).prepare(gpu, encoder, image, &writes, uses_twins);
            *image = current;
        }
    }
}

impl Aspect {
    /// Follows a write to the twin or to the samples. Returns what must be moved there first, if anything.
    fn write(&mut self, writes: &Writes, replaced: Rect, in_twin: bool) -> Option<Rect> {
        let moves = std::mem::replace(&mut self.is_in_twin, in_twin) != in_twin;
        let moved = if moves { std::mem::take(&mut self.stale) } else { Rect::default() };
        self.stale = self.stale.union(writes.area);
        if covers(replaced, self.differing) {
            self.differing = Rect::default();
        }
        if !in_twin {
            self.differing = self.differing.union(writes.uneven);
        }
        (!covers(replaced, moved)).then_some(moved)
    }
}

impl Twin {
    fn is_in_use(&self) -> bool {
        self.main.is_in_twin && !self.is_resolved
    }

    fn has_stencil_values(&self, image: &Layer) -> bool {
        image.store.stencil_is_used() || self.store.as_ref().is_some_and(|twin| twin.stencil_is_used())
    }

    /// Where nothing that matters will be left of the main aspect, and of the stencil values if `writes` uses them.
    fn replaced(&self, image: &Layer, writes: &Writes) -> (Rect, Option<Rect>) {
        let [colors, depths, stencil] = writes.replaced;
        let stencil = if self.has_stencil_values(image) { stencil } else { image.rect() };
        if image.store.has_depth() { (depths, writes.uses_stencil.then_some(stencil)) } else { (colors, None) }
    }

    /// Whether the samples that `writes` will see agree.
    fn will_agree(&self, image: &Layer, writes: &Writes) -> bool {
        let (main, stencil) = self.replaced(image, writes);
        covers(main, self.main.differing) && stencil.is_none_or(|stencil| covers(stencil, self.stencil.differing))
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
        if uses_twin {
            self.make(gpu, image);
        }
        self.is_resolved = false;
        let (from, to) = (self.image(image, !uses_twin), self.image(image, uses_twin));
        let (main, stencil) = self.replaced(image, writes);
        let main = self.main.write(writes, main, uses_twin);
        let stencil = stencil.and_then(|stencil| self.stencil.write(writes, stencil, uses_twin));
        for (moved, only) in
            [(main, image.store.has_depth().then_some(Values::Depths)), (stencil, Some(Values::Indexes))]
        {
            if let Some(area) = moved {
                copy(gpu, encoder, ExactCopy { only, ..ExactCopy::in_place(from.clone(), to.clone(), area) });
            }
        }
        to
    }

    fn make(&mut self, gpu: &Gpu, image: &Layer) {
        self.store.get_or_insert_with(|| DeviceStore::new(gpu, StoreShape { samples: 1, ..image.store.shape }));
    }

    fn image(&self, multisampled: &Layer, is_twin: bool) -> Layer {
        self.store.clone().filter(|_| is_twin).map_or_else(|| multisampled.clone(), Layer::first)
    }
}

impl Layer {
    /// The image to read these values of this one from.
    pub fn current(self, values: Values) -> Self {
        if self.samples() == 1 {
            return self;
        }
        let twin = lock(&self.store.twin);
        let aspect = if values == Values::Indexes && self.store.has_depth() { twin.stencil } else { twin.main };
        twin.image(&self, aspect.is_in_twin)
    }

    /// The image to read all of this one from. That may take a move.
    pub fn current_as_a_whole(self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) -> Self {
        match self.store.has_depth() {
            true => self.prepared(gpu, encoder, Writes { uses_stencil: true, ..Writes::default() }),
            false => self.current(Values::Colors),
        }
    }

    /// Makes the twin current, for a pass that is about to resolve all of this image to it. Returns the twin.
    pub fn give_up_samples(&self, gpu: &Gpu) -> Self {
        let mut twin = lock(&self.store.twin);
        twin.make(gpu, self);
        twin.main = Aspect { is_in_twin: true, stale: self.rect(), differing: Rect::default() };
        twin.is_resolved = true;
        twin.image(self, true)
    }

    /// The image to write to for this one.
    pub fn prepared(self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, writes: Writes) -> Self {
        let mut images = [self];
        writes.prepare(gpu, encoder, &mut images);
        let [image] = images;
        image
    }
}

//! Reads images, from what was last fetched of them if that will do.

use super::attachments::Attachments;
use super::encoded::Work;
use super::fetch::{Fetch, Rows};
use super::stores::Layer;
use super::waiting::check_can_block;
use crate::draw::{Values, WindowBuffer};
use crate::memory::reserve;
use crate::state::Rect;
use crate::sync::lock;
use crate::{Picture, Result};

/// What is known of a store since it last changed. Programs that read it pixel by pixel or row by row then do not
/// wait for the device each time.
#[derive(Default)]
pub(super) struct LastRead {
    /// The level, the layer and what was read of it.
    source: Option<(u32, u32, Values)>,
    area: Rect,
    words: Vec<[u8; 4]>,
    misses: u32,
}

impl LastRead {
    /// The side of the square that is fetched for a small read.
    const TILE: i32 = 32;
    /// After this many reads that had to wait, the next fetches everything.
    const PATIENCE: u32 = 2;
    const MOST_PIXELS: i32 = 1 << 22;

    /// What to fetch and keep for a read of `area`, if it is worth more than that.
    fn surroundings(&self, area: Rect, whole: Rect) -> Option<Rect> {
        let tile = Rect { x: area.x & -Self::TILE, y: area.y & -Self::TILE, width: Self::TILE, height: Self::TILE };
        match () {
            () if area == whole => None,
            () if self.misses >= Self::PATIENCE && whole.width * whole.height <= Self::MOST_PIXELS => Some(whole),
            () => (area.intersect(tile) == area).then(|| tile.intersect(whole)),
        }
    }

    fn part(&self, area: Rect) -> impl Iterator<Item = &[[u8; 4]]> {
        let each = self.words.len() / self.area.pixels() as usize;
        let rows = self.words.chunks_exact(each * self.area.width as usize).skip((area.y - self.area.y) as usize);
        let left = (area.x - self.area.x) as usize;
        rows.take(area.height as usize).map(move |row| &row[each * left..][..each * area.width as usize])
    }
}

/// One read of an image, after some work.
pub(crate) struct Reading<'a, 'w> {
    work: &'a mut Work<'w>,
    call: &'static str,
    image: Layer,
    values: Values,
    kept_buffer: &'a mut Option<wgpu::Buffer>,
}

impl<'a, 'w> Reading<'a, 'w> {
    pub(super) fn new(
        work: &'a mut Work<'w>,
        call: &'static str,
        image: Layer,
        values: Values,
        kept_buffer: &'a mut Option<wgpu::Buffer>,
    ) -> Self {
        Self { work, call, image, values, kept_buffer }
    }

    fn check(&self, area: Rect) -> Result {
        let is_inside = area.intersect(self.image.rect()) == area;
        ensure!(is_inside, InvalidOperation, self.call, "the framebuffer was resized during the call");
        Ok(())
    }

    /// For a read that is not waited for. The area must not be empty.
    pub fn start(self, area: Rect) -> Result<Fetch> {
        self.check(area)?;
        let (rows, most) = (area.height, Fetch::most_rows(self.work.gpu, &self.image, area.width));
        ensure!(
            rows <= most,
            OutOfMemory,
            self.call,
            "height is {rows}; accepted for this width and format: up to {most}"
        );
        Ok(Fetch::start(self.work, self.call, self.image, self.values, area, None))
    }

    /// The words of each pixel of `area`, from the bottom row up. It must not be empty.
    pub fn words(mut self, area: Rect) -> Result<Vec<[u8; 4]>> {
        self.check(area)?;
        let (call, image) = (self.call, self.image.clone());
        let mut words = reserve(call, area.pixels() as usize * image.words())?;
        let source = Some((image.level, image.layer, self.values));
        let last = &mut *lock(&image.store.last_read);
        if last.source == source && area.intersect(last.area) == area {
            last.part(area).for_each(|row| words.extend_from_slice(row));
        } else if let Some(around) = last.surroundings(area, image.rect()) {
            let mut kept = Vec::new();
            self.fetch(around, |rows| rows.for_each(|row| kept.extend_from_slice(row)))?;
            *last = LastRead { source, area: around, words: kept, misses: last.misses + 1 };
            last.part(area).for_each(|row| words.extend_from_slice(row));
        } else {
            last.misses += 1;
            let (most, top) = (Fetch::most_rows(self.work.gpu, &image, area.width), area.y + area.height);
            for y in (area.y..top).step_by(most as usize) {
                let band = Rect { y, height: most.min(top - y), ..area };
                self.fetch(band, |rows| rows.for_each(|row| words.extend_from_slice(row)))?;
            }
        }
        Ok(words)
    }

    /// Waits for the device, and gives `take` the area's rows from the bottom up.
    fn fetch<R>(&mut self, area: Rect, take: impl FnOnce(Rows) -> R) -> Result<R> {
        check_can_block(self.call)?;
        let fetch = Fetch::start(self.work, self.call, self.image.clone(), self.values, area, self.kept_buffer.take());
        let taken = fetch.wait(take)?;
        *self.kept_buffer = Some(fetch.buffer);
        Ok(taken)
    }
}

impl Attachments {
    pub fn reading<'a, 'w>(
        &'a mut self,
        work: &'a mut Work<'w>,
        call: &'static str,
        buffer: WindowBuffer,
        values: Values,
    ) -> Reading<'a, 'w> {
        let image = self.readable_after(work, buffer).current(values);
        Reading::new(work, call, image, values, &mut self.read_buffer)
    }

    /// Waits for the device, and gives `take` the rows of a colour buffer from the bottom up. It must not be empty.
    pub fn fetch<R>(
        &mut self,
        work: &mut Work,
        call: &'static str,
        buffer: WindowBuffer,
        take: impl FnOnce(Rows) -> R,
    ) -> Result<R> {
        let whole = Rect::of_size(self.size);
        self.reading(work, call, buffer, Values::Colors).fetch(whole, take)
    }

    /// A whole colour buffer.
    pub fn read_picture(&mut self, buffer: WindowBuffer) -> Result<Picture> {
        const CALL: &str = "picture";
        self.gpu.check(CALL)?;
        let (width, height) = self.size;
        let alpha = if self.config.alpha || self.config.index_bits > 0 { 0 } else { 0xff00_0000 };
        let mut pixels: Vec<[u8; 4]> = reserve(CALL, width as usize * height as usize)?;
        if width > 0 && height > 0 {
            let complete = |&pixel: &[u8; 4]| (u32::from_le_bytes(pixel) | alpha).to_le_bytes();
            self.fetch(&mut Work::new(&self.gpu.clone()), CALL, buffer, |rows| {
                rows.rev().for_each(|row| pixels.extend(row.iter().map(complete)))
            })?;
        }
        Ok(Picture { width, height, rgba: pixels.into_flattened() })
    }
}

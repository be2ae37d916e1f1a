//! Brings a texture's images to the device, and records changes to them there.
//!
//! GL lets each image have a size and format of its own. So an image waits in main memory until it is first used, when
//! the shape of its mipmap chain is known. Then the whole chain *settles* in one store.

use super::schedule::Change;
use super::{Blit, Dirty, Recorder, Recording, Surface, Upload, UploadData, Values};
use crate::TextureTarget;
use crate::pixels::crop;
use crate::state::{
    Extent, Rect, Region, Renderbuffer, Store, StoreFormat, StoreShape, Subresource, TextureObject, WordFormat,
};
use glam::{IVec2, Vec2};
use std::ops::Range;
use std::sync::Arc;

impl TextureObject {
    /// The subresource of the first of these images, if all are in one store.
    #[inline]
    fn common_subresource(&self, faces: Range<usize>, levels: Range<usize>) -> Option<&Subresource> {
        let subresource = |face, level| self.images.get(face, level)?.subresource.as_ref();
        let first = subresource(faces.start, levels.start)?;
        let is_beside =
            |face, level| subresource(face, level).is_some_and(|subresource| subresource.store == first.store);
        faces.into_iter().all(|face| levels.clone().all(|level| is_beside(face, level))).then_some(first)
    }

    /// The levels around this one that form a mipmap chain with it.
    fn chain(&self, face: usize, level: usize) -> Range<usize> {
        let leads_on = |level: usize| {
            let halved = self.images.get(face, level).and_then(|image| image.halved(self.target));
            halved
                .zip(self.images.get(face, level + 1))
                .is_some_and(|(halved, next)| next.border == 0 && halved.is_like(next))
        };
        level - (0..level).rev().take_while(|&earlier| leads_on(earlier)).count()
            ..level + 1 + (level..).take_while(|&later| leads_on(later)).count()
    }
}

impl Recording {
    /// Has these images in one store, and returns the subresource of the first. They must be part of one chain, and not empty.
    #[inline]
    fn settle(
        &mut self,
        texture: &mut TextureObject,
        faces: Range<usize>,
        levels: Range<usize>,
    ) -> Option<Subresource> {
        if let Some(subresource) = texture.common_subresource(faces.clone(), levels.clone()) {
            return Some(subresource.clone());
        }
        self.move_chain(texture, faces.clone(), levels.clone())?;
        texture.common_subresource(faces, levels).cloned()
    }

    /// Gives the chain around these images a new store, with those of the other faces' images that fit in it.
    #[cold]
    fn move_chain(&mut self, texture: &mut TextureObject, faces: Range<usize>, levels: Range<usize>) -> Option<()> {
        let face = faces.start;
        let (target, chain) = (texture.target, texture.chain(face, levels.start));
        let first = texture.images.get(face, chain.start)?;
        let [width, height, depth] = first.stored(target).size;
        let store = Store::new(StoreShape {
            format: first.format.for_texture(),
            size: [width, height, depth * target.faces() as u32],
            is_volume: target == TextureTarget::Texture3D,
            levels: chain.len() as u32,
            samples: 1,
        });
        self.bytes_on_device += store.shape.bytes();
        for (own_level, level) in (0..).zip(chain) {
            let model = texture.images.get(face, level)?.description();
            for layer in 0..target.faces() {
                let Some(image) = texture.images.get_mut(layer, level).filter(|image| image.is_like(&model)) else {
                    continue;
                };
                if let Some(old) = &image.subresource {
                    // What another context has yet to draw there would be left behind.
                    if self.is_written_elsewhere(&old.store) && !(faces.contains(&layer) && levels.contains(&level)) {
                        continue;
                    }
                    self.has_moved_images = true;
                }
                let (subresource, stored) =
                    (Subresource { store: store.clone(), level: own_level, layer: layer as u32 }, image.stored(target));
                let format = image.format.word_format();
                match image.subresource.replace(subresource.clone()) {
                    // The old store may hold it decoded, and the new one not.
                    _ if image.format.compression().is_some() && !image.words.is_empty() => {
                        self.upload(subresource, [0; 2], stored.size, format, image.words.clone());
                    }
                    Some(old) if image.format.compression().is_none() => {
                        self.copy_region(&old, Region::whole(stored.size), &subresource, [0; 3])
                    }
                    _ if image.words.is_empty() => {}
                    _ => {
                        let words = crop(std::mem::take(&mut image.words), image.size, stored);
                        self.upload(subresource, [0; 2], stored.size, format, words);
                    }
                }
            }
        }
        Some(())
    }

    fn upload(&mut self, to: Subresource, origin: [u32; 2], size: [u32; 3], format: WordFormat, words: Vec<[u8; 4]>) {
        self.bytes_on_device += size_of_val(&*words);
        if !format.has_depth() {
            return self.schedule(Upload { to, origin, size, data: UploadData::Words(words) });
        }
        // Depths and stencil values can only be drawn.
        let area = Region { origin: [origin[0], origin[1], 0], size }.rect();
        for (part, values) in [Values::Depths, Values::Indexes].into_iter().enumerate().take(format.words()) {
            let plane = Subresource::first(Store::new(StoreShape::flat(StoreFormat::Color, area.size(), 1)));
            let words = words.iter().skip(part).step_by(format.words()).copied().collect();
            self.schedule(Upload { to: plane.clone(), origin: [0; 2], size, data: UploadData::Words(words) });
            self.schedule(Blit::new(
                Some(Surface::Stored(plane)),
                IVec2::ZERO,
                Surface::Stored(to.clone()),
                area,
                values,
            ));
        }
    }

    /// The store that look-ups in these complete levels read, and where they are in it.
    #[inline]
    pub(super) fn sampled(
        &mut self,
        texture: &mut TextureObject,
        levels: Range<usize>,
    ) -> Option<(Arc<Store>, Range<u32>)> {
        let count = levels.len() as u32;
        if let Some(host) = &texture.images.host {
            return Some((host.clone(), 0..count));
        }
        if texture.images.get(0, levels.start)?.border > 0 {
            let store = self.without_chain(texture, levels)?;
            let count = store.shape.levels;
            return Some((store, 0..count));
        }
        let subresource = self.settle(texture, 0..texture.target.faces(), levels)?;
        Some((subresource.store, subresource.level..subresource.level + count))
    }

    /// For images with a border: a copy that has them side by side, as `sampling.wgsl` expects, or else a chain of
    /// what is within their borders.
    #[cold]
    fn without_chain(&mut self, texture: &mut TextureObject, levels: Range<usize>) -> Option<Arc<Store>> {
        if let Some((_, store)) = texture.images.without_chain.as_ref().filter(|(held, _)| *held == levels) {
            return Some(store.clone());
        }
        let (target, base) = (texture.target, texture.images.get(0, levels.start)?.description());
        let side_by_side = base.shows_border(target);
        let (mut size, mut count) = (base.inside(target).size, levels.len() as u32);
        if side_by_side {
            let widths = levels.clone().filter_map(|level| Some(texture.images.get(0, level)?.size[0]));
            (size, count) = ([widths.sum(), base.size[1], base.size[2]], 1);
        }
        size[2] *= target.faces() as u32;
        let (format, is_volume) = (base.format.for_texture(), target == TextureTarget::Texture3D);
        let store = Store::new(StoreShape { format, size, is_volume, levels: count, samples: 1 });
        self.bytes_on_device += store.shape.bytes();
        let mut x = 0;
        for (own_level, level) in (0..).zip(levels.clone()) {
            let from = self.settle(texture, 0..target.faces(), level..level + 1)?;
            let image = texture.images.get(0, level)?;
            let mut to = Subresource::first(store.clone());
            if side_by_side {
                self.copy_region(&from, Region::whole(image.size), &to, [x, 0, 0]);
                x += image.size[0];
            } else {
                let mut inside = image.inside(target).relative_to(image.stored(target));
                inside.size[2] *= target.faces() as u32;
                to.level = own_level;
                self.copy_region(&from, inside, &to, [0; 3]);
            }
        }
        texture.images.without_chain = Some((levels, store.clone()));
        Some(store)
    }

    /// The subresource of an image, for a change to a region of what is stored there.
    fn writable(
        &mut self,
        texture: &mut TextureObject,
        face: usize,
        level: usize,
        region: Region,
        change: Change,
    ) -> Option<Subresource> {
        let subresource = self.settle(texture, face..face + 1, level..level + 1)?;
        let [x, y, z] = region.origin;
        let extent = Extent::Within {
            level: subresource.level,
            region: Region { origin: [x, y, z + subresource.layer], ..region },
        };
        Some(Subresource {
            store: self.before_change(&mut texture.images, subresource.store, extent, change),
            ..subresource
        })
    }
}

/// Each of these takes an image that exists and is not empty. Regions are of its [stored](crate::state::Image::stored) part.
impl Recorder {
    /// Where an image can be read.
    pub fn readable(&mut self, texture: &mut TextureObject, face: usize, level: usize) -> Option<Subresource> {
        let subresource = self.recording.settle(texture, face..face + 1, level..level + 1);
        self.follow_moves();
        subresource
    }

    /// Where a region of an image can be drawn or copied to. Ask for what is to be read first: any of these calls can
    /// move the texture's images, and the places that were given earlier keep their texels but are no longer the images.
    pub fn writable(
        &mut self,
        texture: &mut TextureObject,
        face: usize,
        level: usize,
        region: Region,
    ) -> Option<Subresource> {
        let subresource = self.recording.writable(texture, face, level, region, Change::OnDevice);
        self.follow_moves();
        subresource
    }

    /// The next draw must look for its attachments and textures again if any image has moved to another store.
    fn follow_moves(&mut self) {
        if std::mem::take(&mut self.recording.has_moved_images) {
            self.dirty |= Dirty::SETUP | Dirty::TEXTURES;
        }
    }

    /// Where a renderbuffer's image is. Its memory counts towards a full recording when it is first used, since the
    /// recording keeps it even if it is deleted.
    pub fn renderbuffer(&mut self, renderbuffer: &mut Renderbuffer) -> Option<Subresource> {
        let store = renderbuffer.store.clone()?;
        if std::mem::take(&mut renderbuffer.is_unused) {
            self.recording.bytes_on_device += store.shape.bytes();
        }
        Some(Subresource::first(store))
    }

    /// Keeps other contexts from moving an image that is about to be drawn to. Its texture must still be locked.
    pub fn claim(&mut self, image: &Subresource) {
        if self.recording.is_shared() {
            self.recording.uses.add(&image.store, true);
        }
    }

    /// Replaces a region of an image with words of this format, or for a compressed image with blocks.
    pub fn upload(
        &mut self,
        texture: &mut TextureObject,
        face: usize,
        level: usize,
        region: Region,
        format: WordFormat,
        words: Vec<[u8; 4]>,
    ) {
        let change = if format.has_depth() { Change::OnDevice } else { Change::Upload };
        if let Some(subresource) = self.recording.writable(texture, face, level, region, change) {
            let [x, y, z] = region.origin;
            self.recording.upload(subresource.deeper(z), [x, y], region.size, format, words);
        }
    }

    /// [`upload`](Self::upload) for colours of one slice, from wherever they are.
    pub fn upload_colors(
        &mut self,
        texture: &mut TextureObject,
        face: usize,
        level: usize,
        region: Region,
        data: UploadData,
    ) {
        if let Some(subresource) = self.recording.writable(texture, face, level, region, Change::Upload) {
            let ([x, y, z], size) = (region.origin, region.size);
            self.recording.bytes_on_device += StoreShape { size, levels: 1, ..subresource.store.shape }.bytes();
            self.recording.schedule(Upload { to: subresource.deeper(z), origin: [x, y], size, data });
        }
    }

    /// Draws each of these levels but the first from the one before. They must form a chain, or have a border.
    pub fn fill_mipmaps(&mut self, texture: &mut TextureObject, face: usize, levels: Range<usize>) -> Option<()> {
        let target = texture.target;
        for level in levels.start + 1..levels.end {
            let [source, image] = [level - 1, level].map(|level| texture.images.get(face, level));
            let (source, image) = (source?.description(), image?.description());
            let from = self.readable(texture, face, level - 1)?;
            let to = self.writable(texture, face, level, Region::whole(image.stored(target).size))?;
            let [columns, rows, slices] = [0, 1, 2].map(|axis| {
                let [from, to] = [&source, &image].map(|image| image.inside(target).relative_to(image.stored(target)));
                spans([from.origin[axis], from.size[axis]], [to.origin[axis], to.size[axis]])
            });
            let values = if image.format.has_depth() { Values::Depths } else { Values::Colors };
            for (slice, place) in
                slices.iter().flat_map(|span| span.range.clone().map(|slice| (slice, span.centre(slice))))
            {
                for (x, y) in rows.iter().flat_map(|y| columns.iter().map(move |x| (x, y))) {
                    let (from, to) = (Surface::Stored(from.deeper(place as u32)), Surface::Stored(to.deeper(slice)));
                    let size = Rect::of_size((x.range.len() as u32, y.range.len() as u32));
                    let area = Rect { x: x.range.start as i32, y: y.range.start as i32, ..size };
                    self.recording.schedule(Blit {
                        corner: Vec2::new(x.start, y.start),
                        step: Vec2::new(x.step, y.step),
                        linear: Some(place.fract()),
                        converts_srgb: image.format.is_srgb(),
                        ..Blit::new(Some(from), IVec2::ZERO, to, area, values)
                    });
                }
            }
        }
        Some(())
    }
}

/// Some texels along one axis of a level, and where they lie in the level before.
struct Span {
    range: Range<u32>,
    start: f32,
    step: f32,
}

impl Span {
    /// Where the centre of a texel is, counted from the centre of the first in the level before.
    fn centre(&self, texel: u32) -> f32 {
        self.start + ((texel - self.range.start) as f32 + 0.5) * self.step - 0.5
    }
}

/// Each argument is a border and the size within it. The inside shrinks, and each border comes from the border.
fn spans([from_border, from]: [u32; 2], [border, to]: [u32; 2]) -> Vec<Span> {
    let mut spans = vec![Span { range: border..border + to, start: from_border as f32, step: from as f32 / to as f32 }];
    if border > 0 {
        let edges = [(0, 0), (to + 1, from + 2 * from_border - 1)];
        spans.extend(edges.map(|(to, from)| Span { range: to..to + 1, start: from as f32, step: 1.0 }));
    }
    spans
}

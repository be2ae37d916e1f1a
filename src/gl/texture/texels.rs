//! Stores texels from main memory, and generates mipmaps.

use super::place::Place;
use crate::memory::expect_room;
use crate::pixels::{Pixels, Transfer, checked_pixel_count, crop, next_level, reserve, rows_within, s3tc};
use crate::state::{Contents, Format, Image, Images, Region, TextureObject, WordFormat};
use crate::sync::{lock, own};
use crate::{Context, GlEnum, PixelFormat, Result, TextureTarget};
use std::borrow::Cow;
use std::ops::RangeInclusive;

/// Texels on their way to an image.
#[derive(Clone)]
pub(super) struct Texels {
    /// That of the image's words, or depths alone for an image that has stencil values too.
    pub format: WordFormat,
    /// For a compressed image, its blocks.
    pub words: Vec<[u8; 4]>,
}

impl Texels {
    pub fn unpack(call: &'static str, pixels: Pixels, transfer: Transfer, stored: Format) -> Result<Self> {
        let (size, count) = (pixels.layout.size, checked_pixel_count(call, pixels.layout.size)?);
        pixels.check(call)?;
        let format =
            if pixels.layout.format == PixelFormat::DepthComponent { WordFormat::Depths } else { stored.word_format() };
        let mut words = reserve(call, count * format.words())?;
        for row in pixels.layout.rows() {
            // Row by row, so that the memory is passed over once.
            let start = words.len();
            words.resize(start + size[0] as usize * format.words(), [0; 4]);
            pixels.row(row).unpack(transfer, format, 0, &mut words[start..]);
        }
        if let Some(compression) = stored.compression() {
            words = s3tc::encode(call, compression, size, words)?;
        }
        Ok(Self { format, words })
    }
}

impl Image {
    fn word_count(&self) -> usize {
        match self.format.compression() {
            Some(compression) => compression.words(self.size),
            None => {
                self.size.iter().map(|&extent| extent as usize).product::<usize>() * self.format.word_format().words()
            }
        }
    }

    /// Its words in main memory, with the zeroes that stand for none written out.
    pub(super) fn all_words(&self, call: &'static str) -> Result<Cow<'_, [[u8; 4]]>> {
        if !self.words.is_empty() {
            return Ok(Cow::from(&self.words));
        }
        let mut zeroes = reserve(call, self.word_count())?;
        zeroes.resize(self.word_count(), [0; 4]);
        Ok(zeroes.into())
    }

    /// [`all_words`](Self::all_words), decoded if they are blocks.
    pub(super) fn texels(&self, call: &'static str) -> Result<Cow<'_, [[u8; 4]]>> {
        let words = self.all_words(call)?;
        self.format
            .compression()
            .map_or(Ok(Cow::clone(&words)), |format| Ok(s3tc::decode(call, format, self.size, &words)?.into()))
    }

    /// Replaces a region of its words in main memory.
    fn store(&mut self, call: &'static str, mut region: Region, texels: Texels) -> Result {
        if texels.words.len() == self.word_count() {
            self.words = texels.words;
            return Ok(());
        }
        if self.words.is_empty() {
            self.words = self.all_words(call)?.into_owned();
        }
        let (mut size, mut each, mut given) = (self.size, self.format.word_format().words(), texels.format.words());
        if let Some(compression) = self.format.compression() {
            [size, region.origin, region.size] =
                [size, region.origin, region.size].map(|triple| triple.map(|at| at.div_ceil(s3tc::SIDE)));
            [each, given] = [compression.row_words(1); 2];
        }
        let rows = texels.words.chunks_exact(given * region.size[0] as usize);
        for (place, row) in rows_within(size, region, each).zip(rows) {
            if each == given {
                self.words[place].copy_from_slice(row);
            } else {
                self.words[place].iter_mut().step_by(each).zip(row).for_each(|(word, depth)| *word = *depth);
            }
        }
        Ok(())
    }
}

impl Context {
    /// Runs a change to the bound texture's image at `place`, and what must follow it.
    pub(super) fn change_image(
        &mut self,
        place: Place,
        change: impl FnOnce(&mut Self, &mut TextureObject) -> Result,
    ) -> Result {
        let texture = self.bound_texture(place.target).clone();
        let mut texture = lock(&texture);
        change(self, &mut texture)?;
        self.change_textures();
        if texture.params.generate_mipmap && place.level == texture.level_limits().0 {
            self.generate_levels(place.call, &mut texture, place.face)?;
        }
        drop(texture);
        self.after_texture_change()
    }

    pub(super) fn after_texture_change(&mut self) -> Result {
        if own(&mut self.recorder).recording().hides_change_from_others() {
            self.submit()
        } else {
            self.after_drawing()
        }
    }

    /// Gives the bound texture an image like `description`, with these texels or with zeroes.
    pub(super) fn define_image(&mut self, place: Place, description: &Image, texels: Option<Texels>) -> Result {
        let words =
            checked_pixel_count(place.call, description.size)? * description.format.for_texture().word_format().words();
        expect_room(place.call, 4 * words)?;
        self.change_image(place, |gl, texture| {
            texture.check_mutable(place.call)?;
            let is_generated = texture.params.generate_mipmap && place.level > texture.params.base_level as usize;
            let old = texture.images.get(place.face, place.level);
            let is_same = old.is_some_and(|old| old.is_same(description));
            // Panda3D has the levels generated, and then gives each without texels to be sure that it exists.
            if !(texels.is_none() && is_generated && is_same) {
                let is_replaced =
                    texels.as_ref().is_some_and(|texels| texels.format == description.format.word_format());
                texture.images.redefine(place, description, is_replaced);
            }
            texels.map_or(Ok(()), |texels| gl.store_texels(place, texture, Region::whole(description.size), texels))
        })
    }

    /// Replaces a region of a large image that is on the device, as a video does at every frame, with no copy in between.
    /// Returns false, and does nothing, for any other.
    pub(super) fn stream_texels(
        &mut self,
        place: Place,
        texture: &mut TextureObject,
        region: Region,
        pixels: Pixels,
    ) -> Result<bool> {
        const STREAMED_BYTES: RangeInclusive<usize> = 1 << 18..=1 << 26;
        let (Some(gpu), Some(image)) = (&self.shared.0.gpu, texture.images.get(place.face, place.level)) else {
            return Ok(false);
        };
        let ([width, height, depth], format) = (region.size.map(|extent| extent as usize), image.format.word_format());
        let row_words = width * format.words();
        let is_plain = matches!(image.format.contents, Contents::Color(..)) && image.border == 0 && depth == 1;
        if !(is_plain && image.subresource.is_some() && STREAMED_BYTES.contains(&(4 * row_words * height))) {
            return Ok(false);
        }
        pixels.check(place.call)?;
        let (transfer, converted) = (self.state.transfer(), &mut self.image_scratch);
        converted.resize(row_words, 0);
        let renderer = &mut own(&mut self.submitter).renderer;
        let data = renderer.stage_image(gpu, place.call, (4 * row_words, height), |y, mut staged| {
            let row = pixels.row([y, 0]);
            staged.copy_from_slice(row.as_words(transfer, format).unwrap_or_else(|| {
                row.unpack(transfer, format, 0, bytemuck::cast_slice_mut(converted));
                bytemuck::cast_slice(converted)
            }));
        })?;
        own(&mut self.recorder).upload_colors(texture, place.face, place.level, region, data);
        Ok(true)
    }

    /// [`define_image`](Self::define_image) from client memory.
    pub(super) fn define_from_pixels(&mut self, place: Place, description: &Image, pixels: Pixels) -> Result {
        let texture = self.bound_texture(place.target).clone();
        let mut texture = lock(&texture);
        texture.check_mutable(place.call)?;
        let is_same = texture.images.get(place.face, place.level).is_some_and(|old| old.is_same(description));
        let is_streamed =
            is_same && self.stream_texels(place, &mut texture, Region::whole(description.size), pixels)?;
        drop(texture);
        if is_streamed {
            return self.change_image(place, |_, _| Ok(()));
        }
        let texels = Texels::unpack(place.call, pixels, self.state.transfer(), description.format)?;
        self.define_image(place, description, Some(texels))
    }

    /// `region` must lie within the image.
    pub(super) fn store_texels(
        &mut self,
        place: Place,
        texture: &mut TextureObject,
        region: Region,
        mut texels: Texels,
    ) -> Result {
        let Some(image) = texture.images.get_mut(place.face, place.level).filter(|_| !region.is_empty()) else {
            return Ok(());
        };
        // A small part of a blank image is not worth making all of it in main memory.
        let is_sparse = image.words.is_empty() && region.size != image.size && self.shared.0.gpu.is_some();
        let is_compressed = image.format.compression().is_some();
        if image.subresource.is_none() && (is_compressed || !is_sparse) {
            return image.store(place.call, region, texels);
        }
        if is_compressed {
            image.store(place.call, region, texels.clone())?;
        }
        let stored = image.stored(texture.target);
        let kept = region.intersect(stored);
        if !kept.is_empty() {
            texels.words = crop(texels.words, region.size, kept.relative_to(region));
            own(&mut self.recorder).upload(
                texture,
                place.face,
                place.level,
                kept.relative_to(stored),
                texels.format,
                texels.words,
            );
        }
        Ok(())
    }

    /// Makes every level of the bound texture above its base level from the one before, for all its faces.
    /// A display list does not hold this call.
    #[doc(alias = "glGenerateMipmap")]
    pub fn generate_mipmap(&mut self, target: TextureTarget) -> Result {
        const CALL: &str = "glGenerateMipmap";
        self.outside_begin_end(CALL)?;
        ensure!(target.last_level() > 0, InvalidEnum, CALL, "target is {}, which has no mipmaps", target.gl_name());
        let texture = self.bound_texture(target).clone();
        let mut texture = lock(&texture);
        let (first, _) = texture.level_limits();
        let base = Place { call: CALL, target, face: 0, level: first }.stored(&texture.images)?;
        let is_alike = |face| texture.images.get(face, first).zip(base).is_some_and(|(own, base)| own.is_same(base));
        ensure!(
            target.faces() == 1 || (0..6).all(is_alike),
            InvalidOperation,
            CALL,
            "the six faces are not all there and alike"
        );
        (0..target.faces()).try_for_each(|face| self.generate_levels(CALL, &mut texture, face))?;
        drop(texture);
        self.change_textures();
        self.after_texture_change()
    }

    fn generate_levels(&mut self, call: &'static str, texture: &mut TextureObject, face: usize) -> Result {
        let (target, (first, last)) = (texture.target, texture.level_limits());
        let Some(base) = texture.images.get(face, first) else { return Ok(()) };
        let count = last.min(target.last_level() as usize).saturating_sub(first);
        let levels: Vec<_> =
            std::iter::successors(base.halved(target), |image| image.halved(target)).take(count).collect();
        let on_device = self.shared.0.gpu.is_some() && base.format.compression().is_none();
        let (mut before, mut texels) =
            (base.description(), if on_device { Vec::new() } else { base.texels(call)?.into_owned() });
        for (level, image) in (first + 1..).zip(&levels) {
            let place = Place { call, target, face, level };
            texture.images.redefine(place, image, true);
            if !on_device {
                (texels, before) = (next_level(call, &before, target, &texels)?, image.description());
                let encode = |format| s3tc::encode(call, format, image.size, texels.clone());
                let words = image.format.compression().map_or_else(|| Ok(texels.clone()), encode)?;
                self.store_texels(
                    place,
                    texture,
                    Region::whole(image.size),
                    Texels { format: image.format.word_format(), words },
                )?;
            }
        }
        if on_device {
            own(&mut self.recorder).fill_mipmaps(texture, face, first..first + 1 + levels.len());
        }
        Ok(())
    }
}

impl Images {
    /// Puts a blank image at `place`. If all its texels are about to be replaced, it takes over the subresource of one like it.
    pub(super) fn redefine(&mut self, place: Place, description: &Image, is_replaced: bool) {
        if self.host.is_some() {
            *self = Self::default();
        }
        let old = self.get(place.face, place.level).filter(|old| is_replaced && old.is_like(description));
        let subresource = old.and_then(|old| old.subresource.clone());
        self.set(place.face, place.level, Some(Image { subresource, ..description.description() }));
    }
}

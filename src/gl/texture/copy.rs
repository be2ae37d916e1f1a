//! Texture images from the framebuffer.

use super::place::Place;
use super::texels::Texels;
use crate::draw::{Blit, Surface};
use crate::gl::framebuffer::planes::Source;
use crate::pixels::{Layout, Pixels, checked_pixel_count, rows_within};
use crate::state::{Format, Rect, Region, TextureObject, WordFormat};
use crate::sync::{lock, own};
use crate::{Context, ImageTarget, PixelFormat, Result};
use glam::IVec2;

impl Context {
    /// Defines an image of the bound 1D texture from a row of the framebuffer.
    #[doc(alias = "glCopyTexImage1D")]
    pub fn copy_tex_image_1d(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: impl Into<i32>,
        x: i32,
        y: i32,
        width: i32,
        border: i32,
    ) -> Result {
        let area = Rect { x, y, width, height: 1 };
        self.copy_tex_image("glCopyTexImage1D", 1, target, level, internal_format.into(), area, border)
    }

    /// Defines an image of the bound 2D texture or cube map from the read buffer, or for a depth format from the depth buffer.
    /// `internal_format` is an [`InternalFormat`](crate::InternalFormat) or a [`CompressedFormat`](crate::CompressedFormat).
    #[doc(alias = "glCopyTexImage2D")]
    pub fn copy_tex_image_2d(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: impl Into<i32>,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        border: i32,
    ) -> Result {
        self.copy_tex_image(
            "glCopyTexImage2D",
            2,
            target,
            level,
            internal_format.into(),
            Rect { x, y, width, height },
            border,
        )
    }

    /// Replaces part of an image of the bound 1D texture with a row of the framebuffer.
    #[doc(alias = "glCopyTexSubImage1D")]
    pub fn copy_tex_sub_image_1d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        x: i32,
        y: i32,
        width: i32,
    ) -> Result {
        let area = Rect { x, y, width, height: 1 };
        self.copy_tex_sub_image("glCopyTexSubImage1D", 1, target, level, [xoffset, 0, 0], area)
    }

    /// Replaces part of an image of the bound 2D texture or cube map with a rectangle of the framebuffer.
    #[doc(alias = "glCopyTexSubImage2D")]
    pub fn copy_tex_sub_image_2d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        yoffset: i32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
    ) -> Result {
        let area = Rect { x, y, width, height };
        self.copy_tex_sub_image("glCopyTexSubImage2D", 2, target, level, [xoffset, yoffset, 0], area)
    }

    /// Replaces part of one slice of an image of the bound 3D texture with a rectangle of the framebuffer.
    #[doc(alias = "glCopyTexSubImage3D")]
    pub fn copy_tex_sub_image_3d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        yoffset: i32,
        zoffset: i32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
    ) -> Result {
        let area = Rect { x, y, width, height };
        self.copy_tex_sub_image("glCopyTexSubImage3D", 3, target, level, [xoffset, yoffset, zoffset], area)
    }

    fn copy_tex_image(
        &mut self,
        call: &'static str,
        dimensions: usize,
        target: ImageTarget,
        level: i32,
        internal_format: i32,
        area: Rect,
        border: i32,
    ) -> Result {
        self.command(call, move |gl| {
            let place = Place::with_texels(call, dimensions, target, level)?;
            let is_named = gl.state.format(internal_format as u32).is_some() && internal_format > 4;
            ensure!(
                is_named,
                InvalidEnum,
                call,
                "internal format is {internal_format:#06x}; accepted: a base, sized or compressed format"
            );
            let image = place.describe(&gl.state, internal_format, &[area.width, area.height], border)?;
            place.check_size(&image, gl.largest_side())?;
            checked_pixel_count(call, image.size)?;
            let read = gl.read_for_texture(call, image.format, area)?;
            gl.change_image(place, |gl, texture| {
                texture.check_mutable(call)?;
                texture.images.redefine(place, &image, read.is_whole());
                gl.copy_texels(place, texture, Region::whole(image.size), read)
            })
        })
    }

    fn copy_tex_sub_image(
        &mut self,
        call: &'static str,
        dimensions: usize,
        target: ImageTarget,
        level: i32,
        offsets: [i32; 3],
        area: Rect,
    ) -> Result {
        self.command(call, move |gl| {
            let place = Place::with_texels(call, dimensions, target, level)?;
            let size = Layout::size(call, &[area.width, area.height])?;
            let (region, format) = place.region(&lock(gl.bound_texture(place.target)).images, offsets, size)?;
            // Unlocked meanwhile, since the texture may be attached to what is read.
            let read = gl.read_for_texture(call, format, area)?;
            gl.change_image(place, |gl, texture| {
                let is_unchanged = place.region(&texture.images, offsets, size)? == (region, format);
                ensure!(is_unchanged, InvalidOperation, call, "another thread has redefined the image");
                gl.copy_texels(place, texture, region, read)
            })
        })
    }

    fn read_for_texture(&mut self, call: &'static str, format: Format, wanted: Rect) -> Result<Read> {
        if format.compression().is_none() {
            let (bounds, sources) = self.sources(call, format.word_format().in_client_terms().0, format.base())?;
            self.gpu(call)?.check_now(call)?;
            return Ok(Read::OnDevice { wanted, area: wanted.intersect(bounds), sources });
        }
        // Only the CPU can compress.
        let (read, size) =
            (self.read_back(call, PixelFormat::Rgba, wanted)?, [wanted.width as u32, wanted.height as u32, 1]);
        let (found, mut words) = (read.pixels(), vec![[0; 4]; checked_pixel_count(call, size)?]);
        let region = Region { origin: [read.offset[0], read.offset[1], 0], size: found.layout.size };
        for (place, row) in rows_within(size, region, 1).zip(found.layout.rows()) {
            found.row(row).unpack(self.state.transfer(), WordFormat::Bytes, 0, &mut words[place]);
        }
        Texels::unpack(call, Pixels::of_words(WordFormat::Bytes, size, &words), self.state.no_transfer(), format)
            .map(Read::Blocks)
    }

    fn copy_texels(&mut self, place: Place, texture: &mut TextureObject, region: Region, read: Read) -> Result {
        let (wanted, area, sources) = match read {
            Read::Blocks(blocks) => return self.store_texels(place, texture, region, blocks),
            Read::OnDevice { wanted, area, sources } => (wanted, area, sources),
        };
        let Some(image) = texture.images.get(place.face, place.level).filter(|_| !area.is_empty()) else {
            return Ok(());
        };
        let ([x, y, z], (width, height), stored) = (region.origin, area.size(), image.stored(texture.target));
        let found = Region {
            origin: [x + area.x.abs_diff(wanted.x), y + area.y.abs_diff(wanted.y), z],
            size: [width, height, 1],
        };
        let kept = found.intersect(stored);
        if kept.is_empty() {
            return Ok(());
        }
        let ([skipped_x, skipped_y, _], region) = (kept.relative_to(found).origin, kept.relative_to(stored));
        let corner = IVec2::new(area.x + skipped_x as i32, area.y + skipped_y as i32);
        let recorder = own(&mut self.recorder);
        let Some(subresource) = recorder.writable(texture, place.face, place.level, region) else { return Ok(()) };
        for Source { plane, values, conversion } in sources {
            let to = Surface::Stored(subresource.deeper(region.origin[2]));
            recorder.schedule(Blit { conversion, ..Blit::new(Some(plane.surface), corner, to, region.rect(), values) });
        }
        Ok(())
    }
}

/// A rectangle of the framebuffer on its way to a texture.
enum Read {
    /// `area` is the part of `wanted` that exists.
    OnDevice {
        wanted: Rect,
        area: Rect,
        sources: Vec<Source>,
    },
    Blocks(Texels),
}

impl Read {
    fn is_whole(&self) -> bool {
        !matches!(self, Self::OnDevice { wanted, area, .. } if wanted != area)
    }
}

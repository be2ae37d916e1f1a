//! Texture images from client memory.

use super::place::Place;
use super::texels::Texels;
use crate::pixels::{Layout, Pixels, pixel_count};
use crate::state::Image;
use crate::{Context, ImageTarget, PixelFormat, PixelType, Result};

impl Context {
    /// Defines an image of the bound 1D texture, as [`tex_image_2d`](Self::tex_image_2d) does.
    #[doc(alias = "glTexImage1D")]
    pub fn tex_image_1d(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: impl Into<i32>,
        width: i32,
        border: i32,
        format: PixelFormat,
        pixel_type: PixelType,
        pixels: Option<&[u8]>,
    ) -> Result {
        let (internal_format, encoding) = (internal_format.into(), (format, pixel_type));
        self.tex_image("glTexImage1D", target, level, internal_format, &[width], border, encoding, pixels)
    }

    /// Defines an image of the bound 2D texture, rectangle or cube map, or tries one on a proxy.
    ///
    /// `internal_format` is an [`InternalFormat`](crate::InternalFormat), a
    /// [`CompressedFormat`](crate::CompressedFormat) or a number of components.
    /// The size counts the border, and need not be a power of two. With no `pixels` the image is black.
    ///
    /// ```
    /// use gouraud::*;
    ///
    /// let (mut gl, orange) = (Context::headless(8, 8)?, [255, 128, 0, 255]);
    /// let (format, pixel_type) = (PixelFormat::Rgba, PixelType::UnsignedByte);
    /// gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, 1, 1, 0, format, pixel_type, Some(&orange))?;
    /// gl.enable(Capability::Texture2D)?;
    /// gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    /// assert_eq!(gl.picture()?.pixel(4, 4), orange);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidValue` for a level, size or border out of range, and `InvalidOperation` for formats that do not go
    /// together. `pixels` must be long enough for rows that start at the [alignment](Self::pixel_storei), at first 4 bytes.
    #[doc(alias = "glTexImage2D")]
    pub fn tex_image_2d(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: impl Into<i32>,
        width: i32,
        height: i32,
        border: i32,
        format: PixelFormat,
        pixel_type: PixelType,
        pixels: Option<&[u8]>,
    ) -> Result {
        let (internal_format, encoding) = (internal_format.into(), (format, pixel_type));
        self.tex_image("glTexImage2D", target, level, internal_format, &[width, height], border, encoding, pixels)
    }

    /// Defines an image of the bound 3D texture, as [`tex_image_2d`](Self::tex_image_2d) does.
    #[doc(alias = "glTexImage3D")]
    pub fn tex_image_3d(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: impl Into<i32>,
        width: i32,
        height: i32,
        depth: i32,
        border: i32,
        format: PixelFormat,
        pixel_type: PixelType,
        pixels: Option<&[u8]>,
    ) -> Result {
        let (internal_format, encoding) = (internal_format.into(), (format, pixel_type));
        self.tex_image(
            "glTexImage3D",
            target,
            level,
            internal_format,
            &[width, height, depth],
            border,
            encoding,
            pixels,
        )
    }

    /// Replaces part of an image of the bound 1D texture.
    #[doc(alias = "glTexSubImage1D")]
    pub fn tex_sub_image_1d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        width: i32,
        format: PixelFormat,
        pixel_type: PixelType,
        pixels: &[u8],
    ) -> Result {
        self.tex_sub_image("glTexSubImage1D", target, level, [xoffset, 0, 0], &[width], (format, pixel_type), pixels)
    }

    /// Replaces part of an image of the bound 2D texture or cube map. The border starts at offset -1.
    #[doc(alias = "glTexSubImage2D")]
    pub fn tex_sub_image_2d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        yoffset: i32,
        width: i32,
        height: i32,
        format: PixelFormat,
        pixel_type: PixelType,
        pixels: &[u8],
    ) -> Result {
        let offsets = [xoffset, yoffset, 0];
        self.tex_sub_image("glTexSubImage2D", target, level, offsets, &[width, height], (format, pixel_type), pixels)
    }

    /// Replaces part of an image of the bound 3D texture.
    #[doc(alias = "glTexSubImage3D")]
    pub fn tex_sub_image_3d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        yoffset: i32,
        zoffset: i32,
        width: i32,
        height: i32,
        depth: i32,
        format: PixelFormat,
        pixel_type: PixelType,
        pixels: &[u8],
    ) -> Result {
        let (offsets, extents) = ([xoffset, yoffset, zoffset], [width, height, depth]);
        self.tex_sub_image("glTexSubImage3D", target, level, offsets, &extents, (format, pixel_type), pixels)
    }

    /// The bytes that a `tex_image` or `tex_sub_image` call with these one to three extents reads, skipped
    /// ones included. 0 for a proxy, and for a size or format that no texture can have.
    pub fn tex_image_len(
        &self,
        target: ImageTarget,
        extents: &[i32],
        format: PixelFormat,
        pixel_type: PixelType,
    ) -> usize {
        let largest = target.texture_target().max_size() as i32 + 2;
        let possible =
            target.has(extents.len()) && !target.is_proxy() && extents.iter().all(|&extent| extent <= largest);
        if possible {
            Layout::span(self.version(), &self.state.pixel_store.unpack, extents, format, pixel_type)
        } else {
            0
        }
    }

    fn tex_image(
        &mut self,
        call: &'static str,
        target: ImageTarget,
        level: i32,
        internal_format: i32,
        extents: &[i32],
        border: i32,
        (format, pixel_type): (PixelFormat, PixelType),
        pixels: Option<&[u8]>,
    ) -> Result {
        let check = || -> Result<(Place, Image, Layout)> {
            target.check(call, |target| target.has(extents.len()))?;
            let place = Place::new(call, target, level)?;
            let layout =
                Layout::new(call, self.version(), &self.state.pixel_store.unpack, extents, format, pixel_type)?;
            let image = place.describe(&self.state, internal_format, extents, border)?;
            place.check_format(image.format.word_format(), format)?;
            if !target.is_proxy() {
                place.check_size(&image, self.largest_side())?;
            }
            Ok((place, image, layout))
        };
        match (check(), pixels) {
            // Display lists do not hold calls on proxies.
            (checked, _) if target.is_proxy() => {
                self.outside_begin_end(call)?;
                checked.map(|(place, image, _)| self.try_on_proxy(place, image))
            }
            (Err(error), _) => self.raise(error),
            (Ok((place, image, _)), None) => self.command(call, move |gl| gl.define_image(place, &image, None)),
            (Ok((place, image, layout)), Some(bytes)) => {
                let define = move |gl: &mut Self, pixels: Pixels| gl.define_from_pixels(place, &image, pixels);
                self.command_with_pixels(call, Ok(layout), bytes, define)
            }
        }
    }

    pub(super) fn try_on_proxy(&mut self, place: Place, image: Image) {
        let possible = place.fits(&image, self.largest_side()) && pixel_count(image.size).is_some();
        self.proxies[place.target as usize].set(0, place.level, possible.then_some(image));
    }

    fn tex_sub_image(
        &mut self,
        call: &'static str,
        target: ImageTarget,
        level: i32,
        offsets: [i32; 3],
        extents: &[i32],
        (format, pixel_type): (PixelFormat, PixelType),
        pixels: &[u8],
    ) -> Result {
        let place = match Place::with_texels(call, extents.len(), target, level) {
            Ok(place) => place,
            Err(error) => return self.raise(error),
        };
        let layout = Layout::new(call, self.version(), &self.state.pixel_store.unpack, extents, format, pixel_type);
        self.command_with_pixels(call, layout, pixels, move |gl, pixels| {
            gl.change_image(place, |gl, texture| {
                let (region, stored) = place.region(&texture.images, offsets, pixels.layout.size)?;
                place.check_format(stored.word_format(), format)?;
                if gl.stream_texels(place, texture, region, pixels)? {
                    return Ok(());
                }
                let texels = Texels::unpack(call, pixels, gl.state.transfer(), stored)?;
                gl.store_texels(place, texture, region, texels)
            })
        })
    }
}

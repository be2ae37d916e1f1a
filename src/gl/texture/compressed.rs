//! Images that are already compressed. Only 2D textures and cube maps can hold one.

use super::place::Place;
use super::texels::Texels;
use crate::memory::reserve;
use crate::pixels::Layout;
use crate::state::{Format, Image, WordFormat};
use crate::sync::lock;
use crate::{CompressedFormat, Context, GlEnum, ImageTarget, Result};

impl Context {
    /// Fails with `InvalidEnum`, since no compressed format suits a 1D texture.
    #[doc(alias = "glCompressedTexImage1D")]
    pub fn compressed_tex_image_1d(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: u32,
        width: i32,
        border: i32,
        data: &[u8],
    ) -> Result {
        self.compressed_tex_image(
            "glCompressedTexImage1D",
            target,
            level,
            internal_format,
            &[width],
            border,
            data.len(),
            Some(data),
        )
    }

    /// Defines an image of the bound 2D texture or cube map from blocks, or tries one on a proxy. `internal_format` is
    /// the GL value of a [`CompressedFormat`], and `data` must be exactly the blocks that cover the image.
    #[doc(alias = "glCompressedTexImage2D")]
    pub fn compressed_tex_image_2d(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: u32,
        width: i32,
        height: i32,
        border: i32,
        data: &[u8],
    ) -> Result {
        self.compressed_tex_image(
            "glCompressedTexImage2D",
            target,
            level,
            internal_format,
            &[width, height],
            border,
            data.len(),
            Some(data),
        )
    }

    /// [`compressed_tex_image_2d`](Self::compressed_tex_image_2d) with `size` bytes of zeroes, as C's null pointer asks for.
    pub fn compressed_tex_image_2d_blank(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: u32,
        width: i32,
        height: i32,
        border: i32,
        size: usize,
    ) -> Result {
        self.compressed_tex_image(
            "glCompressedTexImage2D",
            target,
            level,
            internal_format,
            &[width, height],
            border,
            size,
            None,
        )
    }

    /// Fails with `InvalidEnum`, since no compressed format suits a 3D texture.
    #[doc(alias = "glCompressedTexImage3D")]
    pub fn compressed_tex_image_3d(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: u32,
        width: i32,
        height: i32,
        depth: i32,
        border: i32,
        data: &[u8],
    ) -> Result {
        self.compressed_tex_image(
            "glCompressedTexImage3D",
            target,
            level,
            internal_format,
            &[width, height, depth],
            border,
            data.len(),
            Some(data),
        )
    }

    /// Fails, since no 1D texture is compressed.
    #[doc(alias = "glCompressedTexSubImage1D")]
    pub fn compressed_tex_sub_image_1d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        width: i32,
        format: u32,
        data: &[u8],
    ) -> Result {
        self.compressed_tex_sub_image(
            "glCompressedTexSubImage1D",
            target,
            level,
            [xoffset, 0, 0],
            &[width],
            format,
            data,
        )
    }

    /// Replaces whole blocks of a compressed image. `format` must be the image's own.
    #[doc(alias = "glCompressedTexSubImage2D")]
    pub fn compressed_tex_sub_image_2d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        yoffset: i32,
        width: i32,
        height: i32,
        format: u32,
        data: &[u8],
    ) -> Result {
        self.compressed_tex_sub_image(
            "glCompressedTexSubImage2D",
            target,
            level,
            [xoffset, yoffset, 0],
            &[width, height],
            format,
            data,
        )
    }

    /// Fails, since no 3D texture is compressed.
    #[doc(alias = "glCompressedTexSubImage3D")]
    pub fn compressed_tex_sub_image_3d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        yoffset: i32,
        zoffset: i32,
        width: i32,
        height: i32,
        depth: i32,
        format: u32,
        data: &[u8],
    ) -> Result {
        self.compressed_tex_sub_image(
            "glCompressedTexSubImage3D",
            target,
            level,
            [xoffset, yoffset, zoffset],
            &[width, height, depth],
            format,
            data,
        )
    }

    /// Reads the blocks of a compressed image.
    #[doc(alias = "glGetCompressedTexImage")]
    pub fn get_compressed_tex_image(&self, target: ImageTarget, level: i32, data: &mut [u8]) -> Result {
        const CALL: &str = "glGetCompressedTexImage";
        self.outside_begin_end(CALL)?;
        target.check(CALL, |target| !target.is_proxy())?;
        let place = Place::new(CALL, target, level)?;
        let texture = lock(self.bound_texture(place.target));
        let Some(image) = place.stored(&texture.images)?.filter(|image| image.format.compression().is_some()) else {
            bail!(InvalidOperation, CALL, "the image is not compressed; use glGetTexImage");
        };
        let words = image.all_words(CALL)?;
        let (room, needed) = (data.len(), size_of_val(&*words));
        ensure!(room >= needed, InvalidValue, CALL, "data has room for {room} bytes; the image has {needed}");
        data[..needed].copy_from_slice(words.as_flattened());
        Ok(())
    }

    /// The bytes that [`get_compressed_tex_image`](Self::get_compressed_tex_image) needs. 0 if there is no such image.
    pub fn get_compressed_tex_image_len(&self, target: ImageTarget, level: i32) -> usize {
        let texture = lock(self.bound_texture(target.texture_target()));
        let image = texture.images.get(target.face(), level as usize).filter(|_| !target.is_proxy());
        image.and_then(Image::compressed_bytes).unwrap_or(0)
    }

    fn compression(&self, call: &'static str, format: u32) -> Result<CompressedFormat> {
        self.version().accept(call, "the format", CompressedFormat::parse(call, "the format", format)?)
    }

    fn compressed_tex_image(
        &mut self,
        call: &'static str,
        target: ImageTarget,
        level: i32,
        internal_format: u32,
        extents: &[i32],
        border: i32,
        size: usize,
        data: Option<&[u8]>,
    ) -> Result {
        let described = (|| {
            let compression = self.compression(call, internal_format)?;
            target.check(call, |target| target.has(extents.len()))?;
            let place = Place::new(call, target, level)?;
            Ok((place, place.describe(&self.state, internal_format as i32, extents, border)?, compression))
        })();
        // Display lists do not hold calls on proxies.
        if target.is_proxy() {
            self.outside_begin_end(call)?;
            return described.map(|(place, image, _)| self.try_on_proxy(place, image));
        }
        let checked = described.and_then(|(place, image, compression)| {
            place.check_size(&image, self.largest_side())?;
            check_bytes(call, compression, image.size, size)?;
            Ok((place, image, data.map(|data| blocks(call, data)).transpose()?))
        });
        match checked {
            Ok((place, image, words)) => self.command(call, move |gl| gl.define_image(place, &image, words.clone())),
            Err(error) => self.raise(error),
        }
    }

    fn compressed_tex_sub_image(
        &mut self,
        call: &'static str,
        target: ImageTarget,
        level: i32,
        offsets: [i32; 3],
        extents: &[i32],
        format: u32,
        data: &[u8],
    ) -> Result {
        let checked = (|| {
            let compression = self.compression(call, format)?;
            ensure!(extents.len() == 2, InvalidEnum, call, "only 2D textures and cube maps can be compressed");
            let (place, size) = (Place::with_texels(call, 2, target, level)?, Layout::size(call, extents)?);
            check_bytes(call, compression, size, data.len())?;
            Ok((place, size, blocks(call, data)?))
        })();
        let (place, size, words) = match checked {
            Ok(checked) => checked,
            Err(error) => return self.raise(error),
        };
        self.command(call, move |gl| {
            gl.change_image(place, |gl, texture| {
                let (region, Format { value, .. }) = place.region(&texture.images, offsets, size)?;
                ensure!(
                    value == format,
                    InvalidOperation,
                    call,
                    "the format is {format:#06x}; the image's is {value:#06x}"
                );
                gl.store_texels(place, texture, region, words.clone())
            })
        })
    }
}

impl Image {
    /// `None` unless it is compressed.
    pub(super) fn compressed_bytes(&self) -> Option<usize> {
        Some(self.format.compression()?.words(self.size).saturating_mul(4))
    }
}

fn check_bytes(call: &'static str, format: CompressedFormat, size: [u32; 3], given: usize) -> Result {
    let ([width, height, _], needed) = (size, format.words(size).saturating_mul(4));
    ensure!(
        given == needed,
        InvalidValue,
        call,
        "the data has {given} bytes; {width} by {height} texels of {} take {needed}",
        format.gl_name()
    );
    Ok(())
}

fn blocks(call: &'static str, data: &[u8]) -> Result<Texels> {
    let mut words = reserve(call, data.len() / 4)?;
    words.extend_from_slice(data.as_chunks().0);
    Ok(Texels { format: WordFormat::Bytes, words })
}

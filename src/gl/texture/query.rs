//! Reads texture images and their properties.

use super::place::Place;
use crate::draw::{Surface, Values};
use crate::pixels::{Layout, Luminance, Pixels, PixelsMut, interleave, rows_within};
use crate::state::{Image, Region};
use crate::sync::lock;
use crate::{
    BaseFormat, ComponentType, Context, GlEnum, ImageTarget, PixelFormat, PixelType, Result, TexLevelParam,
    TextureTarget,
};
use std::borrow::Cow;

impl Context {
    /// Reads an image of a bound texture with its border, first row first. Pixel transfer does not apply.
    /// It waits for the device if the image is there.
    #[doc(alias = "glGetTexImage")]
    pub fn get_tex_image(
        &self,
        target: ImageTarget,
        level: i32,
        format: PixelFormat,
        pixel_type: PixelType,
        pixels: &mut [u8],
    ) -> Result {
        const CALL: &str = "glGetTexImage";
        self.outside_begin_end(CALL)?;
        target.check(CALL, |target| !target.is_proxy())?;
        let place = Place::new(CALL, target, level)?;
        ensure!(!format.is_index(), InvalidEnum, CALL, "format is {}; accepted: colour or depth", format.gl_name());
        let texture = lock(self.bound_texture(place.target));
        let image = place.stored(&texture.images)?;
        let extents = image.map_or([0; 3], |image| image.size.map(|extent| extent as i32));
        let packing = &self.state.pixel_store.pack;
        let layout =
            Layout::new(CALL, self.version(), packing, &extents[..place.target.dimensions()], format, pixel_type)?;
        let Some(image) = image else { return Ok(()) };
        let stored = image.format.word_format();
        place.check_format(stored, format)?;
        let exists = format != PixelFormat::DepthStencil || image.format.has_stencil();
        ensure!(exists, InvalidOperation, CALL, "format is GL_DEPTH_STENCIL; the texture holds no stencil values");

        let (mut out, mut words) = (PixelsMut::new(CALL, layout, pixels)?, Vec::new());
        let texels = self.read_texels(CALL, image, place.target)?;
        for (row, texels) in layout.rows().zip(texels.chunks_exact(image.size[0].max(1) as usize * stored.words())) {
            texels.clone_into(&mut words);
            stored.expose(image.format.base(), &mut words);
            let source = Pixels::of_words(stored, [image.size[0], 1, 1], &words);
            out.pack(row, 0, source.row([0, 0]), self.state.no_transfer(), Luminance::Red);
        }
        Ok(())
    }

    fn read_texels<'a>(
        &self,
        call: &'static str,
        image: &'a Image,
        target: TextureTarget,
    ) -> Result<Cow<'a, [[u8; 4]]>> {
        let mut texels = image.texels(call)?;
        let Some(subresource) = image.subresource.as_ref().filter(|_| image.format.compression().is_none()) else {
            return Ok(texels);
        };
        self.submit_shared()?;
        let (stored, format) = (image.stored(target), image.format.word_format());
        let planes =
            if format.has_depth() { &[Values::Depths, Values::Indexes][..format.words()] } else { &[Values::Colors] };
        let mut rows = rows_within(image.size, stored, format.words());
        for slice in 0..stored.size[2] {
            let (surface, area) = (Surface::Stored(subresource.deeper(slice)), Region::whole(stored.size).rect());
            let words = interleave(
                planes.iter().map(|&values| self.read_surface(call, &surface, values, area)).collect::<Result<_>>()?,
            );
            for (row, place) in words.chunks_exact(stored.size[0] as usize * format.words()).zip(&mut rows) {
                texels.to_mut()[place].copy_from_slice(row);
            }
        }
        Ok(texels)
    }

    /// The bytes that [`get_tex_image`](Self::get_tex_image) needs, skipped ones included. 0 if there is no such image.
    pub fn get_tex_image_len(
        &self,
        target: ImageTarget,
        level: i32,
        format: PixelFormat,
        pixel_type: PixelType,
    ) -> usize {
        let texture = lock(self.bound_texture(target.texture_target()));
        let image = texture.images.get(target.face(), level as usize).filter(|_| !target.is_proxy());
        let extents = image.map_or([0; 3], |image| image.size.map(|extent| extent as i32));
        Layout::span(
            self.version(),
            &self.state.pixel_store.pack,
            &extents[..texture.target.dimensions()],
            format,
            pixel_type,
        )
    }

    /// A property of an image of a bound texture, or of the last image tried on a proxy. Sizes are 0 if there is none.
    #[doc(alias = "glGetTexLevelParameteriv")]
    pub fn get_tex_level_parameteriv(&self, target: ImageTarget, level: i32, pname: TexLevelParam) -> Result<i32> {
        const CALL: &str = "glGetTexLevelParameter";
        self.outside_begin_end(CALL)?;
        let (place, pname) = (Place::new(CALL, target, level)?, self.version().accept(CALL, "pname", pname)?);
        let texture = lock(self.bound_texture(place.target));
        let images = if target.is_proxy() { &self.proxies[place.target as usize] } else { &texture.images };
        let image = images.get(place.face, place.level);
        if pname == TexLevelParam::CompressedImageSize {
            let Some(bytes) = image.and_then(Image::compressed_bytes).filter(|_| !target.is_proxy()) else {
                bail!(InvalidOperation, CALL, "the image is not compressed, or is a proxy's");
            };
            return Ok(bytes as i32);
        }
        Ok(match image {
            Some(image) => property(image, pname) as i32,
            // One component is GL's initial internal format.
            None => (pname == TexLevelParam::InternalFormat).into(),
        })
    }

    /// [`get_tex_level_parameteriv`](Self::get_tex_level_parameteriv) as a float.
    #[doc(alias = "glGetTexLevelParameterfv")]
    pub fn get_tex_level_parameterfv(&self, target: ImageTarget, level: i32, pname: TexLevelParam) -> Result<f32> {
        Ok(self.get_tex_level_parameteriv(target, level, pname)? as f32)
    }
}

fn property(image: &Image, pname: TexLevelParam) -> u32 {
    use BaseFormat::*;
    use TexLevelParam::*;
    match (pname, image.format.base()) {
        (Width | Height | Depth, _) => image.size[pname as usize],
        (Border, _) => image.border,
        (InternalFormat, _) => image.format.value,
        (Compressed, _) => image.format.compression().is_some().into(),
        (RedSize | GreenSize | BlueSize | AlphaSize, _) => image.format.bits()[pname as usize - RedSize as usize],
        (DepthSize | StencilSize, _) => image.format.bits()[4 + pname as usize - DepthSize as usize],
        (LuminanceSize, Luminance | LuminanceAlpha) | (IntensitySize, Intensity) => image.format.component_bits(),
        (RedType | GreenType | BlueType | AlphaType | LuminanceType | IntensityType | DepthType, _) => {
            let size = TexLevelParam::ALL[RedSize as usize + pname as usize - RedType as usize];
            let kind = match () {
                () if property(image, size) == 0 => ComponentType::None,
                () if image.format.has_float_color() || image.format.has_float_depth() => ComponentType::Float,
                () => ComponentType::UnsignedNormalized,
            };
            kind.to_gl()
        }
        _ => 0,
    }
}

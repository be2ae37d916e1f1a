//! Reads texture images and their properties.

use super::place::Place;
use crate::pixels::{Layout, Luminance, Pixels, PixelsMut};
use crate::state::{Image, lock};
use crate::{BaseFormat, Context, GlEnum, ImageTarget, PixelFormat, PixelType, Result, TexLevelParam};

impl Context {
    /// Reads an image of a bound texture with its border, first row first. Pixel transfer does not apply.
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
        let layout = Layout::new(CALL, packing, &extents[..place.target.dimensions()], format, pixel_type)?;
        let Some(image) = image else { return Ok(()) };
        let stored = image.word_format();
        place.check_format(stored, format)?;
        let exists = format != PixelFormat::DepthStencil || stored == format;
        ensure!(exists, InvalidOperation, CALL, "format is GL_DEPTH_STENCIL; the texture holds no stencil values");

        let (mut out, mut words) = (PixelsMut::new(CALL, layout, pixels)?, Vec::new());
        for (row, texels) in layout.rows().zip(image.texels.chunks_exact(image.size[0].max(1) as usize)) {
            words.clear();
            words.extend(texels.iter().map(|&texel| image.base.expose(texel)));
            let source = Pixels::of_words(stored, [image.size[0], 1, 1], &words);
            out.pack(row, 0, source.row([0, 0]), self.state.no_transfer(), Luminance::Red);
        }
        Ok(())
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
        Layout::span(&self.state.pixel_store.pack, &extents[..texture.target.dimensions()], format, pixel_type)
    }

    /// A property of an image of a bound texture, or of the last image tried on a proxy. Sizes are 0 if there is none.
    pub fn get_tex_level_parameteriv(&self, target: ImageTarget, level: i32, pname: TexLevelParam) -> Result<i32> {
        const CALL: &str = "glGetTexLevelParameter";
        self.outside_begin_end(CALL)?;
        let place = Place::new(CALL, target, level)?;
        ensure!(pname != TexLevelParam::CompressedImageSize, InvalidOperation, CALL, "the image is not compressed");
        let texture = lock(self.bound_texture(place.target));
        let images = if target.is_proxy() { &self.proxies[place.target as usize] } else { &texture.images };
        Ok(match images.get(place.face, place.level) {
            Some(image) => property(image, pname) as i32,
            // One component is GL's initial internal format.
            None => (pname == TexLevelParam::InternalFormat).into(),
        })
    }

    /// [`get_tex_level_parameteriv`](Self::get_tex_level_parameteriv) as a float.
    pub fn get_tex_level_parameterfv(&self, target: ImageTarget, level: i32, pname: TexLevelParam) -> Result<f32> {
        Ok(self.get_tex_level_parameteriv(target, level, pname)? as f32)
    }
}

fn property(image: &Image, pname: TexLevelParam) -> u32 {
    use BaseFormat::*;
    use TexLevelParam::*;
    match (pname, image.base) {
        (Width | Height | Depth, _) => image.size[pname as usize],
        (Border, _) => image.border,
        (InternalFormat, _) => image.internal_format,
        (RedSize | GreenSize | BlueSize, Rgb | Rgba)
        | (AlphaSize, Alpha | LuminanceAlpha | Rgba)
        | (LuminanceSize, Luminance | LuminanceAlpha)
        | (IntensitySize, Intensity) => 8,
        (DepthSize, DepthComponent) => 24,
        (StencilSize, _) if image.word_format() == PixelFormat::DepthStencil => 8,
        _ => 0,
    }
}

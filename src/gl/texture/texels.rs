//! Stores texels, wherever they come from, and keeps generated mipmaps up to date.

use super::place::Place;
use crate::pixels::{Pixels, Transfer, checked_pixel_count, next_level, reserve};
use crate::state::{Image, Region, TextureObject, lock};
use crate::{Context, Result};
use std::sync::Arc;

impl Context {
    /// Gives the bound texture an image like `description`. It is black outside `contents`, which are pixels and their origin.
    pub(crate) fn define_image(
        &mut self,
        place: Place,
        description: &Image,
        contents: Option<(Pixels, [u32; 3])>,
    ) -> Result {
        let count = checked_pixel_count(place.call, description.size)?;
        contents.map_or(Ok(()), |(pixels, _)| pixels.check(place.call))?;
        let mut image = Image { texels: reserve(place.call, count)?, ..*description };
        if let Some((pixels, origin)) = contents {
            store(&mut image, origin, pixels, self.state.transfer());
        }
        pad(&mut image, count);

        let texture = self.bound_texture(place.target).clone();
        let texture = &mut lock(&texture);
        if texture.images.host.is_some() {
            texture.images = Arc::default();
        }
        self.images_mut(texture)?.set(place.face, place.level, Some(image));
        self.recorder.recording.new_texels += count;
        self.generate_mipmaps(place, texture)
    }

    /// `pixels` must lie within the image when placed at `origin`.
    pub(crate) fn replace_texels(
        &mut self,
        place: Place,
        texture: &mut TextureObject,
        origin: [u32; 3],
        pixels: Pixels,
    ) -> Result {
        pixels.check(place.call)?;
        let region = Region { face: place.face, level: place.level, origin, size: pixels.layout.size };
        if region.size.contains(&0) {
            return Ok(());
        }
        if let Some(image) = self.images_mut(texture)?.edit(region) {
            store(image, origin, pixels, self.state.transfer());
        }
        self.generate_mipmaps(place, texture)
    }

    /// Follows a change of the image at `place`.
    fn generate_mipmaps(&mut self, place: Place, texture: &mut TextureObject) -> Result {
        let params = texture.params;
        if !params.generate_mipmap || place.level != params.base_level as usize {
            return Ok(());
        }
        let images = self.images_mut(texture)?;
        let shrinks = |image: &&Image| {
            let size = image.inner_size(place.target);
            !size.contains(&0) && size != [1; 3]
        };
        for level in place.level..params.max_level as usize {
            let Some(image) = images.get(place.face, level).filter(shrinks) else { break };
            let next = next_level(place.call, image, place.target)?;
            images.set(place.face, level + 1, Some(next));
        }
        Ok(())
    }
}

fn store(image: &mut Image, origin: [u32; 3], pixels: Pixels, transfer: Transfer) {
    let ([left, bottom, front], [width, height, _]) = (origin.map(|at| at as usize), image.size.map(|at| at as usize));
    let into = image.word_format();
    for [y, z] in pixels.layout.rows() {
        let start = ((front + z) * height + bottom + y) * width + left;
        let end = start + pixels.layout.size[0] as usize;
        // A new image grows row by row, so that its memory is passed over once.
        pad(image, end);
        let texels = &mut image.texels[start..end];
        pixels.row([y, z]).unpack(transfer, into, 0, texels);
        image.base.reduce(texels);
    }
}

/// Adds black texels until there are `count`.
fn pad(image: &mut Image, count: usize) {
    if image.texels.len() < count {
        let mut black = [[0; 4]];
        image.base.reduce(&mut black);
        image.texels.resize(count, black[0]);
    }
}

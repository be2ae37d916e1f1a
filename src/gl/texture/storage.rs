//! `ARB_texture_storage`: all the images of a texture at once, whose sizes and format then stay.

use super::place::Place;
use crate::memory::expect_room;
use crate::pixels::checked_pixel_count;
use crate::state::{Images, TextureObject};
use crate::sync::lock;
use crate::{CompressedFormat, Context, GlEnum, InternalFormat, Result, StorageTarget, TextureTarget};

impl Context {
    /// Gives the bound 1D texture its levels, as [`tex_storage_2d`](Self::tex_storage_2d) does.
    #[doc(alias = "glTexStorage1D")]
    pub fn tex_storage_1d(
        &mut self,
        target: StorageTarget,
        levels: i32,
        internal_format: impl Into<i32>,
        width: i32,
    ) -> Result {
        self.tex_storage("glTexStorage1D", target, levels, internal_format.into(), &[width])
    }

    /// Gives the bound 2D texture, rectangle or cube map this many black levels, or tries that on a proxy.
    ///
    /// `internal_format` must name its sizes, as `Rgba8` does. From then on only the texels can change.
    /// A display list does not hold this call.
    #[doc(alias = "glTexStorage2D")]
    pub fn tex_storage_2d(
        &mut self,
        target: StorageTarget,
        levels: i32,
        internal_format: impl Into<i32>,
        width: i32,
        height: i32,
    ) -> Result {
        self.tex_storage("glTexStorage2D", target, levels, internal_format.into(), &[width, height])
    }

    /// Gives the bound 3D texture its levels, as [`tex_storage_2d`](Self::tex_storage_2d) does.
    #[doc(alias = "glTexStorage3D")]
    pub fn tex_storage_3d(
        &mut self,
        target: StorageTarget,
        levels: i32,
        internal_format: impl Into<i32>,
        width: i32,
        height: i32,
        depth: i32,
    ) -> Result {
        self.tex_storage("glTexStorage3D", target, levels, internal_format.into(), &[width, height, depth])
    }

    fn tex_storage(
        &mut self,
        call: &'static str,
        named: StorageTarget,
        levels: i32,
        internal_format: i32,
        extents: &[i32],
    ) -> Result {
        self.require_2_1(call)?;
        self.outside_begin_end(call)?;
        // The proxies follow the textures, in the same order.
        let (target, is_proxy) =
            (TextureTarget::ALL[named as usize % TextureTarget::ALL.len()], named as usize >= TextureTarget::ALL.len());
        let (name, dimensions) = (named.gl_name(), extents.len());
        ensure!(target.dimensions() == dimensions, InvalidEnum, call, "target is {name}, which is not {dimensions}D");
        ensure!(
            is_sized(internal_format as u32),
            InvalidEnum,
            call,
            "internal format is {internal_format:#06x}; accepted: a sized one, such as GL_RGBA8"
        );
        ensure!(
            extents.iter().all(|&extent| extent > 0),
            InvalidValue,
            call,
            "the size is {extents:?}; accepted: 1 or more"
        );
        ensure!(levels > 0, InvalidValue, call, "levels is {levels}; accepted: 1 or more");

        let place = Place { call, target, face: 0, level: 0 };
        let base = place.describe(&self.state, internal_format, extents, 0)?;
        let most = if target.last_level() == 0 { 1 } else { usize::MAX };
        let chain: Vec<_> =
            std::iter::successors(Some(base.clone()), |image| image.halved(target)).take(most).collect();
        let Some(chain) = chain.get(..levels as usize) else {
            bail!(InvalidOperation, call, "levels is {levels}; at this size a {name} has at most {}", chain.len())
        };
        let mut images = Images::default();
        for face in 0..target.faces() {
            chain.iter().enumerate().for_each(|(level, image)| images.set(face, level, Some(image.clone())));
        }
        if is_proxy {
            self.proxies[target as usize] =
                if place.fits(&base, self.largest_side()) { images } else { Images::default() };
            return Ok(());
        }
        place.check_size(&base, self.largest_side())?;
        let words = checked_pixel_count(call, base.size)? * base.format.for_texture().word_format().words();
        expect_room(call, words.saturating_mul(4 * target.faces()))?;

        let mut texture = lock(self.bound_texture(target));
        ensure!(texture.name != 0, InvalidOperation, call, "texture 0 is bound; bind one from glGenTextures");
        texture.check_mutable(call)?;
        (texture.images, texture.immutable_levels) = (images, Some(levels as u32));
        drop(texture);
        self.change_textures();
        self.after_texture_change()
    }
}

/// A format is sized if its name has a number in it.
fn is_sized(format: u32) -> bool {
    CompressedFormat::from_gl(format).is_some()
        || InternalFormat::from_gl(format).is_some_and(|format| format.gl_name().contains(char::is_numeric))
}

impl TextureObject {
    /// Fails unless its images may be defined anew.
    pub(super) fn check_mutable(&self, call: &'static str) -> Result {
        ensure!(
            self.immutable_levels.is_none(),
            InvalidOperation,
            call,
            "texture {} got its images from glTexStorage; change their texels with glTexSubImage",
            self.name
        );
        Ok(())
    }
}

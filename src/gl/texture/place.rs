//! Checks the arguments that name and describe a texture image.

use crate::limits::MAX_TEXTURE_SIZE;
use crate::pixels::{Layout, s3tc};
use crate::state::{Contents, Format, Image, Images, Region, State, WordFormat};
use crate::{GlEnum, ImageTarget, PixelFormat, Result, TextureTarget};

impl ImageTarget {
    pub(crate) fn texture_target(self) -> TextureTarget {
        match self {
            Self::Texture1D | Self::ProxyTexture1D => TextureTarget::Texture1D,
            Self::Texture2D | Self::ProxyTexture2D => TextureTarget::Texture2D,
            Self::Texture3D | Self::ProxyTexture3D => TextureTarget::Texture3D,
            Self::TextureRectangle | Self::ProxyTextureRectangle => TextureTarget::TextureRectangle,
            _ => TextureTarget::TextureCubeMap,
        }
    }

    pub(crate) fn is_proxy(self) -> bool {
        self as usize >= Self::ProxyTexture1D as usize && self != Self::TextureRectangle
    }

    pub(crate) fn face(self) -> usize {
        (self as usize).checked_sub(Self::TextureCubeMapPositiveX as usize).filter(|&face| face < 6).unwrap_or(0)
    }

    /// Fails unless the target is among those that `accepts`.
    pub(crate) fn check(self, call: &'static str, accepts: impl Fn(Self) -> bool) -> Result {
        if accepts(self) {
            return Ok(());
        }
        let accepted: Vec<_> =
            Self::ALL.iter().filter(|&&target| accepts(target)).map(|target| target.gl_name()).collect();
        bail!(InvalidEnum, call, "target is {}; accepted: {}", self.gl_name(), accepted.join(", "))
    }

    pub(crate) fn has(self, dimensions: usize) -> bool {
        self.texture_target().dimensions() == dimensions
    }
}

/// One level of one face, as a call names it.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub call: &'static str,
    pub target: TextureTarget,
    pub face: usize,
    pub level: usize,
}

impl Place {
    pub fn new(call: &'static str, target: ImageTarget, level: i32) -> Result<Self> {
        let last = target.texture_target().last_level();
        ensure!((0..=last).contains(&level), InvalidValue, call, "level is {level}; accepted: 0 to {last}");
        Ok(Self { call, target: target.texture_target(), face: target.face(), level: level as usize })
    }

    /// For a call with this many dimensions that needs texels, which a proxy lacks.
    pub fn with_texels(call: &'static str, dimensions: usize, target: ImageTarget, level: i32) -> Result<Self> {
        target.check(call, |target| target.has(dimensions) && !target.is_proxy())?;
        Self::new(call, target, level)
    }

    /// The image that these arguments describe, without texels. Its size has yet to pass [`check_size`](Self::check_size).
    pub fn describe(self, state: &State, internal_format: i32, extents: &[i32], border: i32) -> Result<Image> {
        let (call, value) = (self.call, internal_format as u32);
        let has_border = self.target != TextureTarget::TextureRectangle;
        ensure!(
            (0..=has_border.into()).contains(&border),
            InvalidValue,
            call,
            "border is {border}; accepted: 0{}",
            if has_border { ", 1" } else { "" }
        );
        let size = Layout::size(call, extents)?;
        let Some(format) = state.format(value).filter(|format| format.contents != Contents::Stencil) else {
            bail!(
                InvalidValue,
                call,
                "internal format is {value:#06x}; accepted: 1 to 4, or a base, sized or compressed format"
            )
        };
        let suits = self.target != TextureTarget::Texture3D || !format.has_depth();
        ensure!(suits, InvalidOperation, call, "a 3D texture cannot hold depths");
        if format.compression().is_some() {
            let suits = matches!(self.target, TextureTarget::Texture2D | TextureTarget::TextureCubeMap);
            ensure!(
                suits,
                InvalidEnum,
                call,
                "a {} cannot be compressed; accepted: 2D textures and cube maps",
                self.target.gl_name()
            );
            ensure!(border == 0, InvalidOperation, call, "border is {border}; a compressed image has none");
        }
        Ok(Image::blank(size, border as u32, format))
    }

    /// Without the border, on a device whose 2D textures have up to `side` texels each way.
    fn largest(self, image: &Image, side: u32) -> u32 {
        // A small device has no room for the wide image in which bordered levels are laid side by side.
        let room = if image.border > 0 && side < MAX_TEXTURE_SIZE { side / 4 } else { side };
        self.target.max_size().min(room) >> self.level
    }

    pub fn fits(self, image: &Image, side: u32) -> bool {
        let accepted = 2 * image.border..=2 * image.border + self.largest(image, side);
        image.size[..self.target.dimensions()].iter().all(|extent| accepted.contains(extent))
            && (self.target.faces() == 1 || image.size[0] == image.size[1])
    }

    pub fn check_size(self, image: &Image, side: u32) -> Result {
        ensure!(
            self.fits(image, side),
            InvalidValue,
            self.call,
            "the size is {:?}; accepted at level {}: 0 to {} plus twice the border{}",
            &image.size[..self.target.dimensions()],
            self.level,
            self.largest(image, side),
            if self.target.faces() > 1 { ", and square" } else { "" }
        );
        Ok(())
    }

    /// The image, to read or edit its texels.
    pub fn stored(self, images: &Images) -> Result<Option<&Image>> {
        ensure!(
            images.host.is_none(),
            InvalidOperation,
            self.call,
            "the texture samples a host's texture; read or write that through wgpu, or replace it with glTexImage2D"
        );
        Ok(images.get(self.face, self.level))
    }

    /// The box that a sub-image call replaces, and the format of the image.
    pub fn region(self, images: &Images, offsets: [i32; 3], size: [u32; 3]) -> Result<(Region, Format)> {
        let Self { call, level, target, .. } = self;
        let Some(image) = self.stored(images)? else {
            bail!(InvalidOperation, call, "level {level} has no image; define it with glTexImage first");
        };
        let mut origin = [0; 3];
        for axis in 0..target.dimensions() {
            let (start, border) = (i64::from(offsets[axis]), i64::from(image.border));
            let (end, limit) = (start + i64::from(size[axis]), i64::from(image.size[axis]) - border);
            let name = ["x", "y", "z"][axis];
            let inside = start >= -border && end <= limit;
            ensure!(inside, InvalidValue, call, "{name} runs from {start} to {end}; accepted: {} to {limit}", -border);
            origin[axis] = (start + border) as u32;
            let is_at_edge = |at: i64| at % i64::from(s3tc::SIDE) == 0;
            let is_whole =
                image.format.compression().is_none() || is_at_edge(start) && (is_at_edge(end) || end == limit);
            ensure!(
                is_whole,
                InvalidOperation,
                call,
                "{name} runs from {start} to {end}; a compressed image changes in blocks of 4"
            );
        }
        Ok((Region { origin, size }, image.format))
    }

    /// Fails unless pixels of `format` can become texels of the format `stored`, or come from them.
    pub fn check_format(self, stored: WordFormat, format: PixelFormat) -> Result {
        let (call, name) = (self.call, format.gl_name());
        let holds = if stored.has_depth() { "depths" } else { "colours" };
        let alike = stored.has_depth() == format.has_depth();
        ensure!(alike, InvalidOperation, call, "format is {name}; the texture holds {holds}");
        ensure!(format != PixelFormat::StencilIndex, InvalidEnum, call, "format is {name}; accepted: colour or depth");
        Ok(())
    }
}

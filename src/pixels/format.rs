//! What each pixel format, pixel type and internal format means.

use crate::{BaseFormat, GlEnum, InternalFormat, PixelFormat, PixelType, Result};

/// Among a format's channels, where 0 to 3 are red, green, blue and alpha.
pub(super) const LUMINANCE: usize = 4;

impl PixelFormat {
    /// The channel of each element of a pixel.
    #[inline]
    pub(super) fn channels(self) -> &'static [usize] {
        match self {
            Self::ColorIndex | Self::StencilIndex | Self::DepthComponent | Self::Red => &[0],
            Self::Green => &[1],
            Self::Blue => &[2],
            Self::Alpha => &[3],
            Self::Rgb => &[0, 1, 2],
            Self::Rgba => &[0, 1, 2, 3],
            Self::Bgr => &[2, 1, 0],
            Self::Bgra => &[2, 1, 0, 3],
            Self::Abgr => &[3, 2, 1, 0],
            Self::Luminance => &[LUMINANCE],
            Self::LuminanceAlpha => &[LUMINANCE, 3],
        }
    }

    pub(crate) fn is_index(self) -> bool {
        matches!(self, Self::ColorIndex | Self::StencilIndex)
    }

    pub(super) fn accepts(self, pixel_type: PixelType) -> bool {
        match pixel_type.fields().len() {
            0 => pixel_type != PixelType::Bitmap || self.is_index(),
            3 => self == Self::Rgb,
            _ => self.channels().len() == 4,
        }
    }

    /// Fails unless `pixel_type` can hold this format.
    pub(super) fn check(self, call: &'static str, pixel_type: PixelType) -> Result {
        if self.accepts(pixel_type) {
            return Ok(());
        }
        let (format, name) = (self.gl_name(), pixel_type.gl_name());
        match pixel_type.fields().len() {
            0 => bail!(InvalidEnum, call, "format is {format}; accepted with {name}: GL_COLOR_INDEX, GL_STENCIL_INDEX"),
            3 => bail!(InvalidOperation, call, "format is {format}; accepted with {name}: GL_RGB"),
            _ => bail!(InvalidOperation, call, "format is {format}; accepted with {name}: GL_RGBA, GL_BGRA"),
        }
    }
}

impl PixelType {
    /// The bytes in one element, or in one packed pixel.
    #[inline]
    pub(super) fn bytes(self) -> usize {
        use PixelType::*;
        match self {
            UnsignedByte | Byte | Bitmap | UnsignedByte332 | UnsignedByte233Rev => 1,
            UnsignedInt | Int | Float => 4,
            UnsignedInt8888 | UnsignedInt8888Rev | UnsignedInt1010102 | UnsignedInt2101010Rev => 4,
            _ => 2,
        }
    }

    /// The lowest bit and the width of each element of a packed pixel. Empty for the other types.
    #[inline]
    pub(super) fn fields(self) -> &'static [(u32, u32)] {
        match self {
            Self::UnsignedByte332 => &[(5, 3), (2, 3), (0, 2)],
            Self::UnsignedByte233Rev => &[(0, 3), (3, 3), (6, 2)],
            Self::UnsignedShort565 => &[(11, 5), (5, 6), (0, 5)],
            Self::UnsignedShort565Rev => &[(0, 5), (5, 6), (11, 5)],
            Self::UnsignedShort4444 => &[(12, 4), (8, 4), (4, 4), (0, 4)],
            Self::UnsignedShort4444Rev => &[(0, 4), (4, 4), (8, 4), (12, 4)],
            Self::UnsignedShort5551 => &[(11, 5), (6, 5), (1, 5), (0, 1)],
            Self::UnsignedShort1555Rev => &[(0, 5), (5, 5), (10, 5), (15, 1)],
            Self::UnsignedInt8888 => &[(24, 8), (16, 8), (8, 8), (0, 8)],
            Self::UnsignedInt8888Rev => &[(0, 8), (8, 8), (16, 8), (24, 8)],
            Self::UnsignedInt1010102 => &[(22, 10), (12, 10), (2, 10), (0, 2)],
            Self::UnsignedInt2101010Rev => &[(0, 10), (10, 10), (20, 10), (30, 2)],
            _ => &[],
        }
    }

    /// The element that stands for 1, in a type that is not packed.
    #[inline]
    pub(super) fn one(self) -> u32 {
        match self {
            Self::UnsignedByte => u8::MAX.into(),
            Self::Byte => i8::MAX as u32,
            Self::UnsignedShort => u16::MAX.into(),
            Self::Short => i16::MAX as u32,
            Self::UnsignedInt => u32::MAX,
            Self::Int => i32::MAX as u32,
            _ => 1,
        }
    }
}

impl InternalFormat {
    pub(crate) fn base(self) -> BaseFormat {
        let reached = |first: Self| self as usize >= first as usize;
        match () {
            () if reached(Self::DepthComponent) => BaseFormat::DepthComponent,
            () if reached(Self::Rgba) => BaseFormat::Rgba,
            () if reached(Self::Rgb) => BaseFormat::Rgb,
            () if reached(Self::Intensity) => BaseFormat::Intensity,
            () if reached(Self::LuminanceAlpha) => BaseFormat::LuminanceAlpha,
            () if reached(Self::Luminance) => BaseFormat::Luminance,
            () => BaseFormat::Alpha,
        }
    }

    /// With no compressed format to choose, GL replaces a generic one by its base format.
    pub(crate) fn as_stored(self) -> u32 {
        use InternalFormat::*;
        match self {
            CompressedAlpha | CompressedLuminance | CompressedLuminanceAlpha => self.base().to_gl(),
            CompressedIntensity | CompressedRgb | CompressedRgba => self.base().to_gl(),
            _ => self.to_gl(),
        }
    }
}

impl BaseFormat {
    /// Turns RGBA into what a look-up in a texture of this format returns.
    pub(crate) fn reduce(self, texels: &mut [[u8; 4]]) {
        fn each(texels: &mut [[u8; 4]], reduce: impl Fn([u8; 4]) -> [u8; 4]) {
            texels.iter_mut().for_each(|texel| *texel = reduce(*texel));
        }
        match self {
            Self::Alpha => each(texels, |[.., a]| [0, 0, 0, a]),
            Self::Luminance => each(texels, |[r, ..]| [r, r, r, 255]),
            Self::LuminanceAlpha => each(texels, |[r, .., a]| [r, r, r, a]),
            Self::Intensity => each(texels, |[r, ..]| [r; 4]),
            Self::Rgb => each(texels, |[r, g, b, _]| [r, g, b, 255]),
            Self::Rgba | Self::DepthComponent => {}
        }
    }

    /// A stored texel as `glGetTexImage` sees it.
    pub(crate) fn expose(self, texel: [u8; 4]) -> [u8; 4] {
        match self {
            Self::Luminance | Self::Intensity => [texel[0], 0, 0, 255],
            Self::LuminanceAlpha => [texel[0], 0, 0, texel[3]],
            _ => texel,
        }
    }
}

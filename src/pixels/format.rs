//! What each pixel format and pixel type means.

use crate::{Error, ErrorKind, GlEnum, PixelFormat, PixelType, Result};

/// Among a format's channels, where 0 to 3 are red, green, blue and alpha.
pub(super) const LUMINANCE: usize = 4;

impl PixelFormat {
    /// The channel of each element of a pixel.
    #[inline]
    pub(super) fn channels(self) -> &'static [usize] {
        match self {
            Self::ColorIndex | Self::StencilIndex | Self::DepthComponent | Self::Red => &[0],
            Self::DepthStencil | Self::Rg => &[0, 1],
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

    pub(crate) fn has_depth(self) -> bool {
        matches!(self, Self::DepthComponent | Self::DepthStencil)
    }

    pub(super) fn accepts(self, pixel_type: PixelType) -> bool {
        match pixel_type.formats() {
            [] => self != Self::DepthStencil,
            formats => formats.contains(&self),
        }
    }

    /// Fails unless `pixel_type` can hold this format.
    pub(super) fn check(self, call: &'static str, pixel_type: PixelType) -> Result {
        let lacks_stencil = self == Self::DepthStencil && !self.accepts(pixel_type);
        let name = pixel_type.gl_name();
        ensure!(
            !lacks_stencil,
            InvalidEnum,
            call,
            "type is {name}; accepted with GL_DEPTH_STENCIL: GL_UNSIGNED_INT_24_8, GL_FLOAT_32_UNSIGNED_INT_24_8_REV"
        );
        if self.accepts(pixel_type) { Ok(()) } else { Err(pixel_type.mismatch(call, self.gl_name())) }
    }
}

impl PixelType {
    /// Like [`PixelFormat::parse`](GlEnum::parse), for a format that goes with this type. With a packed
    /// type, a value that is no format at all is as much an `InvalidOperation` as a format that does not match.
    pub fn parse_format(self, call: &'static str, format: u32) -> Result<PixelFormat> {
        match PixelFormat::from_gl(format) {
            None if !self.formats().is_empty() => Err(self.mismatch(call, &format!("{format:#06x}"))),
            _ => PixelFormat::parse(call, "format", format),
        }
    }

    /// The formats of a type that suits only some.
    fn formats(self) -> &'static [PixelFormat] {
        match self.fields().len() {
            0 if self == Self::Bitmap => &[PixelFormat::ColorIndex, PixelFormat::StencilIndex],
            0 if self == Self::Float32UnsignedInt248Rev => &[PixelFormat::DepthStencil],
            0 => &[],
            2 => &[PixelFormat::DepthStencil],
            3 => &[PixelFormat::Rgb],
            _ => &[PixelFormat::Rgba, PixelFormat::Bgra, PixelFormat::Abgr],
        }
    }

    fn mismatch(self, call: &'static str, format: &str) -> Error {
        let kind = if self == Self::Bitmap { ErrorKind::InvalidEnum } else { ErrorKind::InvalidOperation };
        let accepted: Vec<_> = self.formats().iter().map(|format| format.gl_name()).collect();
        Error::new(kind, call, format!("format is {format}; accepted with {}: {}", self.gl_name(), accepted.join(", ")))
    }

    /// The bytes in one element, or in one packed pixel.
    #[inline]
    pub(crate) fn bytes(self) -> usize {
        use PixelType::*;
        match self {
            UnsignedByte | Byte | Bitmap | UnsignedByte332 | UnsignedByte233Rev => 1,
            UnsignedInt | Int | Float | UnsignedInt248 | Float32UnsignedInt248Rev => 4,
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
            Self::UnsignedInt248 => &[(8, 24), (0, 8)],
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

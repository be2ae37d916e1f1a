//! What an internal format keeps.

use super::{State, StoreFormat};
use crate::{BaseFormat, CompressedFormat, GlEnum, GlVersion, InternalFormat, PixelFormat, PixelType, StencilFormat};

/// The internal format of a texture image, a renderbuffer or one of a window's buffers.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Format {
    /// The GL value that is reported.
    pub value: u32,
    pub contents: Contents,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Contents {
    /// Four components a texel, whatever the base format. Luminance and intensity are in red, and what the format
    /// lacks may hold anything.
    Color(BaseFormat, StoreFormat),
    Compressed(CompressedFormat),
    Depth {
        float: bool,
        stencil: bool,
    },
    Stencil,
}

/// What a device can do with the colour formats that not all devices have in full.
#[derive(Clone, Copy)]
pub(crate) struct FormatSupport {
    /// [`StoreFormat::Shorts`], for every use.
    pub shorts: bool,
    /// For floats of 32 bits.
    pub filters_floats: bool,
    pub blends_floats: bool,
    pub multisamples_floats: bool,
    /// The most that a pass may write for each sample. Floats of 32 bits count 16, and all other formats 8.
    pub bytes_drawn: u32,
}

impl FormatSupport {
    pub fn filters(self, format: StoreFormat) -> bool {
        self.filters_floats || !matches!(format, StoreFormat::Floats | StoreFormat::ShortsInFloats)
    }

    pub fn blends(self, format: StoreFormat) -> bool {
        format != StoreFormat::ShortsInFloats && (self.blends_floats || format != StoreFormat::Floats)
    }
}

impl Default for FormatSupport {
    fn default() -> Self {
        Self { shorts: false, filters_floats: false, blends_floats: false, multisamples_floats: false, bytes_drawn: 32 }
    }
}

/// How a pixel lies in the words of four bytes that hold images in main memory. Colours are RGBA, as the device has them.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum WordFormat {
    Bytes,
    Shorts,
    ShortsInFloats,
    Halves,
    Floats,
    ColorIndexes,
    StencilValues,
    Depths,
    DepthsAndStencil,
}

impl WordFormat {
    /// How many a pixel takes.
    #[inline]
    pub fn words(self) -> usize {
        match self {
            Self::ShortsInFloats | Self::Floats => 4,
            Self::Shorts | Self::Halves | Self::DepthsAndStencil => 2,
            _ => 1,
        }
    }

    pub fn has_depth(self) -> bool {
        matches!(self, Self::Depths | Self::DepthsAndStencil)
    }

    /// Whether its colours may lie outside 0 to 1.
    pub fn is_float(self) -> bool {
        matches!(self, Self::Halves | Self::Floats)
    }

    /// What a program would call it.
    pub fn in_client_terms(self) -> (PixelFormat, PixelType) {
        match self {
            Self::Bytes => (PixelFormat::Rgba, PixelType::UnsignedByte),
            Self::Shorts => (PixelFormat::Rgba, PixelType::UnsignedShort),
            Self::Halves => (PixelFormat::Rgba, PixelType::HalfFloat),
            Self::ShortsInFloats | Self::Floats => (PixelFormat::Rgba, PixelType::Float),
            Self::ColorIndexes => (PixelFormat::ColorIndex, PixelType::UnsignedInt),
            Self::StencilValues => (PixelFormat::StencilIndex, PixelType::UnsignedInt),
            Self::Depths => (PixelFormat::DepthComponent, PixelType::Float),
            Self::DepthsAndStencil => (PixelFormat::DepthStencil, PixelType::Float32UnsignedInt248Rev),
        }
    }
}

impl State {
    /// Any internal format that this context accepts, or a number of components.
    pub(crate) fn format(&self, value: u32) -> Option<Format> {
        use BaseFormat::*;
        let contents = match (value, CompressedFormat::from_gl(value)) {
            (1..=4, _) => {
                Contents::Color([Luminance, LuminanceAlpha, Rgb, Rgba][value as usize - 1], StoreFormat::Color)
            }
            (_, Some(format)) if format.since() <= self.version => Contents::Compressed(format),
            _ if StencilFormat::from_gl(value).is_some() => Contents::Stencil,
            _ => {
                let format = Format::from(InternalFormat::from_gl(value).filter(|it| it.since() <= self.version)?);
                return Some(match format.for_texture() {
                    StoreFormat::Shorts if self.version < GlVersion::V2_1 => format.kept_as(StoreFormat::Color),
                    StoreFormat::Shorts if !self.format_support.shorts => format.kept_as(StoreFormat::ShortsInFloats),
                    _ => format,
                });
            }
        };
        Some(Format { value, contents })
    }
}

impl Format {
    pub const RGBA: Self = Self { value: 0x1908, contents: Contents::Color(BaseFormat::Rgba, StoreFormat::Color) };

    fn kept_as(self, store: StoreFormat) -> Self {
        Self { contents: Contents::Color(self.base(), store), ..self }
    }

    /// The nearest that the device can keep with several samples a pixel. GL lets it choose, and reports the sizes.
    pub fn multisampled(self, support: FormatSupport) -> Self {
        match self.for_renderbuffer() {
            StoreFormat::Floats if !support.multisamples_floats => self.kept_as(StoreFormat::Halves),
            StoreFormat::ShortsInFloats if !support.multisamples_floats => self.kept_as(StoreFormat::Color),
            _ => self,
        }
    }

    /// What a look-up sees.
    pub fn base(self) -> BaseFormat {
        match self.contents {
            Contents::Color(base, _) => base,
            Contents::Compressed(CompressedFormat::RgbDxt1 | CompressedFormat::SrgbDxt1) => BaseFormat::Rgb,
            Contents::Compressed(_) => BaseFormat::Rgba,
            Contents::Depth { .. } | Contents::Stencil => BaseFormat::DepthComponent,
        }
    }

    pub fn compression(self) -> Option<CompressedFormat> {
        if let Contents::Compressed(format) = self.contents { Some(format) } else { None }
    }

    pub fn is_srgb(self) -> bool {
        self.for_renderbuffer().is_srgb()
    }

    pub fn has_float_color(self) -> bool {
        self.word_format().is_float()
    }

    pub fn has_depth(self) -> bool {
        matches!(self.contents, Contents::Depth { .. })
    }

    pub fn has_float_depth(self) -> bool {
        matches!(self.contents, Contents::Depth { float: true, .. })
    }

    pub fn has_stencil(self) -> bool {
        matches!(self.contents, Contents::Depth { stencil: true, .. } | Contents::Stencil)
    }

    /// The bits of each colour component that it has.
    pub fn component_bits(self) -> u32 {
        match self.word_format() {
            // A block's texels are worth about four bits, as Mesa reports too.
            _ if self.compression().is_some() => 4,
            WordFormat::Floats => 32,
            WordFormat::Shorts | WordFormat::ShortsInFloats | WordFormat::Halves => 16,
            _ => 8,
        }
    }

    /// The bits of red, green, blue, alpha, depth and stencil. Luminance and intensity count as none of them.
    pub fn bits(self) -> [u32; 6] {
        use BaseFormat::*;
        let [red, green, blue, alpha] = match self.base() {
            Luminance | Intensity | DepthComponent => [false; 4],
            LuminanceAlpha => Alpha.kept(),
            base => base.kept(),
        }
        .map(|is_there| self.component_bits() * u32::from(is_there));
        let depth = if self.has_float_depth() { 32 } else { 24 * u32::from(self.has_depth()) };
        [red, green, blue, alpha, depth, 8 * u32::from(self.has_stencil())]
    }

    /// The format of its texels in main memory, once any blocks are decoded.
    pub fn word_format(self) -> WordFormat {
        match (self.has_depth(), self.has_stencil()) {
            (true, true) => WordFormat::DepthsAndStencil,
            (true, false) => WordFormat::Depths,
            (false, true) => WordFormat::StencilValues,
            (false, false) => self.for_renderbuffer().word_format(),
        }
    }

    /// How the device keeps a renderbuffer of this format.
    pub fn for_renderbuffer(self) -> StoreFormat {
        match self.contents {
            Contents::Color(_, store) => store,
            Contents::Compressed(format) => StoreFormat::Blocks(format),
            Contents::Depth { float: true, stencil: true } => StoreFormat::FloatDepthStencil,
            Contents::Depth { float: true, stencil: false } => StoreFormat::FloatDepth,
            Contents::Depth { float: false, .. } | Contents::Stencil => StoreFormat::DepthStencil,
        }
    }

    /// How the device keeps a texture. Depths alone stay floats, so that a look-up returns exactly what was given.
    pub fn for_texture(self) -> StoreFormat {
        if self.has_depth() && !self.has_stencil() { StoreFormat::FloatDepth } else { self.for_renderbuffer() }
    }
}

impl From<InternalFormat> for Format {
    /// With all the precision that it asks for.
    fn from(format: InternalFormat) -> Self {
        use InternalFormat::*;
        // GL may replace a generic compressed format by its base format, which loses nothing. sRGB texels stay so.
        let reported = match format {
            CompressedAlpha => Alpha,
            CompressedLuminance | CompressedSluminance => Luminance,
            CompressedLuminanceAlpha | CompressedSluminanceAlpha => LuminanceAlpha,
            CompressedIntensity => Intensity,
            CompressedRed => Red,
            CompressedRg => Rg,
            CompressedRgb | CompressedSrgb => Rgb,
            CompressedRgba | CompressedSrgbAlpha => Rgba,
            plain => plain,
        };
        let format = match format {
            CompressedSluminance => Sluminance,
            CompressedSluminanceAlpha => SluminanceAlpha,
            CompressedSrgb => Srgb,
            CompressedSrgbAlpha => SrgbAlpha,
            _ => reported,
        };
        let found = COLOR_FORMATS.iter().find_map(|&(base, by_store)| {
            Some(Contents::Color(base, COLOR_STORES[by_store.iter().position(|formats| formats.contains(&format))?]))
        });
        let float = matches!(format, DepthComponent32f | Depth32fStencil8);
        let stencil = matches!(format, DepthStencil | Depth24Stencil8 | Depth32fStencil8);
        Self { value: reported.to_gl(), contents: found.unwrap_or(Contents::Depth { float, stencil }) }
    }
}

const COLOR_STORES: [StoreFormat; 5] =
    [StoreFormat::Color, StoreFormat::Shorts, StoreFormat::Halves, StoreFormat::Floats, StoreFormat::Srgb];

/// For each base format, the internal formats that get each of [`COLOR_STORES`].
#[rustfmt::skip]
const COLOR_FORMATS: [(BaseFormat, [&[InternalFormat]; 5]); 8] = {
    use InternalFormat::*;
    [
        (BaseFormat::Rgba, [&[Rgba, Rgba8, Rgba2, Rgba4, Rgb5A1], &[Rgb10A2, Rgba12, Rgba16], &[Rgba16f], &[Rgba32f],
            &[SrgbAlpha, Srgb8Alpha8]]),
        (BaseFormat::Rgb, [&[Rgb, Rgb8, R3G3B2, Rgb2, Rgb4, Rgb5], &[Rgb10, Rgb12, Rgb16], &[Rgb16f], &[Rgb32f],
            &[Srgb, Srgb8]]),
        (BaseFormat::Rg, [&[Rg, Rg8], &[Rg16], &[Rg16f], &[Rg32f], &[]]),
        (BaseFormat::Red, [&[Red, R8], &[R16], &[R16f], &[R32f], &[]]),
        (BaseFormat::Alpha, [&[Alpha, Alpha4, Alpha8], &[Alpha12, Alpha16], &[Alpha16f], &[Alpha32f], &[]]),
        (BaseFormat::Luminance, [&[Luminance, Luminance4, Luminance8], &[Luminance12, Luminance16], &[Luminance16f],
            &[Luminance32f], &[Sluminance, Sluminance8]]),
        (BaseFormat::LuminanceAlpha, [&[LuminanceAlpha, Luminance4Alpha4, Luminance6Alpha2, Luminance8Alpha8],
            &[Luminance12Alpha4, Luminance12Alpha12, Luminance16Alpha16], &[LuminanceAlpha16f], &[LuminanceAlpha32f],
            &[SluminanceAlpha, Sluminance8Alpha8]]),
        (BaseFormat::Intensity, [&[Intensity, Intensity4, Intensity8], &[Intensity12, Intensity16], &[Intensity16f],
            &[Intensity32f], &[]]),
    ]
};

impl BaseFormat {
    /// What `glGetTexImage`, `glReadPixels` and copies see in the place of a component that is not kept.
    pub(crate) const MISSING: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

    /// Which of a stored texel's components mean something.
    pub(crate) fn kept(self) -> [bool; 4] {
        match self {
            Self::Alpha => [false, false, false, true],
            Self::Luminance | Self::Intensity | Self::Red => [true, false, false, false],
            Self::LuminanceAlpha => [true, false, false, true],
            Self::Rg => [true, true, false, false],
            Self::Rgb => [true, true, true, false],
            Self::Rgba | Self::DepthComponent => [true; 4],
        }
    }
}

impl CompressedFormat {
    pub(crate) fn is_srgb(self) -> bool {
        matches!(self, Self::SrgbDxt1 | Self::SrgbAlphaDxt1 | Self::SrgbAlphaDxt3 | Self::SrgbAlphaDxt5)
    }

    /// The one with the same blocks that is not on the sRGB curve.
    pub(crate) fn without_srgb(self) -> Self {
        Self::ALL[self as usize % Self::ALL.len()]
    }
}

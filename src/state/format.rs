//! What an internal format keeps.

use super::StoreFormat;
use crate::{BaseFormat, CompressedFormat, GlEnum, InternalFormat, PixelFormat, StencilFormat};

/// The internal format of a texture image, a renderbuffer or one of a window's buffers.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Format {
    /// The GL value that is reported.
    pub value: u32,
    pub contents: Contents,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Contents {
    /// Four bytes a texel, whatever the base format. Luminance and intensity are in red, and what the format
    /// lacks may hold anything.
    Color(BaseFormat),
    Compressed(CompressedFormat),
    Depth {
        float: bool,
        stencil: bool,
    },
    Stencil,
}

impl Format {
    pub const RGBA: Self = Self::color(BaseFormat::Rgba, 0x1908);

    const fn color(base: BaseFormat, value: u32) -> Self {
        Self { value, contents: Contents::Color(base) }
    }

    /// Any internal format, or a number of components.
    pub fn from_gl(value: u32) -> Option<Self> {
        use BaseFormat::*;
        let contents = match value {
            1..=4 => Contents::Color([Luminance, LuminanceAlpha, Rgb, Rgba][value as usize - 1]),
            _ if StencilFormat::from_gl(value).is_some() => Contents::Stencil,
            _ => match CompressedFormat::from_gl(value) {
                Some(format) => Contents::Compressed(format),
                None => return InternalFormat::from_gl(value).map(Self::from),
            },
        };
        Some(Self { value, contents })
    }

    /// What a look-up sees.
    pub fn base(self) -> BaseFormat {
        match self.contents {
            Contents::Color(base) => base,
            Contents::Compressed(CompressedFormat::RgbDxt1) => BaseFormat::Rgb,
            Contents::Compressed(_) => BaseFormat::Rgba,
            Contents::Depth { .. } | Contents::Stencil => BaseFormat::DepthComponent,
        }
    }

    pub fn compression(self) -> Option<CompressedFormat> {
        if let Contents::Compressed(format) = self.contents { Some(format) } else { None }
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

    /// The bits of red, green, blue, alpha, depth and stencil. Luminance and intensity count as none of them.
    pub fn bits(self) -> [u32; 6] {
        use BaseFormat::*;
        // A block's texels are worth about four bits, as Mesa reports too.
        let each = if self.compression().is_some() { 4 } else { 8 };
        let color = each * u32::from(matches!(self.base(), Rgb | Rgba));
        let alpha = each * u32::from(matches!(self.base(), Alpha | LuminanceAlpha | Rgba));
        let depth = if self.has_float_depth() { 32 } else { 24 * u32::from(self.has_depth()) };
        [color, color, color, alpha, depth, 8 * u32::from(self.has_stencil())]
    }

    /// The format of its texels as words in main memory, once any blocks are decoded.
    pub fn word_format(self) -> PixelFormat {
        match (self.has_depth(), self.has_stencil()) {
            (true, true) => PixelFormat::DepthStencil,
            (true, false) => PixelFormat::DepthComponent,
            (false, true) => PixelFormat::StencilIndex,
            (false, false) => PixelFormat::Rgba,
        }
    }

    /// How the device keeps a renderbuffer of this format.
    pub fn for_renderbuffer(self) -> StoreFormat {
        match self.contents {
            Contents::Color(_) => StoreFormat::Color,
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
    fn from(format: InternalFormat) -> Self {
        use InternalFormat::*;
        let reached = |first: InternalFormat| format as usize >= first as usize;
        let base = match () {
            () if reached(DepthComponent) => {
                let float = matches!(format, DepthComponent32f | Depth32fStencil8);
                let stencil = matches!(format, DepthStencil | Depth24Stencil8 | Depth32fStencil8);
                return Self { value: format.to_gl(), contents: Contents::Depth { float, stencil } };
            }
            () if reached(Rgba) => BaseFormat::Rgba,
            () if reached(Rgb) => BaseFormat::Rgb,
            () if reached(Intensity) => BaseFormat::Intensity,
            () if reached(LuminanceAlpha) => BaseFormat::LuminanceAlpha,
            () if reached(Luminance) => BaseFormat::Luminance,
            () => BaseFormat::Alpha,
        };
        // GL may replace a generic compressed format by its base format, which loses nothing.
        Self::color(base, if format.is_generic_compressed() { base.to_gl() } else { format.to_gl() })
    }
}

impl InternalFormat {
    pub(crate) fn is_generic_compressed(self) -> bool {
        self.gl_name().starts_with("GL_COMPRESSED_")
    }
}

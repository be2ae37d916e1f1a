//! The buffers of a window or an offscreen framebuffer.

use crate::Result;
use crate::limits::MAX_SAMPLES;

/// Which buffers a framebuffer has. The default is RGBA with depth and stencil, single-buffered.
///
/// ```
/// let mut config = gouraud::Config::default();
/// config.samples = 4;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Config {
    /// 8 bits of alpha beside the 8 each of red, green and blue.
    pub alpha: bool,
    /// A depth buffer of at least 24 bits.
    pub depth: bool,
    /// A stencil buffer of 8 bits.
    pub stencil: bool,
    /// An accumulation buffer of at least 16 bits a component.
    pub accum: bool,
    /// A back buffer.
    pub double_buffered: bool,
    /// Samples a pixel: 1 or 4.
    pub samples: u32,
    /// 0 for RGBA. From 1 to 16 for colour-index mode, with indexes of that many bits.
    pub index_bits: u32,
    /// Smooth the edges of a program that never asked. It is drawn with four samples a pixel while GL reports one, and
    /// keeps its rules for points, lines and images. It means nothing with more `samples`, or in colour-index mode.
    pub antialiased: bool,
    /// The colours are on the sRGB curve, so that `GL_FRAMEBUFFER_SRGB` of OpenGL 2.1 applies to them. While that is off,
    /// this changes no picture.
    pub srgb: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            alpha: true,
            depth: true,
            stencil: true,
            accum: false,
            double_buffered: false,
            samples: 1,
            index_bits: 0,
            antialiased: false,
            srgb: false,
        }
    }
}

impl Config {
    /// Colour-index mode with indexes of this many bits, depth and stencil.
    pub fn indexed(index_bits: u32) -> Self {
        Self { alpha: false, index_bits, ..Self::default() }
    }

    pub(crate) fn hides_samples(self) -> bool {
        self.antialiased && self.samples == 1 && self.index_bits == 0
    }

    /// Those that the device keeps for each pixel.
    pub(crate) fn stored_samples(self) -> u32 {
        if self.hides_samples() { MAX_SAMPLES } else { self.samples }
    }

    pub(crate) fn validate(self, call: &'static str) -> Result {
        let Self { samples, index_bits, accum, .. } = self;
        ensure!(matches!(samples, 1 | 4), InvalidValue, call, "samples is {samples}; accepted: 1, 4");
        ensure!(index_bits <= 16, InvalidValue, call, "index_bits is {index_bits}; accepted: 0 to 16");
        let plain = samples == 1 && !accum;
        ensure!(index_bits == 0 || plain, InvalidValue, call, "colour-index mode has no multisampling or accumulation");
        Ok(())
    }
}

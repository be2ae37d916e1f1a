//! Colours as the words of textures and framebuffers.

use super::{to_byte, unit};
use crate::BaseFormat;
use crate::state::WordFormat;
use bytemuck::{cast, pod_read_unaligned};
use half::f16;

#[inline]
fn to_short(component: f32) -> u16 {
    (unit(component) * 65535.0 + 0.5) as u16
}

#[inline]
fn from_short(short: u16) -> f32 {
    f32::from(short) / 65535.0
}

impl WordFormat {
    /// `pixel` is the words of one.
    #[inline]
    pub(super) fn store(self, color: [f32; 4], pixel: &mut [[u8; 4]]) {
        match self {
            Self::Floats => pixel.copy_from_slice(&color.map(f32::to_ne_bytes)),
            Self::ShortsInFloats => pixel.copy_from_slice(&color.map(|part| from_short(to_short(part)).to_ne_bytes())),
            Self::Shorts => pixel.copy_from_slice(&cast::<_, [_; 2]>(color.map(to_short))),
            Self::Halves => pixel.copy_from_slice(&cast::<_, [_; 2]>(color.map(|part| f16::from_f32(part).to_bits()))),
            _ => pixel[0] = color.map(to_byte),
        }
    }

    #[inline]
    pub(super) fn load(self, pixel: &[[u8; 4]]) -> [f32; 4] {
        let shorts = || pod_read_unaligned::<[u16; 4]>(pixel.as_flattened());
        match self {
            Self::Floats | Self::ShortsInFloats => pod_read_unaligned(pixel.as_flattened()),
            Self::Shorts => shorts().map(from_short),
            Self::Halves => shorts().map(|bits| f16::from_bits(bits).to_f32()),
            _ => pixel[0].map(|byte| f32::from(byte) / 255.0),
        }
    }

    /// Fills in what colours of this base format lack, as `glGetTexImage` and `glReadPixels` see them.
    pub(crate) fn expose(self, base: BaseFormat, words: &mut [[u8; 4]]) {
        let kept = base.kept();
        if kept == [true; 4] {
            return;
        }
        let (mut missing, each) = ([[0; 4]; 4], self.words());
        self.store(BaseFormat::MISSING, &mut missing[..each]);
        // A component takes as many bytes as a pixel takes words.
        let masks: [[u8; 4]; 4] = cast(std::array::from_fn::<u8, 16, _>(|byte| 0xff * u8::from(kept[byte / each % 4])));
        let [masks, missing] = [masks, missing].map(|pixel| pixel.map(u32::from_ne_bytes));
        let fill = |word: &mut [u8; 4], at: usize| {
            *word = (u32::from_ne_bytes(*word) & masks[at] | missing[at] & !masks[at]).to_ne_bytes();
        };
        match each {
            1 => words.iter_mut().for_each(|word| fill(word, 0)),
            _ => words.iter_mut().enumerate().for_each(|(at, word)| fill(word, at % each)),
        }
    }

    /// The same colours in bytes.
    pub(crate) fn to_bytes(self, words: Vec<[u8; 4]>) -> Vec<[u8; 4]> {
        match self.words() {
            1 => words,
            each => words.chunks_exact(each).map(|pixel| self.load(pixel).map(to_byte)).collect(),
        }
    }
}

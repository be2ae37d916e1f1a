//! Reads images.

use super::format::LUMINANCE;
use super::{Layout, Transfer, checked_pixel_count, depth_of, reserve, swap_red_and_blue};
use crate::state::WordFormat;
use crate::{PixelFormat, PixelType, Result};
use bytemuck::pod_read_unaligned;
use half::f16;
use std::ops::Range;

/// An image to read. [`check`](Self::check) must pass before any of it is read.
#[derive(Clone, Copy)]
pub(crate) struct Pixels<'a> {
    pub layout: Layout,
    pub bytes: &'a [u8],
}

impl<'a> Pixels<'a> {
    /// The words of a texture or framebuffer.
    pub fn of_words(format: WordFormat, size: [u32; 3], words: &'a [impl bytemuck::Pod]) -> Self {
        Self { layout: Layout::of_words(format, size), bytes: bytemuck::cast_slice(words) }
    }

    /// Fails if there are fewer bytes than the layout needs.
    pub fn check(&self, call: &'static str) -> Result {
        self.layout.check_len(call, self.bytes.len())
    }

    /// A copy without the gaps, for a display list.
    pub fn copy(&self, call: &'static str) -> Result<(Layout, Vec<u8>)> {
        if checked_pixel_count(call, self.layout.size)? == 0 {
            return Ok((self.layout, Vec::new()));
        }
        self.check(call)?;
        let layout = self.layout.compact();
        let mut bytes = reserve(call, layout.len())?;
        self.layout.rows().for_each(|row| bytes.extend_from_slice(self.row(row).bytes));
        Ok((layout, bytes))
    }

    #[inline]
    pub fn row(&self, row: [usize; 2]) -> Row<'_> {
        Row { layout: &self.layout, bytes: &self.bytes[self.layout.row(row)] }
    }

    /// Appends part of a bitmap to `words`, 32 pixels each from the lowest bit, with no padding between rows.
    pub fn bits(&self, [columns, rows]: [Range<usize>; 2], words: &mut Vec<u32>) {
        let span = self.layout.first_bit + columns.start..self.layout.first_bit + columns.end;
        let (mut waiting, mut count) = (0u64, 0);
        for y in rows {
            let (bytes, mut place) = (self.row([y, 0]).bytes, span.start);
            while place < span.end {
                let byte = if self.layout.lsb_first { bytes[place / 8] } else { bytes[place / 8].reverse_bits() };
                let taken = (8 - place % 8).min(span.end - place);
                waiting |= (u64::from(byte) >> (place % 8) & ((1 << taken) - 1)) << count;
                (place, count) = (place + taken, count + taken);
                if count >= 32 {
                    words.push(waiting as u32);
                    (waiting, count) = (waiting >> 32, count - 32);
                }
            }
        }
        words.extend((count > 0).then_some(waiting as u32));
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    pub(super) layout: &'a Layout,
    pub(super) bytes: &'a [u8],
}

impl<'a> Row<'a> {
    /// Its bytes, if [`unpack`](Self::unpack) would leave these colours as they are.
    pub fn as_words(self, transfer: Transfer, into: WordFormat) -> Option<&'a [u8]> {
        let Layout { format, pixel_type, swap_bytes, .. } = *self.layout;
        let is_same = match into {
            WordFormat::Bytes => format == PixelFormat::Rgba && self.layout.has_byte_elements(),
            WordFormat::Shorts | WordFormat::Halves | WordFormat::Floats => {
                (format, pixel_type) == into.in_client_terms() && !swap_bytes
            }
            _ => false,
        };
        (is_same && transfer.keeps_colors()).then_some(self.bytes)
    }

    /// Converts the pixels from `first` on into words of the format `into`. Pixels with only a depth leave the
    /// stencil values in the words as they are.
    pub fn unpack(self, transfer: Transfer, into: WordFormat, first: usize, words: &mut [[u8; 4]]) {
        let (format, pixel_type) = (self.layout.format, self.layout.pixel_type);
        if let Some(bytes) = self.as_words(transfer, into) {
            return words.copy_from_slice(&bytes.as_chunks().0[first * into.words()..][..words.len()]);
        }
        if into == WordFormat::Bytes && transfer.keeps_colors() {
            let has_bytes = self.layout.has_byte_elements();
            if has_bytes && unpack_bytes(format, &self.bytes[first * format.channels().len()..], words) {
                return;
            }
            if pixel_type.bytes() == 2 && !pixel_type.fields().is_empty() {
                return self.unpack_shorts(first, words);
            }
        }
        for (x, pixel) in (first..).zip(words.chunks_exact_mut(into.words())) {
            if (into, format) == (WordFormat::DepthsAndStencil, PixelFormat::DepthStencil) {
                pixel[1] = (transfer.index(PixelFormat::StencilIndex, self.index(x)) & 0xff).to_le_bytes();
            }
            match into {
                WordFormat::Depths | WordFormat::DepthsAndStencil => {
                    pixel[0] = transfer.depth(self.depth(x)).to_le_bytes()
                }
                WordFormat::ColorIndexes | WordFormat::StencilValues => {
                    pixel[0] = transfer.index(into.in_client_terms().0, self.index(x)).to_le_bytes();
                }
                _ => into.store(self.transferred_color(transfer, x), pixel),
            }
        }
    }

    /// The fast path for colours packed into 16 bits.
    fn unpack_shorts(self, first: usize, words: &mut [[u8; 4]]) {
        // For each channel: the lowest bit, the mask, and a factor and an offset with 16 bits of fraction.
        let mut rules = [(0, 0, 0, 255 << 16); 4];
        for (&channel, &(shift, bits)) in self.layout.format.channels().iter().zip(self.layout.pixel_type.fields()) {
            let one = (1u32 << bits) - 1;
            rules[channel] = (shift, one, (255 << 16) / one, 1 << 15);
        }
        let turn = if self.layout.swap_bytes { 8 } else { 0 };
        for (word, &pixel) in words.iter_mut().zip(&self.bytes.as_chunks().0[first..]) {
            let pixel = u32::from(u16::from_ne_bytes(pixel).rotate_left(turn));
            *word =
                rules.map(|(shift, mask, factor, offset)| (((pixel >> shift & mask) * factor + offset) >> 16) as u8);
        }
    }

    #[inline]
    pub(super) fn depth(self, x: usize) -> f32 {
        match self.layout.pixel_type {
            PixelType::UnsignedInt248 => depth_of(self.element(x)),
            PixelType::Float32UnsignedInt248Rev => f32::from_bits(self.element(2 * x)),
            _ => self.component(x),
        }
    }

    #[inline]
    pub(super) fn transferred_color(self, transfer: Transfer, x: usize) -> [f32; 4] {
        match self.layout.format {
            PixelFormat::ColorIndex => transfer.index_to_color(self.index(x)),
            _ => transfer.color(self.color(x)),
        }
    }

    #[inline]
    fn color(self, x: usize) -> [f32; 4] {
        let (channels, fields) = (self.layout.format.channels(), self.layout.pixel_type.fields());
        let mut color = [0.0, 0.0, 0.0, 1.0];
        for (i, &channel) in channels.iter().enumerate() {
            let value = match fields.get(i).map(|&(shift, bits)| (shift, (1 << bits) - 1)) {
                Some((shift, one)) => (self.element(x) >> shift & one) as f32 / one as f32,
                None => self.component(x * channels.len() + i),
            };
            if channel == LUMINANCE { color[..3].fill(value) } else { color[channel] = value }
        }
        color
    }

    /// Element `i` as a colour component or a depth. A signed 0 stays 0, as in Mesa and GL 4.2.
    #[inline]
    fn component(self, i: usize) -> f32 {
        match self.layout.pixel_type {
            PixelType::Float => f32::from_bits(self.element(i)),
            PixelType::HalfFloat => f16::from_bits(self.element(i) as u16).to_f32(),
            integer => ((self.integer(i) as f64 / f64::from(integer.one())) as f32).max(-1.0),
        }
    }

    #[inline]
    pub(super) fn index(self, x: usize) -> u32 {
        match self.layout.pixel_type {
            PixelType::Bitmap => {
                let (byte, bit) = self.layout.bit(x);
                u32::from(self.bytes[byte] & bit != 0)
            }
            PixelType::Float | PixelType::HalfFloat => self.component(x) as i64 as u32,
            PixelType::UnsignedInt248 => self.element(x) & 0xff,
            PixelType::Float32UnsignedInt248Rev => self.element(2 * x + 1) & 0xff,
            _ => self.integer(x) as u32,
        }
    }

    #[inline]
    fn integer(self, i: usize) -> i64 {
        let bits = self.element(i);
        match self.layout.pixel_type {
            PixelType::Byte => (bits as i8).into(),
            PixelType::Short => (bits as i16).into(),
            PixelType::Int => (bits as i32).into(),
            _ => bits.into(),
        }
    }

    #[inline]
    fn element(self, i: usize) -> u32 {
        let size = self.layout.pixel_type.bytes();
        let bytes = &self.bytes[i * size..][..size];
        match (size, self.layout.swap_bytes) {
            (1, _) => bytes[0].into(),
            (2, false) => pod_read_unaligned::<u16>(bytes).into(),
            (2, true) => pod_read_unaligned::<u16>(bytes).swap_bytes().into(),
            (_, false) => pod_read_unaligned(bytes),
            (_, true) => pod_read_unaligned::<u32>(bytes).swap_bytes(),
        }
    }
}

/// The fast path for the usual formats with a byte for each element. Returns whether it applies.
fn unpack_bytes(format: PixelFormat, bytes: &[u8], words: &mut [[u8; 4]]) -> bool {
    fn each<const N: usize>(bytes: &[u8], words: &mut [[u8; 4]], convert: impl Fn([u8; N]) -> [u8; 4]) {
        words.iter_mut().zip(bytes.as_chunks().0).for_each(|(word, pixel)| *word = convert(*pixel));
    }
    match format {
        PixelFormat::Bgra => each(bytes, words, swap_red_and_blue),
        PixelFormat::Rgb => each(bytes, words, |[r, g, b]| [r, g, b, 255]),
        PixelFormat::Bgr => each(bytes, words, |[b, g, r]| [r, g, b, 255]),
        PixelFormat::Rg => each(bytes, words, |[r, g]| [r, g, 0, 255]),
        PixelFormat::Red => each(bytes, words, |[r]| [r, 0, 0, 255]),
        PixelFormat::Alpha => each(bytes, words, |[a]| [0, 0, 0, a]),
        PixelFormat::Luminance => each(bytes, words, |[l]| [l, l, l, 255]),
        PixelFormat::LuminanceAlpha => each(bytes, words, |[l, a]| [l, l, l, a]),
        _ => return false,
    }
    true
}

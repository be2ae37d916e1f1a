//! Writes images to client memory.

use super::format::LUMINANCE;
use super::unpack::Row;
use super::{Layout, Transfer, depth_stencil_word, swap_red_and_blue, unit};
use crate::{PixelFormat, PixelType, Result};
use half::f16;

/// An image to write. Bytes and bits outside its pixels stay as they are.
pub(crate) struct PixelsMut<'a> {
    layout: Layout,
    bytes: &'a mut [u8],
}

/// How a colour becomes a luminance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Luminance {
    Red,
    Sum,
}

impl<'a> PixelsMut<'a> {
    pub fn new(call: &'static str, layout: Layout, bytes: &'a mut [u8]) -> Result<Self> {
        layout.check_len(call, bytes.len())?;
        Ok(Self { layout, bytes })
    }

    /// Writes all of `source` into a row, from its pixel `first` on.
    pub fn pack(&mut self, row: [usize; 2], first: usize, source: Row, transfer: Transfer, luminance: Luminance) {
        let (layout, format) = (&self.layout, self.layout.format);
        let mut row = RowMut { layout, bytes: &mut self.bytes[layout.row(row)] };
        let is_plain = source.layout.format == PixelFormat::Rgba && transfer.keeps_colors();
        let is_same =
            (format, layout.pixel_type) == (PixelFormat::Rgba, source.layout.pixel_type) && !layout.swap_bytes;
        if is_plain && is_same && !transfer.clamps {
            let start = first * 4 * layout.pixel_type.bytes();
            return row.bytes[start..][..source.bytes.len()].copy_from_slice(source.bytes);
        }
        if is_plain
            && source.layout.pixel_type == PixelType::UnsignedByte
            && row.set_plain_colors(first, source.bytes.as_chunks().0)
        {
            return;
        }
        let is_depth = (source.layout.format, format) == (PixelFormat::DepthComponent, PixelFormat::DepthComponent);
        if is_depth && transfer.keeps_depths() && row.set_plain_depths(first, source.bytes.as_chunks().0) {
            return;
        }
        for x in 0..source.layout.size[0] as usize {
            match format {
                PixelFormat::DepthComponent => row.set_component(first + x, transfer.depth(source.depth(x))),
                PixelFormat::DepthStencil => {
                    let stencil = transfer.index(PixelFormat::StencilIndex, source.index(x));
                    row.set_depth_stencil(first + x, transfer.depth(source.depth(x)), stencil)
                }
                _ if format.is_index() => row.set_index(first + x, transfer.index(format, source.index(x))),
                _ => row.set_color(first + x, source.transferred_color(transfer, x), luminance, transfer.clamps),
            }
        }
    }
}

struct RowMut<'a> {
    layout: &'a Layout,
    bytes: &'a mut [u8],
}

fn each<const N: usize>(words: &[[u8; 4]], pixels: &mut [[u8; N]], convert: impl Fn([u8; 4]) -> [u8; N]) {
    pixels.iter_mut().zip(words).for_each(|(pixel, word)| *pixel = convert(*word));
}

impl RowMut<'_> {
    /// The fast path for depths in the usual types. Returns whether it applies.
    fn set_plain_depths(&mut self, first: usize, words: &[[u8; 4]]) -> bool {
        let scaled = |word, one: u32| (f64::from(f32::from_ne_bytes(word)) * f64::from(one) + 0.5) as u32;
        match self.layout.pixel_type {
            _ if self.layout.swap_bytes => return false,
            PixelType::Float => each(words, &mut self.bytes.as_chunks_mut().0[first..], |word| {
                unit(f32::from_ne_bytes(word)).to_ne_bytes()
            }),
            PixelType::UnsignedInt => {
                each(words, &mut self.bytes.as_chunks_mut().0[first..], |word| scaled(word, u32::MAX).to_ne_bytes())
            }
            PixelType::UnsignedShort => each(words, &mut self.bytes.as_chunks_mut().0[first..], |word| {
                (scaled(word, u16::MAX.into()) as u16).to_ne_bytes()
            }),
            _ => return false,
        }
        true
    }

    /// The fast path for the usual formats in bytes or floats. Returns whether it applies.
    fn set_plain_colors(&mut self, first: usize, words: &[[u8; 4]]) -> bool {
        let (layout, bytes) = (self.layout, &mut *self.bytes);
        let in_bytes = layout.has_byte_elements();
        let in_floats = layout.pixel_type == PixelType::Float && !layout.swap_bytes;
        match layout.format {
            PixelFormat::Rgba if in_bytes => bytes.as_chunks_mut().0[first..][..words.len()].copy_from_slice(words),
            PixelFormat::Bgra if in_bytes => each(words, &mut bytes.as_chunks_mut().0[first..], swap_red_and_blue),
            PixelFormat::Rgb if in_bytes => {
                each(words, &mut bytes.as_chunks_mut().0[first..], |[r, g, b, _]| [r, g, b])
            }
            PixelFormat::Bgr if in_bytes => {
                each(words, &mut bytes.as_chunks_mut().0[first..], |[r, g, b, _]| [b, g, r])
            }
            PixelFormat::Rgba if in_floats => each::<16>(words, &mut bytes.as_chunks_mut().0[first..], |word| {
                bytemuck::cast(word.map(|byte| f32::from(byte) / 255.0))
            }),
            _ => return false,
        }
        true
    }

    #[inline]
    fn set_color(&mut self, x: usize, color: [f32; 4], luminance: Luminance, clamps: bool) {
        let (channels, fields) = (self.layout.format.channels(), self.layout.pixel_type.fields());
        let pixel_type = self.layout.pixel_type;
        let limited = |value: f32| match pixel_type {
            PixelType::Float | PixelType::HalfFloat if !clamps => value,
            PixelType::Byte | PixelType::Short | PixelType::Int if !clamps && value < 0.0 => value.max(-1.0),
            _ => unit(value),
        };
        let values = channels.iter().map(|&channel| match (channel, luminance) {
            (LUMINANCE, Luminance::Sum) => limited(color[0] + color[1] + color[2]),
            (LUMINANCE, Luminance::Red) => limited(color[0]),
            _ => limited(color[channel]),
        });
        if fields.is_empty() {
            values.enumerate().for_each(|(i, value)| self.set_component(x * channels.len() + i, value));
        } else {
            let field = |(value, &(shift, bits)): (f32, _)| ((value * ((1 << bits) - 1) as f32 + 0.5) as u32) << shift;
            self.set_element(x, values.zip(fields).map(field).sum());
        }
    }

    /// `value` is within the type's range.
    #[inline]
    fn set_component(&mut self, i: usize, value: f32) {
        match self.layout.pixel_type {
            PixelType::Float => self.set_element(i, value.to_bits()),
            PixelType::HalfFloat => self.set_element(i, f16::from_f32(value).to_bits().into()),
            integer => {
                let scaled = f64::from(value) * f64::from(integer.one());
                self.set_element(i, (scaled + 0.5f64.copysign(scaled)) as i64 as u32);
            }
        }
    }

    #[inline]
    fn set_depth_stencil(&mut self, x: usize, depth: f32, stencil: u32) {
        if self.layout.pixel_type == PixelType::UnsignedInt248 {
            return self.set_element(x, depth_stencil_word(depth, stencil));
        }
        self.set_element(2 * x, depth.to_bits());
        self.set_element(2 * x + 1, stencil & 0xff);
    }

    #[inline]
    fn set_index(&mut self, x: usize, index: u32) {
        match self.layout.pixel_type {
            PixelType::Bitmap => {
                let (byte, bit) = self.layout.bit(x);
                self.bytes[byte] = self.bytes[byte] & !bit | if index & 1 == 0 { 0 } else { bit };
            }
            PixelType::Float | PixelType::HalfFloat => self.set_component(x, index as i32 as f32),
            integer => self.set_element(x, index & integer.one()),
        }
    }

    #[inline]
    fn set_element(&mut self, i: usize, bits: u32) {
        let size = self.layout.pixel_type.bytes();
        let bytes = &mut self.bytes[i * size..][..size];
        match size {
            1 => bytes[0] = bits as u8,
            2 => bytes.copy_from_slice(&(bits as u16).to_ne_bytes()),
            _ => bytes.copy_from_slice(&bits.to_ne_bytes()),
        }
        if self.layout.swap_bytes {
            bytes.reverse();
        }
    }
}

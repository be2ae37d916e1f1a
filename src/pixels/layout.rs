//! Where the rows of an image lie in client memory.

use crate::state::{Packing, WordFormat};
use crate::{GlEnum, GlVersion, PixelFormat, PixelType, Result};
use std::ops::Range;

/// An image's format, size and place among a run of bytes.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub format: PixelFormat,
    pub pixel_type: PixelType,
    pub size: [u32; 3],
    pub(super) swap_bytes: bool,
    pub(super) lsb_first: bool,
    /// Of a bitmap's row, within its first byte.
    pub(super) first_bit: usize,
    pub(super) row_bytes: usize,
    start: usize,
    /// From row to row, and from image to image.
    strides: [usize; 2],
    /// Up to the end of the last pixel. `usize::MAX` stands for more than memory can hold.
    len: usize,
}

impl Layout {
    /// The layout of a call's image. `extents` has the width, then the height and the depth if the call takes them.
    pub fn new(
        call: &'static str,
        version: GlVersion,
        packing: &Packing,
        extents: &[i32],
        format: PixelFormat,
        pixel_type: PixelType,
    ) -> Result<Self> {
        let size = Self::size(call, extents)?;
        format.check(call, version.accept(call, "type", pixel_type)?)?;
        version.accept(call, "format", format)?;
        Ok(Self::unchecked(packing, size, extents.len(), format, pixel_type))
    }

    /// Pads a call's extents with ones, and refuses negative ones.
    pub fn size(call: &'static str, extents: &[i32]) -> Result<[u32; 3]> {
        let mut size = [1; 3];
        for (axis, &extent) in extents.iter().enumerate() {
            let name = ["width", "height", "depth"][axis];
            ensure!(extent >= 0, InvalidValue, call, "{name} is {extent}; accepted: 0 or more");
            size[axis] = extent as u32;
        }
        Ok(size)
    }

    /// The bytes that a call touches, counted from its pointer. 0 if it has to refuse these arguments.
    pub fn span(
        version: GlVersion,
        packing: &Packing,
        extents: &[i32],
        format: PixelFormat,
        pixel_type: PixelType,
    ) -> usize {
        let is_accepted = format.accepts(pixel_type) && format.since().max(pixel_type.since()) <= version;
        if extents.iter().any(|&extent| extent < 0) || !is_accepted {
            return 0;
        }
        let size = std::array::from_fn(|axis| extents.get(axis).map_or(1, |&extent| extent as u32));
        let len = Self::unchecked(packing, size, extents.len(), format, pixel_type).len;
        if isize::try_from(len).is_ok() { len } else { 0 }
    }

    /// As textures and framebuffers hold an image.
    pub fn of_words(words: WordFormat, size: [u32; 3]) -> Self {
        let (format, pixel_type) = words.in_client_terms();
        Self::unchecked(&Packing::default(), size, 3, format, pixel_type)
    }

    // No product of these 31-bit numbers overflows 128 bits.
    fn unchecked(
        packing: &Packing,
        size: [u32; 3],
        dimensions: usize,
        format: PixelFormat,
        pixel_type: PixelType,
    ) -> Self {
        let [width, height, depth] = size.map(u128::from);
        let pixel_bits = match pixel_type {
            PixelType::Bitmap => 1,
            _ if pixel_type.fields().is_empty() => 8 * pixel_type.bytes() * format.channels().len(),
            _ => 8 * pixel_type.bytes(),
        } as u128;
        let or = |given: u32, default: u128| if given > 0 { given.into() } else { default };
        let padding = u128::from(packing.alignment) - 1;
        let row_stride = ((or(packing.row_length, width) * pixel_bits).div_ceil(8) + padding) & !padding;
        let image_stride = row_stride * or(packing.image_height, height);

        let skipped_bits = u128::from(packing.skip_pixels) * pixel_bits;
        let skipped_images = if dimensions == 3 { packing.skip_images.into() } else { 0 };
        let start = skipped_bits / 8 + u128::from(packing.skip_rows) * row_stride + skipped_images * image_stride;
        let row_bytes = (skipped_bits % 8 + width * pixel_bits).div_ceil(8);
        let len = match size.contains(&0) {
            true => 0,
            false => start + (depth - 1) * image_stride + (height - 1) * row_stride + row_bytes,
        };
        let narrow = |bytes: u128| usize::try_from(bytes).unwrap_or(usize::MAX);
        Self {
            format,
            pixel_type,
            size,
            swap_bytes: packing.swap_bytes,
            lsb_first: packing.lsb_first,
            first_bit: (skipped_bits % 8) as usize,
            row_bytes: narrow(row_bytes),
            start: narrow(start),
            strides: [row_stride, image_stride].map(narrow),
            len: narrow(len),
        }
    }

    /// The same image with nothing before or between its rows. It must have a bounded number of pixels.
    pub(super) fn compact(self) -> Self {
        let image_bytes = self.row_bytes * self.size[1] as usize;
        Self { start: 0, strides: [self.row_bytes, image_bytes], len: image_bytes * self.size[2] as usize, ..self }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn check_len(&self, call: &'static str, given: usize) -> Result {
        let needed = self.len;
        ensure!(
            given >= needed,
            InvalidValue,
            call,
            "the image has {given} bytes; its size, format, type and the state of glPixelStore need {needed}"
        );
        Ok(())
    }

    /// The row's number within its image and the image's number, for every row that has pixels.
    pub fn rows(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let [_, height, depth] = if self.size.contains(&0) { [0; 3] } else { self.size.map(|extent| extent as usize) };
        (0..depth).flat_map(move |z| (0..height).map(move |y| [y, z]))
    }

    #[inline]
    pub(super) fn row(&self, [y, z]: [usize; 2]) -> Range<usize> {
        let start = self.start + y * self.strides[0] + z * self.strides[1];
        start..start + self.row_bytes
    }

    /// The byte of a bitmap's row that holds pixel `x`, and its bit.
    #[inline]
    pub(super) fn bit(&self, x: usize) -> (usize, u8) {
        let place = self.first_bit + x;
        (place / 8, if self.lsb_first { 1 << (place % 8) } else { 0x80 >> (place % 8) })
    }

    /// Whether each element is one unsigned byte, in the order of the format.
    pub(super) fn has_byte_elements(&self) -> bool {
        let low_byte_first = cfg!(target_endian = "little") != self.swap_bytes;
        match self.pixel_type {
            PixelType::UnsignedByte => true,
            PixelType::UnsignedInt8888 => !low_byte_first,
            PixelType::UnsignedInt8888Rev => low_byte_first,
            _ => false,
        }
    }
}

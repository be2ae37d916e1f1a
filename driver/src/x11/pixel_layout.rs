//! How an X server wants the pixels of an image.

use x11rb::protocol::xproto::ImageOrder;

use super::{Connection, Look, Visual};

const BGR: [u32; 3] = [0xff_0000, 0xff00, 0xff];

#[derive(Clone, Copy)]
pub(super) struct PixelLayout {
    pub depth: u8,
    /// Red, green, blue, and whatever else the depth has.
    masks: [u32; 4],
    bytes_per_pixel: usize,
    row_alignment: usize,
    is_big_endian: bool,
}

impl PixelLayout {
    /// `None` if pixels are no whole number of bytes.
    pub(super) fn of_visual(connection: &Connection, Visual { depth, masks: [r, g, b], .. }: Visual) -> Option<Self> {
        let format = connection.setup.pixmap_formats.iter().find(|format| format.depth == depth)?;
        matches!(format.bits_per_pixel, 8 | 16 | 24 | 32).then(|| Self {
            depth,
            masks: [r, g, b, u32::MAX >> (32 - depth) & !(r | g | b)],
            bytes_per_pixel: usize::from(format.bits_per_pixel / 8),
            row_alignment: usize::from(format.scanline_pad / 8),
            is_big_endian: connection.setup.image_byte_order == ImageOrder::MSB_FIRST,
        })
    }

    /// A pixmap has no visual, so it gets the colours of a window of its depth.
    pub(super) fn of_depth(connection: &Connection, depth: u8) -> Option<Self> {
        let suits = |it: &Visual| it.depth == depth && matches!(it.look, Some(Look::TrueColor | Look::Translucent));
        Self::of_visual(connection, connection.visuals().find(suits)?)
    }

    /// Whether a pixel is a byte each of blue, green, red and one more.
    pub(super) fn is_bgra(&self) -> bool {
        self.masks[..3] == BGR && self.bytes_per_pixel == 4 && !self.is_big_endian
    }

    pub(super) fn bytes_per_row(&self, width: u32) -> usize {
        (width as usize * self.bytes_per_pixel).next_multiple_of(self.row_alignment)
    }

    /// Without `has_alpha`, the fourth bytes of `rgba` mean nothing, and the pixels are opaque.
    pub(super) fn convert_row(&self, rgba: &[[u8; 4]], has_alpha: bool, out: &mut [u8]) {
        let opacity = if has_alpha { 0 } else { 0xff00_0000 };
        if self.is_bgra() {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            if is_x86_feature_detected!("avx2") {
                // SAFETY: the processor has it.
                return unsafe { to_bgra_with_avx2(rgba, opacity, out) };
            }
            return to_bgra(rgba, opacity, out);
        }
        let words = rgba.iter().map(|&pixel| u32::from_le_bytes(pixel) | opacity);
        for (out, word) in out.chunks_exact_mut(self.bytes_per_pixel).zip(words) {
            let value: u32 = word.to_le_bytes().into_iter().zip(self.masks).map(|(it, mask)| scale(it, mask)).sum();
            out.copy_from_slice(&value.to_le_bytes()[..out.len()]);
            if self.is_big_endian {
                out.reverse();
            }
        }
    }
}

#[inline(always)]
fn to_bgra(rgba: &[[u8; 4]], opacity: u32, out: &mut [u8]) {
    for (out, &pixel) in out.as_chunks_mut().0.iter_mut().zip(rgba) {
        let word = u32::from_le_bytes(pixel) | opacity;
        *out = (word & 0xff00_ff00 | word.rotate_left(16) & 0x00ff_00ff).to_le_bytes();
    }
}

/// The same code, which the compiler can then make of byte shuffles.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
#[target_feature(enable = "avx2")]
fn to_bgra_with_avx2(rgba: &[[u8; 4]], opacity: u32, out: &mut [u8]) {
    to_bgra(rgba, opacity, out);
}

/// The nearest value within the bits of `mask`.
fn scale(component: u8, mask: u32) -> u32 {
    let shift = mask.trailing_zeros() % u32::BITS;
    (((u64::from(component) * u64::from(mask >> shift) + 127) / 255) as u32) << shift
}

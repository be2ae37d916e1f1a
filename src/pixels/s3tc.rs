//! S3TC: blocks of 4 by 4 texels, which run in rows like texels do.

use super::reserve;
use crate::{CompressedFormat, Result};
use glam::IVec3;

/// The texels along one side of a block.
pub(crate) const SIDE: u32 = 4;

impl CompressedFormat {
    fn codec(self) -> texpresso::Format {
        match self.without_srgb() {
            Self::RgbaDxt3 => texpresso::Format::Bc2,
            Self::RgbaDxt5 => texpresso::Format::Bc3,
            _ => texpresso::Format::Bc1,
        }
    }

    /// The words in a row of blocks that covers this many texels.
    pub(crate) fn row_words(self, width: u32) -> usize {
        width.div_ceil(SIDE) as usize * self.codec().block_size() / 4
    }

    /// The words in an image of this size.
    pub(crate) fn words(self, [width, height, _]: [u32; 3]) -> usize {
        self.row_words(width).saturating_mul(height.div_ceil(SIDE) as usize)
    }
}

/// The texels of an image. Any bytes are valid blocks, but there must be enough.
pub(crate) fn decode(
    call: &'static str,
    format: CompressedFormat,
    size: [u32; 3],
    blocks: &[[u8; 4]],
) -> Result<Vec<[u8; 4]>> {
    let [width, height, _] = size.map(|extent| extent as usize);
    let mut texels = reserve(call, width * height)?;
    texels.resize(width * height, [0; 4]);
    if !texels.is_empty() {
        format.codec().decompress(blocks.as_flattened(), width, height, texels.as_flattened_mut());
    }
    Ok(texels)
}

pub(crate) fn encode(
    call: &'static str,
    format: CompressedFormat,
    size: [u32; 3],
    mut texels: Vec<[u8; 4]>,
) -> Result<Vec<[u8; 4]>> {
    if format.without_srgb() == CompressedFormat::RgbDxt1 {
        // The encoder would spend a block's fourth colour on transparent texels.
        texels.iter_mut().for_each(|texel| texel[3] = u8::MAX);
    }
    let mut blocks = reserve(call, format.words(size))?;
    blocks.resize(format.words(size), [0; 4]);
    let ([width, height, _], codec) = (size.map(|extent| extent as usize), format.codec());
    let corners = (0..height).step_by(4).flat_map(|y| (0..width).step_by(4).map(move |x| (x, y)));
    for ((left, bottom), encoded) in corners.zip(blocks.as_flattened_mut().chunks_exact_mut(codec.block_size())) {
        let mut block = Block { codec, texels: [[0; 4]; 16], present: 0 };
        for row in 0..(height - bottom).min(4) {
            let count = (width - left).min(4);
            block.texels[4 * row..][..count].copy_from_slice(&texels[(bottom + row) * width + left..][..count]);
            block.present |= ((1 << count) - 1) << (4 * row);
        }
        block.encode(encoded);
    }
    Ok(blocks)
}

#[derive(Clone, Copy)]
struct Block {
    codec: texpresso::Format,
    texels: [[u8; 4]; 16],
    /// A bit for each texel that lies within the image.
    present: u32,
}

impl Block {
    /// texpresso looks for a line through the colours by starting from the line of greys, and finds none at right
    /// angles to that, as from yellow to cyan. Such a block is fitted with some channels inverted.
    fn encode(self, encoded: &mut [u8]) {
        self.fit(encoded);
        let axis = self.axis();
        if 16 * axis.element_sum().pow(2) >= axis.length_squared() {
            return;
        }
        let inverted = axis.to_array().map(|part| if part < 0 { u8::MAX } else { 0 });
        let texels = self.texels.map(|[r, g, b, a]| [r ^ inverted[0], g ^ inverted[1], b ^ inverted[2], a]);
        let other = &mut [0; 16][..encoded.len()];
        Self { texels, ..self }.fit(other);
        invert(&mut other[encoded.len() - 8..], inverted);
        if 2 * self.error(other) < self.error(encoded) {
            encoded.copy_from_slice(other);
        }
    }

    fn fit(self, encoded: &mut [u8]) {
        // The better fits take ten times as long, and a program is waiting.
        let params = texpresso::Params { algorithm: texpresso::Algorithm::RangeFit, ..Default::default() };
        self.codec.compress_block_masked(self.texels, self.present, params, encoded);
    }

    /// The texels whose colours are kept, with their places.
    fn colors(&self) -> impl Iterator<Item = (usize, IVec3)> {
        let is_opaque = |place: usize| self.codec != texpresso::Format::Bc1 || self.texels[place][3] >= 128;
        let places = (0..16).filter(move |&place| self.present >> place & 1 != 0 && is_opaque(place));
        places.map(|place| (place, color_of(self.texels[place])))
    }

    /// From one extreme of the colours to the other.
    fn axis(&self) -> IVec3 {
        let farthest_from = |from: IVec3| {
            self.colors().map(|(_, color)| color).max_by_key(|color| color.distance_squared(from)).unwrap_or(from)
        };
        let end = farthest_from(color_of(self.texels[0]));
        end - farthest_from(end)
    }

    fn error(&self, encoded: &[u8]) -> i32 {
        let decoded = self.codec.decompress_block(encoded);
        self.colors().map(|(place, color)| color.distance_squared(color_of(decoded[place]))).sum()
    }
}

fn color_of([red, green, blue, _]: [u8; 4]) -> IVec3 {
    IVec3::new(red.into(), green.into(), blue.into())
}

/// Inverts channels of a block's colours: two ends of 5, 6 and 5 bits, then two bits for each texel.
fn invert(colors: &mut [u8], [red, green, blue]: [u8; 3]) {
    let mask = u16::from(red >> 3) << 11 | u16::from(green >> 2) << 5 | u16::from(blue >> 3);
    let (ends, choices) = colors.split_at_mut(4);
    let [first, second] = [0, 2].map(|at| u16::from_le_bytes([ends[at], ends[at + 1]]));
    let mut inverted = [first ^ mask, second ^ mask];
    // Their order says whether two colours lie between them, or one and a transparent black.
    if (inverted[0] > inverted[1]) != (first > second) {
        inverted.reverse();
        choices.iter_mut().for_each(|four| *four ^= if first > second { 0x55 } else { !*four >> 1 & 0x55 });
    }
    ends.copy_from_slice(inverted.map(u16::to_le_bytes).as_flattened());
}

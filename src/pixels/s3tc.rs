//! S3TC: blocks of 4 by 4 texels, which run in rows like texels do.

use super::reserve;
use crate::{CompressedFormat, Result};

/// The texels along one side of a block.
pub(crate) const SIDE: u32 = 4;

impl CompressedFormat {
    fn codec(self) -> texpresso::Format {
        match self {
            Self::RgbDxt1 | Self::RgbaDxt1 => texpresso::Format::Bc1,
            Self::RgbaDxt3 => texpresso::Format::Bc2,
            Self::RgbaDxt5 => texpresso::Format::Bc3,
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
    if format == CompressedFormat::RgbDxt1 {
        // The encoder would spend a block's fourth colour on transparent texels.
        texels.iter_mut().for_each(|texel| texel[3] = u8::MAX);
    }
    let mut blocks = reserve(call, format.words(size))?;
    blocks.resize(format.words(size), [0; 4]);
    if !blocks.is_empty() {
        // The better fits take ten times as long, and a program is waiting.
        let params = texpresso::Params { algorithm: texpresso::Algorithm::RangeFit, ..Default::default() };
        format.codec().compress(
            texels.as_flattened(),
            size[0] as usize,
            size[1] as usize,
            params,
            blocks.as_flattened_mut(),
        );
    }
    Ok(blocks)
}

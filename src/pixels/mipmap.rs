//! Makes each level of a mipmap from the one before.

use super::{depth_of, depth_stencil_word, reserve};
use crate::state::Image;
use crate::{PixelFormat, Result, TextureTarget};
use glam::Vec4;

/// The texels along one axis that make up a texel of the next level, with their weights.
type Taps = Vec<(usize, f32)>;

/// A box filter where the size is even, and a linear look-up at each new centre where it is odd.
fn taps(inner: u32, border: u32) -> Vec<Taps> {
    let halved = (inner / 2).max(1);
    let inside = (0..halved).map(|i| {
        let place = (i as f32 + 0.5) * (inner as f32 / halved as f32) - 0.5;
        let (near, share) = (place as usize + border as usize, place.fract());
        if share == 0.0 { vec![(near, 1.0)] } else { vec![(near, 1.0 - share), (near + 1, share)] }
    });
    let edge = |texel: u32| (border > 0).then(|| vec![(texel as usize, 1.0)]);
    edge(0).into_iter().chain(inside).chain(edge(inner + 1)).collect()
}

/// The level after `image`, which must not be empty.
pub(crate) fn next_level(call: &'static str, image: &Image, target: TextureTarget) -> Result<Image> {
    let inner = image.inner_size(target);
    let axes = [0, 1, 2].map(|axis| taps(inner[axis], (image.size[axis] - inner[axis]) / 2));
    let mut texels = reserve(call, axes.iter().map(Vec::len).product())?;
    let [width, height, _] = image.size.map(|extent| extent as usize);
    let format = image.word_format();
    let is_plain = format == PixelFormat::Rgba && image.border == 0 && width % 2 == 0;
    let decode = |texel: [u8; 4]| match format {
        PixelFormat::DepthComponent => Vec4::splat(f32::from_le_bytes(texel)),
        PixelFormat::DepthStencil => Vec4::splat(depth_of(u32::from_le_bytes(texel))),
        _ => Vec4::from(texel.map(f32::from)),
    };
    // Stencil values have no mean.
    let encode = |sum: Vec4| match format {
        PixelFormat::DepthComponent => sum.x.to_le_bytes(),
        PixelFormat::DepthStencil => depth_stencil_word(sum.x, 0).to_le_bytes(),
        _ => sum.to_array().map(|component| (component + 0.5) as u8),
    };
    for (layers, rows) in axes[2].iter().flat_map(|layers| axes[1].iter().map(move |rows| (layers, rows))) {
        let sources: Vec<(&[[u8; 4]], f32)> = (layers.iter())
            .flat_map(|&(z, deep)| rows.iter().map(move |&(y, high)| ((z * height + y) * width, deep * high)))
            .map(|(start, weight)| (&image.texels[start..][..width], weight))
            .collect();
        if let [(low, 0.5), (high, 0.5)] = sources[..]
            && is_plain
        {
            texels.extend(low.as_chunks().0.iter().zip(high.as_chunks().0).map(mean_of_four));
            continue;
        }
        texels.extend(axes[0].iter().map(|columns| {
            let mut sum = Vec4::ZERO;
            for (row, weight) in &sources {
                columns.iter().for_each(|&(x, wide)| sum += decode(row[x]) * (weight * wide));
            }
            encode(sum)
        }));
    }
    Ok(Image { size: axes.each_ref().map(|axis| axis.len() as u32), texels, ..*image })
}

/// The fast path for the usual case.
#[inline]
fn mean_of_four(([a, b], [c, d]): (&[[u8; 4]; 2], &[[u8; 4]; 2])) -> [u8; 4] {
    std::array::from_fn(|i| ((u16::from(a[i]) + u16::from(b[i]) + u16::from(c[i]) + u16::from(d[i]) + 2) / 4) as u8)
}

//! Makes each level of a mipmap from the one before, for what the device cannot draw to: compressed images, and those
//! of a context that has no device.

use super::reserve;
use crate::state::{Image, WordFormat};
use crate::{Result, TextureTarget};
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

/// The words of the level after `image`, which must not be empty. `words` are its own, decoded if it is compressed.
pub(crate) fn next_level(
    call: &'static str,
    image: &Image,
    target: TextureTarget,
    words: &[[u8; 4]],
) -> Result<Vec<[u8; 4]>> {
    let inside = image.inside(target);
    let axes = [0, 1, 2].map(|axis| taps(inside.size[axis], inside.origin[axis]));
    let format = image.format.word_format();
    let each = format.words();
    let mut texels = reserve(call, each * axes.iter().map(Vec::len).product::<usize>())?;
    let [width, height, _] = image.size.map(|extent| extent as usize);
    let is_srgb = image.format.is_srgb();
    let is_plain = format == WordFormat::Bytes && !is_srgb && image.border == 0 && width % 2 == 0;
    let decode = |pixel: &[[u8; 4]]| match format {
        _ if format.has_depth() => Vec4::splat(f32::from_le_bytes(pixel[0])),
        _ if is_srgb => on_colors(format.load(pixel), decode_srgb).into(),
        WordFormat::Bytes => Vec4::from(pixel[0].map(f32::from)),
        _ => format.load(pixel).into(),
    };
    // Stencil values have no mean, and become 0.
    let encode = |sum: Vec4| {
        let mut pixel = [[0; 4]; 4];
        match format {
            _ if format.has_depth() => pixel[0] = sum.x.to_le_bytes(),
            _ if is_srgb => format.store(on_colors(sum.into(), encode_srgb), &mut pixel[..each]),
            WordFormat::Bytes => pixel[0] = sum.to_array().map(|component| (component + 0.5) as u8),
            _ => format.store(sum.into(), &mut pixel[..each]),
        }
        pixel.into_iter().take(each)
    };
    for (layers, rows) in axes[2].iter().flat_map(|layers| axes[1].iter().map(move |rows| (layers, rows))) {
        let sources: Vec<(&[[u8; 4]], f32)> = (layers.iter())
            .flat_map(|&(z, deep)| rows.iter().map(move |&(y, high)| ((z * height + y) * width, deep * high)))
            .map(|(start, weight)| (&words[each * start..][..each * width], weight))
            .collect();
        if let [(low, 0.5), (high, 0.5)] = sources[..]
            && is_plain
        {
            texels.extend(low.as_chunks().0.iter().zip(high.as_chunks().0).map(mean_of_four));
            continue;
        }
        texels.extend(axes[0].iter().flat_map(|columns| {
            let mut sum = Vec4::ZERO;
            for (row, weight) in &sources {
                columns.iter().for_each(|&(x, wide)| sum += decode(&row[each * x..][..each]) * (weight * wide));
            }
            encode(sum)
        }));
    }
    Ok(texels)
}

fn on_colors([red, green, blue, alpha]: [f32; 4], change: fn(f32) -> f32) -> [f32; 4] {
    [change(red), change(green), change(blue), alpha]
}

fn decode_srgb(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn encode_srgb(light: f32) -> f32 {
    if light <= 0.003_130_8 { light * 12.92 } else { 1.055 * light.powf(1.0 / 2.4) - 0.055 }
}

/// The fast path for the usual case.
#[inline]
fn mean_of_four(([a, b], [c, d]): (&[[u8; 4]; 2], &[[u8; 4]; 2])) -> [u8; 4] {
    std::array::from_fn(|i| ((u16::from(a[i]) + u16::from(b[i]) + u16::from(c[i]) + u16::from(d[i]) + 2) / 4) as u8)
}

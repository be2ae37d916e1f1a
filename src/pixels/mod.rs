//! Converts pixels between client memory and the four-byte words of textures and framebuffers. It uses no device.

mod format;
mod layout;
mod mipmap;
mod pack;
pub(crate) mod s3tc;
mod transfer;
mod unpack;
mod words;

pub(crate) use crate::memory::reserve;
pub(crate) use layout::Layout;
pub(crate) use mipmap::next_level;
pub(crate) use pack::{Luminance, PixelsMut};
pub(crate) use transfer::Transfer;
pub(crate) use unpack::Pixels;

use crate::Result;
use crate::limits::MAX_IMAGE_PIXELS;
use crate::state::Region;
use std::ops::Range;

/// The number of pixels in an image of this size, unless that is above the limit.
pub(crate) fn pixel_count(size: [u32; 3]) -> Option<usize> {
    let count: u128 = size.into_iter().map(u128::from).product();
    (count <= MAX_IMAGE_PIXELS as u128).then_some(count as usize)
}

/// [`pixel_count`], or the error of `call`.
pub(crate) fn checked_pixel_count(call: &'static str, size: [u32; 3]) -> Result<usize> {
    let Some(count) = pixel_count(size) else {
        bail!(OutOfMemory, call, "the image's size is {size:?}; accepted: up to {MAX_IMAGE_PIXELS} pixels in all");
    };
    Ok(count)
}

/// A region of an image of this size, whose pixels take one word each or more.
pub(crate) fn crop(words: Vec<[u8; 4]>, size: [u32; 3], region: Region) -> Vec<[u8; 4]> {
    if region.size == size {
        return words;
    }
    let each = words.len() / size.iter().map(|&extent| extent as usize).product::<usize>().max(1);
    rows_within(size, region, each).flat_map(|row| &words[row]).copied().collect()
}

/// Where each row of a region is among the words of an image of this size, whose pixels take `each` words.
pub(crate) fn rows_within(size: [u32; 3], region: Region, each: usize) -> impl Iterator<Item = Range<usize>> {
    let [[width, height, _], [x, y, z], [columns, rows, slices]] =
        [size, region.origin, region.size].map(|triple| triple.map(|number| number as usize));
    let starts = (z..z + slices).flat_map(move |z| (y..y + rows).map(move |y| (z * height + y) * width + x));
    starts.map(move |start| each * start..each * (start + columns))
}

/// The words of an image from those of its planes: one, or depths and then stencil values.
pub(crate) fn interleave(mut planes: Vec<Vec<[u8; 4]>>) -> Vec<[u8; 4]> {
    match &planes[..] {
        [depths, stencils] => depths.iter().zip(stencils).flat_map(|(&depth, &stencil)| [depth, stencil]).collect(),
        _ => planes.pop().unwrap_or_default(),
    }
}

/// Clamps to 0 to 1. NaN becomes 0.
#[inline]
fn unit(value: f32) -> f32 {
    if value > 0.0 { value.min(1.0) } else { 0.0 }
}

/// The largest of the 24-bit depths in a depth-stencil word.
const FARTHEST: f64 = 0xff_ffff as f64;

/// A word of `GL_UNSIGNED_INT_24_8`.
#[inline]
fn depth_stencil_word(depth: f32, stencil: u32) -> u32 {
    ((f64::from(unit(depth)) * FARTHEST + 0.5) as u32) << 8 | stencil & 0xff
}

/// The depth in a word of `GL_UNSIGNED_INT_24_8`.
#[inline]
fn depth_of(word: u32) -> f32 {
    (f64::from(word >> 8) / FARTHEST) as f32
}

/// The nearest byte to a colour component.
#[inline]
fn to_byte(component: f32) -> u8 {
    // The cast clamps.
    (component * 255.0 + 0.5) as u8
}

/// Written so that the compiler does several pixels at once, also without a shuffle instruction.
#[inline]
fn swap_red_and_blue(pixel: [u8; 4]) -> [u8; 4] {
    let word = u32::from_le_bytes(pixel);
    (word & 0xff00_ff00 | (word & 0x00ff_00ff).rotate_left(16)).to_le_bytes()
}

//! How two pictures of one size differ.

use crate::Picture;
use std::fmt;

/// How far a picture may be from its reference. The default is 2/255 in each channel, with no pixel beyond that.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tolerance {
    /// A pixel differs if red, green, blue or alpha is further away than this.
    pub channel: u8,
    /// The share of pixels, from 0 to 1, that may differ. Adapters disagree about pixels on edges.
    pub share: f64,
}

impl Tolerance {
    /// The same bytes.
    pub const EXACT: Self = Self::new(0, 0.0);

    /// Up to `share` of the pixels may be further away than `channel`.
    pub const fn new(channel: u8, share: f64) -> Self {
        Self { channel, share }
    }
}

impl Default for Tolerance {
    fn default() -> Self {
        Self::new(2, 0.0)
    }
}

/// The pixels beyond the tolerance. Positions count from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// How many there are.
    pub pixels: usize,
    /// The first and the last column and row that has any.
    pub bounds: [(u32, u32); 2],
    /// Where the largest difference is.
    pub worst: (u32, u32),
    /// The reference's colour there.
    pub expected: [u8; 4],
    /// The picture's colour there.
    pub actual: [u8; 4],
}

fn distance(a: [u8; 4], b: [u8; 4]) -> u8 {
    a.into_iter().zip(b).map(|(a, b)| a.abs_diff(b)).fold(0, u8::max)
}

impl Difference {
    /// `None` within the tolerance. The picture that comes with it is the reference in dim grey, with what differs in red.
    ///
    /// # Panics
    /// If the two are not of one size.
    pub fn between(reference: &Picture, picture: &Picture, tolerance: Tolerance) -> Option<(Self, Picture)> {
        assert_eq!((reference.width, reference.height), (picture.width, picture.height), "the sizes differ");
        let mut marked = reference.clone();
        let mut found: Option<Self> = None;
        let places = (0..reference.height).flat_map(|y| (0..reference.width).map(move |x| (x, y)));
        for ((x, y), mark) in places.zip(marked.rgba.as_chunks_mut().0) {
            let (expected, actual) = (reference.pixel(x, y), picture.pixel(x, y));
            let apart = distance(expected, actual);
            if apart <= tolerance.channel {
                let grey = expected[..3].iter().map(|part| part / 12).sum();
                *mark = [grey, grey, grey, 255];
                continue;
            }
            *mark = [128 + apart / 2, 0, 0, 255];
            let here = Self { pixels: 0, bounds: [(x, y); 2], worst: (x, y), expected, actual };
            let so_far = found.unwrap_or(here);
            let [(left, top), (right, _)] = so_far.bounds;
            let worst = if apart > distance(so_far.expected, so_far.actual) { here } else { so_far };
            found = Some(Self { pixels: so_far.pixels + 1, bounds: [(left.min(x), top), (right.max(x), y)], ..worst });
        }
        let allowed = tolerance.share * f64::from(reference.width) * f64::from(reference.height);
        found.filter(|found| found.pixels > allowed as usize).map(|found| (found, marked))
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pixels, bounds: [first, last], worst, expected, actual } = *self;
        let apart = distance(expected, actual);
        write!(f, "{pixels} pixels differ, from {first:?} to {last:?}; the worst, by {apart}/255, is at {worst:?}, ")?;
        write!(f, "which is {actual:?} and should be {expected:?}")
    }
}

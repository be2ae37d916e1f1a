//! Parts of a picture that are left out of a comparison.

use std::fmt;
use std::str::FromStr;

use gouraud::Picture;

/// X, y, width and height, from the top left.
#[derive(Clone, Copy)]
pub(crate) struct Mask([u32; 4]);

impl Mask {
    /// Copies the part that it covers between two pictures of one size.
    pub(super) fn copy(self, from: &Picture, to: &mut Picture) {
        let [x, y, width, height] = self.0;
        let [left, right] = [x, x.saturating_add(width)].map(|column| column.min(from.width) as usize);
        for row in y..y.saturating_add(height).min(from.height) {
            let [start, end] = [left, right].map(|column| 4 * (row as usize * from.width as usize + column));
            to.rgba[start..end].copy_from_slice(&from.rgba[start..end]);
        }
    }

    /// Whether together they leave nothing of a picture.
    pub(super) fn cover(masks: &[Self], picture: &Picture) -> bool {
        let (mut marked, mut left) = (picture.clone(), picture.clone());
        marked.rgba.fill(1);
        left.rgba.fill(0);
        masks.iter().for_each(|mask| mask.copy(&marked, &mut left));
        left == marked
    }
}

impl FromStr for Mask {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers: Option<Vec<u32>> = text.split(',').map(|number| number.trim().parse().ok()).collect();
        let mask = numbers.and_then(|numbers| numbers.try_into().ok()).map(Self);
        mask.ok_or("a mask is four whole numbers: x, y, width and height, from the top left")
    }
}

impl fmt::Display for Mask {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.map(|number| number.to_string()).join(","))
    }
}

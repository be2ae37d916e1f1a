//! What can be compared: colours, or the numbers of a depth or label image.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use gouraud::snapshot::{Difference, Tolerance, write_whole};
use gouraud::{GlVersion, Picture};

use super::Rules;
use super::npy::{Array, Number, Pixel};

/// Without a tolerance, a float differs if it is further from the reference's than this share of that.
const FLOAT_PRECISION: f64 = 1e-5;

pub(crate) enum Image {
    /// With the version of OpenGL that a file of it should record.
    Colors(Picture, Option<GlVersion>),
    Numbers(Array),
}

fn picture_of(width: u32, height: u32, pixels: impl Iterator<Item = [u8; 4]>) -> Picture {
    Picture::new(width, height, pixels.flatten().collect()).expect("an image has a pixel at each place")
}

impl Image {
    /// Bytes in three or four channels are colours.
    pub(crate) fn from_array(file: Vec<u8>) -> Result<Self, String> {
        let array = Array::parse(file).map_err(|why| format!("cannot compare the image: {why}"))?;
        let opaque = |color: &[u8]| std::array::from_fn(|channel| *color.get(channel).unwrap_or(&255));
        let picture = array.colors().map(|colors| picture_of(array.width, array.height, colors.map(opaque)));
        Ok(picture.map_or(Self::Numbers(array), |picture| Self::Colors(picture, None)))
    }

    pub(crate) fn extension(&self) -> &'static str {
        if matches!(self, Self::Colors(..)) { "png" } else { "npy" }
    }

    /// Reads a file with this one's extension.
    pub(super) fn load_like(&self, file: &Path) -> Result<Self, String> {
        Ok(match self {
            Self::Colors(..) => Self::Colors(Picture::load_png(file).map_err(|error| error.to_string())?, None),
            Self::Numbers(_) => Self::Numbers(Array::parse(std::fs::read(file).map_err(|error| error.to_string())?)?),
        })
    }

    pub(super) fn save(&self, file: &Path) -> Result<(), String> {
        match self {
            Self::Colors(picture, Some(version)) => {
                picture.save_png_with_version(file, *version).map_err(|it| it.to_string())
            }
            Self::Colors(picture, None) => picture.save_png(file).map_err(|error| error.to_string()),
            Self::Numbers(array) => {
                write_whole(file, &array.file).map_err(|error| format!("{}: {error}", file.display()))
            }
        }
    }

    /// Two images can be compared if this is the same.
    pub(super) fn shape(&self) -> String {
        match self {
            Self::Colors(Picture { width, height, .. }, _) => format!("({width}, {height}) pixels"),
            Self::Numbers(array @ Array { width, height, channels, .. }) => {
                let kind = if array.has_floats() { "float" } else { "integer" };
                format!("({width}, {height}) pixels of {channels} {kind}{}", if *channels > 1 { "s" } else { "" })
            }
        }
    }

    /// What all its pixels hold, if there are several and they are alike.
    pub(super) fn only_value(&self) -> Option<String> {
        match self {
            Self::Colors(picture, _) => {
                let (first, rest) = picture.rgba.as_chunks::<4>().0.split_first()?;
                rest.iter().all(|pixel| pixel == first).then(|| format!("one colour, {first:?}"))
            }
            Self::Numbers(array) => {
                let first = array.pixels().next()?;
                array.pixels().all(|pixel| pixel.numbers().eq(first.numbers())).then(|| format!("one value, {first}"))
            }
        }
    }

    /// For a person to look at. Floats are greys over the range of `scale`, and each label has a colour.
    pub(super) fn shown(&self, scale: &Self) -> Picture {
        let array = match self {
            Self::Colors(picture, _) => return picture.clone(),
            Self::Numbers(array) => array,
        };
        let (near, far) = float_range(if let Self::Numbers(scale) = scale { scale } else { array });
        let color = |pixel: Pixel| {
            let (mut greys, mut hasher) = (Vec::new(), DefaultHasher::new());
            pixel.numbers().for_each(|number| match number {
                Number::Float(value) => greys.push((32.0 + 192.0 * (value - near) / (far - near)) as u8),
                Number::Label(label) => label.hash(&mut hasher),
            });
            let [red, green, blue, ..] = hasher.finish().to_le_bytes();
            match greys[..] {
                [] => [red, green, blue, 255],
                [red, green, blue, ..] => [red, green, blue, 255],
                [grey, ..] => [grey, grey, grey, 255],
            }
        };
        picture_of(array.width, array.height, array.pixels().map(color))
    }

    /// How it differs from a reference of its shape, in words and as a picture. `None` within the rules.
    pub(super) fn difference_from(&self, reference: &Self, rules: &Rules) -> Option<(String, Picture)> {
        let shown = reference.shown(reference);
        let judge = |mut judged: Picture, tolerance| {
            rules.masks.iter().for_each(|mask| mask.copy(&shown, &mut judged));
            Difference::between(&shown, &judged, tolerance)
        };
        let (Self::Numbers(expected), Self::Numbers(actual)) = (reference, self) else {
            return judge(self.shown(reference), rules.tolerance).map(|(found, marked)| (found.to_string(), marked));
        };
        // Numbers are judged as a picture whose pixels are moved from the reference's by how far each is off.
        let distances: Vec<_> =
            expected.pixels().zip(actual.pixels()).map(|(a, b)| distance(a, b, rules.distance)).collect();
        let largest =
            distances.iter().copied().filter(|distance| distance.is_finite()).fold(f64::MIN_POSITIVE, f64::max);
        let moved = shown.rgba.as_chunks::<4>().0.iter().zip(&distances).map(|(&[red, green, blue, _], distance)| {
            [red, green, blue, 255 - (255.0 * distance / largest).ceil() as u8]
        });
        let (found, marked) =
            judge(picture_of(shown.width, shown.height, moved), Tolerance::new(0, rules.tolerance.share))?;
        let Difference { pixels, bounds: [first, last], worst: (x, y), .. } = found;
        let [is, should_be] = [actual, expected].map(|array| {
            array
                .pixels()
                .nth(y as usize * array.width as usize + x as usize)
                .map(|it| it.to_string())
                .unwrap_or_default()
        });
        let place = format!("{pixels} pixels differ, from {first:?} to {last:?}; the worst is at {:?}", (x, y));
        Some((format!("{place}, which is {is} and should be {should_be}"), marked))
    }
}

/// The lowest value, and the highest but one. The highest is most often the far plane, which would dwarf the scene.
fn float_range(array: &Array) -> (f64, f64) {
    let floats = || {
        let numbers = array.pixels().flat_map(Pixel::numbers);
        numbers.filter_map(
            |number| if let Number::Float(value) = number { value.is_finite().then_some(value) } else { None },
        )
    };
    let (lowest, highest) = (floats().fold(f64::MAX, f64::min), floats().fold(f64::MIN, f64::max));
    let far = floats().filter(|&value| value < highest && value > lowest).reduce(f64::max).unwrap_or(highest);
    (lowest, if far > lowest { far } else { lowest + 1.0 })
}

/// 0 if the two are within the tolerance.
fn distance(expected: Pixel, actual: Pixel, tolerance: Option<f64>) -> f64 {
    let apart = |pair| match pair {
        (Number::Float(a), Number::Float(b)) if a == b || a.is_nan() && b.is_nan() => 0.0,
        (Number::Float(a), Number::Float(b)) if a.is_finite() && b.is_finite() => {
            if (a - b).abs() > tolerance.unwrap_or(FLOAT_PRECISION * a.abs()) { (a - b).abs() } else { 0.0 }
        }
        (Number::Label(a), Number::Label(b)) if a.abs_diff(b) as f64 <= tolerance.unwrap_or(0.0) => 0.0,
        _ => f64::INFINITY,
    };
    expected.numbers().zip(actual.numbers()).map(apart).fold(0.0, f64::max)
}

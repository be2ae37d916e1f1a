//! Where `outline.wgsl` will put a line. A stipple that runs on needs its length, and a logic operation its area.

use crate::state::{Rect, Viewport};
use glam::{DVec4, Vec2, Vec3, Vec4};

/// The pixels that a primitive may touch.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    pub area: Rect,
    /// For an aliased line: the centres `p` with `|p.dot(band.xy) + band.z| <= 1`.
    band: Option<Vec3>,
}

impl From<Rect> for Footprint {
    fn from(area: Rect) -> Self {
        Self { area, band: None }
    }
}

impl Footprint {
    /// Up to this many pixels that both areas hold are looked at one by one.
    const MOST_PIXELS: i64 = 256;

    pub fn may_meet(&self, other: &Self) -> bool {
        let Rect { x, y, width, height } = self.area.intersect(other.area);
        let mut centres =
            (y..y + height).flat_map(|y| (x..x + width).map(move |x| Vec3::new(x as f32 + 0.5, y as f32 + 0.5, 1.0)));
        i64::from(width) * i64::from(height) > Self::MOST_PIXELS
            || centres.any(|centre| [self.band, other.band].iter().flatten().all(|band| band.dot(centre).abs() <= 1.0))
    }
}

pub(super) struct Cover {
    pub footprint: Footprint,
    /// In stipple counts.
    pub length: f32,
}

/// The part of a segment in clip space that is within the planes, or only by rounding beyond them.
fn visible_part([from, to]: [DVec4; 2]) -> Option<[Vec4; 2]> {
    let distances = |p: DVec4| [p.x, -p.x, p.y, -p.y, p.z, -p.z].map(|part| p.w * (1.0 + 1e-6) + part);
    let (mut start, mut end) = (0.0_f64, 1.0_f64);
    for (a, b) in distances(from).into_iter().zip(distances(to)) {
        match (a < 0.0, b < 0.0) {
            (true, true) => return None,
            (true, false) => start = start.max(a / (a - b)),
            (false, true) => end = end.min(a / (a - b)),
            (false, false) => {}
        }
    }
    (start < end).then(|| [start, end].map(|share| from.lerp(to, share).as_vec4()))
}

pub(super) fn line_cover(clip: [Vec4; 2], viewport: &Viewport, width: f32, is_aliased: bool) -> Option<Cover> {
    let ends = visible_part(clip.map(|end| end.as_dvec4()))?.map(|end| viewport.to_window(end).truncate());
    let span = ends[1] - ends[0];
    if !span.is_finite() {
        return None;
    }
    let reach = 0.5 * width + 1.5;
    let (mut low, mut high, mut length) = (ends[0].min(ends[1]) - reach, ends[0].max(ends[1]) + reach, span.length());
    let mut band = None;
    if is_aliased {
        let major = usize::from(span.y.abs() - span.x.abs() > span.x.abs().min(1.0) / 1024.0);
        let [first, last] = ends.map(|end| diamond_boundary(end, major, span[major] > 0.0));
        // A pixel at least, in case the device decides a tie the other way.
        (low[major], high[major]) =
            if first == last { (first - 1.0, last + 1.0) } else { (first.min(last), first.max(last)) };
        length = ((last - first) * span[major].signum()).max(0.0);
        // With room for the device's rounding, which tilts a very short line most.
        let (slope, half) =
            (span[1 - major] / span[major], 0.5 * (width + 0.5).floor() + 0.02 + 0.01 / span[major].abs());
        let across = if major == 0 { Vec2::new(-slope, 1.0) } else { Vec2::new(1.0, -slope) };
        band = Some(across.extend(-across.dot(ends[0])) / half).filter(|band| band.is_finite());
    }
    Some(Cover { footprint: Footprint { area: Rect::around([low, high]), band }, length })
}

/// The twin of the shader's function.
fn diamond_boundary(point: Vec2, major: usize, rises: bool) -> f32 {
    let point = (point * 256.0 + 0.5).floor() / 256.0;
    let from_centre = point - point.floor() - 0.5;
    let past_centre = (from_centre[major] >= 0.0) == rises;
    let left_diamond = past_centre && from_centre.abs().element_sum() >= 0.5;
    point[major].floor() + f32::from(left_diamond == rises)
}

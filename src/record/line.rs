//! The quads that stand for lines and points, in window coordinates.

use crate::state::{Row, Viewport};
use glam::{Vec2, Vec3, Vec4};

/// Two corners at each end, as offsets from that end: in pixels, and in normalised depth.
pub(super) struct Quad {
    pub offsets: [Vec3; 4],
    /// The visible ends in the window.
    pub ends: [Vec2; 2],
    /// Where an end behind the eye has to be moved to, from 0 at the start to 1 at the end. Its corners would cross.
    pub moved_ends: [Option<f32>; 2],
    pub frame: Row,
    /// In stipple counts.
    pub length: f32,
}

/// The visible part of a segment in clip space, as parameters from 0 to 1.
fn visible_part(from: Vec4, to: Vec4) -> Option<[f32; 2]> {
    let distances = |p: Vec4| [p.w + p.x, p.w - p.x, p.w + p.y, p.w - p.y, p.w + p.z, p.w - p.z];
    let (mut start, mut end) = (0.0_f32, 1.0_f32);
    for (a, b) in distances(from).into_iter().zip(distances(to)) {
        match (a < 0.0, b < 0.0) {
            (true, true) => return None,
            (true, false) => start = start.max(a / (a - b)),
            (false, true) => end = end.min(a / (a - b)),
            (false, false) => {}
        }
    }
    (start < end).then_some([start, end])
}

/// To the rasteriser's grid, so that rounding noise cannot decide a tie.
fn snap(point: Vec2) -> Vec2 {
    (point * 256.0 + 0.5).floor() / 256.0
}

/// How a line's edges are drawn.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Edges {
    Aliased,
    /// The exact shape, for the samples to cut.
    Multisampled,
    /// Half a pixel larger all round, for the shader to fade.
    Smooth,
}

pub(super) fn line_quad(clip: [Vec4; 2], viewport: &Viewport, width: f32, edges: Edges) -> Option<Quad> {
    let part = visible_part(clip[0], clip[1])?;
    let at = |t: f32| if t == 1.0 { clip[1] } else { clip[0] + (clip[1] - clip[0]) * t };
    let visible = [at(part[0]), at(part[1])];
    let ends = [viewport.to_window(visible[0]).truncate(), viewport.to_window(visible[1]).truncate()];
    let span = ends[1] - ends[0];
    if !span.is_finite() || span == Vec2::ZERO {
        return None;
    }

    // How far each end moves along the line, as a share of the span; half the width; and the stipple's axis.
    let (slides, aside, start, direction, length);
    if edges == Edges::Aliased {
        let major = usize::from(span.y.abs() > span.x.abs());
        let sign = span[major].signum();
        let bounds = [diamond_boundary(snap(ends[0]), major, sign), diamond_boundary(snap(ends[1]), major, sign)];
        slides = [0, 1].map(|i| (bounds[i] - ends[i][major]) / span[major]);
        aside = Vec2::AXES[1 - major] * 0.5 * width.round().max(1.0);
        (start, direction) = (Vec2::splat(bounds[0]), Vec2::AXES[major] * sign);
        length = (bounds[1] - bounds[0]) * sign;
    } else {
        let margin = if edges == Edges::Smooth { 0.5 } else { 0.0 };
        length = span.length();
        (start, direction) = (ends[0], span / length);
        slides = [-margin / length, margin / length];
        aside = direction.perp() * (0.5 * width + margin);
    }
    if length <= 0.0 {
        return None;
    }

    // An aliased line's ends move along it in depth too. A smooth line's fringe has the depth of its end.
    let rise = if edges == Edges::Aliased { visible[1].z / visible[1].w - visible[0].z / visible[0].w } else { 0.0 };
    let corner = |i: usize, side: f32| {
        // A clipped end is cut by the device, far from the vertex that the offset belongs to.
        let slide = if part[i] == i as f32 { slides[i] } else { 0.0 };
        (span * slide + aside * side).extend(rise * slide.clamp(-1.0, 1.0))
    };
    let offsets = [corner(0, -1.0), corner(0, 1.0), corner(1, 1.0), corner(1, -1.0)];
    let moved_ends = [0, 1].map(|i| (clip[i].w <= 0.0).then_some(part[i]));
    Some(Quad { offsets, ends, moved_ends, frame: [start.x, start.y, direction.x, direction.y], length })
}

/// GL's diamond-exit rule: the pixel edge, on the major axis, where a line through `point` has
/// produced all its earlier fragments and none of its later ones.
fn diamond_boundary(point: Vec2, major: usize, sign: f32) -> f32 {
    // A point on a diamond's edge is outside it, as in Mesa, so that a line from 0 to 4 covers pixels 0 to 3.
    let from_centre = point - point.floor() - 0.5;
    let past_centre = (from_centre[major] >= 0.0) == (sign > 0.0);
    let left_diamond = past_centre && from_centre.abs().element_sum() >= 0.5;
    point[major].floor() + f32::from(left_diamond == (sign > 0.0))
}

pub(super) fn point_quad(clip: Vec4, viewport: &Viewport, size: f32, edges: Edges) -> Option<Quad> {
    if !clip.truncate().abs().cmple(Vec3::splat(clip.w)).all() || clip.w <= 0.0 {
        return None;
    }
    let window = viewport.to_window(clip).truncate();
    let (centre, reach) = match edges {
        Edges::Aliased => {
            // A size that ends in .5 rounds down, as in Mesa.
            let half = 0.5 * (size - 0.5).ceil().max(1.0);
            ((snap(window) + 0.5 - half).floor() + half, half)
        }
        Edges::Multisampled => (window, 0.5 * size),
        Edges::Smooth => (window, 0.5 * size + 0.5),
    };
    let corner = |x: f32, y: f32| (centre - window + Vec2::new(x, y) * reach).extend(0.0);
    let offsets = [corner(-1.0, -1.0), corner(-1.0, 1.0), corner(1.0, 1.0), corner(1.0, -1.0)];
    Some(Quad {
        offsets,
        ends: [window; 2],
        moved_ends: [None; 2],
        frame: [window.x, window.y, 0.5 * size, 0.0],
        length: 0.0,
    })
}

//! How points, lines and polygons are rasterised.

use crate::limits::{MAX_POINT_AND_LINE_SIZE, MAX_TEXTURE_COORDS};
use crate::{ClipOrigin, Face, FrontFace, PolygonMode};

#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub size: f32,
    pub size_min: f32,
    pub size_max: f32,
    pub fade_threshold: f32,
    pub distance_attenuation: [f32; 3],
    /// For each unit, whether a sprite's own coordinates replace the vertex's.
    pub coord_replace: [bool; MAX_TEXTURE_COORDS],
    /// The corner of a sprite at which its coordinates are (0, 0).
    pub sprite_origin: ClipOrigin,
}

impl Default for Point {
    fn default() -> Self {
        Self {
            size: 1.0,
            size_min: 0.0,
            size_max: MAX_POINT_AND_LINE_SIZE,
            fade_threshold: 1.0,
            distance_attenuation: [1.0, 0.0, 0.0],
            coord_replace: [false; MAX_TEXTURE_COORDS],
            sprite_origin: ClipOrigin::UpperLeft,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub width: f32,
    pub stipple_factor: u16,
    pub stipple_pattern: u16,
}

impl Default for Line {
    fn default() -> Self {
        Self { width: 1.0, stipple_factor: 1, stipple_pattern: u16::MAX }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Polygon {
    pub cull_face: Face,
    pub front_face: FrontFace,
    /// Front, then back.
    pub modes: [PolygonMode; 2],
    pub offset_factor: f32,
    pub offset_units: f32,
}

impl Default for Polygon {
    fn default() -> Self {
        Self {
            cull_face: Face::Back,
            front_face: FrontFace::Ccw,
            modes: [PolygonMode::Fill; 2],
            offset_factor: 0.0,
            offset_units: 0.0,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Multisample {
    pub coverage: f32,
    pub invert_coverage: bool,
}

impl Default for Multisample {
    fn default() -> Self {
        Self { coverage: 1.0, invert_coverage: false }
    }
}

impl Point {
    /// No point is larger.
    pub fn largest(&self) -> f32 {
        if self.is_attenuated() { self.size_max } else { self.size.max(self.size_min) }
    }

    pub fn is_attenuated(&self) -> bool {
        self.distance_attenuation != [1.0, 0.0, 0.0]
    }
}

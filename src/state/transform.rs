//! Matrix stacks, clip planes and the viewport.

use crate::limits::{MAX_CLIP_PLANES, MAX_TEXTURE_COORDS};
use crate::{ClipDepthMode, ClipOrigin, MatrixMode};
use glam::{IVec2, Mat4, Vec2, Vec3, Vec4};

#[derive(Clone, Default)]
pub(crate) struct MatrixStack {
    pub top: Mat4,
    pub below: Vec<Mat4>,
}

#[derive(Clone, Default)]
pub(crate) struct Matrices {
    pub modelview: MatrixStack,
    pub projection: MatrixStack,
    pub texture: [MatrixStack; MAX_TEXTURE_COORDS],
}

impl Matrices {
    /// The inverse that normals and planes go through. A singular matrix counts as the identity, as in Mesa.
    pub fn inverse_modelview(&self) -> glam::DMat4 {
        let modelview = self.modelview.top.as_dmat4();
        if modelview.determinant().is_normal() { modelview.inverse() } else { glam::DMat4::IDENTITY }
    }

    /// An object-space plane in eye space.
    pub fn plane_to_eye(&self, plane: [f64; 4]) -> Vec4 {
        (self.inverse_modelview().transpose() * glam::DVec4::from(plane)).as_vec4()
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Transform {
    pub matrix_mode: MatrixMode,
    /// In eye space.
    pub clip_planes: [Vec4; MAX_CLIP_PLANES],
    pub clip_origin: ClipOrigin,
    pub clip_depth: ClipDepthMode,
}

impl Default for Transform {
    fn default() -> Self {
        Self {
            matrix_mode: MatrixMode::Modelview,
            clip_planes: [Vec4::ZERO; MAX_CLIP_PLANES],
            clip_origin: ClipOrigin::LowerLeft,
            clip_depth: ClipDepthMode::NegativeOneToOne,
        }
    }
}

impl Transform {
    /// From the clip space that `glClipControl` has chosen to GL's usual one.
    pub fn to_usual_clip_space(self) -> Mat4 {
        let y = if self.clip_origin == ClipOrigin::UpperLeft { Vec4::NEG_Y } else { Vec4::Y };
        match self.clip_depth {
            ClipDepthMode::NegativeOneToOne => Mat4::from_cols(Vec4::X, y, Vec4::Z, Vec4::W),
            ClipDepthMode::ZeroToOne => Mat4::from_cols(Vec4::X, y, 2.0 * Vec4::Z, Vec4::W - Vec4::Z),
        }
    }
}

/// A rectangle of window coordinates, from its lower left corner. The size is never negative.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub(crate) struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Rect {
    pub fn of_size((width, height): (u32, u32)) -> Self {
        Self { x: 0, y: 0, width: width as i32, height: height as i32 }
    }

    pub fn size(self) -> (u32, u32) {
        (self.width as u32, self.height as u32)
    }

    pub fn pixels(self) -> u64 {
        if self.is_empty() { 0 } else { self.width as u64 * self.height as u64 }
    }

    pub fn moved(self, by: IVec2) -> Self {
        Self { x: self.x.saturating_add(by.x), y: self.y.saturating_add(by.y), ..self }
    }

    pub fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0
    }

    /// The smallest rectangle around two that lie within a framebuffer.
    pub fn union(self, other: Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return if self.is_empty() { other } else { self };
        }
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        let (right, top) =
            ((self.x + self.width).max(other.x + other.width), (self.y + self.height).max(other.y + other.height));
        Self { x, y, width: right - x, height: top - y }
    }

    /// The pixels that a convex shape with these corners can touch. Far corners are drawn in, out of sight.
    pub fn around(corners: impl IntoIterator<Item = Vec2>) -> Self {
        const FAR: Vec2 = Vec2::splat(1e6);
        let (low, high) =
            corners.into_iter().fold((FAR, -FAR), |(low, high), corner| (low.min(corner), high.max(corner)));
        let (low, high) = (low.max(-FAR).floor().as_ivec2(), high.min(FAR).ceil().as_ivec2());
        Self { x: low.x, y: low.y, width: (high.x - low.x).max(0), height: (high.y - low.y).max(0) }
    }

    pub fn intersect(self, other: Self) -> Self {
        let (x, y) = (self.x.max(other.x), self.y.max(other.y));
        let right = self.x.saturating_add(self.width).min(other.x.saturating_add(other.width));
        let top = self.y.saturating_add(self.height).min(other.y.saturating_add(other.height));
        Self { x, y, width: right.saturating_sub(x).max(0), height: top.saturating_sub(y).max(0) }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Viewport {
    pub rect: Rect,
    /// Near, then far.
    pub depth_range: [f64; 2],
}

impl Default for Viewport {
    fn default() -> Self {
        Self { rect: Rect::default(), depth_range: [0.0, 1.0] }
    }
}

impl Viewport {
    /// The window coordinates of a point in clip space.
    #[inline]
    pub fn to_window(self, clip: Vec4) -> Vec3 {
        let [near, far] = self.depth_range.map(|depth| depth as f32);
        let half = Vec3::new(self.rect.width as f32, self.rect.height as f32, far - near) * 0.5;
        clip.truncate() / clip.w * half + (Vec3::new(self.rect.x as f32, self.rect.y as f32, near) + half)
    }
}

/// From the magnitudes of eye coordinates to the most that rounding can move their clip coordinates under
/// `conversion * projection`. Each product has been rounded up to four times on its way.
pub(crate) fn rounding_slack(conversion: Mat4, projection: Mat4) -> Mat4 {
    conversion.abs() * projection.abs() * (2.0 * f32::EPSILON)
}

//! Finished drawing that waits for a host's render pass.

use super::buffers::Frame;
use super::plan::PlannedDraw;
use crate::draw::Uses;
use crate::state::Rect;

/// A rectangle in a host's render pass, in pixels from its top left. It may reach beyond the pass.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PassRect {
    /// Of the left edge.
    pub x: i32,
    /// Of the top edge.
    pub y: i32,
    /// To the right.
    pub width: u32,
    /// Downwards.
    pub height: u32,
}

impl PassRect {
    /// From its fields, in order.
    pub fn new(x: i32, y: i32, width: u32, height: u32) -> Self {
        Self { x, y, width, height }
    }
}

const EVERYWHERE: Rect = Rect { x: 0, y: 0, width: i32::MAX, height: i32::MAX };

pub(super) struct Batch {
    pub frame: Frame,
    pub draws: Vec<PlannedDraw>,
    /// Held for as long as it can be drawn, so that a change to one of its textures goes to another store.
    pub _stores: Uses,
}

/// What a context drew between [`begin_view`](crate::Context::begin_view) and [`end_view`](crate::Context::end_view).
///
/// It does not change with the context or its objects, and can be sent to another thread. So one context can serve
/// several widgets or cameras in a frame.
///
/// ```
/// use gouraud::{Context, Gpu, PassFormat, PassRect, ShareGroup, wgpu};
///
/// let format = PassFormat::new(wgpu::TextureFormat::Rgba8Unorm, None);
/// let mut gl = Context::embedded(&ShareGroup::new(&Gpu::new()?), format, 0, 0)?;
/// // The upper part of this one has been scrolled away.
/// gl.begin_view(format, PassRect::new(20, -50, 200, 200))?;
/// gl.rectf(-0.5, -0.5, 0.5, 0.5)?;
/// let view = gl.end_view()?;
/// let paint = |pass: &mut wgpu::RenderPass| view.render(pass, PassRect::new(0, 0, 640, 480));
/// # Ok::<(), gouraud::Error>(())
/// ```
#[derive(Default)]
pub struct View {
    pub(super) batches: Vec<Batch>,
    /// In the pass's coordinates.
    pub(super) area: Rect,
}

impl View {
    /// Whether nothing was drawn, so that a host need not begin a pass for it.
    pub fn is_empty(&self) -> bool {
        self.batches.is_empty()
    }

    /// Draws the part of it that is within `clip`, which must not reach beyond the right or the bottom of the pass. The
    /// pass must have the view's format. It can be called again for further passes.
    ///
    /// If that draws anything, the pass's scissor is left at `clip` and its viewport at the view's area. Its pipeline,
    /// bind groups, vertex buffers and index buffer must then be set anew.
    pub fn render(&self, pass: &mut wgpu::RenderPass<'_>, clip: PassRect) {
        let [width, height] = [clip.width, clip.height].map(|side| side.try_into().unwrap_or(i32::MAX));
        let clip = Rect { x: clip.x, y: clip.y, width, height }.intersect(EVERYWHERE);
        if !self.area.intersect(clip).is_empty() {
            self.render_within(pass, clip, clip);
        }
    }

    /// For an area that lies within the pass. It may have changed between the draws.
    pub(crate) fn render_whole(&self, pass: &mut wgpu::RenderPass) {
        self.render_within(pass, EVERYWHERE, self.area);
    }

    fn render_within(&self, pass: &mut wgpu::RenderPass, clip: Rect, scissor_after: Rect) {
        for Batch { frame, draws, .. } in &self.batches {
            let mut previous = None;
            for draw in draws.iter().filter(|draw| draw.reaches(clip)) {
                draw.bind(pass, frame, clip, previous.replace(draw));
                draw.encode(pass, frame, |pass, call| call.issue(pass));
            }
        }
        if self.is_empty() || self.area.is_empty() {
            return;
        }
        let Rect { x, y, width, height } = self.area;
        pass.set_viewport(x as f32, y as f32, width as f32, height as f32, 0.0, 1.0);
        let Rect { x, y, width, height } = scissor_after;
        pass.set_scissor_rect(x as u32, y as u32, width as u32, height as u32);
        // What a host that has set neither expects.
        pass.set_stencil_reference(0);
        pass.set_blend_constant(wgpu::Color::TRANSPARENT);
    }
}

impl std::fmt::Debug for View {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("View").finish_non_exhaustive()
    }
}

//! The render modes, in which primitives become records for the program instead of pixels.

mod feedback;
mod selection;

use crate::cpu::{Clipped, Detail, clip_geometry};
use crate::geometry::Geometry;
use crate::state::{State, Viewport};
use crate::{Context, RenderMode, Result};
use feedback::Feedback;
use glam::{DVec3, DVec4};
use selection::Selection;

/// What [`Context::render_mode`] collected in the mode that it ends.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Captured {
    /// What `glRenderMode` returns: the number of hit records or feedback values, or -1 if they did not all fit.
    pub count: i32,
    /// The selection buffer. Each record is the number of names, the least and the greatest depth
    /// (where `u32::MAX` is 1), and the names from the bottom of the stack.
    pub selection: Vec<u32>,
    /// The feedback buffer. Each record starts with a [`FeedbackToken`](crate::FeedbackToken)'s GL value.
    pub feedback: Vec<f32>,
}

/// Stands for the program's buffer.
#[derive(Default)]
pub(crate) struct Records<T> {
    /// `None` until the program has given a buffer.
    pub size: Option<usize>,
    pub address: usize,
    values: Vec<T>,
    overflowed: bool,
}

impl<T> Records<T> {
    fn extend(&mut self, values: impl IntoIterator<Item = T>) {
        for value in values {
            self.overflowed |= Some(self.values.len()) == self.size || self.values.try_reserve(1).is_err();
            if self.overflowed {
                return;
            }
            self.values.push(value);
        }
    }

    /// Starts again. Returns `count`, or -1 after an overflow, and the values.
    fn take(&mut self, count: usize) -> (i32, Vec<T>) {
        (if std::mem::take(&mut self.overflowed) { -1 } else { count as i32 }, std::mem::take(&mut self.values))
    }

    fn resize(&mut self, call: &'static str, size: i32, in_use: bool) -> Result {
        ensure!(size >= 0, InvalidValue, call, "size is {size}; accepted: 0 or more");
        ensure!(!in_use, InvalidOperation, call, "the buffer is in use; call glRenderMode(GL_RENDER) first");
        (self.size, self.address) = (Some(size as usize), 0);
        Ok(())
    }
}

pub(crate) struct Capture {
    pub mode: RenderMode,
    pub selection: Selection,
    pub feedback: Feedback,
}

impl Default for Capture {
    fn default() -> Self {
        Self { mode: RenderMode::Render, selection: Selection::default(), feedback: Feedback::default() }
    }
}

/// Window coordinates, with all the precision that a hit's depth has.
fn to_window(viewport: &Viewport, clip: DVec4) -> DVec3 {
    let (rect, [near, far]) = (viewport.rect, viewport.depth_range);
    let share = (clip.truncate() / clip.w * 0.5 + 0.5).clamp(DVec3::ZERO, DVec3::ONE);
    DVec3::new(rect.x.into(), rect.y.into(), near)
        + share * DVec3::new(rect.width.into(), rect.height.into(), far - near)
}

impl Capture {
    /// Whether primitives come here, and the framebuffer is left alone.
    #[inline]
    pub fn is_on(&self) -> bool {
        self.mode != RenderMode::Render
    }

    /// Notes a valid raster position.
    pub fn hit(&mut self, depth: f64) {
        if self.mode == RenderMode::Select {
            self.selection.hit(depth);
        }
    }

    #[cold]
    pub fn draw(&mut self, state: &State, geometry: &Geometry, indexed: bool) {
        if self.mode == RenderMode::Feedback {
            let report = |clipped: Clipped| self.feedback.primitive(&state.viewport, clipped, indexed);
            return clip_geometry(state, geometry, Detail::Everything { indexed }, report);
        }
        clip_geometry(state, geometry, Detail::Positions, |clipped| {
            clipped.vertices().iter().for_each(|vertex| self.selection.hit(to_window(&state.viewport, vertex.clip).z));
        });
    }
}

impl Context {
    /// Chooses whether primitives are drawn, selected or fed back, and returns what the mode before has collected.
    ///
    /// ```
    /// use gouraud::{Context, RenderMode};
    ///
    /// let mut gl = Context::state_only();
    /// gl.select_buffer(64)?;
    /// gl.render_mode(RenderMode::Select)?;
    /// gl.push_name(7)?;
    /// gl.rectf(-0.5, -0.5, 0.5, 0.5)?;
    /// let hits = gl.render_mode(RenderMode::Render)?;
    /// assert_eq!((hits.count, hits.selection[3]), (1, 7));
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    #[doc(alias = "glRenderMode")]
    pub fn render_mode(&mut self, mode: RenderMode) -> Result<Captured> {
        const CALL: &str = "glRenderMode";
        self.outside_begin_end(CALL)?;
        let capture = &mut self.capture;
        let missing = match mode {
            RenderMode::Select if capture.selection.records.size.is_none() => Some("glSelectBuffer"),
            RenderMode::Feedback if capture.feedback.records.size.is_none() => Some("glFeedbackBuffer"),
            _ => None,
        };
        if let Some(missing) = missing {
            bail!(InvalidOperation, CALL, "mode is {mode:?}, which has no buffer; call {missing} first");
        }
        let mut captured = Captured::default();
        match std::mem::replace(&mut capture.mode, mode) {
            RenderMode::Render => {}
            RenderMode::Select => (captured.count, captured.selection) = capture.selection.finish(),
            RenderMode::Feedback => (captured.count, captured.feedback) = capture.feedback.finish(),
        }
        Ok(captured)
    }

    /// Keeps the address of the buffer just given for `mode`, for [`get_pointerv`](Self::get_pointerv).
    /// Only bindings for languages whose programs own that buffer need this.
    pub fn set_buffer_address(&mut self, mode: RenderMode, address: usize) {
        match mode {
            RenderMode::Render => {}
            RenderMode::Select => self.capture.selection.records.address = address,
            RenderMode::Feedback => self.capture.feedback.records.address = address,
        }
    }
}

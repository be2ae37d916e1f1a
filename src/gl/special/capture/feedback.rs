//! Feedback.

use super::{Records, to_window};
use crate::cpu::Clipped;
use crate::state::{Row, Viewport};
use crate::{Context, FeedbackToken, FeedbackType, GlEnum, RenderMode, Result};

pub(crate) struct Feedback {
    pub records: Records<f32>,
    pub layout: FeedbackType,
    stipple_was_reset: bool,
}

impl Default for Feedback {
    fn default() -> Self {
        Self { records: Records::default(), layout: FeedbackType::Xy, stipple_was_reset: false }
    }
}

impl Feedback {
    fn token(&mut self, token: FeedbackToken) {
        self.records.extend([token.to_gl() as f32]);
    }

    /// In colour-index mode, `color` starts with the index.
    fn vertex(&mut self, position: Row, color: Row, tex_coord: Row, indexed: bool) {
        let components = if indexed { 1 } else { 4 };
        let lengths = match self.layout {
            FeedbackType::Xy => [2, 0, 0],
            FeedbackType::Xyz => [3, 0, 0],
            FeedbackType::XyzColor => [3, components, 0],
            FeedbackType::XyzColorTexture => [3, components, 4],
            FeedbackType::XyzwColorTexture => [4, components, 4],
        };
        for (part, length) in [position, color, tex_coord].into_iter().zip(lengths) {
            self.records.extend(part.into_iter().take(length));
        }
    }

    pub(super) fn primitive(&mut self, viewport: &Viewport, clipped: Clipped, indexed: bool) {
        match clipped {
            Clipped::StippleReset => self.stipple_was_reset = true,
            Clipped::Point(_) => self.token(FeedbackToken::Point),
            Clipped::Line(_) => {
                let reset = std::mem::take(&mut self.stipple_was_reset);
                self.token(if reset { FeedbackToken::LineReset } else { FeedbackToken::Line });
            }
            Clipped::Polygon(corners) => {
                self.token(FeedbackToken::Polygon);
                self.records.extend([corners.len() as f32]);
            }
        }
        for vertex in clipped.vertices() {
            let position = to_window(viewport, vertex.clip).extend(vertex.clip.w);
            let [position, color, tex_coord] =
                [position, vertex.color, vertex.tex_coord].map(|part| part.as_vec4().into());
            self.vertex(position, color, tex_coord, indexed);
        }
    }

    pub(super) fn finish(&mut self) -> (i32, Vec<f32>) {
        self.records.take(self.records.values.len())
    }
}

impl Context {
    /// Sets how many values feedback may collect, and which of each vertex. [`render_mode`](Self::render_mode) returns them.
    #[doc(alias = "glFeedbackBuffer")]
    pub fn feedback_buffer(&mut self, size: i32, layout: FeedbackType) -> Result {
        self.outside_begin_end("glFeedbackBuffer")?;
        self.capture.feedback.records.resize("glFeedbackBuffer", size, self.capture.mode == RenderMode::Feedback)?;
        self.capture.feedback.layout = layout;
        Ok(())
    }

    /// Puts a marker among the feedback records. It does nothing in other modes.
    #[doc(alias = "glPassThrough")]
    pub fn pass_through(&mut self, token: f32) -> Result {
        self.command("glPassThrough", move |gl| {
            if gl.capture.mode == RenderMode::Feedback {
                gl.capture.feedback.token(FeedbackToken::PassThrough);
                gl.capture.feedback.records.extend([token]);
            }
            Ok(())
        })
    }

    /// Whether the render mode takes the place of a bitmap or pixel rectangle at a valid raster position.
    pub(crate) fn captures_pixels(&mut self, token: FeedbackToken) -> bool {
        let (raster, indexed) = (&self.state.raster_position, self.config.index_bits > 0);
        if self.capture.mode == RenderMode::Feedback {
            let color = if indexed { [raster.vertex.index; 4] } else { raster.vertex.color };
            self.capture.feedback.token(token);
            self.capture.feedback.vertex(raster.vertex.position, color, raster.vertex.first_tex_coord, indexed);
        }
        self.capture.is_on()
    }
}

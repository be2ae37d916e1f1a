//! Colours beyond 0 to 1, and the buffers that can hold them.

use crate::draw::Dirty;
use crate::state::{Format, Row, clamped_if};
use crate::sync::lock;
use crate::{ClampMode, ClampTarget, Context, Result};

impl Context {
    /// Chooses whether colours are clamped to 0 to 1: those of vertices, of fragments, or those that are read back.
    /// At first the vertices' are, and the others unless the colour buffer holds floats. It needs OpenGL 2.1.
    #[doc(alias = "glClampColor")]
    pub fn clamp_color(&mut self, target: ClampTarget, clamp: ClampMode) -> Result {
        const CALL: &str = "glClampColor";
        self.require_2_1(CALL)?;
        self.set_value(CALL, Dirty::SETUP, move |state| &mut state.clamp_modes[target as usize], clamp)
    }

    /// The formats of the colour buffers that are drawn to.
    pub(crate) fn drawn_formats(&self) -> Vec<Format> {
        let buffers = &self.state.color.draw_buffers;
        let Some(object) = &self.bound_framebuffers[0] else {
            return self.window.config.color_buffers(buffers).map(|_| self.window.config.formats()[0]).collect();
        };
        lock(object).formats_of(buffers).collect()
    }

    pub(crate) fn draws_floats(&self) -> bool {
        self.bound_framebuffers[0].is_some() && self.drawn_formats().into_iter().any(Format::has_float_color)
    }

    /// Brings [`State::draws_floats`](crate::state::State::draws_floats) up to date for a vertex that is not drawn.
    #[inline]
    pub(crate) fn follow_float_buffers(&mut self) {
        if self.state.clamp_modes[ClampTarget::VertexColor as usize] == ClampMode::FixedOnly {
            self.change(Dirty::SETUP).draws_floats = self.draws_floats();
        }
    }

    /// One of the state's colours, as `glGet` reports it.
    pub(crate) fn reported(&self, color: Row) -> Row {
        clamped_if(self.state.clamps_for(ClampTarget::FragmentColor, self.draws_floats()), color)
    }
}

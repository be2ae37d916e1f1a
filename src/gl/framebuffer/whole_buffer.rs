//! Choosing, masking and clearing the buffers.

use crate::draw::Dirty;
use crate::gl::param::saturate;
use crate::limits::{MAX_COLOR_ATTACHMENTS, MAX_DRAW_BUFFERS};
use crate::state::DrawBuffers;
use crate::sync::own;
use crate::{ClearMask, ColorBuffer, Context, GlEnum, Result};

impl Context {
    /// Chooses the colour buffers of the bound framebuffer to draw to.
    #[doc(alias = "glDrawBuffer")]
    pub fn draw_buffer(&mut self, buffer: ColorBuffer) -> Result {
        self.command("glDrawBuffer", move |gl| {
            gl.check_buffer_exists("glDrawBuffer", 0, buffer)?;
            gl.change(Dirty::SETUP).color.draw_buffers = buffer.alone();
            Ok(())
        })
    }

    /// Chooses several colour buffers to draw to. Each gets the same colours.
    #[doc(alias = "glDrawBuffers")]
    pub fn draw_buffers(&mut self, buffers: &[ColorBuffer]) -> Result {
        use ColorBuffer::{Back, Front, FrontAndBack, Left, Right};
        const CALL: &str = "glDrawBuffers";
        let (count, chosen): (_, DrawBuffers) =
            (buffers.len(), std::array::from_fn(|i| *buffers.get(i).unwrap_or(&ColorBuffer::None)));
        self.command(CALL, move |gl| {
            ensure!(count <= MAX_DRAW_BUFFERS, InvalidValue, CALL, "n is {count}; accepted: up to {MAX_DRAW_BUFFERS}");
            for (place, &buffer) in chosen.iter().enumerate().filter(|(_, buffer)| **buffer != ColorBuffer::None) {
                let (name, is_one) = (buffer.gl_name(), ![Front, Back, Left, Right, FrontAndBack].contains(&buffer));
                ensure!(
                    is_one,
                    InvalidEnum,
                    CALL,
                    "a buffer is {name}; accepted: names of one buffer, such as GL_BACK_LEFT"
                );
                ensure!(!chosen[..place].contains(&buffer), InvalidOperation, CALL, "{name} is there twice");
                gl.check_buffer_exists(CALL, 0, buffer)?;
            }
            gl.change(Dirty::SETUP).color.draw_buffers = chosen;
            Ok(())
        })
    }

    /// Chooses the colour buffer of the bound framebuffer to read and copy from.
    #[doc(alias = "glReadBuffer")]
    pub fn read_buffer(&mut self, buffer: ColorBuffer) -> Result {
        self.command("glReadBuffer", move |gl| {
            gl.check_buffer_exists("glReadBuffer", 1, buffer)?;
            gl.state.read_buffer = buffer;
            Ok(())
        })
    }

    /// Whether `buffer` can be chosen in the framebuffer that is bound for drawing (0) or reading (1).
    pub(crate) fn has_buffer(&self, side: usize, buffer: ColorBuffer) -> bool {
        match self.bound_framebuffers[side] {
            _ if buffer == ColorBuffer::None => true,
            Some(_) => buffer.attachment().is_some_and(|number| number < MAX_COLOR_ATTACHMENTS),
            None => self.window.config.color_buffers(&[buffer]).next().is_some(),
        }
    }

    fn check_buffer_exists(&self, call: &'static str, side: usize, buffer: ColorBuffer) -> Result {
        let existing = match self.bound_framebuffers[side] {
            Some(_) => "a framebuffer object has only GL_COLOR_ATTACHMENT0 to 7",
            None if self.window.config.double_buffered => "there is only a front and a back buffer",
            None => "there is only a front buffer",
        };
        ensure!(self.has_buffer(side, buffer), InvalidOperation, call, "buffer is {}; {existing}", buffer.gl_name());
        Ok(())
    }

    /// Chooses the colour components that drawing and clearing write.
    #[doc(alias = "glColorMask")]
    pub fn color_mask(&mut self, red: bool, green: bool, blue: bool, alpha: bool) -> Result {
        self.set_value("glColorMask", Dirty::RASTER, |state| &mut state.color.write_mask, [red, green, blue, alpha])
    }

    /// Chooses the bits of a colour index that drawing and clearing write.
    #[doc(alias = "glIndexMask")]
    pub fn index_mask(&mut self, mask: u32) -> Result {
        self.set("glIndexMask", move |state| state.color.index_write_mask = mask)
    }

    /// Says whether drawing and clearing write depth.
    #[doc(alias = "glDepthMask")]
    pub fn depth_mask(&mut self, flag: bool) -> Result {
        self.set_value("glDepthMask", Dirty::RASTER, |state| &mut state.depth.write, flag)
    }

    /// Chooses the stencil bits that drawing and clearing write.
    #[doc(alias = "glStencilMask")]
    pub fn stencil_mask(&mut self, mask: u32) -> Result {
        self.set_part("glStencilMask", Dirty::RASTER, move |state| {
            state.stencil.change_active(|face| face.write_mask = mask)
        })
    }

    /// Sets the colour to clear to.
    #[doc(alias = "glClearColor")]
    pub fn clear_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) -> Result {
        self.set_part("glClearColor", Dirty::empty(), move |state| state.color.clear = [red, green, blue, alpha])
    }

    /// Sets the colour index to clear to.
    #[doc(alias = "glClearIndex")]
    pub fn clear_index(&mut self, index: f32) -> Result {
        self.set_part("glClearIndex", Dirty::empty(), move |state| state.color.clear_index = index)
    }

    /// Sets the depth to clear to.
    #[doc(alias = "glClearDepth")]
    pub fn clear_depth(&mut self, depth: f64) -> Result {
        self.set_part("glClearDepth", Dirty::empty(), move |state| state.depth.clear = saturate(depth))
    }

    /// Sets the stencil value to clear to.
    #[doc(alias = "glClearStencil")]
    pub fn clear_stencil(&mut self, value: i32) -> Result {
        self.set_part("glClearStencil", Dirty::empty(), move |state| state.stencil.clear = value)
    }

    /// Clears buffers, within the scissor and the write masks.
    #[doc(alias = "glClear")]
    pub fn clear(&mut self, mask: ClearMask) -> Result {
        self.command("glClear", move |gl| {
            let known = ClearMask::all().contains(mask);
            ensure!(
                known,
                InvalidValue,
                "glClear",
                "mask is {:#x}; accepted: the colour, depth, stencil and accumulation bits",
                mask.bits()
            );
            if mask.contains(ClearMask::ACCUM) {
                gl.expect_room_for_sums("glClear")?;
            }
            gl.update_target("glClear")?;
            if gl.capture.is_on() {
                return Ok(());
            }
            if mask.contains(ClearMask::ACCUM) {
                gl.clear_accumulation();
            }
            own(&mut gl.recorder).clear(&gl.state, mask);
            gl.after_drawing()
        })
    }
}

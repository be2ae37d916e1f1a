//! Choosing, masking and clearing the buffers.

use crate::gl::param::saturate;
use crate::record::Dirty;
use crate::{ClearMask, ColorBuffer, Context, GlEnum, Result};

impl Context {
    /// Chooses the colour buffers to draw to.
    pub fn draw_buffer(&mut self, buffer: ColorBuffer) -> Result {
        self.command("glDrawBuffer", move |gl| {
            if buffer != ColorBuffer::None {
                gl.check_buffer_exists("glDrawBuffer", buffer)?;
            }
            gl.change(Dirty::SETUP).color.draw_buffer = buffer;
            Ok(())
        })
    }

    /// Chooses the colour buffer to read and copy from.
    pub fn read_buffer(&mut self, buffer: ColorBuffer) -> Result {
        self.command("glReadBuffer", move |gl| {
            ensure!(
                buffer != ColorBuffer::None,
                InvalidEnum,
                "glReadBuffer",
                "buffer is GL_NONE; accepted: a colour buffer"
            );
            gl.check_buffer_exists("glReadBuffer", buffer)?;
            gl.state.read_buffer = buffer;
            Ok(())
        })
    }

    fn check_buffer_exists(&self, call: &'static str, buffer: ColorBuffer) -> Result {
        let target = &self.recorder.target;
        let existing = if target.config.double_buffered { "a front and a back buffer" } else { "a front buffer" };
        ensure!(
            target.colors(buffer).is_some(),
            InvalidOperation,
            call,
            "buffer is {}; there is only {existing}",
            buffer.gl_name()
        );
        Ok(())
    }

    /// Chooses the colour components that drawing and clearing write.
    pub fn color_mask(&mut self, red: bool, green: bool, blue: bool, alpha: bool) -> Result {
        self.set("glColorMask", move |state| state.color.write_mask = [red, green, blue, alpha])
    }

    /// Chooses the bits of a colour index that drawing and clearing write.
    pub fn index_mask(&mut self, mask: u32) -> Result {
        self.set("glIndexMask", move |state| state.color.index_write_mask = mask)
    }

    /// Says whether drawing and clearing write depth.
    pub fn depth_mask(&mut self, flag: bool) -> Result {
        self.set("glDepthMask", move |state| state.depth.write = flag)
    }

    /// Chooses the stencil bits that drawing and clearing write.
    pub fn stencil_mask(&mut self, mask: u32) -> Result {
        self.set("glStencilMask", move |state| state.stencil.write_mask = mask)
    }

    /// Sets the colour to clear to.
    pub fn clear_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) -> Result {
        self.set("glClearColor", move |state| state.color.clear = [red, green, blue, alpha].map(saturate))
    }

    /// Sets the colour index to clear to.
    pub fn clear_index(&mut self, index: f32) -> Result {
        self.set("glClearIndex", move |state| state.color.clear_index = index)
    }

    /// Sets the depth to clear to.
    pub fn clear_depth(&mut self, depth: f64) -> Result {
        self.set("glClearDepth", move |state| state.depth.clear = saturate(depth))
    }

    /// Sets the stencil value to clear to.
    pub fn clear_stencil(&mut self, value: i32) -> Result {
        self.set("glClearStencil", move |state| state.stencil.clear = value)
    }

    /// Clears buffers, within the scissor and the write masks.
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
            if gl.capture.is_on() {
                return Ok(());
            }
            gl.follow_resize();
            if mask.contains(ClearMask::ACCUM) {
                gl.clear_accumulation()?;
            }
            gl.recorder.clear(&gl.state, mask);
            gl.after_drawing()
        })
    }
}

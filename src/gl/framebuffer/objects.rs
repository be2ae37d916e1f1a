//! Framebuffer objects: their names, bindings and completeness.

use crate::draw::Dirty;
use crate::state::{FramebufferObject, SharedFramebuffer};
use crate::sync::lock;
use crate::{Context, FramebufferStatus, FramebufferTarget, GlEnum, Result};
use std::sync::Arc;

impl FramebufferTarget {
    /// The place in `Context::bound_framebuffers` that calls on this target act on.
    pub(super) fn side(self) -> usize {
        usize::from(self == Self::ReadFramebuffer)
    }
}

impl Context {
    /// Fills `framebuffers` with unused names.
    #[doc(alias = "glGenFramebuffers")]
    pub fn gen_framebuffers(&mut self, framebuffers: &mut [u32]) -> Result {
        self.outside_begin_end("glGenFramebuffers")?;
        lock(&self.shared.0.framebuffers).generate("glGenFramebuffers", framebuffers)
    }

    /// Deletes framebuffer objects. Where this context has one bound, it returns to framebuffer 0.
    #[doc(alias = "glDeleteFramebuffers")]
    pub fn delete_framebuffers(&mut self, framebuffers: &[u32]) -> Result {
        self.outside_begin_end("glDeleteFramebuffers")?;
        for &name in framebuffers {
            let Some(deleted) = lock(&self.shared.0.framebuffers).remove(name) else { continue };
            for side in 0..2 {
                if self.bound_framebuffers[side].as_ref().is_some_and(|bound| Arc::ptr_eq(bound, &deleted)) {
                    self.rebind(side, None);
                }
            }
        }
        Ok(())
    }

    /// Whether a framebuffer object of this name exists. It does from its first binding on.
    #[doc(alias = "glIsFramebuffer")]
    pub fn is_framebuffer(&self, framebuffer: u32) -> Result<bool> {
        self.outside_begin_end("glIsFramebuffer")?;
        Ok(lock(&self.shared.0.framebuffers).get(framebuffer).is_some())
    }

    /// Binds a framebuffer object, which is made if it does not exist. 0 returns to the context's own framebuffer.
    ///
    /// ```
    /// use gouraud::*;
    ///
    /// // This context has no framebuffer of its own.
    /// let mut gl = Context::new(&ShareGroup::new(&Gpu::new()?), Config::default())?;
    /// gl.bind_renderbuffer(RenderbufferTarget::Renderbuffer, 1)?;
    /// gl.renderbuffer_storage(RenderbufferTarget::Renderbuffer, InternalFormat::Rgba8, 64, 64)?;
    /// gl.bind_framebuffer(FramebufferTarget::Framebuffer, 1)?;
    /// gl.framebuffer_renderbuffer(FramebufferTarget::Framebuffer, Attachment::Color0, RenderbufferTarget::Renderbuffer, 1)?;
    /// gl.viewport(0, 0, 64, 64)?;
    /// gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    /// assert_eq!(gl.picture()?.pixel(32, 32), [255; 4]);
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias = "glBindFramebuffer")]
    pub fn bind_framebuffer(&mut self, target: FramebufferTarget, framebuffer: u32) -> Result {
        const CALL: &str = "glBindFramebuffer";
        self.outside_begin_end(CALL)?;
        let create = || FramebufferObject::shared(framebuffer);
        let find = || lock(&self.shared.0.framebuffers).get_or_insert_with(CALL, framebuffer, create).cloned();
        let object = (framebuffer != 0).then(find).transpose()?;
        for side in target.side()..=usize::from(target != FramebufferTarget::DrawFramebuffer) {
            self.rebind(side, object.clone());
        }
        Ok(())
    }

    /// Each framebuffer has its own choice of colour buffers, which is in the state while it is bound.
    fn rebind(&mut self, side: usize, object: Option<SharedFramebuffer>) {
        let unbound = std::mem::replace(&mut self.bound_framebuffers[side], object.clone());
        self.change(Dirty::SETUP);
        for (object, leaves) in [(unbound, true), (object, false)] {
            let mut locked = object.as_deref().map(lock);
            let (draw_buffers, read_buffer) = match locked.as_deref_mut() {
                Some(object) => (&mut object.draw_buffers, &mut object.read_buffer),
                None => (&mut self.window_buffers.0, &mut self.window_buffers.1),
            };
            match (side, leaves) {
                (0, true) => *draw_buffers = self.state.color.draw_buffers,
                (0, false) => self.state.color.draw_buffers = *draw_buffers,
                (_, true) => *read_buffer = self.state.read_buffer,
                (_, false) => self.state.read_buffer = *read_buffer,
            }
        }
    }

    /// Whether the bound framebuffer is complete. If not, the reason is logged as a warning and sent to the debug output.
    #[doc(alias = "glCheckFramebufferStatus")]
    pub fn check_framebuffer_status(&mut self, target: FramebufferTarget) -> Result<FramebufferStatus> {
        const CALL: &str = "glCheckFramebufferStatus";
        self.outside_begin_end(CALL)?;
        let buffers = if target.side() == 0 { &self.state.color.draw_buffers[..] } else { &[] };
        let checked = match &self.bound_framebuffers[target.side()] {
            Some(object) => {
                self.supports_objects().and_then(|()| lock(object).check(buffers, self.state.format_support))
            }
            None if self.windows.is_some() || self.is_embedded() => return Ok(FramebufferStatus::Complete),
            None => return Ok(FramebufferStatus::Undefined),
        };
        let Err(incomplete) = checked else { return Ok(FramebufferStatus::Complete) };
        self.warn(incomplete.status.to_gl(), format!("{CALL}: {}", incomplete.reason));
        Ok(incomplete.status)
    }

    pub(crate) fn framebuffer_binding(&self, target: FramebufferTarget) -> u32 {
        self.bound_framebuffers[target.side()].as_ref().map_or(0, |object| lock(object).name)
    }
}

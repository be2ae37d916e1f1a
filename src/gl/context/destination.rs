//! Where a context's drawing goes, and when.

use crate::record::{Colors, Dirty, Target};
use crate::render::{HostRenderer, Plane, Renderer};
use crate::state::{Images, Rect, TextureObject};
use crate::{Context, Framebuffer, Picture, Result};
use std::sync::Arc;

pub(crate) enum Destination {
    Nowhere,
    Framebuffers { draw: Framebuffer, read: Framebuffer, renderer: Renderer },
    HostPass(HostRenderer),
}

impl Context {
    /// Draws to and reads from these framebuffers from now on. The first sets the viewport and scissor.
    pub fn make_current(&mut self, draw: &Framebuffer, read: &Framebuffer) -> Result {
        const CALL: &str = "make_current";
        let embedded = matches!(self.destination, Destination::HostPass(_));
        ensure!(!embedded, BorrowedPass, CALL, "an embedded context draws only into its host's pass; use Context::new");
        for framebuffer in [draw, read] {
            let same_device = self.shared.0.gpu.as_ref().is_some_and(|gpu| gpu.is(framebuffer.gpu()));
            ensure!(same_device, InvalidOperation, CALL, "the framebuffer and the context must be made from one Gpu");
            let same_mode = (framebuffer.config().index_bits > 0) == (self.config.index_bits > 0);
            ensure!(
                same_mode,
                InvalidOperation,
                CALL,
                "the framebuffer and the context must both be RGBA or both colour-index"
            );
        }
        self.submit()?;
        let renderer = match std::mem::replace(&mut self.destination, Destination::Nowhere) {
            Destination::Framebuffers { renderer, .. } => renderer,
            _ => Renderer::default(),
        };
        self.destination = Destination::Framebuffers { draw: draw.clone(), read: read.clone(), renderer };
        self.retarget(Target { size: draw.size(), config: draw.config(), host: None });
        Ok(())
    }

    /// Flushes, and lets go of the framebuffers.
    pub fn release(&mut self) -> Result {
        let flushed = if self.framebuffer().is_some() { self.show("release") } else { Ok(()) };
        self.abandon();
        flushed
    }

    /// Lets go of the framebuffers, and drops the drawing that has not been submitted to them.
    pub fn abandon(&mut self) {
        if self.framebuffer().is_some() {
            self.destination = Destination::Nowhere;
            self.recorder.target.size = (0, 0);
            self.recorder.restart();
        }
    }

    /// The framebuffer that it draws to.
    pub fn framebuffer(&self) -> Option<&Framebuffer> {
        match &self.destination {
            Destination::Framebuffers { draw, .. } => Some(draw),
            _ => None,
        }
    }

    /// Sends what has been recorded to the device. Unlike [`flush`](Self::flush), it is legal anywhere and shows nothing.
    pub fn submit(&mut self) -> Result {
        let (recording, specialization) = (&self.recorder.recording, self.specialization);
        let outcome = match (&mut self.destination, &self.shared.0.gpu) {
            _ if recording.commands.is_empty() => Ok(()),
            (Destination::Framebuffers { draw, renderer, .. }, _) => renderer.submit(recording, draw, specialization),
            (Destination::HostPass(host), Some(gpu)) => host.upload(gpu, recording, specialization),
            _ => Ok(()),
        };
        self.recorder.restart();
        outcome
    }

    /// Sends what has been drawn to the device, and shows the front buffer if that has changed.
    pub fn flush(&mut self) -> Result {
        self.outside_begin_end("glFlush")?;
        self.show("glFlush")
    }

    /// Flushes, and waits until the device has finished.
    pub fn finish(&mut self) -> Result {
        self.outside_begin_end("glFinish")?;
        self.show("glFinish")?;
        self.framebuffer().map_or(Ok(()), |framebuffer| framebuffer.gpu().wait("glFinish", None))
    }

    /// Submits, then [swaps](Framebuffer::swap_buffers) the framebuffer that it draws to.
    pub fn swap_buffers(&mut self) -> Result {
        self.submit()?;
        self.framebuffers("swap_buffers")?[0].swap_buffers()
    }

    /// The whole colour buffer that `glReadPixels` would read.
    pub fn picture(&mut self) -> Result<Picture> {
        self.submit()?;
        self.framebuffers("picture")?[1].picture(self.read_plane())
    }

    fn show(&mut self, call: &'static str) -> Result {
        self.submit()?;
        self.framebuffer().map_or(Ok(()), |framebuffer| framebuffer.show_front(call))
    }

    /// The draw and the read framebuffer, or why `call` cannot have them.
    pub(crate) fn framebuffers(&self, call: &'static str) -> Result<[&Framebuffer; 2]> {
        match &self.destination {
            Destination::Framebuffers { draw, read, .. } => Ok([draw, read]),
            Destination::Nowhere => {
                bail!(InvalidOperation, call, "the context has no framebuffer; call make_current first")
            }
            Destination::HostPass(_) => bail!(
                BorrowedPass,
                call,
                "a borrowed render pass cannot be read or swapped; copy from the host's texture after it has \
                 submitted, or draw to a Framebuffer::texture instead"
            ),
        }
    }

    /// The colour buffer that `glReadBuffer` has chosen.
    pub(crate) fn read_plane(&self) -> Plane {
        match self.recorder.target.colors(self.state.read_buffer) {
            Some(Colors::Back) => Plane::Back,
            _ => Plane::Front,
        }
    }

    pub(crate) fn retarget(&mut self, target: Target) {
        self.recorder.target = target;
        self.recorder.dirty = Dirty::all();
        if !std::mem::replace(&mut self.sized, true) {
            (self.state.viewport.rect, self.state.scissor) = (Rect::of_size(target.size), Rect::of_size(target.size));
        }
    }

    /// Catches up with a resize, which happens to the framebuffer without the context's knowledge.
    #[inline]
    pub(crate) fn follow_resize(&mut self) {
        if let Destination::Framebuffers { draw, .. } = &self.destination
            && draw.size() != self.recorder.target.size
        {
            self.recorder.target.size = draw.size();
            self.recorder.dirty = Dirty::all();
        }
    }

    /// Must precede every draw.
    #[inline]
    pub(crate) fn before_drawing(&mut self, call: &'static str) -> Result {
        self.follow_resize();
        if log::max_level() >= log::Level::Warn {
            self.look_for_traps(call);
        }
        self.recorder.validate(call, &self.state)
    }

    /// Must follow every draw. The device starts on a full recording while the next is made.
    #[inline]
    pub(crate) fn after_drawing(&mut self) -> Result {
        if self.recorder.recording.is_full() { self.submit() } else { Ok(()) }
    }

    /// The images of a texture, to change them. Draws that are already recorded keep what they saw.
    pub(crate) fn images_mut<'a>(&mut self, texture: &'a mut TextureObject) -> Result<&'a mut Images> {
        self.recorder.dirty |= Dirty::SETUP;
        if Arc::strong_count(&texture.images) > 1 {
            // Above this, a submission is cheaper than sending the whole texture again.
            const FEW_TEXELS: usize = 1 << 15;
            let texels = texture.images.texel_count();
            if texels > FEW_TEXELS && self.framebuffer().is_some() {
                self.submit()?;
            } else {
                self.recorder.recording.new_texels += texels;
            }
        }
        Ok(Arc::make_mut(&mut texture.images))
    }
}

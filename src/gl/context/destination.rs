//! Where a context's drawing goes, and when.

use crate::device::{Encoded, HostRenderer, Reading, Renderer, Sequel};
use crate::draw::{Dirty, Recorder, Surface, Target, Values};
use crate::limits::MAX_FRAMEBUFFER_SIZE;
use crate::state::Rect;
use crate::sync::{lock, own};
use crate::{Capability, Context, Framebuffer, Gpu, PendingFrame, Picture, Result, Specialization};

/// What takes a context's recordings.
#[derive(Default)]
pub(crate) struct Submitter {
    pub renderer: Renderer,
    /// Set in an embedded context.
    pub host: Option<HostRenderer>,
    /// The submissions since the last swap, flush or read that were made only to let the device start.
    head_starts: usize,
}

impl Submitter {
    /// Submits the recording together with what `then` adds to it. `None` if there is no device.
    fn take<R>(
        &mut self,
        gpu: Option<&Gpu>,
        recorder: &mut Recorder,
        windows: &Option<[Framebuffer; 2]>,
        specialization: Specialization,
        sequel: Sequel,
        then: impl FnOnce(Encoded) -> Result<R>,
    ) -> Result<Option<R>> {
        let outcome = gpu.map(|gpu| {
            recorder.regroup();
            let (in_host_pass, recording) = (recorder.take_uses_in_host_pass(), recorder.recording());
            let windows = windows.as_ref().map(<[_; 2]>::each_ref);
            let encoded = self.renderer.encode(gpu, recording, windows, specialization, sequel)?;
            let has_work = encoded.has_work();
            let outcome = then(encoded);
            if has_work {
                gpu.check("glFlush")?;
            }
            self.host.as_mut().map_or(Ok(()), |host| host.upload(gpu, recording, in_host_pass, specialization))?;
            outcome
        });
        recorder.restart();
        self.head_starts = if sequel == Sequel::Nothing { self.head_starts } else { 0 };
        outcome.transpose()
    }
}

impl Context {
    /// Makes these framebuffer 0, to draw to and to read from. The first call sets the viewport and scissor.
    pub fn make_current(&mut self, draw: &Framebuffer, read: &Framebuffer) -> Result {
        const CALL: &str = "make_current";
        ensure!(
            !self.is_embedded(),
            BorrowedPass,
            CALL,
            "an embedded context has its host's pass for a window; use Context::new"
        );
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
        self.windows = Some([draw.clone(), read.clone()]);
        self.set_window(Target { size: draw.size(), config: draw.config(), ..Target::default() });
        Ok(())
    }

    /// Flushes, and lets go of the framebuffers.
    pub fn release(&mut self) -> Result {
        let is_idle = self.windows.is_none() && own(&mut self.recorder).recording().is_empty();
        let flushed = if is_idle { Ok(()) } else { self.show("release") };
        self.abandon();
        flushed
    }

    /// Lets go of the framebuffers, and drops the drawing that has not been submitted to them.
    pub fn abandon(&mut self) {
        if !self.is_embedded() {
            (self.windows, self.window.size) = (None, (0, 0));
            own(&mut self.recorder).restart();
        }
    }

    /// Framebuffer 0, as it draws to it.
    pub fn framebuffer(&self) -> Option<&Framebuffer> {
        self.windows.as_ref().map(|[draw, _]| draw)
    }

    /// Sends what has been recorded to the device. Unlike [`flush`](Self::flush), it is legal anywhere and shows nothing.
    pub fn submit(&mut self) -> Result {
        self.return_loan();
        self.submit_shared()
    }

    /// [`submit`](Self::submit) through a shared reference.
    pub(crate) fn submit_shared(&self) -> Result {
        self.submit_with(Sequel::Nothing, |_| Ok(())).map(drop)
    }

    /// Submits what has been recorded together with what `then` adds to it. `None` if there is no device.
    fn submit_with<R>(&self, sequel: Sequel, then: impl FnOnce(Encoded) -> Result<R>) -> Result<Option<R>> {
        let (gpu, mut submitter) = (self.shared.0.gpu.as_ref(), lock(&self.submitter));
        submitter.take(gpu, &mut lock(&self.recorder), &self.windows, self.specialization, sequel, then)
    }

    /// Submits what has been recorded together with a read of one surface.
    pub(crate) fn reading<R>(
        &self,
        call: &'static str,
        surface: &Surface,
        values: Values,
        read: impl FnOnce(Reading) -> Result<R>,
    ) -> Result<R> {
        if surface.subresource().is_none() {
            self.framebuffers(call)?;
        }
        let read = self.submit_with(Sequel::Read, |encoded| encoded.read(call, surface, values, read))?;
        let Some(read) = read else { bail!(InvalidOperation, call, "the context has no device") };
        Ok(read)
    }

    /// Sends what has been drawn to the device, and shows the front buffer if that has changed.
    #[doc(alias = "glFlush")]
    pub fn flush(&mut self) -> Result {
        self.outside_begin_end("glFlush")?;
        self.show("glFlush")
    }

    /// Flushes, and waits until the device has finished. An embedded context leaves waiting to its host.
    #[doc(alias = "glFinish")]
    pub fn finish(&mut self) -> Result {
        self.outside_begin_end("glFinish")?;
        self.show("glFinish")?;
        self.shared.0.gpu.as_ref().filter(|_| !self.is_embedded()).map_or(Ok(()), |gpu| gpu.wait("glFinish", None))
    }

    /// [`finish`](Self::finish) without blocking. The context is free while the end is awaited.
    pub fn finish_async(&mut self) -> impl Future<Output = Result> + use<> {
        let (flushed, gpu) = (self.flush(), self.shared.0.gpu.clone().filter(|_| !self.is_embedded()));
        async move {
            match (flushed, gpu) {
                (Ok(()), Some(gpu)) => gpu.finished("glFinish").await,
                (flushed, _) => flushed,
            }
        }
    }

    /// Submits, then [swaps](Framebuffer::swap_buffers) the framebuffer that it draws to.
    pub fn swap_buffers(&mut self) -> Result {
        self.return_loan();
        self.submit_with(Sequel::Swap, |encoded| encoded.swap_buffers())?;
        self.framebuffers("swap_buffers").map(drop)
    }

    /// Like [`swap_buffers`](Self::swap_buffers), but the frame is shown nowhere and nothing waits for it. Its pixels go
    /// to whoever waits for the result, so another thread can show or save them while this one draws the next frame.
    ///
    /// `None` if the framebuffer has no pixels.
    ///
    /// ```
    /// let mut gl = gouraud::Context::headless(8, 8)?;
    /// gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    /// let frame = gl.swap_buffers_deferred()?.unwrap();
    /// let corner = std::thread::spawn(|| frame.wait(|_size, rows| rows.next().unwrap()[0]));
    /// assert_eq!(corner.join().unwrap()?, [255; 4]);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    pub fn swap_buffers_deferred(&mut self) -> Result<Option<PendingFrame>> {
        const CALL: &str = "swap_buffers";
        self.framebuffers(CALL)?[0].gpu().check(CALL)?;
        self.return_loan();
        Ok(self.submit_with(Sequel::Swap, |encoded| Ok(encoded.swap_buffers_deferred()))?.flatten())
    }

    /// The whole colour buffer that `glReadPixels` would read, of framebuffer 0 or of a framebuffer object.
    ///
    /// # Errors
    ///
    /// `BorrowedPass` in a host's pass, `WouldBlock` in a browser, and `Device` if the device is lost.
    pub fn picture(&mut self) -> Result<Picture> {
        if self.bound_framebuffers[1].is_some() {
            return self.picture_of_object();
        }
        self.submit()?;
        self.framebuffers("picture")?[1].picture(self.window_read_buffer())
    }

    fn show(&mut self, call: &'static str) -> Result {
        self.return_loan();
        self.submit_with(Sequel::Read, |encoded| encoded.show_front(call)).map(drop)
    }

    pub(crate) fn is_embedded(&self) -> bool {
        self.window.host.is_some()
    }

    /// Of a 2D texture, a framebuffer or a viewport.
    pub(crate) fn largest_side(&self) -> u32 {
        self.shared.0.gpu.as_ref().map_or(MAX_FRAMEBUFFER_SIZE, Gpu::largest_side)
    }

    /// The device, or why `call` cannot have it.
    pub(crate) fn gpu(&self, call: &'static str) -> Result<&Gpu> {
        let Some(gpu) = &self.shared.0.gpu else { bail!(InvalidOperation, call, "the context has no device") };
        Ok(gpu)
    }

    /// Framebuffer 0 for drawing and for reading, or why `call` cannot have it.
    pub(crate) fn framebuffers(&self, call: &'static str) -> Result<&[Framebuffer; 2]> {
        ensure!(
            !self.is_embedded(),
            BorrowedPass,
            call,
            "a borrowed render pass cannot be read, copied to or swapped; draw to a framebuffer object and then with \
             its texture, or to a Framebuffer::texture instead"
        );
        let Some(windows) = &self.windows else {
            bail!(
                InvalidOperation,
                call,
                "the context has no framebuffer; call make_current, or bind a framebuffer object"
            )
        };
        Ok(windows)
    }

    pub(crate) fn set_window(&mut self, window: Target) {
        self.window = window;
        self.change(Dirty::all());
        if !std::mem::replace(&mut self.sized, true) {
            (self.state.viewport.rect, self.state.scissor) = (Rect::of_size(window.size), Rect::of_size(window.size));
        }
    }

    /// Tells the recorder where to draw, if that may have changed. It fails for an incomplete framebuffer object.
    #[inline]
    pub(crate) fn update_target(&mut self, call: &'static str) -> Result {
        self.follow_resize();
        // An attached image can move to another store when its texture is changed or sampled.
        let of_textures =
            if self.bound_framebuffers[0].is_some() { Dirty::TEXTURES | Dirty::UNITS } else { Dirty::empty() };
        if own(&mut self.recorder).dirty.intersects(Dirty::TARGET | of_textures) {
            self.choose_pass(call)
        } else {
            Ok(())
        }
    }

    /// Catches up with a resize, which happens to the framebuffer without the context's knowledge.
    #[inline]
    pub(crate) fn follow_resize(&mut self) {
        if let Some([draw, _]) = &self.windows
            && draw.size() != self.window.size
        {
            self.window.size = draw.size();
            self.change(Dirty::all());
        }
    }

    /// Must precede every draw.
    #[inline]
    pub(crate) fn before_drawing(&mut self, call: &'static str) -> Result {
        self.update_target(call)?;
        self.check_program(call)?;
        if log::max_level() >= log::Level::Warn || self.state.is(Capability::DebugOutput) {
            self.look_for_traps(call);
        }
        own(&mut self.recorder).validate(call, &self.state)
    }

    /// Must follow every draw and transfer. The device starts on a full recording while the next is made.
    #[inline]
    pub(crate) fn after_drawing(&mut self) -> Result {
        let recording = own(&mut self.recorder).recording();
        match () {
            () if recording.is_full() => self.submit(),
            () if recording.should_spill() => self.spill(),
            () => Ok(()),
        }
    }

    /// Uploads the streamed vertices, as a rule without ending the pass.
    #[cold]
    fn spill(&mut self) -> Result {
        // A host's pass keeps its draws in buffers of their own, and a submission does not end it.
        let Some(gpu) = self.shared.0.gpu.as_ref().filter(|_| !self.is_embedded()) else { return self.submit() };
        let (recorder, submitter) = (own(&mut self.recorder), own(&mut self.submitter));
        // Each is longer than the last, since the device has that much more to keep it busy.
        if gpu.tuning().gives_head_starts() && recorder.recording().spills > submitter.head_starts {
            submitter.head_starts += 1;
            return self.submit();
        }
        let spilled = gpu.check("glFlush").and_then(|()| submitter.renderer.spill(gpu, recorder.recording()));
        if spilled.is_ok() {
            recorder.spill()
        } else {
            recorder.restart()
        }
        spilled
    }
}

//! A framebuffer together with the window, pixmap or memory that shows it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use gouraud::wgpu::rwh;
use gouraud::{Config, Framebuffer};

use crate::device::{self, gpu};
use crate::diagnostics::{Failure, Result, log_failure};
use crate::frames::Tally;
use crate::input::{self, Stroke};
use crate::{enhancements, pipeline_cache, screenshot};

/// The largest width and height of a drawable.
pub(crate) const MAX_SIZE: u32 = gouraud::limits::MAX_FRAMEBUFFER_SIZE;

/// A kind of GL call that the window system must hear of before it runs. The tables in `gl/` say which calls are which.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    Draw,
    Clear,
    Viewport,
    Flush,
    Finish,
}

/// The native object behind a drawable.
pub(crate) trait Host: Send + Sync {
    /// Its size now, if it can change without our being told.
    fn size(&self) -> Result<Option<(u32, u32)>> {
        Ok(None)
    }

    /// Whether it is worth calling `size` at this event in the middle of a frame.
    fn size_check_is_due(&self, _: Event) -> bool {
        false
    }

    /// Before a frame's first drawing, puts in the framebuffer what others have drawn to the host.
    fn take_outside_drawing(&self, _: &Framebuffer) -> Result<()> {
        Ok(())
    }

    /// Calls `present` once, whatever else fails. That has the framebuffer show its front buffer, if it has changed.
    /// Afterwards the program must be able to see the result outside GL.
    fn show(&self, _: &Framebuffer, present: &mut dyn FnMut()) -> Result<()> {
        present();
        Ok(())
    }

    /// Comes before each swap by a context that draws here. It may make the swap itself, and leave the frame to be shown
    /// while the program goes on. Says whether it has.
    fn swap_without_waiting(&self, _: &mut gouraud::Context) -> Result<bool> {
        Ok(false)
    }

    /// Waits until such a frame has been shown.
    fn finish(&self) -> Result<()> {
        Ok(())
    }

    /// Has the program get a test's keys and clicks before its next frame.
    fn take_input(&self, _: &[Stroke]) -> Result<()> {
        Err(Failure::other("only an X11 window takes them"))
    }
}

/// The host of a drawable that needs no care: a pbuffer, or a window whose size the program reports.
pub(crate) struct Unattended;

impl Host for Unattended {}

/// What ends a frame, and which buffer it is in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Shown {
    BackAtSwap,
    FrontAtFlush,
    BackAtFlush,
}

impl Shown {
    pub(crate) fn in_window(config: Config) -> Self {
        if config.double_buffered { Self::BackAtSwap } else { Self::FrontAtFlush }
    }
}

pub(crate) struct Drawable {
    pub framebuffer: Framebuffer,
    pub shown: Shown,
    host: Arc<dyn Host>,
    swaps: Arc<Swaps>,
}

#[derive(Default)]
struct Swaps {
    /// Whether the program has swapped yet. From then on, only swaps count as frames for a screenshot and for the fixed clock.
    have_begun: AtomicBool,
    skip_refresh: AtomicBool,
    have_failed: AtomicBool,
    tally: Tally,
}

impl Drawable {
    pub(crate) fn new(framebuffer: Framebuffer, shown: Shown, host: Arc<dyn Host>) -> Arc<Self> {
        Arc::new(Self { framebuffer, shown, host, swaps: Arc::default() })
    }

    pub(crate) fn offscreen((width, height): (u32, u32), config: Config) -> Result<Arc<Self>> {
        Ok(Self::new(Framebuffer::offscreen(gpu()?, width, height, config)?, Shown::FrontAtFlush, Arc::new(Unattended)))
    }

    /// A drawable presented to a native window whose size the program reports.
    ///
    /// # Safety
    /// As for [`device::surface`].
    pub(crate) unsafe fn window(
        display: rwh::RawDisplayHandle,
        window: rwh::RawWindowHandle,
        (width, height): (u32, u32),
        config: Config,
    ) -> Result<Arc<Self>> {
        let config = enhancements::for_window(config);
        // SAFETY: the caller's promise.
        let framebuffer =
            Framebuffer::window(gpu()?, unsafe { device::surface(display, window) }?, width, height, config)?;
        Ok(Self::new(framebuffer, Shown::in_window(config), Arc::new(Unattended)))
    }

    /// The same drawable, reached another way.
    pub(crate) fn with_host(&self, host: Arc<dyn Host>) -> Arc<Self> {
        Arc::new(Self { framebuffer: self.framebuffer.clone(), shown: self.shown, host, swaps: self.swaps.clone() })
    }

    /// Whether the two have the same buffers, however they are reached.
    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.swaps, &other.swaps)
    }

    /// Gives the framebuffer a new size. `gl` is the context that may have unsent work for it.
    pub(crate) fn resize(&self, gl: Option<&mut gouraud::Context>, (width, height): (u32, u32)) -> Result<()> {
        if self.framebuffer.size() != (width, height) {
            gl.map_or(Ok(()), |gl| gl.submit())?;
            self.framebuffer.resize(width, height)?;
        }
        Ok(())
    }

    /// Gives the framebuffer its host's size.
    pub(crate) fn follow_size(&self, gl: Option<&mut gouraud::Context>) -> Result<()> {
        self.host.size()?.map_or(Ok(()), |size| self.resize(gl, size))
    }

    /// The size that the next frame will have.
    pub(crate) fn size(&self) -> Result<(u32, u32)> {
        Ok(self.host.size()?.unwrap_or_else(|| self.framebuffer.size()))
    }

    pub(crate) fn is_closed(&self) -> bool {
        matches!(self.host.size(), Err(Failure::WindowClosed))
    }

    pub(crate) fn size_check_is_due(&self, event: Event) -> bool {
        self.host.size_check_is_due(event)
    }

    pub(crate) fn take_outside_drawing(&self) -> Result<()> {
        self.host.take_outside_drawing(&self.framebuffer)
    }

    /// Flushes a context that draws here, and shows what it has drawn since the last time, if anything.
    pub(crate) fn flush(&self, gl: &mut gouraud::Context, has_drawn: bool) -> gouraud::Result {
        let mut flushed = Ok(());
        log_failure(self.show(|| {
            flushed = gl.flush();
            if flushed.is_ok() && has_drawn && self.shown == Shown::BackAtFlush {
                flushed = self.framebuffer.swap_buffers();
            }
        }));
        flushed
    }

    /// Waits until the window system has what has been swapped.
    pub(crate) fn finish(&self) {
        log_failure(self.host.finish());
    }

    /// Follows `glFlush` and `glFinish`.
    pub(crate) fn count_flush(&self) {
        if self.shown != Shown::BackAtSwap && !self.swaps.have_begun.load(Relaxed) {
            self.count_frame(false);
        }
    }

    pub(crate) fn note_drawing(&self) {
        self.swaps.tally.note_drawing();
    }

    fn count_frame(&self, is_swap: bool) {
        let strokes = self.swaps.tally.end_frame(&self.framebuffer, is_swap).map(input::due_at).unwrap_or_default();
        if !strokes.is_empty() {
            self.host.take_input(&strokes).unwrap_or_else(|failure| failure.report("cannot give keys and clicks: "));
        }
        pipeline_cache::save_now_and_then();
    }

    /// All of a swap but its drawing and the exchange of buffers.
    pub(crate) fn count_swap(&self, gl: Option<&mut gouraud::Context>) -> Result<()> {
        self.swaps.have_begun.store(true, Relaxed);
        gl.filter(|_| screenshot::is_ordered()).map_or(Ok(()), |gl| gl.submit())?;
        self.count_frame(true);
        Ok(())
    }

    /// Shows the back buffer. `gl` is the thread's context, if that draws here.
    pub(crate) fn swap_buffers(&self, mut gl: Option<&mut gouraud::Context>) -> Result<()> {
        self.count_swap(gl.as_deref_mut())?;
        if gl.as_deref_mut().map_or(Ok(false), |gl| self.host.swap_without_waiting(gl))? {
            return Ok(());
        }
        let mut swapped = Ok(());
        // A closed window is the better explanation of a failed swap.
        self.show(|| swapped = gl.as_mut().map_or_else(|| self.framebuffer.swap_buffers(), |gl| gl.swap_buffers()))?;
        Ok(swapped?)
    }

    fn show(&self, mut present: impl FnMut()) -> Result<()> {
        self.host.show(&self.framebuffer, &mut || {
            // Each time, because the host may have just given the framebuffer a new surface.
            self.framebuffer.set_swap_interval(self.swap_interval());
            present();
        })
    }

    /// Reports a failed swap for a window system that cannot return an error: once, as the program will go on trying.
    pub(crate) fn report_failed_swap(&self, failure: &Failure) {
        if !self.swaps.have_failed.swap(true, Relaxed) {
            failure.report("cannot show the frame: ");
        }
    }

    pub(crate) fn swap_interval(&self) -> u32 {
        (!self.swaps.skip_refresh.load(Relaxed)).into()
    }

    /// The device waits for one refresh or for none, so longer intervals are cut to 1.
    pub(crate) fn set_swap_interval(&self, interval: u32) {
        self.swaps.skip_refresh.store(interval == 0, Relaxed);
    }
}

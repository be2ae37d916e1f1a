//! A framebuffer together with the window, pixmap or memory that shows it.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Once};

use gouraud::wgpu::{self, rwh};
use gouraud::{Config, Framebuffer};

use crate::device::gpu;
use crate::diagnostics::{Failure, Result};
use crate::screenshot;

/// The largest width and height of a drawable.
pub(crate) const MAX_SIZE: u32 = gouraud::limits::MAX_FRAMEBUFFER_SIZE;

/// The native object behind a drawable.
pub(crate) trait Host: Send + Sync {
    /// Its size now, if it can change without our being told.
    fn size(&self) -> Result<Option<(u32, u32)>> {
        Ok(None)
    }

    /// Whether it is worth calling `size` at this `glViewport`.
    fn size_check_is_due(&self) -> bool {
        false
    }

    /// Called before a frame is presented.
    fn before_swap(&self) -> Result<()> {
        Ok(())
    }

    /// Makes what has been flushed visible to the program outside GL.
    fn deliver(&self, _: &Framebuffer) -> Result<()> {
        Ok(())
    }

    /// Called when a context that drew here has been flushed and is about to be unbound.
    fn left(&self, _: &Framebuffer) -> Result<()> {
        Ok(())
    }
}

/// The host of a drawable that needs no care: a pbuffer, or a window whose size the program reports.
pub(crate) struct Unattended;

impl Host for Unattended {}

pub(crate) struct Drawable {
    pub framebuffer: Framebuffer,
    host: Arc<dyn Host>,
    /// Whether it is a double-buffered window, which a flush does not show.
    shown_at_swap: bool,
    /// Until then, the frames of any other drawable end at each flush.
    has_swapped: AtomicBool,
    swap_interval: AtomicU32,
    #[cfg_attr(not(target_os = "linux"), expect(dead_code))]
    swap_failed: Once,
}

impl Drawable {
    pub(crate) fn offscreen((width, height): (u32, u32), config: Config, host: Arc<dyn Host>) -> Result<Arc<Self>> {
        Ok(Self::new(Framebuffer::offscreen(gpu()?, width, height, config)?, host, false))
    }

    /// A drawable presented to a native window.
    ///
    /// # Safety
    /// The handles are valid as `wgpu::SurfaceTargetUnsafe::RawHandle` requires.
    pub(crate) unsafe fn window(
        display: rwh::RawDisplayHandle,
        window: rwh::RawWindowHandle,
        (width, height): (u32, u32),
        config: Config,
        host: Arc<dyn Host>,
    ) -> Result<Arc<Self>> {
        let gpu = gpu()?;
        let instance = gpu.instance().ok_or_else(|| Failure::other("the device cannot present to windows"))?;
        let target =
            wgpu::SurfaceTargetUnsafe::RawHandle { raw_display_handle: Some(display), raw_window_handle: window };
        // SAFETY: the caller's promise.
        let surface = unsafe { instance.create_surface_unsafe(target) }.map_err(Failure::other)?;
        Ok(Self::shown(Framebuffer::window(gpu, surface, width, height, config)?, host))
    }

    /// A drawable whose framebuffer shows itself in a window.
    pub(crate) fn shown(framebuffer: Framebuffer, host: Arc<dyn Host>) -> Arc<Self> {
        let shown_at_swap = framebuffer.config().double_buffered;
        Self::new(framebuffer, host, shown_at_swap)
    }

    fn new(framebuffer: Framebuffer, host: Arc<dyn Host>, shown_at_swap: bool) -> Arc<Self> {
        let (has_swapped, swap_interval) = (AtomicBool::new(false), AtomicU32::new(1));
        Arc::new(Self { framebuffer, host, shown_at_swap, has_swapped, swap_interval, swap_failed: Once::new() })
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
    #[cfg(target_os = "linux")]
    pub(crate) fn size(&self) -> Result<(u32, u32)> {
        Ok(self.host.size()?.unwrap_or_else(|| self.framebuffer.size()))
    }

    #[cfg(target_os = "linux")]
    pub(crate) fn is_closed(&self) -> bool {
        matches!(self.host.size(), Err(Failure::WindowClosed))
    }

    pub(crate) fn size_check_is_due(&self) -> bool {
        self.host.size_check_is_due()
    }

    /// All of a swap but the exchange of buffers.
    pub(crate) fn end_frame(&self, gl: Option<&mut gouraud::Context>) -> Result<()> {
        self.has_swapped.store(true, Relaxed);
        self.host.before_swap()?;
        gl.map_or(Ok(()), |gl| gl.flush())?;
        screenshot::end_of_frame(&self.framebuffer);
        Ok(())
    }

    /// Shows the back buffer, and takes the window's size for the next frame.
    pub(crate) fn swap_buffers(&self, mut gl: Option<&mut gouraud::Context>) -> Result<()> {
        self.end_frame(gl.as_deref_mut())?;
        let swapped = self.framebuffer.swap_buffers();
        // A closed window is the better explanation of a failed swap, so it is looked for first.
        self.follow_size(gl)?;
        Ok(swapped?)
    }

    /// Reports a failed swap for a window system that cannot return an error: once, as the program will go on trying.
    #[cfg(target_os = "linux")]
    pub(crate) fn report_failed_swap(&self, failure: &Failure) {
        self.swap_failed.call_once(|| crate::diagnostics::say(format_args!("cannot show the frame: {failure}")));
    }

    /// Follows `glFlush` and `glFinish`.
    pub(crate) fn flushed(&self, gl: &mut gouraud::Context) -> Result<()> {
        if self.shown_at_swap {
            return Ok(());
        }
        if !self.has_swapped.load(Relaxed) {
            screenshot::end_of_frame(&self.framebuffer);
        }
        self.deliver()?;
        self.follow_size(Some(gl))
    }

    pub(crate) fn deliver(&self) -> Result<()> {
        self.host.deliver(&self.framebuffer)
    }

    pub(crate) fn left(&self) -> Result<()> {
        self.host.left(&self.framebuffer)
    }

    #[cfg(target_os = "linux")]
    pub(crate) fn swap_interval(&self) -> u32 {
        self.swap_interval.load(Relaxed)
    }

    /// The device waits for one refresh or for none, so longer intervals are cut to 1.
    pub(crate) fn set_swap_interval(&self, interval: u32) {
        self.swap_interval.store(interval.min(1), Relaxed);
        self.framebuffer.set_swap_interval(interval.min(1));
    }
}

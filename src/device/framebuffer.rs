//! The buffers that a context draws to.

use super::Gpu;
use super::attachments::Attachments;
use super::encoded::Work;
use super::lead::FrameLead;
use super::present::{Occasion, Output, PresentOutcome, Window};
use super::stores::{DeviceStore, Layer};
use crate::draw::{Values, WindowBuffer};
use crate::state::Rect;
use crate::sync::lock;
use crate::{Config, Picture, Result};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

/// Colour, depth, stencil and accumulation buffers, offscreen or shown in a window. Clones are the same framebuffer.
///
/// These methods see only what a context has [submitted](crate::Context::submit).
///
/// ```
/// use gouraud::{Config, Context, Framebuffer, Gpu};
///
/// let framebuffer = Framebuffer::offscreen(&Gpu::new()?, 8, 8, Config::default())?;
/// let mut gl = Context::with_framebuffer(&framebuffer)?;
/// gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
/// gl.flush()?;
/// assert_eq!(framebuffer.front_picture()?.pixel(4, 4), [255; 4]);
/// # Ok::<(), gouraud::Error>(())
/// ```
///
/// # Errors
///
/// A size or a [`Config`] that is out of range gives `InvalidValue`, a window that cannot be drawn to `Surface`, and a
/// lost device `Device`.
#[derive(Clone)]
pub struct Framebuffer(Arc<Shared>);

struct Shared {
    gpu: Gpu,
    config: Config,
    /// Outside the lock, because every draw looks at it.
    size: AtomicU64,
    /// Also held by a thread that waits for the window to be uncovered.
    contents: Arc<Mutex<Contents>>,
}

impl Drop for Shared {
    /// The window may be destroyed next, so that thread must not keep the surface.
    fn drop(&mut self) {
        lock(&self.contents).output = None;
    }
}

pub(super) struct Contents {
    pub attachments: Attachments,
    output: Option<Output>,
    has_waiter: bool,
    lead: FrameLead,
}

impl Contents {
    /// Shows the front buffer, if it has changed and there is somewhere to show it. Says whether the window was hidden.
    fn show(&mut self, work: &mut Work, call: &'static str, occasion: Occasion) -> Result<bool> {
        let Self { attachments, output: Some(output), .. } = self else { return Ok(false) };
        if std::mem::take(&mut attachments.front_changed) {
            attachments.front_changed = output.present(work, call, attachments, occasion)? == PresentOutcome::Hidden;
        }
        Ok(attachments.front_changed)
    }

    /// Submits the work, and waits if the device is more than two frames behind.
    pub fn end_frame(&mut self, work: &mut Work) {
        work.flush();
        self.lead.end_frame(work.gpu);
    }
}

/// A program that draws once would otherwise stay blank, since a window on macOS starts out hidden.
fn show_when_uncovered(contents: &Mutex<Contents>) {
    loop {
        std::thread::sleep(Duration::from_millis(50));
        let mut contents = lock(contents);
        let gpu = contents.attachments.gpu.clone();
        contents.has_waiter = contents.show(&mut Work::new(&gpu), "swap_buffers", Occasion::Retry).unwrap_or(false);
        if !contents.has_waiter {
            return;
        }
    }
}

pub(super) fn check_size(call: &'static str, gpu: &Gpu, width: u32, height: u32) -> Result {
    let largest = gpu.largest_side();
    ensure!(
        width.max(height) <= largest,
        InvalidValue,
        call,
        "the size is {width} by {height}; accepted: up to {largest} each way"
    );
    Ok(())
}

impl Framebuffer {
    /// A framebuffer that is shown nowhere.
    pub fn offscreen(gpu: &Gpu, width: u32, height: u32, config: Config) -> Result<Self> {
        Self::new("Framebuffer::offscreen", gpu, (width, height), config, None)
    }

    /// A framebuffer whose front buffer is shown in a window. Make the surface with [`Gpu::instance`].
    pub fn window(gpu: &Gpu, surface: wgpu::Surface<'static>, width: u32, height: u32, config: Config) -> Result<Self> {
        let output = Output::Window(Window::new(gpu, surface)?);
        Self::new("Framebuffer::window", gpu, (width, height), config, Some(output))
    }

    /// A framebuffer whose front buffer replaces the contents of a host's texture, top row first, at
    /// each flush or swap. All of GL works on it. The texture needs `RENDER_ATTACHMENT` usage.
    pub fn texture(gpu: &Gpu, texture: &wgpu::Texture, config: Config) -> Result<Self> {
        const CALL: &str = "Framebuffer::texture";
        let drawable = texture.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT);
        ensure!(drawable, InvalidValue, CALL, "texture's usage lacks RENDER_ATTACHMENT");
        let flat = texture.dimension() == wgpu::TextureDimension::D2 && texture.sample_count() == 1;
        ensure!(flat, InvalidValue, CALL, "texture must be 2D with one sample; ask for multisampling in the Config");
        super::host::check_color_format(CALL, gpu, texture.format())?;
        Self::new(
            CALL,
            gpu,
            (texture.width(), texture.height()),
            config,
            Some(Output::Texture(Layer::first(DeviceStore::borrow(texture)))),
        )
    }

    /// A framebuffer that waits for the device at each flush or swap, and gives `show` the front buffer: its size, and
    /// its RGBA rows from the top. On a software adapter this is the fastest way to a screen.
    ///
    /// `show` must not use the framebuffer. Without [`Config::alpha`], a pixel's fourth byte means nothing.
    pub fn callback(
        gpu: &Gpu,
        width: u32,
        height: u32,
        config: Config,
        mut show: impl FnMut((u32, u32), &mut dyn Iterator<Item = &[[u8; 4]]>) -> Result + Send + 'static,
    ) -> Result<Self> {
        let output = Output::Callback(Box::new(move |size, rows| show(size, rows).map(|()| PresentOutcome::Shown)));
        Self::new("Framebuffer::callback", gpu, (width, height), config, Some(output))
    }

    fn new(call: &'static str, gpu: &Gpu, size: (u32, u32), config: Config, output: Option<Output>) -> Result<Self> {
        config.validate(call)?;
        check_size(call, gpu, size.0, size.1)?;
        let attachments = Attachments::new(gpu, size, config);
        let contents =
            Arc::new(Mutex::new(Contents { attachments, output, has_waiter: false, lead: FrameLead::default() }));
        let size = AtomicU64::new(bytemuck::cast([size.0, size.1]));
        Ok(Self(Arc::new(Shared { gpu: gpu.clone(), config, size, contents })))
    }

    /// The width and height.
    #[inline]
    pub fn size(&self) -> (u32, u32) {
        bytemuck::cast::<u64, [u32; 2]>(self.0.size.load(Ordering::Relaxed)).into()
    }

    /// Which buffers it has.
    pub fn config(&self) -> Config {
        self.0.config
    }

    /// Changes the size, and drops the contents if it differs. As in GL, viewports stay as they are.
    pub fn resize(&self, width: u32, height: u32) -> Result {
        const CALL: &str = "Framebuffer::resize";
        check_size(CALL, self.gpu(), width, height)?;
        let mut contents = self.lock();
        if self.size() != (width, height) {
            let fixed = matches!(contents.output, Some(Output::Texture(_)));
            ensure!(!fixed, InvalidOperation, CALL, "it has the size of the host's texture; make a new Framebuffer");
            contents.attachments = Attachments::new(self.gpu(), (width, height), self.config());
            self.0.size.store(bytemuck::cast([width, height]), Ordering::Relaxed);
        }
        Ok(())
    }

    /// Shows it in another window from now on, or with `None` nowhere. The contents stay, and the swap interval is 1.
    pub fn set_surface(&self, surface: Option<wgpu::Surface<'static>>) -> Result {
        self.lock().output = surface.map(|surface| Window::new(self.gpu(), surface)).transpose()?.map(Output::Window);
        Ok(())
    }

    /// With 0 a window's swaps do not wait for the display. With more they wait for one refresh, as they do at first.
    /// A flush of the front buffer never waits.
    pub fn set_swap_interval(&self, interval: u32) {
        if let Some(Output::Window(window)) = &mut self.lock().output {
            window.set_swap_interval(interval);
        }
    }

    /// Copies the back buffer, if there is one, to the front, and shows it.
    pub fn swap_buffers(&self) -> Result {
        let mut contents = self.lock();
        contents.attachments.swap();
        self.show(&mut contents, &mut Work::new(self.gpu()), "swap_buffers", Occasion::Swap)
    }

    /// The front buffer. In colour-index mode, red and green are the low and high byte of each index.
    pub fn front_picture(&self) -> Result<Picture> {
        self.picture(WindowBuffer::Front)
    }

    /// The back buffer, or the front buffer if there is none.
    pub fn back_picture(&self) -> Result<Picture> {
        self.picture(WindowBuffer::Back)
    }

    /// The depth buffer from 0 to 1, bottom row first.
    pub fn depths(&self) -> Result<Vec<f32>> {
        Ok(self.depth_or_stencil("Framebuffer::depths", Values::Depths)?.into_iter().map(f32::from_le_bytes).collect())
    }

    /// The stencil buffer, bottom row first.
    pub fn stencils(&self) -> Result<Vec<u8>> {
        Ok(self.depth_or_stencil("Framebuffer::stencils", Values::Indexes)?.into_iter().map(|word| word[0]).collect())
    }

    fn depth_or_stencil(&self, call: &'static str, values: Values) -> Result<Vec<[u8; 4]>> {
        let exists = self.config().depth || self.config().stencil;
        ensure!(exists, InvalidOperation, call, "the framebuffer has no depth or stencil buffer");
        let whole = Rect::of_size(self.size());
        if whole.is_empty() {
            Ok(Vec::new())
        } else {
            self.gpu().check(call)?;
            let mut contents = self.lock();
            contents
                .attachments
                .reading(&mut Work::new(self.gpu()), call, WindowBuffer::DepthStencil, values)
                .words(whole)
        }
    }

    pub(crate) fn picture(&self, buffer: WindowBuffer) -> Result<Picture> {
        self.lock().attachments.read_picture(buffer)
    }

    /// Submits the work, and shows the front buffer if it has changed and there is somewhere to show it.
    pub(super) fn show(
        &self,
        contents: &mut Contents,
        work: &mut Work,
        call: &'static str,
        occasion: Occasion,
    ) -> Result {
        let is_hidden = contents.show(work, call, occasion);
        match occasion {
            Occasion::Swap => contents.end_frame(work),
            Occasion::Flush | Occasion::Retry => work.flush(),
        }
        if is_hidden? && !contents.has_waiter {
            let (shared, thread) = (self.0.contents.clone(), std::thread::Builder::new().name("gouraud window".into()));
            contents.has_waiter = thread.spawn(move || show_when_uncovered(&shared)).is_ok();
        }
        Ok(())
    }

    pub(crate) fn expect_room_for_sums(&self, call: &'static str) -> Result {
        self.lock().attachments.expect_room_for_sums(call)
    }

    pub(crate) fn gpu(&self) -> &Gpu {
        &self.0.gpu
    }

    pub(super) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub(super) fn lock(&self) -> MutexGuard<'_, Contents> {
        lock(&self.0.contents)
    }
}

impl std::fmt::Debug for Framebuffer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Framebuffer").field("size", &self.size()).field("config", &self.config()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ClearMask, Context};
    use std::sync::mpsc::{Receiver, TryRecvError, channel};

    /// One red frame for a window that refuses the first `refusals`, and the pixels that it then takes.
    fn draw_once(mut refusals: u32) -> (Context, Receiver<[u8; 4]>) {
        let (gpu, (sender, shown)) = (Gpu::new().unwrap(), channel());
        let window = Output::Callback(Box::new(move |_, rows| {
            let Some(left) = refusals.checked_sub(1) else {
                sender.send(rows.next().unwrap()[0]).unwrap();
                return Ok(PresentOutcome::Shown);
            };
            refusals = left;
            Ok(PresentOutcome::Hidden)
        }));
        let framebuffer = Framebuffer::new("test", &gpu, (1, 1), Config::default(), Some(window)).unwrap();
        let mut gl = Context::offscreen(&gpu, 1, 1, Config::default()).unwrap();
        gl.make_current(&framebuffer, &framebuffer).unwrap();
        gl.clear_color(1.0, 0.0, 0.0, 1.0).unwrap();
        gl.clear(ClearMask::COLOR).unwrap();
        gl.swap_buffers().unwrap();
        (gl, shown)
    }

    #[test]
    fn a_hidden_window_gets_its_frame_once_it_is_uncovered() {
        let (_gl, shown) = draw_once(3);
        assert_eq!(shown.recv_timeout(Duration::from_secs(60)), Ok([255, 0, 0, 255]));
    }

    #[test]
    fn a_hidden_window_is_let_go_with_its_framebuffer() {
        let (_, shown) = draw_once(u32::MAX);
        assert_eq!(shown.try_recv(), Err(TryRecvError::Disconnected));
    }
}

//! The buffers that a context draws to.

use super::Gpu;
use super::attachments::Attachments;
use super::present::{Output, Window};
use super::stores::{DeviceStore, Layer};
use crate::limits::MAX_FRAMEBUFFER_SIZE;
use crate::record::{Values, WindowBuffer};
use crate::state::Rect;
use crate::sync::lock;
use crate::{Config, Picture, Result};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

/// Colour, depth, stencil and accumulation buffers, offscreen or shown in a window. Clones are the same framebuffer.
///
/// These methods see only what a context has [submitted](crate::Context::submit).
#[derive(Clone)]
pub struct Framebuffer(Arc<Shared>);

struct Shared {
    gpu: Gpu,
    config: Config,
    /// Outside the lock, because every draw looks at it.
    size: AtomicU64,
    contents: Mutex<Contents>,
}

pub(super) struct Contents {
    pub attachments: Attachments,
    output: Option<Output>,
}

pub(super) fn check_size(call: &'static str, width: u32, height: u32) -> Result {
    let fits = width.max(height) <= MAX_FRAMEBUFFER_SIZE;
    ensure!(
        fits,
        InvalidValue,
        call,
        "the size is {width} by {height}; accepted: up to {MAX_FRAMEBUFFER_SIZE} each way"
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
        show: impl FnMut((u32, u32), &mut dyn Iterator<Item = &[[u8; 4]]>) -> Result + Send + 'static,
    ) -> Result<Self> {
        let output = Output::Callback(Box::new(show));
        Self::new("Framebuffer::callback", gpu, (width, height), config, Some(output))
    }

    fn new(call: &'static str, gpu: &Gpu, size: (u32, u32), config: Config, output: Option<Output>) -> Result<Self> {
        config.validate(call)?;
        check_size(call, size.0, size.1)?;
        let attachments = Attachments::new(gpu, size, config);
        let contents = Mutex::new(Contents { attachments, output });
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
        check_size(CALL, width, height)?;
        let mut contents = self.lock();
        if self.size() != (width, height) {
            let fixed = matches!(contents.output, Some(Output::Texture(_)));
            ensure!(!fixed, InvalidOperation, CALL, "it has the size of the host's texture; make a new Framebuffer");
            contents.attachments = Attachments::new(self.gpu(), (width, height), self.config());
            self.0.size.store(bytemuck::cast([width, height]), Ordering::Relaxed);
        }
        Ok(())
    }

    /// With 0 a window's swaps do not wait for the display. With more they wait for one refresh, as they do at first.
    pub fn set_swap_interval(&self, interval: u32) {
        if let Some(Output::Window(window)) = &mut self.lock().output {
            window.set_swap_interval(interval);
        }
    }

    /// Copies the back buffer, if there is one, to the front, and shows it.
    pub fn swap_buffers(&self) -> Result {
        self.lock().attachments.swap();
        self.show_front("swap_buffers")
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
        const CALL: &str = "Framebuffer::depths";
        let exists = self.config().depth || self.config().stencil;
        ensure!(exists, InvalidOperation, CALL, "the framebuffer has no depth or stencil buffer");
        let words = self.read(CALL, WindowBuffer::DepthStencil, Values::Depths, Rect::of_size(self.size()))?;
        Ok(words.into_iter().map(f32::from_le_bytes).collect())
    }

    pub(crate) fn picture(&self, buffer: WindowBuffer) -> Result<Picture> {
        self.lock().attachments.read_picture(buffer)
    }

    /// Shows the front buffer, if it has changed and there is somewhere to show it.
    pub(crate) fn show_front(&self, call: &'static str) -> Result {
        let Contents { attachments, output } = &mut *self.lock();
        match output {
            Some(output) if std::mem::take(&mut attachments.front_changed) => output.present(call, attachments),
            _ => Ok(()),
        }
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

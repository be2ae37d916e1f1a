//! The buffers that a context draws to.

use super::attachments::Attachments;
use super::present::{Output, Window};
use super::{Gpu, Plane};
use crate::limits::MAX_FRAMEBUFFER_SIZE;
use crate::memory::reserve;
use crate::state::{Rect, lock};
use crate::{Picture, Result};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

/// Which buffers a framebuffer has. The default is RGBA with depth and stencil, single-buffered.
///
/// ```
/// let mut config = gouraud::Config::default();
/// config.samples = 4;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Config {
    /// 8 bits of alpha beside the 8 each of red, green and blue.
    pub alpha: bool,
    /// A depth buffer of at least 24 bits.
    pub depth: bool,
    /// A stencil buffer of 8 bits.
    pub stencil: bool,
    /// An accumulation buffer of at least 16 bits a component.
    pub accum: bool,
    /// A back buffer.
    pub double_buffered: bool,
    /// Samples a pixel: 1 or 4.
    pub samples: u32,
    /// 0 for RGBA. From 1 to 16 for colour-index mode, with indexes of that many bits.
    pub index_bits: u32,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            alpha: true,
            depth: true,
            stencil: true,
            accum: false,
            double_buffered: false,
            samples: 1,
            index_bits: 0,
        }
    }
}

impl Config {
    /// Colour-index mode with indexes of this many bits, depth and stencil.
    pub fn indexed(index_bits: u32) -> Self {
        Self { alpha: false, index_bits, ..Self::default() }
    }

    pub(crate) fn validate(self, call: &'static str) -> Result {
        let Self { samples, index_bits, accum, .. } = self;
        ensure!(matches!(samples, 1 | 4), InvalidValue, call, "samples is {samples}; accepted: 1, 4");
        ensure!(index_bits <= 16, InvalidValue, call, "index_bits is {index_bits}; accepted: 0 to 16");
        let plain = samples == 1 && !accum;
        ensure!(index_bits == 0 || plain, InvalidValue, call, "colour-index mode has no multisampling or accumulation");
        Ok(())
    }
}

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
    /// The front buffer has been drawn to since it was last shown.
    pub front_changed: bool,
    output: Option<Output>,
    accumulation: Vec<[f32; 4]>,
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
        let view = texture.create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(wgpu::TextureViewDimension::D2),
            mip_level_count: Some(1),
            array_layer_count: Some(1),
            ..Default::default()
        });
        Self::new(CALL, gpu, (texture.width(), texture.height()), config, Some(Output::Texture(view)))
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
        let contents = Mutex::new(Contents { attachments, front_changed: false, output, accumulation: Vec::new() });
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
            contents.accumulation = Vec::new();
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
        let mut contents = self.lock();
        contents.attachments.swap();
        contents.front_changed = true;
        drop(contents);
        self.show_front("swap_buffers")
    }

    /// The front buffer. In colour-index mode, red and green are the low and high byte of each index.
    pub fn front_picture(&self) -> Result<Picture> {
        self.picture(Plane::Front)
    }

    /// The back buffer, or the front buffer if there is none.
    pub fn back_picture(&self) -> Result<Picture> {
        self.picture(Plane::Back)
    }

    /// The depth buffer from 0 to 1, bottom row first.
    pub fn depths(&self) -> Result<Vec<f32>> {
        Ok(bytemuck::cast_vec(self.read("Framebuffer::depths", Plane::Depth, Rect::of_size(self.size()))?))
    }

    pub(crate) fn picture(&self, plane: Plane) -> Result<Picture> {
        self.lock().attachments.read_picture(plane)
    }

    /// Shows the front buffer, if it has changed and there is somewhere to show it.
    pub(crate) fn show_front(&self, call: &'static str) -> Result {
        let Contents { attachments, front_changed, output, .. } = &mut *self.lock();
        match output {
            Some(output) if std::mem::take(front_changed) => output.present(call, attachments),
            _ => Ok(()),
        }
    }

    /// Runs `change` on the accumulation buffer, bottom row first, and its width. It lives in main memory.
    pub(crate) fn with_accumulation(&self, call: &'static str, change: impl FnOnce(&mut [[f32; 4]], usize)) -> Result {
        let mut contents = self.lock();
        let (width, height) = contents.attachments.size;
        if contents.accumulation.is_empty() {
            contents.accumulation = reserve(call, width as usize * height as usize)?;
            contents.accumulation.resize(width as usize * height as usize, [0.0; 4]);
        }
        change(&mut contents.accumulation, width as usize);
        Ok(())
    }

    pub(crate) fn gpu(&self) -> &Gpu {
        &self.0.gpu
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

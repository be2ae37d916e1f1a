//! Shows a framebuffer's front buffer in a window or a host's texture, or hands it to a function.

use super::Gpu;
use super::attachments::Attachments;
use super::blit::blit;
use super::stores::{DeviceStore, Layer};
use crate::record::{Blit, Conversion, Values, WindowBuffer};
use crate::{BaseFormat, Result};
use glam::{IVec2, Vec2};
use wgpu::CurrentSurfaceTexture as Acquired;

type Show = Box<dyn FnMut((u32, u32), &mut dyn Iterator<Item = &[[u8; 4]]>) -> Result + Send>;

pub(super) enum Output {
    Window(Window),
    Texture(Layer),
    Callback(Show),
}

pub(super) struct Window {
    surface: wgpu::Surface<'static>,
    wanted: wgpu::SurfaceConfiguration,
    is_configured: bool,
}

impl Window {
    pub fn new(gpu: &Gpu, surface: wgpu::Surface<'static>) -> Result<Self> {
        const CALL: &str = "Framebuffer::window";
        let Some((_, adapter)) = &gpu.0.opened else {
            bail!(InvalidOperation, CALL, "the Gpu is a host's; use Framebuffer::texture or Context::embedded");
        };
        let Some(mut wanted) = surface.get_default_config(adapter, 1, 1) else {
            bail!(Surface, CALL, "{} cannot present to this window", adapter.get_info().name);
        };
        let capabilities = surface.get_capabilities(adapter);
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        wanted.format = capabilities.formats.into_iter().find(|format| plain.contains(format)).unwrap_or(wanted.format);
        wanted.present_mode = wgpu::PresentMode::AutoVsync;
        Ok(Self { surface, wanted, is_configured: false })
    }

    pub fn set_swap_interval(&mut self, interval: u32) {
        let mode = if interval == 0 { wgpu::PresentMode::AutoNoVsync } else { wgpu::PresentMode::AutoVsync };
        self.is_configured &= std::mem::replace(&mut self.wanted.present_mode, mode) == mode;
    }

    /// `None` if the frame is better dropped: the window is hidden, or is changing size.
    fn acquire(&mut self, gpu: &Gpu, call: &'static str, size: (u32, u32)) -> Result<Option<wgpu::SurfaceTexture>> {
        self.is_configured &= (self.wanted.width, self.wanted.height) == size;
        (self.wanted.width, self.wanted.height) = size;
        for _ in 0..2 {
            let scope = gpu.device().push_error_scope(wgpu::ErrorFilter::Validation);
            if !self.is_configured {
                gpu.configure(&self.surface, &self.wanted);
            }
            let refusal = pollster::block_on(scope.pop());
            self.is_configured = refusal.is_none();
            if let Some(error) = refusal {
                bail!(Surface, call, "the window cannot be drawn to: {error}");
            }
            match self.surface.get_current_texture() {
                Acquired::Success(texture) | Acquired::Suboptimal(texture) => return Ok(Some(texture)),
                Acquired::Timeout | Acquired::Occluded => break,
                Acquired::Outdated => self.is_configured = false,
                Acquired::Lost | Acquired::Validation => {
                    self.is_configured = false;
                    bail!(Surface, call, "the window's surface is lost");
                }
            }
        }
        Ok(None)
    }
}

impl Output {
    pub fn present(&mut self, call: &'static str, attachments: &mut Attachments) -> Result {
        let (gpu, config) = (&attachments.gpu.clone(), attachments.config);
        gpu.check(call)?;
        let size = attachments.size;
        if size.0 == 0 || size.1 == 0 {
            return Ok(());
        }
        let (target, acquired) = match self {
            Self::Callback(show) => {
                return attachments.fetch(call, WindowBuffer::Front, |rows| show(size, &mut rows.rev()))?;
            }
            Self::Texture(image) => (image.clone(), None),
            Self::Window(window) => {
                let Some(acquired) = window.acquire(gpu, call, size)? else { return Ok(()) };
                (Layer::first(DeviceStore::borrow(&acquired.texture)), Some(acquired))
            }
        };
        let mut encoder = gpu.encoder();
        let (front, area) = (attachments.readable(&mut encoder, WindowBuffer::Front), target.rect());
        let upright = Blit {
            step: Vec2::new(1.0, -1.0),
            conversion: Conversion::NONE
                .filling(if config.alpha { BaseFormat::Rgba } else { BaseFormat::Rgb }, BaseFormat::Rgba),
            ..Blit::new(Some(front), IVec2::new(0, size.1 as i32), target, area, Values::Colors)
        };
        blit(gpu, &mut encoder, &upright);
        gpu.submit(encoder);
        if let Some(acquired) = acquired {
            gpu.present(acquired);
        }
        gpu.check(call)
    }
}

//! Shows a framebuffer's front buffer in a window or a host's texture, or hands it to a function.

use super::attachments::{Attachments, FRONT};
use super::blit::blit;
use super::{Gpu, Plane};
use crate::Result;
use crate::state::Rect;
use wgpu::CurrentSurfaceTexture as Acquired;

type Show = Box<dyn FnMut((u32, u32), &mut dyn Iterator<Item = &[[u8; 4]]>) -> Result + Send>;

pub(super) enum Output {
    Window(Window),
    Texture(wgpu::TextureView),
    Callback(Show),
}

pub(super) struct Window {
    surface: wgpu::Surface<'static>,
    wanted: wgpu::SurfaceConfiguration,
    is_configured: bool,
}

/// Whether a target of this format holds linear light rather than GL's display values.
pub(super) fn is_linear(format: wgpu::TextureFormat) -> bool {
    use wgpu::TextureFormat::{Rg11b10Ufloat, Rgba16Float, Rgba32Float};
    format.is_srgb() || matches!(format, Rgba16Float | Rgba32Float | Rg11b10Ufloat)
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
                return attachments
                    .fetch(call, Plane::Front, Rect::of_size(size), |rows| show(size, &mut rows.rev()))?;
            }
            Self::Texture(view) => (view.clone(), None),
            Self::Window(window) => {
                let Some(acquired) = window.acquire(gpu, call, size)? else { return Ok(()) };
                (acquired.texture.create_view(&Default::default()), Some(acquired))
            }
        };
        let mut encoder =
            gpu.device().create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("gouraud present") });
        let front = attachments.readable(&mut encoder, FRONT);
        let entry_point = if is_linear(target.texture().format()) { "present_linear" } else { "present" };
        blit(gpu, &mut encoder, (entry_point, 0), (&front, [u32::from(!config.alpha), size.1 - 1]), &target);
        gpu.submit(encoder);
        if let Some(acquired) = acquired {
            gpu.present(acquired);
        }
        gpu.check(call)
    }
}

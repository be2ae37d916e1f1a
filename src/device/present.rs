//! Shows a framebuffer's front buffer in a window or a host's texture, or hands it to a function.

mod pacing;
mod pending;

pub(super) use self::pacing::Occasion;
use self::pacing::Pacing;
pub use self::pending::PendingFrame;
use super::Gpu;
use super::attachments::Attachments;
use super::blit::blit;
use super::encoded::Work;
use super::stores::{DeviceStore, Layer};
use super::waiting::CAN_BLOCK;
use crate::draw::{Blit, Conversion, Values, WindowBuffer};
use crate::{BaseFormat, Result};
use glam::{IVec2, Vec2};
use wgpu::{CurrentSurfaceTexture as Acquired, PresentMode};

type Show = Box<dyn FnMut((u32, u32), &mut dyn Iterator<Item = &[[u8; 4]]>) -> Result<PresentOutcome> + Send>;

/// What became of a frame.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PresentOutcome {
    Shown,
    /// The window has no pixels, or is changing size.
    Dropped,
    /// The window takes no frame until it is uncovered, which only trying again can tell.
    Hidden,
}

pub(super) enum Output {
    Window(Window),
    Texture(Layer),
    Callback(Show),
}

pub(super) struct Window {
    surface: wgpu::Surface<'static>,
    wanted: wgpu::SurfaceConfiguration,
    is_configured: bool,
    /// The last frame's swap chain did not fit the window well, as after a move to another screen.
    is_suboptimal: bool,
    pacing: Pacing,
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
        Ok(Self { surface, wanted, is_configured: false, is_suboptimal: false, pacing: Pacing::default() })
    }

    pub fn set_swap_interval(&mut self, interval: u32) {
        self.pacing.is_free = interval == 0;
    }

    fn acquire(
        &mut self,
        gpu: &Gpu,
        call: &'static str,
        size: (u32, u32),
    ) -> Result<Result<wgpu::SurfaceTexture, PresentOutcome>> {
        // `AutoVsync` would let a late frame tear.
        let mode = if self.pacing.waits_for_display() { PresentMode::Fifo } else { PresentMode::AutoNoVsync };
        self.is_configured &= ((self.wanted.width, self.wanted.height), self.wanted.present_mode) == (size, mode);
        ((self.wanted.width, self.wanted.height), self.wanted.present_mode) = (size, mode);
        for _ in 0..2 {
            let scope = gpu.device().push_error_scope(wgpu::ErrorFilter::Validation);
            if !self.is_configured {
                gpu.configure(&self.surface, &self.wanted);
            }
            // A browser would answer only later. There a refused canvas gives no texture below.
            let refusal = CAN_BLOCK.then_some(scope.pop()).and_then(pollster::block_on);
            self.is_configured = refusal.is_none();
            if let Some(error) = refusal {
                bail!(Surface, call, "the window cannot be drawn to: {error}");
            }
            match self.surface.get_current_texture() {
                Acquired::Success(texture) => {
                    self.is_suboptimal = false;
                    return Ok(Ok(texture));
                }
                Acquired::Suboptimal(texture) => {
                    // Only once, since some drivers say so of every swap chain.
                    self.is_configured = std::mem::replace(&mut self.is_suboptimal, true);
                    return Ok(Ok(texture));
                }
                Acquired::Occluded => return Ok(Err(PresentOutcome::Hidden)),
                Acquired::Timeout => break,
                Acquired::Outdated => self.is_configured = false,
                Acquired::Lost | Acquired::Validation => {
                    self.is_configured = false;
                    bail!(Surface, call, "the window's surface is lost");
                }
            }
        }
        Ok(Err(PresentOutcome::Dropped))
    }
}

impl Output {
    pub fn present(
        &mut self,
        work: &mut Work,
        call: &'static str,
        attachments: &mut Attachments,
        occasion: Occasion,
    ) -> Result<PresentOutcome> {
        if let Self::Window(window) = self {
            window.pacing.begin(occasion);
        }
        let outcome = self.deliver(work, call, attachments);
        work.flush();
        if let (Self::Window(window), Occasion::Swap) = (self, occasion) {
            window.pacing.end_swap(matches!(outcome, Ok(PresentOutcome::Shown)));
        }
        outcome
    }

    fn deliver(
        &mut self,
        work: &mut Work,
        call: &'static str,
        attachments: &mut Attachments,
    ) -> Result<PresentOutcome> {
        let (gpu, config) = (work.gpu, attachments.config);
        gpu.check(call)?;
        let size = attachments.size;
        if size.0 == 0 || size.1 == 0 {
            return Ok(PresentOutcome::Dropped);
        }
        let (target, acquired) = match self {
            Self::Callback(show) => {
                return attachments.fetch(work, call, WindowBuffer::Front, |rows| show(size, &mut rows.rev()))?;
            }
            Self::Texture(image) => (image.clone(), None),
            Self::Window(window) => {
                work.let_others_go_on();
                match window.acquire(gpu, call, size)? {
                    Ok(acquired) => (Layer::first(DeviceStore::borrow(&acquired.texture)), Some(acquired)),
                    Err(outcome) => return Ok(outcome),
                }
            }
        };
        let (front, area) =
            (attachments.readable(work.encoder(), WindowBuffer::Front).current(Values::Colors), target.rect());
        let upright = Blit {
            step: Vec2::new(1.0, -1.0),
            conversion: Conversion::NONE
                .filling(if config.alpha { BaseFormat::Rgba } else { BaseFormat::Rgb }, BaseFormat::Rgba),
            ..Blit::new(Some(front), IVec2::new(0, size.1 as i32), target, area, Values::Colors)
        };
        blit(gpu, work.encoder(), &upright);
        work.submit();
        if let Some(acquired) = acquired {
            gpu.present(acquired);
        }
        gpu.check(call).map(|()| PresentOutcome::Shown)
    }
}

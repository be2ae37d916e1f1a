//! Shows a framebuffer in a window or a bitmap.
//!
//! A GPU presents a double-buffered window by itself. All else goes through GDI: a single buffer shares its window with
//! GDI's own drawing, which a swap chain would cover, and indexes need the palette.

use std::num::NonZeroIsize;
use std::sync::{Arc, Mutex};

use gouraud::wgpu::rwh::{Win32WindowHandle, WindowsDisplayHandle};
use gouraud::{Config, Framebuffer, PixelFormat, PixelType, Tuning};
use windows_sys::Win32::Graphics::Gdi::{DEFAULT_PALETTE, GetStockObject, HPALETTE, OBJ_PAL};
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;

use super::image::{Image, colors_of_bitmap, colors_of_palette};
use super::{Dc, Native};
use crate::device::{self, gpu};
use crate::diagnostics::{Failure, Result};
use crate::drawable::{Drawable, Event, Host, MAX_SIZE, Shown};
use crate::handles::lock;

pub(crate) struct GdiHost {
    native: Native,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    frame: Image,
    is_unsent: bool,
    /// What a bitmap held when it last agreed with the framebuffer.
    agreed: Option<Image>,
    /// The last DC that the program named, and the last palette seen in one. A released DC forgets its palette.
    dc: Option<Dc>,
    palette: Option<usize>,
}

impl GdiHost {
    pub(crate) fn create(native: Native, config: Config) -> Result<(Arc<Drawable>, Arc<Self>)> {
        let (gpu, host) = (gpu()?, Arc::new(Self { native, state: Mutex::default() }));
        let config = if matches!(native, Native::Window(_)) { crate::enhancements::for_window(config) } else { config };
        let (is_indexed, receiver) = (config.index_bits > 0, host.clone());
        lock(&host.state).frame.is_indexed = is_indexed;
        let chain = match native {
            Native::Window(window) if config.double_buffered && !is_indexed && gpu.tuning() != Tuning::Software => {
                swap_chain(window, config).inspect_err(|why| log::info!("frames go through GDI, because {why}")).ok()
            }
            _ => None,
        };
        let through_gdi = || {
            Framebuffer::callback(gpu, 0, 0, config, move |size, rows| {
                let mut state = lock(&receiver.state);
                state.frame.fill(size, rows, config.alpha);
                state.is_unsent = true;
                Ok(())
            })
        };
        Ok((Drawable::new(chain.map_or_else(through_gdi, Ok)?, Shown::in_window(config), host.clone()), host))
    }

    pub(crate) fn note_dc(&self, dc: Dc) {
        let mut state = lock(&self.state);
        state.dc = Some(dc);
        state.note_palette(self.native);
    }
}

fn swap_chain(window: usize, config: Config) -> Result<Framebuffer> {
    let mut handle = Win32WindowHandle::new(NonZeroIsize::new(window as isize).ok_or(Failure::WindowClosed)?);
    // SAFETY: null stands for the program. A window that goes away only causes errors, and then `show` drops the surface.
    let surface = unsafe {
        handle.hinstance = NonZeroIsize::new(GetModuleHandleW(std::ptr::null()) as isize);
        device::surface(WindowsDisplayHandle::new().into(), handle.into())
    };
    Ok(Framebuffer::window(gpu()?, surface?, 0, 0, config)?)
}

impl State {
    fn note_palette(&mut self, native: Native) {
        let selected = self.dc.filter(|dc| self.frame.is_indexed && dc.native() == Some(native));
        let own = selected.map(|dc| dc.selected(OBJ_PAL)).filter(|&palette| palette != stock_palette());
        self.palette = own.map(|palette| palette as usize).or(self.palette);
    }

    fn send(&mut self, native: Native) {
        self.note_palette(native);
        let palette = self.palette.map_or_else(stock_palette, |palette| palette as HPALETTE);
        native.with_dc(|dc| self.frame.put(dc, colors_of_bitmap(dc).unwrap_or_else(|| colors_of_palette(palette))));
        self.agreed = self.read_bitmap(native, self.frame.size);
    }

    fn read_bitmap(&self, native: Native, size: (u32, u32)) -> Option<Image> {
        let (Native::Memory(dc), is_indexed) = (native, self.frame.is_indexed) else { return None };
        let is_readable = native.size().ok() == Some(size) && (!is_indexed || dc.bitmap()?.bmBitsPixel == 8);
        is_readable.then(|| Image::of_bitmap(dc, size, is_indexed))?
    }
}

fn stock_palette() -> HPALETTE {
    // SAFETY: it takes no pointer.
    unsafe { GetStockObject(DEFAULT_PALETTE) }
}

impl Host for GdiHost {
    fn size(&self) -> Result<Option<(u32, u32)>> {
        self.native.size().map(|(width, height)| Some((width.min(MAX_SIZE), height.min(MAX_SIZE))))
    }

    fn size_check_is_due(&self, _: Event) -> bool {
        true
    }

    /// Windows' own GL draws straight into a bitmap, so programs draw over what GDI has put there.
    fn take_outside_drawing(&self, framebuffer: &Framebuffer) -> Result<()> {
        let mut state = lock(&self.state);
        let Some(now) = state.read_bitmap(self.native, framebuffer.size()) else { return Ok(()) };
        if state.agreed.replace(now.clone()).as_ref() == Some(&now) {
            return Ok(());
        }
        drop(state);
        let mut gl = gouraud::Context::with_framebuffer(framebuffer)?;
        let format = if now.is_indexed { PixelFormat::ColorIndex } else { PixelFormat::Bgra };
        let (width, height) = (now.size.0 as i32, now.size.1 as i32);
        gl.draw_pixels(width, height, format, PixelType::UnsignedByte, bytemuck::cast_slice(&now.words))?;
        gl.submit()?;
        gl.abandon();
        Ok(())
    }

    fn show(&self, framebuffer: &Framebuffer, present: &mut dyn FnMut()) -> Result<()> {
        let exists = self.native.exists();
        let detached = if exists { Ok(()) } else { framebuffer.set_surface(None) };
        present();
        let mut state = lock(&self.state);
        if std::mem::take(&mut state.is_unsent) {
            state.send(self.native);
        }
        if exists { Ok(()) } else { detached.map_err(Failure::from).and(Err(Failure::WindowClosed)) }
    }
}

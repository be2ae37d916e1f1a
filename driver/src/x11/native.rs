//! X windows and pixmaps, and their buffers. They belong to the server, so any connection to it can show them.

use std::ffi::c_ulong;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use gouraud::{Config, Context, Framebuffer, Picture, Tuning};
use x11_dl::xlib::XID;

use super::Connection;
use super::image::Image;
use super::image_output::ImageOutput;
use super::pixel_layout::PixelLayout;
use super::swap_chain::SwapChain;
use crate::device::gpu;
use crate::diagnostics::{Failure, Result};
use crate::drawable::{Drawable, Event, Host, MAX_SIZE, Shown, Unattended};
use crate::handles::lock;
use crate::input::Stroke;

/// Asking for the size is a round trip, and some programs set thousands of viewports a frame.
const TIME_BETWEEN_SIZE_CHECKS: Duration = Duration::from_millis(2);

#[derive(Clone)]
pub(crate) struct Native {
    /// `None` for a pixmap, whose size is fixed.
    window: Option<XID>,
    way: Way,
    buffers: Arc<Drawable>,
}

#[derive(Clone)]
enum Way {
    Image(Arc<ImageOutput>),
    SwapChain(Arc<SwapChain>),
}

/// A window or pixmap, as reached over one connection.
struct Route {
    native: Native,
    connection: Arc<Connection>,
    /// When the size was last asked for, and the connection's traffic at the time.
    last_measured: Mutex<Option<(Instant, [c_ulong; 2])>>,
}

impl Native {
    pub(crate) fn window(connection: &Arc<Connection>, id: XID, config: Config) -> Result<Self> {
        let (visual, size) = (connection.visual_of(id)?.check()?, window_size(connection, id)?);
        let layout = PixelLayout::of_visual(connection, visual)
            .ok_or_else(|| Failure::other(format_args!("a window of depth {} has too few colours", visual.depth)))?;
        let config = crate::enhancements::for_window(config);
        let prefers_swap_chain = gpu()?.tuning() != Tuning::Software;
        let chain = (prefers_swap_chain && layout.is_bgra()).then(|| SwapChain::new(connection, id, size, config));
        let (framebuffer, way) = match chain {
            Some(Ok(chain)) => (chain.framebuffer.clone(), Way::SwapChain(chain)),
            // Mesa's hardware drivers cannot present to a server without DRI3, such as Xvfb or a remote one.
            Some(Err(failure)) => {
                log::info!("frames go through main memory, because {failure}");
                through_image(id, layout, size, config)?
            }
            None => through_image(id, layout, size, config)?,
        };
        let buffers = Drawable::new(framebuffer, Shown::in_window(config), Arc::new(Unattended));
        Ok(Self { window: Some(id), way, buffers })
    }

    pub(crate) fn pixmap(connection: &Connection, id: XID, config: Config, shown: Shown) -> Result<Self> {
        let (size, layout) = usable_pixmap(connection, id)?;
        let (framebuffer, way) = through_image(id, layout, size, config)?;
        Ok(Self { window: None, way, buffers: Drawable::new(framebuffer, shown, Arc::new(Unattended)) })
    }

    /// Its buffers, shown over `connection`.
    pub(crate) fn over(&self, connection: &Arc<Connection>) -> Arc<Drawable> {
        let route = Route { native: self.clone(), connection: connection.clone(), last_measured: Mutex::default() };
        self.buffers.with_host(Arc::new(route))
    }
}

fn through_image(id: XID, layout: PixelLayout, size: (u32, u32), config: Config) -> Result<(Framebuffer, Way)> {
    let (framebuffer, output) = ImageOutput::new(Image::new(id as u32, layout, config.alpha), size, config)?;
    Ok((framebuffer, Way::Image(Arc::new(output))))
}

fn window_size(connection: &Connection, id: XID) -> Result<(u32, u32)> {
    let geometry = connection.geometry(id)?;
    Ok((u32::from(geometry.width).min(MAX_SIZE), u32::from(geometry.height).min(MAX_SIZE)))
}

impl Host for Route {
    fn size(&self) -> Result<Option<(u32, u32)>> {
        let size = self.native.window.map(|window| window_size(&self.connection, window)).transpose();
        *lock(&self.last_measured) = Some((Instant::now(), self.connection.traffic()));
        size
    }

    /// A new size drops what the frame has so far, so it is taken only if the program may know of it. One that hears of
    /// it over another connection shows that by setting its viewport.
    fn size_check_is_due(&self, event: Event) -> bool {
        lock(&self.last_measured).is_none_or(|(time, traffic)| {
            traffic != self.connection.traffic()
                || event == Event::Viewport && time.elapsed() > TIME_BETWEEN_SIZE_CHECKS
        })
    }

    fn show(&self, _: &Framebuffer, present: &mut dyn FnMut()) -> Result<()> {
        match &self.native.way {
            Way::SwapChain(chain) => chain.show(&self.connection, present),
            Way::Image(output) => output.show(&self.connection, present),
        }
    }

    fn swap_without_waiting(&self, gl: &mut Context) -> Result<bool> {
        match &self.native.way {
            Way::SwapChain(chain) => {
                chain.count_swap(&self.connection);
                Ok(false)
            }
            Way::Image(output) => output.swap_in_streak(&self.connection, gl),
        }
    }

    fn finish(&self) -> Result<()> {
        match &self.native.way {
            Way::SwapChain(chain) => chain.finish(&self.connection),
            Way::Image(output) => output.finish(&self.connection),
        }
    }

    fn take_input(&self, strokes: &[Stroke]) -> Result<()> {
        let window = self.native.window.ok_or_else(|| Failure::other("a pixmap takes none"))?;
        self.connection.ask(|xcb| super::fake_input::send(xcb, window as u32, strokes))
    }
}

fn pixmap(connection: &Connection, id: XID) -> Option<((u32, u32), Option<PixelLayout>)> {
    let geometry = connection.geometry(id).ok().filter(|_| connection.visual_of(id).is_err())?;
    Some(((geometry.width.into(), geometry.height.into()), PixelLayout::of_depth(connection, geometry.depth)))
}

fn usable_pixmap(connection: &Connection, id: XID) -> Result<((u32, u32), PixelLayout)> {
    let usable = pixmap(connection, id).and_then(|(size, layout)| Some((size, layout?)));
    usable.ok_or_else(|| Failure::other("the pixmap has been freed, or no TrueColor visual has its depth"))
}

/// The size of a pixmap and whether it can hold a picture, or `None` if there is no such pixmap.
pub(crate) fn describe_pixmap(connection: &Connection, id: XID) -> Option<((u32, u32), bool)> {
    pixmap(connection, id).map(|(size, layout)| (size, layout.is_some()))
}

pub(crate) fn put_picture(connection: &Arc<Connection>, pixmap: XID, picture: &Picture) -> Result<()> {
    let mut image = Image::new(pixmap as u32, usable_pixmap(connection, pixmap)?.1, true);
    if !picture.rgba.is_empty() {
        let mut rows = picture.rgba.as_chunks().0.chunks_exact(picture.width as usize);
        image.fill((picture.width, picture.height), &mut rows).map_err(Failure::other)?;
    }
    image.send(connection)
}

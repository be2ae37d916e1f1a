//! A drawable that is presented to an X window and follows its size.

use std::ffi::c_ulong;
use std::num::NonZeroU32;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use gouraud::wgpu::DeviceType;
use gouraud::wgpu::rwh::{XcbDisplayHandle, XcbWindowHandle};
use gouraud::{Config, Framebuffer};
use x11_dl::xlib::XID;

use super::Connection;
use super::shared_image::SharedImage;
use crate::device::gpu;
use crate::diagnostics::{Failure, Result};
use crate::drawable::{Drawable, Host, MAX_SIZE};
use crate::handles::lock;

/// Asking for the size is a round trip, and some programs set thousands of viewports a frame.
const TIME_BETWEEN_SIZE_CHECKS: Duration = Duration::from_millis(2);

struct Window {
    connection: Arc<Connection>,
    id: XID,
    /// When a viewport of this frame last led to a size check, and the program's next request at the time.
    viewport_check: Mutex<Option<(Instant, c_ulong)>>,
}

pub(crate) fn window_drawable(connection: &Arc<Connection>, id: XID, config: Config) -> Result<Arc<Drawable>> {
    connection.catch_up();
    let (visual, handle) =
        connection.server.visual_of(id).zip(NonZeroU32::new(id as u32)).ok_or(Failure::WindowClosed)?;
    let window = Arc::new(Window { connection: connection.clone(), id, viewport_check: Mutex::new(None) });
    let (gpu, (width, height)) = (gpu()?, window.measure()?);
    if gpu.adapter_info().device_type == DeviceType::Cpu
        && let Some(mut image) =
            connection.bgra_depth(visual).and_then(|depth| SharedImage::new(connection.server, id, depth, config.alpha))
    {
        let framebuffer = Framebuffer::callback(gpu, width, height, config, move |size, rows| image.show(size, rows))?;
        return Ok(Drawable::shown(framebuffer, window));
    }
    let display = XcbDisplayHandle::new(Some(connection.server.connection), 0);
    // SAFETY: our connection is never closed, and a window that goes away only causes errors on it.
    unsafe { Drawable::window(display.into(), XcbWindowHandle::new(handle).into(), (width, height), config, window) }
}

impl Window {
    fn measure(&self) -> Result<(u32, u32)> {
        self.connection.catch_up();
        let geometry = self.connection.server.geometry(self.id).ok_or(Failure::WindowClosed)?;
        Ok((u32::from(geometry.width).min(MAX_SIZE), u32::from(geometry.height).min(MAX_SIZE)))
    }
}

impl Host for Window {
    fn size(&self) -> Result<Option<(u32, u32)>> {
        self.measure().map(Some)
    }

    fn size_check_is_due(&self) -> bool {
        self.connection.catch_up();
        let (mut last, request) = (lock(&self.viewport_check), self.connection.next_request());
        let due = last.is_none_or(|last| last.1 != request || last.0.elapsed() > TIME_BETWEEN_SIZE_CHECKS);
        if due {
            *last = Some((Instant::now(), request));
        }
        due
    }

    /// The program's `XMapWindow` may still be in its buffer, and a frame sent before it would be lost.
    fn before_swap(&self) -> Result<()> {
        *lock(&self.viewport_check) = None;
        self.measure().map(drop)
    }

    /// The flush has presented the front buffer. A round trip makes sure that the server has drawn it.
    fn deliver(&self, _: &Framebuffer) -> Result<()> {
        self.before_swap()
    }
}

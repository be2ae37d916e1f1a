//! A window that the device presents to by itself. The swap chain lives on the connection that last showed a frame.

use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::{Arc, Mutex, Weak};

use gouraud::wgpu::Surface;
use gouraud::wgpu::rwh::{XcbDisplayHandle, XcbWindowHandle};
use gouraud::{Config, Framebuffer};
use x11_dl::xlib::XID;
use x11rb::protocol::xfixes::ConnectionExt;

use super::Connection;
use super::streak::Streak;
use crate::device::{self, gpu};
use crate::diagnostics::{Failure, Result};
use crate::handles::lock;
use crate::process::PerProcess;
use crate::signals;

pub(super) struct SwapChain {
    window: XID,
    pub framebuffer: Framebuffer,
    connection: Mutex<Option<Arc<Connection>>>,
    streak: Mutex<Streak>,
}

static SWAP_CHAINS: PerProcess<Mutex<Vec<Weak<SwapChain>>>> = PerProcess::new();

/// Takes every swap chain off a connection that is being closed.
pub(super) fn leave(closing: &Arc<Connection>) {
    let chains: Vec<_> = lock(&SWAP_CHAINS).iter().filter_map(Weak::upgrade).collect();
    for chain in chains {
        let mut connection = lock(&chain.connection);
        if connection.as_ref().is_some_and(|own| Arc::ptr_eq(own, closing)) {
            chain.detach(&mut connection);
        }
    }
}

fn surface(connection: &Connection, window: XID) -> Result<Surface<'static>> {
    // Mesa needs this greeting, but skips it on a connection that has the address of a closed one.
    connection.ask(|xcb| Ok(xcb.xfixes_query_version(6, 0).map(drop).ok()))?;
    let display = XcbDisplayHandle::new(connection.ask(|xcb| Ok(NonNull::new(xcb.get_raw_xcb_connection())))?, 0);
    let window = XcbWindowHandle::new(NonZeroU32::new(window as u32).ok_or(Failure::WindowClosed)?);
    // SAFETY: `leave` drops the surface before its connection is closed. A window that goes away only causes errors.
    unsafe { device::surface(display.into(), window.into()) }
}

impl SwapChain {
    pub(super) fn new(
        connection: &Arc<Connection>,
        window: XID,
        size: (u32, u32),
        config: Config,
    ) -> Result<Arc<Self>> {
        let framebuffer = Framebuffer::window(gpu()?, surface(connection, window)?, size.0, size.1, config)?;
        let chain = Arc::new(Self {
            window,
            framebuffer,
            connection: Some(connection.clone()).into(),
            streak: Mutex::default(),
        });
        let mut chains = lock(&SWAP_CHAINS);
        chains.retain(|other| other.strong_count() > 0);
        chains.push(Arc::downgrade(&chain));
        Ok(chain)
    }

    /// Runs `present` with the swap chain on `connection`, or with none if that fails.
    pub(super) fn show(&self, connection: &Arc<Connection>, present: &mut dyn FnMut()) -> Result<()> {
        let mut own = lock(&self.connection);
        // Errors from presenting to a closed window could reach the program's handler, which by default ends it.
        let mut ready = connection.geometry(self.window).map(drop);
        if ready.is_err() || !own.as_ref().is_some_and(|own| Arc::ptr_eq(own, connection)) {
            self.detach(&mut own);
            ready = ready.and_then(|()| Ok(self.framebuffer.set_surface(Some(surface(connection, self.window)?))?));
            *own = ready.is_ok().then(|| connection.clone());
        }
        // The device's driver may start a thread for the swap chain.
        signals::blocked(present);
        ready.and_then(|()| if lock(&self.streak).is_on() { Ok(()) } else { connection.sync() })
    }

    /// Must precede each swap.
    pub(super) fn count_swap(&self, connection: &Connection) {
        connection.send_programs_requests();
        lock(&self.streak).count_swap();
    }

    /// Waits for the server, if showing the last frame did not.
    pub(super) fn finish(&self, connection: &Connection) -> Result<()> {
        if lock(&self.streak).is_on() { connection.sync() } else { Ok(()) }
    }

    fn detach(&self, connection: &mut Option<Arc<Connection>>) {
        // Only a new surface can be refused.
        let _ = self.framebuffer.set_surface(None);
        *connection = None;
    }
}

impl Drop for SwapChain {
    /// `leave` could not reach a clone of the framebuffer.
    fn drop(&mut self) {
        self.detach(&mut None);
    }
}

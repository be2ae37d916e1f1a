//! The driver's own connection to an X server.
//!
//! Frames are presented over this and not over the program's connection. An error here, such as that from a window
//! that has just been closed, never reaches Xlib's fatal handler, and `XCloseDisplay` cannot pull the connection from
//! under a swap chain.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ptr::{NonNull, null_mut};
use std::sync::Mutex;

use x11_dl::xlib::XID;

use crate::diagnostics::{Failure, Result};
use crate::handles::lock;

pub(super) const XCB: &CStr = c"libxcb.so.1";

pub(super) type Xcb = *mut c_void;
/// Sends a request about one resource, and returns its sequence number.
type Ask = unsafe extern "C" fn(Xcb, u32) -> u32;
/// Waits for a reply, which the caller frees. Null after an error.
type Await<T> = unsafe extern "C" fn(Xcb, u32, *mut *mut c_void) -> *mut T;

/// The start of the reply to `GetGeometry`.
#[repr(C)]
#[derive(Clone, Copy)]
pub(crate) struct Geometry {
    _kind: u8,
    pub depth: u8,
    _sequence_to_position: [u16; 7],
    pub width: u16,
    pub height: u16,
}

/// The start of the reply to `GetWindowAttributes`.
#[repr(C)]
#[derive(Clone, Copy)]
struct WindowAttributes {
    _header: [u32; 2],
    visual: u32,
}

/// Lives as long as the process: there is one for each server that the program has used.
pub(crate) struct Server {
    name: CString,
    pub(super) connection: NonNull<c_void>,
    get_geometry: (Ask, Await<Geometry>),
    get_window_attributes: (Ask, Await<WindowAttributes>),
    poll_for_queued_event: unsafe extern "C" fn(Xcb) -> *mut c_void,
    generate_id: unsafe extern "C" fn(Xcb) -> u32,
    has_error: unsafe extern "C" fn(Xcb) -> c_int,
}

// SAFETY: an XCB connection may be used from any thread.
unsafe impl Sync for Server {}

/// The function `name` in `library`, which stays loaded.
///
/// # Safety
/// `T` is a pointer of the symbol's true type.
pub(crate) unsafe fn symbol<T: Copy>(library: &CStr, name: &CStr) -> Result<T> {
    // SAFETY: both strings end in a zero byte, and the caller vouches for the type.
    let found = unsafe {
        let handle = libc::dlopen(library.as_ptr(), libc::RTLD_LAZY);
        let address = NonNull::new(handle).and_then(|_| NonNull::new(libc::dlsym(handle, name.as_ptr())));
        address.map(|address| std::mem::transmute_copy(&address))
    };
    found.ok_or_else(|| Failure::other(format_args!("cannot load {name:?} from {library:?}")))
}

impl Server {
    pub(super) fn named(name: &CStr) -> Result<&'static Self> {
        static SERVERS: Mutex<Vec<&'static Server>> = Mutex::new(Vec::new());
        let mut servers = lock(&SERVERS);
        if let Some(server) = servers.iter().find(|server| *server.name == *name && server.is_alive()) {
            return Ok(server);
        }
        let server = Box::leak(Box::new(Self::connect(name)?));
        servers.push(server);
        Ok(server)
    }

    fn connect(name: &CStr) -> Result<Self> {
        // SAFETY: the types are those in xcb.h and xproto.h. `xcb_connect` returns an object even when it fails.
        let server = unsafe {
            let connect: unsafe extern "C" fn(*const c_char, *mut c_int) -> NonNull<c_void> =
                symbol(XCB, c"xcb_connect")?;
            Self {
                name: name.to_owned(),
                get_geometry: (symbol(XCB, c"xcb_get_geometry")?, symbol(XCB, c"xcb_get_geometry_reply")?),
                get_window_attributes: (
                    symbol(XCB, c"xcb_get_window_attributes")?,
                    symbol(XCB, c"xcb_get_window_attributes_reply")?,
                ),
                poll_for_queued_event: symbol(XCB, c"xcb_poll_for_queued_event")?,
                generate_id: symbol(XCB, c"xcb_generate_id")?,
                has_error: symbol(XCB, c"xcb_connection_has_error")?,
                connection: connect(name.as_ptr(), null_mut()),
            }
        };
        let refused = || Failure::other(format_args!("cannot open a second connection to the X server {name:?}"));
        server.is_alive().then_some(server).ok_or_else(refused)
    }

    fn is_alive(&self) -> bool {
        // A dead server is only noticed on the next exchange.
        self.geometry(0);
        // SAFETY: the connection is never closed.
        unsafe { (self.has_error)(self.connection.as_ptr()) == 0 }
    }

    /// The size and depth of a window or pixmap, if it exists. When it returns, earlier frames have been drawn.
    pub(crate) fn geometry(&self, drawable: XID) -> Option<Geometry> {
        self.ask(self.get_geometry, drawable)
    }

    /// The visual of a window, if it exists.
    pub(crate) fn visual_of(&self, window: XID) -> Option<XID> {
        self.ask(self.get_window_attributes, window).map(|attributes| attributes.visual.into())
    }

    /// An identifier that no resource on the server has.
    pub(crate) fn new_id(&self) -> XID {
        // SAFETY: the connection is never closed.
        unsafe { (self.generate_id)(self.connection.as_ptr()) }.into()
    }

    fn ask<T: Copy>(&self, (ask, wait): (Ask, Await<T>), resource: XID) -> Option<T> {
        let (connection, mut error) = (self.connection.as_ptr(), null_mut());
        // SAFETY: the connection is never closed, `T` is the start of the reply, and XCB hands over what it returns.
        unsafe {
            let reply = wait(connection, ask(connection, resource as u32), &mut error);
            let answer = reply.as_ref().copied();
            libc::free(reply.cast());
            libc::free(error);
            // Errors from presenting arrive as events, and would pile up.
            while let Some(event) = NonNull::new((self.poll_for_queued_event)(connection)) {
                libc::free(event.as_ptr());
            }
            answer
        }
    }
}

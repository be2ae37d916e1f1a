//! One of the program's `Display`s, and our requests over it.
//!
//! They share its socket, so they keep their order with the program's own, and pass its `XGrabServer`. They go through
//! XCB, so their errors come back to us, and none of the program's error handlers runs in the middle of a GL call.

use std::cell::Cell;
use std::ffi::{CStr, CString, c_int, c_ulong};
use std::os::fd::AsRawFd;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock, Weak};

use x11_dl::xlib::{self, Display, XExtCodes, XID, Xlib};
use x11_dl::xlib_xcb::Xlib_xcb;
use x11rb::connection::{Connection as _, RequestConnection};
use x11rb::cookie::VoidCookie;
use x11rb::errors::ReplyOrIdError;
use x11rb::protocol::shm;
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, GetGeometryReply, Setup, WindowClass};
use x11rb::xcb_ffi::{XCBConnection, load_libxcb};

use super::{streak, swap_chain};
use crate::diagnostics::{Failure, Result};
use crate::handles::lock;
use crate::thread::{self, guard};
use crate::{overlap, process};

pub(crate) struct Connection {
    /// Null once the program has closed it, when `xcb` becomes `None`.
    display: AtomicPtr<Display>,
    xcb: RwLock<Option<XCBConnection>>,
    pub xlib: &'static Xlib,
    /// The same for all connections to one server.
    pub server: Arc<str>,
    pub(super) setup: Setup,
    when_closed: OnceLock<fn(&Connection)>,
    /// As the program gave it.
    name: CString,
    twin: Mutex<Weak<Connection>>,
}

/// Those that are open. A forked child may go on with them.
static CONNECTIONS: Mutex<Vec<Arc<Connection>>> = Mutex::new(Vec::new());

fn known(display: *mut Display) -> Option<Arc<Connection>> {
    lock(&CONNECTIONS).iter().find(|known| known.display() == Some(display)).cloned()
}

impl Connection {
    /// # Safety
    /// `display` is null or open.
    pub(crate) unsafe fn of(display: *mut Display) -> Result<Arc<Self>> {
        process::check_usable()?;
        if display.is_null() {
            return Err(Failure::other("the display is NULL"));
        }
        if let Some(known) = known(display) {
            return Ok(known);
        }
        // Outside the lock, because it waits for any thread that has called `XLockDisplay`. The first to be added counts.
        // SAFETY: the caller's promise.
        let new = Arc::new(unsafe { Self::new(display) }?);
        lock(&CONNECTIONS).push(new.clone());
        Ok(known(display).unwrap_or(new))
    }

    /// # Safety
    /// `display` is open.
    unsafe fn new(display: *mut Display) -> Result<Self> {
        let (xlib, bridge) = (super::xlib()?, Xlib_xcb::open().map_err(Failure::other)?);
        load_libxcb().map_err(Failure::other)?;
        // SAFETY: the display is open, `closed` ends our use of its XCB connection, and we are never unloaded.
        let (xcb, name) = unsafe {
            let xcb = XCBConnection::from_raw_xcb_connection((bridge.XGetXCBConnection)(display), false);
            let codes = (xlib.XAddExtension)(display).as_ref().ok_or_else(|| Failure::other("out of memory"))?;
            (xlib.XESetCloseDisplay)(display, codes.extension, Some(closed));
            (xlib.XESetBeforeFlush)(display, codes.extension, Some(streak::before_flush));
            (xcb.map_err(Failure::other)?, CStr::from_ptr((xlib.XDisplayString)(display)).to_owned())
        };
        let (server, setup) = (server_of(&name.to_string_lossy()).into(), xcb.setup().clone());
        let (when_closed, twin) = Default::default();
        Ok(Self { display: display.into(), xcb: Some(xcb).into(), xlib, server, setup, when_closed, name, twin })
    }

    /// Another connection to the same server, which Xlib knows nothing of. It is closed once nothing uses it.
    pub(super) fn twin(&self) -> Option<Arc<Self>> {
        let mut twin = lock(&self.twin);
        twin.upgrade().or_else(|| {
            let (xcb, _) = XCBConnection::connect(Some(&self.name)).ok()?;
            let (setup, server, name) = (xcb.setup().clone(), self.server.clone(), self.name.clone());
            let (display, when_closed, none) = Default::default();
            let new =
                Self { display, xcb: Some(xcb).into(), xlib: self.xlib, server, setup, when_closed, name, twin: none };
            Some(Arc::new(new)).inspect(|new| *twin = Arc::downgrade(new))
        })
    }

    /// Has Xlib send what it holds, as it does before any request over XCB. `XFlush` would also run error handlers.
    pub(super) fn send_programs_requests(&self) {
        // The next round trip finds any trouble.
        let _ = self.ask(|xcb| Ok(xcb.no_operation().map(VoidCookie::ignore_error)?));
    }

    /// The `Display`, while it is open.
    pub(crate) fn display(&self) -> Option<*mut Display> {
        Some(self.display.load(Ordering::Acquire)).filter(|display| !display.is_null())
    }

    /// Has `XCloseDisplay` call `clean_up`, while the connection still works.
    pub(crate) fn when_closed(&self, clean_up: fn(&Connection)) {
        self.when_closed.get_or_init(|| clean_up);
    }

    /// Whether this one is being closed, and leaves the process no connection to its server.
    pub(crate) fn is_last(&self) -> bool {
        lock(&CONNECTIONS).iter().all(|other| other.server != self.server)
    }

    /// Whether the resource was made over this connection, and so ends with it.
    pub(crate) fn owns(&self, id: XID) -> bool {
        id as u32 & !self.setup.resource_id_mask == self.setup.resource_id_base
    }

    /// A value that changes when the program makes a request or reads an event.
    pub(super) fn traffic(&self) -> [c_ulong; 2] {
        let counters = [self.xlib.XNextRequest, self.xlib.XLastKnownRequestProcessed];
        // SAFETY: the display is open.
        counters.map(|counter| self.display().map_or(0, |display| unsafe { counter(display) }))
    }

    /// Makes requests. Each must have its error taken or ignored. An X error is taken to mean that its drawable is gone.
    pub(super) fn ask<R>(
        &self,
        requests: impl FnOnce(&XCBConnection) -> std::result::Result<R, ReplyOrIdError>,
    ) -> Result<R> {
        let xcb = self.xcb.read().unwrap_or_else(PoisonError::into_inner);
        requests(xcb.as_ref().ok_or(Failure::WindowClosed)?).map_err(|error| match error {
            ReplyOrIdError::X11Error(_) => Failure::WindowClosed,
            _ if xcb.as_ref().is_some_and(|xcb| xcb.has_error().is_some()) => self.lost(),
            _ => Failure::other(error),
        })
    }

    /// A program that only draws would never learn that it has been cut off. Xlib tells it, once our call is over.
    fn lost(&self) -> Failure {
        thread_local! {
            static LOST: Cell<*mut Display> = const { Cell::new(null_mut()) };
        }
        LOST.set(self.display.load(Ordering::Acquire));
        thread::defer(|| {
            if let Some(sync) = known(LOST.get()).map(|connection| connection.xlib.XSync) {
                // SAFETY: the display has not been closed.
                unsafe { sync(LOST.get(), xlib::False) };
            }
        });
        Failure::other("the connection to the X server is lost")
    }

    /// The size and depth of a window or pixmap. When it returns, the server has done all earlier requests.
    pub(super) fn geometry(&self, drawable: XID) -> Result<GetGeometryReply> {
        self.ask(|xcb| Ok(xcb.get_geometry(drawable as u32)?.reply()?))
    }

    /// Waits until the server has done what has been asked so far.
    pub(crate) fn sync(&self) -> Result<()> {
        self.ask(|xcb| Ok(xcb.get_input_focus()?.reply().map(drop)?))
    }

    /// An identifier for a drawable that only we keep, such as a pbuffer. It is that of a window which is never shown: on a
    /// display that has not met the identifier yet, libglvnd asks the server for its screen before it calls us.
    pub(crate) fn reserve_id(&self, screen: c_int) -> Result<XID> {
        let root = self.setup.roots.get(screen as usize).ok_or_else(|| Failure::other("there is no such screen"))?.root;
        self.ask(|xcb| {
            let (id, unmanaged) = (xcb.generate_id()?, CreateWindowAux::new().override_redirect(1));
            xcb.create_window(0, id, root, 0, 0, 1, 1, 0, WindowClass::INPUT_ONLY, 0, &unmanaged)?.check()?;
            Ok(id.into())
        })
    }

    /// Gives back what [`reserve_id`](Self::reserve_id) gave, over any connection to the server.
    pub(crate) fn free_id(&self, id: XID) {
        // It has already gone if its own connection was closed.
        let _ = self.ask(|xcb| Ok(xcb.destroy_window(id as u32)?.check()?));
    }

    /// Whether the server has MIT-SHM and can be sent a file. Trying it over a network would close the connection.
    pub(super) fn can_share_memory(&self) -> bool {
        // SAFETY: the socket is open, and `getsockname` writes at most `length` bytes.
        let is_local = |xcb: &XCBConnection| unsafe {
            let (mut address, mut length) = (std::mem::zeroed::<libc::sockaddr>(), size_of::<libc::sockaddr>() as _);
            libc::getsockname(xcb.as_raw_fd(), &mut address, &mut length);
            c_int::from(address.sa_family) == libc::AF_UNIX
        };
        self.ask(|xcb| Ok(is_local(xcb) && xcb.extension_information(shm::X11_EXTENSION_NAME)?.is_some()))
            .unwrap_or(false)
    }
}

/// `:0`, `:0.1` and `unix:0` are one server.
fn server_of(display_name: &str) -> String {
    let (host, numbers) = display_name.rsplit_once(':').unwrap_or((display_name, ""));
    format!("{}:{}", if host == "unix" { "" } else { host }, numbers.split('.').next().unwrap_or(numbers))
}

extern "C" fn closed(display: *mut Display, _: *mut XExtCodes) -> c_int {
    guard((), || {
        let Some(connection) = known(display) else { return };
        overlap::wait();
        lock(&CONNECTIONS).retain(|other| other.display() != Some(display));
        connection.when_closed.get().inspect(|clean_up| clean_up(&connection));
        swap_chain::leave(&connection);
        connection.display.store(null_mut(), Ordering::Release);
        *connection.xcb.write().unwrap_or_else(PoisonError::into_inner) = None;
    });
    0
}

//! X11, as GLX, EGL and the C API all need it. Xlib and XCB are loaded at first use, so OSMesa needs neither.

mod pixmap;
mod server;
mod shared_image;
mod window;

use std::ffi::{CStr, c_int, c_long, c_ulong};
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use x11_dl::xlib::{self, Display, XExtCodes, XVisualInfo, Xlib};

pub(crate) use self::pixmap::{describe_pixmap, pixmap_drawable, put_picture};
pub(crate) use self::server::{Server, symbol};
pub(crate) use self::window::window_drawable;
use crate::current::guard;
use crate::diagnostics::{Failure, Result};
use crate::handles::{Table, lock};

pub(crate) fn xlib() -> Result<&'static Xlib> {
    static XLIB: OnceLock<std::result::Result<Xlib, x11_dl::error::OpenError>> = OnceLock::new();
    XLIB.get_or_init(Xlib::open).as_ref().map_err(Failure::other)
}

/// One of the program's `Display`s.
pub(crate) struct Connection {
    /// Null once the program has closed it.
    display: AtomicPtr<Display>,
    pub xlib: &'static Xlib,
    pub server: &'static Server,
    when_closed: OnceLock<fn(*mut Display)>,
}

static CONNECTIONS: Table<Connection, *mut Display> = Table::new();

impl Connection {
    /// # Safety
    /// `display` is null or open.
    pub(crate) unsafe fn of(display: *mut Display) -> Result<Arc<Self>> {
        static ADDING: Mutex<()> = Mutex::new(());
        let _one_at_a_time = lock(&ADDING);
        if let Some(known) = CONNECTIONS.get(display) {
            return Ok(known);
        }
        if display.is_null() {
            return Err(Failure::other("the display is NULL"));
        }
        let xlib = xlib()?;
        // SAFETY: the display is open, and the library that holds `closed` is never unloaded.
        let server = unsafe {
            let server = Server::named(CStr::from_ptr((xlib.XDisplayString)(display)))?;
            let codes = (xlib.XAddExtension)(display).as_ref().ok_or_else(|| Failure::other("out of memory"))?;
            (xlib.XESetCloseDisplay)(display, codes.extension, Some(closed));
            server
        };
        let connection = Arc::new(Self { display: display.into(), xlib, server, when_closed: OnceLock::new() });
        CONNECTIONS.insert(display, connection.clone());
        Ok(connection)
    }

    /// The `Display`, while it is open.
    pub(crate) fn display(&self) -> Option<*mut Display> {
        Some(self.display.load(Ordering::Acquire)).filter(|display| !display.is_null())
    }

    /// Has `XCloseDisplay` call `clean_up`.
    pub(crate) fn when_closed(&self, clean_up: fn(*mut Display)) {
        self.when_closed.get_or_init(|| clean_up);
    }

    /// A number that changes with each request the program makes.
    fn next_request(&self) -> c_ulong {
        // SAFETY: the display is open.
        self.display().map_or(0, |display| unsafe { (self.xlib.XNextRequest)(display) })
    }

    /// Waits until the server has done what the program has asked so far, so that our own connection sees the result.
    pub(crate) fn catch_up(&self) {
        let Some(display) = self.display() else { return };
        // SAFETY: the display is open.
        unsafe {
            if (self.xlib.XLastKnownRequestProcessed)(display).wrapping_add(1) != self.next_request() {
                (self.xlib.XSync)(display, xlib::False);
            }
        }
    }

    /// The visuals that match `template` in the fields of `mask`: an array for `XFree`, and its length.
    pub(crate) fn visual_infos(&self, mask: c_long, fill: impl FnOnce(&mut XVisualInfo)) -> (*mut XVisualInfo, usize) {
        let Some(display) = self.display() else { return (std::ptr::null_mut(), 0) };
        // SAFETY: all zeros is a valid `XVisualInfo`, and the display is open.
        unsafe {
            let (mut template, mut count) = (std::mem::zeroed(), 0);
            fill(&mut template);
            ((self.xlib.XGetVisualInfo)(display, mask, &mut template, &mut count), count as usize)
        }
    }

    /// The description of one visual, if it exists.
    pub(crate) fn visual_info(&self, visual: xlib::VisualID) -> Option<XVisualInfo> {
        let (infos, _) = self.visual_infos(xlib::VisualIDMask, |info| info.visualid = visual);
        // SAFETY: Xlib returned null, or an array for us to free.
        let info = *unsafe { infos.as_ref() }?;
        // SAFETY: as above.
        unsafe { (self.xlib.XFree)(infos.cast()) };
        Some(info)
    }

    /// The depth of a visual whose pixels are bytes of blue, green, red and perhaps alpha.
    fn bgra_depth(&self, visual: xlib::VisualID) -> Option<u8> {
        let XVisualInfo { depth, red_mask, blue_mask, .. } = self.visual_info(visual)?;
        matches!((depth, red_mask, blue_mask), (24 | 32, 0xff_0000, 0xff)).then_some(depth as u8)
    }

    /// The screen's visuals with 8 bits a colour and no alpha. The default one is first.
    pub(crate) fn true_color_visuals(&self, screen: c_int) -> Vec<xlib::VisualID> {
        let mask = xlib::VisualScreenMask | xlib::VisualDepthMask | xlib::VisualClassMask;
        let (infos, count) =
            self.visual_infos(mask, |info| (info.screen, info.depth, info.class) = (screen, 24, xlib::TrueColor));
        let Some(display) = self.display().filter(|_| !infos.is_null()) else { return Vec::new() };
        // SAFETY: Xlib returned `count` visuals for us to free, so the screen exists.
        unsafe {
            let mut ids: Vec<_> = std::slice::from_raw_parts(infos, count).iter().map(|info| info.visualid).collect();
            (self.xlib.XFree)(infos.cast());
            let default = (self.xlib.XVisualIDFromVisual)((self.xlib.XDefaultVisual)(display, screen));
            ids.sort_by_key(|&id| id != default);
            ids
        }
    }
}

extern "C" fn closed(display: *mut Display, _: *mut XExtCodes) -> c_int {
    guard((), || {
        if let Some(connection) = CONNECTIONS.remove(display) {
            connection.display.store(std::ptr::null_mut(), Ordering::Release);
            connection.when_closed.get().inspect(|clean_up| clean_up(display));
        }
    });
    0
}

//! Displays: an X screen, a Wayland compositor, or no window system at all.

use std::ffi::{CStr, c_char, c_int};
use std::ptr::{null, null_mut};
use std::sync::{Arc, Mutex};

use x11_dl::xlib::{self, VisualID};

use super::contexts::EglContext;
use super::devices;
use super::error::{Boolean, Error, Result, attempt, run};
use super::names::*;
use super::surfaces::Surface;
use crate::attributes::pairs;
use crate::device::gpu;
use crate::diagnostics::{Failure, say};
use crate::handles::{Handle, Table, handle_of, lock, store};
use crate::x11::{Connection, describe_pixmap, xlib};
use crate::{process, wayland};

/// The extensions that need no display.
const CLIENT_EXTENSIONS: &CStr = c"EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration \
    EGL_EXT_device_query EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses";

/// The arguments that a display was asked for with. The same ones give the same display.
#[derive(Clone, Copy, PartialEq)]
struct Origin {
    platform: i32,
    native: Handle,
    screen: Option<c_int>,
}

// SAFETY: native displays may be used from any thread.
unsafe impl Send for Origin {}
// SAFETY: as above.
unsafe impl Sync for Origin {}

/// Lives as long as the process, as EGL requires of the handle.
struct Display {
    origin: Origin,
    session: Mutex<Option<Arc<Session>>>,
}

/// What a display has between `eglInitialize` and `eglTerminate`.
pub(super) struct Session {
    pub connection: Option<Arc<Connection>>,
    /// The visual of every configuration, if there are X windows.
    pub visual: Option<VisualID>,
    /// Whether we opened the connection, for `EGL_DEFAULT_DISPLAY`.
    owns_connection: bool,
    pub wayland: Option<wayland::Display>,
    pub contexts: Table<EglContext>,
    pub surfaces: Table<Surface>,
    /// Fences have no state: they are signalled before they are handed out.
    pub fences: Table<u8>,
}

/// A forked child may go on with them, though not with their contexts and surfaces.
static DISPLAYS: Mutex<Vec<Arc<Display>>> = Mutex::new(Vec::new());

fn find(handle: Handle) -> Result<Arc<Display>> {
    process::check_usable()?;
    lock(&DISPLAYS).iter().find(|display| handle_of(display) == handle).cloned().ok_or(Error::BadDisplay)
}

pub(super) fn session(display: Handle) -> Result<Arc<Session>> {
    lock(&find(display)?.session).clone().ok_or(Error::NotInitialized)
}

/// `platform` is `NONE` for `eglGetDisplay(EGL_DEFAULT_DISPLAY)`.
pub(super) unsafe extern "C" fn get_platform_display(platform: i32, native: Handle, list: *const isize) -> Handle {
    run(null_mut(), || {
        let native = match (platform, native.is_null()) {
            (PLATFORM_X11 | PLATFORM_WAYLAND, _) | (NONE | PLATFORM_SURFACELESS, true) => native,
            (PLATFORM_DEVICE, _) => devices::check(native).map(|()| null_mut()).or(Err(Error::BadParameter))?,
            _ => {
                let offered = "X11, Wayland, device and surfaceless";
                say(format_args!("EGL platform {platform:#x} is not offered: there are {offered}"));
                return Err(Error::BadParameter);
            }
        };
        let mut origin = Origin { platform, native, screen: None };
        // SAFETY: EGL asks for a list that ends in `EGL_NONE`.
        for (name, value) in unsafe { pairs(list, NONE as isize) } {
            let known = platform == PLATFORM_X11 && name == PLATFORM_X11_SCREEN as isize;
            origin.screen = Some(c_int::try_from(value).ok().filter(|_| known).ok_or(Error::BadAttribute)?);
        }
        let mut displays = lock(&DISPLAYS);
        let known = displays.iter().find(|display| display.origin == origin).map(handle_of);
        Ok(known.unwrap_or_else(|| {
            let display = Arc::new(Display { origin, session: Mutex::new(None) });
            displays.push(display.clone());
            handle_of(&display)
        }))
    })
}

impl Session {
    /// The size of a native pixmap, and whether our configurations suit it.
    pub(super) fn describe_pixmap(&self, pixmap: xlib::XID) -> Result<((u32, u32), bool)> {
        let connection = self.connection.as_ref().ok_or(Error::BadNativePixmap)?;
        describe_pixmap(connection, pixmap).ok_or(Error::BadNativePixmap)
    }

    /// # Safety
    /// `origin.native` is null or open.
    unsafe fn start(Origin { platform, native, screen }: Origin) -> crate::diagnostics::Result<Self> {
        gpu()?;
        let owns_connection = native.is_null();
        let wayland = (platform == PLATFORM_WAYLAND).then(|| wayland::Display::open(native)).transpose()?;
        let display = match (platform, xlib()) {
            (PLATFORM_WAYLAND, _) => null_mut(),
            _ if !owns_connection => native.cast(),
            (PLATFORM_SURFACELESS | PLATFORM_DEVICE, _) | (NONE, Err(_)) => null_mut(),
            // SAFETY: a null name means `$DISPLAY`.
            (_, xlib) => unsafe { (xlib?.XOpenDisplay)(null()) },
        };
        if display.is_null() && platform == PLATFORM_X11 {
            return Err(Failure::other("cannot open the X display that $DISPLAY names"));
        }
        // SAFETY: the display is open.
        let connection = (!display.is_null()).then(|| unsafe { Connection::of(display) }).transpose()?;
        let visual = connection.as_ref().and_then(|connection| {
            // SAFETY: as above.
            let screen = screen.unwrap_or_else(|| unsafe { (connection.xlib.XDefaultScreen)(display) });
            connection.usable_visuals(screen).first().map(|visual| visual.id)
        });
        let (contexts, surfaces, fences) = (Table::new(), Table::new(), Table::new());
        Ok(Self { connection, visual, owns_connection, wayland, contexts, surfaces, fences })
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        if let Some(connection) = self.connection.as_ref().filter(|_| self.owns_connection) {
            // SAFETY: we opened it, and surfaces that are still current do not use it once it is closed.
            connection.display().map(|display| unsafe { (connection.xlib.XCloseDisplay)(display) });
        }
    }
}

pub(super) unsafe extern "C" fn initialize(display: Handle, major: *mut i32, minor: *mut i32) -> Boolean {
    attempt(|| {
        let display = find(display)?;
        let mut session = lock(&display.session);
        // SAFETY: EGL asks for a native display that is still open, and pointers that are null or valid.
        unsafe {
            if session.is_none() {
                let started = Session::start(display.origin).inspect_err(|failure| say(failure));
                *session = Some(Arc::new(started.map_err(|_| Error::NotInitialized)?));
            }
            store(major, 1);
            store(minor, 5);
        }
        Ok(())
    })
}

/// Contexts and surfaces that are current live on until they are released.
pub(super) extern "C" fn terminate(display: Handle) -> Boolean {
    attempt(|| {
        let _ended = lock(&find(display)?.session).take();
        Ok(())
    })
}

pub(super) extern "C" fn query_string(display: Handle, name: i32) -> *const c_char {
    run(null(), || {
        if display.is_null() && name == EXTENSIONS {
            return Ok(CLIENT_EXTENSIONS.as_ptr());
        }
        session(display)?;
        let string = match name {
            VENDOR => c"Gouraud",
            VERSION => c"1.5",
            CLIENT_APIS => c"OpenGL",
            EXTENSIONS => {
                const USUAL: &CStr =
                    c"EGL_KHR_create_context EGL_KHR_get_all_proc_addresses EGL_KHR_surfaceless_context";
                static ALL: std::sync::OnceLock<std::ffi::CString> = std::sync::OnceLock::new();
                ALL.get_or_init(|| crate::version::with_srgb(USUAL, " EGL_KHR_gl_colorspace"))
            }
            _ => return Err(Error::BadParameter),
        };
        Ok(string.as_ptr())
    })
}

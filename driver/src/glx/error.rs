//! GLX's errors, which go to the program's X error handler as if the server had sent them.

use std::ffi::c_int;
use std::sync::Arc;

use x11_dl::xlib::{self, Display, XErrorEvent, XID};

use super::symbol::symbol;
use crate::diagnostics::Failure;
use crate::thread::guard;
use crate::x11::Connection;

/// GLX's own errors, numbered from the extension's first.
#[derive(Clone, Copy)]
pub(super) enum Bad {
    Context = 0,
    ContextState = 1,
    Drawable = 2,
    Pixmap = 3,
    FbConfig = 9,
    Pbuffer = 10,
    Window = 12,
    Profile = 13,
}

/// The protocol request that a call stands for, which an error names.
#[derive(Clone, Copy, Debug)]
pub(super) enum Request {
    CreateContext = 3,
    MakeCurrent = 5,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGLXPixmap = 13,
    DestroyGLXPixmap = 15,
    SwapInterval = 16,
    GetFBConfigs = 21,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    MakeContextCurrent = 26,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    QueryDrawable = 29,
    SelectEvent = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribsARB = 34,
}

pub(super) enum Error {
    /// A core X error such as `BadMatch`, and the resource at fault.
    Core(u8, XID),
    Glx(Bad, XID),
    /// No fault of the program's, so no X error, which would end it. The call fails with a line of explanation.
    Failed(Failure),
}

pub(super) type Result<T> = std::result::Result<T, Error>;

pub(super) const BAD_ACCESS: Error = Error::Core(xlib::BadAccess, 0);
pub(super) const BAD_ALLOC: Error = Error::Core(xlib::BadAlloc, 0);
pub(super) const BAD_MATCH: Error = Error::Core(xlib::BadMatch, 0);
pub(super) const BAD_VALUE: Error = Error::Core(xlib::BadValue, 0);

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        if matches!(failure, Failure::Busy) { BAD_ACCESS } else { Self::Failed(failure) }
    }
}

impl From<gouraud::Error> for Error {
    fn from(error: gouraud::Error) -> Self {
        Self::Failed(error.into())
    }
}

/// Runs an entry point. On an error, reports it and returns `failed`.
///
/// # Safety
/// `display` is null or open.
pub(super) unsafe fn run<R: Copy>(
    display: *mut Display,
    request: Request,
    failed: R,
    call: impl FnOnce(&Arc<Connection>) -> Result<R>,
) -> R {
    let outcome = guard(Ok(failed), || {
        // SAFETY: the caller's promise.
        let connection = unsafe { Connection::of(display) }?;
        connection.when_closed(super::display_closed);
        call(&connection)
    });
    // Outside the call, with no lock held: the handler may exit, jump out or call GLX.
    outcome.unwrap_or_else(|error| {
        // SAFETY: the caller's promise; a null display fails before it can cause an X error.
        unsafe { raise(display, request, error) };
        failed
    })
}

/// # Safety
/// `display` is open, unless `error` is `Failed`.
unsafe fn raise(display: *mut Display, request: Request, error: Error) {
    type Handler = Option<unsafe extern "C" fn(*mut Display, *mut XErrorEvent) -> c_int>;
    let (code, is_glx, resourceid) = match error {
        Error::Core(code, resource) => (code, false, resource),
        Error::Glx(code, resource) => (code as u8, true, resource),
        Error::Failed(failure) => return failure.report(format_args!("glX{request:?}: ")),
    };
    // SAFETY: the display is open, and `_XErrorFunction` is declared so in Xlibint.h. `XSetErrorHandler` could only
    // tell us the handler by replacing it, under the feet of other threads.
    unsafe {
        let handler = symbol(c"libX11.so.6", c"_XErrorFunction").and_then(|handler| *handler.cast::<Handler>());
        let (Ok(xlib), Some(handler)) = (crate::x11::xlib(), handler) else { return };
        let (mut opcode, mut first_event, mut first_error) = (0, 0, 0);
        (xlib.XQueryExtension)(display, c"GLX".as_ptr(), &mut opcode, &mut first_event, &mut first_error);
        let mut event = XErrorEvent {
            type_: 0,
            display,
            resourceid,
            serial: (xlib.XLastKnownRequestProcessed)(display),
            error_code: code.wrapping_add(if is_glx { first_error as u8 } else { 0 }),
            request_code: opcode as u8,
            minor_code: request as u8,
        };
        handler(display, &mut event);
    }
}

//! EGL's errors, kept for each thread until `eglGetError`.

use std::cell::Cell;

use crate::diagnostics::Failure;
use crate::thread::guard;

const SUCCESS: i32 = 0x3000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Error {
    NotInitialized = 0x3001,
    BadAccess = 0x3002,
    BadAlloc = 0x3003,
    BadAttribute = 0x3004,
    BadConfig = 0x3005,
    BadContext = 0x3006,
    BadDisplay = 0x3008,
    BadMatch = 0x3009,
    BadNativePixmap = 0x300A,
    BadNativeWindow = 0x300B,
    BadParameter = 0x300C,
    BadSurface = 0x300D,
    BadDevice = 0x322B,
}

pub(super) type Result<T> = std::result::Result<T, Error>;

/// `EGLBoolean`.
pub(super) type Boolean = u32;

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Busy => Self::BadAccess,
            Failure::WindowClosed => Self::BadNativeWindow,
            Failure::Forked | Failure::Other(_) => {
                failure.report("");
                Self::BadAlloc
            }
        }
    }
}

thread_local! {
    static LAST: Cell<i32> = const { Cell::new(SUCCESS) };
}

/// Runs an entry point and records how it went. On an error, returns `failed`.
pub(super) fn run<R>(failed: R, call: impl FnOnce() -> Result<R>) -> R {
    let outcome = guard(Err(Error::BadAlloc), call);
    LAST.set(outcome.as_ref().map_or_else(|&error| error as i32, |_| SUCCESS));
    outcome.unwrap_or(failed)
}

/// Runs an entry point that only says whether it succeeded.
pub(super) fn attempt(call: impl FnOnce() -> Result<()>) -> Boolean {
    run(false, || call().map(|()| true)).into()
}

pub(super) extern "C" fn get_error() -> i32 {
    LAST.replace(SUCCESS)
}

/// Stores the answer to a query.
///
/// # Safety
/// `out` is null or valid for a write.
pub(super) unsafe fn answer<T>(out: *mut T, value: T) -> Result<()> {
    // SAFETY: the caller's promise.
    unsafe { crate::handles::store(out, value) };
    if out.is_null() { Err(Error::BadParameter) } else { Ok(()) }
}

//! WGL's errors, which go to `GetLastError` and to the user.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::sync::Mutex;

use windows_sys::Win32::Foundation::*;
use windows_sys::core::BOOL;

use crate::diagnostics::{Failure, say};
use crate::handles::lock;
use crate::thread::{self, guard};
use crate::windows_process;

pub(super) const ERROR_INVALID_VERSION_ARB: u32 = 0xC007_2095;
pub(super) const ERROR_INVALID_PROFILE_ARB: u32 = 0xC007_2096;

pub(super) struct Error {
    code: u32,
    /// `None` for an answer that programs expect, such as that a window has no format yet.
    reason: Option<String>,
}

pub(super) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(super) fn new(code: u32, reason: impl Display) -> Self {
        Self { code, reason: Some(reason.to_string()) }
    }

    pub(super) fn quiet(code: u32) -> Self {
        Self { code, reason: None }
    }

    pub(super) fn null(argument: &str) -> Self {
        Self::new(ERROR_INVALID_PARAMETER, format_args!("{argument} is NULL"))
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Busy => Self::new(ERROR_BUSY, failure),
            Failure::WindowClosed => Self::new(ERROR_INVALID_HANDLE, failure),
            Failure::Forked | Failure::Other(_) => Self::new(ERROR_NO_SYSTEM_RESOURCES, failure),
        }
    }
}

impl From<gouraud::Error> for Error {
    fn from(error: gouraud::Error) -> Self {
        let is_misuse = error.kind() == gouraud::ErrorKind::InvalidOperation;
        Self::new(if is_misuse { ERROR_INVALID_OPERATION } else { ERROR_NO_SYSTEM_RESOURCES }, error)
    }
}

/// Runs an entry point. On an error, reports it and returns `failed`.
pub(super) fn run<R>(name: &str, failed: R, call: impl FnOnce() -> Result<R>) -> R {
    // The device's own driver may look for the system's GL and find us, and so may a window procedure that it runs.
    let outcome = if thread::is_busy() {
        Err(Error::quiet(ERROR_BUSY))
    } else {
        guard(Err(Error::quiet(ERROR_INTERNAL_ERROR)), || {
            windows_process::stay_loaded();
            call()
        })
    };
    outcome.unwrap_or_else(|Error { code, reason }| {
        reason.into_iter().for_each(|reason| say_once(format!("{name}: {reason}")));
        // SAFETY: it takes no pointer. It comes last, because reading a thread-local clears the code.
        unsafe { SetLastError(code) };
        failed
    })
}

/// Runs an entry point that only says whether it succeeded.
pub(super) fn attempt(name: &str, call: impl FnOnce() -> Result<()>) -> BOOL {
    run(name, FALSE, || call().map(|()| TRUE))
}

/// A program may fail in the same way at every frame.
fn say_once(message: String) {
    const MOST: usize = 1000;
    static SAID: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let mut said = lock(&SAID);
    if said.len() < MOST && said.insert(message.clone()) {
        say(message);
    }
}

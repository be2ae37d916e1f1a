//! The version of OpenGL that this process is offered, and what its user is told when the program wants more.

use std::ffi::{CStr, CString};
use std::sync::{Once, OnceLock};

use gouraud::{Error, ErrorKind, GlVersion};
use gouraud_settings::version::{DEFAULT, VARIABLE, read};

use crate::diagnostics::say;

/// A refused value is reported once, and the program runs without it.
pub(crate) fn offered() -> GlVersion {
    static OFFERED: OnceLock<GlVersion> = OnceLock::new();
    *OFFERED.get_or_init(|| read().inspect_err(|why| say(format_args!("{why}. It is ignored"))).unwrap_or(DEFAULT))
}

/// Whether windows can be on the sRGB curve, which only OpenGL 2.1 has a switch for.
pub(crate) fn offers_srgb() -> bool {
    offered() >= GlVersion::V2_1
}

/// A window system's extensions, followed by those for sRGB if that is offered.
pub(crate) fn with_srgb(extensions: &CStr, for_srgb: &str) -> CString {
    let added = if offers_srgb() { for_srgb } else { "" };
    CString::new([extensions.to_bytes(), added.as_bytes()].concat()).unwrap_or_default()
}

/// For a program that needs OpenGL 2.1 and has been given 1.5.
pub(crate) fn advice() -> String {
    let option = if cfg!(target_os = "linux") { "pass --gl 2.1 to gouraud, or " } else { "" };
    format!("this run offers OpenGL {}. For 2.1, {option}set {VARIABLE}=2.1", offered())
}

/// The error for a function of OpenGL 2.1 in a context of 1.5. The user is told of the first.
#[cold]
pub(crate) fn refuse_call(name: &'static str) -> Error {
    static FIRST: Once = Once::new();
    FIRST.call_once(|| say(format_args!("the program called {name}, but {}", advice())));
    Error::new(ErrorKind::InvalidOperation, name, "it is not part of OpenGL 1.5 or of an extension in GL_EXTENSIONS")
}

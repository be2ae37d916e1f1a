//! Functions of later versions and of other extensions. Programs link with them and call them only where they are
//! offered, or call them and test the result. Each gives 0 and `GL_INVALID_OPERATION`.

use std::collections::HashMap;
use std::ffi::c_void;
use std::sync::LazyLock;

use gouraud::{Error, ErrorKind};

/// Takes any arguments, since the caller removes them, and fills the registers of any integer or pointer result.
type Refusal = extern "C" fn() -> u64;

fn refuse(name: &'static str) -> u64 {
    let reason = "it is not part of the version in GL_VERSION or of an extension in GL_EXTENSIONS";
    crate::current::with(|_| Err(Error::new(ErrorKind::InvalidOperation, name, reason)))
}

macro_rules! refusals {
    ($($name:ident)*) => {
        $(
            #[unsafe(no_mangle)]
            extern "C" fn $name() -> u64 {
                super::refuse(stringify!($name))
            }
        )*

        pub(super) const REFUSALS: &[(&str, super::Refusal)] = &[$((stringify!($name), $name)),*];
    };
}

mod names;

/// What libglvnd should call for a GL function that we lack. Its own stand-in would return whatever a register held.
pub(crate) fn address(name: &str) -> Option<*const c_void> {
    extern "C" fn unlisted() -> u64 {
        refuse("an extension's function")
    }
    static BY_NAME: LazyLock<HashMap<&str, Refusal>> = LazyLock::new(|| names::REFUSALS.iter().copied().collect());
    let listed = BY_NAME.get(name).copied();
    (name.starts_with("gl") && !name.starts_with("glX")).then(|| listed.unwrap_or(unlisted) as _)
}

//! The version of OpenGL that a context offers.

use crate::{Error, ErrorKind, GlEnum, Result};
use std::fmt;

/// The version of OpenGL that a context offers. It decides the extensions, the limits, and which calls and enumerants are
/// accepted. A context starts at 1.5, and [`Context::set_version`](crate::Context::set_version) raises it.
///
/// It is a setting because some programs draw another picture once they see GLSL.
///
/// ```
/// assert_eq!("2.1".parse(), Ok(gouraud::GlVersion::V2_1));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum GlVersion {
    /// The fixed function alone.
    #[default]
    V1_5,
    /// The fixed function, and shaders in GLSL 1.10 and 1.20.
    V2_1,
}

impl GlVersion {
    /// The major and the minor number.
    pub const fn numbers(self) -> (u32, u32) {
        match self {
            Self::V1_5 => (1, 5),
            Self::V2_1 => (2, 1),
        }
    }

    /// Gives `value` back, or the `InvalidEnum` error of `call` if it belongs to a later version.
    #[inline]
    pub fn accept<E: GlEnum>(self, call: &'static str, argument: &str, value: E) -> Result<E> {
        #[cold]
        fn refuse(call: &'static str, argument: &str, name: &str, own: GlVersion, needed: GlVersion) -> Error {
            let reason = format!("{argument} is {name}, which needs OpenGL {needed}; this context has {own}");
            Error::new(ErrorKind::InvalidEnum, call, reason)
        }
        if value.since() <= self {
            Ok(value)
        } else {
            Err(refuse(call, argument, value.gl_name(), self, value.since()))
        }
    }
}

impl fmt::Display for GlVersion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (major, minor) = self.numbers();
        write!(f, "{major}.{minor}")
    }
}

impl std::str::FromStr for GlVersion {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim() {
            "1.5" => Ok(Self::V1_5),
            "2.1" => Ok(Self::V2_1),
            _ => bail!(InvalidValue, "GlVersion", "it is {text:?}; accepted: 1.5, 2.1"),
        }
    }
}

//! GL's enumerants as Rust enums, one for each kind of argument.

use crate::GlVersion;
use crate::error::{Error, ErrorKind, Result};

/// An enum whose variants stand for GL enumerants.
pub trait GlEnum: Copy + 'static {
    /// The variants in declaration order, but for those that a [later version](Self::since) has added to the enum. So
    /// a context of any version that has the enum's calls accepts them all.
    const ALL: &'static [Self];

    /// [`ALL`](Self::ALL), and then the variants that later versions have added.
    const ALL_VERSIONS: &'static [Self] = Self::ALL;

    /// The version that has added this variant to the enum. A context of an earlier one refuses it.
    fn since(self) -> GlVersion {
        GlVersion::V1_5
    }

    /// The variant with this GL value.
    fn from_gl(value: u32) -> Option<Self>;

    /// The GL value, such as `0x0B50`.
    fn to_gl(self) -> u32;

    /// The GL name, such as `"GL_LIGHTING"`.
    fn gl_name(self) -> &'static str;

    /// Like [`from_gl`](Self::from_gl), with an `InvalidEnum` error that lists what `argument` of `call` accepts.
    #[inline]
    fn parse(call: &'static str, argument: &str, value: u32) -> Result<Self> {
        Self::from_gl(value).ok_or_else(|| unknown(call, argument, value, &mut Self::ALL.iter().map(|v| v.gl_name())))
    }
}

#[cold]
fn unknown(call: &'static str, argument: &str, value: u32, names: &mut dyn Iterator<Item = &'static str>) -> Error {
    let mut accepted = names.take(12).collect::<Vec<_>>().join(", ");
    if names.next().is_some() {
        accepted.push_str(", ...");
    }
    Error::new(ErrorKind::InvalidEnum, call, format!("{argument} is {value:#06x}; accepted: {accepted}"))
}

/// Declares a public enum. `variant as usize` is its place in the declaration, not its GL value.
///
/// Variants that only a context of OpenGL 2.1 accepts follow in a second block, `since V2_1 { ... }`. The calls that
/// take such an enum check it with `GlVersion::accept`.
macro_rules! gl_enum {
    ($(#[$meta:meta])* $name:ident { $($variant:ident = $gl:ident $value:literal,)* }
     $(since $version:ident { $($later:ident = $later_gl:ident $later_value:literal,)* })?) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`", stringify!($gl), "`")] $variant,)*
            $($(#[doc = concat!("`", stringify!($later_gl), "`, from `GlVersion::", stringify!($version), "` on")] $later,)*)?
        }

        impl $crate::GlEnum for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),*];
            const ALL_VERSIONS: &'static [Self] = &[$(Self::$variant,)* $($(Self::$later,)*)?];

            $(#[inline]
            fn since(self) -> $crate::GlVersion {
                if (self as usize) < Self::ALL.len() { $crate::GlVersion::V1_5 } else { $crate::GlVersion::$version }
            })?

            #[inline]
            fn from_gl(value: u32) -> Option<Self> {
                match value {
                    $($value => Some(Self::$variant),)*
                    $($($later_value => Some(Self::$later),)*)?
                    _ => None,
                }
            }

            #[inline]
            fn to_gl(self) -> u32 {
                match self {
                    $(Self::$variant => $value,)*
                    $($(Self::$later => $later_value,)*)?
                }
            }

            fn gl_name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($gl),)*
                    $($(Self::$later => stringify!($later_gl),)*)?
                }
            }
        }

        impl From<$name> for i32 {
            fn from(name: $name) -> i32 {
                $crate::GlEnum::to_gl(name) as i32
            }
        }
    };
}

mod arrays;
mod capture;
mod debug;
mod evaluators;
mod fragment;
mod framebuffers;
mod geometry;
mod get;
mod lighting;
mod masks;
mod pixels;
mod shaders;
mod switches;
mod texture;
mod texture_calls;

pub use arrays::*;
pub use capture::*;
pub use debug::*;
pub use evaluators::*;
pub use fragment::*;
pub use framebuffers::*;
pub use geometry::*;
pub use get::*;
pub use lighting::*;
pub use masks::*;
pub use pixels::*;
pub use shaders::*;
pub use switches::*;
pub use texture::*;
pub use texture_calls::*;

//! GL's enumerants as Rust enums, one for each kind of argument.

use crate::error::{Error, ErrorKind, Result};

/// An enum whose variants stand for GL enumerants.
pub trait GlEnum: Copy + 'static {
    /// Every variant, in declaration order.
    const ALL: &'static [Self];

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
macro_rules! gl_enum {
    ($(#[$meta:meta])* $name:ident { $($variant:ident = $gl:ident $value:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $(#[doc = concat!("`", stringify!($gl), "`")] $variant,)*
        }

        impl $crate::GlEnum for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),*];

            #[inline]
            fn from_gl(value: u32) -> Option<Self> {
                match value {
                    $($value => Some(Self::$variant),)*
                    _ => None,
                }
            }

            #[inline]
            fn to_gl(self) -> u32 {
                match self {
                    $(Self::$variant => $value,)*
                }
            }

            fn gl_name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($gl),)*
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
pub use switches::*;
pub use texture::*;
pub use texture_calls::*;

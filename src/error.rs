//! The one error type.

use std::fmt;

/// The result of a call that can fail.
///
/// A call that is refused for its arguments, or for the state that it meets, changes nothing. A call that stands for
/// several keeps what the others did: [`call_list`](crate::Context::call_list) runs the rest of its list, and a
/// `multi_draw` call has made its earlier draws. While a list is being compiled, most errors come only when it is run.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// The class of an [`Error`]. The first six and `InvalidFramebufferOperation` are GL's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// `GL_INVALID_ENUM`
    InvalidEnum,
    /// `GL_INVALID_VALUE`
    InvalidValue,
    /// `GL_INVALID_OPERATION`
    InvalidOperation,
    /// `GL_STACK_OVERFLOW`
    StackOverflow,
    /// `GL_STACK_UNDERFLOW`
    StackUnderflow,
    /// `GL_OUT_OF_MEMORY`
    OutOfMemory,
    /// The machine has no usable Vulkan, Metal or DX12 adapter.
    NoAdapter,
    /// The device is lost or refused the work.
    Device,
    /// The window's surface is lost or cannot be presented.
    Surface,
    /// The call needs a framebuffer that the context owns, and this one draws into a host's pass.
    BorrowedPass,
    /// A file could not be read or written.
    File,
    /// `GL_INVALID_FRAMEBUFFER_OPERATION`: the bound framebuffer object is incomplete.
    InvalidFramebufferOperation,
    /// The call would wait for the device, which a browser forbids. The message names its `async` form.
    WouldBlock,
}

impl ErrorKind {
    /// The code that `glGetError` reports for this kind.
    pub fn to_gl(self) -> u32 {
        match self {
            Self::InvalidEnum => 0x0500,
            Self::InvalidValue => 0x0501,
            Self::InvalidOperation | Self::BorrowedPass | Self::Surface | Self::File | Self::WouldBlock => 0x0502,
            Self::StackOverflow => 0x0503,
            Self::StackUnderflow => 0x0504,
            Self::OutOfMemory | Self::NoAdapter | Self::Device => 0x0505,
            Self::InvalidFramebufferOperation => 0x0506,
        }
    }
}

/// A refused call: which one, which argument, and what would have been accepted.
///
/// ```
/// let error = gouraud::Context::state_only().line_width(-1.0).unwrap_err();
/// assert_eq!((error.kind(), error.call()), (gouraud::ErrorKind::InvalidValue, "glLineWidth"));
/// ```
// Boxed, so that `Result<()>` is one register wide on the hot path.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("{}: {}", .0.call, .0.reason)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    call: &'static str,
    reason: String,
}

impl Error {
    /// An error of `call`. It is also logged as a warning under the target `gouraud::error`.
    #[cold]
    pub fn new(kind: ErrorKind, call: &'static str, reason: impl Into<String>) -> Self {
        let error = Self(Box::new(Details { kind, call, reason: reason.into() }));
        log::warn!(target: "gouraud::error", "{error:?}");
        error
    }

    /// The error's class.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The call that failed, such as `"glLight"`.
    pub fn call(&self) -> &'static str {
        self.0.call
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} in {self}", self.0.kind)
    }
}

/// Returns an error from the enclosing function: `bail!(InvalidValue, "glLineWidth", "width is {width}; ...")`.
macro_rules! bail {
    ($kind:ident, $call:expr, $($reason:tt)+) => {
        return Err($crate::Error::new($crate::ErrorKind::$kind, $call, format!($($reason)+)))
    };
}

/// [`bail!`] unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $($error:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            bail!($($error)+);
        }
    };
}

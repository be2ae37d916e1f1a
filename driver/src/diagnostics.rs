//! What the driver says on standard error, and its own failures.

use std::fmt::{self, Display};
use std::io::Write;
use std::sync::Once;

use log::{Level, LevelFilter, Log, Metadata, Record};

use crate::variables;

/// Why a context or drawable could not do as asked. Each window system turns this into its own error.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The context is current on another thread.
    Busy,
    /// The native window no longer exists.
    WindowClosed,
    /// Anything else, in words.
    Other(String),
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub(crate) fn other(reason: impl Display) -> Self {
        Self::Other(reason.to_string())
    }
}

impl From<gouraud::Error> for Failure {
    fn from(error: gouraud::Error) -> Self {
        Self::other(error)
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Busy => "the context is current on another thread",
            Self::WindowClosed => "the window has been closed",
            Self::Other(reason) => reason,
        })
    }
}

/// Writes one line. Unlike `eprintln!`, it does not panic when standard error is closed.
pub(crate) fn say(message: impl Display) {
    let _ = std::io::stderr().write_all(format!("gouraud: {message}\n").as_bytes());
}

/// Explains a refused context. Only once, because programs probe every version from the newest down.
pub(crate) fn refuse(request: impl Display) {
    static SAID: Once = Once::new();
    SAID.call_once(|| say(format_args!("refused a request for {request}: Gouraud offers desktop OpenGL 1.0 to 1.5")));
}

/// Whether a context of this version can be made. Explains itself if not.
pub(crate) fn accept_version(major: i32, minor: i32) -> bool {
    let offered = major == 1 && (0..=5).contains(&minor);
    if !offered {
        refuse(format_args!("OpenGL {major}.{minor}"));
    }
    offered
}

/// Sends the library's log to standard error if `gouraud run --debug` asked for it.
pub(crate) fn start_log() {
    if std::env::var_os(variables::DEBUG).is_some() && log::set_logger(&StderrLog).is_ok() {
        log::set_max_level(LevelFilter::Info);
    }
}

struct StderrLog;

impl Log for StderrLog {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with("gouraud")
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            let level = match record.level() {
                Level::Error => "error",
                Level::Warn => "warning",
                _ => "note",
            };
            say(format_args!("{level}: {}", record.args()));
        }
    }

    fn flush(&self) {}
}

//! What the driver says on standard error, and its own failures.

use std::fmt::{self, Display};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use gouraud_settings::variables;
use log::{Level, LevelFilter, Log, Metadata, Record};

/// Why a context or drawable could not do as asked. Each window system turns this into its own error.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The context is current on another thread.
    Busy,
    /// The native window no longer exists.
    WindowClosed,
    /// The process was forked while GL was in use.
    Forked,
    /// Anything else, in words.
    Other(String),
}

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    pub(crate) fn other(reason: impl Display) -> Self {
        Self::Other(reason.to_string())
    }

    /// Tells the user. Of a fork only once, because every later call fails for it too.
    pub(crate) fn report(&self, opening: impl Display) {
        static FORK_IS_TOLD: AtomicBool = AtomicBool::new(false);
        if !matches!(self, Self::Forked) || !FORK_IS_TOLD.swap(true, Relaxed) {
            say(format_args!("{opening}{self}"));
        }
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
            Self::Forked => {
                "this process was forked while a context was current, so it cannot use GL. Release every context \
                 before the fork, or start the child as a new program (in Python: the \"spawn\" start method)"
            }
            Self::Other(reason) => reason,
        })
    }
}

/// Writes one line. Unlike `eprintln!`, it does not panic when standard error is closed.
pub(crate) fn say(message: impl Display) {
    let line = format!("gouraud: {message}\n");
    #[cfg(windows)]
    crate::windows_process::write_line(&line);
    #[cfg(not(windows))]
    let _ = std::io::Write::write_all(&mut std::io::stderr(), line.as_bytes());
}

/// For failures that no caller is waiting to hear of.
pub(crate) fn log_failure(result: std::result::Result<(), impl Display>) {
    if let Err(failure) = result {
        log::warn!("{failure}");
    }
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

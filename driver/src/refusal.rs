//! Explains a refused context, but only to the user of a program that fails for it.
//!
//! Toolkits ask for every version from the newest down, and then work with the one they get. So the explanation waits.
//! Once the program has taken another context, it is given only if the program crashes or fails before it has drawn. Once
//! the program draws, it is withdrawn.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::{Mutex, Once};

use gouraud::GlVersion;
use gouraud_settings::variables::{self, NOTE_FOR_A_CRASH};

use crate::diagnostics::say;
use crate::handles::lock;
use crate::process::PerProcess;
use crate::version;

const BEYOND_GOURAUD: &str = "Gouraud offers desktop OpenGL up to 2.1, with no core profile. Choose the program's OpenGL \
    2.1 or legacy renderer if it has one, or else run it without Gouraud";

struct Explanation {
    text: String,
    /// The program has gone on to make a context that it could have.
    is_postponed: bool,
}

static WAITING: PerProcess<Mutex<Option<Explanation>>> = PerProcess::new();

/// For what Gouraud offers at no setting.
pub(crate) fn refuse(request: impl Display) {
    explain_later(format!("refused a request for {request}: {BEYOND_GOURAUD}"));
}

/// Whether a context of this version can be made. Explains itself if not.
pub(crate) fn accept_version(major: i32, minor: i32) -> bool {
    let needed = match (major, minor) {
        (1, 0..=5) => GlVersion::V1_5,
        (2, 0..=1) => GlVersion::V2_1,
        _ => {
            refuse(format_args!("OpenGL {major}.{minor}"));
            return false;
        }
    };
    if needed > version::offered() {
        explain_later(format!("refused a request for OpenGL {major}.{minor}: {}", version::advice()));
    }
    needed <= version::offered()
}

/// Only the first of a run of refusals is explained: it is what the program wanted most.
fn explain_later(text: String) {
    static AT_EXIT: Once = Once::new();
    let mut waiting = lock(&WAITING);
    if waiting.as_ref().is_some_and(|earlier| !earlier.is_postponed) {
        return;
    }
    let text = &waiting.insert(Explanation { text, is_postponed: false }).text;
    // On Windows no watcher would speak for a program that shows a dialog or crashes.
    if cfg!(windows) || std::env::var_os(variables::DEBUG).is_some() {
        return say(text);
    }
    write_note(text);
    AT_EXIT.call_once(explain_at_exit);
}

/// The program has made a context.
pub(crate) fn postpone() {
    if let Some(waiting) = lock(&WAITING).as_mut().filter(|waiting| !waiting.is_postponed) {
        waiting.is_postponed = true;
        if !has_been_said() {
            write_note(&format!("{NOTE_FOR_A_CRASH}{}", waiting.text));
        }
    }
}

/// The program has drawn.
pub(crate) fn withdraw() {
    if lock(&WAITING).take().is_some() {
        write_note("");
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn explain_at_exit() {
    use std::ffi::{c_int, c_void};
    unsafe extern "C" {
        fn on_exit(handler: extern "C" fn(c_int, *mut c_void), argument: *mut c_void) -> c_int;
    }
    extern "C" fn handler(status: c_int, _: *mut c_void) {
        explain(status != 0);
    }
    // SAFETY: the handler has the type that glibc asks for, and the library is never unloaded.
    unsafe { on_exit(handler, std::ptr::null_mut()) };
}

/// Only glibc tells a handler the exit status.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn explain_at_exit() {
    extern "C" fn handler() {
        explain(false);
    }
    // SAFETY: the handler takes no arguments, and the library is never unloaded.
    unsafe { libc::atexit(handler) };
}

fn explain(has_failed: bool) {
    let Some(waiting) = WAITING.try_lock().ok().and_then(|mut waiting| waiting.take()) else { return };
    let is_due = !has_been_said() && (has_failed || !waiting.is_postponed);
    write_note("");
    if is_due {
        say(waiting.text);
    }
}

/// Whether the watcher has read the note out, or it was never written.
fn has_been_said() -> bool {
    note().and_then(|note| note.metadata().ok()).is_some_and(|note| note.len() == 0)
}

/// The file that the launcher's watcher reads out, and empties, if the program crashes or shows a dialog and waits.
fn note() -> Option<PathBuf> {
    let path = PathBuf::from(std::env::var_os(variables::NOTE)?);
    // Once the watcher has ended, the path may lead to a file of some other process.
    path.read_link().ok()?.to_str()?.contains(variables::NOTE).then_some(path)
}

fn write_note(text: &str) {
    let _ = note().map(|note| std::fs::write(note, text));
}

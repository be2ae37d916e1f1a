//! Explains a refused context, but only to the user of a program that fails for it.
//!
//! Toolkits ask for every version from the newest down, and then work with the one they get. So the explanation waits,
//! and is withdrawn when the program gets a context or draws.

use std::fmt::Display;
use std::path::PathBuf;
use std::sync::{Mutex, Once};

use gouraud_settings::variables;

use crate::diagnostics::say;
use crate::handles::lock;
use crate::process::PerProcess;

static WAITING: PerProcess<Mutex<Option<String>>> = PerProcess::new();

/// Only the first of a run of refusals is explained: it is what the program wanted most.
pub(crate) fn refuse(request: impl Display) {
    static AT_EXIT: Once = Once::new();
    let mut waiting = lock(&WAITING);
    if waiting.is_some() {
        return;
    }
    let reason = waiting.insert(format!("refused a request for {request}: Gouraud offers desktop OpenGL 1.0 to 1.5"));
    // On Windows no watcher would speak for a program that shows a dialog or crashes.
    if cfg!(windows) || std::env::var_os(variables::DEBUG).is_some() {
        return say(reason);
    }
    write_note(reason);
    // SAFETY: the handler takes no arguments, and the library is never unloaded.
    AT_EXIT.call_once(|| _ = unsafe { libc::atexit(explain) });
}

/// Whether a context of this version can be made. Explains itself if not.
pub(crate) fn accept_version(major: i32, minor: i32) -> bool {
    let offered = major == 1 && (0..=5).contains(&minor);
    if !offered {
        refuse(format_args!("OpenGL {major}.{minor}"));
    }
    offered
}

pub(crate) fn withdraw() {
    if lock(&WAITING).take().is_some() {
        write_note("");
    }
}

extern "C" fn explain() {
    let Some(reason) = WAITING.try_lock().ok().and_then(|mut waiting| waiting.take()) else { return };
    let has_been_said = note().and_then(|note| note.metadata().ok()).is_some_and(|note| note.len() == 0);
    if !has_been_said {
        write_note("");
        say(reason);
    }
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

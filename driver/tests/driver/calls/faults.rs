//! Notices what the driver hides from its caller: the panics that it catches, and wgpu's validation errors.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, Once};

static FAULTS: Mutex<Vec<String>> = Mutex::new(Vec::new());
static REFUSALS: AtomicU64 = AtomicU64::new(0);

struct Watcher;

impl log::Log for Watcher {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("gouraud")
    }

    fn log(&self, record: &log::Record) {
        match record.target() {
            "gouraud::error" => _ = REFUSALS.fetch_add(1, Relaxed),
            "gouraud::device" if record.level() == log::Level::Error => note(record.args().to_string()),
            _ => {}
        }
    }

    fn flush(&self) {}
}

/// Takes over the process's log and panic hook.
pub fn watch() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        log::set_logger(&Watcher).expect("GOURAUD_DEBUG must not be set");
        log::set_max_level(log::LevelFilter::Warn);
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            note(panic.to_string());
            report(panic);
        }));
    });
}

pub fn note(fault: String) {
    FAULTS.lock().unwrap().push(fault);
}

/// The faults since the last call.
pub fn take() -> Vec<String> {
    std::mem::take(&mut FAULTS.lock().unwrap())
}

/// How many GL errors there have been. Unlike `glGetError`, this is legal anywhere and changes nothing.
pub fn refusals() -> u64 {
    REFUSALS.load(Relaxed)
}

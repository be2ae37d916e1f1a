//! The process's one device, from first use to exit.

use std::cell::Cell;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use gouraud::Gpu;

use crate::diagnostics::{self, Failure, Result};
use crate::screenshot;

/// How long `exit` waits for the device. It may never be idle: `exit` can interrupt a GL call from a signal handler.
const PATIENCE_AT_EXIT: Duration = Duration::from_secs(5);

/// With the process that opened it.
static DEVICE: OnceLock<(gouraud::Result<Gpu>, u32)> = OnceLock::new();

thread_local! {
    static IS_ENDING: Cell<bool> = const { Cell::new(false) };
}

/// Whether this thread is running exit handlers. By then the device may be unable to compile shaders.
pub(crate) fn is_ending() -> bool {
    IS_ENDING.get()
}

struct SettleOnDrop;

impl Drop for SettleOnDrop {
    fn drop(&mut self) {
        IS_ENDING.set(true);
        settle();
    }
}

/// Has the calling thread wait for the device when it ends, or calls `exit`.
///
/// `exit` runs a thread's destructors before any `atexit` handler. A handler alone would come too late: LLVM registers
/// destructors all through its first compilations, and those run before every handler that is older.
pub(crate) fn settle_at_thread_end() {
    thread_local! {
        static SETTLER: SettleOnDrop = const { SettleOnDrop };
    }
    let _ = SETTLER.try_with(|_| ());
}

pub(crate) fn gpu() -> Result<&'static Gpu> {
    settle_at_thread_end();
    DEVICE.get_or_init(open).0.as_ref().map_err(Failure::other)
}

fn open() -> (gouraud::Result<Gpu>, u32) {
    diagnostics::start_log();
    let gpu = Gpu::new();
    screenshot::start();
    // For what the program's own exit handlers draw, and an exit from a thread that made no GL call.
    // SAFETY: the handler takes no arguments, and the library is never unloaded.
    unsafe { libc::atexit(settle) };
    (gpu, std::process::id())
}

/// Lets the device's threads finish before `exit` destroys the data they work on.
extern "C" fn settle() {
    // A forked child has none of those threads.
    let Some((Ok(gpu), _)) = DEVICE.get().filter(|(_, process)| *process == std::process::id()) else { return };
    let (waiter, start) = (std::thread::Builder::new().spawn(|| gpu.wait_idle()), Instant::now());
    while waiter.as_ref().is_ok_and(|waiter| !waiter.is_finished()) && start.elapsed() < PATIENCE_AT_EXIT {
        std::thread::sleep(Duration::from_micros(200));
    }
}

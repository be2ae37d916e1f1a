//! Waits for the device's threads before `exit` destroys their data. Windows ends other threads first, and needs none of it.

use std::cell::Cell;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use gouraud::Gpu;

use crate::process::PerProcess;
use crate::{overlap, pipeline_cache, thread};

/// How long `exit` and `fork` wait for the device.
const PATIENCE: Duration = Duration::from_secs(5);
/// The same from a signal handler that has interrupted one of our calls, which may hold what the wait needs.
const PATIENCE_IF_INTERRUPTED: Duration = Duration::from_secs(1);

/// The device to wait for, once it has been opened.
static DEVICE: PerProcess<OnceLock<Gpu>> = PerProcess::new();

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

/// Has `exit` wait for this device: for what the program's own exit handlers draw, and for an exit from a thread that made
/// no GL call.
pub(crate) fn settle_at_exit(gpu: &Gpu) {
    DEVICE.get_or_init(|| gpu.clone());
    // SAFETY: the handler takes no arguments, and the library is never unloaded.
    unsafe { libc::atexit(settle) };
}

extern "C" fn settle() {
    if thread::is_stopped() {
        return;
    }
    if wait_idle() && !thread::is_busy() { pipeline_cache::save() } else { thread::stop() }
}

/// Waits for the device's threads, within reason. Says whether they are idle.
pub(crate) fn wait_idle() -> bool {
    let Some(gpu) = DEVICE.get() else { return true };
    let Ok(waiter) = std::thread::Builder::new().spawn(|| {
        overlap::wait();
        gpu.wait_idle()
    }) else {
        return false;
    };
    let deadline = Instant::now() + if thread::is_busy() { PATIENCE_IF_INTERRUPTED } else { PATIENCE };
    while !waiter.is_finished() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_micros(200));
    }
    waiter.is_finished() && waiter.join().is_ok()
}

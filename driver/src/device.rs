//! The process's one device, from first use to exit.

use std::cell::Cell;
use std::sync::{Once, OnceLock};
use std::time::{Duration, Instant};

use gouraud::Gpu;
use gouraud::wgpu::{Surface, SurfaceTargetUnsafe, rwh};

use crate::diagnostics::{self, Failure, Result};
use crate::process::{self, InUse, PerProcess};
use crate::{current, screenshot, signals};

/// How long `exit` and `fork` wait for the device.
const PATIENCE: Duration = Duration::from_secs(5);
/// The same from a signal handler that has interrupted one of our calls, which may hold what the wait needs.
const PATIENCE_IF_INTERRUPTED: Duration = Duration::from_secs(1);

static DEVICE: PerProcess<OnceLock<gouraud::Result<Gpu>>> = PerProcess::new();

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
    process::check_usable()?;
    settle_at_thread_end();
    DEVICE.get_or_init(open).as_ref().map_err(Failure::other)
}

fn open() -> gouraud::Result<Gpu> {
    static FIRST: Once = Once::new();
    let _in_use = InUse::begin();
    FIRST.call_once(|| {
        diagnostics::start_log();
        process::watch_for_forks();
        screenshot::start();
    });
    #[cfg(unix)]
    process::retire_lost_threads();
    let gpu = signals::blocked(Gpu::new);
    // For what the program's own exit handlers draw, and an exit from a thread that made no GL call.
    // SAFETY: the handler takes no arguments, and the library is never unloaded.
    unsafe { libc::atexit(settle) };
    gpu
}

/// # Safety
/// The handles are valid as `wgpu::SurfaceTargetUnsafe::RawHandle` requires.
pub(crate) unsafe fn surface(display: rwh::RawDisplayHandle, window: rwh::RawWindowHandle) -> Result<Surface<'static>> {
    let instance = gpu()?.instance().ok_or_else(|| Failure::other("the device cannot present to windows"))?;
    let target = SurfaceTargetUnsafe::RawHandle { raw_display_handle: Some(display), raw_window_handle: window };
    // SAFETY: the caller's promise.
    unsafe { instance.create_surface_unsafe(target) }.map_err(Failure::other)
}

/// Lets the device's threads finish before `exit` destroys the data they work on.
extern "C" fn settle() {
    if !current::is_stopped() && (!wait_idle() || current::is_busy()) {
        current::stop();
    }
}

/// Waits for the device's threads, within reason. Says whether they are idle.
pub(crate) fn wait_idle() -> bool {
    let Some(Ok(gpu)) = DEVICE.get() else { return true };
    let Ok(waiter) = std::thread::Builder::new().spawn(|| gpu.wait_idle()) else { return false };
    let deadline = Instant::now() + if current::is_busy() { PATIENCE_IF_INTERRUPTED } else { PATIENCE };
    while !waiter.is_finished() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_micros(200));
    }
    waiter.is_finished() && waiter.join().is_ok()
}

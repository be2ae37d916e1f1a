//! The process's one device, opened at its first use.

use std::sync::{Once, OnceLock};

use gouraud::Gpu;
use gouraud::wgpu::{Surface, SurfaceTargetUnsafe, rwh};

use crate::diagnostics::{self, Failure, Result};
use crate::process::{self, InUse, PerProcess};
use crate::{pipeline_cache, screenshot, signals};

static DEVICE: PerProcess<OnceLock<gouraud::Result<Gpu>>> = PerProcess::new();

pub(crate) fn gpu() -> Result<&'static Gpu> {
    process::check_usable()?;
    #[cfg(unix)]
    crate::exit::settle_at_thread_end();
    DEVICE.get_or_init(open).as_ref().map_err(Failure::other)
}

fn open() -> gouraud::Result<Gpu> {
    static FIRST: Once = Once::new();
    let _in_use = InUse::begin();
    FIRST.call_once(|| {
        diagnostics::start_log();
        #[cfg(unix)]
        crate::fork::watch();
        #[cfg(windows)]
        crate::windows_process::stay_loaded();
        #[cfg(target_os = "linux")]
        crate::clock::attach();
        #[cfg(target_os = "linux")]
        open_chosen_loader();
        screenshot::start();
    });
    #[cfg(unix)]
    crate::fork::retire_lost_threads();
    let gpu = signals::blocked(Gpu::new).inspect(pipeline_cache::open);
    #[cfg(unix)]
    let gpu = gpu.inspect(crate::exit::settle_at_exit);
    gpu
}

/// wgpu asks for the Vulkan loader by its name, and so gets the one that is open already.
#[cfg(target_os = "linux")]
fn open_chosen_loader() {
    use std::os::unix::ffi::OsStringExt;
    let chosen = std::env::var_os(gouraud_settings::variables::VULKAN_LOADER);
    if let Some(file) = chosen.and_then(|file| std::ffi::CString::new(file.into_vec()).ok()) {
        // SAFETY: the name ends in a zero byte.
        unsafe { libc::dlopen(file.as_ptr(), libc::RTLD_NOW) };
    }
}

/// # Safety
/// The handles are valid as `wgpu::SurfaceTargetUnsafe::RawHandle` requires.
pub(crate) unsafe fn surface(display: rwh::RawDisplayHandle, window: rwh::RawWindowHandle) -> Result<Surface<'static>> {
    let instance = gpu()?.instance().ok_or_else(|| Failure::other("the device cannot present to windows"))?;
    let target = SurfaceTargetUnsafe::RawHandle { raw_display_handle: Some(display), raw_window_handle: window };
    // SAFETY: the caller's promise.
    unsafe { instance.create_surface_unsafe(target) }.map_err(Failure::other)
}

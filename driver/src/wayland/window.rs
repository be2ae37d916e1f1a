//! A `wl_egl_window`: the program's `wl_surface`, and the size that it wants its frames to have.

use std::ffi::{c_int, c_void};
use std::ptr::{NonNull, null_mut};
use std::sync::{Arc, Mutex};

use gouraud::wgpu::rwh::{WaylandDisplayHandle, WaylandWindowHandle};
use gouraud::{Config, Framebuffer};

use super::Display;
use crate::device::{self, gpu};
use crate::diagnostics::{Failure, Result};
use crate::drawable::{Drawable, Event, Host, MAX_SIZE, Shown};
use crate::handles::lock;
use crate::signals;
use crate::thread::guard;

/// As in `wayland-egl-backend.h`.
#[repr(C)]
struct Native {
    version: isize,
    size: [c_int; 2],
    _offset: [c_int; 2],
    attached_size: [c_int; 2],
    driver_private: *mut c_void,
    _resize_callback: *const c_void,
    destroy_callback: Option<unsafe extern "C" fn(*mut c_void)>,
    surface: *mut c_void,
}

/// The versions that have that layout. Before them, its first word was a pointer.
const VERSIONS: std::ops::Range<isize> = 3..4096;

struct Shared {
    /// Null once the program has destroyed it, or the EGL surface.
    native: Mutex<*mut Native>,
    framebuffer: Framebuffer,
}

// SAFETY: the native window is plain memory, which we touch only under the lock.
unsafe impl Send for Shared {}
// SAFETY: as above.
unsafe impl Sync for Shared {}

/// Holds the native window until it is dropped. Its drawable may stay current for longer, and then shows nothing.
pub(crate) struct Window(Arc<Shared>);

impl Window {
    /// # Safety
    /// `native` is null or a `wl_egl_window` on `display`.
    pub(crate) unsafe fn new(display: &Display, native: *mut c_void, config: Config) -> Result<(Self, Arc<Drawable>)> {
        // SAFETY: the caller's promise.
        let native = unsafe { native.cast::<Native>().as_mut() }.filter(|it| VERSIONS.contains(&it.version));
        let native = native.ok_or(Failure::WindowClosed)?;
        if !native.driver_private.is_null() {
            return Err(Failure::other("the wl_egl_window already has a surface"));
        }
        let handle = WaylandWindowHandle::new(NonNull::new(native.surface).ok_or(Failure::WindowClosed)?);
        // SAFETY: `detach` drops the surface when the program destroys the window or our surface, or ends the display.
        let surface = unsafe { device::surface(WaylandDisplayHandle::new(display.raw).into(), handle.into()) }?;
        let (width, height) = native.size();
        let framebuffer = Framebuffer::window(gpu()?, surface, width, height, crate::enhancements::for_window(config))?;
        let shared = Arc::new(Shared { native: Mutex::new(native), framebuffer: framebuffer.clone() });
        native.driver_private = Arc::as_ptr(&shared).cast_mut().cast();
        native.destroy_callback = Some(on_destroy);
        Ok((Self(shared.clone()), Drawable::new(framebuffer, Shown::in_window(config), shared)))
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.0.detach();
    }
}

unsafe extern "C" fn on_destroy(shared: *mut c_void) {
    // SAFETY: `Window` keeps it alive for as long as the native window has this callback.
    guard((), || unsafe { &*shared.cast::<Shared>() }.detach());
}

impl Native {
    fn size(&self) -> (u32, u32) {
        self.size.map(|side| side.clamp(0, MAX_SIZE as c_int) as u32).into()
    }
}

impl Shared {
    fn with_native<R>(&self, call: impl FnOnce(&mut Native) -> R) -> Result<R> {
        let native = lock(&self.native);
        // SAFETY: it is null or not yet destroyed.
        unsafe { native.as_mut() }.map(call).ok_or(Failure::WindowClosed)
    }

    fn detach(&self) {
        let _ = self.with_native(|native| (native.driver_private, native.destroy_callback) = (null_mut(), None));
        *lock(&self.native) = null_mut();
        // Only a new surface can be refused.
        let _ = self.framebuffer.set_surface(None);
    }
}

impl Host for Shared {
    fn size(&self) -> Result<Option<(u32, u32)>> {
        self.with_native(|native| Some(native.size()))
    }

    fn size_check_is_due(&self, event: Event) -> bool {
        event == Event::Viewport
    }

    fn show(&self, framebuffer: &Framebuffer, present: &mut dyn FnMut()) -> Result<()> {
        let size = <[u32; 2]>::from(framebuffer.size()).map(|side| side as c_int);
        let before = self.with_native(|native| std::mem::replace(&mut native.attached_size, size));
        match before {
            // The device's driver may start a thread for a new swap chain.
            Ok(before) if before != size => signals::blocked(present),
            // This waits for as long as the window is hidden, so signals must get through.
            _ => present(),
        }
        before.map(drop)
    }
}

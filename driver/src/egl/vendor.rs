//! The handshake with libglvnd's libEGL, which exports the `egl` functions and calls ours. See `glvnd/libeglabi.h`.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::{null, null_mut};
use std::sync::atomic::{AtomicPtr, Ordering};

use super::error::{self, Boolean, Error, attempt, run};
use super::names::{NONE, OPENGL_API};
use super::{config, contexts, devices, display, surfaces, sync};
use crate::handles::{Handle, text};

const ABI_MAJOR_VERSION: u32 = 0;

/// `__EGLapiExports`, as far as we use it.
#[repr(C)]
struct Exports {
    thread_init: extern "C" fn(),
    get_current_api: extern "C" fn() -> i32,
    _get_current_vendor: *const c_void,
    get_current_context: extern "C" fn() -> Handle,
    _current_display_to_set_error: [*const c_void; 4],
    set_last_vendor: extern "C" fn(Handle) -> Boolean,
}

/// The required part of `__EGLapiImports`.
#[repr(C)]
struct Imports {
    get_platform_display: unsafe extern "C" fn(i32, Handle, *const isize) -> Handle,
    get_supports_api: extern "C" fn(i32) -> Boolean,
    get_vendor_string: extern "C" fn(c_int) -> *const c_char,
    get_proc_address: unsafe extern "C" fn(*const c_char) -> *const c_void,
    get_dispatch_address: unsafe extern "C" fn(*const c_char) -> *const c_void,
    set_dispatch_index: extern "C" fn(*const c_char, c_int),
}

// Set again if the program unloads libEGL and loads it anew.
static EXPORTS: AtomicPtr<Exports> = AtomicPtr::new(null_mut());
static VENDOR: AtomicPtr<c_void> = AtomicPtr::new(null_mut());

#[unsafe(no_mangle)]
unsafe extern "C" fn __egl_Main(version: u32, exports: *mut Exports, vendor: Handle, imports: *mut Imports) -> Boolean {
    if version >> 16 != ABI_MAJOR_VERSION {
        crate::diagnostics::say("this libglvnd has an unknown EGL vendor interface");
        return 0;
    }
    EXPORTS.store(exports, Ordering::Release);
    VENDOR.store(vendor, Ordering::Release);
    let ours = Imports {
        get_platform_display: display::get_platform_display,
        get_supports_api,
        get_vendor_string,
        get_proc_address,
        get_dispatch_address,
        set_dispatch_index,
    };
    // SAFETY: libglvnd passes a table that starts with these fields.
    unsafe { imports.write(ours) };
    1
}

fn exports() -> Option<&'static Exports> {
    // SAFETY: the table lives as long as libEGL, through which we were called.
    unsafe { EXPORTS.load(Ordering::Acquire).as_ref() }
}

/// What the thread last gave to `eglBindAPI`.
pub(super) fn current_api() -> i32 {
    exports().map_or(NONE, |exports| (exports.get_current_api)())
}

/// Whether the thread's context, if it has one, is EGL's.
pub(super) fn has_current_context() -> bool {
    exports().is_some_and(|exports| !(exports.get_current_context)().is_null())
}

extern "C" fn get_supports_api(api: i32) -> Boolean {
    (api == OPENGL_API).into()
}

/// String 0 lists the platforms.
extern "C" fn get_vendor_string(name: c_int) -> *const c_char {
    let platforms = c"EGL_EXT_platform_device EGL_EXT_platform_wayland EGL_EXT_platform_x11 EGL_KHR_platform_wayland \
        EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";
    if name == 0 { platforms.as_ptr() } else { null() }
}

/// Has `eglGetError` ask us. libglvnd sees to that itself only in the functions it knows.
pub(super) fn claim_call() {
    if let Some(exports) = exports() {
        (exports.thread_init)();
        (exports.set_last_vendor)(VENDOR.load(Ordering::Acquire));
    }
}

/// The launcher makes us the only vendor, so the functions that libglvnd does not know are their own dispatchers.
unsafe extern "C" fn get_dispatch_address(name: *const c_char) -> *const c_void {
    // SAFETY: libglvnd passes a C string.
    unsafe { text(name) }.and_then(extension_address).unwrap_or(null())
}

fn extension_address(name: &str) -> Option<*const c_void> {
    Some(match name {
        "eglQueryDeviceAttribEXT" => devices::query_device_attrib as _,
        "eglQueryDeviceStringEXT" => devices::query_device_string as _,
        "eglQueryDisplayAttribEXT" => devices::query_display_attrib as _,
        _ => return None,
    })
}

extern "C" fn set_dispatch_index(_: *const c_char, _: c_int) {}

unsafe extern "C" fn get_proc_address(name: *const c_char) -> *const c_void {
    // SAFETY: libglvnd passes a C string.
    match unsafe { text(name) }.unwrap_or_default() {
        "eglBindTexImage" | "eglReleaseTexImage" => surfaces::bind_tex_image as _,
        "eglChooseConfig" => config::choose_config as _,
        "eglClientWaitSync" => sync::client_wait_sync as _,
        "eglCopyBuffers" => surfaces::copy_buffers as _,
        "eglCreateContext" => contexts::create_context as _,
        "eglCreateImage" => create_image as _,
        "eglCreatePbufferFromClientBuffer" => surfaces::create_pbuffer_from_client_buffer as _,
        "eglCreatePbufferSurface" => surfaces::create_pbuffer_surface as _,
        "eglCreatePixmapSurface" => surfaces::create_pixmap_surface as _,
        "eglCreatePlatformPixmapSurface" => surfaces::create_platform_pixmap_surface::<isize> as _,
        "eglCreatePlatformPixmapSurfaceEXT" => surfaces::create_platform_pixmap_surface::<i32> as _,
        "eglCreatePlatformWindowSurface" => surfaces::create_platform_window_surface::<isize> as _,
        "eglCreatePlatformWindowSurfaceEXT" => surfaces::create_platform_window_surface::<i32> as _,
        "eglCreateSync" => sync::create_sync as _,
        "eglCreateWindowSurface" => surfaces::create_window_surface as _,
        "eglDestroyContext" => contexts::destroy_context as _,
        "eglDestroyImage" => destroy_image as _,
        "eglDestroySurface" => surfaces::destroy_surface as _,
        "eglDestroySync" => sync::destroy_sync as _,
        "eglGetConfigAttrib" => config::get_config_attrib as _,
        "eglGetConfigs" => config::get_configs as _,
        "eglGetError" => error::get_error as _,
        "eglGetSyncAttrib" => sync::get_sync_attrib as _,
        "eglInitialize" => display::initialize as _,
        "eglMakeCurrent" => contexts::make_current as _,
        "eglQueryContext" => contexts::query_context as _,
        "eglQueryDevicesEXT" => devices::query_devices as _,
        "eglQueryString" => display::query_string as _,
        "eglQuerySurface" => surfaces::query_surface as _,
        "eglReleaseThread" => contexts::release_thread as _,
        "eglSurfaceAttrib" => surfaces::surface_attrib as _,
        "eglSwapBuffers" => surfaces::swap_buffers as _,
        "eglSwapInterval" => surfaces::swap_interval as _,
        "eglTerminate" => display::terminate as _,
        "eglWaitClient" | "eglWaitGL" => sync::wait_client as _,
        "eglWaitNative" => sync::wait_native as _,
        "eglWaitSync" => sync::wait_sync as _,
        name => {
            let finders = [crate::gl::address, extension_address, crate::newer::address];
            finders.iter().find_map(|find| find(name)).unwrap_or(null())
        }
    }
}

/// OpenGL 1.5 has no way to use an image, so no target is accepted.
extern "C" fn create_image(display: Handle, _context: Handle, _target: u32, _buffer: Handle, _list: Handle) -> Handle {
    run(null_mut(), || display::session(display).and(Err(Error::BadParameter)))
}

extern "C" fn destroy_image(display: Handle, _image: Handle) -> Boolean {
    attempt(|| display::session(display).and(Err(Error::BadParameter)))
}

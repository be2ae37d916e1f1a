//! Where libglvnd's libEGL starts, and the functions that it finds there. See `glvnd/libeglabi.h`.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::{null, null_mut};

use super::error::{self, Boolean, Error, attempt, run};
use super::names::OPENGL_API;
use super::vendor::{Exports, LINK};
use super::{config, contexts, devices, display, surfaces, sync};
use crate::glvnd::{Functions, Lookup};
use crate::handles::Handle;

const ABI_MAJOR_VERSION: u32 = 0;

/// The required part of `__EGLapiImports`.
#[repr(C)]
struct Imports {
    get_platform_display: unsafe extern "C" fn(i32, Handle, *const isize) -> Handle,
    get_supports_api: extern "C" fn(i32) -> Boolean,
    get_vendor_string: extern "C" fn(c_int) -> *const c_char,
    lookup: Lookup,
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __egl_Main(version: u32, exports: *mut Exports, vendor: Handle, imports: *mut Imports) -> Boolean {
    let get_platform_display = display::get_platform_display;
    let ours = Imports { get_platform_display, get_supports_api, get_vendor_string, lookup: Lookup::of::<Egl>() };
    // SAFETY: libglvnd passes tables that start with these fields, and that last as long as it does.
    unsafe { LINK.open(ABI_MAJOR_VERSION, version, exports, vendor).then(|| imports.write(ours)) }.is_some().into()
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

struct Egl;

impl Functions for Egl {
    fn unknown_to_glvnd(name: &str) -> Option<*const c_void> {
        Some(match name {
            "eglQueryDeviceAttribEXT" => devices::query_device_attrib as _,
            "eglQueryDeviceStringEXT" => devices::query_device_string as _,
            "eglQueryDisplayAttribEXT" => devices::query_display_attrib as _,
            _ => return None,
        })
    }

    fn known_to_glvnd(name: &str) -> Option<*const c_void> {
        Some(match name {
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
            _ => return None,
        })
    }
}

/// No GL call of ours has a way to use an image, so no target is accepted.
extern "C" fn create_image(display: Handle, _context: Handle, _target: u32, _buffer: Handle, _list: Handle) -> Handle {
    run(null_mut(), || display::session(display).and(Err(Error::BadParameter)))
}

extern "C" fn destroy_image(display: Handle, _image: Handle) -> Boolean {
    attempt(|| display::session(display).and(Err(Error::BadParameter)))
}

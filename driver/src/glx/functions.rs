//! Where libglvnd's libGLX starts, and the functions that it finds there. See `glvnd/libglxabi.h`.

use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::ptr::null;
use std::sync::OnceLock;

use x11_dl::glx::{GLX_EXTENSIONS, GLX_VENDOR, GLX_VERSION};
use x11_dl::xlib::{self, Bool, Display};

use super::symbol::symbol;
use super::vendor::{Exports, LINK};
use super::{choosing, contexts, drawables, font, swapping};
use crate::glvnd::{Functions, Lookup};
use crate::handles::Handle;
use crate::version::with_srgb;

const ABI_MAJOR_VERSION: u32 = 1;

const EXTENSIONS: &CStr = c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_get_proc_address \
    GLX_ARB_multisample GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating GLX_MESA_swap_control \
    GLX_SGIS_multisample GLX_SGIX_fbconfig GLX_SGI_make_current_read GLX_SGI_swap_control ";

/// The required part of `__GLXapiImports`.
#[repr(C)]
struct Imports {
    is_screen_supported: extern "C" fn(*mut Display, c_int) -> Bool,
    lookup: Lookup,
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __glx_Main(version: u32, exports: *mut Exports, vendor: Handle, imports: *mut Imports) -> Bool {
    let ours = Imports { is_screen_supported, lookup: Lookup::of::<Glx>() };
    // SAFETY: libglvnd passes tables that start with these fields, and that last as long as it does.
    unsafe { LINK.open(ABI_MAJOR_VERSION, version, exports, vendor).then(|| imports.write(ours)) }.is_some().into()
}

/// Refusing a screen would hand it to the system's GL.
extern "C" fn is_screen_supported(_: *mut Display, _: c_int) -> Bool {
    xlib::True
}

struct Glx;

impl Functions for Glx {
    fn known_to_glvnd(name: &str) -> Option<*const c_void> {
        Some(match name {
            "glXChooseFBConfig" => choosing::choose_fb_config as _,
            "glXChooseVisual" => choosing::choose_visual as _,
            "glXCopyContext" => contexts::copy_context as _,
            "glXCreateContext" => contexts::create_context as _,
            "glXCreateContextAttribsARB" => contexts::create_context_attribs as _,
            "glXCreateGLXPixmap" => drawables::create_glx_pixmap as _,
            "glXCreateNewContext" => contexts::create_new_context as _,
            "glXCreatePbuffer" => drawables::create_pbuffer as _,
            "glXCreatePixmap" => drawables::create_pixmap as _,
            "glXCreateWindow" => drawables::create_window as _,
            "glXDestroyContext" => contexts::destroy_context as _,
            "glXDestroyGLXPixmap" => drawables::destroy_glx_pixmap as _,
            "glXDestroyPbuffer" => drawables::destroy_pbuffer as _,
            "glXDestroyPixmap" => drawables::destroy_pixmap as _,
            "glXDestroyWindow" => drawables::destroy_window as _,
            "glXGetClientString" => client_string as _,
            "glXGetConfig" => choosing::get_config as _,
            "glXGetFBConfigAttrib" => choosing::get_fb_config_attrib as _,
            "glXGetFBConfigs" => choosing::get_fb_configs as _,
            "glXGetSelectedEvent" => drawables::get_selected_event as _,
            "glXGetVisualFromFBConfig" => choosing::get_visual_from_fb_config as _,
            "glXIsDirect" => contexts::is_direct as _,
            "glXMakeContextCurrent" => contexts::make_context_current as _,
            "glXMakeCurrent" => contexts::make_current as _,
            "glXQueryContext" => contexts::query_context as _,
            "glXQueryDrawable" => drawables::query_drawable as _,
            "glXQueryExtensionsString" => extensions_string as _,
            "glXQueryServerString" => server_string as _,
            "glXSelectEvent" => drawables::select_event as _,
            "glXSwapBuffers" => swapping::swap_buffers as _,
            "glXUseXFont" => font::use_x_font as _,
            "glXWaitGL" => contexts::wait_gl as _,
            "glXWaitX" => contexts::wait_x as _,
            _ => return None,
        })
    }

    fn unknown_to_glvnd(name: &str) -> Option<*const c_void> {
        let of_libglvnd = |name| symbol(c"libGLX.so.0", name);
        Some(match name {
            "glXChooseFBConfigSGIX" => choosing::choose_fb_config as _,
            "glXCreateContextWithConfigSGIX" => contexts::create_new_context as _,
            "glXCreateGLXPixmapWithConfigSGIX" => drawables::create_pixmap_with_config as _,
            "glXGetFBConfigAttribSGIX" => choosing::get_fb_config_attrib as _,
            "glXGetFBConfigFromVisualSGIX" => choosing::get_fb_config_from_visual as _,
            "glXGetSwapIntervalMESA" => swapping::get_swap_interval_mesa as _,
            "glXGetVisualFromFBConfigSGIX" => choosing::get_visual_from_fb_config as _,
            "glXSwapIntervalEXT" => swapping::swap_interval_ext as _,
            "glXSwapIntervalMESA" => swapping::swap_interval_mesa as _,
            "glXSwapIntervalSGI" => swapping::swap_interval_sgi as _,
            // libglvnd has to learn what is current, so these are its GLX 1.3 functions under their older names.
            "glXGetCurrentReadDrawableSGI" => of_libglvnd(c"glXGetCurrentReadDrawable")?,
            "glXMakeCurrentReadSGI" => of_libglvnd(c"glXMakeContextCurrent")?,
            _ => return None,
        })
    }
}

extern "C" fn client_string(_: *mut Display, name: c_int) -> *const c_char {
    match name {
        GLX_VENDOR => c"Gouraud".as_ptr(),
        GLX_VERSION => c"1.4".as_ptr(),
        GLX_EXTENSIONS => extensions(),
        _ => null(),
    }
}

/// The server takes no part in rendering, so we answer for it.
extern "C" fn server_string(display: *mut Display, _screen: c_int, name: c_int) -> *const c_char {
    client_string(display, name)
}

extern "C" fn extensions_string(_: *mut Display, _screen: c_int) -> *const c_char {
    extensions()
}

fn extensions() -> *const c_char {
    static ALL: OnceLock<CString> = OnceLock::new();
    ALL.get_or_init(|| with_srgb(EXTENSIONS, "GLX_ARB_framebuffer_sRGB GLX_EXT_framebuffer_sRGB ")).as_ptr()
}

//! The names of the extensions, and the addresses of their functions.

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::null;
use std::sync::OnceLock;

use windows_sys::Win32::Foundation::ERROR_PROC_NOT_FOUND;
use windows_sys::Win32::Graphics::Gdi::HDC;

use super::error::{Error, run};
use super::{contexts, format_attributes, pbuffers, surfaces, swapping};
use crate::handles::text;
use crate::version::with_srgb;

const EXTENSIONS: &CStr = c"WGL_ARB_create_context WGL_ARB_create_context_profile WGL_ARB_extensions_string \
    WGL_ARB_make_current_read WGL_ARB_multisample WGL_ARB_pbuffer WGL_ARB_pixel_format WGL_EXT_extensions_string \
    WGL_EXT_swap_control";

extern "system" fn extensions_of(dc: HDC) -> *const c_char {
    run("wglGetExtensionsStringARB", null(), || surfaces::check_dc(dc).map(|_| extensions()))
}

extern "system" fn extensions() -> *const c_char {
    static ALL: OnceLock<CString> = OnceLock::new();
    ALL.get_or_init(|| with_srgb(EXTENSIONS, " WGL_ARB_framebuffer_sRGB WGL_EXT_framebuffer_sRGB")).as_ptr()
}

/// Unlike Windows', it needs no context, and also knows the functions of OpenGL 1.1.
#[unsafe(no_mangle)]
unsafe extern "system" fn wglGetProcAddress(name: *const c_char) -> *const c_void {
    run("wglGetProcAddress", null(), || {
        // SAFETY: Windows asks for a C string.
        Ok(match unsafe { text(name) }.unwrap_or_default() {
            "wglChoosePixelFormatARB" => format_attributes::choose as _,
            "wglCreateContextAttribsARB" => contexts::create_context_attribs as _,
            "wglCreatePbufferARB" => pbuffers::create as _,
            "wglDestroyPbufferARB" => pbuffers::destroy as _,
            "wglGetCurrentReadDCARB" => contexts::get_current_read_dc as _,
            "wglGetExtensionsStringARB" => extensions_of as _,
            "wglGetExtensionsStringEXT" => extensions as _,
            "wglGetPbufferDCARB" => pbuffers::get_dc as _,
            "wglGetPixelFormatAttribfvARB" => format_attributes::get_floats as _,
            "wglGetPixelFormatAttribivARB" => format_attributes::get_integers as _,
            "wglGetSwapIntervalEXT" => swapping::get_interval as _,
            "wglMakeContextCurrentARB" => contexts::make_context_current as _,
            "wglQueryPbufferARB" => pbuffers::query as _,
            "wglReleasePbufferDCARB" => pbuffers::release_dc as _,
            "wglSwapIntervalEXT" => swapping::set_interval as _,
            name => crate::gl::address(name).ok_or(Error::quiet(ERROR_PROC_NOT_FOUND))?,
        })
    })
}

/// Windows' own knows no name either.
#[unsafe(no_mangle)]
extern "system" fn wglGetDefaultProcAddress(_name: *const c_char) -> *const c_void {
    null()
}

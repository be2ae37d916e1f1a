//! The portable C API. `include/gouraud.h` documents each function.

use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::num::NonZeroIsize;
use std::ptr::{null, null_mut};
use std::sync::Arc;

use gouraud::Config;
use gouraud::wgpu::rwh::{AppKitDisplayHandle, AppKitWindowHandle, Win32WindowHandle, WindowsDisplayHandle};

use crate::binding::Targets;
use crate::context::{Context, swap_buffers};
use crate::diagnostics::{Failure, Result};
use crate::drawable::Drawable;
use crate::handles::{Handle, Table, handle_of, text};
use crate::thread::guard;

const ALPHA: c_uint = 1;
const DEPTH: c_uint = 2;
const STENCIL: c_uint = 4;
const ACCUM: c_uint = 8;
const DOUBLE_BUFFER: c_uint = 16;
const MULTISAMPLE: c_uint = 32;
const COLOR_INDEX: c_uint = 64;

/// A `GouraudContext`: a context that keeps one drawable for life.
struct Pair {
    context: Arc<Context>,
    drawable: Arc<Drawable>,
}

static PAIRS: Table<Pair> = Table::new();

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs an entry point, and keeps the reason for a failure.
fn run<R>(name: &str, failed: R, call: impl FnOnce() -> Result<R>) -> R {
    guard(Err(Failure::other("an internal error")), call).unwrap_or_else(|failure| {
        let message = CString::new(format!("{name}: {failure}")).unwrap_or_default();
        let _ = LAST_ERROR.try_with(|last| last.replace(message));
        failed
    })
}

fn find(context: Handle) -> Result<Arc<Pair>> {
    crate::process::check_usable()?;
    PAIRS.get(context).ok_or_else(|| Failure::other(format_args!("{context:?} is not a live GouraudContext")))
}

fn size(width: c_int, height: c_int) -> Result<(u32, u32)> {
    let size = u32::try_from(width).ok().zip(u32::try_from(height).ok());
    size.ok_or_else(|| Failure::other(format_args!("the size {width} by {height} is negative")))
}

fn create(flags: c_uint, share: Handle, drawable: impl FnOnce(Config) -> Result<Arc<Drawable>>) -> Result<Handle> {
    if flags >= COLOR_INDEX << 1 {
        return Err(Failure::other(format_args!("flags {flags:#x} has bits that are no GOURAUD_ flag")));
    }
    let has = |flag| flags & flag != 0;
    let mut config = Config::default();
    (config.alpha, config.depth, config.stencil, config.accum) = (has(ALPHA), has(DEPTH), has(STENCIL), has(ACCUM));
    config.double_buffered = has(DOUBLE_BUFFER);
    config.samples = if has(MULTISAMPLE) { 4 } else { 1 };
    config.index_bits = if has(COLOR_INDEX) { 8 } else { 0 };
    let share = (!share.is_null()).then(|| find(share)).transpose()?;
    let context = Context::new(config, share.as_ref().map(|pair| &*pair.context))?;
    Ok(PAIRS.insert(handle_of(&context), Pair { drawable: drawable(config)?, context }))
}

#[unsafe(no_mangle)]
extern "C" fn gouraud_create_offscreen(width: c_int, height: c_int, flags: c_uint, share: Handle) -> Handle {
    run("gouraud_create_offscreen", null_mut(), || {
        create(flags, share, |config| Drawable::offscreen(size(width, height)?, config))
    })
}

#[cfg(target_os = "linux")]
#[unsafe(no_mangle)]
unsafe extern "C" fn gouraud_create_xlib(
    display: *mut x11_dl::xlib::Display,
    window: std::ffi::c_ulong,
    flags: c_uint,
    share: Handle,
) -> Handle {
    run("gouraud_create_xlib", null_mut(), || {
        // SAFETY: the header asks for an open display.
        let connection = unsafe { crate::x11::Connection::of(display) }?;
        create(flags, share, |config| Ok(crate::x11::Native::window(&connection, window, config)?.over(&connection)))
    })
}

/// Built everywhere, like the next, so that every platform checks it. Elsewhere wgpu refuses the handle.
#[unsafe(no_mangle)]
unsafe extern "C" fn gouraud_create_win32(
    instance: *mut c_void,
    window: *mut c_void,
    width: c_int,
    height: c_int,
    flags: c_uint,
    share: Handle,
) -> Handle {
    run("gouraud_create_win32", null_mut(), || {
        let window = NonZeroIsize::new(window as isize).ok_or_else(|| Failure::other("hwnd is NULL"))?;
        let mut window = Win32WindowHandle::new(window);
        window.hinstance = NonZeroIsize::new(instance as isize);
        let (display, size) = (WindowsDisplayHandle::new().into(), size(width, height)?);
        // SAFETY: the header asks for a window that outlives the context.
        create(flags, share, |config| unsafe { Drawable::window(display, window.into(), size, config) })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn gouraud_create_appkit(
    view: *mut c_void,
    width: c_int,
    height: c_int,
    flags: c_uint,
    share: Handle,
) -> Handle {
    run("gouraud_create_appkit", null_mut(), || {
        let view = std::ptr::NonNull::new(view).ok_or_else(|| Failure::other("ns_view is NULL"))?;
        let (display, size) = (AppKitDisplayHandle::new().into(), size(width, height)?);
        // SAFETY: the header asks for a view that outlives the context, and for the main thread.
        create(flags, share, |config| unsafe {
            Drawable::window(display, AppKitWindowHandle::new(view).into(), size, config)
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn gouraud_make_current(context: Handle) -> c_int {
    run("gouraud_make_current", 0, || {
        if context.is_null() {
            Context::release_current();
        } else {
            let pair = find(context)?;
            pair.context.make_current(Some(Targets::both(&pair.drawable)))?;
        }
        Ok(1)
    })
}

#[unsafe(no_mangle)]
extern "C" fn gouraud_resize(context: Handle, width: c_int, height: c_int) -> c_int {
    run("gouraud_resize", 0, || {
        let (pair, size) = (find(context)?, size(width, height)?);
        // SAFETY: no GL call encloses this one.
        unsafe { pair.context.with_gl(|gl| pair.drawable.resize(Some(gl), size)) }?.map(|()| 1)
    })
}

#[unsafe(no_mangle)]
extern "C" fn gouraud_swap_buffers(context: Handle) -> c_int {
    run("gouraud_swap_buffers", 0, || swap_buffers(&find(context)?.drawable).map(|()| 1))
}

#[unsafe(no_mangle)]
extern "C" fn gouraud_set_vsync(context: Handle, on: c_int) -> c_int {
    run("gouraud_set_vsync", 0, || {
        find(context)?.drawable.set_swap_interval((on != 0).into());
        Ok(1)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn gouraud_get_proc_address(name: *const c_char) -> *const c_void {
    run("gouraud_get_proc_address", null(), || {
        // SAFETY: the header asks for a C string.
        let name = unsafe { text(name) }.unwrap_or_default();
        crate::gl::address(name).ok_or_else(|| Failure::other(format_args!("Gouraud has no function {name:?}")))
    })
}

#[unsafe(no_mangle)]
extern "C" fn gouraud_destroy(context: Handle) {
    guard((), || {
        if PAIRS.remove(context).is_some_and(|pair| pair.context.is_current()) {
            Context::release_current();
        }
    });
}

#[unsafe(no_mangle)]
extern "C" fn gouraud_last_error() -> *const c_char {
    LAST_ERROR.try_with(|last| last.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

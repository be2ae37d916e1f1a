//! The calls that create, share, bind, copy and delete contexts.

use std::cell::Cell;
use std::ptr::null_mut;
use std::sync::Arc;

use gouraud::AttribMask;
use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Graphics::Gdi::HDC;
use windows_sys::core::BOOL;

use super::error::{ERROR_INVALID_PROFILE_ARB, ERROR_INVALID_VERSION_ARB, Error, Result, attempt, run};
use super::formats::PixelFormat;
use super::surfaces;
use crate::attributes::each_pair;
use crate::binding::Targets;
use crate::context::Context;
use crate::handles::{Handle, Table, new_small_handle};
use crate::process;
use crate::refusal::{accept_version, refuse};

const MAJOR_VERSION: i32 = 0x2091;
const MINOR_VERSION: i32 = 0x2092;
const LAYER_PLANE: i32 = 0x2093;
const FLAGS: i32 = 0x2094;
const PROFILE_MASK: i32 = 0x9126;
const DEBUG_BIT: i32 = 1;
const FORWARD_COMPATIBLE_BIT: i32 = 2;
const CORE_PROFILE_BIT: i32 = 1;
const COMPATIBILITY_PROFILE_BIT: i32 = 2;

struct WglContext {
    context: Arc<Context>,
    format: &'static PixelFormat,
}

static CONTEXTS: Table<WglContext> = Table::new();

/// The handles that the thread's context was made current with.
#[derive(Clone, Copy)]
struct Named {
    context: Handle,
    draw: HDC,
    read: HDC,
}

const NOTHING: Named = Named { context: null_mut(), draw: null_mut(), read: null_mut() };

thread_local! {
    static NAMED: Cell<Named> = const { Cell::new(NOTHING) };
}

fn find(context: Handle) -> Result<Arc<WglContext>> {
    let dead = || Error::new(ERROR_INVALID_HANDLE, format_args!("{context:?} is not a live HGLRC"));
    CONTEXTS.get(context).ok_or_else(dead)
}

fn create(dc: HDC, share: Handle, is_debug: bool) -> Result<Handle> {
    let format = surfaces::find(dc)?.format;
    let share = (!share.is_null()).then(|| find(share)).transpose()?;
    let context = Context::new(format.config, share.as_ref().map(|share| &*share.context))?;
    if is_debug {
        context.set_debug()?;
    }
    Ok(CONTEXTS.insert(new_small_handle(), WglContext { context, format }))
}

#[unsafe(no_mangle)]
pub(super) extern "system" fn wglCreateContext(dc: HDC) -> Handle {
    run("wglCreateContext", null_mut(), || create(dc, null_mut(), false))
}

pub(super) unsafe extern "system" fn create_context_attribs(dc: HDC, share: Handle, list: *const i32) -> Handle {
    // SAFETY: the extension asks for a list that ends in 0.
    let attributes = unsafe { each_pair(list, 0) };
    run("wglCreateContextAttribsARB", null_mut(), || create(dc, share, check_attributes(attributes)?))
}

/// Applies the rules of `WGL_ARB_create_context`, and says whether a debug context is wanted.
fn check_attributes(attributes: impl Iterator<Item = (i32, i32)>) -> Result<bool> {
    let (mut major, mut minor, mut flags) = (1, 0, 0);
    for (name, value) in attributes {
        match (name, value) {
            (MAJOR_VERSION, _) => major = value,
            (MINOR_VERSION, _) => minor = value,
            (FLAGS, _) if value & !(DEBUG_BIT | FORWARD_COMPATIBLE_BIT) == 0 => flags = value,
            // The profile means nothing before OpenGL 3.2.
            (LAYER_PLANE, 0) | (PROFILE_MASK, CORE_PROFILE_BIT | COMPATIBILITY_PROFILE_BIT) => {}
            (PROFILE_MASK, _) => {
                refuse(format_args!("profile {value:#x}"));
                return Err(Error::quiet(ERROR_INVALID_PROFILE_ARB));
            }
            _ => {
                let reason = format!("attribute {name:#x} with value {value:#x} is not offered");
                return Err(Error::new(ERROR_INVALID_PARAMETER, reason));
            }
        }
    }
    if !accept_version(major, minor) {
        return Err(Error::quiet(ERROR_INVALID_VERSION_ARB));
    }
    if flags & FORWARD_COMPATIBLE_BIT != 0 {
        return Err(Error::new(ERROR_INVALID_VERSION_ARB, "only OpenGL 3.0 and later can be forward-compatible"));
    }
    Ok(flags & DEBUG_BIT != 0)
}

#[unsafe(no_mangle)]
extern "system" fn wglDeleteContext(handle: Handle) -> BOOL {
    // A DLL that cleans up as the process ends needs no error to report.
    if process::is_over() {
        return TRUE;
    }
    attempt("wglDeleteContext", || {
        let context = &find(handle)?.context;
        if context.is_current() {
            release();
        }
        // SAFETY: no GL call encloses this one.
        unsafe { context.with_gl(|_| CONTEXTS.remove(handle)) }?;
        surfaces::forget_dead();
        Ok(())
    })
}

fn release() {
    Context::release_current();
    NAMED.set(NOTHING);
}

fn bind(named: Named) -> Result<()> {
    let context = find(named.context)?;
    let target = |dc| {
        let surface = surfaces::find(dc)?;
        if surface.format.is_indexed() != context.format.is_indexed() {
            return Err(Error::new(ERROR_INVALID_PIXEL_FORMAT, "one of the HDC and the context is for colour indexes"));
        }
        surface.drawable(dc)
    };
    context.context.make_current(Some(Targets { draw: target(named.draw)?, read: target(named.read)? }))?;
    NAMED.set(named);
    Ok(())
}

/// As in Windows, a failure leaves the thread without a context.
fn make_current(name: &str, named: Named) -> BOOL {
    if named.context.is_null() && process::is_over() {
        return TRUE;
    }
    attempt(name, || {
        if named.context.is_null() {
            release();
            return Ok(());
        }
        bind(named).inspect_err(|_| release())
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglMakeCurrent(dc: HDC, context: Handle) -> BOOL {
    make_current("wglMakeCurrent", Named { context, draw: dc, read: dc })
}

pub(super) extern "system" fn make_context_current(draw: HDC, read: HDC, context: Handle) -> BOOL {
    make_current("wglMakeContextCurrentARB", Named { context, draw, read })
}

#[unsafe(no_mangle)]
extern "system" fn wglGetCurrentContext() -> Handle {
    NAMED.get().context
}

#[unsafe(no_mangle)]
pub(super) extern "system" fn wglGetCurrentDC() -> HDC {
    NAMED.get().draw
}

pub(super) extern "system" fn get_current_read_dc() -> HDC {
    NAMED.get().read
}

#[unsafe(no_mangle)]
extern "system" fn wglShareLists(owner: Handle, joiner: Handle) -> BOOL {
    // SAFETY: no GL call encloses this one.
    attempt("wglShareLists", || Ok(unsafe { find(joiner)?.context.join(&find(owner)?.context) }??))
}

#[unsafe(no_mangle)]
extern "system" fn wglCopyContext(source: Handle, target: Handle, mask: u32) -> BOOL {
    attempt("wglCopyContext", || {
        let (source, target) = (find(source)?, find(target)?);
        if target.context.is_current() {
            return Err(Error::new(ERROR_BUSY, "the context to copy to is current"));
        }
        // SAFETY: no GL call encloses this one.
        Ok(unsafe { target.context.copy_state_from(&source.context, AttribMask::from_bits_truncate(mask)) }??)
    })
}

/// Runs `call` on the thread's context, which it must have.
pub(super) fn with_current<R>(call: impl FnOnce(&mut gouraud::Context) -> Result<R>) -> Result<R> {
    crate::context::with_current(|gl| call(gl.ok_or_else(none_is_current)?))
}

pub(super) fn none_is_current() -> Error {
    Error::new(ERROR_DC_NOT_FOUND, "the thread has no current context")
}

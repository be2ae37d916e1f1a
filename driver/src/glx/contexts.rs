//! The calls that create, bind, copy and destroy contexts.

use std::cell::Cell;
use std::ffi::{c_int, c_ulong};
use std::ptr::null_mut;
use std::sync::Arc;

use gouraud::AttribMask;
use x11_dl::glx::arb::*;
use x11_dl::glx::*;
use x11_dl::xlib::{self, Bool, Display, XID, XVisualInfo};

use super::config::{self, FbConfig};
use super::error::{BAD_ACCESS, BAD_MATCH, BAD_VALUE, Bad, Error, Request, Result, run};
use super::{drawables, vendor};
use crate::attributes::each_pair;
use crate::binding::Targets;
use crate::context::{Context, finish_current, follow_current_size};
use crate::diagnostics::log_failure;
use crate::handles::{Handle, Table, handle_of, store};
use crate::refusal::{accept_version, refuse};
use crate::thread::{self, guard};
use crate::x11::Connection;

const GLX_SHARE_CONTEXT_EXT: c_int = 0x800A;
const GLX_CONTEXT_ES_PROFILE_BIT_EXT: c_int = 4;

struct GlxContext {
    context: Arc<Context>,
    config: &'static FbConfig,
    connection: Arc<Connection>,
}

static CONTEXTS: Table<GlxContext> = Table::new();

thread_local! {
    /// The display that the thread's context was made current with.
    static CURRENT_DISPLAY: Cell<*mut Display> = const { Cell::new(null_mut()) };
}

pub(super) fn current_display() -> *mut Display {
    CURRENT_DISPLAY.get()
}

/// Destroys the display's contexts. libglvnd drops the current one without telling us.
pub(super) fn display_closed(connection: &Connection) {
    if Some(current_display()) == connection.display() {
        release();
    }
    CONTEXTS.remove_where(|_, context| std::ptr::eq(&*context.connection, connection));
}

fn release() {
    Context::release_current();
    CURRENT_DISPLAY.set(null_mut());
}

fn find(context: Handle) -> Result<Arc<GlxContext>> {
    CONTEXTS.get(context).ok_or(Error::Glx(Bad::Context, 0))
}

fn create(
    connection: &Arc<Connection>,
    config: &'static FbConfig,
    render_type: c_int,
    share: Handle,
) -> Result<Handle> {
    match render_type {
        GLX_RGBA_TYPE | GLX_COLOR_INDEX_TYPE if config.is_rgba() != (render_type == GLX_RGBA_TYPE) => Err(BAD_MATCH),
        GLX_RGBA_TYPE | GLX_COLOR_INDEX_TYPE => Ok(()),
        _ => Err(BAD_VALUE),
    }?;
    let share = (!share.is_null()).then(|| find(share)).transpose()?;
    let context = Context::new(config.config, share.as_ref().map(|share| &*share.context))?;
    Ok(CONTEXTS.insert(handle_of(&context), GlxContext { context, config, connection: connection.clone() }))
}

pub(super) unsafe extern "C" fn create_context(
    display: *mut Display,
    visual: *const XVisualInfo,
    share: Handle,
    _direct: Bool,
) -> Handle {
    // SAFETY: GLX asks for an open display and a valid pointer.
    unsafe {
        run(display, Request::CreateContext, null_mut(), |connection| {
            let config = visual.as_ref().and_then(|visual| config::of_visual_info(connection, visual));
            create(connection, config.ok_or(BAD_VALUE)?, GLX_RGBA_TYPE, share)
        })
    }
}

pub(super) unsafe extern "C" fn create_new_context(
    display: *mut Display,
    config: *const FbConfig,
    render_type: c_int,
    share: Handle,
    _direct: Bool,
) -> Handle {
    let call = |connection: &_| create(connection, config::find(config)?, render_type, share);
    // SAFETY: GLX asks for an open display.
    let context = unsafe { run(display, Request::CreateNewContext, null_mut(), call) };
    vendor::announce_context(display, context)
}

pub(super) unsafe extern "C" fn create_context_attribs(
    display: *mut Display,
    config: *const FbConfig,
    share: Handle,
    _direct: Bool,
    list: *const c_int,
) -> Handle {
    // SAFETY: GLX asks for an open display, and a list that ends in `None`.
    unsafe {
        let attributes = each_pair(list, 0);
        run(display, Request::CreateContextAttribsARB, null_mut(), |connection| {
            let (config, (render_type, flags)) = (config::find(config)?, check_attributes(attributes)?);
            let context = create(connection, config, render_type, share)?;
            if flags & GLX_CONTEXT_DEBUG_BIT_ARB != 0 {
                find(context)?.context.set_debug()?;
            }
            Ok(context)
        })
    }
}

/// Applies the rules of `GLX_ARB_create_context`, and returns the render type and the flags.
fn check_attributes(attributes: impl Iterator<Item = (c_int, c_int)>) -> Result<(c_int, c_int)> {
    let (mut version, mut flags, mut render_type) = ((1, 0), 0, GLX_RGBA_TYPE);
    let mut profile = GLX_CONTEXT_CORE_PROFILE_BIT_ARB;
    for (name, value) in attributes {
        match name {
            GLX_CONTEXT_MAJOR_VERSION_ARB => version.0 = value,
            GLX_CONTEXT_MINOR_VERSION_ARB => version.1 = value,
            GLX_CONTEXT_FLAGS_ARB => flags = value,
            GLX_CONTEXT_PROFILE_MASK_ARB => profile = value,
            GLX_RENDER_TYPE => render_type = value,
            _ => return Err(BAD_VALUE),
        }
    }
    if flags & !(GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB) != 0 {
        return Err(BAD_VALUE);
    }
    if profile == GLX_CONTEXT_ES_PROFILE_BIT_EXT {
        refuse("OpenGL ES");
    }
    // Beyond being well formed, the profile means nothing before OpenGL 3.2.
    if !matches!(profile, GLX_CONTEXT_CORE_PROFILE_BIT_ARB | GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB) {
        return Err(Error::Glx(Bad::Profile, 0));
    }
    let exists = matches!(version, (1, 0..=5) | (2, 0..=1) | (3, 0..=3) | (4.., 0..));
    if !exists || version.0 < 3 && flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB != 0 {
        return Err(BAD_MATCH);
    }
    accept_version(version.0, version.1).then_some((render_type, flags)).ok_or(Error::Glx(Bad::FbConfig, 0))
}

/// A context that is current lives on until it is released.
pub(super) extern "C" fn destroy_context(_: *mut Display, context: Handle) {
    guard((), || drop(CONTEXTS.remove(context)));
}

pub(super) extern "C" fn is_direct(_: *mut Display, _: Handle) -> Bool {
    xlib::True
}

pub(super) unsafe extern "C" fn query_context(_: *mut Display, context: Handle, name: c_int, out: *mut c_int) -> c_int {
    let Some(context) = CONTEXTS.get(context) else { return GLX_BAD_CONTEXT };
    let value = match name {
        GLX_FBCONFIG_ID | GLX_SCREEN | GLX_VISUAL_ID => context.config.attribute(name).unwrap_or(0),
        GLX_RENDER_TYPE if context.config.is_rgba() => GLX_RGBA_TYPE,
        GLX_RENDER_TYPE => GLX_COLOR_INDEX_TYPE,
        // The server knows no direct context, so none has an XID.
        GLX_SHARE_CONTEXT_EXT => 0,
        _ => return GLX_BAD_ATTRIBUTE,
    };
    // SAFETY: GLX asks for a valid pointer.
    unsafe { store(out, value) };
    0
}

pub(super) unsafe extern "C" fn make_current(display: *mut Display, drawable: XID, context: Handle) -> Bool {
    // SAFETY: the same promise.
    unsafe { bind(display, Request::MakeCurrent, [drawable; 2], context) }
}

pub(super) unsafe extern "C" fn make_context_current(
    display: *mut Display,
    draw: XID,
    read: XID,
    context: Handle,
) -> Bool {
    // SAFETY: the same promise.
    unsafe { bind(display, Request::MakeContextCurrent, [draw, read], context) }
}

/// # Safety
/// `display` is open, unless `context` is null.
unsafe fn bind(display: *mut Display, request: Request, [draw, read]: [XID; 2], context: Handle) -> Bool {
    if context.is_null() {
        // libglvnd must go on seeing the context as current if a call that is using it has been interrupted.
        guard((), release);
        return (!thread::is_busy() || thread::is_stopped()).into();
    }
    let call = |connection: &_| {
        let context = find(context)?;
        if draw == 0 || read == 0 {
            return Err(BAD_MATCH);
        }
        let target = |id| drawables::for_context(connection, id, context.config);
        context.context.make_current(Some(Targets { draw: target(draw)?, read: target(read)? }))?;
        CURRENT_DISPLAY.set(display);
        Ok(xlib::True)
    };
    // SAFETY: the caller's promise.
    unsafe { run(display, request, xlib::False, call) }
}

pub(super) unsafe extern "C" fn copy_context(display: *mut Display, source: Handle, target: Handle, mask: c_ulong) {
    let call = |_: &_| {
        let (source, target) = (find(source)?, find(target)?);
        if source.config.screen != target.config.screen {
            return Err(BAD_MATCH);
        }
        if target.context.is_current() {
            return Err(BAD_ACCESS);
        }
        // SAFETY: no GL call encloses this one.
        Ok(unsafe { target.context.copy_state_from(&source.context, AttribMask::from_bits_truncate(mask as u32)) }??)
    };
    // SAFETY: GLX asks for an open display.
    unsafe { run(display, Request::CopyContext, (), call) }
}

pub(super) extern "C" fn wait_gl() {
    guard((), || log_failure(finish_current()));
}

pub(super) extern "C" fn wait_x() {
    // SAFETY: the current display is null or open.
    let wait = || unsafe { Connection::of(current_display()) }?.sync().and_then(|()| follow_current_size());
    guard((), || log_failure(wait()));
}

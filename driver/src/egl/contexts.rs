//! The calls that create, bind and destroy contexts.

use std::ptr::null_mut;
use std::sync::Arc;

use super::config::{self, EglConfig};
use super::display::{Session, session};
use super::error::{Boolean, Error, Result, answer, attempt, run};
use super::names::*;
use super::{surfaces, vendor};
use crate::attributes::each_pair;
use crate::binding::Targets;
use crate::context::{Context, release_abandoned};
use crate::drawable::Drawable;
use crate::handles::{Handle, handle_of};
use crate::refusal::{accept_version, refuse};

pub(super) struct EglContext {
    context: Arc<Context>,
    config: &'static EglConfig,
}

fn find(session: &Session, context: Handle) -> Result<Arc<EglContext>> {
    session.contexts.get(context).ok_or(Error::BadContext)
}

pub(super) unsafe extern "C" fn create_context(
    display: Handle,
    config: *const EglConfig,
    share: Handle,
    list: *const i32,
) -> Handle {
    run(null_mut(), || {
        let (session, config) = (session(display)?, config::find(config)?);
        if vendor::current_api() != OPENGL_API {
            refuse("OpenGL ES, which is EGL's default until eglBindAPI(EGL_OPENGL_API)");
            return Err(Error::BadMatch);
        }
        // SAFETY: EGL asks for a list that ends in `EGL_NONE`.
        let is_debug = check_attributes(unsafe { each_pair(list, NONE) })?;
        let share = (!share.is_null()).then(|| find(&session, share)).transpose()?;
        let context = Context::new(config.config, share.as_ref().map(|share| &*share.context))?;
        if is_debug {
            context.set_debug()?;
        }
        Ok(session.contexts.insert(handle_of(&context), EglContext { context, config }))
    })
}

/// Says whether they ask for a debug context.
fn check_attributes(attributes: impl Iterator<Item = (i32, i32)>) -> Result<bool> {
    let (mut major, mut minor, mut needs_later_gl, mut is_debug) = (1, 0, false, false);
    for (name, value) in attributes {
        match (name, value) {
            (CONTEXT_MAJOR_VERSION, _) => major = value,
            (CONTEXT_MINOR_VERSION, _) => minor = value,
            // The profile means nothing before OpenGL 3.2.
            (CONTEXT_OPENGL_PROFILE_MASK, _) => {}
            (CONTEXT_OPENGL_DEBUG, 0 | 1) => is_debug |= value == 1,
            (CONTEXT_FLAGS, 0..8) => {
                is_debug |= value & CONTEXT_DEBUG_BIT != 0;
                needs_later_gl |= value & !CONTEXT_DEBUG_BIT != 0;
            }
            (CONTEXT_OPENGL_FORWARD_COMPATIBLE | CONTEXT_OPENGL_ROBUST_ACCESS, 0 | 1) => needs_later_gl |= value == 1,
            (CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, _) => needs_later_gl |= value != NO_RESET_NOTIFICATION,
            _ => return Err(Error::BadAttribute),
        }
    }
    if !accept_version(major, minor) {
        return Err(Error::BadMatch);
    }
    if needs_later_gl {
        refuse("a forward-compatible or robust context");
        return Err(Error::BadMatch);
    }
    Ok(is_debug)
}

/// A context that is current lives on until it is released.
pub(super) extern "C" fn destroy_context(display: Handle, context: Handle) -> Boolean {
    attempt(|| session(display)?.contexts.remove(context).map(drop).ok_or(Error::BadContext))
}

pub(super) extern "C" fn make_current(display: Handle, draw: Handle, read: Handle, context: Handle) -> Boolean {
    if context.is_null() {
        return release_thread();
    }
    attempt(|| {
        let session = session(display)?;
        let context = find(&session, context)?;
        let target = |surface| {
            let drawable = surfaces::find(&session, surface)?.drawable.clone();
            if is_bound_on_another_thread(&session, &drawable) { Err(Error::BadAccess) } else { Ok(drawable) }
        };
        let targets = match (draw.is_null(), read.is_null()) {
            (true, true) => None,
            (false, false) => Some(Targets { draw: target(draw)?, read: target(read)? }),
            _ => return Err(Error::BadMatch),
        };
        Ok(context.context.make_current(targets)?)
    })
}

fn is_bound_on_another_thread(session: &Session, drawable: &Arc<Drawable>) -> bool {
    release_abandoned();
    let contexts = session.contexts.entries();
    let mut bound = contexts
        .iter()
        .filter(|(_, other)| !other.context.is_current())
        .filter_map(|(_, other)| other.context.targets());
    bound.any(|Targets { draw, read }| Arc::ptr_eq(&draw, drawable) || Arc::ptr_eq(&read, drawable))
}

pub(super) extern "C" fn release_thread() -> Boolean {
    attempt(|| {
        // libglvnd calls this on any thread, and the current context may belong to another window system.
        if vendor::has_current_context() {
            Context::release_current();
        }
        Ok(())
    })
}

pub(super) unsafe extern "C" fn query_context(display: Handle, context: Handle, name: i32, out: *mut i32) -> Boolean {
    attempt(|| {
        let session = session(display)?;
        let context = find(&session, context)?;
        let value = match name {
            CONFIG_ID => context.config.id,
            CONTEXT_CLIENT_TYPE => OPENGL_API,
            CONTEXT_MAJOR_VERSION => crate::version::offered().numbers().0 as i32,
            RENDER_BUFFER => {
                context.context.targets().map_or(NONE, |targets| surfaces::render_buffer(&session, &targets.draw))
            }
            _ => return Err(Error::BadAttribute),
        };
        // SAFETY: EGL asks for a valid pointer.
        unsafe { answer(out, value) }
    })
}

//! Waiting: fences, and the older `eglWait` calls.

use std::ptr::null_mut;
use std::sync::Arc;

use super::display::session;
use super::error::{Boolean, Error, Result, answer, attempt, run};
use super::names::*;
use crate::attributes::pairs;
use crate::context::{Context, finish_current, follow_current_size};
use crate::handles::{Handle, handle_of};

fn check(display: Handle, fence: Handle) -> Result<()> {
    session(display)?.fences.get(fence).map(drop).ok_or(Error::BadParameter)
}

/// Waits here for the commands before the fence, so that every later wait is over at once.
pub(super) unsafe extern "C" fn create_sync(display: Handle, kind: i32, list: *const isize) -> Handle {
    run(null_mut(), || {
        let session = session(display)?;
        if kind != SYNC_FENCE {
            return Err(Error::BadParameter);
        }
        // SAFETY: EGL asks for a list that ends in `EGL_NONE`.
        if !unsafe { pairs(list, NONE as isize) }.is_empty() {
            return Err(Error::BadAttribute);
        }
        Context::current().ok_or(Error::BadMatch)?;
        finish_current()?;
        let fence = Arc::new(0);
        Ok(session.fences.insert(handle_of(&fence), fence))
    })
}

pub(super) extern "C" fn destroy_sync(display: Handle, fence: Handle) -> Boolean {
    attempt(|| session(display)?.fences.remove(fence).map(drop).ok_or(Error::BadParameter))
}

pub(super) extern "C" fn client_wait_sync(display: Handle, fence: Handle, _flags: i32, _timeout: u64) -> i32 {
    run(0, || check(display, fence).map(|()| CONDITION_SATISFIED))
}

pub(super) extern "C" fn wait_sync(display: Handle, fence: Handle, flags: i32) -> Boolean {
    attempt(|| {
        check(display, fence)?;
        Context::current().ok_or(Error::BadMatch)?;
        if flags == 0 { Ok(()) } else { Err(Error::BadParameter) }
    })
}

pub(super) unsafe extern "C" fn get_sync_attrib(display: Handle, fence: Handle, name: i32, out: *mut isize) -> Boolean {
    attempt(|| {
        check(display, fence)?;
        let value = match name {
            SYNC_TYPE => SYNC_FENCE,
            SYNC_STATUS => SIGNALED,
            SYNC_CONDITION => SYNC_PRIOR_COMMANDS_COMPLETE,
            _ => return Err(Error::BadAttribute),
        };
        // SAFETY: EGL asks for a valid pointer.
        unsafe { answer(out, value as isize) }
    })
}

/// Also `eglWaitGL`.
pub(super) extern "C" fn wait_client() -> Boolean {
    attempt(|| Ok(finish_current()?))
}

pub(super) extern "C" fn wait_native(engine: i32) -> Boolean {
    attempt(|| if engine == CORE_NATIVE_ENGINE { Ok(follow_current_size()?) } else { Err(Error::BadParameter) })
}

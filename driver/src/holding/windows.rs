//! Nothing runs when a thread ends, because that would be under the loader lock. Its handle tells later.

use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
use std::sync::Mutex;

use windows_sys::Win32::Foundation::{FALSE, WAIT_OBJECT_0};
use windows_sys::Win32::System::Threading::{GetCurrentThreadId, OpenThread, THREAD_SYNCHRONIZE, WaitForSingleObject};

use super::AnyContext;
use crate::handles::lock;

struct Held {
    context: AnyContext,
    /// No other thread gets it while the handle is open.
    thread_id: u32,
    thread: Option<OwnedHandle>,
}

static HELD: Mutex<Vec<Held>> = Mutex::new(Vec::new());

fn own_id() -> u32 {
    // SAFETY: it takes no pointer.
    unsafe { GetCurrentThreadId() }
}

/// The calling thread's context.
pub(crate) fn held() -> Option<AnyContext> {
    lock(&HELD).iter().find(|held| held.thread_id == own_id()).map(|held| held.context.clone())
}

/// Holds this context for the calling thread, and returns the one that it held before.
pub(crate) fn hold(context: Option<AnyContext>) -> Option<AnyContext> {
    let (mut all, thread_id) = (lock(&HELD), own_id());
    let earlier = all.extract_if(.., |held| held.thread_id == thread_id).next();
    all.extend(context.map(|context| {
        // SAFETY: the result is null or a new handle.
        let thread = unsafe { HandleOrNull::from_raw_handle(OpenThread(THREAD_SYNCHRONIZE, FALSE, thread_id)) };
        Held { context, thread_id, thread: thread.try_into().ok() }
    }));
    earlier.map(|held| held.context)
}

/// A lock is held throughout, so that a second thread cannot find one of these still claimed.
pub(crate) fn take_abandoned(release: impl Fn(AnyContext)) {
    static RELEASING: Mutex<()> = Mutex::new(());
    // SAFETY: the handle is open.
    let has_ended = |thread: &OwnedHandle| unsafe { WaitForSingleObject(thread.as_raw_handle(), 0) } == WAIT_OBJECT_0;
    let _releasing = lock(&RELEASING);
    let ended: Vec<_> = lock(&HELD).extract_if(.., |held| held.thread.as_ref().is_some_and(has_ended)).collect();
    ended.into_iter().for_each(|held| release(held.context));
}

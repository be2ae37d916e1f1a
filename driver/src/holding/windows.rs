//! Nothing runs when a thread ends, because that would be under the loader lock. Its handle tells later.

use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
use std::sync::{Arc, Mutex};

use windows_sys::Win32::Foundation::{FALSE, WAIT_OBJECT_0};
use windows_sys::Win32::System::Threading::{GetCurrentThreadId, OpenThread, THREAD_SYNCHRONIZE, WaitForSingleObject};

use crate::context::Context;
use crate::handles::lock;

struct Held {
    context: Arc<Context>,
    /// No other thread gets it while the handle is open.
    thread_id: u32,
    thread: Option<OwnedHandle>,
}

static HELD: Mutex<Vec<Held>> = Mutex::new(Vec::new());

fn own_id() -> u32 {
    // SAFETY: it takes no pointer.
    unsafe { GetCurrentThreadId() }
}

pub(crate) fn held() -> Option<Arc<Context>> {
    lock(&HELD).iter().find(|held| held.thread_id == own_id()).map(|held| held.context.clone())
}

/// Returns the earlier one.
pub(crate) fn hold(context: Option<Arc<Context>>) -> Option<Arc<Context>> {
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
pub(crate) fn take_abandoned(release: impl Fn(&Context)) {
    static RELEASING: Mutex<()> = Mutex::new(());
    // SAFETY: the handle is open.
    let has_ended = |thread: &OwnedHandle| unsafe { WaitForSingleObject(thread.as_raw_handle(), 0) } == WAIT_OBJECT_0;
    let _releasing = lock(&RELEASING);
    let ended: Vec<_> = lock(&HELD).extract_if(.., |held| held.thread.as_ref().is_some_and(has_ended)).collect();
    ended.iter().for_each(|held| release(&held.context));
}

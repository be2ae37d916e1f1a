//! A destructor that runs when a thread ends hands its context over.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::{Mutex, OnceLock};

use super::AnyContext;
use crate::handles::lock;
use crate::process::{InUse, PerProcess};
use crate::thread;

type Held = (AnyContext, InUse);

thread_local! {
    /// Has no destructor: that would run at `exit`, before the program's `atexit` handlers make their last GL calls.
    static HELD: ManuallyDrop<RefCell<Option<Held>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

static ABANDONED: PerProcess<Mutex<Vec<AnyContext>>> = PerProcess::new();

/// The calling thread's context.
pub(crate) fn held() -> Option<AnyContext> {
    HELD.with(|held| held.borrow().as_ref().map(|(context, _)| context.clone()))
}

/// Holds this context for the calling thread, and returns the one that it held before.
pub(crate) fn hold(context: Option<AnyContext>) -> Option<AnyContext> {
    let entry = context.inspect(|_| watch_for_thread_end()).map(|context| (context, InUse::begin()));
    HELD.with(|held| held.replace(entry)).map(|(earlier, _)| earlier)
}

/// In a forked child, lets go of the thread's context without touching it. Says whether there was one.
pub(crate) fn forget() -> bool {
    HELD.with(|held| held.try_borrow_mut().ok()?.take()).map(std::mem::forget).is_some()
}

/// The lock is held throughout, so that a second thread cannot find one of these still claimed.
pub(crate) fn take_abandoned(release: impl Fn(AnyContext)) {
    lock(&ABANDONED).drain(..).for_each(release);
}

/// A pthread key's destructor runs when a thread ends, but not at `exit`.
fn watch_for_thread_end() {
    extern "C" fn abandon(_: *mut std::ffi::c_void) {
        // SAFETY: it is null.
        unsafe { thread::set_current(std::ptr::null_mut()) };
        lock(&ABANDONED).extend(hold(None));
    }
    static KEY: OnceLock<Option<libc::pthread_key_t>> = OnceLock::new();
    let key = KEY.get_or_init(|| {
        let mut key = 0;
        // SAFETY: `key` is valid for a write.
        (unsafe { libc::pthread_key_create(&mut key, Some(abandon)) } == 0).then_some(key)
    });
    if let Some(key) = *key {
        // SAFETY: the key is live, and its value only has to be other than null.
        unsafe { libc::pthread_setspecific(key, std::ptr::dangling()) };
    }
}

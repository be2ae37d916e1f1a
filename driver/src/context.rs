//! A context as every window system sees it: shared between threads, and current on at most one.

use std::cell::{RefCell, UnsafeCell};
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use gouraud::{Config, ShareGroup};

use crate::binding::{Binding, Targets};
use crate::current::{self, Slot};
use crate::device::{gpu, is_ending, settle_at_thread_end};
use crate::diagnostics::{Failure, Result, log_failure};
use crate::drawable::Drawable;
use crate::handles::lock;
use crate::process::{InUse, PerProcess};
use crate::refusal;

pub(crate) struct Context {
    /// Touched only by the thread that set `claimed`.
    slot: UnsafeCell<Slot>,
    claimed: AtomicBool,
    targets: Mutex<Option<Targets>>,
    share_group: ShareGroup,
}

// SAFETY: `claimed` is the lock on `slot`, and `Slot` is `Send`.
unsafe impl Sync for Context {}

type Held = (Arc<Context>, InUse);

thread_local! {
    /// Has no destructor: that would run at `exit`, before the program's `atexit` handlers make their last GL calls.
    static CURRENT: ManuallyDrop<RefCell<Option<Held>>> = const { ManuallyDrop::new(RefCell::new(None)) };
}

/// Contexts whose thread ended while they were current. A dying thread can no longer call wgpu, so the next caller
/// releases them.
static ABANDONED: PerProcess<Mutex<Vec<Arc<Context>>>> = PerProcess::new();

impl Context {
    /// A context that shares lists, textures and buffers with `share`.
    pub(crate) fn new(config: Config, share: Option<&Context>) -> Result<Arc<Self>> {
        refusal::withdraw();
        release_abandoned();
        let share_group = match share {
            Some(other) => other.share_group.clone(),
            None => ShareGroup::new(gpu()?),
        };
        let slot =
            UnsafeCell::new(Slot { gl: gouraud::Context::new(&share_group, config)?, binding: Binding::default() });
        Ok(Arc::new(Self { slot, claimed: AtomicBool::new(false), targets: Mutex::new(None), share_group }))
    }

    /// Makes a new context a debug context.
    #[cfg(target_os = "linux")]
    pub(crate) fn set_debug(&self) -> Result<()> {
        // SAFETY: it is new, so no call is using it.
        unsafe { self.with_gl(gouraud::Context::set_debug_context) }
    }

    /// The calling thread's context.
    pub(crate) fn current() -> Option<Arc<Self>> {
        CURRENT.with(|current| current.borrow().as_ref().map(|(context, _)| context.clone()))
    }

    pub(crate) fn is_current(&self) -> bool {
        Self::current().is_some_and(|current| std::ptr::eq(&*current, self))
    }

    /// What the context is bound to, on whichever thread.
    pub(crate) fn targets(&self) -> Option<Targets> {
        lock(&self.targets).clone()
    }

    /// Makes this the thread's context. On failure the earlier one stays current.
    pub(crate) fn make_current(self: &Arc<Self>, targets: Option<Targets>) -> Result<()> {
        let already_current = self.is_current();
        if !already_current {
            self.claim()?;
        }
        flush_before_leaving();
        // SAFETY: this thread holds the claim, and is not inside a GL call.
        let Slot { gl, binding } = unsafe { &mut *self.slot.get() };
        let bound = current::guard(Err(Failure::other("an internal error")), || binding.bind(gl, targets.clone()));
        if let Err(failure) = bound {
            self.claimed.store(already_current, Ordering::Release);
            return Err(failure);
        }
        let _earlier_targets = std::mem::replace(&mut *lock(&self.targets), targets);
        if let Some(earlier) = set_current(Some(self.clone())).filter(|_| !already_current) {
            earlier.unclaim();
        }
        watch_for_thread_end();
        settle_at_thread_end();
        Ok(())
    }

    /// Leaves the thread without a context.
    pub(crate) fn release_current() {
        if is_ending() {
            // Toolkits release their context in an exit handler, when nobody will see what is left to draw.
            with_current(|gl| gl.map(gouraud::Context::abandon));
        } else {
            flush_before_leaving();
        }
        if let Some(earlier) = set_current(None) {
            earlier.unclaim();
        }
    }

    /// Runs `call` on the GL state, unless the context is current on another thread.
    ///
    /// # Safety
    /// Not within a GL call or another `with_gl` on the same context.
    pub(crate) unsafe fn with_gl<R>(&self, call: impl FnOnce(&mut gouraud::Context) -> R) -> Result<R> {
        let borrowed = !self.is_current();
        if borrowed {
            self.claim()?;
        }
        // SAFETY: this thread holds the claim, and the caller promises that no other reference is live.
        let gl = unsafe { &mut (*self.slot.get()).gl };
        let result = current::guard(Err(Failure::other("an internal error")), || Ok(call(gl)));
        self.claimed.store(!borrowed, Ordering::Release);
        result
    }

    fn claim(&self) -> Result<()> {
        release_abandoned();
        if self.claimed.swap(true, Ordering::Acquire) { Err(Failure::Busy) } else { Ok(()) }
    }

    /// Lets go of the drawables, and lets other threads have the context. It must be current on none.
    fn unclaim(&self) {
        // SAFETY: the claim is still held, and no thread has the slot as its current one.
        let Slot { gl, binding } = unsafe { &mut *self.slot.get() };
        log_failure(binding.bind(gl, None));
        let _targets = lock(&self.targets).take();
        self.claimed.store(false, Ordering::Release);
    }
}

/// Runs `call` on the thread's slot, if it has one. For window-system entry points, which no GL call encloses.
fn with_slot<R>(call: impl FnOnce(Option<&mut Slot>) -> R) -> R {
    let context = Context::current();
    // SAFETY: this thread holds the claim, and is not inside a GL call.
    call(context.as_ref().map(|context| unsafe { &mut *context.slot.get() }))
}

/// Runs `call` on the thread's context, if it has one.
pub(crate) fn with_current<R>(call: impl FnOnce(Option<&mut gouraud::Context>) -> R) -> R {
    with_slot(|slot| call(slot.map(|slot| &mut slot.gl)))
}

/// What the thread's context draws to.
#[cfg(target_os = "linux")]
pub(crate) fn current_drawable() -> Option<Arc<Drawable>> {
    Some(Context::current()?.targets()?.draw)
}

/// Waits until the thread's drawing is done and the window system has the result.
#[cfg(target_os = "linux")]
pub(crate) fn finish_current() -> Result<()> {
    Ok(with_slot(|slot| slot.map_or(Ok(()), |Slot { gl, binding }| binding.flush(gl).and_then(|()| gl.finish())))?)
}

/// Gives what the thread's context is bound to the size of its window.
#[cfg(target_os = "linux")]
pub(crate) fn follow_current_size() -> Result<()> {
    with_slot(|slot| slot.map_or(Ok(()), |Slot { gl, binding }| binding.follow_size(gl)))
}

/// Shows a window's back buffer, with what the thread has drawn to it.
pub(crate) fn swap_buffers(window: &Drawable) -> Result<()> {
    with_slot(|slot| match slot.and_then(|Slot { gl, binding }| binding.end_frame_of(window).then_some(gl)) {
        Some(gl) => window.swap_buffers(Some(gl)),
        // Whichever thread draws there will not know that a frame has ended.
        None => window.swap_buffers(None).and_then(|()| window.follow_size(None)),
    })
}

/// The flush that every window system makes when a context stops being current.
fn flush_before_leaving() {
    log_failure(with_slot(|slot| slot.map_or(Ok(()), |Slot { gl, binding }| binding.flush(gl))));
}

fn set_current(context: Option<Arc<Context>>) -> Option<Arc<Context>> {
    // SAFETY: `CURRENT` keeps the slot alive for as long as it is set, and its claim keeps other threads out.
    unsafe { current::set(context.as_ref().map_or(std::ptr::null_mut(), |context| context.slot.get())) };
    let entry = context.map(|context| (context, InUse::begin()));
    CURRENT.with(|current| current.replace(entry)).map(|(earlier, _)| earlier)
}

/// In a forked child, swaps the thread's context for one with no device, which can still answer `glGetError`.
#[cfg(unix)]
pub(crate) fn disown_current() {
    let Some(inherited) = CURRENT.with(|current| current.try_borrow_mut().ok()?.take()) else { return };
    std::mem::forget(inherited);
    let stand_in = Box::new(Slot { gl: gouraud::Context::state_only(), binding: Binding::default() });
    // SAFETY: it is never freed, and this thread alone knows of it.
    unsafe { current::set(Box::into_raw(stand_in)) };
}

/// Releases the contexts of threads that have ended.
pub(crate) fn release_abandoned() {
    // The lock is held throughout, so that a second thread cannot find one of these still claimed.
    for context in lock(&ABANDONED).drain(..) {
        context.unclaim();
    }
}

/// A pthread key's destructor runs when a thread ends, but not at `exit`.
#[cfg(unix)]
fn watch_for_thread_end() {
    extern "C" fn abandon(_: *mut std::ffi::c_void) {
        lock(&ABANDONED).extend(set_current(None));
    }
    use std::sync::OnceLock;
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

/// Elsewhere a program releases its context before the thread ends.
#[cfg(not(unix))]
fn watch_for_thread_end() {}

//! A context as every window system sees it: shared between threads, and current on at most one.

use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use gouraud::{AttribMask, Config, ShareGroup, Specialization};
use gouraud_settings::variables;

use crate::binding::{Binding, Targets, is_exiting};
use crate::current::ContextState;
use crate::device::gpu;
use crate::diagnostics::{Failure, Result, log_failure};
use crate::drawable::Drawable;
use crate::handles::lock;
use crate::{clock, enhancements, holding, refusal, thread, version};

pub(crate) struct Context {
    /// Touched only by the thread that has set `claimed`.
    state: UnsafeCell<ContextState>,
    /// Whether a thread has the context: as its current one, or for the length of one call.
    claimed: AtomicBool,
    /// A copy of what `state` is bound to, for other threads to read.
    targets: Mutex<Option<Targets>>,
    share_group: Mutex<ShareGroup>,
}

// SAFETY: `claimed` is the lock on `state`, and `ContextState` is `Send`.
unsafe impl Sync for Context {}

impl Context {
    /// A context that shares lists, textures and buffers with `share`.
    pub(crate) fn new(config: Config, share: Option<&Context>) -> Result<Arc<Self>> {
        refusal::postpone();
        release_abandoned();
        let share_group = match share {
            Some(other) => lock(&other.share_group).clone(),
            None => ShareGroup::new(gpu()?),
        };
        let mut gl = gouraud::Context::new(&share_group, config)?;
        gl.set_version(version::offered())?;
        gl.set_strict_glsl(std::env::var_os(variables::GLSL).is_some_and(|mode| mode == "strict"));
        enhancements::apply(&mut gl)?;
        if std::env::var_os(variables::REPEATABLE).is_some() {
            gl.set_specialization(Specialization::Never);
        }
        Ok(Arc::new(Self {
            state: UnsafeCell::new(ContextState { gl, binding: Binding::default() }),
            claimed: AtomicBool::new(false),
            targets: Mutex::new(None),
            share_group: share_group.into(),
        }))
    }

    /// Makes a new context a debug context.
    pub(crate) fn set_debug(&self) -> Result<()> {
        // SAFETY: it is new, so no call is using it.
        unsafe { self.with_gl(gouraud::Context::set_debug_context) }
    }

    /// The calling thread's context.
    pub(crate) fn current() -> Option<Arc<Self>> {
        holding::held()?.downcast().ok()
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
        let ContextState { gl, binding } = unsafe { &mut *self.state.get() };
        let bound = thread::as_busy(Err(Failure::other("an internal error")), || binding.bind(gl, targets.clone()));
        if let Err(failure) = bound {
            self.claimed.store(already_current, Ordering::Release);
            return Err(failure);
        }
        let _earlier_targets = std::mem::replace(&mut *lock(&self.targets), targets);
        if let Some(earlier) = set_current(Some(self.clone())).filter(|_| !already_current) {
            earlier.unclaim();
        }
        clock::offer_lead();
        #[cfg(unix)]
        crate::exit::settle_at_thread_end();
        Ok(())
    }

    /// Leaves the thread without a context.
    pub(crate) fn release_current() {
        // Toolkits release their context in an exit handler, when nobody will see what is left to draw.
        if !is_exiting() {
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
        let gl = unsafe { &mut (*self.state.get()).gl };
        let result = thread::as_busy(Err(Failure::other("an internal error")), || Ok(call(gl)));
        self.claimed.store(!borrowed, Ordering::Release);
        result
    }

    /// Shares the objects of `owner` from now on.
    ///
    /// # Safety
    /// As for `with_gl`.
    #[cfg(windows)]
    pub(crate) unsafe fn join(&self, owner: &Self) -> Result<gouraud::Result> {
        let group = lock(&owner.share_group).clone();
        // SAFETY: the caller's promise.
        unsafe { self.with_gl(|gl| gl.join_share_group(&group).map(|()| *lock(&self.share_group) = group)) }
    }

    /// # Safety
    /// As for `with_gl`, on both.
    pub(crate) unsafe fn copy_state_from(&self, source: &Self, mask: AttribMask) -> Result<gouraud::Result> {
        if std::ptr::eq(self, source) {
            return Ok(Ok(()));
        }
        // SAFETY: the two differ, and the rest is the caller's promise.
        unsafe { source.with_gl(|source| self.with_gl(|gl| gl.copy_state_from(source, mask))) }?
    }

    fn claim(&self) -> Result<()> {
        release_abandoned();
        if self.claimed.swap(true, Ordering::Acquire) { Err(Failure::Busy) } else { Ok(()) }
    }

    /// Lets go of the drawables, and lets other threads have the context. It must be current on none.
    fn unclaim(&self) {
        // SAFETY: the claim is still held, and no thread has the state as its current one.
        let ContextState { gl, binding } = unsafe { &mut *self.state.get() };
        log_failure(binding.bind(gl, None));
        let _targets = lock(&self.targets).take();
        self.claimed.store(false, Ordering::Release);
    }
}

/// Runs `call` on the thread's state, if it has one. For window-system entry points, which no GL call encloses.
fn with_state<R>(call: impl FnOnce(Option<&mut ContextState>) -> R) -> R {
    let context = Context::current();
    // SAFETY: this thread holds the claim, and is not inside a GL call.
    call(context.as_ref().map(|context| unsafe { &mut *context.state.get() }))
}

/// Runs `call` on the thread's context, if it has one.
pub(crate) fn with_current<R>(call: impl FnOnce(Option<&mut gouraud::Context>) -> R) -> R {
    with_state(|state| call(state.map(|state| &mut state.gl)))
}

/// What the thread's context draws to.
pub(crate) fn current_drawable() -> Option<Arc<Drawable>> {
    Some(Context::current()?.targets()?.draw)
}

/// Waits until the thread's drawing is done and the window system has the result.
pub(crate) fn finish_current() -> Result<()> {
    Ok(with_state(|state| {
        state.map_or(Ok(()), |ContextState { gl, binding }| binding.finish(gl).and_then(|()| gl.finish()))
    })?)
}

/// Gives what the thread's context is bound to the size of its window.
pub(crate) fn follow_current_size() -> Result<()> {
    with_state(|state| state.map_or(Ok(()), |ContextState { gl, binding }| binding.follow_size(gl)))
}

/// Shows a window's back buffer, with what the thread has drawn to it.
pub(crate) fn swap_buffers(window: &Drawable) -> Result<()> {
    with_state(|state| {
        match state.and_then(|ContextState { gl, binding }| binding.end_frame_of(window).then_some(gl)) {
            Some(gl) => window.swap_buffers(Some(gl)),
            // Whichever thread draws there will not know that a frame has ended.
            None => window.swap_buffers(None).and_then(|()| window.follow_size(None)),
        }
    })
}

/// The flush that every window system makes when a context stops being current.
fn flush_before_leaving() {
    log_failure(with_state(|state| state.map_or(Ok(()), |ContextState { gl, binding }| binding.flush(gl))));
}

/// Has the thread's GL calls go to this context, and returns the one that they went to before.
fn set_current(context: Option<Arc<Context>>) -> Option<Arc<Context>> {
    #[cfg(unix)]
    disown_in_forked_children();
    let state = context.as_ref().map_or(std::ptr::null_mut(), |context| context.state.get());
    // SAFETY: `holding` keeps the state alive for as long as it is set, and its claim keeps other threads out.
    unsafe { thread::set_current(state.cast()) };
    holding::hold(context.map(|context| context as _))?.downcast().ok()
}

/// Has a forked child swap its thread's context for one with no device, which can still answer `glGetError`.
#[cfg(unix)]
fn disown_in_forked_children() {
    static WATCHING: std::sync::Once = std::sync::Once::new();
    extern "C" fn in_child() {
        if holding::forget() {
            let mut stand_in =
                Box::new(ContextState { gl: gouraud::Context::state_only(), binding: Binding::default() });
            log_failure(stand_in.gl.set_version(version::offered()));
            // SAFETY: it is never freed, and this thread alone knows of it.
            unsafe { thread::set_current(Box::into_raw(stand_in).cast()) };
        }
    }
    // SAFETY: the handler takes no arguments, and the library is never unloaded. It runs after that of `fork.rs`, which
    // is older.
    WATCHING.call_once(|| _ = unsafe { libc::pthread_atfork(None, None, Some(in_child)) });
}

/// Releases the contexts of threads that have ended.
pub(crate) fn release_abandoned() {
    holding::take_abandoned(|context| context.downcast_ref().into_iter().for_each(Context::unclaim));
}

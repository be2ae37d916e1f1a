//! `ARB_sync`: fences, which tell when the device has done the work before them.

use crate::gl::context::labels::checked_label;
use crate::gl::context::names::Names;
use crate::sync::lock;
use crate::{Context, Result, SyncCondition, SyncParam, WaitOutcome};
use std::sync::atomic::{AtomicBool, Ordering::Acquire, Ordering::Release};
use std::sync::{Arc, MutexGuard};
use std::time::{Duration, Instant};

const GL_SYNC_FENCE: i32 = 0x9116;
const GL_UNSIGNALED: i32 = 0x9118;
const GL_SIGNALED: i32 = 0x9119;
const GL_SYNC_FLUSH_COMMANDS_BIT: u32 = 1;
/// The device's own wait would also be for the work after the fence, so it is polled this often.
const PAUSE: Duration = Duration::from_micros(100);

/// Whether it has been signalled.
pub(crate) type Fence = Arc<AtomicBool>;

impl Context {
    /// Sends what has been drawn to the device, and returns the name of a sync object that is signalled when that is done.
    /// `flags` must be 0. What is drawn for a host's pass is the host's to wait for.
    ///
    /// ```
    /// use gouraud::{Context, GlVersion, SyncCondition, WaitOutcome};
    ///
    /// let mut gl = Context::headless(8, 8)?;
    /// gl.set_version(GlVersion::V2_1)?;
    /// gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    /// let fence = gl.fence_sync(SyncCondition::GpuCommandsComplete, 0)?;
    /// assert_ne!(gl.client_wait_sync(fence, 0, u64::MAX)?, WaitOutcome::TimeoutExpired);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    #[doc(alias = "glFenceSync")]
    pub fn fence_sync(&mut self, condition: SyncCondition, flags: u32) -> Result<u32> {
        const CALL: &str = "glFenceSync";
        let SyncCondition::GpuCommandsComplete = condition;
        drop(self.fences(CALL)?);
        ensure!(flags == 0, InvalidValue, CALL, "flags is {flags:#x}; accepted: 0");
        self.submit()?;
        let fence = Fence::new(self.shared.0.gpu.is_none().into());
        if let Some(gpu) = &self.shared.0.gpu {
            let fence = fence.clone();
            gpu.queue().on_submitted_work_done(move || fence.store(true, Release));
        }
        self.fences(CALL)?.add(CALL, fence)
    }

    /// Deletes a sync object. 0 is ignored.
    #[doc(alias = "glDeleteSync")]
    pub fn delete_sync(&mut self, sync: u32) -> Result {
        if self.fences("glDeleteSync")?.remove(sync).is_some() || sync == 0 {
            Ok(())
        } else {
            no_sync("glDeleteSync", sync)
        }
    }

    /// Whether there is a sync object of this name.
    #[doc(alias = "glIsSync")]
    pub fn is_sync(&self, sync: u32) -> Result<bool> {
        Ok(self.fences("glIsSync")?.is_used(sync))
    }

    /// Waits until a sync object is signalled, for at most `timeout` nanoseconds. `flags` is 0 or
    /// `GL_SYNC_FLUSH_COMMANDS_BIT`, which means nothing since the work has been sent.
    ///
    /// # Errors
    ///
    /// `WouldBlock` in a browser, unless `timeout` is 0.
    #[doc(alias = "glClientWaitSync")]
    pub fn client_wait_sync(&mut self, sync: u32, flags: u32, timeout: u64) -> Result<WaitOutcome> {
        const CALL: &str = "glClientWaitSync";
        let fence = self.fence(CALL, sync)?;
        let is_known = flags & !GL_SYNC_FLUSH_COMMANDS_BIT == 0;
        ensure!(is_known, InvalidValue, CALL, "flags is {flags:#x}; accepted: 0, GL_SYNC_FLUSH_COMMANDS_BIT");
        if self.is_signaled(CALL, &fence)? {
            return Ok(WaitOutcome::AlreadySignaled);
        }
        if timeout > 0 {
            ensure!(
                !cfg!(target_family = "wasm"),
                WouldBlock,
                CALL,
                "a browser cannot wait for the device; use a timeout of 0"
            );
            let start = Instant::now();
            while let Some(left) = Duration::from_nanos(timeout).checked_sub(start.elapsed()) {
                std::thread::sleep(left.min(PAUSE));
                if self.is_signaled(CALL, &fence)? {
                    return Ok(WaitOutcome::ConditionSatisfied);
                }
            }
        }
        Ok(WaitOutcome::TimeoutExpired)
    }

    /// Has later work follow that of a sync object. It always does, since the device has one queue. `flags` must be 0, and
    /// `timeout` `u64::MAX`.
    #[doc(alias = "glWaitSync")]
    pub fn wait_sync(&mut self, sync: u32, flags: u32, timeout: u64) -> Result {
        const CALL: &str = "glWaitSync";
        self.fence(CALL, sync)?;
        ensure!(flags == 0, InvalidValue, CALL, "flags is {flags:#x}; accepted: 0");
        ensure!(timeout == u64::MAX, InvalidValue, CALL, "timeout is {timeout}; accepted: GL_TIMEOUT_IGNORED");
        Ok(())
    }

    /// Reads a property of a sync object, as a GL value.
    #[doc(alias = "glGetSynciv")]
    pub fn get_synciv(&self, sync: u32, pname: SyncParam) -> Result<i32> {
        let fence = self.fence("glGetSynciv", sync)?;
        Ok(match pname {
            SyncParam::ObjectType => GL_SYNC_FENCE,
            SyncParam::Condition => SyncCondition::GpuCommandsComplete.into(),
            SyncParam::Status if self.is_signaled("glGetSynciv", &fence)? => GL_SIGNALED,
            SyncParam::Status => GL_UNSIGNALED,
            SyncParam::Flags => 0,
        })
    }

    /// [`object_label`](Self::object_label) for a sync object.
    #[doc(alias = "glObjectPtrLabel")]
    pub fn object_ptr_label(&mut self, sync: u32, label: &str) -> Result {
        const CALL: &str = "glObjectPtrLabel";
        self.labelled_fences(CALL, sync)?.labels.insert(sync, checked_label(CALL, label)?);
        Ok(())
    }

    /// [`get_object_label`](Self::get_object_label) for a sync object.
    #[doc(alias = "glGetObjectPtrLabel")]
    pub fn get_object_ptr_label(&self, sync: u32) -> Result<String> {
        Ok(self.labelled_fences("glGetObjectPtrLabel", sync)?.labels.get(&sync).cloned().unwrap_or_default())
    }

    /// The calls for labels are also OpenGL 1.5's, where no name is that of a sync object.
    fn labelled_fences(&self, call: &'static str, sync: u32) -> Result<MutexGuard<'_, Names<Fence>>> {
        self.outside_begin_end(call)?;
        Some(lock(&self.shared.0.fences)).filter(|fences| fences.is_used(sync)).map_or_else(|| no_sync(call, sync), Ok)
    }

    fn fences(&self, call: &'static str) -> Result<MutexGuard<'_, Names<Fence>>> {
        self.require_2_1(call)?;
        self.outside_begin_end(call)?;
        Ok(lock(&self.shared.0.fences))
    }

    fn fence(&self, call: &'static str, sync: u32) -> Result<Fence> {
        self.fences(call)?.get(sync).cloned().map_or_else(|| no_sync(call, sync), Ok)
    }

    fn is_signaled(&self, call: &'static str, fence: &Fence) -> Result<bool> {
        if let Some(gpu) = self.shared.0.gpu.as_ref().filter(|_| !fence.load(Acquire)) {
            gpu.poll();
            gpu.check(call)?;
        }
        Ok(fence.load(Acquire))
    }
}

fn no_sync<T>(call: &'static str, sync: u32) -> Result<T> {
    bail!(InvalidValue, call, "{sync:#x} is not a sync object")
}

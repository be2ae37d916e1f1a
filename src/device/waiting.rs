//! Waiting for the device, and hearing of its trouble.

use super::Gpu;
use crate::sync::lock;
use crate::{Error, ErrorKind, Result};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A browser's one thread must return to its event loop before the device can answer.
pub(super) const CAN_BLOCK: bool = !cfg!(target_family = "wasm");

/// What the device's handlers have reported. They are set only on a device that we opened.
#[derive(Default)]
pub(super) struct Trouble {
    pub lost: Option<String>,
    pub unreported: Option<(ErrorKind, String)>,
}

/// Fails where `call` cannot wait.
pub(super) fn check_can_block(call: &'static str) -> Result {
    let instead = match call {
        "Gpu::new" | "Gpu::from_instance" => "Gpu::new_async",
        "picture" => "Context::picture_async",
        "glGetQueryObject" => "Context::query_result_async",
        "glFinish" | "Gpu::wait_idle" => "Context::finish_async",
        "glReadPixels" => "Context::read_pixels_async",
        _ => "Context::read_pixels_async, for a texture through a framebuffer object",
    };
    ensure!(CAN_BLOCK, WouldBlock, call, "a browser cannot wait for the device; use {instead}");
    Ok(())
}

impl Gpu {
    /// Ends once the work that has been submitted when it is first polled is done. It needs no runtime.
    pub(crate) async fn finished(&self, call: &'static str) -> Result {
        self.check(call)?;
        let (sender, outcome) = futures_channel::oneshot::channel();
        if CAN_BLOCK {
            let (gpu, thread) = (self.clone(), std::thread::Builder::new().name("gouraud waiter".into()));
            // The device must be let go before the program is woken, which may then exit.
            _ = thread.spawn(move || {
                let outcome = gpu.wait(call, None);
                drop(gpu);
                _ = sender.send(outcome);
            });
        } else {
            self.queue().on_submitted_work_done(move || _ = sender.send(Ok(())));
        }
        let Ok(outcome) = outcome.await else { bail!(Device, call, "nothing could wait for the device") };
        outcome.and_then(|()| self.check(call))
    }

    /// Waits for one submission, or for all.
    pub(crate) fn wait(&self, call: &'static str, submission_index: Option<wgpu::SubmissionIndex>) -> Result {
        self.check(call)?;
        check_can_block(call)?;
        if let Err(error) = self.maintain(wgpu::PollType::Wait { submission_index, timeout: None }) {
            bail!(Device, call, "{error}");
        }
        self.check(call)
    }

    /// Says whether the submission is done. Any trouble is left for the next [`check`](Self::check).
    pub(super) fn wait_unchecked(&self, submission: wgpu::SubmissionIndex) -> bool {
        let waited = self.maintain(wgpu::PollType::Wait { submission_index: Some(submission), timeout: None });
        waited.is_ok() && lock(&self.0.trouble).lost.is_none()
    }

    /// Collects finished work without waiting.
    pub(crate) fn poll(&self) {
        // Only a wait can fail.
        let _ = self.maintain(wgpu::PollType::Poll);
    }

    /// wgpu panics if it is a poll that finds the device lost.
    pub(super) fn maintain(&self, how: wgpu::PollType) -> Result<(), wgpu::PollError> {
        catch_unwind(AssertUnwindSafe(|| self.device().poll(how).map(drop))).unwrap_or_else(|_| {
            lock(&self.0.trouble).lost.get_or_insert_with(|| "it failed while being polled".into());
            Ok(())
        })
    }

    /// Fails if the device is lost, or has reported an error since the last check.
    pub(crate) fn check(&self, call: &'static str) -> Result {
        let answers = self.0.opened.is_some() || self.still_maps();
        ensure!(answers, Device, call, "the host's device is lost or full; make a new Gpu from its next one");
        let mut trouble = lock(&self.0.trouble);
        if let Some(reason) = &trouble.lost {
            bail!(Device, call, "the device is lost ({}); open a new Gpu", reason.trim());
        }
        trouble.unreported.take().map_or(Ok(()), |(kind, reason)| Err(Error::new(kind, call, reason)))
    }

    /// Like [`check`](Self::check) for a call that does not wait, and so would hear of a loss only later.
    pub(crate) fn check_now(&self, call: &'static str) -> Result {
        if self.0.opened.is_some() && !self.still_maps() { self.wait(call, None) } else { self.check(call) }
    }

    /// Only the host is told when its device is lost. Going on would raise errors in its handler, which by default panics.
    fn still_maps(&self) -> bool {
        let probe = self.device().create_buffer(&wgpu::BufferDescriptor {
            label: Some("gouraud probe"),
            size: wgpu::COPY_BUFFER_ALIGNMENT,
            usage: wgpu::BufferUsages::MAP_WRITE | wgpu::BufferUsages::COPY_SRC,
            mapped_at_creation: true,
        });
        probe.get_mapped_range_mut(..).is_ok()
    }
}

//! A recording that has been encoded. A read or a swap can still join it, so that the two are one submission.

use super::attachments::Attachments;
use super::framebuffer::Contents;
use super::present::{Occasion, PendingFrame};
use super::stores::Layer;
use super::{Framebuffer, Gpu, Reading};
use crate::Result;
use crate::draw::{SharedTransfers, Surface, Values};
use std::sync::MutexGuard;

/// Commands on their way to the queue. They are submitted at the latest when this is dropped.
pub(super) struct Work<'a> {
    pub gpu: &'a Gpu,
    encoder: Option<wgpu::CommandEncoder>,
    /// Locked until they are submitted, so that no other context's draws can overtake them.
    early_transfers: Option<MutexGuard<'a, SharedTransfers>>,
}

impl<'a> Work<'a> {
    /// None yet.
    pub fn new(gpu: &'a Gpu) -> Self {
        Self { gpu, encoder: None, early_transfers: None }
    }

    pub fn of(gpu: &'a Gpu, encoder: wgpu::CommandEncoder, early: Option<MutexGuard<'a, SharedTransfers>>) -> Self {
        Self { gpu, encoder: Some(encoder), early_transfers: early }
    }

    pub fn encoder(&mut self) -> &mut wgpu::CommandEncoder {
        self.encoder.get_or_insert_with(|| self.gpu.encoder())
    }

    /// Submits what there is so far, even if that is nothing.
    pub fn submit(&mut self) -> wgpu::SubmissionIndex {
        let submission = self.gpu.submit(self.encoder.take().unwrap_or_else(|| self.gpu.encoder()));
        self.early_transfers = None;
        submission
    }

    /// Must precede a wait for the display, which other contexts should not share.
    pub fn let_others_go_on(&mut self) {
        if self.early_transfers.is_some() {
            self.submit();
        }
    }

    /// Submits what there is so far, if anything.
    pub fn flush(&mut self) {
        if self.encoder.is_some() {
            self.submit();
        }
    }
}

impl Drop for Work<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.flush();
        }
    }
}

/// The framebuffers that a context draws to and reads from, locked.
#[derive(Default)]
pub(super) struct Windows<'a> {
    drawn: Option<(&'a Framebuffer, MutexGuard<'a, Contents>)>,
    /// `None` if it is the same one.
    read: Option<MutexGuard<'a, Contents>>,
}

impl<'a> Windows<'a> {
    pub fn lock([drawn, read]: [&'a Framebuffer; 2]) -> Self {
        // In the order of their addresses, since another thread may use the two the other way round.
        let early_read = (read.address() < drawn.address()).then(|| read.lock());
        let locked = Some((drawn, drawn.lock()));
        Self { drawn: locked, read: early_read.or_else(|| (read.address() > drawn.address()).then(|| read.lock())) }
    }

    pub fn drawn(&mut self) -> Option<&mut Attachments> {
        Some(&mut self.drawn.as_mut()?.1.attachments)
    }

    pub fn read(&mut self) -> Option<&mut Attachments> {
        Some(&mut self.read.as_mut().or(self.drawn.as_mut().map(|(_, contents)| contents))?.attachments)
    }
}

/// Dropping it submits the work, and then lets go of the framebuffers.
pub(crate) struct Encoded<'a> {
    pub(super) work: Work<'a>,
    pub(super) windows: Windows<'a>,
    /// What the context's last read of a texture or a renderbuffer was copied to.
    pub(super) read_buffer: &'a mut Option<wgpu::Buffer>,
}

impl Encoded<'_> {
    pub fn has_work(&self) -> bool {
        self.work.encoder.is_some()
    }

    /// Shows the front buffer, if it has changed and there is somewhere to show it.
    pub fn show_front(mut self, call: &'static str) -> Result {
        self.show(call, Occasion::Flush)
    }

    pub fn swap_buffers(mut self) -> Result {
        self.windows.drawn().map(Attachments::swap);
        self.show("swap_buffers", Occasion::Swap)
    }

    /// Swaps, and starts to fetch the frame in place of showing it. `None` if it has no pixels.
    pub fn swap_buffers_deferred(mut self) -> Option<PendingFrame> {
        let (_, contents) = self.windows.drawn.as_mut()?;
        contents.attachments.swap();
        let frame = PendingFrame::start(&mut self.work, &mut contents.attachments);
        contents.end_frame(&mut self.work);
        frame
    }

    fn show(&mut self, call: &'static str, occasion: Occasion) -> Result {
        let Some((framebuffer, contents)) = &mut self.windows.drawn else { return Ok(()) };
        framebuffer.show(contents, &mut self.work, call, occasion)
    }

    pub fn read<R>(
        mut self,
        call: &'static str,
        surface: &Surface,
        values: Values,
        read: impl FnOnce(Reading) -> Result<R>,
    ) -> Result<R> {
        let (gpu, work) = (self.work.gpu, &mut self.work);
        gpu.check(call)?;
        let (attachments, buffer) = match *surface {
            Surface::Stored(ref subresource) => {
                let image = Layer::of(gpu, subresource).current(values);
                return read(Reading::new(work, call, image, values, self.read_buffer));
            }
            Surface::Drawn(buffer) => (self.windows.drawn(), buffer),
            Surface::Read(buffer) => (self.windows.read(), buffer),
        };
        let Some(attachments) = attachments else { bail!(InvalidOperation, call, "the context has no framebuffer") };
        read(attachments.reading(work, call, buffer, values))
    }
}

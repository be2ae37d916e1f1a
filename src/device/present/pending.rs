//! A frame that is shown by whoever waits for it.

use crate::Result;
use crate::device::attachments::Attachments;
use crate::device::encoded::Work;
use crate::device::fetch::Fetch;
use crate::draw::{Values, WindowBuffer};
use crate::state::Rect;
use crate::sync::lock;
use std::sync::{Arc, Mutex, Weak};

/// A frame on its way to main memory, from [`Context::swap_buffers_deferred`](crate::Context::swap_buffers_deferred).
///
/// It does not change with the framebuffer, and can be sent to another thread.
pub struct PendingFrame {
    fetch: Fetch,
    size: (u32, u32),
    /// Where its buffer goes afterwards.
    spares: Weak<Mutex<Vec<wgpu::Buffer>>>,
}

impl PendingFrame {
    /// For the front buffer. `None` if that has no pixels.
    pub(in crate::device) fn start(work: &mut Work, attachments: &mut Attachments) -> Option<Self> {
        let whole = Some(Rect::of_size(attachments.size)).filter(|whole| !whole.is_empty())?;
        attachments.front_changed = false;
        let (front, spare) = (attachments.readable(work.encoder(), WindowBuffer::Front), &attachments.frame_buffers);
        let buffer = lock(spare).pop();
        let fetch = Fetch::start(work, "swap_buffers", front.current(Values::Colors), Values::Colors, whole, buffer);
        Some(Self { fetch, size: whole.size(), spares: Arc::downgrade(spare) })
    }

    /// Waits for the device, and gives `show` the frame as [`Framebuffer::callback`](crate::Framebuffer::callback) would:
    /// its size, and its RGBA rows from the top.
    ///
    /// # Errors
    ///
    /// `Device` if the device is lost, and `WouldBlock` in a browser.
    pub fn wait<R>(self, show: impl FnOnce((u32, u32), &mut dyn Iterator<Item = &[[u8; 4]]>) -> R) -> Result<R> {
        let shown = self.fetch.wait_aside(|rows| show(self.size, &mut rows.rev()))?;
        self.spares.upgrade().inspect(|spares| lock(spares).push(self.fetch.buffer));
        Ok(shown)
    }
}

impl std::fmt::Debug for PendingFrame {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PendingFrame").field("size", &self.size).finish_non_exhaustive()
    }
}

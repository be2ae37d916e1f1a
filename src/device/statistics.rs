//! Counts of the work that a device has been given.

use super::Gpu;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// What all the contexts and framebuffers of a [`Gpu`] have given it so far. Drawing counts once it is submitted.
///
/// ```
/// use gouraud::{Config, Context, Gpu};
///
/// let gpu = Gpu::new()?;
/// let mut gl = Context::offscreen(&gpu, 8, 8, Config::default())?;
/// let before = gpu.statistics();
/// gl.rectf(-1.0, -1.0, 0.0, 0.0)?;
/// gl.rectf(0.0, 0.0, 1.0, 1.0)?;
/// gl.flush()?;
/// // The two rectangles were merged.
/// assert_eq!(gpu.statistics().since(before).draws, 1);
/// # Ok::<(), gouraud::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Submissions to the queue.
    pub submissions: u64,
    /// Render passes for clears and draws. Those of copies, and a host's, do not count.
    pub passes: u64,
    /// Draws in those passes, after merging.
    pub draws: u64,
    /// Bytes of vertices, indices, state and texels that were sent from main memory.
    pub uploaded_bytes: u64,
}

impl Statistics {
    /// What has been added since an earlier reading, such as that before a frame.
    pub fn since(self, earlier: Self) -> Self {
        Self {
            submissions: self.submissions.saturating_sub(earlier.submissions),
            passes: self.passes.saturating_sub(earlier.passes),
            draws: self.draws.saturating_sub(earlier.draws),
            uploaded_bytes: self.uploaded_bytes.saturating_sub(earlier.uploaded_bytes),
        }
    }
}

/// A field of [`Statistics`].
#[derive(Clone, Copy)]
pub(super) enum Counter {
    Submissions,
    Passes,
    Draws,
    UploadedBytes,
}

/// By [`Counter`].
pub(super) type Counters = [AtomicU64; 4];

impl Gpu {
    /// How much work it has been given.
    pub fn statistics(&self) -> Statistics {
        let [submissions, passes, draws, uploaded_bytes] = self.0.counters.each_ref().map(|count| count.load(Relaxed));
        Statistics { submissions, passes, draws, uploaded_bytes }
    }

    #[inline]
    pub(super) fn count(&self, counter: Counter, amount: u64) {
        self.0.counters[counter as usize].fetch_add(amount, Relaxed);
    }
}

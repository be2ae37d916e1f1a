//! Keeps a program from running ahead of the device without bound, and so limits its latency and the buffers in use.
//!
//! A program that swaps is held back by frames. The limits on submissions are for one that does not, or whose frames
//! are huge.

use super::Gpu;
use crate::sync::lock;
use wgpu::SubmissionIndex;

/// What a device has been given since its last *milestone*: a submission that must be done by the time of the next.
#[derive(Default)]
pub(super) struct SubmissionLead {
    latest: Option<SubmissionIndex>,
    milestone: Option<SubmissionIndex>,
    submissions: u32,
    uploaded_before: u64,
}

/// The last submissions of a framebuffer's frames that may be unfinished, from the newest.
#[derive(Default)]
pub(super) struct FrameLead([Option<SubmissionIndex>; 2]);

impl FrameLead {
    /// Must follow the frame's last submission.
    pub fn end_frame(&mut self, gpu: &Gpu) {
        self.0.rotate_right(1);
        let latest = lock(&gpu.0.lead).latest.clone();
        gpu.catch_up(std::mem::replace(&mut self.0[0], latest));
    }
}

impl Gpu {
    /// Must follow each submission.
    pub(super) fn limit_lead(&self, submission: &SubmissionIndex) {
        const BYTES_BETWEEN_MILESTONES: u64 = 48 << 20;
        let (mut lead, uploaded) = (lock(&self.0.lead), self.statistics().uploaded_bytes);
        lead.latest = Some(submission.clone());
        lead.submissions += 1;
        if lead.submissions >= self.tuning().submissions_between_milestones()
            || uploaded - lead.uploaded_before >= BYTES_BETWEEN_MILESTONES
        {
            (lead.submissions, lead.uploaded_before) = (0, uploaded);
            let overdue = lead.milestone.replace(submission.clone());
            drop(lead);
            self.catch_up(overdue);
        }
    }

    fn catch_up(&self, submission: Option<SubmissionIndex>) {
        submission.map(|submission| self.wait_unchecked(submission));
    }
}

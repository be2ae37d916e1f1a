//! Drawing to a multisampled target while `GL_MULTISAMPLE` is off, which wgpu has no switch for.
//!
//! Each sample must then get what its pixel's centre would. So the draw is made once for each sample, with the others
//! masked, and moved by that sample's offset from the centre. It is the viewport that moves, so all rounds clip alike.

use super::{Recording, Target};
use crate::Capability;
use crate::program::ViewBlock;
use crate::state::State;

/// In eighths of a pixel, to the right and to later rows of the device. Vulkan, Metal and DX12 agree on them.
const SAMPLE_OFFSETS: [[f32; 2]; 4] = [[-1.0, -3.0], [3.0, -1.0], [-3.0, 1.0], [1.0, 3.0]];

const BLOCK_STEP: usize = size_of::<ViewBlock>().next_multiple_of(Recording::BLOCK_ALIGNMENT);

/// For each round of a draw whose first view block is at `first`: its own, and how far to move the viewport.
pub(crate) fn sample_rounds(first: u32) -> impl Iterator<Item = (u32, [f32; 2])> {
    (first..).step_by(BLOCK_STEP).zip(SAMPLE_OFFSETS.map(|offset| offset.map(|eighths| eighths / 8.0)))
}

impl State {
    /// Only a host's pass can have another number of samples, and there edges stay smooth.
    pub(super) fn centers_samples(&self, target: &Target) -> bool {
        target.config.samples as usize == SAMPLE_OFFSETS.len() && !self.is(Capability::Multisample)
    }
}

impl Recording {
    /// Like [`place_block`](Self::place_block), with a copy of `view` for each sample.
    pub(super) fn place_view_for_each_sample(&mut self, previous: u32, view: ViewBlock) -> u32 {
        let mut bytes = [[0; BLOCK_STEP]; SAMPLE_OFFSETS.len()];
        for (sample, [x, y]) in SAMPLE_OFFSETS.into_iter().enumerate() {
            let sample_offset = [x / 8.0, y / 8.0 * view.fragment_to_window[2]];
            let block = ViewBlock { sample_mask: 1 << sample, sample_offset, ..view };
            bytes[sample][..size_of::<ViewBlock>()].copy_from_slice(bytemuck::bytes_of(&block));
        }
        self.place_bytes(previous, bytes.as_flattened())
    }
}

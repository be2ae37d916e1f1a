//! Whether colours are clamped to 0 to 1. The state keeps them as they were given, and they are clamped where they are used.

use super::{Row, State};
use crate::{AttribMask, ClampMode, ClampTarget};

/// NaN becomes 0.
#[inline]
pub(crate) fn clamped_if(clamps: bool, color: Row) -> Row {
    if clamps { color.map(|part| if part > 0.0 { part.min(1.0) } else { 0.0 }) } else { color }
}

impl State {
    /// `has_floats` says whether any colour buffer that counts holds floats.
    #[inline]
    pub(crate) fn clamps_for(&self, colors: ClampTarget, has_floats: bool) -> bool {
        match self.clamp_modes[colors as usize] {
            ClampMode::FixedOnly => !has_floats,
            mode => mode == ClampMode::True,
        }
    }

    /// For a draw.
    #[inline]
    pub(crate) fn clamps(&self, colors: ClampTarget) -> bool {
        self.clamps_for(colors, self.draws_floats)
    }

    /// One of the state's colours, as a draw's fragments get it.
    #[inline]
    pub(crate) fn for_fragments(&self, color: Row) -> Row {
        clamped_if(self.clamps(ClampTarget::FragmentColor), color)
    }

    pub(super) fn copy_clamp_modes(&mut self, from: &Self, mask: AttribMask) {
        let groups = [AttribMask::LIGHTING, AttribMask::COLOR_BUFFER, AttribMask::COLOR_BUFFER];
        for ((own, from), group) in self.clamp_modes.iter_mut().zip(from.clamp_modes).zip(groups) {
            if mask.intersects(group | AttribMask::ENABLE) {
                *own = from;
            }
        }
    }
}

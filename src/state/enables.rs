//! The switches of `glEnable` that are not per texture unit.

use crate::Capability;

/// One bit for each [`Capability`], in declaration order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Enables(u128);

impl Default for Enables {
    fn default() -> Self {
        Self(1 << Capability::Dither as u32 | 1 << Capability::Multisample as u32)
    }
}

impl Enables {
    pub const NONE: Self = Self(0);

    #[inline]
    pub fn get(self, capability: Capability) -> bool {
        self.0 >> capability as u32 & 1 != 0
    }

    #[inline]
    pub const fn set(&mut self, capability: Capability, on: bool) {
        self.0 = self.0 & !(1 << capability as u32) | (on as u128) << capability as u32;
    }

    /// Takes from `other` the switches that are on in `which`.
    pub fn copy_from(&mut self, other: Self, which: Self) {
        self.0 = self.0 & !which.0 | other.0 & which.0;
    }

    /// Bit `i` is light `i`.
    #[inline]
    pub fn lights(self) -> u8 {
        (self.0 >> Capability::Light0 as u32) as u8
    }

    /// Bit `i` is clip plane `i`.
    pub fn clip_planes(self) -> u8 {
        (self.0 >> Capability::ClipPlane0 as u32) as u8 & 0x3f
    }
}

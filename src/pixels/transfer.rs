//! Pixel transfer: scale and bias, shift and offset, and the look-up tables.

use super::unit;
use crate::state::{PixelMaps, PixelMode, State};
use crate::{PixelFormat, PixelMap};

#[derive(Clone, Copy)]
pub(crate) struct Transfer<'a> {
    pub mode: &'a PixelMode,
    pub maps: &'a PixelMaps,
    /// Whether colours that are packed for the program are clamped, also where their type could hold more.
    pub clamps: bool,
}

impl State {
    pub(crate) fn transfer(&self) -> Transfer<'_> {
        Transfer { mode: &self.pixel_mode, maps: &self.pixel_maps, clamps: false }
    }

    /// For the calls that pixel transfer does not apply to.
    pub(crate) fn no_transfer(&self) -> Transfer<'_> {
        Transfer { mode: &PixelMode::INITIAL, maps: &self.pixel_maps, clamps: false }
    }
}

impl Transfer<'_> {
    pub fn keeps_colors(self) -> bool {
        !self.mode.map_color && self.mode.scale == [1.0; 4] && self.mode.bias == [0.0; 4]
    }

    pub(super) fn keeps_depths(self) -> bool {
        (self.mode.depth_scale, self.mode.depth_bias) == (1.0, 0.0)
    }

    /// The result is not clamped.
    #[inline]
    pub(super) fn color(self, color: [f32; 4]) -> [f32; 4] {
        std::array::from_fn(|channel| {
            let value = color[channel] * self.mode.scale[channel] + self.mode.bias[channel];
            if !self.mode.map_color {
                return value;
            }
            let table = &self.maps.0[PixelMap::RToR as usize + channel];
            table[(unit(value) * (table.len() - 1) as f32).round() as usize] as f32
        })
    }

    #[inline]
    pub(super) fn depth(self, depth: f32) -> f32 {
        unit(depth * self.mode.depth_scale + self.mode.depth_bias)
    }

    /// For a colour index that stays one, or a stencil value.
    #[inline]
    pub(super) fn index(self, format: PixelFormat, index: u32) -> u32 {
        let (mapped, map) = match format {
            PixelFormat::StencilIndex => (self.mode.map_stencil, PixelMap::SToS),
            _ => (self.mode.map_color, PixelMap::IToI),
        };
        let index = self.shift(index);
        if mapped { self.look_up(map as usize, index).round() as i64 as u32 } else { index }
    }

    #[inline]
    pub(super) fn index_to_color(self, index: u32) -> [f32; 4] {
        let index = self.shift(index);
        std::array::from_fn(|channel| self.look_up(PixelMap::IToR as usize + channel, index) as f32)
    }

    #[inline]
    fn shift(self, index: u32) -> u32 {
        let places = self.mode.index_shift.unsigned_abs();
        let shifted = if self.mode.index_shift < 0 { index.checked_shr(places) } else { index.checked_shl(places) };
        shifted.unwrap_or(0).wrapping_add_signed(self.mode.index_offset)
    }

    #[inline]
    fn look_up(self, map: usize, index: u32) -> f64 {
        let table = &self.maps.0[map];
        table[index as usize & (table.len() - 1)]
    }
}

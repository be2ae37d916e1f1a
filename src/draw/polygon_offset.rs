//! The polygon offset, which wgpu fixes in a pipeline.
//!
//! Most programs use one or two. A program that goes on to ever new ones would wait for a compile each time, so from
//! there on the fragment stage applies them. Each value keeps to one way, and so always gives the same depths.

use arrayvec::ArrayVec;

/// In the target's own sense of depth.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct PolygonOffset {
    pub units: i32,
    pub factor_bits: u32,
}

impl PolygonOffset {
    pub const NONE: Self = Self { units: 0, factor_bits: 0 };

    pub fn new(factor: f32, units: f32, is_reversed: bool) -> Self {
        let [factor, units] = [factor, units].map(|amount| match amount {
            _ if amount == 0.0 || amount.is_nan() => 0.0,
            _ => (if is_reversed { -amount } else { amount }).clamp(-1e9, 1e9),
        });
        // Away from zero: wgpu takes whole units, and a fraction must still separate.
        Self { units: units.abs().ceil().copysign(units) as i32, factor_bits: factor.to_bits() }
    }

    pub fn factor(self) -> f32 {
        f32::from_bits(self.factor_bits)
    }
}

/// The offsets that a context has given to pipelines.
#[derive(Default)]
pub(super) struct PipelineOffsets(ArrayVec<PolygonOffset, 8>);

impl PipelineOffsets {
    /// Whether pipelines apply this one.
    pub fn admit(&mut self, offset: PolygonOffset) -> bool {
        offset == PolygonOffset::NONE || self.0.contains(&offset) || self.0.try_push(offset).is_ok()
    }
}

//! Logic operations by blending, which needs no copy of the target.
//!
//! If a component of the source is all zeroes or all ones, an operation leaves 0, 1, the stored value `d` or `1 - d`.
//! Each of those is `a * (1 - d) + b * d`, with the results for a `d` of 0 and of 1. Rubber bands are drawn so.

use super::{Dirty, RasterState, Recorder, Setup};
use crate::geometry::Geometry;
use crate::program::{Emulation, FragmentKey, VertexKey};
use crate::state::{Attribute, Blend, Row, State};
use crate::{BlendEquation, BlendFactor, Capability, GlEnum};

impl Recorder {
    /// Has the next draw, of this geometry, do the current logic operation by blending if it can.
    #[cold]
    pub(super) fn try_blended_logic(&mut self, state: &State, geometry: &Geometry) {
        let Some(last) = self.recording.setups.last().filter(|_| !self.target.is_finer_than_bytes()) else { return };
        // The low bits of a logic operation are its truth table.
        let table = state.color.logic_op.to_gl();
        let source = if table & 3 == table >> 2 & 3 { Some([0.0; 4]) } else { self.pure_color(state, geometry, last) };
        let Some(source) = source.filter(|_| !self.key.has(FragmentKey::INDEXED)) else { return };
        let factors = [BlendFactor::OneMinusDstColor, BlendFactor::ConstantColor];
        let blend = Blend { rgb: factors, alpha: factors, equations: [BlendEquation::FuncAdd; 2] };
        self.key.emulation = (self.key.emulation - Emulation::LOGIC) | Emulation::BLENDED_LOGIC;
        let setup = Setup {
            raster: RasterState { blend: Some(blend), ..last.raster },
            blend_constant: source.map(|part| (table >> if part == 1.0 { 0 } else { 2 } & 1) as f32),
            copies: None,
            ..last.clone()
        };
        self.record_setup(setup, false);
        self.dirty |= Dirty::KEYS;
    }

    /// The colour of all the fragments, if each of its written components is 0 or 1.
    fn pure_color(&self, state: &State, geometry: &Geometry, setup: &Setup) -> Option<Row> {
        let is_shaded = self.key.has(VertexKey::LIT | VertexKey::COLOR_SUM | VertexKey::VERTEX_PROGRAM)
            || self.key.fragment != FragmentKey::COLOR;
        let fades = [Capability::LineSmooth, Capability::PointSmooth].into_iter().any(|smooth| state.is(smooth));
        if is_shaded || fades || state.multisamples(&self.target) {
            return None;
        }
        let row = geometry.layout.place_of(Attribute::Color.row())?;
        let mut colors = geometry.data.chunks_exact(geometry.stride).map(|vertex| vertex[row]);
        let color = colors.next()?;
        let is_pure =
            color.iter().zip(setup.raster.write_mask).all(|(part, written)| !written || [0.0, 1.0].contains(part));
        (is_pure && colors.all(|other| other == color)).then_some(color)
    }
}

//! Turns state and vertices into a recording: plain data with all that the device needs for each draw and transfer.

mod batch;
mod centering;
mod dirty;
mod keys;
mod line;
mod logic;
mod polygon_offset;
mod raster_state;
mod recorder;
mod recording;
mod residence;
mod schedule;
mod setup;
mod snapshot;
mod sorted;
mod target;
mod texturing;
mod transfer;
mod uniforms;
mod window;

pub(crate) use batch::{ATLAS_SIDE, few_vertices};
pub(crate) use centering::sample_rounds;
pub(crate) use dirty::Dirty;
pub(crate) use polygon_offset::PolygonOffset;
pub(crate) use raster_state::*;
pub(crate) use recorder::*;
pub(crate) use recording::*;
pub(crate) use schedule::{SharedTransfers, Uses};
pub(crate) use setup::*;
pub(crate) use sorted::faces_back;
pub(crate) use target::*;
pub(crate) use texturing::*;
pub(crate) use transfer::*;
pub(crate) use uniforms::UniformRange;
pub(crate) use window::*;

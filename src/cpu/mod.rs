//! The vertex stage and clipping on the CPU, for the raster position, selection and feedback, whose
//! results the program reads. Nothing that is drawn comes through here.

mod clip;
mod lighting;
mod primitives;
mod program;
mod vertex;

pub(crate) use clip::{ClipVertex, ClipVolume};
pub(crate) use primitives::{Clipped, Detail, clip_geometry};
pub(crate) use program::ProgramStage;
pub(crate) use vertex::VertexStage;

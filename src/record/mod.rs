//! Turns state and vertices into plain data that the renderer can upload: blocks, primitives and merged draws.

mod blocks;
mod expand;
mod fixed;
mod geometry;
mod lighting;
mod line;
mod mesh;
mod object;
mod recorder;
mod recording;
mod setup;
mod shape;
mod stream;
mod target;
mod texturing;
mod window;

pub(crate) use blocks::*;
pub(crate) use expand::faces_back;
pub(crate) use fixed::*;
pub(crate) use geometry::*;
pub use lighting::LightingBlock;
pub(crate) use lighting::*;
pub(crate) use mesh::*;
pub(crate) use object::*;
pub(crate) use recorder::*;
pub(crate) use recording::*;
pub(crate) use setup::*;
pub(crate) use shape::*;
pub(crate) use stream::Stream;
pub(crate) use target::*;
pub(crate) use texturing::*;
pub(crate) use window::*;

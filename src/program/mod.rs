//! The programs that draws run: what selects one, the blocks that it reads, and its text.
//!
//! Each stage is the fixed function's (`fixed/`) or a GLSL program's (`glsl/`). The two meet at the varyings
//! (`varyings.rs`), and what wgpu lacks of GL is added around either.

mod blocks;
mod fixed;
mod glsl;
mod inputs;
mod key;
mod library;
mod source;
mod varyings;

pub(crate) use blocks::*;
pub use fixed::LightingBlock;
pub(crate) use fixed::*;
pub(crate) use glsl::*;
pub(crate) use inputs::{MAX_ATTRIBUTES, ObjectInput, VertexInputs};
pub(crate) use key::*;
pub(crate) use library::Library;
pub use source::LIGHTING_WGSL;
pub(crate) use source::{FIRST_COPY_BINDING, KnownState, ROWS_ACROSS, SRGB_WGSL, Stages};
pub(crate) use varyings::Interface;

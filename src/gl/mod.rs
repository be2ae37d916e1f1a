//! GL's calls. Each checks its arguments, then changes state or records. The folders follow the specification.

#[macro_use]
mod forms;

mod context;
mod framebuffer;
mod helpers;
mod param;
mod queries;
mod raster;
mod shaders;
mod special;
mod texture;
mod transform;
mod vertices;

pub use context::Context;
pub use context::debug::{DebugCallback, DebugMessage};
pub use context::share::ShareGroup;
pub use helpers::{Component, IndexValue, Outcome};
pub use queries::{GetParam, StateName};
pub use shaders::ActiveVariable;
pub use special::capture::Captured;

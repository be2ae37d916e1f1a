//! The fixed function's state, as `shaders/fixed/` reads it.

mod combiners;
mod lighting;
mod object;

pub(crate) use combiners::combiner_words;
pub use lighting::LightingBlock;
pub(crate) use lighting::*;
pub(crate) use object::*;

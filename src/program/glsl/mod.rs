//! GLSL programs as stages of a draw.

mod glue;
mod key;
mod state_rows;

pub(crate) use key::*;
pub(crate) use state_rows::*;

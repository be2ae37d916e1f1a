//! What a draw's shaders are made of.

#[allow(dead_code)]
mod library;

#[allow(unused_imports)]
pub(crate) use library::{Definitions, Library};

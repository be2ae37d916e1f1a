//! Texturing: section 3.8 of the specification.

mod compressed;
mod copy;
mod env;
mod image;
mod objects;
mod params;
pub(super) mod place;
mod query;
mod samplers;
mod storage;
mod texels;

//! What happens to a vertex: sections 2.11 to 2.14 of the specification.

mod light;
mod material;
pub(super) mod matrix;
mod raster_position;
mod tex_gen;

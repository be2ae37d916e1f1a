//! Giving vertices: sections 2.6 to 2.10 of the specification.

pub(super) mod array_draw;
mod array_reader;
mod arrays;
pub(super) mod begin_end;
pub(super) mod buffers;
mod current;

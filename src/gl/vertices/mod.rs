//! Giving vertices: sections 2.6 to 2.10 of the specification.

mod array_draw;
mod array_reader;
mod arrays;
pub(super) mod begin_end;
mod buffer_draw;
pub(super) mod buffers;
mod current;
pub(super) mod elements;
pub(super) mod mapping;

//! Giving vertices: sections 2.6 to 2.10 of the specification.

mod array_draw;
pub(super) mod array_objects;
mod array_reader;
mod arrays;
mod base_vertex;
pub(super) mod begin_end;
mod buffer_draw;
mod buffer_ranges;
pub(super) mod buffers;
mod current;
pub(super) mod elements;
mod generic;
pub(super) mod mapping;

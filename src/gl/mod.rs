//! GL's calls. Each checks its arguments, then changes state or records. One file a topic.

#[macro_use]
mod forms;

mod array_draw;
mod array_reader;
mod arrays;
mod begin_end;
mod buffers;
mod context;
mod destination;
mod embedding;
mod enable;
mod extensions;
mod fog;
mod fragment;
mod get;
mod light;
mod list_compiler;
mod lists;
mod material;
mod matrix;
mod names;
mod param;
mod raster;
mod share;
mod vertex;
mod whole_buffer;

pub use context::Context;
pub use get::{GetParam, StateName};
pub use share::ShareGroup;

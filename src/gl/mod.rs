//! GL's calls. Each checks its arguments, then changes state or records. One file a topic.

#[macro_use]
mod forms;

mod accum;
mod array_draw;
mod array_reader;
mod arrays;
mod attrib_stacks;
mod begin_end;
mod buffers;
mod capture;
mod context;
mod destination;
mod draw_pixels;
mod embedding;
mod enable;
mod evaluators;
mod extensions;
mod fog;
mod fragment;
mod get;
mod image_place;
mod light;
mod list_compiler;
mod lists;
mod material;
mod matrix;
mod names;
mod occlusion;
mod param;
mod pixel_state;
mod raster;
mod raster_position;
mod read_pixels;
mod share;
mod tex_compressed;
mod tex_copy;
mod tex_env;
mod tex_gen;
mod tex_image;
mod tex_param;
mod tex_query;
mod texels;
mod texture_objects;
mod traps;
mod vertex;
mod whole_buffer;

pub use capture::Captured;
pub use context::Context;
pub use get::{GetParam, StateName};
pub(crate) use param::saturate;
pub use share::ShareGroup;

//! Per-fragment operations and the framebuffer: chapter 4 of the specification.

mod accum;
mod fragment;
pub(super) mod occlusion;
pub(super) mod read_pixels;
mod whole_buffer;

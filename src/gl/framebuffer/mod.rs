//! Per-fragment operations and the framebuffer: chapter 4 of the specification.

mod accum;
mod attachments;
mod blit;
mod clamping;
mod copy_pixels;
mod fragment;
mod objects;
pub(super) mod occlusion;
pub(super) mod planes;
pub(super) mod read_pixels;
mod renderbuffers;
mod separate_stencil;
mod whole_buffer;

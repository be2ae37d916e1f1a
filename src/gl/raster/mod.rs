//! Rasterisation: chapter 3 of the specification, but for texturing.

mod draw_pixels;
mod fog;
mod pixel_buffers;
mod pixel_state;
mod primitives;

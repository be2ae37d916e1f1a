//! How pixels lie in client memory, and what happens to them on the way in and out.

use std::sync::Arc;

/// The layout of images in client memory, for one direction. No number is negative as an `i32`.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    pub swap_bytes: bool,
    pub lsb_first: bool,
    pub row_length: u32,
    pub image_height: u32,
    pub skip_pixels: u32,
    pub skip_rows: u32,
    pub skip_images: u32,
    pub alignment: u32,
}

impl Default for Packing {
    fn default() -> Self {
        Self {
            swap_bytes: false,
            lsb_first: false,
            row_length: 0,
            image_height: 0,
            skip_pixels: 0,
            skip_rows: 0,
            skip_images: 0,
            alignment: 4,
        }
    }
}

/// The client's pixel-store attribute group.
#[derive(Clone, Copy, Default)]
pub(crate) struct PixelStore {
    pub pack: Packing,
    pub unpack: Packing,
}

/// The pixel-mode attribute group, but for the read buffer.
#[derive(Clone, Copy)]
pub(crate) struct PixelMode {
    pub map_color: bool,
    pub map_stencil: bool,
    pub index_shift: i32,
    pub index_offset: i32,
    /// For red, green, blue and alpha, as is `bias`.
    pub scale: [f32; 4],
    pub bias: [f32; 4],
    pub depth_scale: f32,
    pub depth_bias: f32,
    pub zoom: [f32; 2],
}

impl PixelMode {
    pub const INITIAL: Self = Self {
        map_color: false,
        map_stencil: false,
        index_shift: 0,
        index_offset: 0,
        scale: [1.0; 4],
        bias: [0.0; 4],
        depth_scale: 1.0,
        depth_bias: 0.0,
        zoom: [1.0; 2],
    };
}

/// The tables of `glPixelMap`, by `PixelMap`. None is empty, and those that an index addresses have a power of two of entries.
#[derive(Clone)]
pub(crate) struct PixelMaps(pub [Arc<[f64]>; 10]);

impl Default for PixelMaps {
    fn default() -> Self {
        let zero: Arc<[f64]> = Arc::new([0.0]);
        Self(std::array::from_fn(|_| zero.clone()))
    }
}

//! The calls for images that are already compressed. GL 1.5 defines no specific compressed format
//! and none is added here (`GL_NUM_COMPRESSED_TEXTURE_FORMATS` is 0), so each can only give GL's error.

use super::place::Place;
use crate::{Context, Error, ErrorKind, ImageTarget, Result};

/// Makes a method for each row. It refuses the argument after `=>`.
macro_rules! compressed_calls {
    ($($call:literal $method:ident($($before:ident),*; $($after:ident),*) => $format:ident;)*) => {
        impl Context {$(
            #[doc = concat!("`", $call, "`. It fails with `InvalidEnum`, since there is no specific compressed format.")]
            #[allow(unused_variables)]
            pub fn $method(
                &mut self,
                target: ImageTarget,
                level: i32,
                $($before: i32,)*
                $format: u32,
                $($after: i32,)*
                data: &[u8],
            ) -> Result {
                self.refuse_compressed($call, target, $format)
            }
        )*}
    };
}

compressed_calls! {
    "glCompressedTexImage1D" compressed_tex_image_1d(; width, border) => internal_format;
    "glCompressedTexImage2D" compressed_tex_image_2d(; width, height, border) => internal_format;
    "glCompressedTexImage3D" compressed_tex_image_3d(; width, height, depth, border) => internal_format;
    "glCompressedTexSubImage1D" compressed_tex_sub_image_1d(xoffset, width;) => format;
    "glCompressedTexSubImage2D" compressed_tex_sub_image_2d(xoffset, yoffset, width, height;) => format;
    "glCompressedTexSubImage3D" compressed_tex_sub_image_3d(xoffset, yoffset, zoffset, width, height, depth;) => format;
}

impl Context {
    /// `glGetCompressedTexImage`. It fails with `InvalidOperation`, since every image is stored uncompressed.
    pub fn get_compressed_tex_image(&self, target: ImageTarget, level: i32, _data: &mut [u8]) -> Result {
        const CALL: &str = "glGetCompressedTexImage";
        self.outside_begin_end(CALL)?;
        target.check(CALL, |target| !target.is_proxy())?;
        Place::new(CALL, target, level)?;
        bail!(InvalidOperation, CALL, "the image is not compressed; use glGetTexImage")
    }

    fn refuse_compressed(&mut self, call: &'static str, target: ImageTarget, format: u32) -> Result {
        let reason = format!("the format is {format:#06x}; no compressed one is accepted, so decompress the image");
        let error = Error::new(ErrorKind::InvalidEnum, call, reason);
        if target.is_proxy() { self.outside_begin_end(call).and(Err(error)) } else { self.raise(error) }
    }
}

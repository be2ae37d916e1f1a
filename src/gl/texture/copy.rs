//! Texture images from the framebuffer.

use super::place::Place;
use crate::pixels::Layout;
use crate::state::{Rect, lock};
use crate::{Context, ImageTarget, InternalFormat, Result};

impl Context {
    /// Defines an image of the bound 1D texture from a row of the framebuffer.
    pub fn copy_tex_image_1d(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: InternalFormat,
        x: i32,
        y: i32,
        width: i32,
        border: i32,
    ) -> Result {
        let area = Rect { x, y, width, height: 1 };
        self.copy_tex_image("glCopyTexImage1D", 1, target, level, internal_format, area, border)
    }

    /// Defines an image of the bound 2D texture or cube map from the read buffer, or for a depth format from the depth buffer.
    pub fn copy_tex_image_2d(
        &mut self,
        target: ImageTarget,
        level: i32,
        internal_format: InternalFormat,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        border: i32,
    ) -> Result {
        self.copy_tex_image("glCopyTexImage2D", 2, target, level, internal_format, Rect { x, y, width, height }, border)
    }

    /// Replaces part of an image of the bound 1D texture with a row of the framebuffer.
    pub fn copy_tex_sub_image_1d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        x: i32,
        y: i32,
        width: i32,
    ) -> Result {
        let area = Rect { x, y, width, height: 1 };
        self.copy_tex_sub_image("glCopyTexSubImage1D", 1, target, level, [xoffset, 0, 0], area)
    }

    /// Replaces part of an image of the bound 2D texture or cube map with a rectangle of the framebuffer.
    pub fn copy_tex_sub_image_2d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        yoffset: i32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
    ) -> Result {
        let area = Rect { x, y, width, height };
        self.copy_tex_sub_image("glCopyTexSubImage2D", 2, target, level, [xoffset, yoffset, 0], area)
    }

    /// Replaces part of one slice of an image of the bound 3D texture with a rectangle of the framebuffer.
    pub fn copy_tex_sub_image_3d(
        &mut self,
        target: ImageTarget,
        level: i32,
        xoffset: i32,
        yoffset: i32,
        zoffset: i32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
    ) -> Result {
        let area = Rect { x, y, width, height };
        self.copy_tex_sub_image("glCopyTexSubImage3D", 3, target, level, [xoffset, yoffset, zoffset], area)
    }

    fn copy_tex_image(
        &mut self,
        call: &'static str,
        dimensions: usize,
        target: ImageTarget,
        level: i32,
        internal_format: InternalFormat,
        area: Rect,
        border: i32,
    ) -> Result {
        self.command(call, move |gl| {
            let place = Place::with_texels(call, dimensions, target, level)?;
            let image = place.describe(internal_format.into(), &[area.width, area.height], border)?;
            place.check_size(&image)?;
            let read = gl.read_back(call, image.word_format(), area)?;
            gl.define_image(place, &image, Some((read.pixels(), [read.offset[0], read.offset[1], 0])))
        })
    }

    fn copy_tex_sub_image(
        &mut self,
        call: &'static str,
        dimensions: usize,
        target: ImageTarget,
        level: i32,
        offsets: [i32; 3],
        area: Rect,
    ) -> Result {
        self.command(call, move |gl| {
            let place = Place::with_texels(call, dimensions, target, level)?;
            let size = Layout::size(call, &[area.width, area.height])?;
            let texture = gl.bound_texture(place.target).clone();
            let texture = &mut lock(&texture);
            let (region, format) = place.region(&texture.images, offsets, size)?;
            let read = gl.read_back(call, format, area)?;
            let [x, y, z] = region.origin;
            gl.replace_texels(place, texture, [x + read.offset[0], y + read.offset[1], z], read.pixels())
        })
    }
}

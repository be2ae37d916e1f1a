//! Helpers for the tests of textures and pixels.

use crate::support::*;
use gouraud::*;

pub const RED: [u8; 4] = [255, 0, 0, 255];
pub const GREEN: [u8; 4] = [0, 255, 0, 255];
pub const BLUE: [u8; 4] = [0, 0, 255, 255];
pub const WHITE: [u8; 4] = [255; 4];
pub const BLACK: [u8; 4] = [0, 0, 0, 255];

pub fn set(gl: &mut Context, pname: TexParam, value: impl Into<i32>) {
    gl.tex_parameteri(TextureTarget::Texture2D, pname, value).unwrap();
}

pub fn set_env(gl: &mut Context, pname: TexEnvParam, value: impl Into<i32>) {
    gl.tex_envi(TexEnvTarget::TextureEnv, pname, value).unwrap();
}

/// Defines a level of the bound 2D texture from RGBA bytes.
pub fn define(gl: &mut Context, level: i32, format: InternalFormat, width: usize, texels: &[[u8; 4]]) {
    let (target, height, bytes) = (ImageTarget::Texture2D, (texels.len() / width) as i32, Some(texels.as_flattened()));
    gl.tex_image_2d(target, level, format, width as i32, height, 0, PixelFormat::Rgba, PixelType::UnsignedByte, bytes)
        .unwrap();
}

/// Enables the target with nearest filtering.
pub fn enable_nearest(gl: &mut Context, target: TextureTarget) {
    gl.enable(Capability::from_gl(target.to_gl()).unwrap()).unwrap();
    for filter in [TexParam::MinFilter, TexParam::MagFilter] {
        gl.tex_parameteri(target, filter, TextureFilter::Nearest).unwrap();
    }
}

/// Gives the active unit an enabled RGBA texture of its own, with nearest filtering.
pub fn use_texture(gl: &mut Context, width: usize, texels: &[[u8; 4]]) -> u32 {
    let mut name = [0];
    gl.gen_textures(&mut name).unwrap();
    gl.bind_texture(TextureTarget::Texture2D, name[0]).unwrap();
    enable_nearest(gl, TextureTarget::Texture2D);
    define(gl, 0, InternalFormat::Rgba, width, texels);
    name[0]
}

/// Draws a rectangle of the window, with s and t from 0 to `repeats`.
pub fn textured_rect(gl: &mut Context, [x, y, width, height]: [f32; 4], repeats: f32) {
    gl.begin(Primitive::Quads).unwrap();
    for [s, t] in [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]] {
        gl.tex_coord2f(s * repeats, t * repeats);
        gl.vertex2f(x + s * width, y + t * height);
    }
    gl.end().unwrap();
}

/// Draws the corner pixel with the current values, and returns it.
pub fn shade(gl: &mut Context) -> [u8; 4] {
    draw(gl, Primitive::Quads, &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]);
    pixel(gl, 0, 0)
}

/// [`shade`] with these coordinates on unit 0.
pub fn look_up(gl: &mut Context, s: f32, t: f32, r: f32) -> [u8; 4] {
    gl.tex_coord3f(s, t, r);
    shade(gl)
}

/// The first `count` texels of an image, as `glGetTexImage` gives them.
pub fn texels(gl: &Context, target: ImageTarget, level: i32, count: usize) -> Vec<[u8; 4]> {
    let mut texels = vec![[7; 4]; count];
    gl.get_tex_image(target, level, PixelFormat::Rgba, PixelType::UnsignedByte, texels.as_flattened_mut()).unwrap();
    texels
}

/// Draws RGBA pixels with their corner at a place in the window.
pub fn put(gl: &mut Context, x: i32, y: i32, width: usize, pixels: &[[u8; 4]]) {
    gl.window_pos2i(x, y).unwrap();
    let (width, height) = (width as i32, (pixels.len() / width) as i32);
    gl.draw_pixels(width, height, PixelFormat::Rgba, PixelType::UnsignedByte, pixels.as_flattened()).unwrap();
}

/// Reads `N` elements from the start of the bottom row, which make `width` pixels.
pub fn read_row<T: bytemuck::Pod, const N: usize>(
    gl: &mut Context,
    width: i32,
    format: PixelFormat,
    pixel_type: PixelType,
) -> [T; N] {
    let mut elements = [T::zeroed(); N];
    gl.read_pixels(0, 0, width, 1, format, pixel_type, bytemuck::cast_slice_mut(&mut elements)).unwrap();
    elements
}

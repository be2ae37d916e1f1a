//! Many small draws that each have their own texture. They sample an atlas, which must not show.

use crate::support::*;
use crate::texture_support::*;
use gouraud::*;

const TEXTURES: u8 = 8;
/// Enough for the atlas to come into use, and to take a changed texture again.
const ROUNDS: usize = 80;

fn texels_of(texture: u8) -> [[u8; 4]; 4] {
    [[0, 0], [200, 0], [0, 200], [200, 200]].map(|[red, green]| [red, green, 30 * texture, 255])
}

fn sprites(gl: &mut Context, names: &[u32], repeats: f32) -> Result {
    for (place, &name) in names.iter().enumerate().cycle().take(ROUNDS * names.len()) {
        gl.bind_texture(TextureTarget::Texture2D, name)?;
        textured_rect(gl, [8.0 * place as f32, 0.0, 8.0, 8.0], repeats);
    }
    Ok(())
}

#[test]
fn filters_and_wrap_modes_see_only_the_bound_texture() -> Result {
    for filter in [TextureFilter::Nearest, TextureFilter::Linear] {
        for wrap in [TextureWrap::Repeat, TextureWrap::ClampToEdge, TextureWrap::MirroredRepeat] {
            let mut gl = context(8 * u32::from(TEXTURES), 8);
            let define = |texture| {
                let name = use_texture(&mut gl, 2, &texels_of(texture));
                [TexParam::MinFilter, TexParam::MagFilter].into_iter().for_each(|pname| set(&mut gl, pname, filter));
                [TexParam::WrapS, TexParam::WrapT].into_iter().for_each(|pname| set(&mut gl, pname, wrap));
                name
            };
            let names: Vec<_> = (0..TEXTURES).map(define).collect();
            sprites(&mut gl, &names, 2.0)?;
            let texel = |i: i32| match wrap {
                TextureWrap::Repeat => i.rem_euclid(2),
                TextureWrap::ClampToEdge => i.clamp(0, 1),
                _ => [0, 1, 1, 0][i.rem_euclid(4) as usize],
            };
            let along = |pixel: u32| {
                let u = (f64::from(pixel) + 0.5) / 2.0;
                let (low, share) = if filter == TextureFilter::Nearest {
                    (u.floor(), 0.0)
                } else {
                    ((u - 0.5).floor(), (u - 0.5).rem_euclid(1.0))
                };
                (f64::from(texel(low as i32)) * (1.0 - share) + f64::from(texel(low as i32 + 1)) * share) * 200.0
                    / 255.0
            };
            let picture = gl.picture()?;
            for (x, y) in (0..picture.width).flat_map(|x| (0..8).map(move |y| (x, y))) {
                assert_color(picture.pixel(x, 7 - y), [along(x % 8), along(y), f64::from(30 * (x / 8)) / 255.0]);
            }
        }
    }
    Ok(())
}

#[test]
fn a_changed_texture_shows_at_once_and_earlier_draws_keep_the_old_one() -> Result {
    let mut gl = context(8 * u32::from(TEXTURES), 16);
    let names: Vec<_> = (0..TEXTURES).map(|texture| use_texture(&mut gl, 2, &texels_of(texture))).collect();
    sprites(&mut gl, &names, 1.0)?;
    let (target, format, kind) = (ImageTarget::Texture2D, PixelFormat::Rgba, PixelType::UnsignedByte);
    gl.bind_texture(TextureTarget::Texture2D, names[1])?;
    gl.tex_sub_image_2d(target, 0, 0, 0, 1, 1, format, kind, &RED)?;
    gl.bind_texture(TextureTarget::Texture2D, names[2])?;
    gl.copy_tex_sub_image_2d(target, 0, 0, 0, 7, 7, 1, 1)?;
    gl.translatef(0.0, 8.0, 0.0)?;
    for (place, &name) in names.iter().enumerate() {
        gl.bind_texture(TextureTarget::Texture2D, name)?;
        textured_rect(&mut gl, [8.0 * place as f32, 0.0, 8.0, 8.0], 1.0);
    }
    for _ in 0..2 {
        assert_eq!([8, 16].map(|x| pixel(&mut gl, x, 0)), [texels_of(1)[0], texels_of(2)[0]]);
        assert_eq!([8, 16, 24].map(|x| pixel(&mut gl, x, 8)), [RED, texels_of(0)[3], texels_of(3)[0]]);
        sprites(&mut gl, &names, 1.0)?;
    }
    Ok(())
}

//! Texture look-ups: targets, filters, wrap modes, borders, levels of detail and depth comparison.

use crate::support::*;
use crate::texture_support::*;
use PixelFormat::{DepthComponent, Rgba};
use PixelType::{Float, UnsignedByte};
use TextureFilter::*;
use TextureWrap::*;
use gouraud::*;

fn set_border_color(gl: &mut Context, color: [f32; 4]) {
    gl.tex_parameterfv(TextureTarget::Texture2D, TexParam::BorderColor, &color).unwrap();
}

/// Three periods of s, from -1 to 2, across six pixels.
fn three_periods(gl: &mut Context) -> Vec<String> {
    gl.begin(Primitive::Quads).unwrap();
    for [x, y] in [[0.0, 0.0], [6.0, 0.0], [6.0, 1.0], [0.0, 1.0]] {
        gl.tex_coord2f(x / 2.0 - 1.0, 0.5);
        gl.vertex2f(x, y);
    }
    gl.end().unwrap();
    art(gl)
}

#[test]
fn wrap_modes_choose_texels() {
    let mut gl = context(6, 1);
    use_texture(&mut gl, 2, &[RED, GREEN]);
    set_border_color(&mut gl, [0.0, 0.0, 1.0, 1.0]);
    let modes = [(Repeat, "RGRGRG"), (MirroredRepeat, "GRRGGR"), (ClampToEdge, "RRRGGG"), (Clamp, "RRRGGG")];
    // A border on t makes the shader take part.
    for other in [Repeat, ClampToBorder] {
        set(&mut gl, TexParam::WrapT, other);
        for (wrap, expected) in modes.into_iter().chain([(ClampToBorder, "BBRGBB")]) {
            set(&mut gl, TexParam::WrapS, wrap);
            assert_eq!(three_periods(&mut gl), [expected], "{wrap:?} {other:?}");
        }
    }
}

#[test]
fn linear_filtering_blends_in_the_border_colour() {
    let mut gl = context(1, 1);
    use_texture(&mut gl, 2, &[RED, GREEN]);
    define(&mut gl, 1, InternalFormat::Rgba, 1, &[WHITE]);
    set_border_color(&mut gl, [0.0, 0.0, 1.0, 0.0]);
    set(&mut gl, TexParam::MagFilter, Linear);
    let cases = [
        (Repeat, 0.0, [0.5, 0.5, 0.0, 1.0]),
        (ClampToEdge, -1.0, [1.0, 0.0, 0.0, 1.0]),
        (Clamp, -1.0, [0.5, 0.0, 0.5, 0.5]),
        (Clamp, 0.875, [0.0, 0.75, 0.25, 0.75]),
        (ClampToBorder, -0.125, [0.25, 0.0, 0.75, 0.25]),
        (ClampToBorder, 2.0, [0.0, 0.0, 1.0, 0.0]),
    ];
    for min_filter in [Linear, Nearest, LinearMipmapLinear] {
        set(&mut gl, TexParam::MinFilter, min_filter);
        for (wrap, s, expected) in cases {
            set(&mut gl, TexParam::WrapS, wrap);
            assert_color(look_up(&mut gl, s, 0.5, 0.0), expected);
        }
    }
    // Halfway between the levels. The border has a quarter of the first and three eighths of the second.
    gl.tex_parameterf(TextureTarget::Texture2D, TexParam::MinLod, 0.5).unwrap();
    assert_color(look_up(&mut gl, 0.125, 0.5, 0.0), [0.6875, 0.3125, 0.625, 0.6875]);
}

#[test]
fn border_texels_replace_the_border_colour() {
    let mut gl = context(6, 1);
    enable_nearest(&mut gl, TextureTarget::Texture2D);
    let define = |gl: &mut Context, level, row: &[[u8; 4]]| {
        let texels = [&vec![BLACK; row.len()], row, &vec![BLACK; row.len()]].concat();
        let (width, bytes) = (row.len() as i32, Some(texels.as_flattened()));
        gl.tex_image_2d(ImageTarget::Texture2D, level, 4, width, 3, 1, Rgba, UnsignedByte, bytes).unwrap();
    };
    define(&mut gl, 0, &[BLUE, RED, GREEN, WHITE]);
    assert_eq!(three_periods(&mut gl), ["RGRGRG"]);
    set(&mut gl, TexParam::WrapS, MirroredRepeat);
    assert_eq!(three_periods(&mut gl), ["GRRGGR"]);
    set(&mut gl, TexParam::WrapS, ClampToBorder);
    assert_eq!(three_periods(&mut gl), ["BBRG##"]);
    define(&mut gl, 1, &[GREEN, WHITE, RED]);
    set(&mut gl, TexParam::MinFilter, NearestMipmapNearest);
    set(&mut gl, TexParam::MinLod, 1);
    assert_eq!(three_periods(&mut gl), ["GG##RR"]);

    // The device has no room for the border of the widest image.
    set(&mut gl, TexParam::MinFilter, Nearest);
    set(&mut gl, TexParam::WrapS, Repeat);
    define(&mut gl, 0, &[&[RED], &[BLUE; limits::MAX_TEXTURE_SIZE as usize][..], &[RED]].concat());
    assert_eq!(three_periods(&mut gl), ["BBBBBB"]);
}

#[test]
fn the_level_follows_scale_bias_and_limits() {
    // Once the device finds the level, and once the shader.
    use Specialization::{Always, Never};
    for (wrap, specialization) in [(Repeat, Never), (Repeat, Always), (ClampToBorder, Never)] {
        let mut gl = context(8, 8);
        gl.set_specialization(specialization);
        use_texture(&mut gl, 8, &[RED; 64]);
        for (level, color) in [(1, GREEN), (2, BLUE), (3, WHITE)] {
            define(&mut gl, level, InternalFormat::Rgba, 8 >> level, &vec![color; 64 >> (2 * level)]);
        }
        set(&mut gl, TexParam::WrapS, wrap);
        set(&mut gl, TexParam::MinFilter, NearestMipmapNearest);
        let shown = |gl: &mut Context, size: f32| {
            textured_rect(gl, [0.0, 0.0, size, size], 1.0);
            pixel(gl, 0, 0)
        };
        assert_eq!([16.0, 8.0, 4.0, 2.0, 1.0].map(|size| shown(&mut gl, size)), [RED, RED, GREEN, BLUE, WHITE]);
        let controls = [
            (TexParam::LodBias, 1, 0, 4.0, BLUE),
            (TexParam::MinLod, 2, -1000, 8.0, BLUE),
            (TexParam::MaxLod, 1, 1000, 1.0, GREEN),
            (TexParam::BaseLevel, 2, 0, 8.0, BLUE),
            (TexParam::MaxLevel, 1, 1000, 1.0, GREEN),
        ];
        for (pname, value, initial, size, expected) in controls {
            set(&mut gl, pname, value);
            assert_eq!(shown(&mut gl, size), expected, "{pname:?} {wrap:?}");
            set(&mut gl, pname, initial);
        }
        set(&mut gl, TexParam::MinFilter, NearestMipmapLinear);
        gl.tex_envf(TexEnvTarget::TextureFilterControl, TexEnvParam::LodBias, -0.5).unwrap();
        assert_color(shown(&mut gl, 2.0), [0.0, 0.5, 0.5]);
    }
}

#[test]
fn an_incomplete_texture_is_as_if_disabled() {
    let mut gl = context(1, 1);
    use_texture(&mut gl, 3, &[RED; 3]);
    set(&mut gl, TexParam::MinFilter, LinearMipmapLinear);
    assert_eq!(shade(&mut gl), WHITE);
    define(&mut gl, 1, InternalFormat::Rgb, 1, &[GREEN]);
    assert_eq!(shade(&mut gl), WHITE);
    define(&mut gl, 1, InternalFormat::Rgba, 1, &[GREEN]);
    assert_eq!(shade(&mut gl), RED);
    set(&mut gl, TexParam::BaseLevel, i32::MAX);
    assert_eq!(shade(&mut gl), WHITE);
}

#[test]
fn the_highest_enabled_target_is_sampled() {
    let mut gl = context(1, 1);
    enable_nearest(&mut gl, TextureTarget::Texture1D);
    let (pair, layers) = ([RED, GREEN], [RED, RED, WHITE, BLUE]);
    gl.tex_image_1d(ImageTarget::Texture1D, 0, 3, 2, 0, Rgba, UnsignedByte, Some(pair.as_flattened())).unwrap();
    assert_eq!(look_up(&mut gl, 0.75, 9.0, 9.0), GREEN);

    enable_nearest(&mut gl, TextureTarget::Texture3D);
    gl.tex_image_3d(ImageTarget::Texture3D, 0, 3, 1, 2, 2, 0, Rgba, UnsignedByte, Some(layers.as_flattened())).unwrap();
    assert_eq!(look_up(&mut gl, 0.0, 0.75, 0.75), BLUE);

    enable_nearest(&mut gl, TextureTarget::TextureCubeMap);
    for (face, &target) in (0..).zip(&ImageTarget::ALL[3..9]) {
        let texels = [0, 1, 2, 3].map(|corner| [face, corner, 0, 255]);
        gl.tex_image_2d(target, 0, 3, 2, 2, 0, Rgba, UnsignedByte, Some(texels.as_flattened())).unwrap();
    }
    // By table 3.19, each of these has a positive sc and a negative tc.
    let directions = [[2, 1, -1], [-2, 1, 1], [1, 2, -1], [1, -2, 1], [1, 1, 2], [-1, 1, -2]];
    for (face, [s, t, r]) in (0..).zip(directions) {
        assert_eq!(look_up(&mut gl, s as f32, t as f32, r as f32), [face, 1, 0, 255]);
    }

    // For depths the shader chooses the face itself.
    for (face, &target) in (0..).zip(&ImageTarget::ALL[3..9]) {
        let depths = [0, 1, 2, 3].map(|corner| 10 * face + corner);
        gl.pixel_storei(PixelStoreParam::UnpackAlignment, 1).unwrap();
        let format = InternalFormat::DepthComponent;
        gl.tex_image_2d(target, 0, format, 2, 2, 0, DepthComponent, UnsignedByte, Some(&depths)).unwrap();
    }
    for (face, [s, t, r]) in (0..).zip(directions) {
        assert_eq!(look_up(&mut gl, s as f32, t as f32, r as f32)[0], 10 * face + 1);
    }
}

#[test]
fn depth_textures_show_or_compare() {
    let mut gl = context(1, 1);
    enable_nearest(&mut gl, TextureTarget::Texture2D);
    let (format, depths) = (InternalFormat::DepthComponent24, Some(bytemuck::bytes_of(&[0.25f32, 0.75])));
    gl.tex_image_2d(ImageTarget::Texture2D, 0, format, 2, 1, 0, DepthComponent, Float, depths).unwrap();
    let modes = [
        (BaseFormat::Alpha, [1.0, 1.0, 1.0, 0.25]),
        (BaseFormat::Intensity, [0.25; 4]),
        (BaseFormat::Luminance, [0.25, 0.25, 0.25, 1.0]),
    ];
    for (mode, expected) in modes {
        set(&mut gl, TexParam::DepthTextureMode, mode);
        assert_color(look_up(&mut gl, 0.25, 0.0, 0.0), expected);
    }
    set(&mut gl, TexParam::CompareMode, TextureCompareMode::CompareRToTexture);
    use CompareFunc::*;
    let funcs = [(Never, "..."), (Less, "#.."), (Equal, ".#."), (Lequal, "##."), (Greater, "..#"), (Gequal, ".##")];
    for (func, expected) in funcs.into_iter().chain([(Notequal, "#.#"), (Always, "###")]) {
        set(&mut gl, TexParam::CompareFunc, func);
        let passes = [0.2499, 0.25, 0.2501].map(|r| if look_up(&mut gl, 0.25, 0.0, r) == WHITE { '#' } else { '.' });
        assert_eq!(String::from_iter(passes), expected, "{func:?}");
    }
    set(&mut gl, TexParam::CompareFunc, Less);
    set(&mut gl, TexParam::MagFilter, Linear);
    assert_color(look_up(&mut gl, 0.375, 0.5, 0.5), [0.25; 3]);
}

#[test]
fn only_a_fixed_point_depth_texture_clamps_what_it_is_compared_with() {
    let mut gl = context(1, 1);
    enable_nearest(&mut gl, TextureTarget::Texture2D);
    set(&mut gl, TexParam::CompareMode, TextureCompareMode::CompareRToTexture);
    for (format, expected) in [(InternalFormat::DepthComponent24, 1.0), (InternalFormat::DepthComponent32f, 0.0)] {
        let depth = Some(bytemuck::bytes_of(&1.0_f32));
        gl.tex_image_2d(ImageTarget::Texture2D, 0, format, 1, 1, 0, DepthComponent, Float, depth).unwrap();
        assert_color(look_up(&mut gl, 0.5, 0.5, 1.5), [expected; 3]);
    }
}

#[test]
fn each_draw_of_a_frame_sees_the_texture_of_its_moment() {
    // An edit copies a small texture, and submits the draws that use a large one.
    for height in [1, 8192] {
        change_between_draws(height);
    }
}

fn change_between_draws(height: usize) {
    let mut gl = context(6, 1);
    let name = use_texture(&mut gl, 8, &vec![RED; 8 * height]);
    let mut x = 0.0;
    let mut next = |gl: &mut Context| {
        textured_rect(gl, [x, 0.0, 1.0, 1.0], 1e-5);
        x += 1.0;
    };
    next(&mut gl);
    gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, 0, 0, 1, 1, Rgba, UnsignedByte, &GREEN).unwrap();
    next(&mut gl);
    define(&mut gl, 0, InternalFormat::Rgba, 6, &vec![BLUE; 6 * height]);
    next(&mut gl);
    // More edits than the texture remembers.
    for texel in std::iter::once((0, GREEN)).chain([(1, RED); 100]) {
        gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, texel.0, 0, 1, 1, Rgba, UnsignedByte, &texel.1).unwrap();
    }
    next(&mut gl);
    gl.copy_tex_sub_image_2d(ImageTarget::Texture2D, 0, 0, 0, 0, 0, 1, 1).unwrap();
    next(&mut gl);
    gl.delete_textures(&[name]).unwrap();
    next(&mut gl);
    assert_eq!(art(&mut gl), ["RGBGR#"]);
}

#[test]
fn draws_do_not_keep_deleted_textures_without_bound() {
    let mut gl = context(1, 1);
    let image = vec![GREEN; 1 << 20];
    for _ in 0..8 {
        let name = use_texture(&mut gl, 1 << 10, &image);
        textured_rect(&mut gl, [0.0, 0.0, 1.0, 1.0], 1.0);
        gl.delete_textures(&[name]).unwrap();
    }
    // The framebuffer shows only what has been submitted.
    assert_eq!(gl.framebuffer().unwrap().front_picture().unwrap().pixel(0, 0), GREEN);
}

#[test]
fn specialised_shaders_sample_alike() {
    let pictures = [Specialization::Never, Specialization::Always].map(|specialization| {
        let mut gl = context(32, 8);
        gl.set_specialization(specialization);
        enable_nearest(&mut gl, TextureTarget::Texture2D);
        set(&mut gl, TexParam::GenerateMipmap, true);
        let mut random = fastrand::Rng::with_seed(1);
        define(&mut gl, 0, InternalFormat::Rgba, 8, &[(); 64].map(|()| random.u32(..).to_le_bytes()));
        set(&mut gl, TexParam::MagFilter, Linear);
        let ways = [(Repeat, LinearMipmapLinear), (Clamp, Linear), (Clamp, LinearMipmapLinear), (Clamp, Nearest)];
        for (place, (wrap, filter)) in ways.into_iter().enumerate() {
            set(&mut gl, TexParam::WrapS, wrap);
            set(&mut gl, TexParam::MinFilter, filter);
            textured_rect(&mut gl, [8.0 * place as f32, 0.0, 8.0, 8.0], 1.3);
        }
        gl.picture().unwrap()
    });
    assert!(pictures[0].rgba.iter().zip(&pictures[1].rgba).all(|(a, b)| a.abs_diff(*b) <= 1));
    assert_ne!(pictures[0].pixel(1, 1), pictures[0].pixel(2, 1));
}

#[test]
fn a_hosts_texture_is_sampled_until_an_image_replaces_it() {
    let mut gl = context(2, 1);
    let host = |format, usage| {
        gpu().device().create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: 2, height: 1, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::COPY_DST | usage,
            view_formats: &[],
        })
    };
    enable_nearest(&mut gl, TextureTarget::Texture2D);
    for format in [wgpu::TextureFormat::Rgba8Unorm, wgpu::TextureFormat::Rgba8UnormSrgb] {
        let (texture, texels) = (host(format, wgpu::TextureUsages::TEXTURE_BINDING), [RED, [51, 102, 153, 255]]);
        gpu().queue().write_texture(texture.as_image_copy(), texels.as_flattened(), Default::default(), texture.size());
        gl.tex_image_host(&texture).unwrap();
        assert_color(look_up(&mut gl, 0.75, 0.5, 0.0), [0.2, 0.4, 0.6]);
        assert_fails(gl.tex_image_host(&host(format, wgpu::TextureUsages::empty())), ErrorKind::InvalidValue);
    }
    let target = ImageTarget::Texture2D;
    assert_eq!(gl.get_tex_level_parameteriv(target, 0, TexLevelParam::Width).unwrap(), 2);
    assert_fails(gl.tex_sub_image_2d(target, 0, 0, 0, 1, 1, Rgba, UnsignedByte, &RED), ErrorKind::InvalidOperation);
    assert_fails(gl.copy_tex_sub_image_2d(target, 0, 0, 0, 0, 0, 1, 1), ErrorKind::InvalidOperation);
    assert_fails(gl.get_tex_image(target, 0, Rgba, UnsignedByte, &mut [0; 8]), ErrorKind::InvalidOperation);
    define(&mut gl, 0, InternalFormat::Rgba, 2, &[GREEN; 2]);
    assert_eq!(shade(&mut gl), GREEN);
}

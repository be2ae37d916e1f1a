//! Defining, editing, copying and reading texture images.

use crate::support::*;
use crate::texture_support::*;
use ErrorKind::*;
use ImageTarget::*;
use PixelFormat::{DepthComponent, Rgba};
use PixelType::{Float, UnsignedByte};
use gouraud::*;

fn property(gl: &Context, target: ImageTarget, level: i32, pname: TexLevelParam) -> i32 {
    gl.get_tex_level_parameteriv(target, level, pname).unwrap()
}

#[test]
fn internal_formats_keep_the_components_that_they_name() {
    use TexLevelParam::*;
    let mut gl = Context::state_only();
    for &format in gouraud::InternalFormat::ALL.iter().filter(|format| !format.gl_name().contains("DEPTH")) {
        define(&mut gl, 0, format, 1, &[[1, 2, 3, 4]]);
        let has = |part| format.gl_name().contains(part);
        let (texel, sizes) = match () {
            () if has("LUMINANCE") && has("ALPHA") => ([1, 0, 0, 4], [0, 8, 8, 0]),
            () if has("LUMINANCE") => ([1, 0, 0, 255], [0, 0, 8, 0]),
            () if has("INTENSITY") => ([1, 0, 0, 255], [0, 0, 0, 8]),
            () if has("ALPHA") => ([0, 0, 0, 4], [0, 8, 0, 0]),
            () if has("RGBA") || has("_A") => ([1, 2, 3, 4], [8, 8, 0, 0]),
            () => ([1, 2, 3, 255], [8, 0, 0, 0]),
        };
        assert_eq!(texels(&gl, Texture2D, 0, 1), [texel], "{format:?}");
        let names = [GreenSize, AlphaSize, LuminanceSize, IntensitySize];
        assert_eq!(names.map(|pname| property(&gl, Texture2D, 0, pname)), sizes, "{format:?}");
        let reported = gouraud::InternalFormat::from_gl(property(&gl, Texture2D, 0, InternalFormat) as u32).unwrap();
        assert_eq!(reported.gl_name(), format.gl_name().replace("COMPRESSED_", ""));
        assert_eq!(property(&gl, Texture2D, 0, Compressed), 0);
    }
}

#[test]
fn sub_images_count_from_inside_the_border() {
    let mut gl = Context::state_only();
    gl.tex_image_1d(Texture1D, 0, 3, 4, 1, Rgba, UnsignedByte, None).unwrap();
    gl.tex_sub_image_1d(Texture1D, 0, -1, 1, Rgba, UnsignedByte, &RED).unwrap();
    gl.tex_sub_image_1d(Texture1D, 0, 1, 2, Rgba, UnsignedByte, &[GREEN, BLUE].concat()).unwrap();
    for (offset, width) in [(-2, 1), (2, 2), (i32::MAX, 1), (0, -1)] {
        assert_fails(gl.tex_sub_image_1d(Texture1D, 0, offset, width, Rgba, UnsignedByte, &[0; 8]), InvalidValue);
    }
    assert_fails(gl.tex_sub_image_1d(Texture1D, 1, 0, 1, Rgba, UnsignedByte, &RED), InvalidOperation);
    assert_eq!(texels(&gl, Texture1D, 0, 4), [RED, BLACK, GREEN, BLUE]);

    gl.tex_image_3d(Texture3D, 0, 3, 2, 1, 3, 0, Rgba, UnsignedByte, None).unwrap();
    gl.tex_sub_image_3d(Texture3D, 0, 1, 0, 1, 1, 1, 2, Rgba, UnsignedByte, &[GREEN, BLUE].concat()).unwrap();
    assert_eq!(texels(&gl, Texture3D, 0, 6), [BLACK, BLACK, BLACK, GREEN, BLACK, BLUE]);
}

#[test]
fn copies_take_colour_or_depth_and_are_clipped() {
    let mut gl = context(2, 1);
    put(&mut gl, 0, 0, 2, &[RED, GREEN]);
    gl.copy_tex_image_2d(TextureCubeMapNegativeY, 1, InternalFormat::Rgb, 0, -1, 2, 2, 0).unwrap();
    assert_eq!(texels(&gl, TextureCubeMapNegativeY, 1, 4)[2..], [RED, GREEN]);
    define(&mut gl, 0, InternalFormat::Rgb, 4, &[BLUE; 4]);
    gl.pixel_transferf(PixelTransferParam::RedScale, 0.2).unwrap();
    gl.copy_tex_sub_image_2d(Texture2D, 0, 1, 0, -1, 0, 3, 1).unwrap();
    assert_eq!(texels(&gl, Texture2D, 0, 4), [BLUE, BLUE, [51, 0, 0, 255], GREEN]);

    gl.clear_depth(0.3).unwrap();
    gl.clear(ClearMask::DEPTH).unwrap();
    gl.copy_tex_image_1d(Texture1D, 0, InternalFormat::DepthComponent, 0, 0, 1, 0).unwrap();
    let mut depth = 0f32;
    gl.get_tex_image(Texture1D, 0, DepthComponent, Float, bytemuck::bytes_of_mut(&mut depth)).unwrap();
    assert!((depth - 0.3).abs() < 1e-6, "{depth}");
    assert_fails(gl.get_tex_image(Texture1D, 0, Rgba, UnsignedByte, &mut [0; 4]), InvalidOperation);
}

#[test]
fn a_depth_stencil_texture_keeps_both_and_samples_the_depth() {
    use {PixelFormat::DepthStencil, PixelType::UnsignedInt248};
    let mut gl = context(1, 1);
    gl.clear_depth(0.2).unwrap();
    gl.clear_stencil(0x5a).unwrap();
    gl.clear(ClearMask::DEPTH | ClearMask::STENCIL).unwrap();
    gl.copy_tex_image_2d(Texture2D, 0, InternalFormat::Depth24Stencil8, 0, 0, 1, 1, 0).unwrap();
    assert_eq!(property(&gl, Texture2D, 0, TexLevelParam::StencilSize), 8);
    enable_nearest(&mut gl, TextureTarget::Texture2D);
    assert_color(shade(&mut gl), [0.2; 3]);

    gl.tex_sub_image_2d(Texture2D, 0, 0, 0, 1, 1, DepthComponent, UnsignedByte, &[255]).unwrap();
    let mut word = [0; 4];
    gl.get_tex_image(Texture2D, 0, DepthStencil, UnsignedInt248, &mut word).unwrap();
    assert_eq!(u32::from_ne_bytes(word), 0xffff_ff5a);
    gl.copy_tex_image_2d(Texture2D, 0, InternalFormat::DepthComponent, 0, 0, 1, 1, 0).unwrap();
    assert_fails(gl.get_tex_image(Texture2D, 0, DepthStencil, UnsignedInt248, &mut word), InvalidOperation);
}

#[test]
fn generated_mipmaps_follow_the_base_level() {
    let mut gl = Context::state_only();
    set(&mut gl, TexParam::GenerateMipmap, true);
    let grey = |value: u8| [value; 4];
    define(&mut gl, 0, InternalFormat::Rgba, 4, &[0, 40, 100, 100, 40, 80, 100, 100].map(grey));
    assert_eq!(texels(&gl, Texture2D, 1, 2), [grey(40), grey(100)]);
    assert_eq!(texels(&gl, Texture2D, 2, 1), [grey(70)]);
    assert_eq!(property(&gl, Texture2D, 3, TexLevelParam::Width), 0);
    set(&mut gl, TexParam::MaxLevel, 1);
    gl.tex_sub_image_2d(Texture2D, 0, 0, 0, 1, 1, Rgba, UnsignedByte, &grey(200)).unwrap();
    assert_eq!(texels(&gl, Texture2D, 1, 2), [grey(90), grey(100)]);
    assert_eq!(texels(&gl, Texture2D, 2, 1), [grey(70)]);

    // Odd sizes, three dimensions and a border.
    gl.tex_parameteri(TextureTarget::Texture3D, TexParam::GenerateMipmap, true).unwrap();
    gl.tex_image_3d(Texture3D, 0, 4, 7, 3, 5, 1, Rgba, UnsignedByte, Some(&[77; 420])).unwrap();
    assert_eq!(texels(&gl, Texture3D, 1, 4 * 3 * 3), [grey(77); 36]);
    assert_eq!(texels(&gl, Texture3D, 2, 27), [grey(77); 27]);
}

#[test]
fn proxies_answer_at_once_and_store_nothing() {
    let mut gl = Context::state_only();
    let largest = limits::MAX_TEXTURE_SIZE as i32;
    gl.new_list(1, ListMode::Compile).unwrap();
    for (level, size, expected) in [(0, largest, largest), (0, largest + 1, 0), (1, largest, 0), (1, 5, 5)] {
        gl.tex_image_2d(ProxyTexture2D, level, 4, size, size, 0, Rgba, UnsignedByte, None).unwrap();
        assert_eq!(property(&gl, ProxyTexture2D, level, TexLevelParam::Height), expected);
    }
    assert_fails(gl.tex_image_2d(ProxyTexture2D, 0, 5, 1, 1, 0, Rgba, UnsignedByte, None), InvalidValue);
    gl.end_list().unwrap();
    assert_eq!(property(&gl, Texture2D, 1, TexLevelParam::Height), 0);

    gl.tex_image_3d(ProxyTexture3D, 0, 4, 514, 514, 514, 1, Rgba, UnsignedByte, None).unwrap();
    assert_eq!(property(&gl, ProxyTexture3D, 0, TexLevelParam::Depth), 0);
    assert_fails(gl.tex_image_3d(Texture3D, 0, 4, 514, 514, 514, 1, Rgba, UnsignedByte, None), OutOfMemory);
}

#[test]
fn a_refused_image_leaves_the_old_one() {
    let mut gl = Context::state_only();
    define(&mut gl, 0, InternalFormat::Rgba, 1, &[RED]);
    let depth = i32::from(InternalFormat::DepthComponent);
    let cases = [
        (Texture3D, 0, 4, 1, 0, Rgba, InvalidEnum),
        (Texture2D, -1, 4, 1, 0, Rgba, InvalidValue),
        (Texture2D, 14, 4, 1, 0, Rgba, InvalidValue),
        (Texture2D, 0, 0, 1, 0, Rgba, InvalidValue),
        (Texture2D, 0, 4, -1, 0, Rgba, InvalidValue),
        (Texture2D, 0, 4, i32::MAX, 0, Rgba, InvalidValue),
        (Texture2D, 0, 4, 1, 1, Rgba, InvalidValue),
        (Texture2D, 0, 4, 8, 2, Rgba, InvalidValue),
        (Texture2D, 0, 4, 1, 0, PixelFormat::StencilIndex, InvalidEnum),
        (Texture2D, 0, 4, 1, 0, DepthComponent, InvalidOperation),
        (Texture2D, 0, depth, 1, 0, Rgba, InvalidOperation),
        (TextureCubeMapPositiveX, 0, 4, 2, 0, Rgba, InvalidValue),
        (Texture2D, 0, depth, 1, 0, PixelFormat::StencilIndex, InvalidOperation),
        (Texture2D, 0, depth, 1, 0, PixelFormat::DepthStencil, InvalidEnum),
    ];
    for (target, level, internal, width, border, format, kind) in cases {
        assert_fails(gl.tex_image_2d(target, level, internal, width, 1, border, format, UnsignedByte, None), kind);
    }
    assert_fails(gl.tex_image_3d(Texture3D, 0, depth, 1, 1, 1, 0, DepthComponent, Float, None), InvalidOperation);
    assert_fails(gl.compressed_tex_image_2d(Texture2D, 0, 0x84ED, 4, 4, 0, &[0; 8]), InvalidEnum);
    assert_fails(gl.get_compressed_tex_image(Texture2D, 0, &mut []), InvalidOperation);
    assert_fails(gl.tex_sub_image_2d(ProxyTexture2D, 0, 0, 0, 1, 1, Rgba, UnsignedByte, &BLUE), InvalidEnum);
    assert_eq!(texels(&gl, Texture2D, 0, 1), [RED]);
}

#[test]
fn every_compressed_format_keeps_any_two_colours_of_a_block() -> Result {
    let mut gl = context(1, 1);
    let corners = (0..8u8).map(|bits| [bits & 1, bits >> 1 & 1, bits >> 2, 1].map(|bit| 255 * bit));
    let colors: Vec<_> = corners.chain([[200, 100, 0, 255], [0, 100, 200, 255], [100, 200, 0, 255]]).collect();
    for (&format, (&a, &b)) in CompressedFormat::ALL.iter().flat_map(|format| {
        colors.iter().flat_map(|a| colors.iter().map(move |b| (a, b))).map(move |pair| (format, pair))
    }) {
        // A block that the image only partly fills, with a transparent texel where the format has alpha.
        let (mut given, (rgba, byte)) = ([a, b, b, a, a, b], (PixelFormat::Rgba, PixelType::UnsignedByte));
        given[4][3] = if format.gl_name().contains("RGBA") || format.gl_name().contains("ALPHA") { 0 } else { 255 };
        gl.tex_image_2d(ImageTarget::Texture2D, 0, format, 3, 2, 0, rgba, byte, Some(given.as_flattened()))?;
        for (found, given) in texels(&gl, ImageTarget::Texture2D, 0, 6).into_iter().zip(given) {
            let is_close = given[3] == 0 || (0..3).all(|channel| found[channel].abs_diff(given[channel]) <= 4);
            assert!(is_close && found[3] == given[3], "{format:?} with {a:?} and {b:?} has {found:?}");
        }
    }
    Ok(())
}

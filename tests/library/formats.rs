//! The image formats of OpenGL 2.1, on a device with default features and on one with all that help.

use crate::support::*;
use crate::texture_support::*;
use gouraud::FramebufferTarget::{DrawFramebuffer, Framebuffer as Both};
use gouraud::InternalFormat::*;
use gouraud::*;
use std::sync::LazyLock;

const FLAT: ImageTarget = ImageTarget::Texture2D;
const RGBA: PixelFormat = PixelFormat::Rgba;

/// Runs a test in a context of 2.1 on each device. Object coordinates are the pixels of a target of 4 by 4.
pub fn on_both_devices(test: impl Fn(&mut Context) -> Result) -> Result {
    static HELPFUL: LazyLock<Gpu> = LazyLock::new(|| Gpu::new().unwrap());
    [gpu(), &HELPFUL].into_iter().try_for_each(|gpu| {
        let mut gl = Checked(Context::offscreen(gpu, 4, 4, Config::default())?);
        gl.set_version(GlVersion::V2_1)?;
        use_pixel_coordinates(&mut gl, 4, 4);
        test(&mut gl)
    })
}

pub fn define_floats(gl: &mut Context, format: InternalFormat, width: usize, texels: &[[f32; 4]]) -> Result {
    let (height, bytes) = ((texels.len() / width) as i32, bytemuck::cast_slice(texels));
    gl.tex_image_2d(FLAT, 0, format, width as i32, height, 0, RGBA, PixelType::Float, Some(bytes))
}

/// Binds a framebuffer object with a renderbuffer of 4 by 4, both of this name.
fn object(gl: &mut Context, to: FramebufferTarget, name: u32, format: InternalFormat, samples: i32) -> Result {
    gl.bind_renderbuffer(RenderbufferTarget::Renderbuffer, name)?;
    gl.renderbuffer_storage_multisample(RenderbufferTarget::Renderbuffer, samples, format, 4, 4)?;
    gl.bind_framebuffer(to, name)?;
    gl.framebuffer_renderbuffer(to, Attachment::Color0, RenderbufferTarget::Renderbuffer, name)
}

pub fn draw_to(gl: &mut Context, format: InternalFormat) -> Result {
    object(gl, Both, 1, format, 0)
}

pub fn corner(gl: &mut Context) -> [f32; 4] {
    read_row(gl, 1, RGBA, PixelType::Float)
}

/// Draws over the corner with the current values, and returns it.
pub fn drawn(gl: &mut Context) -> [f32; 4] {
    gl.rectf(0.0, 0.0, 1.0, 1.0).unwrap();
    corner(gl)
}

fn first_texel(gl: &Context, level: i32) -> [f32; 4] {
    let mut texels = [[9.0; 4]; 16];
    gl.get_tex_image(FLAT, level, RGBA, PixelType::Float, bytemuck::cast_slice_mut(&mut texels)).unwrap();
    texels[0]
}

#[track_caller]
fn assert_near(actual: [f32; 4], expected: [f32; 4], tolerance: f32, what: impl std::fmt::Debug) {
    let is_near = actual.iter().zip(expected).all(|(actual, expected)| (actual - expected).abs() <= tolerance);
    assert!(is_near, "{what:?}: got {actual:?}, expected {expected:?}");
}

fn linear(value: f32) -> f32 {
    ((value + 0.055) / 1.055).powf(2.4)
}

#[test]
fn version_1_5_has_none_of_them() -> Result {
    let mut gl = context(1, 1);
    for &format in &InternalFormat::ALL_VERSIONS[InternalFormat::ALL.len()..] {
        assert_fails(define_floats(&mut gl, format, 1, &[[0.0; 4]]), ErrorKind::InvalidValue);
        assert_fails(draw_to(&mut gl, format), ErrorKind::InvalidEnum);
    }
    let blocks = CompressedFormat::SrgbDxt1.to_gl();
    assert_fails(gl.compressed_tex_image_2d(FLAT, 0, blocks, 4, 4, 0, &[0; 8]), ErrorKind::InvalidEnum);
    assert_fails(gl.draw_pixels(1, 1, PixelFormat::Rg, PixelType::Float, &[0; 8]), ErrorKind::InvalidEnum);
    assert_fails(gl.read_pixels(0, 0, 1, 1, RGBA, PixelType::HalfFloat, &mut [0; 8]), ErrorKind::InvalidEnum);
    for (pname, value) in [(TexParam::SwizzleR, BaseFormat::Alpha), (TexParam::DepthTextureMode, BaseFormat::Red)] {
        assert_fails(gl.tex_parameteri(TextureTarget::Texture2D, pname, value), ErrorKind::InvalidEnum);
    }
    assert_fails(gl.enable(Capability::FramebufferSrgb), ErrorKind::InvalidEnum);
    assert_fails(gl.clamp_color(ClampTarget::ReadColor, ClampMode::False), ErrorKind::InvalidOperation);
    define_floats(&mut gl, Rgba16, 1, &[[0.001; 4]])?;
    assert_eq!((first_texel(&gl, 0), gl.get_tex_level_parameteriv(FLAT, 0, TexLevelParam::RedSize)?), ([0.0; 4], 8));
    Ok(())
}

#[test]
fn each_format_keeps_its_components_and_its_precision() -> Result {
    let given @ [r, g, b, a]: [f32; 4] = [0.200_1, 0.700_3, 3.25, -0.5];
    // What `glGetTexImage` sees of each, and a look-up under `GL_REPLACE` of white.
    let bases = [
        ([Rgba16, Rgba16f, Rgba32f], given, given),
        ([Rgb16, Rgb16f, Rgb32f], [r, g, b, 1.0], [r, g, b, 1.0]),
        ([Rg16, Rg16f, Rg32f], [r, g, 0.0, 1.0], [r, g, 0.0, 1.0]),
        ([R16, R16f, R32f], [r, 0.0, 0.0, 1.0], [r, 0.0, 0.0, 1.0]),
        ([Alpha16, Alpha16f, Alpha32f], [0.0, 0.0, 0.0, a], [1.0, 1.0, 1.0, a]),
        ([Luminance16, Luminance16f, Luminance32f], [r, 0.0, 0.0, 1.0], [r, r, r, 1.0]),
        ([Luminance16Alpha16, LuminanceAlpha16f, LuminanceAlpha32f], [r, 0.0, 0.0, a], [r, r, r, a]),
        ([Intensity16, Intensity16f, Intensity32f], [r, 0.0, 0.0, 1.0], [r; 4]),
    ];
    on_both_devices(|gl| {
        draw_to(gl, Rgba32f)?;
        gl.enable(Capability::Texture2D)?;
        set_env(gl, TexEnvParam::Mode, TexEnvMode::Replace);
        for (formats, stored, seen) in bases {
            for (format, (tolerance, is_float)) in formats.into_iter().zip([(1e-5, false), (5e-4, true), (1e-6, true)])
            {
                let [stored, seen] =
                    [stored, seen].map(|it| if is_float { it } else { it.map(|it| it.clamp(0.0, 1.0)) });
                define_floats(gl, format, 2, &[given; 4])?;
                assert_near(first_texel(gl, 0), stored, tolerance, format);
                gl.generate_mipmap(TextureTarget::Texture2D)?;
                assert_near(first_texel(gl, 1), stored, tolerance, format);
                assert_near(drawn(gl), seen, tolerance, format);

                gl.disable(Capability::Texture2D)?;
                gl.draw_pixels(1, 1, RGBA, PixelType::Float, bytemuck::bytes_of(&given))?;
                gl.enable(Capability::Texture2D)?;
                gl.copy_tex_image_2d(FLAT, 0, format, 0, 0, 1, 1, 0)?;
                assert_near(first_texel(gl, 0), stored, tolerance, format);
            }
        }
        let property = |pname| gl.get_tex_level_parameteriv(FLAT, 0, pname).unwrap();
        let found = [TexLevelParam::IntensitySize, TexLevelParam::IntensityType, TexLevelParam::RedType].map(property);
        assert_eq!(found, [32, ComponentType::Float.into(), 0]);
        Ok(())
    })
}

#[test]
fn floats_are_filtered_and_so_is_their_border() -> Result {
    on_both_devices(|gl| {
        draw_to(gl, Rgba32f)?;
        gl.enable(Capability::Texture2D)?;
        define_floats(gl, Rgba32f, 2, &[[100.0; 4], [300.0; 4]])?;
        set(gl, TexParam::MinFilter, TextureFilter::Linear);
        set(gl, TexParam::WrapS, TextureWrap::ClampToBorder);
        gl.tex_parameterfv(TextureTarget::Texture2D, TexParam::BorderColor, &[-500.0; 4])?;
        for (s, expected) in [(0.375, 150.0), (1.0, -100.0)] {
            gl.tex_coord2f(s, 0.5);
            assert_near(drawn(gl), [expected; 4], 0.01, s);
        }
        Ok(())
    })
}

#[test]
fn halves_and_two_components_go_in_and_out() -> Result {
    on_both_devices(|gl| {
        let halves: [u16; 2] = [0x4500, 0xb800];
        draw_to(gl, Rgba16f)?;
        gl.pixel_transferf(PixelTransferParam::RedScale, 2.0)?;
        gl.draw_pixels(1, 1, PixelFormat::Rg, PixelType::HalfFloat, bytemuck::bytes_of(&halves))?;
        gl.pixel_transferf(PixelTransferParam::RedScale, 1.0)?;
        assert_eq!(corner(gl), [10.0, -0.5, 0.0, 1.0]);
        assert_eq!(read_row::<u16, 2>(gl, 1, PixelFormat::Rg, PixelType::HalfFloat), [0x4900, 0xb800]);
        assert_eq!(read_row::<i8, 4>(gl, 1, RGBA, PixelType::Byte), [127, -64, 0, 127]);
        assert_eq!(pixel(gl, 0, 0), RED);

        gl.pixel_zoom(2.0, 1.0)?;
        gl.copy_pixels(0, 0, 1, 1, PixelCopyType::Color)?;
        assert_eq!(read_row::<f32, 2>(gl, 2, PixelFormat::Red, PixelType::Float), [10.0; 2]);
        Ok(())
    })
}

#[test]
fn every_format_is_cleared_and_blended() -> Result {
    use BlendFactor::*;
    let (d, s, c) = ([0.5, 0.25, 0.75, 0.5], [0.25, 1.0, 0.5, 0.75], [0.5, 0.125, 2.0, 0.25]);
    on_both_devices(|gl| {
        gl.enable(Capability::Blend)?;
        gl.color4fv(&s);
        gl.blend_color(c[0], c[1], c[2], c[3])?;
        gl.clear_color(d[0], d[1], d[2], d[3])?;
        for (format, most) in [(Rgba16, 1.0), (Rgba16f, f32::MAX), (Rgba32f, f32::MAX)] {
            let cases: [(_, _, _, &dyn Fn(usize) -> f32); 5] = [
                (BlendEquation::FuncAdd, One, One, &|i| d[i] + 2.0 * s[i]),
                (BlendEquation::FuncAdd, ConstantColor, One, &|i| d[i] + 2.0 * s[i] * c[i].min(most)),
                (BlendEquation::FuncAdd, Zero, OneMinusSrcAlpha, &|i| d[i] * (1.0 - s[3]).powi(2)),
                (BlendEquation::FuncReverseSubtract, ConstantAlpha, One, &|i| d[i] - 2.0 * s[i] * c[3]),
                (BlendEquation::Max, Zero, Zero, &|i| d[i].max(s[i])),
            ];
            draw_to(gl, format)?;
            for (equation, source, destination, rule) in cases {
                gl.clear(ClearMask::COLOR)?;
                gl.blend_equation(equation)?;
                gl.blend_func(source, destination)?;
                gl.rectf(0.0, 0.0, 2.0, 2.0)?;
                let expected = std::array::from_fn(|i| rule(i).clamp(1.0 - most, most));
                assert_near(drawn(gl), expected, 3e-5, (format, equation, source, destination));
            }
        }
        // A buffer without alpha has 1.
        draw_to(gl, Rg32f)?;
        gl.blend_equation(BlendEquation::FuncAdd)?;
        gl.blend_func(DstAlpha, OneMinusDstAlpha)?;
        assert_eq!(drawn(gl), [s[0], s[1], 0.0, 1.0]);
        Ok(())
    })
}

#[test]
fn a_logic_operation_has_all_16_bits_and_leaves_floats_out() -> Result {
    on_both_devices(|gl| {
        gl.enable(Capability::ColorLogicOp)?;
        gl.logic_op(LogicOp::Xor)?;
        for (format, expected) in [(Rgba16, 0x1234 ^ 0x0ff1), (Rgba32f, 0x0ff1)] {
            draw_to(gl, format)?;
            for value in [0x1234, 0x0ff1] {
                gl.color4usv(&[value; 4]);
                gl.rectf(0.0, 0.0, 1.0, 1.0)?;
            }
            assert_eq!(read_row::<u16, 4>(gl, 1, RGBA, PixelType::UnsignedShort), [expected; 4]);
        }
        Ok(())
    })
}

#[test]
fn samples_of_every_format_are_resolved() -> Result {
    on_both_devices(|gl| {
        gl.clamp_color(ClampTarget::VertexColor, ClampMode::False)?;
        gl.color4f(8.0, 8.0, 8.0, 8.0);
        for (format, expected) in [(Rgba16, 0.5), (Rgba16f, 4.0), (Rgba32f, 4.0)] {
            object(gl, Both, 1, format, 4)?;
            gl.clear(ClearMask::COLOR)?;
            gl.rectf(0.0, 0.0, 0.5, 4.0)?;
            object(gl, DrawFramebuffer, 2, format, 0)?;
            gl.blit_framebuffer(0, 0, 4, 4, 0, 0, 4, 4, ClearMask::COLOR, TextureFilter::Nearest)?;
            gl.bind_framebuffer(Both, 2)?;
            assert_near(corner(gl), [expected; 4], 0.003, format);
        }
        Ok(())
    })
}

#[test]
fn srgb_is_decoded_before_filtering_and_read_back_as_it_is() -> Result {
    on_both_devices(|gl| {
        draw_to(gl, Rgba32f)?;
        gl.enable(Capability::Texture2D)?;
        let (grey, compressed) =
            ([132, 130, 132, 255], CompressedFormat::ALL_VERSIONS[4..].iter().map(|&it| it.into()));
        for format in [Srgb8, Srgb8Alpha8, Sluminance8, CompressedSrgb].map(i32::from).into_iter().chain(compressed) {
            gl.tex_image_2d(FLAT, 0, format, 4, 4, 0, RGBA, PixelType::UnsignedByte, Some(&[grey; 16].concat()))?;
            gl.generate_mipmap(TextureTarget::Texture2D)?;
            assert_eq!(texels(gl, FLAT, 2, 1)[0][0], 132);
            let [red, _, _, alpha] = drawn(gl);
            assert!((red - linear(132.0 / 255.0)).abs() < 0.002 && alpha == 1.0, "{format:#x} gives {red}");

            // Half of the light is 188.
            let stripes = [BLACK, WHITE].repeat(8).concat();
            gl.tex_image_2d(FLAT, 0, format, 4, 4, 0, RGBA, PixelType::UnsignedByte, Some(&stripes))?;
            gl.generate_mipmap(TextureTarget::Texture2D)?;
            assert!(texels(gl, FLAT, 1, 4)[0][0].abs_diff(188) <= 2, "{format:#x}");
        }
        Ok(())
    })
}

#[test]
fn drawing_encodes_srgb_only_while_that_is_enabled() -> Result {
    let mut config = Config::default();
    config.srgb = true;
    let mut gl = context_with(4, 4, config);
    gl.set_version(GlVersion::V2_1)?;
    gl.clear_color(0.5, 0.5, 0.5, 0.5)?;
    gl.color4f(0.25, 0.25, 0.25, 0.25);
    gl.blend_func(BlendFactor::One, BlendFactor::One)?;
    gl.enable(Capability::Blend)?;
    for format in [None, Some(Srgb8Alpha8), Some(Rgba8)] {
        format.map_or(Ok(()), |format| draw_to(&mut gl, format))?;
        let is_capable = format != Some(Rgba8);
        assert_eq!(get(&gl, GetParam::FramebufferSrgbCapable), [f64::from(is_capable)]);
        gl.push_attrib(AttribMask::COLOR_BUFFER)?;
        gl.enable(Capability::FramebufferSrgb)?;
        for encodes in [is_capable, false] {
            gl.clear(ClearMask::COLOR)?;
            gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
            let stored = if encodes { 0.881 } else { 0.75 };
            assert_near(corner(&mut gl), [stored, stored, stored, 0.75], 0.006, (format, encodes));
            _ = gl.pop_attrib();
        }
    }
    // A blit decodes too.
    gl.clear(ClearMask::COLOR)?;
    gl.bind_framebuffer(FramebufferTarget::ReadFramebuffer, 0)?;
    gl.enable(Capability::FramebufferSrgb)?;
    gl.blit_framebuffer(0, 0, 4, 4, 0, 0, 4, 4, ClearMask::COLOR, TextureFilter::Nearest)?;
    gl.bind_framebuffer(Both, 1)?;
    assert_near(corner(&mut gl), [linear(0.75), linear(0.75), linear(0.75), 0.75], 0.008, "blit");
    Ok(())
}

#[test]
fn a_swizzle_follows_the_format_and_the_attribute_stack() -> Result {
    use TextureSwizzle as From;
    let mut gl = context(1, 1);
    gl.set_version(GlVersion::V2_1)?;
    use_texture(&mut gl, 1, &[[10, 20, 30, 40]]);
    gl.push_attrib(AttribMask::TEXTURE)?;
    let swizzle = [From::Alpha, From::Blue, From::One, From::Green].map(i32::from);
    gl.tex_parameteriv(TextureTarget::Texture2D, TexParam::SwizzleRgba, &swizzle)?;
    assert_fails(
        gl.tex_parameteriv(TextureTarget::Texture2D, TexParam::SwizzleRgba, &[0, 0, 0, 7]),
        ErrorKind::InvalidEnum,
    );
    for (format, expected) in
        [(Rgba8, [40, 30, 255, 20]), (Luminance8Alpha8, [40, 10, 255, 10]), (Rg8, [255, 0, 255, 255])]
    {
        define(&mut gl, 0, format, 1, &[[10, 20, 30, 40]]);
        assert_eq!(shade(&mut gl), expected, "{format:?}");
    }
    gl.pop_attrib()?;
    assert_eq!(shade(&mut gl), [10, 20, 0, 255]);
    Ok(())
}

#[test]
fn more_floats_than_the_device_draws_at_once_are_unsupported() -> Result {
    let mut gl = context(4, 4);
    gl.set_version(GlVersion::V2_1)?;
    gl.bind_framebuffer(Both, 1)?;
    let buffers = [
        ColorBuffer::ColorAttachment0,
        ColorBuffer::ColorAttachment1,
        ColorBuffer::ColorAttachment2,
        ColorBuffer::ColorAttachment3,
    ];
    for (name, &attachment) in (1..5).zip(Attachment::ALL) {
        gl.bind_renderbuffer(RenderbufferTarget::Renderbuffer, name)?;
        gl.renderbuffer_storage(RenderbufferTarget::Renderbuffer, Rgba32f, 4, 4)?;
        gl.framebuffer_renderbuffer(Both, attachment, RenderbufferTarget::Renderbuffer, name)?;
    }
    for count in 1..=4 {
        gl.draw_buffers(&buffers[..count])?;
        let fits = 16 * count as u32 <= gpu().device().limits().max_color_attachment_bytes_per_sample;
        assert_eq!(gl.check_framebuffer_status(Both)? == FramebufferStatus::Complete, fits);
        assert_eq!(gl.rectf(0.0, 0.0, 1.0, 1.0).and_then(|()| gl.finish()).is_ok(), fits);
    }
    Ok(())
}

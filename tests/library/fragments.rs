//! Fog, the per-fragment operations, masks, clears and the colour buffers.

use crate::support::*;
use gouraud::*;

fn fill(gl: &mut Context, color: [f32; 4], [left, right]: [f32; 2], z: f32) -> Result {
    gl.color4fv(&color);
    gl.begin(Primitive::Quads)?;
    [[left, 0.0], [right, 0.0], [right, 9.0], [left, 9.0]].into_iter().for_each(|[x, y]| gl.vertex3f(x, y, z));
    gl.end()
}

const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
const GREEN: [f32; 4] = [0.0, 1.0, 0.0, 1.0];
const WHOLE: [f32; 2] = [0.0, 99.0];

#[test]
fn fog_modes_and_sources() -> Result {
    let mut gl = context(1, 1);
    gl.enable(Capability::Fog)?;
    gl.fogfv(FogParam::Color, &GREEN)?;
    gl.fogf(FogParam::Density, 1.5)?;
    gl.fogf(FogParam::Start, 0.25)?;
    gl.fogf(FogParam::End, 1.25)?;
    for (mode, clear) in
        [(FogMode::Linear, 0.75), (FogMode::Exp, (-0.75_f64).exp()), (FogMode::Exp2, (-0.5625_f64).exp())]
    {
        gl.fogi(FogParam::Mode, mode)?;
        for (source, z, coord) in [(FogSource::FragmentDepth, -0.5, 9.0), (FogSource::FogCoord, 0.0, 0.5)] {
            gl.fogi(FogParam::CoordSrc, source)?;
            gl.fog_coordf(coord);
            fill(&mut gl, [1.0, 0.0, 0.0, 0.5], WHOLE, z)?;
            assert_color(pixel(&mut gl, 0, 0), [clear, 1.0 - clear, 0.0, 0.5]);
        }
    }
    assert_fails(gl.fogf(FogParam::Density, -1.0), ErrorKind::InvalidValue);
    assert_fails(gl.fogi(FogParam::Mode, 7), ErrorKind::InvalidEnum);
    Ok(())
}

#[test]
fn the_secondary_colour_is_added_only_under_colour_sum() -> Result {
    let mut gl = context(2, 1);
    gl.secondary_color3f(0.0, 1.0, 1.0);
    fill(&mut gl, RED, [0.0, 1.0], 0.0)?;
    gl.enable(Capability::ColorSum)?;
    fill(&mut gl, RED, [1.0, 2.0], 0.0)?;
    assert_eq!(art(&mut gl), ["R#"]);
    Ok(())
}

/// Whether less, equal and greater pass, by `CompareFunc`.
const PASSES: [&str; 8] = ["...", "#..", ".#.", "##.", "..#", "#.#", ".##", "###"];

#[test]
fn every_comparison_in_the_alpha_depth_and_stencil_tests() -> Result {
    for test in [Capability::AlphaTest, Capability::DepthTest, Capability::StencilTest] {
        let mut gl = context(3, 1);
        gl.enable(test)?;
        gl.clear_depth(0.0)?;
        gl.clear_stencil(1)?;
        for (&func, expected) in CompareFunc::ALL.iter().zip(PASSES) {
            gl.clear_depth(0.25)?;
            gl.clear(ClearMask::COLOR | ClearMask::DEPTH | ClearMask::STENCIL)?;
            gl.alpha_func(func, 0.4)?;
            gl.depth_func(func)?;
            for i in 0..3 {
                let step = i as f32;
                gl.stencil_func(func, i, 0xff)?;
                fill(&mut gl, [1.0, 1.0, 1.0, 0.2 + 0.2 * step], [step, step + 1.0], 0.75 - 0.25 * step)?;
            }
            assert_eq!(art(&mut gl), [expected], "{test:?} {func:?}");
        }
    }
    Ok(())
}

#[test]
fn clears_from_before_the_first_use_of_depth_and_stencil_hold() -> Result {
    let mut gl = context(3, 1);
    gl.clear_depth(0.5)?;
    gl.clear_stencil(3)?;
    for mask in [ClearMask::DEPTH, ClearMask::STENCIL] {
        gl.clear(mask)?;
        fill(&mut gl, RED, WHOLE, 0.9)?;
        gl.flush()?;
    }
    gl.enable(Capability::DepthTest)?;
    gl.enable(Capability::StencilTest)?;
    for (left, z, reference) in [(0.0, 0.1, 3), (1.0, -0.1, 3), (2.0, 0.1, 0)] {
        gl.stencil_func(CompareFunc::Equal, reference, 0xff)?;
        fill(&mut gl, GREEN, [left, left + 1.0], z)?;
    }
    assert_eq!(art(&mut gl), ["GRR"]);
    Ok(())
}

#[test]
fn a_clear_of_depths_keeps_stencil_values_however_they_came() -> Result {
    use {FramebufferTarget::*, RenderbufferTarget::Renderbuffer};
    fn clear(gl: &mut Context) -> Result {
        gl.clear_stencil(5)?;
        gl.clear(ClearMask::STENCIL)
    }
    fn draw(gl: &mut Context) -> Result {
        gl.enable(Capability::StencilTest)?;
        gl.stencil_func(CompareFunc::Always, 5, 0xff)?;
        gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Replace)?;
        fill(gl, RED, WHOLE, 0.0)
    }
    fn attach(gl: &mut Context, point: Attachment, name: u32, format: InternalFormat, side: i32) -> Result {
        gl.bind_framebuffer(Framebuffer, 1)?;
        gl.bind_renderbuffer(Renderbuffer, name)?;
        gl.renderbuffer_storage(Renderbuffer, format, side, side)?;
        gl.framebuffer_renderbuffer(Framebuffer, point, Renderbuffer, name)
    }
    fn object(gl: &mut Context, depth_side: i32) -> Result {
        attach(gl, Attachment::Color0, 1, InternalFormat::Rgba8, 2)?;
        attach(gl, Attachment::DepthStencil, 2, InternalFormat::Depth24Stencil8, depth_side)
    }
    fn blit(gl: &mut Context, side: i32) -> Result {
        clear(gl)?;
        object(gl, 2)?;
        gl.bind_framebuffer(ReadFramebuffer, 0)?;
        gl.blit_framebuffer(
            0,
            0,
            side,
            side,
            0,
            0,
            side,
            side,
            ClearMask::DEPTH | ClearMask::STENCIL,
            TextureFilter::Nearest,
        )?;
        gl.bind_framebuffer(Framebuffer, 1)
    }
    let ways: [fn(&mut Context) -> Result; 8] = [
        clear,
        draw,
        |gl| gl.enable(Capability::ScissorTest).and(gl.scissor(0, 0, 1, 1)).and(clear(gl)).and(gl.scissor(0, 0, 2, 2)),
        |gl| gl.draw_pixels(1, 1, PixelFormat::StencilIndex, PixelType::UnsignedByte, &[5]),
        |gl| object(gl, 4).and(draw(gl)),
        |gl| blit(gl, 1),
        |gl| blit(gl, 2),
        |gl| {
            let (target, format) = (ImageTarget::Texture2D, InternalFormat::Depth24Stencil8);
            gl.bind_texture(TextureTarget::Texture2D, 1)?;
            let words = [5u32.to_ne_bytes(); 4].concat();
            gl.tex_image_2d(
                target,
                0,
                format,
                2,
                2,
                0,
                PixelFormat::DepthStencil,
                PixelType::UnsignedInt248,
                Some(&words),
            )?;
            attach(gl, Attachment::Color0, 1, InternalFormat::Rgba8, 2)?;
            gl.framebuffer_texture_2d(Framebuffer, Attachment::DepthStencil, target, 1, 0)
        },
    ];
    for (number, way) in ways.into_iter().enumerate() {
        let (mut gl, mut stencil) = (context(2, 2), [0]);
        way(&mut gl)?;
        gl.clear(ClearMask::DEPTH)?;
        gl.read_pixels(0, 0, 1, 1, PixelFormat::StencilIndex, PixelType::UnsignedByte, &mut stencil)?;
        assert_eq!(stencil, [5], "way {number}");
    }
    Ok(())
}

#[test]
fn a_reversed_depth_range_reverses_the_order() -> Result {
    let mut gl = context(1, 1);
    gl.clear(ClearMask::DEPTH)?;
    gl.enable(Capability::DepthTest)?;
    gl.depth_range(0.75, 0.25)?;
    fill(&mut gl, RED, WHOLE, 0.5)?;
    fill(&mut gl, GREEN, WHOLE, -0.5)?;
    assert_eq!(art(&mut gl), ["G"]);
    assert!((gl.framebuffer().unwrap().depths()?[0] - 0.375).abs() < 1e-6);
    Ok(())
}

#[test]
fn stencil_operations_and_masks() -> Result {
    let mut gl = context(1, 1);
    gl.enable(Capability::StencilTest)?;
    for (op, before, mask, after) in [
        (StencilOp::Zero, 0xff, 0x0f, 0xf0),
        (StencilOp::Replace, 1, 0xff, 7),
        (StencilOp::Incr, 255, 0xff, 255),
        (StencilOp::Decr, 0, 0xff, 0),
        (StencilOp::Invert, 0x0f, 0xff, 0xf0),
        (StencilOp::IncrWrap, 255, 0xff, 0),
        (StencilOp::DecrWrap, 0, 0xff, 255),
    ] {
        gl.stencil_mask(0xff)?;
        gl.clear_stencil(before)?;
        gl.clear(ClearMask::COLOR | ClearMask::STENCIL)?;
        gl.stencil_mask(mask)?;
        gl.stencil_func(CompareFunc::Never, 7, 0xff)?;
        gl.stencil_op(op, StencilOp::Keep, StencilOp::Keep)?;
        fill(&mut gl, RED, WHOLE, 0.0)?;
        gl.stencil_mask(0)?;
        gl.stencil_func(CompareFunc::Equal, after, 0xff)?;
        fill(&mut gl, GREEN, WHOLE, 0.0)?;
        assert_eq!(art(&mut gl), ["G"], "{op:?}");
    }
    Ok(())
}

#[test]
fn a_stencil_test_with_empty_masks_compares_zero_with_zero() -> Result {
    let mut gl = context(2, 1);
    gl.enable(Capability::StencilTest)?;
    gl.stencil_mask(0)?;
    for (func, span) in [(CompareFunc::Gequal, [0.0, 1.0]), (CompareFunc::Notequal, [1.0, 2.0])] {
        gl.stencil_func(func, 5, 0)?;
        fill(&mut gl, RED, span, 0.0)?;
    }
    assert_eq!(art(&mut gl), ["R."]);
    Ok(())
}

#[test]
fn blending() -> Result {
    use {BlendEquation::*, BlendFactor::*};
    let (s, d, c) = ([0.8, 0.4, 0.2, 0.6], [0.2, 0.6, 0.4, 0.8], [0.5, 0.25, 1.0, 0.1]);
    let weight = |factor, i: usize, alpha: f64| match factor {
        One => 1.0,
        SrcAlpha => s[3],
        OneMinusSrcAlpha => 1.0 - s[3],
        DstColor => d[i],
        OneMinusSrcColor => 1.0 - s[i],
        DstAlpha => alpha,
        SrcAlphaSaturate => f64::min(s[3], 1.0 - alpha),
        ConstantColor => c[i],
        OneMinusConstantColor => 1.0 - c[i],
        ConstantAlpha => c[3],
        OneMinusConstantAlpha => 1.0 - c[3],
        _ => unreachable!(),
    };
    for (equation, source, destination, has_alpha) in [
        (FuncAdd, SrcAlpha, OneMinusSrcAlpha, true),
        (FuncSubtract, One, DstAlpha, true),
        (FuncReverseSubtract, DstColor, OneMinusSrcColor, true),
        (FuncAdd, SrcAlphaSaturate, One, true),
        (FuncAdd, SrcAlphaSaturate, DstAlpha, false),
        (FuncAdd, ConstantAlpha, OneMinusConstantAlpha, true),
        (FuncAdd, ConstantColor, ConstantAlpha, true),
        (FuncAdd, OneMinusConstantAlpha, OneMinusConstantColor, true),
        (Min, SrcAlpha, DstColor, true),
        (Max, ConstantColor, ConstantAlpha, true),
    ] {
        let mut config = Config::default();
        config.alpha = has_alpha;
        let mut gl = context_with(1, 1, config);
        let [r, g, b, a] = d.map(|part| part as f32);
        gl.clear_color(r, g, b, a)?;
        gl.clear(ClearMask::COLOR)?;
        gl.enable(Capability::Blend)?;
        gl.blend_color(0.5, 0.25, 1.0, 0.1)?;
        gl.blend_equation(equation)?;
        gl.blend_func(source, destination)?;
        gl.color4dv(&s);
        gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
        let alpha = if has_alpha { d[3] } else { 1.0 };
        let expected = [0, 1, 2].map(|i| {
            let (from, to) = (s[i] * weight(source, i, alpha), d[i] * weight(destination, i, alpha));
            match equation {
                FuncAdd => from + to,
                FuncSubtract => from - to,
                FuncReverseSubtract => to - from,
                Min => s[i].min(d[i]),
                _ => s[i].max(d[i]),
            }
            .clamp(0.0, 1.0)
        });
        // A device may blend in 8 bits, and round both products.
        let actual = pixel(&mut gl, 0, 0);
        assert!((0..3).all(|i| (f64::from(actual[i]) - expected[i] * 255.0).abs() <= 2.0), "{actual:?} {expected:?}");
        assert_fails(gl.blend_func(One, SrcAlphaSaturate), ErrorKind::InvalidEnum);
    }
    Ok(())
}

#[test]
fn every_logic_operation() -> Result {
    let (s, d) = (0b1100_1010_u8, 0b1010_0110_u8);
    let results =
        [0, s & d, s & !d, s, !s & d, d, s ^ d, s | d, !(s | d), !(s ^ d), !d, s | !d, !s, !s | d, !(s & d), 255];
    let mut gl = context(1, 1);
    gl.enable(Capability::ColorLogicOp)?;
    gl.enable(Capability::Blend)?;
    gl.blend_func(BlendFactor::Zero, BlendFactor::Zero)?;
    let stored = f32::from(d) / 255.0;
    gl.clear_color(stored, stored, stored, stored)?;
    gl.color4ub(s, s, s, s);
    for (&op, expected) in LogicOp::ALL.iter().zip(results) {
        gl.logic_op(op)?;
        gl.clear(ClearMask::COLOR)?;
        gl.rectf(0.0, 0.0, 1.0, 1.0)?;
        assert_eq!(pixel(&mut gl, 0, 0), [expected; 4], "{op:?}");
    }
    Ok(())
}

#[test]
fn overlapping_primitives_of_one_draw_each_see_the_last_under_a_logic_operation() -> Result {
    let mut gl = context(6, 1);
    gl.enable(Capability::ColorLogicOp)?;
    gl.logic_op(LogicOp::Xor)?;
    draw(&mut gl, Primitive::Lines, &[[0.0, 0.5], [3.0, 0.5], [5.0, 0.5], [6.0, 0.5], [2.0, 0.5], [4.0, 0.5]]);
    assert_eq!(art(&mut gl), ["##.#.#"]);
    Ok(())
}

#[test]
fn clears_obey_the_scissor_and_the_masks_and_nothing_else() -> Result {
    let mut gl = context(4, 2);
    gl.clear_color(1.0, 1.0, 1.0, 1.0)?;
    for capability in [Capability::Lighting, Capability::Fog, Capability::DepthTest, Capability::ScissorTest] {
        gl.enable(capability)?;
    }
    gl.viewport(0, 0, 1, 1)?;
    gl.scissor(-5, 1, 7, i32::MAX)?;
    gl.clear(ClearMask::COLOR)?;
    gl.disable(Capability::ScissorTest)?;
    gl.color_mask(false, false, true, false)?;
    gl.clear(ClearMask::COLOR)?;
    assert_eq!(art(&mut gl), ["##BB", "BBBB"]);
    assert_fails(gl.clear(ClearMask::from_bits_retain(1)), ErrorKind::InvalidValue);
    Ok(())
}

#[test]
fn a_viewport_may_reach_outside_the_framebuffer() -> Result {
    let mut gl = context_with(4, 2, Config::default());
    gl.viewport(-4, -1, 12, 4)?;
    gl.rectf(-1.0, -1.0, 0.0, 0.0)?;
    for (x, size) in [(i32::MIN, 5), (i32::MAX, i32::MAX), (0, 0), (-20000, i32::MAX)] {
        gl.viewport(x, x, size, size)?;
        gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    }
    assert_eq!(art(&mut gl), ["....", "##.."]);
    Ok(())
}

#[test]
fn front_and_back_buffers() -> Result {
    let mut config = Config::default();
    config.double_buffered = true;
    let mut gl = context_with(3, 1, config);
    use_pixel_coordinates(&mut gl, 3, 1);
    let both = |gl: &mut Context| {
        [ColorBuffer::Front, ColorBuffer::Back]
            .map(|buffer| gl.read_buffer(buffer).map(|()| art(gl).remove(0)).unwrap())
    };
    fill(&mut gl, RED, [0.0, 1.0], 0.0)?;
    assert_eq!(both(&mut gl), ["...", "R.."]);
    gl.swap_buffers()?;
    assert_eq!(both(&mut gl), ["R..", "R.."]);
    gl.draw_buffer(ColorBuffer::Front)?;
    fill(&mut gl, GREEN, [1.0, 2.0], 0.0)?;
    gl.draw_buffer(ColorBuffer::FrontAndBack)?;
    fill(&mut gl, [1.0; 4], [2.0, 3.0], 0.0)?;
    gl.draw_buffer(ColorBuffer::None)?;
    fill(&mut gl, GREEN, WHOLE, 0.0)?;
    gl.clear(ClearMask::COLOR)?;
    assert_eq!(both(&mut gl), ["RG#", "R.#"]);
    assert_fails(gl.draw_buffer(ColorBuffer::Right), ErrorKind::InvalidOperation);
    assert_fails(context(1, 1).read_buffer(ColorBuffer::Back), ErrorKind::InvalidOperation);
    Ok(())
}

#[test]
fn multisampling_and_coverage() -> Result {
    let mut config = Config::default();
    config.samples = 4;
    let mut gl = context_with(3, 1, config);
    use_pixel_coordinates(&mut gl, 3, 1);
    fill(&mut gl, RED, [0.0, 0.5], 0.0)?;
    gl.enable(Capability::SampleCoverage)?;
    gl.sample_coverage(0.25, true)?;
    fill(&mut gl, RED, [1.0, 2.0], 0.0)?;
    gl.disable(Capability::SampleCoverage)?;
    gl.enable(Capability::SampleAlphaToCoverage)?;
    gl.enable(Capability::SampleAlphaToOne)?;
    fill(&mut gl, [1.0, 0.0, 0.0, 0.25], [2.0, 3.0], 0.0)?;
    for (x, share) in [(0, 0.5), (1, 0.75), (2, 0.25)] {
        assert_color(pixel(&mut gl, x, 0), [share, 0.0, 0.0, share]);
    }
    Ok(())
}

#[test]
fn a_context_follows_a_resize() -> Result {
    let mut gl = context_with(2, 1, Config::default());
    let framebuffer = gl.framebuffer().unwrap().clone();
    gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    framebuffer.resize(0, 0)?;
    assert_eq!(gl.picture()?.rgba, []);
    framebuffer.resize(4, 1)?;
    gl.viewport(1, 0, 3, 1)?;
    gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    assert_eq!(art(&mut gl), [".###"]);
    assert_fails(framebuffer.resize(limits::MAX_FRAMEBUFFER_SIZE + 1, 1), ErrorKind::InvalidValue);
    Ok(())
}

#[test]
fn no_sample_gets_past_the_scissor() -> Result {
    let mut config = Config::default();
    config.samples = 4;
    let mut gl = context_with(4, 4, config);
    use_pixel_coordinates(&mut gl, 4, 4);
    gl.scissor(1, 1, 2, 2)?;
    gl.line_width(8.0)?;
    gl.point_size(8.0)?;
    for kind in 0..5 {
        gl.disable(Capability::ScissorTest)?;
        gl.clear(ClearMask::COLOR)?;
        gl.enable(Capability::ScissorTest)?;
        match kind {
            0 => gl.rectf(0.0, 0.0, 4.0, 4.0)?,
            1 => draw(&mut gl, Primitive::Lines, &[[0.0, 2.0], [4.0, 2.0]]),
            2 => draw(&mut gl, Primitive::Points, &[[2.0, 2.0]]),
            3 => gl.draw_pixels(4, 4, PixelFormat::Rgba, PixelType::UnsignedByte, &[255; 64])?,
            _ => gl.bitmap(4, 4, 0.0, 0.0, 0.0, 0.0, &[255; 16])?,
        }
        assert_eq!(art(&mut gl), ["....", ".##.", ".##.", "...."], "{kind}");
    }
    Ok(())
}

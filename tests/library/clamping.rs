//! `glClampColor`.

use crate::formats::{corner, define_floats, draw_to, drawn, on_both_devices};
use crate::support::*;
use crate::texture_support::*;
use gouraud::ClampTarget::{FragmentColor, ReadColor, VertexColor};
use gouraud::*;

const WIDE: [f32; 4] = [2.0, -1.0, 0.5, 4.0];
const CLAMPED: [f32; 4] = [1.0, 0.0, 0.5, 1.0];

#[test]
fn a_colour_stays_as_it_is_only_if_all_three_switches_let_it() -> Result {
    on_both_devices(|gl| {
        draw_to(gl, InternalFormat::Rgba32f)?;
        gl.color4fv(&WIDE);
        assert_eq!(drawn(gl), CLAMPED);
        gl.clamp_color(VertexColor, ClampMode::FixedOnly)?;
        assert_eq!(drawn(gl), WIDE);
        for (target, group) in [
            (VertexColor, AttribMask::LIGHTING),
            (FragmentColor, AttribMask::COLOR_BUFFER),
            (ReadColor, AttribMask::ENABLE),
        ] {
            gl.push_attrib(group)?;
            gl.clamp_color(target, ClampMode::True)?;
            assert_eq!(drawn(gl), CLAMPED, "{target:?}");
            gl.pop_attrib()?;
            assert_eq!(drawn(gl), WIDE, "{target:?}");
        }
        gl.window_pos2i(0, 0)?;
        assert_eq!(get(gl, GetParam::CurrentRasterColor), WIDE.map(f64::from));
        Ok(())
    })
}

#[test]
fn lighting_texturing_fog_and_the_alpha_test_work_beyond_one() -> Result {
    on_both_devices(|gl| {
        draw_to(gl, InternalFormat::Rgba32f)?;
        gl.clamp_color(VertexColor, ClampMode::False)?;
        gl.enable(Capability::Lighting)?;
        gl.materialfv(Face::Front, MaterialParam::AmbientAndDiffuse, &[0.0, 0.0, 0.0, 3.0])?;
        gl.materialfv(Face::Front, MaterialParam::Emission, &WIDE)?;
        assert_eq!(drawn(gl), [2.0, -1.0, 0.5, 3.0]);

        enable_nearest(gl, TextureTarget::Texture2D);
        define_floats(gl, InternalFormat::Rgba16f, 1, &[[3.0; 4]])?;
        set_env(gl, TexEnvParam::Mode, TexEnvMode::Add);
        assert_eq!(drawn(gl), [5.0, 2.0, 3.5, 9.0]);

        gl.enable(Capability::Fog)?;
        gl.fogi(FogParam::Mode, FogMode::Linear)?;
        gl.fogf(FogParam::Start, -1.0)?;
        gl.fogfv(FogParam::Color, &[7.0; 4])?;
        gl.enable(Capability::AlphaTest)?;
        for (reference, expected) in [(9.5, [5.0, 2.0, 3.5, 9.0]), (8.5, [6.0, 4.5, 5.25, 9.0])] {
            gl.alpha_func(CompareFunc::Greater, reference)?;
            assert_eq!(drawn(gl), expected);
        }
        // With the switch on, the vertex's colour and the result are clamped, but not the texel.
        [Capability::Fog, Capability::AlphaTest].into_iter().try_for_each(|capability| gl.disable(capability))?;
        gl.clamp_color(FragmentColor, ClampMode::True)?;
        set_env(gl, TexEnvParam::Mode, TexEnvMode::Modulate);
        gl.materialfv(Face::Front, MaterialParam::Emission, &[2.0, -1.0, 0.25, 1.0])?;
        assert_eq!(drawn(gl), [1.0, 0.0, 0.75, 1.0]);
        Ok(())
    })
}

#[test]
fn a_clear_is_clamped_by_the_buffer_and_a_query_by_the_switch() -> Result {
    on_both_devices(|gl| {
        gl.clear_color(WIDE[0], WIDE[1], 0.5, WIDE[3])?;
        gl.clamp_color(ReadColor, ClampMode::False)?;
        gl.scissor(0, 0, 2, 2)?;
        for (format, expected) in [(InternalFormat::Rgba16, CLAMPED), (InternalFormat::Rgba16f, WIDE)] {
            draw_to(gl, format)?;
            assert_eq!(get(gl, GetParam::ColorClearValue), expected.map(f64::from));
            assert_eq!(get(gl, GetParam::RgbaFloatMode), [f64::from(expected == WIDE)]);
            gl.push_attrib(AttribMask::ENABLE)?;
            gl.clamp_color(FragmentColor, ClampMode::True)?;
            assert_eq!(get(gl, GetParam::ColorClearValue), CLAMPED.map(f64::from));
            // In part, and then whole.
            for switch in [Context::enable, Context::disable] {
                switch(gl, Capability::ScissorTest)?;
                gl.clear(ClearMask::COLOR)?;
                assert_close(&corner(gl), &expected.map(f64::from));
            }
            gl.pop_attrib()?;
        }
        Ok(())
    })
}

//! Which shader draws, and when one is compiled.

use crate::support::*;
use gouraud::*;

/// On the shared device, with no pipeline compiled yet.
fn fresh_gpu() -> Gpu {
    Gpu::from_device(gpu().device(), gpu().queue())
}

fn fresh_context() -> Checked {
    Checked(Context::offscreen(&fresh_gpu(), 32, 32, Config::default()).unwrap())
}

type Change = fn(&mut Context) -> Result;

/// Two lit objects in one draw. `change` runs between them if `between`, and otherwise first.
fn scene(gl: &mut Context, mode: Primitive, change: impl Fn(&mut Context) -> Result, between: bool) -> Result<Picture> {
    gl.push_attrib(AttribMask::all())?;
    gl.load_identity()?;
    gl.clear(ClearMask::COLOR)?;
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.lightfv(Light::Light1, LightParam::Diffuse, &[0.0, 0.6, 0.2, 1.0])?;
    for half in 0..2 {
        if (half == 1) == between {
            change(gl)?;
        }
        gl.begin(mode)?;
        // The second faces back.
        let x = half as f32 * 1.6 - 0.8;
        for ([x, y], slope) in [([x, -0.8], 0.1), ([0.0, -0.7], 0.6), ([0.0, 0.8], -0.5), ([x, 0.7], 0.3)] {
            gl.normal3f(slope, 0.2, 0.7);
            gl.fog_coordf(slope + 0.5);
            gl.vertex3f(x, y, -0.5);
        }
        gl.end()?;
    }
    gl.pop_attrib()?;
    gl.picture()
}

fn furthest(a: &Picture, b: &Picture) -> u8 {
    a.rgba.iter().zip(&b.rgba).map(|(a, b)| a.abs_diff(*b)).max().unwrap()
}

#[test]
fn lighting_changes_stall_only_until_the_uber_shader_is_there() -> Result {
    let mut gl = fresh_context();
    take_compiled();
    for lights in 0..32 {
        let chosen = (0..5).filter(|bit| lights >> bit & 1 != 0).map(|bit| Capability::Light1.to_gl() + bit);
        let enable =
            |gl: &mut Context| chosen.clone().try_for_each(|light| gl.enable(Capability::from_gl(light).unwrap()));
        scene(&mut gl, Primitive::Quads, enable, false)?;
    }
    let early = if gpu().tuning() == Tuning::Software { 3 } else { 0 };
    assert_eq!(take_compiled(), [vec![Compiled::Variant; early], vec![Compiled::Uber]].concat());
    Ok(())
}

#[test]
fn a_hot_state_is_compiled_in_the_background() -> Result {
    let gpu = fresh_gpu();
    let mut gl = Checked(Context::offscreen(&gpu, 512, 512, Config::default())?);
    gl.enable(Capability::Lighting)?;
    let draw = |gl: &mut Context| gl.rectf(-1.0, -1.0, 1.0, 1.0).and_then(|()| gl.finish());
    for light in [Capability::Light7, Capability::Light6, Capability::Light5, Capability::Light4] {
        gl.enable(light)?;
        draw(&mut gl)?;
    }
    let is_compiled = || {
        gpu.wait_idle().unwrap();
        COMPILED_IN_BACKGROUND
            .lock()
            .unwrap()
            .iter()
            .any(|pipeline| pipeline.contains(&format!("any_flags: {},", 0xf0)))
    };
    assert!(!is_compiled());
    take_compiled();
    (0..10).try_for_each(|_| draw(&mut gl))?;
    assert!(is_compiled());
    draw(&mut gl)?;
    assert_eq!(take_compiled(), []);
    // The default material's ambient under the default scene's.
    assert_color(pixel(&mut gl, 9, 9), [0.04, 0.04, 0.04, 1.0]);
    Ok(())
}

#[test]
fn a_variant_stands_in_only_for_states_that_it_draws_right() -> Result {
    let changes: [(Change, bool); 10] = [
        (|gl| gl.enable(Capability::Light1), true),
        (|gl| gl.enable(Capability::Normalize), false),
        (|gl| gl.light_modeli(LightModelParam::TwoSide, true), false),
        (|gl| gl.lightfv(Light::Light0, LightParam::Position, &[0.0, 0.0, 0.5, 1.0]), false),
        (|gl| gl.lightfv(Light::Light0, LightParam::Ambient, &[0.9; 4]), false),
        (|gl| gl.materialfv(Face::Front, MaterialParam::Specular, &[0.3; 4]), false),
        (|gl| gl.materialfv(Face::Front, MaterialParam::Specular, &[0.3; 4]), true),
        (|gl| gl.materialfv(Face::Front, MaterialParam::Diffuse, &[0.3; 4]), true),
        (|gl| gl.materialfv(Face::Front, MaterialParam::Emission, &[0.3; 4]), true),
        (|gl| gl.translatef(0.1, 0.1, 0.0), true),
    ];
    let plain: (Change, bool) = (|_| Ok(()), false);
    let draw = |gl: &mut Context, (change, between): (Change, bool)| scene(gl, Primitive::Quads, change, between);
    let mut uber = context_with(32, 32, Config::default());
    for (number, change) in changes.into_iter().enumerate() {
        assert!(furthest(&draw(&mut uber, plain)?, &draw(&mut uber, change)?) > 8, "change {number} does not show");
        for order in [[plain, change], [change, plain]] {
            let mut gl = fresh_context();
            for state in order {
                assert!(furthest(&draw(&mut gl, state)?, &draw(&mut uber, state)?) <= 1, "change {number}");
            }
        }
    }
    Ok(())
}

#[test]
fn a_draw_that_is_cut_short_needs_no_new_shader() -> Result {
    let mut gl = fresh_context();
    scene(&mut gl, Primitive::Quads, |gl| gl.enable(Capability::Light1), true)?;
    take_compiled();
    scene(&mut gl, Primitive::Quads, |gl| gl.submit().and_then(|()| gl.enable(Capability::Light1)), true)?;
    assert_eq!(take_compiled(), []);
    Ok(())
}

#[test]
fn variants_light_lines_and_points_as_the_uber_shader_does() -> Result {
    let changes: [Change; 5] = [
        |gl| gl.point_size(2.0),
        |gl| gl.materialfv(Face::Front, MaterialParam::Diffuse, &[0.9, 0.1, 0.4, 1.0]),
        |gl| gl.shade_model(ShadeModel::Flat),
        |gl| {
            gl.shade_model(ShadeModel::Flat)?;
            gl.line_stipple(2, 0x3333)?;
            gl.enable(Capability::LineStipple)?;
            gl.point_size(5.0)?;
            gl.enable(Capability::PointSmooth)
        },
        |gl| gl.fogi(FogParam::CoordSrc, FogSource::FogCoord).and_then(|()| gl.enable(Capability::Fog)),
    ];
    let (mut uber, mut specialised) = (context_with(32, 32, Config::default()), fresh_context());
    specialised.set_specialization(Specialization::Always);
    for mode in [Primitive::LineLoop, Primitive::Points] {
        for (number, change) in changes.into_iter().enumerate() {
            let expected = scene(&mut uber, mode, change, true)?;
            assert!(expected.rgba.chunks(4).filter(|pixel| pixel[0] > 40).count() >= 6);
            assert!(furthest(&scene(&mut specialised, mode, change, true)?, &expected) <= 1, "{mode:?} {number}");
        }
    }
    Ok(())
}

#[test]
fn each_of_many_small_objects_keeps_its_place_and_both_its_materials() -> Result {
    for specialization in [Specialization::Never, Specialization::Always] {
        let mut gl = context(32, 32);
        gl.set_specialization(specialization);
        gl.enable(Capability::Lighting)?;
        gl.light_modeli(LightModelParam::TwoSide, true)?;
        gl.light_modelfv(LightModelParam::Ambient, &[0.0; 4])?;
        // The later frames outgrow the room that the first has left, and then fit in it.
        for (frame, count) in [3, 1000, 400].into_iter().enumerate() {
            let color = |i: u32, is_back: u32| [i % 32 * 8, i / 32 * 8, 100 * is_back + 40 * frame as u32, 255];
            for i in 0..count {
                for (face, is_back) in [(Face::Front, 0), (Face::Back, 1)] {
                    gl.materialfv(face, MaterialParam::Emission, &color(i, is_back).map(|part| part as f32 / 255.0))?;
                }
                gl.push_matrix()?;
                gl.translatef((i % 32) as f32, (i / 32) as f32, 0.0)?;
                // Every other one is mirrored, and so faces back.
                gl.rectf((i % 2) as f32, 0.0, (1 - i % 2) as f32, 1.0)?;
                gl.pop_matrix()?;
            }
            let picture = gl.picture()?;
            for i in 0..count {
                assert_eq!(picture.pixel(i % 32, 31 - i / 32).map(u32::from), color(i, i % 2), "{i} of {count}");
            }
        }
    }
    Ok(())
}

#[test]
fn ever_new_polygon_offsets_stop_needing_pipelines_and_still_apply() -> Result {
    let mut gl = fresh_context();
    gl.set_specialization(Specialization::Never);
    gl.enable(Capability::DepthTest)?;
    gl.enable(Capability::PolygonOffsetFill)?;
    gl.clear(ClearMask::DEPTH)?;
    take_compiled();
    for step in 1..=100_u8 {
        gl.polygon_offset(0.0, -4.0 * f32::from(step))?;
        gl.color3ub(step, 0, 0);
        gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    }
    assert_eq!(pixel(&mut gl, 5, 5)[0], 100);
    assert!(take_compiled().len() < 12);
    Ok(())
}

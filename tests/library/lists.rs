//! Display lists, and the merging and instancing of what they draw.

use crate::support::*;
use gouraud::*;

fn compile(gl: &mut Context, calls: impl FnOnce(&mut Context) -> Result) -> Result<u32> {
    let list = gl.gen_lists(1)?;
    gl.new_list(list, ListMode::Compile)?;
    calls(gl)?;
    gl.end_list()?;
    Ok(list)
}

fn cell(gl: &mut Context) -> Result {
    gl.rectf(0.0, 0.0, 1.0, 1.0)
}

#[test]
fn names() -> Result {
    let mut gl = Context::state_only();
    gl.new_list(u32::MAX, ListMode::Compile)?;
    assert_fails(gl.new_list(1, ListMode::Compile), ErrorKind::InvalidOperation);
    gl.end_list()?;
    let first = gl.gen_lists(3)?;
    assert!(gl.is_list(first)? && gl.is_list(first + 2)? && !gl.is_list(first + 3)?);
    gl.delete_lists(first + 1, i32::MAX)?;
    assert!(gl.is_list(first)? && !gl.is_list(first + 2)? && gl.is_list(u32::MAX)?);
    assert_eq!(gl.gen_lists(0)?, 0);
    assert_fails(gl.gen_lists(-1), ErrorKind::InvalidValue);
    assert_fails(gl.gen_lists(i32::MAX), ErrorKind::OutOfMemory);
    assert_fails(gl.new_list(0, ListMode::Compile), ErrorKind::InvalidValue);
    assert_fails(gl.end_list(), ErrorKind::InvalidOperation);
    Ok(())
}

#[test]
fn only_compile_and_execute_draws_while_compiling() -> Result {
    let mut gl = context(3, 1);
    for (list, mode) in [(1, ListMode::Compile), (2, ListMode::CompileAndExecute)] {
        gl.new_list(list, mode)?;
        gl.translatef(1.0, 0.0, 0.0)?;
        cell(&mut gl)?;
        gl.end_list()?;
    }
    assert_eq!(art(&mut gl), [".#."]);
    gl.call_list(2)?;
    assert_eq!(art(&mut gl), [".##"]);
    Ok(())
}

#[test]
fn errors_come_when_the_list_runs_and_do_not_stop_it() -> Result {
    let mut gl = context(1, 1);
    let list = compile(&mut gl, |gl| {
        gl.point_size(-1.0)?;
        gl.pop_matrix()?;
        cell(gl)
    })?;
    assert_fails(gl.call_list(list), ErrorKind::InvalidValue);
    assert_eq!(art(&mut gl), ["#"]);
    Ok(())
}

#[test]
fn a_list_inherits_what_it_does_not_set_and_leaves_what_it_does() -> Result {
    let mut gl = context(4, 1);
    gl.shade_model(ShadeModel::Flat)?;
    let list = compile(&mut gl, |gl| {
        cell(gl)?;
        // Here only the second quad has a colour of the list's own.
        gl.begin(Primitive::Quads)?;
        for left in [1.0, 2.0] {
            [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].into_iter().for_each(|[x, y]| gl.vertex2f(left + x, y));
            gl.color3f(0.0, 1.0, 0.0);
        }
        gl.end()?;
        gl.rectf(0.0, 5.0, 1.0, 6.0)?;
        gl.color3f(0.0, 0.0, 1.0);
        Ok(())
    })?;
    gl.color3f(1.0, 0.0, 0.0);
    gl.call_list(list)?;
    gl.rectf(3.0, 0.0, 4.0, 1.0)?;
    assert_eq!(art(&mut gl), ["RRGB"]);
    Ok(())
}

#[test]
fn a_list_can_hold_part_of_a_begin_end() -> Result {
    let mut gl = context(2, 1);
    let start = compile(&mut gl, |gl| gl.begin(Primitive::Points))?;
    let vertex = compile(&mut gl, |gl| {
        gl.vertex2f(1.5, 0.5);
        Ok(())
    })?;
    gl.call_lists(ListNameType::UnsignedByte, &[start as u8, vertex as u8])?;
    gl.end()?;
    assert_eq!(art(&mut gl), [".#"]);
    Ok(())
}

#[test]
fn a_second_begin_in_a_list_fails_and_the_end_closes_the_first() -> Result {
    let mut gl = context(2, 1);
    let list = compile(&mut gl, |gl| {
        gl.begin(Primitive::Points)?;
        gl.begin(Primitive::Points)?;
        gl.vertex2f(1.5, 0.5);
        gl.end()
    })?;
    assert_fails(gl.call_list(list), ErrorKind::InvalidOperation);
    assert_eq!(art(&mut gl), [".#"]);
    Ok(())
}

#[test]
fn a_listed_rectangle_between_begin_and_end_is_refused_whole() -> Result {
    let mut gl = context(2, 1);
    let list = compile(&mut gl, |gl| gl.rectf(0.5, 0.5, 0.6, 0.6))?;
    gl.begin(Primitive::Points)?;
    assert_fails(gl.call_list(list), ErrorKind::InvalidOperation);
    gl.vertex2f(1.5, 0.5);
    gl.end()?;
    assert_eq!(art(&mut gl), [".#"]);
    Ok(())
}

#[test]
fn call_lists_reads_every_type_and_adds_the_base() -> Result {
    let mut gl = context(4, 1);
    gl.new_list(0x0102 + 5, ListMode::Compile)?;
    cell(&mut gl)?;
    gl.translatef(1.0, 0.0, 0.0)?;
    gl.end_list()?;
    gl.list_base(5)?;
    gl.call_lists(ListNameType::TwoBytes, &[1, 2])?;
    gl.call_lists(ListNameType::Float, &258.0_f32.to_ne_bytes())?;
    gl.list_base(0x0102 + 6)?;
    gl.call_lists(ListNameType::Byte, &[-1_i8 as u8])?;
    assert_eq!(art(&mut gl), ["###."]);
    Ok(())
}

#[test]
fn lists_that_call_themselves_end() -> Result {
    let mut gl = context(70, 1);
    gl.new_list(1, ListMode::Compile)?;
    cell(&mut gl)?;
    gl.translatef(1.0, 0.0, 0.0)?;
    gl.call_list(1)?;
    gl.end_list()?;
    gl.call_list(1)?;
    assert_eq!(art(&mut gl), ["#".repeat(limits::MAX_LIST_NESTING) + "......"]);

    gl.new_list(2, ListMode::Compile)?;
    gl.call_lists(ListNameType::UnsignedByte, &[2, 2, 2])?;
    gl.end_list()?;
    assert_fails(gl.call_list(2), ErrorKind::OutOfMemory);
    Ok(())
}

#[test]
fn contexts_share_lists_and_a_deleted_list_still_draws_what_was_queued() -> Result {
    let mut gl = context(8, 1);
    let mut other = Context::new(gl.share_group(), Config::default())?;
    let list = compile(&mut other, cell)?;
    for _ in 0..8 {
        gl.call_list(list)?;
        gl.translatef(1.0, 0.0, 0.0)?;
    }
    other.delete_lists(list, 1)?;
    assert_eq!(art(&mut gl), ["########"]);
    Ok(())
}

/// A fan of `sides` lit triangles with a colour from outside, within the unit square.
fn dome(gl: &mut Context, sides: u32) -> Result {
    gl.begin(Primitive::TriangleFan)?;
    gl.normal3f(0.0, 0.0, 1.0);
    gl.vertex2f(0.0, 0.0);
    for i in 0..=sides {
        let (y, x) = (i as f32 / sides as f32 * std::f32::consts::TAU).sin_cos();
        gl.normal3f(0.8 * x, 0.8 * y, 0.6);
        gl.vertex2f(0.5 * x, 0.5 * y);
    }
    gl.end()
}

/// Objects that each change the matrix, the materials and the light model, so that their draws merge.
fn crowd(specialization: Specialization, mut object: impl FnMut(&mut Context, u32) -> Result) -> Result<Picture> {
    let mut gl = context(96, 96);
    gl.set_specialization(specialization);
    for capability in [Capability::Lighting, Capability::Light0, Capability::Normalize] {
        gl.enable(capability)?;
    }
    gl.lightfv(Light::Light1, LightParam::Position, &[48.0, 48.0, 30.0, 1.0])?;
    gl.lightfv(Light::Light1, LightParam::Diffuse, &[0.5, 0.2, 0.1, 1.0])?;
    gl.materialfv(Face::FrontAndBack, MaterialParam::Specular, &[0.3; 4])?;
    for i in 0..64_u32 {
        let switch = |gl: &mut Context, capability, bit: u32| {
            if i & bit != 0 { gl.enable(capability) } else { gl.disable(capability) }
        };
        switch(&mut gl, Capability::Light1, 1)?;
        switch(&mut gl, Capability::ColorMaterial, 32)?;
        gl.light_modeli(LightModelParam::TwoSide, i & 2 != 0)?;
        gl.light_modeli(LightModelParam::LocalViewer, i & 4 != 0)?;
        gl.color3f(0.2, 0.5, i as f32 / 64.0);
        gl.materialfv(Face::Front, MaterialParam::Diffuse, &[i as f32 / 64.0, 0.4, 0.2, 1.0])?;
        gl.materialfv(Face::Back, MaterialParam::Emission, &[0.0, i as f32 / 64.0, 0.0, 1.0])?;
        gl.materialf(Face::FrontAndBack, MaterialParam::Shininess, i as f32)?;
        gl.load_identity()?;
        gl.translatef((i % 8) as f32 * 12.0 + 6.0, (i / 8) as f32 * 12.0 + 6.0, 0.0)?;
        gl.scalef(if i % 3 == 0 { -11.0 } else { 11.0 }, 11.0, 11.0)?;
        object(&mut gl, i)?;
    }
    gl.picture()
}

#[test]
fn merged_and_instanced_draws_look_like_separate_ones() -> Result {
    for sides in [6, 200] {
        let separate = crowd(Specialization::Never, |gl, _| dome(gl, sides).and_then(|()| gl.flush()))?;
        assert!(separate.rgba.iter().filter(|&&part| part > 40).count() > 96 * 96);
        for specialization in [Specialization::Never, Specialization::Always] {
            let merged = crowd(specialization, |gl, _| dome(gl, sides))?;
            let listed = crowd(specialization, |gl, i| {
                let list = if i == 0 { compile(gl, |gl| dome(gl, sides))? } else { 1 };
                gl.call_list(list)
            })?;
            for picture in [merged, listed] {
                let furthest = picture.rgba.iter().zip(&separate.rgba).map(|(a, b)| a.abs_diff(*b)).max();
                assert!(
                    furthest <= Some(u8::from(specialization != Specialization::Never)),
                    "{sides} {specialization:?} {furthest:?}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn a_second_pass_matches_the_depth_of_the_first_across_variants_and_paths() -> Result {
    let mut gl = context_with(64, 64, Config::default());
    let list = compile(&mut gl, |gl| dome(gl, 200))?;
    gl.clear(ClearMask::DEPTH)?;
    gl.enable(Capability::DepthTest)?;
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.frustum(-0.3, 0.3, -0.3, 0.3, 0.7, 9.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.translatef(0.1, 0.0, -1.7)?;
    gl.rotatef(53.0, 1.0, 0.7, 0.2)?;
    gl.color3f(1.0, 0.0, 0.0);
    dome(&mut gl, 200)?;
    let first = art(&mut gl).concat();
    gl.set_specialization(Specialization::Always);
    gl.depth_func(CompareFunc::Equal)?;
    gl.enable(Capability::Lighting)?;
    gl.materialfv(Face::Front, MaterialParam::Emission, &[1.0; 4])?;
    gl.call_list(list)?;
    assert!(first.contains("RRRRRRRR"));
    assert_eq!(art(&mut gl).concat(), first.replace('R', "#"));
    Ok(())
}

/// Squares of a list at random places, each with one of a few blend and depth states. Also gives the device's draws.
fn scattered(spread: f32, flushes: bool) -> Result<(Picture, u64)> {
    let own = Gpu::from_device(gpu().device(), gpu().queue());
    let (mut gl, mut random) =
        (Checked(Context::offscreen(&own, 96, 96, Config::default())?), fastrand::Rng::with_seed(7));
    gl.set_specialization(Specialization::Never);
    let square = compile(&mut gl, |gl| gl.rectf(-0.02, -0.02, 0.02, 0.02))?;
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.frustum(-0.5, 0.5, -0.5, 0.5, 1.0, 3.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.enable(Capability::Blend)?;
    for _ in 0..400 {
        let (source, destination) =
            [(BlendFactor::One, BlendFactor::Zero), (BlendFactor::SrcAlpha, BlendFactor::SrcAlpha)][random.usize(..2)];
        gl.blend_func(source, destination)?;
        gl.color4ub(random.u8(..), random.u8(..), random.u8(..), 128);
        gl.load_identity()?;
        gl.translatef(spread * (random.f32() - 0.5), spread * (random.f32() - 0.5), -1.5)?;
        gl.rotatef(360.0 * random.f32(), 1.0, 1.0, 2.0)?;
        gl.call_list(square)?;
        if flushes {
            gl.submit()?;
        }
    }
    Ok((gl.picture()?, own.statistics().draws))
}

#[test]
fn draws_change_their_order_only_where_they_do_not_overlap() -> Result {
    for spread in [1.6, 0.5, 0.1] {
        let ((picture, draws), (expected, _)) = (scattered(spread, false)?, scattered(spread, true)?);
        assert!(picture == expected, "over {spread}");
        assert!(spread < 1.0 || draws < 30, "{draws} draws");
    }
    Ok(())
}

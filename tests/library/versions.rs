//! What OpenGL 2.1 adds beside shaders, and that 1.5 has none of it.

use crate::support::*;
use gouraud::ErrorKind::{InvalidEnum, InvalidOperation, InvalidValue};
use gouraud::*;

fn later<E: GlEnum>() -> impl Iterator<Item = E> {
    E::ALL_VERSIONS[E::ALL.len()..].iter().copied()
}

#[test]
fn a_context_of_1_5_refuses_what_2_1_adds() -> Result {
    let (mut old, mut new) = (Context::state_only(), at_2_1(Context::state_only()));
    let names = later::<GetParam>().map(StateName::from).chain(later::<Capability>().map(StateName::from));
    for name in names.chain(later::<HintTarget>().map(StateName::from)) {
        assert_fails(old.get_floatv(name, &mut [0.0; 16]), InvalidEnum);
        new.get_floatv(name, &mut [0.0; 16])?;
    }
    type Call = fn(&mut Context) -> Result;
    let calls: [(Call, _); 8] = [
        (|gl| gl.enable(Capability::VertexProgramTwoSide), InvalidEnum),
        (|gl| gl.hint(HintTarget::FragmentShaderDerivative, HintMode::Nicest), InvalidEnum),
        (|gl| gl.active_texture(TextureUnit::Texture4), InvalidEnum),
        (|gl| gl.point_parameteri(PointParam::SpriteCoordOrigin, ClipOrigin::LowerLeft), InvalidEnum),
        (|gl| gl.get_string(StringName::ShadingLanguageVersion).map(drop), InvalidEnum),
        (|gl| gl.create_program().map(drop), InvalidOperation),
        (|gl| gl.stencil_mask_separate(Face::Back, 1), InvalidOperation),
        (|gl| gl.fence_sync(SyncCondition::GpuCommandsComplete, 0).map(drop), InvalidOperation),
    ];
    for (call, kind) in calls {
        assert_fails(call(&mut old), kind);
        call(&mut new)?;
    }
    assert_fails(new.set_version(GlVersion::V1_5), InvalidOperation);
    let [old, new] = [&old, &new].map(|gl| gl.get_string(StringName::Extensions).unwrap());
    assert!(old.split(' ').all(|name| new.split(' ').any(|other| other == name)) && !old.contains("shader"));
    // Old games copy it into a buffer of this size.
    assert!(new.len() < 4096 && new.contains("GL_ARB_shader_objects "));
    Ok(())
}

#[test]
fn units_have_images_up_to_32_and_coordinates_up_to_8() -> Result {
    let mut gl = at_2_1(Context::state_only());
    gl.matrix_mode(MatrixMode::Texture)?;
    for (index, &unit) in TextureUnit::ALL_VERSIONS.iter().enumerate() {
        gl.active_texture(unit)?;
        gl.bind_texture(TextureTarget::Texture2D, index as u32 + 1)?;
        gl.enable(Capability::Texture2D)?;
        gl.tex_envf(TexEnvTarget::TextureFilterControl, TexEnvParam::LodBias, 1.0)?;
        let of_coordinates = [
            gl.scalef(index as f32, 1.0, 1.0),
            gl.enable(Capability::TextureGenS),
            gl.tex_geni(TexCoordName::S, TexGenParam::Mode, TexGenMode::SphereMap),
            gl.tex_envi(TexEnvTarget::PointSprite, TexEnvParam::CoordReplace, true),
            gl.get_floatv(GetParam::CurrentTextureCoords, &mut [0.0; 4]),
        ];
        assert_eq!(
            of_coordinates.map(|it| it.err().map(|error| error.kind())),
            [(index >= 8).then_some(InvalidOperation); 5]
        );
        gl.multi_tex_coord1f(unit, index as f32);
        assert_eq!(gl.client_active_texture(unit).is_ok(), index < 8);
    }
    gl.active_texture(TextureUnit::Texture7)?;
    assert_eq!(get(&gl, GetParam::CurrentTextureCoords), [7.0, 0.0, 0.0, 1.0]);
    assert_eq!((get(&gl, GetParam::TextureBinding2D)[0], get(&gl, GetParam::TextureMatrix)[0]), (8.0, 7.0));
    gl.delete_textures(&[8])?;
    assert_eq!(get(&gl, GetParam::TextureBinding2D), [0.0]);
    Ok(())
}

#[test]
fn popping_restores_a_unit_that_was_first_used_after_the_push() -> Result {
    let mut gl = at_2_1(Context::state_only());
    gl.active_texture(TextureUnit::Texture5)?;
    gl.bind_texture(TextureTarget::Texture2D, 5)?;
    gl.with_attrib(AttribMask::TEXTURE, |gl| {
        gl.bind_texture(TextureTarget::Texture2D, 6)?;
        gl.active_texture(TextureUnit::Texture20)?;
        gl.bind_texture(TextureTarget::Texture2D, 7)?;
        gl.enable(Capability::Texture2D)
    })?;
    assert_eq!(get(&gl, GetParam::TextureBinding2D), [5.0]);
    gl.active_texture(TextureUnit::Texture20)?;
    assert_eq!((get(&gl, GetParam::TextureBinding2D)[0], gl.is_enabled(Capability::Texture2D)?), (0.0, false));
    Ok(())
}

#[test]
fn back_faces_have_the_separate_stencil_state_unless_the_extension_is_on() -> Result {
    let mut gl = context_2_1(2, 1);
    // A square that faces front, and one that faces back.
    let stencils = |gl: &mut Context| -> Result<[u8; 2]> {
        gl.rectf(0.0, 0.0, 1.0, 1.0)?;
        gl.rectf(2.0, 0.0, 1.0, 1.0)?;
        let mut values = [0; 2];
        gl.read_pixels(0, 0, 2, 1, PixelFormat::StencilIndex, PixelType::UnsignedByte, &mut values).map(|()| values)
    };
    gl.enable(Capability::StencilTest)?;
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Replace)?;
    gl.stencil_func(CompareFunc::Always, 1, 255)?;
    gl.stencil_func_separate(Face::Back, CompareFunc::Always, 2, 255)?;
    gl.active_stencil_face_ext(Face::Back)?;
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Replace)?;
    gl.stencil_func(CompareFunc::Always, 3, 255)?;
    assert_eq!((stencils(&mut gl)?, get(&gl, GetParam::StencilBackRef)[0]), ([1, 2], 2.0));
    gl.enable(Capability::StencilTestTwoSide)?;
    assert_eq!(stencils(&mut gl)?, [1, 3]);
    gl.disable(Capability::StencilTestTwoSide)?;
    gl.stencil_op_separate(Face::FrontAndBack, StencilOp::Keep, StencilOp::Keep, StencilOp::Invert)?;
    gl.stencil_mask_separate(Face::Back, 0xf0)?;
    assert_eq!(stencils(&mut gl)?, [0xfe, 0xf3]);
    Ok(())
}

#[test]
fn a_fence_is_signalled_and_is_shared() -> Result {
    const GL_SIGNALED: i32 = 0x9119;
    let mut gl = context_2_1(64, 64);
    let mut other = at_2_1(Context::new(gl.share_group(), Config::default())?);
    gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
    let fence = gl.fence_sync(SyncCondition::GpuCommandsComplete, 0)?;
    assert_fails(other.client_wait_sync(fence, 2, 0), InvalidValue);
    assert_ne!(other.client_wait_sync(fence, 1, 100_000_000_000)?, WaitOutcome::TimeoutExpired);
    assert_eq!(
        (gl.get_synciv(fence, SyncParam::Status)?, gl.client_wait_sync(fence, 0, 0)?),
        (GL_SIGNALED, WaitOutcome::AlreadySignaled)
    );
    other.delete_sync(fence)?;
    assert_fails(gl.wait_sync(fence, 0, u64::MAX), InvalidValue);
    Ok(())
}

#[test]
fn depths_are_clamped_to_the_range_only_on_a_device_that_can() -> Result {
    assert_fails(context_2_1(1, 1).enable(Capability::DepthClamp), InvalidEnum);
    let mut gl = at_2_1(Context::headless(4, 1)?);
    let is_offered = gl.get_string(StringName::Extensions)?.contains("GL_ARB_depth_clamp");
    assert_eq!(gl.enable(Capability::DepthClamp).is_ok(), is_offered);
    gl.enable(Capability::DepthTest)?;
    gl.depth_range(0.25, 0.75)?;
    gl.clear(ClearMask::DEPTH)?;
    use_pixel_coordinates(&mut gl, 4, 1);
    gl.translatef(0.0, 0.0, 5.0)?;
    gl.rectf(0.0, 0.0, 1.0, 1.0)?;
    draw(&mut gl, Primitive::Points, &[[1.5, 0.5]]);
    gl.translatef(0.0, 0.0, -10.0)?;
    draw(&mut gl, Primitive::Lines, &[[2.0, 0.5], [3.0, 0.5]]);
    let mut depths = [0.0_f32; 4];
    gl.read_pixels(0, 0, 4, 1, PixelFormat::DepthComponent, PixelType::Float, bytemuck::cast_slice_mut(&mut depths))?;
    assert_close(&depths, &if is_offered { [0.25, 0.25, 0.75, 1.0] } else { [1.0; 4] });
    Ok(())
}

//! Texture names, bindings and parameters.

use crate::support::*;
use crate::texture_support::*;
use ErrorKind::*;
use TextureTarget::*;
use gouraud::*;

fn parameter(gl: &Context, pname: TexParam) -> f32 {
    let mut value = [0.0];
    gl.get_tex_parameterfv(Texture2D, pname, &mut value).unwrap();
    value[0]
}

#[test]
fn a_texture_exists_from_its_first_binding_until_it_is_deleted() {
    let mut gl = Context::state_only();
    let mut names = [0; 2];
    gl.gen_textures(&mut names).unwrap();
    gl.active_texture(TextureUnit::Texture2).unwrap();
    gl.bind_texture(Texture2D, names[0]).unwrap();
    assert_eq!(names.map(|name| gl.is_texture(name).unwrap()), [true, false]);
    assert_fails(gl.bind_texture(Texture3D, names[0]), InvalidOperation);
    assert!(gl.are_textures_resident(&names[..1]).unwrap());
    assert_fails(gl.are_textures_resident(&names), InvalidValue);
    gl.prioritize_textures(&names, &[0.25, 0.5]).unwrap();
    assert_eq!(parameter(&gl, TexParam::Priority), 0.25);

    gl.active_texture(TextureUnit::Texture0).unwrap();
    gl.delete_textures(&[0, names[0], 99]).unwrap();
    gl.active_texture(TextureUnit::Texture2).unwrap();
    assert_eq!(parameter(&gl, TexParam::Priority), 1.0);
    assert!(!gl.is_texture(names[0]).unwrap());
}

#[test]
fn shared_contexts_see_one_texture() {
    let mut first = context(1, 1);
    let name = use_texture(&mut first, 1, &[RED]);
    assert_eq!(shade(&mut first), RED);
    let mut second = Context::new(first.share_group(), Config::default()).unwrap();
    second.bind_texture(Texture2D, name).unwrap();
    define(&mut second, 0, InternalFormat::Rgb, 1, &[GREEN]);
    first.bind_texture(Texture2D, name).unwrap();
    second.delete_textures(&[name]).unwrap();
    assert_eq!(shade(&mut first), GREEN);
}

#[test]
fn parameters_start_as_specified_and_read_back() {
    use TexParam::*;
    let mut gl = Context::state_only();
    // The initial value, another, and one that is refused.
    let cases = [
        (MinFilter, 0x2702, 0x2700, Some((0, InvalidEnum))),
        (MagFilter, 0x2601, 0x2600, Some((0x2700, InvalidEnum))),
        (WrapS, 0x2901, 0x2900, Some((0x2600, InvalidEnum))),
        (WrapT, 0x2901, 0x812F, None),
        (WrapR, 0x2901, 0x8370, None),
        (MinLod, -1000, 2, None),
        (MaxLod, 1000, -3, None),
        (LodBias, 0, 99, None),
        (BaseLevel, 0, 4, Some((-1, InvalidValue))),
        (MaxLevel, 1000, 5, Some((-1, InvalidValue))),
        (DepthTextureMode, 0x1909, 0x8049, Some((0x1908, InvalidEnum))),
        (CompareMode, 0, 0x884E, Some((1, InvalidEnum))),
        (CompareFunc, 0x0203, 0x0206, Some((0, InvalidEnum))),
        (GenerateMipmap, 0, 1, None),
    ];
    for (pname, initial, other, refused) in cases {
        assert_eq!(parameter(&gl, pname), initial as f32, "{pname:?}");
        set(&mut gl, pname, other);
        if let Some((value, kind)) = refused {
            assert_fails(gl.tex_parameteri(Texture2D, pname, value), kind);
        }
        assert_eq!(parameter(&gl, pname), other as f32, "{pname:?}");
    }
    assert_fails(gl.tex_parameteri(Texture2D, Resident, false), InvalidEnum);
    assert_fails(gl.tex_parameterf(Texture2D, BorderColor, 0.0), InvalidEnum);
    let mut color = [0.0; 4];
    gl.tex_parameteriv(Texture2D, BorderColor, &[i32::MAX, i32::MIN, i32::MAX / 2, i32::MAX]).unwrap();
    gl.get_tex_parameterfv(Texture2D, BorderColor, &mut color).unwrap();
    assert_eq!(color, [1.0, 0.0, 0.5, 1.0]);
}

#[test]
fn each_unit_has_its_own_environment() {
    use TexEnvParam::*;
    let mut gl = Context::state_only();
    let cases = [
        (Mode, 0x2100, 0x8570, 0x8574, InvalidEnum),
        (CombineRgb, 0x2100, 0x86AE, 0x2101, InvalidEnum),
        (CombineAlpha, 0x2100, 0x84E7, 0x86AF, InvalidEnum),
        (RgbScale, 1, 2, 3, InvalidValue),
        (AlphaScale, 1, 4, 0, InvalidValue),
        (Src0Rgb, 0x1702, 0x84C3, 0x84C4, InvalidEnum),
        (Src1Alpha, 0x8578, 0x8577, 0, InvalidEnum),
        (Src2Rgb, 0x8576, 0x1702, 0, InvalidEnum),
        (Operand1Rgb, 0x0300, 0x0303, 0x0304, InvalidEnum),
        (Operand2Rgb, 0x0302, 0x0301, 0, InvalidEnum),
        (Operand0Alpha, 0x0302, 0x0303, 0x0300, InvalidEnum),
    ];
    for (pname, initial, other, refused, kind) in cases {
        set_env(&mut gl, pname, other);
        assert_fails(gl.tex_envi(TexEnvTarget::TextureEnv, pname, refused), kind);
        for (unit, expected) in [(TextureUnit::Texture3, initial), (TextureUnit::Texture0, other)] {
            let mut value = [0];
            gl.active_texture(unit).unwrap();
            gl.get_tex_enviv(TexEnvTarget::TextureEnv, pname, &mut value).unwrap();
            assert_eq!(value, [expected], "{pname:?}");
        }
    }
    assert_fails(gl.tex_envf(TexEnvTarget::TextureEnv, LodBias, 1.0), InvalidEnum);
    assert_fails(gl.get_tex_envfv(TexEnvTarget::TextureFilterControl, Mode, &mut [0.0]), InvalidEnum);
}

#[test]
fn generation_refuses_modes_that_a_coordinate_lacks() {
    use TexCoordName::*;
    let mut gl = Context::state_only();
    assert_fails(gl.tex_geni(R, TexGenParam::Mode, TexGenMode::SphereMap), InvalidEnum);
    assert_fails(gl.tex_geni(Q, TexGenParam::Mode, TexGenMode::NormalMap), InvalidEnum);
    assert_fails(gl.tex_gend(S, TexGenParam::EyePlane, 1.0), InvalidEnum);
    gl.scalef(2.0, 1.0, 1.0).unwrap();
    let mut plane = [0.0; 4];
    for (pname, expected) in [(TexGenParam::ObjectPlane, 4.0), (TexGenParam::EyePlane, 2.0)] {
        gl.tex_geniv(Q, pname, &[4, 3, 2, 1]).unwrap();
        gl.get_tex_gendv(Q, pname, &mut plane).unwrap();
        assert_eq!(plane, [expected, 3.0, 2.0, 1.0]);
    }
}

#[test]
fn lists_hold_bindings_and_parameters() {
    let mut gl = context(1, 1);
    gl.new_list(1, ListMode::Compile).unwrap();
    gl.active_texture(TextureUnit::Texture1).unwrap();
    let name = use_texture(&mut gl, 1, &[BLUE]);
    gl.end_list().unwrap();
    assert!(!gl.is_texture(name).unwrap());
    assert_eq!(shade(&mut gl), WHITE);
    gl.call_list(1).unwrap();
    assert_eq!(shade(&mut gl), BLUE);
}

//! Lighting's state: initial values, the forms of each call, and errors.

use crate::support::*;
use gouraud::*;

fn light(gl: &Context, light: Light, pname: LightParam) -> Vec<f32> {
    let mut values = vec![f32::NAN; pname.count()];
    gl.get_lightfv(light, pname, &mut values).unwrap();
    values
}

fn material(gl: &Context, face: Face, pname: MaterialParam) -> Vec<f32> {
    let mut values = vec![f32::NAN; pname.count()];
    gl.get_materialfv(face, pname, &mut values).unwrap();
    values
}

fn block(gl: &Context) -> (Vec<u8>, u32) {
    (bytemuck::bytes_of(&gl.lighting_block()).to_vec(), gl.lighting_flags())
}

#[test]
fn initial_values() -> Result {
    let gl = Context::state_only();
    for (i, &source) in Light::ALL.iter().enumerate() {
        let (black, color) = ([0.0, 0.0, 0.0, 1.0], if i == 0 { [1.0; 4] } else { [0.0, 0.0, 0.0, 1.0] });
        let expected: [&[f32]; 10] = [
            &black,
            &color,
            &color,
            &[0.0, 0.0, 1.0, 0.0],
            &[0.0, 0.0, -1.0],
            &[0.0],
            &[180.0],
            &[1.0],
            &[0.0],
            &[0.0],
        ];
        for (&pname, expected) in LightParam::ALL.iter().zip(expected) {
            assert_eq!(light(&gl, source, pname), expected, "{source:?} {pname:?}");
        }
        assert!(!gl.is_enabled(Capability::ALL[i])?);
    }
    for face in [Face::Front, Face::Back] {
        assert_eq!(material(&gl, face, MaterialParam::Ambient), [0.2, 0.2, 0.2, 1.0]);
        assert_eq!(material(&gl, face, MaterialParam::Diffuse), [0.8, 0.8, 0.8, 1.0]);
        assert_eq!(material(&gl, face, MaterialParam::Specular), [0.0, 0.0, 0.0, 1.0]);
        assert_eq!(material(&gl, face, MaterialParam::Emission), [0.0, 0.0, 0.0, 1.0]);
        assert_eq!(material(&gl, face, MaterialParam::Shininess), [0.0]);
        assert_eq!(material(&gl, face, MaterialParam::ColorIndexes), [0.0, 1.0, 1.0]);
    }
    for capability in
        [Capability::Lighting, Capability::ColorMaterial, Capability::Normalize, Capability::RescaleNormal]
    {
        assert!(!gl.is_enabled(capability)?);
    }
    Ok(())
}

#[test]
fn integer_colours_map_linearly_and_other_integers_directly() -> Result {
    let mut gl = Context::state_only();
    gl.lightiv(Light::Light3, LightParam::Diffuse, &[i32::MAX, i32::MIN, 1 << 30, -(1 << 29)])?;
    assert_eq!(light(&gl, Light::Light3, LightParam::Diffuse), [1.0, -1.0, 0.5, -0.25]);
    gl.lightiv(Light::Light3, LightParam::Position, &[1, -2, 3, 4])?;
    assert_eq!(light(&gl, Light::Light3, LightParam::Position), [1.0, -2.0, 3.0, 4.0]);
    gl.lighti(Light::Light3, LightParam::SpotCutoff, 45)?;
    assert_eq!(light(&gl, Light::Light3, LightParam::SpotCutoff), [45.0]);
    gl.materialiv(Face::Back, MaterialParam::ColorIndexes, &[16, 47, 63])?;
    assert_eq!(material(&gl, Face::Back, MaterialParam::ColorIndexes), [16.0, 47.0, 63.0]);
    gl.materiali(Face::Front, MaterialParam::Shininess, 128)?;
    assert_eq!(material(&gl, Face::Front, MaterialParam::Shininess), [128.0]);

    let mut integers = [0; 4];
    gl.materialfv(Face::Front, MaterialParam::Emission, &[1.0, -1.0, 0.0, 0.5])?;
    gl.get_materialiv(Face::Front, MaterialParam::Emission, &mut integers)?;
    assert_eq!(integers, [i32::MAX, i32::MIN, 0, (1 << 30) - 1]);
    gl.lightfv(Light::Light0, LightParam::Position, &[1.4, 1.6, -2.6, 0.0])?;
    gl.get_lightiv(Light::Light0, LightParam::Position, &mut integers)?;
    assert_eq!(integers, [1, 2, -3, 0]);
    Ok(())
}

#[test]
fn colours_are_not_clamped_and_faces_are_kept_apart() -> Result {
    let (mut gl, wild) = (Context::state_only(), [2.0, -3.0, 0.5, 7.0]);
    gl.lightfv(Light::Light7, LightParam::Specular, &wild)?;
    assert_eq!(light(&gl, Light::Light7, LightParam::Specular), wild);
    gl.materialfv(Face::Back, MaterialParam::AmbientAndDiffuse, &wild)?;
    assert_eq!(material(&gl, Face::Back, MaterialParam::Ambient), wild);
    assert_eq!(material(&gl, Face::Back, MaterialParam::Diffuse), wild);
    assert_eq!(material(&gl, Face::Front, MaterialParam::Diffuse), [0.8, 0.8, 0.8, 1.0]);
    gl.materialfv(Face::FrontAndBack, MaterialParam::Specular, &wild)?;
    assert_eq!([Face::Front, Face::Back].map(|face| material(&gl, face, MaterialParam::Specular)), [wild; 2]);
    Ok(())
}

#[test]
fn position_and_direction_take_the_modelview_of_the_moment() -> Result {
    let mut gl = Context::state_only();
    gl.translatef(10.0, 20.0, 30.0)?;
    gl.scalef(2.0, 3.0, 4.0)?;
    gl.lightfv(Light::Light1, LightParam::Position, &[1.0, 1.0, 1.0, 2.0])?;
    gl.lightfv(Light::Light1, LightParam::SpotDirection, &[1.0, 1.0, 1.0])?;
    gl.load_identity()?;
    assert_eq!(light(&gl, Light::Light1, LightParam::Position), [22.0, 43.0, 64.0, 2.0]);
    assert_eq!(light(&gl, Light::Light1, LightParam::SpotDirection), [2.0, 3.0, 4.0]);
    Ok(())
}

#[test]
fn any_value_but_zero_is_true() -> Result {
    for pname in [LightModelParam::LocalViewer, LightModelParam::TwoSide] {
        let flags = |value: f32| {
            let mut gl = Context::state_only();
            gl.light_modelf(pname, value).map(|()| gl.lighting_flags())
        };
        assert_eq!(flags(0.0)?, Context::state_only().lighting_flags());
        assert_ne!(flags(1.0)?, flags(0.0)?);
        assert_eq!([flags(0.25)?, flags(-3.0)?], [flags(1.0)?; 2]);
    }
    Ok(())
}

#[test]
fn a_refused_call_changes_nothing() -> Result {
    use ErrorKind::{InvalidEnum, InvalidOperation, InvalidValue};
    let mut gl = Context::state_only();
    let before = block(&gl);
    for (pname, refused) in [
        (LightParam::SpotExponent, &[-0.1, 128.1, f32::NAN][..]),
        (LightParam::SpotCutoff, &[-1.0, 90.5, 179.0, 181.0, f32::NAN]),
        (LightParam::ConstantAttenuation, &[-0.1]),
        (LightParam::LinearAttenuation, &[-0.1]),
        (LightParam::QuadraticAttenuation, &[-0.1, f32::NAN]),
    ] {
        refused.iter().for_each(|&value| assert_fails(gl.lightf(Light::Light0, pname, value), InvalidValue));
    }
    for shininess in [-1.0, 128.5, f32::NAN] {
        assert_fails(gl.materialf(Face::Front, MaterialParam::Shininess, shininess), InvalidValue);
    }
    assert_fails(gl.lightf(Light::Light0, LightParam::Diffuse, 0.5), InvalidEnum);
    assert_fails(gl.lighti(Light::Light0, LightParam::SpotDirection, 1), InvalidEnum);
    assert_fails(gl.light_modelf(LightModelParam::Ambient, 0.5), InvalidEnum);
    assert_fails(gl.light_modeli(LightModelParam::ColorControl, 1), InvalidEnum);
    assert_fails(gl.materialf(Face::Front, MaterialParam::Diffuse, 0.5), InvalidEnum);
    assert_fails(gl.materiali(Face::Front, MaterialParam::ColorIndexes, 1), InvalidEnum);
    assert_fails(gl.lightfv(Light::Light0, LightParam::Diffuse, &[0.5; 3]), InvalidValue);
    assert_fails(gl.get_materialfv(Face::FrontAndBack, MaterialParam::Diffuse, &mut [0.0; 4]), InvalidEnum);
    assert_fails(gl.get_materialfv(Face::Front, MaterialParam::AmbientAndDiffuse, &mut [0.0; 4]), InvalidEnum);
    assert_fails(gl.get_lightfv(Light::Light0, LightParam::Position, &mut [0.0; 3]), InvalidValue);
    assert_fails(Light::parse("glLight", "light", Light::Light7.to_gl() + 1), InvalidEnum);

    gl.begin(Primitive::Points)?;
    assert_fails(gl.lightf(Light::Light0, LightParam::SpotCutoff, 10.0), InvalidOperation);
    assert_fails(gl.light_modeli(LightModelParam::TwoSide, true), InvalidOperation);
    assert_fails(gl.color_material(Face::Front, ColorMaterialMode::Emission), InvalidOperation);
    assert_fails(gl.enable(Capability::Light0), InvalidOperation);
    assert_fails(gl.get_lightfv(Light::Light0, LightParam::Diffuse, &mut [0.0; 4]), InvalidOperation);
    gl.end()?;
    assert!(block(&gl) == before);
    Ok(())
}

#[test]
fn an_error_names_the_call_the_argument_and_what_is_accepted() {
    let error = Context::state_only().lightf(Light::Light0, LightParam::SpotCutoff, 120.0).unwrap_err();
    assert_eq!(error.to_string(), "glLight: GL_SPOT_CUTOFF is 120; accepted: 0 to 90, or 180");
}

#[test]
fn colour_material_writes_from_the_moment_it_is_enabled_and_the_value_stays() -> Result {
    let (mut gl, first, second) = (Context::state_only(), [0.1, 0.2, 0.3, 0.4], [0.5, 0.6, 0.7, 0.8]);
    gl.color4fv(&first);
    assert_eq!(material(&gl, Face::Back, MaterialParam::Ambient), [0.2, 0.2, 0.2, 1.0]);
    gl.enable(Capability::ColorMaterial)?;
    for (face, pname) in [(Face::Front, MaterialParam::Ambient), (Face::Back, MaterialParam::Diffuse)] {
        assert_eq!(material(&gl, face, pname), first);
    }
    gl.materialfv(Face::Front, MaterialParam::Diffuse, &[1.0; 4])?;
    gl.color_material(Face::Back, ColorMaterialMode::Specular)?;
    gl.color4fv(&second);
    gl.disable(Capability::ColorMaterial)?;
    gl.color4f(0.0, 0.0, 0.0, 0.0);
    assert_eq!(material(&gl, Face::Front, MaterialParam::Diffuse), first);
    assert_eq!(material(&gl, Face::Back, MaterialParam::Specular), second);
    assert_eq!(material(&gl, Face::Front, MaterialParam::Specular), [0.0, 0.0, 0.0, 1.0]);
    Ok(())
}

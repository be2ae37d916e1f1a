//! `ARB_sampler_objects`.

use crate::support::*;
use crate::texture_support::*;
use gouraud::*;

fn nearest_sampler(gl: &mut Context) -> u32 {
    let mut name = [0];
    gl.gen_samplers(&mut name).unwrap();
    for filter in [TexParam::MinFilter, TexParam::MagFilter] {
        gl.sampler_parameteri(name[0], filter, TextureFilter::Nearest).unwrap();
    }
    name[0]
}

#[test]
fn a_sampler_replaces_the_wrap_mode_of_its_own_unit_until_it_is_deleted() -> Result {
    let mut gl = context_2_1(1, 1);
    use_texture(&mut gl, 2, &[RED, GREEN]);
    gl.tex_coord2f(1.25, 0.5);
    let sampler = nearest_sampler(&mut gl);
    gl.sampler_parameteri(sampler, TexParam::WrapS, TextureWrap::ClampToEdge)?;
    gl.bind_sampler(1, sampler)?;
    assert_eq!(shade(&mut gl), RED);
    gl.bind_sampler(0, sampler)?;
    assert_eq!(get(&gl, GetParam::SamplerBinding), [f64::from(sampler)]);
    assert_eq!(shade(&mut gl), GREEN);
    gl.sampler_parameteri(sampler, TexParam::WrapS, TextureWrap::ClampToBorder)?;
    gl.sampler_parameterfv(sampler, TexParam::BorderColor, &[0.0, 0.0, 1.0, 1.0])?;
    assert_eq!(shade(&mut gl), BLUE);
    gl.delete_samplers(&[sampler])?;
    assert!(!gl.is_sampler(sampler)?);
    assert_eq!(shade(&mut gl), RED);
    Ok(())
}

#[test]
fn a_sampler_decides_whether_a_texture_is_complete() -> Result {
    let mut gl = context_2_1(1, 1);
    use_texture(&mut gl, 2, &[RED, RED]);
    let sampler = nearest_sampler(&mut gl);
    gl.sampler_parameteri(sampler, TexParam::MinFilter, TextureFilter::NearestMipmapNearest)?;
    gl.bind_sampler(0, sampler)?;
    assert_eq!(shade(&mut gl), WHITE);
    gl.bind_sampler(0, 0)?;
    assert_eq!(shade(&mut gl), RED);
    take_warnings();
    Ok(())
}

#[test]
fn bad_names_units_and_parameters_are_refused() -> Result {
    assert_fails(Context::state_only().gen_samplers(&mut [0]), ErrorKind::InvalidOperation);
    let mut gl = at_2_1(Context::state_only());
    let sampler = nearest_sampler(&mut gl);
    assert_fails(gl.bind_sampler(0, sampler + 1), ErrorKind::InvalidOperation);
    assert_fails(gl.bind_sampler(32, sampler), ErrorKind::InvalidValue);
    assert_fails(gl.sampler_parameteri(sampler, TexParam::BaseLevel, 1), ErrorKind::InvalidEnum);
    gl.sampler_parameter_integers(sampler, TexParam::BorderColor, &[-3, 0, 7, 1000])?;
    assert_eq!(gl.get_sampler_parameter_integers(sampler, TexParam::BorderColor)?, [-3, 0, 7, 1000]);
    Ok(())
}

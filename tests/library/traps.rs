//! The warnings about classic mistakes.

use crate::support::*;
use Capability::{ColorMaterial, Light0, Lighting, Normalize, RescaleNormal, Texture2D};
use gouraud::*;

/// The warnings of two draws after `prepare`, with these capabilities on.
fn warnings(on: &[Capability], prepare: impl FnOnce(&mut Context) -> Result) -> Vec<String> {
    // It installs the logger.
    gpu();
    let mut gl = Context::state_only();
    take_warnings();
    on.iter().for_each(|&capability| gl.enable(capability).unwrap());
    prepare(&mut gl).unwrap();
    (0..2).for_each(|_| gl.recti(0, 0, 1, 1).unwrap());
    take_warnings()
}

#[track_caller]
fn assert_one(warnings: Vec<String>, advice: &str) {
    assert!(matches!(&warnings[..], [only] if only.contains(advice)), "{warnings:?}");
}

#[track_caller]
fn assert_none(warnings: Vec<String>) {
    assert_eq!(warnings, [""; 0]);
}

fn red(gl: &mut Context) -> Result {
    gl.color3f(1.0, 0.0, 0.0);
    Ok(())
}

#[test]
fn lighting_with_no_light() {
    assert_one(warnings(&[Lighting], |_| Ok(())), "glEnable(GL_LIGHT0)");
    assert_none(warnings(&[Lighting, Light0], |_| Ok(())));
    assert_none(warnings(&[Lighting], |gl| gl.light_modelfv(LightModelParam::Ambient, &[1.0; 4])));
    assert_none(warnings(&[Lighting], |gl| gl.materialfv(Face::Front, MaterialParam::Emission, &[1.0; 4])));
    assert_none(warnings(&[Lighting], |gl| gl.color_mask(false, false, false, false)));
}

#[test]
fn scaled_normals() {
    let doubled = |gl: &mut Context| gl.scalef(2.0, 2.0, 2.0);
    assert_one(warnings(&[Lighting, Light0], doubled), "glEnable(GL_NORMALIZE)");
    let in_a_list = |gl: &mut Context| {
        gl.new_list(1, ListMode::Compile).and(gl.recti(0, 0, 1, 1)).and(gl.end_list())?;
        doubled(gl).and(gl.call_list(1)).and(gl.load_identity())
    };
    assert_one(warnings(&[Lighting, Light0], in_a_list), "too dark");
    assert_none(warnings(&[Lighting, Light0, Normalize], doubled));
    assert_none(warnings(&[Lighting, Light0, RescaleNormal], doubled));
    assert_none(warnings(&[], doubled));
    assert_none(warnings(&[Lighting, Light0], |gl| gl.rotatef(30.0, 1.0, 2.0, 3.0).and(gl.scalef(-1.0, 1.0, 1.0))));
    assert_none(warnings(&[Lighting, Light0], |gl| gl.scalef(5.0, 5.0, 1.0)));
    assert_none(warnings(&[Lighting, Light0], |gl| doubled(gl).map(|()| gl.normal3f(0.0, 0.0, 2.0))));
}

#[test]
fn ignored_color() {
    assert_one(warnings(&[Lighting, Light0], red), "glEnable(GL_COLOR_MATERIAL)");
    assert_none(warnings(&[Lighting, Light0, ColorMaterial], red));
    assert_none(warnings(&[Lighting, Light0], |gl| {
        red(gl).and(gl.materialfv(Face::Front, MaterialParam::Diffuse, &[1.0; 4]))
    }));
    assert_none(warnings(&[Light0], |gl| red(gl).and(gl.recti(0, 0, 1, 1)).and(gl.enable(Lighting))));
    assert_none(warnings(&[Lighting, Light0], |gl| red(gl).and(gl.window_pos2i(0, 0))));
}

#[test]
fn incomplete_texture() {
    let one_level = |gl: &mut Context| {
        gl.tex_image_2d(ImageTarget::Texture2D, 0, 3, 2, 2, 0, PixelFormat::Rgb, PixelType::UnsignedByte, None)
    };
    assert_one(warnings(&[Texture2D], one_level), "GL_TEXTURE_MIN_FILTER to GL_LINEAR");
    assert_one(warnings(&[Texture2D], |gl| gl.bind_texture(TextureTarget::Texture2D, 3)), "texture 3");
    assert_none(warnings(&[], one_level));
    assert_none(warnings(&[Texture2D], |_| Ok(())));
    let linear =
        |gl: &mut Context| gl.tex_parameteri(TextureTarget::Texture2D, TexParam::MinFilter, TextureFilter::Linear);
    assert_none(warnings(&[Texture2D], |gl| one_level(gl).and(linear(gl))));
}

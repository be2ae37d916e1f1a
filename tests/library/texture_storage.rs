//! `ARB_texture_storage`.

use crate::support::*;
use crate::texture_support::*;
use gouraud::ErrorKind::{InvalidEnum, InvalidOperation, InvalidValue};
use gouraud::InternalFormat::{Rgba, Rgba8};
use gouraud::*;

const BYTES: PixelType = PixelType::UnsignedByte;

fn width(gl: &mut Context, target: ImageTarget, level: i32) -> i32 {
    gl.get_tex_level_parameteriv(target, level, TexLevelParam::Width).unwrap()
}

#[test]
fn a_short_chain_is_complete_and_keeps_its_levels() -> Result {
    let mut gl = context_2_1(1, 1);
    gl.bind_texture(TextureTarget::Texture2D, 1)?;
    gl.enable(Capability::Texture2D)?;
    gl.tex_storage_2d(StorageTarget::Texture2D, 2, Rgba8, 4, 4)?;
    gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, 0, 0, 4, 4, PixelFormat::Rgba, BYTES, [GREEN; 16].as_flattened())?;
    gl.generate_mipmap(TextureTarget::Texture2D)?;
    assert_eq!([0, 1, 2].map(|level| width(&mut gl, ImageTarget::Texture2D, level)), [4, 2, 0]);
    // The base level stops at the last one.
    set(&mut gl, TexParam::BaseLevel, 5);
    assert_eq!(shade(&mut gl), GREEN);

    for pname in [TexParam::BaseLevel, TexParam::ImmutableFormat] {
        let mut value = [0];
        gl.get_tex_parameteriv(TextureTarget::Texture2D, pname, &mut value)?;
        assert_eq!(value, [1]);
    }
    assert_fails(gl.tex_storage_2d(StorageTarget::Texture2D, 1, Rgba8, 4, 4), InvalidOperation);
    assert_fails(
        gl.tex_image_2d(ImageTarget::Texture2D, 1, Rgba8, 2, 2, 0, PixelFormat::Rgba, BYTES, None),
        InvalidOperation,
    );
    assert_fails(gl.copy_tex_image_2d(ImageTarget::Texture2D, 1, Rgba8, 0, 0, 1, 1, 0), InvalidOperation);
    assert_eq!(shade(&mut gl), GREEN);
    Ok(())
}

#[test]
fn bad_storage_is_refused_and_a_proxy_only_reports_it() -> Result {
    let mut gl = at_2_1(Context::state_only());
    assert_fails(gl.tex_storage_2d(StorageTarget::Texture2D, 1, Rgba8, 4, 4), InvalidOperation);
    gl.bind_texture(TextureTarget::Texture2D, 1)?;
    assert_fails(gl.tex_storage_2d(StorageTarget::Texture2D, 1, Rgba, 4, 4), InvalidEnum);
    assert_fails(gl.tex_storage_1d(StorageTarget::Texture2D, 1, Rgba8, 4), InvalidEnum);
    assert_fails(gl.tex_storage_2d(StorageTarget::Texture2D, 0, Rgba8, 4, 4), InvalidValue);
    assert_fails(gl.tex_storage_2d(StorageTarget::Texture2D, 1, Rgba8, 0, 4), InvalidValue);
    assert_fails(gl.tex_storage_2d(StorageTarget::Texture2D, 4, Rgba8, 4, 4), InvalidOperation);
    assert_eq!(width(&mut gl, ImageTarget::Texture2D, 0), 0);
    gl.tex_storage_2d(StorageTarget::ProxyTextureCubeMap, 3, Rgba8, 4, 4)?;
    assert_eq!(width(&mut gl, ImageTarget::ProxyTextureCubeMap, 1), 2);
    gl.tex_storage_2d(StorageTarget::ProxyTextureCubeMap, 1, Rgba8, i32::MAX, i32::MAX)?;
    assert_eq!(width(&mut gl, ImageTarget::ProxyTextureCubeMap, 0), 0);
    Ok(())
}

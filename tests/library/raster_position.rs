//! `glRasterPos` and `glWindowPos`.

use crate::reference::Random;
use crate::support::*;
use glam::{DMat4, DVec3};
use gouraud::*;

fn is_valid(gl: &Context) -> bool {
    get(gl, GetParam::CurrentRasterPositionValid) == [1.0]
}

#[test]
fn it_is_lit_like_a_point() -> Result {
    let (mut random, mut compared) = (Random(fastrand::Rng::with_seed(5)), 0);
    for config in [Config::default(), Config::indexed(16)] {
        let mut gl = context_with(1, 1, config);
        gl.matrix_mode(MatrixMode::Projection)?;
        gl.load_matrixd(&DMat4::from_scale(DVec3::ZERO.with_x(1e-3)).to_cols_array())?;
        gl.matrix_mode(MatrixMode::Modelview)?;
        for _ in 0..1000 {
            let (scene, mut point) = (random.scene(), random.point());
            point.back = false;
            scene.apply(&mut gl)?;
            gl.normal3dv(&point.normal.into());
            gl.color4dv(&point.color.into());
            gl.raster_pos4dv(&point.position.into())?;
            let Some(([primary, secondary], index)) = scene.colors(&point).zip(scene.index(&point)) else { continue };
            if config.index_bits == 0 {
                assert_close(&get(&gl, GetParam::CurrentRasterColor), &primary.to_array());
                assert_close(&get(&gl, GetParam::CurrentRasterSecondaryColor), &secondary.with_w(1.0).to_array());
            } else {
                assert_close(&[get(&gl, GetParam::CurrentRasterIndex)[0] / 65535.0], &[index / 65535.0]);
            }
            compared += 1;
        }
    }
    assert!(compared > 1980);
    Ok(())
}

#[test]
fn it_is_transformed_and_keeps_clip_w_and_its_distance() -> Result {
    let mut gl = context_with(100, 50, Config::default());
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.frustum(-1.0, 1.0, -1.0, 1.0, 1.0, 7.0)?;
    gl.depth_range(0.0, 0.5)?;
    gl.color4f(2.0, -1.0, 0.5, 1.0);
    gl.raster_pos3i(3, 0, -4)?;
    assert_close(&get(&gl, GetParam::CurrentRasterPosition), &[87.5, 25.0, 0.4375, 4.0]);
    assert_close(&get(&gl, GetParam::CurrentRasterDistance), &[5.0]);
    assert_close(&get(&gl, GetParam::CurrentRasterColor), &[1.0, 0.0, 0.5, 1.0]);
    gl.fogi(FogParam::CoordSrc, FogSource::FogCoord)?;
    gl.fog_coordf(9.0);
    gl.raster_pos3i(3, 0, -4)?;
    assert_close(&get(&gl, GetParam::CurrentRasterDistance), &[9.0]);
    Ok(())
}

#[test]
fn it_is_clipped_but_not_on_the_edge() -> Result {
    for size in [1, 3, 7, 100, 333, 640] {
        let mut gl = Context::state_only();
        use_pixel_coordinates(&mut gl, size, size);
        let edge = size as f32;
        for (x, valid) in [(0.0, true), (-0.01, false), (edge, true), (edge + 0.01, false), (f32::NAN, false)] {
            gl.raster_pos2f(x, 0.0)?;
            assert_eq!(is_valid(&gl), valid, "{x} of {size}");
        }
    }
    let mut gl = Context::state_only();
    gl.raster_pos4i(0, 0, 0, 0)?;
    assert!(!is_valid(&gl));
    gl.clip_plane(ClipPlane::Plane5, &[1.0, 0.0, 0.0, 0.0])?;
    gl.raster_pos2f(-0.5, 0.0)?;
    assert!(is_valid(&gl));
    gl.enable(Capability::ClipPlane5)?;
    gl.raster_pos2f(-0.5, 0.0)?;
    assert!(!is_valid(&gl));
    Ok(())
}

#[test]
fn texture_coordinates_are_generated_and_transformed() -> Result {
    let mut gl = Context::state_only();
    gl.active_texture(TextureUnit::Texture1)?;
    gl.enable(Capability::TextureGenS)?;
    gl.multi_tex_coord2f(TextureUnit::Texture1, 8.0, 9.0);
    gl.translatef(-0.25, 0.0, 0.0)?;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.scalef(2.0, 2.0, 1.0)?;
    gl.normal3f(0.6, 0.0, 0.8);
    // The eye looks along -z, so the reflection is 0.96, 0, 0.28.
    use TexGenMode::*;
    for (mode, s) in [(ObjectLinear, 0.25), (EyeLinear, 0.0), (NormalMap, 0.6), (ReflectionMap, 0.96), (SphereMap, 0.8)]
    {
        gl.tex_geni(TexCoordName::S, TexGenParam::Mode, mode)?;
        gl.raster_pos3f(0.25, 0.0, -0.5)?;
        assert_close(&get(&gl, GetParam::CurrentRasterTextureCoords), &[2.0 * s, 18.0, 0.0, 1.0]);
    }
    Ok(())
}

#[test]
fn a_window_position_skips_the_pipeline() -> Result {
    let mut gl = Context::state_only();
    gl.raster_pos2i(5, 5)?;
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::TextureGenS)?;
    gl.depth_range(0.5, 0.25)?;
    gl.color3f(0.0, 2.0, 0.5);
    gl.tex_coord1f(3.0);
    gl.window_pos3f(-10.5, 7.0, 2.0)?;
    assert!(is_valid(&gl));
    assert_close(&get(&gl, GetParam::CurrentRasterPosition), &[-10.5, 7.0, 0.25, 1.0]);
    assert_close(&get(&gl, GetParam::CurrentRasterColor), &[0.0, 1.0, 0.5, 1.0]);
    assert_close(&get(&gl, GetParam::CurrentRasterTextureCoords), &[3.0, 0.0, 0.0, 1.0]);
    Ok(())
}

#[test]
fn images_are_fogged_like_the_geometry_at_their_place() -> Result {
    let mut gl = context(100, 1);
    gl.enable(Capability::Fog)?;
    gl.fogi(FogParam::Mode, FogMode::Linear)?;
    gl.fogf(FogParam::Start, -100.0)?;
    gl.fogf(FogParam::End, 100.0)?;
    gl.scalef(1.0, 1.0, 0.02)?;
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.scalef(1.0, 1.0, 0.01)?;
    for (distance, visible) in
        [(FogDistance::EyePlaneAbsolute, 0.35), (FogDistance::EyePlane, 0.65), (FogDistance::EyeRadial, 0.25)]
    {
        gl.fogi(FogParam::DistanceMode, distance)?;
        gl.raster_pos3f(40.0, 0.0, -1500.0)?;
        gl.bitmap(1, 1, 0.0, 0.0, 1.0, 0.0, &[0xff; 4])?;
        gl.draw_pixels(1, 1, PixelFormat::Rgba, PixelType::UnsignedByte, &[255; 4])?;
        [40, 41].into_iter().for_each(|x| assert_color(pixel(&mut gl, x, 0), [visible; 3]));
    }
    Ok(())
}

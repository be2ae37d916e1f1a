//! Per-pixel lighting: each pixel against the formula in f64 at its own position.

use crate::reference::{Point, Random, Scene, Surface};
use crate::support::*;
use crate::texture_support::*;
use glam::{DMat3, DMat4, DVec3, dvec3};
use gouraud::*;
use std::iter::Sum;
use std::ops::Mul;

const SIDE: u32 = 16;

/// A triangle that covers the view, in perspective, whose vertices differ in everything.
struct Triangle {
    /// They differ only in their materials.
    scenes: [Scene; 3],
    points: [Point; 3],
}

fn mix<T: Mul<f64, Output = T> + Sum<T>>(weights: DVec3, value: impl Fn(usize) -> T) -> T {
    (0..3).map(|corner| value(corner) * weights[corner]).sum()
}

impl Triangle {
    fn new(random: &mut Random) -> Self {
        let (scene, back, varies) = (random.scene(), random.0.bool(), random.0.bool());
        let corners = if back { [[-1., -1.], [-1., 3.], [3., -1.]] } else { [[-1., -1.], [3., -1.], [-1., 3.]] };
        let facing = random.point().normal;
        let points = corners.map(|[x, y]| {
            let (eye, point) = (dvec3(x, y, -1.0) * random.number(1.0, 3.0), random.point());
            let position = (scene.modelview.inverse() * eye.extend(1.0) * point.position.w).as_vec4().as_dvec4();
            Point { position, normal: (0.7 * facing + 0.3 * point.normal).as_vec3().as_dvec3(), back, ..point }
        });
        let own =
            |()| Scene { surfaces: if varies { random.scene().surfaces } else { scene.surfaces }, ..scene.clone() };
        Self { scenes: [(); 3].map(own), points }
    }

    fn draw(&self, gl: &mut Context) -> Result {
        gl.primitive(Primitive::Triangles, |gl| {
            self.scenes.iter().zip(&self.points).try_for_each(|(scene, point)| {
                scene.apply_materials(gl)?;
                gl.color4dv(&point.color.into());
                gl.normal3dv(&point.normal.into());
                gl.vertex4dv(&point.position.into());
                Ok(())
            })
        })
    }

    /// What the pixel sees, in eye space.
    fn at(&self, x: u32, y: u32) -> (Scene, Point) {
        let scene = &self.scenes[0];
        let eyes = self.points.map(|point| scene.modelview * point.position);
        let [x, y] = [x, y].map(|pixel| (f64::from(pixel) + 0.5) / f64::from(SIDE) * 2.0 - 1.0);
        let weights =
            DMat3::from_cols(eyes[0].truncate(), eyes[1].truncate(), eyes[2].truncate()).inverse() * dvec3(x, y, -1.0);
        let weights = weights / weights.element_sum();
        let normals = self.points.map(|point| scene.eye_normal(point.normal));
        let surface = |side: usize| {
            let of = |corner: usize| self.scenes[corner].surfaces[side];
            Surface {
                emission: mix(weights, |corner| of(corner).emission),
                ambient: mix(weights, |corner| of(corner).ambient),
                diffuse: mix(weights, |corner| of(corner).diffuse),
                specular: mix(weights, |corner| of(corner).specular),
                shininess: mix(weights, |corner| of(corner).shininess),
                indexes: mix(weights, |corner| of(corner).indexes),
            }
        };
        let point = Point {
            position: mix(weights, |corner| eyes[corner]),
            normal: mix(weights, |corner| normals[corner]).normalize()
                * mix(weights, |corner| normals[corner].length()),
            color: mix(weights, |corner| self.points[corner].color),
            ..self.points[0]
        };
        let surfaces = [surface(0), surface(1)];
        (Scene { surfaces, modelview: DMat4::IDENTITY, normalize: false, rescale: false, ..scene.clone() }, point)
    }
}

fn compare(config: Config, specialization: Specialization, seed: u64, scenes: u32) -> Result {
    let (mut gl, mut random) = (context_with(SIDE, SIDE, config), Random(fastrand::Rng::with_seed(seed)));
    gl.set_specialization(specialization);
    gl.set_per_pixel_lighting(true);
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.frustum(-0.5, 0.5, -0.5, 0.5, 0.5, 9.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    let (mut largest, mut compared) = (0.0_f64, 0);
    for number in 0..scenes {
        let triangle = Triangle::new(&mut random);
        triangle.scenes[0].apply(&mut gl)?;
        // Few, since each set of columns is a shader.
        if number % 32 == 1 {
            let list = gl.compile_list(|gl| triangle.draw(gl))?;
            gl.call_list(list)?;
        } else {
            triangle.draw(&mut gl)?;
        }
        let picture = gl.picture()?;
        for (x, y) in (0..SIDE).flat_map(|x| (0..SIDE).map(move |y| (x, y))) {
            let (scene, point) = triangle.at(x, y);
            let Some(error) = scene.error(&point, picture.pixel(x, SIDE - 1 - y), config) else { continue };
            assert!(error <= 1.0, "{error} off at {x}, {y} of scene {number}: {point:#?} in {scene:#?}");
            (largest, compared) = (largest.max(error), compared + 1);
        }
    }
    assert!(compared > scenes * SIDE * SIDE * 98 / 100);
    println!("{compared} pixels, the largest error {largest:.4}");
    Ok(())
}

#[test]
fn random_scenes_in_rgba() -> Result {
    compare(Config::default(), Specialization::Never, 1, 300)?;
    compare(Config::default(), Specialization::Always, 2, 12)
}

#[test]
fn random_scenes_in_index_mode() -> Result {
    compare(Config::indexed(16), Specialization::Never, 3, 100)
}

/// A white lamp 4 above the middle of a view of 17 by 17, with nothing but diffuse light.
fn under_a_lamp() -> Result<Checked> {
    let mut gl = context(17, 17);
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.light(Light::Light0, LightParam::Position, [8.5, 8.5, 4.0, 1.0])?;
    gl.material(Face::FrontAndBack, MaterialParam::Ambient, [0.0; 4])?;
    gl.material(Face::FrontAndBack, MaterialParam::Diffuse, [1.0; 4])?;
    Ok(gl)
}

#[test]
fn a_program_can_ask_itself_and_what_follows_lighting_still_applies() -> Result {
    let mut gl = under_a_lamp()?;
    gl.shade_model(ShadeModel::Phong)?;
    gl.hint(HintTarget::Phong, HintMode::Nicest)?;
    assert_eq!(get(&gl, GetParam::ShadeModel), [f64::from(0x80ea)]);
    gl.material(Face::Front, MaterialParam::Specular, [0.0, 0.5, 0.0, 1.0])?;
    gl.light_modeli(LightModelParam::ColorControl, ColorControl::SeparateSpecularColor)?;
    use_texture(&mut gl, 1, &[RED]);
    gl.fogi(FogParam::Mode, FogMode::Linear)?;
    gl.fogi(FogParam::CoordSrc, FogSource::FogCoord)?;
    gl.fog_coordf(0.5);
    gl.clip_plane(ClipPlane::Plane0, &[1.0, 0.0, 0.0, -8.0])?;
    [Capability::Fog, Capability::ClipPlane0].into_iter().try_for_each(|capability| gl.enable(capability))?;
    gl.recti(0, 0, 17, 17)?;
    assert_color(pixel(&mut gl, 8, 8), [0.5, 0.25, 0.0]);
    assert_color(pixel(&mut gl, 11, 8), [0.5 * 0.8, 0.25, 0.0]);
    assert_color(pixel(&mut gl, 7, 8), [0.0; 3]);
    Ok(())
}

#[test]
fn lines_and_the_outlines_of_back_faces_are_lit_along_their_length() -> Result {
    let mut gl = under_a_lamp()?;
    gl.set_per_pixel_lighting(true);
    draw(&mut gl, Primitive::Lines, &[[-40.0, 8.5], [30.0, 8.5]]);
    assert_color(pixel(&mut gl, 8, 8), [1.0; 3]);
    assert_color(pixel(&mut gl, 5, 8), [0.8; 3]);
    gl.light_modeli(LightModelParam::TwoSide, true)?;
    gl.material(Face::Back, MaterialParam::Diffuse, [0.0, 1.0, 0.0, 1.0])?;
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Line)?;
    gl.normal([0.0, 0.0, -0.5]);
    gl.rectf(16.5, 8.5, 0.5, 16.5)?;
    assert_color(pixel(&mut gl, 11, 8), [0.0, 0.4, 0.0]);
    Ok(())
}

#[test]
fn flat_shading_the_raster_position_and_feedback_stay_per_vertex() -> Result {
    let mut gl = under_a_lamp()?;
    gl.set_per_pixel_lighting(true);
    let triangle = |gl: &mut Context| {
        draw(gl, Primitive::Triangles, &[[0.5, 0.5], [16.5, 0.5], [8.5, 11.5]]);
        Ok(())
    };
    assert_close(&feedback(&mut gl, FeedbackType::XyzColor, triangle)[19..22], &[0.8; 3]);
    gl.raster_pos2f(8.5, 11.5)?;
    gl.bitmap(1, 1, 8.5, 0.0, 0.0, 0.0, &[0x80])?;
    assert_color(pixel(&mut gl, 0, 11), [0.8; 3]);
    gl.shade_model(ShadeModel::Flat)?;
    triangle(&mut gl)?;
    assert_color(pixel(&mut gl, 8, 8), [0.8; 3]);
    Ok(())
}

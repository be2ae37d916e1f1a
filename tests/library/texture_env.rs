//! The texture environment, several units and generated coordinates.

use crate::support::*;
use crate::texture_support::*;
use gouraud::*;

const TEXEL: [u8; 4] = [51, 102, 204, 153];
const FRAGMENT: [f64; 4] = [0.9, 0.5, 0.1, 0.7];
const CONSTANT: [f64; 4] = [0.3, 0.8, 0.6, 0.2];

fn environment() -> Checked {
    let mut gl = context(1, 1);
    use_texture(&mut gl, 1, &[TEXEL]);
    gl.color4dv(&FRAGMENT);
    gl.tex_envfv(TexEnvTarget::TextureEnv, TexEnvParam::Color, &CONSTANT.map(|part| part as f32)).unwrap();
    gl
}

/// Tables 3.22 and 3.23 of the specification.
fn texture_function(mode: TexEnvMode, format: InternalFormat) -> [f64; 4] {
    use InternalFormat::*;
    let texel = TEXEL.map(|byte| f64::from(byte) / 255.0);
    std::array::from_fn(|i| {
        let (f, c) = (FRAGMENT[i], CONSTANT[i]);
        let s = match (format, i) {
            (Alpha, 0..3) | (Luminance | Rgb, 3) => return f,
            (Intensity, _) | (Luminance | LuminanceAlpha, 0..3) => texel[0],
            _ => texel[i],
        };
        match mode {
            TexEnvMode::Replace => s,
            TexEnvMode::Decal if i == 3 => f,
            TexEnvMode::Decal if format == Rgb => s,
            TexEnvMode::Decal => f * (1.0 - texel[3]) + s * texel[3],
            TexEnvMode::Blend if i < 3 || format == Intensity => f * (1.0 - s) + c * s,
            TexEnvMode::Add if i < 3 || format == Intensity => (f + s).min(1.0),
            _ => f * s,
        }
    })
}

#[test]
fn each_mode_treats_each_format_as_the_tables_say() {
    use InternalFormat::*;
    let mut gl = environment();
    for format in [Alpha, Luminance, LuminanceAlpha, Intensity, Rgb, Rgba] {
        define(&mut gl, 0, format, 1, &[TEXEL]);
        for &mode in &TexEnvMode::ALL[..5] {
            if mode != TexEnvMode::Decal || matches!(format, Rgb | Rgba) {
                set_env(&mut gl, TexEnvParam::Mode, mode);
                assert_color(shade(&mut gl), texture_function(mode, format));
            }
        }
    }
}

#[test]
fn combiners_follow_their_formulas() {
    use CombineFunc::*;
    let mut gl = environment();
    set_env(&mut gl, TexEnvParam::Mode, TexEnvMode::Combine);
    let texel = TEXEL.map(|byte| f64::from(byte) / 255.0);
    for func in [Replace, Modulate, Add, AddSigned, Interpolate, Subtract] {
        set_env(&mut gl, TexEnvParam::CombineRgb, func);
        set_env(&mut gl, TexEnvParam::CombineAlpha, func);
        let expected: [f64; 4] = std::array::from_fn(|i| {
            let (a, b, c) = (texel[i], FRAGMENT[i], CONSTANT[3]);
            [a, a * b, a + b, a + b - 0.5, a * c + b * (1.0 - c), a - b][func as usize].clamp(0.0, 1.0)
        });
        assert_color(shade(&mut gl), expected);
    }

    set_env(&mut gl, TexEnvParam::Operand0Rgb, CombineOperand::OneMinusSrcColor);
    set_env(&mut gl, TexEnvParam::Src0Alpha, CombineSource::PrimaryColor);
    set_env(&mut gl, TexEnvParam::Operand0Alpha, CombineOperand::OneMinusSrcAlpha);
    set_env(&mut gl, TexEnvParam::Src1Alpha, CombineSource::Constant);
    set_env(&mut gl, TexEnvParam::AlphaScale, 4);
    set_env(&mut gl, TexEnvParam::RgbScale, 2);
    // Subtracting: 2 (1 - texel - fragment), and 4 (1 - 0.7 - 0.2).
    assert_color(shade(&mut gl), [0.0, 0.2, 0.2, 0.4]);

    set_env(&mut gl, TexEnvParam::RgbScale, 1);
    set_env(&mut gl, TexEnvParam::CombineRgb, Dot3Rgb);
    // 4 (0.3 * 0.4 + 0.1 * 0 + 0.3 * 0.4)
    assert_color(shade(&mut gl), [0.96, 0.96, 0.96, 0.4]);
    set_env(&mut gl, TexEnvParam::CombineRgb, Dot3Rgba);
    // The alpha takes the product, and then its own scale.
    assert_color(shade(&mut gl), [0.96, 0.96, 0.96, 1.0]);
    set_env(&mut gl, TexEnvParam::AlphaScale, 1);
    assert_color(shade(&mut gl), [0.96; 4]);
}

fn four_units(specialization: Specialization) -> [[u8; 4]; 3] {
    let mut gl = context(1, 1);
    gl.set_specialization(specialization);
    gl.color3f(0.0, 0.0, 0.0);
    for (&unit, texel) in TextureUnit::ALL.iter().zip([[51, 0, 0, 255], [0, 102, 0, 255], [0, 0, 153, 255], [51; 4]]) {
        gl.active_texture(unit).unwrap();
        use_texture(&mut gl, 2, &[WHITE, texel]);
        set_env(&mut gl, TexEnvParam::Mode, TexEnvMode::Add);
        gl.multi_tex_coord2f(unit, 0.75, 0.0);
    }
    let summed = shade(&mut gl);
    set_env(&mut gl, TexEnvParam::Mode, TexEnvMode::Combine);
    set_env(&mut gl, TexEnvParam::CombineRgb, CombineFunc::Add);
    set_env(&mut gl, TexEnvParam::Src0Rgb, CombineSource::Texture1);
    let crossed = shade(&mut gl);
    gl.active_texture(TextureUnit::Texture1).unwrap();
    gl.disable(Capability::Texture2D).unwrap();
    [summed, crossed, shade(&mut gl)]
}

#[test]
fn four_units_chain_and_read_each_other() {
    for specialization in [Specialization::Never, Specialization::Always] {
        let [summed, crossed, broken] = four_units(specialization);
        assert_color(summed, [0.4, 0.6, 0.8, 0.2]);
        assert_color(crossed, [0.2, 0.8, 0.6, 0.2]);
        // A unit that names a disabled one is as if disabled itself.
        assert_color(broken, [0.2, 0.0, 0.6, 1.0]);
    }
}

#[test]
fn separate_specular_is_added_after_texturing() {
    let mut gl = context(1, 1);
    use_texture(&mut gl, 1, &[RED]);
    gl.enable(Capability::Lighting).unwrap();
    gl.enable(Capability::Light0).unwrap();
    gl.materialfv(Face::Front, MaterialParam::Diffuse, &[0.2, 0.2, 0.2, 1.0]).unwrap();
    gl.materialfv(Face::Front, MaterialParam::Specular, &[0.4, 0.4, 0.4, 1.0]).unwrap();
    assert_color(shade(&mut gl), [0.64, 0.0, 0.0]);
    gl.light_modeli(LightModelParam::ColorControl, ColorControl::SeparateSpecularColor).unwrap();
    assert_color(shade(&mut gl), [0.64, 0.4, 0.4]);
}

/// A texture whose colour at the centre is s, t, 0 for s and t from 1/4 to 3/4, stretched to 0 to 1.
fn coordinate_display() -> Checked {
    let mut gl = context(1, 1);
    use_texture(&mut gl, 2, &[BLACK, RED, GREEN, [255, 255, 0, 255]]);
    set(&mut gl, TexParam::MagFilter, TextureFilter::Linear);
    gl
}

#[track_caller]
fn assert_coordinates(gl: &mut Context, [s, t]: [f64; 2]) {
    gl.begin(Primitive::Points).unwrap();
    gl.vertex3f(0.5, 0.5, -0.5);
    gl.end().unwrap();
    let [red, green, ..] = pixel(gl, 0, 0).map(|byte| f64::from(byte) / 510.0 + 0.25);
    assert!((red - s).abs() < 0.006 && (green - t).abs() < 0.006, "got {red}, {green}");
}

#[test]
fn the_texture_matrix_applies_and_q_divides() {
    let mut gl = coordinate_display();
    gl.matrix_mode(MatrixMode::Texture).unwrap();
    gl.translatef(0.1, 0.0, 0.0).unwrap();
    gl.tex_coord4f(0.6, 1.4, 0.0, 2.0);
    assert_coordinates(&mut gl, [0.4, 0.7]);
}

#[test]
fn coordinates_are_generated_by_each_mode() {
    use TexCoordName::{S, T};
    let mut gl = coordinate_display();
    let use_mode = |gl: &mut Context, mode: TexGenMode| {
        [S, T].into_iter().for_each(|coord| gl.tex_geni(coord, TexGenParam::Mode, mode).unwrap());
    };
    gl.tex_coord2f(0.0, 0.3);
    gl.enable(Capability::TextureGenS).unwrap();
    use_mode(&mut gl, TexGenMode::ObjectLinear);
    gl.tex_gendv(S, TexGenParam::ObjectPlane, &[0.2, 0.4, -0.2, 0.2]).unwrap();
    assert_coordinates(&mut gl, [0.6, 0.3]);

    gl.enable(Capability::TextureGenT).unwrap();
    use_mode(&mut gl, TexGenMode::EyeLinear);
    gl.translatef(0.1, 0.0, 0.0).unwrap();
    gl.tex_genfv(S, TexGenParam::EyePlane, &[1.0, 0.0, 0.0, 0.0]).unwrap();
    gl.load_identity().unwrap();
    assert_coordinates(&mut gl, [0.4, 0.5]);

    let normal = [0.36, 0.48, 0.8];
    gl.normal3dv(&normal);
    use_mode(&mut gl, TexGenMode::NormalMap);
    assert_coordinates(&mut gl, [0.36, 0.48]);
    let to_vertex = [1.0, 1.0, -1.0].map(|part| part / 3f64.sqrt());
    let along: f64 = (0..3).map(|i| normal[i] * to_vertex[i]).sum();
    let [x, y] = [0, 1].map(|i| to_vertex[i] - 2.0 * along * normal[i]);
    use_mode(&mut gl, TexGenMode::ReflectionMap);
    assert_coordinates(&mut gl, [x, y]);

    gl.normal3f(0.0, 0.0, 1.0);
    let m = 2.0 * (2.0 / 3.0 + (1.0 - to_vertex[2]).powi(2)).sqrt();
    use_mode(&mut gl, TexGenMode::SphereMap);
    assert_coordinates(&mut gl, [to_vertex[0] / m + 0.5; 2]);
}

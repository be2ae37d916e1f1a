//! The gallery: each switch of the light model off and on, then spot, attenuation, colour material and colour index.

use super::shapes;
use gouraud::*;

const PANEL: i32 = 208;
const BACKGROUND: [f32; 3] = [0.09, 0.1, 0.12];
const LIGHT: Light = Light::Light0;

type Switch = fn(&mut Context, bool) -> Result;
type Panel = fn(&mut Context) -> Result;

const SWITCHES: [(&str, Switch); 4] = [
    ("scene ambient", scene_ambient),
    ("local viewer", local_viewer),
    ("two-side", two_side),
    ("separate specular", separate_specular),
];
const FEATURES: [(&str, Panel); 3] =
    [("spot", spot), ("attenuation", attenuation), ("colour material", color_material)];

pub fn draw(gpu: &Gpu) -> Result<Picture> {
    let mut config = Config::default();
    (config.alpha, config.samples) = (false, 4);
    let mut gl = Context::offscreen(gpu, 4 * PANEL as u32, 3 * PANEL as u32, config)?;
    gl.set_specialization(Specialization::Never);
    gl.clear_color(BACKGROUND[0], BACKGROUND[1], BACKGROUND[2], 1.0)?;
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    for (column, (name, switch)) in (0..).zip(SWITCHES) {
        panel(&mut gl, [column, 2], &format!("{name} off"), |gl| switch(gl, false))?;
        panel(&mut gl, [column, 1], &format!("{name} on"), |gl| switch(gl, true))?;
    }
    for (column, (name, feature)) in (0..).zip(FEATURES) {
        panel(&mut gl, [column, 0], name, feature)?;
    }
    let through_palette = color_index(gpu)?;
    panel(&mut gl, [3, 0], "colour index", |gl| {
        gl.window_pos2i(3 * PANEL, 0)?;
        gl.draw_pixels(PANEL, PANEL, PixelFormat::Rgba, PixelType::UnsignedByte, &through_palette)
    })?;
    gl.picture()
}

fn panel(gl: &mut Context, [column, row]: [i32; 2], label: &str, draw: impl FnOnce(&mut Context) -> Result) -> Result {
    gl.push_attrib(AttribMask::all())?;
    gl.viewport(column * PANEL, row * PANEL, PANEL, PANEL)?;
    stage(gl)?;
    draw(gl)?;
    gl.pop_attrib()?;

    gl.color3f(0.85, 0.85, 0.85);
    gl.window_pos2i(column * PANEL + PANEL / 2 - 4 * label.len() as i32, row * PANEL + 8)?;
    for letter in label.bytes() {
        // GL's rows rise, start at the highest bit, and are padded to four bytes.
        let rows = font8x8::legacy::BASIC_LEGACY[usize::from(letter)].into_iter().rev();
        let glyph: Vec<u8> = rows.flat_map(|row| [row.reverse_bits(), 0, 0, 0]).collect();
        gl.bitmap(8, 8, 0.0, 0.0, 8.0, 0.0, &glyph)?;
    }
    Ok(())
}

/// The camera, one light and a shiny material.
fn stage(gl: &mut Context) -> Result {
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_identity()?;
    // Up a little, to clear the caption.
    gl.translatef(0.0, 1.0 / 14.0, 0.0)?;
    gl.perspective(45.5648, 1.0, 1.0, 10.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.load_identity()?;
    gl.translatef(0.0, 0.0, -3.2)?;
    for capability in [Capability::DepthTest, Capability::Lighting, Capability::Light0, Capability::Normalize] {
        gl.enable(capability)?;
    }
    gl.lightfv(LIGHT, LightParam::Position, &[-1.0, 1.0, 1.2, 0.0])?;
    gl.materialfv(Face::FrontAndBack, MaterialParam::Specular, &[0.8, 0.8, 0.8, 1.0])?;
    gl.materialf(Face::FrontAndBack, MaterialParam::Shininess, 40.0)
}

fn paint(gl: &mut Context, face: Face, [red, green, blue]: [f32; 3]) -> Result {
    gl.materialfv(face, MaterialParam::AmbientAndDiffuse, &[red, green, blue, 1.0])
}

fn scene_ambient(gl: &mut Context, on: bool) -> Result {
    gl.light_modelfv(LightModelParam::Ambient, &if on { [0.3, 0.4, 0.9, 1.0] } else { [0.0; 4] })?;
    paint(gl, Face::Front, [0.7, 0.45, 0.4])?;
    shapes::sphere(gl, 1.0)
}

/// To a distant viewer, a flat wall under a distant light shines the same all over.
fn local_viewer(gl: &mut Context, on: bool) -> Result {
    gl.light_modeli(LightModelParam::LocalViewer, on)?;
    gl.lightfv(LIGHT, LightParam::Position, &[-0.1, 0.1, 1.0, 0.0])?;
    gl.materialf(Face::Front, MaterialParam::Shininess, 128.0)?;
    paint(gl, Face::Front, [0.05, 0.25, 0.3])?;
    shapes::wall(gl)
}

fn two_side(gl: &mut Context, on: bool) -> Result {
    gl.light_modeli(LightModelParam::TwoSide, on)?;
    paint(gl, Face::Front, [0.2, 0.45, 0.8])?;
    paint(gl, Face::Back, [0.9, 0.55, 0.1])?;
    gl.rotatef(40.0, 1.0, 0.0, 0.3)?;
    shapes::sphere(gl, 0.62)
}

/// Without it, the texture darkens the highlight too.
fn separate_specular(gl: &mut Context, on: bool) -> Result {
    let control = if on { ColorControl::SeparateSpecularColor } else { ColorControl::SingleColor };
    gl.light_modeli(LightModelParam::ColorControl, control)?;
    let squares = (0..16 * 8).flat_map(|i| if (i + i / 16) % 2 == 0 { [170, 30, 40] } else { [40, 40, 60] });
    let texels: Vec<u8> = squares.collect();
    let (format, pixel_type) = (PixelFormat::Rgb, PixelType::UnsignedByte);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, BaseFormat::Rgb, 16, 8, 0, format, pixel_type, Some(&texels))?;
    for filter in [TexParam::MinFilter, TexParam::MagFilter] {
        gl.tex_parameteri(TextureTarget::Texture2D, filter, TextureFilter::Nearest)?;
    }
    gl.enable(Capability::Texture2D)?;
    paint(gl, Face::Front, [0.9; 3])?;
    shapes::sphere(gl, 1.0)
}

fn spot(gl: &mut Context) -> Result {
    gl.lightfv(LIGHT, LightParam::Position, &[-0.8, 0.8, 1.2, 1.0])?;
    gl.lightfv(LIGHT, LightParam::SpotDirection, &[0.7, -0.7, -1.2])?;
    gl.lightf(LIGHT, LightParam::SpotCutoff, 22.0)?;
    gl.lightf(LIGHT, LightParam::SpotExponent, 16.0)?;
    paint(gl, Face::Front, [1.0, 0.9, 0.55])?;
    shapes::wall(gl)
}

fn attenuation(gl: &mut Context) -> Result {
    gl.lightfv(LIGHT, LightParam::Position, &[-0.6, 0.6, 0.9, 1.0])?;
    gl.lightf(LIGHT, LightParam::ConstantAttenuation, 0.2)?;
    gl.lightf(LIGHT, LightParam::QuadraticAttenuation, 1.0)?;
    paint(gl, Face::Front, [0.45, 0.85, 0.5])?;
    for i in 0..16_u8 {
        gl.push_matrix()?;
        gl.translatef(f32::from(i % 4) * 0.52 - 0.78, f32::from(i / 4) * 0.52 - 0.78, 0.0)?;
        gl.scalef(0.23, 0.23, 0.23)?;
        shapes::sphere(gl, 1.0)?;
        gl.pop_matrix()?;
    }
    Ok(())
}

fn ring(gl: &mut Context) -> Result {
    gl.rotatef(-45.0, 1.0, 0.3, 0.0)?;
    gl.scalef(0.75, 0.75, 0.75)?;
    shapes::torus(gl, 0.42)
}

fn color_material(gl: &mut Context) -> Result {
    gl.enable(Capability::ColorMaterial)?;
    ring(gl)
}

/// Lights indexes in a context of its own, and reads them back through a palette.
fn color_index(gpu: &Gpu) -> Result<Vec<u8>> {
    let mut gl = Context::offscreen(gpu, PANEL as u32, PANEL as u32, Config::indexed(4))?;
    gl.set_specialization(Specialization::Never);
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    stage(&mut gl)?;
    gl.materialiv(Face::Front, MaterialParam::ColorIndexes, &[1, 10, 15])?;
    ring(&mut gl)?;

    // Index 0 is the background. Then dark purple to orange for diffuse light, and on to white for the highlight.
    let ramps = [(PixelMap::IToR, 0.2, 1.0), (PixelMap::IToG, 0.05, 0.55), (PixelMap::IToB, 0.3, 0.1)];
    for ((map, dark, lit), background) in ramps.into_iter().zip(BACKGROUND) {
        let entry = |index: u8| match f32::from(index) {
            0.0 => background,
            index @ ..=10.0 => dark + (lit - dark) * (index - 1.0) / 9.0,
            index => lit + (1.0 - lit) * (index - 10.0) / 5.0,
        };
        gl.pixel_mapfv(map, &(0..16).map(entry).collect::<Vec<_>>())?;
    }
    let mut rgba = vec![0; 4 * (PANEL * PANEL) as usize];
    gl.read_pixels(0, 0, PANEL, PANEL, PixelFormat::Rgba, PixelType::UnsignedByte, &mut rgba)?;
    Ok(rgba)
}

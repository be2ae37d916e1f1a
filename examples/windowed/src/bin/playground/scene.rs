//! What the controls set, and how GL draws it.

use crate::shapes;
use gouraud::*;

#[derive(Clone, Copy)]
pub struct Lamp {
    pub on: bool,
    pub color: [u8; 3],
    pub position: [f32; 3],
    pub directional: bool,
    pub spot: bool,
    pub cutoff: f32,
    pub exponent: f32,
    pub attenuation: f32,
}

#[derive(Clone, Copy)]
pub struct Surface {
    pub color: [u8; 3],
    pub specular: [u8; 3],
    pub emission: [u8; 3],
    pub shininess: f32,
}

#[derive(Clone, Copy)]
pub struct Scene {
    pub ambient: [u8; 3],
    pub local_viewer: bool,
    pub two_side: bool,
    pub separate_specular: bool,
    pub color_material: bool,
    pub textured: bool,
    pub flat: bool,
    pub lamps: [Lamp; 3],
    /// Front, then back.
    pub surfaces: [Surface; 2],
    /// Degrees about x, then y.
    pub turn: [f32; 2],
}

impl Default for Scene {
    fn default() -> Self {
        let lamp = |on, color, position| Lamp {
            on,
            color,
            position,
            directional: false,
            spot: false,
            cutoff: 25.0,
            exponent: 8.0,
            attenuation: 0.0,
        };
        let surface = |color| Surface { color, specular: [200; 3], emission: [0; 3], shininess: 40.0 };
        Self {
            ambient: [50; 3],
            local_viewer: true,
            two_side: true,
            separate_specular: false,
            color_material: false,
            textured: false,
            flat: false,
            lamps: [
                lamp(true, [255; 3], [-2.0, 3.0, 3.0]),
                lamp(false, [255, 80, 40], [3.0, 0.0, 2.0]),
                lamp(false, [40, 120, 255], [0.0, -3.0, 2.0]),
            ],
            surfaces: [surface([50, 115, 205]), surface([230, 140, 25])],
            turn: [35.0, 0.0],
        }
    }
}

const SHAPES: u32 = 1;

/// A bowl, whose inside is its back, within a ring. And a chequered texture for both.
pub fn compile_shapes(gl: &mut Context) -> Result {
    gl.new_list(SHAPES, ListMode::Compile)?;
    shapes::sphere(gl, 0.6)?;
    gl.rotatef(90.0, 1.0, 0.0, 0.0)?;
    gl.scalef(1.5, 1.5, 1.5)?;
    shapes::torus(gl, 0.15)?;
    gl.end_list()?;

    let texels: Vec<u8> = (0..16 * 8).map(|i| if (i + i / 16) % 2 == 0 { 255 } else { 60 }).collect();
    let (format, pixel_type) = (PixelFormat::Luminance, PixelType::UnsignedByte);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, BaseFormat::Luminance, 16, 8, 0, format, pixel_type, Some(&texels))?;
    gl.tex_parameteri(TextureTarget::Texture2D, TexParam::MinFilter, TextureFilter::Nearest)?;
    gl.tex_parameteri(TextureTarget::Texture2D, TexParam::MagFilter, TextureFilter::Nearest)
}

fn rgba([red, green, blue]: [u8; 3]) -> [f32; 4] {
    [red, green, blue, 255].map(|part| f32::from(part) / 255.0)
}

fn switch(gl: &mut Context, capability: Capability, on: bool) -> Result {
    if on { gl.enable(capability) } else { gl.disable(capability) }
}

impl Scene {
    pub fn draw(&self, gl: &mut Context, width: i32, height: i32) -> Result {
        gl.viewport(0, 0, width, height)?;
        let half_width = 0.42 * f64::from(width.max(1)) / f64::from(height.max(1));
        gl.matrix_mode(MatrixMode::Projection)?;
        gl.load_identity()?;
        gl.frustum(-half_width, half_width, -0.42, 0.42, 1.0, 20.0)?;
        gl.matrix_mode(MatrixMode::Modelview)?;
        gl.load_identity()?;
        gl.translatef(0.0, 0.0, -5.0)?;
        for capability in [Capability::DepthTest, Capability::Lighting, Capability::Normalize] {
            gl.enable(capability)?;
        }

        gl.light_modelfv(LightModelParam::Ambient, &rgba(self.ambient))?;
        gl.light_modeli(LightModelParam::LocalViewer, self.local_viewer)?;
        gl.light_modeli(LightModelParam::TwoSide, self.two_side)?;
        let control =
            if self.separate_specular { ColorControl::SeparateSpecularColor } else { ColorControl::SingleColor };
        gl.light_modeli(LightModelParam::ColorControl, control)?;
        gl.shade_model(if self.flat { ShadeModel::Flat } else { ShadeModel::Smooth })?;
        switch(gl, Capability::Texture2D, self.textured)?;
        switch(gl, Capability::ColorMaterial, self.color_material)?;

        let names = [
            (Light::Light0, Capability::Light0),
            (Light::Light1, Capability::Light1),
            (Light::Light2, Capability::Light2),
        ];
        for (lamp, (light, capability)) in self.lamps.iter().zip(names) {
            let [x, y, z] = lamp.position;
            switch(gl, capability, lamp.on)?;
            gl.lightfv(light, LightParam::Diffuse, &rgba(lamp.color))?;
            gl.lightfv(light, LightParam::Specular, &rgba(lamp.color))?;
            gl.lightfv(light, LightParam::Position, &[x, y, z, (!lamp.directional).into()])?;
            gl.lightfv(light, LightParam::SpotDirection, &[-x, -y, -z])?;
            gl.lightf(light, LightParam::SpotCutoff, if lamp.spot { lamp.cutoff } else { 180.0 })?;
            gl.lightf(light, LightParam::SpotExponent, lamp.exponent)?;
            gl.lightf(light, LightParam::QuadraticAttenuation, lamp.attenuation)?;
        }
        for (surface, face) in self.surfaces.iter().zip([Face::Front, Face::Back]) {
            gl.materialfv(face, MaterialParam::AmbientAndDiffuse, &rgba(surface.color))?;
            gl.materialfv(face, MaterialParam::Specular, &rgba(surface.specular))?;
            gl.materialfv(face, MaterialParam::Emission, &rgba(surface.emission))?;
            gl.materialf(face, MaterialParam::Shininess, surface.shininess)?;
        }

        gl.rotatef(self.turn[0], 1.0, 0.0, 0.0)?;
        gl.rotatef(self.turn[1], 0.0, 1.0, 0.0)?;
        gl.call_list(SHAPES)
    }
}

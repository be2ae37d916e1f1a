//! Draws the scene. `c_source.rs` writes the same calls in C.

use crate::controls::{self, Call, Control, Group};
use gouraud::*;

/// All that decides the picture.
#[derive(Clone)]
pub struct Scene {
    pub(crate) groups: Vec<Group>,
    /// Degrees about x, then about y.
    pub turn: [f32; 2],
}

impl Default for Scene {
    fn default() -> Self {
        Self { groups: controls::groups(), turn: [35.0, 0.0] }
    }
}

fn enumerant<E: GlEnum>(value: f32) -> Result<E> {
    E::parse("Scene::draw", "a choice", value as u32)
}

impl Scene {
    /// Its controls.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// Changes the values of one control, from its value number `first` on. What does not exist is ignored.
    pub fn set(&mut self, group: usize, control: usize, first: usize, values: &[f32]) {
        let Some(controls) = self.groups.get_mut(group).and_then(|group| group.controls.get_mut(control..)) else {
            return;
        };
        let sets_three =
            matches!(controls.first(), Some(Control { call: Call::Material(_, MaterialParam::AmbientAndDiffuse), .. }));
        for control in controls.iter_mut().take(if sets_three { 3 } else { 1 }) {
            control.values.iter_mut().skip(first).zip(values).for_each(|(value, new)| *value = *new);
        }
    }

    /// The controls that make a call of their own and can affect the picture, by group.
    pub(crate) fn calls(&self) -> impl Iterator<Item = Vec<&Control>> {
        self.groups.iter().map(|group| {
            let is_off = group.controls[0].values == [0.0];
            let matters = |control: &&Control| match control.call {
                Call::Material(_, MaterialParam::AmbientAndDiffuse) => false,
                Call::Light(..) => !is_off,
                _ => true,
            };
            group.controls.iter().filter(matters).collect()
        })
    }

    /// Draws into the current viewport, and leaves GL's state as it was.
    pub fn draw(&self, gl: &mut Context) -> Result {
        let [_, _, width, height] = gl.get_floats(GetParam::Viewport)?;
        gl.with_attrib(AttribMask::all(), |gl| {
            gl.clear_color(0.1, 0.1, 0.1, 1.0)?;
            gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
            gl.enable(Capability::DepthTest)?;
            gl.enable(Capability::Lighting)?;
            gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
            gl.matrix_mode(MatrixMode::Projection)?;
            gl.load_identity()?;
            gl.perspective(45.0, f64::from(width.max(1.0) / height.max(1.0)), 1.0, 20.0)?;
            gl.matrix_mode(MatrixMode::Modelview)?;
            gl.load_identity()?;
            gl.look_at([0.0, 0.0, 5.0], [0.0; 3], [0.0, 1.0, 0.0])?;
            self.calls().flatten().try_for_each(|control| apply(gl, control))?;
            chequer(gl)?;
            gl.rotatef(self.turn[0], 1.0, 0.0, 0.0)?;
            gl.rotatef(self.turn[1], 0.0, 1.0, 0.0)?;
            gl.rotatef(-90.0, 1.0, 0.0, 0.0)?;
            gl.clip_plane(ClipPlane::Plane0, &[0.0, 0.0, -1.0, 0.3])?;
            gl.solid_sphere(1.0, 32, 16)?;
            gl.solid_torus(0.2, 1.5, 16, 48)
        })
    }
}

fn apply(gl: &mut Context, control: &Control) -> Result {
    let values = control.arguments();
    match control.call {
        Call::Enable(_) if values == [0.0] => Ok(()),
        Call::Enable(capability) => gl.enable(capability),
        Call::ShadeModel => gl.shade_model(enumerant(values[0])?),
        Call::ColorMaterial => gl.color_material(enumerant(values[0])?, enumerant(values[1])?),
        Call::Color => {
            gl.color3f(values[0], values[1], values[2]);
            Ok(())
        }
        Call::LightModel(pname) => gl.light_modelfv(pname, &values),
        Call::Light(light, pname) => gl.lightfv(light, pname, &values),
        Call::Material(face, pname) => gl.materialfv(face, pname, &values),
    }
}

/// A texture of squares, laid on from above.
fn chequer(gl: &mut Context) -> Result {
    if !gl.is_enabled(Capability::Texture2D)? {
        return Ok(());
    }
    let (format, pixel_type, texels) = (PixelFormat::Luminance, PixelType::UnsignedByte, [255, 60, 0, 0, 60, 255]);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, BaseFormat::Luminance, 2, 2, 0, format, pixel_type, Some(&texels))?;
    gl.tex_parameteri(TextureTarget::Texture2D, TexParam::MinFilter, TextureFilter::Nearest)?;
    gl.tex_parameteri(TextureTarget::Texture2D, TexParam::MagFilter, TextureFilter::Nearest)?;
    for (coord, capability) in [(TexCoordName::S, Capability::TextureGenS), (TexCoordName::T, Capability::TextureGenT)]
    {
        gl.tex_geni(coord, TexGenParam::Mode, TexGenMode::ObjectLinear)?;
        gl.enable(capability)?;
    }
    Ok(())
}

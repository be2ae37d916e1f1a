//! The controls as data: what each sets, how it is edited and where it starts.

use gouraud::{
    Capability, ColorControl, ColorMaterialMode, Face, GlEnum, Light, LightModelParam, LightParam, MaterialParam,
    ShadeModel,
};

/// The GL call that a control stands for.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Call {
    Enable(Capability),
    ShadeModel,
    ColorMaterial,
    Color,
    LightModel(LightModelParam),
    Light(Light, LightParam),
    Material(Face, MaterialParam),
}

/// How some of a control's values are edited.
#[derive(Clone)]
pub enum Field {
    /// One value, 0 or 1.
    Switch,
    /// Three values from 0 to 1.
    Color,
    /// One value: its name, the least and the greatest.
    Slider(&'static str, f32, f32),
    /// One value, which is one of these enumerants.
    Choice(Vec<(&'static str, f32)>),
}

impl Field {
    /// How many values it edits.
    pub fn width(&self) -> usize {
        if matches!(self, Self::Color) { 3 } else { 1 }
    }
}

/// One GL call with its arguments.
#[derive(Clone)]
pub struct Control {
    pub(crate) call: Call,
    /// In the order of the values.
    pub fields: Vec<Field>,
    /// Values beyond the fields cannot be edited.
    pub values: Vec<f32>,
}

/// Controls that are shown together.
#[derive(Clone)]
pub struct Group {
    /// Its heading.
    pub title: String,
    /// Whether it is unfolded at first.
    pub is_open: bool,
    /// In the order of their calls.
    pub controls: Vec<Control>,
}

impl Control {
    /// GL's name for what it sets.
    pub fn name(&self) -> &'static str {
        match self.call {
            Call::Enable(capability) => capability.gl_name(),
            Call::ShadeModel => "glShadeModel",
            Call::ColorMaterial => "glColorMaterial",
            Call::Color => "glColor",
            Call::LightModel(pname) => pname.gl_name(),
            Call::Light(_, pname) => pname.gl_name(),
            Call::Material(_, pname) => pname.gl_name(),
        }
    }

    /// What its name does not tell.
    pub fn hint(&self) -> &'static str {
        match self.call {
            Call::ShadeModel => "GL_PHONG_WIN lights each pixel.",
            Call::Enable(Capability::ClipPlane0) => "Cuts the sphere open, to show its back faces.",
            Call::Enable(Capability::Blend) => "Shows the diffuse alpha.",
            Call::Light(_, LightParam::Position) => "With w = 0 it is a direction.",
            Call::Light(_, LightParam::SpotCutoff) => "Beyond 90 it is 180, which is no spot.",
            Call::Material(_, MaterialParam::AmbientAndDiffuse) => "Sets the next two.",
            Call::Material(_, MaterialParam::ColorIndexes) => "For colour-index mode. This picture is RGBA.",
            _ => "",
        }
    }

    /// The values as GL takes them.
    pub(crate) fn arguments(&self) -> Vec<f32> {
        match (self.call, &self.values[..]) {
            (Call::Light(_, LightParam::SpotCutoff), &[cutoff]) if cutoff > 90.0 => vec![180.0],
            (_, values) => values.to_vec(),
        }
    }
}

fn control(call: Call, fields: impl Into<Vec<Field>>, values: &[f32]) -> Control {
    Control { call, fields: fields.into(), values: values.into() }
}

fn switch(call: Call, is_on: bool) -> Control {
    control(call, [Field::Switch], &[is_on.into()])
}

fn color(call: Call, [red, green, blue]: [f32; 3]) -> Control {
    control(call, [Field::Color], &[red, green, blue, 1.0])
}

fn number(call: Call, most: f32, value: f32) -> Control {
    control(call, [Field::Slider("", 0.0, most)], &[value])
}

fn choice<E: GlEnum>() -> Field {
    Field::Choice(E::ALL.iter().map(|each| (each.gl_name(), value_of(*each))).collect())
}

fn value_of(enumerant: impl GlEnum) -> f32 {
    enumerant.to_gl() as f32
}

pub(crate) fn groups() -> Vec<Group> {
    use LightModelParam as Model;
    let model = vec![
        switch(Call::LightModel(Model::TwoSide), true),
        switch(Call::LightModel(Model::LocalViewer), true),
        control(
            Call::LightModel(Model::ColorControl),
            [choice::<ColorControl>()],
            &[value_of(ColorControl::SingleColor)],
        ),
        color(Call::LightModel(Model::Ambient), [0.2; 3]),
        control(Call::ShadeModel, [choice::<ShadeModel>()], &[value_of(ShadeModel::Smooth)]),
    ];
    let tracked = [value_of(Face::FrontAndBack), value_of(ColorMaterialMode::AmbientAndDiffuse)];
    let surfaces = vec![
        switch(Call::Enable(Capability::ClipPlane0), true),
        switch(Call::Enable(Capability::Texture2D), false),
        switch(Call::Enable(Capability::Blend), false),
        control(Call::ColorMaterial, [choice::<Face>(), choice::<ColorMaterialMode>()], &tracked),
        color(Call::Color, [0.8, 0.2, 0.4]),
        switch(Call::Enable(Capability::ColorMaterial), false),
    ];
    let mut groups = vec![Group { title: "Light model".into(), is_open: true, controls: model }];
    groups.extend([material(Face::Front, [0.2, 0.45, 0.8]), material(Face::Back, [0.9, 0.55, 0.1])]);
    groups.push(Group { title: "Surfaces".into(), is_open: false, controls: surfaces });
    groups.extend((0..Light::ALL.len()).map(light));
    groups
}

fn material(face: Face, rgb: [f32; 3]) -> Group {
    use MaterialParam::*;
    let call = |pname| Call::Material(face, pname);
    let indexes = ["ambient", "diffuse", "specular"].map(|name| Field::Slider(name, 0.0, 255.0));
    let controls = vec![
        color(call(AmbientAndDiffuse), rgb),
        color(call(Ambient), rgb),
        Control { fields: vec![Field::Color, Field::Slider("alpha", 0.0, 1.0)], ..color(call(Diffuse), rgb) },
        color(call(Specular), [0.8; 3]),
        color(call(Emission), [0.0; 3]),
        number(call(Shininess), 128.0, 40.0),
        control(call(ColorIndexes), indexes, &[0.0, 1.0, 1.0]),
    ];
    Group { title: format!("Material: {}", face.gl_name()), is_open: false, controls }
}

fn light(number_of_light: usize) -> Group {
    use LightParam::*;
    let (light, bit) = (Light::ALL[number_of_light], |place: usize| (number_of_light >> place & 1) as f32);
    let (call, rgb) = (|pname| Call::Light(light, pname), [0, 1, 2].map(|place| 1.0 - 0.75 * bit(place)));
    let [x, y, z] = [5.0 * bit(0) - 2.0, 3.0 - 5.0 * bit(1), 3.0 - 2.0 * bit(2)];
    let axes = ["x", "y", "z"].map(|axis| Field::Slider(axis, -5.0, 5.0));
    let switches =
        Capability::from_gl(light.to_gl()).map(|capability| switch(Call::Enable(capability), light == Light::Light0));
    let parameters = [
        color(call(Ambient), [0.0; 3]),
        color(call(Diffuse), rgb),
        color(call(Specular), rgb),
        control(call(Position), [&axes[..], &[Field::Slider("w", 0.0, 1.0)]].concat(), &[x, y, z, 1.0]),
        control(call(SpotDirection), axes, &[-x, -y, -z]),
        number(call(SpotCutoff), 91.0, 91.0),
        number(call(SpotExponent), 128.0, 0.0),
        number(call(ConstantAttenuation), 2.0, 1.0),
        number(call(LinearAttenuation), 1.0, 0.0),
        number(call(QuadraticAttenuation), 0.5, 0.0),
    ];
    let controls = switches.into_iter().chain(parameters).collect();
    Group { title: format!("Light: {}", light.gl_name()), is_open: light == Light::Light0, controls }
}

//! Lights and the light model.

use crate::draw::Dirty;
use crate::gl::param::{Number, give};
use crate::limits::MAX_LIGHT_EXPONENT;
use crate::{Context, Light, LightModelParam, LightParam, Result, ShadeModel};
use glam::{DMat3, DVec3, DVec4};

impl LightParam {
    /// How many values the parameter has.
    pub fn count(self) -> usize {
        match self {
            Self::Ambient | Self::Diffuse | Self::Specular | Self::Position => 4,
            Self::SpotDirection => 3,
            _ => 1,
        }
    }
}

impl LightModelParam {
    /// How many values the parameter has.
    pub fn count(self) -> usize {
        if self == Self::Ambient { 4 } else { 1 }
    }
}

parameter_forms! {
    "glLight", "Sets a parameter of a light. Positions and directions go through the modelview matrix of the moment. \
    It fails with `InvalidValue` for a spot exponent outside 0 to 128, a cutoff that is neither 0 to 90 nor 180, or a \
    negative attenuation. [`Context`] has an example of lighting.":
    set_light(light: Light,; LightParam), lightf lighti lightfv lightiv
}

parameter_forms! {
    "glLightModel", "Sets a parameter of the light model.":
    set_light_model(; LightModelParam), light_modelf light_modeli light_modelfv light_modeliv
}

impl Context {
    fn set_light<T: Number>(&mut self, light: Light, pname: LightParam, params: [T; 4]) -> Result {
        const CALL: &str = "glLight";
        let (color, exact, value) = (params.map(T::normalized), DVec4::from(params.map(T::to_f64)), params[0].plain());
        self.command(CALL, move |gl| {
            let modelview = gl.state.matrices.modelview.top.as_dmat4();
            let source = &mut gl.change(Dirty::LIGHTS).lighting.lights[light as usize];
            match pname {
                LightParam::Ambient => source.ambient = color,
                LightParam::Diffuse => source.diffuse = color,
                LightParam::Specular => source.specular = color,
                LightParam::Position => source.position = (modelview * exact).as_vec4().into(),
                LightParam::SpotDirection => {
                    let direction: DVec3 = DMat3::from_mat4(modelview) * exact.truncate();
                    source.spot_direction = direction.as_vec3().into();
                }
                LightParam::SpotExponent => {
                    ensure!(
                        (0.0..=MAX_LIGHT_EXPONENT).contains(&value),
                        InvalidValue,
                        CALL,
                        "GL_SPOT_EXPONENT is {value}; accepted: 0 to {MAX_LIGHT_EXPONENT}"
                    );
                    source.spot_exponent = value;
                }
                LightParam::SpotCutoff => {
                    let accepted = (0.0..=90.0).contains(&value) || value == 180.0;
                    ensure!(accepted, InvalidValue, CALL, "GL_SPOT_CUTOFF is {value}; accepted: 0 to 90, or 180");
                    source.spot_cutoff = value;
                }
                LightParam::ConstantAttenuation | LightParam::LinearAttenuation | LightParam::QuadraticAttenuation => {
                    ensure!(
                        value >= 0.0,
                        InvalidValue,
                        CALL,
                        "{} is {value}; accepted: 0 or more",
                        crate::GlEnum::gl_name(pname)
                    );
                    source.attenuation[pname as usize - LightParam::ConstantAttenuation as usize] = value;
                }
            }
            Ok(())
        })
    }

    fn set_light_model<T: Number>(&mut self, pname: LightModelParam, params: [T; 4]) -> Result {
        const CALL: &str = "glLightModel";
        let (color, value) = (params.map(T::normalized), params[0].to_f64());
        self.command(CALL, move |gl| {
            match pname {
                LightModelParam::Ambient => gl.change(Dirty::LIGHTS).lighting.ambient = color,
                LightModelParam::LocalViewer => gl.change(Dirty::OBJECT).lighting.local_viewer = value != 0.0,
                LightModelParam::TwoSide => gl.change(Dirty::OBJECT).lighting.two_side = value != 0.0,
                LightModelParam::ColorControl => {
                    gl.change(Dirty::OBJECT).lighting.color_control =
                        value.to_enum(CALL, "GL_LIGHT_MODEL_COLOR_CONTROL")?;
                }
            }
            Ok(())
        })
    }

    /// Reads a parameter of a light. Positions and directions are in eye space.
    #[doc(alias = "glGetLightfv")]
    pub fn get_lightfv(&self, light: Light, pname: LightParam, params: &mut [f32]) -> Result {
        self.get_light(light, pname, params)
    }

    /// Reads a parameter of a light as integers. In colours, 1 becomes the largest.
    #[doc(alias = "glGetLightiv")]
    pub fn get_lightiv(&self, light: Light, pname: LightParam, params: &mut [i32]) -> Result {
        self.get_light(light, pname, params)
    }

    fn get_light<T: Number>(&self, light: Light, pname: LightParam, params: &mut [T]) -> Result {
        self.outside_begin_end("glGetLight")?;
        let source = &self.state.lighting.lights[light as usize];
        let (values, is_color): (&[f32], _) = match pname {
            LightParam::Ambient => (&source.ambient, true),
            LightParam::Diffuse => (&source.diffuse, true),
            LightParam::Specular => (&source.specular, true),
            LightParam::Position => (&source.position, false),
            LightParam::SpotDirection => (&source.spot_direction, false),
            LightParam::SpotExponent => (&[source.spot_exponent], false),
            LightParam::SpotCutoff => (&[source.spot_cutoff], false),
            LightParam::ConstantAttenuation => (&source.attenuation[0..1], false),
            LightParam::LinearAttenuation => (&source.attenuation[1..2], false),
            LightParam::QuadraticAttenuation => (&source.attenuation[2..3], false),
        };
        give("glGetLight", params, values, is_color)
    }

    /// Chooses between one colour for a whole primitive and interpolated ones.
    #[doc(alias = "glShadeModel")]
    pub fn shade_model(&mut self, mode: ShadeModel) -> Result {
        self.command("glShadeModel", move |gl| {
            if gl.state.lighting.shade_model != mode {
                gl.change(Dirty::KEYS).lighting.shade_model = mode;
            }
            Ok(())
        })
    }
}

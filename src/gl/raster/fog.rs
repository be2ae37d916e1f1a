//! Fog.

use crate::draw::Dirty;
use crate::gl::param::Number;
use crate::{Context, FogParam, Result};

impl FogParam {
    /// How many values the parameter has.
    pub fn count(self) -> usize {
        if self == Self::Color { 4 } else { 1 }
    }
}

parameter_forms! { "glFog", "Sets a parameter of fog.": set_fog(; FogParam), fogf fogi fogfv fogiv }

impl Context {
    fn set_fog<T: Number>(&mut self, pname: FogParam, params: [T; 4]) -> Result {
        const CALL: &str = "glFog";
        let (color, value) = (params.map(T::normalized), params[0].plain());
        self.command(CALL, move |gl| {
            let fog = &mut gl.change(Dirty::VIEW | Dirty::KEYS).fog;
            match pname {
                FogParam::Mode => fog.mode = value.to_enum(CALL, "GL_FOG_MODE")?,
                FogParam::CoordSrc => fog.source = value.to_enum(CALL, "GL_FOG_COORD_SRC")?,
                FogParam::DistanceMode => fog.distance = value.to_enum(CALL, "GL_FOG_DISTANCE_MODE_NV")?,
                FogParam::Density => {
                    ensure!(value >= 0.0, InvalidValue, CALL, "GL_FOG_DENSITY is {value}; accepted: 0 or more");
                    fog.density = value;
                }
                FogParam::Start => fog.start = value,
                FogParam::End => fog.end = value,
                FogParam::Index => fog.index = value,
                FogParam::Color => fog.color = color,
            }
            Ok(())
        })
    }
}

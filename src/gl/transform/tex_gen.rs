//! The generation of texture coordinates.

use crate::draw::Dirty;
use crate::gl::param::{Number, give, one_of, take};
use crate::{Context, GlEnum, Result, TexCoordName, TexGenMode, TexGenParam};

const CALL: &str = "glTexGen";

impl TexGenParam {
    /// How many values the parameter has.
    pub fn count(self) -> usize {
        if self == Self::Mode { 1 } else { 4 }
    }
}

impl TexCoordName {
    fn modes(self) -> &'static [TexGenMode] {
        use TexGenMode::*;
        match self {
            Self::S | Self::T => TexGenMode::ALL,
            Self::R => &[ObjectLinear, EyeLinear, ReflectionMap, NormalMap],
            Self::Q => &[ObjectLinear, EyeLinear],
        }
    }
}

parameter_forms! {
    "glTexGen", "Sets how the active unit generates a coordinate. An eye plane goes through the modelview matrix of the moment.":
    set_tex_gen(coord: TexCoordName,; TexGenParam), tex_genf tex_geni tex_genfv tex_geniv
}

impl Context {
    /// [`tex_genf`](Self::tex_genf) from a double.
    #[doc(alias = "glTexGend")]
    pub fn tex_gend(&mut self, coord: TexCoordName, pname: TexGenParam, param: f64) -> Result {
        parameter_forms!(@scalar self, "glTexGen", pname);
        self.tex_gendv(coord, pname, &[param])
    }

    /// [`tex_genfv`](Self::tex_genfv) from doubles.
    #[doc(alias = "glTexGendv")]
    pub fn tex_gendv(&mut self, coord: TexCoordName, pname: TexGenParam, params: &[f64]) -> Result {
        self.set_tex_gen(coord, pname, take(CALL, params, pname.count())?)
    }

    fn set_tex_gen<T: Number>(&mut self, coord: TexCoordName, pname: TexGenParam, params: [T; 4]) -> Result {
        let params = params.map(T::to_f64);
        self.command(CALL, move |gl| {
            let state = gl.change(Dirty::UNITS);
            state.texturing.active_coord_set(CALL)?;
            let generator = &mut state.texturing.active_unit_mut().generators[coord as usize];
            match pname {
                TexGenParam::Mode => generator.mode = one_of(CALL, pname.gl_name(), params[0], coord.modes())?,
                TexGenParam::ObjectPlane => generator.object_plane = params.map(f64::plain).into(),
                TexGenParam::EyePlane => generator.eye_plane = state.matrices.plane_to_eye(params),
            }
            Ok(())
        })
    }

    /// Reads a parameter of the active unit's generation of a coordinate. The eye plane is in eye space.
    #[doc(alias = "glGetTexGenfv")]
    pub fn get_tex_genfv(&self, coord: TexCoordName, pname: TexGenParam, params: &mut [f32]) -> Result {
        self.get_tex_gen(coord, pname, params)
    }

    /// [`get_tex_genfv`](Self::get_tex_genfv) as the nearest integers.
    #[doc(alias = "glGetTexGeniv")]
    pub fn get_tex_geniv(&self, coord: TexCoordName, pname: TexGenParam, params: &mut [i32]) -> Result {
        self.get_tex_gen(coord, pname, params)
    }

    /// [`get_tex_genfv`](Self::get_tex_genfv) as doubles.
    #[doc(alias = "glGetTexGendv")]
    pub fn get_tex_gendv(&self, coord: TexCoordName, pname: TexGenParam, params: &mut [f64]) -> Result {
        self.get_tex_gen(coord, pname, params)
    }

    fn get_tex_gen<T: Number>(&self, coord: TexCoordName, pname: TexGenParam, params: &mut [T]) -> Result {
        self.outside_begin_end("glGetTexGen")?;
        self.state.texturing.active_coord_set("glGetTexGen")?;
        let generator = &self.state.texturing.active_unit().generators[coord as usize];
        let values: &[f32] = match pname {
            TexGenParam::Mode => &[generator.mode.to_gl() as f32],
            TexGenParam::ObjectPlane => &generator.object_plane.to_array(),
            TexGenParam::EyePlane => &generator.eye_plane.to_array(),
        };
        give("glGetTexGen", params, values, false)
    }
}

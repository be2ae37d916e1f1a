//! Materials and colour material.

use crate::draw::Dirty;
use crate::gl::param::{Number, give};
use crate::gl::special::lists::Command;
use crate::limits::MAX_LIGHT_EXPONENT;
use crate::state::{Material, Row};
use crate::{ColorMaterialMode, Context, Error, ErrorKind, Face, MaterialParam, Result};

impl MaterialParam {
    /// How many values the parameter has.
    #[inline]
    pub fn count(self) -> usize {
        match self {
            Self::Shininess => 1,
            Self::ColorIndexes => 3,
            _ => 4,
        }
    }
}

impl Material {
    #[inline]
    fn has(&self, pname: MaterialParam, values: Row) -> bool {
        match pname {
            MaterialParam::Ambient => self.ambient == values,
            MaterialParam::Diffuse => self.diffuse == values,
            MaterialParam::AmbientAndDiffuse => self.ambient == values && self.diffuse == values,
            MaterialParam::Specular => self.specular == values,
            MaterialParam::Emission => self.emission == values,
            MaterialParam::Shininess => self.shininess == values[0],
            MaterialParam::ColorIndexes => self.color_indexes == values[..3],
        }
    }

    #[inline]
    fn set(&mut self, pname: MaterialParam, values: Row) {
        let [first, second, third, _] = values;
        match pname {
            MaterialParam::Ambient => self.ambient = values,
            MaterialParam::Diffuse => self.diffuse = values,
            MaterialParam::AmbientAndDiffuse => (self.ambient, self.diffuse) = (values, values),
            MaterialParam::Specular => self.specular = values,
            MaterialParam::Emission => self.emission = values,
            MaterialParam::Shininess => self.shininess = first,
            MaterialParam::ColorIndexes => self.color_indexes = [first, second, third],
        }
    }
}

parameter_forms! {
    "glMaterial", "Sets a parameter of a material. Between Begin and End, it applies from the next vertex on. \
    It fails with `InvalidValue` for a shininess outside 0 to 128.":
    set_material(face: Face,; MaterialParam), materialf materiali materialfv materialiv
}

impl Context {
    #[inline]
    fn set_material<T: Number>(&mut self, face: Face, pname: MaterialParam, params: [T; 4]) -> Result {
        let is_color = !matches!(pname, MaterialParam::Shininess | MaterialParam::ColorIndexes);
        let values = if is_color { params.map(T::normalized) } else { params.map(T::plain) };
        let first = values[0];
        if pname == MaterialParam::Shininess && !(0.0..=MAX_LIGHT_EXPONENT).contains(&first) {
            let reason = format!("GL_SHININESS is {first}; accepted: 0 to {MAX_LIGHT_EXPONENT}");
            return self.raise(Error::new(ErrorKind::InvalidValue, "glMaterial", reason));
        }
        if self.compiling.is_some() {
            return self.compile(Command::Material(face, pname, values));
        }
        self.give_material(face, pname, values);
        Ok(())
    }

    /// Without regard to display lists.
    #[inline]
    pub(crate) fn give_material(&mut self, face: Face, pname: MaterialParam, values: Row) {
        // Programs often repeat the material at every vertex, and each change costs an object.
        if !self.state.lighting.materials[face.sides()].iter().all(|material| material.has(pname, values)) {
            self.change_materials(|materials| {
                materials[face.sides()].iter_mut().for_each(|material| material.set(pname, values));
            });
        }
    }

    /// Chooses the material colours that follow the current colour while `Capability::ColorMaterial` is on.
    #[doc(alias = "glColorMaterial")]
    pub fn color_material(&mut self, face: Face, mode: ColorMaterialMode) -> Result {
        self.command("glColorMaterial", move |gl| {
            let state = gl.change(Dirty::OBJECT);
            state.lighting.materials = state.materials();
            (state.lighting.color_material_face, state.lighting.color_material_mode) = (face, mode);
            Ok(())
        })
    }

    /// Reads a parameter of the front or the back material.
    #[doc(alias = "glGetMaterialfv")]
    pub fn get_materialfv(&self, face: Face, pname: MaterialParam, params: &mut [f32]) -> Result {
        self.get_material(face, pname, params)
    }

    /// Reads a parameter of the front or the back material as integers. In colours, 1 becomes the largest.
    #[doc(alias = "glGetMaterialiv")]
    pub fn get_materialiv(&self, face: Face, pname: MaterialParam, params: &mut [i32]) -> Result {
        self.get_material(face, pname, params)
    }

    fn get_material<T: Number>(&self, face: Face, pname: MaterialParam, params: &mut [T]) -> Result {
        const CALL: &str = "glGetMaterial";
        self.outside_begin_end(CALL)?;
        ensure!(
            face != Face::FrontAndBack,
            InvalidEnum,
            CALL,
            "face is GL_FRONT_AND_BACK; accepted: GL_FRONT, GL_BACK"
        );
        let material = self.state.materials()[face.sides().start];
        let (values, is_color): (&[f32], _) = match pname {
            MaterialParam::Ambient => (&material.ambient, true),
            MaterialParam::Diffuse => (&material.diffuse, true),
            MaterialParam::Specular => (&material.specular, true),
            MaterialParam::Emission => (&material.emission, true),
            MaterialParam::Shininess => (&[material.shininess], false),
            MaterialParam::ColorIndexes => (&material.color_indexes, false),
            MaterialParam::AmbientAndDiffuse => {
                bail!(InvalidEnum, CALL, "pname is GL_AMBIENT_AND_DIFFUSE; ask for GL_AMBIENT or GL_DIFFUSE")
            }
        };
        give(CALL, params, values, is_color)
    }
}

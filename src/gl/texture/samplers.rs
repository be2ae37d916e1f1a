//! `ARB_sampler_objects`: filters and wrap modes that belong to a unit, and replace those of its textures.

use crate::gl::param::{Number, take};
use crate::limits::MAX_COMBINED_TEXTURE_IMAGE_UNITS;
use crate::state::{SharedSampler, TextureParams};
use crate::sync::lock;
use crate::{Context, GlEnum, Result, TexParam, TextureTarget};
use std::sync::{Arc, Mutex};

parameter_forms! {
    "glSamplerParameter", "Sets a parameter of a sampler object.":
    set_sampler_parameter(sampler: u32,; TexParam),
    sampler_parameterf sampler_parameteri sampler_parameterfv sampler_parameteriv
}

impl Context {
    /// Makes sampler objects, and fills `samplers` with their names.
    #[doc(alias = "glGenSamplers")]
    pub fn gen_samplers(&mut self, samplers: &mut [u32]) -> Result {
        const CALL: &str = "glGenSamplers";
        self.check_sampler_call(CALL)?;
        let mut names = lock(&self.shared.0.samplers);
        names.generate(CALL, samplers)?;
        let create = || Arc::new(Mutex::new(TextureParams::new(TextureTarget::Texture2D)));
        samplers.iter().try_for_each(|&name| names.insert(CALL, name, create()))
    }

    /// Deletes sampler objects. This context's units lose them.
    #[doc(alias = "glDeleteSamplers")]
    pub fn delete_samplers(&mut self, samplers: &[u32]) -> Result {
        self.check_sampler_call("glDeleteSamplers")?;
        for &name in samplers {
            let Some(deleted) = lock(&self.shared.0.samplers).remove(name) else { continue };
            for bound in &mut self.change_textures().texturing.samplers {
                bound.take_if(|(_, sampler)| Arc::ptr_eq(sampler, &deleted));
            }
        }
        Ok(())
    }

    /// Whether a sampler object of this name exists.
    #[doc(alias = "glIsSampler")]
    pub fn is_sampler(&self, sampler: u32) -> Result<bool> {
        self.check_sampler_call("glIsSampler")?;
        Ok(lock(&self.shared.0.samplers).get(sampler).is_some())
    }

    /// Has the unit with this number sample its textures as `sampler` says, or with 0 as each of them does.
    #[doc(alias = "glBindSampler")]
    pub fn bind_sampler(&mut self, unit: u32, sampler: u32) -> Result {
        const CALL: &str = "glBindSampler";
        self.require_2_1(CALL)?;
        self.command(CALL, move |gl| {
            let (unit, last) = (unit as usize, MAX_COMBINED_TEXTURE_IMAGE_UNITS - 1);
            ensure!(unit <= last, InvalidValue, CALL, "unit is {unit}; accepted: 0 to {last}");
            let object = if sampler == 0 { None } else { Some((sampler, gl.sampler_named(CALL, sampler)?)) };
            let bound = &mut gl.change_textures().texturing.samplers;
            bound.resize(bound.len().max(unit + 1), None);
            bound[unit] = object;
            Ok(())
        })
    }

    /// Reads a parameter of a sampler object.
    #[doc(alias = "glGetSamplerParameterfv")]
    pub fn get_sampler_parameterfv(&self, sampler: u32, pname: TexParam, params: &mut [f32]) -> Result {
        self.get_sampler_parameter(sampler, pname, params)
    }

    /// Reads a parameter of a sampler object as integers. In the border colour, 1 becomes the largest.
    #[doc(alias = "glGetSamplerParameteriv")]
    pub fn get_sampler_parameteriv(&self, sampler: u32, pname: TexParam, params: &mut [i32]) -> Result {
        self.get_sampler_parameter(sampler, pname, params)
    }

    /// Sets a parameter of a sampler object from integers that are taken as they are, also in the border colour.
    #[doc(alias = "glSamplerParameterIiv", alias = "glSamplerParameterIuiv")]
    pub fn sampler_parameter_integers(&mut self, sampler: u32, pname: TexParam, params: &[i64]) -> Result {
        let values: Vec<f64> = params.iter().take(4).map(|&value| value as f64).collect();
        self.set_sampler_parameter(sampler, pname, take("glSamplerParameter", &values, pname.count())?)
    }

    /// Reads what [`sampler_parameter_integers`](Self::sampler_parameter_integers) sets. Unused values are 0.
    #[doc(alias = "glGetSamplerParameterIiv", alias = "glGetSamplerParameterIuiv")]
    pub fn get_sampler_parameter_integers(&self, sampler: u32, pname: TexParam) -> Result<[i64; 4]> {
        let mut values = [0.0f32; 4];
        self.get_sampler_parameter(sampler, pname, &mut values)?;
        if pname == TexParam::BorderColor {
            values = lock(&*self.sampler_named("glGetSamplerParameter", sampler)?).border_color;
        }
        Ok(values.map(|value| value.round() as i64))
    }

    /// The name of the active unit's sampler object.
    pub(crate) fn sampler_binding(&self) -> u32 {
        let texturing = &self.state.texturing;
        texturing.samplers.get(texturing.active).and_then(Option::as_ref).map_or(0, |(name, _)| *name)
    }

    fn set_sampler_parameter<T: Number>(&mut self, sampler: u32, pname: TexParam, params: [T; 4]) -> Result {
        const CALL: &str = "glSamplerParameter";
        self.require_2_1(CALL)?;
        self.command(CALL, move |gl| {
            let (object, pname) = (gl.sampler_named(CALL, sampler)?, of_samplers(CALL, pname)?);
            let version = gl.change_textures().version;
            lock(&object).set(CALL, version, TextureTarget::Texture2D, pname, params)
        })
    }

    fn get_sampler_parameter<T: Number>(&self, sampler: u32, pname: TexParam, out: &mut [T]) -> Result {
        const CALL: &str = "glGetSamplerParameter";
        self.check_sampler_call(CALL)?;
        let params = *lock(&*self.sampler_named(CALL, sampler)?);
        params.get(CALL, self, of_samplers(CALL, pname)?, out)
    }

    fn check_sampler_call(&self, call: &'static str) -> Result {
        self.require_2_1(call)?;
        self.outside_begin_end(call)
    }

    fn sampler_named(&self, call: &'static str, name: u32) -> Result<SharedSampler> {
        let Some(sampler) = lock(&self.shared.0.samplers).get(name).cloned() else {
            bail!(InvalidOperation, call, "sampler is {name}; accepted: a name from glGenSamplers")
        };
        Ok(sampler)
    }
}

/// Gives `pname` back if sampler objects have it.
fn of_samplers(call: &'static str, pname: TexParam) -> Result<TexParam> {
    use TexParam::*;
    let is_filter = matches!(pname, MinFilter | MagFilter | MinLod | MaxLod | LodBias | MaxAnisotropy);
    let is_theirs = is_filter || matches!(pname, WrapS | WrapT | WrapR | BorderColor | CompareMode | CompareFunc);
    ensure!(is_theirs, InvalidEnum, call, "pname is {}, which only a texture has", pname.gl_name());
    Ok(pname)
}

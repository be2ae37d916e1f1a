//! The parameters of texture objects.

use crate::gl::param::{Number, give, one_of, saturate};
use crate::record::Dirty;
use crate::state::lock;
use crate::{BaseFormat, Context, GlEnum, Result, TexParam, TextureFilter, TextureTarget};

impl TexParam {
    /// How many values the parameter has.
    pub fn count(self) -> usize {
        if self == Self::BorderColor { 4 } else { 1 }
    }
}

parameter_forms! {
    "glTexParameter", "Sets a parameter of a bound texture.":
    set_tex_parameter(target: TextureTarget,; TexParam), tex_parameterf tex_parameteri tex_parameterfv tex_parameteriv
}

impl Context {
    fn set_tex_parameter<T: Number>(&mut self, target: TextureTarget, pname: TexParam, params: [T; 4]) -> Result {
        const CALL: &str = "glTexParameter";
        const DEPTH_MODES: [BaseFormat; 3] = [BaseFormat::Luminance, BaseFormat::Intensity, BaseFormat::Alpha];
        let (color, value) = (params.map(T::normalized).map(saturate), params[0].to_f64());
        self.command(CALL, move |gl| {
            gl.change(Dirty::SETUP);
            let (params, name) = (&mut lock(gl.bound_texture(target)).params, pname.gl_name());
            let level = || {
                let level = i32::from_f64(value);
                ensure!(level >= 0, InvalidValue, CALL, "{name} is {level}; accepted: 0 or more");
                Ok(level as u32)
            };
            match pname {
                TexParam::MinFilter => params.min_filter = value.to_enum(CALL, name)?,
                TexParam::MagFilter => {
                    params.mag_filter = one_of(CALL, name, value, &[TextureFilter::Nearest, TextureFilter::Linear])?;
                }
                TexParam::WrapS | TexParam::WrapT | TexParam::WrapR => {
                    params.wrap[pname as usize - TexParam::WrapS as usize] = value.to_enum(CALL, name)?;
                }
                TexParam::BorderColor => params.border_color = color,
                TexParam::Priority => params.priority = saturate(value.plain()),
                TexParam::Resident => bail!(InvalidEnum, CALL, "{name} can only be read"),
                TexParam::MinLod => params.min_lod = value.plain(),
                TexParam::MaxLod => params.max_lod = value.plain(),
                TexParam::LodBias => params.lod_bias = value.plain(),
                TexParam::BaseLevel => params.base_level = level()?,
                TexParam::MaxLevel => params.max_level = level()?,
                TexParam::DepthTextureMode => params.depth_mode = one_of(CALL, name, value, &DEPTH_MODES)?,
                TexParam::CompareMode => params.compare_mode = value.to_enum(CALL, name)?,
                TexParam::CompareFunc => params.compare_func = value.to_enum(CALL, name)?,
                TexParam::GenerateMipmap => params.generate_mipmap = value != 0.0,
            }
            Ok(())
        })
    }

    /// Reads a parameter of a bound texture.
    pub fn get_tex_parameterfv(&self, target: TextureTarget, pname: TexParam, params: &mut [f32]) -> Result {
        self.get_tex_parameter(target, pname, params)
    }

    /// Reads a parameter of a bound texture as integers. In the border colour and the priority, 1 becomes the largest.
    pub fn get_tex_parameteriv(&self, target: TextureTarget, pname: TexParam, params: &mut [i32]) -> Result {
        self.get_tex_parameter(target, pname, params)
    }

    fn get_tex_parameter<T: Number>(&self, target: TextureTarget, pname: TexParam, out: &mut [T]) -> Result {
        const CALL: &str = "glGetTexParameter";
        self.outside_begin_end(CALL)?;
        let params = lock(self.bound_texture(target)).params;
        let value: f64 = match pname {
            TexParam::BorderColor => return give(CALL, out, &params.border_color, true),
            TexParam::Priority => return give(CALL, out, &[params.priority], true),
            TexParam::MinFilter => params.min_filter.to_gl().into(),
            TexParam::MagFilter => params.mag_filter.to_gl().into(),
            TexParam::WrapS | TexParam::WrapT | TexParam::WrapR => {
                params.wrap[pname as usize - TexParam::WrapS as usize].to_gl().into()
            }
            TexParam::Resident => 1.0,
            TexParam::MinLod => params.min_lod.into(),
            TexParam::MaxLod => params.max_lod.into(),
            TexParam::LodBias => params.lod_bias.into(),
            TexParam::BaseLevel => params.base_level.into(),
            TexParam::MaxLevel => params.max_level.into(),
            TexParam::DepthTextureMode => params.depth_mode.to_gl().into(),
            TexParam::CompareMode => params.compare_mode.to_gl().into(),
            TexParam::CompareFunc => params.compare_func.to_gl().into(),
            TexParam::GenerateMipmap => params.generate_mipmap.into(),
        };
        give(CALL, out, &[value], false)
    }
}

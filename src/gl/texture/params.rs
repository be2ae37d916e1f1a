//! The parameters of texture objects.

use crate::gl::param::{Number, give, one_of, saturate};
use crate::limits::MAX_TEXTURE_ANISOTROPY;
use crate::sync::lock;
use crate::{BaseFormat, Context, GlEnum, Result, TexParam, TextureFilter, TextureTarget, TextureWrap};

impl TexParam {
    /// How many values the parameter has.
    pub fn count(self) -> usize {
        if matches!(self, Self::BorderColor | Self::SwizzleRgba) { 4 } else { 1 }
    }
}

parameter_forms! {
    "glTexParameter", "Sets a parameter of a bound texture.":
    set_tex_parameter(target: TextureTarget,; TexParam), tex_parameterf tex_parameteri tex_parameterfv tex_parameteriv
}

impl Context {
    fn set_tex_parameter<T: Number>(&mut self, target: TextureTarget, pname: TexParam, params: [T; 4]) -> Result {
        const CALL: &str = "glTexParameter";
        const DEPTH_MODES: [BaseFormat; 4] =
            [BaseFormat::Luminance, BaseFormat::Intensity, BaseFormat::Alpha, BaseFormat::Red];
        const ONE_LEVEL: [TextureFilter; 2] = [TextureFilter::Nearest, TextureFilter::Linear];
        let (color, values @ [value, ..]) = (params.map(T::normalized), params.map(T::to_f64));
        self.command(CALL, move |gl| {
            let version = gl.change_textures().version;
            let (params, name) = (&mut lock(gl.bound_texture(target)).params, pname.gl_name());
            let level = || {
                let level = i32::from_f64(value);
                ensure!(level >= 0, InvalidValue, CALL, "{name} is {level}; accepted: 0 or more");
                Ok(level as u32)
            };
            let is_rectangle = target == TextureTarget::TextureRectangle;
            match version.accept(CALL, "pname", pname)? {
                TexParam::MinFilter if is_rectangle => params.min_filter = one_of(CALL, name, value, &ONE_LEVEL)?,
                TexParam::MinFilter => params.min_filter = value.to_enum(CALL, name)?,
                TexParam::MagFilter => params.mag_filter = one_of(CALL, name, value, &ONE_LEVEL)?,
                TexParam::WrapS | TexParam::WrapT | TexParam::WrapR => {
                    // A rectangle cannot repeat.
                    let modes = &TextureWrap::ALL[if is_rectangle { TextureWrap::ClampToEdge as usize } else { 0 }..];
                    params.wrap[pname as usize - TexParam::WrapS as usize] = one_of(CALL, name, value, modes)?;
                }
                TexParam::BorderColor => params.border_color = color,
                TexParam::Priority => params.priority = saturate(value.plain()),
                TexParam::Resident => bail!(InvalidEnum, CALL, "{name} can only be read"),
                TexParam::MinLod => params.min_lod = value.plain(),
                TexParam::MaxLod => params.max_lod = value.plain(),
                TexParam::LodBias => params.lod_bias = value.plain(),
                TexParam::BaseLevel if is_rectangle && level()? > 0 => {
                    bail!(InvalidOperation, CALL, "{name} is {value}; a rectangle has only level 0")
                }
                TexParam::BaseLevel => params.base_level = level()?,
                TexParam::MaxLevel => params.max_level = level()?,
                TexParam::DepthTextureMode => {
                    params.depth_mode = version.accept(CALL, name, one_of(CALL, name, value, &DEPTH_MODES)?)?;
                }
                TexParam::CompareMode => params.compare_mode = value.to_enum(CALL, name)?,
                TexParam::CompareFunc => params.compare_func = value.to_enum(CALL, name)?,
                TexParam::GenerateMipmap => params.generate_mipmap = value != 0.0,
                TexParam::SwizzleR | TexParam::SwizzleG | TexParam::SwizzleB | TexParam::SwizzleA => {
                    params.swizzle[pname as usize - TexParam::SwizzleR as usize] = value.to_enum(CALL, name)?;
                }
                TexParam::SwizzleRgba => {
                    let [red, green, blue, alpha] = values.map(|value| value.to_enum(CALL, name));
                    params.swizzle = [red?, green?, blue?, alpha?];
                }
                TexParam::MaxAnisotropy => {
                    ensure!(value >= 1.0, InvalidValue, CALL, "{name} is {value}; accepted: 1 or more");
                    params.max_anisotropy = value.plain().min(MAX_TEXTURE_ANISOTROPY);
                }
            }
            Ok(())
        })
    }

    /// Reads a parameter of a bound texture.
    #[doc(alias = "glGetTexParameterfv")]
    pub fn get_tex_parameterfv(&self, target: TextureTarget, pname: TexParam, params: &mut [f32]) -> Result {
        self.get_tex_parameter(target, pname, params)
    }

    /// Reads a parameter of a bound texture as integers. In the border colour and the priority, 1 becomes the largest.
    #[doc(alias = "glGetTexParameteriv")]
    pub fn get_tex_parameteriv(&self, target: TextureTarget, pname: TexParam, params: &mut [i32]) -> Result {
        self.get_tex_parameter(target, pname, params)
    }

    fn get_tex_parameter<T: Number>(&self, target: TextureTarget, pname: TexParam, out: &mut [T]) -> Result {
        const CALL: &str = "glGetTexParameter";
        self.outside_begin_end(CALL)?;
        let params = lock(self.bound_texture(target)).params;
        let value: f64 = match self.version().accept(CALL, "pname", pname)? {
            TexParam::BorderColor => return give(CALL, out, &self.reported(params.border_color), true),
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
            TexParam::MaxAnisotropy => params.max_anisotropy.into(),
            TexParam::SwizzleR | TexParam::SwizzleG | TexParam::SwizzleB | TexParam::SwizzleA => {
                params.swizzle[pname as usize - TexParam::SwizzleR as usize].to_gl().into()
            }
            TexParam::SwizzleRgba => return give(CALL, out, &params.swizzle.map(i32::from), false),
        };
        give(CALL, out, &[value], false)
    }
}

//! The parameters of texture objects.

use crate::gl::param::{Number, give, one_of, saturate};
use crate::limits::MAX_TEXTURE_ANISOTROPY;
use crate::state::TextureParams;
use crate::sync::lock;
use crate::{BaseFormat, Context, GlEnum, GlVersion, Result, TexParam, TextureFilter, TextureTarget, TextureWrap};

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
        self.command(CALL, move |gl| {
            let version = gl.change_textures().version;
            let mut texture = lock(gl.bound_texture(target));
            texture.params.set(CALL, version, target, pname, params)?;
            // An immutable texture reports the levels that it uses.
            match (pname, texture.level_limits()) {
                (TexParam::BaseLevel, (base, _)) => texture.params.base_level = base as u32,
                (TexParam::MaxLevel, (_, last)) => texture.params.max_level = last as u32,
                _ => {}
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
        let texture = lock(self.bound_texture(target));
        let (params, is_immutable) = (texture.params, texture.immutable_levels.is_some());
        drop(texture);
        match self.version().accept(CALL, "pname", pname)? {
            TexParam::ImmutableFormat => give(CALL, out, &[is_immutable], false),
            _ => params.get(CALL, self, pname, out),
        }
    }
}

impl TextureParams {
    pub(super) fn set<T: Number>(
        &mut self,
        call: &'static str,
        version: GlVersion,
        target: TextureTarget,
        pname: TexParam,
        given: [T; 4],
    ) -> Result {
        const DEPTH_MODES: [BaseFormat; 4] =
            [BaseFormat::Luminance, BaseFormat::Intensity, BaseFormat::Alpha, BaseFormat::Red];
        const ONE_LEVEL: [TextureFilter; 2] = [TextureFilter::Nearest, TextureFilter::Linear];
        let (name, values @ [value, ..]) = (pname.gl_name(), given.map(T::to_f64));
        let level = || {
            let level = i32::from_f64(value);
            ensure!(level >= 0, InvalidValue, call, "{name} is {level}; accepted: 0 or more");
            Ok(level as u32)
        };
        let is_rectangle = target == TextureTarget::TextureRectangle;
        match version.accept(call, "pname", pname)? {
            TexParam::MinFilter if is_rectangle => self.min_filter = one_of(call, name, value, &ONE_LEVEL)?,
            TexParam::MinFilter => self.min_filter = value.to_enum(call, name)?,
            TexParam::MagFilter => self.mag_filter = one_of(call, name, value, &ONE_LEVEL)?,
            TexParam::WrapS | TexParam::WrapT | TexParam::WrapR => {
                // A rectangle cannot repeat.
                let modes = &TextureWrap::ALL[if is_rectangle { TextureWrap::ClampToEdge as usize } else { 0 }..];
                self.wrap[pname as usize - TexParam::WrapS as usize] = one_of(call, name, value, modes)?;
            }
            TexParam::BorderColor => self.border_color = given.map(T::normalized),
            TexParam::Priority => self.priority = saturate(value.plain()),
            TexParam::Resident | TexParam::ImmutableFormat => bail!(InvalidEnum, call, "{name} can only be read"),
            TexParam::MinLod => self.min_lod = value.plain(),
            TexParam::MaxLod => self.max_lod = value.plain(),
            TexParam::LodBias => self.lod_bias = value.plain(),
            TexParam::BaseLevel if is_rectangle && level()? > 0 => {
                bail!(InvalidOperation, call, "{name} is {value}; a rectangle has only level 0")
            }
            TexParam::BaseLevel => self.base_level = level()?,
            TexParam::MaxLevel => self.max_level = level()?,
            TexParam::DepthTextureMode => {
                self.depth_mode = version.accept(call, name, one_of(call, name, value, &DEPTH_MODES)?)?;
            }
            TexParam::CompareMode => self.compare_mode = value.to_enum(call, name)?,
            TexParam::CompareFunc => self.compare_func = value.to_enum(call, name)?,
            TexParam::GenerateMipmap => self.generate_mipmap = value != 0.0,
            TexParam::SwizzleR | TexParam::SwizzleG | TexParam::SwizzleB | TexParam::SwizzleA => {
                self.swizzle[pname as usize - TexParam::SwizzleR as usize] = value.to_enum(call, name)?;
            }
            TexParam::SwizzleRgba => {
                let [red, green, blue, alpha] = values.map(|value| value.to_enum(call, name));
                self.swizzle = [red?, green?, blue?, alpha?];
            }
            TexParam::MaxAnisotropy => {
                ensure!(value >= 1.0, InvalidValue, call, "{name} is {value}; accepted: 1 or more");
                self.max_anisotropy = value.plain().min(MAX_TEXTURE_ANISOTROPY);
            }
        }
        Ok(())
    }

    pub(super) fn get<T: Number>(&self, call: &'static str, gl: &Context, pname: TexParam, out: &mut [T]) -> Result {
        let value: f64 = match pname {
            TexParam::BorderColor => return give(call, out, &gl.reported(self.border_color), true),
            TexParam::Priority => return give(call, out, &[self.priority], true),
            TexParam::MinFilter => self.min_filter.to_gl().into(),
            TexParam::MagFilter => self.mag_filter.to_gl().into(),
            TexParam::WrapS | TexParam::WrapT | TexParam::WrapR => {
                self.wrap[pname as usize - TexParam::WrapS as usize].to_gl().into()
            }
            TexParam::Resident => 1.0,
            TexParam::ImmutableFormat => 0.0,
            TexParam::MinLod => self.min_lod.into(),
            TexParam::MaxLod => self.max_lod.into(),
            TexParam::LodBias => self.lod_bias.into(),
            TexParam::BaseLevel => self.base_level.into(),
            TexParam::MaxLevel => self.max_level.into(),
            TexParam::DepthTextureMode => self.depth_mode.to_gl().into(),
            TexParam::CompareMode => self.compare_mode.to_gl().into(),
            TexParam::CompareFunc => self.compare_func.to_gl().into(),
            TexParam::GenerateMipmap => self.generate_mipmap.into(),
            TexParam::MaxAnisotropy => self.max_anisotropy.into(),
            TexParam::SwizzleR | TexParam::SwizzleG | TexParam::SwizzleB | TexParam::SwizzleA => {
                self.swizzle[pname as usize - TexParam::SwizzleR as usize].to_gl().into()
            }
            TexParam::SwizzleRgba => return give(call, out, &self.swizzle.map(i32::from), false),
        };
        give(call, out, &[value], false)
    }
}

//! The texture environment.

use crate::draw::Dirty;
use crate::gl::param::{Number, give, one_of};
use crate::state::State;
use crate::{CombineFunc, CombineOperand, Context, GlEnum, Result, TexEnvParam, TexEnvTarget};

/// What a parameter stands for. The `bool` says that it belongs to the alpha combiner.
enum Field {
    Mode,
    Color,
    LodBias,
    CoordReplace,
    Func(bool),
    Scale(bool),
    Source(bool, usize),
    Operand(bool, usize),
}

impl TexEnvParam {
    /// How many values the parameter has.
    pub fn count(self) -> usize {
        if self == Self::Color { 4 } else { 1 }
    }

    fn field(self, call: &'static str, target: TexEnvTarget) -> Result<Field> {
        let own = match self {
            Self::LodBias => TexEnvTarget::TextureFilterControl,
            Self::CoordReplace => TexEnvTarget::PointSprite,
            _ => TexEnvTarget::TextureEnv,
        };
        let (given, name) = (target.gl_name(), self.gl_name());
        ensure!(target == own, InvalidEnum, call, "target is {given}; accepted for {name}: {}", own.gl_name());
        let alpha = self as usize >= Self::CombineAlpha as usize;
        let first = if alpha { Self::CombineAlpha } else { Self::CombineRgb };
        Ok(match (self, (self as usize).saturating_sub(first as usize)) {
            (Self::Mode, _) => Field::Mode,
            (Self::Color, _) => Field::Color,
            (Self::LodBias, _) => Field::LodBias,
            (Self::CoordReplace, _) => Field::CoordReplace,
            (_, 0) => Field::Func(alpha),
            (_, 1) => Field::Scale(alpha),
            (_, place @ 2..5) => Field::Source(alpha, place - 2),
            (_, place) => Field::Operand(alpha, place - 5),
        })
    }
}

parameter_forms! {
    "glTexEnv", "Sets how the active unit's texture meets the fragment's colour, the unit's bias of the level of detail, or whether point sprites give it their own coordinates.":
    set_tex_env(target: TexEnvTarget,; TexEnvParam), tex_envf tex_envi tex_envfv tex_enviv
}

impl Context {
    fn set_tex_env<T: Number>(&mut self, target: TexEnvTarget, pname: TexEnvParam, params: [T; 4]) -> Result {
        const CALL: &str = "glTexEnv";
        const ALPHA_FUNCS: &[CombineFunc] = CombineFunc::ALL.split_at(CombineFunc::Dot3Rgb as usize).0;
        const ALPHA_OPERANDS: &[CombineOperand] = &[CombineOperand::SrcAlpha, CombineOperand::OneMinusSrcAlpha];
        let (color, value) = (params.map(T::normalized), params[0].to_f64());
        self.command(CALL, move |gl| {
            let State { texturing, point, .. } = gl.change(Dirty::UNITS);
            let coord_set = if pname == TexEnvParam::CoordReplace { texturing.active_coord_set(CALL)? } else { 0 };
            let (env, name) = (&mut texturing.active_unit_mut().env, pname.gl_name());
            let combiners = [&mut env.rgb, &mut env.alpha];
            match pname.field(CALL, target)? {
                Field::Mode => env.mode = value.to_enum(CALL, name)?,
                Field::Color => env.color = color,
                Field::LodBias => env.lod_bias = value.plain(),
                Field::CoordReplace => {
                    ensure!(
                        value == 0.0 || value == 1.0,
                        InvalidValue,
                        CALL,
                        "{name} is {value}; accepted: GL_FALSE, GL_TRUE"
                    );
                    point.coord_replace[coord_set] = value == 1.0;
                }
                Field::Func(false) => env.rgb.func = value.to_enum(CALL, name)?,
                Field::Func(true) => env.alpha.func = one_of(CALL, name, value, ALPHA_FUNCS)?,
                Field::Scale(alpha) => {
                    let accepted = [1.0, 2.0, 4.0].contains(&value);
                    ensure!(accepted, InvalidValue, CALL, "{name} is {value}; accepted: 1, 2, 4");
                    combiners[usize::from(alpha)].scale = value as u8;
                }
                Field::Source(alpha, i) => combiners[usize::from(alpha)].sources[i] = value.to_enum(CALL, name)?,
                Field::Operand(false, i) => env.rgb.operands[i] = value.to_enum(CALL, name)?,
                Field::Operand(true, i) => env.alpha.operands[i] = one_of(CALL, name, value, ALPHA_OPERANDS)?,
            }
            Ok(())
        })
    }

    /// Reads a parameter of the active unit's environment.
    #[doc(alias = "glGetTexEnvfv")]
    pub fn get_tex_envfv(&self, target: TexEnvTarget, pname: TexEnvParam, params: &mut [f32]) -> Result {
        self.get_tex_env(target, pname, params)
    }

    /// Reads a parameter of the active unit's environment as integers. In the colour, 1 becomes the largest.
    #[doc(alias = "glGetTexEnviv")]
    pub fn get_tex_enviv(&self, target: TexEnvTarget, pname: TexEnvParam, params: &mut [i32]) -> Result {
        self.get_tex_env(target, pname, params)
    }

    fn get_tex_env<T: Number>(&self, target: TexEnvTarget, pname: TexEnvParam, params: &mut [T]) -> Result {
        const CALL: &str = "glGetTexEnv";
        self.outside_begin_end(CALL)?;
        let env = &self.state.texturing.active_unit().env;
        let combiner = |alpha| if alpha { &env.alpha } else { &env.rgb };
        let value = match pname.field(CALL, target)? {
            Field::Color => return give(CALL, params, &self.reported(env.color), true),
            Field::LodBias => return give(CALL, params, &[env.lod_bias], false),
            Field::Mode => env.mode.to_gl(),
            Field::CoordReplace => self.state.point.coord_replace[self.state.texturing.active_coord_set(CALL)?].into(),
            Field::Func(alpha) => combiner(alpha).func.to_gl(),
            Field::Scale(alpha) => combiner(alpha).scale.into(),
            Field::Source(alpha, i) => combiner(alpha).sources[i].to_gl(),
            Field::Operand(alpha, i) => combiner(alpha).operands[i].to_gl(),
        };
        give(CALL, params, &[value], false)
    }
}

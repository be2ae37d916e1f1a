//! The per-fragment operations.

use crate::draw::Dirty;
use crate::gl::transform::matrix::checked_rect;
use crate::state::Blend;
use crate::{BlendEquation, BlendFactor, CompareFunc, Context, Face, LogicOp, Result, StencilOp};

impl Context {
    /// Sets the rectangle outside which `Capability::ScissorTest` drops fragments.
    #[doc(alias = "glScissor")]
    pub fn scissor(&mut self, x: i32, y: i32, width: i32, height: i32) -> Result {
        self.command("glScissor", move |gl| {
            gl.change(Dirty::AREA).scissor = checked_rect("glScissor", x, y, width, height)?;
            Ok(())
        })
    }

    /// Sets the alpha test.
    #[doc(alias = "glAlphaFunc")]
    pub fn alpha_func(&mut self, func: CompareFunc, reference: f32) -> Result {
        self.set_part("glAlphaFunc", Dirty::VIEW | Dirty::KEYS, move |state| {
            (state.color.alpha_func, state.color.alpha_reference) = (func, reference)
        })
    }

    /// Sets the stencil test.
    #[doc(alias = "glStencilFunc")]
    pub fn stencil_func(&mut self, func: CompareFunc, reference: i32, mask: u32) -> Result {
        self.set_part("glStencilFunc", Dirty::RASTER, move |state| {
            state.stencil.change_active(|face| (face.func, face.reference, face.value_mask) = (func, reference, mask));
        })
    }

    /// Sets what happens to the stencil value when its test fails, when the depth test fails, and when both pass.
    #[doc(alias = "glStencilOp")]
    pub fn stencil_op(&mut self, fail: StencilOp, depth_fail: StencilOp, depth_pass: StencilOp) -> Result {
        self.set_part("glStencilOp", Dirty::RASTER, move |state| {
            state
                .stencil
                .change_active(|face| (face.fail, face.depth_fail, face.depth_pass) = (fail, depth_fail, depth_pass));
        })
    }

    /// Chooses the faces whose stencil test, operations and write mask later calls set. Those of back faces apply
    /// only while `Capability::StencilTestTwoSide` is on.
    #[doc(alias = "glActiveStencilFaceEXT")]
    pub fn active_stencil_face_ext(&mut self, face: Face) -> Result {
        const CALL: &str = "glActiveStencilFaceEXT";
        self.command(CALL, move |gl| {
            ensure!(
                face != Face::FrontAndBack,
                InvalidEnum,
                CALL,
                "face is GL_FRONT_AND_BACK; accepted: GL_FRONT, GL_BACK"
            );
            gl.state.stencil.active = face.sides().start;
            Ok(())
        })
    }

    /// Sets the depth test.
    #[doc(alias = "glDepthFunc")]
    pub fn depth_func(&mut self, func: CompareFunc) -> Result {
        self.set_value("glDepthFunc", Dirty::RASTER, |state| &mut state.depth.func, func)
    }

    /// Sets the blend factors of the source and the destination.
    #[doc(alias = "glBlendFunc")]
    pub fn blend_func(&mut self, source: BlendFactor, destination: BlendFactor) -> Result {
        self.set_blend_factors("glBlendFunc", [source, destination], [source, destination])
    }

    /// Sets the blend factors, for colour and alpha apart.
    #[doc(alias = "glBlendFuncSeparate")]
    pub fn blend_func_separate(
        &mut self,
        source_rgb: BlendFactor,
        destination_rgb: BlendFactor,
        source_alpha: BlendFactor,
        destination_alpha: BlendFactor,
    ) -> Result {
        self.set_blend_factors("glBlendFuncSeparate", [source_rgb, destination_rgb], [source_alpha, destination_alpha])
    }

    fn set_blend_factors(&mut self, call: &'static str, rgb: [BlendFactor; 2], alpha: [BlendFactor; 2]) -> Result {
        self.command(call, move |gl| {
            let saturates = [rgb[1], alpha[1]].contains(&BlendFactor::SrcAlphaSaturate);
            ensure!(!saturates, InvalidEnum, call, "GL_SRC_ALPHA_SATURATE is accepted only as a source factor");
            let blend = Blend { rgb, alpha, ..gl.state.color.blend };
            if blend != gl.state.color.blend {
                gl.change(Dirty::RASTER).color.blend = blend;
            }
            Ok(())
        })
    }

    /// Sets how the weighted source and destination are combined.
    #[doc(alias = "glBlendEquation")]
    pub fn blend_equation(&mut self, mode: BlendEquation) -> Result {
        self.set_part("glBlendEquation", Dirty::RASTER, move |state| state.color.blend.equations = [mode; 2])
    }

    /// Sets the blend equation, for colour and alpha apart.
    #[doc(alias = "glBlendEquationSeparate")]
    pub fn blend_equation_separate(&mut self, rgb: BlendEquation, alpha: BlendEquation) -> Result {
        self.set_part("glBlendEquationSeparate", Dirty::RASTER, move |state| state.color.blend.equations = [rgb, alpha])
    }

    /// Sets the constant blend colour.
    #[doc(alias = "glBlendColor")]
    pub fn blend_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) -> Result {
        self.set_part("glBlendColor", Dirty::RASTER, move |state| state.color.blend_color = [red, green, blue, alpha])
    }

    /// Sets the logic operation.
    #[doc(alias = "glLogicOp")]
    pub fn logic_op(&mut self, opcode: LogicOp) -> Result {
        self.set("glLogicOp", move |state| state.color.logic_op = opcode)
    }
}

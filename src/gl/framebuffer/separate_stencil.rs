//! OpenGL 2.0's stencil state for each face.

use crate::state::StencilFace;
use crate::{CompareFunc, Context, Face, Result, StencilOp};

impl Context {
    /// [`stencil_func`](Self::stencil_func) for front faces, back faces or both. Points, lines and images face front.
    ///
    /// While `Capability::StencilTestTwoSide` is on, back faces have [that extension's state](Self::active_stencil_face_ext)
    /// instead.
    #[doc(alias = "glStencilFuncSeparate")]
    pub fn stencil_func_separate(&mut self, face: Face, func: CompareFunc, reference: i32, mask: u32) -> Result {
        self.set_stencil("glStencilFuncSeparate", face, move |face| {
            (face.func, face.reference, face.value_mask) = (func, reference, mask);
        })
    }

    /// [`stencil_op`](Self::stencil_op) for front faces, back faces or both.
    #[doc(alias = "glStencilOpSeparate")]
    pub fn stencil_op_separate(
        &mut self,
        face: Face,
        fail: StencilOp,
        depth_fail: StencilOp,
        depth_pass: StencilOp,
    ) -> Result {
        self.set_stencil("glStencilOpSeparate", face, move |face| {
            (face.fail, face.depth_fail, face.depth_pass) = (fail, depth_fail, depth_pass);
        })
    }

    /// [`stencil_mask`](Self::stencil_mask) for front faces, back faces or both.
    #[doc(alias = "glStencilMaskSeparate")]
    pub fn stencil_mask_separate(&mut self, face: Face, mask: u32) -> Result {
        self.set_stencil("glStencilMaskSeparate", face, move |face| face.write_mask = mask)
    }

    fn set_stencil(
        &mut self,
        call: &'static str,
        face: Face,
        change: impl Fn(&mut StencilFace) + Send + Sync + 'static,
    ) -> Result {
        self.require_2_1(call)?;
        self.set(call, move |state| state.stencil.change_separate(face, &change))
    }
}

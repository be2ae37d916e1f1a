//! Rasterisation, fog, the per-fragment operations and whole buffers.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use gouraud::limits::MAX_DRAW_BUFFERS;
use gouraud::{
    BlendEquation, BlendFactor, Capability, ClampMode, ClampTarget, ClearMask, ClientArray, ColorBuffer, CompareFunc,
    ErrorKind, Face, FogParam, FrontFace, GlEnum, HintMode, HintTarget, LogicOp, PointParam, PolygonMode, StencilOp,
};

/// `EXT_vertex_array` switches its arrays with `glEnable` and `glDisable`.
pub(super) enum Switch {
    Capability(Capability),
    Array(ClientArray),
}

impl Argument for Switch {
    type C = u32;
    type Rust = Self;

    #[inline(always)]
    unsafe fn convert(given: u32, call: &'static str, name: &'static str) -> gouraud::Result<Self> {
        match ClientArray::from_gl(given) {
            Some(array) => Ok(Self::Array(array)),
            None => Capability::parse(call, name, given).map(Self::Capability),
        }
    }
}

entry_points! {
    listed clears {
        glClear(mask: u32) => { |gl| gl.clear(ClearMask::from_bits_retain(mask)) };
    }
    immediate flushes {
        glFlush() => flush;
    }
    immediate finishes {
        glFinish() => finish;
    }
    listed {
        glEnable(cap: Switch) => { |gl| match cap {
            Switch::Capability(capability) => gl.enable(capability),
            Switch::Array(array) => gl.enable_client_state(array),
        } };
        glDisable(cap: Switch) => { |gl| match cap {
            Switch::Capability(capability) => gl.disable(capability),
            Switch::Array(array) => gl.disable_client_state(array),
        } };
        glHint(target: Enum<HintTarget>, mode: Enum<HintMode>) => hint;
        glPointSize(size: f32) => point_size;
        glPointParameterf ARB EXT SGIS(pname: Enum<PointParam>, param: f32) => point_parameterf;
        glPointParameterfv ARB EXT SGIS(pname: Enum<PointParam>, params: Pointer<f32>) =>
            { |gl| gl.point_parameterfv(pname, params.read(pname.count())?) };
        glPointParameteri(pname: Enum<PointParam>, param: i32) => point_parameteri;
        glPointParameteriv(pname: Enum<PointParam>, params: Pointer<i32>) =>
            { |gl| gl.point_parameteriv(pname, params.read(pname.count())?) };
        glLineWidth(width: f32) => line_width;
        glLineStipple(factor: i32, pattern: u16) => line_stipple;
        glCullFace(mode: Enum<Face>) => cull_face;
        glFrontFace(mode: Enum<FrontFace>) => front_face;
        glPolygonMode(face: Enum<Face>, mode: Enum<PolygonMode>) => polygon_mode;
        glPolygonOffset(factor: f32, units: f32) => polygon_offset;
        glSampleCoverage ARB(value: f32, invert: bool) => sample_coverage;
        glFogf(pname: Enum<FogParam>, param: f32) => fogf;
        glFogfv(pname: Enum<FogParam>, params: Pointer<f32>) =>
            { |gl| gl.fogfv(pname, params.read(pname.count())?) };
        glFogi(pname: Enum<FogParam>, param: i32) => fogi;
        glFogiv(pname: Enum<FogParam>, params: Pointer<i32>) =>
            { |gl| gl.fogiv(pname, params.read(pname.count())?) };
        glScissor(x: i32, y: i32, width: i32, height: i32) => scissor;
        glAlphaFunc(func: Enum<CompareFunc>, reference: f32) => alpha_func;
        glStencilFunc(func: Enum<CompareFunc>, reference: i32, mask: u32) => stencil_func;
        glStencilOp(fail: Enum<StencilOp>, zfail: Enum<StencilOp>, zpass: Enum<StencilOp>) => stencil_op;
        glActiveStencilFaceEXT(face: Enum<Face>) => active_stencil_face_ext;
        glDepthFunc(func: Enum<CompareFunc>) => depth_func;
        glBlendFunc(sfactor: Enum<BlendFactor>, dfactor: Enum<BlendFactor>) => blend_func;
        glBlendFuncSeparate EXT(
            src_rgb: Enum<BlendFactor>, dst_rgb: Enum<BlendFactor>, src_alpha: Enum<BlendFactor>, dst_alpha: Enum<BlendFactor>
        ) => blend_func_separate;
        glBlendEquation EXT(mode: Enum<BlendEquation>) => blend_equation;
        glBlendEquationSeparate EXT(rgb: Enum<BlendEquation>, alpha: Enum<BlendEquation>) => blend_equation_separate;
        glBlendColor EXT(red: f32, green: f32, blue: f32, alpha: f32) => blend_color;
        glLogicOp(opcode: Enum<LogicOp>) => logic_op;
        glDrawBuffer(buffer: Enum<ColorBuffer>) => draw_buffer;
        glDrawBuffers ARB ATI(n: i32, buffers: Pointer<u32>) => { |gl| {
            let parse = |&buffer: &u32| ColorBuffer::parse("glDrawBuffers", "a buffer", buffer);
            // One too many is enough for the error, whatever it holds.
            let given = buffers.read(n.min(MAX_DRAW_BUFFERS as i32 + 1));
            let parse = |(place, buffer)| if place < MAX_DRAW_BUFFERS { parse(buffer) } else { Ok(ColorBuffer::None) };
            match given.and_then(|given| given.iter().enumerate().map(parse).collect::<gouraud::Result<Vec<_>>>()) {
                Ok(buffers) => gl.draw_buffers(&buffers),
                Err(error) => gl.raise(error),
            }
        } };
        glReadBuffer(buffer: Enum<ColorBuffer>) => read_buffer;
        glColorMask(red: bool, green: bool, blue: bool, alpha: bool) => color_mask;
        glIndexMask(mask: u32) => index_mask;
        glDepthMask(flag: bool) => depth_mask;
        glStencilMask(mask: u32) => stencil_mask;
        glClearColor(red: f32, green: f32, blue: f32, alpha: f32) => clear_color;
        glClearIndex(index: f32) => clear_index;
        glClearDepth(depth: f64) => clear_depth;
        glClearStencil(value: i32) => clear_stencil;
    }
    listed since_2_1 {
        glClampColor ARB(target: Enum<ClampTarget>, clamp: Enum<ClampMode>) => clamp_color;
        glStencilFuncSeparate(face: Enum<Face>, func: Enum<CompareFunc>, reference: i32, mask: u32) =>
            stencil_func_separate;
        glStencilOpSeparate(face: Enum<Face>, fail: Enum<StencilOp>, zfail: Enum<StencilOp>, zpass: Enum<StencilOp>) =>
            stencil_op_separate;
        glStencilMaskSeparate(face: Enum<Face>, mask: u32) => stencil_mask_separate;
    }
    immediate {
        glIsEnabled(cap: Switch) -> u8 => { |gl| match cap {
            Switch::Array(array) => gl.is_client_state_enabled(array),
            Switch::Capability(capability) => gl.is_enabled(capability),
        } };
        glGetError() -> u32 => { |gl| Ok(gl.get_error()?.map_or(0, ErrorKind::to_gl)) };
    }
}

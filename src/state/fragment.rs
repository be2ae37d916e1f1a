//! Fog, the per-fragment operations and the write masks.

use super::{DrawBuffers, Row};
use crate::{
    BlendEquation, BlendFactor, ColorBuffer, CompareFunc, Face, FogDistance, FogMode, FogSource, LogicOp, StencilOp,
};

#[derive(Clone, Copy)]
pub(crate) struct Fog {
    pub mode: FogMode,
    pub source: FogSource,
    pub distance: FogDistance,
    pub density: f32,
    pub start: f32,
    pub end: f32,
    pub index: f32,
    pub color: Row,
}

impl Default for Fog {
    fn default() -> Self {
        let (mode, source, distance) = (FogMode::Exp, FogSource::FragmentDepth, FogDistance::EyePlaneAbsolute);
        Self { mode, source, distance, density: 1.0, start: 0.0, end: 1.0, index: 0.0, color: [0.0; 4] }
    }
}

impl Fog {
    /// How much of linear fog each unit of distance adds.
    pub fn slope(&self) -> f32 {
        if self.end == self.start { 1.0 } else { 1.0 / (self.end - self.start) }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct StencilFace {
    pub func: CompareFunc,
    pub reference: i32,
    pub value_mask: u32,
    pub fail: StencilOp,
    pub depth_fail: StencilOp,
    pub depth_pass: StencilOp,
    pub write_mask: u32,
}

impl Default for StencilFace {
    fn default() -> Self {
        Self {
            func: CompareFunc::Always,
            reference: 0,
            value_mask: u32::MAX,
            fail: StencilOp::Keep,
            depth_fail: StencilOp::Keep,
            depth_pass: StencilOp::Keep,
            write_mask: u32::MAX,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Stencil {
    /// Front, then back as `EXT_stencil_two_side` sets it. That applies to back-facing polygons if the test is two-sided.
    pub faces: [StencilFace; 2],
    /// Back as OpenGL 2.0 sets it. That applies to back-facing polygons otherwise.
    pub separate_back: StencilFace,
    /// The one of `faces` that the calls without a face set and read.
    pub active: usize,
    pub clear: i32,
}

impl Stencil {
    /// Makes a change that names no face. It goes to both of OpenGL 2.0's, unless the extension's back face is active.
    pub fn change_active(&mut self, change: impl Fn(&mut StencilFace)) {
        if self.active == 0 { self.change_separate(Face::FrontAndBack, change) } else { change(&mut self.faces[1]) }
    }

    pub fn change_separate(&mut self, face: Face, change: impl Fn(&mut StencilFace)) {
        [&mut self.faces[0], &mut self.separate_back][face.sides()].iter_mut().for_each(|face| change(face));
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Depth {
    pub func: CompareFunc,
    pub write: bool,
    pub clear: f64,
}

impl Default for Depth {
    fn default() -> Self {
        Self { func: CompareFunc::Less, write: true, clear: 1.0 }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Blend {
    /// For colour, then alpha.
    pub equations: [BlendEquation; 2],
    /// Source, then destination.
    pub rgb: [BlendFactor; 2],
    pub alpha: [BlendFactor; 2],
}

/// The colour-buffer attribute group.
#[derive(Clone, Copy)]
pub(crate) struct Color {
    pub alpha_func: CompareFunc,
    pub alpha_reference: f32,
    pub blend: Blend,
    pub blend_color: Row,
    pub logic_op: LogicOp,
    /// Of the framebuffer that is bound for drawing.
    pub draw_buffers: DrawBuffers,
    pub write_mask: [bool; 4],
    pub index_write_mask: u32,
    pub clear: Row,
    pub clear_index: f32,
}

impl Color {
    pub fn new(draw_buffer: ColorBuffer) -> Self {
        let replace = [BlendFactor::One, BlendFactor::Zero];
        Self {
            alpha_func: CompareFunc::Always,
            alpha_reference: 0.0,
            blend: Blend { equations: [BlendEquation::FuncAdd; 2], rgb: replace, alpha: replace },
            blend_color: [0.0; 4],
            logic_op: LogicOp::Copy,
            draw_buffers: draw_buffer.alone(),
            write_mask: [true; 4],
            index_write_mask: u32::MAX,
            clear: [0.0; 4],
            clear_index: 0.0,
        }
    }
}

impl ColorBuffer {
    /// Whether this names the front and the back buffer, if they exist. There are no right or auxiliary buffers.
    pub(crate) fn front_and_back(self) -> [bool; 2] {
        match self {
            Self::Front | Self::FrontLeft => [true, false],
            Self::Back | Self::BackLeft => [false, true],
            Self::Left | Self::FrontAndBack => [true, true],
            _ => [false, false],
        }
    }
}

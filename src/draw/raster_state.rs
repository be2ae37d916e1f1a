//! The state that wgpu fixes in a pipeline, reduced so that states which draw alike compare equal.

use super::{PolygonOffset, StoredAlpha, Target};
use crate::limits::MAX_DRAW_BUFFERS;
use crate::state::{Blend, Row, State, clamped_if};
use crate::{BlendEquation, BlendFactor, Capability, CompareFunc, Face, LogicOp, StencilOp};

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct StencilTest {
    pub func: CompareFunc,
    /// On stencil failure, on depth failure, on success.
    pub ops: [StencilOp; 3],
    pub read_mask: u8,
    pub write_mask: u8,
}

impl StencilTest {
    /// The bits that the tests of front and back faces can set, with these references.
    pub fn bits_set([front, back]: [Self; 2], references: [u8; 2]) -> u8 {
        let set_by = |op| match op {
            StencilOp::Keep | StencilOp::Zero => 0,
            StencilOp::Replace => references[0] | references[1],
            _ => u8::MAX,
        };
        front.ops.into_iter().chain(back.ops).fold(0, |bits, op| bits | set_by(op))
            & (front.write_mask | back.write_mask)
    }
}

/// What applies to filled polygons only.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct PolygonState {
    pub cull: Option<Face>,
    /// As wgpu sees it.
    pub front_is_clockwise: bool,
    pub offset: PolygonOffset,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct RasterState {
    pub polygon: PolygonState,
    pub depth_func: CompareFunc,
    pub depth_write: bool,
    /// Depths beyond the near and the far plane are clamped, not clipped.
    pub clamps_depth: bool,
    /// For front and back faces. The device takes the masks of the first for both.
    pub stencil: Option<[StencilTest; 2]>,
    pub blend: Option<Blend>,
    pub write_mask: [bool; 4],
    /// Those of the target if they change the blend.
    pub alphas: [StoredAlpha; MAX_DRAW_BUFFERS],
}

impl Default for RasterState {
    fn default() -> Self {
        Self::INERT
    }
}

impl RasterState {
    /// Tests nothing and writes nothing.
    pub const INERT: Self = Self {
        polygon: PolygonState { cull: None, front_is_clockwise: false, offset: PolygonOffset::NONE },
        depth_func: CompareFunc::Always,
        depth_write: false,
        clamps_depth: false,
        stencil: None,
        blend: None,
        write_mask: [false; 4],
        alphas: [StoredAlpha::Own; MAX_DRAW_BUFFERS],
    };

    pub fn new(state: &State, target: &Target) -> Self {
        let config = target.config;
        let mut raster = Self {
            polygon: polygon_state(state, target),
            clamps_depth: state.is(Capability::DepthClamp),
            ..Self::INERT
        };
        if config.depth && state.is(Capability::DepthTest) {
            raster.depth_func = if target.reversed_z() { mirrored(state.depth.func) } else { state.depth.func };
            raster.depth_write = state.depth.write;
        }
        if config.stencil && state.is(Capability::StencilTest) {
            raster.stencil = Some(state.stencil_faces().map(|stencil| StencilTest {
                func: stencil.func,
                ops: [stencil.fail, stencil.depth_fail, stencil.depth_pass],
                read_mask: stencil.value_mask as u8,
                write_mask: stencil.write_mask as u8,
            }));
        }
        raster.write_mask = write_mask(state, target);
        if state.blends(target) && !target.needs_shader_blend {
            let blend = blend(state);
            let reads_alpha = target.alphas.iter().any(|&alpha| blend.with_stored(alpha) != blend);
            let replace = [BlendFactor::One, BlendFactor::Zero];
            let does_nothing = blend == Blend { equations: [BlendEquation::FuncAdd; 2], rgb: replace, alpha: replace };
            (raster.blend, raster.alphas) =
                ((!does_nothing).then_some(blend), if reads_alpha { target.alphas } else { raster.alphas });
        }
        raster
    }

    /// With the same tests, it blackens the colour buffer and writes nothing else.
    pub fn for_footprint(self) -> Self {
        let stencil = self.stencil.map(|faces| faces.map(|face| StencilTest { write_mask: 0, ..face }));
        let zero = [BlendFactor::Zero; 2];
        let blend = Some(Blend { equations: [BlendEquation::FuncAdd; 2], rgb: zero, alpha: zero });
        Self {
            polygon: self.polygon,
            depth_func: self.depth_func,
            clamps_depth: self.clamps_depth,
            stencil,
            blend,
            write_mask: [true; 4],
            ..Self::INERT
        }
    }
}

impl State {
    pub(crate) fn multisamples(&self, target: &Target) -> bool {
        target.config.samples > 1 && self.is(Capability::Multisample)
    }

    /// The samples that `glSampleCoverage` keeps. The shader applies it, since Metal ignores a pipeline's mask.
    pub(crate) fn sample_mask(&self, target: &Target) -> u32 {
        let covered = (1 << (self.multisample.coverage * target.config.samples as f32).round() as u32) - 1;
        if self.multisample.invert_coverage { !covered } else { covered }
    }

    pub(super) fn blends(&self, target: &Target) -> bool {
        target.config.index_bits == 0 && self.is(Capability::Blend) && self.logic_op(false).is_none()
    }

    /// Only a buffer of floats takes it unclamped.
    pub(crate) fn blend_color(&self) -> Row {
        clamped_if(!self.draws_floats, self.color.blend_color)
    }

    /// Whether the shader has to combine fragments with the stored colour itself.
    pub(super) fn needs_stored_color(&self, target: &Target) -> bool {
        let indexed = target.config.index_bits > 0;
        self.logic_op(indexed).is_some_and(|op| op != LogicOp::Copy) || self.masks_index(target)
    }

    pub(super) fn masks_index(&self, target: &Target) -> bool {
        !self.color.index_write_mask & target.index_mask() != 0
    }
}

pub(super) fn write_mask(state: &State, target: &Target) -> [bool; 4] {
    let [red, green, blue, alpha] = state.color.write_mask;
    let outputs = &target.alphas[..target.outputs.into()];
    if !target.writes_color {
        [false; 4]
    } else if target.config.index_bits > 0 {
        [true; 4]
    } else {
        // Where GL has no alpha nobody reads it, and a whole write is the fastest.
        [red, green, blue, if outputs.contains(&StoredAlpha::Own) { alpha } else { red && green && blue }]
    }
}

fn polygon_state(state: &State, target: &Target) -> PolygonState {
    let polygon = &state.polygon;
    PolygonState {
        cull: state.is(Capability::CullFace).then_some(polygon.cull_face),
        front_is_clockwise: state.front_is_clockwise() != (target.y_sign() < 0.0),
        offset: match state.is(Capability::PolygonOffsetFill) {
            true => PolygonOffset::new(polygon.offset_factor, polygon.offset_units, target.reversed_z()),
            false => PolygonOffset::NONE,
        },
    }
}

fn mirrored(func: CompareFunc) -> CompareFunc {
    match func {
        CompareFunc::Less => CompareFunc::Greater,
        CompareFunc::Lequal => CompareFunc::Gequal,
        CompareFunc::Greater => CompareFunc::Less,
        CompareFunc::Gequal => CompareFunc::Lequal,
        symmetric => symmetric,
    }
}

impl BlendEquation {
    /// Whether the blend factors apply.
    fn weighs(self) -> bool {
        !matches!(self, Self::Min | Self::Max)
    }
}

fn blend(state: &State) -> Blend {
    use BlendFactor::*;
    let mut blend = state.color.blend;
    if constant_blend(state).source_scale.is_some() {
        blend.rgb[0] = One;
    }
    if blend.alpha[0] == SrcAlphaSaturate {
        blend.alpha[0] = One;
    }
    for (factors, equation) in [&mut blend.rgb, &mut blend.alpha].into_iter().zip(blend.equations) {
        if !equation.weighs() {
            *factors = [One; 2];
        }
    }
    blend
}

impl Blend {
    /// For a colour buffer whose alpha may not be where the device looks for it.
    pub(crate) fn with_stored(self, alpha: StoredAlpha) -> Self {
        use BlendFactor::*;
        let rgb = self.rgb.map(|factor| match (alpha, factor) {
            (StoredAlpha::Nowhere, DstAlpha) => One,
            (StoredAlpha::Nowhere, OneMinusDstAlpha | SrcAlphaSaturate) => Zero,
            (StoredAlpha::InRed, DstAlpha) => DstColor,
            (StoredAlpha::InRed, OneMinusDstAlpha) => OneMinusDstColor,
            _ => factor,
        });
        Self { rgb, ..self }
    }
}

pub(crate) struct ConstantBlend {
    pub constant: Row,
    /// The source's factor, where the shader has to apply it.
    pub source_scale: Option<[f32; 3]>,
}

/// wgpu has one blend constant where GL has its colour and its alpha. If both are in use, the
/// destination gets the constant and the shader scales the source.
pub(crate) fn constant_blend(state: &State) -> ConstantBlend {
    let (color, [red, green, blue, alpha]) = (&state.color, state.blend_color());
    let constant_of = |factor| match factor {
        BlendFactor::ConstantColor | BlendFactor::OneMinusConstantColor => Some([red, green, blue]),
        BlendFactor::ConstantAlpha | BlendFactor::OneMinusConstantAlpha => Some([alpha; 3]),
        _ => None,
    };
    let [source, destination] = color.blend.rgb.map(constant_of);
    let [red, green, blue] = destination.or(source).unwrap_or([red, green, blue]);
    let weighs = color.blend.equations[0].weighs();
    let inverted =
        matches!(color.blend.rgb[0], BlendFactor::OneMinusConstantColor | BlendFactor::OneMinusConstantAlpha);
    let source_scale = source
        .filter(|&source| weighs && source != [red, green, blue])
        .map(|source| source.map(|part| if inverted { 1.0 - part } else { part }));
    ConstantBlend { constant: [red, green, blue, alpha], source_scale }
}

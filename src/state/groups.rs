//! Which state belongs to which attribute group.

use super::{Enables, State};
use crate::{AttribMask, Capability, GlEnum};

/// The group that a capability is in beside [`AttribMask::ENABLE`], unless it is in neither.
const fn group_of(capability: Capability) -> Option<AttribMask> {
    use Capability::*;
    Some(match capability {
        DebugOutput | DebugOutputSynchronous => return None,
        Light0 | Light1 | Light2 | Light3 | Light4 | Light5 | Light6 | Light7 | Lighting | ColorMaterial => {
            AttribMask::LIGHTING
        }
        ClipPlane0 | ClipPlane1 | ClipPlane2 | ClipPlane3 | ClipPlane4 | ClipPlane5 => AttribMask::TRANSFORM,
        Normalize | RescaleNormal | DepthClamp => AttribMask::TRANSFORM,
        VertexProgramPointSize | VertexProgramTwoSide => AttribMask::ENABLE,
        Fog | ColorSum => AttribMask::FOG,
        PointSmooth | PointSprite => AttribMask::POINT,
        LineSmooth | LineStipple => AttribMask::LINE,
        CullFace | PolygonSmooth | PolygonStipple => AttribMask::POLYGON,
        PolygonOffsetPoint | PolygonOffsetLine | PolygonOffsetFill => AttribMask::POLYGON,
        Multisample | SampleAlphaToCoverage | SampleAlphaToOne | SampleCoverage => AttribMask::MULTISAMPLE,
        ScissorTest => AttribMask::SCISSOR,
        StencilTest | StencilTestTwoSide => AttribMask::STENCIL_BUFFER,
        DepthTest => AttribMask::DEPTH_BUFFER,
        FramebufferSrgb => AttribMask::COLOR_BUFFER,
        AlphaTest | Blend | Dither | IndexLogicOp | ColorLogicOp => AttribMask::COLOR_BUFFER,
        AutoNormal | Map1Color4 | Map1Index | Map1Normal | Map1Vertex3 | Map1Vertex4 => AttribMask::EVAL,
        Map1TextureCoord1 | Map1TextureCoord2 | Map1TextureCoord3 | Map1TextureCoord4 => AttribMask::EVAL,
        Map2Color4 | Map2Index | Map2Normal | Map2Vertex3 | Map2Vertex4 => AttribMask::EVAL,
        Map2TextureCoord1 | Map2TextureCoord2 | Map2TextureCoord3 | Map2TextureCoord4 => AttribMask::EVAL,
        Texture1D | Texture2D | Texture3D | TextureCubeMap | TextureRectangle => AttribMask::TEXTURE,
        TextureGenS | TextureGenT | TextureGenR | TextureGenQ => AttribMask::TEXTURE,
    })
}

/// By the bit of each group, its capabilities.
static CAPABILITIES: [Enables; 32] = {
    let (mut table, mut i) = ([Enables::NONE; 32], 0);
    while i < Capability::ALL_VERSIONS.len() {
        if let Some(group) = group_of(Capability::ALL_VERSIONS[i]) {
            table[group.bits().ilog2() as usize].set(Capability::ALL_VERSIONS[i], true);
            table[AttribMask::ENABLE.bits().ilog2() as usize].set(Capability::ALL_VERSIONS[i], true);
        }
        i += 1;
    }
    table
};

impl State {
    /// Takes these groups from `from`, all but the texture bindings, which need a context's objects.
    pub fn copy_groups(&mut self, from: &Self, mask: AttribMask) {
        if mask.contains(AttribMask::ENABLE) {
            // Colour material may be about to go off.
            self.lighting.materials = self.materials();
        }
        self.copy_clamp_modes(from, mask);
        let mut bits = (mask & AttribMask::all()).bits();
        while bits != 0 {
            let bit = bits.trailing_zeros();
            bits &= bits - 1;
            self.enabled.copy_from(from.enabled, CAPABILITIES[bit as usize]);
            self.copy_values(from, AttribMask::from_bits_retain(1 << bit));
        }
    }

    fn copy_values(&mut self, from: &Self, group: AttribMask) {
        match group {
            AttribMask::CURRENT => (self.current, self.raster_position) = (from.current, from.raster_position),
            AttribMask::POINT => self.point = from.point,
            AttribMask::LINE => self.line = from.line,
            AttribMask::POLYGON => self.polygon = from.polygon,
            AttribMask::POLYGON_STIPPLE => self.polygon_stipple = from.polygon_stipple,
            AttribMask::PIXEL_MODE => (self.read_buffer, self.pixel_mode) = (from.read_buffer, from.pixel_mode),
            // Materials that lag behind the colour come with the colour material that hides the lag.
            AttribMask::LIGHTING => self.lighting = from.lighting,
            AttribMask::FOG => self.fog = from.fog,
            AttribMask::DEPTH_BUFFER => self.depth = from.depth,
            AttribMask::ACCUM_BUFFER => self.clear_accum = from.clear_accum,
            AttribMask::STENCIL_BUFFER => self.stencil = from.stencil,
            AttribMask::VIEWPORT => self.viewport = from.viewport,
            AttribMask::TRANSFORM => self.transform = from.transform,
            AttribMask::COLOR_BUFFER => self.color = from.color,
            AttribMask::HINT => self.hints = from.hints,
            AttribMask::EVAL => self.grids = from.grids,
            AttribMask::LIST => self.list_base = from.list_base,
            AttribMask::SCISSOR => self.scissor = from.scissor,
            AttribMask::MULTISAMPLE => self.multisample = from.multisample,
            AttribMask::ENABLE => self.texturing.copy_units(&from.texturing, |unit, from| {
                unit.enabled = from.enabled;
                unit.generators.iter_mut().zip(&from.generators).for_each(|(own, from)| own.enabled = from.enabled);
            }),
            AttribMask::TEXTURE => {
                self.texturing.copy_units(&from.texturing, |unit, from| {
                    (unit.enabled, unit.env, unit.generators) = (from.enabled, from.env, from.generators);
                });
                self.texturing.active = from.texturing.active;
            }
            _ => {}
        }
    }
}

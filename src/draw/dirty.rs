//! What has changed since the last draw. Each bit has its own handler in `setup.rs`.

use crate::Capability;

bitflags::bitflags! {
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(crate) struct Dirty: u16 {
        /// The modelview matrix, the materials, the lighting flags, or the size of lines or points. These do not end a draw.
        const OBJECT = 1;
        const LIGHTS = 1 << 1;
        /// Which textures are bound, or their images or parameters.
        const TEXTURES = 1 << 2;
        /// Which units are enabled, their environments, and how their coordinates are made.
        const UNITS = 1 << 3;
        /// Blending, the depth and stencil tests, the write masks, culling and the polygon offset.
        const RASTER = 1 << 4;
        /// The viewport, the depth range and the scissor.
        const AREA = 1 << 5;
        /// A value in the view block: the projection, the fog, the alpha reference and their like.
        const VIEW = 1 << 6;
        /// Which parts of the shaders are needed.
        const KEYS = 1 << 7;
        /// The values of the GLSL program's own uniforms.
        const UNIFORMS = 1 << 8;
        /// Which images are drawn to.
        const TARGET = 1 << 9;
        /// The recording's last setup is not the current one.
        const RECORDED = 1 << 10;

        /// Which GLSL program is in use.
        const PROGRAM = Self::UNITS.bits() | Self::KEYS.bits() | Self::UNIFORMS.bits();
        /// For state that seldom changes: all but the object, the lights and the textures.
        const SETUP = Self::PROGRAM.bits() | Self::RASTER.bits() | Self::AREA.bits() | Self::VIEW.bits() | Self::TARGET.bits();
    }
}

impl Dirty {
    /// What switching a capability on or off changes.
    #[inline]
    pub fn of(capability: Capability) -> Self {
        use Capability::*;
        match capability {
            Light0 | Light1 | Light2 | Light3 | Light4 | Light5 | Light6 | Light7 => Self::OBJECT,
            ColorMaterial | Normalize | RescaleNormal => Self::OBJECT,
            Lighting | Fog | ColorSum | AlphaTest | PolygonStipple => Self::KEYS,
            ClipPlane0 | ClipPlane1 | ClipPlane2 | ClipPlane3 | ClipPlane4 | ClipPlane5 => Self::KEYS | Self::VIEW,
            Blend | DepthTest | StencilTest | StencilTestTwoSide | CullFace => Self::RASTER,
            PolygonOffsetFill | PolygonOffsetLine | PolygonOffsetPoint => Self::RASTER,
            ScissorTest => Self::AREA,
            Texture1D | Texture2D | Texture3D | TextureCubeMap | TextureRectangle | PointSprite => Self::UNITS,
            TextureGenS | TextureGenT | TextureGenR | TextureGenQ => Self::UNITS,
            // Each draw looks at the first three itself.
            LineSmooth | LineStipple | PointSmooth | PolygonSmooth | Dither => Self::empty(),
            _ => Self::SETUP,
        }
    }
}

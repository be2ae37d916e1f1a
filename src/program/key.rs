//! The keys that decide a draw's shaders. The shaders have each flag as a switch of the same name.

use crate::TextureTarget;
use crate::geometry::{Columns, RowLayout};
use crate::limits::{MAX_DRAW_BUFFERS, MAX_TEXTURE_UNITS};
use crate::state::{Attributes, StoreFormat};

bitflags::bitflags! {
    /// What the vertex stage does.
    #[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
    pub(crate) struct VertexKey: u16 {
        const LIT = 1;
        /// Normals are needed in eye space.
        const NORMAL = 1 << 1;
        const TEXGEN = 1 << 2;
        /// An unlit vertex hands on its secondary colour.
        const COLOR_SUM = 1 << 3;
        /// Fog goes by the vertex's fog coordinate rather than by its distance.
        const FOG_COORD = 1 << 4;
        /// The back colours are varyings too, and the fragment stage chooses.
        const BACK_COLORS = 1 << 5;
        /// A GLSL program takes the place of the first five.
        const VERTEX_PROGRAM = 1 << 6;
        /// Back faces show the program's back colours.
        const TWO_SIDE = 1 << 7;
        /// The program decides the size of points.
        const POINT_SIZE = 1 << 8;
    }

    /// What the fragment stage does, and which built-in varyings it reads.
    #[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
    pub(crate) struct FragmentKey: u16 {
        const COLOR = 1;
        const SECONDARY = 1 << 1;
        const FOG = 1 << 2;
        const TEXTURED = 1 << 3;
        /// Unit 0's texture is a tile of the atlas, which the object names.
        const TILED = 1 << 4;
        /// It does the lighting.
        const PER_PIXEL = 1 << 5;
        /// Colours are indexes.
        const INDEXED = 1 << 6;
        /// A GLSL program takes the place of texturing, the colour sum and fog.
        const FRAGMENT_PROGRAM = 1 << 7;
        const PROGRAM_DISCARDS = 1 << 8;
        const PROGRAM_DEPTH = 1 << 9;
        /// The program reads `gl_FrontFacing`.
        const READS_FACING = 1 << 10;
    }

    /// How GL's primitives become the device's. With none, they are filled polygons.
    #[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
    pub(crate) struct PrimitiveKey: u32 {
        /// Points of one pixel, which the device draws itself.
        const POINTS = 1;
        /// Lines, or points of more than a pixel, as quads. See `geometry/outline.rs`.
        const LINES = 1 << 1;
        const WIDE_POINTS = 1 << 2;
        /// Those cover whole pixels.
        const ALIASED = 1 << 3;
        const LINE_STIPPLE = 1 << 4;
        const SMOOTH_LINE = 1 << 5;
        const SMOOTH_POINT = 1 << 6;
        const SPRITE = 1 << 7;
        /// Each point is one triangle, from which the fragment stage cuts it.
        const POINT_TRIANGLE = 1 << 8;
        /// They stand for polygons, whose facing and depth slope the vertex stage finds.
        const FACING = 1 << 9;
        /// They stand for back-facing polygons, whose stencil test the device cannot choose by itself.
        const BACK_STENCIL = 1 << 10;
        /// Rectangles in window coordinates, already lit and with final texture coordinates.
        const WINDOW = 1 << 11;
        /// Such a rectangle shows an image.
        const COLOR_IMAGE = 1 << 12;
        const DEPTH_IMAGE = 1 << 13;
        const STENCIL_IMAGE = 1 << 14;
        const BITMAP = 1 << 15;
        /// The image is in a texture, where `glCopyPixels` has put it, rather than among the recording's words.
        const COPIED_IMAGE = 1 << 16;
        /// Among those words, each colour is four floats.
        const FLOAT_IMAGE = 1 << 20;
    }

    /// What is added to any program, because wgpu's pipeline lacks it.
    #[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
    pub(crate) struct Emulation: u32 {
        const FLAT = 1;
        const CLIP = 1 << 1;
        /// More than four planes.
        const MORE_CLIP = 1 << 2;
        const POLYGON_STIPPLE = 1 << 3;
        const ALPHA_TEST = 1 << 4;
        const ALPHA_TO_COVERAGE = 1 << 5;
        const ALPHA_TO_ONE = 1 << 6;
        const SAMPLE_COVERAGE = 1 << 7;
        /// The shader reads a copy of the target, for a logic operation or an index write mask.
        const LOGIC = 1 << 8;
        /// Blending does the logic operation. See `draw/logic.rs`.
        const BLENDED_LOGIC = 1 << 9;
        /// The shader applies the source's blend factor.
        const SCALE_SOURCE = 1 << 10;
        /// The target holds linear light.
        const LINEAR_OUTPUT = 1 << 11;
        /// What is drawn in whole pixels is kept on them, since the target has samples that the program knows nothing of.
        const ALIGNED = 1 << 12;
        /// The target has samples and multisampling is off. See `draw/centering.rs`.
        const CENTERED = 1 << 13;
        /// The shader applies the polygon offset. See `draw/polygon_offset.rs`.
        const DEPTH_OFFSET = 1 << 14;
        /// The shader drops the samples that the device lets past the scissor.
        const SCISSOR = 1 << 15;
        /// With `LOGIC`, the shader reads that copy to blend with it, since the device cannot blend such a target.
        const SHADER_BLEND = 1 << 20;
        /// `glClampColor` lets colours leave 0 to 1.
        const UNCLAMPED_VERTICES = 1 << 21;
        const UNCLAMPED_FRAGMENTS = 1 << 22;
    }
}

impl PrimitiveKey {
    pub const OUTLINE: Self = Self::LINES.union(Self::WIDE_POINTS);

    pub const IMAGE: Self = Self::COLOR_IMAGE.union(Self::DEPTH_IMAGE).union(Self::STENCIL_IMAGE).union(Self::BITMAP);

    /// Those whose vertices reach the device's viewport as places in the whole target, and which have no facing there.
    pub const PLACED: Self = Self::OUTLINE.union(Self::POINTS).union(Self::WINDOW);

    /// Those that need the `frame` varying.
    pub const FRAME: Self = Self::EXTENT.union(Self::SMOOTH_POINT).union(Self::SPRITE).union(Self::POINT_TRIANGLE);

    /// Those that need `extent` too.
    pub const EXTENT: Self = Self::IMAGE.union(Self::LINE_STIPPLE).union(Self::SMOOTH_LINE);
}

/// How a texture is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Sampling {
    /// By the device's sampler.
    Plain,
    /// By the device's sampler, then blended with the border colour. For one level, filtered linearly.
    Border,
    /// Like `Border` for any filter, at the price of finding the level of detail in the shader.
    BorderByLevel,
    /// Texel by texel.
    Exact,
    /// Like `Exact`, from a texture of depths.
    Depth,
    /// By the device's sampler, which compares depths.
    Shadow,
    /// By the device's sampler, which decodes sRGB, so the result is encoded again.
    Srgb,
    /// By the device's sampler from a tile of the atlas, with the wrap modes applied in the shader.
    Tile,
}

/// What a look-up's code depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct ImageKey {
    pub target: TextureTarget,
    pub sampling: Sampling,
    /// Its components are rearranged, by the program's choice or because it has only one or two.
    pub is_swizzled: bool,
    /// They may lie outside 0 to 1.
    pub is_float: bool,
}

/// All that decides the text of a draw's shaders, but for a GLSL program's own part.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct ShaderKey {
    pub vertex: VertexKey,
    pub fragment: FragmentKey,
    pub primitive: PrimitiveKey,
    pub emulation: Emulation,
    /// The fixed function's textures.
    pub units: [Option<ImageKey>; MAX_TEXTURE_UNITS],
    /// A bit for each set of texture coordinates that the fragment stage reads.
    pub tex_coords: u8,
    /// The attributes that are read from each vertex.
    pub supplied: Attributes,
    /// Those that are read from the draw's uniforms. Of the rest, the colour is the object's, and any other has its
    /// initial value.
    pub current: Attributes,
    /// The rows of a vertex, unless it comes from arrays. After them come the columns, or an image's frame and extent.
    pub rows: RowLayout,
    pub columns: Columns,
    /// The number of colour buffers that it draws to.
    pub outputs: u8,
    pub output_formats: [StoreFormat; MAX_DRAW_BUFFERS],
}

/// One of the sets of flags in a [`ShaderKey`].
pub(crate) trait KeyFlags: Copy {
    fn any_in(self, key: &ShaderKey) -> bool;
}

macro_rules! key_flags {
    ($($field:ident: $flags:ty),*) => {
        $(impl KeyFlags for $flags {
            #[inline]
            fn any_in(self, key: &ShaderKey) -> bool {
                key.$field.intersects(self)
            }
        })*

        impl ShaderKey {
            /// Whether it has the flag of this name, if there is one.
            pub(super) fn has_named(&self, name: &str) -> Option<bool> {
                None$(.or_else(|| Some(self.has(<$flags>::from_name(name)?))))*
            }
        }
    };
}
key_flags!(vertex: VertexKey, fragment: FragmentKey, primitive: PrimitiveKey, emulation: Emulation);

impl ShaderKey {
    /// Whether it has any of these flags.
    #[inline]
    pub fn has(&self, flags: impl KeyFlags) -> bool {
        flags.any_in(self)
    }

    /// The same for a primitive that is no filled polygon.
    #[inline]
    pub fn drawn_as(mut self, primitive: PrimitiveKey) -> Self {
        self.vertex -= VertexKey::BACK_COLORS;
        self.emulation -= Emulation::POLYGON_STIPPLE | Emulation::DEPTH_OFFSET;
        Self { primitive, ..self }
    }

    /// How many copies of colour buffers the shader reads.
    pub fn snapshots(&self) -> u8 {
        if self.has(Emulation::LOGIC) { self.outputs } else { 0 }
    }

    pub fn writes_depth(&self) -> bool {
        self.has(PrimitiveKey::DEPTH_IMAGE) || self.has(FragmentKey::PROGRAM_DEPTH) || self.has(Emulation::DEPTH_OFFSET)
    }

    pub(super) fn masks_samples(&self) -> bool {
        self.has(Emulation::ALPHA_TO_COVERAGE | Emulation::SAMPLE_COVERAGE | Emulation::CENTERED)
    }

    /// Whether the fragment stage may drop a fragment.
    pub(super) fn discards(&self) -> bool {
        self.has(PrimitiveKey::FRAME - PrimitiveKey::COLOR_IMAGE - PrimitiveKey::DEPTH_IMAGE - PrimitiveKey::SPRITE)
            || self.has(Emulation::CLIP | Emulation::POLYGON_STIPPLE | Emulation::ALPHA_TEST | Emulation::SCISSOR)
            || self.has(FragmentKey::PROGRAM_DISCARDS)
    }

    /// Whether the fragment stage returns anything.
    pub(super) fn has_results(&self) -> bool {
        self.outputs > 0 || self.writes_depth() || self.masks_samples()
    }

    pub fn needs_fragment_stage(&self) -> bool {
        self.has_results() || self.discards()
    }

    /// The rows from one vertex to the next.
    #[inline]
    pub fn stride(&self) -> usize {
        self.rows.len() + self.columns.count() + 2 * usize::from(self.has(PrimitiveKey::IMAGE))
    }
}

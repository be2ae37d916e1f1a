//! The shape of a draw: the part of its state that decides which shader text and vertex layout it needs.

use super::Columns;
use crate::TextureTarget;
use crate::limits::MAX_TEXTURE_UNITS;
use crate::state::Attributes;

bitflags::bitflags! {
    /// The stages that a draw uses. The shaders test these by name.
    #[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
    pub(crate) struct Features: u64 {
        const LIT = 1;
        const TEXGEN = 1 << 1;
        const INDEXED = 1 << 2;
        const FLAT = 1 << 3;
        /// The back colours are varyings too, and the fragment stage chooses.
        const BACK_COLORS = 1 << 4;
        /// The secondary colour is a varying of its own.
        const SECONDARY = 1 << 5;
        /// The vertex's own secondary colour is added.
        const COLOR_SUM = 1 << 6;
        const TEXTURED = 1 << 7;
        const FOG = 1 << 8;
        const FOG_COORD = 1 << 9;
        const CLIP = 1 << 10;
        /// More than four planes.
        const MORE_CLIP = 1 << 11;
        const POLYGON_STIPPLE = 1 << 12;
        const ALPHA_TEST = 1 << 13;
        const ALPHA_TO_COVERAGE = 1 << 14;
        const ALPHA_TO_ONE = 1 << 15;
        /// The shader reads a copy of the target, for a logic operation or an index write mask.
        const LOGIC = 1 << 16;
        const SCALE_SOURCE = 1 << 17;
        const LINEAR_OUTPUT = 1 << 18;
        /// The image is in a texture, where `glCopyPixels` has put it, rather than among the recording's words.
        const COPIED_IMAGE = 1 << 19;
        /// The indices are the corners of lines, or of points of more than a pixel. See `outline.rs`.
        const LINES = 1 << 20;
        const WIDE_POINTS = 1 << 21;
        const LINE_STIPPLE = 1 << 22;
        const SMOOTH_LINE = 1 << 23;
        const SMOOTH_POINT = 1 << 24;
        /// The vertices are already in window coordinates, lit and with final texture coordinates.
        const WINDOW = 1 << 25;
        const COLOR_IMAGE = 1 << 26;
        const DEPTH_IMAGE = 1 << 27;
        const STENCIL_IMAGE = 1 << 28;
        const BITMAP = 1 << 29;
        const SPECIALISED = 1 << 30;
        /// The object arrives as instance attributes, which is faster than a storage buffer.
        const INSTANCED = 1 << 31;
        /// Normals are needed in eye space.
        const NORMAL = 1 << 32;
        /// The parts of the object that an instanced draw fetches at each vertex all the same, because they vary.
        const VARYING_MODELVIEW = 1 << 33;
        const VARYING_EMISSION = 1 << 34;
        const VARYING_AMBIENT = 1 << 35;
        const VARYING_DIFFUSE = 1 << 36;
        const VARYING_SPECULAR = 1 << 37;
        /// The vertices are points of one pixel, which the device draws itself.
        const POINTS = 1 << 38;
        /// The vertices are the corners of point sprites.
        const SPRITE = 1 << 39;
        /// The primitives stand for back-facing polygons, whose stencil test the device cannot choose by itself.
        const BACK_STENCIL = 1 << 40;
        /// The lines or points cover whole pixels.
        const ALIASED = 1 << 41;
        /// They stand for polygons, whose facing and depth slope the vertex stage finds.
        const FACING = 1 << 42;
        /// Blending does the logic operation. See `logic.rs`.
        const BLENDED_LOGIC = 1 << 43;
        /// Unit 0's texture is a tile of the atlas, which the object names.
        const TILED = 1 << 44;
        const VARYING_SIZE_TILE = 1 << 45;
        const SAMPLE_COVERAGE = 1 << 46;
        /// Each point is one triangle, from which the fragment stage cuts it.
        const POINT_TRIANGLE = 1 << 47;
        /// The fragment stage does the lighting.
        const PER_PIXEL = 1 << 48;
        /// What is drawn in whole pixels is kept on them, since the target has samples that the program knows nothing of.
        const ALIGNED = 1 << 49;
        /// The target has samples and multisampling is off. See `centering.rs`.
        const CENTERED = 1 << 50;
        /// The objects and the back materials are in textures rather than in storage buffers.
        const OBJECT_TEXTURES = 1 << 51;
        /// The fragment stage drops what the device's scissor lets through by mistake.
        const SCISSOR = 1 << 52;
    }
}

impl Features {
    pub const VARYING: Self = Self::VARYING_MODELVIEW
        .union(Self::VARYING_EMISSION)
        .union(Self::VARYING_AMBIENT)
        .union(Self::VARYING_DIFFUSE)
        .union(Self::VARYING_SPECULAR)
        .union(Self::VARYING_SIZE_TILE);

    pub const OF_POLYGONS: Self = Self::BACK_COLORS.union(Self::POLYGON_STIPPLE);

    pub const OUTLINE: Self = Self::LINES.union(Self::WIDE_POINTS);

    /// Those whose vertices reach the device's viewport as places in the whole target, and which have no facing there.
    pub const PLACED: Self = Self::OUTLINE.union(Self::POINTS).union(Self::WINDOW);

    /// Those that need the `frame` varying.
    pub const FRAME: Self = Self::EXTENT.union(Self::SMOOTH_POINT).union(Self::SPRITE).union(Self::POINT_TRIANGLE);

    /// Those that need `extent` too.
    pub const EXTENT: Self = Self::LINE_STIPPLE
        .union(Self::SMOOTH_LINE)
        .union(Self::COLOR_IMAGE)
        .union(Self::DEPTH_IMAGE)
        .union(Self::STENCIL_IMAGE)
        .union(Self::BITMAP);

    /// Those that may drop a fragment. A shader without `discard` keeps early depth testing.
    pub const DISCARDS: Self = Self::FRAME
        .difference(Self::COLOR_IMAGE.union(Self::DEPTH_IMAGE).union(Self::SPRITE))
        .union(Self::CLIP)
        .union(Self::SCISSOR)
        .union(Self::POLYGON_STIPPLE)
        .union(Self::ALPHA_TEST);
}

/// How a unit's texture is read.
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

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct UnitShape {
    pub target: TextureTarget,
    pub sampling: Sampling,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Shape {
    pub features: Features,
    pub units: [Option<UnitShape>; MAX_TEXTURE_UNITS],
    /// The attributes read from each vertex. A colour that is missing comes from the object; any
    /// other has its initial value.
    pub supplied: Attributes,
    /// The leading rows of a `Vertex` that are stored. After them come the columns, or an image's frame and extent.
    pub rows: u8,
    pub columns: Columns,
    /// The colour buffers that it draws to.
    pub outputs: u8,
}

impl Shape {
    /// How many copies of colour buffers the shader reads.
    pub fn snapshots(&self) -> u8 {
        if self.features.contains(Features::LOGIC) { self.outputs } else { 0 }
    }

    /// Whether the fragment stage returns anything.
    pub fn has_results(&self) -> bool {
        let masks_samples = Features::ALPHA_TO_COVERAGE | Features::SAMPLE_COVERAGE | Features::CENTERED;
        self.outputs > 0 || self.features.intersects(Features::DEPTH_IMAGE | masks_samples)
    }

    /// The rows from one vertex to the next.
    #[inline]
    pub fn stride(&self) -> usize {
        let is_image = self.features.contains(Features::WINDOW) && self.features.intersects(Features::FRAME);
        usize::from(self.rows) + self.columns.count() + 2 * usize::from(is_image)
    }
}

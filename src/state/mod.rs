//! GL's state as plain data with its initial values, one struct for each attribute group.

mod arrays;
mod buffer;
mod clamping;
mod config;
mod enables;
mod evaluators;
mod executable;
mod format;
mod fragment;
mod framebuffer;
mod groups;
mod handle;
mod lighting;
mod pixel;
mod raster;
mod store;
mod texture;
mod transform;
mod unit;
mod vertex;

pub(crate) use arrays::{Array, Arrays};
pub use arrays::{ArrayData, ClientMemory};
pub(crate) use buffer::*;
pub(crate) use clamping::*;
pub use config::Config;
pub(crate) use enables::*;
pub(crate) use evaluators::*;
pub(crate) use executable::*;
pub(crate) use format::*;
pub(crate) use fragment::*;
pub(crate) use framebuffer::*;
pub(crate) use handle::*;
pub(crate) use lighting::*;
pub(crate) use pixel::*;
pub(crate) use raster::*;
pub(crate) use store::*;
pub(crate) use texture::*;
pub(crate) use transform::*;
pub(crate) use unit::*;
pub(crate) use vertex::*;

use crate::{BufferTarget, ClampMode, ClipOrigin, ColorBuffer, FrontFace, GlEnum, GlVersion, HintMode, HintTarget};
use std::sync::Arc;

/// What the user has asked for over the program's head. No call of GL reads or changes it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Enhancements {
    pub per_pixel: bool,
    /// The least that mipmapped, linearly filtered textures get. Up to 1 it means nothing.
    pub anisotropy: u16,
}

/// All the state of one context.
#[derive(Clone)]
pub(crate) struct State {
    pub version: GlVersion,
    /// Whether `ARB_depth_clamp` is offered. It needs an optional feature of the device.
    pub has_depth_clamp: bool,
    pub format_support: FormatSupport,
    /// By `ClampTarget`.
    pub clamp_modes: [ClampMode; 3],
    /// Whether a colour buffer that is drawn to holds floats. It is brought up to date for each draw.
    pub draws_floats: bool,
    /// What `glUseProgram` has put in the place of the fixed function, or of one of its stages.
    pub program: Option<Arc<Executable>>,
    pub current: Vertex,
    pub raster_position: RasterPosition,
    pub enabled: Enables,
    pub matrices: Matrices,
    pub transform: Transform,
    pub viewport: Viewport,
    pub lighting: LightingState,
    pub point: Point,
    pub line: Line,
    pub polygon: Polygon,
    /// One word a row, from the bottom. Bit `x` belongs to column `x`.
    pub polygon_stipple: [u32; 32],
    pub multisample: Multisample,
    pub texturing: Texturing,
    pub fog: Fog,
    pub scissor: Rect,
    pub stencil: Stencil,
    pub depth: Depth,
    pub color: Color,
    pub clear_accum: [f32; 4],
    /// Of the framebuffer that is bound for reading.
    pub read_buffer: ColorBuffer,
    pub pixel_store: PixelStore,
    pub pixel_mode: PixelMode,
    pub pixel_maps: PixelMaps,
    /// By `HintTarget`.
    pub hints: [HintMode; HintTarget::ALL_VERSIONS.len()],
    pub enhancements: Enhancements,
    pub list_base: u32,
    pub grids: Grids,
    pub arrays: Arrays,
    /// For packing, then unpacking.
    pub pixel_buffers: [Option<Arc<BufferObject>>; 2],
    /// For `glCopyBufferSubData` to read, then to write.
    pub copy_buffers: [Option<Arc<BufferObject>>; 2],
}

impl State {
    pub fn new(double_buffered: bool) -> Self {
        let buffer = if double_buffered { ColorBuffer::Back } else { ColorBuffer::Front };
        Self {
            version: GlVersion::default(),
            has_depth_clamp: false,
            format_support: FormatSupport::default(),
            clamp_modes: [ClampMode::True, ClampMode::FixedOnly, ClampMode::FixedOnly],
            draws_floats: false,
            program: None,
            current: Vertex::INITIAL,
            raster_position: RasterPosition::default(),
            enabled: Enables::default(),
            matrices: Matrices::default(),
            transform: Transform::default(),
            viewport: Viewport::default(),
            lighting: LightingState::default(),
            point: Point::default(),
            line: Line::default(),
            polygon: Polygon::default(),
            polygon_stipple: [u32::MAX; 32],
            multisample: Multisample::default(),
            texturing: Texturing::default(),
            fog: Fog::default(),
            scissor: Rect::default(),
            stencil: Stencil::default(),
            depth: Depth::default(),
            color: Color::new(buffer),
            clear_accum: [0.0; 4],
            read_buffer: buffer,
            pixel_store: PixelStore::default(),
            pixel_mode: PixelMode::INITIAL,
            pixel_maps: PixelMaps::default(),
            hints: [HintMode::DontCare; HintTarget::ALL_VERSIONS.len()],
            enhancements: Enhancements::default(),
            list_base: 0,
            grids: Grids::default(),
            arrays: Arrays::default(),
            pixel_buffers: [None, None],
            copy_buffers: [None, None],
        }
    }

    #[inline]
    pub fn is(&self, capability: crate::Capability) -> bool {
        self.enabled.get(capability)
    }

    #[inline]
    pub fn bound_buffer(&self, target: BufferTarget) -> &Option<Arc<BufferObject>> {
        self.arrays
            .bound
            .iter()
            .chain(&self.pixel_buffers)
            .chain(&self.copy_buffers)
            .nth(target as usize)
            .unwrap_or(&None)
    }

    /// Every place where a buffer object can be bound, starting with those of `BufferTarget`.
    pub fn buffer_bindings(&mut self) -> impl Iterator<Item = &mut Option<Arc<BufferObject>>> {
        let of_arrays = self.arrays.arrays.iter_mut().map(|array| &mut array.buffer);
        self.arrays.bound.iter_mut().chain(&mut self.pixel_buffers).chain(&mut self.copy_buffers).chain(of_arrays)
    }

    /// The stencil state of front faces, and of back-facing polygons.
    pub fn stencil_faces(&self) -> [&StencilFace; 2] {
        let Stencil { faces: [front, two_sided_back], separate_back, .. } = &self.stencil;
        [front, if self.is(crate::Capability::StencilTestTwoSide) { two_sided_back } else { separate_back }]
    }

    pub fn stencil_faces_differ(&self) -> bool {
        let [front, back] = self.stencil_faces();
        front != back
    }

    /// From eye space to GL's usual clip space.
    pub fn usual_projection(&self) -> glam::Mat4 {
        self.transform.to_usual_clip_space() * self.matrices.projection.top
    }

    /// Whether polygons face front if they wind clockwise in the window. Turning the clip origin over changes no facing.
    pub fn front_is_clockwise(&self) -> bool {
        (self.polygon.front_face == FrontFace::Cw) != (self.transform.clip_origin == ClipOrigin::UpperLeft)
    }

    /// The front and back materials as GL reports them. `lighting.materials` lags behind the
    /// current colour while colour material is on, so that `glColor` stays a plain store.
    pub fn materials(&self) -> [Material; 2] {
        let mut materials = self.lighting.materials;
        if self.is(crate::Capability::ColorMaterial) {
            self.lighting.track_color(&mut materials, self.current.color);
        }
        materials
    }
}

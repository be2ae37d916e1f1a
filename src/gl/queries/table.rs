//! The one description of each piece of state that `glGet` reads, in the order of the specification's tables.

use super::value::{Normalized, Values, count_of};
use crate::ClientArray::{Color, EdgeFlag, FogCoord, Index, Normal, SecondaryColor, TextureCoord, Vertex};
use crate::gl::context::extensions::DEPTH_STEPS;
use crate::limits::*;
use crate::state::{MatrixStack, Rect, Row, State, StencilFace};
use crate::sync::lock;
use crate::{
    BufferTarget, CompressedFormat, Config, Context, Face, FramebufferTarget, GlEnum, PixelMap, TextureTarget,
    TextureUnit,
};

/// Draws are split into batches, so no size is slower than another.
const RECOMMENDED_ELEMENTS: i32 = 1 << 24;
/// What every back end promises.
const SUBPIXEL_BITS: i32 = 4;
/// Smooth sizes are not rounded at all. Programs step through the range by this.
const SIZE_GRANULARITY: f32 = 0.125;
const CONTEXT_FLAG_DEBUG_BIT: u32 = 2;
/// The extension leaves out RGBA DXT1, which blackens transparent texels.
const GENERAL_COMPRESSED_FORMATS: [CompressedFormat; 3] =
    [CompressedFormat::RgbDxt1, CompressedFormat::RgbaDxt3, CompressedFormat::RgbaDxt5];

/// Declares `GetParam`. The type of a row's expression says how many values it has and how they convert.
macro_rules! state_table {
    (|$gl:ident, $state:ident, $config:ident| $($variant:ident = $name:ident $code:literal => $value:expr,)*
     [since $version:ident] $($later:ident = $later_name:ident $later_code:literal => $later_value:expr,)*) => {
        gl_enum! {
            /// A piece of state or a limit, for [`Context::get_integerv`] and its like.
            GetParam { $($variant = $name $code,)* }
            since $version { $($later = $later_name $later_code,)* }
        }

        #[allow(unused_variables)]
        impl GetParam {
            /// How many values it has.
            pub fn count(self) -> usize {
                match self {
                    $(Self::$variant => count_of(|$gl: &Context, $state: &State, $config: Config| $value),)*
                    $(Self::$later => count_of(|$gl: &Context, $state: &State, $config: Config| $later_value),)*
                }
            }

            pub(super) fn read(self, $gl: &Context) -> Values {
                let ($state, $config) = (&$gl.state, $gl.window.config);
                match self {
                    $(Self::$variant => Values::of($value),)*
                    $(Self::$later => Values::of($later_value),)*
                }
            }
        }
    };
}

state_table! { |gl, state, config|
    CurrentColor = GL_CURRENT_COLOR 0x0B00 => Normalized(state.current.color),
    CurrentSecondaryColor = GL_CURRENT_SECONDARY_COLOR 0x8459 => Normalized(opaque(state.current.secondary_color)),
    CurrentIndex = GL_CURRENT_INDEX 0x0B01 => state.current.index,
    CurrentTextureCoords = GL_CURRENT_TEXTURE_COORDS 0x0B03 => state.current.tex_coord(state.texturing.active),
    CurrentNormal = GL_CURRENT_NORMAL 0x0B02 => Normalized(state.current.normal),
    CurrentFogCoord = GL_CURRENT_FOG_COORD 0x8453 => state.current.fog_coord,
    EdgeFlag = GL_EDGE_FLAG 0x0B43 => state.current.edge_flag != 0.0,
    CurrentRasterPosition = GL_CURRENT_RASTER_POSITION 0x0B07 => state.raster_position.vertex.position,
    CurrentRasterDistance = GL_CURRENT_RASTER_DISTANCE 0x0B09 => state.raster_position.distance,
    CurrentRasterColor = GL_CURRENT_RASTER_COLOR 0x0B04 => Normalized(state.raster_position.vertex.color),
    CurrentRasterSecondaryColor = GL_CURRENT_RASTER_SECONDARY_COLOR 0x845F =>
        Normalized(opaque(state.raster_position.vertex.secondary_color)),
    CurrentRasterIndex = GL_CURRENT_RASTER_INDEX 0x0B05 => state.raster_position.vertex.index,
    CurrentRasterTextureCoords = GL_CURRENT_RASTER_TEXTURE_COORDS 0x0B06 =>
        state.raster_position.vertex.tex_coord(state.texturing.active),
    CurrentRasterPositionValid = GL_CURRENT_RASTER_POSITION_VALID 0x0B08 => state.raster_position.valid,

    ClientActiveTexture = GL_CLIENT_ACTIVE_TEXTURE 0x84E1 => TextureUnit::ALL_VERSIONS[state.arrays.active_unit],
    VertexArraySize = GL_VERTEX_ARRAY_SIZE 0x807A => state.arrays.get(Vertex).size,
    VertexArrayType = GL_VERTEX_ARRAY_TYPE 0x807B => state.arrays.get(Vertex).data_type,
    VertexArrayStride = GL_VERTEX_ARRAY_STRIDE 0x807C => state.arrays.get(Vertex).stride,
    VertexArrayCount = GL_VERTEX_ARRAY_COUNT_EXT 0x807D => state.arrays.get(Vertex).static_count,
    VertexArrayBufferBinding = GL_VERTEX_ARRAY_BUFFER_BINDING 0x8896 => state.arrays.get(Vertex).buffer_name(),
    NormalArrayType = GL_NORMAL_ARRAY_TYPE 0x807E => state.arrays.get(Normal).data_type,
    NormalArrayStride = GL_NORMAL_ARRAY_STRIDE 0x807F => state.arrays.get(Normal).stride,
    NormalArrayCount = GL_NORMAL_ARRAY_COUNT_EXT 0x8080 => state.arrays.get(Normal).static_count,
    NormalArrayBufferBinding = GL_NORMAL_ARRAY_BUFFER_BINDING 0x8897 => state.arrays.get(Normal).buffer_name(),
    ColorArraySize = GL_COLOR_ARRAY_SIZE 0x8081 => state.arrays.get(Color).size,
    ColorArrayType = GL_COLOR_ARRAY_TYPE 0x8082 => state.arrays.get(Color).data_type,
    ColorArrayStride = GL_COLOR_ARRAY_STRIDE 0x8083 => state.arrays.get(Color).stride,
    ColorArrayCount = GL_COLOR_ARRAY_COUNT_EXT 0x8084 => state.arrays.get(Color).static_count,
    ColorArrayBufferBinding = GL_COLOR_ARRAY_BUFFER_BINDING 0x8898 => state.arrays.get(Color).buffer_name(),
    SecondaryColorArraySize = GL_SECONDARY_COLOR_ARRAY_SIZE 0x845A => state.arrays.get(SecondaryColor).size,
    SecondaryColorArrayType = GL_SECONDARY_COLOR_ARRAY_TYPE 0x845B => state.arrays.get(SecondaryColor).data_type,
    SecondaryColorArrayStride = GL_SECONDARY_COLOR_ARRAY_STRIDE 0x845C => state.arrays.get(SecondaryColor).stride,
    SecondaryColorArrayBufferBinding = GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING 0x889C =>
        state.arrays.get(SecondaryColor).buffer_name(),
    FogCoordArrayType = GL_FOG_COORD_ARRAY_TYPE 0x8454 => state.arrays.get(FogCoord).data_type,
    FogCoordArrayStride = GL_FOG_COORD_ARRAY_STRIDE 0x8455 => state.arrays.get(FogCoord).stride,
    FogCoordArrayBufferBinding = GL_FOG_COORD_ARRAY_BUFFER_BINDING 0x889D => state.arrays.get(FogCoord).buffer_name(),
    IndexArrayType = GL_INDEX_ARRAY_TYPE 0x8085 => state.arrays.get(Index).data_type,
    IndexArrayStride = GL_INDEX_ARRAY_STRIDE 0x8086 => state.arrays.get(Index).stride,
    IndexArrayCount = GL_INDEX_ARRAY_COUNT_EXT 0x8087 => state.arrays.get(Index).static_count,
    IndexArrayBufferBinding = GL_INDEX_ARRAY_BUFFER_BINDING 0x8899 => state.arrays.get(Index).buffer_name(),
    TextureCoordArraySize = GL_TEXTURE_COORD_ARRAY_SIZE 0x8088 => state.arrays.get(TextureCoord).size,
    TextureCoordArrayType = GL_TEXTURE_COORD_ARRAY_TYPE 0x8089 => state.arrays.get(TextureCoord).data_type,
    TextureCoordArrayStride = GL_TEXTURE_COORD_ARRAY_STRIDE 0x808A => state.arrays.get(TextureCoord).stride,
    TextureCoordArrayCount = GL_TEXTURE_COORD_ARRAY_COUNT_EXT 0x808B => state.arrays.get(TextureCoord).static_count,
    TextureCoordArrayBufferBinding = GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING 0x889A =>
        state.arrays.get(TextureCoord).buffer_name(),
    EdgeFlagArrayStride = GL_EDGE_FLAG_ARRAY_STRIDE 0x808C => state.arrays.get(EdgeFlag).stride,
    EdgeFlagArrayCount = GL_EDGE_FLAG_ARRAY_COUNT_EXT 0x808D => state.arrays.get(EdgeFlag).static_count,
    EdgeFlagArrayBufferBinding = GL_EDGE_FLAG_ARRAY_BUFFER_BINDING 0x889B => state.arrays.get(EdgeFlag).buffer_name(),
    ArrayBufferBinding = GL_ARRAY_BUFFER_BINDING 0x8894 => gl.buffer_binding(BufferTarget::ArrayBuffer),
    ElementArrayBufferBinding = GL_ELEMENT_ARRAY_BUFFER_BINDING 0x8895 =>
        gl.buffer_binding(BufferTarget::ElementArrayBuffer),
    ArrayElementLockFirst = GL_ARRAY_ELEMENT_LOCK_FIRST_EXT 0x81A8 => state.arrays.locked[0],
    ArrayElementLockCount = GL_ARRAY_ELEMENT_LOCK_COUNT_EXT 0x81A9 => state.arrays.locked[1],

    ModelviewMatrix = GL_MODELVIEW_MATRIX 0x0BA6 => state.matrices.modelview.top.to_cols_array(),
    ProjectionMatrix = GL_PROJECTION_MATRIX 0x0BA7 => state.matrices.projection.top.to_cols_array(),
    TextureMatrix = GL_TEXTURE_MATRIX 0x0BA8 => texture_stack(state).top.to_cols_array(),
    TransposeModelviewMatrix = GL_TRANSPOSE_MODELVIEW_MATRIX 0x84E3 =>
        state.matrices.modelview.top.transpose().to_cols_array(),
    TransposeProjectionMatrix = GL_TRANSPOSE_PROJECTION_MATRIX 0x84E4 =>
        state.matrices.projection.top.transpose().to_cols_array(),
    TransposeTextureMatrix = GL_TRANSPOSE_TEXTURE_MATRIX 0x84E5 => texture_stack(state).top.transpose().to_cols_array(),
    ModelviewStackDepth = GL_MODELVIEW_STACK_DEPTH 0x0BA3 => state.matrices.modelview.below.len() + 1,
    ProjectionStackDepth = GL_PROJECTION_STACK_DEPTH 0x0BA4 => state.matrices.projection.below.len() + 1,
    TextureStackDepth = GL_TEXTURE_STACK_DEPTH 0x0BA5 => texture_stack(state).below.len() + 1,
    MatrixMode = GL_MATRIX_MODE 0x0BA0 => state.transform.matrix_mode,
    Viewport = GL_VIEWPORT 0x0BA2 => corner_and_size(state.viewport.rect),
    DepthRange = GL_DEPTH_RANGE 0x0B70 => Normalized(state.viewport.depth_range),

    FogColor = GL_FOG_COLOR 0x0B66 => Normalized(gl.reported(state.fog.color)),
    FogIndex = GL_FOG_INDEX 0x0B61 => state.fog.index,
    FogDensity = GL_FOG_DENSITY 0x0B62 => state.fog.density,
    FogStart = GL_FOG_START 0x0B63 => state.fog.start,
    FogEnd = GL_FOG_END 0x0B64 => state.fog.end,
    FogMode = GL_FOG_MODE 0x0B65 => state.fog.mode,
    FogCoordSrc = GL_FOG_COORD_SRC 0x8450 => state.fog.source,
    ShadeModel = GL_SHADE_MODEL 0x0B54 => state.lighting.shade_model,
    ColorMaterialParameter = GL_COLOR_MATERIAL_PARAMETER 0x0B56 => state.lighting.color_material_mode,
    ColorMaterialFace = GL_COLOR_MATERIAL_FACE 0x0B55 => state.lighting.color_material_face,
    LightModelAmbient = GL_LIGHT_MODEL_AMBIENT 0x0B53 => Normalized(state.lighting.ambient),
    LightModelLocalViewer = GL_LIGHT_MODEL_LOCAL_VIEWER 0x0B51 => state.lighting.local_viewer,
    LightModelTwoSide = GL_LIGHT_MODEL_TWO_SIDE 0x0B52 => state.lighting.two_side,
    LightModelColorControl = GL_LIGHT_MODEL_COLOR_CONTROL 0x81F8 => state.lighting.color_control,

    PointSize = GL_POINT_SIZE 0x0B11 => state.point.size,
    PointSizeMin = GL_POINT_SIZE_MIN 0x8126 => state.point.size_min,
    PointSizeMax = GL_POINT_SIZE_MAX 0x8127 => state.point.size_max,
    PointFadeThresholdSize = GL_POINT_FADE_THRESHOLD_SIZE 0x8128 => state.point.fade_threshold,
    PointDistanceAttenuation = GL_POINT_DISTANCE_ATTENUATION 0x8129 => state.point.distance_attenuation,
    LineWidth = GL_LINE_WIDTH 0x0B21 => state.line.width,
    LineStipplePattern = GL_LINE_STIPPLE_PATTERN 0x0B25 => state.line.stipple_pattern,
    LineStippleRepeat = GL_LINE_STIPPLE_REPEAT 0x0B26 => state.line.stipple_factor,
    CullFaceMode = GL_CULL_FACE_MODE 0x0B45 => state.polygon.cull_face,
    FrontFace = GL_FRONT_FACE 0x0B46 => state.polygon.front_face,
    PolygonMode = GL_POLYGON_MODE 0x0B40 => state.polygon.modes,
    PolygonOffsetFactor = GL_POLYGON_OFFSET_FACTOR 0x8038 => state.polygon.offset_factor,
    PolygonOffsetUnits = GL_POLYGON_OFFSET_UNITS 0x2A00 => state.polygon.offset_units,
    PolygonOffsetBias = GL_POLYGON_OFFSET_BIAS_EXT 0x8039 => state.polygon.offset_units / DEPTH_STEPS,
    SampleCoverageValue = GL_SAMPLE_COVERAGE_VALUE 0x80AA => state.multisample.coverage,
    SampleCoverageInvert = GL_SAMPLE_COVERAGE_INVERT 0x80AB => state.multisample.invert_coverage,

    ActiveTexture = GL_ACTIVE_TEXTURE 0x84E0 => TextureUnit::ALL_VERSIONS[state.texturing.active],
    TextureBinding1D = GL_TEXTURE_BINDING_1D 0x8068 => texture_binding(state, TextureTarget::Texture1D),
    TextureBinding2D = GL_TEXTURE_BINDING_2D 0x8069 => texture_binding(state, TextureTarget::Texture2D),
    TextureBinding3D = GL_TEXTURE_BINDING_3D 0x806A => texture_binding(state, TextureTarget::Texture3D),
    TextureBindingCubeMap = GL_TEXTURE_BINDING_CUBE_MAP 0x8514 => texture_binding(state, TextureTarget::TextureCubeMap),

    ScissorBox = GL_SCISSOR_BOX 0x0C10 => corner_and_size(state.scissor),
    AlphaTestFunc = GL_ALPHA_TEST_FUNC 0x0BC1 => state.color.alpha_func,
    AlphaTestRef = GL_ALPHA_TEST_REF 0x0BC2 => Normalized(gl.reported([state.color.alpha_reference; 4])[0]),
    StencilFunc = GL_STENCIL_FUNC 0x0B92 => stencil(state).func,
    StencilValueMask = GL_STENCIL_VALUE_MASK 0x0B93 => stencil(state).value_mask,
    StencilRef = GL_STENCIL_REF 0x0B97 => stencil(state).reference.clamp(0, 255),
    StencilFail = GL_STENCIL_FAIL 0x0B94 => stencil(state).fail,
    StencilPassDepthFail = GL_STENCIL_PASS_DEPTH_FAIL 0x0B95 => stencil(state).depth_fail,
    StencilPassDepthPass = GL_STENCIL_PASS_DEPTH_PASS 0x0B96 => stencil(state).depth_pass,
    DepthFunc = GL_DEPTH_FUNC 0x0B74 => state.depth.func,
    BlendSrc = GL_BLEND_SRC 0x0BE1 => state.color.blend.rgb[0],
    BlendDst = GL_BLEND_DST 0x0BE0 => state.color.blend.rgb[1],
    BlendSrcRgb = GL_BLEND_SRC_RGB 0x80C9 => state.color.blend.rgb[0],
    BlendDstRgb = GL_BLEND_DST_RGB 0x80C8 => state.color.blend.rgb[1],
    BlendSrcAlpha = GL_BLEND_SRC_ALPHA 0x80CB => state.color.blend.alpha[0],
    BlendDstAlpha = GL_BLEND_DST_ALPHA 0x80CA => state.color.blend.alpha[1],
    BlendEquation = GL_BLEND_EQUATION 0x8009 => state.color.blend.equations[0],
    BlendColor = GL_BLEND_COLOR 0x8005 => Normalized(gl.reported(state.color.blend_color)),
    LogicOpMode = GL_LOGIC_OP_MODE 0x0BF0 => state.color.logic_op,

    DrawBuffer = GL_DRAW_BUFFER 0x0C01 => state.color.draw_buffers[0],
    ReadBuffer = GL_READ_BUFFER 0x0C02 => state.read_buffer,
    IndexWritemask = GL_INDEX_WRITEMASK 0x0C21 => state.color.index_write_mask,
    ColorWritemask = GL_COLOR_WRITEMASK 0x0C23 => state.color.write_mask,
    DepthWritemask = GL_DEPTH_WRITEMASK 0x0B72 => state.depth.write,
    StencilWritemask = GL_STENCIL_WRITEMASK 0x0B98 => stencil(state).write_mask,
    ColorClearValue = GL_COLOR_CLEAR_VALUE 0x0C22 => Normalized(gl.reported(state.color.clear)),
    IndexClearValue = GL_INDEX_CLEAR_VALUE 0x0C20 => state.color.clear_index,
    DepthClearValue = GL_DEPTH_CLEAR_VALUE 0x0B73 => Normalized(state.depth.clear),
    StencilClearValue = GL_STENCIL_CLEAR_VALUE 0x0B91 => state.stencil.clear,
    AccumClearValue = GL_ACCUM_CLEAR_VALUE 0x0B80 => Normalized(state.clear_accum),

    UnpackSwapBytes = GL_UNPACK_SWAP_BYTES 0x0CF0 => state.pixel_store.unpack.swap_bytes,
    UnpackLsbFirst = GL_UNPACK_LSB_FIRST 0x0CF1 => state.pixel_store.unpack.lsb_first,
    UnpackImageHeight = GL_UNPACK_IMAGE_HEIGHT 0x806E => state.pixel_store.unpack.image_height,
    UnpackSkipImages = GL_UNPACK_SKIP_IMAGES 0x806D => state.pixel_store.unpack.skip_images,
    UnpackRowLength = GL_UNPACK_ROW_LENGTH 0x0CF2 => state.pixel_store.unpack.row_length,
    UnpackSkipRows = GL_UNPACK_SKIP_ROWS 0x0CF3 => state.pixel_store.unpack.skip_rows,
    UnpackSkipPixels = GL_UNPACK_SKIP_PIXELS 0x0CF4 => state.pixel_store.unpack.skip_pixels,
    UnpackAlignment = GL_UNPACK_ALIGNMENT 0x0CF5 => state.pixel_store.unpack.alignment,
    PackSwapBytes = GL_PACK_SWAP_BYTES 0x0D00 => state.pixel_store.pack.swap_bytes,
    PackLsbFirst = GL_PACK_LSB_FIRST 0x0D01 => state.pixel_store.pack.lsb_first,
    PackImageHeight = GL_PACK_IMAGE_HEIGHT 0x806C => state.pixel_store.pack.image_height,
    PackSkipImages = GL_PACK_SKIP_IMAGES 0x806B => state.pixel_store.pack.skip_images,
    PackRowLength = GL_PACK_ROW_LENGTH 0x0D02 => state.pixel_store.pack.row_length,
    PackSkipRows = GL_PACK_SKIP_ROWS 0x0D03 => state.pixel_store.pack.skip_rows,
    PackSkipPixels = GL_PACK_SKIP_PIXELS 0x0D04 => state.pixel_store.pack.skip_pixels,
    PackAlignment = GL_PACK_ALIGNMENT 0x0D05 => state.pixel_store.pack.alignment,
    MapColor = GL_MAP_COLOR 0x0D10 => state.pixel_mode.map_color,
    MapStencil = GL_MAP_STENCIL 0x0D11 => state.pixel_mode.map_stencil,
    IndexShift = GL_INDEX_SHIFT 0x0D12 => state.pixel_mode.index_shift,
    IndexOffset = GL_INDEX_OFFSET 0x0D13 => state.pixel_mode.index_offset,
    DepthScale = GL_DEPTH_SCALE 0x0D1E => state.pixel_mode.depth_scale,
    DepthBias = GL_DEPTH_BIAS 0x0D1F => state.pixel_mode.depth_bias,
    RedScale = GL_RED_SCALE 0x0D14 => state.pixel_mode.scale[0],
    GreenScale = GL_GREEN_SCALE 0x0D18 => state.pixel_mode.scale[1],
    BlueScale = GL_BLUE_SCALE 0x0D1A => state.pixel_mode.scale[2],
    AlphaScale = GL_ALPHA_SCALE 0x0D1C => state.pixel_mode.scale[3],
    RedBias = GL_RED_BIAS 0x0D15 => state.pixel_mode.bias[0],
    GreenBias = GL_GREEN_BIAS 0x0D19 => state.pixel_mode.bias[1],
    BlueBias = GL_BLUE_BIAS 0x0D1B => state.pixel_mode.bias[2],
    AlphaBias = GL_ALPHA_BIAS 0x0D1D => state.pixel_mode.bias[3],
    ZoomX = GL_ZOOM_X 0x0D16 => state.pixel_mode.zoom[0],
    ZoomY = GL_ZOOM_Y 0x0D17 => state.pixel_mode.zoom[1],
    PixelMapIToISize = GL_PIXEL_MAP_I_TO_I_SIZE 0x0CB0 => gl.pixel_map_size(PixelMap::IToI),
    PixelMapSToSSize = GL_PIXEL_MAP_S_TO_S_SIZE 0x0CB1 => gl.pixel_map_size(PixelMap::SToS),
    PixelMapIToRSize = GL_PIXEL_MAP_I_TO_R_SIZE 0x0CB2 => gl.pixel_map_size(PixelMap::IToR),
    PixelMapIToGSize = GL_PIXEL_MAP_I_TO_G_SIZE 0x0CB3 => gl.pixel_map_size(PixelMap::IToG),
    PixelMapIToBSize = GL_PIXEL_MAP_I_TO_B_SIZE 0x0CB4 => gl.pixel_map_size(PixelMap::IToB),
    PixelMapIToASize = GL_PIXEL_MAP_I_TO_A_SIZE 0x0CB5 => gl.pixel_map_size(PixelMap::IToA),
    PixelMapRToRSize = GL_PIXEL_MAP_R_TO_R_SIZE 0x0CB6 => gl.pixel_map_size(PixelMap::RToR),
    PixelMapGToGSize = GL_PIXEL_MAP_G_TO_G_SIZE 0x0CB7 => gl.pixel_map_size(PixelMap::GToG),
    PixelMapBToBSize = GL_PIXEL_MAP_B_TO_B_SIZE 0x0CB8 => gl.pixel_map_size(PixelMap::BToB),
    PixelMapAToASize = GL_PIXEL_MAP_A_TO_A_SIZE 0x0CB9 => gl.pixel_map_size(PixelMap::AToA),

    Map1GridDomain = GL_MAP1_GRID_DOMAIN 0x0DD0 => state.grids.curve.domain,
    Map1GridSegments = GL_MAP1_GRID_SEGMENTS 0x0DD1 => state.grids.curve.segments,
    Map2GridDomain = GL_MAP2_GRID_DOMAIN 0x0DD2 => state.grids.surface.map(|axis| axis.domain),
    Map2GridSegments = GL_MAP2_GRID_SEGMENTS 0x0DD3 => state.grids.surface.map(|axis| axis.segments),

    AttribStackDepth = GL_ATTRIB_STACK_DEPTH 0x0BB0 => gl.attrib_stacks.depth(),
    ClientAttribStackDepth = GL_CLIENT_ATTRIB_STACK_DEPTH 0x0BB1 => gl.attrib_stacks.client_depth(),
    NameStackDepth = GL_NAME_STACK_DEPTH 0x0D70 => gl.capture.selection.names.len(),
    RenderMode = GL_RENDER_MODE 0x0C40 => gl.capture.mode,
    SelectionBufferSize = GL_SELECTION_BUFFER_SIZE 0x0DF4 => gl.capture.selection.records.size.unwrap_or(0),
    FeedbackBufferSize = GL_FEEDBACK_BUFFER_SIZE 0x0DF1 => gl.capture.feedback.records.size.unwrap_or(0),
    FeedbackBufferType = GL_FEEDBACK_BUFFER_TYPE 0x0DF2 => gl.capture.feedback.layout,
    ListBase = GL_LIST_BASE 0x0B32 => state.list_base,
    ListIndex = GL_LIST_INDEX 0x0B33 => gl.compiling.as_ref().map_or(0, |list| list.name),
    ListMode = GL_LIST_MODE 0x0B30 => gl.compiling.as_ref().map_or(0, |list| list.mode.to_gl()),

    RgbaMode = GL_RGBA_MODE 0x0C31 => config.index_bits == 0,
    IndexMode = GL_INDEX_MODE 0x0C30 => config.index_bits > 0,
    Doublebuffer = GL_DOUBLEBUFFER 0x0C32 => config.double_buffered && gl.bound_framebuffers[0].is_none(),
    Stereo = GL_STEREO 0x0C33 => false,
    AuxBuffers = GL_AUX_BUFFERS 0x0C00 => 0,
    SampleBuffers = GL_SAMPLE_BUFFERS 0x80A8 => gl.drawn_bits().1 > 1,
    Samples = GL_SAMPLES 0x80A9 => Some(gl.drawn_bits().1).filter(|&samples| samples > 1).unwrap_or(0),
    RedBits = GL_RED_BITS 0x0D52 => gl.drawn_bits().0[0],
    GreenBits = GL_GREEN_BITS 0x0D53 => gl.drawn_bits().0[1],
    BlueBits = GL_BLUE_BITS 0x0D54 => gl.drawn_bits().0[2],
    AlphaBits = GL_ALPHA_BITS 0x0D55 => gl.drawn_bits().0[3],
    IndexBits = GL_INDEX_BITS 0x0D51 => config.index_bits,
    DepthBits = GL_DEPTH_BITS 0x0D56 => gl.drawn_bits().0[4],
    StencilBits = GL_STENCIL_BITS 0x0D57 => gl.drawn_bits().0[5],
    AccumRedBits = GL_ACCUM_RED_BITS 0x0D58 => bits(gl.has_sums(), 16),
    AccumGreenBits = GL_ACCUM_GREEN_BITS 0x0D59 => bits(gl.has_sums(), 16),
    AccumBlueBits = GL_ACCUM_BLUE_BITS 0x0D5A => bits(gl.has_sums(), 16),
    AccumAlphaBits = GL_ACCUM_ALPHA_BITS 0x0D5B => bits(gl.has_sums(), 16),

    MaxLights = GL_MAX_LIGHTS 0x0D31 => MAX_LIGHTS,
    MaxClipPlanes = GL_MAX_CLIP_PLANES 0x0D32 => MAX_CLIP_PLANES,
    MaxModelviewStackDepth = GL_MAX_MODELVIEW_STACK_DEPTH 0x0D36 => MAX_MATRIX_STACK_DEPTH,
    MaxProjectionStackDepth = GL_MAX_PROJECTION_STACK_DEPTH 0x0D38 => MAX_MATRIX_STACK_DEPTH,
    MaxTextureStackDepth = GL_MAX_TEXTURE_STACK_DEPTH 0x0D39 => MAX_MATRIX_STACK_DEPTH,
    MaxListNesting = GL_MAX_LIST_NESTING 0x0B31 => MAX_LIST_NESTING,
    MaxViewportDims = GL_MAX_VIEWPORT_DIMS 0x0D3A => [gl.largest_side(); 2],
    MaxTextureUnits = GL_MAX_TEXTURE_UNITS 0x84E2 => MAX_TEXTURE_UNITS,
    MaxTextureSize = GL_MAX_TEXTURE_SIZE 0x0D33 => gl.largest_side(),
    Max3DTextureSize = GL_MAX_3D_TEXTURE_SIZE 0x8073 => MAX_3D_TEXTURE_SIZE,
    MaxCubeMapTextureSize = GL_MAX_CUBE_MAP_TEXTURE_SIZE 0x851C => MAX_CUBE_MAP_TEXTURE_SIZE,
    MaxTextureLodBias = GL_MAX_TEXTURE_LOD_BIAS 0x84FD => MAX_TEXTURE_LOD_BIAS,
    MaxAttribStackDepth = GL_MAX_ATTRIB_STACK_DEPTH 0x0D35 => MAX_ATTRIB_STACK_DEPTH,
    MaxClientAttribStackDepth = GL_MAX_CLIENT_ATTRIB_STACK_DEPTH 0x0D3B => MAX_ATTRIB_STACK_DEPTH,
    MaxNameStackDepth = GL_MAX_NAME_STACK_DEPTH 0x0D37 => MAX_NAME_STACK_DEPTH,
    MaxPixelMapTable = GL_MAX_PIXEL_MAP_TABLE 0x0D34 => MAX_PIXEL_MAP_TABLE,
    MaxEvalOrder = GL_MAX_EVAL_ORDER 0x0D30 => MAX_EVAL_ORDER,
    MaxElementsVertices = GL_MAX_ELEMENTS_VERTICES 0x80E8 => RECOMMENDED_ELEMENTS,
    MaxElementsIndices = GL_MAX_ELEMENTS_INDICES 0x80E9 => RECOMMENDED_ELEMENTS,
    SubpixelBits = GL_SUBPIXEL_BITS 0x0D50 => SUBPIXEL_BITS,
    AliasedPointSizeRange = GL_ALIASED_POINT_SIZE_RANGE 0x846D => [1.0, MAX_POINT_AND_LINE_SIZE],
    SmoothPointSizeRange = GL_SMOOTH_POINT_SIZE_RANGE 0x0B12 => [1.0, MAX_POINT_AND_LINE_SIZE],
    SmoothPointSizeGranularity = GL_SMOOTH_POINT_SIZE_GRANULARITY 0x0B13 => SIZE_GRANULARITY,
    AliasedLineWidthRange = GL_ALIASED_LINE_WIDTH_RANGE 0x846E => [1.0, MAX_POINT_AND_LINE_SIZE],
    SmoothLineWidthRange = GL_SMOOTH_LINE_WIDTH_RANGE 0x0B22 => [1.0, MAX_POINT_AND_LINE_SIZE],
    SmoothLineWidthGranularity = GL_SMOOTH_LINE_WIDTH_GRANULARITY 0x0B23 => SIZE_GRANULARITY,
    NumCompressedTextureFormats = GL_NUM_COMPRESSED_TEXTURE_FORMATS 0x86A2 => GENERAL_COMPRESSED_FORMATS.len(),
    CompressedTextureFormats = GL_COMPRESSED_TEXTURE_FORMATS 0x86A3 => GENERAL_COMPRESSED_FORMATS,

    DrawFramebufferBinding = GL_DRAW_FRAMEBUFFER_BINDING 0x8CA6 => gl.framebuffer_binding(FramebufferTarget::DrawFramebuffer),
    ReadFramebufferBinding = GL_READ_FRAMEBUFFER_BINDING 0x8CAA => gl.framebuffer_binding(FramebufferTarget::ReadFramebuffer),
    RenderbufferBinding = GL_RENDERBUFFER_BINDING 0x8CA7 => gl.bound_renderbuffer.as_ref().map_or(0, |bound| lock(bound).name),
    DrawBuffer0 = GL_DRAW_BUFFER0 0x8825 => state.color.draw_buffers[0],
    DrawBuffer1 = GL_DRAW_BUFFER1 0x8826 => state.color.draw_buffers[1],
    DrawBuffer2 = GL_DRAW_BUFFER2 0x8827 => state.color.draw_buffers[2],
    DrawBuffer3 = GL_DRAW_BUFFER3 0x8828 => state.color.draw_buffers[3],
    MaxDrawBuffers = GL_MAX_DRAW_BUFFERS 0x8824 => MAX_DRAW_BUFFERS,
    MaxColorAttachments = GL_MAX_COLOR_ATTACHMENTS 0x8CDF => MAX_COLOR_ATTACHMENTS,
    MaxRenderbufferSize = GL_MAX_RENDERBUFFER_SIZE 0x84E8 => gl.largest_side(),
    MaxSamples = GL_MAX_SAMPLES 0x8D57 => MAX_SAMPLES,
    ClipOrigin = GL_CLIP_ORIGIN 0x935C => state.transform.clip_origin,
    ClipDepthMode = GL_CLIP_DEPTH_MODE 0x935D => state.transform.clip_depth,
    PixelPackBufferBinding = GL_PIXEL_PACK_BUFFER_BINDING 0x88ED => gl.buffer_binding(BufferTarget::PixelPackBuffer),
    PixelUnpackBufferBinding = GL_PIXEL_UNPACK_BUFFER_BINDING 0x88EF => gl.buffer_binding(BufferTarget::PixelUnpackBuffer),
    TextureBindingRectangle = GL_TEXTURE_BINDING_RECTANGLE 0x84F6 => texture_binding(state, TextureTarget::TextureRectangle),
    MaxRectangleTextureSize = GL_MAX_RECTANGLE_TEXTURE_SIZE 0x84F8 => gl.largest_side(),
    MaxTextureMaxAnisotropy = GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT 0x84FF => MAX_TEXTURE_ANISOTROPY,
    BlendEquationAlpha = GL_BLEND_EQUATION_ALPHA 0x883D => state.color.blend.equations[1],
    ActiveStencilFace = GL_ACTIVE_STENCIL_FACE_EXT 0x8911 => Face::ALL[state.stencil.active],
    FogDistanceMode = GL_FOG_DISTANCE_MODE_NV 0x855A => state.fog.distance,
    MaxShininess = GL_MAX_SHININESS_NV 0x8504 => MAX_LIGHT_EXPONENT,
    MaxSpotExponent = GL_MAX_SPOT_EXPONENT_NV 0x8505 => MAX_LIGHT_EXPONENT,
    ContextFlags = GL_CONTEXT_FLAGS 0x821E => bits(gl.debug.is_asked_for, CONTEXT_FLAG_DEBUG_BIT),
    DebugLoggedMessages = GL_DEBUG_LOGGED_MESSAGES 0x9145 => gl.debug.log.len(),
    DebugNextLoggedMessageLength = GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH 0x8243 =>
        gl.debug.log.front().map_or(0, |message| message.text.len() + 1),
    DebugGroupStackDepth = GL_DEBUG_GROUP_STACK_DEPTH 0x826D => gl.debug.group_depth(),
    MaxDebugMessageLength = GL_MAX_DEBUG_MESSAGE_LENGTH 0x9143 => MAX_DEBUG_MESSAGE_LENGTH,
    MaxDebugLoggedMessages = GL_MAX_DEBUG_LOGGED_MESSAGES 0x9144 => MAX_DEBUG_LOGGED_MESSAGES,
    MaxDebugGroupStackDepth = GL_MAX_DEBUG_GROUP_STACK_DEPTH 0x826C => MAX_DEBUG_GROUP_STACK_DEPTH,
    MaxLabelLength = GL_MAX_LABEL_LENGTH 0x82E8 => MAX_LABEL_LENGTH,

    [since V2_1]
    ClampVertexColor = GL_CLAMP_VERTEX_COLOR 0x891A => state.clamp_modes[0],
    ClampFragmentColor = GL_CLAMP_FRAGMENT_COLOR 0x891B => state.clamp_modes[1],
    ClampReadColor = GL_CLAMP_READ_COLOR 0x891C => state.clamp_modes[2],
    RgbaFloatMode = GL_RGBA_FLOAT_MODE_ARB 0x8820 => gl.draws_floats(),
    FramebufferSrgbCapable = GL_FRAMEBUFFER_SRGB_CAPABLE_EXT 0x8DBA => gl.drawn_formats().iter().any(|format| format.is_srgb()),
    MaxTextureCoords = GL_MAX_TEXTURE_COORDS 0x8871 => MAX_TEXTURE_COORDS,
    MaxTextureImageUnits = GL_MAX_TEXTURE_IMAGE_UNITS 0x8872 => MAX_TEXTURE_IMAGE_UNITS,
    MaxVertexTextureImageUnits = GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS 0x8B4C => MAX_TEXTURE_IMAGE_UNITS,
    MaxCombinedTextureImageUnits = GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS 0x8B4D => MAX_COMBINED_TEXTURE_IMAGE_UNITS,
    MaxVertexAttribs = GL_MAX_VERTEX_ATTRIBS 0x8869 => MAX_VERTEX_ATTRIBS,
    MaxVertexUniformComponents = GL_MAX_VERTEX_UNIFORM_COMPONENTS 0x8B4A => MAX_UNIFORM_COMPONENTS,
    MaxFragmentUniformComponents = GL_MAX_FRAGMENT_UNIFORM_COMPONENTS 0x8B49 => MAX_UNIFORM_COMPONENTS,
    MaxVaryingFloats = GL_MAX_VARYING_FLOATS 0x8B4B => MAX_VARYING_FLOATS,
    MaxServerWaitTimeout = GL_MAX_SERVER_WAIT_TIMEOUT 0x9111 => 0,
    VertexArrayBinding = GL_VERTEX_ARRAY_BINDING 0x85B5 => gl.vertex_arrays.bound,
    SamplerBinding = GL_SAMPLER_BINDING 0x8919 => gl.sampler_binding(),
    CopyReadBufferBinding = GL_COPY_READ_BUFFER_BINDING 0x8F36 => gl.buffer_binding(BufferTarget::CopyReadBuffer),
    CopyWriteBufferBinding = GL_COPY_WRITE_BUFFER_BINDING 0x8F37 => gl.buffer_binding(BufferTarget::CopyWriteBuffer),
    CurrentProgram = GL_CURRENT_PROGRAM 0x8B8D => gl.shading.program,
    PointSpriteCoordOrigin = GL_POINT_SPRITE_COORD_ORIGIN 0x8CA0 => state.point.sprite_origin,
    StencilBackFunc = GL_STENCIL_BACK_FUNC 0x8800 => state.stencil.separate_back.func,
    StencilBackValueMask = GL_STENCIL_BACK_VALUE_MASK 0x8CA4 => state.stencil.separate_back.value_mask,
    StencilBackRef = GL_STENCIL_BACK_REF 0x8CA3 => state.stencil.separate_back.reference.clamp(0, 255),
    StencilBackFail = GL_STENCIL_BACK_FAIL 0x8801 => state.stencil.separate_back.fail,
    StencilBackPassDepthFail = GL_STENCIL_BACK_PASS_DEPTH_FAIL 0x8802 => state.stencil.separate_back.depth_fail,
    StencilBackPassDepthPass = GL_STENCIL_BACK_PASS_DEPTH_PASS 0x8803 => state.stencil.separate_back.depth_pass,
    StencilBackWritemask = GL_STENCIL_BACK_WRITEMASK 0x8CA5 => state.stencil.separate_back.write_mask,
}

impl GetParam {
    /// Whether only a texture unit with coordinates has it.
    pub(super) fn is_of_coord_set(self) -> bool {
        use GetParam::*;
        matches!(
            self,
            CurrentTextureCoords
                | CurrentRasterTextureCoords
                | TextureMatrix
                | TransposeTextureMatrix
                | TextureStackDepth
        )
    }
}

fn opaque([red, green, blue]: [f32; 3]) -> Row {
    [red, green, blue, 1.0]
}

fn corner_and_size(rect: Rect) -> [i32; 4] {
    [rect.x, rect.y, rect.width, rect.height]
}

fn bits(present: bool, bits: u32) -> u32 {
    if present { bits } else { 0 }
}

fn stencil(state: &State) -> &StencilFace {
    &state.stencil.faces[state.stencil.active]
}

fn texture_stack(state: &State) -> &MatrixStack {
    &state.matrices.texture[state.texturing.active]
}

fn texture_binding(state: &State, target: TextureTarget) -> u32 {
    lock(state.texturing.bound(state.texturing.active, target)).name
}

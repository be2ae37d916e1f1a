//! The extensions, and those of their calls that are more than another name for one of GL 1.5's.

use crate::state::State;
use crate::{ArrayData, ClientArray, Context, DataType, Result};

/// The extensions of every context. The list ends in a space, because some programs search for a name and the space
/// after it. Old games copy it into a buffer of 4,096 bytes.
pub(super) const OF_1_5: &str = "\
    GL_ARB_clip_control GL_ARB_debug_output GL_ARB_depth_buffer_float GL_ARB_depth_texture GL_ARB_draw_buffers \
    GL_ARB_framebuffer_object GL_ARB_multisample GL_ARB_multitexture GL_ARB_occlusion_query \
    GL_ARB_pixel_buffer_object GL_ARB_point_parameters GL_ARB_point_sprite GL_ARB_shadow GL_ARB_texture_border_clamp \
    GL_ARB_texture_compression GL_ARB_texture_cube_map GL_ARB_texture_env_add GL_ARB_texture_env_combine \
    GL_ARB_texture_env_crossbar GL_ARB_texture_env_dot3 GL_ARB_texture_mirrored_repeat \
    GL_ARB_texture_non_power_of_two GL_ARB_texture_rectangle GL_ARB_transpose_matrix GL_ARB_vertex_buffer_object \
    GL_ARB_window_pos GL_ATI_draw_buffers GL_EXT_abgr GL_EXT_bgra GL_EXT_blend_color GL_EXT_blend_equation_separate \
    GL_EXT_blend_func_separate GL_EXT_blend_minmax GL_EXT_blend_subtract GL_EXT_compiled_vertex_array \
    GL_EXT_copy_texture GL_EXT_draw_range_elements GL_EXT_fog_coord GL_EXT_framebuffer_blit \
    GL_EXT_framebuffer_multisample GL_EXT_framebuffer_object GL_EXT_multi_draw_arrays GL_EXT_packed_depth_stencil \
    GL_EXT_packed_pixels GL_EXT_pixel_buffer_object GL_EXT_point_parameters GL_EXT_polygon_offset \
    GL_EXT_rescale_normal GL_EXT_secondary_color GL_EXT_separate_specular_color GL_EXT_shadow_funcs \
    GL_EXT_stencil_two_side GL_EXT_stencil_wrap GL_EXT_subtexture GL_EXT_texture GL_EXT_texture3D \
    GL_EXT_texture_compression_s3tc GL_EXT_texture_cube_map GL_EXT_texture_edge_clamp GL_EXT_texture_env_add \
    GL_EXT_texture_env_combine GL_EXT_texture_env_dot3 GL_EXT_texture_filter_anisotropic GL_EXT_texture_lod_bias \
    GL_EXT_texture_object GL_EXT_texture_rectangle GL_EXT_vertex_array GL_IBM_texture_mirrored_repeat GL_KHR_debug \
    GL_NV_blend_square GL_NV_fog_distance GL_NV_light_max_exponent GL_NV_texgen_reflection GL_NV_texture_rectangle \
    GL_SGIS_generate_mipmap GL_SGIS_point_parameters GL_SGIS_texture_border_clamp GL_SGIS_texture_edge_clamp \
    GL_SGIS_texture_lod GL_WIN_phong_shading \
";

/// The extensions that only a context of OpenGL 2.1 has, in order of name.
#[rustfmt::skip]
const ADDED_BY_2_1: &[&str] = &[
    "GL_ARB_color_buffer_float",
    "GL_ARB_copy_buffer",
    "GL_ARB_draw_elements_base_vertex",
    "GL_ARB_fragment_shader",
    "GL_ARB_framebuffer_sRGB",
    "GL_ARB_half_float_pixel",
    "GL_ARB_map_buffer_range",
    "GL_ARB_sampler_objects",
    "GL_ARB_shader_objects",
    "GL_ARB_shader_texture_lod",
    "GL_ARB_shading_language_100",
    "GL_ARB_sync",
    "GL_ARB_texture_float",
    "GL_ARB_texture_rg",
    "GL_ARB_texture_storage",
    "GL_ARB_vertex_array_object",
    "GL_ARB_vertex_shader",
    "GL_EXT_framebuffer_sRGB",
    "GL_EXT_texture_sRGB",
    "GL_EXT_texture_swizzle",
];

/// What `GL_EXTENSIONS` lists at OpenGL 2.1.
pub(super) fn of_2_1(state: &State) -> String {
    let mut names: Vec<_> = OF_1_5.split_whitespace().chain(ADDED_BY_2_1.iter().copied()).collect();
    names.extend(state.has_depth_clamp.then_some("GL_ARB_depth_clamp"));
    names.sort_unstable();
    names.join(" ") + " "
}

/// The units of `glPolygonOffset` in the whole range of depth.
pub(crate) const DEPTH_STEPS: f32 = (1 << 24) as f32;

macro_rules! counted_pointers {
    ($($call:literal $method:ident $core:ident($($argument:ident: $type:ty),*) $array:ident;)*) => {$(
        #[doc = concat!("[`", stringify!($core), "`](Self::", stringify!($core), ") as `EXT_vertex_array` has it.")]
        ///
        /// `count` promises that so many elements will not change. It is kept for `glGet`.
        #[doc(alias = $call)]
        pub fn $method(&mut self, $($argument: $type,)* stride: i32, count: i32, data: impl Into<ArrayData>) -> Result {
            self.outside_begin_end($call)?;
            ensure!(count >= 0, InvalidValue, $call, "count is {count}; accepted: 0 or more");
            self.$core($($argument,)* stride, data)?;
            self.state.arrays.get_mut(ClientArray::$array).static_count = count;
            Ok(())
        }
    )*};
}

impl Context {
    counted_pointers! {
        "glVertexPointerEXT" vertex_pointer_ext vertex_pointer(size: i32, data_type: DataType) Vertex;
        "glNormalPointerEXT" normal_pointer_ext normal_pointer(data_type: DataType) Normal;
        "glColorPointerEXT" color_pointer_ext color_pointer(size: i32, data_type: DataType) Color;
        "glIndexPointerEXT" index_pointer_ext index_pointer(data_type: DataType) Index;
        "glTexCoordPointerEXT" tex_coord_pointer_ext tex_coord_pointer(size: i32, data_type: DataType) TextureCoord;
        "glEdgeFlagPointerEXT" edge_flag_pointer_ext edge_flag_pointer() EdgeFlag;
    }

    /// [`polygon_offset`](Self::polygon_offset) as `EXT_polygon_offset` has it: `bias` is a depth, not a number of steps.
    #[doc(alias = "glPolygonOffsetEXT")]
    pub fn polygon_offset_ext(&mut self, factor: f32, bias: f32) -> Result {
        self.polygon_offset(factor, bias * DEPTH_STEPS)
    }

    /// Promises that these elements of the enabled arrays will not change until they are unlocked. Draws still read them.
    #[doc(alias = "glLockArraysEXT")]
    pub fn lock_arrays_ext(&mut self, first: i32, count: i32) -> Result {
        const CALL: &str = "glLockArraysEXT";
        self.outside_begin_end(CALL)?;
        ensure!(first >= 0, InvalidValue, CALL, "first is {first}; accepted: 0 or more");
        ensure!(count > 0, InvalidValue, CALL, "count is {count}; accepted: 1 or more");
        let locked = &mut self.state.arrays.locked;
        ensure!(*locked == [0; 2], InvalidOperation, CALL, "the arrays are locked; call glUnlockArraysEXT first");
        *locked = [first, count];
        Ok(())
    }

    /// Ends the promise of [`lock_arrays_ext`](Self::lock_arrays_ext).
    #[doc(alias = "glUnlockArraysEXT")]
    pub fn unlock_arrays_ext(&mut self) -> Result {
        const CALL: &str = "glUnlockArraysEXT";
        self.outside_begin_end(CALL)?;
        ensure!(self.state.arrays.locked != [0; 2], InvalidOperation, CALL, "there was no glLockArraysEXT");
        self.state.arrays.locked = [0; 2];
        Ok(())
    }
}

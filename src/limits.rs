//! Implementation limits. They lie within wgpu's default limits.
//!
//! Only the sides of 2D textures and framebuffers vary: on a small device they are as low as 4,096. `glGet` has the
//! value in force.

/// `GL_MAX_LIGHTS`
pub const MAX_LIGHTS: usize = 8;
/// `GL_MAX_CLIP_PLANES`
pub const MAX_CLIP_PLANES: usize = 6;
/// `GL_MAX_TEXTURE_UNITS`: the units that the fixed function textures with. At OpenGL 1.5 there are no others.
pub const MAX_TEXTURE_UNITS: usize = 4;
/// `GL_MAX_TEXTURE_COORDS` of OpenGL 2.1: the units that have texture coordinates, their generation and a matrix.
pub const MAX_TEXTURE_COORDS: usize = gouraud_glsl::limits::TEXTURE_COORDS as usize;
/// `GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS` of OpenGL 2.1: the units that textures can be bound to.
pub const MAX_COMBINED_TEXTURE_IMAGE_UNITS: usize = gouraud_glsl::limits::COMBINED_SAMPLERS as usize;
/// `GL_MAX_TEXTURE_IMAGE_UNITS` and `GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS` of OpenGL 2.1: the samplers of one stage.
pub const MAX_TEXTURE_IMAGE_UNITS: usize = gouraud_glsl::limits::STAGE_SAMPLERS as usize;
/// `GL_MAX_VERTEX_ATTRIBS` of OpenGL 2.1.
pub const MAX_VERTEX_ATTRIBS: usize = gouraud_glsl::limits::VERTEX_ATTRIBUTES as usize;
/// `GL_MAX_VERTEX_UNIFORM_COMPONENTS` and `GL_MAX_FRAGMENT_UNIFORM_COMPONENTS` of OpenGL 2.1.
pub const MAX_UNIFORM_COMPONENTS: usize = gouraud_glsl::limits::UNIFORM_COMPONENTS as usize;
/// `GL_MAX_VARYING_FLOATS` of OpenGL 2.1. Most programs that have more link too.
pub const MAX_VARYING_FLOATS: usize = gouraud_glsl::limits::VARYING_FLOATS as usize;
/// `GL_MAX_MODELVIEW_STACK_DEPTH`, and that of the projection and texture stacks.
pub const MAX_MATRIX_STACK_DEPTH: usize = 64;
/// `GL_MAX_ATTRIB_STACK_DEPTH` and `GL_MAX_CLIENT_ATTRIB_STACK_DEPTH`
pub const MAX_ATTRIB_STACK_DEPTH: usize = 64;
/// `GL_MAX_NAME_STACK_DEPTH`
pub const MAX_NAME_STACK_DEPTH: usize = 128;
/// `GL_MAX_EVAL_ORDER`
pub const MAX_EVAL_ORDER: usize = 30;
/// The most grid points along one side of a `glEvalMesh`.
pub const MAX_EVAL_MESH_SIDE: u64 = 1 << 17;
/// The most that a `glEvalMesh`'s grid points times the enabled maps' control points (16 at least) may come to.
pub const MAX_EVAL_MESH_WORK: u64 = 1 << 26;
/// `GL_MAX_LIST_NESTING`
pub const MAX_LIST_NESTING: usize = 64;
/// The largest width or height of a framebuffer, renderbuffer or viewport (`GL_MAX_VIEWPORT_DIMS`).
pub const MAX_FRAMEBUFFER_SIZE: u32 = 8192;
/// `GL_MAX_TEXTURE_SIZE` and `GL_MAX_RECTANGLE_TEXTURE_SIZE`
pub const MAX_TEXTURE_SIZE: u32 = 8192;
/// `GL_MAX_3D_TEXTURE_SIZE`
pub const MAX_3D_TEXTURE_SIZE: u32 = 512;
/// `GL_MAX_CUBE_MAP_TEXTURE_SIZE`
pub const MAX_CUBE_MAP_TEXTURE_SIZE: u32 = 4096;
/// `GL_MAX_TEXTURE_MAX_ANISOTROPY_EXT`
pub const MAX_TEXTURE_ANISOTROPY: f32 = 16.0;
/// `GL_MAX_SHININESS_NV` and `GL_MAX_SPOT_EXPONENT_NV`
pub const MAX_LIGHT_EXPONENT: f32 = 128.0;
/// `GL_MAX_COLOR_ATTACHMENTS`
pub const MAX_COLOR_ATTACHMENTS: usize = 8;
/// `GL_MAX_DRAW_BUFFERS`
pub const MAX_DRAW_BUFFERS: usize = 4;
/// `GL_MAX_SAMPLES`. A renderbuffer that asks for any samples gets this many.
pub const MAX_SAMPLES: u32 = 4;
/// `GL_MAX_DEBUG_MESSAGE_LENGTH`. Like the length of a label, it counts C's terminating zero.
pub const MAX_DEBUG_MESSAGE_LENGTH: usize = 4096;
/// `GL_MAX_LABEL_LENGTH`
pub const MAX_LABEL_LENGTH: usize = 256;
/// `GL_MAX_DEBUG_LOGGED_MESSAGES`
pub const MAX_DEBUG_LOGGED_MESSAGES: usize = 64;
/// `GL_MAX_DEBUG_GROUP_STACK_DEPTH`
pub const MAX_DEBUG_GROUP_STACK_DEPTH: usize = 64;
/// The most pixels in one texture image, or in one image that is drawn or kept in a display list. Each takes 4 to 16 bytes in a texture.
pub const MAX_IMAGE_PIXELS: usize = 1 << 27;
/// `GL_MAX_PIXEL_MAP_TABLE`
pub const MAX_PIXEL_MAP_TABLE: usize = 1 << 16;
/// `GL_MAX_TEXTURE_LOD_BIAS`
pub const MAX_TEXTURE_LOD_BIAS: f32 = 15.0;
/// The largest point size and line width, smooth or not. The smallest is 1.
pub const MAX_POINT_AND_LINE_SIZE: f32 = 255.0;
/// The most names in use at once, for each kind of object.
pub const MAX_NAMES: usize = 1 << 22;
/// The most display lists that one `glCallList` may run, so that lists which call each other cannot run for ever.
pub const MAX_NESTED_LIST_CALLS: u32 = 1 << 24;
/// The most calls in one display list. An array draw counts as one, but must not stand for more itself.
pub const MAX_LIST_COMMANDS: usize = 1 << 25;
/// The most elements in one array draw, and the most names in one `glCallLists`.
pub const MAX_DRAW_COUNT: usize = 1 << 28;
/// The most bytes in a buffer object.
pub const MAX_BUFFER_SIZE: usize = 1 << 30;

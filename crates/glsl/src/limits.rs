//! What a shader may use. Past a limit, compiling or linking fails with a log that names it.

/// Generic vertex attributes: `gl_MaxVertexAttribs`.
pub const VERTEX_ATTRIBUTES: u32 = 16;
/// Sets of texture coordinates: `gl_MaxTextureCoords`.
pub const TEXTURE_COORDS: u32 = 8;
/// `gl_MaxLights`.
pub const LIGHTS: u32 = 8;
/// `gl_MaxClipPlanes`.
pub const CLIP_PLANES: u32 = 6;
/// Texture units of the fixed function: `gl_MaxTextureUnits`.
pub const FIXED_TEXTURE_UNITS: u32 = 4;
/// Samplers that one stage uses: `gl_MaxTextureImageUnits` and `gl_MaxVertexTextureImageUnits`.
pub const STAGE_SAMPLERS: u32 = 16;
/// `gl_MaxCombinedTextureImageUnits`.
pub const COMBINED_SAMPLERS: u32 = 32;
/// `gl_MaxDrawBuffers`.
pub const DRAW_BUFFERS: u32 = 4;
/// `gl_MaxVaryingFloats`. The linker accepts more, up to [`VARYING_SLOTS`].
pub const VARYING_FLOATS: u32 = 32;
/// Vectors that a fragment stage reads from the vertex stage, built-in ones included.
pub const VARYING_SLOTS: u32 = 15;
/// Components of one stage's own uniforms: `gl_MaxVertexUniformComponents` and `gl_MaxFragmentUniformComponents`.
pub const UNIFORM_COMPONENTS: u32 = 4096;
/// Rows of a program's uniforms and built-in state together.
pub const UNIFORM_ROWS: u32 = 4096;

/// Bytes of one shader's source.
pub const SOURCE_BYTES: usize = 4 << 20;
/// Bytes of one name or number.
pub const TOKEN_BYTES: usize = 1 << 15;
/// Bytes of the name of a global variable, a function, a structure or a member.
pub const GLOBAL_NAME_BYTES: usize = 1024;
/// Tokens that the preprocessor handles for one shader, counting each step of each macro's expansion, and a long
/// token as several.
pub const EXPANDED_TOKENS: usize = 1 << 21;
/// Levels of statements, brackets and operators inside one another, or of macro calls in each other's arguments.
pub const NESTING: usize = 128;
/// Levels of structures inside one another.
pub const STRUCT_NESTING: usize = 16;
/// Scalars, vectors and matrix columns in one array or structure.
pub const TYPE_ROWS: u32 = 4096;
/// Functions of one name in one shader.
pub const OVERLOADS: usize = 256;
/// Operations on scalars and vectors in one shader, and in one stage once its calls are inlined.
pub const OPERATIONS: usize = 1 << 18;
/// Those of a stage's operations that remain when the constant and the unused have gone.
pub const PRINTED_OPERATIONS: usize = 1 << 15;
/// Levels of calls and statements inside one another, counted from `main`.
pub const CALL_NESTING: usize = 256;
/// Levels of branches and loops that remain inside one another, once calls are inlined. Browsers accept few more.
pub const CONTROL_NESTING: usize = 56;
/// Scalars, vectors and matrix columns in all the arrays that a stage indexes at run time, uniforms apart.
pub const PRIVATE_ROWS: u32 = 4096;
/// Turns that the loops of one run of a stage take together. After that each loop ends at once. It is no error.
pub const LOOP_TURNS: u32 = 65_535;

// The uber-shader's bindings, constants and varyings.
//
// The files of the uber-shader are joined, and filtered by the marks in their comments, which
// src/device/marks.rs explains. They remove what a draw's shape does not use: WGSL's own constants cannot
// remove a binding, an attribute or a varying.

struct View {
    // To wgpu's clip space.
    projection: mat4x4f,
    // From the magnitudes of eye coordinates to the most that rounding can have moved clip coordinates.
    slack: mat4x4f,
    // The enabled planes, one a column, padded with zeroes.
    clip_planes: array<mat4x4f, 2>,
    // In colour-index mode, `r` is the fog index.
    fog_color: vec4f,
    // Slope and offset of linear fog, then the density.
    fog: vec3f,
    alpha_reference: f32,
    source_scale: vec3f,
    alpha_func: u32,
    // From wgpu's normalised coordinates to GL's window, with depth as it is stored.
    viewport_scale: vec3f,
    logic_op: u32,
    viewport_offset: vec3f,
    // The alpha reference in 255ths.
    alpha_level: f32,
    // From window coordinates to clip space, over the whole target and a margin.
    window_scale: vec3f,
    logic_write_mask: u32,
    window_offset: vec3f,
    index_mask: u32,
    // From the target's pixel coordinates to GL's: an offset, and the sign of y.
    fragment_to_window: vec3f,
    samples: f32,
    // The polygon offset's factor and constant: for edges, then for corners.
    outline_offsets: vec4f,
    // The sign of a front face's area, then 1 if front faces are culled, and 1 if back faces are.
    facing: vec3f,
    line_pattern: u32,
    point_attenuation: vec3f,
    line_factor: f32,
    // The least and the greatest size, and the size below which a point fades.
    point_limits: vec3f,
    sample_mask: u32,
    // From the centre of a pixel to the one sample in that mask, in the window: see src/draw/centering.rs.
    sample_offset: vec4f,
    // The scissor's first pixel, where the device's own lets samples before it through.
    scissor_corner: vec4f,
}

struct Unit {
    matrix: mat4x4f,
    // For s, t, r and q: the object or the eye plane, whichever the mode uses.
    planes: mat4x4f,
    env_color: vec4f,
    border_color: vec4f,
    // Of the base level, without its border.
    size: vec3f,
    lod_bias: f32,
    min_lod: f32,
    max_lod: f32,
    last_level: f32,
}

// What steers control flow. It must not be a uniform: see lighting.wgsl.
struct Control {
    // For each unit: the RGB combiner, the alpha combiner, the sampler and the generators.
    units: array<vec4u, 4>,
    // Two bits for how fog thickens, then how its distance is measured.
    fog_mode: u32,
}

struct ControlBlock {
    control: Control,
    polygon_stipple: array<u32, 32>,
}

// In colour-index mode `emission` holds the indexes. The last lanes are read as integers, since a
// float attribute need not keep its bits.
struct PackedMaterial {
    emission_shininess: vec4f,
    ambient_flags: vec4u,
    diffuse: vec4f,
    // `w` is the place of the back material in `back_materials`.
    specular_back: vec4u,
}

// What may change within one draw.
struct Object {
    modelview: mat4x4f,
    material: PackedMaterial,
    // For vertices that bring none.
    color: vec4f,
    // The bits of the line width or point size, then the corner and the size of unit 0's tile in the atlas.
    size_tile: vec4u,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<uniform> scene: GlLights;
@group(0) @binding(2) var<uniform> units: array<Unit, 4>;
@group(0) @binding(3) var<storage> block: ControlBlock;
//#if OBJECT_TEXTURES
@group(0) @binding(4) var objects: texture_2d<u32>;
@group(0) @binding(5) var back_materials: texture_2d<u32>;
//#else
@group(0) @binding(4) var<storage> objects: array<Object>;
@group(0) @binding(5) var<storage> back_materials: array<PackedMaterial>;
//#end
@group(0) @binding(6) var<storage> image_words: array<u32>;

// A specialised variant reads these where the uber-shader reads its buffers.
//#if SPECIALISED
// The flags on which all of a draw's objects agree, and their values.
override KNOWN_FLAGS: u32;
override FLAGS: u32;
// Four bits for each light, as `gl_add_light` takes them.
override LIGHT_KINDS: u32;
override FOG_MODE: u32;
//#each UNIT
override UNIT_N_RGB: u32;
override UNIT_N_ALPHA: u32;
override UNIT_N_SAMPLER: u32;
override UNIT_N_GENERATORS: u32;
fn control_N() -> vec4u { return vec4u(UNIT_N_RGB, UNIT_N_ALPHA, UNIT_N_SAMPLER, UNIT_N_GENERATORS); }
//#end
fn fog_mode() -> u32 { return FOG_MODE; }
fn has(flags: u32, bit: u32) -> bool { return (select(flags, FLAGS, (KNOWN_FLAGS & bit) != 0u) & bit) != 0u; }
//#else
//#each UNIT
fn control_N() -> vec4u { return block.control.units[N]; }
//#end
fn fog_mode() -> u32 { return block.control.fog_mode; }
fn has(flags: u32, bit: u32) -> bool { return (flags & bit) != 0u; }
//#end

struct Varyings {
    // Invariant, so that drawing in several passes survives a change of variant.
    @builtin(position) @invariant position: vec4f,
//#if PER_PIXEL
    // In eye space. The normal's length is interpolated apart, in `w`.
    @location(0) eye: vec4f,
    @location(1) normal: vec4f,
    // The materials, with the fog coordinate and the flags in their spare lanes. A device need offer only 15 varyings.
    @location(2) emission_shininess: vec4f,
    @location(3) ambient_fog: vec4f,
    @location(4) diffuse: vec4f,
    @location(5) specular_flags: vec4f,
    @location(6) back_emission_shininess: vec4f, //? BACK_COLORS
    @location(7) back_ambient: vec3f, //? BACK_COLORS
    @location(8) back_diffuse: vec4f, //? BACK_COLORS
    @location(9) back_specular: vec3f, //? BACK_COLORS
//#else
//#if FLAT
    @location(0) @interpolate(flat) color: vec4f,
    @location(1) @interpolate(flat) back_color: vec4f, //? BACK_COLORS
    @location(2) @interpolate(flat) secondary: vec3f, //? SECONDARY
    @location(3) @interpolate(flat) back_secondary: vec3f, //? SECONDARY BACK_COLORS
//#else
    @location(0) color: vec4f,
    @location(1) back_color: vec4f, //? BACK_COLORS
    @location(2) secondary: vec3f, //? SECONDARY
    @location(3) back_secondary: vec3f, //? SECONDARY BACK_COLORS
//#end
    @location(4) fog: f32, //? FOG
    @location(5) clip: vec4f, //? CLIP
    @location(6) more_clip: vec4f, //? MORE_CLIP
//#end
    // Where a line, point or image lies in the window: see fragment.wgsl.
    @location(7) @interpolate(flat) frame: vec4f, //? FRAME
    @location(8) @interpolate(flat) extent: vec4f, //? EXTENT
    // How far away, in pixels, a line's varyings have the values that belong here.
    @location(9) @interpolate(linear) lag: vec2f, //? LINES ALIASED
    @location(14) @interpolate(flat) tile: vec4f, //? TILED
//#each UNIT
    @location(10 + N) tex_coord_N: vec4f,
//#end
}

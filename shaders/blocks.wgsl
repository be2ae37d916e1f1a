// The blocks of state that every draw can read. src/program/blocks.rs fills them.
//
// src/program/library.rs explains how a shader is made of these files. The switches, which are in capitals, are those of
// src/program/key.rs. `Vertex`, `Instance`, `Varyings` and `Fragment` have only the members that a draw needs, so
// src/program/ writes them.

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
    // The source's factor where the shader applies that, and GL's blend colour where it does all the blending.
    blend_color: vec4f,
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
    sample_offset: vec2f,
    // The factor and the constant of a polygon offset that the fragment stage applies.
    fill_offset: vec2f,
    // From GL's clip space to wgpu's: the factor for y, and the shares of z and w in the new z.
    clip_conversion: vec3f,
    // 1 if a point sprite's t rises with the window's y, and otherwise -1.
    sprite_direction: f32,
    // The scissor's first pixel, where the device's own lets samples before it through.
    scissor_corner: vec2f,
    // For blend.wgsl, which explains their bits.
    blend_factors: u32,
    blend_modes: u32,
    // For lines and points: the least and the greatest depth of a corner, and how far beyond the near and the far plane
    // they are drawn.
    outline_depths: vec3f,
    alpha_func: u32,
}

// What a look-up needs to know of a texture.
struct Image {
    border_color: vec4f,
    // Of the base level, without its border.
    size: vec3f,
    lod_bias: f32,
    min_lod: f32,
    max_lod: f32,
    last_level: f32,
    // For each component, where it comes from: one of the four, then zero or one.
    swizzle: vec4u,
}

// A set of texture coordinates, and for the first four the texture unit that uses it.
struct Unit {
    matrix: mat4x4f,
    // For s, t, r and q: the object or the eye plane, whichever the mode uses.
    planes: mat4x4f,
    env_color: vec4f,
    image: Image,
}

// The packed words that steer control flow. They must not be uniforms: see lighting.wgsl.
struct Control {
    // For each unit. fixed/combine.wgsl and sampling.wgsl explain their bits.
    color_combiners: array<u32, 4>,
    alpha_combiners: array<u32, 4>,
    samplers: array<u32, 4>,
    // For each set of coordinates: four bits for the mode of each generator, then `REPLACES_COORDS`.
    generators: array<u32, 8>,
    // Two bits for how fog thickens, then how its distance is measured.
    fog_mode: u32,
}

struct ControlBlock {
    control: Control,
    polygon_stipple: array<u32, 32>,
}

@group(0) @binding(0) var<uniform> view: View;
@group(0) @binding(1) var<uniform> scene: GlLights;
@group(0) @binding(2) var<uniform> units: array<Unit, 8>;
@group(0) @binding(3) var<storage> block: ControlBlock;
@group(0) @binding(6) var<storage> image_words: array<u32>;

// One draw's own rows: a program's uniforms and images, then the current values of attributes that have no array.
@group(3) @binding(1) var<uniform> uniforms: array<vec4u, UNIFORM_ROWS>;
@group(3) @binding(2) var<storage> steering_uniforms: array<vec4u, UNIFORM_ROWS>;

// A specialised variant has as constants what the uber-shader reads from its buffers. `KNOWN_FLAGS` are the flags on
// which all of the draw's objects agree.
//#if SPECIALISED
fn color_combiner_N() -> u32 { return KNOWN_CONTROL.color_combiners[N]; }
fn alpha_combiner_N() -> u32 { return KNOWN_CONTROL.alpha_combiners[N]; }
fn unit_sampler_word_N() -> u32 { return KNOWN_CONTROL.samplers[N]; }
fn generator_word_N() -> u32 { return KNOWN_CONTROL.generators[N]; }
fn fog_word() -> u32 { return KNOWN_CONTROL.fog_mode; }
fn has(flags: u32, bit: u32) -> bool { return (select(flags, FLAGS, (KNOWN_FLAGS & bit) != 0u) & bit) != 0u; }
//#else
fn color_combiner_N() -> u32 { return block.control.color_combiners[N]; }
fn alpha_combiner_N() -> u32 { return block.control.alpha_combiners[N]; }
fn unit_sampler_word_N() -> u32 { return block.control.samplers[N]; }
fn generator_word_N() -> u32 { return block.control.generators[N]; }
fn fog_word() -> u32 { return block.control.fog_mode; }
fn has(flags: u32, bit: u32) -> bool { return (flags & bit) != 0u; }
//#end

// Transfers that wgpu's own commands cannot make: see `Blit` in src/draw/transfer.rs.
// One triangle covers the target. The marks are those of the uber-shader.

struct Blit {
    scale: vec4f,
    bias: vec4f,
    table_starts: vec4u,
    table_lengths: vec4u,
    // The corner of the area in the target, where that is in the source, and the step for each pixel.
    area: vec2f,
    corner: vec2f,
    step: vec2f,
    index_shift: i32,
    index_offset: i32,
    slice: i32,
    next_slice_share: f32,
    keep: f32,
}

@group(0) @binding(0) var<uniform> blit: Blit;
@group(0) @binding(1) var source: texture_2d<f32>; //? FROM_FLOATS !FROM_SAMPLES !FROM_VOLUME
@group(0) @binding(1) var source: texture_multisampled_2d<f32>; //? FROM_FLOATS FROM_SAMPLES
@group(0) @binding(1) var source: texture_3d<f32>; //? FROM_VOLUME
@group(0) @binding(1) var source: texture_2d<u32>; //? FROM_STENCIL !FROM_SAMPLES
@group(0) @binding(1) var source: texture_multisampled_2d<u32>; //? FROM_STENCIL FROM_SAMPLES
// A copy of the target.
@group(0) @binding(2) var before: texture_2d<f32>; //? KEEPS
@group(0) @binding(3) var<storage> tables: array<u32>;

struct Corner {
    @builtin(position) position: vec4f,
    // A shader cannot write stencil values, so each bit has a draw. 0 stands for the one that clears them all.
    @location(0) @interpolate(flat) stencil_bit: u32,
}

@vertex
fn cover(@builtin(vertex_index) corner: u32, @builtin(instance_index) stencil_bit: u32) -> Corner {
    let position = vec2f(f32(corner & 1u), f32(corner >> 1u)) * 4.0 - 1.0;
    return Corner(vec4f(position, 0.0, 1.0), stencil_bit);
}

// For the trial of src/device/queries.rs.
@fragment
fn blacken() -> @location(0) vec4f {
    return vec4f();
}

//#if FROM_FLOATS|FROM_STENCIL
fn within(texel: vec2f) -> vec2i {
    return vec2i(clamp(texel, vec2f(), vec2f(textureDimensions(source).xy) - 1.0));
}
//#end

//#if FROM_FLOATS
// `which` is a sample, or 0.
fn load(texel: vec2f, which: i32) -> vec4f {
//#if FROM_VOLUME
    let next = min(blit.slice + 1, i32(textureDimensions(source).z) - 1);
    let near = textureLoad(source, vec3i(within(texel), blit.slice), 0);
    return mix(near, textureLoad(source, vec3i(within(texel), next), 0), blit.next_slice_share);
//#else
    var value = textureLoad(source, within(texel), which);
    // llvmpipe scales 24 bits by a float that is slightly too large. This finds them again, and scales them exactly.
    let steps = round(value.r * 16777216.0 - 2.0 * value.r); //? FROM_SKEWED_DEPTHS
    value.r = select((steps + steps / 16777216.0) / 16777216.0, 1.0, value.r >= 1.0); //? FROM_SKEWED_DEPTHS
    return value;
//#end
}

fn load_between(place: vec2f) -> vec4f {
    let low = floor(place - 0.5);
    let share = place - 0.5 - low;
    let below = mix(load(low, 0), load(low + vec2f(1.0, 0.0), 0), share.x);
    return mix(below, mix(load(low + vec2f(0.0, 1.0), 0), load(low + 1.0, 0), share.x), share.y);
}
//#end

fn look_up(entries: vec4u) -> vec4f {
    let at = blit.table_starts + entries;
    return bitcast<vec4f>(vec4u(tables[at.x], tables[at.y], tables[at.z], tables[at.w]));
}

fn shifted(index: u32) -> u32 {
    let places = u32(abs(blit.index_shift));
    let moved = select(index << places, index >> places, blit.index_shift < 0);
    return select(moved, 0u, places > 31u) + u32(blit.index_offset);
}

@fragment
fn fill(
    in: Corner,
    @builtin(sample_index) sample: u32, //? EACH_SAMPLE
)
    -> @location(0) vec4f //? TO_COLORS
    -> @builtin(frag_depth) f32 //? DEPTHS !TO_COLORS
{
    let sample = 0u; //? !EACH_SAMPLE
    let place = blit.corner + (floor(in.position.xy) + 0.5 - blit.area) * blit.step;
    var value = vec4f();
    value = load(floor(place), i32(sample)); //? FROM_FLOATS !LINEAR
    value = load_between(place); //? FROM_FLOATS LINEAR

//#if INDEXES
    var index = shifted(pack4x8unorm(value)); //? !FROM_STENCIL
    var index = shifted(textureLoad(source, within(floor(place)), i32(sample)).r); //? FROM_STENCIL
    index = tables[index & (blit.table_lengths.x - 1u)]; //? INDEX_TABLE
    value = unpack4x8unorm(index);
    value = look_up(vec4u(index) & (blit.table_lengths - 1u)); //? COLOR_TABLES
//#if !TO_COLORS
    if (index & in.stencil_bit) != in.stencil_bit {
        discard;
    }
//#end
//#else
    value = vec4f(bitcast<f32>(pack4x8unorm(value))); //? DEPTHS FROM_COLORS
    value = value * blit.scale + blit.bias;
    value = look_up(vec4u(saturate(value) * vec4f(blit.table_lengths - 1u) + 0.5)); //? COLOR_TABLES
    value += blit.keep * textureLoad(before, vec2i(in.position.xy), 0); //? KEEPS
    value = decode_srgb(value); //? LINEAR_OUTPUT
    value = unpack4x8unorm(bitcast<u32>(saturate(value.r))); //? DEPTHS TO_COLORS
    return saturate(value.r); //? DEPTHS !TO_COLORS
//#end
    return value; //? TO_COLORS
}

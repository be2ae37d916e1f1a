// Transfers that wgpu's own commands cannot make: see `Blit` in src/draw/transfer.rs.
// One triangle covers the target. The switches are those of `BlitShape` in src/device/blit.rs.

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
    sample: u32,
}

@group(0) @binding(0) var<uniform> blit: Blit;
// A copy of the target.
@group(0) @binding(2) var before: texture_2d<f32>;
@group(0) @binding(3) var<storage> tables: array<u32>;

//#if FROM_STENCIL
alias Component = u32;
//#else
alias Component = f32;
//#end

//#if FROM_VOLUME
@group(0) @binding(1) var source: texture_3d<Component>;
//#end
//#if FROM_SAMPLES
@group(0) @binding(1) var source: texture_multisampled_2d<Component>;
//#end
//#if !FROM_VOLUME && !FROM_SAMPLES
@group(0) @binding(1) var source: texture_2d<Component>;
//#end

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

// For the trial of src/device/queries/trial.rs.
@fragment
fn blacken() -> @location(0) vec4f {
    return vec4f();
}

// Asking for the sample makes the fragment stage run for each.
//#if EACH_SAMPLE
struct Pixel {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) stencil_bit: u32,
    @builtin(sample_index) sample: u32,
}

// The sample to read from the source.
fn sample_of(in: Pixel) -> i32 {
    if ONE_SAMPLE {
        // Metal ignores a pipeline's mask of samples.
        if in.sample != blit.sample {
            discard;
        }
        return 0;
    } else {
        return i32(in.sample);
    }
}
//#else
alias Pixel = Corner;

fn sample_of(in: Pixel) -> i32 {
    if ONE_SAMPLE {
        return i32(blit.sample);
    } else {
        return 0;
    }
}
//#end

// Where a pixel's centre is in the source.
fn place_of(in: Pixel) -> vec2f {
    return blit.corner + (floor(in.position.xy) + 0.5 - blit.area) * blit.step;
}

fn within(texel: vec2f) -> vec2i {
    return vec2i(clamp(texel, vec2f(), vec2f(textureDimensions(source).xy) - 1.0));
}

// llvmpipe scales 24 bits by a float that is slightly too large. This finds them again, and scales them exactly.
fn unskewed(depth: f32) -> f32 {
    let steps = round(depth * 16777216.0 - 2.0 * depth);
    return select((steps + steps / 16777216.0) / 16777216.0, 1.0, depth >= 1.0);
}

fn load(texel: vec2f, sample: i32) -> vec4f {
    let at = within(texel);
    if FROM_VOLUME {
        let next = min(blit.slice + 1, i32(textureDimensions(source).z) - 1);
        let near = textureLoad(source, vec3i(at, blit.slice), 0);
        return mix(near, textureLoad(source, vec3i(at, next), 0), blit.next_slice_share);
    } else if RESOLVES {
        let sum = textureLoad(source, at, 0) + textureLoad(source, at, 1) + textureLoad(source, at, 2);
        return 0.25 * (sum + textureLoad(source, at, 3));
    } else if FROM_SKEWED_DEPTHS {
        return vec4f(unskewed(textureLoad(source, at, sample).r));
    } else {
        return textureLoad(source, at, sample);
    }
}

fn load_between(place: vec2f) -> vec4f {
    let low = floor(place - 0.5);
    let share = place - 0.5 - low;
    let below = mix(load(low, 0), load(low + vec2f(1.0, 0.0), 0), share.x);
    return mix(below, mix(load(low + vec2f(0.0, 1.0), 0), load(low + 1.0, 0), share.x), share.y);
}

fn source_value(in: Pixel) -> vec4f {
    if !FROM_FLOATS {
        return vec4f();
    } else if LINEAR {
        return load_between(place_of(in));
    } else {
        return load(floor(place_of(in)), sample_of(in));
    }
}

fn source_index(in: Pixel) -> u32 {
    if FROM_STENCIL {
        return textureLoad(source, within(floor(place_of(in))), sample_of(in)).r;
    } else {
        return pack4x8unorm(source_value(in));
    }
}

fn look_up(entries: vec4u) -> vec4f {
    let at = blit.table_starts + entries;
    return bitcast<vec4f>(vec4u(tables[at.x], tables[at.y], tables[at.z], tables[at.w]));
}

fn converted_index(in: Pixel) -> u32 {
    let given = source_index(in);
    let places = u32(abs(blit.index_shift));
    let moved = select(given << places, given >> places, blit.index_shift < 0);
    var index = select(moved, 0u, places > 31u) + u32(blit.index_offset);
    if INDEX_TABLE { index = tables[index & (blit.table_lengths.x - 1u)]; }
    return index;
}

fn converted_depth(in: Pixel) -> f32 {
    let value = source_value(in);
    var depth = value.r;
    if FROM_COLORS { depth = bitcast<f32>(pack4x8unorm(value)); }
    return saturate(depth * blit.scale.r + blit.bias.r);
}

fn converted_color(in: Pixel) -> vec4f {
    // A component that the source's format lacks is scaled by zero, and may hold an infinity.
    var color = select(source_value(in), vec4f(), blit.scale == vec4f()) * blit.scale + blit.bias;
    if COLOR_TABLES { color = look_up(vec4u(saturate(color) * vec4f(blit.table_lengths - 1u) + 0.5)); }
    if KEEPS { color += blit.keep * textureLoad(before, vec2i(in.position.xy), 0); }
    if TO_SHORTS_IN_FLOATS { color = round(saturate(color) * 65535.0) / 65535.0; }
    if LINEAR_OUTPUT { color = decode_srgb(color); }
    return color;
}

//#if TO_COLORS
fn stored_value(in: Pixel) -> vec4f {
    if INDEXES && COLOR_TABLES {
        return look_up(vec4u(converted_index(in)) & (blit.table_lengths - 1u));
    } else if INDEXES {
        return unpack4x8unorm(converted_index(in));
    } else if DEPTHS {
        return unpack4x8unorm(bitcast<u32>(converted_depth(in)));
    } else {
        return converted_color(in);
    }
}

@fragment
fn fill(in: Pixel) -> @location(0) vec4f {
    return stored_value(in);
}
//#end

//#if DEPTHS && !TO_COLORS
@fragment
fn fill(in: Pixel) -> @builtin(frag_depth) f32 {
    return converted_depth(in);
}
//#end

//#if INDEXES && !TO_COLORS
@fragment
fn fill(in: Pixel) {
    if (converted_index(in) & in.stencil_bit) != in.stencil_bit {
        discard;
    }
}
//#end

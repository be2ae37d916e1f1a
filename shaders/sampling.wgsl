// Texture look-ups. The device's samplers serve where they can do what GL asks. They have no
// border colour, so that is blended in here. Depths and border texels are filtered here whole.

// The sampler word: four bits for each axis's wrap mode, then these.
const MAGNIFY_LINEAR = 1u << 12u;
const MINIFY_LINEAR = 1u << 13u;
const BLEND_LEVELS = 1u << 14u;
const HAS_BORDER = 1u << 15u;
const COMPARES = 1u << 16u;
const HAS_BIAS = 1u << 17u;
const COMPARE_FUNC_SHIFT = 20u;
const DIMENSIONS_SHIFT = 24u;
const COLOR_IS_RED = 1u << 26u;
const NO_COLOR = 1u << 27u;
const ALPHA_IS_RED = 1u << 28u;
const NO_ALPHA = 1u << 29u;
const REPLACES_COORDS = 1u << 30u;

const REPEAT = vec3u(0u);
const MIRRORED_REPEAT = vec3u(1u);
const CLAMP = vec3u(3u);
const CLAMP_TO_BORDER = vec3u(4u);

fn wrap_modes(word: u32) -> vec3u {
    return (vec3u(word) >> vec3u(0u, 4u, 8u)) & vec3u(15u);
}

// Every format is stored as RGBA. This gives what a look-up in the texture's own format returns.
fn as_format(stored: vec4f, word: u32) -> vec4f {
    let color = select(select(stored.rgb, stored.rrr, (word & COLOR_IS_RED) != 0u), vec3f(), (word & NO_COLOR) != 0u);
    return vec4f(color, select(select(stored.a, stored.r, (word & ALPHA_IS_RED) != 0u), 1.0, (word & NO_ALPHA) != 0u));
}

// The low bits of a GL comparison say whether less, equal and greater pass.
fn compare(func: u32, value: f32, reference: f32) -> bool {
    return (func & select(select(4u, 2u, value == reference), 1u, value < reference)) != 0u;
}

// The share of a linear look-up that falls on texels rather than on the border.
fn share_inside(coord: vec3f, size: vec3f, word: u32) -> f32 {
    let modes = wrap_modes(word);
    let texel = select(coord, saturate(coord), modes == CLAMP) * size;
    let share = select(vec3f(1.0), saturate(min(texel, size - texel) + 0.5), modes >= CLAMP);
    return share.x * share.y * share.z;
}

// The same for a nearest look-up, which only CLAMP_TO_BORDER takes outside.
fn is_inside(coord: vec3f, word: u32) -> bool {
    return !any((wrap_modes(word) == CLAMP_TO_BORDER) & ((coord < vec3f()) | (coord >= vec3f(1.0))));
}

// How a level of detail is filtered. `level` has a fraction if two levels are blended.
struct Detail {
    lod: f32,
    level: f32,
    linear_filter: bool,
}

// -1 and `size` stand for the border. Floats, because integer division is slow on some devices.
fn wrap_texel(texel: vec3f, size: vec3f, modes: vec3u, linear_filter: bool) -> vec3f {
    let period = select(size, 2.0 * size, modes == MIRRORED_REPEAT);
    let repeated = texel - period * floor((texel + 0.5) / period);
    let mirrored = select(repeated, period - 1.0 - repeated, repeated >= size);
    let reach = vec3f((modes == CLAMP_TO_BORDER) | ((modes == CLAMP) & vec3(linear_filter)));
    return select(clamp(texel, -reach, size - 1.0 + reach), mirrored, modes <= MIRRORED_REPEAT);
}

struct CubeFace {
    // The directions of s and t, and the normal.
    axes: mat3x3f,
    layer: f32,
}

fn cube_face(direction: vec3f) -> CubeFace {
    let size = abs(direction);
    let is_x = size.x >= max(size.y, size.z);
    let is_y = !is_x && size.y >= size.z;
    let axis = vec3f(vec3(is_x, is_y, !is_x && !is_y));
    let negative = dot(axis, direction) < 0.0;
    let normal = select(axis, -axis, negative);
    let t = select(vec3f(0.0, -1.0, 0.0), vec3f(0.0, 0.0, normal.y), is_y);
    return CubeFace(mat3x3f(cross(normal, t), t, normal), 2.0 * axis.y + 4.0 * axis.z + f32(negative));
}

fn on_face(face: CubeFace, direction: vec3f) -> vec3f {
    let along = direction * face.axes;
    return vec3f(along.xy / along.z * 0.5 + 0.5, face.layer);
}

//#each UNIT
@group(1) @binding(N) var texture_N: texture_2d<f32>; //? UNIT_N_FLAT !UNIT_N_SHADOW
@group(1) @binding(N) var texture_N: texture_depth_2d; //? UNIT_N_SHADOW
@group(1) @binding(N) var texture_N: texture_3d<f32>; //? UNIT_N_3D
@group(1) @binding(N) var texture_N: texture_cube<f32>; //? UNIT_N_CUBE !UNIT_N_EXACT
@group(1) @binding(N) var texture_N: texture_2d_array<f32>; //? UNIT_N_CUBE UNIT_N_EXACT
@group(1) @binding(10 + N) var sampler_N: sampler; //? !UNIT_N_SHADOW
@group(1) @binding(10 + N) var sampler_N: sampler_comparison; //? UNIT_N_SHADOW

//#if UNIT_N_EXACT|UNIT_N_BY_LEVEL
// `steps` is the change of the coordinates from pixel to pixel, across and down.
fn detail_N(steps: mat2x3f) -> Detail {
    let word = control_N().z;
    let across = steps[0] * units[N].size;
    let down = steps[1] * units[N].size;
    let natural = 0.5 * log2(max(max(dot(across, across), dot(down, down)), 1e-30));
    let lod = min(max(natural + units[N].lod_bias, units[N].min_lod), units[N].max_lod);
    let level = clamp(select(ceil(lod - 0.5), lod, (word & BLEND_LEVELS) != 0u), 0.0, units[N].last_level);
    return Detail(lod, level, (word & select(MAGNIFY_LINEAR, MINIFY_LINEAR, lod > 0.0)) != 0u);
}

fn level_size_N(level: u32) -> vec3f {
    return vec3f(max(vec3u(units[N].size) >> vec3u(level), vec3u(1u)));
}
//#end

//#if UNIT_N_BY_LEVEL
// The border has a different share of each of two blended levels. Shifting the level of detail
// towards the one with more texels gives both their weights in one look-up.
fn sample_by_level_N(coord: vec3f) -> vec4f {
    let word = control_N().z;
    let detail = detail_N(mat2x3f(dpdx(coord), dpdy(coord)));
    let blend = fract(detail.level);
    let shares = vec2f(
        share_inside(coord, level_size_N(u32(detail.level)), word),
        share_inside(coord, level_size_N(u32(detail.level) + 1u), word),
    );
    let weights = vec2f(1.0 - blend, blend) * select(vec2f(f32(is_inside(coord, word))), shares, detail.linear_filter);
    let share = weights.x + weights.y;
    let lod = select(detail.lod, floor(detail.level) + weights.y / max(share, 1e-6), blend * share > 0.0);
    let color = textureSampleLevel(texture_N, sampler_N, coord.xy, lod); //? !UNIT_N_3D
    let color = textureSampleLevel(texture_N, sampler_N, coord, lod); //? UNIT_N_3D
    return mix(units[N].border_color, color, share);
}
//#end

//#if UNIT_N_EXACT
fn filter_level_N(coord: vec3f, reference: f32, level: u32, linear_filter: bool) -> vec4f {
    let word = control_N().z;
    let modes = wrap_modes(word);
    let dimensions = (word >> DIMENSIONS_SHIFT) & 3u;
    let base_size = vec3u(units[N].size);
    let size = level_size_N(level);

    // Images with a border form no mipmap chain, so they lie side by side in one level.
    let has_border = (word & HAS_BORDER) != 0u;
    let in_use = vec3u(0u, 1u, 2u) < vec3u(dimensions);
    var origin = vec3f(in_use & vec3(has_border));
    for (var earlier = 0u; earlier < select(0u, level, has_border); earlier++) {
        origin.x += f32(max(base_size.x >> earlier, 1u) + 2u);
    }

    let place = select(coord, saturate(coord), modes == CLAMP) * size - select(0.0, 0.5, linear_filter);
    let fraction = select(vec3f(), fract(place), vec3(linear_filter) & in_use);
    var sum = vec4f();
    for (var tap = 0u; tap < select(1u, 1u << dimensions, linear_filter); tap++) {
        let far = (vec3u(tap) & vec3u(1u, 2u, 4u)) != vec3u();
        let texel = wrap_texel(floor(place) + vec3f(far), size, modes, linear_filter);
        let on_border = !has_border && any((texel < vec3f()) | (texel >= size));
        let at = vec3i(select(texel + origin, vec3f(), on_border));
        let stored = textureLoad(texture_N, at.xy, select(level, 0u, has_border)); //? UNIT_N_FLAT
        let stored = textureLoad(texture_N, at.xy, i32(coord.z), level); //? UNIT_N_CUBE
        let stored = textureLoad(texture_N, at, select(level, 0u, has_border)); //? UNIT_N_3D
        var value = select(stored, units[N].border_color, on_border);
        value = vec4f(select(value.r, f32(compare(word >> COMPARE_FUNC_SHIFT, reference, value.r)), (word & COMPARES) != 0u)); //? UNIT_N_DEPTH
        let weights = select(1.0 - fraction, fraction, far);
        sum += weights.x * weights.y * weights.z * value;
    }
    return sum;
}

fn sample_exactly_N(coord: vec3f, detail: Detail, reference: f32) -> vec4f {
    let level = detail.level;
    var color = vec4f();
    for (var step = 0u; step < select(1u, 2u, fract(level) > 0.0); step++) {
        let weight = select(fract(level), 1.0 - fract(level), step == 0u);
        color += weight * filter_level_N(coord, reference, u32(level) + step, detail.linear_filter);
    }
    return color;
}
//#end

//#if UNIT_N_TILE
// `tile` is a corner and a size in the atlas. Around it lies a texel of its own opposite edges.
fn sample_N(given: vec4f, tile: vec4f) -> vec4f {
    let word = control_N().z;
    let coord = given.xy / given.w;
    var texel = select(clamp(coord * tile.zw, vec2f(0.5), tile.zw - 0.5), fract(coord) * tile.zw, wrap_modes(word).xy == REPEAT.xy);
    texel = select(min(floor(texel), tile.zw - 1.0) + 0.5, texel, (word & MAGNIFY_LINEAR) != 0u);
    var color = textureSampleLevel(texture_N, sampler_N, (tile.xy + texel) / ATLAS_SIDE, 0.0);
    if any(wrap_modes(word) >= CLAMP) {
        color = mix(units[N].border_color, color, share_inside(vec3f(coord, 0.5), vec3f(tile.zw, 1.0), word));
    }
    return as_format(color, word);
}
//#else
fn sample_N(given: vec4f, tile: vec4f) -> vec4f {
    return as_format(look_up_N(given), control_N().z);
}
//#end

fn look_up_N(given: vec4f) -> vec4f {
    let coord = vec3f(given.x / given.w, 0.5, 0.5); //? UNIT_N_1D
    let coord = vec3f(given.xy / given.w, 0.5); //? UNIT_N_2D
    let coord = vec3f(given.xy / given.w / units[N].size.xy, 0.5); //? UNIT_N_RECTANGLE
    let coord = given.xyz / given.w; //? UNIT_N_3D
    let coord = given.xyz; //? UNIT_N_CUBE
//#if UNIT_N_EXACT
//#if UNIT_N_CUBE
    let face = cube_face(coord);
    let here = on_face(face, coord);
    let steps = mat2x3f(on_face(face, coord + dpdx(coord)) - here, on_face(face, coord + dpdy(coord)) - here);
    return sample_exactly_N(here, detail_N(steps), saturate(given.w));
//#else
    return sample_exactly_N(coord, detail_N(mat2x3f(dpdx(coord), dpdy(coord))), saturate(given.z / given.w));
//#end
//#end
    return sample_by_level_N(coord); //? UNIT_N_BY_LEVEL
    return vec4f(textureSampleCompareLevel(texture_N, sampler_N, coord.xy, saturate(given.z / given.w))); //? UNIT_N_SHADOW
//#if !UNIT_N_EXACT !UNIT_N_BY_LEVEL !UNIT_N_SHADOW
    let place = coord.xy; //? UNIT_N_FLAT
    let place = coord; //? UNIT_N_3D|UNIT_N_CUBE
//#if SPECIALISED
    // With a bias, even of zero, some devices choose a level for each pixel rather than one for four.
    var color: vec4f;
    if (UNIT_N_SAMPLER & HAS_BIAS) == 0u {
        color = textureSample(texture_N, sampler_N, place);
    } else {
        color = textureSampleBias(texture_N, sampler_N, place, units[N].lod_bias);
    }
//#else
    var color = textureSampleBias(texture_N, sampler_N, place, units[N].lod_bias);
//#end
    color = encode_srgb(color); //? UNIT_N_SRGB
    color = mix(units[N].border_color, color, share_inside(coord, units[N].size, control_N().z)); //? UNIT_N_BORDER
    return color;
//#end
}
//#end

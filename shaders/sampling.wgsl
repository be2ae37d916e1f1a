// Texture look-ups. The device's samplers serve where they can do what GL asks. They have no
// border colour, so that is blended in here. Depths, border texels and the floats that a device cannot
// filter are filtered here whole.

// Images 0 to 3 are those of the fixed function's units, and a program's follow. A `coord` has s, t and r from 0 to 1,
// or a cube map's direction, and then the depth to compare with.

// The sampler word: four bits for each axis's wrap mode, then these.
const MAGNIFY_LINEAR = 1u << 12u;
const MINIFY_LINEAR = 1u << 13u;
const BLEND_LEVELS = 1u << 14u;
const HAS_BORDER = 1u << 15u;
const COMPARES = 1u << 16u;
const FLOAT_DEPTHS = 1u << 18u;
const COMPARE_FUNC_SHIFT = 20u;
const DIMENSIONS_SHIFT = 24u;
const COLOR_IS_RED = 1u << 26u;
const NO_COLOR = 1u << 27u;
const ALPHA_IS_RED = 1u << 28u;
const NO_ALPHA = 1u << 29u;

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

//#if IMAGE_SHADOW_N
@group(1) @binding(2 * N) var texture_N: texture_depth_2d;
@group(1) @binding(2 * N + 1) var sampler_N: sampler_comparison;
//#else
@group(1) @binding(2 * N + 1) var sampler_N: sampler;
//#end
//#if IMAGE_FLAT_N && !IMAGE_SHADOW_N
@group(1) @binding(2 * N) var texture_N: texture_2d<f32>;
//#end
//#if IMAGE_3D_N
@group(1) @binding(2 * N) var texture_N: texture_3d<f32>;
//#end
//#if IMAGE_CUBE_N && IMAGE_EXACT_N
@group(1) @binding(2 * N) var texture_N: texture_2d_array<f32>;
//#end
//#if IMAGE_CUBE_N && !IMAGE_EXACT_N
@group(1) @binding(2 * N) var texture_N: texture_cube<f32>;
//#end

// The components of a coordinate that the device's sampler takes.
//#if IMAGE_FLAT_N
fn axes_N(coord: vec3f) -> vec2f { return coord.xy; }
//#else
fn axes_N(coord: vec3f) -> vec3f { return coord; }
//#end

//#if IMAGE_OF_PROGRAM_N
fn image_N() -> Image {
    let size_bias = bitcast<vec4f>(uniforms[IMAGE_ROW_N + 1]);
    let limits = bitcast<vec3f>(uniforms[IMAGE_ROW_N + 2].xyz);
    let border_color = bitcast<vec4f>(uniforms[IMAGE_ROW_N]);
    return Image(border_color, size_bias.xyz, size_bias.w, limits.x, limits.y, limits.z, uniforms[IMAGE_ROW_N + 3]);
}

fn sampler_word_N() -> u32 {
    if IMAGE_EXACT_N {
        return steering_uniforms[IMAGE_ROW_N + 2].w;
    } else {
        return uniforms[IMAGE_ROW_N + 2].w;
    }
}
//#else
fn image_N() -> Image { return units[N].image; }
fn sampler_word_N() -> u32 { return unit_sampler_word_N(); }
//#end

// The `coord` for GL's s, t, r and q.
fn projected_N(given: vec4f) -> vec4f {
    if IMAGE_1D_N {
        return vec4f(given.x / given.w, 0.5, 0.5, given.z / given.w);
    } else if IMAGE_2D_N {
        return vec4f(given.xy / given.w, 0.5, given.z / given.w);
    } else if IMAGE_RECTANGLE_N {
        return vec4f(given.xy / given.w / image_N().size.xy, 0.5, given.z / given.w);
    } else if IMAGE_3D_N {
        return vec4f(given.xyz / given.w, 0.0);
    } else {
        return given;
    }
}

// GL clamps the depth to compare with only for a texture of fixed-point depths.
fn reference_depth(coord: vec4f, word: u32) -> f32 {
    return select(saturate(coord.w), coord.w, (word & FLOAT_DEPTHS) != 0u);
}

// The level of detail, given the change of `coord` from pixel to pixel.
fn natural_lod_N(coord: vec3f, dx: vec3f, dy: vec3f) -> f32 {
    var across = dx;
    var down = dy;
    if IMAGE_CUBE_N {
        let face = cube_face(coord);
        across = on_face(face, coord + dx) - on_face(face, coord);
        down = on_face(face, coord + dy) - on_face(face, coord);
    }
    across *= image_N().size;
    down *= image_N().size;
    return 0.5 * log2(max(max(dot(across, across), dot(down, down)), 1e-30));
}

fn detail_of(image: Image, word: u32, unbiased_lod: f32) -> Detail {
    let lod = min(max(unbiased_lod + image.lod_bias, image.min_lod), image.max_lod);
    let level = clamp(select(ceil(lod - 0.5), lod, (word & BLEND_LEVELS) != 0u), 0.0, image.last_level);
    return Detail(lod, level, (word & select(MAGNIFY_LINEAR, MINIFY_LINEAR, lod > 0.0)) != 0u);
}

fn level_size(image: Image, level: u32) -> vec3f {
    return vec3f(max(vec3u(image.size) >> vec3u(level), vec3u(1u)));
}

// The border has a different share of each of two blended levels. Shifting the level of detail
// towards the one with more texels gives both their weights in one look-up.
fn filter_by_level_N(coord: vec3f, detail: Detail) -> vec4f {
    let word = sampler_word_N();
    let blend = fract(detail.level);
    let shares = vec2f(
        share_inside(coord, level_size(image_N(), u32(detail.level)), word),
        share_inside(coord, level_size(image_N(), u32(detail.level) + 1u), word),
    );
    let weights = vec2f(1.0 - blend, blend) * select(vec2f(f32(is_inside(coord, word))), shares, detail.linear_filter);
    let share = weights.x + weights.y;
    let lod = select(detail.lod, floor(detail.level) + weights.y / max(share, 1e-6), blend * share > 0.0);
    return mix(image_N().border_color, textureSampleLevel(texture_N, sampler_N, axes_N(coord), lod), share);
}

// For a cube map, `layer` is the face.
fn load_texel_N(at: vec3i, layer: f32, level: u32) -> vec4f {
    if IMAGE_CUBE_N {
        return textureLoad(texture_N, at.xy, i32(layer), level);
    } else if IMAGE_3D_N {
        return textureLoad(texture_N, at, level);
    } else {
        return textureLoad(texture_N, at.xy, level);
    }
}

fn filter_level_N(coord: vec4f, level: u32, linear_filter: bool) -> vec4f {
    let word = sampler_word_N();
    let modes = wrap_modes(word);
    let dimensions = (word >> DIMENSIONS_SHIFT) & 3u;
    let size = level_size(image_N(), level);

    // Images with a border form no mipmap chain, so they lie side by side in one level.
    let has_border = (word & HAS_BORDER) != 0u;
    let in_use = vec3u(0u, 1u, 2u) < vec3u(dimensions);
    var origin = vec3f(in_use & vec3(has_border));
    for (var earlier = 0u; earlier < select(0u, level, has_border); earlier++) {
        origin.x += level_size(image_N(), earlier).x + 2.0;
    }

    let place = select(coord.xyz, saturate(coord.xyz), modes == CLAMP) * size - select(0.0, 0.5, linear_filter);
    let fraction = select(vec3f(), fract(place), vec3(linear_filter) & in_use);
    var sum = vec4f();
    for (var tap = 0u; tap < select(1u, 1u << dimensions, linear_filter); tap++) {
        let far = (vec3u(tap) & vec3u(1u, 2u, 4u)) != vec3u();
        let texel = wrap_texel(floor(place) + vec3f(far), size, modes, linear_filter);
        let on_border = !has_border && any((texel < vec3f()) | (texel >= size));
        let stored = load_texel_N(vec3i(select(texel + origin, vec3f(), on_border)), coord.z, select(level, 0u, has_border));
        var value = select(stored, image_N().border_color, on_border);
        if IMAGE_DEPTH_N {
            let passes = compare(word >> COMPARE_FUNC_SHIFT, reference_depth(coord, word), value.r);
            value = vec4f(select(value.r, f32(passes), (word & COMPARES) != 0u));
        }
        let weights = select(1.0 - fraction, fraction, far);
        let weight = weights.x * weights.y * weights.z;
        // An infinity that has no weight must not spoil the sum.
        if IMAGE_FLOATS_N { value = select(value, vec4f(), weight == 0.0); }
        sum += weight * value;
    }
    return sum;
}

fn filter_exactly_N(given: vec4f, detail: Detail) -> vec4f {
    var coord = given;
    if IMAGE_CUBE_N { coord = vec4f(on_face(cube_face(given.xyz), given.xyz), given.w); }
    let level = detail.level;
    var color = vec4f();
    for (var step = 0u; step < select(1u, 2u, fract(level) > 0.0); step++) {
        let weight = select(fract(level), 1.0 - fract(level), step == 0u);
        color += weight * filter_level_N(coord, u32(level) + step, detail.linear_filter);
    }
    return color;
}

fn swizzled(color: vec4f, sources: vec4u) -> vec4f {
    let is_odd = (sources & vec4u(1u)) != vec4u();
    let own = select(select(color.rrrr, color.gggg, is_odd), select(color.bbbb, color.aaaa, is_odd), sources >= vec4u(2u));
    return select(own, vec4f(is_odd), sources >= vec4u(4u));
}

// From what is stored to what a look-up returns.
fn as_seen_N(stored: vec4f) -> vec4f {
    var color = as_format(stored, sampler_word_N());
    if IMAGE_SWIZZLED_N { color = swizzled(color, image_N().swizzle); }
    return color;
}

// Completes what the device's sampler has returned.
fn finish_look_up_N(sampled: vec4f, coord: vec4f) -> vec4f {
    var color = sampled;
    if IMAGE_SRGB_N { color = encode_srgb(color); }
    if IMAGE_BORDER_N { color = mix(image_N().border_color, color, share_inside(coord.xyz, image_N().size, sampler_word_N())); }
    return as_seen_N(color);
}

fn look_up_level_N(coord: vec4f, lod: f32) -> vec4f {
    let word = sampler_word_N();
    if IMAGE_EXACT_N {
        return as_seen_N(filter_exactly_N(coord, detail_of(image_N(), word, lod)));
    } else if IMAGE_BY_LEVEL_N {
        return as_seen_N(filter_by_level_N(coord.xyz, detail_of(image_N(), word, lod)));
    } else if IMAGE_SHADOW_N {
        return as_seen_N(vec4f(textureSampleCompareLevel(texture_N, sampler_N, coord.xy, reference_depth(coord, word))));
    } else {
        return finish_look_up_N(textureSampleLevel(texture_N, sampler_N, axes_N(coord.xyz), lod + image_N().lod_bias), coord);
    }
}

// `dx` and `dy` are the change of s, t and r from pixel to pixel, with q = 1.
fn look_up_gradients_N(coord: vec4f, dx: vec3f, dy: vec3f) -> vec4f {
    let origin = projected_N(vec4f(0.0, 0.0, 0.0, 1.0)).xyz;
    let across = projected_N(vec4f(dx, 1.0)).xyz - origin;
    let down = projected_N(vec4f(dy, 1.0)).xyz - origin;
    if IMAGE_EXACT_N || IMAGE_BY_LEVEL_N || IMAGE_SHADOW_N {
        return look_up_level_N(coord, natural_lod_N(coord.xyz, across, down));
    } else {
        let scale = exp2(image_N().lod_bias);
        let sampled = textureSampleGrad(texture_N, sampler_N, axes_N(coord.xyz), axes_N(across * scale), axes_N(down * scale));
        return finish_look_up_N(sampled, coord);
    }
}

fn look_up_biased_N(coord: vec4f, bias: f32) -> vec4f {
    if IMAGE_SHADOW_N {
        return look_up_level_N(coord, 0.0);
    } else if IMAGE_EXACT_N || IMAGE_BY_LEVEL_N {
        return look_up_level_N(coord, natural_lod_N(coord.xyz, dpdx(coord.xyz), dpdy(coord.xyz)) + bias);
    } else {
        let whole_bias = clamp(image_N().lod_bias + bias, -LARGEST_LOD_BIAS, LARGEST_LOD_BIAS);
        return finish_look_up_N(textureSampleBias(texture_N, sampler_N, axes_N(coord.xyz), whole_bias), coord);
    }
}

fn look_up_N(coord: vec4f) -> vec4f {
    if IMAGE_SHADOW_N || IMAGE_EXACT_N || IMAGE_BY_LEVEL_N || IMAGE_BIASED_N {
        return look_up_biased_N(coord, 0.0);
    } else {
        // With a bias, even of zero, some devices choose a level for each pixel rather than one for four.
        return finish_look_up_N(textureSample(texture_N, sampler_N, axes_N(coord.xyz)), coord);
    }
}

// For unit 0's texture as a tile of the atlas, given by its corner and size. Around it lies a texel of its opposite edges.
fn look_up_tile(given: vec4f, tile: vec4f) -> vec4f {
    let word = sampler_word_0();
    let coord = given.xy / given.w;
    var texel = select(clamp(coord * tile.zw, vec2f(0.5), tile.zw - 0.5), fract(coord) * tile.zw, wrap_modes(word).xy == REPEAT.xy);
    texel = select(min(floor(texel), tile.zw - 1.0) + 0.5, texel, (word & MAGNIFY_LINEAR) != 0u);
    var color = textureSampleLevel(texture_0, sampler_0, (tile.xy + texel) / ATLAS_SIDE, 0.0);
    if any(wrap_modes(word) >= CLAMP) {
        color = mix(image_0().border_color, color, share_inside(vec3f(coord, 0.5), vec3f(tile.zw, 1.0), word));
    }
    return as_format(color, word);
}

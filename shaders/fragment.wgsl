// What surrounds any fragment stage: the parts of rasterisation, and the per-fragment operations, that wgpu lacks.
//
// `frame` and `extent` place a primitive in the window:
//   line    frame: start, direction     extent: stipple count at the start, length, half width
//   point   frame: centre, radius
//   image   frame: origin, 1 / zoom     extent: width, height, first word, stencil bit

// The bit of a generator word that gives a point sprite its own coordinates.
const REPLACES_COORDS = 1u << 16u;

// The pixels of `glCopyPixels`, and copies of the colour buffers from just before the draw.
@group(1) @binding(FIRST_COPY_BINDING + 4) var copied_image: texture_2d<f32>;
@group(1) @binding(FIRST_COPY_BINDING + N) var stored_color_N: texture_2d<f32>;

// GL's window coordinates of the fragment.
fn window_position(in: Varyings) -> vec2f {
    return in.position.xy * vec2f(1.0, view.fragment_to_window.z) + view.fragment_to_window.xy;
}

// The value `lag` pixels away. A line's quad ends at the edges of pixels, which are not where its vertices are.
fn catch_up(value: vec4f, lag: vec2f) -> vec4f {
    return value + dpdx(value) * lag.x + dpdy(value) * lag.y * view.fragment_to_window.z;
}

fn sprite_coord(in: Varyings) -> vec4f {
    return vec4f(0.5 + (window_position(in) - in.frame.xy) * vec2f(0.5, 0.5 * view.sprite_direction) / in.frame.z, 0.0, 1.0);
}

fn fragment_tex_coord_N(in: Varyings) -> vec4f {
    if SPRITE {
        return select(in.tex_coord_N, sprite_coord(in), (generator_word_N() & REPLACES_COORDS) != 0u);
    } else {
        return in.tex_coord_N;
    }
}

// Judged from slightly right of and above the pixel's centre, so that a plane through centres follows the fill rule.
fn is_outside(distances: vec4f) -> bool {
    return any(distances + dpdx(distances) / 512.0 + dpdy(distances) * view.fragment_to_window.z / 4096.0 < vec4f());
}

fn is_clipped(in: Varyings) -> bool {
    var outside = false;
    if PER_PIXEL {
        outside = is_outside(in.eye * view.clip_planes[0]);
        if MORE_CLIP { outside |= is_outside(in.eye * view.clip_planes[1]); }
    } else {
        outside = is_outside(in.clip);
        if MORE_CLIP { outside |= is_outside(in.more_clip); }
    }
    return outside;
}

fn is_in_polygon_stipple(window: vec2f) -> bool {
    return ((block.polygon_stipple[u32(window.y) & 31u] >> (u32(window.x) & 31u)) & 1u) != 0u;
}

fn is_in_line_stipple(in: Varyings, window: vec2f) -> bool {
    let along = dot(window - in.frame.xy, in.frame.zw);
    let bit = u32((floor(max(along + in.extent.x, 0.0)) + 0.5) / view.line_factor) & 15u;
    return ((view.line_pattern >> bit) & 1u) != 0u;
}

fn smooth_line_coverage(in: Varyings, window: vec2f) -> f32 {
    let along = dot(window - in.frame.xy, in.frame.zw);
    let aside = abs(dot(window - in.frame.xy, vec2f(-in.frame.w, in.frame.z)));
    // A line shorter than a pixel fades from its middle, as in Mesa.
    let reach = 0.5 * in.extent.y + 0.5;
    let lengthwise = min(in.extent.y, reach) * (1.0 - abs(along - 0.5 * in.extent.y) / reach);
    return saturate(in.extent.z + 0.5 - aside) * saturate(lengthwise);
}

fn image_pixel(in: Varyings, window: vec2f) -> vec2u {
    return vec2u(clamp((window - in.frame.xy) * in.frame.zw, vec2f(), in.extent.xy - 0.5));
}

fn image_color(in: Varyings, window: vec2f) -> vec4f {
    let pixel = image_pixel(in, window);
    if COPIED_IMAGE {
        return clamp_color(textureLoad(copied_image, pixel, 0));
    } else if FLOAT_IMAGE {
        let at = u32(in.extent.z) + 4u * (pixel.y * u32(in.extent.x) + pixel.x);
        return clamp_color(bitcast<vec4f>(vec4u(image_words[at], image_words[at + 1u], image_words[at + 2u], image_words[at + 3u])));
    } else {
        return unpack4x8unorm(image_word(in, window));
    }
}

// The word of an image's pixel, or for a bitmap its bit.
fn image_word(in: Varyings, window: vec2f) -> u32 {
    let pixel = image_pixel(in, window);
    let place = pixel.y * u32(in.extent.x) + pixel.x;
    if BITMAP {
        return (image_words[u32(in.extent.z) + (place >> 5u)] >> (place & 31u)) & 1u;
    } else if COPIED_IMAGE {
        return pack4x8unorm(textureLoad(copied_image, pixel, 0));
    } else {
        return image_words[u32(in.extent.z) + place];
    }
}

// Whether the primitive has a fragment here at all.
fn is_covered(in: Varyings, window: vec2f) -> bool {
    var covered = true;
    if SCISSOR { covered &= all(in.position.xy >= view.scissor_corner); }
    if CLIP { covered &= !is_clipped(in); }
    if POLYGON_STIPPLE { covered &= is_in_polygon_stipple(window); }
    if LINE_STIPPLE { covered &= is_in_line_stipple(in, window); }
    if POINT_TRIANGLE && ALIASED { covered &= !any(window - in.frame.xy > in.frame.zz); }
    if BITMAP { covered &= image_word(in, window) != 0u; }
    if STENCIL_IMAGE { covered &= (image_word(in, window) & u32(in.extent.w)) != 0u; }
    return covered;
}

fn clamp_color(color: vec4f) -> vec4f {
    if UNCLAMPED_FRAGMENTS {
        return color;
    } else {
        return saturate(color);
    }
}

// What a fragment has for the side that it shows.
struct Shading {
    color: vec4f,
    secondary: vec4f,
    fog: f32,
}

fn shading_of(in: Varyings, window: vec2f, front_facing: bool) -> Shading {
    var shading: Shading;
    if PER_PIXEL {
        let lit = light_fragment(in, front_facing);
        shading = Shading(carried_color(lit), vec4f(lit.secondary, 1.0), in.ambient_fog.w);
    } else {
        if COLOR_VARYING { shading.color = in.color; }
        if COLOR_VARYING && BACK_COLORS { shading.color = select(in.back_color, in.color, front_facing); }
        if SECONDARY { shading.secondary = in.secondary; }
        if SECONDARY && BACK_COLORS { shading.secondary = select(in.back_secondary, in.secondary, front_facing); }
        if FOG { shading.fog = in.fog; }
        // Catching up can overshoot.
        if LINES && ALIASED && TEXTURED { shading.color = clamp_color(shading.color); }
    }
    if COLOR_IMAGE && INDEXED {
        shading.color.r = f32(image_word(in, window) & view.index_mask);
    } else if COLOR_IMAGE {
        shading.color = image_color(in, window);
    }
    return shading;
}

// From GL's depth to what is stored, and back.
fn convert_depth(depth: f32) -> f32 {
    return depth * view.window_scale.z + view.window_offset.z;
}

// As it would be stored.
fn fragment_depth(in: Varyings, window: vec2f) -> f32 {
    let depth = in.position.z;
    if DEPTH_IMAGE {
        return convert_depth(bitcast<f32>(image_word(in, window)));
    } else if DEPTH_OFFSET {
        return saturate(depth + max(abs(dpdx(depth)), abs(dpdy(depth))) * view.fill_offset.x + view.fill_offset.y);
    } else {
        return depth;
    }
}

fn passes_alpha_test(alpha: f32) -> bool {
    // Interpolation's rounding must not part an alpha from an equal reference, or decide a tie.
    let is_equal = abs(alpha - view.alpha_reference) < 1e-5;
    if OUTPUT_FLOATS_0 || OUTPUT_SHORTS_0 {
        return compare(view.alpha_func, select(alpha, view.alpha_reference, is_equal), view.alpha_reference);
    } else {
        return compare(view.alpha_func, select(floor(alpha * 255.0 + 0.502), view.alpha_level, is_equal), view.alpha_level);
    }
}

// What to hand to the device's blending, for one colour buffer.
fn output_color_N(shaded: vec4f, coverage: f32, in: Varyings) -> vec4f {
    var color = shaded;
    if FRAG_DATA { color = program_color_N(); }
    if !INDEXED {
        color.a = select(color.a * coverage, 1.0, ALPHA_TO_ONE);
        if LINEAR_OUTPUT { color = decode_srgb(color); }
        if SCALE_SOURCE { color *= vec4f(view.blend_color.rgb, 1.0); }
        if BLENDED_LOGIC { color = apply_logic(color, vec4f()); }
    }
    if LOGIC { color = combine_with_stored_N(color, textureLoad(stored_color_N, vec2i(in.position.xy), 0)); }
    // The buffer may keep these as floats.
    if OUTPUT_SHORTS_N { color = round(saturate(color) * 65535.0) / 65535.0; }
    return color;
}

fn draw_fragment(rasterised: Varyings, front_facing: bool) -> Fragment {
    var in = rasterised;
    // The draw has been moved, for one sample to see its pixel's centre.
    if CENTERED { in = varyings_moved_by(in, view.sample_offset); }
    let window = window_position(in);
    var kept = is_covered(in, window);
    if LINES && ALIASED { in = varyings_along_line(in, in.lag); }

    var coverage = 1.0;
    if SMOOTH_LINE { coverage = smooth_line_coverage(in, window); }
    if SMOOTH_POINT { coverage = saturate(in.frame.z + 0.5 - distance(window, in.frame.xy)); }
    if SMOOTH_LINE || SMOOTH_POINT { kept &= coverage > 0.0; }

    let shading = shading_of(in, window, front_facing);
    var depth = fragment_depth(in, window);
    var color: vec4f;
    if FRAGMENT_PROGRAM {
        color = run_fragment_program(in, shading, depth, front_facing);
        if PROGRAM_DISCARDS { kept &= !glsl_discarded; }
        if PROGRAM_DEPTH { depth = convert_depth(saturate(glsl_out_FragDepth.x)); }
    } else if INDEXED {
        color = shade_index(shading, coverage);
    } else {
        color = shade_fragment(in, shading);
    }

    var out: Fragment;
    if WRITES_DEPTH { out.depth = depth; }
    if MASKS_SAMPLES { out.samples = ~0u; }
    if ALPHA_TO_COVERAGE { out.samples = (1u << u32(saturate(color.a * coverage) * view.samples + 0.5)) - 1u; }
    if SAMPLE_COVERAGE || CENTERED { out.samples &= view.sample_mask; }
    if ALPHA_TEST { kept &= passes_alpha_test(select(color.a * coverage, 1.0, ALPHA_TO_ONE)); }
    // A shader without `discard` keeps the early depth test.
    if DISCARDS {
        if !kept {
            discard;
        }
    }
    if OUTPUT_0 { out.color_0 = output_color_0(color, coverage, in); }
    if OUTPUT_1 { out.color_1 = output_color_1(color, coverage, in); }
    if OUTPUT_2 { out.color_2 = output_color_2(color, coverage, in); }
    if OUTPUT_3 { out.color_3 = output_color_3(color, coverage, in); }
    return out;
}

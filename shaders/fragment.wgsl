// The fragment stage: texturing, colour sum, fog, and the operations that wgpu's pipeline lacks.
//
// `frame` and `extent` place a primitive in the window:
//   line    frame: start, direction     extent: stipple count at the start, length, half width
//   point   frame: centre, radius
//   image   frame: origin, 1 / zoom     extent: width, height, first word, stencil bit

//#if RESULTS
struct Fragment {
//#each OUTPUT
    @location(N) color_N: vec4f,
//#end
    @builtin(frag_depth) depth: f32, //? DEPTH_IMAGE
    @builtin(sample_mask) coverage: u32, //? ALPHA_TO_COVERAGE|SAMPLE_COVERAGE|CENTERED
}
//#end

@group(1) @binding(24) var copied_image: texture_2d<f32>; //? COPIED_IMAGE

//#if FOG
// 1 where the air is clear.
fn visibility(coord: f32) -> f32 {
    let depth = coord * view.fog.z;
    let mode = fog_mode() & 3u;
    return saturate(select(exp(-select(depth, depth * depth, mode == 2u)), coord * view.fog.x + view.fog.y, mode == 0u));
}
//#end

//#if CLIP
// Judged from slightly right of and above the pixel's centre, so that a plane through centres follows the fill rule.
fn clipped(distances: vec4f) -> bool {
    return any(distances + dpdx(distances) / 512.0 + dpdy(distances) * view.fragment_to_window.z / 4096.0 < vec4f());
}
//#end

//#if LINES|CENTERED
// The value `lag` pixels away. A line's quad ends at the edges of pixels, which are not where its vertices are.
fn catch_up(value: vec4f, lag: vec2f) -> vec4f {
    return value + dpdx(value) * lag.x + dpdy(value) * lag.y * view.fragment_to_window.z;
}
//#end

//#if CENTERED
// Undoes the draw's move. For the other varyings, the errors of a pixel's samples cancel.
fn unmoved(moved: Varyings) -> Varyings {
    var out = moved;
    let offset = view.sample_offset.xy;
//#if PER_PIXEL
    out.eye = catch_up(moved.eye, offset);
    out.normal = catch_up(moved.normal, offset);
//#else
    out.color = catch_up(moved.color, offset); //? !FLAT
    out.back_color = catch_up(moved.back_color, offset); //? !FLAT BACK_COLORS
    out.clip = catch_up(moved.clip, offset); //? CLIP
    out.more_clip = catch_up(moved.more_clip, offset); //? MORE_CLIP
//#end
    out.lag = catch_up(moved.lag.xyxy, offset).xy; //? LINES ALIASED
//#each UNIT
    out.tex_coord_N = catch_up(moved.tex_coord_N, offset);
//#end
    return out;
}
//#end

//#if ALPHA_TEST
// In 255ths. Interpolation's rounding must not part an alpha from an equal reference, or decide a tie.
fn alpha_level(alpha: f32) -> f32 {
    return select(floor(alpha * 255.0 + 0.502), view.alpha_level, abs(alpha - view.alpha_reference) < 1e-5);
}
//#end

//#if LOGIC|BLENDED_LOGIC
// Copies of the colour buffers from just before the draw.
//#each OUTPUT
@group(1) @binding(20 + N) var stored_N: texture_2d<f32>; //? LOGIC
//#end

// The low bits of a GL logic operation are its truth table.
fn logic(incoming: vec4f, current: vec4f) -> vec4f {
    let s = pack4x8unorm(incoming);
    let d = pack4x8unorm(current);
    let table = (vec4u(view.logic_op) >> vec4u(0u, 1u, 2u, 3u)) & vec4u(1u);
    let result = dot(table, vec4u(s & d, s & ~d, ~s & d, ~s & ~d));
    return unpack4x8unorm((result & view.logic_write_mask) | (d & ~view.logic_write_mask));
}
//#end

@fragment
fn fragment_main(
    varyings: Varyings, //? !CENTERED
    moved: Varyings, //? CENTERED
    @builtin(front_facing) front_facing: bool, //? BACK_COLORS
)
    -> Fragment //? RESULTS
{
    let varyings = unmoved(moved); //? CENTERED
    var in = varyings;
//#if LINES ALIASED
//#if PER_PIXEL
    in.eye = catch_up(in.eye, in.lag);
    in.normal = catch_up(in.normal, in.lag);
    in.emission_shininess = catch_up(in.emission_shininess, in.lag);
    in.ambient_fog = catch_up(in.ambient_fog, in.lag);
    in.diffuse = catch_up(in.diffuse, in.lag);
    in.specular_flags = vec4f(catch_up(in.specular_flags, in.lag).rgb, in.specular_flags.w);
//#else
    in.color = catch_up(in.color, in.lag); //? !FLAT
    in.color = saturate(in.color); //? TEXTURED
//#end
//#each UNIT
    in.tex_coord_N = catch_up(in.tex_coord_N, in.lag);
//#end
//#end
    var out: Fragment; //? RESULTS
    out.coverage = ~0u; //? ALPHA_TO_COVERAGE|SAMPLE_COVERAGE|CENTERED
    var dropped = false;
    var coverage = 1.0;
    let window = in.position.xy * vec2f(1.0, view.fragment_to_window.z) + view.fragment_to_window.xy;

//#if PER_PIXEL
    dropped |= clipped(varyings.eye * view.clip_planes[0]); //? CLIP
    dropped |= clipped(varyings.eye * view.clip_planes[1]); //? MORE_CLIP
    let front_facing = true; //? !BACK_COLORS
    let lit = light_fragment(in, front_facing);
    var color = carried_color(lit);
    let secondary = lit.secondary; //? SECONDARY
    let fog = in.ambient_fog.w; //? FOG
//#else
    dropped |= clipped(in.clip); //? CLIP
    dropped |= clipped(in.more_clip); //? MORE_CLIP
    var color = in.color; //? !BACK_COLORS
    var color = select(in.back_color, in.color, front_facing); //? BACK_COLORS
    let secondary = in.secondary; //? SECONDARY !BACK_COLORS
    let secondary = select(in.back_secondary, in.secondary, front_facing); //? SECONDARY BACK_COLORS
    let fog = in.fog; //? FOG
//#end
    dropped |= any(in.position.xy < view.scissor_corner.xy); //? SCISSOR
    dropped |= ((block.polygon_stipple[u32(window.y) & 31u] >> (u32(window.x) & 31u)) & 1u) == 0u; //? POLYGON_STIPPLE

//#if LINE_STIPPLE|SMOOTH_LINE
    let along = dot(window - in.frame.xy, in.frame.zw);
//#end
//#if LINE_STIPPLE
    let bit = u32((floor(max(along + in.extent.x, 0.0)) + 0.5) / view.line_factor) & 15u;
    dropped |= ((view.line_pattern >> bit) & 1u) == 0u;
//#end
//#if SMOOTH_LINE
    let aside = abs(dot(window - in.frame.xy, vec2f(-in.frame.w, in.frame.z)));
    // A line shorter than a pixel fades from its middle, as in Mesa.
    let reach = 0.5 * in.extent.y + 0.5;
    let lengthwise = min(in.extent.y, reach) * (1.0 - abs(along - 0.5 * in.extent.y) / reach);
    coverage = saturate(in.extent.z + 0.5 - aside) * saturate(lengthwise);
//#end
    coverage = saturate(in.frame.z + 0.5 - distance(window, in.frame.xy)); //? SMOOTH_POINT
    dropped |= any(window - in.frame.xy > in.frame.zz); //? POINT_TRIANGLE ALIASED
    dropped |= coverage <= 0.0; //? SMOOTH_LINE|SMOOTH_POINT

//#if COLOR_IMAGE|DEPTH_IMAGE|STENCIL_IMAGE|BITMAP
    let pixel = vec2u(clamp((window - in.frame.xy) * in.frame.zw, vec2f(), in.extent.xy - 0.5));
    let place = pixel.y * u32(in.extent.x) + pixel.x;
    let word = image_words[u32(in.extent.z) + place]; //? !BITMAP !COPIED_IMAGE
    let word = pack4x8unorm(textureLoad(copied_image, pixel, 0)); //? COPIED_IMAGE
    dropped |= ((image_words[u32(in.extent.z) + (place >> 5u)] >> (place & 31u)) & 1u) == 0u; //? BITMAP
    color = unpack4x8unorm(word); //? COLOR_IMAGE !INDEXED
    color.r = f32(word & view.index_mask); //? COLOR_IMAGE INDEXED
    out.depth = bitcast<f32>(word) * view.window_scale.z + view.window_offset.z; //? DEPTH_IMAGE
    dropped |= (word & u32(in.extent.w)) == 0u; //? STENCIL_IMAGE
//#end

//#if INDEXED
    color.r += (1.0 - visibility(fog)) * view.fog_color.r; //? FOG
    // Slightly more than a half, so that interpolation's rounding cannot split an index that ends in .5.
    var index = u32(i32(floor(color.r + 0.501)));
    index = (index & ~15u) | u32(coverage * 15.0 + 0.5); //? SMOOTH_LINE|SMOOTH_POINT
    color = unpack4x8unorm(index & view.index_mask);
//#else
    color = saturate(color); //? !TEXTURED
    let sprite = vec4f(); //? !SPRITE
    let sprite = vec4f(0.5 + (window - in.frame.xy) * vec2f(0.5, -0.5) / in.frame.z, 0.0, 1.0); //? SPRITE
    color = apply_textures(in, color, sprite); //? TEXTURED
    color = saturate(color + vec4f(secondary, 0.0)); //? SECONDARY
    color = vec4f(mix(view.fog_color.rgb, color.rgb, visibility(fog)), color.a); //? FOG
    color.a *= coverage;
    out.coverage = (1u << u32(color.a * view.samples + 0.5)) - 1u; //? ALPHA_TO_COVERAGE
    color.a = 1.0; //? ALPHA_TO_ONE
    dropped |= !compare(view.alpha_func, alpha_level(color.a), view.alpha_level); //? ALPHA_TEST
    color = decode_srgb(color); //? LINEAR_OUTPUT
    color *= vec4f(view.source_scale, 1.0); //? SCALE_SOURCE
    color = logic(color, vec4f()); //? BLENDED_LOGIC
//#end

    out.coverage &= view.sample_mask; //? SAMPLE_COVERAGE|CENTERED
//#if DISCARDS
    if dropped {
        discard;
    }
//#end
//#each OUTPUT
    out.color_N = logic(color, textureLoad(stored_N, vec2i(in.position.xy), 0)); //? LOGIC
    out.color_N = color; //? !LOGIC
//#end
    return out; //? RESULTS
}

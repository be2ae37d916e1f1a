// The fixed function's fragment stage: texturing, the colour sum and fog.

// 1 where the air is clear.
fn visibility(coord: f32) -> f32 {
    let depth = coord * view.fog.z;
    let mode = fog_word() & 3u;
    return saturate(select(exp(-select(depth, depth * depth, mode == 2u)), coord * view.fog.x + view.fog.y, mode == 0u));
}

fn shade_fragment(in: Varyings, shading: Shading) -> vec4f {
    var color = shading.color;
    if TEXTURED {
        color = apply_textures(in, color);
    } else {
        color = clamp_color(color);
    }
    if SECONDARY { color = clamp_color(color + vec4f(shading.secondary.rgb, 0.0)); }
    if FOG { color = vec4f(mix(view.fog_color.rgb, color.rgb, visibility(shading.fog)), color.a); }
    return color;
}

// The same in colour-index mode. The result has the bytes of the index.
fn shade_index(shading: Shading, coverage: f32) -> vec4f {
    var value = shading.color.r;
    if FOG { value += (1.0 - visibility(shading.fog)) * view.fog_color.r; }
    // Slightly more than a half, so that interpolation's rounding cannot split an index that ends in .5.
    var index = u32(i32(floor(value + 0.501)));
    if SMOOTH_LINE || SMOOTH_POINT { index = (index & ~15u) | u32(coverage * 15.0 + 0.5); }
    return unpack4x8unorm(index & view.index_mask);
}

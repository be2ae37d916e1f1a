// The texture environment. Every mode arrives as a pair of combiners, each packed in a word:
// the function in bits 0 to 3, the scale in bits 4 to 7, then a byte for each argument with its
// source in the low half and its operand in the high half.

struct Sources {
    texels: array<vec4f, 4>,
    constant: vec4f,
    primary: vec4f,
    previous: vec4f,
}

fn argument(bits: u32, sources: Sources) -> vec4f {
    let source = bits & 15u;
    var value = select(sources.previous, sources.primary, source == 6u);
    value = select(value, sources.constant, source == 5u);
    if UNIT_0 { value = select(value, sources.texels[0], source == 0u); }
    if UNIT_1 { value = select(value, sources.texels[1], source == 1u); }
    if UNIT_2 { value = select(value, sources.texels[2], source == 2u); }
    if UNIT_3 { value = select(value, sources.texels[3], source == 3u); }
    value = select(value, value.aaaa, (bits & 32u) != 0u);
    return select(value, 1.0 - value, (bits & 16u) != 0u);
}

fn run_combiner(word: u32, sources: Sources) -> vec4f {
    let a = argument(word >> 8u, sources);
    let b = argument(word >> 16u, sources);
    let c = argument(word >> 24u, sources);
    let func = word & 15u;
    var result = select(a, a * b, func == 1u);
    result = select(result, a + b, func == 2u);
    result = select(result, a + b - 0.5, func == 3u);
    result = select(result, mix(b, a, c), func == 4u);
    result = select(result, a - b, func == 5u);
    result = select(result, vec4f(4.0 * dot(a.rgb - 0.5, b.rgb - 0.5)), func >= 6u);
    // Replacing and modulating at a scale of 1 stay within bounds.
    return select(clamp_color(result * f32((word >> 4u) & 15u)), result, (word & 0xfeu) == 0x10u);
}

// The colour after one unit.
fn combine_N(before: Sources) -> vec4f {
    var sources = before;
    sources.constant = units[N].env_color;
    return vec4f(run_combiner(color_combiner_N(), sources).rgb, run_combiner(alpha_combiner_N(), sources).a);
}

fn apply_textures(in: Varyings, primary: vec4f) -> vec4f {
    var sources: Sources;
    sources.primary = primary;
    if UNCLAMPED_VERTICES { sources.primary = clamp_color(primary); }
    sources.previous = sources.primary;
    // All look-ups come first, since any unit may use any other's texel.
    if TILED {
        sources.texels[0] = look_up_tile(fragment_tex_coord_0(in), in.tile);
    } else if UNIT_0 {
        sources.texels[0] = look_up_0(projected_0(fragment_tex_coord_0(in)));
    }
    if UNIT_1 { sources.texels[1] = look_up_1(projected_1(fragment_tex_coord_1(in))); }
    if UNIT_2 { sources.texels[2] = look_up_2(projected_2(fragment_tex_coord_2(in))); }
    if UNIT_3 { sources.texels[3] = look_up_3(projected_3(fragment_tex_coord_3(in))); }
    if UNIT_0 { sources.previous = combine_0(sources); }
    if UNIT_1 { sources.previous = combine_1(sources); }
    if UNIT_2 { sources.previous = combine_2(sources); }
    if UNIT_3 { sources.previous = combine_3(sources); }
    // As in Mesa, float texels are not clamped before they are used, so that a program can scale them into range.
    if IMAGE_FLOATS_0 || IMAGE_FLOATS_1 || IMAGE_FLOATS_2 || IMAGE_FLOATS_3 { sources.previous = clamp_color(sources.previous); }
    return sources.previous;
}

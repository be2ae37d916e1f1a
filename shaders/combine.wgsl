// The texture environment. Every mode arrives as a pair of combiners, each packed in a word:
// the function in bits 0 to 3, the scale in bits 4 to 7, then a byte for each argument with its
// source in the low half and its operand in the high half.

struct Sources {
    texels: array<vec4f, 4>,
    constant: vec4f,
    primary: vec4f,
    previous: vec4f,
}

const DOT3_RGBA = 7u;

fn argument(bits: u32, sources: Sources) -> vec4f {
    let source = bits & 15u;
    var value = select(sources.previous, sources.primary, source == 6u);
    value = select(value, sources.constant, source == 5u);
//#each UNIT
    value = select(value, sources.texels[N], source == N);
//#end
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
    return select(saturate(result * f32((word >> 4u) & 15u)), result, (word & 0xfeu) == 0x10u);
}

// `sprite` has the coordinates within a point sprite.
fn apply_textures(in: Varyings, primary: vec4f, sprite: vec4f) -> vec4f {
    var sources: Sources;
    sources.primary = primary;
    sources.previous = primary;
    let tile = in.tile; //? TILED
    let tile = vec4f(); //? !TILED
//#each UNIT
    sources.texels[N] = sample_N(in.tex_coord_N, tile); //? !SPRITE
    sources.texels[N] = sample_N(select(in.tex_coord_N, sprite, (control_N().z & REPLACES_COORDS) != 0u), tile); //? SPRITE
//#end
//#each UNIT
    sources.constant = units[N].env_color;
    let color_N = run_combiner(control_N().x, sources);
    let alpha_N = select(run_combiner(control_N().y, sources).a, color_N.a, (control_N().x & 15u) == DOT3_RGBA);
    sources.previous = vec4f(color_N.rgb, alpha_N);
//#end
    return sources.previous;
}

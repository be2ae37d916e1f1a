// Combines a fragment with a copy of what its colour buffer holds: the logic operations, and blending for the formats
// that a device cannot blend.
//
// Each of these words has four bits for a value, as src/enums/fragment.rs and src/draw/target.rs number them:
//   blend_factors   the source's and the destination's for colours, then the two for alpha
//   blend_modes     the equations for colours and for alpha, then where each colour buffer has its alpha

// The low bits of a GL logic operation are its truth table.
fn logic_of_words(s: u32, d: u32) -> u32 {
    let table = (vec4u(view.logic_op) >> vec4u(0u, 1u, 2u, 3u)) & vec4u(1u);
    let result = dot(table, vec4u(s & d, s & ~d, ~s & d, ~s & ~d));
    return (result & view.logic_write_mask) | (d & ~view.logic_write_mask);
}

fn apply_logic(incoming: vec4f, stored: vec4f) -> vec4f {
    return unpack4x8unorm(logic_of_words(pack4x8unorm(incoming), pack4x8unorm(stored)));
}

fn logic_of_shorts(incoming: vec2f, stored: vec2f) -> vec2f {
    return unpack2x16unorm(logic_of_words(pack2x16unorm(incoming), pack2x16unorm(stored)));
}

fn nibble(word: u32, place: u32) -> u32 {
    return (word >> (4u * place)) & 15u;
}

const SRC_ALPHA_SATURATE = 10u;

// But for that one, the factors come in pairs: a value, then one minus it.
fn blend_factor(place: u32, source: vec4f, stored: vec4f, constant: vec4f) -> vec4f {
    let factor = nibble(view.blend_factors, place);
    let number = factor - u32(factor > SRC_ALPHA_SATURATE);
    var values = array(vec4f(), source, source.aaaa, stored.aaaa, stored, constant, constant.aaaa);
    let value = values[number / 2u];
    let saturated = vec4f(vec3f(min(source.a, 1.0 - stored.a)), 1.0);
    return select(select(value, 1.0 - value, number % 2u == 1u), saturated, factor == SRC_ALPHA_SATURATE);
}

// `part` is 0 for the colours' factors and equation, and 1 for alpha's.
fn blend_part(part: u32, source: vec4f, stored: vec4f, constant: vec4f) -> vec4f {
    let s = source * blend_factor(2u * part, source, stored, constant);
    let d = stored * blend_factor(2u * part + 1u, source, stored, constant);
    var results = array(s + d, s - d, d - s, min(source, stored), max(source, stored));
    return results[nibble(view.blend_modes, part)];
}

fn blend_N(incoming: vec4f, held: vec4f) -> vec4f {
    var alphas = array(held.a, 1.0, held.r);
    let stored = vec4f(held.rgb, alphas[nibble(view.blend_modes, 2 + N)]);
    let source = select(saturate(incoming), incoming, OUTPUT_FLOATS_N);
    let constant = select(saturate(view.blend_color), view.blend_color, OUTPUT_FLOATS_N);
    return vec4f(blend_part(0u, source, stored, constant).rgb, blend_part(1u, source, stored, constant).a);
}

fn combine_with_stored_N(incoming: vec4f, stored: vec4f) -> vec4f {
    if SHADER_BLEND {
        return blend_N(incoming, stored);
    } else if OUTPUT_FLOATS_N || OUTPUT_SRGB_N {
        // GL leaves these out of logic operations.
        return incoming;
    } else if OUTPUT_SHORTS_N {
        return vec4f(logic_of_shorts(incoming.rg, stored.rg), logic_of_shorts(incoming.ba, stored.ba));
    } else {
        return apply_logic(incoming, stored);
    }
}

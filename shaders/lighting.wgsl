// OpenGL 1.5's per-vertex lighting (section 2.14 of the specification).
//
// This file stands alone: it declares no binding and no entry point. Most shaders need only
// `gl_light_vertex`, with a `GlLighting` filled from `gouraud::LightingBlock`.
//
// Nothing here branches on a light or a material, because some drivers compile a shader again
// whenever a uniform that steers control flow changes. Only `flags` steers it: take that from a
// constant, a vertex attribute or a storage buffer.

struct GlLight {
    // In eye space: a point, or for a directional light the unit vector towards it.
    position: vec3f,
    // 1 for a point, 0 for a direction.
    positional: f32,
    ambient: vec3f,
    constant_attenuation: f32,
    diffuse: vec3f,
    linear_attenuation: f32,
    specular: vec3f,
    quadratic_attenuation: f32,
    spot_direction: vec3f,
    // Below -1, with an exponent of 0, for a light that is no spot.
    spot_cosine: f32,
    // Of a directional light and a distant viewer.
    half_vector: vec3f,
    spot_exponent: f32,
}

struct GlLights {
    lights: array<GlLight, 8>,
    scene_ambient: vec4f,
}

struct GlMaterial {
    emission: vec4f,
    ambient: vec4f,
    diffuse: vec4f,
    specular: vec4f,
    color_indexes: vec3f,
    shininess: f32,
}

struct GlLighting {
    scene: GlLights,
    front: GlMaterial,
    back: GlMaterial,
}

// Bits 0 to 7 of `flags` are the enabled lights.
const GL_LOCAL_VIEWER = 1u << 8u;
const GL_TWO_SIDE = 1u << 9u;
const GL_SEPARATE_SPECULAR = 1u << 10u;
const GL_NORMALIZE = 1u << 11u;
const GL_RESCALE_NORMAL = 1u << 12u;
const GL_COLOR_INDEX = 1u << 13u;
// Four bits a side, for the colours that follow the vertex: emission, ambient, diffuse, specular.
const GL_FRONT_TRACKS = 16u;
const GL_BACK_TRACKS = 20u;

// In colour-index mode, `primary.r` is the index.
struct GlColors {
    primary: vec4f,
    secondary: vec3f,
}

// `back` equals `front` unless lighting is two-sided.
struct GlLit {
    front: GlColors,
    back: GlColors,
}

struct GlVertex {
    position: vec3f,
    normal: vec3f,
    to_viewer: vec3f,
    front_shininess: f32,
    back_shininess: f32,
    local_viewer: bool,
    two_side: bool,
    highlights: bool,
}

// The light that arrives at a vertex, before the material weighs it.
struct GlSums {
    ambient: vec3f,
    front_diffuse: vec3f,
    front_specular: vec3f,
    back_diffuse: vec3f,
    back_specular: vec3f,
}

// Added to a squared length, it keeps the zero vector zero and changes no other. That costs less than `max`.
const GL_TINY = 1e-37;

fn gl_unit(v: vec3f) -> vec3f {
    return v * inverseSqrt(dot(v, v) + GL_TINY);
}

// max(base, 0) to the power of `exponent`. Unlike `pow`, it gives 1 for 0^0 and never overflows.
fn gl_power(base: f32, exponent: f32) -> f32 {
    return exp2(min(exponent * select(-1e30, log2(base), base > 0.0), 60.0));
}

// The upper left of the inverse transpose, or the identity if there is none. `projective` may be
// false if the last row of `m` is 0, 0, 0, 1.
fn gl_normal_matrix(m: mat4x4f, projective: bool) -> mat3x3f {
    let x = m[0].xyz;
    let y = m[1].xyz;
    let z = m[2].xyz;
    var cofactors = mat3x3f(cross(y, z), cross(z, x), cross(x, y));
    var volume = dot(x, cofactors[0]);
    if projective {
        let last_row = vec3f(m[0].w, m[1].w, m[2].w);
        let t = m[3].xyz;
        volume = volume * m[3].w - dot(t * cofactors, last_row);
        cofactors = cofactors * m[3].w + mat3x3f(
            cross(t, y * last_row.z - z * last_row.y),
            cross(t, z * last_row.x - x * last_row.z),
            cross(t, x * last_row.y - y * last_row.x),
        );
    }
    let singular = abs(volume) < 1e-37;
    let scale = select(1.0 / volume, 0.0, singular);
    let one = f32(singular);
    return cofactors * scale + mat3x3f(one, 0.0, 0.0, 0.0, one, 0.0, 0.0, 0.0, one);
}

fn gl_eye_normal(normal_matrix: mat3x3f, normal: vec3f, make_unit: bool, rescale: bool) -> vec3f {
    let eye = normal_matrix * normal;
    if make_unit {
        return gl_unit(eye);
    }
    if rescale {
        return eye * inverseSqrt(dot(normal_matrix[2], normal_matrix[2]) + GL_TINY);
    }
    return eye;
}

// A point at infinity becomes one that is very far away.
fn gl_eye_point(eye: vec4f) -> vec3f {
    return eye.xyz * select(1.0 / eye.w, 1e10, eye.w == 0.0);
}

// `tracks` has the four bits of one side at the bottom.
fn gl_track_color(material: GlMaterial, tracks: u32, color: vec4f) -> GlMaterial {
    var tracked = material;
    tracked.emission = select(material.emission, color, (tracks & 1u) != 0u);
    tracked.ambient = select(material.ambient, color, (tracks & 2u) != 0u);
    tracked.diffuse = select(material.diffuse, color, (tracks & 4u) != 0u);
    tracked.specular = select(material.specular, color, (tracks & 8u) != 0u);
    return tracked;
}

// What a light may be. GL_ANY_LIGHT is always right, and each bit left out saves work.
const GL_POSITIONAL = 1u;
const GL_ATTENUATED = 2u;
const GL_SPOT = 4u;
const GL_AMBIENT = 8u;
const GL_ANY_LIGHT = 15u;

fn gl_add_light(before: GlSums, light: GlLight, at: GlVertex, kind: u32) -> GlSums {
    let may_be_positional = (kind & GL_POSITIONAL) != 0u;
    var to_light = light.position;
    var strength = 1.0;
    if may_be_positional {
        let span = light.position - at.position * light.positional;
        let squared = dot(span, span);
        let inverse = inverseSqrt(squared + GL_TINY);
        to_light = span * inverse;
        if (kind & GL_ATTENUATED) != 0u {
            let falloff = light.constant_attenuation
                + squared * (light.linear_attenuation * inverse + light.quadratic_attenuation);
            strength = 1.0 / (falloff + 1e-18);
        }
    }
    if (kind & GL_SPOT) != 0u {
        let cosine = -dot(to_light, light.spot_direction);
        strength *= select(0.0, gl_power(cosine, light.spot_exponent), cosine >= light.spot_cosine);
    }

    var sums = before;
    let facing = dot(at.normal, to_light);
    if (kind & GL_AMBIENT) != 0u {
        sums.ambient += strength * light.ambient;
    }
    let slanted = strength * facing;
    sums.front_diffuse += select(0.0, slanted, facing > 0.0) * light.diffuse;
    if at.two_side {
        sums.back_diffuse -= select(0.0, slanted, facing < 0.0) * light.diffuse;
    }
    if at.highlights {
        var alignment = dot(at.normal, light.half_vector);
        if may_be_positional || at.local_viewer {
            let halfway = to_light + at.to_viewer;
            alignment = dot(at.normal, halfway) * inverseSqrt(dot(halfway, halfway) + GL_TINY);
        }
        // Only one side faces the light, so one power serves both.
        let behind = at.two_side && facing < 0.0;
        let shininess = select(at.front_shininess, at.back_shininess, behind);
        let highlight = strength * gl_power(select(alignment, -alignment, behind), shininess);
        sums.front_specular += select(0.0, highlight, facing > 0.0) * light.specular;
        if at.two_side {
            sums.back_specular += select(0.0, highlight, behind) * light.specular;
        }
    }
    return sums;
}

fn gl_shade_unclamped(ambient: vec3f, diffuse: vec3f, specular: vec3f, material: GlMaterial, separate: bool) -> GlColors {
    let base = material.emission.rgb + ambient * material.ambient.rgb + diffuse * material.diffuse.rgb;
    let highlight = specular * material.specular.rgb;
    let primary = vec4f(select(base + highlight, base, separate), material.diffuse.a);
    return GlColors(primary, select(vec3f(), highlight, separate));
}

fn gl_shade(ambient: vec3f, diffuse: vec3f, specular: vec3f, material: GlMaterial, separate: bool) -> GlColors {
    let colors = gl_shade_unclamped(ambient, diffuse, specular, material, separate);
    return GlColors(saturate(colors.primary), saturate(colors.secondary));
}

fn gl_shade_index(diffuse: vec3f, specular: vec3f, material: GlMaterial) -> GlColors {
    let intensity = vec3f(0.30, 0.59, 0.11);
    let d = dot(diffuse, intensity);
    let s = min(dot(specular, intensity), 1.0);
    let indexes = material.color_indexes;
    let index = indexes.x + d * (1.0 - s) * (indexes.y - indexes.x) + s * (indexes.z - indexes.x);
    return GlColors(vec4f(min(index, indexes.z), 0.0, 0.0, 1.0), vec3f());
}

fn gl_vertex(eye: vec4f, normal: vec3f, shininess: vec2f, local_viewer: bool, two_side: bool, highlights: bool) -> GlVertex {
    let position = gl_eye_point(eye);
    var to_viewer = vec3f(0.0, 0.0, 1.0);
    if local_viewer && highlights {
        to_viewer = -gl_unit(position);
    }
    return GlVertex(position, normal, to_viewer, shininess.x, shininess.y, local_viewer, two_side, highlights);
}

fn gl_shade_sides(
    sums: GlSums, scene_ambient: vec3f, front: GlMaterial, back: GlMaterial, two_side: bool, separate: bool, indexed: bool,
) -> GlLit {
    let ambient = scene_ambient + sums.ambient;
    var lit: GlLit;
    if indexed {
        lit.front = gl_shade_index(sums.front_diffuse, sums.front_specular, front);
        lit.back = gl_shade_index(sums.back_diffuse, sums.back_specular, back);
    } else {
        lit.front = gl_shade(ambient, sums.front_diffuse, sums.front_specular, front, separate);
        lit.back = gl_shade(ambient, sums.back_diffuse, sums.back_specular, back, separate);
    }
    if !two_side {
        lit.back = lit.front;
    }
    return lit;
}

// Lights one vertex, given in object space. `color` matters only under colour material.
fn gl_light_vertex(
    lighting: GlLighting, flags: u32, modelview: mat4x4f, position: vec4f, normal: vec3f, color: vec4f,
) -> GlLit {
    let front = gl_track_color(lighting.front, flags >> GL_FRONT_TRACKS, color);
    let back = gl_track_color(lighting.back, flags >> GL_BACK_TRACKS, color);
    let two_side = (flags & GL_TWO_SIDE) != 0u;
    let normal_matrix = gl_normal_matrix(modelview, true);
    let eye_normal = gl_eye_normal(normal_matrix, normal, (flags & GL_NORMALIZE) != 0u, (flags & GL_RESCALE_NORMAL) != 0u);
    let shininess = vec2f(front.shininess, back.shininess);
    let at = gl_vertex(modelview * position, eye_normal, shininess, (flags & GL_LOCAL_VIEWER) != 0u, two_side, true);
    var sums: GlSums;
    for (var left = flags & 255u; left != 0u; left &= left - 1u) {
        sums = gl_add_light(sums, lighting.scene.lights[firstTrailingBit(left)], at, GL_ANY_LIGHT);
    }
    let separate = (flags & GL_SEPARATE_SPECULAR) != 0u;
    return gl_shade_sides(sums, lighting.scene.scene_ambient.rgb, front, back, two_side, separate, (flags & GL_COLOR_INDEX) != 0u);
}

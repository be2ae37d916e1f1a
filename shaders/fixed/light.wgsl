// Gives lighting.wgsl the draw's lights and materials, for a vertex or for a fragment.

// Flags beyond those of lighting.wgsl. Each only says that some work is needed.
const PROJECTIVE = 1u << 24u;
const HIGHLIGHTS = 1u << 25u;
const OWN_BACK_MATERIAL = 1u << 26u;

fn track_color(material: GlMaterial, flags: u32, tracks: u32, color: vec4f) -> GlMaterial {
    let tracked = vec4(has(flags, 1u << tracks), has(flags, 2u << tracks), has(flags, 4u << tracks), has(flags, 8u << tracks));
    return gl_track_color(material, dot(select(vec4u(), vec4u(1u, 2u, 4u, 8u), tracked), vec4u(1u)), color);
}

fn add_known_light(sums: GlSums, flags: u32, light: u32, at: GlVertex) -> GlSums {
    if has(flags, 1u << light) {
        return gl_add_light(sums, scene.lights[light], at, LIGHT_KINDS >> (4u * light));
    }
    return sums;
}

struct Materials {
    front: GlMaterial,
    back: GlMaterial,
}

// `columns` are those of the emission, ambient, diffuse and specular colours.
fn load_material(packed: PackedMaterial, vertex: Vertex, columns: vec4u, shininess_column: u32) -> GlMaterial {
    return GlMaterial(
        from_column(packed.emission_shininess, vertex, columns.x),
        from_column(vec4f(bitcast<vec3f>(packed.ambient_flags.xyz), 1.0), vertex, columns.y),
        from_column(packed.diffuse, vertex, columns.z),
        from_column(vec4f(bitcast<vec3f>(packed.specular_back.xyz), 1.0), vertex, columns.w),
        packed.emission_shininess.xyz,
        from_column(packed.emission_shininess.wwww, vertex, shininess_column).x,
    );
}

fn load_materials(object: Object, vertex: Vertex) -> Materials {
    let flags = object.material.ambient_flags.w;
    var packed_back = object.material;
    if has(flags, OWN_BACK_MATERIAL) {
        packed_back = fetch_back_material(object.material.specular_back.w);
    }
    let front = load_material(object.material, vertex, FRONT_COLUMNS, FRONT_SHININESS_COLUMN);
    let back = load_material(packed_back, vertex, BACK_COLUMNS, BACK_SHININESS_COLUMN);
    return Materials(track_color(front, flags, GL_FRONT_TRACKS, object.color), track_color(back, flags, GL_BACK_TRACKS, object.color));
}

fn add_lights(flags: u32, at: GlVertex) -> GlSums {
    var sums: GlSums;
    if SPECIALISED {
        // Written out, because drivers do not unroll the loops that naga emits.
        if LIGHT_0 { sums = add_known_light(sums, flags, 0u, at); }
        if LIGHT_1 { sums = add_known_light(sums, flags, 1u, at); }
        if LIGHT_2 { sums = add_known_light(sums, flags, 2u, at); }
        if LIGHT_3 { sums = add_known_light(sums, flags, 3u, at); }
        if LIGHT_4 { sums = add_known_light(sums, flags, 4u, at); }
        if LIGHT_5 { sums = add_known_light(sums, flags, 5u, at); }
        if LIGHT_6 { sums = add_known_light(sums, flags, 6u, at); }
        if LIGHT_7 { sums = add_known_light(sums, flags, 7u, at); }
    } else {
        for (var left = flags & 255u; left != 0u; left &= left - 1u) {
            sums = gl_add_light(sums, scene.lights[firstTrailingBit(left)], at, GL_ANY_LIGHT);
        }
    }
    return sums;
}

fn light_sides(front: GlMaterial, back: GlMaterial, flags: u32, two_side: bool, eye: vec4f, normal: vec3f) -> GlLit {
    let shininess = vec2f(front.shininess, back.shininess);
    let at = gl_vertex(eye, normal, shininess, has(flags, GL_LOCAL_VIEWER), two_side, has(flags, HIGHLIGHTS));
    let separate = has(flags, GL_SEPARATE_SPECULAR);
    let sums = add_lights(flags, at);
    if UNCLAMPED_VERTICES {
        let ambient = scene.scene_ambient.rgb + sums.ambient;
        let colors = gl_shade_unclamped(ambient, sums.front_diffuse, sums.front_specular, front, separate);
        var lit = GlLit(colors, colors);
        if two_side {
            lit.back = gl_shade_unclamped(ambient, sums.back_diffuse, sums.back_specular, back, separate);
        }
        return lit;
    } else {
        return gl_shade_sides(sums, scene.scene_ambient.rgb, front, back, two_side, separate, INDEXED);
    }
}

// The flags that a fragment needs. They are the same at all of a primitive's vertices, so they survive interpolation.
const FRAGMENT_FLAGS = 255u | GL_LOCAL_VIEWER | GL_TWO_SIDE | GL_SEPARATE_SPECULAR;

// All that `light_fragment` needs. A line or a point has only one side.
fn hand_on_lighting(materials: Materials, flags: u32, eye: vec4f, normal: vec3f, faces_back: bool) -> Varyings {
    var out: Varyings;
    var shown = materials.front;
    out.eye = eye;
    out.normal = vec4f(normal, length(normal));
    if faces_back && has(flags, GL_TWO_SIDE) {
        shown = materials.back;
        out.normal = vec4f(-normal, out.normal.w);
    }
    out.emission_shininess = vec4f(shown.emission.rgb, shown.shininess);
    out.ambient_fog = vec4f(shown.ambient.rgb, 0.0);
    out.diffuse = shown.diffuse;
    out.specular_flags = vec4f(shown.specular.rgb, f32(flags & FRAGMENT_FLAGS));
    if BACK_COLORS {
        out.back_emission_shininess = vec4f(materials.back.emission.rgb, materials.back.shininess);
        out.back_ambient = materials.back.ambient.rgb;
        out.back_diffuse = materials.back.diffuse;
        out.back_specular = materials.back.specular.rgb;
    }
    return out;
}

// Beyond a primitive's edge, where multisampling can put a pixel's centre, the shininess may be below 0.
fn interpolated_material(emission_shininess: vec4f, ambient: vec3f, diffuse: vec4f, specular: vec3f) -> GlMaterial {
    let shininess = max(emission_shininess.w, 0.0);
    return GlMaterial(emission_shininess, vec4f(ambient, 1.0), diffuse, vec4f(specular, 1.0), emission_shininess.xyz, shininess);
}

fn light_fragment(in: Varyings, front_facing: bool) -> GlColors {
    let flags = u32(in.specular_flags.w + 0.5) | HIGHLIGHTS;
    var normal = gl_unit(in.normal.xyz) * in.normal.w;
    var material = interpolated_material(in.emission_shininess, in.ambient_fog.rgb, in.diffuse, in.specular_flags.rgb);
    if BACK_COLORS {
        if !front_facing && has(flags, GL_TWO_SIDE) {
            normal = -normal;
            material = interpolated_material(in.back_emission_shininess, in.back_ambient, in.back_diffuse, in.back_specular);
        }
    }
    return light_sides(material, material, flags, false, in.eye, normal).front;
}

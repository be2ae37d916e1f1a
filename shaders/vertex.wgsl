// The vertex stage: transform, lighting, texture coordinates and the fog coordinate.

// Flags beyond those of lighting.wgsl. Each only says that some work is needed.
const PROJECTIVE = 1u << 24u;
const HIGHLIGHTS = 1u << 25u;
const OWN_BACK_MATERIAL = 1u << 26u;

//#if LIT
fn track_color(material: GlMaterial, flags: u32, tracks: u32, color: vec4f) -> GlMaterial {
    let tracked = vec4(has(flags, 1u << tracks), has(flags, 2u << tracks), has(flags, 4u << tracks), has(flags, 8u << tracks));
    return gl_track_color(material, dot(select(vec4u(), vec4u(1u, 2u, 4u, 8u), tracked), vec4u(1u)), color);
}

//#if SPECIALISED
fn add_known_light(sums: GlSums, flags: u32, light: u32, at: GlVertex) -> GlSums {
    if has(flags, 1u << light) {
        return gl_add_light(sums, scene.lights[light], at, LIGHT_KINDS >> (4u * light));
    }
    return sums;
}
//#end

fn light(object: Object, vertex: Vertex, eye: vec4f, normal: vec3f) -> GlLit {
    let flags = object.material.ambient_flags.w;
    var packed_back = object.material;
    if has(flags, OWN_BACK_MATERIAL) {
        packed_back = back_materials[object.material.specular_back.w];
    }
    var front = load_material(object.material, vertex, FRONT_COLUMNS, FRONT_SHININESS_COLUMN);
    var back = load_material(packed_back, vertex, BACK_COLUMNS, BACK_SHININESS_COLUMN);
    front = track_color(front, flags, GL_FRONT_TRACKS, object.color);
    back = track_color(back, flags, GL_BACK_TRACKS, object.color);
    let two_side = has(flags, GL_TWO_SIDE);
    let shininess = vec2f(front.shininess, back.shininess);
    let at = gl_vertex(eye, normal, shininess, has(flags, GL_LOCAL_VIEWER), two_side, has(flags, HIGHLIGHTS));

    var sums: GlSums;
//#if SPECIALISED
    // Written out, because drivers do not unroll the loops that naga emits.
    sums = add_known_light(sums, flags, 0u, at); //? LIGHT0
    sums = add_known_light(sums, flags, 1u, at); //? LIGHT1
    sums = add_known_light(sums, flags, 2u, at); //? LIGHT2
    sums = add_known_light(sums, flags, 3u, at); //? LIGHT3
    sums = add_known_light(sums, flags, 4u, at); //? LIGHT4
    sums = add_known_light(sums, flags, 5u, at); //? LIGHT5
    sums = add_known_light(sums, flags, 6u, at); //? LIGHT6
    sums = add_known_light(sums, flags, 7u, at); //? LIGHT7
//#else
    for (var left = flags & 255u; left != 0u; left &= left - 1u) {
        sums = gl_add_light(sums, scene.lights[firstTrailingBit(left)], at, GL_ANY_LIGHT);
    }
//#end
    let indexed = true; //? INDEXED
    let indexed = false; //? !INDEXED
    return gl_shade_sides(sums, scene.scene_ambient.rgb, front, back, two_side, has(flags, GL_SEPARATE_SPECULAR), indexed);
}
//#end

//#if TEXGEN
fn generate(given: vec4f, generators: u32, planes: mat4x4f, position: vec4f, eye: vec4f, normal: vec3f) -> vec4f {
    let modes = (vec4u(generators) >> vec4u(0u, 4u, 8u, 12u)) & vec4u(15u);
    let reflected = reflect(gl_unit(gl_eye_point(eye)), normal);
    let on_sphere = gl_unit(reflected + vec3f(0.0, 0.0, 1.0)) * 0.5 + 0.5;
    var coord = select(given, position * planes, modes == vec4u(1u));
    coord = select(coord, eye * planes, modes == vec4u(2u));
    coord = select(coord, vec4f(on_sphere, 1.0), modes == vec4u(3u));
    coord = select(coord, vec4f(reflected, 1.0), modes == vec4u(4u));
    return select(coord, vec4f(normal, 1.0), modes == vec4u(5u));
}
//#end

// With nothing between lighting and the colour sum, the sum can be taken here. The fragment stage clamps it.
fn carried_color(colors: GlColors) -> vec4f {
    return colors.primary; //? SECONDARY
    return colors.primary + vec4f(colors.secondary, 0.0); //? !SECONDARY
}

// The clip volume includes its planes, so what only rounding has put outside is put back on them.
fn project(eye: vec4f) -> vec4f {
    var clip = view.projection * eye;
    let inside = max(min(clip, clip.wwww), vec4f(-clip.ww, 0.0, clip.w));
    let kept = select(clip, inside, abs(inside - clip) <= view.slack * abs(eye));
    clip.z = kept.z;
    return kept; //? OUTLINE|POINTS
    return clip; //? !OUTLINE !POINTS
}

// All the varyings but those that place the vertex. It is lit at `lit_position`, and for one side if it has only one.
fn shade(vertex: Vertex, object: Object, lit_position: vec4f, faces_back: bool) -> Varyings {
    var out: Varyings;
    let secondary_fog = vertex.secondary_fog; //? SecondaryColor|FogCoord
    let secondary_fog = vec4f(); //? !SecondaryColor !FogCoord

//#if !WINDOW
    let eye = object.modelview * vertex.position;
    out.clip = eye * view.clip_planes[0]; //? CLIP
    out.more_clip = eye * view.clip_planes[1]; //? MORE_CLIP
    out.fog = select(select(abs(eye.z), eye.z, fog_mode() >> 2u == 1u), length(eye.xyz), fog_mode() >> 2u == 2u); //? FOG !FOG_COORD
//#end
    out.fog = secondary_fog.w; //? FOG FOG_COORD

//#if NORMAL
    let flags = object.material.ambient_flags.w;
    let normal_matrix = gl_normal_matrix(object.modelview, has(flags, PROJECTIVE));
    let normal = gl_eye_normal(normal_matrix, vertex.normal_slot.xyz, has(flags, GL_NORMALIZE), has(flags, GL_RESCALE_NORMAL));
//#end

//#if LIT
    let lit = light(object, vertex, object.modelview * lit_position, normal);
    var colors = lit.front;
    if faces_back {
        colors = lit.back;
    }
    out.back_color = carried_color(lit.back); //? BACK_COLORS
    out.back_secondary = lit.back.secondary; //? BACK_COLORS SECONDARY
//#else
    var colors: GlColors;
    colors.primary = object.color; //? INDEXED
    colors.primary = saturate(object.color); //? !INDEXED
    colors.secondary = saturate(secondary_fog.rgb); //? COLOR_SUM
//#end
    out.color = carried_color(colors);
    out.secondary = colors.secondary; //? SECONDARY

//#each UNIT
    out.tex_coord_N = vertex.tex_coord_N; //? TexCoord_N
    out.tex_coord_N = vec4f(0.0, 0.0, 0.0, 1.0); //? !TexCoord_N
    out.tex_coord_N = generate(out.tex_coord_N, control_N().w, units[N].planes, vertex.position, eye, normal); //? TEXGEN
    out.tex_coord_N = units[N].matrix * out.tex_coord_N; //? !WINDOW
//#end
    out.tile = vec4f((object.size_tile.yyzz >> vec4u(0u, 16u, 0u, 16u)) & vec4u(0xffffu)); //? TILED
    return out;
}

//#if !OUTLINE
@vertex
fn vertex_main(
    vertex: Vertex,
    instance: Instance,
    @location(AT_FRAME) frame: vec4f, //? FRAME
    @location(AT_EXTENT) extent: vec4f, //? FRAME
) -> Varyings {
    let object = load_object(instance, vertex);
    var out = shade(vertex, object, vertex.position, false);
    out.position = vec4f(vertex.position.xyz * view.window_scale + view.window_offset, 1.0); //? WINDOW
    out.position = project(object.modelview * vertex.position); //? !WINDOW
    out.position = place_pixel(out.position); //? POINTS
    out.frame = frame; //? FRAME
    out.extent = extent; //? FRAME
    return out;
}
//#end

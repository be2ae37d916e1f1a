// The vertex stage: transform, lighting, texture coordinates and the fog coordinate.

// Flags beyond those of lighting.wgsl. Each only says that some work is needed.
const PROJECTIVE = 1u << 24u;
const HIGHLIGHTS = 1u << 25u;
const OWN_BACK_MATERIAL = 1u << 26u;

struct Attributes {
    @builtin(instance_index) instance: u32, //? !INSTANCED|VARYING
    @location(0) position: vec4f,
    @location(1) normal_slot: vec4f, //? NORMAL|!INSTANCED|VARYING
    @location(2) color: vec4f, //? Color|Index|INSTANCED
    @location(3) secondary_fog: vec4f, //? SecondaryColor|FogCoord
    @location(4) tex_coord_0: vec4f, //? TexCoord_0
    @location(5) tex_coord_1: vec4f, //? TexCoord_1
    @location(6) tex_coord_2: vec4f, //? TexCoord_2
    @location(7) tex_coord_3: vec4f, //? TexCoord_3
//#if INSTANCED
    @location(8) modelview_x: vec4f,
    @location(9) modelview_y: vec4f,
    @location(10) modelview_z: vec4f,
    @location(11) modelview_w: vec4f,
    @location(12) emission_shininess: vec4f, //? LIT
    @location(13) ambient_flags: vec4u, //? NORMAL
    @location(14) diffuse: vec4f, //? LIT
    @location(15) specular_back: vec4u, //? LIT
//#end
    // `corner` is the offset of a line's or point's corner, then a factor for alpha that is negative on a back face.
    // `lit_position` is the provoking vertex's, for the corners of a flat-shaded line.
//#if LIT INSTANCED
    @location(3) corner: vec4f, //? EXPANDED
    @location(5) lit_position: vec4f, //? LIT_ELSEWHERE
    @location(6) frame: vec4f, //? FRAME
    @location(7) extent: vec4f, //? FRAME
//#else
    @location(12) corner: vec4f, //? EXPANDED
    @location(13) lit_position: vec4f, //? LIT_ELSEWHERE
    @location(14) frame: vec4f, //? FRAME
    @location(15) extent: vec4f, //? FRAME
//#end
}

fn load_object(in: Attributes) -> Object {
    var object: Object;
    let place = in.instance + u32(in.normal_slot.w); //? !INSTANCED|VARYING
//#if INSTANCED
    object.modelview = mat4x4f(in.modelview_x, in.modelview_y, in.modelview_z, in.modelview_w);
    object.material.ambient_flags = in.ambient_flags; //? NORMAL
    object.material = PackedMaterial(in.emission_shininess, in.ambient_flags, in.diffuse, in.specular_back); //? LIT
    object.modelview = objects[place].modelview; //? VARYING_MODELVIEW
    object.material.emission_shininess = objects[place].material.emission_shininess; //? VARYING_EMISSION
    object.material.ambient_flags = objects[place].material.ambient_flags; //? VARYING_AMBIENT
    object.material.diffuse = objects[place].material.diffuse; //? VARYING_DIFFUSE
    object.material.specular_back = objects[place].material.specular_back; //? VARYING_SPECULAR
//#else
    object.modelview = objects[place].modelview; //? !WINDOW
    object.material.ambient_flags = objects[place].material.ambient_flags; //? NORMAL !LIT
    object.material = objects[place].material; //? LIT
    object.color = objects[place].color; //? !Color !Index
//#end
    object.color = in.color; //? Color|Index|INSTANCED
    return object;
}

//#if LIT
fn unpack_material(packed: PackedMaterial, flags: u32, tracks: u32, color: vec4f) -> GlMaterial {
    let emission = packed.emission_shininess;
    let ambient = vec4f(bitcast<vec3f>(packed.ambient_flags.xyz), 1.0);
    let specular = vec4f(bitcast<vec3f>(packed.specular_back.xyz), 1.0);
    let tracked = vec4(has(flags, 1u << tracks), has(flags, 2u << tracks), has(flags, 4u << tracks), has(flags, 8u << tracks));
    let bits = dot(select(vec4u(), vec4u(1u, 2u, 4u, 8u), tracked), vec4u(1u));
    return gl_track_color(GlMaterial(emission, ambient, packed.diffuse, specular, emission.xyz, emission.w), bits, color);
}

//#if SPECIALISED
fn add_known_light(sums: GlSums, flags: u32, light: u32, at: GlVertex) -> GlSums {
    if has(flags, 1u << light) {
        return gl_add_light(sums, scene.lights[light], at, LIGHT_KINDS >> (4u * light));
    }
    return sums;
}
//#end

fn light(object: Object, eye: vec4f, normal: vec3f) -> GlLit {
    let flags = object.material.ambient_flags.w;
    var packed_back = object.material;
    if has(flags, OWN_BACK_MATERIAL) {
        packed_back = back_materials[object.material.specular_back.w];
    }
    let front = unpack_material(object.material, flags, GL_FRONT_TRACKS, object.color);
    let back = unpack_material(packed_back, flags, GL_BACK_TRACKS, object.color);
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

@vertex
fn vertex_main(in: Attributes) -> Varyings {
    var out: Varyings;
    let object = load_object(in);
    let secondary_fog = in.secondary_fog; //? SecondaryColor|FogCoord
    let secondary_fog = vec4f(); //? !SecondaryColor !FogCoord

//#if WINDOW
    out.position = vec4f(in.position.xyz * view.window_scale + view.window_offset, 1.0);
//#else
    let eye = object.modelview * in.position;
    out.position = view.projection * eye;
    out.position += vec4f(in.corner.xyz * view.pixel_to_clip * out.position.w, 0.0); //? EXPANDED
    // A point on a pixel's lower or left edge belongs to that pixel. The device would give it to the one before.
    out.position += vec4f(view.pixel_to_clip.xy * out.position.w / 256.0, 0.0, 0.0); //? POINTS
    out.clip = eye * view.clip_planes[0]; //? CLIP
    out.more_clip = eye * view.clip_planes[1]; //? MORE_CLIP
    out.fog = select(select(abs(eye.z), eye.z, fog_mode() >> 2u == 1u), length(eye.xyz), fog_mode() >> 2u == 2u); //? FOG !FOG_COORD
//#end
    out.fog = secondary_fog.w; //? FOG FOG_COORD
    out.frame = in.frame; //? FRAME
    out.extent = in.extent; //? FRAME

//#if NORMAL
    let flags = object.material.ambient_flags.w;
    let normal_matrix = gl_normal_matrix(object.modelview, has(flags, PROJECTIVE));
    let normal = gl_eye_normal(normal_matrix, in.normal_slot.xyz, has(flags, GL_NORMALIZE), has(flags, GL_RESCALE_NORMAL));
//#end

//#if LIT
    var lit = light(object, eye, normal); //? !LIT_ELSEWHERE
    var lit = light(object, object.modelview * in.lit_position, normal); //? LIT_ELSEWHERE
//#if EXPANDED
    if in.corner.w < 0.0 {
        lit.front = lit.back;
    }
//#end
    let colors = lit.front;
    out.back_color = carried_color(lit.back); //? BACK_COLORS
    out.back_secondary = lit.back.secondary; //? BACK_COLORS SECONDARY
//#else
    var colors: GlColors;
    colors.primary = object.color; //? INDEXED
    colors.primary = saturate(object.color); //? !INDEXED
    colors.secondary = saturate(secondary_fog.rgb); //? COLOR_SUM
//#end
    out.color = carried_color(colors);
    out.color.a *= abs(in.corner.w); //? EXPANDED
    out.secondary = colors.secondary; //? SECONDARY

//#each UNIT
    out.tex_coord_N = in.tex_coord_N; //? TexCoord_N
    out.tex_coord_N = vec4f(0.0, 0.0, 0.0, 1.0); //? !TexCoord_N
    out.tex_coord_N = generate(out.tex_coord_N, control_N().w, units[N].planes, in.position, eye, normal); //? TEXGEN
    out.tex_coord_N = units[N].matrix * out.tex_coord_N; //? !WINDOW
//#end
    return out;
}

// The vertex stage: transform, lighting, texture coordinates and the fog coordinate.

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

    let eye = object.modelview * vertex.position; //? !WINDOW
    let fog = select(select(abs(eye.z), eye.z, fog_mode() >> 2u == 1u), length(eye.xyz), fog_mode() >> 2u == 2u); //? FOG !FOG_COORD
    let fog = secondary_fog.w; //? FOG FOG_COORD

//#if NORMAL
    let flags = object.material.ambient_flags.w;
    let normal_matrix = gl_normal_matrix(object.modelview, has(flags, PROJECTIVE));
    let normal = gl_eye_normal(normal_matrix, vertex.normal_object.xyz, has(flags, GL_NORMALIZE), has(flags, GL_RESCALE_NORMAL));
//#end
    let materials = load_materials(object, vertex); //? LIT

//#if PER_PIXEL
    out = hand_on_lighting(materials, flags, eye, normal, faces_back);
    out.ambient_fog.w = fog; //? FOG
//#else
    out.clip = eye * view.clip_planes[0]; //? CLIP
    out.more_clip = eye * view.clip_planes[1]; //? MORE_CLIP
    out.fog = fog; //? FOG
//#if LIT
    let lit = light(materials.front, materials.back, flags, has(flags, GL_TWO_SIDE), object.modelview * lit_position, normal);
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
//#end

//#each UNIT
    out.tex_coord_N = vertex.tex_coord_N; //? TexCoord_N
    out.tex_coord_N = vec4f(0.0, 0.0, 0.0, 1.0); //? !TexCoord_N
    out.tex_coord_N = generate(out.tex_coord_N, control_N().w, units[N].planes, vertex.position, eye, normal); //? TEXGEN
    out.tex_coord_N = units[N].matrix * out.tex_coord_N; //? !WINDOW
//#end
    out.tile = vec4f((object.size_tile.yyzz >> vec4u(0u, 16u, 0u, 16u)) & vec4u(0xffffu)); //? TILED
    return out;
}

//#if ALIGNED
// 2D programs whose unit is a pixel often shift all by a fraction such as 0.375, which must not blur their edges.
// This is what undoes that, in clip space.
fn alignment(modelview: mat4x4f) -> vec4f {
    let scale = view.viewport_scale.xy;
    let steps = abs(vec4f((view.projection * modelview[0]).xy * scale, (view.projection * modelview[1]).xy * scale));
    let origin = (view.projection * modelview[3]).xy * scale + view.viewport_offset.xy;
    let is_in_pixels = all(abs(steps - vec4f(1.0, 0.0, 0.0, 1.0)) < vec4f(1e-4));
    return vec4f(select(vec2f(), (ceil(origin - 0.502) - origin) / scale, is_in_pixels), 0.0, 0.0);
}
//#end

//#if !OUTLINE
@vertex
fn vertex_main(
    vertex: Vertex,
    given: Instance,
    @location(AT_FRAME) frame: vec4f, //? FRAME
    @location(AT_EXTENT) extent: vec4f, //? FRAME
) -> Varyings {
    // naga's HLSL adds the draw's first instance only where the entry point itself reads the index.
    var instance = given;
    instance.index = given.index;
    let object = load_object(instance, vertex);
    var out = shade(vertex, object, vertex.position, false);
    out.position = vec4f(vertex.position.xyz * view.window_scale + view.window_offset, 1.0); //? WINDOW
    out.position = project(object.modelview * vertex.position); //? !WINDOW
    out.position += alignment(object.modelview); //? ALIGNED !POINTS
    out.position = place_pixel(out.position); //? POINTS
    out.position += view.sample_offset / vec4f(view.viewport_scale.xy, 1.0, 1.0) * out.position.w; //? CENTERED
    out.frame = frame; //? FRAME
    out.extent = extent; //? EXTENT
    return out;
}
//#end

// The fixed function's vertex stage: lighting, texture coordinates and the fog coordinate.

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

fn transformed_tex_coord_N(vertex: Vertex, eye: vec4f, normal: vec3f) -> vec4f {
    var coord = vertex_tex_coord_N(vertex);
    if TEXGEN { coord = generate(coord, generator_word_N(), units[N].planes, vertex.position, eye, normal); }
    if !WINDOW { coord = units[N].matrix * coord; }
    return coord;
}

fn fog_distance(vertex: Vertex, eye: vec4f) -> f32 {
    if FOG_COORD {
        return vertex_fog_coord(vertex).x;
    } else {
        let measure = fog_word() >> 2u;
        return select(select(abs(eye.z), eye.z, measure == 1u), length(eye.xyz), measure == 2u);
    }
}

fn eye_normal_of(vertex: Vertex, object: Object) -> vec3f {
    let flags = object.material.ambient_flags.w;
    let normal_matrix = gl_normal_matrix(object.modelview, has(flags, PROJECTIVE));
    return gl_eye_normal(normal_matrix, vertex_normal(vertex).xyz, has(flags, GL_NORMALIZE), has(flags, GL_RESCALE_NORMAL));
}

// With nothing between lighting and the colour sum, the sum can be taken here. The fragment stage clamps it.
fn carried_color(colors: GlColors) -> vec4f {
    if SECONDARY || FRAGMENT_PROGRAM {
        return colors.primary;
    } else {
        return colors.primary + vec4f(colors.secondary, 0.0);
    }
}

fn lit_colors(vertex: Vertex, object: Object, eye: vec4f, normal: vec3f, faces_back: bool) -> Varyings {
    let flags = object.material.ambient_flags.w;
    let materials = load_materials(object, vertex);
    let lit = light_sides(materials.front, materials.back, flags, has(flags, GL_TWO_SIDE), eye, normal);
    var shown = lit.front;
    if faces_back {
        shown = lit.back;
    }
    var out: Varyings;
    if COLOR_VARYING { out.color = carried_color(shown); }
    if COLOR_VARYING && BACK_COLORS { out.back_color = carried_color(lit.back); }
    if SECONDARY { out.secondary = vec4f(shown.secondary, 1.0); }
    if SECONDARY && BACK_COLORS { out.back_secondary = vec4f(lit.back.secondary, 1.0); }
    return out;
}

fn unlit_colors(vertex: Vertex, object: Object) -> Varyings {
    var colors = GlColors(object.color, vec3f());
    if !INDEXED { colors.primary = clamp_vertex_color(colors.primary); }
    if COLOR_SUM { colors.secondary = clamp_vertex_color(vec4f(vertex_secondary_color(vertex).rgb, 0.0)).rgb; }
    var out: Varyings;
    if COLOR_VARYING { out.color = carried_color(colors); }
    if SECONDARY { out.secondary = vec4f(colors.secondary, 1.0); }
    return out;
}

// All the varyings but those that place the vertex. It is lit at `lit_position`, and for one side if it has only one.
fn shade_vertex(vertex: Vertex, object: Object, lit_position: vec4f, faces_back: bool) -> Varyings {
    let eye = object.modelview * vertex.position;
    var normal = vec3f();
    if NORMAL { normal = eye_normal_of(vertex, object); }

    var out: Varyings;
    if PER_PIXEL {
        out = hand_on_lighting(load_materials(object, vertex), object.material.ambient_flags.w, eye, normal, faces_back);
        if FOG { out.ambient_fog.w = fog_distance(vertex, eye); }
    } else {
        if LIT {
            out = lit_colors(vertex, object, object.modelview * lit_position, normal, faces_back);
        } else {
            out = unlit_colors(vertex, object);
        }
        if FOG { out.fog = fog_distance(vertex, eye); }
        if CLIP { out = with_clip_distances(out, eye); }
    }
    if TEX_COORD_0 { out.tex_coord_0 = transformed_tex_coord_0(vertex, eye, normal); }
    if TEX_COORD_1 { out.tex_coord_1 = transformed_tex_coord_1(vertex, eye, normal); }
    if TEX_COORD_2 { out.tex_coord_2 = transformed_tex_coord_2(vertex, eye, normal); }
    if TEX_COORD_3 { out.tex_coord_3 = transformed_tex_coord_3(vertex, eye, normal); }
    if TEX_COORD_4 { out.tex_coord_4 = transformed_tex_coord_4(vertex, eye, normal); }
    if TEX_COORD_5 { out.tex_coord_5 = transformed_tex_coord_5(vertex, eye, normal); }
    if TEX_COORD_6 { out.tex_coord_6 = transformed_tex_coord_6(vertex, eye, normal); }
    if TEX_COORD_7 { out.tex_coord_7 = transformed_tex_coord_7(vertex, eye, normal); }
    if TILED { out.tile = vec4f((object.size_tile.yyzz >> vec4u(0u, 16u, 0u, 16u)) & vec4u(0xffffu)); }
    return out;
}

fn attenuated_size(size: f32, eye: vec4f) -> f32 {
    // From the eye's plane rather than the eye, as Mesa has it and piglit requires.
    let far = abs(gl_eye_point(eye).z);
    let terms = view.point_attenuation;
    return size / sqrt(terms.x + far * (terms.y + far * terms.z));
}

fn project_row(modelview: mat4x4f, row: u32) -> vec4f {
    return project(modelview * load_row(row));
}

fn shade_row(stroke: Stroke, row: u32, instance: Instance, index: u32, modelview: mat4x4f, faces_back: bool) -> Varyings {
    let shading = select(row, stroke.provoking, FLAT);
    let vertex = load_vertex(row, shading, stroke.first_object);
    var object = load_object(instance, index, vertex);
    // Only the material can differ within a primitive, so this need not be fetched again.
    object.modelview = modelview;
    return shade_vertex(vertex, object, load_row(shading), faces_back);
}

// One corner of an outline. The other vertices of its primitive are only transformed.
fn fixed_corner(stroke: Stroke, corner_number: u32, instance: Instance, index: u32) -> Varyings {
    let object = load_object(instance, index, load_vertex(stroke.ends.x, stroke.ends.x, stroke.first_object));
    let modelview = object.modelview;
    let size = bitcast<f32>(object.size_tile.x);
    var face: Face;
    if FACING {
        let rows = stroke.polygon;
        face = face_through(project_row(modelview, rows.x), project_row(modelview, rows.y), project_row(modelview, rows.z));
    }
    if LINES {
        let corner = place_line(project_row(modelview, stroke.ends.x), project_row(modelview, stroke.ends.y), corner_number, size);
        var ends = select(stroke.ends, stroke.ends.yx, corner_number >= 2u);
        // Clipping interpolates what has been lit, so a corner that was moved needs both ends.
        // As a loop, because lavapipe runs both sides of every branch.
        var out: Varyings;
        var share = 1.0;
        var is_last = !(corner.visible && corner.moved > 0.0);
        loop {
            out = mix_varyings(out, shade_row(stroke, ends.x, instance, index, modelview, face.back), share);
            if is_last {
                break;
            }
            ends = ends.yx;
            share = corner.moved;
            is_last = true;
        }
        return finish_corner(out, stroke, corner, face);
    } else {
        let eye = modelview * load_row(stroke.ends.x);
        let corner = place_point(project(eye), corner_number, attenuated_size(size, eye));
        return finish_corner(shade_row(stroke, stroke.ends.x, instance, index, modelview, face.back), stroke, corner, face);
    }
}

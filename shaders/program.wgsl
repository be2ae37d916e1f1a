// Runs the stages of a GLSL program. The compiler's names start with `glsl_`, and src/program/glsl/glue.rs writes the
// functions that depend on which inputs and outputs a program has.

fn window_y_sign() -> f32 {
    return view.fragment_to_window.z;
}

// The inverse of `from_gl_clip`.
fn to_gl_clip(clip: vec4f) -> vec4f {
    let factors = view.clip_conversion;
    return vec4f(clip.x, clip.y * factors.x, (clip.z - factors.z * clip.w) / factors.y, clip.w);
}

fn from_gl_clip(clip: vec4f) -> vec4f {
    let factors = view.clip_conversion;
    return vec4f(clip.x, clip.y * factors.x, clip.z * factors.y + clip.w * factors.z, clip.w);
}

fn run_vertex_program(vertex: Vertex, object: Object, faces_back: bool) -> Varyings {
    set_vertex_inputs(vertex, object);
    var fixed_position = vec4f();
    if FTRANSFORM {
        fixed_position = project(object.modelview * vertex.position);
        glsl_in_FixedPosition = to_gl_clip(fixed_position);
    }
    glsl_main();

    var out = program_varyings();
    out.position = from_gl_clip(glsl_out_Position);
    // The way there and back rounds z, and `ftransform` must give exactly the fixed function's depth.
    if FTRANSFORM { out.position.z = select(out.position.z, fixed_position.z, all(glsl_out_Position.zw == glsl_in_FixedPosition.zw)); }
    let shows_back = TWO_SIDE && faces_back;
    if COLOR_VARYING { out.color = clamp_vertex_color(select(glsl_out_FrontColor, glsl_out_BackColor, shows_back)); }
    if COLOR_VARYING && BACK_COLORS { out.back_color = clamp_vertex_color(glsl_out_BackColor); }
    if SECONDARY { out.secondary = clamp_vertex_color(select(glsl_out_FrontSecondaryColor, glsl_out_BackSecondaryColor, shows_back)); }
    if SECONDARY && BACK_COLORS { out.back_secondary = clamp_vertex_color(glsl_out_BackSecondaryColor); }
    if FOG { out.fog = glsl_out_FogFragCoord.x; }
    // Without `gl_ClipVertex`, the planes are given in clip space.
    if CLIP { out = with_clip_distances(out, select(out.position, glsl_out_ClipVertex, CLIP_VERTEX)); }
    return out;
}

// One corner of an outline. Only the program knows where a vertex is, so it runs for each that matters: steps 0 to 2
// for the polygon's corners, 3 for the provoking vertex, 4 for the far end of a line, and 5 for the corner's own vertex.
fn program_corner(stroke: Stroke, corner_number: u32, instance: Instance, index: u32) -> Varyings {
    let is_end = corner_number >= 2u;
    let ends = select(stroke.ends, stroke.ends.yx, is_end);
    let rows = array(stroke.polygon.x, stroke.polygon.y, stroke.polygon.z, stroke.provoking, ends.y, ends.x);
    var polygon: array<vec4f, 3>;
    var face: Face;
    var provoking: Varyings;
    var far: Varyings;
    var own: Varyings;
    var size = 0.0;
    for (var steps = select(0u, 7u, FACING) | select(0u, 8u, FLAT) | select(0u, 16u, LINES) | 32u; steps != 0u; steps &= steps - 1u) {
        let step = firstTrailingBit(steps);
        let vertex = load_vertex(rows[step], rows[step], stroke.first_object);
        let object = load_object(instance, index, vertex);
        far = own;
        own = run_vertex_program(vertex, object, face.back);
        size = select(bitcast<f32>(object.size_tile.x), glsl_out_PointSize.x, POINT_SIZE && !LINES);
        if FACING {
            if step < 3u {
                polygon[step] = own.position;
                face = face_through(polygon[0], polygon[1], polygon[2]);
            }
        }
        if step == 3u {
            provoking = own;
        }
    }
    var corner: Corner;
    if LINES {
        corner = place_line(select(own.position, far.position, is_end), select(far.position, own.position, is_end), corner_number, size);
        own = mix_varyings(own, far, corner.moved);
    } else {
        corner = place_point(own.position, corner_number, size);
    }
    if FLAT && COLOR_VARYING { own.color = provoking.color; }
    if FLAT && SECONDARY { own.secondary = provoking.secondary; }
    return finish_corner(own, stroke, corner, face);
}

fn point_coord(in: Varyings) -> vec4f {
    if SPRITE {
        return sprite_coord(in);
    } else {
        return vec4f(0.5, 0.5, 0.0, 1.0);
    }
}

// Returns `gl_FragColor`, or `gl_FragData[0]`.
fn run_fragment_program(in: Varyings, shading: Shading, depth: f32, front_facing: bool) -> vec4f {
    var faces_front = front_facing;
    if FACING_VARYING { faces_front = in.faces_back == 0u; }
    set_fragment_inputs(in, shading, vec4f(window_position(in), convert_depth(depth), in.position.w), faces_front);
    glsl_main();
    return clamp_color(select(glsl_out_FragColor, glsl_out_FragData0, FRAG_DATA));
}

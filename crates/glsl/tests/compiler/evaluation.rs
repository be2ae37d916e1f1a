//! What shaders compute, in the constant folder and in the interpreter.

use gouraud_glsl::{Level, Stage, VertexInput, VertexOutput, limits};

use crate::{position, program};

/// Evaluates a `vec4` twice: with `ONE` a constant, and with it known only at run time.
#[track_caller]
fn check(globals: &str, body: &str, expected: [f32; 4]) {
    for one in ["1.0", "gl_Vertex.x"] {
        let source =
            format!("#define ONE {one}\n{globals}\nvec4 f() {{ {body} }}\nvoid main() {{ gl_Position = f(); }}");
        let found = position(&program(&[(Stage::Vertex, &source)]), [1.0; 4]);
        assert!(found.iter().zip(expected).all(|(a, b)| *a == b || (a - b).abs() < 1e-5), "{found:?} from {source}");
    }
}

#[test]
fn built_in_functions_follow_their_formulas() {
    for (expression, expected) in [
        ("mod(vec4(5.5, -1, 1, 0) * ONE, vec4(2, 3, -3, 1))", [1.5, 2.0, -2.0, 0.0]),
        ("pow(vec4(0, 0, 2, 4) * ONE, vec4(0, 3, 3, 0.5))", [1.0, 0.0, 8.0, 2.0]),
        ("clamp(vec4(-1, 0.5, 2, 1) * ONE, 0.0, 1.0)", [0.0, 0.5, 1.0, 1.0]),
        ("step(ONE, vec4(0, 1, 2, -1))", [0.0, 1.0, 1.0, 0.0]),
        ("smoothstep(0.0, 4.0 * ONE, vec4(-1, 1, 2, 5))", [0.0, 0.15625, 0.5, 1.0]),
        ("mix(vec4(0, 1, 2, 3), vec4(4), 0.25 * ONE)", [1.0, 1.75, 2.5, 3.25]),
        ("vec4(cross(vec3(ONE, 0, 0), vec3(0, 1, 0)), distance(vec2(1), vec2(4, 5) * ONE))", [0.0, 0.0, 1.0, 5.0]),
        ("vec4(reflect(vec2(ONE, -1), vec2(0, 1)), faceforward(vec2(2), vec2(ONE), vec2(1)))", [1.0, 1.0, -2.0, -2.0]),
        (
            "vec4(refract(vec2(0.6, -0.8), vec2(0, ONE), 4. / 3.), refract(vec2(1, 0), vec2(0, ONE), 2.))",
            [0.8, -0.6, 0.0, 0.0],
        ),
        (
            "vec4(fract(-0.25 * ONE), sign(0.0 * ONE), degrees(atan(ONE, -1.0)), normalize(-3.0 * ONE))",
            [0.75, 0.0, 135.0, -1.0],
        ),
        ("vec4(int(-1.7 * ONE), 7 / int(2.0 * ONE), max(int(ONE), 3) / 2, bool(0.1 * ONE))", [-1.0, 3.0, 1.0, 1.0]),
        ("vec4(ONE / 0.0, -ONE / 0.0, 010, 0x1F)", [f32::INFINITY, f32::NEG_INFINITY, 8.0, 31.0]),
    ] {
        check("", &format!("return {expression};"), expected);
    }
}

#[test]
fn matrices_are_in_column_order() {
    check("", "mat2 m = mat2(ONE, 2, 3, 4); return vec4(m * vec2(1, 10), vec2(1, 10) * m);", [31.0, 42.0, 21.0, 43.0]);
    check("", "return vec4(mat3x2(ONE, 2, 3, 4, 5, 6) * mat2x3(1, 0, 0, 0, 1, 1));", [1.0, 2.0, 8.0, 10.0]);
    check("", "return vec4(transpose(outerProduct(vec2(ONE, 2), vec2(3, 4))));", [3.0, 4.0, 6.0, 8.0]);
    check("", "mat4 m = mat4(mat2(2.0 * ONE)); return m[1] + m[3];", [0.0, 2.0, 0.0, 1.0]);
}

#[test]
fn effects_happen_from_left_to_right_and_only_where_reached() {
    let count = "float n; bool count() { n += 1.0; return true; }";
    check(count, "ONE > 0.0 || count(); ONE < 0.0 && count(); ONE > 0.0 ^^ count(); return vec4(n);", [1.0; 4]);
    check(count, "ONE > 0.0 ? true : count(); return vec4(n, count(), n++, n);", [0.0, 1.0, 1.0, 2.0]);
    let swap = "void swap(inout float a, inout float b) { float t = a; a = b; b = t; }";
    check(
        swap,
        "vec4 v = vec4(1, 2, 3, 4); int i = int(ONE); swap(v[i++], v.wzy[i - 2]); return v;",
        [1.0, 4.0, 3.0, 2.0],
    );
}

#[test]
fn arrays_and_structures_are_values() {
    let types = "struct S { bool b; vec2 v[2]; int i; };
        const S k[2] = S[](S(false, vec2[](vec2(1), vec2(2)), 3), S(true, vec2[](vec2(4), vec2(5, 6)), -7));";
    let body = "int i = int(ONE); S c[2] = k; c[i].v[i].y += 1.0; return vec4(c[i].v[1].y, k[i].i, c[i].b, c == k);";
    check(types, body, [7.0, -7.0, 1.0, 0.0]);
}

#[test]
fn what_is_not_initialised_is_zero() {
    check(
        "vec2 g;",
        "vec2 sum; for (float i = 0.0; i < 3.0 * ONE; i++) { vec2 v; v.x += 1.0; sum += v; } return vec4(sum, g);",
        [3.0, 0.0, 0.0, 0.0],
    );
}

#[test]
fn an_index_out_of_range_takes_the_nearest_element() {
    let body = "float a[2] = float[](1, 2); int i = int(ONE) * 1000; a[-i] = 5.0;
        return vec4(a[0], a[i], vec2(3, 4)[i], mat2(6)[-i].x);";
    check("", body, [5.0, 2.0, 4.0, 6.0]);
}

#[test]
fn endless_loops_share_one_budget() {
    check("", "float n = 0.0; while (ONE > 0.0) n++; for (;;) n++; return vec4(n);", [limits::LOOP_TURNS as f32; 4]);
    check("", "float n = 0.0; for (;;) for (;;) n++; return vec4(n);", [limits::LOOP_TURNS as f32 - 1.0; 4]);
}

#[test]
fn macros_expand_as_in_c() {
    let macros = "#define CAT(a, b) a ## b\n#define TWICE(x) (x + x)\n#define F TWICE\nfloat n = 1.0;
        #define n (n + 1.0)
        #if defined(CAT) && !defined NO && (0 && 1 / 0 || 2 + 3 * 4 == 14) && GL_ARB_draw_buffers\n#define Y 5
        #elif 1 / 0\n#else\n#error\n#endif";
    check(macros, "return vec4(CAT(1, 2) + CAT(, Y), F(\nTWICE(ONE)), n, __VERSION__);", [17.0, 4.0, 2.0, 120.0]);
}

#[test]
fn look_ups_get_divided_coordinates_and_a_level() {
    let source = "uniform sampler2D unused, maps[3]; uniform sampler1DShadow shadow; attribute float which;
        vec4 fetch(sampler2D map) { return texture2DProj(map, vec3(2, 4, 2)); }
        void main() { gl_Position = fetch(maps[int(which)]);
        gl_FrontColor = shadow1DProjLod(shadow, vec4(2, 9, 6, 2), 3.0); }";
    let program = program(&[(Stage::Vertex, source)]);
    let mut asked = Vec::new();
    let input = |input| if input == VertexInput::Generic(0) { [2.0; 4] } else { panic!("{input:?} is not read") };
    let outputs = program.run_vertex(input, &[], |lookup| {
        asked.push((program.samplers()[lookup.slot].row, lookup.coord, lookup.level));
        [lookup.slot as f32; 4]
    });
    assert_eq!(
        asked,
        [(2, [1.0, 2.0, 0.0, 0.0], Level::Explicit(0.0)), (3, [1.0, 0.0, 3.0, 0.0], Level::Explicit(3.0))]
    );
    assert_eq!(outputs.get(VertexOutput::FrontColor), Some([3.0; 4]));
    assert_eq!(outputs.get(VertexOutput::BackColor), None);
}

//! What the log says, and which mistakes are forgiven.

use gouraud_glsl::{Options, Stage, compile};

use crate::assert_refused;

fn log(source: &str) -> String {
    compile(Stage::Fragment, source, &Options::default()).unwrap_err().to_string()
}

#[test]
fn an_error_gives_its_place_its_cause_and_what_was_expected() {
    assert_eq!(log("void main() {\n  float x = 1.0\n}"), "0:3(1): error: unexpected `}`; expected `,` or `;`\n");
    assert_eq!(
        log("/* one\ntwo */\r\nvec3 v = \\\n vec4(0.0);\nint"),
        "0:3(19): error: the value of `v` is `vec4`; expected `vec3`\n"
    );
    assert!(log("#line 41 7\n?").starts_with("7:42(1): error: "));
    assert!(log("void main() { cross(1.0, 2.0); }").ends_with("`cross(float, float)`; expected `cross(vec3, vec3)`\n"));
}

#[test]
fn invalid_shaders_are_refused() {
    for (source, cause) in [
        ("#version 130", "not supported"),
        ("#extension GL_EXT_gpu_shader4 : require", "not supported"),
        ("#if 1", "never ends"),
        ("#if 1 / 0\n#endif", "division by zero"),
        ("#define f(a) a\nf(1, 2)", "got 2 arguments"),
        ("float half;", "reserved word"),
        ("float gl_x;", "reserved"),
        ("float x = 1.0.0;", "no number"),
        ("int x = 5 % 2;", "1.30"),
        ("attribute float a;", "fragment shader"),
        ("varying int i;", "cannot be a `int`"),
        ("uniform float u; void main() { u = 1.0; }", "read-only"),
        ("void main() { vec2 v; v.xx = vec2(1.0); }", "assigned twice"),
        ("void main() { vec2 v; v.z; }", "no field"),
        ("void main() { float a[2]; a[2]; }", "out of range"),
        ("void main() { mat2 m; vec3 v; m * v; }", "as many columns"),
        ("void main() { break; }", "inside a loop"),
        ("void main() { gl_FragColor = gl_FragData[0] = vec4(0.0); }", "one of them"),
        ("void main() { gl_Position; }", "not declared"),
    ] {
        assert_refused(compile(Stage::Fragment, source, &Options::default()), cause);
    }
}

#[test]
fn common_mistakes_get_a_warning_unless_strict() {
    for source in [
        "float x;\n#extension GL_ARB_draw_buffers : enable",
        "#define A\n#version 120",
        "#define A 1\n#define A 2",
        "#if 1\n#endif A",
        "float x = 1;",
        "float x = 1f;",
        "float a[2] = float[2](1.0, 2.0);",
        "mat2x3 m; mat3x2 t = transpose(m);",
        "mat4 m; mat3 n = mat3(m);",
        "varying vec4 gl_Color;",
        "precision mediump float; varying lowp vec4 v;",
        "uniform sampler2D s; vec4 c = texture2DLod(s, vec2(0.0), 0.0);",
        "uniform int i; vec4 c = gl_TexCoord[i];",
        "uniform float u; void main() { const float c = u; }",
        "float f; vec3 v = f.xxx;",
        "float f() {}",
        "float max(float a, float b, float c) { return max(a, max(b, c)); }",
    ] {
        let shader =
            compile(Stage::Fragment, source, &Options::default()).unwrap_or_else(|log| panic!("{log}{source}"));
        assert!(shader.log().as_str().contains(": warning: "), "{source}");
        assert_refused(compile(Stage::Fragment, source, &Options::default().with_strict(true)), ": error: ");
    }
}

#[test]
fn the_source_ends_at_a_nul() {
    assert!(compile(Stage::Fragment, "void main() {}\0?", &Options::default()).is_ok());
}

#[test]
fn glsl_110_may_use_the_new_words_of_120_as_names() {
    let source = "float centroid, mat2x3; mat2 transpose(mat2 m) { return m; }
        void main() { float invariant; invariant = centroid; mat2x3 = invariant; transpose(mat2(1.0)); }";
    assert!(compile(Stage::Fragment, source, &Options::default().with_strict(true)).unwrap().log().is_empty());
}

//! The printed WGSL: that it is valid at the edges, and no longer than it need be.

use gouraud_glsl::Stage::{Fragment, Vertex};
use gouraud_glsl::{FragmentOutput, FragmentStage, VertexInput};

use crate::program;

fn fragment(source: &str) -> FragmentStage {
    program(&[(Fragment, source)]).fragment().unwrap().clone()
}

#[test]
fn the_fixed_transform_is_recognised() {
    for (expression, input) in [
        ("ftransform()", VertexInput::FixedPosition),
        ("gl_ModelViewProjectionMatrix * gl_Vertex", VertexInput::FixedPosition),
        ("gl_ProjectionMatrix * (gl_ModelViewMatrix * gl_Vertex)", VertexInput::FixedPosition),
        ("gl_ProjectionMatrix * gl_ModelViewMatrix * gl_Vertex", VertexInput::FixedPosition),
        ("gl_ModelViewMatrix * gl_ProjectionMatrix * gl_Vertex", VertexInput::Vertex),
        ("gl_Vertex * gl_ModelViewProjectionMatrix", VertexInput::Vertex),
        ("gl_ModelViewProjectionMatrix * gl_Vertex.yxzw", VertexInput::Vertex),
    ] {
        let program = program(&[(Vertex, &format!("void main() {{ gl_Position = {expression}; }}"))]);
        assert_eq!(program.vertex().unwrap().inputs, [input], "{expression}");
        assert_eq!(program.state_rows().is_empty(), input == VertexInput::FixedPosition);
        assert_eq!(program.attributes()[0].name, "gl_Vertex");
    }
}

#[test]
fn short_loops_are_unrolled() {
    let loops = |header: &str, jump: &str| {
        let source = format!(
            "uniform int n;
            void main() {{ for ({header}) {{ if (gl_Color.x > float(i)) {jump}; gl_FragColor += 0.1; }} }}"
        );
        fragment(&source).wgsl.matches("loop {").count()
    };
    assert_eq!(loops("int i = 0; i < gl_MaxLights; i++", "continue"), 0);
    assert_eq!(loops("float i = 1.0; i > 0.1; i *= 0.5", "discard"), 0);
    assert_eq!(loops("int i = 0; i < 1000; i++", "continue"), 1);
    assert_eq!(loops("int i = 0; i < n; i++", "continue"), 1);
    assert_eq!(loops("int i = 0; i < 4; i++", "i--"), 1);
}

#[test]
fn a_uniform_array_is_never_copied() {
    let text = fragment(
        "uniform vec4 u[100]; uniform int i; vec4 f(vec4 a[100]) { return a[i]; } void main() { gl_FragColor = f(u); }",
    )
    .wgsl;
    assert_eq!(text.matches("uniforms[").count(), 2, "{text}");
    assert!(!text.contains("array"), "{text}");
}

#[test]
fn only_uniforms_that_can_decide_a_branch_alone_steer() {
    let text = fragment(
        "uniform int count; uniform bool on; uniform vec4 light, color;
        void main() {
            int turns = count * 2;
            for (int i = 0; i < turns; i++)
                if (on && gl_Color.a > 0.0) if (dot(light, gl_Color) > 0.0) gl_FragColor += color;
        }",
    )
    .wgsl;
    assert_eq!([0, 1, 2, 3].map(|row| text.contains(&format!("steering_uniforms[{row}]"))), [true, true, false, false]);
}

#[test]
fn reflection_names_what_a_fragment_stage_needs() {
    let stage =
        fragment("void main() { if (gl_FrontFacing) discard; gl_FragData[2] = dFdy(gl_Color); gl_FragDepth = 0.5; }");
    assert!(stage.discards && stage.reads_window_y_sign && !stage.reads_uniforms);
    assert_eq!(stage.outputs, [FragmentOutput::FragData(2), FragmentOutput::FragDepth]);
    assert!(!fragment("void main() { if (false) discard; }").discards);
}

/// WGSL refuses each of these, if it is written as it stands.
#[test]
fn constants_that_wgsl_refuses_are_printed_another_way() {
    for expression in [
        "sqrt(-1.0) + 1.0 / 0.0",
        "3.4028235e38 * x + 1e-45 * x + 1e39 * x",
        "ivec2(x) / ivec2(0, 2), -2147483648 * int(x), 2147483647 + 1",
        "clamp(x, 1.0, 0.0) + smoothstep(1.0, 1.0, x) + mod(x, 0.0) + x / 0.0",
        "normalize(vec4(0.0)) + pow(-1.0, x)",
    ] {
        let text = fragment(&format!("uniform float x; void main() {{ gl_FragColor = vec4({expression}); }}")).wgsl;
        assert!(!text.contains("inf") && !text.contains("NaN"), "{text}");
    }
}

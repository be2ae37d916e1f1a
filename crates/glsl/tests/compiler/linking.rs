//! How shaders join, and what reflection says of them.

use gouraud_glsl::Stage::{Fragment, Vertex};
use gouraud_glsl::*;

use crate::{assert_refused, position, program, try_program};

const PLAIN: &str = "void main() { gl_Position = gl_Vertex; }";

#[test]
fn a_program_may_have_either_stage_or_none() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(Shader, Program)>();
    let stages = |program: Program| (program.vertex().is_some(), program.fragment().is_some());
    assert_eq!(stages(program(&[])), (false, false));
    assert_eq!(stages(program(&[(Vertex, PLAIN)])), (true, false));
    assert_eq!(stages(program(&[(Fragment, "varying vec4 v; void main() { gl_FragColor = v; }")])), (false, true));
}

#[test]
fn shaders_of_a_stage_share_functions_and_globals() {
    let first = "float g = 2.0, a[]; float f(float); void main() { a[2] = 3.0; gl_Position = vec4(f(5.0)); }";
    let second = "float g, a[3]; float f(float x) { return g * a[2] * x; }";
    assert_eq!(position(&program(&[(Vertex, first), (Vertex, second)]), [0.0; 4]), [30.0; 4]);
}

#[test]
fn shaders_that_do_not_fit_are_refused() {
    let reads = "varying vec4 v; void main() { gl_FragColor = v; }";
    let with = |declarations: &str| format!("{declarations} {PLAIN}");
    for (sources, cause) in [
        (vec![(Vertex, "float x;")], "no `main`"),
        (vec![(Vertex, "void main() {}")], "no position"),
        (vec![(Vertex, PLAIN), (Vertex, PLAIN)], "defined twice"),
        (vec![(Fragment, "void f(); void main() { f(); }")], "no body"),
        (
            vec![(Fragment, "void f(); void main() { f(); }"), (Fragment, "void main(); void f() { main(); }")],
            "recursion",
        ),
        (vec![(Vertex, PLAIN), (Fragment, reads)], "vertex stage too"),
        (vec![(Vertex, &with("varying vec4 v;")), (Fragment, reads)], "write it"),
        (vec![(Vertex, &with("varying vec3 v;")), (Fragment, reads)], "`vec3`, then `vec4`"),
        (vec![(Vertex, &with("uniform int u;")), (Fragment, "uniform float u; void main() {}")], "the type"),
        (vec![(Vertex, &with("uniform int u = 1;")), (Fragment, "uniform int u = 2; void main() {}")], "initialiser"),
    ] {
        assert_refused(try_program(&sources, &[]), cause);
    }
}

#[test]
fn uniforms_are_listed_as_gl_lists_them() {
    let vertex = "struct L { vec3 c; mat2x3 m[2]; }; uniform L l[2]; uniform float idle; uniform ivec2 both;
        void main() { gl_Position = vec4(l[1].c, both.x) * gl_LightSource[2].spotCosCutoff; }";
    let fragment = "uniform ivec2 both = ivec2(-1, 2); uniform bool b = true; void main() { gl_FragColor = vec4(b); }";
    let program = program(&[(Vertex, vertex), (Fragment, fragment)]);
    let listed: Vec<_> =
        program.uniforms().iter().map(|u| (&u.name[..], u.ty.gl_enum(), u.array_length, u.row)).collect();
    assert_eq!(
        listed,
        [
            ("l[0].c", 0x8B51, None, Some(0)),
            ("l[0].m", 0x8B65, Some(2), Some(1)),
            ("l[1].c", 0x8B51, None, Some(5)),
            ("l[1].m", 0x8B65, Some(2), Some(6)),
            ("both", 0x8B53, None, Some(10)),
            ("b", 0x8B56, None, Some(11)),
            ("gl_LightSource[2].spotCosCutoff", 0x1406, None, None),
        ]
    );
    assert_eq!(program.initial_rows()[10..], [[u32::MAX, 2, 0, 0], [1, 0, 0, 0]]);
    assert_eq!(program.state_rows(), [StateRow::Light { index: 2, field: LightField::SpotCosCutoff }]);
}

#[test]
fn a_uniform_with_an_initialiser_is_listed_though_it_is_not_read() {
    let program = program(&[(Fragment, "uniform float idle, kept = 2.0; void main() {}")]);
    assert_eq!(program.uniforms().iter().map(|uniform| &uniform.name[..]).collect::<Vec<_>>(), ["kept"]);
}

#[test]
fn each_built_in_uniform_reads_its_own_state() {
    let texture = |column| StateRow::Matrix { which: Matrix::Texture(7), inverse: true, transpose: true, column };
    for (expression, row) in [
        ("gl_TextureMatrixInverseTranspose[7][2]", texture(2)),
        ("gl_NormalMatrix[1].x", StateRow::NormalMatrix(1)),
        ("gl_DepthRange.diff", StateRow::DepthRange(DepthRangeField::Diff)),
        ("gl_ClipPlane[5]", StateRow::ClipPlane(5)),
        ("gl_Point.distanceLinearAttenuation", StateRow::Point(PointField::LinearAttenuation)),
        ("gl_BackMaterial.shininess", StateRow::Material { side: Side::Back, field: MaterialField::Shininess }),
        ("gl_LightSource[7].halfVector", StateRow::Light { index: 7, field: LightField::HalfVector }),
        ("gl_LightModel.ambient", StateRow::LightModelAmbient),
        ("gl_FrontLightModelProduct.sceneColor", StateRow::SceneColor(Side::Front)),
        (
            "gl_BackLightProduct[3].diffuse",
            StateRow::LightProduct { side: Side::Back, index: 3, field: ProductField::Diffuse },
        ),
        ("gl_TextureEnvColor[3]", StateRow::TextureEnvColor(3)),
        ("gl_EyePlaneR[1]", StateRow::EyePlane { set: 1, coordinate: 2 }),
        ("gl_ObjectPlaneQ[0]", StateRow::ObjectPlane { set: 0, coordinate: 3 }),
        ("gl_Fog.scale", StateRow::Fog(FogField::Scale)),
    ] {
        let source = format!("void main() {{ gl_FragColor = vec4({expression}); }}");
        assert_eq!(program(&[(Fragment, &source)]).state_rows(), [row]);
    }
}

#[test]
fn indexed_state_takes_only_the_rows_that_it_can_reach() {
    let source = "vec4 color(gl_LightSourceParameters light) { return light.diffuse; }
        void main() { gl_Position = color(gl_LightSource[int(gl_Vertex.x)]); }";
    let program = program(&[(Vertex, source)]);
    let diffuse: Vec<_> = (0..8).map(|index| StateRow::Light { index, field: LightField::Diffuse }).collect();
    assert_eq!(program.state_rows(), diffuse);
    let rows: Vec<_> = (0..8).map(|index| [(index as f32).to_bits(); 4]).collect();
    assert_eq!(program.run_vertex(|_| [5.0; 4], &rows, |_| [0.0; 4]).get(VertexOutput::Position), Some([5.0; 4]));
}

#[test]
fn attributes_keep_their_bindings_and_leave_0_to_gl_vertex() {
    let locations = |position: &str, bindings: &[(&str, u32)]| {
        let source = format!(
            "attribute vec4 a, b, idle; attribute mat4 m; void main() {{ gl_Position = m * a + b + {position}; }}"
        );
        let program = try_program(&[(Vertex, &source)], bindings)?;
        Ok::<Vec<_>, Log>(program.attributes().iter().map(|attribute| attribute.location).collect())
    };
    assert_eq!(locations("0.0", &[]), Ok(vec![Some(4), Some(5), Some(0)]));
    assert_eq!(locations("ftransform()", &[("b", 9), ("b", 3)]), Ok(vec![Some(1), Some(3), Some(4), None]));
    assert_refused(locations("0.0", &[("m", 13)]), "no room");
}

#[test]
fn varyings_that_are_read_are_packed_with_no_gap() {
    let declarations = "varying vec3 a, b, unread; varying vec2 c; centroid varying float d;";
    let vertex = format!(
        "{declarations} void main() {{ gl_Position = vec4(0); a = vec3(1); b = vec3(2); c = vec2(3); d = 4.0;
        unread = gl_Normal; }}"
    );
    let fragment = format!("{declarations} void main() {{ vec3 idle = unread; gl_FragColor = vec4(a + b, c.x + d); }}");
    let program = program(&[(Vertex, &vertex), (Fragment, &fragment)]);
    assert_eq!(program.vertex().unwrap().inputs, []);
    assert_eq!(program.fragment().unwrap().inputs, [0, 1, 2].map(FragmentInput::Varying));
    assert_eq!(program.fragment().unwrap().centroid_varyings, 0b100);
    let outputs = program.run_vertex(|_| [0.0; 4], &[], |_| [0.0; 4]);
    let slots = [0, 1, 2].map(|slot| outputs.get(VertexOutput::Varying(slot)).unwrap());
    assert_eq!(slots, [[3.0, 3.0, 1.0, 1.0], [1.0, 2.0, 2.0, 2.0], [4.0, 0.0, 0.0, 0.0]]);
}

#[test]
fn built_in_varyings_count_towards_the_slots() {
    let link = |extra: &str| {
        let vertex = "varying vec3 v[20]; void main() { gl_Position = gl_Vertex; v[0] = gl_Normal; }";
        let fragment =
            format!("varying vec3 v[20]; uniform int i; void main() {{ gl_FragColor = v[i].xyzz + {extra}; }}");
        try_program(&[(Vertex, vertex), (Fragment, &fragment)], &[])
    };
    assert!(link("gl_FragCoord").is_ok());
    assert_refused(link("gl_Color"), "too many varyings");
}

#[test]
fn samplers_get_slots_by_use_however_they_are_passed() {
    let vertex = "uniform sampler2D maps[4]; void main() { gl_Position = texture2D(maps[3], vec2(0)); }";
    let fragment = "uniform sampler2D maps[4]; struct S { float f; samplerCube cube; }; uniform S s;
        vec4 fetch(S s, sampler2D all[4], int i) { return textureCube(s.cube, vec3(1), 2.0) + texture2D(all[i], vec2(0)); }
        void main() { for (int i = 2; i < 4; i++) gl_FragColor += fetch(s, maps, i); }";
    let program = program(&[(Vertex, vertex), (Fragment, fragment)]);
    let describe = |s: &Sampler| (s.ty, s.uniform, s.row, s.vertex.level, s.fragment.plain, s.fragment.bias);
    assert_eq!(
        program.samplers().iter().map(describe).collect::<Vec<_>>(),
        [
            (SamplerType::D2, 0, 2, false, true, false),
            (SamplerType::D2, 0, 3, true, true, false),
            (SamplerType::Cube, 2, 5, false, false, true),
        ]
    );
}

//! Shader and program objects and their uniforms, by section 2.15 of the OpenGL 2.1 specification.

use crate::support::*;
use gouraud::ErrorKind::{InvalidOperation, InvalidValue};
use gouraud::ShaderKind::{Fragment, Vertex};
use gouraud::*;

const UNIFORMS: &str = "#version 120
    struct Lamp { vec3 color; bvec2 on; };
    uniform Lamp lamps[2];
    uniform float weights[3] = float[](1.0, 2.0, 3.0);
    uniform mat2x3 turn;
    uniform ivec2 steps;
    uniform sampler2D image;
    uniform samplerCube sky;
    uniform vec4 unused;
    void main() {
        vec3 sum = turn * vec2(steps) + lamps[steps.x].color * float(lamps[steps.y].on.y) * weights[steps.x];
        gl_FragColor = texture2D(image, sum.xy) + textureCube(sky, sum) + gl_Fog.color;
    }";

fn using(source: &str) -> Result<(Context, u32)> {
    let mut gl = at_2_1(Context::state_only());
    let program = gl.build_program(&[(Fragment, source)])?;
    gl.use_program(program).map(|()| (gl, program))
}

fn value(gl: &Context, program: u32, name: &str) -> Vec<f32> {
    gl.get_uniformfv(program, gl.get_uniform_location(program, name).unwrap()).unwrap()
}

#[test]
fn a_deleted_object_lasts_while_it_is_attached_or_in_use_in_any_context() -> Result {
    let mut gl = context_2_1(1, 1);
    let program = gl.build_program(&[(Fragment, "void main() {}")])?;
    let shader = gl.get_attached_shaders(program)?[0];
    let mut other = at_2_1(Context::new(gl.share_group(), Config::default())?);
    for gl in [&mut *gl, &mut other] {
        gl.use_program(program)?;
    }
    gl.delete_program(program)?;
    gl.use_program(0)?;
    assert_eq!(
        [gl.get_programiv(program, ProgramParam::DeleteStatus)?, gl.get_shaderiv(shader, ShaderParam::DeleteStatus)?],
        [1, 1]
    );
    drop(other);
    assert_eq!([gl.is_program(program)?, gl.is_shader(shader)?], [false, false]);
    Ok(())
}

#[test]
fn a_name_of_the_other_kind_is_a_wrong_operation_and_an_unused_one_a_wrong_value() -> Result {
    let mut gl = at_2_1(Context::state_only());
    let (program, shader) = (gl.create_program()?, gl.create_shader(Vertex)?);
    assert_fails(gl.attach_shader(shader, program), InvalidOperation);
    assert_fails(gl.attach_shader(program, 99), InvalidValue);
    assert_fails(gl.detach_shader(program, shader), InvalidOperation);
    assert_fails(gl.delete_shader(program), InvalidOperation);
    assert_fails(gl.use_program(program), InvalidOperation);
    assert_fails(gl.object_label(ObjectKind::Shader, program, "x"), InvalidValue);
    assert_fails(gl.bind_attrib_location(program, 0, "gl_Vertex"), InvalidOperation);
    assert_fails(gl.bind_attrib_location(program, 16, "place"), InvalidValue);
    assert_fails(gl.uniform1f(-1, 0.0), InvalidOperation);
    gl.attach_shader(program, shader)?;
    assert_fails(gl.attach_shader(program, shader), InvalidOperation);
    gl.link_program(program)?;
    assert!(gl.get_program_info_log(program)?.contains("not been compiled"));
    Ok(())
}

#[test]
fn a_link_resets_uniforms_and_a_failed_one_leaves_the_program_in_use_as_it_was() -> Result {
    let (mut gl, program) = using(UNIFORMS)?;
    let (shader, weights) = (gl.get_attached_shaders(program)?[0], gl.get_uniform_location(program, "weights")?);
    gl.uniform1f(weights, 9.0)?;
    // What counts is the last compile.
    gl.shader_source(shader, "nonsense")?;
    gl.link_program(program)?;
    assert_eq!(value(&gl, program, "weights"), [1.0]);
    gl.uniform1f(weights, 8.0)?;
    assert_eq!(value(&gl, program, "weights"), [8.0]);
    gl.compile_shader(shader)?;
    gl.link_program(program)?;
    assert_eq!(
        [ProgramParam::LinkStatus, ProgramParam::ActiveUniforms].map(|it| gl.get_programiv(program, it)),
        [Ok(0), Ok(0)]
    );
    assert_eq!(get(&gl, GetParam::CurrentProgram), [f64::from(program)]);
    gl.uniform1f(weights, 7.0)?;
    assert_fails(gl.use_program(program), InvalidOperation);
    Ok(())
}

#[test]
fn uniforms_are_listed_and_found_by_name() -> Result {
    let (gl, program) = using(UNIFORMS)?;
    let listed = (0..gl.get_programiv(program, ProgramParam::ActiveUniforms)? as u32)
        .map(|index| gl.get_active_uniform(program, index));
    let listed: Vec<_> = listed.map(|it| it.map(|it| (it.name, it.size, it.kind))).collect::<Result<_>>()?;
    for (name, size, kind) in [
        ("weights[0]", 3, VariableType::Float),
        ("lamps[1].on", 1, VariableType::BVec2),
        ("turn", 1, VariableType::Mat2x3),
        ("gl_Fog.color", 1, VariableType::Vec4),
    ] {
        assert!(listed.contains(&(name.to_owned(), size, kind)), "{name} is not among {listed:?}");
    }
    assert_fails(gl.get_active_uniform(program, listed.len() as u32), InvalidValue);
    assert_eq!(["weights", "weights[0]", "weights[2]"].map(|name| value(&gl, program, name)[0]), [1.0, 1.0, 3.0]);
    for name in [
        "unused",
        "weights[3]",
        "weights[01]",
        "weights[+1]",
        "weights[]",
        "steps[0]",
        "lamps",
        "lamps[0]",
        "gl_Fog.color",
        "",
    ] {
        assert_eq!(gl.get_uniform_location(program, name)?, -1, "{name}");
    }
    Ok(())
}

#[test]
fn a_uniform_takes_only_values_of_its_type() -> Result {
    let (mut gl, program) = using(UNIFORMS)?;
    let [on, weight, turn, steps, image] = ["lamps[1].on", "weights[1]", "turn", "steps", "image"]
        .map(|name| gl.get_uniform_location(program, name).unwrap());
    gl.uniform2f(on, -0.0, 0.25)?;
    gl.uniform1fv(weight, &[5.0, 6.0, 7.0])?;
    gl.uniform_matrix2x3fv(turn, true, &[1.0, 4.0, 2.0, 5.0, 3.0, 6.0])?;
    gl.uniform2i(steps, -3, 4)?;
    gl.uniform1i(image, 31)?;
    gl.uniform4f(-1, 0.0, 0.0, 0.0, 0.0)?;
    let refused = [
        gl.uniform2f(steps, 0.0, 0.0),
        gl.uniform1i(steps, 0),
        gl.uniform2iv(steps, &[0; 4]),
        gl.uniform1f(image, 0.0),
        gl.uniform_matrix3x2fv(turn, false, &[0.0; 6]),
        gl.uniform1f(-2, 0.0),
    ];
    refused.into_iter().for_each(|outcome| assert_fails(outcome, InvalidOperation));
    assert_fails(gl.uniform1i(image, 32), InvalidValue);
    let values =
        ["lamps[1].on", "weights[0]", "weights[2]", "turn", "steps", "image"].map(|name| value(&gl, program, name));
    assert_eq!(values.concat(), [0.0, 1.0, 1.0, 6.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, -3.0, 4.0, 31.0]);
    Ok(())
}

#[test]
fn samplers_of_two_types_on_one_unit_fail_validation_and_draws() -> Result {
    let (mut gl, program) = using(UNIFORMS)?;
    gl.validate_program(program)?;
    assert_eq!(gl.get_programiv(program, ProgramParam::ValidateStatus)?, 0);
    assert!(gl.get_program_info_log(program)?.contains("samplerCube sky"));
    assert_fails(gl.begin(Primitive::Points), InvalidOperation);
    gl.uniform1i(gl.get_uniform_location(program, "sky")?, 1)?;
    gl.validate_program(program)?;
    assert_eq!(gl.get_programiv(program, ProgramParam::ValidateStatus)?, 1);
    gl.rectf(0.0, 0.0, 1.0, 1.0)
}

#[test]
fn a_list_holds_the_choice_of_program_and_its_uniforms_but_nothing_else() -> Result {
    let mut gl = at_2_1(Context::state_only());
    gl.new_list(1, ListMode::Compile)?;
    let program = gl.build_program(&[(Fragment, UNIFORMS)])?;
    gl.use_program(program)?;
    gl.uniform1fv(gl.get_uniform_location(program, "weights")?, &[4.0, 5.0])?;
    gl.end_list()?;
    assert_eq!((get(&gl, GetParam::CurrentProgram)[0], value(&gl, program, "weights[1]")[0]), (0.0, 2.0));
    gl.call_list(1)?;
    assert_eq!(value(&gl, program, "weights[1]"), [5.0]);
    Ok(())
}

#[test]
fn attributes_get_their_bound_locations_at_the_next_link() -> Result {
    let mut gl = at_2_1(Context::state_only());
    let program =
        gl.build_program(&[(Vertex, "attribute mat2 turn; void main() { gl_Position = gl_Vertex * turn[1].x; }")])?;
    let before = gl.get_attrib_location(program, "turn")?;
    gl.bind_attrib_location(program, 14, "turn")?;
    assert_eq!(gl.get_attrib_location(program, "turn")?, before);
    gl.link_program(program)?;
    assert_eq!([gl.get_attrib_location(program, "turn")?, gl.get_attrib_location(program, "gl_Vertex")?], [14, -1]);
    assert_eq!(gl.get_programiv(program, ProgramParam::ActiveAttributes)?, 2);
    gl.bind_attrib_location(program, 15, "turn")?;
    gl.link_program(program)?;
    assert_eq!(gl.get_programiv(program, ProgramParam::LinkStatus)?, 0);
    Ok(())
}

#[test]
fn the_raster_position_and_selection_go_through_the_vertex_shader() -> Result {
    let mut gl = at_2_1(Context::state_only());
    let source = "uniform float depth;
        void main() {
            gl_Position = vec4(gl_Vertex.xy * gl_MultiTexCoord1.s, depth, 1);
            gl_ClipVertex = vec4(gl_Vertex.x);
            gl_FrontColor = 3.0 * gl_LightSource[0].diffuse * gl_Color;
            gl_TexCoord[7] = gl_Vertex;
        }";
    let program = gl.build_program(&[(Vertex, source)])?;
    gl.use_program(program)?;
    gl.uniform1f(gl.get_uniform_location(program, "depth")?, 0.5)?;
    gl.viewport(0, 0, 8, 8)?;
    gl.color3f(0.25, 1.0, 0.0);
    gl.multi_tex_coord1f(TextureUnit::Texture1, 0.25);
    gl.raster_pos2f(2.0, -2.0)?;
    gl.active_texture(TextureUnit::Texture7)?;
    let raster = [GetParam::CurrentRasterPosition, GetParam::CurrentRasterColor, GetParam::CurrentRasterTextureCoords];
    assert_eq!(
        raster.map(|pname| get(&gl, pname)),
        [[6.0, 2.0, 0.75, 1.0], [0.75, 1.0, 0.0, 1.0], [2.0, -2.0, 0.0, 1.0]]
    );

    // The list is out of view but for the current coordinate, which it does not hold.
    gl.new_list(1, ListMode::Compile)?;
    gl.rectf(8.0, 8.0, 9.0, 9.0)?;
    gl.end_list()?;
    let hits = |gl: &mut Context, scale| {
        gl.multi_tex_coord1f(TextureUnit::Texture1, scale);
        gl.select_buffer(8)?;
        gl.render_mode(RenderMode::Select)?;
        gl.call_list(1)?;
        gl.render_mode(RenderMode::Render).map(|captured| captured.count)
    };
    assert_eq!([hits(&mut gl, 1.0)?, hits(&mut gl, 0.1)?], [0, 1]);
    gl.clip_plane(ClipPlane::ALL[0], &[0.0, 0.0, -1.0, 0.0])?;
    gl.enable(Capability::ClipPlane0)?;
    assert_eq!(hits(&mut gl, 0.1)?, 0);
    Ok(())
}

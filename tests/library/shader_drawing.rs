//! Drawing with GLSL programs, alone and mixed with the fixed function, by the OpenGL 2.1 specification.

use crate::reference::Random;
use crate::support::*;
use crate::texture_support::*;
use gouraud::ShaderKind::{Fragment, Vertex};
use gouraud::*;

const PLAIN_VERTEX: &str = "void main() { gl_Position = ftransform(); gl_FrontColor = gl_Color; }";
const GREEN_FRAGMENT: &str = "void main() { gl_FragColor = vec4(0.0, 1.0, 0.0, 1.0); }";

fn run(gl: &mut Context, sources: &[(ShaderKind, &str)]) -> Result<u32> {
    let program = gl.build_program(sources)?;
    gl.use_program(program).map(|()| program)
}

/// Section 2.14.1, written with the built-in state.
const LIGHTING: &str = "
    uniform bool lit[8];
    void main() {
        gl_Position = ftransform();
        vec4 eye = gl_ModelViewMatrix * gl_Vertex;
        vec3 vertex = eye.xyz / eye.w, normal = gl_NormalMatrix * gl_Normal * gl_NormalScale;
        vec4 color = gl_FrontLightModelProduct.sceneColor;
        for (int i = 0; i < 8; i++) {
            if (!lit[i]) continue;
            vec3 span = gl_LightSource[i].position.xyz, halfway = gl_LightSource[i].halfVector.xyz;
            float strength = 1.0;
            if (gl_LightSource[i].position.w != 0.0) {
                span = span / gl_LightSource[i].position.w - vertex;
                halfway = normalize(normalize(span) + vec3(0.0, 0.0, 1.0));
                strength /= gl_LightSource[i].constantAttenuation + gl_LightSource[i].linearAttenuation * length(span)
                    + gl_LightSource[i].quadraticAttenuation * dot(span, span);
            }
            if (gl_LightSource[i].spotCutoff != 180.0) {
                float cosine = dot(-normalize(span), normalize(gl_LightSource[i].spotDirection));
                strength *= cosine < gl_LightSource[i].spotCosCutoff ? 0.0 : pow(cosine, gl_LightSource[i].spotExponent);
            }
            float facing = max(dot(normal, normalize(span)), 0.0), alignment = dot(normal, halfway);
            float highlight = alignment > 0.0 ? pow(alignment, gl_FrontMaterial.shininess)
                : float(gl_FrontMaterial.shininess == 0.0);
            color.rgb += strength * (gl_FrontLightProduct[i].ambient + facing * gl_FrontLightProduct[i].diffuse
                + float(facing > 0.0) * highlight * gl_FrontLightProduct[i].specular).rgb;
        }
        gl_FrontColor = color;
    }";

#[test]
fn the_built_in_lighting_state_gives_the_formulas_colours() -> Result {
    const SCENES: u32 = 200;
    let mut random = Random(fastrand::Rng::with_seed(21));
    let mut gl = context_2_1(SCENES, 1);
    gl.shade_model(ShadeModel::Flat)?;
    let program = run(&mut gl, &[(Vertex, LIGHTING)])?;
    let lit = gl.get_uniform_location(program, "lit")?;
    let mut cases = Vec::new();
    for x in 0..SCENES {
        let mut scene = random.scene();
        (scene.local_viewer, scene.two_side, scene.separate, scene.normalize) = (false, false, false, false);
        scene.rescale = true;
        scene.apply(&mut gl)?;
        gl.uniform1iv(lit, &scene.lamps.map(|lamp| i32::from(lamp.is_some())))?;
        let point = random.point();
        gl.viewport(x as i32, 0, 1, 1)?;
        scene.cover(&mut gl, &point)?;
        cases.push((scene, point));
    }
    let picture = gl.picture()?;
    let error = |(x, (scene, point)): (u32, &(crate::reference::Scene, _))| {
        scene
            .error(point, picture.pixel(x, 0), Config::default())
            .inspect(|error| assert!(*error < 0.6, "{error} in {scene:#?}"))
    };
    assert!((0..).zip(&cases).filter_map(error).count() > 190);
    Ok(())
}

#[test]
fn a_fragment_shader_alone_reads_the_fixed_functions_lighting() -> Result {
    let mut gl = context_2_1(1, 1);
    run(&mut gl, &[(Fragment, "void main() { gl_FragColor = gl_Color.bgra; }")])?;
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.materialfv(Face::Front, MaterialParam::Diffuse, &[0.5, 0.25, 0.0, 1.0])?;
    gl.rectf(0.0, 0.0, 1.0, 1.0)?;
    assert_color(pixel(&mut gl, 0, 0), [0.04, 0.29, 0.54, 1.0]);
    Ok(())
}

#[test]
fn a_vertex_shader_alone_feeds_texturing_and_fog() -> Result {
    let mut gl = context_2_1(1, 1);
    use_texture(&mut gl, 2, &[[255, 0, 0, 255], [0, 255, 0, 255]]);
    let source = "void main() {
        gl_Position = ftransform(); gl_FrontColor = vec4(1.0); gl_TexCoord[0] = vec4(1.5, 0, 0, 2); gl_FogFragCoord = 0.25;
    }";
    run(&mut gl, &[(Vertex, source)])?;
    gl.enable(Capability::Fog)?;
    gl.fogi(FogParam::Mode, FogMode::Linear)?;
    gl.rectf(0.0, 0.0, 1.0, 1.0)?;
    assert_color(pixel(&mut gl, 0, 0), [0.0, 0.75, 0.0, 1.0]);
    Ok(())
}

#[test]
fn each_draw_keeps_the_uniforms_that_it_was_made_with() -> Result {
    let mut gl = context_2_1(3, 1);
    let program = run(&mut gl, &[(Fragment, "uniform vec3 tint; void main() { gl_FragColor = vec4(tint, 1.0); }")])?;
    let tint = gl.get_uniform_location(program, "tint")?;
    for (x, color) in [(0.0, [1.0, 0.0, 0.0]), (1.0, [0.0, 1.0, 0.0]), (2.0, [0.0, 0.0, 1.0])] {
        gl.uniform3fv(tint, &color)?;
        gl.rectf(x, 0.0, x + 1.0, 1.0)?;
    }
    assert_eq!(art(&mut gl), ["RGB"]);
    Ok(())
}

#[test]
fn a_list_draws_with_the_program_and_the_matrix_of_its_call() -> Result {
    let mut gl = context_2_1(3, 1);
    gl.new_list(1, ListMode::Compile)?;
    gl.color3f(1.0, 0.0, 0.0);
    gl.rectf(0.0, 0.0, 1.0, 1.0)?;
    gl.translatef(1.0, 0.0, 0.0)?;
    gl.end_list()?;
    gl.call_list(1)?;
    let source =
        "void main() { gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex; gl_FrontColor = gl_Color.gbra; }";
    run(&mut gl, &[(Vertex, source)])?;
    gl.call_list(1)?;
    gl.call_list(1)?;
    assert_eq!(art(&mut gl), ["RBB"]);
    Ok(())
}

#[test]
fn lines_points_and_outlines_run_both_stages() -> Result {
    let mut gl = context_2_1(6, 4);
    let shifted = "void main() { gl_Position = gl_ModelViewProjectionMatrix * (gl_Vertex + vec4(1, 0, 0, 0)); gl_PointSize = 2.0; }";
    run(&mut gl, &[(Vertex, shifted), (Fragment, GREEN_FRAGMENT)])?;
    draw(&mut gl, Primitive::Lines, &[[0.0, 0.5], [3.0, 0.5]]);
    draw(&mut gl, Primitive::Points, &[[0.5, 2.5]]);
    gl.enable(Capability::VertexProgramPointSize)?;
    draw(&mut gl, Primitive::Points, &[[4.0, 3.0]]);
    assert_eq!(art(&mut gl), ["....GG", ".G..GG", "......", ".GGG.."]);

    gl.clear(ClearMask::COLOR)?;
    gl.disable(Capability::VertexProgramPointSize)?;
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Point)?;
    gl.rectf(0.5, 0.5, 3.5, 2.5)?;
    assert_eq!(art(&mut gl), ["......", ".G..G.", "......", ".G..G."]);
    Ok(())
}

#[test]
fn clip_planes_two_sides_and_the_alpha_test_apply_to_a_program() -> Result {
    let mut gl = context_2_1(4, 2);
    let vertex = "void main() {
        gl_Position = ftransform();
        gl_ClipVertex = gl_ModelViewMatrix * gl_Vertex;
        gl_FrontColor = vec4(1, 0, 0, 1);
        gl_BackColor = vec4(0, 0, 1, 1);
    }";
    let fragment = "void main() { gl_FragColor = vec4(gl_Color.rgb, gl_FragCoord.x < 1.0 ? 0.0 : 1.0); }";
    run(&mut gl, &[(Vertex, vertex), (Fragment, fragment)])?;
    gl.clip_plane(ClipPlane::Plane0, &[-1.0, 0.0, 0.0, 3.0])?;
    gl.alpha_func(CompareFunc::Greater, 0.5)?;
    for capability in [Capability::ClipPlane0, Capability::AlphaTest, Capability::VertexProgramTwoSide] {
        gl.enable(capability)?;
    }
    gl.rectf(0.0, 0.0, 4.0, 1.0)?;
    gl.rectf(4.0, 1.0, 0.0, 2.0)?;
    assert_eq!(art(&mut gl), [".BB.", ".RR."]);
    Ok(())
}

#[test]
fn ftransform_gives_exactly_the_fixed_functions_depth() -> Result {
    let mut gl = context_with(16, 16, Config::default());
    gl.set_version(GlVersion::V2_1)?;
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.frustum(-0.1, 0.1, -0.1, 0.1, 0.3, 70.0)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.translatef(0.0, 0.0, -3.3)?;
    gl.rotatef(37.0, 1.0, 0.7, 0.1)?;
    gl.enable(Capability::DepthTest)?;
    gl.clear(ClearMask::DEPTH)?;
    gl.rectf(-4.0, -4.0, 4.0, 4.0)?;
    run(&mut gl, &[(Vertex, PLAIN_VERTEX), (Fragment, GREEN_FRAGMENT)])?;
    gl.depth_func(CompareFunc::Equal)?;
    gl.rectf(-4.0, -4.0, 4.0, 4.0)?;
    assert_eq!(art(&mut gl).concat(), "G".repeat(256));
    Ok(())
}

#[test]
fn a_sampler_reads_its_unit_whether_or_not_that_is_enabled() -> Result {
    let mut gl = context_2_1(2, 1);
    gl.active_texture(TextureUnit::ALL[3])?;
    use_texture(&mut gl, 2, &[[255, 0, 0, 255], [0, 0, 255, 255]]);
    gl.disable(Capability::Texture2D)?;
    let source = "uniform sampler2D image; void main() { gl_FragColor = texture2D(image, gl_FragCoord.xy / 2.0); }";
    let program = run(&mut gl, &[(Fragment, source)])?;
    let image = gl.get_uniform_location(program, "image")?;
    gl.uniform1i(image, 3)?;
    gl.rectf(0.0, 0.0, 2.0, 1.0)?;
    assert_eq!(art(&mut gl), ["RB"]);

    // Unit 0 has no complete texture, which reads as black.
    gl.uniform1i(image, 0)?;
    gl.rectf(0.0, 0.0, 1.0, 1.0)?;
    assert_eq!(art(&mut gl), [".B"]);
    Ok(())
}

#[test]
fn a_shaders_depth_is_tested_and_needs_no_depth_buffer() -> Result {
    let source = "void main() { gl_FragColor = vec4(1.0); gl_FragDepth = gl_FragCoord.x / 2.0; }";
    for (has_depth, expected) in [(true, "#."), (false, "##")] {
        let mut config = Config::default();
        (config.depth, config.stencil) = (has_depth, has_depth);
        let mut gl = context_with(2, 1, config);
        gl.set_version(GlVersion::V2_1)?;
        run(&mut gl, &[(Fragment, source)])?;
        gl.enable(Capability::DepthTest)?;
        gl.clear_depth(0.5)?;
        gl.clear(ClearMask::DEPTH)?;
        gl.rectf(-1.0, -1.0, 1.0, 1.0)?;
        assert_eq!(art(&mut gl), [expected]);
    }
    Ok(())
}

#[test]
fn an_endless_loop_ends_and_a_wild_index_is_harmless() -> Result {
    let mut gl = context_2_1(1, 1);
    let source = "uniform int far; uniform vec4 few[2];
        void main() { vec4 sum = few[far]; while (far > 0) sum += few[-far]; gl_FragColor = vec4(0, 1, 0, 1) + sum; }";
    let program = run(&mut gl, &[(Fragment, source)])?;
    let far = gl.get_uniform_location(program, "far")?;
    gl.uniform1i(far, 1 << 30)?;
    gl.rectf(0.0, 0.0, 1.0, 1.0)?;
    assert_eq!(art(&mut gl), ["G"]);
    Ok(())
}

#[test]
fn a_deeply_nested_shader_draws_from_a_thread_with_a_small_stack() {
    let branches: String = (0..24).map(|depth| format!("if (gl_FragCoord.x > -{depth}.0) {{")).collect();
    let source = format!("void main() {{ {branches} gl_FragColor = vec4(1.0); {} }}", "}".repeat(24));
    let mut gl = context_2_1(1, 1);
    let draw = || {
        run(&mut gl, &[(Fragment, &source)])?;
        gl.rectf(0.0, 0.0, 1.0, 1.0)?;
        gl.submit()
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(384 << 10).spawn_scoped(scope, draw).unwrap().join()
    })
    .unwrap()
    .unwrap();
    assert_eq!(art(&mut gl), ["#"]);
}

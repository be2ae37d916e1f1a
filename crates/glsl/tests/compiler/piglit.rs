//! piglit's tests of GLSL 1.10 and 1.20, as far as they need no device. `make test-glsl` runs them.
//!
//! `PIGLIT` names piglit's folder.

use std::path::{Path, PathBuf};

use gouraud_glsl::{EXTENSIONS, Log, Options, Program, Scalar, Stage, VertexOutput, compile, limits, link};

use crate::check_printed;

/// Tests that are known to fail, with the reason.
const KNOWN: &[(&str, &str)] = &[
    ("glsl-fs-inline-explosion.shader_test", "it makes 2^64 calls"),
    ("glsl-vs-inline-explosion.shader_test", "it makes 2^64 calls"),
    ("fs-underflow-pow-compare-zero.shader_test", "the interpreter keeps subnormal numbers"),
];

fn find(folder: &Path, extensions: &[&str], found: &mut Vec<PathBuf>) {
    for entry in std::fs::read_dir(folder).expect("piglit is installed") {
        let path = entry.unwrap().path();
        if path.is_dir() {
            find(&path, extensions, found);
        } else if path.extension().is_some_and(|extension| extensions.iter().any(|wanted| extension == *wanted)) {
            found.push(path);
        }
    }
}

/// Runs `check` on each file. It returns nothing for a test that does not apply.
fn run_all(what: &str, extensions: &[&str], check: impl Fn(&Path, &str) -> Option<Result<(), String>>) {
    let root = PathBuf::from(std::env::var("PIGLIT").unwrap_or("/usr/lib/x86_64-linux-gnu/piglit".into()));
    let mut paths = Vec::new();
    ["tests", "generated_tests"].iter().for_each(|folder| find(&root.join(folder), extensions, &mut paths));
    paths.sort();
    let (mut passed, mut applicable, mut unexpected) = (0, 0, 0);
    for path in paths {
        let Some(result) = check(&path, &String::from_utf8_lossy(&std::fs::read(&path).unwrap())) else { continue };
        let known = KNOWN.iter().find(|known| path.ends_with(known.0));
        applicable += 1;
        match (result, known) {
            (Ok(()), _) => passed += 1,
            (Err(_), Some((name, reason))) => println!("known: {name}: {reason}"),
            (Err(why), None) => {
                unexpected += 1;
                println!("FAILED {}: {}", path.strip_prefix(&root).unwrap().display(), why.trim_end());
            }
        }
    }
    println!("{what}: {passed} of {applicable}");
    assert!(applicable > 0 && unexpected == 0);
}

fn build(sources: &[(Stage, String)]) -> Result<Program, Log> {
    let options = Options::default().with_strict(true);
    let shaders = sources.iter().map(|(stage, source)| compile(*stage, source, &options));
    link(&shaders.collect::<Result<Vec<_>, _>>()?.iter().collect::<Vec<_>>(), &[])
}

fn compare(expected: bool, result: Result<(), Log>) -> Result<(), String> {
    match result {
        Ok(()) if !expected => Err("accepted".into()),
        Err(log) if expected || log.as_str().contains("internal fault") => Err(log.to_string()),
        _ => Ok(()),
    }
}

fn has(requirement: &str) -> bool {
    match requirement.strip_prefix('!') {
        Some(extension) => !EXTENSIONS.contains(&extension),
        None => EXTENSIONS.contains(&requirement),
    }
}

/// A few tests of other extensions leave them out of their requirements.
fn requires_other_extension(source: &str) -> bool {
    ["GL_ARB_explicit_attrib_location", "GL_ARB_separate_shader_objects"]
        .iter()
        .any(|name| source.contains(&format!("{name} : require")) || source.contains(&format!("{name}: require")))
}

#[test]
#[ignore = "needs piglit"]
fn parser_tests() {
    run_all("parser tests", &["vert", "frag"], |path, source| {
        let setting = |name: &str| Some(source.split_once(name)?.1.lines().next()?.trim());
        let applies = matches!(setting("glsl_version:")?, "1.10" | "1.20")
            && setting("require_extensions:").unwrap_or("").split_whitespace().all(has)
            && !requires_other_extension(source);
        if !applies {
            return None;
        }
        let stage = if path.extension()? == "vert" { Stage::Vertex } else { Stage::Fragment };
        let mut result = compile(stage, source, &Options::default().with_strict(true)).map(drop);
        let linked = build(&[(stage, source.into())]);
        let printed = linked.as_ref().map_or(Ok(()), check_printed);
        if setting("check_link:") == Some("true") {
            result = linked.map(drop);
        }
        Some(compare(setting("expect_result:")? == "pass", result).and(printed))
    });
}

/// A `.shader_test` file.
struct ShaderTest<'a> {
    sources: Vec<(Stage, String)>,
    commands: Vec<&'a str>,
}

impl<'a> ShaderTest<'a> {
    fn parse(text: &'a str) -> Option<Self> {
        let mut sections: Vec<(&str, Vec<&str>)> = vec![("", Vec::new())];
        for line in text.lines() {
            match line.strip_prefix('[') {
                Some(name) => sections.push((name.split(']').next()?, Vec::new())),
                None => sections.last_mut()?.1.push(line),
            }
        }
        let (mut test, mut version) = (Self { sources: Vec::new(), commands: Vec::new() }, "");
        for (name, lines) in sections {
            let mut add = |stage, source: String| {
                let start = if source.contains("#version") { String::new() } else { format!("#version {version}\n") };
                test.sources.push((stage, start + &source));
            };
            match name {
                "vertex shader" => add(Stage::Vertex, lines.join("\n")),
                "fragment shader" => add(Stage::Fragment, lines.join("\n")),
                "vertex shader passthrough" => {
                    add(
                        Stage::Vertex,
                        "attribute vec4 piglit_vertex; void main() { gl_Position = piglit_vertex; }".into(),
                    );
                }
                "test" => test.commands = lines.iter().map(|line| line.trim()).collect(),
                "require" => {
                    for line in lines {
                        match line.split_whitespace().collect::<Vec<_>>()[..] {
                            ["GLSL", ">=", "1.10"] => version = "110",
                            ["GLSL", ">=", "1.20"] => version = "120",
                            ["GLSL" | "SSO", ..] => return None,
                            [name, ">=", number]
                                if name.ends_with("UNIFORM_COMPONENTS")
                                    && number.parse::<u32>().ok()? > limits::UNIFORM_COMPONENTS =>
                            {
                                return None;
                            }
                            ["GL", .., number] if number > "2.1" => return None,
                            [name] if name.contains("GL_") && !has(name) => return None,
                            _ => {}
                        }
                    }
                }
                "" | "vertex data" => {}
                _ => return None,
            }
        }
        (!version.is_empty() && !requires_other_extension(text)).then_some(test)
    }
}

#[test]
#[ignore = "needs piglit"]
fn shader_tests_link() {
    run_all("shader tests that link as they should", &["shader_test"], |_, text| {
        let test = ShaderTest::parse(text)?;
        let linked = build(&test.sources);
        let printed = linked.as_ref().map_or(Ok(()), check_printed);
        Some(compare(!test.commands.contains(&"link error"), linked.map(drop)).and(printed))
    });
}

/// A program whose vertex stage gives the colour that the test would draw, and the output that has it.
fn as_vertex_program(test: &ShaderTest) -> Option<(Program, VertexOutput)> {
    let of_stage = |wanted| test.sources.iter().filter(move |source| source.0 == wanted).map(|source| &source.1);
    let fragment: String = of_stage(Stage::Fragment).flat_map(|source| source.split_whitespace()).collect();
    if fragment.is_empty() || fragment.ends_with("main(){gl_FragColor=gl_Color;}") {
        return Some((build(&test.sources).ok()?, VertexOutput::FrontColor));
    }
    if fragment.ends_with("varyingvec4color;voidmain(){gl_FragColor=color;}") {
        return Some((build(&test.sources).ok()?, VertexOutput::Varying(0)));
    }
    let shares_uniforms = of_stage(Stage::Vertex).any(|source| source.contains("uniform"));
    if shares_uniforms || ["varying", "gl_TexCoord", "gl_FogFragCoord"].iter().any(|word| fragment.contains(word)) {
        return None;
    }
    let moved = |source: &String| (Stage::Vertex, source.replace("gl_FragColor", "gl_FrontColor"));
    let mut sources: Vec<_> = of_stage(Stage::Fragment).map(moved).collect();
    sources.push((Stage::Vertex, "void position() { gl_Position = vec4(0.0); }".into()));
    Some((build(&sources).ok()?, VertexOutput::FrontColor))
}

fn set_uniform(program: &Program, rows: &mut [[u32; 4]], name: &str, values: &[&str]) -> Option<()> {
    let (name, element) = match name.strip_suffix(']').and_then(|start| start.rsplit_once('[')) {
        Some((array, index)) => (array, index.parse().ok()?),
        None => (name, 0),
    };
    let uniform = program.uniforms().iter().find(|uniform| uniform.name == name)?;
    let (first, height) = ((uniform.row? + element * uniform.ty.columns()) as usize, uniform.ty.components() as usize);
    for (at, value) in values.iter().take(height * uniform.ty.columns() as usize).enumerate() {
        let number = value.parse::<f64>().ok()?;
        rows[first + at / height][at % height] = match uniform.ty.scalar() {
            Scalar::Float => (number as f32).to_bits(),
            Scalar::Int => number as i32 as u32,
            Scalar::Bool => (number != 0.0).into(),
        };
    }
    Some(())
}

/// Takes the tests that draw flat colours from uniforms alone. Each probe must find a colour that was drawn.
#[test]
#[ignore = "needs piglit"]
fn shader_tests_interpret() {
    let probes_background = ["fast_color_clear", "really-big-triangle"];
    run_all("shader tests that the interpreter gets right", &["shader_test"], |path, text| {
        let test = ShaderTest::parse(text)
            .filter(|_| !probes_background.iter().any(|name| path.to_string_lossy().contains(name)))?;
        let (program, output) = as_vertex_program(&test).filter(|(program, _)| program.samplers().is_empty())?;
        let mut rows = program.initial_rows().to_vec();
        let (mut drawn, mut probes) = (Vec::new(), 0);
        for command in &test.commands {
            match command.split([' ', '\t', ',', '(', ')', ';']).filter(|word| !word.is_empty()).collect::<Vec<_>>()[..]
            {
                ["uniform", _, name, ref values @ ..] => set_uniform(&program, &mut rows, name, values)?,
                ["draw", ..] => {
                    let color = |given: f32| {
                        let state = vec![[given.to_bits(); 4]; program.state_rows().len()];
                        program.run_vertex(|_| [given; 4], &[&rows[..], &state].concat(), |_| [0.0; 4]).get(output)
                    };
                    drawn.push(
                        color(0.3).filter(|_| [-0.9, 1.0, 40.0].iter().all(|&other| color(other) == color(0.3)))?,
                    );
                }
                ["probe", "all", "rgb" | "rgba", ref color @ ..]
                | ["probe", "rgb" | "rgba", _, _, ref color @ ..]
                | ["relative", "probe", "rgb" | "rgba", _, _, ref color @ ..] => {
                    let expected: Vec<f32> = color.iter().map(|word| word.parse().ok()).collect::<Option<_>>()?;
                    let is_near = |color: &[f32; 4]| {
                        color.iter().zip(&expected).all(|(a, b)| (a.clamp(0.0, 1.0) - b).abs() < 0.01)
                    };
                    // A test that gives each case a pixel probes it right after drawing it.
                    let candidates = if command.starts_with("probe all") || text.contains("probe rgba 0 0") {
                        drawn.len().saturating_sub(1)
                    } else {
                        0
                    };
                    if !drawn[candidates..].iter().any(is_near) {
                        return Some(Err(format!("{command}: drew {:?}", drawn.last())));
                    }
                    probes += 1;
                }

                ["enable" | "program", ..] => return None,
                _ => {}
            }
        }
        (probes > 0).then_some(Ok(()))
    });
}

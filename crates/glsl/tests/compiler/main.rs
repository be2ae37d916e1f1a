//! The compiler's tests. None needs a device. Expected values come from the GLSL 1.20 specification.

mod diagnostics;
mod evaluation;
mod limits;
mod linking;
mod modules;
mod piglit;
mod printing;
mod properties;

use gouraud_glsl::{Log, Options, Program, Stage, VertexOutput, compile, link};

/// Compiles and links GLSL 1.20 strictly. What links must be valid WGSL.
fn try_program(sources: &[(Stage, &str)], bindings: &[(&str, u32)]) -> Result<Program, Log> {
    let options = Options::default().with_strict(true);
    let shaders = sources.iter().map(|(stage, source)| compile(*stage, &format!("#version 120\n{source}"), &options));
    let program = link(&shaders.collect::<Result<Vec<_>, _>>()?.iter().collect::<Vec<_>>(), bindings)?;
    modules::validate(&program).unwrap_or_else(|error| panic!("{error}\n{sources:?}"));
    Ok(program)
}

#[track_caller]
fn program(sources: &[(Stage, &str)]) -> Program {
    try_program(sources, &[]).unwrap_or_else(|log| panic!("{log}{sources:?}"))
}

/// `gl_Position`, where every input is `input`.
fn position(program: &Program, input: [f32; 4]) -> [f32; 4] {
    program.run_vertex(|_| input, program.initial_rows(), |_| [0.0; 4]).get(VertexOutput::Position).unwrap()
}

#[track_caller]
fn assert_refused<T>(result: Result<T, Log>, cause: &str) {
    let Err(log) = result else { panic!("accepted, in spite of: {cause}") };
    assert!(log.as_str().contains(cause) && log.as_str().contains("; expected "), "{log} does not say: {cause}");
}

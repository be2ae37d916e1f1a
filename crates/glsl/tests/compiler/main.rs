//! The compiler's tests. None needs a device. Expected values come from the GLSL 1.20 specification.

mod diagnostics;
mod evaluation;
mod limits;
mod linking;
mod modules;
mod piglit;
mod printing;
mod properties;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use gouraud_glsl::{Log, Options, Program, Stage, VertexOutput, compile, link};

/// Validates the program's WGSL. If `WGSL_FOLDER` is set, each stage is also written there, for a browser to check.
fn check_printed(program: &Program) -> Result<(), String> {
    if let Some(folder) = std::env::var_os("WGSL_FOLDER") {
        for module in modules::modules(program) {
            let mut hasher = DefaultHasher::new();
            module.hash(&mut hasher);
            std::fs::write(Path::new(&folder).join(format!("{:016x}.wgsl", hasher.finish())), module).unwrap();
        }
    }
    modules::validate(program)
}

/// Compiles and links GLSL 1.20 strictly. What links must be valid WGSL.
fn try_program(sources: &[(Stage, &str)], bindings: &[(&str, u32)]) -> Result<Program, Log> {
    let options = Options::default().with_strict(true);
    let shaders = sources.iter().map(|(stage, source)| compile(*stage, &format!("#version 120\n{source}"), &options));
    let program = link(&shaders.collect::<Result<Vec<_>, _>>()?.iter().collect::<Vec<_>>(), bindings)?;
    check_printed(&program).unwrap_or_else(|error| panic!("{error}\n{sources:?}"));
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

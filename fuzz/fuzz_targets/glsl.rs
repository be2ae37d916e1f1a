//! Any text either fails with a log, or compiles, links, prints as valid WGSL and runs.
//!
//! A form feed starts another shader. Each is tried as a fragment shader, then as a vertex shader.
//! libFuzzer stops at any panic, even one that the compiler would turn into a log.

#![no_main]

#[path = "../../crates/glsl/tests/compiler/modules.rs"]
mod modules;

use gouraud_glsl::{Options, Shader, Stage, compile, link};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let options = Options::default().with_strict(bytes.len() % 8 == 0);
    let in_some_stage =
        |source| compile(Stage::Fragment, source, &options).or_else(|_| compile(Stage::Vertex, source, &options));
    let shaders: Vec<Shader> = text.split('\x0C').take(4).filter_map(|source| in_some_stage(source).ok()).collect();
    if !shaders.is_empty()
        && let Ok(program) = link(&shaders.iter().collect::<Vec<_>>(), &[("a", 3), ("m", 14)])
    {
        modules::validate(&program).unwrap_or_else(|error| panic!("{error}"));
        program.run_vertex(|_| [0.5, -3.0, 1e9, f32::NAN], &[[7; 4]; 16], |lookup| lookup.coord);
    }
});

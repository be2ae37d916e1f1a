//! Prints the WGSL for a program. Usage: wgsl FILE...
//!
//! A file whose name ends with `.vert` is a vertex shader, and any other is a fragment shader.

use std::error::Error;
use std::process::ExitCode;

use gouraud_glsl::{Options, Stage, compile, link};

fn run() -> Result<(), Box<dyn Error>> {
    let mut shaders = Vec::new();
    for path in std::env::args().skip(1) {
        let stage = if path.ends_with(".vert") { Stage::Vertex } else { Stage::Fragment };
        let bytes = std::fs::read(&path).map_err(|error| format!("{path}: {error}"))?;
        let shader = compile(stage, &String::from_utf8_lossy(&bytes), &Options::default());
        let shader = shader.map_err(|log| format!("{path}:\n{log}"))?;
        eprint!("{}", shader.log());
        shaders.push(shader);
    }
    let program = link(&shaders.iter().collect::<Vec<_>>(), &[])?;
    if let Some(stage) = program.vertex() {
        println!("// The vertex stage\n{}", stage.wgsl);
    }
    if let Some(stage) = program.fragment() {
        println!("// The fragment stage\n{}", stage.wgsl);
    }
    Ok(())
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    eprintln!("{error}");
    ExitCode::FAILURE
}

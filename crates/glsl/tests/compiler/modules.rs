//! Wraps a program's stages as whole WGSL modules, and validates them. The fuzz target shares this file.

use gouraud_glsl::{Program, SampleForms, Sampler, StageCode};

/// A module for each stage that the program has. Each defines only what reflection says that the stage needs.
pub fn modules(program: &Program) -> Vec<String> {
    let vertex = program.vertex().map(|stage| {
        let inputs = stage.inputs.iter().map(|input| input.wgsl_name());
        let outputs = stage.outputs.iter().map(|output| output.wgsl_name());
        let entry = "@vertex fn main(@location(0) given: vec4f) -> @builtin(position) vec4f";
        module(program, stage, |sampler| sampler.vertex, entry, inputs, outputs)
    });
    let fragment = program.fragment().map(|stage| {
        let inputs = stage.inputs.iter().map(|input| input.wgsl_name());
        let outputs = stage.outputs.iter().map(|output| output.wgsl_name());
        let entry = "@fragment fn main(@location(0) given: vec4f) -> @location(0) vec4f";
        module(program, stage, |sampler| sampler.fragment, entry, inputs, outputs)
    });
    vertex.into_iter().chain(fragment).collect()
}

fn module<Input, Output>(
    program: &Program,
    stage: &StageCode<Input, Output>,
    forms: fn(&Sampler) -> SampleForms,
    entry: &str,
    inputs: impl Iterator<Item = String>,
    outputs: impl Iterator<Item = String>,
) -> String {
    let rows = program.initial_rows().len() + program.state_rows().len();
    let mut lines = vec!["diagnostic(off, derivative_uniformity);".to_owned(), stage.wgsl.clone()];
    let mut add = |needed: bool, line: String| lines.extend(needed.then_some(line));
    add(stage.reads_uniforms, format!("@group(0) @binding(0) var<uniform> uniforms: array<vec4u, {rows}>;"));
    add(
        stage.reads_steering_uniforms,
        format!("@group(0) @binding(1) var<storage> steering_uniforms: array<vec4u, {rows}>;"),
    );
    add(stage.reads_window_y_sign, "fn window_y_sign() -> f32 { return 1.0; }".into());
    for (slot, forms) in program.samplers().iter().map(forms).enumerate() {
        for (needed, name, more) in [
            (forms.plain, "sample", ""),
            (forms.bias, "sample_bias", ", bias: f32"),
            (forms.level, "sample_level", ", lod: f32"),
            (forms.grad, "sample_grad", ", dx: vec3f, dy: vec3f"),
        ] {
            add(needed, format!("fn {name}_{slot}(coord: vec4f{more}) -> vec4f {{ return coord; }}"));
        }
    }
    add(true, format!("{entry} {{"));
    inputs.for_each(|name| add(true, format!("{name} = given;")));
    add(true, "glsl_main();".into());
    add(stage.discards, "if glsl_discarded { discard; }".into());
    add(true, format!("return vec4f(){};\n}}\n", outputs.map(|name| format!(" + {name}")).collect::<String>()));
    lines.join("\n")
}

/// What naga has against the program's stages.
pub fn validate(program: &Program) -> Result<(), String> {
    for text in modules(program) {
        let module = naga::front::wgsl::parse_str(&text).map_err(|error| error.emit_to_string(&text))?;
        let mut validator = naga::valid::Validator::new(naga::valid::ValidationFlags::all(), Default::default());
        validator.validate(&module).map_err(|error| error.emit_to_string(&text))?;
    }
    Ok(())
}

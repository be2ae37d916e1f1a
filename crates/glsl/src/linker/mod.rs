//! Joins shaders into a program.

mod attributes;
mod inline;
mod liveness;
mod symbols;
mod uniforms;
mod varyings;

use inline::Placement;
pub use liveness::Usage;
use symbols::{Symbols, stage_name};

use crate::ir::{Code, Module, Port, walk};
use crate::limits::{PRINTED_OPERATIONS, PRIVATE_ROWS};
use crate::log::{Error, Result};
use crate::{FragmentInput, Program, Stage, wgsl};

pub fn link(modules: &[&Module], bindings: &[(&str, u32)]) -> Result<Program> {
    let (mut vertex, mut fragment) = (symbols(Stage::Vertex, modules)?, symbols(Stage::Fragment, modules)?);
    let mut program = Program::default();
    let mut vertex_placement = Placement::default();
    let mut fragment_placement = Placement { varyings_are_inputs: vertex.is_some(), ..Placement::default() };

    let stages = [(&mut vertex, &mut vertex_placement), (&mut fragment, &mut fragment_placement)];
    let mut stages: Vec<_> =
        stages.into_iter().filter_map(|(symbols, placement)| Some((symbols.as_mut()?, placement))).collect();
    uniforms::place(&mut stages, &mut program)?;
    if let Some(vertex) = &vertex {
        program.attributes = attributes::place(vertex, bindings, &mut vertex_placement)?;
    }
    let pairs = match (&mut vertex, &mut fragment) {
        (Some(vertex), Some(fragment)) => varyings::pair(vertex, fragment)?,
        _ => Default::default(),
    };

    // The fragment stage goes first, since the vertex stage need compute only the varyings that it reads.
    let (mut fragment_code, mut centroid_slots) = (None, 0);
    if let Some(symbols) = &fragment {
        let (mut code, usage) = optimize(symbols, &fragment_placement, &program)?;
        let packing = varyings::pack(symbols, &mut code, &usage)?;
        vertex_placement.packed_varyings = packing.rows.iter().map(|(index, row)| (pairs[index], *row)).collect();
        (fragment_code, centroid_slots) = (Some((code, usage)), packing.centroid_slots);
    }
    let mut vertex_code = vertex.map(|symbols| optimize(&symbols, &vertex_placement, &program)).transpose()?;

    for (stage, code) in [(Stage::Vertex, &mut vertex_code), (Stage::Fragment, &mut fragment_code)] {
        if let Some((code, usage)) = code {
            uniforms::resolve(stage, code, usage, &mut program)?;
        }
    }
    program.samplers.retain(|sampler| sampler.vertex.any() || sampler.fragment.any());

    if let Some((code, usage)) = fragment_code {
        let stage = wgsl::print(&code, &usage, &program).for_stage(
            centroid_slots,
            |port| if let Port::FragmentIn(input) = port { Some(input) } else { None },
            |port| if let Port::FragmentOut(output) = port { Some(output) } else { None },
        );
        let takes_slot = |input: &&FragmentInput| {
            !matches!(input, FragmentInput::FragCoord | FragmentInput::FrontFacing | FragmentInput::PointCoord)
        };
        varyings::check_slots(stage.inputs.iter().filter(takes_slot).count())?;
        program.fragment = Some(stage);
    }
    if let Some((code, usage)) = vertex_code {
        program.vertex = Some(wgsl::print(&code, &usage, &program).for_stage(
            centroid_slots,
            |port| if let Port::VertexIn(input) = port { Some(input) } else { None },
            |port| if let Port::VertexOut(output) = port { Some(output) } else { None },
        ));
        program.vertex_code = Some(code);
    }
    Ok(program)
}

fn symbols<'a>(stage: Stage, modules: &[&'a Module]) -> Result<Option<Symbols<'a>>> {
    let modules: Vec<_> = modules.iter().copied().filter(|module| module.stage == stage).collect();
    if modules.is_empty() {
        return Ok(None);
    }
    let symbols = Symbols::new(stage, modules)?;
    if stage == Stage::Vertex && !symbols.writes("gl_Position") {
        return Err(Error::link("the vertex stage has no position; expected an assignment to `gl_Position`"));
    }
    if symbols.writes("gl_FragColor") && symbols.writes("gl_FragData") {
        return Err(Error::link("both `gl_FragColor` and `gl_FragData` are assigned to; expected one of them"));
    }
    Ok(Some(symbols))
}

/// The code of a stage, if a driver can be trusted with it.
fn optimize(symbols: &Symbols, placement: &Placement, program: &Program) -> Result<(Code, Usage)> {
    let mut code = inline::inline(symbols, placement, &program.samplers)?;
    let usage = liveness::remove_unused(&mut code);
    let stage = stage_name(symbols.stage);
    let mut operations = 0;
    walk(&code.block, &mut |_| operations += 1);
    if operations > PRINTED_OPERATIONS {
        let cause = format!("the {stage} stage has {operations} operations once its calls are inlined");
        return Err(Error::link(format!("{cause}; expected at most {PRINTED_OPERATIONS}")));
    }
    let rows: u32 = usage.arrays(&code).map(|variable| code.variables[variable].ty.rows()).sum();
    if rows > PRIVATE_ROWS {
        let cause = format!("the {stage} stage indexes arrays of {rows} scalars and vectors");
        return Err(Error::link(format!("{cause}; expected at most {PRIVATE_ROWS}")));
    }
    Ok((code, usage))
}

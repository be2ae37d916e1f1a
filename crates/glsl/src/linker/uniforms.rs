//! Gives rows to uniforms and to built-in state, and slots to samplers.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::inline::Placement;
use super::liveness::Usage;
use super::symbols::{Symbols, merge, stage_name};
use crate::ir::{Code, Form, Home, Location, Op, Storage, Variable};
use crate::limits::{STAGE_SAMPLERS, UNIFORM_COMPONENTS, UNIFORM_ROWS};
use crate::log::{Error, Result};
use crate::{BasicType, Program, SampleForms, Sampler, Stage, StateRow, Uniform};

fn check_rows(rows: usize) -> Result<()> {
    if rows > UNIFORM_ROWS as usize {
        let expected = format!("at most {UNIFORM_ROWS} scalars, vectors and matrix columns");
        return Err(Error::link(format!("the program has too many uniforms; expected {expected}")));
    }
    Ok(())
}

/// Lists the active uniforms and all their samplers in `program`, and notes their rows in each stage's placement.
pub fn place(stages: &mut [(&mut Symbols, &mut Placement)], program: &mut Program) -> Result<()> {
    let mut merged: Vec<(Variable, bool)> = Vec::new();
    let mut by_name = FxHashMap::default();
    for global in stages.iter().flat_map(|(symbols, _)| &symbols.globals) {
        if global.variable.storage == Storage::Uniform {
            let index = *by_name.entry(global.variable.name.clone()).or_insert(merged.len());
            match merged.get_mut(index) {
                Some((variable, active)) => {
                    merge(variable, &global.variable)?;
                    *active |= global.read;
                }
                None => merged.push((global.variable.clone(), global.read)),
            }
        }
    }
    let mut first_rows = Vec::new();
    for (variable, active) in &merged {
        first_rows.push(program.initial_rows.len() as u32);
        // As in Mesa, one with an initialiser is listed though nothing reads it.
        if *active || variable.has_initializer {
            add_uniform(variable, program)?;
        }
    }
    for (symbols, placement) in stages.iter_mut() {
        let mut components = 0;
        for (index, global) in symbols.globals.iter_mut().enumerate() {
            if global.variable.storage == Storage::Uniform && global.read {
                let at = by_name[&global.variable.name];
                global.variable.ty = merged[at].0.sized_type();
                placement.positions.insert(index, first_rows[at]);
                let types = (0..global.variable.ty.rows()).map(|row| global.variable.ty.basic_at(row));
                components +=
                    types.filter(|ty| !matches!(ty, BasicType::Sampler(_))).map(BasicType::components).sum::<u32>();
            }
        }
        if components > UNIFORM_COMPONENTS {
            let cause = format!("the {} stage has {components} components of uniforms", stage_name(symbols.stage));
            return Err(Error::link(format!("{cause}; expected at most {UNIFORM_COMPONENTS}")));
        }
    }
    list_state(stages.iter().map(|(symbols, _)| &**symbols), program);
    Ok(())
}

fn add_uniform(variable: &Variable, program: &mut Program) -> Result<()> {
    let (ty, first) = (variable.sized_type(), program.initial_rows.len());
    check_rows(first + ty.rows() as usize)?;
    program.initial_rows.extend(variable.initial.iter().flatten());
    program.initial_rows.resize(first + ty.rows() as usize, [0; 4]);
    for leaf in ty.leaves(&variable.name) {
        let start = first as u32 + leaf.first_row;
        if let BasicType::Sampler(ty) = leaf.ty {
            let (uniform, unused) = (program.uniforms.len(), SampleForms::default());
            let element = |row| Sampler { ty, uniform, row, vertex: unused, fragment: unused };
            program.samplers.extend((start..start + leaf.rows()).map(element));
        }
        program.uniforms.push(Uniform {
            name: leaf.name,
            ty: leaf.ty,
            array_length: leaf.array_length,
            row: Some(start),
        });
    }
    Ok(())
}

fn list_state<'a>(stages: impl Iterator<Item = &'a Symbols<'a>>, program: &mut Program) {
    let mut read: BTreeMap<&str, (&Variable, BTreeSet<u32>)> = BTreeMap::new();
    for global in stages.flat_map(|symbols| &symbols.globals).filter(|global| !global.state_rows_read.is_empty()) {
        read.entry(&global.variable.name)
            .or_insert((&global.variable, BTreeSet::new()))
            .1
            .extend(&global.state_rows_read);
    }
    for (name, (variable, rows)) in read {
        for leaf in variable.ty.leaves(name) {
            if rows.range(leaf.first_row..leaf.first_row + leaf.rows()).next().is_some() {
                program.uniforms.push(Uniform {
                    name: leaf.name,
                    ty: leaf.ty,
                    array_length: leaf.array_length,
                    row: None,
                });
            }
        }
    }
}

/// Makes each load from a uniform name its row of the program, and notes how the stage uses each sampler.
pub fn resolve(stage: Stage, code: &mut Code, usage: &Usage, program: &mut Program) -> Result<()> {
    for id in (0..usage.values.len()).filter(|&id| usage.values[id]) {
        match &code.nodes[id].op {
            Op::Load(variable, location) => {
                code.nodes[id].op = Op::Uniform(match &code.variables[*variable].home {
                    Home::Uniform(first) => location.plus(*first),
                    Home::State(rows) => {
                        let wanted: Vec<_> = location.candidates().iter().map(|&row| rows[row as usize]).collect();
                        dense(location, state_run(&wanted, program)?)
                    }
                    _ => continue,
                });
            }
            Op::Sample(sample) => {
                let Op::Constant([row, ..]) = code.nodes[sample.sampler].op else { continue };
                let slot = program.slot_of(row);
                let sampler = &mut program.samplers[slot];
                let forms = if stage == Stage::Vertex { &mut sampler.vertex } else { &mut sampler.fragment };
                match sample.form {
                    Form::Plain => forms.plain = true,
                    Form::Bias => forms.bias = true,
                    Form::Level => forms.level = true,
                    Form::Grad => forms.grad = true,
                }
            }
            _ => {}
        }
    }
    let forms = |sampler: &Sampler| if stage == Stage::Vertex { sampler.vertex } else { sampler.fragment };
    let used = program.samplers.iter().filter(|sampler| forms(sampler).any()).count();
    if used > STAGE_SAMPLERS as usize {
        let stage = stage_name(stage);
        return Err(Error::link(format!("the {stage} stage uses {used} samplers; expected at most {STAGE_SAMPLERS}")));
    }
    Ok(())
}

/// The first of some consecutive rows that hold this state.
fn state_run(wanted: &[StateRow], program: &mut Program) -> Result<u32> {
    let found = program.state_rows.windows(wanted.len()).position(|run| run == wanted);
    let start = found.unwrap_or(program.state_rows.len());
    if found.is_none() {
        program.state_rows.extend(wanted);
    }
    check_rows(program.initial_rows.len() + program.state_rows.len())?;
    Ok((program.initial_rows.len() + start) as u32)
}

/// The same indices, into a run that holds nothing but the rows that they can reach.
fn dense(location: &Location, row: u32) -> Location {
    let mut indices = location.indices.clone();
    let mut stride = 1;
    for index in indices.iter_mut().rev() {
        index.stride = stride;
        stride *= index.count;
    }
    Location { row, indices }
}

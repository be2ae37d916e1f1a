//! Turns a stage into one block: inlines every call, unrolls short loops, and folds what is then constant.
//!
//! Drivers inline everything too. Doing it here shows which rows of uniforms and which samplers are really used,
//! however a shader passes them around.

mod control;
mod memory;

use rustc_hash::FxHashMap;

use super::symbols::{Symbols, stage_name};
use crate::ir::{
    Builder, Code, Home, Id, Index, Instance, Location, Math, Op, Port, Sample, Shape, Statement, Storage, VariableId,
};
use crate::limits::OPERATIONS;
use crate::log::{Error, Result};
use crate::types::Type;
use crate::{Sampler, VertexInput, VertexOutput};
use control::Within;

/// Where the linker has put a stage's globals, by their index in [`Symbols::globals`].
#[derive(Default)]
pub struct Placement {
    /// An active uniform's first row, or an active attribute's location.
    pub positions: FxHashMap<usize, u32>,
    /// The rows of varyings that the fragment stage reads, in the order of their packing.
    pub packed_varyings: Vec<(usize, u32)>,
    /// Whether an earlier stage feeds the varyings.
    pub varyings_are_inputs: bool,
}

/// One inlined call.
struct Frame {
    module: usize,
    locals: FxHashMap<VariableId, VariableId>,
    /// A boolean that `return` sets.
    returned: VariableId,
    within: Within,
}

struct Inliner<'a> {
    symbols: &'a Symbols<'a>,
    placement: &'a Placement,
    /// Every sampler of the program's active uniforms.
    samplers: &'a [Sampler],
    code: Builder,
    variables: Vec<Instance>,
    globals: FxHashMap<usize, VariableId>,
    /// For each node of each module, its latest value here. Without recursion, one is enough.
    values: Vec<Vec<Id>>,
    frame: Frame,
    memory: memory::Memory,
    /// The rows that a sampler may have, where an index chose it at run time.
    sampler_choices: FxHashMap<Id, Vec<u32>>,
    /// Whether every way to here has met a `break` or `continue`. Browsers warn of code that follows.
    has_jumped: bool,
    /// Calls and statements around the one that is being read.
    depth: usize,
    /// Branches and loops around the code that is being written.
    nesting: usize,
    work: usize,
}

pub fn inline(symbols: &Symbols, placement: &Placement, samplers: &[Sampler]) -> Result<Code> {
    let mut inliner = Inliner {
        symbols,
        placement,
        samplers,
        code: Builder::reusing_values(),
        variables: Vec::new(),
        globals: FxHashMap::default(),
        values: symbols.modules.iter().map(|module| vec![0; module.nodes.len()]).collect(),
        frame: Frame { module: 0, locals: FxHashMap::default(), returned: 0, within: Within::Function },
        memory: memory::Memory::default(),
        sampler_choices: FxHashMap::default(),
        has_jumped: false,
        depth: 0,
        nesting: 0,
        work: 0,
    };
    inliner.read_inputs()?;
    for (index, module) in symbols.modules.iter().enumerate() {
        inliner.call(index, &module.initializers, FxHashMap::default())?;
    }
    inliner.call(symbols.main.0, symbols.body(symbols.main), FxHashMap::default())?;
    let outputs = inliner.gather_outputs()?;
    let Inliner { code, variables, memory, .. } = inliner;
    Ok(Code { nodes: code.nodes, variables, block: code.block, outputs, cells: memory.cells() })
}

impl Inliner<'_> {
    /// Bounds the time and memory that linking takes.
    fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        if self.code.is_full() || self.work > 16 * OPERATIONS {
            let stage = stage_name(self.symbols.stage);
            return Err(Error::link(format!(
                "the {stage} stage is too long once its calls are inlined; expected at most {OPERATIONS} operations"
            )));
        }
        Ok(())
    }

    /// Inputs and outputs are ordinary variables, set before `main` and read after it.
    fn read_inputs(&mut self) -> Result<()> {
        for (index, global) in self.symbols.globals.iter().enumerate().filter(|(_, global)| global.read) {
            let first_port = match (&global.variable.storage, self.placement.positions.get(&index)) {
                (&Storage::Port(port), _) => Some(port),
                (Storage::Attribute, Some(&location)) => Some(Port::VertexIn(VertexInput::Generic(location as u8))),
                (Storage::Varying, _) if self.placement.varyings_are_inputs => None,
                _ => continue,
            };
            let variable = self.global(index)?;
            for row in 0..self.variables[variable].ty.rows() {
                let shape = self.variables[variable].ty.shape_at(row);
                let value = match first_port {
                    Some(port) if port.is_input() => self.input(port.plus(row), shape),
                    // A shader that sets only s and t means q to be 1.
                    Some(Port::VertexOut(VertexOutput::TexCoord(_))) => {
                        self.code.constant(shape, [0, 0, 0, 1f32.to_bits()])
                    }
                    Some(_) => self.code.zero(shape),
                    None => self.code.fresh(shape, Op::Varying(index, row)),
                };
                self.store(variable, Location::at(row), value)?;
            }
        }
        self.memory.forget_stores();
        Ok(())
    }

    fn input(&mut self, port: Port, shape: Shape) -> Id {
        let vector = self.code.pure(Shape::float(4), Op::Input(port));
        let floats = self.code.swizzle(vector, 0..shape.size);
        self.code.unary(Math::Convert(shape.scalar), floats)
    }

    fn gather_outputs(&mut self) -> Result<Vec<(Port, Id)>> {
        let mut outputs = Vec::new();
        for (index, global) in self.symbols.globals.iter().enumerate().filter(|(_, global)| global.variable.written) {
            let Storage::Port(port) = global.variable.storage else { continue };
            let variable = self.global(index)?;
            for row in 0..self.variables[variable].ty.rows() {
                let stored = self.variables[variable].cell(row).is_some_and(|cell| self.memory.was_stored(cell));
                if stored || port == Port::VertexOut(VertexOutput::Position) {
                    let value = self.load(variable, Location::at(row))?;
                    outputs.push((port.plus(row), self.code.pad(value, 4)));
                }
            }
        }
        let (mut components, mut centroid) = (Vec::new(), false);
        let zero = (self.code.float(0.0, 1), 0);
        for &(index, row) in &self.placement.packed_varyings {
            if self.symbols.globals[index].variable.centroid && !std::mem::replace(&mut centroid, true) {
                components.resize(components.len().next_multiple_of(4), zero);
            }
            let variable = self.global(index)?;
            let value = self.load(variable, Location::at(row))?;
            components.extend(self.code.components(value));
        }
        components.resize(components.len().next_multiple_of(4), zero);
        for (slot, components) in (0..).zip(components.chunks(4)) {
            outputs.push((Port::VertexOut(VertexOutput::Varying(slot)), self.code.compose(components.to_vec())));
        }
        outputs.sort_unstable();
        Ok(outputs)
    }

    fn global(&mut self, index: usize) -> Result<VariableId> {
        if let Some(&variable) = self.globals.get(&index) {
            return Ok(variable);
        }
        let declared = &self.symbols.globals[index].variable;
        let home = match &declared.storage {
            Storage::Constant => Home::Constant(declared.initial.clone().unwrap_or_default()),
            Storage::Uniform => Home::Uniform(self.placement.positions[&index]),
            Storage::State(rows) => Home::State(rows.clone()),
            _ => {
                let variable = self.add_private(declared.sized_type())?;
                self.globals.insert(index, variable);
                return Ok(variable);
            }
        };
        self.variables.push(Instance { ty: declared.sized_type(), home });
        self.globals.insert(index, self.variables.len() - 1);
        Ok(self.variables.len() - 1)
    }

    /// The instance of one of the current module's variables.
    fn instance(&mut self, variable: VariableId) -> Result<VariableId> {
        if let Some(index) = self.symbols.global_of[self.frame.module][variable] {
            return self.global(index);
        }
        if let Some(&instance) = self.frame.locals.get(&variable) {
            return Ok(instance);
        }
        let instance = self.add_private(self.symbols.modules[self.frame.module].variables[variable].sized_type())?;
        self.frame.locals.insert(variable, instance);
        Ok(instance)
    }

    /// The value here of one of the current module's nodes.
    fn value(&mut self, id: Id) -> Id {
        let node = &self.symbols.modules[self.frame.module].nodes[id];
        match node.op {
            Op::Constant(bits) => self.code.constant(node.shape, bits),
            _ => self.values[self.frame.module][id],
        }
    }

    fn location(&mut self, source: &Location) -> Location {
        let mut location = Location::at(source.row);
        for &index in &source.indices {
            let value = self.value(index.value);
            match self.code.bits(value) {
                Some([at, ..]) => location.row += at * index.stride,
                None => location.indices.push(Index { value, ..index }),
            }
        }
        location
    }

    fn evaluate(&mut self, id: Id) -> Result<()> {
        let node = &self.symbols.modules[self.frame.module].nodes[id];
        self.values[self.frame.module][id] = match &node.op {
            Op::Compose(components) => {
                let components: Vec<_> = components.iter().map(|&(id, at)| (self.value(id), at)).collect();
                self.code.compose(components)
            }
            Op::Math(math, operands) => {
                let operands = operands.map(|operand| self.value(operand));
                self.code.math(*math, operands)
            }
            Op::Load(variable, location) => {
                let (variable, location) = (self.instance(*variable)?, self.location(location));
                self.load(variable, location)?
            }
            Op::Sample(sample) => {
                let (sampler, coord) = (self.value(sample.sampler), self.value(sample.coord));
                let operands = sample.operands.iter().map(|&operand| self.value(operand)).collect();
                self.sample(Sample { sampler, coord, operands, ..*sample })?
            }
            leaf => self.code.pure(node.shape, leaf.clone()),
        };
        Ok(())
    }

    /// WGSL cannot choose a texture at run time, so each that it may be gets a branch.
    fn sample(&mut self, sample: Sample) -> Result<Id> {
        let color = Shape::float(4);
        let chosen = self.rows_of_sampler(sample.sampler);
        self.spend(self.samplers.len() / 16)?;
        let possible = |sampler: &&Sampler| {
            sampler.ty == sample.ty && chosen.as_ref().is_none_or(|rows| rows.binary_search(&sampler.row).is_ok())
        };
        let rows: Vec<_> = self.samplers.iter().filter(possible).map(|sampler| sampler.row).collect();
        if let [row] = rows[..] {
            let sampler = self.code.int(row as i32);
            return Ok(self.code.pure(color, Op::Sample(Sample { sampler, ..sample })));
        }
        let result = self.add_private(Type::vec(4))?;
        for row in rows {
            let sampler = self.code.int(row as i32);
            let is_chosen = self.code.binary(Math::Equal, sample.sampler, sampler);
            let look_up = |inliner: &mut Self| {
                let value = inliner.code.pure(color, Op::Sample(Sample { sampler, ..sample.clone() }));
                inliner.store(result, Location::default(), value)
            };
            self.branch(is_chosen, look_up, |_| Ok(()))?;
        }
        self.load(result, Location::default())
    }

    /// The rows that a sampler value may be, in order, if that is known.
    fn rows_of_sampler(&self, sampler: Id) -> Option<Vec<u32>> {
        self.code.bits(sampler).map(|bits| vec![bits[0]]).or_else(|| self.sampler_choices.get(&sampler).cloned())
    }

    fn call(&mut self, module: usize, body: &[Statement], locals: FxHashMap<VariableId, VariableId>) -> Result<()> {
        let returned = self.add_private(Type::BOOL)?;
        self.set_flag(returned, false)?;
        let caller = std::mem::replace(&mut self.frame, Frame { module, locals, returned, within: Within::Function });
        self.block(body)?;
        self.frame = caller;
        Ok(())
    }
}

//! Runs a vertex stage on the CPU. It does not recurse, so any thread's stack will do.

use crate::ir::{Bits, Code, Form, Home, Id, Location, Loop, Node, Op, Port, Sample, Statement};
use crate::limits::LOOP_TURNS;
use crate::{Level, Lookup, Program, Scalar, VertexInput, VertexOutputs};

/// What remains to be done. The next is last.
enum Task<'a> {
    Run(&'a [Statement]),
    StartTurn(&'a Loop),
    Enter(&'a Loop),
    /// `break` and `continue` drop the tasks above this one.
    Tail(&'a Loop),
    Repeat(&'a Loop),
}

struct Machine<'a> {
    program: &'a Program,
    code: &'a Code,
    rows: &'a [Bits],
    look_up: &'a mut dyn FnMut(Lookup) -> [f32; 4],
    values: Vec<Bits>,
    cells: Vec<Bits>,
    tasks: Vec<Task<'a>>,
}

pub fn run<'a>(
    program: &'a Program,
    code: &'a Code,
    input: &mut dyn FnMut(VertexInput) -> [f32; 4],
    rows: &'a [Bits],
    look_up: &'a mut dyn FnMut(Lookup) -> [f32; 4],
) -> VertexOutputs {
    let is_read = |name| program.vertex().is_some_and(|stage| stage.inputs.contains(&name));
    let first_value = |node: &Node| match node.op {
        Op::Constant(bits) => bits,
        Op::Input(Port::VertexIn(name)) if is_read(name) => input(name).map(f32::to_bits),
        _ => [0; 4],
    };
    let (values, cells) = (code.nodes.iter().map(first_value).collect(), vec![[0; 4]; code.cells]);
    let mut machine = Machine { program, code, rows, look_up, values, cells, tasks: vec![Task::Run(&code.block)] };
    machine.finish();
    let output = |&(port, id): &(Port, Id)| match port {
        Port::VertexOut(output) => Some((output, machine.floats(id))),
        _ => None,
    };
    VertexOutputs(code.outputs.iter().filter_map(output).collect())
}

impl<'a> Machine<'a> {
    fn finish(&mut self) {
        let mut turns = LOOP_TURNS;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Run(block) => self.run_until_control(block),
                Task::StartTurn(l) if turns > 0 => {
                    turns -= 1;
                    self.tasks.extend([Task::Enter(l), Task::Run(&l.head)]);
                }
                Task::Enter(l) if self.is_true(l.enter) => self.tasks.extend([Task::Tail(l), Task::Run(&l.body)]),
                Task::Tail(l) => self.tasks.extend([Task::Repeat(l), Task::Run(&l.tail)]),
                Task::Repeat(l) if self.is_true(l.repeat) => self.tasks.push(Task::StartTurn(l)),
                _ => {}
            }
        }
    }

    fn run_until_control(&mut self, mut block: &'a [Statement]) {
        while let Some(statement) = block.split_off_first() {
            match statement {
                Statement::Let(id) => self.values[*id] = self.evaluate(*id),
                Statement::Store(variable, location, value) => {
                    if let Some(cell) = self.code.variables[*variable].cell(self.row(location)) {
                        self.cells[cell] = self.values[*value];
                    }
                }
                Statement::If(condition, then, otherwise) => {
                    let chosen = if self.is_true(*condition) { then } else { otherwise };
                    return self.tasks.extend([Task::Run(block), Task::Run(chosen)]);
                }
                Statement::Loop(l) => return self.tasks.extend([Task::Run(block), Task::StartTurn(l)]),
                Statement::Break | Statement::Continue => {
                    let tail = self.tasks.iter().rposition(|task| matches!(task, Task::Tail(_))).unwrap_or(0);
                    return self.tasks.truncate(tail + usize::from(matches!(statement, Statement::Continue)));
                }
                _ => {}
            }
        }
    }

    fn is_true(&self, id: Id) -> bool {
        self.values[id][0] != 0
    }

    fn floats(&self, id: Id) -> [f32; 4] {
        self.values[id].map(f32::from_bits)
    }

    fn row(&self, location: &Location) -> u32 {
        location.indices.iter().fold(location.row, |row, index| row + self.values[index.value][0] * index.stride)
    }

    fn evaluate(&mut self, id: Id) -> Bits {
        let node = &self.code.nodes[id];
        match &node.op {
            Op::Compose(components) => {
                node.shape.bits(|at| self.values[components[at].0][usize::from(components[at].1)])
            }
            Op::Math(math, operands) => {
                math.evaluate(operands.map(|id| self.code.nodes[id].shape), operands.map(|id| self.values[id]))
            }
            Op::Load(variable, location) => match &self.code.variables[*variable].home {
                Home::Private(first) => self.cells[first + self.row(location) as usize],
                Home::Constant(rows) => rows[self.row(location) as usize],
                Home::Uniform(_) | Home::State(_) => [0; 4],
            },
            Op::Uniform(location) => {
                let row = self.rows.get(self.row(location) as usize).copied().unwrap_or_default();
                node.shape.bits(|at| if node.shape.scalar == Scalar::Bool { row[at].min(1) } else { row[at] })
            }
            Op::Sample(sample) => self.sample(sample).map(f32::to_bits),
            Op::Constant(_) | Op::Input(_) | Op::Varying(..) => self.values[id],
        }
    }

    fn sample(&mut self, sample: &Sample) -> [f32; 4] {
        let gradient = |at: usize| std::array::from_fn(|axis| self.floats(sample.operands[at])[axis]);
        let level = match sample.form {
            Form::Grad => Level::Gradients(gradient(0), gradient(1)),
            _ => Level::Explicit(sample.operands.first().map_or(0.0, |&level| self.floats(level)[0])),
        };
        let slot = self.program.slot_of(self.values[sample.sampler][0]);
        let coord = self.floats(sample.coord);
        (self.look_up)(Lookup { slot, coord, level })
    }
}

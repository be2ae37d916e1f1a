//! Removes the code that no output depends on, and finds the uniforms that steer the rest.

use crate::ir::{Block, Code, Home, Id, Location, Math, Op, Statement, VariableId};

/// What remains of a stage.
pub struct Usage {
    /// By node: whether it is computed.
    pub values: Vec<bool>,
    /// By cell: whether it is read.
    pub cells: Vec<bool>,
    /// By variable: whether it is indexed at run time.
    pub indexed: Vec<bool>,
    /// By node: whether it reaches a condition that can be the same for a whole draw.
    pub steering: Vec<bool>,
}

impl Usage {
    /// The variables that must be arrays in the shader's own memory.
    pub fn arrays(&self, code: &Code) -> impl Iterator<Item = VariableId> {
        let is_own = |at: VariableId| matches!(code.variables[at].home, Home::Private(_) | Home::Constant(_));
        (0..code.variables.len()).filter(move |&at| self.indexed[at] && is_own(at))
    }
}

/// Something that may be needed.
#[derive(Clone, Copy)]
enum Item {
    Value(Id),
    Cell(usize),
    /// A variable's stores whose index is known only at run time.
    IndexedStores(VariableId),
    /// A branch or loop, numbered in the order of the text. 0 is the stage itself.
    Control(usize),
}

/// For each item but a value, those that it needs. A value's node says that.
struct Graph<'a> {
    code: &'a Code,
    cells: Vec<Vec<Item>>,
    indexed_stores: Vec<Vec<Item>>,
    controls: Vec<Vec<Item>>,
}

/// Whether each item is needed.
struct Marks {
    values: Vec<bool>,
    cells: Vec<bool>,
    indexed_stores: Vec<bool>,
    controls: Vec<bool>,
}

pub fn remove_unused(code: &mut Code) -> Usage {
    let mut graph = Graph {
        code,
        cells: vec![Vec::new(); code.cells],
        indexed_stores: vec![Vec::new(); code.variables.len()],
        controls: vec![code.outputs.iter().map(|output| Item::Value(output.1)).collect()],
    };
    graph.add(&code.block, 0, 0);
    let live = graph.reach(vec![Item::Control(0)], true);

    let varying = varying_components(code);
    let live_controls = graph.controls.iter().zip(&live.controls).skip(1).filter(|(_, live)| **live);
    let may_be_uniform = |item: &Item| matches!(*item, Item::Value(id) if varying[id] == 0);
    let conditions = live_controls.flat_map(|(needs, _)| needs.iter().copied().filter(may_be_uniform)).collect();
    let steering = graph.reach(conditions, false).values;

    let mut block = std::mem::take(&mut code.block);
    let mut sweep = Sweep { code, live: &live, indexed: vec![false; code.variables.len()], controls: 0 };
    sweep.block(&mut block);
    let indexed = sweep.indexed;
    code.block = block;
    Usage { values: live.values, cells: live.cells, indexed, steering }
}

fn indices(location: &Location) -> impl Iterator<Item = Item> {
    location.indices.iter().map(|index| Item::Value(index.value))
}

impl Graph<'_> {
    fn add(&mut self, block: &Block, control: usize, innermost_loop: usize) {
        for statement in block {
            let inner = self.controls.len();
            match statement {
                Statement::Store(variable, location, value) => {
                    let needs = match self.code.variables[*variable].cell(location.row) {
                        Some(cell) if location.indices.is_empty() => &mut self.cells[cell],
                        _ => &mut self.indexed_stores[*variable],
                    };
                    needs.extend(indices(location).chain([Item::Value(*value), Item::Control(control)]));
                }
                Statement::If(condition, then, otherwise) => {
                    self.controls.push(vec![Item::Control(control), Item::Value(*condition)]);
                    [then, otherwise].into_iter().for_each(|block| self.add(block, inner, innermost_loop));
                }
                Statement::Loop(l) => {
                    self.controls.push(vec![Item::Control(control), Item::Value(l.enter), Item::Value(l.repeat)]);
                    [&l.head, &l.body, &l.tail].into_iter().for_each(|block| self.add(block, inner, inner));
                }
                Statement::Break | Statement::Continue => self.controls[innermost_loop].push(Item::Control(control)),
                Statement::Discard => self.controls[0].push(Item::Control(control)),
                _ => {}
            }
        }
    }

    fn reach(&self, mut pending: Vec<Item>, through_controls: bool) -> Marks {
        let mut marks = Marks {
            values: vec![false; self.code.nodes.len()],
            cells: vec![false; self.cells.len()],
            indexed_stores: vec![false; self.indexed_stores.len()],
            controls: vec![!through_controls; self.controls.len()],
        };
        let is_new = |mark: &mut bool| !std::mem::replace(mark, true);
        while let Some(item) = pending.pop() {
            match item {
                Item::Value(id) if is_new(&mut marks.values[id]) => {
                    let op = &self.code.nodes[id].op;
                    op.for_each_operand(|operand| pending.push(Item::Value(operand)));
                    if let Op::Load(variable, location) = op {
                        let cell = |row| self.code.variables[*variable].cell(row).filter(|&cell| !marks.cells[cell]);
                        pending.extend(location.candidates().into_iter().filter_map(cell).map(Item::Cell));
                        pending.push(Item::IndexedStores(*variable));
                    }
                }
                Item::Cell(at) if is_new(&mut marks.cells[at]) => pending.extend(&self.cells[at]),
                Item::IndexedStores(at) if is_new(&mut marks.indexed_stores[at]) => {
                    pending.extend(&self.indexed_stores[at]);
                }
                Item::Control(at) if is_new(&mut marks.controls[at]) => pending.extend(&self.controls[at]),
                _ => {}
            }
        }
        marks
    }
}

/// For each node, a bit for each component that surely depends on an input or a texture.
///
/// lavapipe compiles a shader again only for conditions that are made of uniforms alone. So the uniforms in
/// `dot(normal, light) > 0.0` can stay in the uniform buffer, which it reads much faster.
fn varying_components(code: &Code) -> Vec<u8> {
    let mut masks: Vec<u8> = Vec::with_capacity(code.nodes.len());
    for node in &code.nodes {
        let all = |condition: bool| if condition { (1 << node.shape.size) - 1 } else { 0 };
        let is_full = |id: Id| masks[id].count_ones() == u32::from(code.nodes[id].shape.size);
        masks.push(match &node.op {
            Op::Input(_) | Op::Varying(..) | Op::Sample(_) => all(true),
            Op::Compose(parts) => parts.iter().rfold(0, |mask, &(id, at)| mask << 1 | masks[id] >> at & 1),
            Op::Math(math, operands) => match math {
                // A driver may take these apart.
                Math::And | Math::Or | Math::All | Math::Any | Math::Select | Math::Extract | Math::Cross => {
                    all(operands.iter().all(|&id| is_full(id)))
                }
                Math::Dot | Math::Length | Math::Normalize => all(operands.iter().any(|&id| masks[id] != 0)),
                _ => operands.iter().fold(0, |mask, &id| mask | masks[id]),
            },
            Op::Constant(_) | Op::Load(..) | Op::Uniform(_) => 0,
        });
    }
    masks
}

struct Sweep<'a> {
    code: &'a Code,
    live: &'a Marks,
    indexed: Vec<bool>,
    controls: usize,
}

impl Sweep<'_> {
    fn block(&mut self, block: &mut Block) {
        block.retain_mut(|statement| match statement {
            Statement::Let(id) => {
                if let (true, Op::Load(variable, location)) = (self.live.values[*id], &self.code.nodes[*id].op) {
                    self.indexed[*variable] |= !location.indices.is_empty();
                }
                self.live.values[*id]
            }
            Statement::Store(variable, location, _) if location.indices.is_empty() => {
                self.code.variables[*variable].cell(location.row).is_some_and(|cell| self.live.cells[cell])
            }
            Statement::Store(variable, ..) => {
                self.indexed[*variable] |= self.live.indexed_stores[*variable];
                self.live.indexed_stores[*variable]
            }
            Statement::If(_, then, otherwise) => {
                let control = self.next_control();
                [then, otherwise].into_iter().for_each(|block| self.block(block));
                self.live.controls[control]
            }
            Statement::Loop(l) => {
                let control = self.next_control();
                [&mut l.head, &mut l.body, &mut l.tail].into_iter().for_each(|block| self.block(block));
                self.live.controls[control]
            }
            _ => true,
        });
    }

    fn next_control(&mut self) -> usize {
        self.controls += 1;
        self.controls
    }
}

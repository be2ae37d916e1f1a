//! Makes code, and folds constants as it goes.
//!
//! Folding is more than thrift: WGSL refuses a constant expression such as `1.0 / 0.0`, so none may be printed.

use rustc_hash::FxHashMap;

use super::{Bits, Block, Component, Id, Math, Node, Op, Shape, Statement};
use crate::Scalar;
use crate::limits::OPERATIONS;

#[derive(Default)]
pub struct Builder {
    pub nodes: Vec<Node>,
    /// The block that is being written.
    pub block: Block,
    /// How many statements have been made.
    pub statements: usize,
    /// Whether to reuse a value that is in scope, rather than compute it again.
    reuses_values: bool,
    available: FxHashMap<Node, Id>,
    /// The entries of `available` that end with their block.
    scoped: Vec<Id>,
}

/// What [`Builder::begin`] set aside.
pub struct Scope {
    outer: Block,
    scoped: usize,
}

impl Builder {
    pub fn reusing_values() -> Self {
        Self { reuses_values: true, ..Self::default() }
    }

    /// Whether the code has passed [`OPERATIONS`]. Constants take room too.
    pub fn is_full(&self) -> bool {
        self.statements > OPERATIONS || self.nodes.len() > 2 * OPERATIONS
    }

    /// Starts an inner block.
    pub fn begin(&mut self) -> Scope {
        Scope { outer: std::mem::take(&mut self.block), scoped: self.scoped.len() }
    }

    /// Returns the inner block, and goes back to the outer.
    pub fn end(&mut self, scope: Scope) -> Block {
        for id in self.scoped.drain(scope.scoped..) {
            self.available.remove(&self.nodes[id]);
        }
        std::mem::replace(&mut self.block, scope.outer)
    }

    pub fn push(&mut self, statement: Statement) {
        self.statements += 1;
        self.block.push(statement);
    }

    /// A value that may differ each time that it is computed.
    pub fn fresh(&mut self, shape: Shape, op: Op) -> Id {
        self.nodes.push(Node { shape, op });
        self.push(Statement::Let(self.nodes.len() - 1));
        self.nodes.len() - 1
    }

    /// A value that depends on its operands alone.
    pub fn pure(&mut self, shape: Shape, op: Op) -> Id {
        let needs_let = !matches!(op, Op::Constant(_) | Op::Input(_));
        if needs_let && !self.reuses_values {
            return self.fresh(shape, op);
        }
        let node = Node { shape, op };
        if let Some(&id) = self.available.get(&node) {
            return id;
        }
        let id = self.nodes.len();
        self.nodes.push(node.clone());
        self.available.insert(node, id);
        if needs_let {
            self.push(Statement::Let(id));
            self.scoped.push(id);
        }
        id
    }

    pub fn shape(&self, id: Id) -> Shape {
        self.nodes[id].shape
    }

    pub fn bits(&self, id: Id) -> Option<Bits> {
        match self.nodes[id].op {
            Op::Constant(bits) => Some(bits),
            _ => None,
        }
    }

    /// The value of a constant boolean.
    pub fn truth(&self, id: Id) -> Option<bool> {
        self.bits(id).map(|bits| bits[0] != 0)
    }

    pub fn constant(&mut self, shape: Shape, bits: Bits) -> Id {
        self.pure(shape, Op::Constant(bits))
    }

    pub fn zero(&mut self, shape: Shape) -> Id {
        self.constant(shape, [0; 4])
    }

    /// A vector of `size` equal floats.
    pub fn float(&mut self, value: f32, size: u8) -> Id {
        let shape = Shape::float(size);
        self.constant(shape, shape.bits(|_| value.to_bits()))
    }

    pub fn int(&mut self, value: i32) -> Id {
        self.constant(Shape::INT, [value as u32, 0, 0, 0])
    }

    pub fn bool(&mut self, value: bool) -> Id {
        self.constant(Shape::BOOL, [value.into(), 0, 0, 0])
    }

    pub fn components(&self, id: Id) -> impl Iterator<Item = Component> + use<> {
        (0..self.shape(id).size).map(move |at| (id, at))
    }

    /// A scalar or vector of one to four components of the same kind.
    pub fn compose(&mut self, components: impl IntoIterator<Item = Component>) -> Id {
        let source = |(id, at): Component| match &self.nodes[id].op {
            Op::Compose(inner) => inner[usize::from(at)],
            _ => (id, at),
        };
        let components: Vec<_> = components.into_iter().map(source).collect();
        let first = components[0].0;
        let shape = Shape { scalar: self.shape(first).scalar, size: components.len() as u8 };
        if components.iter().copied().eq(self.components(first)) {
            return first;
        }
        let constant = |&(id, at): &Component| Some(self.bits(id)?[usize::from(at)]);
        match components.iter().map(constant).collect::<Option<Vec<_>>>() {
            Some(words) => self.constant(shape, shape.bits(|at| words[at])),
            None => self.pure(shape, Op::Compose(components)),
        }
    }

    pub fn swizzle(&mut self, id: Id, components: impl IntoIterator<Item = u8>) -> Id {
        self.compose(components.into_iter().map(|at| (id, at)))
    }

    /// Repeats a scalar. A vector stays as it is.
    pub fn splat(&mut self, id: Id, size: u8) -> Id {
        if self.shape(id).size == 1 { self.swizzle(id, (0..size).map(|_| 0)) } else { id }
    }

    /// Fills a vector of floats up to `size` with zeroes.
    pub fn pad(&mut self, id: Id, size: u8) -> Id {
        let zero = (self.float(0.0, 1), 0);
        self.compose(self.components(id).chain(std::iter::repeat(zero)).take(size.into()))
    }

    pub fn unary(&mut self, math: Math, a: Id) -> Id {
        self.math(math, [a; 3])
    }

    /// Repeats a scalar operand to match a vector.
    pub fn binary(&mut self, math: Math, a: Id, b: Id) -> Id {
        let size = self.shape(a).size.max(self.shape(b).size);
        let (a, b) = (self.splat(a, size), self.splat(b, size));
        self.math(math, [a, b, a])
    }

    pub fn select(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        self.math(Math::Select, [otherwise, then, condition])
    }

    pub fn math(&mut self, math: Math, mut operands: [Id; 3]) -> Id {
        let shapes = operands.map(|id| self.shape(id));
        let shape = math.result(shapes[0]);
        let [a, b, c] = operands;
        match (math, operands.map(|id| self.bits(id))) {
            (_, [Some(x), Some(y), Some(z)]) => return self.constant(shape, math.evaluate(shapes, [x, y, z])),
            (Math::Convert(_) | Math::All | Math::Any, _) if shape == shapes[0] => return a,
            (Math::Select, [.., Some(mask)]) => {
                let chosen = |at: u8| if mask[usize::from(at % shapes[2].size)] != 0 { b } else { a };
                return self.compose((0..shape.size).map(|at| (chosen(at), at)));
            }
            (Math::Extract, [_, Some(index), _]) => return self.swizzle(a, [index[0] as u8]),
            (Math::And | Math::Or, [Some(x), ..]) => return if (x[0] != 0) == (math == Math::And) { b } else { a },
            (Math::And | Math::Or, [_, Some(y), _]) => return if (y[0] != 0) == (math == Math::And) { a } else { b },
            // WGSL refuses a constant divisor of 0. Dividing by 1 gives what it would at run time.
            (Math::Divide, [_, Some(y), _]) if shape.scalar == Scalar::Int => {
                operands[1] = self.constant(shape, shape.bits(|at| y[at].max(1)));
            }
            // Shaders square negative numbers this way, since most drivers let them.
            (Math::Pow, [_, Some(y), _]) if y == shape.bits(|_| 2f32.to_bits()) => {
                return self.binary(Math::Multiply, a, a);
            }
            (Math::Dot, _) if shapes[0].size == 1 => return self.math(Math::Multiply, [a, b, c]),
            (Math::Length, _) if shapes[0].size == 1 => return self.unary(Math::Abs, a),
            (Math::Normalize, _) if shape.size == 1 => return self.unary(Math::Sign, a),
            _ => {}
        }
        self.pure(shape, Op::Math(math, operands))
    }
}

//! The typed tree that a parser makes, the linker joins, and the printer and the interpreter read.
//!
//! It knows nothing of GLSL's syntax. Every value is a scalar or a vector, computed once by a [`Statement::Let`], so a
//! long expression makes a long block and never a deep tree. Matrices, arrays and structures exist only as the rows
//! of variables.

mod builder;
mod code;
mod math;
mod module;

pub use builder::Builder;
pub use code::{Code, Home, Instance};
pub use math::Math;
pub use module::{Function, Module, Parameter, Port, Storage, Variable};

use crate::{SamplerType, Scalar};

/// The components of a scalar or vector. Spare ones are 0.
pub type Bits = [u32; 4];

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub scalar: Scalar,
    pub size: u8,
}

impl Shape {
    pub const BOOL: Self = Self { scalar: Scalar::Bool, size: 1 };
    pub const INT: Self = Self { scalar: Scalar::Int, size: 1 };

    pub const fn float(size: u8) -> Self {
        Self { scalar: Scalar::Float, size }
    }

    /// The value whose components are these.
    pub fn bits(self, mut component: impl FnMut(usize) -> u32) -> Bits {
        std::array::from_fn(|at| if at < self.size.into() { component(at) } else { 0 })
    }
}

/// A value: an index among the nodes.
pub type Id = usize;
/// An index among the variables.
pub type VariableId = usize;
/// One component of a value.
pub type Component = (Id, u8);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub shape: Shape,
    pub op: Op,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Needs no `Let`.
    Constant(Bits),
    /// Components of other values: a swizzle, or a constructor.
    Compose(Vec<Component>),
    /// Spare operands repeat the first.
    Math(Math, [Id; 3]),
    Load(VariableId, Location),
    Sample(Sample),
    /// A stage's input, in linked code. Needs no `Let`.
    Input(Port),
    /// A row of the program's uniforms, in linked code.
    Uniform(Location),
    /// A row of a fragment stage's varying, until the linker has packed those that are read.
    Varying(VariableId, u32),
}

impl Op {
    pub fn for_each_operand(&self, mut visit: impl FnMut(Id)) {
        match self {
            Self::Constant(_) | Self::Input(_) | Self::Varying(..) => {}
            Self::Compose(components) => components.iter().for_each(|component| visit(component.0)),
            Self::Math(_, operands) => operands.iter().copied().for_each(visit),
            Self::Load(_, location) | Self::Uniform(location) => {
                location.indices.iter().for_each(|index| visit(index.value));
            }
            Self::Sample(sample) => {
                [sample.sampler, sample.coord].into_iter().chain(sample.operands.iter().copied()).for_each(visit);
            }
        }
    }
}

/// A row of a variable: `row`, plus each index times its stride.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location {
    pub row: u32,
    pub indices: Vec<Index>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Index {
    /// An integer that is already clamped to below `count`.
    pub value: Id,
    pub stride: u32,
    pub count: u32,
}

impl Location {
    pub fn at(row: u32) -> Self {
        Self { row, indices: Vec::new() }
    }

    pub fn plus(&self, rows: u32) -> Self {
        Self { row: self.row + rows, indices: self.indices.clone() }
    }

    /// Every row that it can be. The last index changes fastest.
    pub fn candidates(&self) -> Vec<u32> {
        self.indices.iter().fold(vec![self.row], |rows, index| {
            rows.iter().flat_map(|row| (0..index.count).map(move |at| row + at * index.stride)).collect()
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sample {
    pub ty: SamplerType,
    /// A sampler's value is the number of its uniform's row. In linked code it is a constant.
    pub sampler: Id,
    pub coord: Id,
    pub form: Form,
    /// What the form takes after the coordinates.
    pub operands: Vec<Id>,
}

/// One of [`SampleForms`](crate::SampleForms).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Plain,
    Bias,
    Level,
    Grad,
}

pub type Block = Vec<Statement>;

#[derive(Debug)]
pub enum Statement {
    Let(Id),
    Store(VariableId, Location, Id),
    If(Id, Block, Block),
    Loop(Box<Loop>),
    Break,
    Continue,
    Discard,
    /// Sets a variable to zero. Linked code has neither this nor the next two.
    Clear(VariableId),
    /// Calls a function of the module. The caller lends it a variable for each parameter, then one for the result.
    Call(usize, Vec<VariableId>),
    Return,
}

/// Each turn runs `head`, leaves unless `enter`, runs `body` and `tail`, and leaves unless `repeat`.
/// Only the body can jump. `continue` goes to the tail.
#[derive(Debug)]
pub struct Loop {
    pub head: Block,
    pub enter: Id,
    pub body: Block,
    pub tail: Block,
    pub repeat: Id,
}

/// Visits the statements of a block and of the blocks in it, each before those that it holds.
pub fn walk<'a>(block: &'a [Statement], visit: &mut impl FnMut(&'a Statement)) {
    for statement in block {
        visit(statement);
        match statement {
            Statement::If(_, then, otherwise) => [then, otherwise].into_iter().for_each(|inner| walk(inner, visit)),
            Statement::Loop(l) => [&l.head, &l.body, &l.tail].into_iter().for_each(|inner| walk(inner, visit)),
            _ => {}
        }
    }
}

//! One linked stage.

use super::{Bits, Block, Id, Node, Port};
use crate::StateRow;
use crate::types::Type;

/// A stage as one block, with every call inlined.
#[derive(Debug)]
pub struct Code {
    pub nodes: Vec<Node>,
    pub variables: Vec<Instance>,
    pub block: Block,
    /// The value of each output, at the block's end.
    pub outputs: Vec<(Port, Id)>,
    /// The rows of all private variables together.
    pub cells: usize,
}

/// A variable of linked code. Each inlined call has its own.
#[derive(Debug)]
pub struct Instance {
    pub ty: Type,
    pub home: Home,
}

#[derive(Debug)]
pub enum Home {
    /// Its rows are the *cells* from this one on. They start as zero.
    Private(usize),
    Constant(Vec<Bits>),
    /// Its rows are the program's from this one on.
    Uniform(u32),
    State(Vec<StateRow>),
}

impl Instance {
    pub fn cell(&self, row: u32) -> Option<usize> {
        match self.home {
            Home::Private(first) => Some(first + row as usize),
            _ => None,
        }
    }
}

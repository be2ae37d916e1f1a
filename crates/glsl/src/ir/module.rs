//! One compiled shader.

use super::{Bits, Block, Node, VariableId};
use crate::types::Type;
use crate::{FragmentInput, FragmentOutput, Stage, StateRow, VertexInput, VertexOutput};

#[derive(Debug)]
pub struct Module {
    pub stage: Stage,
    pub nodes: Vec<Node>,
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    /// Gives the global variables their first values.
    pub initializers: Block,
    /// Whether every output counts as invariant.
    pub all_invariant: bool,
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    /// A prototype has none.
    pub body: Option<Block>,
    /// The body's variables for the parameters, then the one for the result.
    pub variables: Vec<VariableId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parameter {
    pub ty: Type,
    pub copied_in: bool,
    pub copied_out: bool,
    pub constant: bool,
}

impl Function {
    /// Such as `f(vec3, float)`. No two functions of a stage have the same.
    pub fn signature(&self) -> String {
        let types: Vec<_> = self.parameters.iter().map(|parameter| parameter.ty.to_string()).collect();
        format!("{}({})", self.name, types.join(", "))
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub storage: Storage,
    /// Whether its name means the same variable in other shaders.
    pub shared: bool,
    /// The rows of a constant, or the initialiser of a uniform or global if that is constant.
    pub initial: Option<Vec<Bits>>,
    pub has_initializer: bool,
    /// For an array with no length: the elements that it must have for the indices used so far.
    pub used_length: u32,
    /// Whether the text assigns to it anywhere.
    pub written: bool,
    pub centroid: bool,
    pub invariant: bool,
}

impl Variable {
    pub fn new(name: &str, ty: Type, storage: Storage) -> Self {
        Self {
            name: name.into(),
            ty,
            shared: !matches!(storage, Storage::Local | Storage::Constant),
            storage,
            initial: None,
            has_initializer: false,
            used_length: 0,
            written: false,
            centroid: false,
            invariant: false,
        }
    }

    /// Its type, where an array with no length gets what its use needs.
    pub fn sized_type(&self) -> Type {
        match &self.ty {
            Type::Array(element, None) => Type::Array(element.clone(), Some(self.used_length.max(1))),
            ty => ty.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Storage {
    Local,
    Constant,
    Global,
    Uniform,
    Attribute,
    Varying,
    /// A built-in uniform, with the meaning of each row.
    State(Vec<StateRow>),
    /// A built-in input or output.
    Port(Port),
}

/// An input or output of a stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Port {
    VertexIn(VertexInput),
    VertexOut(VertexOutput),
    FragmentIn(FragmentInput),
    FragmentOut(FragmentOutput),
}

impl Port {
    pub fn is_input(self) -> bool {
        matches!(self, Self::VertexIn(_) | Self::FragmentIn(_))
    }

    /// The port of a row of the array or matrix that starts at this one.
    pub fn plus(self, row: u32) -> Self {
        let row = row as u8;
        match self {
            Self::VertexIn(VertexInput::Generic(first)) => Self::VertexIn(VertexInput::Generic(first + row)),
            Self::VertexOut(VertexOutput::TexCoord(first)) => Self::VertexOut(VertexOutput::TexCoord(first + row)),
            Self::FragmentIn(FragmentInput::TexCoord(first)) => Self::FragmentIn(FragmentInput::TexCoord(first + row)),
            Self::FragmentOut(FragmentOutput::FragData(first)) => {
                Self::FragmentOut(FragmentOutput::FragData(first + row))
            }
            single => single,
        }
    }

    pub fn wgsl_name(self) -> String {
        match self {
            Self::VertexIn(input) => input.wgsl_name(),
            Self::VertexOut(output) => output.wgsl_name(),
            Self::FragmentIn(input) => input.wgsl_name(),
            Self::FragmentOut(output) => output.wgsl_name(),
        }
    }
}

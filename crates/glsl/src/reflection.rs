//! What a linked program tells of its uniforms, attributes and samplers.

use std::fmt;

/// The kind of a component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    /// Stored as the bits of an `f32`.
    Float,
    /// Stored as the bits of an `i32`.
    Int,
    /// Stored as 0 or 1.
    Bool,
}

/// The type of a sampler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum SamplerType {
    D1,
    D2,
    D3,
    Cube,
    Rectangle,
    D1Shadow,
    D2Shadow,
    RectangleShadow,
}

impl SamplerType {
    /// Whether it compares depths.
    pub fn is_shadow(self) -> bool {
        matches!(self, Self::D1Shadow | Self::D2Shadow | Self::RectangleShadow)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::D1 => "sampler1D",
            Self::D2 => "sampler2D",
            Self::D3 => "sampler3D",
            Self::Cube => "samplerCube",
            Self::Rectangle => "sampler2DRect",
            Self::D1Shadow => "sampler1DShadow",
            Self::D2Shadow => "sampler2DShadow",
            Self::RectangleShadow => "sampler2DRectShadow",
        }
    }
}

/// A type that is neither an array nor a structure. It prints as GLSL spells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BasicType {
    /// A vector of 2 to 4 components, or with 1 a scalar.
    Vector(Scalar, u8),
    /// A matrix of floats.
    Matrix {
        /// 2 to 4.
        columns: u8,
        /// The components of a column: 2 to 4.
        rows: u8,
    },
    /// A sampler.
    Sampler(SamplerType),
}

impl BasicType {
    /// GL's name for it, such as `GL_FLOAT_VEC3`.
    pub fn gl_enum(self) -> u32 {
        match self {
            Self::Vector(Scalar::Float, 1) => 0x1406,
            Self::Vector(Scalar::Int, 1) => 0x1404,
            Self::Vector(Scalar::Float, size) => 0x8B4E + u32::from(size),
            Self::Vector(Scalar::Int, size) => 0x8B51 + u32::from(size),
            Self::Vector(Scalar::Bool, size) => 0x8B55 + u32::from(size),
            Self::Matrix { columns, rows } => match (columns, rows) {
                (2, 2) => 0x8B5A,
                (3, 3) => 0x8B5B,
                (2, 3) => 0x8B65,
                (2, 4) => 0x8B66,
                (3, 2) => 0x8B67,
                (3, 4) => 0x8B68,
                (4, 2) => 0x8B69,
                (4, 3) => 0x8B6A,
                _ => 0x8B5C,
            },
            Self::Sampler(SamplerType::D1) => 0x8B5D,
            Self::Sampler(SamplerType::D2) => 0x8B5E,
            Self::Sampler(SamplerType::D3) => 0x8B5F,
            Self::Sampler(SamplerType::Cube) => 0x8B60,
            Self::Sampler(SamplerType::D1Shadow) => 0x8B61,
            Self::Sampler(SamplerType::D2Shadow) => 0x8B62,
            Self::Sampler(SamplerType::Rectangle) => 0x8B63,
            Self::Sampler(SamplerType::RectangleShadow) => 0x8B64,
        }
    }

    /// The rows of uniforms, or the attribute locations, that one value takes: a matrix's columns, and otherwise 1.
    pub fn columns(self) -> u32 {
        match self {
            Self::Matrix { columns, .. } => columns.into(),
            _ => 1,
        }
    }

    /// The components in each column.
    pub fn components(self) -> u32 {
        match self {
            Self::Vector(_, size) | Self::Matrix { rows: size, .. } => size.into(),
            Self::Sampler(_) => 1,
        }
    }

    /// The kind of its components. A sampler holds an integer: its texture unit.
    pub fn scalar(self) -> Scalar {
        match self {
            Self::Vector(scalar, _) => scalar,
            Self::Matrix { .. } => Scalar::Float,
            Self::Sampler(_) => Scalar::Int,
        }
    }
}

impl fmt::Display for BasicType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Vector(Scalar::Float, 1) => f.write_str("float"),
            Self::Vector(Scalar::Int, 1) => f.write_str("int"),
            Self::Vector(Scalar::Bool, 1) => f.write_str("bool"),
            Self::Vector(Scalar::Float, size) => write!(f, "vec{size}"),
            Self::Vector(Scalar::Int, size) => write!(f, "ivec{size}"),
            Self::Vector(Scalar::Bool, size) => write!(f, "bvec{size}"),
            Self::Matrix { columns, rows } if columns == rows => write!(f, "mat{columns}"),
            Self::Matrix { columns, rows } => write!(f, "mat{columns}x{rows}"),
            Self::Sampler(sampler) => f.write_str(sampler.name()),
        }
    }
}

/// An active uniform, as `glGetActiveUniform` lists it: structures, and arrays of them, are taken apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uniform {
    /// Such as `lights[1].color`. An array's name has no final `[0]`.
    pub name: String,
    /// Its type, or that of its elements.
    pub ty: BasicType,
    /// The number of elements, if it is an array.
    pub array_length: Option<u32>,
    /// Its first row. Element `i` starts `i * ty.columns()` rows later. Built-in state has none.
    ///
    /// A sampler has a row as well, in which to keep its texture unit. No stage reads it.
    pub row: Option<u32>,
}

/// An active attribute.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Attribute {
    /// Its name.
    pub name: String,
    /// Its type.
    pub ty: BasicType,
    /// The first of its `ty.columns()` locations. A built-in attribute has none.
    pub location: Option<u32>,
}

/// A sampler, or an element of an array of them, that some stage looks up.
/// Its *slot*, S below, is its index in [`Program::samplers`](crate::Program::samplers).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sampler {
    /// Its type.
    pub ty: SamplerType,
    /// Its index in [`Program::uniforms`](crate::Program::uniforms).
    pub uniform: usize,
    /// The row whose x holds its texture unit.
    pub row: u32,
    /// The functions that the vertex stage calls: at most `level` and `grad`.
    pub vertex: SampleForms,
    /// The functions that the fragment stage calls.
    pub fragment: SampleForms,
}

/// Which look-up functions the module must define for a sampler. Each returns a `vec4f`.
///
/// `coord.xyz` are s, t and r, already divided by q. A shadow sampler's reference is in z. The rest is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SampleForms {
    /// `sample_S(coord: vec4f)`.
    pub plain: bool,
    /// `sample_bias_S(coord: vec4f, bias: f32)`.
    pub bias: bool,
    /// `sample_level_S(coord: vec4f, lod: f32)`.
    pub level: bool,
    /// `sample_grad_S(coord: vec4f, dx: vec3f, dy: vec3f)`.
    pub grad: bool,
}

impl SampleForms {
    /// Whether the stage uses the sampler at all.
    pub fn any(self) -> bool {
        self != Self::default()
    }
}

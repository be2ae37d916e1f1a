//! GLSL's types. A value of any type is a run of *rows*, each a scalar or a vector.

use std::fmt;
use std::sync::Arc;

use crate::ir::Shape;
use crate::{BasicType, Scalar};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Void,
    Basic(BasicType),
    /// An array has no length until a declaration, or its use, gives it one.
    Array(Arc<Type>, Option<u32>),
    Struct(Arc<Struct>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Struct {
    pub name: String,
    pub members: Vec<Member>,
    rows: u32,
    pub depth: usize,
    has_sampler: bool,
    has_array: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Member {
    pub name: String,
    pub ty: Type,
    pub first_row: u32,
}

/// A part of a variable as GL's calls name it: of a basic type, or an array of one.
pub struct Leaf {
    pub name: String,
    pub ty: BasicType,
    pub array_length: Option<u32>,
    pub first_row: u32,
}

impl Leaf {
    pub fn rows(&self) -> u32 {
        self.ty.columns() * self.array_length.unwrap_or(1)
    }
}

impl Type {
    pub const FLOAT: Self = Self::vector(Scalar::Float, 1);
    pub const INT: Self = Self::vector(Scalar::Int, 1);
    pub const BOOL: Self = Self::vector(Scalar::Bool, 1);

    pub const fn vector(scalar: Scalar, size: u8) -> Self {
        Self::Basic(BasicType::Vector(scalar, size))
    }

    pub const fn vec(size: u8) -> Self {
        Self::vector(Scalar::Float, size)
    }

    pub const fn matrix(columns: u8, rows: u8) -> Self {
        Self::Basic(BasicType::Matrix { columns, rows })
    }

    pub fn array(self, length: Option<u32>) -> Self {
        Self::Array(Arc::new(self), length)
    }

    pub fn structure<'a>(name: &str, members: impl IntoIterator<Item = (&'a str, Type)>) -> Self {
        let mut new =
            Struct { name: name.into(), members: Vec::new(), rows: 0, depth: 1, has_sampler: false, has_array: false };
        for (name, ty) in members {
            let first_row = new.rows;
            new.rows = first_row.saturating_add(ty.rows());
            new.has_sampler |= ty.has_sampler();
            new.has_array |= ty.has_array();
            if let Self::Struct(inner) = ty.element() {
                new.depth = new.depth.max(inner.depth + 1);
            }
            new.members.push(Member { name: name.into(), ty, first_row });
        }
        Self::Struct(Arc::new(new))
    }

    pub fn rows(&self) -> u32 {
        match self {
            Self::Void => 0,
            Self::Basic(basic) => basic.columns(),
            Self::Array(element, length) => element.rows().saturating_mul(length.unwrap_or(0)),
            Self::Struct(structure) => structure.rows,
        }
    }

    /// The type of an array's elements. Any other type stands for itself.
    pub fn element(&self) -> &Self {
        match self {
            Self::Array(element, _) => element,
            _ => self,
        }
    }

    pub fn is_unsized(&self) -> bool {
        matches!(self, Self::Array(_, None))
    }

    pub fn has_sampler(&self) -> bool {
        match self.element() {
            Self::Struct(structure) => structure.has_sampler,
            other => matches!(other, Self::Basic(BasicType::Sampler(_))),
        }
    }

    pub fn has_array(&self) -> bool {
        match self {
            Self::Struct(structure) => structure.has_array,
            other => matches!(other, Self::Array(..)),
        }
    }

    /// The shape of a scalar or vector.
    pub fn as_vector(&self) -> Option<Shape> {
        match *self {
            Self::Basic(BasicType::Vector(scalar, size)) => Some(Shape { scalar, size }),
            _ => None,
        }
    }

    /// The columns and rows of a matrix.
    pub fn as_matrix(&self) -> Option<(u8, u8)> {
        match *self {
            Self::Basic(BasicType::Matrix { columns, rows }) => Some((columns, rows)),
            _ => None,
        }
    }

    /// The kind of the components of a scalar, vector or matrix.
    pub fn scalar(&self) -> Option<Scalar> {
        match self {
            Self::Basic(basic @ (BasicType::Vector(..) | BasicType::Matrix { .. })) => Some(basic.scalar()),
            _ => None,
        }
    }

    /// Whether GLSL 1.20 converts it to `other` implicitly.
    pub fn converts_to(&self, other: &Self) -> bool {
        self.as_vector().is_some_and(|shape| shape.scalar == Scalar::Int && *other == Self::vec(shape.size))
    }

    /// The basic type that holds a row.
    pub fn basic_at(&self, row: u32) -> BasicType {
        match self {
            Self::Void => BasicType::Vector(Scalar::Float, 1),
            Self::Basic(basic) => *basic,
            Self::Array(element, _) => element.basic_at(row % element.rows()),
            Self::Struct(structure) => {
                let member = &structure.members[structure.members.partition_point(|next| next.first_row <= row) - 1];
                member.ty.basic_at(row - member.first_row)
            }
        }
    }

    pub fn shape_at(&self, row: u32) -> Shape {
        let basic = self.basic_at(row);
        Shape { scalar: basic.scalar(), size: basic.components() as u8 }
    }

    /// Takes apart a variable of this type.
    pub fn leaves(&self, name: &str) -> Vec<Leaf> {
        let mut leaves = Vec::new();
        self.gather_leaves(name.into(), 0, &mut leaves);
        leaves
    }

    fn gather_leaves(&self, name: String, first_row: u32, leaves: &mut Vec<Leaf>) {
        match (self, self.element()) {
            (Self::Void, _) => {}
            (&Self::Basic(ty), _) => leaves.push(Leaf { name, ty, array_length: None, first_row }),
            (&Self::Array(_, array_length), &Self::Basic(ty)) => {
                leaves.push(Leaf { name, ty, array_length, first_row })
            }
            (Self::Array(_, length), element) => {
                for index in 0..length.unwrap_or(0) {
                    element.gather_leaves(format!("{name}[{index}]"), first_row + index * element.rows(), leaves);
                }
            }
            (Self::Struct(structure), _) => {
                for member in &structure.members {
                    member.ty.gather_leaves(format!("{name}.{}", member.name), first_row + member.first_row, leaves);
                }
            }
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Void => f.write_str("void"),
            Self::Basic(basic) => basic.fmt(f),
            Self::Array(element, Some(length)) => write!(f, "{element}[{length}]"),
            Self::Array(element, None) => write!(f, "{element}[]"),
            Self::Struct(structure) if structure.name.is_empty() => f.write_str("struct"),
            Self::Struct(structure) => f.write_str(&structure.name),
        }
    }
}

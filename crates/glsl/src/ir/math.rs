//! The operations on values, and their meaning. The constant folder and the interpreter share it.

use super::{Bits, Shape};
use crate::Scalar;

/// Unless a note says otherwise, the operands have one shape and each component is computed alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Math {
    Add,
    Subtract,
    Multiply,
    /// An integer divided by 0 is itself, as in WGSL.
    Divide,
    Negate,
    Min,
    Max,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Not,
    /// Of scalars.
    And,
    /// Of scalars.
    Or,
    All,
    Any,
    /// The second operand where the third, which may be a scalar, is true. Otherwise the first.
    Select,
    /// The component of a vector that an integer names. That must be in range.
    Extract,
    Convert(Scalar),
    Abs,
    Sign,
    Floor,
    Ceil,
    Fract,
    Sqrt,
    InverseSqrt,
    Exp,
    Log,
    Exp2,
    Log2,
    /// Anything to the power of 0 is 1, and 0 to any other is 0, as GL's lighting needs.
    Pow,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Mix,
    Dot,
    Length,
    Normalize,
    Cross,
    DerivativeX,
    DerivativeY,
    Fwidth,
}

impl Math {
    /// The shape of the result, from that of the first operand.
    pub fn result(self, first: Shape) -> Shape {
        match self {
            Self::Equal | Self::NotEqual | Self::Less | Self::LessEqual => Shape { scalar: Scalar::Bool, ..first },
            Self::All | Self::Any | Self::Extract | Self::Dot | Self::Length => Shape { size: 1, ..first },
            Self::Convert(scalar) => Shape { scalar, ..first },
            _ => first,
        }
    }

    pub fn evaluate(self, shapes: [Shape; 3], [a, b, c]: [Bits; 3]) -> Bits {
        let size = usize::from(shapes[0].size);
        let [x, y, z] = [a, b, c].map(|bits| bits.map(f32::from_bits));
        let dot = |x: [f32; 4], y: [f32; 4]| (1..size).fold(x[0] * y[0], |sum, at| sum + x[at] * y[at]);
        self.result(shapes[0]).bits(|at| match (self, shapes[0].scalar) {
            (Self::Select, _) => [a[at], b[at]][usize::from(c[if shapes[2].size == 1 { 0 } else { at }] != 0)],
            (Self::Extract, _) => a[b[0] as usize % 4],
            (Self::All, _) => (!a[..size].contains(&0)).into(),
            (Self::Any, _) => a[..size].contains(&1).into(),
            (Self::Dot, _) => dot(x, y).to_bits(),
            (Self::Length, _) => dot(x, x).sqrt().to_bits(),
            (Self::Normalize, _) => (x[at] / dot(x, x).sqrt()).to_bits(),
            (Self::Cross, _) => (x[(at + 1) % 3] * y[(at + 2) % 3] - y[(at + 1) % 3] * x[(at + 2) % 3]).to_bits(),
            (_, Scalar::Float) => self.on_floats(x[at], y[at], z[at]),
            _ => self.on_integers(a[at] as i32, b[at] as i32) as u32,
        })
    }

    /// Booleans are the integers 0 and 1.
    fn on_integers(self, x: i32, y: i32) -> i32 {
        match self {
            Self::Add => x.wrapping_add(y),
            Self::Subtract => x.wrapping_sub(y),
            Self::Multiply => x.wrapping_mul(y),
            Self::Divide => x.checked_div(y).unwrap_or(x),
            Self::Negate => x.wrapping_neg(),
            Self::Abs => x.wrapping_abs(),
            Self::Sign => x.signum(),
            Self::Min | Self::And => x.min(y),
            Self::Max | Self::Or => x.max(y),
            Self::Equal => (x == y).into(),
            Self::NotEqual => (x != y).into(),
            Self::Less => (x < y).into(),
            Self::LessEqual => (x <= y).into(),
            Self::Not => (x == 0).into(),
            Self::Convert(Scalar::Float) => (x as f32).to_bits() as i32,
            Self::Convert(Scalar::Bool) => (x != 0).into(),
            _ => x,
        }
    }

    fn on_floats(self, x: f32, y: f32, z: f32) -> u32 {
        let result = match self {
            Self::Equal => return (x == y).into(),
            Self::NotEqual => return (x != y).into(),
            Self::Less => return (x < y).into(),
            Self::LessEqual => return (x <= y).into(),
            Self::Convert(Scalar::Int) => return x as i32 as u32,
            Self::Convert(Scalar::Bool) => return (x != 0.0).into(),
            Self::Add => x + y,
            Self::Subtract => x - y,
            Self::Multiply => x * y,
            Self::Divide => x / y,
            Self::Negate => -x,
            Self::Min => x.min(y),
            Self::Max => x.max(y),
            Self::Abs => x.abs(),
            Self::Sign if x == 0.0 => 0.0,
            Self::Sign => x.signum(),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Fract => x - x.floor(),
            Self::Sqrt => x.sqrt(),
            Self::InverseSqrt => x.sqrt().recip(),
            Self::Exp => x.exp(),
            Self::Log => x.ln(),
            Self::Exp2 => x.exp2(),
            Self::Log2 => x.log2(),
            Self::Pow if x == 0.0 && y != 0.0 => 0.0,
            Self::Pow => x.powf(y),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Atan2 => x.atan2(y),
            Self::Mix => x * (1.0 - z) + y * z,
            Self::DerivativeX | Self::DerivativeY | Self::Fwidth => 0.0,
            _ => x,
        };
        result.to_bits()
    }
}

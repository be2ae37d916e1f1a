//! Chooses the arguments that are not pointers: mostly likely ones, and some wild.

use super::dice::Dice;
use super::registry::{Param, REGISTRY, Type};

const LIKELY_FLOATS: [f64; 12] = [0.0, 1.0, -1.0, 0.5, -0.5, 0.25, 0.75, -0.9, 0.9, 2.0, 7.0, 45.0];

pub const WILD_FLOATS: [f64; 14] = [
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    -0.0,
    1e-44,
    1e-20,
    3e4,
    -1e6,
    3e9,
    -5e9,
    1e20,
    3.4e38,
    -3.4e38,
    1e300,
];

#[rustfmt::skip]
const WILD_INTEGERS: [i64; 16] =
    [-1, -2, -17, -9000, 31, 255, 1021, 4097, 8192, 8194, 8195, 65537, (1 << 28) + 1, 0x7fff_fffe, 0x7fff_ffff, -1 << 31];

pub fn number(dice: &mut Dice, base: Type) -> u64 {
    match (base, dice.below(16)) {
        (Type::Float | Type::Double, 0..=13) => base.bits(dice.pick(&LIKELY_FLOATS)),
        (Type::Float | Type::Double, 14) => base.bits(dice.pick(&WILD_FLOATS)),
        (Type::Float | Type::Double, _) => dice.bits(base.bytes()),
        (Type::Integer(8), 15) => dice.pick(&[i64::MAX, i64::MIN, 1 << 32, 1 << 40]) as u64,
        // Signed and unsigned ones widen alike only while their top bit is clear.
        (Type::Integer(bytes @ (1 | 2)), 14..) => (1 << (8 * bytes - 1)) - 1,
        (_, 0..=13) => dice.pick(&[0, 1, 2, 3, 4, 1, 2, 3, 4, 5, 6, 8, 16, 18]),
        _ => dice.pick(&WILD_INTEGERS) as u64,
    }
}

/// A parameter's value, which may be a number or an enumerant.
pub fn setting(dice: &mut Dice, base: Type) -> u64 {
    if dice.one_in(2) { base.bits(dice.pick(&REGISTRY.values).into()) } else { number(dice, base) }
}

pub fn argument(dice: &mut Dice, param: &Param) -> u64 {
    let grouped = !param.group.is_empty() && param.base.bytes() == 4;
    match (param.base, param.name.as_str()) {
        (Type::Mask, _) if param.group.is_empty() || dice.one_in(8) => dice.pick(&[0, 0, 1, 0x4000]),
        (Type::Mask, _) if dice.one_in(3) => u32::MAX.into(),
        (Type::Mask, _) => (0..3).fold(0, |mask, _| mask | u64::from(dice.pick(&param.group))),
        _ if grouped && !dice.one_in(6) => dice.pick(&param.group).into(),
        (Type::Enum, _) if dice.one_in(8) => dice.bits(4),
        (Type::Enum, _) => dice.pick(&REGISTRY.values).into(),
        (_, "param") => setting(dice, param.base),
        (_, "level" | "border" | "xoffset" | "yoffset" | "zoffset" | "layer") if !dice.one_in(4) => {
            dice.pick(&[0, 0, 0, 1])
        }
        (_, "list" | "texture" | "buffer" | "id" | "framebuffer" | "renderbuffer" | "name") if !dice.one_in(8) => {
            dice.below(4) as u64
        }
        (_, "shader" | "program" | "sync" | "array" | "location" | "index") if !dice.one_in(8) => dice.below(6) as u64,
        _ => number(dice, param.base),
    }
}

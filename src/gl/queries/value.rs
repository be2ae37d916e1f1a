//! State as numbers, and GL's rules for returning them as another type.

use crate::gl::param::Number;
use crate::state::State;
use crate::{Config, Context, GlEnum};

/// How a value becomes an integer.
#[derive(Clone, Copy)]
pub(super) enum ToInteger {
    Nearest,
    /// 1 becomes the largest.
    Scaled,
    /// Masks and names keep their 32 bits, so that a program can set them again.
    SameBits,
}

/// The type of a piece of state.
pub(super) trait Value {
    const COUNT: usize = 1;
    const TO_INTEGER: ToInteger = ToInteger::Nearest;

    fn write(self, numbers: &mut [f64]);
}

macro_rules! scalars {
    ($($type:ty: $rule:ident),*) => {$(
        impl Value for $type {
            const TO_INTEGER: ToInteger = ToInteger::$rule;

            fn write(self, numbers: &mut [f64]) {
                numbers[0] = self.into();
            }
        }
    )*};
}
scalars!(bool: Nearest, u16: Nearest, i32: Nearest, u32: SameBits, f32: Nearest, f64: Nearest);

impl Value for usize {
    fn write(self, numbers: &mut [f64]) {
        numbers[0] = self as f64;
    }
}

impl<E: GlEnum> Value for E {
    fn write(self, numbers: &mut [f64]) {
        self.to_gl().write(numbers);
    }
}

impl<T: Value, const N: usize> Value for [T; N] {
    const COUNT: usize = N * T::COUNT;

    fn write(self, numbers: &mut [f64]) {
        self.into_iter().zip(numbers.chunks_mut(T::COUNT)).for_each(|(value, number)| value.write(number));
    }
}

/// A colour, a normal or a depth.
pub(super) struct Normalized<T>(pub T);

impl<T: Value> Value for Normalized<T> {
    const COUNT: usize = T::COUNT;
    const TO_INTEGER: ToInteger = ToInteger::Scaled;

    fn write(self, numbers: &mut [f64]) {
        self.0.write(numbers);
    }
}

/// How many values `read` would return.
pub(super) fn count_of<T: Value>(_read: impl Fn(&Context, &State, Config) -> T) -> usize {
    T::COUNT
}

/// Any [`Value`].
pub(super) struct Values {
    numbers: [f64; 16],
    count: usize,
    to_integer: ToInteger,
}

impl Values {
    pub fn of<T: Value>(value: T) -> Self {
        let mut numbers = [0.0; 16];
        value.write(&mut numbers);
        Self { numbers, count: T::COUNT, to_integer: T::TO_INTEGER }
    }

    pub fn numbers(&self) -> &[f64] {
        &self.numbers[..self.count]
    }

    pub fn wide_integer(&self, number: f64) -> i64 {
        if let ToInteger::Scaled = self.to_integer { self.integer(number).into() } else { number.round() as i64 }
    }

    pub fn integer(&self, number: f64) -> i32 {
        match self.to_integer {
            ToInteger::Nearest => i32::from_f64(number),
            ToInteger::Scaled => i32::from_normalized(number),
            ToInteger::SameBits => number as u32 as i32,
        }
    }
}

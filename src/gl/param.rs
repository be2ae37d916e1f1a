//! GL's conversions between its numeric types.

use crate::{GlEnum, Result};

/// A type in which GL takes or returns numbers.
pub(crate) trait Number: Copy + Send + Sync + 'static {
    fn to_f64(self) -> f64;

    /// As a colour or normal component: an integer's whole range maps to 0 to 1, or to -1 to 1.
    fn normalized(self) -> f32;

    /// Integers round to the nearest.
    fn from_f64(value: f64) -> Self;

    /// The inverse of [`normalized`](Self::normalized).
    fn from_normalized(value: f64) -> Self;

    #[inline]
    fn plain(self) -> f32 {
        self.to_f64() as f32
    }

    /// As the enumerant that `argument` of `call` takes.
    fn to_enum<E: GlEnum>(self, call: &'static str, argument: &str) -> Result<E> {
        E::parse(call, argument, self.to_f64() as i64 as u32)
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Number for $type {
            #[inline]
            fn to_f64(self) -> f64 {
                self.into()
            }

            #[inline]
            fn normalized(self) -> f32 {
                const SPAN: f64 = <$type>::MAX as f64 - <$type>::MIN as f64;
                (if <$type>::MIN == 0 { self.to_f64() / SPAN } else { (2.0 * self.to_f64() + 1.0) / SPAN }) as f32
            }

            fn from_f64(value: f64) -> Self {
                value.round() as Self
            }

            fn from_normalized(value: f64) -> Self {
                const SPAN: f64 = <$type>::MAX as f64 - <$type>::MIN as f64;
                // Towards zero when signed, so that 0 stays 0.
                (if <$type>::MIN == 0 { (value * SPAN).round() } else { (value * SPAN - 1.0) / 2.0 }) as Self
            }
        }
    )*};
}
integers!(i8, u8, i16, u16, i32, u32);

macro_rules! floats {
    ($($type:ty),*) => {$(
        impl Number for $type {
            #[inline]
            fn to_f64(self) -> f64 {
                self.into()
            }

            #[inline]
            fn normalized(self) -> f32 {
                self.plain()
            }

            fn from_f64(value: f64) -> Self {
                value as Self
            }

            fn from_normalized(value: f64) -> Self {
                value as Self
            }
        }
    )*};
}
floats!(f32, f64);

/// The first `count` of `params`, padded with zeroes.
#[inline]
pub(super) fn take<T: Number>(call: &'static str, params: &[T], count: usize) -> Result<[T; 4]> {
    ensure!(
        params.len() >= count,
        InvalidValue,
        call,
        "params has {} values; this parameter takes {count}",
        params.len()
    );
    Ok(std::array::from_fn(|i| if i < count { params[i] } else { T::from_f64(0.0) }))
}

/// Writes `values` to the start of `params`: by the colour rule if `is_color`, or else to the nearest.
pub(super) fn give<T: Number, V: Copy + Into<f64>>(
    call: &'static str,
    params: &mut [T],
    values: &[V],
    is_color: bool,
) -> Result {
    let (room, count) = (params.len(), values.len());
    ensure!(room >= count, InvalidValue, call, "params has room for {room} values; this parameter has {count}");
    for (param, &value) in params.iter_mut().zip(values) {
        *param = if is_color { T::from_normalized(value.into()) } else { T::from_f64(value.into()) };
    }
    Ok(())
}

/// GL's clamp to 0 to 1. NaN becomes 0.
pub(super) fn saturate<T: Number>(value: T) -> T {
    let value = value.to_f64();
    T::from_f64(if value > 0.0 { value.min(1.0) } else { 0.0 })
}

/// `value` as one of the enumerants that `name` accepts.
pub(super) fn one_of<E: GlEnum>(call: &'static str, name: &str, value: f64, accepted: &[E]) -> Result<E> {
    let value = value as i64 as u32;
    let Some(&found) = accepted.iter().find(|candidate| candidate.to_gl() == value) else {
        let names: Vec<_> = accepted.iter().map(|candidate| candidate.gl_name()).collect();
        bail!(InvalidEnum, call, "{name} is {value:#06x}; accepted: {}", names.join(", "));
    };
    Ok(found)
}

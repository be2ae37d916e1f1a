//! How C's arguments and results become Rust's.

use bytemuck::Pod;
use gouraud::{ArrayData, BufferTarget, ClientMemory, Context, Error, ErrorKind, GlEnum, Result};
use std::cell::Cell;
use std::ffi::c_void;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

/// The type of an argument in an entry-point table.
pub(super) trait Argument {
    type C;
    type Rust;

    /// # Safety
    /// A pointer must be null, or be valid during the call for what the type says of it.
    unsafe fn convert(given: Self::C, call: &'static str, name: &'static str) -> Result<Self::Rust>;

    /// Refuses a converted value that the context's version lacks.
    #[inline(always)]
    fn check(value: Self::Rust, _: &Context, _call: &'static str, _name: &'static str) -> Result<Self::Rust> {
        Ok(value)
    }

    /// True if `convert` would fail or copy. It lets a fast path leave both out.
    #[inline(always)]
    fn is_refused(_: &Self::C) -> bool {
        false
    }
}

macro_rules! unchanged {
    ($($type:ty),*) => {$(
        impl Argument for $type {
            type C = Self;
            type Rust = Self;

            #[inline(always)]
            unsafe fn convert(given: Self, _: &'static str, _: &'static str) -> Result<Self> {
                Ok(given)
            }
        }
    )*};
}
unchanged!(i8, u8, i16, u16, i32, u32, u64, isize, f32, f64);

/// `GLboolean`
impl Argument for bool {
    type C = u8;
    type Rust = Self;

    #[inline(always)]
    unsafe fn convert(given: u8, _: &'static str, _: &'static str) -> Result<Self> {
        Ok(given != 0)
    }
}

/// A `GLenum` that must be one of `T`'s, in the context's version.
pub(super) struct Enum<T>(PhantomData<T>);

impl<T: GlEnum> Argument for Enum<T> {
    type C = u32;
    type Rust = T;

    #[inline(always)]
    unsafe fn convert(given: u32, call: &'static str, name: &'static str) -> Result<T> {
        T::parse(call, name, given)
    }

    #[inline(always)]
    fn check(value: T, gl: &Context, call: &'static str, name: &'static str) -> Result<T> {
        gl.version().accept(call, name, value)
    }
}

/// A `GLenum` that may be of several kinds, which the library tells apart.
pub(super) struct EnumAsInteger;

impl Argument for EnumAsInteger {
    type C = u32;
    type Rust = i32;

    unsafe fn convert(given: u32, _: &'static str, _: &'static str) -> Result<i32> {
        Ok(given as i32)
    }
}

/// A pointer to exactly `N` values.
impl<T: Pod, const N: usize> Argument for [T; N] {
    type C = *const T;
    type Rust = &'static Self;

    #[inline(always)]
    unsafe fn convert(given: *const T, call: &'static str, name: &'static str) -> Result<&'static Self> {
        let mut given = given.cast::<Self>();
        if !given.is_aligned() {
            // SAFETY: the caller's contract. Null is aligned.
            given = realigned(unsafe { given.read_unaligned() });
        }
        // SAFETY: the caller's contract, and it is aligned. No method keeps the reference beyond the call.
        unsafe { given.as_ref() }.ok_or_else(|| null(call, name))
    }

    #[inline(always)]
    fn is_refused(given: &*const T) -> bool {
        given.is_null() || !given.is_aligned()
    }
}

/// A copy of a misaligned argument, as programs pass from packed structures and mapped files. It lasts for one call,
/// which has two such arguments at most.
#[cold]
fn realigned<T: Pod>(value: T) -> *const T {
    thread_local! {
        static PLACES: ([Cell<[f64; 16]>; 2], Cell<bool>) = const { ([const { Cell::new([0.0; 16]) }; 2], Cell::new(false)) };
    }
    let mut copy = [0.0; 16];
    bytemuck::bytes_of_mut(&mut copy)[..size_of::<T>()].copy_from_slice(bytemuck::bytes_of(&value));
    PLACES.with(|(places, second)| {
        let place = &places[usize::from(second.replace(!second.get()))];
        place.set(copy);
        place.as_ptr().cast_const().cast()
    })
}

#[cold]
pub(super) fn null(call: &'static str, name: &'static str) -> Error {
    Error::new(ErrorKind::InvalidValue, call, format!("{name} is null"))
}

/// A pointer to a vertex array or to indices, or an offset if a buffer is bound.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct ArrayPointer(usize);

impl Argument for ArrayPointer {
    type C = *const c_void;
    type Rust = Self;

    #[inline(always)]
    unsafe fn convert(given: *const c_void, _: &'static str, _: &'static str) -> Result<Self> {
        Ok(Self(given.expose_provenance()))
    }
}

impl ArrayPointer {
    /// No array lies in the first page, so an address there is an offset whose buffer the program forgot to bind.
    const LOWEST_ADDRESS: usize = 4096;

    pub fn data(self, gl: &Context, target: BufferTarget) -> ArrayData {
        if gl.buffer_binding(target) != 0 || self.0 < Self::LOWEST_ADDRESS {
            ArrayData::Offset(self.0)
        } else {
            ArrayData::Client(ADDRESS_SPACE.clone(), self.0)
        }
    }
}

/// The program's memory, in which every pointer is an offset. One serves all, so that no call allocates.
struct AddressSpace;

static ADDRESS_SPACE: LazyLock<Arc<dyn ClientMemory>> = LazyLock::new(|| Arc::new(AddressSpace));

impl ClientMemory for AddressSpace {
    fn bytes(&self, range: Range<usize>) -> Option<&[u8]> {
        isize::try_from(range.end).ok()?;
        // SAFETY: GL requires that an enabled array holds every element that a draw uses, and the
        // library asks for no more than the span of those, during that draw.
        Some(unsafe { std::slice::from_raw_parts(std::ptr::with_exposed_provenance(range.start), range.len()) })
    }

    fn address(&self) -> usize {
        0
    }
}

/// What a method returns, whether or not it can fail.
pub(super) trait Outcome<T> {
    fn into_result(self) -> Result<T>;
}

impl Outcome<()> for () {
    #[inline(always)]
    fn into_result(self) -> Result {
        Ok(())
    }
}

impl<T> Outcome<T> for Result<T> {
    #[inline(always)]
    fn into_result(self) -> Self {
        self
    }
}

/// A result as C takes it.
pub(super) trait IntoC<C> {
    fn into_c(self) -> C;
}

impl<T> IntoC<T> for T {
    #[inline(always)]
    fn into_c(self) -> T {
        self
    }
}

impl IntoC<u8> for bool {
    fn into_c(self) -> u8 {
        self.into()
    }
}

/// A `GLsync`, which holds the name of a sync object.
pub(super) struct SyncHandle;

impl Argument for SyncHandle {
    type C = *const c_void;
    type Rust = u32;

    unsafe fn convert(given: *const c_void, _: &'static str, _: &'static str) -> Result<u32> {
        // No sync object lives to have that name.
        Ok(given.addr().try_into().unwrap_or(u32::MAX))
    }
}

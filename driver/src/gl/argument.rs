//! How C's arguments and results become Rust's.

use gouraud::{ArrayData, BufferTarget, ClientMemory, Context, Error, ErrorKind, GlEnum, Result};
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

    /// True only if `convert` would fail. It lets a fast path leave out the making of errors.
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
unchanged!(i8, u8, i16, u16, i32, u32, isize, f32, f64);

/// `GLboolean`
impl Argument for bool {
    type C = u8;
    type Rust = Self;

    #[inline(always)]
    unsafe fn convert(given: u8, _: &'static str, _: &'static str) -> Result<Self> {
        Ok(given != 0)
    }
}

/// A `GLenum` that must be one of `T`'s.
pub(super) struct Enum<T>(PhantomData<T>);

impl<T: GlEnum> Argument for Enum<T> {
    type C = u32;
    type Rust = T;

    #[inline(always)]
    unsafe fn convert(given: u32, call: &'static str, name: &'static str) -> Result<T> {
        T::parse(call, name, given)
    }
}

/// A pointer to exactly `N` values.
impl<T: 'static, const N: usize> Argument for [T; N] {
    type C = *const T;
    type Rust = &'static Self;

    #[inline(always)]
    unsafe fn convert(given: *const T, call: &'static str, name: &'static str) -> Result<&'static Self> {
        // SAFETY: the caller's contract. No method keeps the reference beyond the call.
        unsafe { given.cast::<Self>().as_ref() }.ok_or_else(|| null(call, name))
    }

    #[inline(always)]
    fn is_refused(given: &*const T) -> bool {
        given.is_null()
    }
}

#[cold]
fn null(call: &'static str, name: &'static str) -> Error {
    Error::new(ErrorKind::InvalidValue, call, format!("{name} is null"))
}

/// A pointer to values whose number other arguments decide.
pub(super) struct Pointer<T> {
    start: *mut T,
    call: &'static str,
    name: &'static str,
}

impl<T> Argument for Pointer<T> {
    type C = *mut T;
    type Rust = Self;

    #[inline(always)]
    unsafe fn convert(start: *mut T, call: &'static str, name: &'static str) -> Result<Self> {
        Ok(Self { start, call, name })
    }
}

impl<T> Pointer<T> {
    pub fn is_null(&self) -> bool {
        self.start.is_null()
    }

    /// `count` must be what GL says the call reads. A negative one is GL's INVALID_VALUE.
    #[inline]
    pub fn read(&self, count: impl TryInto<usize>) -> Result<&[T]> {
        // SAFETY: `convert`'s caller has promised that many values, and `checked` rules out null.
        Ok(unsafe { &*self.checked(count)? })
    }

    /// `count` must be what GL says the call writes.
    #[inline]
    pub fn write<'a>(self, count: impl TryInto<usize>) -> Result<&'a mut [T]> {
        // SAFETY: as in `read`. Taking `self` makes this the only reference.
        Ok(unsafe { &mut *self.checked(count)? })
    }

    /// Like [`read`](Self::read), but empty if null or of a bad count. The call then refuses it in its own turn.
    pub fn read_or_empty(&self, count: impl TryInto<usize>) -> &[T] {
        self.read(count).unwrap_or_default()
    }

    /// Like [`read_or_empty`](Self::read_or_empty), to write.
    pub fn write_or_empty<'a>(self, count: impl TryInto<usize>) -> &'a mut [T] {
        self.write(count).unwrap_or_default()
    }

    /// Stores one value.
    pub fn store(self, value: T) -> Result {
        self.write(1)?[0] = value;
        Ok(())
    }

    #[inline]
    fn checked(&self, count: impl TryInto<usize>) -> Result<*mut [T]> {
        match count.try_into().ok().filter(|&count| count <= isize::MAX as usize / size_of::<T>()) {
            None => Err(Error::new(
                ErrorKind::InvalidValue,
                self.call,
                format!("the count of {} is negative or vast", self.name),
            )),
            Some(0) => Ok(std::ptr::slice_from_raw_parts_mut(std::ptr::dangling_mut(), 0)),
            Some(_) if self.start.is_null() => Err(null(self.call, self.name)),
            Some(count) => Ok(std::ptr::slice_from_raw_parts_mut(self.start, count)),
        }
    }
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

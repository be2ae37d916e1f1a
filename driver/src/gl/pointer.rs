//! Pointers to values whose number other arguments decide. They need not be aligned.

use super::argument::{Argument, null};
use gouraud::{BufferTarget, Context, Error, ErrorKind, PixelType, Result};
use std::borrow::Cow;
use std::cell::OnceCell;
use std::ffi::{CStr, c_char};
use std::ops::{Deref, DerefMut};

pub(super) struct Pointer<T> {
    start: *mut T,
    call: &'static str,
    name: &'static str,
    /// What is read in place of misaligned values.
    copy: OnceCell<Vec<T>>,
}

impl<T> Argument for Pointer<T> {
    type C = *mut T;
    type Rust = Self;

    #[inline(always)]
    unsafe fn convert(start: *mut T, call: &'static str, name: &'static str) -> Result<Self> {
        Ok(Self { start, call, name, copy: OnceCell::new() })
    }
}

/// The program's values, to write.
pub(super) struct Output<T: Copy> {
    place: *mut [T],
    /// What is written in place of misaligned values, and stored there at the end.
    copy: Option<Vec<T>>,
}

impl<T: Copy> Deref for Output<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: without a copy the place is aligned, and `Pointer::write` has made this its only user.
        self.copy.as_deref().unwrap_or_else(|| unsafe { &*self.place })
    }
}

impl<T: Copy> DerefMut for Output<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`.
        self.copy.as_deref_mut().unwrap_or_else(|| unsafe { &mut *self.place })
    }
}

impl<T: Copy> Drop for Output<T> {
    fn drop(&mut self) {
        for (i, &value) in self.copy.iter().flatten().enumerate() {
            // SAFETY: the copy is as long as the place.
            unsafe { self.place.cast::<T>().add(i).write_unaligned(value) };
        }
    }
}

impl<T: Copy> Pointer<T> {
    pub fn is_null(&self) -> bool {
        self.start.is_null()
    }

    pub fn address(&self) -> usize {
        self.start.expose_provenance()
    }

    /// `count` must be what GL says the call reads. A negative one is GL's INVALID_VALUE.
    #[inline]
    pub fn read(&self, count: impl TryInto<usize>) -> Result<&[T]> {
        let (place, copy) = self.checked(count)?;
        // SAFETY: `convert`'s caller has promised that many values, and `checked` rules out null and misalignment.
        Ok(copy.map_or_else(|| unsafe { &*place }, |copy| self.copy.get_or_init(|| copy)))
    }

    /// `count` must be what GL says the call writes. Taking `self` makes the result the only reference.
    #[inline]
    pub fn write(self, count: impl TryInto<usize>) -> Result<Output<T>> {
        self.checked(count).map(|(place, copy)| Output { place, copy })
    }

    /// Like [`read`](Self::read), but empty if null or of a bad count. The call then refuses it in its own turn.
    pub fn read_or_empty(&self, count: impl TryInto<usize>) -> &[T] {
        self.read(count).unwrap_or_default()
    }

    /// Like [`read_or_empty`](Self::read_or_empty), to write.
    pub fn write_or_empty(self, count: impl TryInto<usize>) -> Output<T> {
        self.write(count).unwrap_or(Output { place: nothing(), copy: None })
    }

    /// Stores one value.
    pub fn store(self, value: T) -> Result {
        self.write(1)?[0] = value;
        Ok(())
    }

    /// Stores these values, unless the program has passed null because it does not want them.
    pub fn store_if_wanted(self, values: impl ExactSizeIterator<Item = T>) -> Result {
        let count = if self.is_null() { 0 } else { values.len() };
        self.write(count)?.iter_mut().zip(values).for_each(|(place, value)| *place = value);
        Ok(())
    }

    /// The values, and a copy of them if they are misaligned.
    #[inline]
    fn checked(&self, count: impl TryInto<usize>) -> Result<(*mut [T], Option<Vec<T>>)> {
        let Some(count) = count.try_into().ok().filter(|&count| count <= isize::MAX as usize / size_of::<T>()) else {
            return Err(Error::new(
                ErrorKind::InvalidValue,
                self.call,
                format!("the count of {} is negative or vast", self.name),
            ));
        };
        match count {
            0 => Ok((nothing(), None)),
            _ if self.start.is_null() => Err(null(self.call, self.name)),
            _ if self.start.is_aligned() => Ok((std::ptr::slice_from_raw_parts_mut(self.start, count), None)),
            _ => Ok((std::ptr::slice_from_raw_parts_mut(self.start, count), Some(self.realigned(count)?))),
        }
    }

    #[cold]
    fn realigned(&self, count: usize) -> Result<Vec<T>> {
        let no_memory = |_| Error::new(ErrorKind::OutOfMemory, self.call, format!("no memory to align {}", self.name));
        let mut copy = Vec::new();
        copy.try_reserve_exact(count).map_err(no_memory)?;
        // SAFETY: `convert`'s caller has promised that many values.
        copy.extend((0..count).map(|i| unsafe { self.start.add(i).read_unaligned() }));
        Ok(copy)
    }
}

/// The room that a program says it has for a result.
pub(super) fn buffer_size(call: &'static str, size: i32) -> Result<usize> {
    usize::try_from(size)
        .map_err(|_| Error::new(ErrorKind::InvalidValue, call, format!("bufSize is {size}; accepted: 0 or more")))
}

fn nothing<T>() -> *mut [T] {
    std::ptr::slice_from_raw_parts_mut(std::ptr::dangling_mut(), 0)
}

/// For a pointer to an image, which is an offset while a pixel buffer is bound.
impl<T: bytemuck::Pod> Pointer<T> {
    /// Whether the program has passed no image at all.
    pub fn is_no_image(&self, gl: &Context) -> bool {
        self.is_null() && gl.buffer_binding(BufferTarget::PixelUnpackBuffer) == 0
    }

    /// Gives `call` the `count` values that it reads, which are made of `element`s.
    pub fn unpack(
        &self,
        gl: &mut Context,
        count: impl TryInto<usize>,
        element: PixelType,
        call: impl FnOnce(&mut Context, &[T]) -> Result,
    ) -> Result {
        let count = count.try_into().unwrap_or(0);
        if gl.buffer_binding(BufferTarget::PixelUnpackBuffer) == 0 {
            return call(gl, self.read_or_empty(count));
        }
        gl.with_unpack_buffer(self.call, self.address(), count.saturating_mul(size_of::<T>()), element, |gl, bytes| {
            call(
                gl,
                &bytemuck::try_cast_slice(bytes)
                    .map_or_else(|_| Cow::from(bytemuck::pod_collect_to_vec(bytes)), Cow::from),
            )
        })
    }

    /// Like [`unpack`](Self::unpack), for the values that `call` writes.
    pub fn pack(
        self,
        gl: &mut Context,
        count: usize,
        element: PixelType,
        call: impl FnOnce(&mut Context, &mut [T]) -> Result,
    ) -> Result {
        if gl.buffer_binding(BufferTarget::PixelPackBuffer) == 0 {
            return call(gl, &mut self.write_or_empty(count));
        }
        gl.with_pack_buffer(self.call, self.address(), count.saturating_mul(size_of::<T>()), element, |gl, bytes| {
            call(gl, &mut Self { start: bytes.as_mut_ptr().cast(), ..self }.write(count)?)
        })
    }
}

impl Pointer<c_char> {
    /// Stores as much of `text` as fits in `size` bytes with a zero after it, and in `length` how much that is.
    pub fn store_text(self, size: i32, length: Pointer<i32>, text: &str) -> Result {
        let size = buffer_size(self.call, size)?;
        let kept = &text.as_bytes()[..text.len().min(size.saturating_sub(1))];
        let bytes: Vec<_> = kept.iter().map(|&byte| byte as c_char).chain([0]).take(size).collect();
        self.store_if_wanted(bytes.into_iter())?;
        length.store_if_wanted([kept.len() as i32].into_iter())
    }

    /// Text of this length, or with a negative one up to its terminating zero. Bytes that are not UTF-8 become `?`.
    pub fn text(&self, length: i32) -> Result<String> {
        // SAFETY: with a negative length, GL requires a C string.
        let measure = || if self.is_null() { 1 } else { unsafe { CStr::from_ptr(self.start) }.count_bytes() };
        let bytes: &[u8] = bytemuck::cast_slice(self.read(usize::try_from(length).unwrap_or_else(|_| measure()))?);
        Ok(bytes
            .utf8_chunks()
            .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|_| '?')))
            .collect())
    }
}

impl Pointer<*mut c_char> {
    /// `count` texts as one. Each has its number of bytes in `lengths`, unless that is null or the number is negative.
    pub fn joined_text(&self, count: i32, lengths: &Pointer<i32>) -> Result<String> {
        let (parts, lengths) = (self.read(count)?, lengths.read(if lengths.is_null() { 0 } else { count })?);
        let text = |(place, &start)| {
            let part = Pointer { start, call: self.call, name: self.name, copy: OnceCell::new() };
            let mut text = part.text(lengths.get(place).copied().unwrap_or(-1))?;
            // Programs count the terminating zero by mistake.
            text.truncate(text.find('\0').unwrap_or(text.len()));
            Ok(text)
        };
        parts.iter().enumerate().map(text).collect()
    }
}

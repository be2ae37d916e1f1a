//! Client memory that ends at a guard page, so that touching one byte too many is a segmentation fault.

const GUARD: usize = 1 << 16;

/// Address space that reads as zeroes, and takes memory only where it is written.
pub struct Arena {
    start: *mut u8,
}

impl Arena {
    /// Enough for any element number at a stride of up to 1 KiB.
    pub const SIZE: usize = 1 << 42;

    pub fn new() -> Self {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: this maps fresh memory, and opens part of that.
        unsafe {
            let start = libc::mmap(std::ptr::null_mut(), Self::SIZE + GUARD, libc::PROT_NONE, flags, -1, 0);
            let opened = libc::mprotect(start, Self::SIZE, libc::PROT_READ | libc::PROT_WRITE);
            assert_eq!(opened, 0, "no address space: {}", std::io::Error::last_os_error());
            libc::madvise(start, Self::SIZE, libc::MADV_NOHUGEPAGE);
            Self { start: start.cast() }
        }
    }

    /// The address of the last `len` bytes, which then start with as much of `contents` as fits. Null if there are fewer.
    pub fn last(&self, len: u128, contents: &[u8]) -> u64 {
        let Some(offset) = (Self::SIZE as u128).checked_sub(len) else { return 0 };
        // SAFETY: the bytes lie within the mapping, to which no reference is held.
        unsafe {
            let start = self.start.add(offset as usize);
            start.copy_from(contents.as_ptr(), contents.len().min(len as usize));
            start.expose_provenance() as u64
        }
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours.
        unsafe { libc::munmap(self.start.cast(), Self::SIZE + GUARD) };
    }
}

//! Takes the place of functions of the C library.
//!
//! Their ABI is "C-unwind", and they hold nothing to drop, because a thread may be cancelled while it waits in one.

use std::ffi::{CStr, c_void};
use std::sync::atomic::{AtomicPtr, Ordering::Relaxed};

/// The address that a call will return to. With 64 bits it travels in a floating-point register, which is always free.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Caller(#[cfg(target_arch = "x86")] u32, #[cfg(not(target_arch = "x86"))] f64);

impl Caller {
    pub(crate) fn address(self) -> usize {
        usize::from_ne_bytes(self.0.to_ne_bytes())
    }
}

/// The definition that ours hides, or null. It takes no lock of ours, since a signal handler may come here.
pub(crate) fn hidden(name: &CStr, known: &AtomicPtr<c_void>) -> *mut c_void {
    if known.load(Relaxed).is_null() {
        // SAFETY: the names end in a zero byte. Condition variables changed in that version, and `dlsym` may give the
        // functions for the older kind.
        let found = unsafe {
            let newer = libc::dlvsym(libc::RTLD_NEXT, name.as_ptr(), c"GLIBC_2.3.2".as_ptr());
            if newer.is_null() { libc::dlsym(libc::RTLD_NEXT, name.as_ptr()) } else { newer }
        };
        known.store(found, Relaxed);
    }
    known.load(Relaxed)
}

/// Exports each function, which has at most seven integers or pointers as arguments. After `|caller, real|` its body has
/// the [`Caller`], and the C library's function of the same name. The body is unsafe code.
macro_rules! interpose {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = |$caller:pat_param, $real:pat_param| $body:expr;)*) => {$(
        const _: () = {
            #[allow(unused_unsafe)]
            unsafe extern "C-unwind" fn body($caller: $crate::interpose::Caller, $($argument: $type),*) -> $result {
                let $real = |$($argument: $type),*| {
                    static KNOWN: std::sync::atomic::AtomicPtr<std::ffi::c_void> =
                        std::sync::atomic::AtomicPtr::new(std::ptr::null_mut());
                    // SAFETY: the name has one zero byte. The program has linked with the function, which has this type.
                    unsafe {
                        let name = std::ffi::CStr::from_bytes_with_nul_unchecked(concat!(stringify!($name), "\0").as_bytes());
                        let real = $crate::interpose::hidden(name, &KNOWN);
                        std::mem::transmute::<*mut std::ffi::c_void, unsafe extern "C-unwind" fn($($type),*) -> $result>(real)($($argument),*)
                    }
                };
                // SAFETY: the program passes what the C library's function asks for.
                unsafe { $body }
            }

            #[unsafe(naked)]
            #[unsafe(no_mangle)]
            extern "C" fn $name() {
                #[cfg(target_arch = "x86_64")]
                std::arch::naked_asm!("movq xmm0, qword ptr [rsp]", "jmp {}", sym body);
                #[cfg(target_arch = "aarch64")]
                std::arch::naked_asm!("fmov d0, x30", "b {}", sym body);
                // Copies seven arguments and the return address, and leaves the stack aligned.
                #[cfg(target_arch = "x86")]
                std::arch::naked_asm!("sub esp, 12", ".rept 8", "push dword ptr [esp + 40]", ".endr", "call {}", "add esp, 44", "ret", sym body);
            }
        };
    )*};
}

//! System calls without the C library's `syscall`, whose place this library takes. They need no `dlsym`, which may
//! itself come here through an allocator.

use std::ffi::c_long;

/// As `syscall`: on failure it sets `errno` and returns -1. Missing arguments are 0.
///
/// # Safety
/// The arguments are what that system call asks for.
pub(crate) unsafe fn call(number: c_long, given: &[usize]) -> c_long {
    let arguments = std::array::from_fn(|index| given.get(index).copied().unwrap_or(0));
    // SAFETY: the caller's promise, and `errno` is the thread's own.
    unsafe {
        let result = enter(number, &arguments);
        if !(-4095..0).contains(&result) {
            return result;
        }
        *libc::__errno_location() = -result as _;
    }
    -1
}

#[unsafe(naked)]
unsafe extern "C" fn enter(number: c_long, arguments: &[usize; 6]) -> c_long {
    #[cfg(target_arch = "x86_64")]
    std::arch::naked_asm!(
        ".cfi_startproc; mov rax, rdi; mov r11, rsi",
        "mov rdi, [r11]; mov rsi, [r11 + 8]; mov rdx, [r11 + 16]",
        "mov r10, [r11 + 24]; mov r8, [r11 + 32]; mov r9, [r11 + 40]",
        "syscall; ret; .cfi_endproc"
    );
    #[cfg(target_arch = "aarch64")]
    std::arch::naked_asm!(
        "mov x8, x0",
        "ldp x4, x5, [x1, 32]",
        "ldp x2, x3, [x1, 16]",
        "ldp x0, x1, [x1]",
        "svc 0",
        "ret"
    );
    #[cfg(target_arch = "x86")]
    std::arch::naked_asm!(
        "push ebp; push edi; push esi; push ebx",
        "mov eax, [esp + 20]; mov ebp, [esp + 24]",
        "mov ebx, [ebp]; mov ecx, [ebp + 4]; mov edx, [ebp + 8]",
        "mov esi, [ebp + 12]; mov edi, [ebp + 16]; mov ebp, [ebp + 20]",
        "int 0x80",
        "pop ebx; pop esi; pop edi; pop ebp; ret"
    );
}

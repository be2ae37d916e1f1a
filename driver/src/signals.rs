//! Keeps the program's signals off the threads that we and the device start.
//!
//! A program that blocks a signal to take it with `sigwait` or `signalfd` would otherwise be killed by it, and a handler
//! would run on a thread that the program does not know.

/// Runs `call` with signals blocked. Threads that it starts inherit that, and keep it.
#[cfg(unix)]
pub(crate) fn blocked<R>(call: impl FnOnce() -> R) -> R {
    struct Restore(libc::sigset_t);
    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: the set is valid for a read.
            unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
        }
    }
    // These come from the thread's own instructions, and crash reporters need them.
    const FAULTS: [i32; 6] = [libc::SIGSEGV, libc::SIGBUS, libc::SIGFPE, libc::SIGILL, libc::SIGTRAP, libc::SIGSYS];
    // SAFETY: all zeros is a valid set, and both are valid for a write.
    let _restore = unsafe {
        let [mut all, mut earlier] = std::mem::zeroed::<[libc::sigset_t; 2]>();
        libc::sigfillset(&mut all);
        FAULTS.into_iter().for_each(|fault| _ = libc::sigdelset(&mut all, fault));
        libc::pthread_sigmask(libc::SIG_BLOCK, &all, &mut earlier);
        Restore(earlier)
    };
    call()
}

#[cfg(not(unix))]
pub(crate) fn blocked<R>(call: impl FnOnce() -> R) -> R {
    call()
}

/// `build.rs` has the linker send this library's calls of `pthread_create` here. Safe Rust cannot block signals, and the
/// library may start a thread within any draw.
#[cfg(target_os = "linux")]
#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_pthread_create(
    thread: *mut libc::pthread_t,
    attributes: *const libc::pthread_attr_t,
    start: *const std::ffi::c_void,
    argument: *const std::ffi::c_void,
) -> i32 {
    use std::ffi::c_void;
    type Create =
        unsafe extern "C" fn(*mut libc::pthread_t, *const libc::pthread_attr_t, *const c_void, *const c_void) -> i32;
    // SAFETY: that is the function's type, and it gets the caller's arguments.
    unsafe {
        let create: Option<Create> = std::mem::transmute(libc::dlsym(libc::RTLD_DEFAULT, c"pthread_create".as_ptr()));
        create.map_or(libc::EAGAIN, |create| blocked(|| create(thread, attributes, start, argument)))
    }
}

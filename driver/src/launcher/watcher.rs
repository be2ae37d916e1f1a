//! A process that stays beside the program, to tell the user what the driver cannot.
//!
//! The launcher becomes the program, and a program that finds another GL never loads the driver. Preloading a library
//! into it would see that, but breaks sanitizers and children of another architecture. So the watcher looks from outside.

use std::fs;
use std::io::Write;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::time::{Duration, Instant};

use crate::other_gl;

/// Starts a watcher that ends when this process does. Where that cannot be done, the program runs without one.
pub(crate) fn start() {
    let program = std::process::id();
    // The first process of a container would inherit the watcher as a child.
    let Some(program_end) = end_of(program).filter(|_| program != 1) else { return };
    // SAFETY: the launcher has one thread, so a child may do anything. Forking twice leaves the program no child.
    unsafe {
        match libc::fork() {
            -1 => {}
            0 => {
                if libc::fork() == 0 {
                    close_files_but(&[libc::STDERR_FILENO, program_end.as_raw_fd()]);
                    watch(program, &program_end);
                }
                libc::_exit(0);
            }
            child => _ = libc::waitpid(child, std::ptr::null_mut(), 0),
        }
    }
}

/// A file that becomes readable when the process has ended.
fn end_of(process: u32) -> Option<OwnedFd> {
    // SAFETY: the call takes no pointer, and returns a new descriptor or -1.
    unsafe {
        let descriptor = libc::syscall(libc::SYS_pidfd_open, process, 0) as RawFd;
        (descriptor >= 0).then(|| OwnedFd::from_raw_fd(descriptor))
    }
}

/// Whoever reads the program's pipes must see them close when the program closes them.
fn close_files_but(kept: &[RawFd]) {
    let entries = fs::read_dir("/proc/self/fd").into_iter().flatten().flatten();
    let open: Vec<RawFd> = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()).collect();
    for descriptor in open.into_iter().filter(|descriptor| !kept.contains(descriptor)) {
        // SAFETY: nothing in this process uses it again.
        unsafe { libc::close(descriptor) };
    }
}

fn watch(program: u32, program_end: &OwnedFd) {
    let start = Instant::now();
    // Most programs load GL as they start, so the looks grow rarer.
    while !has_ended(program_end, (start.elapsed() / 8).clamp(Duration::from_millis(5), Duration::from_secs(1))) {
        if let Some(warning) = other_gl::look_in(program) {
            return say(&warning);
        }
    }
}

fn has_ended(program_end: &OwnedFd, within: Duration) -> bool {
    let mut wanted = libc::pollfd { fd: program_end.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    // SAFETY: the pointer leads to one entry.
    unsafe { libc::poll(&mut wanted, 1, within.as_millis() as _) != 0 }
}

fn say(message: &str) {
    let _ = std::io::stderr().write_all(format!("gouraud: {message}\n").as_bytes());
}

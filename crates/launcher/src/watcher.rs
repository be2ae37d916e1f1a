//! A process that stays beside the program, to tell the user what the driver cannot.
//!
//! The launcher becomes the program, and a program that finds another GL never loads the driver. Preloading a library
//! into it would see that, but breaks sanitizers and children of another architecture. So the watcher looks from outside.
//! It also reads out the note in which the driver explains a refused context, if the program crashes or gets no further.

use std::ffi::CString;
use std::fs::{self, File};
use std::io::Write;
use std::os::fd::{AsRawFd, FromRawFd, OwnedFd, RawFd};
use std::os::unix::fs::FileExt;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use gouraud_settings::variables;

use crate::other_gl;

/// How long the driver's note may stay before it is read out.
const NOTE_PATIENCE: Duration = Duration::from_secs(3);

/// Starts a watcher that ends when this process does, and returns the value for [`variables::NOTE`]. Where that cannot
/// be done, the program runs without one.
pub(crate) fn start(drivers: Vec<PathBuf>) -> Option<String> {
    let program = std::process::id();
    // The first process of a container would inherit the watcher as a child.
    let (program_end, note) = (end_of(program).filter(|_| program != 1)?, Note::new()?);
    // SAFETY: the launcher has one thread, so a child may do anything. Forking twice leaves the program no child.
    unsafe {
        match libc::fork() {
            -1 => {}
            0 => {
                match libc::fork() {
                    -1 => {}
                    0 => watch(program, &program_end, &note, &drivers),
                    watcher => _ = write!(&note.0, "/proc/{watcher}/fd/{}", note.0.as_raw_fd()),
                }
                libc::_exit(0);
            }
            child => _ = libc::waitpid(child, std::ptr::null_mut(), 0),
        }
    }
    note.take()
}

/// A file in memory. The program reaches it through the watcher's entry in `/proc`, and so inherits no descriptor.
struct Note(File);

impl Note {
    fn new() -> Option<Self> {
        let name = CString::new(variables::NOTE).ok()?;
        // SAFETY: the name ends in a zero byte, and the result is a new descriptor or -1.
        unsafe {
            let descriptor = libc::memfd_create(name.as_ptr(), libc::MFD_CLOEXEC);
            (descriptor >= 0).then(|| Self(File::from_raw_fd(descriptor)))
        }
    }

    fn age(&self) -> Option<Duration> {
        self.0.metadata().and_then(|file| file.modified()).ok()?.elapsed().ok()
    }

    fn read_out(&self) {
        self.take().into_iter().for_each(|text| say(text.trim_start_matches(variables::NOTE_FOR_A_CRASH).to_owned()));
    }

    fn is_for_a_crash(&self) -> bool {
        let mut first = [0];
        self.0.read_at(&mut first, 0).is_ok() && char::from(first[0]) == variables::NOTE_FOR_A_CRASH
    }

    fn take(&self) -> Option<String> {
        let mut text = [0; 1024];
        let length = self.0.read_at(&mut text, 0).ok().filter(|&length| length > 0)?;
        self.0.set_len(0).ok().map(|()| String::from_utf8_lossy(&text[..length]).into_owned())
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

fn watch(program: u32, program_end: &OwnedFd, note: &Note, drivers: &[PathBuf]) {
    close_files_but(&[libc::STDERR_FILENO, program_end.as_raw_fd(), note.0.as_raw_fd()]);
    let (start, mut has_warned) = (Instant::now(), false);
    // Most programs load GL as they start, so the looks grow rarer.
    while !has_ended(program_end, (start.elapsed() / 8).clamp(Duration::from_millis(5), Duration::from_secs(1))) {
        has_warned = has_warned || other_gl::look_in(program, drivers).map(say).is_some();
        if note.age() > Some(NOTE_PATIENCE) && !note.is_for_a_crash() {
            note.read_out();
        }
    }
    note.read_out();
}

fn has_ended(program_end: &OwnedFd, within: Duration) -> bool {
    let mut wanted = libc::pollfd { fd: program_end.as_raw_fd(), events: libc::POLLIN, revents: 0 };
    // SAFETY: the pointer leads to one entry.
    unsafe { libc::poll(&mut wanted, 1, within.as_millis() as _) != 0 }
}

fn say(message: String) {
    let _ = std::io::stderr().write_all(format!("gouraud: {message}\n").as_bytes());
}

//! Sees to it that nothing a test starts outlives it.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};
use std::time::Duration;

use rustix::process::{Pid, Signal, WaitOptions, getpid, kill_process, set_child_subreaper, waitpid};

/// The signal that has asked the launcher to end, or 0.
static TOLD_TO_END: AtomicI32 = AtomicI32::new(0);

/// While it lives, orphans become the launcher's children. Dropping it ends them all.
pub(super) struct Descendants {
    /// The children of a shell that became the launcher.
    inherited: Vec<Pid>,
}

impl Descendants {
    pub(super) fn adopt() -> io::Result<Self> {
        extern "C" fn note(signal: i32) {
            TOLD_TO_END.store(signal, Relaxed);
        }
        set_child_subreaper(Some(getpid()))?;
        for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGTERM] {
            // SAFETY: the handler only stores a number.
            unsafe {
                if libc::signal(signal, note as *const () as libc::sighandler_t) == libc::SIG_IGN {
                    libc::signal(signal, libc::SIG_IGN);
                }
            }
        }
        Ok(Self { inherited: children() })
    }

    fn own(&self) -> Vec<Pid> {
        children().into_iter().filter(|child| !self.inherited.contains(child)).collect()
    }

    pub(super) fn wait_briefly(&self) {
        std::thread::sleep(Duration::from_millis(if self.own().is_empty() { 0 } else { 100 }));
    }
}

impl Drop for Descendants {
    /// A generation at a time. Only its parent can free a child's number, so no other process is ever hit.
    fn drop(&mut self) {
        loop {
            let killed: Vec<_> = self.own().into_iter().filter(|&it| kill_process(it, Signal::KILL).is_ok()).collect();
            if killed.is_empty() {
                return;
            }
            killed.into_iter().for_each(|child| _ = waitpid(Some(child), WaitOptions::empty()));
        }
    }
}

fn children() -> Vec<Pid> {
    let own = std::process::id().to_string();
    let processes = std::fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(|entry| {
        let process = Pid::from_raw(entry.file_name().to_str()?.parse().ok()?)?;
        let status = std::fs::read(entry.path().join("stat")).ok()?;
        // The name comes first, and may hold anything. Then come the state and the parent.
        (String::from_utf8_lossy(&status).rsplit_once(") ")?.1.split(' ').nth(1)? == own).then_some(process)
    });
    processes.collect()
}

/// Starts a child that gets `signal` if the calling thread ends first, as it does when the launcher is killed.
pub(super) fn spawn(command: &mut Command, signal: i32) -> io::Result<Child> {
    let bind_to_parent = move || Ok(rustix::process::set_parent_process_death_signal(Signal::from_named_raw(signal))?);
    // SAFETY: it makes one system call.
    unsafe { command.pre_exec(bind_to_parent) }.spawn()
}

pub(super) fn is_told_to_end() -> bool {
    TOLD_TO_END.load(Relaxed) != 0
}

/// Ends by the same signal, so that a shell knows of it.
pub(super) fn end_if_told_to() {
    if is_told_to_end() {
        // SAFETY: neither takes a pointer.
        unsafe {
            libc::signal(TOLD_TO_END.load(Relaxed), libc::SIG_DFL);
            libc::raise(TOLD_TO_END.load(Relaxed));
        }
    }
}

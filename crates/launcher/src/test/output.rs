//! Keeps the end of what a test prints, however much that is.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::process::{Command, ExitStatus};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use super::descendants;

/// As many as a pipe holds, so one more read after the test's end finds the rest.
const BYTES_KEPT: usize = 1 << 16;
const PAUSE: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };

/// Runs the command, and returns how it ended and the end of its standard output and error.
pub(super) fn run_keeping_end(mut command: Command) -> io::Result<(ExitStatus, String)> {
    let (mut reader, writer) = io::pipe()?;
    let mut child = descendants::spawn(command.stdout(writer.try_clone()?).stderr(writer), libc::SIGTERM)?;
    drop(command);
    rustix::io::ioctl_fionbio(&reader, true)?;
    let (mut kept, mut chunk, mut status) = (VecDeque::new(), vec![0; BYTES_KEPT], None);
    loop {
        // Not until the pipe closes: a process that has escaped a killed test may hold it for ever.
        let had_ended = status.is_some();
        match reader.read(&mut chunk) {
            Ok(length @ 1..) => {
                kept.extend(&chunk[..length]);
                kept.drain(..kept.len().saturating_sub(BYTES_KEPT));
            }
            Ok(0) => status = Some(child.wait()?),
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                _ = poll(&mut [PollFd::new(&reader, PollFlags::IN)], Some(&PAUSE));
            }
            Err(error) => return Err(error),
        }
        if let Some(status) = status.filter(|_| had_ended) {
            return Ok((status, String::from_utf8_lossy(kept.make_contiguous()).into_owned()));
        }
        status = child.try_wait()?;
    }
}

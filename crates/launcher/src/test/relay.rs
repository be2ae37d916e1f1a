//! Joins two sockets. X's clients also send file descriptors, to share memory with the server.

use std::io::{self, IoSlice, IoSliceMut, Write};
use std::mem::MaybeUninit;
use std::net::Shutdown;
use std::os::fd::AsFd;
use std::os::unix::net::UnixStream;
use std::sync::Arc;

use rustix::io::retry_on_intr;
use rustix::net::*;

/// As many as XCB sends at once.
const ROOM_FOR_FILES: usize = rustix::cmsg_space!(ScmRights(16));

pub(super) fn join(one: UnixStream, other: UnixStream) {
    let (one, other) = (Arc::new(one), Arc::new(other));
    for (from, to) in [(one.clone(), other.clone()), (other, one)] {
        std::thread::spawn(move || {
            // An error is one more way for a connection to end.
            let _ = copy(&from, &to);
            to.shutdown(Shutdown::Write)
        });
    }
}

fn copy(from: &UnixStream, mut to: &UnixStream) -> io::Result<()> {
    let (mut bytes, mut rooms) = (vec![0; 1 << 16], [[MaybeUninit::uninit(); ROOM_FOR_FILES]; 2]);
    loop {
        let [incoming, outgoing] = &mut rooms;
        let (mut received, mut whole) = (RecvAncillaryBuffer::new(incoming), [IoSliceMut::new(&mut bytes)]);
        let length = retry_on_intr(|| recvmsg(from, &mut whole, &mut received, RecvFlags::CMSG_CLOEXEC))?.bytes;
        if length == 0 {
            return Ok(());
        }
        let mut files = Vec::new();
        for message in received.drain() {
            if let RecvAncillaryMessage::ScmRights(more) = message {
                files.extend(more);
            }
        }
        let files: Vec<_> = files.iter().map(AsFd::as_fd).collect();
        let mut passed = SendAncillaryBuffer::new(outgoing);
        if !files.is_empty() {
            passed.push(SendAncillaryMessage::ScmRights(&files));
        }
        let sent = retry_on_intr(|| sendmsg(to, &[IoSlice::new(&bytes[..length])], &mut passed, SendFlags::NOSIGNAL))?;
        to.write_all(&bytes[sent..length])?;
    }
}

//! A private X server.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

/// An X server of one test's own, stopped when it is dropped.
pub struct Xvfb {
    server: Child,
    /// The value for `DISPLAY`.
    pub display: String,
}

impl Xvfb {
    pub fn start() -> Self {
        Self::start_with(&[])
    }

    /// Later options replace earlier ones.
    pub fn start_with(options: &[&str]) -> Self {
        let private = ["-displayfd", "1", "-screen", "0", "640x480x24", "-nolisten", "tcp", "-noreset"];
        let server =
            Command::new("Xvfb").args(private).args(options).stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let (mut server, mut number) = (server.expect("these tests need Xvfb (Debian: xvfb)"), String::new());
        BufReader::new(server.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.is_empty(), "Xvfb did not start");
        Self { server, display: format!(":{}", number.trim()) }
    }
}

impl Drop for Xvfb {
    fn drop(&mut self) {
        // SAFETY: the process is our child, and has not been waited for. SIGTERM lets it remove its socket.
        unsafe { libc::kill(self.server.id() as libc::pid_t, libc::SIGTERM) };
        let _ = self.server.wait();
    }
}

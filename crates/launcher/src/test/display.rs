//! An X display of the test's own. The launcher listens for it, and starts Xvfb only when the program connects.

use std::io::{self, BufRead, BufReader, ErrorKind};
use std::os::linux::net::SocketAddrExt;
use std::os::unix::net::{SocketAddr, UnixListener, UnixStream};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::{descendants, relay};

/// Away from those that people and `xvfb-run` choose.
const NUMBERS: std::ops::Range<u32> = 1000..2000;
const XVFB_OPTIONS: &str = "-displayfd 1 -screen 0 1920x1080x24 -nolisten tcp -nolisten unix -noreset -auth";
const NO_XVFB: &str = "It asked for an X display, and there is neither one nor Xvfb. Install that (Debian and Ubuntu: \
    `apt-get install xvfb`; Fedora: `dnf install xorg-x11-server-Xvfb`; Arch: `pacman -S xorg-server-xvfb`)";

pub(super) struct PrivateDisplay {
    listener: UnixListener,
    authority: PathBuf,
    /// Once the program has connected: where Xvfb listens, or why it does not.
    server: Option<Result<SocketAddr, String>>,
}

fn socket_name(number: impl std::fmt::Display) -> String {
    format!("/tmp/.X11-unix/X{number}")
}

impl PrivateDisplay {
    /// Leads `command` to the display. Its password is kept in `folder`.
    pub(super) fn offer(folder: &Path, command: &mut Command) -> io::Result<Self> {
        // X's clients try the abstract name first, and that leaves no file behind.
        let listen = |number| UnixListener::bind_addr(&SocketAddr::from_abstract_name(socket_name(number))?);
        let mut unused = NUMBERS.filter(|number| !Path::new(&socket_name(*number)).exists());
        let found = unused.find_map(|number| Some((number, listen(number).ok()?)));
        let (number, listener) = found.ok_or_else(|| io::Error::other("found no free number for an X display"))?;
        listener.set_nonblocking(true)?;

        let (authority, mut password) = (folder.join("authority"), [0; 16]);
        rustix::rand::getrandom(&mut password, rustix::rand::GetRandomFlags::empty())?;
        // For any host and display: a family of 0xffff, then four fields that each start with their length.
        std::fs::write(&authority, [b"\xff\xff\0\0\0\0\0\x12MIT-MAGIC-COOKIE-1\0\x10".as_slice(), &password].concat())?;
        command.env("DISPLAY", format!(":{number}")).env("XAUTHORITY", &authority).env_remove("WAYLAND_DISPLAY");
        // Mesa's layer for choosing a Vulkan device would connect, only to ask which GPU the display has.
        if ["MESA_VK_DEVICE_SELECT", "DRI_PRIME"].iter().all(|name| std::env::var_os(name).is_none()) {
            command.env("NODEVICE_SELECT", "1");
        }
        Ok(Self { listener, authority, server: None })
    }

    /// Passes on the connections that are waiting. If there is no server, the program sees them close.
    pub(super) fn serve(&mut self) {
        while let Ok((client, _)) = self.listener.accept() {
            let server = self.server.get_or_insert_with(|| start_xvfb(&self.authority));
            if let Some(server) = server.as_ref().ok().and_then(|address| UnixStream::connect_addr(address).ok()) {
                relay::join(client, server);
            }
        }
    }

    /// Why the program got no display, if it asked for one.
    pub(super) fn trouble(self) -> Option<String> {
        self.server?.err()
    }
}

/// It ends with the test's other processes.
fn start_xvfb(authority: &Path) -> Result<SocketAddr, String> {
    let log = authority.with_file_name("xvfb.log");
    let start = || {
        let mut command = Command::new("Xvfb");
        command.args(XVFB_OPTIONS.split(' ')).arg(authority);
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(std::fs::File::create(&log)?);
        let output = descendants::spawn(&mut command, libc::SIGKILL)?.stdout.take();
        let number = output.and_then(|output| BufReader::new(output).lines().next()).transpose()?;
        let said = || io::Error::other(std::fs::read_to_string(&log).unwrap_or_default().replace('\n', " "));
        SocketAddr::from_abstract_name(socket_name(number.ok_or_else(said)?))
    };
    start().map_err(|error: io::Error| match error.kind() {
        ErrorKind::NotFound => NO_XVFB.to_owned(),
        _ => format!("It asked for an X display, and Xvfb did not start: {error}"),
    })
}

//! EGL on Wayland, under a Weston of each test's own. The cases are in `c/wayland.c`.

use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::time::Duration;

use tempfile::TempDir;

use crate::support::{Outcome, cases, launch, program, succeed};

static EXECUTABLE: LazyLock<PathBuf> = LazyLock::new(|| {
    const PROTOCOL: &str = "/usr/share/wayland-protocols/stable/xdg-shell/xdg-shell.xml";
    let folder = TempDir::new().unwrap();
    let [folder, header, code] =
        ["", "xdg-shell.h", "xdg-shell.c"].map(|name| folder.path().join(name).display().to_string());
    succeed(Command::new("wayland-scanner").args(["client-header", PROTOCOL, &header]));
    succeed(Command::new("wayland-scanner").args(["private-code", PROTOCOL, &code]));
    program("wayland", &["-I", &folder, &code, "-lEGL", "-lOpenGL", "-lwayland-client", "-lwayland-egl"])
});

struct Weston {
    compositor: Child,
    folder: TempDir,
}

impl Weston {
    fn start() -> Self {
        const OPTIONS: &str = "--backend=headless-backend.so --use-pixman --debug \
            --width=200 --height=100 --socket=test";
        let folder = TempDir::new().unwrap();
        std::fs::write(folder.path().join("weston.ini"), "[shell]\nstartup-animation=none\n").unwrap();
        let mut command = Command::new("weston");
        command.arg(format!("--config={}/weston.ini", folder.path().display()));
        command.args(OPTIONS.split(' ')).env("XDG_RUNTIME_DIR", folder.path()).stderr(Stdio::null());
        let mut weston =
            Self { compositor: command.spawn().expect("these tests need Weston (Debian: weston)"), folder };
        while std::os::unix::net::UnixStream::connect(weston.folder.path().join("test")).is_err() {
            assert!(weston.compositor.try_wait().unwrap().is_none(), "Weston did not start");
            std::thread::sleep(Duration::from_millis(20));
        }
        weston
    }

    fn check(&self, case: &str) -> Outcome {
        let mut command = launch(&[], &*EXECUTABLE);
        command.env("XDG_RUNTIME_DIR", self.folder.path()).env("WAYLAND_DISPLAY", "test");
        succeed(command.arg(case).current_dir(&self.folder))
    }
}

impl Drop for Weston {
    fn drop(&mut self) {
        let _ = self.compositor.kill().and_then(|()| self.compositor.wait());
    }
}

fn check(case: &str) -> Outcome {
    Weston::start().check(case)
}

cases! { check:
    a_window_takes_its_new_size_at_the_next_frame,
    a_surface_may_stay_current_after_its_display_is_gone,
    a_signal_reaches_a_swap_that_waits_for_a_hidden_window,
    the_default_wayland_display_is_opened,
}

#[test]
fn mistakes_on_wayland_have_their_errors() {
    check("mistakes_on_wayland_have_their_errors").assert_one_remark("already has a surface");
}

#[test]
fn the_compositor_shows_what_is_drawn() {
    let weston = Weston::start();
    weston.check("fill_the_screen");
    let screen = gouraud::Picture::load_png(weston.folder.path().join("screen.png")).unwrap();
    let (red, blue) = ([255, 0, 0, 255], [0, 0, 255, 255]);
    let seen = [(0, 99), (99, 50), (100, 50), (0, 49), (199, 0)].map(|(x, y)| screen.pixel(x, y));
    assert_eq!(seen, [red, red, blue, blue, blue]);
}

//! Runs each example on a private X server, works it with xdotool, and looks at the screen.

#[allow(dead_code)]
#[path = "../../../driver/tests/driver/xvfb.rs"]
mod xvfb;

use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};
use xvfb::Xvfb;

const WIDTH: usize = 1000;
const HEIGHT: usize = 700;

struct Session {
    example: Child,
    server: Xvfb,
    /// Where the server keeps its screen, as an XWD file.
    folder: tempfile::TempDir,
}

impl Session {
    fn start(example: &str) -> Self {
        let (folder, screen) = (tempfile::tempdir().unwrap(), format!("{WIDTH}x{HEIGHT}x24"));
        let server = Xvfb::start_with(&["-screen", "0", &screen, "-fbdir", folder.path().to_str().unwrap()]);
        let mut command = Command::new(example);
        command.env("DISPLAY", &server.display).env_remove("WAYLAND_DISPLAY").env("WINIT_X11_SCALE_FACTOR", "1");
        Self { example: command.env("XDG_RUNTIME_DIR", folder.path()).spawn().unwrap(), server, folder }
    }

    fn xdotool(&self, words: &str) {
        assert!(
            Command::new("xdotool")
                .args(words.split(' '))
                .env("DISPLAY", &self.server.display)
                .status()
                .unwrap()
                .success()
        );
    }

    /// Waits for a screen with the right number of pixels of some kind, and saves it as `name` in any case.
    fn wait_for(&self, name: &str, is_kind: impl Fn(usize, [u8; 3]) -> bool, is_right: impl Fn(usize) -> bool) {
        let start = Instant::now();
        loop {
            let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
            let pixels = file[file.len() - 4 * WIDTH * HEIGHT..].chunks(4).map(|bgra| [bgra[2], bgra[1], bgra[0]]);
            let count = pixels.clone().enumerate().filter(|(i, rgb)| is_kind(i % WIDTH, *rgb)).count();
            if is_right(count) || start.elapsed() > Duration::from_secs(120) {
                let rgba = pixels.flat_map(|[r, g, b]| [r, g, b, 255]).collect();
                let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("png");
                gouraud::Picture::new(WIDTH as u32, HEIGHT as u32, rgba).unwrap().save_png(&path).unwrap();
                return assert!(is_right(count), "{count} such pixels in {}", path.display());
            }
            std::thread::sleep(Duration::from_millis(200));
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.example.kill().and_then(|()| self.example.wait());
    }
}

#[test]
fn the_window_shows_a_ring_and_follows_a_resize() {
    let session = Session::start(env!("CARGO_BIN_EXE_window"));
    session.wait_for("window", |_, rgb| rgb.into_iter().any(|part| part > 120), |count| count > 20_000);
    session.xdotool("search --name Gouraud windowsize 1000 700");
    let background = |x, rgb: [u8; 3]| x >= 950 && matches!(rgb, [25 | 26, 25 | 26, 51]);
    session.wait_for("window-resized", background, |count| count == 50 * HEIGHT);
}

#[test]
fn the_playground_obeys_its_two_side_switch() {
    let session = Session::start(env!("CARGO_BIN_EXE_playground"));
    let back_material = |x, [red, _, blue]: [u8; 3]| x > 300 && red > 100 && blue < 50;
    session.wait_for("playground", back_material, |count| count > 3000);
    session.xdotool("mousemove 50 36 sleep 0.5 click 1");
    session.wait_for("playground-one-side", back_material, |count| count == 0);
}

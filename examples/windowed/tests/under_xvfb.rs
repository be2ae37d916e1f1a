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
    fn wait_for(&self, name: &str, is_kind: impl Fn([usize; 2], [u8; 3]) -> bool, is_right: impl Fn(usize) -> bool) {
        let start = Instant::now();
        loop {
            let file = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
            let pixels = file[file.len() - 4 * WIDTH * HEIGHT..].chunks(4).map(|bgra| [bgra[2], bgra[1], bgra[0]]);
            let count = pixels.clone().enumerate().filter(|(i, rgb)| is_kind([i % WIDTH, i / WIDTH], *rgb)).count();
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
    let background = |[x, _]: [usize; 2], rgb: [u8; 3]| x >= 950 && matches!(rgb, [25 | 26, 25 | 26, 51]);
    session.wait_for("window-resized", background, |count| count == 50 * HEIGHT);
}

#[test]
fn the_playground_obeys_its_two_side_switch() {
    let session = Session::start(env!("CARGO_BIN_EXE_playground"));
    let back_material = |[x, _]: [usize; 2], [red, _, blue]: [u8; 3]| x > 300 && red > 100 && blue < 50;
    session.wait_for("playground", back_material, |count| count > 3000);
    session.xdotool("mousemove 50 36 sleep 0.5 click 1");
    session.wait_for("playground-one-side", back_material, |count| count == 0);
}

#[test]
fn widgets_share_a_context_and_stay_within_their_scroll_area() {
    let session = Session::start(env!("CARGO_BIN_EXE_widgets"));
    let backgrounds = [[153, 0, 0], [0, 153, 0], [0, 0, 153]];
    let shows = |widget: usize| move |_, rgb| rgb == backgrounds[widget];
    session.wait_for("widgets", shows(0), |count| count > 10_000);
    session.wait_for("widgets", shows(1), |count| count > 10_000);
    // To the end, where the first is gone and the second begins above the list.
    session.xdotool("mousemove 100 200 sleep 0.5 click --repeat 20 --delay 50 5");
    session.wait_for("widgets-scrolled", shows(0), |count| count == 0);
    session.wait_for("widgets-scrolled", shows(2), |count| count > 10_000);
    session.wait_for("widgets-scrolled", |[_, y], rgb| y < 40 && backgrounds.contains(&rgb), |count| count == 0);
    // The cube has been cut off with its background, and not squeezed into what is left.
    session.wait_for("widgets-scrolled", |[_, y], [r, g, b]| y == 52 && r == g && g == b && r > 40, |count| count > 30);
}

#[test]
fn the_playgrounds_c_gives_its_picture_on_mesa() {
    const SIDE: u32 = 256;
    const MAIN: &str = r#"
        #include <stdio.h>
        int main(int count, char **arguments) {
          static GLubyte pixels[256 * 256 * 4];
          glutInit(&count, arguments);
          glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH), glutInitWindowSize(256, 256), glutCreateWindow("");
          draw(1);
          glReadPixels(0, 0, 256, 256, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
          for (int y = 255; y >= 0; y--) fwrite(pixels + y * 1024, 1, 1024, stdout);
          return glGetError();
        }"#;
    let (server, folder, mut scene) =
        (Xvfb::start(), tempfile::tempdir().unwrap(), gouraud_playground::Scene::default());
    let mut set = |title: &str, name: &str, values: &[f32]| {
        let group = scene.groups().iter().position(|group| group.title.ends_with(title)).unwrap();
        scene.set(group, scene.groups()[group].controls.iter().position(|it| it.name() == name).unwrap(), 0, values);
    };
    set("Surfaces", "GL_TEXTURE_2D", &[1.0]);
    set("GL_LIGHT3", "GL_LIGHT3", &[1.0]);
    set("GL_LIGHT3", "GL_LINEAR_ATTENUATION", &[0.1]);
    set("GL_BACK", "GL_AMBIENT_AND_DIFFUSE", &[0.1, 0.9, 0.3]);
    let mut gl = gouraud::Context::headless(SIDE, SIDE).unwrap();
    scene.draw(&mut gl).unwrap();

    std::fs::write(folder.path().join("scene.c"), scene.c_source() + MAIN).unwrap();
    let script = "cc -Wall -Werror scene.c -lglut -lGLU -lGL && timeout 100 ./a.out";
    let mut command = Command::new("sh");
    let mesa = command.args(["-c", script]).current_dir(&folder).env("DISPLAY", &server.display).output().unwrap();
    assert!(mesa.status.success(), "{}", String::from_utf8_lossy(&mesa.stderr));
    let ours = gl.picture().unwrap().rgba;
    let differs = |(ours, mesa): &(&[u8], &[u8])| ours.iter().zip(*mesa).take(3).any(|(a, b)| a.abs_diff(*b) > 12);
    let different = ours.chunks(4).zip(mesa.stdout.chunks(4)).filter(differs).count();
    // GLUT splits its quads along the other diagonal.
    assert!(mesa.stdout.len() == ours.len() && different < 500, "{different} pixels differ");
}

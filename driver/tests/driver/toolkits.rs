//! Libraries and programs that know nothing of Gouraud. The cases are in `c/toolkits.c`.

use crate::support::{Outcome, Xvfb, cases, program, screenshot, succeed};

fn check(case: &str) -> Outcome {
    succeed(Xvfb::start().launch(&[], program("toolkits", &["-lglut", "-lGLU", "-lGL", "-lSDL2", "-lX11"])).arg(case))
}

cases! { check:
    freeglut_draws_with_glu,
    sdl_draws_through_glx,
    sdl_draws_through_egl,
}

#[test]
fn glxinfo_names_gouraud_and_its_version() {
    let said = succeed(&mut Xvfb::start().launch(&[], "glxinfo")).stdout;
    let version = format!("OpenGL version string: {}", gouraud_settings::version::read().unwrap());
    for line in ["OpenGL renderer string: Gouraud", &version, "GLX version: 1.4"] {
        assert!(said.contains(line), "no {line:?} in:\n{said}");
    }
}

#[test]
fn glxgears_shows_three_gears() {
    let server = Xvfb::start();
    let picture = screenshot(5, |options| server.launch(options, "glxgears"));
    for channel in 0..3 {
        let is_of_gear = |pixel: &&[u8]| (0..3).all(|other| (pixel[other] > 100) == (other == channel));
        assert!(picture.rgba.chunks(4).filter(is_of_gear).count() > 2000, "no gear in channel {channel}");
    }
}

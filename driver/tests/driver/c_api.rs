//! `include/gouraud.h`, used without the launcher. The cases are in `c/c_api.c`.

use crate::support::{Outcome, Xvfb, cases, compile, in_repository, limited, program, screenshot, succeed};

const LIBRARIES: &[&str] = &["-lgouraud_driver", "-lX11"];

fn check(case: &str) -> Outcome {
    succeed(limited(program("c_api", LIBRARIES)).arg(case).env("DISPLAY", &Xvfb::start().display))
}

cases! { check:
    an_offscreen_context_is_resized_and_shared,
    failures_are_explained,
    a_window_shows_frames_until_it_is_closed,
}

#[test]
fn the_example_draws_a_lit_cube_and_ends() {
    let (cube, server) = (compile("examples/c/cube.c", LIBRARIES), Xvfb::start());
    succeed(limited(&cube).arg("3").env("DISPLAY", &server.display));

    let picture = screenshot(1, |options| server.launch(options, &cube));
    // The front faces the light: 0.2 ambient plus all the diffuse, of (1, 0.5, 0).
    assert_eq!(picture.pixel(160, 120), [255, 153, 0, 255]);
    assert_eq!(picture.pixel(0, 0), [0, 0, 51, 255]);
}

#[test]
fn the_program_in_the_porting_guide_works() {
    let guide = std::fs::read_to_string(in_repository("docs/porting.md")).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("red.c");
    std::fs::write(&source, guide.split("```").find_map(|block| block.strip_prefix("c\n")).unwrap()).unwrap();
    let red = compile(source.to_str().unwrap(), &["-lgouraud_driver"]);
    assert_eq!(succeed(&mut limited(red)).stdout, "red is 255\n");
}

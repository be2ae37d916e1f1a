//! Choosing visuals, and servers of other depths. The cases are in `c/visuals.c`.

use crate::support::{Outcome, Xvfb, cases, program, succeed};

fn at_depth(depth: u32, case: &str) -> Outcome {
    let server = Xvfb::start_with(&["-screen", "0", &format!("640x480x{depth}")]);
    succeed(server.launch(&[], program("visuals", &["-lGL", "-lX11"])).arg(case))
}

fn check(case: &str) -> Outcome {
    at_depth(24, case)
}

cases! { check:
    requests_that_mesa_satisfies_are_satisfied,
    a_translucent_window_gets_its_alpha,
}

#[test]
fn servers_of_16_and_30_bits_show_the_picture() {
    for depth in [16, 30] {
        at_depth(depth, "the_screens_own_depth_shows_the_picture");
    }
}

#[test]
fn a_window_with_a_colour_map_is_refused_with_the_cause() {
    at_depth(8, "a_window_with_a_colour_map").assert_one_remark("needs TrueColor");
}

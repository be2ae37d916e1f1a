//! `gouraud run --fixed-clock`. The cases are in `c/clock.c` and `c/animations.c`.

use crate::support::{Outcome, Xvfb, cases, launch, program, screenshot, succeed};

fn check(case: &str) -> Outcome {
    // Through a script, whose shell may be of another architecture.
    let mut command = launch(&["--fixed-clock"], "sh");
    command.args(["-c", "\"$0\" $1"]).arg(program("clock", &["-lOSMesa"])).arg(case).env_remove("TZ");
    let outcome = succeed(&mut command);
    assert!(!outcome.stderr.contains("LD_PRELOAD"), "{outcome:?}");
    outcome
}

cases! { check:
    sixty_frames_are_a_second_on_every_clock,
    a_wait_moves_the_clock_by_its_length_and_takes_that_long,
    a_frame_lasts_a_sixtieth_or_as_long_as_its_waits,
    a_program_that_waits_by_reading_the_clock_goes_on,
    other_threads_wait_without_moving_it,
    every_deadline_is_on_the_fixed_clock,
    the_drivers_calls_and_their_threads_keep_the_real_clock,
}

#[test]
fn a_seed_of_the_time_and_the_process_repeats() {
    assert_eq!(check("print_a_seed").stdout, check("print_a_seed").stdout);
}

/// The time that the thirteenth frame shows, in milliseconds.
fn time_shown(case: &str) -> u32 {
    let server = Xvfb::start();
    let picture = screenshot(13, |options| {
        let animations = program("animations", &["-lglut", "-lGL", "-lSDL2"]);
        let mut command = server.launch(&[options, &["--fixed-clock"]].concat(), animations);
        command.arg(case);
        command
    });
    u32::from_be_bytes(picture.pixel(0, 0)) >> 8
}

#[test]
fn gluts_timers_follow_the_frames() {
    assert_eq!(time_shown("glut_idle"), 12 * 1000 / 60);
    assert_eq!(time_shown("glut_timer"), 12 * 40);
}

#[test]
fn sdls_timers_follow_the_frames() {
    assert_eq!(time_shown("sdl_delay"), 12 * 1000 / 60 + 5);
    assert_eq!(time_shown("sdl_timer_beside_frames"), 200 / 7 * 7);
    assert_eq!(time_shown("sdl_timer_that_wakes"), 13 * 40);
}

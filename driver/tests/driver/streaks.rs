//! Swaps that do not wait for their frames. The cases are in `c/streaks.c`.

use crate::support::{Outcome, Xvfb, cases, program, succeed};

fn check(case: &str) -> Outcome {
    let executable = program("streaks", &["-lGL", "-lX11"]);
    succeed(Xvfb::start().launch(&[], executable).arg(case).env("GOURAUD_TUNING", "software"))
}

cases! { check:
    only_continual_swaps_get_a_thread,
    the_last_frame_arrives_by_itself,
    waiting_calls_wait_for_the_frame,
    the_programs_own_requests_follow_the_frame,
    frames_go_on_under_a_grab,
    frames_follow_a_resize,
    the_end_of_the_program_waits_for_the_frame,
}

#[test]
fn a_window_that_another_client_closes_is_reported() {
    check("the_window_is_closed_by_another").assert_one_remark("closed");
}

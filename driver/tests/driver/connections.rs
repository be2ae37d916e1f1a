//! What programs do with their X connections. The cases are in `c/connections.c`.

use crate::support::{Outcome, Xvfb, cases, program, succeed};

/// Runs the case with each way of showing frames.
fn check(case: &str) -> Outcome {
    let executable = program("connections", &["-lGL", "-lX11"]);
    let [image, swap_chain] = ["software", "hardware"]
        .map(|tuning| succeed(Xvfb::start().launch(&[], &executable).arg(case).env("GOURAUD_TUNING", tuning)));
    assert_eq!(image.remarks(), swap_chain.remarks());
    image
}

cases! { check:
    a_window_outlives_the_display_that_first_drew_to_it,
    any_display_of_the_server_can_ask_about_a_drawable,
    calls_from_a_debug_callback_are_ignored,
    a_reused_window_identifier_gets_new_buffers,
    a_thread_with_its_own_display_does_not_wait_for_another,
    a_program_can_draw_while_it_holds_the_server,
    a_flush_does_not_overtake_the_map_request,
    after_finish_another_client_sees_the_front_buffer,
    an_error_handler_does_not_run_inside_a_gl_call,
}

#[test]
fn a_killed_client_notices() {
    check("killed_while_swapping");
    check("killed_while_flushing");
}

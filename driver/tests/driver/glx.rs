//! GLX. The cases are in `c/glx.c`.

use std::path::PathBuf;

use crate::support::{Outcome, Xvfb, cases, program, succeed};

pub fn executable() -> PathBuf {
    program("glx", &["-lGL", "-lX11"])
}

fn check(case: &str) -> Outcome {
    succeed(Xvfb::start().launch(&[], executable()).arg(case))
}

cases! { check:
    a_swap_shows_the_frame,
    a_flush_shows_a_single_buffer,
    buffers_follow_the_window,
    configs_are_matched_and_sorted,
    a_context_has_the_buffers_of_its_visual,
    a_glx_window_has_a_swap_interval,
    one_pbuffer_is_read_while_another_is_drawn,
    a_pixmap_gets_the_picture,
    contexts_share_lists_and_copy_state,
    an_x_font_draws_as_x_draws_it,
    mistakes_are_x_errors,
    closing_a_display_frees_what_is_current,
    destroyed_windows_leave_nothing_behind,
    each_thread_has_its_own_window,
    a_thread_that_ends_gives_up_its_context,
    an_exit_handler_can_release_a_context_with_drawing_left,
    exit_waits_for_a_shader_that_is_being_compiled,
}

#[test]
fn one_visual_serves_every_request() {
    // Without its own GLX, the server has one visual of depth 24.
    succeed(Xvfb::start_with(&["-extension", "GLX"]).launch(&[], executable()).arg("one_visual"));
}

/// The way of every hardware adapter.
#[test]
fn without_shared_memory_a_swap_chain_shows_the_frames() {
    let server = Xvfb::start_with(&["-extension", "MIT-SHM"]);
    for case in [
        "a_swap_shows_the_frame",
        "a_flush_shows_a_single_buffer",
        "buffers_follow_the_window",
        "a_glx_window_has_a_swap_interval",
        "closing_a_display_frees_what_is_current",
        "destroyed_windows_leave_nothing_behind",
        "each_thread_has_its_own_window",
    ] {
        succeed(server.launch(&[], executable()).arg(case));
    }
    succeed(server.launch(&[], executable()).arg("closed_window")).assert_one_remark("closed");
}

#[test]
fn later_versions_are_refused_in_one_line() {
    check("later_versions").assert_one_remark("OpenGL 3.3");
}

#[test]
fn a_closed_window_is_reported_once_and_is_not_fatal() {
    check("closed_window").assert_one_remark("closed");
}

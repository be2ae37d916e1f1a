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
    the_first_frame_after_a_resize_is_whole,
    a_resize_is_seen_after_drawing_that_was_never_shown,
    a_resize_that_the_program_has_not_seen_leaves_its_frame_alone,
    configs_are_matched_and_sorted,
    a_context_has_the_buffers_of_its_visual,
    a_glx_window_has_a_swap_interval,
    one_pbuffer_is_read_while_another_is_drawn,
    a_pixmap_gets_the_picture,
    a_pixmap_is_written_only_after_drawing,
    contexts_share_lists_and_copy_state,
    an_x_font_draws_as_x_draws_it,
    a_debug_context_says_so,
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

#[test]
fn without_shared_memory_frames_go_through_the_socket() {
    let server = Xvfb::start_with(&["-extension", "MIT-SHM", "-screen", "0", "2200x2200x24"]);
    for case in ["a_pixmap_gets_the_picture", "a_frame_larger_than_any_request_is_shown"] {
        succeed(server.launch(&[], executable()).arg(case));
    }
}

/// The way of every hardware adapter.
#[test]
fn a_swap_chain_shows_the_frames() {
    let server = Xvfb::start();
    let check = |case| succeed(server.launch(&[], executable()).arg(case).env("GOURAUD_TUNING", "hardware"));
    for case in [
        "a_swap_shows_the_frame",
        "a_flush_shows_a_single_buffer",
        "buffers_follow_the_window",
        "the_first_frame_after_a_resize_is_whole",
        "a_glx_window_has_a_swap_interval",
        "closing_a_display_frees_what_is_current",
        "destroyed_windows_leave_nothing_behind",
        "each_thread_has_its_own_window",
    ] {
        check(case);
    }
    check("closed_window").assert_one_remark("closed");
}

#[test]
fn later_versions_are_refused_in_one_line() {
    check("later_versions").assert_one_remark("OpenGL 3.3");
}

#[test]
fn a_closed_window_is_reported_once_and_is_not_fatal() {
    check("closed_window").assert_one_remark("closed");
}

//! EGL. The cases are in `c/egl.c`.

use std::path::PathBuf;

use crate::support::{Outcome, Xvfb, cases, launch, program, succeed};

pub fn executable() -> PathBuf {
    program("egl", &["-lEGL", "-lOpenGL", "-lX11"])
}

fn on_x11(case: &str) -> Outcome {
    succeed(Xvfb::start().launch(&[], executable()).arg(case))
}

fn check(case: &str) -> Outcome {
    succeed(launch(&[], executable()).arg(case))
}

cases! { on_x11:
    a_window_shows_frames_at_its_size,
    the_first_frame_after_a_resize_is_whole,
    a_window_is_drawn_while_the_server_is_grabbed,
    requests_that_mesa_satisfies_are_satisfied,
    a_surface_is_copied_to_a_pixmap,
    a_pixmap_surface_gets_the_picture,
    a_closed_window_is_an_error,
}

cases! { check:
    a_pbuffer_keeps_its_picture_over_a_swap,
    the_default_display_needs_no_x_server,
    a_device_is_found_and_opened,
    a_context_needs_no_surface,
    configs_are_matched_and_sorted,
    a_config_chosen_for_es_1_serves_desktop_gl,
    a_debug_context_says_so,
    a_fence_is_signalled,
    mistakes_have_their_errors,
    terminating_leaves_nothing_behind,
}

#[test]
fn later_versions_are_refused_in_one_line() {
    check("later_versions").assert_one_remark("OpenGL 3.0");
}

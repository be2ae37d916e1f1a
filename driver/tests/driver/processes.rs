//! Forks, signals and exits. The cases are in `c/processes.c`.

use crate::support::{Outcome, Xvfb, cases, program, succeed};

fn check(case: &str) -> Outcome {
    succeed(Xvfb::start().launch(&[], program("processes", &["-lOSMesa", "-lGL", "-lEGL", "-lX11"])).arg(case))
}

cases! { check:
    a_child_can_use_osmesa_once_it_is_released,
    a_child_can_use_glx_once_it_is_released,
    a_child_can_use_its_parents_egl_display,
    other_threads_take_no_signals,
}

#[test]
fn a_child_forked_while_gl_is_in_use_is_refused_in_one_line() {
    check("forked_while_current").assert_one_remark("forked while a context was current");
}

#[test]
fn exit_handlers_do_not_wait_for_the_call_that_a_signal_interrupted() {
    assert_eq!(check("exit_from_a_handler").stdout, "cleaned up\n");
}

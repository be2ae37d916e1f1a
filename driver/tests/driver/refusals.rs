//! Who is told of a refused context. The cases are in `c/refusals.c`.

use std::process::Command;

use crate::support::{first_remark_while_running, launch, program, run, succeed};

const REASON: &str = "refused a request for OpenGL 3.0: Gouraud offers desktop OpenGL up to 2.1";

fn command(options: &[&str], case: &str) -> Command {
    let mut command = launch(options, program("refusals", &["-lOSMesa"]));
    command.arg(case);
    command
}

#[test]
fn a_program_that_works_is_told_only_with_debug() {
    for case in ["falls_back", "keeps_its_first_context"] {
        assert_eq!(succeed(&mut command(&[], case)).remarks(), [""; 0]);
        succeed(&mut command(&["--debug"], case)).assert_one_remark(REASON);
    }
    assert_eq!(run(&mut command(&[], "fails_for_another_reason")).remarks(), [""; 0]);
}

#[test]
fn a_program_that_fails_is_told_once_however_it_ends() {
    for options in [&[][..], &["--debug"]] {
        succeed(&mut command(options, "gives_up")).assert_one_remark(REASON);
        for case in ["aborts", "falls_back_and_fails", "falls_back_and_aborts"] {
            run(&mut command(options, case)).assert_one_remark(REASON);
        }
    }
}

#[test]
fn a_program_that_shows_a_dialog_is_told_while_it_waits() {
    let (said, afterwards) = first_remark_while_running(&mut command(&[], "waits"));
    assert!(said.contains(REASON) && afterwards.remarks().is_empty(), "{said} {afterwards:?}");
}

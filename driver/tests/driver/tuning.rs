//! How frames reach an X window under each tuning, as `c/vulkan_spy.c` sees it.

use std::process::Command;

use crate::glx;
use crate::support::{LAUNCHER, Xvfb, limited, program, succeed};

/// The swap chains that a case of `c/glx.c` makes. The case itself checks what the window shows.
fn swap_chains(case: &str, variables: &[(&str, &str)]) -> Vec<String> {
    let (server, folder) = (Xvfb::start(), tempfile::tempdir().unwrap());
    let spy = program("vulkan_spy", &["-shared", "-fPIC", "-ldl"]);
    std::os::unix::fs::symlink(spy, folder.path().join("libvulkan.so.1")).unwrap();
    let real = succeed(Command::new("cc").arg("-print-file-name=libvulkan.so.1")).stdout;
    let mut command = server.launch(&[], glx::executable());
    command.arg(case).env("LD_LIBRARY_PATH", folder.path()).env("REAL_VULKAN", real.trim());
    succeed(command.envs(variables.iter().copied())).stdout.lines().map(str::to_owned).collect()
}

const HARDWARE: (&str, &str) = ("GOURAUD_TUNING", "hardware");

#[test]
fn only_the_hardware_tuning_has_a_swap_chain() {
    assert_eq!(swap_chains("a_swap_shows_the_frame", &[HARDWARE])[0], "waits");
    assert_eq!(swap_chains("a_swap_shows_the_frame", &[("GOURAUD_TUNING", "software")]), [""; 0]);
}

#[test]
fn a_suboptimal_swap_chain_is_made_again_once() {
    assert_eq!(swap_chains("five_swaps", &[HARDWARE]), ["waits"]);
    assert_eq!(swap_chains("five_swaps", &[HARDWARE, ("SUBOPTIMAL", "1")]), ["waits"; 2]);
}

#[test]
fn a_flush_of_the_front_buffer_does_not_wait_for_the_display() {
    assert_eq!(swap_chains("a_flush_shows_a_single_buffer", &[HARDWARE]).last().unwrap(), "does not wait");
    assert_eq!(swap_chains("flushes_between_swaps", &[HARDWARE]), ["waits", "does not wait", "waits"]);
}

#[test]
fn an_adapter_that_cannot_present_goes_through_main_memory() {
    assert_eq!(swap_chains("a_swap_shows_the_frame", &[HARDWARE, ("NO_PRESENT", "1")]), [""; 0]);
}

#[test]
fn info_names_the_tuning() {
    for tuning in ["hardware", "software"] {
        let said = succeed(limited(LAUNCHER).arg("info").env("GOURAUD_TUNING", tuning)).stdout;
        assert!(said.lines().any(|line| line.split_whitespace().eq(["Tuning", tuning])), "{said}");
    }
}

/// lavapipe would compile on its own thread, while later exit handlers destroy its compiler.
#[test]
fn a_context_that_an_exit_handler_releases_starts_no_work() {
    assert_eq!(swap_chains("exits_with_work_left", &[("NOTE_SUBMISSIONS", "1")]).last().unwrap(), "exits");
}

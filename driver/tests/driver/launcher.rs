//! The `gouraud` command.

use std::fs;
use std::os::unix::fs::{PermissionsExt, chown, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::support::{
    LAUNCHER, Xvfb, driver, first_remark_while_running, launch, limited, program, run, screenshot, succeed,
};
use crate::{egl, glx, osmesa};

#[test]
fn the_programs_arguments_and_status_pass_through() {
    let outcome = run(launch(&[], "sh").args(["-c", "echo $0 $1; exit 42", "--debug", "--"]));
    assert_eq!((outcome.status, &*outcome.stdout), (Some(42), "--debug --\n"));
}

#[test]
fn a_missing_program_is_named() {
    let outcome = run(&mut launch(&[], "no-such-program"));
    assert_eq!(outcome.status, Some(127));
    outcome.assert_one_remark("no-such-program");
}

#[test]
fn a_screenshot_is_the_chosen_frame_on_every_window_system() {
    let server = Xvfb::start();
    for (program, case) in [
        (osmesa::executable(), "three_frames"),
        (glx::executable(), "three_frames"),
        (glx::executable(), "three_single_buffered_frames"),
        (egl::executable(), "three_frames"),
        (egl::executable(), "three_pbuffer_frames"),
    ] {
        let picture = screenshot(2, |options| {
            let mut command = server.launch(options, &program);
            command.arg(case);
            command
        });
        let seen = (picture.width, picture.height, picture.pixel(7, 0), picture.pixel(0, 5));
        assert_eq!(seen, (8, 6, [0, 0, 2, 255], [255, 0, 0, 255]), "{program:?} {case}");
    }
}

#[test]
fn a_screenshot_that_cannot_be_taken_is_explained() {
    let folder = TempDir::new().unwrap();
    let attempt =
        |options: &[&str]| run(launch(options, osmesa::executable()).arg("three_frames").current_dir(&folder));
    let too_late = attempt(&["--screenshot", "frame.png", "--frame", "4"]);
    too_late.assert_one_remark("after 3 of 4 frames");
    assert_eq!(too_late.status, Some(3));
    attempt(&["--screenshot", "missing/frame.png"]).assert_one_remark("a folder that exists");
    let unwritable = attempt(&["--screenshot", "/dev/full"]);
    unwritable.assert_one_remark("cannot save");
    assert_eq!(unwritable.status, Some(1));
    assert_eq!(attempt(&["--screenshot", "frame.png", "--frame", "0"]).status, Some(2));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn gl_errors_are_reported_only_with_debug() {
    let outcome = |options| succeed(launch(options, osmesa::executable()).arg("a_gl_error"));
    assert_eq!(outcome(&[]).remarks(), [""; 0]);
    let said = outcome(&["--debug"]).stderr;
    assert!(said.contains("glLineWidth") && said.contains("-1"), "{said}");
}

#[test]
fn every_name_that_loaders_try_leads_to_the_driver() {
    // PyOpenGL's first choice, GLFW's and VTK's two, and the name in the driver's header, which ctypes reads.
    let header = succeed(Command::new("objdump").arg("-p").arg(driver())).stdout;
    let own = header.lines().find_map(|line| line.trim().strip_prefix("SONAME")).unwrap().trim();
    for name in ["libOSMesa.so", "libOSMesa.so.8", "libOSMesa.so.6", own] {
        let said = succeed(launch(&[], program("loader", &["-ldl"])).arg(name)).stdout;
        assert!(said.starts_with("Gouraud"), "{name} gives {said}");
    }
}

#[test]
fn a_program_that_loads_another_gl_is_reported() {
    // A wrapper script that drops the search path. The program goes on until its input is closed.
    let mut wrapper = launch(&[], "sh");
    wrapper.args(["-c", "LD_LIBRARY_PATH= \"$0\" libOSMesa.so.8; true"]).arg(program("loader", &["-ldl"]));
    let (said, afterwards) = first_remark_while_running(&mut wrapper);
    assert!(said.contains("loader has loaded another OpenGL") && said.contains("/libOSMesa.so.8"), "{said}");
    assert!(afterwards.stdout.starts_with("llvmpipe"));
}

#[test]
fn info_has_the_adapter_version_and_limits() {
    let said = succeed(limited(LAUNCHER).arg("info")).stdout;
    let value = |name| said.lines().find_map(|line| line.strip_prefix(name)).unwrap_or_else(|| panic!("{said}")).trim();
    assert!(
        value("GL_RENDERER").contains(value("Adapter"))
            && value("GL_VERSION").starts_with(&gouraud_settings::version::read().unwrap().to_string()),
        "{said}"
    );
    assert_eq!(value("GL_MAX_LIGHTS"), "8");
}

/// A prefix with only `bin/gouraud` in it, and the folder where the driver belongs.
fn prefix() -> (TempDir, PathBuf) {
    let prefix = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let library = prefix.path().join("lib/gouraud");
    fs::create_dir_all(&library).unwrap();
    fs::create_dir(prefix.path().join("bin")).unwrap();
    fs::hard_link(LAUNCHER, prefix.path().join("bin/gouraud")).unwrap();
    (prefix, library.join("libgouraud_driver.so"))
}

fn installed(prefix: &Path, program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = limited(prefix.join("bin/gouraud"));
    command.env_remove("GOURAUD_DRIVER").env("XDG_CACHE_HOME", prefix).env("TMPDIR", prefix).arg("run").arg(program);
    command
}

#[test]
fn without_a_working_driver_the_program_does_not_run() {
    let (prefix, library) = prefix();
    let refusal = |words| {
        let outcome = run(installed(prefix.path(), "echo").arg("ran"));
        assert_eq!((outcome.status, &*outcome.stdout), (Some(125), ""));
        outcome.assert_one_remark(words);
    };
    refusal("cargo build --release");
    fs::write(&library, "not a library").unwrap();
    refusal("does not load");
    fs::remove_file(&library).unwrap();
    symlink(driver(), &library).unwrap();
    // Mesa has no colour-index mode, so this passes only on the driver.
    succeed(installed(prefix.path(), osmesa::executable()).arg("color_index_is_one_byte_a_pixel"));
}

#[test]
fn links_are_kept_out_of_folders_that_others_can_write_to() {
    let (prefix, library) = prefix();
    symlink(driver(), library).unwrap();
    let cache = prefix.path().join("gouraud");
    fs::create_dir(&cache).unwrap();
    fs::set_permissions(&cache, fs::Permissions::from_mode(0o777)).unwrap();
    let search_path = succeed(installed(prefix.path(), "printenv").arg("LD_LIBRARY_PATH")).stdout;
    assert!(Path::new(search_path.trim()).join("libOSMesa.so.8").exists(), "{search_path}");
    assert_eq!(fs::read_dir(&cache).unwrap().count(), 0);
}

#[test]
fn a_program_of_another_architecture_is_refused() {
    let folder = TempDir::new().unwrap();
    let (program, mut bytes) = (folder.path().join("foreign"), fs::read(osmesa::executable()).unwrap());
    // Byte 4 of an ELF file is 1 for 32 bits, and byte 18 is the machine: ARM, then x86.
    for (machine, words) in [(40, "another architecture"), (3, "`make i686` builds one")] {
        (bytes[4], bytes[18]) = (1, machine);
        fs::write(&program, &bytes).unwrap();
        run(&mut launch(&[], &program)).assert_one_remark(words);
    }
}

#[test]
fn mujoco_is_led_to_draw_offscreen_where_there_is_no_display() {
    let choice = |given: &[(&str, &str)]| {
        let mut command = launch(&[], "printenv");
        command.arg("MUJOCO_GL").env_remove("MUJOCO_GL").env_remove("PYOPENGL_PLATFORM");
        run(command.envs(given.iter().copied())).stdout
    };
    assert_eq!(choice(&[]), "osmesa\n");
    assert_eq!(choice(&[("PYOPENGL_PLATFORM", "egl")]), "egl\n");
    assert_eq!(choice(&[("MUJOCO_GL", "glfw")]), "glfw\n");
    assert_eq!(choice(&[("DISPLAY", ":99")]), "");
}

#[test]
fn a_setgid_program_runs_without_its_group() {
    let folder = TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let game = folder.path().join("game");
    succeed(Command::new("cp").arg(program("loader", &["-ldl"])).arg(&game));
    // Root may give a file any group, and other users one of their own.
    let own = succeed(Command::new("id").arg("-G")).stdout;
    let mut others = own.split_whitespace().skip(1).map(|group| group.parse().unwrap()).chain([60]);
    assert!(others.any(|group| chown(&game, None, Some(group)).is_ok()), "this test needs root or a second group");
    fs::set_permissions(&game, fs::Permissions::from_mode(0o2755)).unwrap();
    let outcome = succeed(launch(&[], &game).arg("libOSMesa.so.8"));
    outcome.assert_one_remark("runs without its group");
    assert!(outcome.stdout.starts_with("Gouraud"), "{outcome:?}");
}

#[test]
fn without_an_adapter_everything_says_what_to_install() {
    let (server, advice) = (Xvfb::start(), "mesa-vulkan-drivers");
    let fail = |command: &mut Command| run(command.env("WGPU_ADAPTER_NAME", "no such adapter"));
    fail(limited(LAUNCHER).arg("info")).assert_one_remark(advice);
    for program in [osmesa::executable(), glx::executable(), egl::executable()] {
        let outcome = fail(server.launch(&[], program).arg("three_frames"));
        assert_eq!(outcome.status, Some(1), "the program should have seen the failure: {outcome:?}");
        outcome.assert_one_remark(advice);
    }
}

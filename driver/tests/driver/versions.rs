//! The version of OpenGL as a setting. The cases are in `c/versions.c`.

use std::path::PathBuf;

use gouraud::{GlVersion, Picture, snapshot};

use crate::support::{LAUNCHER, Xvfb, launch, limited, program, run, succeed};

fn executable() -> PathBuf {
    program("versions", &["-lOSMesa", "-lGL", "-lEGL", "-lX11"])
}

#[test]
fn each_window_system_gives_2_1_only_if_it_is_set_and_otherwise_names_the_setting() {
    let server = Xvfb::start();
    for case in ["osmesa", "glx", "egl"] {
        let outcome = succeed(server.launch(&["--gl", "2.1"], executable()).arg(case).env("GOURAUD_GL", "1.5"));
        assert_eq!((outcome.stdout.trim(), outcome.remarks().len()), ("2.1", 0));
        let outcome = succeed(server.launch(&[], executable()).arg(case).env("GOURAUD_GL", "1.5"));
        assert_eq!(outcome.stdout.trim(), "no");
        outcome.assert_one_remark("--gl 2.1");
    }
}

#[test]
fn the_first_shader_function_at_1_5_names_the_setting() {
    let outcome = succeed(launch(&["--gl", "1.5"], executable()).arg("calls_shader_functions"));
    outcome.assert_one_remark("called glCreateShader, but this run offers OpenGL 1.5. For 2.1, pass --gl 2.1");
}

#[test]
fn an_unknown_version_is_refused() {
    let outcome = run(launch(&[], "true").env("GOURAUD_GL", "3.3"));
    assert_eq!(outcome.status, Some(125));
    outcome.assert_one_remark("accepted: 1.5, 2.1");
}

#[test]
fn a_reference_keeps_the_version_that_drew_it() {
    let folder = tempfile::tempdir().unwrap();
    let reference = folder.path().join("a.png");
    let test = |options: &[&str], variable: &str| {
        let mut command = limited(LAUNCHER);
        command.arg("test").args(options).arg("--reference").arg(&reference).arg("--").arg(executable()).arg("adapts");
        run(command.env("GOURAUD_GL", variable)).status.unwrap()
    };
    Picture::new(1, 1, vec![255, 0, 0, 255]).unwrap().save_png(&reference).unwrap();
    assert_eq!([test(&[], "2.1"), test(&["--gl=2.1"], ""), test(&["--gl=2.1", "--update"], "")], [0, 1, 0]);
    assert_eq!((snapshot::version_of(&reference), test(&[], "1.5")), (Ok(Some(GlVersion::V2_1)), 0));
    assert_eq!(Picture::load_png(&reference).unwrap().rgba, [0, 255, 0, 255]);

    std::fs::remove_file(&reference).unwrap();
    assert_eq!((test(&["--update"], "2.1"), snapshot::version_of(&reference)), (0, Ok(Some(GlVersion::V2_1))));
}

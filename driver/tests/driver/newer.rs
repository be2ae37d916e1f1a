//! Functions beyond our version. The cases are in `c/newer.c`.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use crate::support::{Xvfb, driver, program, succeed};

#[test]
fn each_call_gives_zero_and_an_error_that_debug_explains() {
    let (server, executable) = (Xvfb::start(), program("newer", &["-lOSMesa", "-lGL", "-lEGL", "-lX11", "-Wl,-z,now"]));
    for case in ["linked", "found_through_glx", "found_through_egl"] {
        assert_eq!(succeed(server.launch(&[], &executable).arg(case)).remarks(), [""; 0]);
        let outcome = succeed(server.launch(&["--debug"], &executable).arg(case));
        let said = outcome.remarks();
        assert!(
            said.len() == 3 && said[0].contains("glIsTransformFeedback") && said[1].contains("glGetStringi"),
            "{said:?}"
        );
    }
}

fn exports(library: &Path) -> BTreeSet<String> {
    let listing = succeed(Command::new("nm").args(["-D", "--defined-only", "-j"]).arg(library)).stdout;
    listing.lines().map(str::to_owned).collect()
}

#[test]
fn whatever_links_with_mesas_osmesa_links_with_ours() {
    let mesa = exports(Path::new(succeed(Command::new("cc").arg("-print-file-name=libOSMesa.so")).stdout.trim()));
    assert!(mesa.contains("glCreateProgram"));
    assert_eq!(mesa.difference(&exports(&driver())).collect::<Vec<_>>(), [""; 0]);
}

//! `make install` and `make deb`.

use crate::support::*;
use std::path::Path;
use std::process::Command;

/// With the test build in place of the release one.
fn make(target: &str) -> Command {
    let mut make = limited("make");
    make.args(["-o", "all", target, "-C"]).arg(in_repository(""));
    make.args([format!("LAUNCHER={LAUNCHER}"), format!("DRIVER={}", driver().display())]);
    make
}

/// An installed program, with nothing that leads back to the build.
fn installed(program: &Path) -> Command {
    let mut command = limited(program);
    command.env_remove("GOURAUD_DRIVER").current_dir("/");
    command
}

fn files(root: &Path) -> Vec<String> {
    let listing =
        succeed(Command::new("find").args([".", "-not", "-type", "d", "-not", "-path", "*/share/*"]).current_dir(root));
    let mut files: Vec<_> = listing.stdout.lines().map(str::to_owned).collect();
    files.sort();
    files
}

#[test]
fn an_installation_works_by_itself_and_uninstalls() {
    let (folder, xvfb) = (tempfile::tempdir().unwrap(), Xvfb::start());
    let prefix = folder.path().join("my prefix");
    succeed(make("install").arg(format!("PREFIX={}", prefix.display())));

    let cache = folder.path().join("cache");
    let mut glxinfo = installed(&prefix.join("bin/gouraud"));
    glxinfo
        .args(["run", "--fixed-clock", "--", "glxinfo", "-B"])
        .env("DISPLAY", &xvfb.display)
        .env("XDG_CACHE_HOME", &cache);
    assert!(succeed(&mut glxinfo).stdout.contains("renderer string: Gouraud"));
    assert!(!cache.join("gouraud").exists(), "the installed links should serve");

    // The porting guide's example.
    let guide = std::fs::read_to_string(in_repository("docs/porting.md")).unwrap();
    std::fs::write(folder.path().join("red.c"), guide.split("```c\n").nth(1).unwrap().split("```").next().unwrap())
        .unwrap();
    let mut cc = Command::new("sh");
    cc.args(["-c", "eval cc red.c -o red $(pkg-config --cflags --libs gouraud)"]).current_dir(&folder);
    succeed(cc.env("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig")));
    assert_eq!(succeed(&mut installed(&folder.path().join("red"))).stdout, "red is 255\n");

    succeed(make("uninstall").arg(format!("PREFIX={}", prefix.display())));
    assert_eq!(files(&prefix), [""; 0]);
}

#[test]
fn the_package_holds_what_install_stages_and_nothing_where_the_system_looks_for_gl() {
    let folder = tempfile::tempdir().unwrap();
    let [staged, unpacked] = ["staged", "unpacked"].map(|name| folder.path().join(name));
    succeed(make("install").args(["PREFIX=/usr".to_owned(), format!("DESTDIR={}", staged.display())]));
    let expected = [
        "bin/gouraud",
        "include/gouraud.h",
        "lib/gouraud/egl_gouraud.json",
        "lib/gouraud/libEGL_gouraud.so.0",
        "lib/gouraud/libGLX_gouraud.so.0",
        "lib/gouraud/libOSMesa.so",
        "lib/gouraud/libOSMesa.so.6",
        "lib/gouraud/libOSMesa.so.7",
        "lib/gouraud/libOSMesa.so.8",
        "lib/gouraud/libOSMesa.so.8.0.0",
        "lib/gouraud/libgouraud_clock.so",
        "lib/gouraud/libgouraud_driver.so",
        "lib/pkgconfig/gouraud.pc",
    ];
    assert_eq!(files(&staged), expected.map(|file| format!("./usr/{file}")));
    assert!(std::fs::read_to_string(staged.join("usr/lib/pkgconfig/gouraud.pc")).unwrap().starts_with("prefix=/usr\n"));

    succeed(make("deb").arg(format!("TARGET_DIR={}", folder.path().display())));
    succeed(Command::new("sh").args(["-c", "dpkg-deb --extract gouraud_*.deb unpacked"]).current_dir(&folder));
    assert_eq!(files(&unpacked), files(&staged));
    assert!(succeed(installed(&unpacked.join("usr/bin/gouraud")).arg("info")).stdout.contains("Gouraud on"));
}

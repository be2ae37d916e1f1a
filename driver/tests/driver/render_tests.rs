//! `gouraud test` for one program.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, Stdio};

use gouraud::Picture;
use tempfile::TempDir;

use crate::support::{LAUNCHER, Outcome, driver, limited, run};
use crate::{glx, osmesa};

/// Has `./frames`, which needs no display. Frame N of its three has N as the blue of most pixels.
pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        symlink(osmesa::executable(), folder.path().join("frames")).unwrap();
        Self(folder)
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = limited(LAUNCHER);
        command.arg("test").args(words.split(' ')).current_dir(&self.0).env_remove(gouraud::snapshot::UPDATE_VARIABLE);
        command
    }

    #[track_caller]
    pub fn expect(&self, status: i32, words: &str, said: &str) -> Outcome {
        check(&mut self.command(words), status, said)
    }

    pub fn script(&self, options: &str, script: &str) -> Command {
        let mut command = self.command(&format!("--reference a.png {options} -- /bin/sh -c"));
        command.arg(script);
        command
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }
}

#[track_caller]
pub fn check(command: &mut Command, status: i32, said: &str) -> Outcome {
    let outcome = run(command);
    assert!(outcome.status == Some(status) && outcome.stderr.contains(said), "not {status} and {said:?}: {outcome:?}");
    outcome
}

fn is_alive(process: &str) -> bool {
    Path::new("/proc").join(process.trim()).exists()
}

#[test]
fn a_reference_is_made_matched_and_missed() {
    let folder = Folder::new();
    let expect = |status, options, said| {
        folder.expect(status, &format!("--reference in/a.png {options} -- ./frames three_frames"), said);
        [folder.has("in/a.png"), folder.has("in/a.actual.png"), folder.has("in/a.diff.png")]
    };
    assert_eq!(expect(125, "--frame 2", "run again with --update"), [false, true, false]);
    assert_eq!(expect(0, "--frame 2 --update", "is now in/a.png"), [true, false, false]);
    assert_eq!(Picture::load_png(folder.0.path().join("in/a.png")).unwrap().pixel(7, 0), [0, 0, 2, 255]);
    assert_eq!(expect(1, "--frame 3 --tolerance 0", "36 pixels differ"), [true; 3]);
    assert_eq!(expect(0, "--frame 3", "matches"), [true, false, false]);
    expect(1, "--frame 3 --tolerance 0 --share 0.7", "differ");
    expect(0, "--frame 3 --tolerance 0 --share 0.75", "matches");
    folder.write("in/a.png", "no picture");
    expect(125, "--frame 2", "damaged");
    expect(0, "--frame 2 --update", "is now");
    expect(2, "--share 2", "from 0 to 1");
    expect(2, "--timeout 0", "more than 0");
    assert_eq!(fs::read_dir(folder.0.path().join("in")).unwrap().count(), 1);
}

#[test]
fn a_failed_run_is_explained_and_replaces_nothing() {
    let folder = Folder::new();
    folder.write("a.png", "old");
    folder.write("a.actual.png", "stale");
    folder.expect(125, "--reference a.png --update --frame 4 -- ./frames three_frames", "status 3 before frame 4");
    folder.expect(127, "--reference a.png --update -- no-such-program", "cannot run no-such-program");
    folder.expect(126, "--reference a.png --update -- ./a.png", "cannot run ./a.png");
    check(&mut folder.script("--update", "exit 0"), 125, "ended with status 0 before frame 1");
    check(&mut folder.script("--update", "kill -SEGV $$"), 125, "crashed (signal: 11");
    check(&mut folder.script("--update --timeout 0.3", "sleep 100"), 125, "passed the timeout of 300ms");
    assert!(folder.read("a.png") == b"old" && !folder.has("a.actual.png"));
}

#[test]
fn glxgears_repeats_on_a_private_display() {
    let folder = Folder::new();
    folder.expect(0, "--reference a.png --frame 30 --update -- glxgears", "is now");
    folder.expect(0, "--reference a.png --frame 30 --tolerance 0 -- glxgears", "matches");
    folder.expect(1, "--reference a.png --frame 31 -- glxgears", "pixels differ");
}

#[test]
fn xvfb_is_started_only_for_a_program_that_connects_and_ends_with_it() {
    let folder = Folder::new();
    symlink(glx::executable(), folder.0.path().join("window")).unwrap();
    let with_path = |script, status, said| {
        check(folder.script("--update", script).env("PATH", folder.0.path()).args(["sh"]), status, said);
    };
    // `timeout` has to be found too.
    symlink("/usr/bin/timeout", folder.0.path().join("timeout")).unwrap();
    with_path("./window three_frames", 125, "apt-get install xvfb");
    folder.write("Xvfb", "#!/bin/sh\necho $$ >server\nexec /usr/bin/Xvfb \"$@\"");
    fs::set_permissions(folder.0.path().join("Xvfb"), fs::Permissions::from_mode(0o755)).unwrap();
    with_path("./frames three_frames", 0, "is now");
    assert!(!folder.has("server"));
    with_path("XAUTHORITY=/dev/null ./window three_frames", 125, "ended with status 1");
    with_path("./window three_frames", 0, "matches");
    assert!(!is_alive(&String::from_utf8(folder.read("server")).unwrap()));
}

#[test]
fn no_process_is_left_behind() {
    const DAEMON: &str = "(setsid sleep 100 & echo $!)";
    let folder = Folder::new();
    for (options, rest, status) in
        [("--update", "./frames three_frames; sleep 100", 0), ("--timeout 2", "sleep 9", 125)]
    {
        assert!(!is_alive(&check(&mut folder.script(options, &format!("{DAEMON}; {rest}")), status, "").stdout));
    }

    let mut launcher = Command::new(LAUNCHER);
    launcher.args(["test", "--reference", "a.png", "--", "sh", "-c", &format!("{DAEMON}; sleep 100")]);
    launcher.env("GOURAUD_DRIVER", driver()).env("XDG_CACHE_HOME", folder.0.path()).current_dir(&folder.0);
    let (mut running, mut daemon) = (launcher.stdout(Stdio::piped()).spawn().unwrap(), String::new());
    BufReader::new(running.stdout.take().unwrap()).read_line(&mut daemon).unwrap();
    assert!(is_alive(&daemon));
    // SAFETY: the process is our child, and has not been waited for.
    unsafe { libc::kill(running.id() as libc::pid_t, libc::SIGTERM) };
    assert_eq!(running.wait().unwrap().signal(), Some(libc::SIGTERM));
    assert!(!is_alive(&daemon));
}

#[test]
fn several_frames_come_from_one_run_and_masks_leave_parts_out() {
    let folder = Folder::new();
    let said = folder.expect(0, "--reference a.png --frame 3,1 --update -- ./frames three_frames", "is now a-1.png");
    assert_eq!(said.remarks().len(), 2);
    let blue = |name| Picture::load_png(folder.0.path().join(name)).unwrap().pixel(7, 0)[2];
    assert_eq!([blue("a-1.png"), blue("a-3.png")], [1, 3]);
    // All but the red quarter differs.
    let expect = |status, masks, said| {
        folder.expect(
            status,
            &format!("--reference a-1.png --frame 3 --tolerance 0 {masks} -- ./frames three_frames"),
            said,
        )
    };
    expect(1, "--mask 0,0,8,3", "12 pixels differ, from (4, 3) to (7, 5)");
    expect(0, "--mask 0,0,8,3 --mask 4,3,99,99", "matches");
    expect(125, "--mask 0,0,8,6", "leave nothing");
}

#[test]
fn a_full_disk_is_no_damage_and_costs_no_file() {
    let folder = Folder::new();
    folder.expect(0, "--reference a.png --update -- ./frames three_frames", "is now");
    let old = folder.read("a.png");
    // Files may not grow, and nothing can be made in /proc.
    let mut full = limited("sh");
    full.args([
        "-c",
        "exec \"$0\" run --screenshot a.png -- sh -c 'trap \"\" XFSZ; ulimit -f 0; ./frames three_frames'",
        LAUNCHER,
    ]);
    check(full.env("MESA_SHADER_CACHE_DISABLE", "true").current_dir(&folder.0), 1, "cannot save");
    assert_eq!((folder.read("a.png"), fs::read_dir(&folder.0).unwrap().count()), (old, 2));
    let unwritten = folder.expect(125, "--reference /proc/a.png --update -- ./frames three_frames", "cannot write");
    fs::create_dir(folder.0.path().join("a.actual.png")).unwrap();
    let unsaved =
        folder.expect(1, "--reference a.png --frame 3 --tolerance 0 -- ./frames three_frames", "cannot be saved");
    assert!(!unwritten.stderr.contains("damaged") && !unsaved.stderr.contains("damaged"));
}

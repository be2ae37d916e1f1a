//! Compiles small C programs, and runs them through the launcher, with a private X server where they need one.

use std::collections::HashMap;
use std::ffi::OsStr;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Arc, LazyLock, Mutex, OnceLock};

pub use crate::xvfb::Xvfb;

/// The launcher that cargo built for these tests.
pub const LAUNCHER: &str = env!("CARGO_BIN_EXE_gouraud");
/// For files that may stay between runs.
const SCRATCH: &str = env!("CARGO_TARGET_TMPDIR");

/// `make test-i686` sets it to a driver that has a 32-bit one beside it. The C programs are then built for 32 bits.
const I686_VARIABLE: &str = "GOURAUD_TEST_I686";

/// The driver that cargo built for these tests. Only `cargo build` puts one beside the launcher, and that may be stale.
pub fn driver() -> PathBuf {
    let own = || Path::new(LAUNCHER).with_file_name("deps/libgouraud_driver.so");
    std::env::var_os(I686_VARIABLE).map_or_else(own, PathBuf::from)
}

/// A path in the repository.
pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// Compiles `driver/tests/driver/c/NAME.c`, once, with linker options such as `-lOSMesa`.
pub fn program(name: &str, libraries: &[&str]) -> PathBuf {
    compile(&format!("driver/tests/driver/c/{name}.c"), libraries)
}

/// Compiles a C file of the repository, once. `-lgouraud_driver` links it to the driver directly.
pub fn compile(source: &str, libraries: &[&str]) -> PathBuf {
    static BUILT: LazyLock<Mutex<HashMap<String, Arc<OnceLock<PathBuf>>>>> = LazyLock::new(Mutex::default);
    let built = BUILT.lock().unwrap().entry(source.to_owned()).or_default().clone();
    let build = || {
        let (source, driver) = (in_repository(source), driver());
        let (executable, folder) = (Path::new(SCRATCH).join(source.file_stem().unwrap()), driver.parent().unwrap());
        // Renamed into place, for test runners that use several processes.
        let draft = executable.with_extension(std::process::id().to_string());
        let mut cc = Command::new("cc");
        cc.args(["-Wall", "-Werror", "-g", "-pthread", "-I"]).arg(in_repository("include")).arg(source);
        cc.arg("-o").arg(&draft).args(libraries).arg("-lm").args(std::env::var_os(I686_VARIABLE).map(|_| "-m32"));
        if libraries.contains(&"-lgouraud_driver") {
            cc.arg("-L").arg(folder).arg(format!("-Wl,-rpath,{}", folder.display()));
        }
        succeed(&mut cc);
        std::fs::rename(draft, &executable).unwrap();
        executable
    };
    built.get_or_init(build).clone()
}

/// `program` under a time limit, with no X display and the system's own GL.
pub fn limited(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new("timeout");
    command.args(["-k", "5", "300"]).arg(program).stdin(Stdio::null());
    // Cargo's search path leads to the driver beside the launcher.
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("LD_LIBRARY_PATH");
    command.env("GOURAUD_DRIVER", driver()).env("XDG_CACHE_HOME", SCRATCH).env("XDG_RUNTIME_DIR", SCRATCH);
    command
}

/// `gouraud run OPTIONS -- PROGRAM`. Add the program's arguments, and `DISPLAY` if it needs one.
pub fn launch(options: &[&str], program: impl AsRef<OsStr>) -> Command {
    let mut command = limited(LAUNCHER);
    command.arg("run").args(options).arg("--").arg(program);
    command
}

/// How a command ended.
#[derive(Debug)]
pub struct Outcome {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// The lines that the driver or launcher wrote.
    pub fn remarks(&self) -> Vec<&str> {
        self.stderr.lines().filter_map(|line| line.strip_prefix("gouraud: ")).collect()
    }

    /// Checks that they wrote one line, with `words` in it.
    #[track_caller]
    pub fn assert_one_remark(&self, words: &str) {
        assert!(matches!(self.remarks()[..], [only] if only.contains(words)), "not one line with {words:?}: {self:?}");
    }
}

/// Runs a command to its end.
pub fn run(command: &mut Command) -> Outcome {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Outcome { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// Waits for the driver's or launcher's first line from a command that runs until its input ends, and then ends it.
pub fn first_remark_while_running(command: &mut Command) -> (String, Outcome) {
    let mut running = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(running.stderr.take().unwrap()).lines().map(Result::unwrap);
    let first = lines.find(|line| line.starts_with("gouraud: ")).expect("nothing was said");
    let output = running.wait_with_output().unwrap();
    let (stdout, stderr) = (String::from_utf8(output.stdout).unwrap(), lines.collect::<Vec<_>>().join("\n"));
    (first, Outcome { status: output.status.code(), stdout, stderr })
}

/// Runs a command that must end with status 0, and with no panic caught on the way.
#[track_caller]
pub fn succeed(command: &mut Command) -> Outcome {
    let outcome = run(command);
    let Outcome { status, stdout, stderr } = &outcome;
    assert!(*status == Some(0) && !stderr.contains("panicked"), "{command:?} ended with {status:?}:\n{stdout}{stderr}");
    outcome
}

/// Runs the calling test again in a process of its own, with these variables and a time limit, and there runs `body`.
#[track_caller]
pub fn in_own_process(variables: &[(&str, &str)], body: impl FnOnce()) {
    const MARK: &str = "GOURAUD_TEST_IS_ALONE";
    if std::env::var_os(MARK).is_some() {
        return body();
    }
    let mut command = limited(std::env::current_exe().unwrap());
    command.args(["--exact", "--nocapture", std::thread::current().name().unwrap()]);
    let outcome = succeed(command.env(MARK, "1").env_remove("GOURAUD_DEBUG").envs(variables.iter().copied()));
    assert!(outcome.stdout.contains(" 1 passed"), "{outcome:?}");
}

/// Frame number `frame` of the command that `launch` makes from the launcher's options.
#[track_caller]
pub fn screenshot(frame: u32, launch: impl FnOnce(&[&str]) -> Command) -> gouraud::Picture {
    let folder = tempfile::tempdir().unwrap();
    succeed(launch(&["--screenshot", "frame.png", "--frame", &frame.to_string()]).current_dir(&folder));
    gouraud::Picture::load_png(folder.path().join("frame.png")).unwrap()
}

impl Xvfb {
    /// `launch`, on this server.
    pub fn launch(&self, options: &[&str], program: impl AsRef<OsStr>) -> Command {
        let mut command = launch(options, program);
        command.env("DISPLAY", &self.display);
        command
    }
}

/// Makes a test of each named case of a C program (see `c/check.h`). `$run` takes the case's name.
macro_rules! cases {
    ($run:ident: $($case:ident),* $(,)?) => {$(
        #[test]
        fn $case() {
            let outcome = $run(stringify!($case));
            assert_eq!(outcome.remarks(), [""; 0], "the driver should have had nothing to say");
        }
    )*};
}
pub(crate) use cases;

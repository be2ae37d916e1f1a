//! `gouraud run`: sets the variables that lead the loaders to the driver, and becomes the program.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Refusal, links, variables, watcher};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Report each GL error, and warn of common mistakes
    #[arg(long)]
    debug: bool,
    /// Save one frame as a PNG file, and end the program
    #[arg(long, value_name = "FILE.png")]
    screenshot: Option<PathBuf>,
    /// The frame to save, counted from 1 [default: 1]
    #[arg(long, value_name = "N", requires = "screenshot", value_parser = clap::value_parser!(u64).range(1..))]
    frame: Option<u64>,
    /// The program and its arguments
    #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
    command: Vec<OsString>,
}

/// Returns only if the program could not be started.
pub(crate) fn run(options: Options) -> Result<(), Refusal> {
    let driver = links::find_driver()?;
    let folder = links::folder_for(&driver)?;
    let program = Path::new(&options.command[0]);
    if let Some(file) = locate(program) {
        check_architecture(&file, &driver)?;
        keep_identity(&file)?;
    }

    let mut search_path = folder.clone().into_os_string();
    // An empty entry would mean the working directory.
    if let Some(rest) = std::env::var_os("LD_LIBRARY_PATH").filter(|rest| !rest.is_empty()) {
        search_path.extend([":".into(), rest]);
    }
    let mut command = Command::new(program);
    command.args(&options.command[1..]).env("LD_LIBRARY_PATH", search_path);
    command
        .env("__GLX_VENDOR_LIBRARY_NAME", "gouraud")
        .env("__EGL_VENDOR_LIBRARY_FILENAMES", folder.join(links::EGL_VENDOR));
    for (name, _) in std::env::vars_os() {
        if name.as_encoded_bytes().starts_with(b"__GLX_FORCE_VENDOR_LIBRARY_") {
            command.env_remove(name);
        }
    }
    if options.debug {
        command.env(variables::DEBUG, "1");
    }
    if let Some(file) = options.screenshot {
        // The program may change its working directory.
        let file = std::path::absolute(file)?;
        if file.is_dir() || !file.parent().is_some_and(Path::is_dir) {
            return Err(format!("--screenshot {}: needs a file name in a folder that exists", file.display()).into());
        }
        command.env(variables::SCREENSHOT, file).env(variables::FRAME, options.frame.unwrap_or(1).to_string());
    }
    command.envs(watcher::start().map(|note| (variables::NOTE, note)));
    let error = command.exec();
    let status = if error.kind() == ErrorKind::NotFound { 127 } else { 126 };
    Err(Refusal { message: format!("cannot run {}: {error}", program.display()), status })
}

/// The file that `exec` will run.
fn locate(program: &Path) -> Option<PathBuf> {
    if program.as_os_str().as_encoded_bytes().contains(&b'/') {
        return Some(program.to_owned());
    }
    let is_executable = |file: &PathBuf| fs::metadata(file).is_ok_and(|it| it.is_file() && it.mode() & 0o111 != 0);
    std::env::split_paths(&std::env::var_os("PATH")?).map(|folder| folder.join(program)).find(is_executable)
}

/// The loader of such a program would pass over the driver, and leave it on the system's GL without a word.
fn check_architecture(program: &Path, driver: &Path) -> Result<(), Refusal> {
    if architecture(program).is_some_and(|own| Some(own) != architecture(driver)) {
        return Err(format!("{} is built for another architecture than {}", program.display(), driver.display()).into());
    }
    Ok(())
}

/// The loader ignores our variables in a program that gains a user or group. Games have one only for their high scores.
fn keep_identity(program: &Path) -> Result<(), Refusal> {
    let Ok(file) = fs::metadata(program) else { return Ok(()) };
    // SAFETY: neither call can fail.
    let (user, group) = unsafe { (libc::getuid(), libc::getgid()) };
    let (kind, gain) = match file.mode() {
        mode if mode & libc::S_ISUID != 0 && file.uid() != user => ("setuid", "owner's rights"),
        mode if mode & libc::S_ISGID != 0 && file.gid() != group => ("setgid", "group"),
        _ => return Ok(()),
    };
    let [on, unused]: [libc::c_ulong; 2] = [1, 0];
    // SAFETY: the call takes no pointer.
    if unsafe { libc::prctl(libc::PR_SET_NO_NEW_PRIVS, on, unused, unused, unused) } != 0 {
        return Err(format!("{} is {kind}, so it would ignore the driver; run a plain copy", program.display()).into());
    }
    eprintln!("gouraud: {} is {kind}, and runs without its {gain} so that it can load the driver", program.display());
    Ok(())
}

/// An ELF file's word size and machine.
fn architecture(file: &Path) -> Option<[u8; 3]> {
    let mut header = [0; 20];
    File::open(file).ok()?.read_exact(&mut header).ok()?;
    header.starts_with(b"\x7fELF").then_some([header[4], header[18], header[19]])
}

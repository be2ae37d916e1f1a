//! `gouraud run`: sets the variables that lead the loaders to the driver, and becomes the program.

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use gouraud_settings::variables;

use crate::{Refusal, architecture, environment, watcher};

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    environment: environment::Options,
    /// The program and its arguments
    #[arg(value_name = "PROGRAM", required = true, trailing_var_arg = true)]
    command: Vec<OsString>,
}

/// Returns only if the program could not be started.
pub(crate) fn run(options: Options) -> Result<(), Refusal> {
    let program = Path::new(&options.command[0]);
    let mut command = Command::new(program);
    let drivers = options.environment.apply(command.args(&options.command[1..]))?;
    if let Some(file) = locate(program) {
        architecture::check(&file, &drivers)?;
        keep_identity(&file)?;
    }
    command.envs(watcher::start(drivers).map(|note| (variables::NOTE, note)));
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

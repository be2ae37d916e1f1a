//! `gouraud run`: sets the variables that lead the loaders to the driver, and becomes the program.

use std::ffi::OsString;
use std::fs;
use std::io::ErrorKind;
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use gouraud::GlVersion;
use gouraud_settings::enhancements::{ANISOTROPY, Choice, PER_PIXEL, SAMPLES};
use gouraud_settings::{variables, version};

use crate::{Refusal, architecture, links, watcher};

/// The options that `gouraud test` has too. Each becomes one of the driver's variables.
#[derive(clap::Args)]
pub(crate) struct DriverOptions {
    /// The version of OpenGL that the program is offered: 1.5, or 2.1 with GLSL
    #[arg(long, value_name = "VERSION", value_parser = version::parse)]
    pub gl: Option<GlVersion>,
    /// Report each GL error, and warn of common mistakes
    #[arg(long)]
    debug: bool,
    /// Light each pixel rather than each vertex
    #[arg(long)]
    per_pixel: bool,
    /// Smooth the edges in the program's windows: 1 (off), 2 or 4
    #[arg(long, value_name = "N", value_parser = |text: &str| SAMPLES.parse(text))]
    samples: Option<u32>,
    /// Sharpen mipmapped textures that are seen at a slant: 1 (off) to 16
    #[arg(long, value_name = "N", value_parser = |text: &str| ANISOTROPY.parse(text))]
    anisotropy: Option<u32>,
}

impl DriverOptions {
    pub(crate) fn apply(&self, command: &mut Command) {
        command.envs(self.gl.map(|chosen| (version::VARIABLE, chosen.to_string())));
        if self.debug {
            command.env(variables::DEBUG, "1");
        }
        command.envs(
            self.enhancements().into_iter().filter_map(|(choice, value)| Some((choice.variable, value?.to_string()))),
        );
    }

    /// Refuses a variable that the driver would ignore.
    fn check_variables(&self) -> Result<(), Refusal> {
        self.gl.map_or_else(version::read, Ok)?;
        let mut unset = self.enhancements().into_iter().filter(|(_, value)| value.is_none());
        Ok(unset.try_for_each(|(choice, _)| choice.read().map(drop))?)
    }

    fn enhancements(&self) -> [(Choice, Option<u32>); 3] {
        [(PER_PIXEL, self.per_pixel.then_some(1)), (SAMPLES, self.samples), (ANISOTROPY, self.anisotropy)]
    }
}

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    driver: DriverOptions,
    /// Give the program a clock that moves 1/60 s a frame, from the same time of day in every run
    #[arg(long)]
    fixed_clock: bool,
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
    options.driver.check_variables()?;
    let driver = links::find_driver()?;
    let drivers: Vec<_> = [driver.clone()].into_iter().chain(links::narrow_driver(&driver)).collect();
    let program = Path::new(&options.command[0]);
    if let Some(file) = locate(program) {
        architecture::check(&file, &drivers)?;
        keep_identity(&file)?;
    }

    let mut command = Command::new(program);
    lead_to(&drivers, command.args(&options.command[1..]))?;
    options.driver.apply(&mut command);
    if options.fixed_clock {
        fix_clock(&driver, &mut command)?;
    }
    if let Some(file) = options.screenshot {
        // The program may change its working directory.
        let file = std::path::absolute(file)?;
        if file.is_dir() || !file.parent().is_some_and(Path::is_dir) {
            return Err(format!("--screenshot {}: needs a file name in a folder that exists", file.display()).into());
        }
        command.env(variables::SCREENSHOT, file).env(variables::FRAME, options.frame.unwrap_or(1).to_string());
    }
    command.envs(watcher::start(drivers).map(|note| (variables::NOTE, note)));
    let error = command.exec();
    let status = if error.kind() == ErrorKind::NotFound { 127 } else { 126 };
    Err(Refusal { message: format!("cannot run {}: {error}", program.display()), status })
}

/// A process's loader passes over the folders whose libraries are not of its architecture.
fn lead_to(drivers: &[PathBuf], command: &mut Command) -> Result<(), Refusal> {
    let folders: Vec<_> = drivers.iter().map(|driver| links::folder_for(driver)).collect::<Result<_, _>>()?;
    prepend(command, "LD_LIBRARY_PATH", std::env::join_paths(&folders)?);
    command
        .env("__GLX_VENDOR_LIBRARY_NAME", "gouraud")
        .env("__EGL_VENDOR_LIBRARY_FILENAMES", folders[0].join(links::EGL_VENDOR));
    for (name, _) in std::env::vars_os() {
        if name.as_encoded_bytes().starts_with(b"__GLX_FORCE_VENDOR_LIBRARY_") {
            command.env_remove(name);
        }
    }
    choose_for_mujoco(command);
    skip_useless_vulkan_drivers(command);
    Ok(())
}

/// Mesa's drivers for GPUs come in one package with lavapipe. Loading them is a tenth of a program's start, and without
/// the kernel's devices they find nothing.
fn skip_useless_vulkan_drivers(command: &mut Command) {
    const VARIABLE: &str = "VK_LOADER_DRIVERS_DISABLE";
    let is_users_choice = [VARIABLE, "VK_ICD_FILENAMES", "VK_DRIVER_FILES"].iter().any(|name| variable(name).is_some());
    if !is_users_choice && !std::path::Path::new("/dev/dri").exists() {
        command.env(VARIABLE, "intel_icd*,intel_hasvk_icd*,radeon_icd*,nouveau_icd*");
    }
}

/// Left to itself, MuJoCo asks for a window even where there can be none.
pub(crate) fn choose_for_mujoco(command: &mut Command) {
    if !has_display() && variable("MUJOCO_GL").is_none() {
        let chosen = variable("PYOPENGL_PLATFORM").filter(|platform| platform == "egl");
        command.env("MUJOCO_GL", chosen.unwrap_or_else(|| "osmesa".into()));
    }
}

fn fix_clock(driver: &Path, command: &mut Command) -> Result<(), Refusal> {
    if !cfg!(any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64")) {
        return Err("the fixed clock is built only for x86 and 64-bit ARM".into());
    }
    let clock = driver.with_file_name(links::CLOCK);
    if !clock.exists() {
        return Err(format!("the fixed clock is not at {}; it is built with the driver", clock.display()).into());
    }
    // By its name alone, so that each process finds the one of its own architecture.
    prepend(command, "LD_PRELOAD", links::CLOCK.into());
    prepend(command, "ASAN_OPTIONS", "verify_asan_link_order=0".into());
    command.env("TZ", variable("TZ").unwrap_or_else(|| "UTC0".into()));
    Ok(())
}

fn variable(name: &str) -> Option<OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

pub(crate) fn has_display() -> bool {
    variable("DISPLAY").or_else(|| variable("WAYLAND_DISPLAY")).is_some()
}

/// Leaves no empty entry, which in a search path would mean the working directory.
fn prepend(command: &mut Command, name: &str, mut entries: OsString) {
    entries.extend(variable(name).into_iter().flat_map(|rest| [":".into(), rest]));
    command.env(name, entries);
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

//! The variables that lead a program's loaders to the driver, and that instruct the driver.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use gouraud_settings::frames::Frames;
use gouraud_settings::variables;

use crate::driver_options::DriverOptions;
use crate::{Refusal, cpu, links};

/// The options of `gouraud run`.
#[derive(clap::Args)]
#[group(skip)]
pub(crate) struct Options {
    #[command(flatten)]
    driver: DriverOptions,
    /// Give the program a clock that moves 1/60 s a frame, from the same time of day in every run
    #[arg(long)]
    fixed_clock: bool,
    /// Save one frame as a PNG file, and end the program
    #[arg(long, value_name = "FILE.png")]
    screenshot: Option<PathBuf>,
    /// The frame to save, counted from 1. With several, as in 10,20, each file's name gets the number [default: 1]
    #[arg(long, value_name = "N", requires = "screenshot")]
    frame: Option<Frames>,
}

impl Options {
    /// Sets the variables, and returns the drivers: the launcher's own kind, and perhaps one for 32 bits.
    pub(crate) fn apply(self, command: &mut Command) -> Result<Vec<PathBuf>, Refusal> {
        self.driver.check_variables()?;
        let driver = links::find_driver()?;
        let drivers: Vec<_> = [driver.clone()].into_iter().chain(links::narrow_driver(&driver)).collect();
        lead_to(&drivers, command)?;
        self.driver.apply(command);
        command.envs(cpu::variables(self.driver.cpu)?);
        if self.fixed_clock {
            fix_clock(&driver, command)?;
        }
        if let Some(file) = self.screenshot {
            // The program may change its working directory.
            let file = std::path::absolute(file)?;
            if file.is_dir() || !file.parent().is_some_and(Path::is_dir) {
                return Err(
                    format!("--screenshot {}: needs a file name in a folder that exists", file.display()).into()
                );
            }
            command.env(variables::SCREENSHOT, file).env(variables::FRAME, self.frame.unwrap_or_default().to_string());
        }
        Ok(drivers)
    }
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
    // It decides the order of Python's sets.
    command.env("PYTHONHASHSEED", variable("PYTHONHASHSEED").unwrap_or_else(|| "0".into()));
    Ok(())
}

pub(crate) fn variable(name: &str) -> Option<OsString> {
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

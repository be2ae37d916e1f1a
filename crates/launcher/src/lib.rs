//! The `gouraud` command: runs unmodified OpenGL programs on Gouraud, and tests what they draw.
//!
//! It never links the driver. It sets the variables that make a program's loader find that library.

#[cfg(target_os = "linux")]
mod architecture;
#[cfg(target_os = "linux")]
mod comparison;
#[cfg(target_os = "linux")]
mod cpu;
#[cfg(target_os = "linux")]
mod driver_options;
#[cfg(target_os = "linux")]
mod environment;
mod info;
#[cfg(target_os = "linux")]
mod links;
#[cfg(target_os = "linux")]
mod other_gl;
#[cfg(target_os = "linux")]
mod python;
#[cfg(target_os = "linux")]
mod report;
#[cfg(target_os = "linux")]
mod run;
#[cfg(target_os = "linux")]
mod test;
#[cfg(target_os = "linux")]
mod watcher;

use std::process::ExitCode;

use clap::Parser;

/// OpenGL 1.5 and 2.1 on wgpu: the fixed function, and GLSL beside it.
#[derive(Parser)]
#[command(name = "gouraud", version)]
enum Command {
    /// Run a GLX, EGL or OSMesa program on Gouraud, and pass on its exit status
    #[cfg(target_os = "linux")]
    Run(run::Options),
    /// Compare frames of a program with stored pictures, or run a suite of such tests
    #[cfg(target_os = "linux")]
    Test(Box<test::Options>),
    /// Print the adapter, the GL version and the limits
    Info(info::Options),
    /// For the Python package, which is always of the same release
    #[cfg(target_os = "linux")]
    #[command(subcommand, hide = true)]
    Python(python::Request),
}

/// Why the launcher gave up, and its exit status.
struct Refusal {
    /// Empty if it has been said already.
    message: String,
    status: u8,
}

impl Refusal {
    /// The launcher's own failures end with 125, as those of `env` and `timeout` do, to stand apart from a program's.
    const STATUS: u8 = 125;
}

impl<T: std::fmt::Display> From<T> for Refusal {
    fn from(reason: T) -> Self {
        Self { message: reason.to_string(), status: Self::STATUS }
    }
}

/// Does what the command line says.
pub fn main() -> ExitCode {
    let outcome = match Command::parse() {
        #[cfg(target_os = "linux")]
        Command::Run(options) => run::run(options),
        #[cfg(target_os = "linux")]
        Command::Test(options) => test::run(*options),
        #[cfg(target_os = "linux")]
        Command::Python(request) => python::answer(request),
        Command::Info(options) => info::print(options),
    };
    let Err(Refusal { message, status }) = outcome else { return ExitCode::SUCCESS };
    if !message.is_empty() {
        eprintln!("gouraud: {message}");
    }
    status.into()
}

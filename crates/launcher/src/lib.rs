//! The `gouraud` command: runs unmodified OpenGL programs on Gouraud, and tests what they draw.
//!
//! It never links the driver. It sets the variables that make a program's loader find that library.

#[cfg(target_os = "linux")]
mod architecture;
mod info;
#[cfg(target_os = "linux")]
mod links;
#[cfg(target_os = "linux")]
mod other_gl;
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
    /// Compare one frame of a program with a stored picture, or run a suite of such tests
    #[cfg(target_os = "linux")]
    Test(test::Options),
    /// Print the adapter, the GL version and the limits
    Info(info::Options),
}

/// Why the launcher gave up, and its exit status.
struct Refusal {
    message: String,
    status: u8,
}

/// The launcher's own failures end with 125, as those of `env` and `timeout` do, to stand apart from a program's.
impl<T: std::fmt::Display> From<T> for Refusal {
    fn from(reason: T) -> Self {
        Self { message: reason.to_string(), status: 125 }
    }
}

/// Does what the command line says.
pub fn main() -> ExitCode {
    let outcome = match Command::parse() {
        #[cfg(target_os = "linux")]
        Command::Run(options) => run::run(options),
        #[cfg(target_os = "linux")]
        Command::Test(options) => test::run(options),
        Command::Info(options) => info::print(options),
    };
    let Err(Refusal { message, status }) = outcome else { return ExitCode::SUCCESS };
    eprintln!("gouraud: {message}");
    status.into()
}

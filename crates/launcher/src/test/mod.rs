//! `gouraud test`: render tests of any program, one at a time or as a suite.

mod descendants;
mod display;
mod relay;
mod reports;
mod settings;
mod single;
mod suite;
mod suite_file;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use self::settings::Settings;
use crate::Refusal;
use crate::run::DriverOptions;

/// The exit status for a picture that is not the reference's.
const DIFFERS: u8 = 1;

#[derive(clap::Args)]
#[command(
    override_usage = "gouraud test [OPTIONS] --reference <FILE.png> -- <PROGRAM>...\n       \
        gouraud test [OPTIONS] <SUITE.toml>",
    after_help = "The exit status is 0 for a match, 1 for a difference, and 125 to 127 if nothing could be compared."
)]
pub(crate) struct Options {
    /// The picture that the frame should match
    #[arg(long, value_name = "FILE.png", required_unless_present = "suite", requires = "command")]
    reference: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    /// Replace a reference that is missing or does not match
    #[arg(long)]
    update: bool,
    #[command(flatten)]
    driver: DriverOptions,
    /// How many tests of a suite run at once [default: one for each processor]
    #[arg(long, short, value_name = "N", conflicts_with = "reference")]
    jobs: Option<NonZeroUsize>,
    /// Where a suite's JUnit XML goes [default: SUITE.report.xml]
    #[arg(long, value_name = "FILE.xml", conflicts_with = "reference")]
    junit: Option<PathBuf>,
    /// Where a suite's page of failures goes [default: SUITE.report.html]
    #[arg(long, value_name = "FILE.html", conflicts_with = "reference")]
    html: Option<PathBuf>,
    /// A file that lists tests
    #[arg(value_name = "SUITE.toml", conflicts_with_all = ["reference", "command"])]
    suite: Option<PathBuf>,
    /// The program and its arguments
    #[arg(value_name = "PROGRAM", last = true)]
    command: Vec<OsString>,
}

pub(crate) fn run(options: Options) -> Result<(), Refusal> {
    match (&options.suite, &options.reference) {
        (Some(file), _) => suite::run(file, &options),
        (_, reference) => single::run(reference.as_ref().ok_or("needs --reference or a suite")?, &options),
    }
}

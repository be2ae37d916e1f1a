//! `gouraud test`: render tests of any program, one at a time or as a suite.

mod capture;
mod descendants;
mod display;
mod output;
mod relay;
mod settings;
mod single;
mod suite;
mod suite_file;
mod suite_text;

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use self::settings::Settings;
use crate::Refusal;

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
    /// Run only the tests of a suite that have this in their names. Can be repeated
    #[arg(long, short = 'k', visible_alias = "grep", value_name = "TEXT", conflicts_with = "reference")]
    only: Vec<String>,
    /// Where a test of a suite leaves its checks, as JSON
    #[arg(long, hide = true, conflicts_with = "suite")]
    record: Option<PathBuf>,
    /// How many tests of a suite run at once [default: one for each processor]
    #[arg(long, short, value_name = "N", conflicts_with = "reference")]
    jobs: Option<NonZeroUsize>,
    /// Where a suite's JUnit XML goes [default: SUITE.report.xml]
    #[arg(long, value_name = "FILE.xml", conflicts_with = "reference")]
    junit: Option<PathBuf>,
    /// Where a suite's page of pictures goes [default: SUITE.report.html]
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

//! Runs a suite. Each test is a `gouraud test` of its own, with its own display and descendants.

use std::collections::HashMap;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use gouraud_settings::version;

use super::single::{ACTUAL, DIFFERENCE};
use super::suite_file::{self, Test};
use super::{DIFFERS, Options, descendants, reports};
use crate::Refusal;

/// How much of the end of a program's output is kept, in bytes.
const OUTPUT_KEPT: u64 = 1 << 16;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Verdict {
    Matches,
    Differs,
    /// Nothing could be compared.
    Broken,
}

pub(super) struct Outcome<'a> {
    pub test: &'a Test,
    pub verdict: Verdict,
    /// The launcher's last words.
    pub message: String,
    pub output: String,
    pub time: Duration,
    /// Of a failure, the PNG files that there are: the reference, the frame and their difference.
    pub pictures: [Option<Vec<u8>>; 3],
}

pub(super) fn run(file: &Path, options: &Options) -> Result<(), Refusal> {
    let (tests, start) = (suite_file::read(file, options.settings)?, Instant::now());
    let folder = std::path::absolute(file)?.with_file_name("");
    let outcomes = run_all(&tests, &folder, options);

    let place = |chosen: &Option<PathBuf>, extension| chosen.clone().unwrap_or_else(|| file.with_extension(extension));
    let (title, page) = (file.display().to_string(), place(&options.html, "report.html"));
    write(&place(&options.junit, "report.xml"), &reports::junit(&title, &outcomes, start.elapsed()))?;
    write(&page, &reports::html(&title, &outcomes))?;

    let summary = reports::summary(&outcomes);
    let mut failure = Refusal::from(format!("{summary}. See {}", page.display()));
    match [Verdict::Differs, Verdict::Broken].map(|verdict| reports::count(&outcomes, verdict)) {
        [0, 0] => {
            eprintln!("gouraud: {summary}");
            return Ok(());
        }
        [_, 0] => failure.status = DIFFERS,
        _ => {}
    }
    Err(failure)
}

fn write(path: &Path, text: &str) -> Result<(), String> {
    let written = path.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::write(path, text));
    written.map_err(|error| format!("cannot write {}: {error}", path.display()))
}

/// In the suite's order.
fn run_all<'a>(tests: &'a [Test], folder: &Path, options: &Options) -> Vec<Outcome<'a>> {
    let jobs = options.jobs.or(std::thread::available_parallelism().ok()).map_or(1, usize::from);
    // Tests with one reference also have the files beside it in common, so they take turns.
    let turns: HashMap<_, _> = tests.iter().map(|test| (folder.join(&test.reference), Mutex::new(()))).collect();
    let (next, done, (sender, receiver)) = (AtomicUsize::new(0), AtomicUsize::new(0), std::sync::mpsc::channel());
    let work = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        for (number, test) in numbers.map_while(|number| Some((number, tests.get(number)?))) {
            let _turn = turns[&folder.join(&test.reference)].lock();
            let outcome = run_one(test, folder, options);
            show_progress(done.fetch_add(1, Relaxed) + 1, tests.len(), &outcome);
            let _ = sender.send((number, outcome));
        }
    };
    std::thread::scope(|scope| (0..jobs.min(tests.len())).for_each(|_| _ = scope.spawn(work)));
    let mut outcomes: Vec<_> = receiver.try_iter().collect();
    outcomes.sort_by_key(|(number, _)| *number);
    outcomes.into_iter().map(|(_, outcome)| outcome).collect()
}

fn show_progress(done: usize, total: usize, Outcome { test, verdict, message, time, .. }: &Outcome) {
    let (word, why) = match verdict {
        Verdict::Matches => ("ok", String::new()),
        Verdict::Differs => ("DIFFERS", format!(": {message}")),
        Verdict::Broken => ("ERROR", format!(": {message}")),
    };
    let line = format!("[{done}/{total}] {word} {} ({time:.1?}){why}", test.name).replace(char::is_control, " ");
    let _ = writeln!(io::stdout(), "{line}");
}

fn run_one<'a>(test: &'a Test, folder: &Path, options: &Options) -> Outcome<'a> {
    const OPENING: &str = "gouraud: ";
    let start = Instant::now();
    let (status, output) = launch(test, folder, options).unwrap_or_else(|error| (None, format!("{OPENING}{error}")));
    let verdict = match status {
        Some(0) => Verdict::Matches,
        Some(status) if status == i32::from(DIFFERS) => Verdict::Differs,
        _ => Verdict::Broken,
    };
    let message = output.rsplit_once(OPENING).map_or("the test was killed", |(_, last)| last.trim()).to_owned();
    let reference = folder.join(&test.reference);
    let files = [reference.clone(), reference.with_extension(ACTUAL), reference.with_extension(DIFFERENCE)];
    let is_shown = |file: &PathBuf| verdict != Verdict::Matches && gouraud::Picture::load_png(file).is_ok();
    let pictures = files.map(|file| is_shown(&file).then(|| std::fs::read(file).ok()).flatten());
    Outcome { test, verdict, message, output, time: start.elapsed(), pictures }
}

/// Returns the status and the output.
fn launch(test: &Test, folder: &Path, options: &Options) -> io::Result<(Option<i32>, String)> {
    let (mut command, mut log) = (Command::new(std::env::current_exe()?), tempfile::tempfile()?);
    command.arg("test").arg(format!("--reference={}", test.reference.display())).args(test.settings.arguments());
    let own_version = test.variables.get(version::VARIABLE).cloned();
    command.args(
        own_version.or(options.driver.gl.map(|chosen| chosen.to_string())).map(|chosen| format!("--gl={chosen}")),
    );
    command.args(options.update.then_some("--update")).arg("--").args(&test.command);
    options.driver.apply(&mut command);
    command.current_dir(folder).envs(&test.variables).stdout(log.try_clone()?).stderr(log.try_clone()?);
    let (status, mut output) = (descendants::spawn(&mut command, libc::SIGTERM)?.wait()?, Vec::new());
    log.seek(SeekFrom::Start(log.metadata()?.len().saturating_sub(OUTPUT_KEPT)))?;
    log.read_to_end(&mut output)?;
    Ok((status.code(), String::from_utf8_lossy(&output).into_owned()))
}

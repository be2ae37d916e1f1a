//! Runs a suite. Each test is a `gouraud test` of its own, with its own display and descendants.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use gouraud::snapshot::write_whole;

use super::suite_file::{self, Test};
use super::{DIFFERS, Options, output};
use crate::Refusal;
use crate::report::{self, Check, Outcome, Verdict};

/// Where a suite's results go.
struct Reports {
    title: String,
    junit: PathBuf,
    page: PathBuf,
}

impl Reports {
    fn write(&self, outcomes: &[Outcome], time: Duration) -> Result<(), String> {
        let texts = [report::junit(&self.title, outcomes, time), report::html(&self.title, outcomes)];
        let write = |(file, text): (&PathBuf, String)| {
            write_whole(file, text.as_bytes()).map_err(|error| {
                // An earlier run's would pass for this one's.
                file.is_file().then(|| std::fs::remove_file(file));
                format!("cannot write {}: {error}", file.display())
            })
        };
        let written: Vec<_> = [&self.junit, &self.page].into_iter().zip(texts).map(write).collect();
        written.into_iter().collect()
    }

    /// Reports the suite as one test that could not be compared.
    fn write_failure(&self, message: &str) -> Result<(), String> {
        let (name, checks) = (self.title.clone(), vec![Check::new(Verdict::Broken, message.to_owned())]);
        let outcome = Outcome { name, command: String::new(), checks, output: String::new(), seconds: 0.0 };
        self.write(&[outcome], Duration::ZERO)
    }
}

pub(super) fn run(file: &Path, options: &Options) -> Result<(), Refusal> {
    let place = |chosen: &Option<PathBuf>, extension| chosen.clone().unwrap_or_else(|| file.with_extension(extension));
    let (junit, page) = (place(&options.junit, "report.xml"), place(&options.html, "report.html"));
    let reports = Reports { title: file.display().to_string(), junit, page };
    let tests = chosen_tests(file, options).inspect_err(|mistake| {
        // A mistyped name should leave no files behind.
        if [file, &reports.junit, &reports.page].iter().any(|file| file.is_file()) {
            _ = reports.write_failure(mistake);
        }
    })?;
    // If this cannot be written, neither can the last, which says so.
    _ = reports.write_failure("the suite is still running, or was interrupted");

    let (start, folder) = (Instant::now(), std::path::absolute(file)?.with_file_name(""));
    let outcomes = run_all(&tests, &folder, options);
    if options.update {
        let updated: Vec<_> =
            outcomes.iter().flat_map(|it| &it.checks).filter_map(|it| it.updated.as_deref()).collect();
        eprintln!(
            "gouraud: references changed: {}",
            if updated.is_empty() { "none".into() } else { updated.join(", ") }
        );
    }
    let summary = report::summary(&outcomes);
    reports.write(&outcomes, start.elapsed()).map_err(|why| format!("{summary}, but {why}"))?;
    let mut failure = Refusal::from(format!("{summary}. See {}", reports.page.display()));
    match [Verdict::Differs, Verdict::Broken].map(|verdict| report::count(&outcomes, verdict)) {
        [0, 0] => {
            eprintln!("gouraud: {summary}");
            return Ok(());
        }
        [_, 0] => failure.status = DIFFERS,
        _ => {}
    }
    Err(failure)
}

fn chosen_tests(file: &Path, Options { settings, only, .. }: &Options) -> Result<Vec<Test>, String> {
    let mut tests = suite_file::read(file, settings)?;
    let matches = |test: &Test, part: &String| test.name.to_lowercase().contains(&part.to_lowercase());
    if let Some(part) = only.iter().find(|part| !tests.iter().any(|test| matches(test, part))) {
        return Err(format!("no test of {} has {part:?} in its name", file.display()));
    }
    tests.retain(|test| only.is_empty() || only.iter().any(|part| matches(test, part)));
    Ok(tests)
}

/// In the suite's order.
fn run_all(tests: &[Test], folder: &Path, options: &Options) -> Vec<Outcome> {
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

fn show_progress(done: usize, total: usize, outcome @ Outcome { name, checks, seconds, .. }: &Outcome) {
    let word = match outcome.verdict() {
        Verdict::Matches if checks.iter().any(|check| check.updated.is_some()) => "updated",
        Verdict::Matches => "ok",
        Verdict::Differs => "DIFFERS",
        Verdict::Broken => "ERROR",
    };
    let warnings = checks.iter().filter_map(|check| Some(format!("warning: {}", check.warning.as_ref()?)));
    let remarks = warnings.chain([outcome.faults()]).filter(|remark| !remark.is_empty());
    let line =
        remarks.fold(format!("[{done}/{total}] {word} {name} ({seconds:.1}s)"), |line, remark| line + ": " + &remark);
    let _ = writeln!(io::stdout(), "{}", line.replace(char::is_control, " "));
}

fn run_one(test: &Test, folder: &Path, options: &Options) -> Outcome {
    let (start, broken) = (Instant::now(), |message| vec![Check::new(Verdict::Broken, message)]);
    let (checks, output) = match launch(test, folder, options) {
        Ok((Some(checks), output)) => (checks, output),
        Ok((None, output)) => {
            let last_words = output.rsplit_once("gouraud: ").map_or("the test was killed", |(_, last)| last.trim());
            (broken(last_words.to_owned()), output)
        }
        Err(error) => (broken(format!("cannot start the test: {error}")), String::new()),
    };
    let (name, command) = (test.name.clone(), test.command.join(" "));
    Outcome { name, command, checks, output, seconds: start.elapsed().as_secs_f64() }
}

/// Returns the checks, if it got so far, and the output.
fn launch(test: &Test, folder: &Path, options: &Options) -> io::Result<(Option<Vec<Check>>, String)> {
    let (mut command, record) = (Command::new(std::env::current_exe()?), tempfile::NamedTempFile::new()?);
    command.arg("test").arg(format!("--reference={}", test.reference.display())).args(test.settings.arguments());
    command.arg("--record").arg(record.path()).args(test.settings.driver.gl.map(|chosen| format!("--gl={chosen}")));
    command.args(options.update.then_some("--update")).arg("--").args(&test.command);
    command.current_dir(folder).envs(&test.default_variables);
    test.settings.driver.apply(&mut command);
    command.envs(&test.variables);
    let (_, output) = output::run_keeping_end(command)?;
    Ok((serde_json::from_slice(&std::fs::read(record.path())?).ok(), output))
}

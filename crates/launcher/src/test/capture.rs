//! Has `gouraud run` save a program's frames.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use gouraud::{GlVersion, Picture, snapshot};
use gouraud_settings::{variables, version};

use super::Options;
use super::descendants::{self, Descendants};
use super::display::PrivateDisplay;
use crate::{Refusal, environment};

const FILE: &str = "frame.png";
const PAUSE: Duration = Duration::from_millis(5);

pub(super) struct Capture {
    /// One for each frame.
    pub pictures: Result<Vec<Picture>, Refusal>,
    /// Whether the frames would be others if all flushes and swaps counted.
    pub count_differs: bool,
}

/// Every process that was started for it has ended by the time this returns.
pub(super) fn capture(options: &Options, version: GlVersion, counts_all: bool) -> Result<Capture, Refusal> {
    let folder =
        tempfile::Builder::new().prefix("gouraud-test-").permissions(Permissions::from_mode(0o700)).tempdir()?;
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["run", "--fixed-clock", &format!("--frame={}", options.settings.frames()), "--screenshot"]);
    command.arg(folder.path().join(FILE)).arg("--").args(&options.command).stdin(Stdio::null());
    command.env(variables::REPEATABLE, "1").env(variables::MARKS, folder.path()).env_remove(snapshot::UPDATE_VARIABLE);
    options.settings.driver.apply(&mut command);
    command.env(version::VARIABLE, version.to_string()).envs(counts_all.then_some((variables::COUNT_ALL, "1")));
    let actions: Vec<_> = options.settings.actions().iter().map(ToString::to_string).collect();
    command.env(variables::INPUT, actions.join(" "));
    environment::choose_for_mujoco(&mut command);

    // On the user's own display, keys and clicks could reach another program.
    let is_private = !environment::has_display() || !actions.is_empty();
    let display = is_private.then(|| PrivateDisplay::offer(folder.path(), &mut command)).transpose()?;
    let pictures = wait_for_frames(command, folder.path(), display, options);
    descendants::end_if_told_to();
    Ok(Capture { pictures, count_differs: folder.path().join(variables::MARK_COUNT_DIFFERS).exists() })
}

fn wait_for_frames(
    mut command: Command,
    folder: &Path,
    mut display: Option<PrivateDisplay>,
    options: &Options,
) -> Result<Vec<Picture>, Refusal> {
    let (settings, frames, descendants) = (&options.settings, options.settings.frames(), Descendants::adopt()?);
    let (mut program, start) = (descendants::spawn(&mut command, libc::SIGKILL)?, Instant::now());
    let status = loop {
        let status = program.try_wait()?;
        // A wrapper script may go on after its program has saved the frames.
        let is_done = folder.join(variables::MARK_DONE).exists();
        if is_done || status.is_some() || start.elapsed() > settings.timeout() || descendants::is_told_to_end() {
            break status;
        }
        display.iter_mut().for_each(PrivateDisplay::serve);
        std::thread::sleep(PAUSE);
    };
    let saved = frames.numbers().iter().map(|&frame| Picture::load_png(frames.file(&folder.join(FILE), frame)));
    if let Ok(pictures) = saved.collect() {
        return Ok(pictures);
    }
    // The program's watcher may have something to say.
    descendants.wait_briefly();
    let name = options.command[0].display();
    let how = status.map_or_else(|| format!("passed the timeout of {:?}", settings.timeout()), how_it_ended);
    let advice = display.and_then(PrivateDisplay::trouble).map_or(String::new(), |trouble| format!(". {trouble}"));
    let mut refusal = Refusal::from(format!("{name} {how} before frame {}{advice}", frames.last()));
    if let Some(own @ (126 | 127)) = status.and_then(|status| status.code()) {
        refusal.status = own as u8;
    }
    Err(refusal)
}

fn how_it_ended(status: ExitStatus) -> String {
    match status.signal() {
        Some(_) => format!("crashed ({status})"),
        None => format!("ended with status {}", status.code().unwrap_or_default()),
    }
}

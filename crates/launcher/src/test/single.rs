//! One test: has `gouraud run` save a frame, and compares that with the reference.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use gouraud::snapshot::{self, Mismatch};
use gouraud::{GlVersion, Picture};
use gouraud_settings::{variables, version};

use super::descendants::{self, Descendants};
use super::display::PrivateDisplay;
use super::{DIFFERS, Options};
use crate::{Refusal, run};

pub(super) const ACTUAL: &str = "actual.png";
pub(super) const DIFFERENCE: &str = "diff.png";
const PAUSE: Duration = Duration::from_millis(5);

pub(super) fn run(reference: &Path, options: &Options) -> Result<(), Refusal> {
    if reference.is_dir() || reference.file_name().is_none() {
        return Err(format!("--reference {}: needs the name of a file", reference.display()).into());
    }
    if options.update {
        // SAFETY: the launcher has one thread so far.
        unsafe { std::env::set_var(snapshot::UPDATE_VARIABLE, "1") };
    }
    // Those of an earlier run would pass for this one's.
    for extension in [ACTUAL, DIFFERENCE] {
        let _ = std::fs::remove_file(reference.with_extension(extension));
    }
    let version = version_for(reference, options)?;
    let picture = capture(options, version);
    descendants::end_if_told_to();
    let before = std::fs::read(reference).ok();
    snapshot::check_with_version(&picture?, reference, options.settings.tolerance(), version)
        .map_err(|found| explain(found, reference))?;
    let outcome = if std::fs::read(reference).ok() == before { "matches" } else { "is now" };
    eprintln!("gouraud: frame {} {outcome} {}", options.settings.frame(), reference.display());
    Ok(())
}

/// Some programs draw another picture with another version of OpenGL. So a stored reference keeps its own, whatever the
/// default and the environment say, until `--gl` names another.
fn version_for(reference: &Path, options: &Options) -> Result<GlVersion, String> {
    match (options.driver.gl, snapshot::version_of(reference), version::read()) {
        (Some(chosen), ..) => Ok(chosen),
        (None, Ok(own), Ok(usual)) => {
            if own != usual && std::env::var_os(version::VARIABLE).is_some_and(|value| !value.is_empty()) {
                eprintln!(
                    "gouraud: {} is of OpenGL {own}, and runs with that; --gl chooses another",
                    reference.display()
                );
            }
            Ok(own)
        }
        (None, _, usual) => usual,
    }
}

fn explain(mismatch: Mismatch, reference: &Path) -> Refusal {
    let message = mismatch.to_string().replace(&format!("{}=1", snapshot::UPDATE_VARIABLE), "--update");
    match mismatch {
        Mismatch::Size { .. } | Mismatch::Pixels { .. } => Refusal { message, status: DIFFERS },
        Mismatch::File(_) => format!("cannot use the reference {}: {message}", reference.display()).into(),
        _ => message.into(),
    }
}

/// The frame. Every process that was started for it has ended by the time this returns.
fn capture(options: &Options, version: GlVersion) -> Result<Picture, Refusal> {
    let folder =
        tempfile::Builder::new().prefix("gouraud-test-").permissions(Permissions::from_mode(0o700)).tempdir()?;
    let (file, frame) = (folder.path().join("frame.png"), options.settings.frame());
    let mut command = Command::new(std::env::current_exe()?);
    command.args(["run", "--fixed-clock", &format!("--frame={frame}"), "--screenshot"]).arg(&file);
    command.arg("--").args(&options.command).stdin(Stdio::null());
    command.env(variables::REPEATABLE, "1").env_remove(snapshot::UPDATE_VARIABLE);
    options.driver.apply(&mut command);
    command.env(version::VARIABLE, version.to_string());
    run::choose_for_mujoco(&mut command);

    let mut display = (!run::has_display()).then(|| PrivateDisplay::offer(folder.path(), &mut command)).transpose()?;
    let descendants = Descendants::adopt()?;
    let (mut program, start) = (descendants::spawn(&mut command, libc::SIGKILL)?, Instant::now());
    let status = loop {
        let status = program.try_wait()?;
        // A wrapper script may go on after its program has saved the frame.
        if let Ok(picture) = Picture::load_png(&file) {
            return Ok(picture);
        }
        if status.is_some() || start.elapsed() > options.settings.timeout() || descendants::is_told_to_end() {
            break status;
        }
        display.iter_mut().for_each(PrivateDisplay::serve);
        std::thread::sleep(PAUSE);
    };
    // The program's watcher may have something to say.
    descendants.wait_briefly();
    let name = options.command[0].display();
    let how = status.map_or_else(|| format!("passed the timeout of {:?}", options.settings.timeout()), how_it_ended);
    let advice = display.and_then(PrivateDisplay::trouble).map_or(String::new(), |trouble| format!(". {trouble}"));
    let mut refusal = Refusal::from(format!("{name} {how} before frame {frame}{advice}"));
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

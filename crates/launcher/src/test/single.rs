//! One test: compares a program's frames with their references.

use std::path::{Path, PathBuf};

use gouraud::{GlVersion, Picture, snapshot};
use gouraud_settings::version;

use super::capture::{Capture, capture};
use super::{DIFFERS, Options};
use crate::Refusal;
use crate::comparison::{self, Image, Rules};
use crate::report::{Check, Verdict, embed};

pub(super) fn run(reference: &Path, options: &Options) -> Result<(), Refusal> {
    if reference.is_dir() || reference.file_name().is_none() {
        return Err(format!("--reference {}: needs the name of a file", reference.display()).into());
    }
    let frames = options.settings.frames();
    let references: Vec<_> = frames.numbers().iter().map(|&frame| frames.file(reference, frame)).collect();
    references.iter().for_each(|reference| comparison::clear(reference, "png"));

    let (checks, status) = match check_all(&references, options) {
        Ok(checks) => {
            let status = match checks.iter().map(|check| check.verdict).max() {
                Some(Verdict::Matches) => 0,
                Some(Verdict::Differs) => DIFFERS,
                _ => Refusal::STATUS,
            };
            (checks, status)
        }
        Err(Refusal { message, status }) => {
            let reference = Picture::load_png(&references[0]).ok().as_ref().and_then(embed);
            (vec![Check { reference, ..Check::new(Verdict::Broken, message) }], status)
        }
    };
    for Check { message, warning, .. } in &checks {
        warning.iter().for_each(|warning| eprintln!("gouraud: warning: {warning}"));
        eprintln!("gouraud: {message}");
    }
    if let Some(file) = &options.record {
        std::fs::write(file, serde_json::to_vec(&checks)?).map_err(|error| format!("{}: {error}", file.display()))?;
    }
    if status == 0 { Ok(()) } else { Err(Refusal { message: String::new(), status }) }
}

fn check_all(references: &[PathBuf], options: &Options) -> Result<Vec<Check>, Refusal> {
    let (settings, frames) = (&options.settings, options.settings.frames());
    if let Some(late) = settings.actions().iter().find(|action| action.frame >= frames.last()) {
        let (frame, last) = (late.frame, frames.last());
        return Err(format!("the input at the end of frame {frame} comes too late for frame {last}, the last").into());
    }
    let is_update = options.update || snapshot::is_updating();
    let (tolerance, masks) = (settings.tolerance(), settings.masks());
    let rules = Rules { tolerance, distance: None, masks, is_update, update_option: "--update" };
    let version = version_for(references, options)?;
    let Capture { mut pictures, count_differs } = capture(options, version, false)?;

    // A reference without a version is from a release that counted every flush and swap, and may still be right.
    let is_right = |pictures: &Result<Vec<Picture>, Refusal>| {
        let first = pictures.as_ref().map(|pictures| Image::Colors(pictures[0].clone(), None));
        first.is_ok_and(|image| comparison::is_real_match(&image, &references[0], &rules))
    };
    let is_old = matches!(references, [only] if snapshot::version_of(only) == Ok(None));
    if count_differs && is_old && version == GlVersion::V1_5 && !is_right(&pictures) {
        pictures = Some(capture(options, version, true)?.pictures).filter(is_right).unwrap_or(pictures);
    }

    let check = |((picture, reference), frame): ((Picture, &PathBuf), &u64)| {
        let mut check = comparison::check(&Image::Colors(picture, Some(version)), reference, &rules);
        let separator = if check.verdict == Verdict::Matches { "" } else { ":" };
        check.message = format!("frame {frame}{separator} {}", check.message);
        check
    };
    Ok(pictures?.into_iter().zip(references).zip(frames.numbers()).map(check).collect())
}

/// Some programs draw another picture with another version of OpenGL. So a stored reference keeps its own, whatever the
/// default and the environment say, until `--gl` names another. One that records none is from before there was a choice.
fn version_for(references: &[PathBuf], options: &Options) -> Result<GlVersion, String> {
    let stored =
        references.iter().find_map(|file| Some((file, snapshot::version_of(file).ok()?.unwrap_or(GlVersion::V1_5))));
    match (options.settings.driver.gl, stored, version::read()) {
        (Some(chosen), ..) => Ok(chosen),
        (None, Some((reference, own)), Ok(usual)) => {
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

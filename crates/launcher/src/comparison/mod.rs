//! Compares an image with its reference, for `gouraud test` and for pytest, and keeps the files beside that.

mod image;
mod mask;
mod npy;

use std::path::{Path, PathBuf};

use gouraud::snapshot::{self, Tolerance};
use gouraud::{GlVersion, Picture};

pub(crate) use self::image::Image;
pub(crate) use self::mask::Mask;
use crate::report::{Check, Verdict, embed};

pub(crate) struct Rules<'a> {
    pub tolerance: Tolerance,
    /// How far a float or a label may be from the reference's.
    pub distance: Option<f64>,
    pub masks: &'a [Mask],
    pub is_update: bool,
    /// How the user asks for an update.
    pub update_option: &'static str,
}

pub(crate) fn parse_tolerance(text: &str) -> Result<u8, &'static str> {
    text.trim().parse().or(Err("a tolerance is a whole number from 0 to 255: how far a channel may be off. \
         The fraction of pixels that may differ is the share"))
}

pub(crate) fn parse_share(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or("a share is from 0 to 1, as in 0.01")
}

fn actual_file(reference: &Path, extension: &str) -> PathBuf {
    reference.with_extension(format!("actual.{extension}"))
}

fn difference_file(reference: &Path) -> PathBuf {
    reference.with_extension("diff.png")
}

/// Removes what an earlier failure left beside the reference, which would pass for this run's.
pub(crate) fn clear(reference: &Path, extension: &str) {
    for file in [actual_file(reference, extension), difference_file(reference)] {
        // Most often there is none.
        let _ = std::fs::remove_file(file);
    }
}

/// Why an image is not its reference.
enum Mismatch {
    Missing,
    Damaged(String),
    Shape,
    Pixels(String, Picture),
}

fn compare(image: &Image, reference: &Path, rules: &Rules) -> (Option<Image>, Option<Mismatch>) {
    match image.load_like(reference) {
        Err(_) if !reference.exists() => (None, Some(Mismatch::Missing)),
        Err(why) => (None, Some(Mismatch::Damaged(why))),
        Ok(stored) if stored.shape() != image.shape() => (Some(stored), Some(Mismatch::Shape)),
        Ok(stored) => {
            let found = image.difference_from(&stored, rules).map(|(how, marked)| Mismatch::Pixels(how, marked));
            (Some(stored), found)
        }
    }
}

/// Whether the image matches, and shows something. It changes no file.
pub(crate) fn is_real_match(image: &Image, reference: &Path, rules: &Rules) -> bool {
    compare(image, reference, rules).1.is_none() && image.only_value().is_none()
}

/// Compares, and writes the new reference or the files that explain a mismatch.
pub(crate) fn check(image: &Image, reference: &Path, rules: &Rules) -> Check {
    let (name, actual, option) = (reference.display(), actual_file(reference, image.extension()), rules.update_option);
    clear(reference, image.extension());
    let (stored, mismatch) = compare(image, reference, rules);
    let shown = image.shown(stored.as_ref().unwrap_or(image));
    let mut check = Check { actual: embed(&shown), ..Check::new(Verdict::Matches, format!("matches {name}")) };
    if !rules.masks.is_empty() && Mask::cover(rules.masks, &shown) {
        return Check::new(Verdict::Broken, format!("the masks leave nothing of {} to compare", image.shape()));
    }
    if rules.is_update {
        check.warning = image.only_value().map(|value| format!("{name} is all {value}. Has anything been drawn yet?"));
        let recorded = || snapshot::version_of(reference).map(|version| version.unwrap_or(GlVersion::V1_5));
        if mismatch.is_some() || matches!(image, Image::Colors(_, Some(version)) if recorded() != Ok(*version)) {
            if let Err(why) = image.save(reference) {
                return Check::new(Verdict::Broken, format!("cannot write the reference: {why}"));
            }
            (check.message, check.updated) = (format!("is now {name}"), Some(name.to_string()));
        }
        return check;
    }
    let Some(mismatch) = mismatch else { return check };

    check.reference = stored.as_ref().and_then(|stored| embed(&stored.shown(stored)));
    let (mut saved, mut files) = (image.save(&actual), actual.display().to_string());
    if let Mismatch::Pixels(_, marked) = &mismatch {
        saved = saved.and_then(|()| marked.save_png(difference_file(reference)).map_err(|error| error.to_string()));
        (check.difference, files) = (embed(marked), format!("{files} and {}", difference_file(reference).display()));
    }
    let see = saved.map_or_else(|why| format!("The picture cannot be saved: {why}"), |()| format!("See {files}"));
    (check.verdict, check.message) = match mismatch {
        Mismatch::Missing => {
            (Verdict::Broken, format!("there is no reference {name}. {see}. If it is right, run again with {option}"))
        }
        Mismatch::Damaged(why) => match std::fs::read(reference) {
            Err(error) => (Verdict::Broken, format!("cannot read the reference {name}: {error}")),
            Ok(_) => (
                Verdict::Broken,
                format!("the reference {name} is damaged: {why}. To replace it, run again with {option}"),
            ),
        },
        Mismatch::Shape => {
            let expected = stored.map(|stored| stored.shape()).unwrap_or_default();
            (Verdict::Differs, format!("{name} is {expected}, and the picture {}. {see}", image.shape()))
        }
        Mismatch::Pixels(how, _) => (
            Verdict::Differs,
            format!("the picture does not match {name}: {how}. {see}. To accept it, run again with {option}"),
        ),
    };
    check
}

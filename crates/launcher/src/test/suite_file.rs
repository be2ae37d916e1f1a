//! Reads a suite. `docs/render-tests.md` describes the file.

use std::collections::{BTreeMap, HashSet};
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::settings::{self, Settings};

pub(super) struct Test {
    pub name: String,
    pub command: Vec<String>,
    /// From the suite's folder.
    pub reference: PathBuf,
    pub variables: BTreeMap<String, String>,
    pub settings: Settings,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    defaults: Settings,
    #[serde(default)]
    test: Vec<Entry>,
}

/// It repeats the fields of `Settings`, because serde forgets the place of a mistake in a flattened one.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    name: Spanned<String>,
    command: Spanned<Vec<String>>,
    reference: Spanned<PathBuf>,
    #[serde(default)]
    env: BTreeMap<String, String>,
    frame: Option<NonZeroU64>,
    tolerance: Option<u8>,
    #[serde(default, deserialize_with = "settings::share")]
    share: Option<f64>,
    #[serde(default, deserialize_with = "settings::timeout")]
    timeout: Option<f64>,
}

/// `given` comes before the file's defaults, and after a test's own settings.
pub(super) fn read(path: &Path, given: Settings) -> Result<Vec<Test>, String> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("cannot read {}: {error}", path.display()))?;
    let mistake = |place: std::ops::Range<usize>, what: &str| {
        let line = 1 + text.bytes().take(place.start).filter(|&byte| byte == b'\n').count();
        format!("{}, line {line}: {what}", path.display())
    };
    let file: File = toml::from_str(&text).map_err(|error| mistake(error.span().unwrap_or(0..0), error.message()))?;
    if file.test.is_empty() {
        return Err(format!("{} has no [[test]]", path.display()));
    }
    let mut names = HashSet::new();
    let check = |Entry { name, command, reference, env, frame, tolerance, share, timeout }| {
        if name.get_ref().is_empty() || !names.insert(name.get_ref().clone()) {
            return Err(mistake(name.span(), "each test needs a name of its own"));
        }
        if command.get_ref().is_empty() {
            return Err(mistake(command.span(), "the command needs a program"));
        }
        if reference.get_ref().file_name().is_none() {
            return Err(mistake(reference.span(), "the reference needs the name of a file"));
        }
        Ok(Test {
            name: name.into_inner(),
            command: command.into_inner(),
            reference: reference.into_inner(),
            variables: env,
            settings: Settings { frame, tolerance, share, timeout }.or(given).or(file.defaults),
        })
    };
    file.test.into_iter().map(check).collect()
}

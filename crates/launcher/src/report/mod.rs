//! What became of tests, as it passes between processes and into the reports.

mod formats;

use base64::prelude::{BASE64_STANDARD, Engine};
use gouraud::Picture;
use serde::{Deserialize, Serialize};

pub(crate) use self::formats::{html, junit};

/// From best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Verdict {
    Matches,
    Differs,
    /// Nothing could be compared.
    Broken,
}

/// One comparison. The pictures are PNG files in Base64.
#[derive(Serialize, Deserialize)]
pub(crate) struct Check {
    pub verdict: Verdict,
    pub message: String,
    pub warning: Option<String>,
    /// The reference, if it has been replaced.
    pub updated: Option<String>,
    pub reference: Option<String>,
    pub actual: Option<String>,
    pub difference: Option<String>,
}

impl Check {
    pub(crate) fn new(verdict: Verdict, message: String) -> Self {
        Self { verdict, message, warning: None, updated: None, reference: None, actual: None, difference: None }
    }
}

/// A picture as a [`Check`] holds it.
pub(crate) fn embed(picture: &Picture) -> Option<String> {
    picture.to_png().ok().map(|png| BASE64_STANDARD.encode(png))
}

/// One test.
#[derive(Deserialize)]
pub(crate) struct Outcome {
    pub name: String,
    /// What was run.
    pub command: String,
    pub checks: Vec<Check>,
    pub output: String,
    pub seconds: f64,
}

impl Outcome {
    pub(crate) fn verdict(&self) -> Verdict {
        self.checks.iter().map(|check| check.verdict).max().unwrap_or(Verdict::Broken)
    }

    /// What went wrong, if anything.
    pub(crate) fn faults(&self) -> String {
        let failed = self.checks.iter().filter(|check| check.verdict != Verdict::Matches);
        failed.map(|check| check.message.as_str()).collect::<Vec<_>>().join("; ")
    }
}

pub(crate) fn count(outcomes: &[Outcome], verdict: Verdict) -> usize {
    outcomes.iter().filter(|outcome| outcome.verdict() == verdict).count()
}

pub(crate) fn summary(outcomes: &[Outcome]) -> String {
    let [passed, differed, broken] =
        [Verdict::Matches, Verdict::Differs, Verdict::Broken].map(|it| count(outcomes, it));
    format!("{passed} passed, {differed} differed, {broken} could not be compared")
}

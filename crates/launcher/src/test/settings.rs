//! What can be set for a test, on the command line or in a suite.

use std::num::NonZeroU64;
use std::time::Duration;

use gouraud::snapshot::Tolerance;
use serde::{Deserialize, Deserializer};

#[derive(clap::Args, Clone, Copy, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Settings {
    /// The frame to compare, counted from 1 [default: 1]
    #[arg(long, value_name = "N")]
    pub frame: Option<NonZeroU64>,
    /// A pixel differs if a channel is further away than this, of 255 [default: 2]
    #[arg(long, value_name = "N")]
    pub tolerance: Option<u8>,
    /// The share of pixels that may differ, from 0 to 1 [default: 0]
    #[arg(long, value_name = "FRACTION", value_parser = |text: &str| parse(text, check_share))]
    #[serde(default, deserialize_with = "share")]
    pub share: Option<f64>,
    /// How long the program may take to reach the frame [default: 120]
    #[arg(long, value_name = "SECONDS", value_parser = |text: &str| parse(text, check_timeout))]
    #[serde(default, deserialize_with = "timeout")]
    pub timeout: Option<f64>,
}

type Checked = Result<f64, &'static str>;

fn check_share(share: f64) -> Checked {
    (0.0..=1.0).contains(&share).then_some(share).ok_or("a share is from 0 to 1")
}

fn check_timeout(seconds: f64) -> Checked {
    (seconds > 0.0).then_some(seconds).ok_or("a timeout is more than 0 seconds")
}

fn parse(text: &str, check: fn(f64) -> Checked) -> Checked {
    check(text.parse().or(Err("not a number"))?)
}

pub(super) fn share<'de, D: Deserializer<'de>>(from: D) -> Result<Option<f64>, D::Error> {
    check_share(f64::deserialize(from)?).map(Some).map_err(serde::de::Error::custom)
}

pub(super) fn timeout<'de, D: Deserializer<'de>>(from: D) -> Result<Option<f64>, D::Error> {
    check_timeout(f64::deserialize(from)?).map(Some).map_err(serde::de::Error::custom)
}

impl Settings {
    pub(super) fn or(self, other: Self) -> Self {
        Self {
            frame: self.frame.or(other.frame),
            tolerance: self.tolerance.or(other.tolerance),
            share: self.share.or(other.share),
            timeout: self.timeout.or(other.timeout),
        }
    }

    pub(super) fn frame(self) -> u64 {
        self.frame.map_or(1, NonZeroU64::get)
    }

    pub(super) fn tolerance(self) -> Tolerance {
        let usual = Tolerance::default();
        Tolerance::new(self.tolerance.unwrap_or(usual.channel), self.share.unwrap_or(usual.share))
    }

    pub(super) fn timeout(self) -> Duration {
        Duration::try_from_secs_f64(self.timeout.unwrap_or(120.0)).unwrap_or(Duration::MAX)
    }

    /// The same settings as a command line.
    pub(super) fn arguments(self) -> [String; 4] {
        [
            format!("--frame={}", self.frame()),
            format!("--tolerance={}", self.tolerance().channel),
            format!("--share={}", self.tolerance().share),
            format!("--timeout={}", self.timeout().as_secs_f64()),
        ]
    }
}

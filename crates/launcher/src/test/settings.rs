//! What can be set for a test, on the command line or in a suite.

use std::time::Duration;

use gouraud::snapshot::Tolerance;
use gouraud_settings::frames::Frames;
use gouraud_settings::input::Action;

use crate::comparison::{Mask, parse_share, parse_tolerance};
use crate::driver_options::DriverOptions;

#[derive(clap::Args, Clone, Default)]
pub(super) struct Settings {
    /// The frame to compare, counted from 1. With several, as in 10,20, each reference's name gets the number [default: 1]
    #[arg(long, value_name = "N")]
    pub frame: Option<Frames>,
    /// A pixel differs if a channel is further away than this, of 255 [default: 2]
    #[arg(long, value_name = "N", value_parser = parse_tolerance)]
    pub tolerance: Option<u8>,
    /// The share of pixels that may differ, from 0 to 1 [default: 0]
    #[arg(long, value_name = "FRACTION", value_parser = parse_share)]
    pub share: Option<f64>,
    /// Leave a rectangle out of the comparison. Can be repeated
    #[arg(long, value_name = "X,Y,WIDTH,HEIGHT")]
    pub mask: Option<Vec<Mask>>,
    /// Press a key or click as a frame ends: 10:Enter, 20:320,240, or to hold for five frames 30+5:ArrowUp. Can be repeated
    #[arg(long, value_name = "FRAME:WHAT")]
    pub input: Option<Vec<Action>>,
    /// How long the program may take to reach the frame [default: 120]
    #[arg(long, value_name = "SECONDS", value_parser = parse_timeout)]
    pub timeout: Option<f64>,
    #[command(flatten)]
    pub driver: DriverOptions,
}

pub(super) fn parse_timeout(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|&seconds| seconds > 0.0).ok_or("a timeout is more than 0 seconds")
}

impl Settings {
    pub(super) fn or(self, other: &Self) -> Self {
        Self {
            frame: self.frame.or_else(|| other.frame.clone()),
            tolerance: self.tolerance.or(other.tolerance),
            share: self.share.or(other.share),
            mask: self.mask.or_else(|| other.mask.clone()),
            input: self.input.or_else(|| other.input.clone()),
            timeout: self.timeout.or(other.timeout),
            driver: self.driver.or(other.driver),
        }
    }

    pub(super) fn frames(&self) -> Frames {
        self.frame.clone().unwrap_or_default()
    }

    pub(super) fn tolerance(&self) -> Tolerance {
        let usual = Tolerance::default();
        Tolerance::new(self.tolerance.unwrap_or(usual.channel), self.share.unwrap_or(usual.share))
    }

    pub(super) fn masks(&self) -> &[Mask] {
        self.mask.as_deref().unwrap_or_default()
    }

    pub(super) fn actions(&self) -> &[Action] {
        self.input.as_deref().unwrap_or_default()
    }

    pub(super) fn timeout(&self) -> Duration {
        Duration::try_from_secs_f64(self.timeout.unwrap_or(120.0)).unwrap_or(Duration::MAX)
    }

    /// The same settings as a command line, but for the driver's.
    pub(super) fn arguments(&self) -> Vec<String> {
        let mut arguments = vec![
            format!("--frame={}", self.frames()),
            format!("--tolerance={}", self.tolerance().channel),
            format!("--share={}", self.tolerance().share),
            format!("--timeout={}", self.timeout().as_secs_f64()),
        ];
        arguments.extend(self.masks().iter().map(|mask| format!("--mask={mask}")));
        arguments.extend(self.actions().iter().map(|action| format!("--input={action}")));
        arguments
    }
}

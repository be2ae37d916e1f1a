//! The options that `gouraud run`, `gouraud test`, suites and Python have in common. Each becomes a variable.

use std::process::Command;

use gouraud::GlVersion;
use gouraud_settings::enhancements::{ANISOTROPY, Choice, PER_PIXEL, SAMPLES};
use gouraud_settings::{variables, version};

use crate::{Refusal, cpu};

#[derive(clap::Args, Clone, Copy, Default)]
pub(crate) struct DriverOptions {
    /// The version of OpenGL that the program is offered: 1.5, or 2.1 with GLSL
    #[arg(long, value_name = "VERSION", value_parser = version::parse)]
    pub gl: Option<GlVersion>,
    /// Report each GL error, and warn of common mistakes
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub debug: Option<bool>,
    /// Light each pixel rather than each vertex
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub per_pixel: Option<bool>,
    /// Smooth the edges in the program's windows: 1 (off), 2 or 4
    #[arg(long, value_name = "N", value_parser = |text: &str| SAMPLES.parse(text))]
    pub samples: Option<u32>,
    /// Sharpen mipmapped textures that are seen at a slant: 1 (off) to 16
    #[arg(long, value_name = "N", value_parser = |text: &str| ANISOTROPY.parse(text))]
    pub anisotropy: Option<u32>,
    /// Draw with the Vulkan driver of the package gouraud-cpu, even if the system has one
    #[arg(long, num_args = 0, default_missing_value = "true")]
    pub cpu: Option<bool>,
}

impl DriverOptions {
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            gl: self.gl.or(other.gl),
            debug: self.debug.or(other.debug),
            per_pixel: self.per_pixel.or(other.per_pixel),
            samples: self.samples.or(other.samples),
            anisotropy: self.anisotropy.or(other.anisotropy),
            cpu: self.cpu.or(other.cpu),
        }
    }

    pub(crate) fn apply(&self, command: &mut Command) {
        command.envs(self.gl.map(|chosen| (version::VARIABLE, chosen.to_string())));
        command.envs(self.cpu.map(|is_on| (cpu::VARIABLE, if is_on { "1" } else { "" })));
        self.debug
            .map(|is_on| if is_on { command.env(variables::DEBUG, "1") } else { command.env_remove(variables::DEBUG) });
        command.envs(
            self.enhancements().into_iter().filter_map(|(choice, value)| Some((choice.variable, value?.to_string()))),
        );
    }

    /// Refuses a variable that the driver would ignore.
    pub(crate) fn check_variables(&self) -> Result<(), Refusal> {
        self.gl.map_or_else(version::read, Ok)?;
        let mut unset = self.enhancements().into_iter().filter(|(_, value)| value.is_none());
        Ok(unset.try_for_each(|(choice, _)| choice.read().map(drop))?)
    }

    fn enhancements(&self) -> [(Choice, Option<u32>); 3] {
        [(PER_PIXEL, self.per_pixel.map(u32::from)), (SAMPLES, self.samples), (ANISOTROPY, self.anisotropy)]
    }
}

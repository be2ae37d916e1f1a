//! Draws into a host's own render pass.

use super::blit::is_linear;
use super::buffers::Frame;
use super::framebuffer::check_size;
use super::pipeline::Formats;
use super::plan::Planner;
use super::view::Batch;
use super::{Gpu, PassRect, Specialization, View};
use crate::draw::{Command, HostPass, Recording, Target, Uses};
use crate::{Config, Result};

/// The attachments of a host's render pass, for [`Context::embedded`](crate::Context::embedded).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PassFormat {
    /// The format of the one colour attachment.
    pub color: wgpu::TextureFormat,
    /// The format of the depth and stencil attachment, if there is one.
    pub depth_stencil: Option<wgpu::TextureFormat>,
    /// Samples a pixel.
    pub samples: u32,
    /// The host stores 1 for near and 0 for far. GL calls keep their usual sense, and are mirrored.
    pub reversed_z: bool,
    /// The attachment holds linear light, so GL's colours are decoded from sRGB to look the same.
    pub linear: bool,
}

impl PassFormat {
    /// One sample and ordinary depth. `linear` is set for sRGB and floating-point formats.
    pub fn new(color: wgpu::TextureFormat, depth_stencil: Option<wgpu::TextureFormat>) -> Self {
        Self { color, depth_stencil, samples: 1, reversed_z: false, linear: is_linear(color) }
    }
}

pub(super) fn check_color_format(call: &'static str, gpu: &Gpu, format: wgpu::TextureFormat) -> Result {
    let features = gpu.device().features();
    let is_float = matches!(format.sample_type(None, Some(features)), Some(wgpu::TextureSampleType::Float { .. }));
    let drawable =
        is_float && format.target_pixel_byte_cost().is_some() && features.contains(format.required_features());
    ensure!(
        drawable,
        InvalidValue,
        call,
        "the colour format is {format:?}; accepted: renderable unorm, sRGB and float formats"
    );
    Ok(())
}

pub(crate) struct HostRenderer {
    formats: Formats,
    pub target: Target,
    /// Uploaded since the last `prepare`, and how many bytes that took.
    pending: Vec<Batch>,
    pending_bytes: usize,
    pub prepared: View,
}

impl HostRenderer {
    /// Nothing can be submitted before the host's pass, so this much drawing is all that one frame may hold.
    const MOST_BYTES: usize = 1 << 30;

    pub fn new(call: &'static str, gpu: &Gpu, format: PassFormat) -> Result<Self> {
        let PassFormat { color, depth_stencil, samples, reversed_z, linear } = format;
        check_color_format(call, gpu, color)?;
        let is_depth = depth_stencil.is_none_or(|format| format.is_depth_stencil_format());
        ensure!(
            is_depth,
            InvalidValue,
            call,
            "depth_stencil is {depth_stencil:?}; accepted: depth and stencil formats"
        );
        ensure!(matches!(samples, 1 | 2 | 4 | 8), InvalidValue, call, "samples is {samples}; accepted: 1, 2, 4, 8");
        let config = Config {
            alpha: color.components() == 4,
            depth: depth_stencil.is_some_and(|format| format.has_depth_aspect()),
            stencil: depth_stencil.is_some_and(|format| format.has_stencil_aspect()),
            samples,
            ..Config::default()
        };
        let features = color.guaranteed_format_features(gpu.device().features());
        let blendable = features.flags.contains(wgpu::TextureFormatFeatureFlags::BLENDABLE);
        let target = Target {
            config,
            host: Some(HostPass { origin: (0, 0), reversed_z, linear, blendable }),
            ..Target::default()
        };
        let formats = Formats::new([color], depth_stencil, samples);
        Ok(Self { formats, target, pending: Vec::new(), pending_bytes: 0, prepared: View::default() })
    }

    pub fn set_area(&mut self, call: &'static str, gpu: &Gpu, area: PassRect) -> Result {
        check_size(call, gpu, area.width, area.height)?;
        self.target.size = (area.width, area.height);
        self.target.host = self.target.host.map(|host| HostPass { origin: (area.x, area.y), ..host });
        Ok(())
    }

    /// Takes the recording's draws into the host's pass.
    pub fn upload(&mut self, gpu: &Gpu, recording: &Recording, stores: Uses, specialization: Specialization) -> Result {
        if !recording.commands.iter().any(|command| recording.is_for_host(command)) {
            return Ok(());
        }
        gpu.check("prepare")?;
        let bytes = recording.bytes();
        let fits = self.pending_bytes + bytes <= Self::MOST_BYTES;
        ensure!(fits, OutOfMemory, "prepare", "over 1 GiB has been drawn since the last prepare; call it once a frame");
        self.pending_bytes += bytes;
        let (frame, mut planner) = (Frame::of(gpu, recording)?, Planner::new(gpu, recording, specialization));
        let draws = recording.commands.iter().filter_map(|command| match command {
            Command::Draw(draw) if recording.is_for_host(command) => {
                planner.plan(draw, &frame, &self.target, self.formats)
            }
            _ => None,
        });
        self.pending.push(Batch { draws: draws.collect(), frame, _stores: stores });
        gpu.check("prepare")
    }

    /// All that has been uploaded since the last call.
    pub fn take_view(&mut self) -> View {
        self.pending_bytes = 0;
        View { batches: std::mem::take(&mut self.pending), area: self.target.place(self.target.rect()) }
    }
}

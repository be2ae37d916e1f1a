//! Occlusion queries. One of wgpu's cannot outlast a pass, so GL's is the sum of one for each draw.
//!
//! wgpu promises only that a count is 0 or is not. So a device's first queries come with a *trial*: a draw whose count
//! is known. If the device gets that wrong, a draw that shows at all counts as all the samples that it could reach.

mod footprints;

use super::blit::BlitShape;
use super::pass::{Load, begin_pass};
use super::pipeline::Formats;
use super::staging::create_buffer;
use super::stores::{DeviceStore, Layer};
use super::{Gpu, source};
use crate::draw::{Command, Recording, SampleCounter, Target};
use crate::state::{StoreFormat, StoreShape};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use wgpu::BufferUsages as Usage;

pub(super) use footprints::{CountPipelines, Footprints};

/// It is no multiple of a tile, by which some GPUs count.
const TRIAL_SIZE: (u32, u32) = (13, 7);

pub(super) struct Queries {
    method: Method,
    /// Room for each query's count, and the trial's.
    results: wgpu::Buffer,
    /// For each query used so far.
    shares: Vec<Share>,
}

enum Method {
    Device(wgpu::QuerySet),
    Footprints(Footprints),
}

/// A result that a counter waits for. Dropping it ends the wait, so that a failed submission cannot hang a program.
struct Share {
    counter: Arc<SampleCounter>,
    /// The samples within the draw's viewport and scissor.
    reach: u64,
    /// The device's samples for each that GL counts.
    finer: u64,
}

impl Share {
    fn add(&self, count: u64, is_exact: bool) {
        self.counter
            .samples
            .fetch_add(if is_exact || count == 0 { count.div_ceil(self.finer) } else { self.reach }, Ordering::Relaxed);
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.counter.outstanding.fetch_sub(1, Ordering::Release);
    }
}

impl Queries {
    /// `None` if no draw is counted.
    pub fn new(gpu: &Gpu, recording: &Recording) -> Option<Self> {
        let counted = |command: &&Command| matches!(command, Command::Draw(draw) if recording.setups[draw.setup].counter.is_some());
        let draws = recording.commands.iter().filter(counted).count() as u32;
        let count = Some(draws + 1).filter(|_| draws > 0)?;
        let descriptor = wgpu::QuerySetDescriptor { label: Some("gouraud"), ty: wgpu::QueryType::Occlusion, count };
        let method = match cfg!(target_family = "wasm") {
            true => Method::Footprints(Footprints::new(gpu)),
            false => Method::Device(gpu.device().create_query_set(&descriptor)),
        };
        let usage = Usage::QUERY_RESOLVE | Usage::COPY_SRC | Usage::COPY_DST;
        let results = create_buffer(gpu, u64::from(count * wgpu::QUERY_SIZE), usage, false);
        Some(Self { method, results, shares: Vec::new() })
    }

    /// `None` if footprints stand in for it.
    pub fn set(&self) -> Option<&wgpu::QuerySet> {
        if let Method::Device(set) = &self.method { Some(set) } else { None }
    }

    pub fn footprints(&mut self) -> Option<&mut Footprints> {
        if let Method::Footprints(footprints) = &mut self.method { Some(footprints) } else { None }
    }

    /// Makes the last footprint the result of this query.
    pub fn count_footprint(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, query: u32) {
        if let Method::Footprints(footprints) = &self.method {
            footprints.count(gpu, encoder, &self.results, query);
        }
    }

    /// A query whose result will be added to `counter`, for a draw of this many pixels at most.
    pub fn next(&mut self, counter: &Arc<SampleCounter>, pixels: u64, target: &Target, formats: Formats) -> u32 {
        let samples = u64::from(target.config.samples);
        let (reach, finer) = (pixels * samples, u64::from(formats.samples) / samples);
        counter.outstanding.fetch_add(1, Ordering::Relaxed);
        self.shares.push(Share { counter: counter.clone(), reach, finer });
        self.shares.len() as u32 - 1
    }

    /// Has the results added to their counters once the device has finished.
    pub fn collect(self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) {
        if self.shares.is_empty() {
            return;
        }
        let (verdict, mut count) = (gpu.0.counts_exactly.clone(), self.shares.len() as u32);
        if let Some(set) = self.set() {
            if verdict.get().is_none() {
                draw_trial(gpu, encoder, set, count);
                count += 1;
            }
            encoder.resolve_query_set(set, 0..count, &self.results, 0);
        } else {
            verdict.get_or_init(|| true);
        }
        let size = u64::from(count * wgpu::QUERY_SIZE);
        let readable = create_buffer(gpu, size, Usage::MAP_READ | Usage::COPY_DST, false);
        encoder.copy_buffer_to_buffer(&self.results, 0, &readable, 0, size);
        let (results, shares) = (readable.clone(), self.shares);
        encoder.map_buffer_on_submit(&readable, wgpu::MapMode::Read, .., move |outcome| {
            let Some(bytes) = outcome.ok().and_then(|()| results.get_mapped_range(..).ok()) else { return };
            let counts: Vec<u64> = bytemuck::pod_collect_to_vec(&bytes);
            let is_exact = *verdict.get_or_init(|| counts.last() == Some(&(TRIAL_SIZE.0 * TRIAL_SIZE.1).into()));
            shares.iter().zip(counts).for_each(|(share, count)| share.add(count, is_exact));
        });
    }
}

fn draw_trial(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, set: &wgpu::QuerySet, query: u32) {
    let (device, label) = (gpu.device(), Some("gouraud trial"));
    let target = Layer::first(DeviceStore::new(gpu, StoreShape::flat(StoreFormat::Color, TRIAL_SIZE, 1)));
    let source = wgpu::ShaderSource::Wgsl(source::blit(BlitShape::TO_COLORS).into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
    let (compilation_options, targets) = (wgpu::PipelineCompilationOptions::default(), &[Some(target.format().into())]);
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("cover"),
            compilation_options: compilation_options.clone(),
            buffers: &[],
        },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState { module, entry_point: Some("blacken"), compilation_options, targets }),
        multiview_mask: None,
        cache: None,
    });
    let mut pass = begin_pass(encoder, &[target], None, Load::default(), Some(set));
    pass.set_pipeline(&pipeline);
    pass.begin_occlusion_query(query);
    pass.draw(0..3, 0..1);
    pass.end_occlusion_query();
}

#[cfg(test)]
mod tests {
    use crate::*;

    #[test]
    fn a_device_that_fails_the_trial_errs_towards_visible() -> Result {
        let gpu = Gpu::new()?;
        gpu.0.counts_exactly.set(false).unwrap();
        let mut gl = Context::offscreen(&gpu, 8, 8, Config::default())?;
        gl.viewport(0, 0, 8, 4)?;
        for (left, expected) in [(0.0, 32), (2.0, 0)] {
            gl.begin_query(QueryTarget::SamplesPassed, 1)?;
            gl.rectf(left, 0.0, left + 0.5, 0.5)?;
            gl.end_query(QueryTarget::SamplesPassed)?;
            assert_eq!(gl.get_query_objectuiv(1, QueryObjectParam::Result)?, expected);
        }
        Ok(())
    }
}

//! Occlusion queries. One of wgpu's cannot outlast a pass, so GL's is the sum of one for each draw.
//!
//! wgpu promises only that a count is 0 or is not. So a device's first query is preceded by a *trial*: a draw whose count
//! is known. If the device gets that wrong, we count for ourselves.

mod footprints;
mod trial;

use super::Gpu;
use super::pipeline::Formats;
use super::staging::create_buffer;
use super::waiting::CAN_BLOCK;
use crate::draw::{Command, Recording, SampleCounter, Target};
use crate::sync::lock;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};
use wgpu::BufferUsages as Usage;

pub(super) use footprints::{CountPipelines, Footprints};

/// How the samples of a draw are counted on one device.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(super) enum Counting {
    Device,
    Footprints,
    /// The last resort, without compute shaders: a draw that shows at all counts as all the samples that it could reach.
    Reach,
}

impl Counting {
    fn of(gpu: &Gpu) -> Self {
        *gpu.0.counting.get_or_init(|| match () {
            // A browser's passes never get the query set.
            () if CAN_BLOCK && trial::counts_exactly(gpu) => Self::Device,
            () if Footprints::work_on(gpu) => Self::Footprints,
            () => Self::Reach,
        })
    }
}

struct QuerySet(wgpu::QuerySet);

impl QuerySet {
    fn new(gpu: &Gpu, count: u32) -> Self {
        let descriptor = wgpu::QuerySetDescriptor { label: Some("gouraud"), ty: wgpu::QueryType::Occlusion, count };
        Self(gpu.device().create_query_set(&descriptor))
    }
}

/// The buffers through which counts reach main memory.
struct Counts {
    on_device: wgpu::Buffer,
    /// Of the same size, and not on their way.
    readable: Arc<Mutex<Vec<wgpu::Buffer>>>,
}

impl Counts {
    fn new(gpu: &Gpu, capacity: u32) -> Self {
        let usage = Usage::QUERY_RESOLVE | Usage::COPY_SRC | Usage::COPY_DST;
        let on_device = create_buffer(gpu, u64::from(capacity * wgpu::QUERY_SIZE), usage, false);
        Self { on_device, readable: Arc::default() }
    }

    /// Gives `take` the first `count`, once the device has finished the encoder's work.
    fn fetch(
        &self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        count: u32,
        take: impl FnOnce(&[u64]) + Send + 'static,
    ) {
        let create = || create_buffer(gpu, self.on_device.size(), Usage::MAP_READ | Usage::COPY_DST, false);
        let (buffer, size) = (lock(&self.readable).pop().unwrap_or_else(create), u64::from(count * wgpu::QUERY_SIZE));
        encoder.copy_buffer_to_buffer(&self.on_device, 0, &buffer, 0, size);
        let (mapped, spares) = (buffer.clone(), Arc::downgrade(&self.readable));
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, ..size, move |outcome| {
            let Some(bytes) = outcome.ok().and_then(|()| mapped.get_mapped_range(..size).ok()) else { return };
            let counts: Vec<u64> = bytemuck::pod_collect_to_vec(&bytes);
            drop(bytes);
            mapped.unmap();
            spares.upgrade().inspect(|spares| lock(spares).push(mapped));
            take(&counts);
        });
    }
}

/// A context's queries on the device. They serve one submission after another.
pub(super) struct Queries {
    method: Method,
    capacity: u32,
    counts: Counts,
    /// For each query that this submission has used so far.
    shares: Vec<Share>,
}

enum Method {
    Device(QuerySet),
    Footprints(Footprints),
}

/// A result that a counter waits for. Dropping it ends the wait, so that a failed submission cannot hang a program.
struct Share {
    counter: Arc<SampleCounter>,
    /// The samples within the draw's viewport and scissor.
    reach: u64,
    /// In a pixel, as GL counts them and as the device does.
    samples: [u64; 2],
}

impl Share {
    fn add(&self, count: u64, is_exact: bool) {
        let [for_gl, on_device] = self.samples;
        let samples = if is_exact || count == 0 { (count * for_gl).div_ceil(on_device) } else { self.reach };
        self.counter.samples.fetch_add(samples, Ordering::Relaxed);
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.counter.outstanding.fetch_sub(1, Ordering::Release);
    }
}

impl Queries {
    /// Those in `kept`, if they are enough for the recording. `None` if no draw is counted.
    pub fn take(gpu: &Gpu, kept: &mut Option<Self>, recording: &Recording) -> Option<Self> {
        let counted = |command: &&Command| matches!(command, Command::Draw(draw) if recording.setups[draw.setup].counter.is_some());
        let draws = Some(recording.commands.iter().filter(counted).count() as u32).filter(|&draws| draws > 0)?;
        kept.take().filter(|kept| kept.capacity >= draws).or_else(|| {
            let capacity = draws.next_power_of_two();
            let method = match Counting::of(gpu) {
                Counting::Footprints => Method::Footprints(Footprints::new(gpu)),
                Counting::Device | Counting::Reach => Method::Device(QuerySet::new(gpu, capacity)),
            };
            Some(Self { method, capacity, counts: Counts::new(gpu, capacity), shares: Vec::new() })
        })
    }

    /// `None` if footprints stand in for it.
    pub fn set(&self) -> Option<&wgpu::QuerySet> {
        if let Method::Device(set) = &self.method { Some(&set.0) } else { None }
    }

    pub fn footprints(&mut self) -> Option<&mut Footprints> {
        if let Method::Footprints(footprints) = &mut self.method { Some(footprints) } else { None }
    }

    /// Makes the last footprint the result of this query.
    pub fn count_footprint(&self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, query: u32) {
        if let Method::Footprints(footprints) = &self.method {
            footprints.count(gpu, encoder, &self.counts.on_device, query);
        }
    }

    /// A query whose result will be added to `counter`, for a draw of this many pixels at most.
    pub fn next(&mut self, counter: &Arc<SampleCounter>, pixels: u64, target: &Target, formats: Formats) -> u32 {
        let samples = [target.config.samples, formats.samples].map(u64::from);
        counter.outstanding.fetch_add(1, Ordering::Relaxed);
        self.shares.push(Share { counter: counter.clone(), reach: pixels * samples[0], samples });
        self.shares.len() as u32 - 1
    }

    /// Has the results added to their counters once the device has finished.
    pub fn collect(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) {
        let shares = std::mem::take(&mut self.shares);
        let (count, is_exact) = (shares.len() as u32, Counting::of(gpu) != Counting::Reach);
        if count == 0 {
            return;
        }
        if let Some(set) = self.set() {
            encoder.resolve_query_set(set, 0..count, &self.counts.on_device, 0);
        }
        self.counts.fetch(gpu, encoder, count, move |counts| {
            shares.iter().zip(counts).for_each(|(share, &count)| share.add(count, is_exact));
        });
    }
}

#[cfg(test)]
mod tests {
    use super::Counting;
    use crate::*;

    /// The counts of a rectangle of 70 by 80 pixels, of the half of it that a nearer one leaves, and of one out of sight.
    fn counts(counting: Counting, samples: u32, multisample: bool) -> Result<Vec<u32>> {
        let gpu = Gpu::new()?;
        gpu.0.counting.set(counting).unwrap();
        let mut gl = Context::offscreen(&gpu, 140, 160, Config { samples, ..Config::default() })?;
        if !multisample {
            gl.disable(Capability::Multisample)?;
        }
        gl.clear(ClearMask::DEPTH)?;
        gl.enable(Capability::DepthTest)?;
        for (id, left) in [(1, -0.5), (2, 0.0), (3, 2.0)] {
            gl.begin_query(QueryTarget::SamplesPassed, id)?;
            gl.rectf(left, 0.0, left + 1.0, 1.0)?;
            gl.end_query(QueryTarget::SamplesPassed)?;
            gl.translatef(0.0, 0.0, 0.25)?;
        }
        (1..=3).map(|id| gl.get_query_objectuiv(id, QueryObjectParam::Result)).collect()
    }

    #[test]
    fn footprints_count_as_a_device_would() -> Result {
        for (samples, multisample) in [(1, true), (4, true), (4, false)] {
            assert_eq!(counts(Counting::Footprints, samples, multisample)?, [5600 * samples, 2800 * samples, 0]);
        }
        Ok(())
    }

    #[test]
    fn the_last_resort_errs_towards_visible() -> Result {
        assert_eq!(counts(Counting::Reach, 1, true)?, [140 * 160, 140 * 160, 0]);
        Ok(())
    }

    /// The queries of wgpu's noop back end count nothing.
    #[test]
    fn a_failed_trial_decides_before_the_first_query() -> Result {
        use crate::device::adapter::{needed_limits, tests::gpu_with};
        for (limits, expected) in [(Default::default(), Counting::Footprints), (needed_limits(), Counting::Reach)] {
            assert_eq!(Counting::of(&gpu_with(limits)?), expected);
        }
        Ok(())
    }
}

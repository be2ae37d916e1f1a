//! Occlusion queries. One of wgpu's cannot outlast a pass, so GL's is the sum of one for each draw.

use super::Gpu;
use crate::record::{Command, Recording, SampleCounter};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use wgpu::BufferUsages as Usage;

pub(super) struct Queries {
    set: wgpu::QuerySet,
    /// For each query used so far.
    counters: Vec<Share>,
}

/// A result that a counter waits for. Dropping it ends the wait, so that a failed submission cannot hang a program.
struct Share(Arc<SampleCounter>);

impl Drop for Share {
    fn drop(&mut self) {
        self.0.outstanding.fetch_sub(1, Ordering::Release);
    }
}

impl Queries {
    /// `None` if no draw is counted.
    pub fn new(gpu: &Gpu, recording: &Recording) -> Option<Self> {
        let counted = |command: &&Command| matches!(command, Command::Draw(draw) if recording.setups[draw.setup].counter.is_some());
        let count = recording.commands.iter().filter(counted).count() as u32;
        let descriptor = wgpu::QuerySetDescriptor { label: Some("gouraud"), ty: wgpu::QueryType::Occlusion, count };
        (count > 0).then(|| Self { set: gpu.device().create_query_set(&descriptor), counters: Vec::new() })
    }

    pub fn set(&self) -> &wgpu::QuerySet {
        &self.set
    }

    /// A query whose result will be added to `counter`.
    pub fn next(&mut self, counter: &Arc<SampleCounter>) -> u32 {
        counter.outstanding.fetch_add(1, Ordering::Relaxed);
        self.counters.push(Share(counter.clone()));
        self.counters.len() as u32 - 1
    }

    /// Has the results added to their counters once the device has finished.
    pub fn collect(self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder) {
        if self.counters.is_empty() {
            return;
        }
        let size = (self.counters.len() * size_of::<u64>()) as u64;
        let [resolved, readable] =
            [Usage::QUERY_RESOLVE | Usage::COPY_SRC, Usage::MAP_READ | Usage::COPY_DST].map(|usage| {
                gpu.device().create_buffer(&wgpu::BufferDescriptor {
                    label: Some("gouraud queries"),
                    size,
                    usage,
                    mapped_at_creation: false,
                })
            });
        encoder.resolve_query_set(&self.set, 0..self.counters.len() as u32, &resolved, 0);
        encoder.copy_buffer_to_buffer(&resolved, 0, &readable, 0, size);
        let results = readable.clone();
        encoder.map_buffer_on_submit(&readable, wgpu::MapMode::Read, .., move |outcome| {
            let bytes = outcome.ok().and_then(|()| results.get_mapped_range(..).ok());
            let mut counts =
                bytes.iter().flat_map(|bytes| bytes.chunks_exact(size_of::<u64>())).map(bytemuck::pod_read_unaligned);
            for Share(counter) in &self.counters {
                counter.samples.fetch_add(counts.next().unwrap_or(0), Ordering::Relaxed);
            }
        });
    }
}

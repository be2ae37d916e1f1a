//! Lets a software rasteriser fill pixels while it is still shading a pass's later vertices.
//!
//! lavapipe shades vertices on one thread, and wakes its other threads only when a pass ends or a timestamp is due.
//! A new pass would wait for them. So long passes get timestamps, which nobody reads.

use super::Gpu;
use super::plan::DrawCall;
use crate::state::Rect;
use std::ops::Range;

pub(super) const TIMESTAMPS: wgpu::Features =
    wgpu::Features::TIMESTAMP_QUERY.union(wgpu::Features::TIMESTAMP_QUERY_INSIDE_PASSES);

/// The timestamps of one submission.
pub(super) struct Checkpoints<'a> {
    gpu: &'a Gpu,
    set: Option<wgpu::QuerySet>,
    /// How many more may be written. None on a device that has no use for them.
    left: u32,
    /// Since the last one.
    triangles: u32,
}

impl<'a> Checkpoints<'a> {
    const MOST: u32 = 128;
    /// The triangles between two. With fewer, waking the threads costs more than it gains.
    const LEAST_INTERVAL: u32 = 4096;
    /// Each checkpoint has the threads visit the whole target, so a larger one gets fewer.
    const PIXELS_FOR_A_TRIANGLE: u32 = 64;

    pub fn new(gpu: &'a Gpu) -> Self {
        let helps = gpu.tuning().wants_checkpoints() && gpu.device().features().contains(TIMESTAMPS);
        Self { gpu, set: None, left: if helps { Self::MOST } else { 0 }, triangles: 0 }
    }

    /// `draw_indexed`, in parts with checkpoints between them. The triangles keep their order.
    pub fn draw(&mut self, pass: &mut wgpu::RenderPass, target: Rect, call: DrawCall) {
        if self.left == 0 {
            return call.issue(pass);
        }
        let DrawCall { indices, base_vertex, instances } = call;
        let interval = Self::LEAST_INTERVAL.max((target.width * target.height) as u32 / Self::PIXELS_FOR_A_TRIANGLE);
        // Three points count as a triangle.
        let each = indices.len().div_ceil(3) as u32;
        for instances in pieces(instances, interval.div_ceil(each)) {
            for indices in pieces(indices.clone(), 3 * interval) {
                if self.triangles >= interval && self.left > 0 {
                    self.write(pass);
                }
                self.triangles += (indices.len().div_ceil(3) * instances.len()) as u32;
                pass.draw_indexed(indices, base_vertex, instances.clone());
            }
        }
    }

    fn write(&mut self, pass: &mut wgpu::RenderPass) {
        let ty = wgpu::QueryType::Timestamp;
        let descriptor = wgpu::QuerySetDescriptor { label: Some("gouraud checkpoints"), ty, count: Self::MOST };
        (self.left, self.triangles) = (self.left - 1, 0);
        pass.write_timestamp(
            self.set.get_or_insert_with(|| self.gpu.device().create_query_set(&descriptor)),
            self.left,
        );
    }
}

fn pieces(whole: Range<u32>, length: u32) -> impl Iterator<Item = Range<u32>> {
    whole.clone().step_by(length as usize).map(move |start| start..whole.end.min(start + length))
}

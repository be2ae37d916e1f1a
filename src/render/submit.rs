//! Turns a recording into passes on a framebuffer, and submits them.

use super::buffers::Uploader;
use super::checkpoints::Checkpoints;
use super::plan::{PlannedDraw, Planner};
use super::queries::Queries;
use super::{Framebuffer, Specialization};
use crate::Result;
use crate::record::{Clear, Colors, Command, Recording, Target};

#[derive(Default)]
pub(crate) struct Renderer {
    uploader: Uploader,
}

struct OpenPass {
    pass: wgpu::RenderPass<'static>,
    colors: Colors,
    last_draw: Option<PlannedDraw>,
}

impl Renderer {
    pub fn submit(
        &mut self,
        recording: &Recording,
        framebuffer: &Framebuffer,
        specialization: Specialization,
    ) -> Result {
        let gpu = framebuffer.gpu();
        gpu.check("glFlush")?;
        let mut encoder =
            gpu.device().create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("gouraud") });
        let frame = match recording.indices.is_empty() && recording.objects.is_empty() {
            true => None,
            false => Some(self.uploader.upload(gpu, &mut encoder, recording)?),
        };
        let mut contents = framebuffer.lock();
        let contents = &mut *contents;
        let attachments = &mut contents.attachments;
        if recording.uses_depth_or_stencil() {
            attachments.use_depth_stencil(&mut encoder);
        }
        let target = Target { size: attachments.size, config: framebuffer.config(), host: None };
        let mut planner = Planner::new(gpu, recording, &target, attachments.formats(), specialization);
        let mut queries = Queries::new(gpu, recording);
        let mut checkpoints = Checkpoints::new(gpu);
        let mut open: Option<OpenPass> = None;

        for command in &recording.commands {
            let (clear, draw) = match command {
                Command::Snapshot(colors, area) => {
                    open = None;
                    attachments.take_snapshot(&mut encoder, *colors, *area);
                    continue;
                }
                Command::Clear(clear) => {
                    open = None;
                    (*clear, None)
                }
                Command::Draw(draw) => {
                    let setup = &recording.setups[draw.setup];
                    let snapshots = attachments.snapshots(draw.shape.snapshots() as usize);
                    let Some(planned) = planner.plan(draw, &snapshots) else { continue };
                    (Clear { colors: setup.colors, color: None, depth: None, stencil: None }, Some((planned, setup)))
                }
            };
            contents.front_changed |= clear.colors != Colors::Back;
            open.take_if(|open| open.colors != clear.colors);
            let open = open.get_or_insert_with(|| OpenPass {
                pass: attachments.begin_pass(&mut encoder, clear, queries.as_ref().map(Queries::set)),
                colors: clear.colors,
                last_draw: None,
            });
            if let (Some((planned, setup)), Some(frame)) = (draw, &frame) {
                let counted =
                    queries.as_mut().zip(setup.counter.as_ref()).map(|(queries, counter)| queries.next(counter));
                counted.inspect(|&query| open.pass.begin_occlusion_query(query));
                planned.bind(&mut open.pass, frame, open.last_draw.as_ref());
                checkpoints.draw(&mut open.pass, planned.indices.clone(), planned.instances.clone());
                counted.inspect(|_| open.pass.end_occlusion_query());
                open.last_draw = Some(planned);
            }
        }

        drop(open);
        if let Some(queries) = queries {
            queries.collect(gpu, &mut encoder);
        }
        gpu.submit(encoder);
        gpu.check("glFlush")
    }
}

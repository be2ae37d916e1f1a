//! Turns a recording into transfers and passes, and submits them.

use super::blit::blit;
use super::buffers::{Frame, Uploader};
use super::checkpoints::Checkpoints;
use super::copy::copy;
use super::encoded::{Encoded, Windows, Work};
use super::pass::{Ending, Load, OpenPass};
use super::pipeline::Formats;
use super::plan::{PlannedDraw, Planner};
use super::queries::Queries;
use super::samples::{Run, Writes};
use super::statistics::Counter;
use super::stores::Layer;
use super::upload::TexelUploader;
use super::{Framebuffer, Gpu, Specialization};
use crate::Result;
use crate::draw::{
    Command, ExactCopy, Pass, Recording, SampleCounter, Setup, StencilTest, Surface, Target, Transfer, WindowBuffer,
};
use crate::state::Rect;
use crate::sync::lock;
use std::sync::Arc;

/// What a context keeps from one submission to the next.
#[derive(Default)]
pub(crate) struct Renderer {
    frames: Uploader,
    pub(super) texels: TexelUploader,
    queries: Option<Queries>,
    read_buffer: Option<wgpu::Buffer>,
}

/// What follows a recording.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sequel {
    /// Nothing that needs the framebuffers.
    Nothing,
    /// A read, or the showing of the front buffer.
    Read,
    Swap,
}

/// What follows a pass in its recording.
#[derive(Clone, Copy)]
enum After {
    End,
    /// Of the pass's own depth buffer.
    DepthClear {
        clears_stencil: bool,
    },
    More,
}

impl After {
    fn of(recording: &Recording, run: &Run, pass: &Pass) -> Self {
        let clears_same =
            |other: &Pass| (&other.depth_stencil, other.target.size) == (&pass.depth_stencil, pass.target.size);
        match recording.commands.get(run.end) {
            None => Self::End,
            Some(Command::Clear(clear)) if clear.depth.is_some() && clears_same(&recording.passes[clear.pass]) => {
                Self::DepthClear { clears_stencil: clear.stencil.is_some() }
            }
            Some(_) => Self::More,
        }
    }
}

struct Submission<'a> {
    gpu: &'a Gpu,
    encoder: wgpu::CommandEncoder,
    windows: Windows<'a>,
    texels: &'a mut TexelUploader,
    sequel: Sequel,
    /// The passes and transfers in the encoder.
    steps: u32,
}

impl Renderer {
    /// Takes a recording's streamed vertices and indices, which its submission will draw from.
    pub fn spill(&mut self, gpu: &Gpu, recording: &Recording) -> Result {
        self.frames.spill(gpu, recording)
    }

    /// Encodes the early transfers, and all of a recording but its draws into a host's pass.
    pub fn encode<'a>(
        &'a mut self,
        gpu: &'a Gpu,
        recording: &'a Recording,
        windows: Option<[&'a Framebuffer; 2]>,
        specialization: Specialization,
        sequel: Sequel,
    ) -> Result<Encoded<'a>> {
        let mut early = Some(lock(&recording.shared_transfers)).filter(|early| !early.transfers.is_empty());
        let transfers = early.as_mut().map(|early| std::mem::take(&mut early.transfers)).unwrap_or_default();
        let has_own_work = recording.commands.iter().any(|command| !recording.is_for_host(command));
        if transfers.is_empty() && !has_own_work {
            let windows = windows.filter(|_| sequel != Sequel::Nothing).map(Windows::lock).unwrap_or_default();
            return Ok(Encoded { work: Work::new(gpu), windows, read_buffer: &mut self.read_buffer });
        }
        gpu.reclaim_memory();
        gpu.check("glFlush")?;
        let (encoder, windows) = (gpu.encoder(), windows.map(Windows::lock).unwrap_or_default());
        let mut submission = Submission { gpu, encoder, windows, texels: &mut self.texels, sequel, steps: 0 };
        let mut outcome = transfers.iter().try_for_each(|transfer| submission.transfer(transfer));
        if has_own_work && outcome.is_ok() {
            outcome = submission.commands(recording, &mut self.frames, &mut self.queries, specialization);
        }
        let Submission { mut encoder, windows, texels, .. } = submission;
        texels.finish(&mut encoder);
        self.frames.finish(&mut encoder);
        outcome.map(|()| Encoded { work: Work::of(gpu, encoder, early), windows, read_buffer: &mut self.read_buffer })
    }
}

impl Submission<'_> {
    fn commands(
        &mut self,
        recording: &Recording,
        frames: &mut Uploader,
        kept_queries: &mut Option<Queries>,
        specialization: Specialization,
    ) -> Result {
        let gpu = self.gpu;
        let frame = match recording.objects.is_empty() {
            true => None,
            false => Some(frames.upload(gpu, &mut self.encoder, recording)?),
        };
        let window_depth = Surface::Drawn(WindowBuffer::DepthStencil);
        if recording.uses_depth_or_stencil(&window_depth) {
            self.writable(&window_depth, false);
        }
        let mut planner = Planner::new(gpu, recording, specialization);
        let mut queries = Queries::take(gpu, kept_queries, recording);
        let mut checkpoints = Checkpoints::new(gpu);
        let mut open: Option<(OpenPass, &Pass, Option<PlannedDraw>)> = None;
        let mut run = Run::default();

        for (index, command) in recording.commands.iter().enumerate().filter(|(_, it)| !recording.is_for_host(it)) {
            let (pass, clear) = match command {
                Command::Draw(draw) if !recording.can_touch_pixels(draw) => continue,
                Command::Draw(draw) => (Some(&recording.passes[recording.setups[draw.setup].pass]), None),
                Command::Clear(clear) => (Some(&recording.passes[clear.pass]), Some(clear)),
                Command::Transfer(_) => (None, None),
            };
            if index >= run.end {
                open.take().into_iter().for_each(|(ended, ..)| ended.end(gpu, &mut self.encoder));
            }
            if let (Command::Draw(draw), Some(pass), Some(frame)) = (command, pass, &frame)
                && let Some(queries) = queries.as_mut().filter(|queries| queries.set().is_none())
                && let Some(counter) = &recording.setups[draw.setup].counter
            {
                open.take().into_iter().for_each(|(ended, ..)| ended.end(gpu, &mut self.encoder));
                let writes = Run::starting_at(recording, index, pass).writes;
                self.count_footprint(queries, counter, pass, writes, frame, |target, formats| {
                    planner.plan_footprint(draw, frame, target, formats)
                });
            }
            if let (None, Some(pass)) = (&open, pass) {
                run = Run::starting_at(recording, index, pass);
                let (load, set) = (clear.map(Load::from).unwrap_or_default(), queries.as_ref().and_then(Queries::set));
                // A footprint can end the pass before its run ends.
                let after = (queries.is_none() || set.is_some()).then(|| After::of(recording, &run, pass));
                open = self.begin(pass, load, &run, after.unwrap_or(After::More), set).map(|begun| (begun, pass, None));
            }
            match (command, &mut open, &frame) {
                (Command::Transfer(transfer), ..) => self.transfer(transfer)?,
                (
                    Command::Draw(draw),
                    Some((OpenPass { pass, area, formats, depth_stencil, .. }, recorded, last_draw)),
                    Some(frame),
                ) => {
                    let target = Target { size: area.size(), ..recorded.target };
                    let Some(planned) = planner.plan(draw, frame, &target, *formats) else { continue };
                    let Setup { counter, raster, stencil_references, .. } = &recording.setups[draw.setup];
                    if let (Some(image), Some(tests)) = (depth_stencil, raster.stencil) {
                        image.store.note_stencil_bits(StencilTest::bits_set(tests, *stencil_references));
                    }
                    let counted = (queries.as_mut().filter(|queries| queries.set().is_some()).zip(counter.as_ref()))
                        .map(|(queries, counter)| queries.next(counter, planned.pixels(), &target, *formats));
                    counted.inspect(|&query| pass.begin_occlusion_query(query));
                    planned.bind(pass, frame, *area, last_draw.as_ref());
                    planned.encode(pass, frame, |pass, call| checkpoints.draw(pass, *area, call));
                    counted.inspect(|_| pass.end_occlusion_query());
                    gpu.count(Counter::Draws, 1);
                    *last_draw = Some(planned);
                }
                _ => {}
            }
        }

        if let Some((ended, ..)) = open {
            ended.end(gpu, &mut self.encoder);
        }
        if let Some(queries) = queries {
            kept_queries.insert(queries).collect(gpu, &mut self.encoder);
        }
        Ok(())
    }

    /// Must precede each pass and transfer. Metal loses the device past 4,096 command buffers that wait to be
    /// submitted. wgpu makes two for a pass, and one transfer can be several passes.
    fn step(&mut self) {
        const MOST_STEPS: u32 = 256;
        self.steps += 1;
        if self.steps.is_multiple_of(MOST_STEPS) {
            self.texels.finish(&mut self.encoder);
            self.gpu.submit(std::mem::replace(&mut self.encoder, self.gpu.encoder()));
        }
    }

    fn begin(
        &mut self,
        pass: &Pass,
        load: Load,
        run: &Run,
        after: After,
        queries: Option<&wgpu::QuerySet>,
    ) -> Option<OpenPass> {
        self.step();
        let (colors, depth_stencil) = self.images(pass, load, run.writes)?;
        let mut ending = Ending::default();
        match (after, &colors[..], &depth_stencil) {
            (After::End, [color], _) if color.samples() > 1 => ending.resolves_to = self.resolve_before_swap(pass),
            (After::DepthClear { clears_stencil }, _, Some(image)) => {
                let has_stencil_values = image.store.stencil_is_used() || run.writes.uses_stencil;
                let is_whole = image.rect() == pass.target.rect();
                ending.discards_depth_stencil = is_whole && (clears_stencil || !has_stencil_values);
            }
            _ => {}
        }
        OpenPass::begin(self.gpu, &mut self.encoder, colors, depth_stencil, load, ending, queries)
    }

    /// Where the last pass of a frame can leave its resolved colours, in place of its samples.
    fn resolve_before_swap(&mut self, pass: &Pass) -> Option<Layer> {
        let is_back = pass.colors[0] == Some(Surface::Drawn(WindowBuffer::Back));
        let back = self.windows.drawn().filter(|_| is_back && self.sequel == Sequel::Swap)?.back_to_resolve()?;
        Some(back.give_up_samples(self.gpu))
    }

    /// The colour images of a pass, and its depth and stencil image.
    fn images(&mut self, pass: &Pass, load: Load, writes: Writes) -> Option<(Vec<Layer>, Option<Layer>)> {
        let colors = pass.colors.iter().flatten().map(|color| self.writable(color, load.color.is_some()));
        let mut images: Vec<_> = colors.collect::<Option<_>>()?;
        images.extend(self.depth_stencil(pass, load));
        writes.prepare(self.gpu, &mut self.encoder, &mut images);
        let depth_stencil = images.pop_if(|last| last.store.has_depth());
        Some((images, depth_stencil))
    }

    fn depth_stencil(&mut self, pass: &Pass, load: Load) -> Option<Layer> {
        match pass.depth_stencil.as_ref()? {
            Surface::Stored(subresource) => Some(Layer::of(self.gpu, subresource)),
            _ => self.windows.drawn()?.depth_stencil_for_pass(load),
        }
    }

    /// Adds to `counter` the samples that a draw is about to cover. No pass may be open.
    fn count_footprint(
        &mut self,
        queries: &mut Queries,
        counter: &Arc<SampleCounter>,
        recorded: &Pass,
        writes: Writes,
        frame: &Frame,
        plan: impl FnOnce(&Target, Formats) -> Option<PlannedDraw>,
    ) -> Option<()> {
        self.step();
        let (gpu, (colors, depth_stencil)) = (self.gpu, self.images(recorded, Load::default(), writes)?);
        let image = (recorded.target.size, colors.iter().chain(&depth_stencil).next()?.samples());
        let mut open = queries.footprints()?.begin(gpu, &mut self.encoder, image, depth_stencil)?;
        let (target, formats) = (Target { size: open.area.size(), ..recorded.target }, open.formats);
        let planned = plan(&target, formats)?;
        planned.bind(&mut open.pass, frame, open.area, None);
        planned.encode(&mut open.pass, frame, |pass, call| call.issue(pass));
        open.end(gpu, &mut self.encoder);
        let query = queries.next(counter, planned.pixels(), &target, formats);
        queries.count_footprint(gpu, &mut self.encoder, query);
        Some(())
    }

    fn transfer(&mut self, transfer: &Transfer) -> Result {
        self.step();
        // The target comes first, since making it writable can move a window's back buffer.
        match transfer {
            Transfer::Upload(upload) => self.texels.upload(self.gpu, &mut self.encoder, upload)?,
            &Transfer::Copy(ExactCopy { ref from, corner, ref to, area, layers, only }) => {
                if let (Some(to), Some(from)) = (self.writable(to, false), self.readable(from)) {
                    let from = match only {
                        Some(values) => from.current(values),
                        None => from.current_as_a_whole(self.gpu, &mut self.encoder),
                    };
                    // A window may have shrunk since this was recorded.
                    let replaces =
                        from.rect().intersect(Rect { x: corner.x, y: corner.y, ..area }).size() == area.size();
                    let to = to.prepared(
                        self.gpu,
                        &mut self.encoder,
                        Writes::of_transfer(Some(&from), only, area, replaces),
                    );
                    copy(self.gpu, &mut self.encoder, ExactCopy { from, corner, to, area, layers, only });
                }
            }
            Transfer::Blit(recorded) => {
                if let Some(to) = self.writable(&recorded.to, false) {
                    let from = recorded
                        .from
                        .as_ref()
                        .and_then(|from| self.readable(from))
                        .map(|from| from.current(recorded.values));
                    let writes = Writes::of_transfer(from.as_ref(), Some(recorded.values), recorded.area, false);
                    let to = to.prepared(self.gpu, &mut self.encoder, writes);
                    blit(self.gpu, &mut self.encoder, &recorded.between(from, to));
                }
            }
        }
        Ok(())
    }

    /// `None` for a window's buffer if there is no window.
    fn readable(&mut self, surface: &Surface) -> Option<Layer> {
        Some(match *surface {
            Surface::Stored(ref subresource) => Layer::of(self.gpu, subresource),
            Surface::Drawn(buffer) => self.windows.drawn()?.readable(&mut self.encoder, buffer),
            Surface::Read(buffer) => self.windows.read()?.readable(&mut self.encoder, buffer),
        })
    }

    fn writable(&mut self, surface: &Surface, replaces_all: bool) -> Option<Layer> {
        match *surface {
            Surface::Drawn(buffer) => Some(self.windows.drawn()?.writable(&mut self.encoder, buffer, replaces_all)),
            Surface::Read(buffer) => Some(self.windows.read()?.writable(&mut self.encoder, buffer, replaces_all)),
            Surface::Stored(ref subresource) => Some(Layer::of(self.gpu, subresource)),
        }
    }
}

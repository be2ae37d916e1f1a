//! Encodes a recording's clears and draws, a run of them to each pass.

use super::{Sequel, Submission};
use crate::device::buffers::Frame;
use crate::device::checkpoints::Checkpoints;
use crate::device::pass::{Ending, Load, OpenPass};
use crate::device::plan::Planner;
use crate::device::queries::Queries;
use crate::device::samples::{Breaks, Plane, Run};
use crate::device::statistics::Counter;
use crate::device::stores::Layer;
use crate::device::{Gpu, Specialization};
use crate::draw::{Command, Draw, Pass, Recording, Setup, StencilTest, Surface, Target, WindowBuffer};

/// What the passes of one recording share.
pub(super) struct Passes<'a> {
    recording: &'a Recording,
    /// `None` if there is no draw.
    frame: Option<&'a Frame>,
    planner: Planner<'a>,
    checkpoints: Checkpoints<'a>,
    pub queries: Option<Queries>,
    /// How many more runs may be drawn by [planes](Plane). A program that switches multisampling for each object would crawl.
    runs_by_planes: u32,
}

impl<'a> Passes<'a> {
    pub fn new(
        gpu: &'a Gpu,
        recording: &'a Recording,
        frame: Option<&'a Frame>,
        queries: Option<Queries>,
        specialization: Specialization,
    ) -> Self {
        let (planner, checkpoints) = (Planner::new(gpu, recording, specialization), Checkpoints::new(gpu));
        Self { recording, frame, planner, checkpoints, queries, runs_by_planes: 2 }
    }

    /// Encodes the run that starts at this place in the recording, and returns the place after it.
    pub fn encode_run(&mut self, submission: &mut Submission, start: usize, pass: &Pass) -> usize {
        let at_counted = self.queries.as_ref().is_some_and(|queries| queries.set().is_none());
        // There is one query for each counted draw, and planes would need four.
        let breaks = Breaks { at_counted, at_close_calls: self.runs_by_planes > 0 && self.queries.is_none() };
        let run = Run::starting_at(self.recording, start, pass, breaks);
        let load = match &self.recording.commands[start] {
            Command::Clear(clear) => clear.into(),
            _ => Load::default(),
        };
        submission.step();
        let (gpu, Some(mut images)) = (submission.gpu, submission.images(pass, load)) else { return run.commands.end };
        run.writes.prepare(gpu, &mut submission.encoder, &mut images);
        let samples = images.first().map_or(1, Layer::samples);
        if run.has_close_calls && samples > 1 && breaks.at_close_calls {
            self.runs_by_planes -= 1;
            for plane in (0..samples).map(|sample| Plane { gpu, images: &images, sample, writes: run.writes }) {
                let plain = plane.take_out(&mut submission.encoder);
                self.draw(submission, &run, pass, plain.clone(), load, Ending::default());
                plane.put_back(&mut submission.encoder, &plain);
            }
        } else {
            let ending = self.ending(submission, &run, pass, &images);
            self.draw(submission, &run, pass, images, load, ending);
        }
        run.commands.end
    }

    /// What a run's pass need not store, given what follows it.
    fn ending(&self, submission: &mut Submission, run: &Run, pass: &Pass, images: &[Layer]) -> Ending {
        let mut ending = Ending::default();
        match (self.recording.commands.get(run.commands.end), images) {
            (None, [first, ..]) if first.samples() > 1 => ending.resolves_to = submission.resolve_before_swap(pass),
            (Some(Command::Clear(clear)), [.., last]) if last.store.has_depth() && clear.depth.is_some() => {
                let next = &self.recording.passes[clear.pass];
                let clears_it = next.depth_stencil == pass.depth_stencil && next.target.rect() == last.rect();
                let has_stencil_values = last.store.stencil_is_used() || run.writes.uses_stencil;
                ending.discards_depth_stencil = clears_it && (clear.stencil.is_some() || !has_stencil_values);
            }
            _ => {}
        }
        ending
    }

    /// `images` are those for colours, then any for depths.
    fn draw(
        &mut self,
        submission: &mut Submission,
        run: &Run,
        recorded: &Pass,
        mut images: Vec<Layer>,
        load: Load,
        ending: Ending,
    ) -> Option<()> {
        let (gpu, recording, samples) = (submission.gpu, self.recording, images.first()?.samples());
        let depth_stencil = images.pop_if(|last| last.store.has_depth());
        for (image, _) in images.iter_mut().zip(recorded.target.formats).filter(|(_, format)| format.is_srgb()) {
            *image = image.converting_srgb(true);
        }
        if let Command::Draw(first) = &recording.commands[run.commands.start] {
            self.count_footprint(submission, first, recorded, depth_stencil.clone(), samples);
        }
        let set = self.queries.as_ref().and_then(Queries::set);
        let mut open = OpenPass::begin(gpu, &mut submission.encoder, images, depth_stencil, load, ending, set)?;
        let (OpenPass { pass, area, formats, depth_stencil, .. }, mut last) = (&mut open, None);
        let (target, mut draws) = (Target { size: area.size(), ..recorded.target }, 0);
        for command in recording.commands[run.commands.clone()].iter().filter(|it| !recording.is_for_host(it)) {
            let (Command::Draw(draw), Some(frame)) = (command, self.frame) else { continue };
            let Some(planned) = self.planner.plan(draw, frame, &target, *formats) else { continue };
            let Setup { counter, raster, stencil_references, .. } = &recording.setups[draw.setup];
            if let (Some(image), Some(tests)) = (&depth_stencil, raster.stencil) {
                image.store.note_stencil_bits(StencilTest::bits_set(tests, *stencil_references));
            }
            let counted = (self.queries.as_mut().filter(|queries| queries.set().is_some()).zip(counter.as_ref()))
                .map(|(queries, counter)| queries.next(counter, planned.pixels(), &target, *formats));
            counted.inspect(|&query| pass.begin_occlusion_query(query));
            planned.bind(pass, frame, *area, last.as_ref());
            planned.encode(pass, frame, |pass, call| self.checkpoints.draw(pass, *area, call));
            counted.inspect(|_| pass.end_occlusion_query());
            (last, draws) = (Some(planned), draws + 1);
        }
        gpu.count(Counter::Draws, draws);
        open.end(gpu, &mut submission.encoder);
        Some(())
    }

    /// If footprints count for the device, adds to a draw's query the samples that it is about to cover.
    fn count_footprint(
        &mut self,
        submission: &mut Submission,
        draw: &Draw,
        recorded: &Pass,
        depth_stencil: Option<Layer>,
        samples: u32,
    ) -> Option<()> {
        let (queries, counter) = (self.queries.as_mut()?, self.recording.setups[draw.setup].counter.as_ref()?);
        let (gpu, frame, footprints) = (submission.gpu, self.frame?, queries.footprints()?);
        submission.step();
        let encoder = &mut submission.encoder;
        let mut open = footprints.begin(gpu, encoder, (recorded.target.size, samples), depth_stencil)?;
        let (target, formats) = (Target { size: open.area.size(), ..recorded.target }, open.formats);
        let planned = self.planner.plan_footprint(draw, frame, &target, formats)?;
        planned.bind(&mut open.pass, frame, open.area, None);
        planned.encode(&mut open.pass, frame, |pass, call| call.issue(pass));
        open.end(gpu, encoder);
        let query = queries.next(counter, planned.pixels(), &target, formats);
        queries.count_footprint(gpu, encoder, query);
        Some(())
    }
}

impl Submission<'_> {
    /// The colour images of a pass, and then its depth and stencil image.
    fn images(&mut self, pass: &Pass, load: Load) -> Option<Vec<Layer>> {
        let colors = pass.colors.iter().flatten().map(|color| self.writable(color, load.color.is_some()));
        let mut images: Vec<_> = colors.collect::<Option<_>>()?;
        images.extend(match &pass.depth_stencil {
            Some(Surface::Stored(subresource)) => Some(Layer::of(self.gpu, subresource)),
            Some(_) => self.windows.drawn().and_then(|window| window.depth_stencil_for_pass(load)),
            None => None,
        });
        Some(images)
    }

    /// Where the last pass of a frame can leave its resolved colours, in place of its samples.
    fn resolve_before_swap(&mut self, pass: &Pass) -> Option<Layer> {
        let is_back = pass.colors.iter().flatten().eq([&Surface::Drawn(WindowBuffer::Back)]);
        let back = self.windows.drawn().filter(|_| is_back && self.sequel == Sequel::Swap)?.back_to_resolve()?;
        Some(back.give_up_samples(self.gpu).converting_srgb(pass.target.formats[0].is_srgb()))
    }
}

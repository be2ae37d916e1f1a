//! Turns a recording into transfers and passes, and submits them.

mod passes;

use self::passes::Passes;
use super::blit::blit;
use super::buffers::Uploader;
use super::copy::copy;
use super::encoded::{Encoded, Windows, Work};
use super::queries::Queries;
use super::samples::Writes;
use super::stores::Layer;
use super::upload::TexelUploader;
use super::{Framebuffer, Gpu, Specialization};
use crate::Result;
use crate::draw::{Command, ExactCopy, Recording, Surface, Transfer, WindowBuffer};
use crate::state::Rect;
use crate::sync::lock;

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
        let queries = Queries::take(gpu, kept_queries, recording);
        let (mut passes, mut index) = (Passes::new(gpu, recording, frame.as_ref(), queries, specialization), 0);
        while let Some(command) = recording.commands.get(index) {
            index = match command {
                Command::Transfer(transfer) => self.transfer(transfer).map(|()| index + 1)?,
                Command::Clear(clear) => passes.encode_run(self, index, &recording.passes[clear.pass]),
                Command::Draw(draw) if recording.is_for_host(command) || !recording.can_touch_pixels(draw) => index + 1,
                Command::Draw(draw) => {
                    passes.encode_run(self, index, &recording.passes[recording.setups[draw.setup].pass])
                }
            };
        }
        if let Some(queries) = passes.queries {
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

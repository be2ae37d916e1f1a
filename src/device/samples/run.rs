//! Looks ahead at the commands of a pass, to see what they need of a multisampled target.

use super::{Need, Writes, covers};
use crate::CompareFunc;
use crate::device::pass::Load;
use crate::draw::{Command, Draw, Pass, Recording, Setup};
use crate::limits::MAX_FRAMEBUFFER_SIZE;
use crate::program::{Emulation, PrimitiveKey};
use crate::state::Rect;
use std::ops::Range;

const EVERYWHERE: Rect = Rect { x: 0, y: 0, width: MAX_FRAMEBUFFER_SIZE as i32, height: MAX_FRAMEBUFFER_SIZE as i32 };

/// The commands that one pass can take.
pub(in crate::device) struct Run {
    /// Their places in the recording.
    pub commands: Range<usize>,
    pub writes: Writes,
    /// Multisampling is off for all of it, and it has a *close call*: polygons whose depths are tested, so that rounding can
    /// decide which of two shows.
    pub has_close_calls: bool,
}

/// Where a run must end although its pass could go on.
#[derive(Clone, Copy)]
pub(in crate::device) struct Breaks {
    /// Before each draw of an occlusion query.
    pub at_counted: bool,
    /// Before a close call that follows multisampled draws.
    pub at_close_calls: bool,
}

impl Run {
    /// The run that starts at this place in the recording, with a clear or a draw to `pass`.
    pub fn starting_at(recording: &Recording, start: usize, pass: &Pass, breaks: Breaks) -> Self {
        let has_samples = pass.target.config.stored_samples() > 1;
        let mut run = Self { commands: start..start, writes: Writes::default(), has_close_calls: false };
        let mut only_clears = true;
        for command in &recording.commands[start..] {
            let is_first = run.commands.is_empty();
            match command {
                _ if recording.is_for_host(command) => {}
                Command::Clear(clear) if is_first => run.writes = Writes::of_clear(clear.into()),
                Command::Draw(draw) if !recording.can_touch_pixels(draw) => {}
                Command::Draw(draw) => {
                    let setup = &recording.setups[draw.setup];
                    let its_pass = &recording.passes[setup.pass];
                    let is_elsewhere = !std::ptr::eq(its_pass, pass) && its_pass != pass;
                    let is_counted_apart = breaks.at_counted && setup.counter.is_some() && !is_first;
                    only_clears &= is_clear(draw);
                    if is_elsewhere || is_counted_apart || has_samples && !run.take(draw, setup, only_clears, breaks) {
                        break;
                    }
                    run.writes.uses_stencil |= setup.raster.stencil.is_some();
                }
                Command::Clear(_) | Command::Transfer(_) => break,
            }
            run.commands.end += 1;
        }
        run
    }

    /// Adds a draw to a multisampled target, unless it needs another image than those before it. Says whether it has.
    fn take(&mut self, draw: &Draw, setup: &Setup, only_clears: bool, breaks: Breaks) -> bool {
        let (writes, need, raster) = (&mut self.writes, need(draw), &setup.raster);
        let is_close_call =
            need == Need::Centers && raster.depth_func != CompareFunc::Always && !draw.key.has(PrimitiveKey::PLACED);
        match (writes.need, need) {
            (Need::Centers, Need::Samples) => return false,
            (Need::Samples, _) if is_close_call && breaks.at_close_calls => return false,
            (Need::Either, _) => writes.need = need,
            _ => {}
        }
        self.has_close_calls |= is_close_call && writes.need == Need::Centers;
        let area = setup.area(draw.key.primitive);
        if only_clears {
            let fills_colors = raster.write_mask == [true; 4];
            // Without either, it could be the smaller rectangle that precedes a stencil image.
            let fills_stencil = raster.stencil.is_some_and(|[front, _]| front.write_mask == 0xff)
                && (fills_colors || raster.depth_write);
            writes.note_clear(area, [fills_colors, raster.depth_write, fills_stencil]);
        }
        writes.area = writes.area.union(area);
        if need != Need::Either {
            writes.uneven = writes.uneven.union(area);
        }
        true
    }
}

impl Writes {
    pub fn of_clear(load: Load) -> Self {
        let mut writes = Self { area: EVERYWHERE, uses_stencil: load.stencil.is_some(), ..Self::default() };
        writes.note_clear(EVERYWHERE, [load.color.is_some(), load.depth.is_some(), load.stencil.is_some()]);
        writes
    }

    /// `clears` is for the colours, the depths and the stencil values.
    fn note_clear(&mut self, area: Rect, clears: [bool; 3]) {
        for (replaced, clears) in self.replaced.iter_mut().zip(clears) {
            if clears && !covers(*replaced, area) {
                *replaced = area;
            }
        }
    }
}

fn need(draw: &Draw) -> Need {
    match () {
        () if draw.key.has(Emulation::CENTERED) => Need::Centers,
        () if draw.key.has(Emulation::ALPHA_TO_COVERAGE | Emulation::SAMPLE_COVERAGE) => Need::Samples,
        () if draw.key.has(PrimitiveKey::WINDOW | PrimitiveKey::POINTS) => Need::Either,
        () => Need::Samples,
    }
}

/// Whether it is the rectangle with which `glClear` fills a scissor box.
fn is_clear(draw: &Draw) -> bool {
    draw.key.primitive == PrimitiveKey::WINDOW && !draw.key.has(Emulation::LOGIC)
}

//! Looks ahead at the commands of a pass, to see what they need of a multisampled target.

use super::{Need, Writes, covers};
use crate::device::pass::Load;
use crate::draw::{Command, Draw, Pass, Recording};
use crate::limits::MAX_FRAMEBUFFER_SIZE;
use crate::program::{Emulation, PrimitiveKey};
use crate::state::Rect;

const EVERYWHERE: Rect = Rect { x: 0, y: 0, width: MAX_FRAMEBUFFER_SIZE as i32, height: MAX_FRAMEBUFFER_SIZE as i32 };

/// The commands that one pass can take.
#[derive(Default)]
pub(in crate::device) struct Run {
    /// The place in the recording of the first command that it cannot take.
    pub end: usize,
    pub writes: Writes,
}

impl Run {
    /// The run that starts at this place in the recording, with a clear or a draw to `pass`.
    pub fn starting_at(recording: &Recording, start: usize, pass: &Pass) -> Self {
        let has_samples = pass.target.config.stored_samples() > 1;
        let (mut writes, mut only_clears) = (Writes::default(), true);
        for (index, command) in recording.commands.iter().enumerate().skip(start) {
            match command {
                _ if recording.is_for_host(command) => {}
                Command::Clear(clear) if index == start => writes = Writes::of_clear(clear.into()),
                Command::Draw(draw) if !recording.can_touch_pixels(draw) => {}
                Command::Draw(draw) => {
                    let setup = &recording.setups[draw.setup];
                    let its_pass = &recording.passes[setup.pass];
                    let need = if has_samples { need(draw) } else { Need::Either };
                    let is_elsewhere = !std::ptr::eq(its_pass, pass) && its_pass != pass;
                    if is_elsewhere || (writes.need, need) == (Need::Centers, Need::Samples) {
                        return Self { end: index, writes };
                    }
                    writes.uses_stencil |= setup.raster.stencil.is_some();
                    if !has_samples {
                        continue;
                    }
                    let (area, raster) = (setup.area(draw.key.primitive), &setup.raster);
                    only_clears &= is_clear(draw);
                    if only_clears {
                        let fills_stencil = raster.stencil.is_some_and(|[front, _]| front.write_mask == 0xff);
                        let fills_colors = raster.write_mask == [true; 4];
                        // The rectangle that precedes a stencil image is no larger than that.
                        let fills_stencil = fills_stencil && (fills_colors || raster.depth_write);
                        writes.note_clear(area, [fills_colors, raster.depth_write, fills_stencil]);
                    }
                    writes.area = writes.area.union(area);
                    if need != Need::Either {
                        writes.uneven = writes.uneven.union(area);
                        writes.need = if writes.need == Need::Either { need } else { writes.need };
                    }
                }
                Command::Clear(_) | Command::Transfer(_) => return Self { end: index, writes },
            }
        }
        Self { end: recording.commands.len(), writes }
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

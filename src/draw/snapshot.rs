//! Copies of the target for draws to read, which cannot read the target itself.

use super::line::Footprint;
use super::{Command, ExactCopy, Recorder, Surface, Target, Transfer};
use crate::limits::MAX_DRAW_BUFFERS;
use crate::state::{Store, StoreFormat, StoreShape, Subresource};
use std::sync::Arc;

/// The most primitives that share one copy.
const MOST_SHARING: usize = 128;

#[derive(Default)]
pub(super) struct Snapshots {
    /// For logic operations and blending in the shader: one for each colour buffer.
    of_colors: [Option<Arc<Store>>; MAX_DRAW_BUFFERS],
    /// The first command of their last copies, and what has been drawn since.
    last: Option<(usize, Vec<Footprint>)>,
    /// For `glCopyPixels`: one for colours or depths, and one for stencil values.
    of_pixels: [Option<Arc<Store>>; 2],
}

/// `kept`, or a larger store if that does not have this format and size.
fn at_least(kept: &mut Option<Arc<Store>>, format: StoreFormat, (width, height): (u32, u32)) -> Arc<Store> {
    let [has_width, has_height, _] = kept.as_ref().map_or([0; 3], |store| store.shape.size);
    kept.take_if(|store| store.shape.format != format || has_width < width || has_height < height);
    let size = (width.max(has_width), height.max(has_height));
    kept.get_or_insert_with(|| Store::new(StoreShape::flat(format, size, 1))).clone()
}

impl Snapshots {
    pub fn stores(&mut self, target: &Target) -> [Option<Arc<Store>>; MAX_DRAW_BUFFERS] {
        std::array::from_fn(|output| {
            (output < target.outputs.into())
                .then(|| at_least(&mut self.of_colors[output], target.formats[output], target.size))
        })
    }

    pub fn forget_commands(&mut self) {
        self.last = None;
    }
}

impl Recorder {
    /// A store of at least this size to copy pixels to. There are two, and each keeps them until it is asked for again.
    pub fn scratch(&mut self, which: usize, format: StoreFormat, size: (u32, u32)) -> Arc<Store> {
        at_least(&mut self.snapshots.of_pixels[which], format, size)
    }

    /// Before a primitive that reads the stored colour within `footprint`: makes sure that the copy it reads is up to date.
    pub(super) fn refresh_snapshot(&mut self, mut footprint: Footprint) {
        let recording = &mut self.recording;
        let Some(setup) = recording.setups.last() else { return };
        footprint.area = footprint.area.intersect(setup.scissor);
        let (area, outputs) = (footprint.area, self.target.outputs.into());
        if let Some((command, drawn)) = &mut self.snapshots.last
            && let Some((copies, [Command::Draw(draw)])) = recording.commands[*command..].split_at_mut_checked(outputs)
            && draw.setup + 1 == recording.setups.len()
            && drawn.len() < MOST_SHARING
            && !drawn.iter().any(|earlier| earlier.may_meet(&footprint))
        {
            for command in copies {
                if let Command::Transfer(Transfer::Copy(copy)) = command {
                    copy.area = copy.area.union(area);
                    copy.corner = [copy.area.x, copy.area.y].into();
                }
            }
            return drawn.push(footprint);
        }
        self.snapshots.last = Some((recording.commands.len(), vec![footprint]));
        let colors = recording.passes[setup.pass].colors.iter().flatten();
        for (color, snapshot) in colors.zip(setup.copies.iter().flat_map(|copies| copies.iter().flatten())) {
            let copy = ExactCopy::in_place(color.clone(), Surface::Stored(Subresource::first(snapshot.clone())), area);
            recording.commands.push(Command::Transfer(copy.into()));
        }
    }
}

//! Brings alike draws of small meshes together as instances, where other state came between them.
//!
//! GL's order matters only where primitives overlap. So a draw may move ahead of those that touch none of its pixels.

use crate::draw::{Command, Draw, RasterState, Recording, Setup, Source};
use crate::geometry::Resident;
use crate::program::{Emulation, VertexKey};
use arrayvec::ArrayVec;
use glam::{Mat4, Vec2, Vec4, Vec4Swizzles};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::ops::Range;
use std::sync::Arc;

/// Fewer draws than this are not worth a look.
const FEWEST_DRAWS: usize = 64;
/// A draw of more gains little, and ends the run.
const MOST_INSTANCES: usize = 32;

/// Whole pixels, from the viewport's corner.
#[derive(Clone, Copy)]
struct Pixels {
    low: Vec2,
    high: Vec2,
}

impl Pixels {
    /// All that a box can touch in a viewport of this size.
    fn of_box([low, high]: [Vec4; 2], to_clip: Mat4, size: Vec2) -> Self {
        let (origin, span) = (to_clip * low, high - low);
        let edges = [to_clip.x_axis * span.x, to_clip.y_axis * span.y, to_clip.z_axis * span.z];
        let (mut least, mut most, mut nearest) = (Vec4::INFINITY, Vec4::NEG_INFINITY, f32::INFINITY);
        for corner in 0..8 {
            let clip = (0..3).filter(|axis| corner >> axis & 1 != 0).fold(origin, |sum, axis| sum + edges[axis]);
            let place = clip / clip.w;
            (least, most, nearest) = (least.min(place), most.max(place), nearest.min(clip.w));
        }
        if !(nearest > 0.0 && (origin + edges[0] + edges[1] + edges[2] + least + most).is_finite()) {
            return Self { low: Vec2::ZERO, high: size };
        }
        // No sample lies within a sixteenth of a pixel of its edge, which leaves room for rounding.
        let [low, high] = [least, most].map(|place| ((place.xy() + 1.0) * 0.5 * size).clamp(Vec2::ZERO, size));
        Self { low: low.floor(), high: high.ceil() }
    }

    fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    fn meets(self, other: Self) -> bool {
        (self.low.cmplt(other.high) & other.low.cmplt(self.high)).all()
    }
}

/// Which groups of draws have touched which pixels, by cells of the viewport.
struct Coverage {
    cells: Vec<ArrayVec<(Pixels, usize), 24>>,
    cells_per_pixel: Vec2,
}

impl Coverage {
    const SIDE: usize = 16;

    fn new(size: Vec2) -> Self {
        Self {
            cells: vec![ArrayVec::new(); Self::SIDE * Self::SIDE],
            cells_per_pixel: Self::SIDE as f32 / (size + 1.0),
        }
    }

    fn cells_of(&self, pixels: Pixels) -> impl Iterator<Item = usize> + use<> {
        let [low, high] = [pixels.low, pixels.high].map(|corner| (corner * self.cells_per_pixel).as_usizevec2());
        (low.y..high.y + 1).flat_map(move |y| y * Self::SIDE + low.x..y * Self::SIDE + high.x + 1)
    }

    /// The last group that has touched any of them, or 0.
    fn last_group(&self, pixels: Pixels) -> usize {
        let in_cell = |cell: usize| self.cells[cell].iter().filter(|it| it.0.meets(pixels)).map(|it| it.1).max();
        self.cells_of(pixels).filter_map(in_cell).max().unwrap_or(0)
    }

    fn add(&mut self, pixels: Pixels, group: usize) {
        for cell in self.cells_of(pixels) {
            let cell = &mut self.cells[cell];
            if cell.is_full() {
                let oldest = cell.drain(..cell.len() / 2).reduce(|a, b| (a.0.union(b.0), a.1.max(b.1)));
                oldest.into_iter().for_each(|merged| cell.insert(0, merged));
            }
            cell.push((pixels, group));
        }
    }
}

/// A draw that may move: its pixels follow from its mesh's box, and it reads nothing of the target in its shader.
#[derive(Clone, Copy)]
struct Movable<'a> {
    draw: &'a Draw,
    setup: &'a Setup,
    mesh: &'a Arc<Resident>,
    bounds: [Vec4; 2],
}

impl Recording {
    pub(in crate::draw) fn regroup(&mut self) {
        let mut start = 0;
        while start + FEWEST_DRAWS <= self.commands.len() {
            let run = self.run_from(start);
            let groups = if run.len() < FEWEST_DRAWS { None } else { Some(self.groups(&run)) };
            let (length, count) = (run.len(), groups.iter().flatten().max().map_or(usize::MAX, |last| last + 1));
            start += match groups.filter(|_| count <= length / 2) {
                Some(groups) => {
                    self.merge(start..start + length, &groups);
                    count
                }
                None => length.max(1),
            };
        }
    }

    fn movable<'a>(&'a self, command: &'a Command) -> Option<Movable<'a>> {
        let Command::Draw(draw @ Draw { source: Source::Resident(mesh), key, .. }) = command else { return None };
        let setup = &self.setups[draw.setup];
        let stays = !key.primitive.is_empty()
            || key.has(VertexKey::VERTEX_PROGRAM)
            || key.has(Emulation::LOGIC | Emulation::ALIGNED | Emulation::CENTERED)
            || draw.objects.len() > MOST_INSTANCES;
        Some(Movable { draw, setup, mesh, bounds: mesh.bounds.filter(|_| !stays)? })
    }

    /// The movable draws from this command on that have one pass, projection and viewport.
    fn run_from(&self, start: usize) -> Vec<Movable<'_>> {
        let place = |it: &Movable| (it.setup.pass, it.setup.blocks.view, it.setup.viewport);
        let mut draws = self.commands[start..].iter().map_while(|command| self.movable(command)).peekable();
        let first = draws.peek().map(place);
        draws.take_while(|it| Some(place(it)) == first).collect()
    }

    fn are_alike(&self, a: &Movable, b: &Movable) -> bool {
        (a.draw.key, a.draw.uniforms) == (b.draw.key, b.draw.uniforms)
            && self.images_of(a.setup) == self.images_of(b.setup)
            && Setup { images: b.setup.images.clone(), ..a.setup.clone() } == *b.setup
    }

    /// For each draw, the earliest group of alike ones that it can join. Groups are numbered in the order of drawing.
    fn groups(&self, run: &[Movable]) -> Vec<usize> {
        let Setup { viewport, blocks, .. } = run[0].setup;
        let size = Vec2::new(viewport.width as f32, viewport.height as f32);
        // The view block starts with it.
        let projection: Mat4 = bytemuck::pod_read_unaligned(&self.blocks[blocks.view as usize..][..size_of::<Mat4>()]);
        let (mut coverage, mut leaders) = (Coverage::new(size), Vec::<&Movable>::new());
        let mut by_kind = FxHashMap::<(usize, usize, RasterState), SmallVec<[usize; 4]>>::default();
        let mut groups = Vec::with_capacity(run.len());
        for movable @ Movable { draw, setup, mesh, bounds } in run {
            let objects = &self.objects[draw.objects.start as usize..draw.objects.end as usize];
            let to_clip = objects.iter().map(|object| projection * Mat4::from_cols_array_2d(&object.modelview));
            let boxes: ArrayVec<_, MOST_INSTANCES> =
                to_clip.map(|to_clip| Pixels::of_box(*bounds, to_clip, size)).collect();
            let texture = self.images_of(setup).first().map_or(0, |(_, image)| Arc::as_ptr(&image.store).addr());
            let similar = by_kind.entry((Arc::as_ptr(mesh).addr(), texture, setup.raster)).or_default();
            let earliest = boxes.iter().map(|&pixels| coverage.last_group(pixels)).max().unwrap_or(0);
            let late_enough = similar[similar.partition_point(|&group| group < earliest)..].iter().take(4);
            let found = late_enough.copied().find(|&group| self.are_alike(leaders[group], movable));
            let group = found.unwrap_or_else(|| {
                similar.push(leaders.len());
                leaders.push(movable);
                leaders.len() - 1
            });
            boxes.iter().for_each(|&pixels| coverage.add(pixels, group));
            groups.push(group);
        }
        groups
    }

    /// Replaces these draws by one for each of their groups, and puts their objects in that order.
    fn merge(&mut self, commands: Range<usize>, groups: &[usize]) {
        let draw_of = |command| if let Command::Draw(draw) = command { Some(draw) } else { None };
        let mut draws: Vec<_> = self.commands.drain(commands.clone()).map(draw_of).collect();
        let mut order: Vec<_> = (0..draws.len()).collect();
        order.sort_by_key(|&place| groups[place]);
        let first = draws.iter().flatten().next().map_or(0, |draw| draw.objects.start);
        let (mut objects, mut merged) = (Vec::with_capacity(draws.len()), Vec::<Draw>::new());
        for (group, draw) in order.into_iter().filter_map(|place| Some((groups[place], draws[place].take()?))) {
            let start = first + objects.len() as u32;
            objects.extend_from_slice(&self.objects[draw.objects.start as usize..draw.objects.end as usize]);
            let end = first + objects.len() as u32;
            match merged.get_mut(group) {
                Some(leader) => {
                    (leader.objects.end, leader.vertices) = (end, leader.vertices + draw.vertices);
                    leader.common_flags &= draw.common_flags;
                    leader.any_flags |= draw.any_flags;
                }
                None => merged.push(Draw { objects: start..end, ..draw }),
            }
        }
        self.objects[first as usize..][..objects.len()].copy_from_slice(&objects);
        self.commands.splice(commands.start..commands.start, merged.into_iter().map(Command::Draw));
    }
}

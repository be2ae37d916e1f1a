//! Appends draws to a recording, and merges each with the last where it can.

use super::mesh_draw::Repeats;
use super::snapshot::Snapshots;
use super::{
    ConstantBlend, Draw, Features, Geometry, Outliner, Pass, RasterState, Recording, SampleCounter, Setup, Shape,
    SharedTransfers, Source, Stream, Surface, Target, Transfer, Uses, active_units, constant_blend,
};
use crate::state::{Attribute, Attributes, Material, Row, State, Unit, Vertex};
use crate::sync::lock;
use crate::{Capability, PolygonMode, Primitive, Result, Tuning};
use std::ops::Range;
use std::sync::{Arc, Mutex};

bitflags::bitflags! {
    /// What has changed since the last draw.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(crate) struct Dirty: u8 {
        /// The modelview matrix, the materials, the lighting flags, or the size of lines or points. These do not end a draw.
        const OBJECT = 1;
        const LIGHTS = 1 << 1;
        /// Which textures are bound, or their images or parameters.
        const TEXTURES = 1 << 2;
        /// The blend factors, the depth test or the depth mask.
        const RASTER = 1 << 3;
        /// Anything else.
        const SETUP = 1 << 4;
    }
}

/// Below this many vertices for each object, fetching the object at every vertex costs less than a draw.
const FEW_VERTICES: usize = 128;

/// The same in GL's vertices, of which an outline shades up to four corners.
#[inline]
pub(super) fn few_vertices(shape: &Shape) -> usize {
    if shape.features.intersects(Features::OUTLINE) { FEW_VERTICES / 4 } else { FEW_VERTICES }
}

pub(crate) struct Recorder {
    pub(super) recording: Recording,
    /// That of the last pass.
    pub(super) target: Target,
    pub dirty: Dirty,
    /// The running occlusion query.
    counter: Option<Arc<SampleCounter>>,
    /// The current setup's shape, with the colour if colour material needs it.
    pub(super) shape: Shape,
    /// The mode of all the polygons that show, unless they have to be sorted by their facing.
    polygon_mode: Option<PolygonMode>,
    /// Vertices streamed since the object last changed.
    object_vertices: usize,
    /// The recording's work when the texture last changed.
    work_at_binding: usize,
    pub(super) repeats: Repeats,
    /// The vertices that are being sorted.
    unsorted: Vec<Row>,
    pub(super) stipple_count: f32,
    pub(super) snapshots: Snapshots,
}

/// Where the vertices that are about to be streamed belong.
pub(super) struct Opening {
    pub first_vertex: u32,
    /// To be added to each vertex's object.
    pub first_object: f32,
}

impl Opening {
    #[inline]
    pub fn assign_objects(&self, vertices: &mut [Row], rows: usize) {
        if self.first_object != 0.0 {
            vertices
                .chunks_exact_mut(rows)
                .for_each(|vertex| vertex.as_flattened_mut()[Vertex::OBJECT] += self.first_object);
        }
    }
}

impl Recorder {
    pub fn new(early: Arc<Mutex<SharedTransfers>>, tuning: Tuning) -> Self {
        let mut recording = Recording::default();
        (recording.shared_transfers, recording.tuning) = (early, tuning);
        Self {
            recording,
            target: Target::default(),
            dirty: Dirty::all(),
            counter: None,
            shape: Shape::default(),
            polygon_mode: None,
            object_vertices: 0,
            work_at_binding: 0,
            repeats: Repeats::default(),
            unsorted: Vec::new(),
            stipple_count: 0.0,
            snapshots: Snapshots::default(),
        }
    }

    /// What has been recorded since the last [`restart`](Self::restart).
    #[inline]
    pub fn recording(&self) -> &Recording {
        &self.recording
    }

    /// The recording's vertices, beyond whose end the next ones are staged.
    #[inline(always)]
    pub fn vertices(&mut self) -> &mut Stream<Row> {
        &mut self.recording.vertices
    }

    pub fn target(&self) -> &Target {
        &self.target
    }

    /// Has the draws from now on add their samples to `counter`.
    pub fn count_into(&mut self, counter: Option<Arc<SampleCounter>>) {
        self.counter = counter;
        self.dirty |= Dirty::SETUP;
    }

    pub fn schedule(&mut self, transfer: impl Into<Transfer>) {
        self.recording.schedule(transfer);
    }

    /// Must precede the search for the surfaces of a framebuffer object that will be drawn to.
    pub fn settle_sampled(&mut self, state: &State) {
        self.recording.settle_sampled(state);
    }

    /// Chooses where the next draws go. It must precede them whenever the setup is dirty.
    pub fn draw_to(&mut self, pass: Pass) {
        let recording = &mut self.recording;
        if recording.passes.last() != Some(&pass) {
            pass.surfaces().filter_map(Surface::subresource).for_each(|image| recording.uses.add(&image.store, true));
            self.target = pass.target;
            recording.passes.push(pass);
        }
    }

    /// The stores that the draws into a host's pass use, for whoever keeps those draws.
    pub fn take_uses_in_host_pass(&mut self) -> Uses {
        std::mem::take(&mut self.recording.uses_in_host_pass)
    }

    /// Forgets what has been recorded, once the renderer has taken it.
    pub fn restart(&mut self) {
        self.recording.clear();
        self.dirty = Dirty::all();
        self.snapshots.forget_commands();
    }

    /// Forgets the streamed vertices and indices, once the renderer has taken them for the next submission.
    pub fn spill(&mut self) {
        self.recording.spill();
    }

    /// Brings the setup up to date. Must precede every draw.
    #[inline]
    pub fn validate(&mut self, call: &'static str, state: &State) -> Result {
        if !(self.dirty - Dirty::OBJECT).is_empty() {
            self.update_setup(call, state)?;
        }
        if self.shape.features & (Features::LIT | Features::INDEXED) == Features::LIT {
            self.shape.supplied = self.shape.supplied.with(Attribute::Color, state.is(Capability::ColorMaterial));
            self.shape.rows = self.shape.supplied.rows() as u8;
        }
        Ok(())
    }

    fn update_setup(&mut self, call: &'static str, state: &State) -> Result {
        let tile = self.recording.tile;
        if self.dirty.contains(Dirty::TEXTURES) {
            let work = self.recording.work;
            self.recording.atlas.note_change_of_texture(work.wrapping_sub(self.work_at_binding) < FEW_VERTICES);
            self.work_at_binding = work;
        }
        let is_patched = !self.dirty.intersects(Dirty::SETUP | Dirty::LIGHTS)
            && (!self.dirty.contains(Dirty::TEXTURES) || self.exchange_textures(state))
            && (!self.dirty.contains(Dirty::RASTER) || self.exchange_raster_state(state));
        if !is_patched {
            self.rebuild_setup(call, state)?;
        }
        self.dirty &= Dirty::OBJECT;
        if self.recording.tile != tile {
            self.dirty |= Dirty::OBJECT;
        }
        Ok(())
    }

    /// Gives the last setup the textures that are bound now. False if they need another shape.
    fn exchange_textures(&mut self, state: &State) -> bool {
        if !state.texturing.any_enabled() || !self.shape.features.contains(Features::TEXTURED) {
            return !state.texturing.any_enabled();
        }
        if let [Some(_), None, None, None] = self.shape.units
            && self.shape.features.contains(Features::TILED)
            && let [Some(only), None, None, None] = state.texturing.units.each_ref().map(Unit::active_texture)
            && self.recording.exchange_tile(&lock(only)).is_some()
        {
            return true;
        }
        let units = active_units(state, &mut self.recording);
        let shapes = units.each_ref().map(|unit| Some(unit.as_ref()?.sampled.shape));
        let Some(last) = self.recording.setups.last().filter(|last| last.shape.units == shapes) else { return false };
        let mut setup = last.clone();
        setup.use_units(state, &mut self.recording, units);
        self.use_setup(setup);
        true
    }

    /// Gives the last setup the current blend factors and depth test. False if they need more than that.
    fn exchange_raster_state(&mut self, state: &State) -> bool {
        let ConstantBlend { constant, source_scale } = constant_blend(&state.color);
        let is_simple = source_scale.is_none() && !self.shape.features.contains(Features::SCALE_SOURCE);
        let Some(last) = self.recording.setups.last().filter(|_| is_simple) else { return false };
        self.use_setup(Setup {
            raster: RasterState::new(state, &self.target),
            blend_constant: constant,
            ..last.clone()
        });
        true
    }

    fn rebuild_setup(&mut self, call: &'static str, state: &State) -> Result {
        // An unlit setup leaves the lights unrecorded.
        let same_lights = !self.dirty.contains(Dirty::LIGHTS) && self.shape.features.contains(Features::LIT);
        let mut setup =
            Setup::new(state, &self.target, &mut self.recording, same_lights, state.needs_colors(&self.target));
        setup.counter = self.counter.clone();
        self.recording.counts_samples |= setup.counter.is_some();
        let features = setup.shape.features;
        if let Some(host) = self.target.host {
            ensure!(
                !features.contains(Features::LOGIC),
                BorrowedPass,
                call,
                "a logic operation reads the target, which a borrowed pass cannot; draw to a Framebuffer instead"
            );
            ensure!(
                self.counter.is_none(),
                BorrowedPass,
                call,
                "a borrowed pass has no query set of ours; end the query before you unbind the framebuffer object"
            );
            ensure!(
                host.blendable || setup.raster.blend.is_none(),
                BorrowedPass,
                call,
                "the pass's colour format cannot be blended on this device; use Rgba16Float or an 8-bit format"
            );
        }
        let mut modes = [false, true]
            .into_iter()
            .filter(|&back| !state.culls(back))
            .map(|back| state.polygon.modes[usize::from(back)]);
        self.polygon_mode = modes.next().filter(|&mode| modes.all(|other| other == mode)).filter(|&mode| match mode {
            PolygonMode::Fill => !setup.splits_stencil(),
            _ => setup.raster.stencil.is_none() || !state.stencil_faces_differ(),
        });
        if features != self.shape.features {
            self.dirty |= Dirty::OBJECT;
        }
        self.shape = setup.shape;
        self.use_setup(setup);
        Ok(())
    }

    pub(super) fn use_setup(&mut self, mut setup: Setup) {
        if setup.shape.features.contains(Features::LOGIC) {
            setup.snapshots = self.snapshots.stores(&self.target);
        }
        if self.recording.setups.last() != Some(&setup) {
            self.recording.setups.push(setup);
        }
    }

    /// The shape of such primitives, unless they have to be [sorted](super::sorted).
    #[inline]
    pub fn direct_shape(&self, state: &State, mode: Primitive) -> Option<Shape> {
        let drawn_as = match mode {
            _ if self.shape.features.contains(Features::LOGIC) => return None,
            _ if mode.makes_polygons() => self.polygon_mode?,
            Primitive::Points if state.points_are_pixels(&self.target) => {
                let needless = Features::OF_POLYGONS | Features::FLAT | Features::CENTERED;
                let features = (self.shape.features - needless) | Features::POINTS;
                return Some(Shape { features, ..self.shape });
            }
            Primitive::Points => PolygonMode::Point,
            _ => PolygonMode::Line,
        };
        match drawn_as {
            PolygonMode::Fill => Some(self.shape),
            PolygonMode::Line if state.is(Capability::LineStipple) && mode != Primitive::Lines => None,
            _ => Some(self.outline_shape(state, drawn_as, mode.makes_polygons())),
        }
    }

    /// The attributes that a primitive of this kind needs from each vertex.
    #[inline]
    pub fn needed(&self, polygons: bool) -> Attributes {
        self.shape.supplied.with(Attribute::EdgeFlag, polygons && self.polygon_mode != Some(PolygonMode::Fill))
    }

    /// Records geometry whose data is `staged` in the recording's vertices, with at least the rows of
    /// [`needed`](Self::needed). Its own `data` is not read.
    #[inline]
    pub fn draw(&mut self, state: &State, geometry: &Geometry, staged: Range<usize>) {
        // Only another thread's change to a shared texture, between Begin and End, can raise the needs.
        if geometry.rows < usize::from(self.shape.rows) {
            return;
        }
        if let Some(shape) = self.direct_shape(state, geometry.mode) {
            return self.draw_directly(state, shape, geometry, staged);
        }
        // Sorted polygons will overwrite what is staged.
        let mut data = std::mem::take(&mut self.unsorted);
        self.recording.vertices.memory()[staged.clone()].clone_into(&mut data);
        let geometry = &Geometry { data: &data, ..*geometry };
        if self.shape.features.contains(Features::LOGIC) {
            self.try_blended_logic(state, geometry);
        }
        match self.direct_shape(state, geometry.mode) {
            Some(shape) => self.draw_directly(state, shape, geometry, staged),
            None => self.draw_sorted(state, geometry),
        }
        self.unsorted = data;
    }

    #[inline]
    fn draw_directly(&mut self, state: &State, shape: Shape, geometry: &Geometry, staged: Range<usize>) {
        let &Geometry { mode, rows, elements, materials, .. } = geometry;
        let count = staged.len() / rows;
        if shape.features.intersects(Features::OUTLINE) {
            let first_object = self.open(state, shape, count, materials).first_object;
            let Recording { vertices, outlines, indices, .. } = &mut self.recording;
            let outliner = Outliner { features: shape.features, first_row: outlines.len(), stride: rows, first_object };
            let geometry = Geometry { data: &vertices.memory()[staged], ..*geometry };
            outlines.extend_from_slice(geometry.data);
            outliner.write_all(&geometry, outlines, |corners| indices.extend_from_slice(corners));
        } else {
            let opening = self.open(state, Shape { rows: rows as u8, ..shape }, count, materials);
            opening.assign_objects(self.recording.vertices.adopt(staged), rows);
            let indices = self.recording.indices.append(mode.index_count(elements.map_or(count, <[u32]>::len)));
            mode.write_indices(elements, opening.first_vertex, indices);
        }
        self.close();
    }

    /// Makes the last command a streamed draw that `count` more vertices of this shape can join.
    #[inline]
    pub(super) fn open(&mut self, state: &State, shape: Shape, count: usize, materials: &[[Material; 2]]) -> Opening {
        let new_objects = self.dirty.contains(Dirty::OBJECT) || !materials.is_empty();
        let recording = &mut self.recording;
        let (setup, chunk) = (recording.setups.len() - 1, recording.spills);
        let few = few_vertices(&shape);
        let joins = recording.last_draw().is_some_and(|draw| {
            let is_open = matches!(draw.source, Source::Stream { chunk: own, .. } if own == chunk);
            let alike = is_open && draw.setup == setup && draw.shape == shape;
            alike
                && match (new_objects, draw.mixes_objects()) {
                    (false, false) => true,
                    (false, true) => self.object_vertices + count < few,
                    (true, mixed) => count < few * materials.len().max(1) && (mixed || draw.vertices < few),
                }
        });
        if !joins {
            let index = recording.indices.len() as u32;
            recording.vertices.align(shape.stride());
            recording.start_draw(shape, Source::Stream { chunk, indices: index..index });
        }
        let mut added = 1;
        if new_objects || !joins {
            let materials =
                if materials.is_empty() { std::slice::from_ref(&state.lighting.materials) } else { materials };
            recording.add_objects(state, materials);
            added = materials.len();
            self.object_vertices = 0;
        }
        self.dirty.set(Dirty::OBJECT, !materials.is_empty());
        self.object_vertices += count;
        recording.add_work(count);
        let first_vertex = (recording.vertices.len() / shape.stride()) as u32;
        let objects = recording.last_draw().map_or(added, |draw| draw.objects.len());
        Opening { first_vertex, first_object: (objects - added) as f32 }
    }

    /// Extends the open draw over the indices appended since.
    #[inline]
    pub(super) fn close(&mut self) {
        let end = self.recording.indices.len() as u32;
        if let Some(Draw { source: Source::Stream { indices, .. }, .. }) = self.recording.last_draw() {
            indices.end = end;
        }
    }
}

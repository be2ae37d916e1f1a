//! Appends draws to a recording, and merges each with the last where it can.

use super::snapshot::Snapshots;
use super::{
    Draw, Early, Features, Geometry, Mesh, Pass, Recording, SampleCounter, Setup, Shape, Source, Stream, Surface,
    Target, Transfer, Uses,
};
use crate::state::{Attribute, Attributes, Material, Row, State, Vertex};
use crate::{Capability, Face, PolygonMode, Primitive, Result, Tuning};
use std::ops::Range;
use std::sync::{Arc, Mutex};

bitflags::bitflags! {
    /// What has changed since the last draw.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub(crate) struct Dirty: u8 {
        /// The modelview matrix, the materials or the lighting flags. These do not end a draw.
        const OBJECT = 1;
        const LIGHTS = 1 << 1;
        /// Anything else.
        const SETUP = 1 << 2;
    }
}

/// Below this many vertices for each object, fetching the object at every vertex costs less than a draw.
const FEW_VERTICES: usize = 128;
/// A draw costs about as much as copying a small mesh into the stream this many times.
const COPIES_FOR_A_DRAW: u32 = 4;
const MOST_CREDIT: u32 = 4 * COPIES_FOR_A_DRAW;

pub(crate) struct Recorder {
    pub(super) recording: Recording,
    /// That of the last pass.
    pub(super) target: Target,
    pub dirty: Dirty,
    /// The running occlusion query.
    counter: Option<Arc<SampleCounter>>,
    /// The current setup's shape, with the colour if colour material needs it.
    pub(super) shape: Shape,
    /// Filled polygons go to the device as they are.
    plain_polygons: bool,
    /// Vertices streamed since the object last changed.
    object_vertices: usize,
    /// The address of the last mesh called.
    last_mesh: usize,
    /// What instancing small meshes has lately saved, or would have, in copies.
    credit: u32,
    /// The vertices that are being turned into quads.
    unexpanded: Vec<Row>,
    pub(super) stipple_count: f32,
    pub(super) snapshots: Snapshots,
}

/// Where the vertices that are about to be streamed belong.
pub(super) struct Opening {
    pub first_vertex: u32,
    /// To be added to each vertex's slot.
    pub first_slot: f32,
}

impl Opening {
    #[inline]
    fn assign_slots(&self, vertices: &mut [Row], rows: usize) {
        if self.first_slot != 0.0 {
            vertices
                .chunks_exact_mut(rows)
                .for_each(|vertex| vertex.as_flattened_mut()[Vertex::SLOT] += self.first_slot);
        }
    }
}

impl Recorder {
    pub fn new(early: Arc<Mutex<Early>>, tuning: Tuning) -> Self {
        let mut recording = Recording::default();
        (recording.early, recording.tuning) = (early, tuning);
        Self {
            recording,
            target: Target::default(),
            dirty: Dirty::all(),
            counter: None,
            shape: Shape::default(),
            plain_polygons: false,
            object_vertices: 0,
            last_mesh: 0,
            credit: MOST_CREDIT,
            unexpanded: Vec::new(),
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
            pass.surfaces().filter_map(Surface::slot).for_each(|slot| recording.uses.add(&slot.store, true));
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

    /// Brings the setup up to date. Must precede every draw.
    #[inline]
    pub fn validate(&mut self, call: &'static str, state: &State) -> Result {
        if self.dirty.intersects(Dirty::SETUP | Dirty::LIGHTS) {
            self.rebuild_setup(call, state)?;
        }
        if self.shape.features & (Features::LIT | Features::INDEXED) == Features::LIT {
            self.shape.supplied = self.shape.supplied.with(Attribute::Color, state.is(Capability::ColorMaterial));
            self.shape.rows = self.shape.supplied.rows() as u8;
        }
        Ok(())
    }

    fn rebuild_setup(&mut self, call: &'static str, state: &State) -> Result {
        // An unlit setup leaves the lights unrecorded.
        let same_lights = !self.dirty.contains(Dirty::LIGHTS) && self.shape.features.contains(Features::LIT);
        let mut setup =
            Setup::new(state, &self.target, &mut self.recording, same_lights, state.needs_colors(&self.target));
        setup.counter = self.counter.clone();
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
                host.blendable || setup.fixed.blend.is_none(),
                BorrowedPass,
                call,
                "the pass's colour format cannot be blended on this device; use Rgba16Float or an 8-bit format"
            );
        }
        let visible = |side: usize| setup.fixed.polygon.cull.is_none_or(|face| !face.sides().contains(&side));
        self.plain_polygons = !features.contains(Features::LOGIC)
            && !setup.splits_stencil()
            && setup.fixed.polygon.cull != Some(Face::FrontAndBack)
            && (0..2).all(|side| !visible(side) || state.polygon.modes[side] == PolygonMode::Fill);
        if features != self.shape.features {
            self.dirty |= Dirty::OBJECT;
        }
        self.shape = setup.shape;
        self.dirty -= Dirty::SETUP | Dirty::LIGHTS;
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

    /// Whether such primitives need no work on the CPU.
    #[inline]
    pub fn is_plain(&self, state: &State, mode: Primitive) -> bool {
        match mode {
            Primitive::Points => {
                !self.shape.features.contains(Features::LOGIC) && state.points_are_pixels(&self.target)
            }
            _ => self.plain_polygons && mode.makes_polygons(),
        }
    }

    /// The shape of plain primitives.
    #[inline]
    fn shape_of(&self, mode: Primitive) -> Shape {
        let mut shape = self.shape;
        if mode == Primitive::Points {
            shape.features = (shape.features - Features::OF_POLYGONS) | Features::POINTS;
        }
        shape
    }

    /// The attributes that a primitive of this kind needs from each vertex.
    #[inline]
    pub fn needed(&self, polygons: bool) -> Attributes {
        self.shape.supplied.with(Attribute::EdgeFlag, polygons && !self.plain_polygons)
    }

    /// Records geometry whose data is `staged` in the recording's vertices, with at least the rows of
    /// [`needed`](Self::needed). Its own `data` is not read.
    #[inline]
    pub fn draw(&mut self, state: &State, geometry: &Geometry, staged: Range<usize>) {
        let &Geometry { mode, rows, elements, materials, .. } = geometry;
        // Only another thread's change to a shared texture, between Begin and End, can raise the needs.
        if rows < usize::from(self.shape.rows) {
            return;
        }
        if self.is_plain(state, mode) {
            let count = staged.len() / rows;
            let opening = self.open(state, Shape { rows: rows as u8, ..self.shape_of(mode) }, count, materials);
            opening.assign_slots(self.recording.vertices.adopt(staged), rows);
            let indices = self.recording.indices.append(mode.index_count(elements.map_or(count, <[u32]>::len)));
            mode.write_indices(elements, opening.first_vertex, indices);
            self.close();
        } else {
            // The quads will overwrite what is staged.
            let mut data = std::mem::take(&mut self.unexpanded);
            self.recording.vertices.memory()[staged].clone_into(&mut data);
            self.expand(state, &Geometry { data: &data, ..*geometry });
            self.unexpanded = data;
        }
    }

    /// Records a mesh, if its mode [`is_plain`](Self::is_plain).
    #[inline]
    pub fn draw_mesh(&mut self, state: &State, mesh: &Arc<Mesh>) {
        let address = Arc::as_ptr(mesh) as usize;
        self.credit = match std::mem::replace(&mut self.last_mesh, address) == address {
            true => MOST_CREDIT.min(self.credit + 1),
            false => self.credit.saturating_sub(COPIES_FOR_A_DRAW),
        };
        let count = mesh.vertex_count();
        if (count >= FEW_VERTICES || self.credit >= COPIES_FOR_A_DRAW) && self.suffices(state, mesh) {
            return self.instance(state, mesh, count);
        }
        let shape = self.shape_of(mesh.mode());
        let opening = self.open(state, shape, count, &[]);
        let rows = usize::from(shape.rows);
        let vertices = self.recording.vertices.append(count * rows);
        mesh.complete_vertices(&state.current, shape.supplied, rows, vertices);
        opening.assign_slots(vertices, rows);
        let indices = self.recording.indices.append(mesh.indices.len());
        indices.iter_mut().zip(&mesh.indices).for_each(|(index, own)| *index = opening.first_vertex + own);
        self.close();
    }

    /// Whether the shader can do without the attributes that the mesh leaves to the caller.
    #[inline]
    fn suffices(&self, state: &State, mesh: &Mesh) -> bool {
        self.shape.supplied.without(mesh.given).iter().all(|attribute| {
            let unit = (0..state.texturing.units.len()).find(|&unit| Attribute::tex_coord(unit) == attribute);
            let generated = |i: usize| unit.is_some_and(|unit| state.texturing.units[unit].generators[i].enabled);
            let mut values = state.current.get(attribute).iter().zip(Vertex::INITIAL.get(attribute)).enumerate();
            matches!(attribute, Attribute::Color | Attribute::Index)
                || values.all(|(i, (current, initial))| current == initial || generated(i))
        })
    }

    #[inline]
    fn instance(&mut self, state: &State, mesh: &Arc<Mesh>, count: usize) {
        let shape = Shape {
            supplied: self.shape.supplied.and(mesh.given),
            rows: mesh.given.rows() as u8,
            ..self.shape_of(mesh.mode())
        };
        let recording = &mut self.recording;
        let setup = recording.setups.len() - 1;
        let same_mesh = |draw: &Draw| matches!(&draw.source, Source::Mesh(last) if Arc::ptr_eq(last, mesh));
        if !recording.last_draw().is_some_and(|draw| same_mesh(draw) && draw.setup == setup && draw.shape == shape) {
            recording.start_draw(shape, Source::Mesh(mesh.clone()));
        }
        recording.add_objects(state, std::slice::from_ref(&state.lighting.materials));
        recording.add_work(count);
    }

    /// Makes the last command a streamed draw that `count` more vertices of this shape can join.
    #[inline]
    pub(super) fn open(&mut self, state: &State, shape: Shape, count: usize, materials: &[[Material; 2]]) -> Opening {
        let new_objects = self.dirty.contains(Dirty::OBJECT) || !materials.is_empty();
        let recording = &mut self.recording;
        let setup = recording.setups.len() - 1;
        let joins = recording.last_draw().is_some_and(|draw| {
            let alike = draw.setup == setup && draw.shape == shape && matches!(draw.source, Source::Stream(_));
            alike
                && match (new_objects, draw.mixes_objects()) {
                    (false, false) => true,
                    (false, true) => self.object_vertices + count < FEW_VERTICES,
                    (true, mixed) => {
                        count < FEW_VERTICES * materials.len().max(1) && (mixed || draw.vertices < FEW_VERTICES)
                    }
                }
        });
        if !joins {
            let index = recording.indices.len() as u32;
            recording.vertices.align(shape.stride());
            recording.start_draw(shape, Source::Stream(index..index));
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
        Opening { first_vertex, first_slot: (objects - added) as f32 }
    }

    /// Extends the open draw over the indices appended since.
    #[inline]
    pub(super) fn close(&mut self) {
        let end = self.recording.indices.len() as u32;
        if let Some(Draw { source: Source::Stream(indices), .. }) = self.recording.last_draw() {
            indices.end = end;
        }
    }
}

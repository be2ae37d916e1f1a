//! Keeps a recording and the current setup, and sends each kind of geometry its way.

use super::batch::{Atlas, Repeats};
use super::polygon_offset::PipelineOffsets;
use super::snapshot::Snapshots;
use super::uniforms::Uniforms;
use super::{
    Dirty, Pass, PolygonOffset, Recording, SampleCounter, Setup, SharedTransfers, Surface, Target, Transfer, Uses,
    ViewExtras,
};
use crate::geometry::{Geometry, RowLayout, Stream};
use crate::program::{Control, Emulation, ShaderKey};
use crate::state::{Attribute, Attributes, Row, State};
use crate::{Capability, PolygonMode, Primitive, Tuning};
use std::ops::Range;
use std::sync::{Arc, Mutex};

pub(crate) struct Recorder {
    pub(super) recording: Recording,
    /// That of the last pass.
    pub(super) target: Target,
    pub dirty: Dirty,

    /// What the next draw gets, as of the last `validate`. The key is that of filled polygons, with all the attributes
    /// that the vertex stage reads.
    pub(super) setup: Setup,
    pub(super) key: ShaderKey,
    pub(super) control: Control,
    pub(super) uniforms: Uniforms,
    pub(super) view_extras: ViewExtras,
    /// The mode of all the polygons that show, unless they have to be sorted by their facing.
    pub(super) polygon_mode: Option<PolygonMode>,
    /// Lights are recorded only once a draw is lit.
    pub(super) lights_are_stale: bool,
    /// The choice of stages for which the textures were bound.
    pub(super) textured_stages: [bool; 2],
    pub(super) pipeline_offsets: PipelineOffsets,
    pub(super) shader_offset: PolygonOffset,

    /// Vertices streamed since the object last changed.
    pub(super) object_vertices: usize,
    pub(super) repeats: Repeats,
    pub(super) atlas: Atlas,
    /// The vertices that are being sorted.
    unsorted: Vec<Row>,
    pub(super) stipple_count: f32,
    pub(super) snapshots: Snapshots,
}

impl Recorder {
    pub fn new(shared_transfers: Arc<Mutex<SharedTransfers>>, tuning: Tuning) -> Self {
        let mut recording = Recording::default();
        (recording.shared_transfers, recording.tuning) = (shared_transfers, tuning);
        Self {
            recording,
            target: Target::default(),
            dirty: Dirty::all(),
            setup: Setup::default(),
            key: ShaderKey::default(),
            control: Control::default(),
            uniforms: Uniforms::default(),
            view_extras: ViewExtras::default(),
            polygon_mode: None,
            lights_are_stale: true,
            textured_stages: [false; 2],
            pipeline_offsets: PipelineOffsets::default(),
            shader_offset: PolygonOffset::NONE,
            object_vertices: 0,
            repeats: Repeats::default(),
            atlas: Atlas::default(),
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
        self.setup.counter = counter;
        self.dirty |= Dirty::KEYS;
    }

    pub fn schedule(&mut self, transfer: impl Into<Transfer>) {
        self.recording.schedule(transfer);
    }

    /// Must precede the search for the surfaces of a framebuffer object that will be drawn to.
    pub fn settle_sampled(&mut self, state: &State) {
        self.recording.settle_sampled(state);
    }

    /// Chooses where the next draws go. It must precede them whenever the target is dirty.
    pub fn draw_to(&mut self, pass: Pass) {
        let recording = &mut self.recording;
        if recording.passes.last() != Some(&pass) {
            pass.surfaces().filter_map(Surface::subresource).for_each(|image| recording.uses.add(&image.store, true));
            self.target = pass.target;
            recording.passes.push(pass);
            self.dirty |= Dirty::SETUP;
        }
        self.dirty -= Dirty::TARGET;
    }

    /// Merges what it can of the recording, to which nothing may be added afterwards.
    pub fn regroup(&mut self) {
        self.recording.regroup();
    }

    /// The stores that the draws into a host's pass use, for whoever keeps those draws.
    pub fn take_uses_in_host_pass(&mut self) -> Uses {
        std::mem::take(&mut self.recording.uses_in_host_pass)
    }

    /// Forgets what has been recorded, once the renderer has taken it.
    pub fn restart(&mut self) {
        self.recording.clear();
        (self.dirty, self.setup.blocks, self.setup.images) = (Dirty::all(), Default::default(), 0..0);
        self.snapshots.forget_commands();
    }

    /// Forgets the streamed vertices and indices, once the renderer has taken them for the next submission.
    pub fn spill(&mut self) {
        self.recording.spill();
    }

    /// Counts memory that the recording's draws have taken on the device.
    pub fn count_bytes_on_device(&mut self, bytes: usize) {
        self.recording.bytes_on_device += bytes;
    }

    /// The key of such primitives, unless they have to be [sorted](super::sorted).
    #[inline]
    pub fn direct_key(&self, state: &State, mode: Primitive) -> Option<ShaderKey> {
        let drawn_as = match mode {
            _ if self.key.has(Emulation::LOGIC) => return None,
            _ if mode.makes_polygons() => self.polygon_mode?,
            Primitive::Points => PolygonMode::Point,
            _ => PolygonMode::Line,
        };
        match drawn_as {
            PolygonMode::Fill => Some(self.key),
            PolygonMode::Line if state.is(Capability::LineStipple) && mode != Primitive::Lines => None,
            _ => {
                let pixels = (mode == Primitive::Points).then(|| self.key.for_pixels(state, &self.target)).flatten();
                Some(pixels.unwrap_or_else(|| self.outline_key(state, drawn_as, mode.makes_polygons())))
            }
        }
    }

    #[inline]
    pub(super) fn outline_key(&self, state: &State, mode: PolygonMode, of_polygons: bool) -> ShaderKey {
        self.key.for_outlines(state, &self.target, self.recording.tuning, mode, of_polygons)
    }

    /// The attributes that a primitive of this kind needs from each vertex.
    #[inline]
    pub fn needed(&self, polygons: bool) -> Attributes {
        self.key.supplied.with(Attribute::EdgeFlag, polygons && self.polygon_mode != Some(PolygonMode::Fill))
    }

    /// Records geometry whose data is `staged` in the recording's vertices, with at least the rows of
    /// [`needed`](Self::needed). Its own `data` is not read.
    #[inline]
    pub fn draw(&mut self, state: &State, geometry: &Geometry, staged: Range<usize>) {
        // Only another thread's change to a shared texture, between Begin and End, can raise the needs.
        if !geometry.layout.includes(RowLayout::of(self.key.supplied)) {
            return;
        }
        if let Some(key) = self.direct_key(state, geometry.mode) {
            return self.stream(state, key, geometry, staged);
        }
        // Sorted polygons will overwrite what is staged.
        let mut data = std::mem::take(&mut self.unsorted);
        self.recording.vertices.memory()[staged.clone()].clone_into(&mut data);
        let geometry = &Geometry { data: &data, ..*geometry };
        if self.key.has(Emulation::LOGIC) {
            self.try_blended_logic(state, geometry);
        }
        match self.direct_key(state, geometry.mode) {
            Some(key) => self.stream(state, key, geometry, staged),
            None => self.draw_sorted(state, geometry),
        }
        self.unsorted = data;
    }
}

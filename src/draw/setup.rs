//! The state that holds for a whole draw, and the handlers that bring each part of it up to date.

use super::keys::{StageChoice, polygon_key};
use super::{Dirty, PolygonOffset, RasterState, Recorder, Target, constant_blend};
use crate::limits::{MAX_DRAW_BUFFERS, MAX_POINT_AND_LINE_SIZE};
use crate::program::{
    ControlBlock, Emulation, FragmentKey, LightsBlock, PrimitiveKey, ProgramKey, VertexKey, ViewBlock,
};
use crate::state::{Attribute, Rect, Row, State, Store};
use crate::{Capability, PolygonMode, Result};
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64};

/// Where the renderer adds up an occlusion query.
#[derive(Default)]
pub(crate) struct SampleCounter {
    pub samples: AtomicU64,
    /// Submissions whose share has not arrived yet.
    pub outstanding: AtomicU32,
}

impl PartialEq for SampleCounter {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// Where a setup's blocks lie in `Recording::blocks`.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct BlockOffsets {
    pub view: u32,
    pub lights: u32,
    pub units: u32,
    pub control: u32,
}

/// Copies that a draw reads: of each colour buffer for a logic operation, then the pixels of `glCopyPixels`.
pub(crate) type Copies = [Option<Arc<Store>>; MAX_DRAW_BUFFERS + 1];

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Setup {
    pub raster: RasterState,
    pub blocks: BlockOffsets,
    pub light_kinds: u32,
    /// Places in `Recording::images`.
    pub images: Range<u32>,
    pub copies: Option<Arc<Copies>>,
    /// Set if either stage is a GLSL program's.
    pub program: Option<Arc<ProgramKey>>,
    /// A place in `Recording::passes`.
    pub pass: usize,
    /// In GL's coordinates, as is the scissor.
    pub viewport: Rect,
    /// Rising, and in the target's own sense of depth.
    pub depth_range: [f32; 2],
    /// Within the target.
    pub scissor: Rect,
    /// For front and back faces.
    pub stencil_references: [u8; 2],
    pub blend_constant: Row,
    pub counter: Option<Arc<SampleCounter>>,
}

impl Setup {
    /// Whether back faces need a reference or masks of their own, of which the device has only one set.
    pub fn splits_stencil(&self) -> bool {
        self.raster.stencil.is_some_and(|[front, back]| {
            (front.read_mask, front.write_mask, self.stencil_references[0])
                != (back.read_mask, back.write_mask, self.stencil_references[1])
        })
    }

    /// The pixels that a draw of such primitives can touch.
    pub fn area(&self, primitive: PrimitiveKey) -> Rect {
        if primitive.intersects(PrimitiveKey::PLACED) { self.scissor } else { self.scissor.intersect(self.viewport) }
    }

    pub(super) fn update_area(&mut self, state: &State, target: &Target) {
        let [near, far] = target.stored_range(&state.viewport);
        (self.viewport, self.depth_range) = (state.viewport.rect, [near.min(far), near.max(far)]);
        self.scissor = state.writable_area(target);
    }
}

/// What the view block depends on beyond the state that marks it dirty.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct ViewExtras {
    pub fill_offset: PolygonOffset,
    /// A vertex program that has no `gl_ClipVertex` is clipped by its position.
    pub clips_position: bool,
    /// The shader blends or scales the source, or faces and offsets polygons' outlines, so raster state is in the block.
    follows_raster: bool,
}

impl Recorder {
    /// Brings the setup up to date. Must precede every draw.
    #[inline]
    pub fn validate(&mut self, call: &'static str, state: &State) -> Result {
        if !self.dirty.is_empty() {
            self.uniforms.note_change(self.dirty);
            if self.dirty != Dirty::OBJECT {
                self.update_setup(call, state)?;
            }
        }
        if self.key.has(VertexKey::LIT) && !self.key.has(FragmentKey::INDEXED) {
            self.key.supplied = self.key.supplied.with(Attribute::Color, state.is(Capability::ColorMaterial));
        }
        Ok(())
    }

    fn update_setup(&mut self, call: &'static str, state: &State) -> Result {
        let (mut dirty, last_key, last_tile) = (self.dirty - Dirty::OBJECT, self.key, self.atlas.tile);
        if dirty.contains(Dirty::TEXTURES) {
            self.atlas.note_change_of_texture(self.recording.work);
            if dirty.difference(Dirty::RASTER) == Dirty::TEXTURES && self.exchange_tile(state) {
                dirty -= Dirty::TEXTURES;
            }
        }
        self.lights_are_stale |= dirty.contains(Dirty::LIGHTS);
        if dirty.contains(Dirty::AREA) {
            self.setup.update_area(state, &self.target);
            dirty |= if self.target.leaks_samples { Dirty::VIEW | Dirty::KEYS } else { Dirty::empty() };
        }
        if dirty.contains(Dirty::RASTER) {
            self.update_raster(state);
        }
        if dirty.intersects(Dirty::KEYS | Dirty::RASTER | Dirty::TEXTURES | Dirty::UNITS) {
            dirty |= self.update_stages(state, dirty);
            self.check_host(call, state)?;
        }
        if dirty.contains(Dirty::VIEW) {
            let view = ViewBlock::new(state, &self.target, self.view_extras);
            self.setup.blocks.view = match self.key.has(Emulation::CENTERED) {
                true => self.recording.place_view_for_each_sample(self.setup.blocks.view, view),
                false => self.recording.place_block(self.setup.blocks.view, &view),
            };
        }
        if self.lights_are_stale && self.key.has(VertexKey::LIT) {
            let lights = LightsBlock::new(&state.lighting);
            self.setup.blocks.lights = self.recording.place_block(self.setup.blocks.lights, &lights);
            (self.setup.light_kinds, self.lights_are_stale) = (lights.kinds(), false);
        }
        self.setup.pass = self.recording.passes.len() - 1;
        self.recording.counts_samples |= self.setup.counter.is_some();
        self.record_setup(self.setup.clone(), self.key.has(Emulation::LOGIC));
        self.dirty &= Dirty::OBJECT;
        if (self.key.vertex, self.key.fragment, self.atlas.tile) != (last_key.vertex, last_key.fragment, last_tile) {
            self.dirty |= Dirty::OBJECT;
        }
        Ok(())
    }

    fn update_raster(&mut self, state: &State) {
        let setup = &mut self.setup;
        setup.raster = RasterState::new(state, &self.target);
        setup.stencil_references = state.stencil_faces().map(|face| face.reference.clamp(0, 255) as u8);
        setup.blend_constant = if setup.raster.blend.is_some() { constant_blend(state).constant } else { [0.0; 4] };
        let offset = &mut setup.raster.polygon.offset;
        self.shader_offset =
            if self.pipeline_offsets.admit(*offset) { PolygonOffset::NONE } else { std::mem::take(offset) };

        let visible = [false, true].into_iter().filter(|&back| !state.culls(back));
        let mut modes = visible.map(|back| state.polygon.modes[usize::from(back)]);
        self.polygon_mode = modes.next().filter(|&mode| modes.all(|other| other == mode)).filter(|&mode| match mode {
            PolygonMode::Fill => !setup.splits_stencil(),
            _ => setup.raster.stencil.is_none() || !state.stencil_faces_differ(),
        });
    }

    /// The textures, the keys and the control block. Returns `VIEW` if they need another view block.
    fn update_stages(&mut self, state: &State, dirty: Dirty) -> Dirty {
        let stages = StageChoice::new(state, &self.target);
        let has_other_stages =
            std::mem::replace(&mut self.textured_stages, stages.for_textures()) != stages.for_textures();
        let has_other_textures = has_other_stages || dirty.intersects(Dirty::TEXTURES | Dirty::UNITS);
        if has_other_textures {
            self.update_textures(state, stages);
        }
        self.key = polygon_key(state, &self.target, stages, &self.key);
        self.key.emulation.set(Emulation::DEPTH_OFFSET, self.shader_offset != PolygonOffset::NONE);
        if has_other_textures || dirty.contains(Dirty::KEYS) {
            let fog = &state.fog;
            self.control.fog_mode =
                if self.key.has(FragmentKey::FOG) { fog.mode as u32 | (fog.distance as u32) << 2 } else { 0 };
            let control = ControlBlock { control: self.control, polygon_stipple: state.polygon_stipple };
            self.setup.blocks.control = self.recording.place_block(self.setup.blocks.control, &control);
        }
        let extras = ViewExtras {
            fill_offset: self.shader_offset,
            clips_position: self.key.has(Emulation::CLIP)
                && self.key.has(VertexKey::VERTEX_PROGRAM)
                && !self.setup.program.as_ref().is_some_and(|program| program.writes_clip_vertex()),
            follows_raster: self.key.has(Emulation::SCALE_SOURCE | Emulation::SHADER_BLEND)
                || state.polygon.modes != [PolygonMode::Fill; 2],
        };
        let is_stale = std::mem::replace(&mut self.view_extras, extras) != extras;
        if is_stale || extras.follows_raster && dirty.contains(Dirty::RASTER) { Dirty::VIEW } else { Dirty::empty() }
    }

    /// Fails for what a host's pass cannot draw.
    fn check_host(&self, call: &'static str, state: &State) -> Result {
        let Some(host) = self.target.host else { return Ok(()) };
        ensure!(
            !self.key.has(Emulation::LOGIC),
            BorrowedPass,
            call,
            "a logic operation reads the target, which a borrowed pass cannot; draw to a Framebuffer instead"
        );
        ensure!(
            self.setup.counter.is_none(),
            BorrowedPass,
            call,
            "a borrowed pass has no query set of ours; end the query before you unbind the framebuffer object"
        );
        ensure!(
            host.blendable || !state.is(Capability::Blend),
            BorrowedPass,
            call,
            "the pass's colour format cannot be blended on this device; use Rgba16Float or an 8-bit format"
        );
        Ok(())
    }

    /// Makes it the recording's last.
    pub(super) fn record_setup(&mut self, mut setup: Setup, reads_target: bool) {
        if reads_target {
            let mut copies = setup.copies.as_deref().cloned().unwrap_or_default();
            copies[..MAX_DRAW_BUFFERS].clone_from_slice(&self.snapshots.stores(&self.target));
            setup.copies = Some(Arc::new(copies));
        }
        if self.recording.setups.last() != Some(&setup) {
            self.recording.setups.push(setup);
        }
    }
}

impl State {
    /// The part of the target that passes the scissor test.
    pub(crate) fn writable_area(&self, target: &Target) -> Rect {
        self.within_scissor(target.rect())
    }

    /// Where that starts in the pass's coordinates.
    pub(crate) fn scissor_corner(&self, target: &Target) -> [f32; 2] {
        let area = target.place(self.writable_area(target));
        [area.x as f32, area.y as f32]
    }

    pub(crate) fn culls(&self, back: bool) -> bool {
        self.is(Capability::CullFace) && self.polygon.cull_face.sides().contains(&back.into())
    }

    pub(crate) fn line_width(&self) -> f32 {
        self.line.width.clamp(1.0, MAX_POINT_AND_LINE_SIZE)
    }

    pub(crate) fn within_scissor(&self, area: Rect) -> Rect {
        if self.is(Capability::ScissorTest) { area.intersect(self.scissor) } else { area }
    }
}

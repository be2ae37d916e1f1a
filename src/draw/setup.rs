//! The state that holds for a whole draw.

use super::{
    ActiveUnits, Control, ControlBlock, Features, LightsBlock, RasterState, Recording, Sampled, Sampling, Shape,
    Target, UnitBlock, ViewBlock, active_units, constant_blend, write_mask,
};
use crate::limits::{MAX_DRAW_BUFFERS, MAX_POINT_AND_LINE_SIZE, MAX_TEXTURE_UNITS};
use crate::state::{Attribute, Attributes, Rect, Row, State, Store};
use crate::{Capability, CompareFunc, FogSource, ShadeModel, TexGenMode};
use bytemuck::Zeroable;
use glam::Vec4;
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

#[derive(Clone, PartialEq)]
pub(crate) struct Setup {
    /// The shape of filled polygons, with the attributes that they need whatever the object.
    pub shape: Shape,
    pub raster: RasterState,
    pub control: Control,
    pub light_kinds: u32,
    pub blocks: BlockOffsets,
    pub textures: [Option<Sampled>; MAX_TEXTURE_UNITS],
    /// The copies of the colour buffers that a logic operation reads.
    pub snapshots: [Option<Arc<Store>>; MAX_DRAW_BUFFERS],
    /// The pixels of `glCopyPixels`.
    pub copied_image: Option<Arc<Store>>,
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
    /// Blocks go to `recording`, unless they equal those of its last setup. The lights are taken
    /// from there unseen if `same_lights` is set. Without `shades` it has no lighting, texturing or fog.
    pub fn new(state: &State, target: &Target, recording: &mut Recording, same_lights: bool, shades: bool) -> Self {
        let (blocks, light_kinds) =
            recording.setups.last().map(|last| (last.blocks, last.light_kinds)).unwrap_or_default();
        let [near, far] = target.stored_range(&state.viewport);
        let mut setup = Self {
            shape: Shape { features: features(state, target, shades), outputs: target.outputs, ..Shape::default() },
            raster: RasterState::new(state, target),
            control: Control::zeroed(),
            light_kinds,
            blocks,
            textures: Default::default(),
            snapshots: Default::default(),
            copied_image: None,
            pass: recording.passes.len() - 1,
            viewport: state.viewport.rect,
            depth_range: [near.min(far), near.max(far)],
            scissor: state.writable_area(target),
            stencil_references: state.stencil_faces().map(|face| face.reference.clamp(0, 255) as u8),
            blend_constant: constant_blend(&state.color).constant,
            counter: None,
        };
        let features = setup.shape.features;
        if features.contains(Features::FOG) {
            setup.control.fog_mode = state.fog.mode as u32 | (state.fog.distance as u32) << 2;
        }
        if features.contains(Features::LIT) && !same_lights {
            let lights = LightsBlock::new(&state.lighting);
            (setup.blocks.lights, setup.light_kinds) = (recording.place_block(blocks.lights, &lights), lights.kinds());
        }
        let view = ViewBlock::new(state, target);
        setup.blocks.view = match features.contains(Features::CENTERED) {
            true => recording.place_view_for_each_sample(blocks.view, view),
            false => recording.place_block(blocks.view, &view),
        };
        let is_textured = shades && state.texturing.any_enabled() && !features.contains(Features::INDEXED);
        let units = if is_textured { active_units(state, recording) } else { Default::default() };
        setup.use_units(state, recording, units);
        add_vertex_needs(&mut setup.shape, state);
        setup
    }

    /// Takes the textures and what goes with them. The rest of the shape is left as it is.
    pub(super) fn use_units(&mut self, state: &State, recording: &mut Recording, units: ActiveUnits) {
        let mut blocks = [UnitBlock::zeroed(); MAX_TEXTURE_UNITS];
        let count = units.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        for (index, unit) in units.into_iter().enumerate() {
            let Some(unit) = unit else { continue };
            self.shape.units[index] = Some(unit.sampled.shape);
            (blocks[index], self.control.units[index]) = (unit.block, unit.words);
            self.textures[index] = Some(unit.sampled);
        }
        if count > 0 {
            self.blocks.units = recording.place_bytes(self.blocks.units, bytemuck::cast_slice(&blocks[..count]));
        }
        let control = ControlBlock { control: self.control, polygon_stipple: state.polygon_stipple };
        self.blocks.control = recording.place_block(self.blocks.control, &control);
    }

    /// Whether back faces need a reference or masks of their own, of which the device has only one set.
    pub fn splits_stencil(&self) -> bool {
        self.raster.stencil.is_some_and(|[front, back]| {
            (front.read_mask, front.write_mask, self.stencil_references[0])
                != (back.read_mask, back.write_mask, self.stencil_references[1])
        })
    }

    /// The pixels that a draw of this shape can touch.
    pub fn area(&self, features: Features) -> Rect {
        if features.intersects(Features::PLACED) { self.scissor } else { self.scissor.intersect(self.viewport) }
    }
}

impl State {
    /// Whether a fragment's colour can matter. It does not while a shadow map or a stencil mask is drawn.
    pub(super) fn needs_colors(&self, target: &Target) -> bool {
        write_mask(self, target) != [false; 4]
            || self.is(Capability::AlphaTest)
            || self.is(Capability::SampleAlphaToCoverage)
    }

    /// Whether lighting is on, and is done for each fragment.
    pub(super) fn lights_fragments(&self) -> bool {
        self.is(Capability::Lighting)
            && match self.lighting.shade_model {
                ShadeModel::Flat => false,
                ShadeModel::Smooth => self.enhancements.per_pixel,
                ShadeModel::Phong => true,
            }
    }

    /// The part of the target that passes the scissor test.
    pub(crate) fn writable_area(&self, target: &Target) -> Rect {
        self.within_scissor(target.rect())
    }

    /// Where that starts in the pass's coordinates.
    pub(super) fn scissor_corner(&self, target: &Target) -> Row {
        let area = target.place(self.writable_area(target));
        [area.x as f32, area.y as f32, 0.0, 0.0]
    }

    pub(crate) fn culls(&self, back: bool) -> bool {
        self.is(Capability::CullFace) && self.polygon.cull_face.sides().contains(&back.into())
    }

    pub(super) fn line_width(&self) -> f32 {
        self.line.width.clamp(1.0, MAX_POINT_AND_LINE_SIZE)
    }

    /// Whether every point is one whole pixel.
    pub(super) fn points_are_pixels(&self, target: &Target) -> bool {
        let point = &self.point;
        !point.is_attenuated()
            && point.size.max(point.size_min).min(point.size_max) <= 1.5
            && !self.is(Capability::PointSmooth)
            && !self.is(Capability::PointSprite)
            && !self.multisamples(target)
    }

    pub(crate) fn within_scissor(&self, area: Rect) -> Rect {
        if self.is(Capability::ScissorTest) { area.intersect(self.scissor) } else { area }
    }
}

fn features(state: &State, target: &Target, shades: bool) -> Features {
    let rgba = target.config.index_bits == 0;
    let (lit, fog) = (shades && state.is(Capability::Lighting), shades && state.is(Capability::Fog));
    let planes = state.enabled.clip_planes().count_ones();
    let multisample = rgba && state.multisamples(target);
    let blends = rgba && state.is(Capability::Blend) && state.logic_op(false).is_none();
    let is_parallel = state.matrices.projection.top.row(3) == Vec4::W;
    let conditions = [
        (Features::LIT | Features::NORMAL | Features::BACK_COLORS, lit),
        (Features::PER_PIXEL, lit && state.lights_fragments()),
        (Features::ALIGNED, target.config.hides_samples() && is_parallel),
        (Features::CENTERED, state.centers_samples(target)),
        (Features::INDEXED, !rgba),
        (Features::FLAT, state.lighting.shade_model == ShadeModel::Flat),
        (Features::COLOR_SUM, shades && rgba && !lit && state.is(Capability::ColorSum)),
        (Features::FOG, fog),
        (Features::FOG_COORD, fog && state.fog.source == FogSource::FogCoord),
        (Features::CLIP, planes > 0),
        (Features::MORE_CLIP, planes > 4),
        (Features::SCISSOR, target.leaks_samples && state.scissor_corner(target) != [0.0; 4]),
        (Features::POLYGON_STIPPLE, state.is(Capability::PolygonStipple)),
        (
            Features::ALPHA_TEST,
            rgba && state.is(Capability::AlphaTest) && state.color.alpha_func != CompareFunc::Always,
        ),
        (Features::ALPHA_TO_COVERAGE, multisample && state.is(Capability::SampleAlphaToCoverage)),
        (Features::SAMPLE_COVERAGE, state.multisamples(target) && state.is(Capability::SampleCoverage)),
        (Features::ALPHA_TO_ONE, multisample && state.is(Capability::SampleAlphaToOne)),
        (Features::LOGIC, target.writes_color && state.needs_stored_color(target)),
        (Features::SCALE_SOURCE, blends && constant_blend(&state.color).source_scale.is_some()),
        (Features::LINEAR_OUTPUT, target.host.is_some_and(|host| host.linear)),
    ];
    conditions.into_iter().filter_map(|(feature, on)| on.then_some(feature)).collect()
}

/// Completes a shape whose units are known.
fn add_vertex_needs(shape: &mut Shape, state: &State) {
    let features = &mut shape.features;
    features.set(Features::TEXTURED, shape.units.iter().any(Option::is_some));
    features.set(Features::TILED, shape.units[0].is_some_and(|unit| unit.sampling == Sampling::Tile));
    let (lit, indexed) = (features.contains(Features::LIT), features.contains(Features::INDEXED));
    let mut needed = Attributes::default()
        .with(Attribute::Normal, lit)
        .with(if indexed { Attribute::Index } else { Attribute::Color }, !lit)
        .with(Attribute::SecondaryColor, features.contains(Features::COLOR_SUM))
        .with(Attribute::FogCoord, features.contains(Features::FOG_COORD));
    for (index, unit) in state.texturing.units.iter().enumerate().filter(|(index, _)| shape.units[*index].is_some()) {
        needed = needed.with(Attribute::tex_coord(index), true);
        for generator in unit.generators.iter().filter(|generator| generator.enabled) {
            *features |= Features::TEXGEN | Features::NORMAL;
            if !matches!(generator.mode, TexGenMode::ObjectLinear | TexGenMode::EyeLinear) {
                needed = needed.with(Attribute::Normal, true);
            }
        }
    }
    if features.contains(Features::TEXTURED) && features.intersects(Features::LIT | Features::COLOR_SUM) {
        *features |= Features::SECONDARY;
    }
    shape.supplied = needed;
    shape.rows = needed.rows() as u8;
}

//! From GL's state to the keys of the shaders. Each stage is chosen alone, and the emulation applies to any.

use super::{Target, constant_blend, write_mask};
use crate::program::{Emulation, FragmentKey, PrimitiveKey, Sampling, ShaderKey, VertexKey, attribute_of};
use crate::state::{Attribute, Attributes, State, set_bits};
use crate::{Capability, ClampTarget, CompareFunc, FogSource, PolygonMode, ShadeModel, TexGenMode, Tuning};
use glam::Vec4;
use gouraud_glsl::{FragmentInput, FragmentOutput, FragmentStage, VertexOutput, VertexStage};

/// Who does the work of each stage.
#[derive(Clone, Copy)]
pub(super) struct StageChoice<'a> {
    /// `None` is the fixed function.
    pub vertex: Option<&'a VertexStage>,
    pub fragment: Option<&'a FragmentStage>,
    /// Whether a fragment's colour can matter. It does not while a shadow map or a stencil mask is drawn.
    pub shades: bool,
    /// Whether the fixed function lights each fragment.
    pub is_per_pixel: bool,
}

impl<'a> StageChoice<'a> {
    #[inline]
    pub fn new(state: &'a State, target: &Target) -> Self {
        let shades = write_mask(state, target) != [false; 4]
            || state.is(Capability::AlphaTest)
            || state.is(Capability::SampleAlphaToCoverage);
        // GL leaves programs undefined in colour-index mode.
        let program = state.program.as_ref().filter(|_| target.config.index_bits == 0).map(|it| &it.program);
        let matters =
            |stage: &&FragmentStage| shades || stage.discards || stage.outputs.contains(&FragmentOutput::FragDepth);
        let (vertex, fragment) =
            (program.and_then(|it| it.vertex()), program.and_then(|it| it.fragment()).filter(matters));
        let wants_per_pixel = match state.lighting.shade_model {
            ShadeModel::Flat => false,
            ShadeModel::Smooth => state.enhancements.per_pixel,
            ShadeModel::Phong => true,
        };
        let is_fixed = vertex.is_none() && fragment.is_none();
        Self {
            vertex,
            fragment,
            shades,
            is_per_pixel: wants_per_pixel && is_fixed && shades && state.is(Capability::Lighting),
        }
    }

    /// All that the choice of textures depends on, once the program is known.
    pub fn for_textures(&self) -> [bool; 2] {
        [self.shades, self.is_per_pixel]
    }
}

/// The key of filled polygons, which supplies all that the vertex stage reads. `last` has the units and the coordinate
/// sets, which the textures decide.
pub(super) fn polygon_key(state: &State, target: &Target, stages: StageChoice, last: &ShaderKey) -> ShaderKey {
    let mut key = ShaderKey {
        units: last.units,
        tex_coords: last.tex_coords,
        outputs: target.outputs,
        output_formats: target.formats,
        ..ShaderKey::default()
    };
    key.emulation = emulation(state, target, stages.vertex.is_some());
    key.fragment = stages.fragment.map_or_else(|| fixed_fragment(state, target, stages, &key), fragment_program);
    (key.vertex, key.supplied) =
        stages.vertex.map_or_else(|| fixed_vertex(state, stages, &key), |it| vertex_program(state, it));
    key
}

fn flags<F: FromIterator<F>, const N: usize>(conditions: [(F, bool); N]) -> F {
    conditions.into_iter().filter_map(|(flag, holds)| holds.then_some(flag)).collect()
}

fn fixed_fragment(state: &State, target: &Target, stages: StageChoice, key: &ShaderKey) -> FragmentKey {
    let is_textured = key.units.iter().any(Option::is_some);
    // The fixed vertex stage takes the colour sum itself, unless texturing comes between.
    let adds_secondary = match stages.vertex {
        Some(program) => [VertexOutput::FrontSecondaryColor, VertexOutput::BackSecondaryColor]
            .iter()
            .any(|it| program.outputs.contains(it)),
        None => is_textured && (state.is(Capability::Lighting) || state.is(Capability::ColorSum)),
    };
    flags([
        (FragmentKey::COLOR, true),
        (FragmentKey::SECONDARY, stages.shades && adds_secondary),
        (FragmentKey::FOG, stages.shades && state.is(Capability::Fog)),
        (FragmentKey::TEXTURED, is_textured),
        (FragmentKey::TILED, key.units[0].is_some_and(|unit| unit.sampling == Sampling::Tile)),
        (FragmentKey::PER_PIXEL, stages.is_per_pixel),
        (FragmentKey::INDEXED, target.config.index_bits > 0),
    ])
}

fn fragment_program(program: &FragmentStage) -> FragmentKey {
    let reads = |input| program.inputs.contains(&input);
    flags([
        (FragmentKey::FRAGMENT_PROGRAM, true),
        (FragmentKey::COLOR, reads(FragmentInput::Color)),
        (FragmentKey::SECONDARY, reads(FragmentInput::SecondaryColor)),
        (FragmentKey::FOG, reads(FragmentInput::FogFragCoord)),
        (FragmentKey::READS_FACING, reads(FragmentInput::FrontFacing)),
        (FragmentKey::PROGRAM_DISCARDS, program.discards),
        (FragmentKey::PROGRAM_DEPTH, program.outputs.contains(&FragmentOutput::FragDepth)),
    ])
}

/// It makes only what the fragment stage of `key` reads.
fn fixed_vertex(state: &State, stages: StageChoice, key: &ShaderKey) -> (VertexKey, Attributes) {
    let (is_indexed, has_program) = (key.has(FragmentKey::INDEXED), stages.fragment.is_some());
    let colors_matter = if has_program { key.has(FragmentKey::COLOR | FragmentKey::SECONDARY) } else { stages.shades };
    let is_lit = colors_matter && state.is(Capability::Lighting);
    let wants_secondary = if has_program { key.has(FragmentKey::SECONDARY) } else { state.is(Capability::ColorSum) };
    let mut vertex = flags([
        (VertexKey::LIT | VertexKey::NORMAL | VertexKey::BACK_COLORS, is_lit),
        (VertexKey::COLOR_SUM, colors_matter && !is_lit && !is_indexed && wants_secondary),
        (VertexKey::FOG_COORD, key.has(FragmentKey::FOG) && state.fog.source == FogSource::FogCoord),
    ]);
    let mut needed = Attributes::NONE
        .with(Attribute::Normal, is_lit)
        .with(if is_indexed { Attribute::Index } else { Attribute::Color }, !is_lit && key.has(FragmentKey::COLOR))
        .with(Attribute::SecondaryColor, vertex.contains(VertexKey::COLOR_SUM))
        .with(Attribute::FogCoord, vertex.contains(VertexKey::FOG_COORD));
    for set in set_bits(key.tex_coords.into()) {
        needed = needed.with(Attribute::tex_coord(set), true);
        for generator in state.texturing.unit(set).iter().flat_map(|unit| &unit.generators).filter(|it| it.enabled) {
            vertex |= VertexKey::TEXGEN | VertexKey::NORMAL;
            if !matches!(generator.mode, TexGenMode::ObjectLinear | TexGenMode::EyeLinear) {
                needed = needed.with(Attribute::Normal, true);
            }
        }
    }
    (vertex, needed)
}

fn vertex_program(state: &State, program: &VertexStage) -> (VertexKey, Attributes) {
    let sets_size = state.is(Capability::VertexProgramPointSize) && program.outputs.contains(&VertexOutput::PointSize);
    let vertex = flags([
        (VertexKey::VERTEX_PROGRAM, true),
        (VertexKey::TWO_SIDE | VertexKey::BACK_COLORS, state.is(Capability::VertexProgramTwoSide)),
        (VertexKey::POINT_SIZE, sets_size),
    ]);
    (vertex, program.inputs.iter().filter_map(|&input| attribute_of(input)).collect())
}

pub(super) fn emulation(state: &State, target: &Target, has_vertex_program: bool) -> Emulation {
    let rgba = target.config.index_bits == 0;
    let planes = state.enabled.clip_planes().count_ones();
    let multisample = rgba && state.multisamples(target);
    let blends = state.blends(target);
    let is_parallel = || state.matrices.projection.top.row(3) == Vec4::W && !has_vertex_program;
    flags([
        (Emulation::ALIGNED, target.config.hides_samples() && is_parallel()),
        (Emulation::CENTERED, state.centers_samples(target)),
        (Emulation::FLAT, state.lighting.shade_model == ShadeModel::Flat),
        (Emulation::CLIP, planes > 0),
        (Emulation::MORE_CLIP, planes > 4),
        (Emulation::POLYGON_STIPPLE, state.is(Capability::PolygonStipple)),
        (
            Emulation::ALPHA_TEST,
            rgba && state.is(Capability::AlphaTest) && state.color.alpha_func != CompareFunc::Always,
        ),
        (Emulation::ALPHA_TO_COVERAGE, multisample && state.is(Capability::SampleAlphaToCoverage)),
        (Emulation::SAMPLE_COVERAGE, state.multisamples(target) && state.is(Capability::SampleCoverage)),
        (Emulation::ALPHA_TO_ONE, multisample && state.is(Capability::SampleAlphaToOne)),
        (Emulation::LOGIC, target.writes_color && state.needs_stored_color(target)),
        (Emulation::LOGIC | Emulation::SHADER_BLEND, blends && target.writes_color && target.needs_shader_blend),
        (Emulation::SCALE_SOURCE, blends && !target.needs_shader_blend && constant_blend(state).source_scale.is_some()),
        (Emulation::UNCLAMPED_VERTICES, rgba && !state.clamps(ClampTarget::VertexColor)),
        (Emulation::UNCLAMPED_FRAGMENTS, rgba && !state.clamps(ClampTarget::FragmentColor)),
        (Emulation::LINEAR_OUTPUT, target.host.is_some_and(|host| host.linear)),
        (Emulation::SCISSOR, target.leaks_samples && state.scissor_corner(target) != [0.0; 2]),
    ])
}

impl ShaderKey {
    /// The key of polygons, changed for points of one pixel. `None` unless every point is one.
    #[inline]
    pub(super) fn for_pixels(self, state: &State, target: &Target) -> Option<Self> {
        let point = &state.point;
        let are_pixels = !point.is_attenuated()
            && point.size.max(point.size_min).min(point.size_max) <= 1.5
            && !self.has(VertexKey::POINT_SIZE)
            && !state.is(Capability::PointSmooth)
            && !state.is(Capability::PointSprite)
            && !state.multisamples(target);
        let emulation = self.emulation - Emulation::FLAT - Emulation::CENTERED;
        let key = Self { emulation, ..self };
        are_pixels.then(|| key.drawn_as(PrimitiveKey::POINTS))
    }

    /// The same for lines, or for other points.
    #[inline]
    pub(super) fn for_outlines(
        self,
        state: &State,
        target: &Target,
        tuning: Tuning,
        mode: PolygonMode,
        of_polygons: bool,
    ) -> Self {
        let edges = |smooth, flag| match () {
            () if state.multisamples(target) => PrimitiveKey::empty(),
            () if state.is(smooth) => flag,
            () => PrimitiveKey::ALIASED,
        };
        let mut primitive = match mode {
            PolygonMode::Line => PrimitiveKey::LINES | edges(Capability::LineSmooth, PrimitiveKey::SMOOTH_LINE),
            _ if state.is(Capability::PointSprite) => PrimitiveKey::WIDE_POINTS | PrimitiveKey::SPRITE,
            _ => PrimitiveKey::WIDE_POINTS | edges(Capability::PointSmooth, PrimitiveKey::SMOOTH_POINT),
        };
        primitive.set(PrimitiveKey::LINE_STIPPLE, mode == PolygonMode::Line && state.is(Capability::LineStipple));
        primitive.set(PrimitiveKey::FACING, of_polygons);
        if mode == PolygonMode::Point && primitive.intersects(PrimitiveKey::ALIASED | PrimitiveKey::SMOOTH_POINT) {
            let is_small =
                !self.has(VertexKey::POINT_SIZE) && state.point.largest() <= tuning.largest_point_in_a_triangle();
            primitive.set(PrimitiveKey::POINT_TRIANGLE, is_small);
        }
        self.drawn_as(primitive)
    }
}

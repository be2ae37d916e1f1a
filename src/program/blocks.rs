//! The uniform and storage blocks of `blocks.wgsl`.

use crate::draw::{Target, ViewExtras, constant_blend};
use crate::limits::{MAX_TEXTURE_COORDS, MAX_TEXTURE_UNITS};
use crate::state::{Rect, Row, State, rounding_slack};
use crate::{Capability, ClipOrigin, GlEnum, LogicOp};
use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec4};

/// The depth of one unit of polygon offset, where a shader applies it.
const OFFSET_UNIT: f32 = 1.0 / (1 << 23) as f32;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ViewBlock {
    pub projection: Mat4,
    pub slack: Mat4,
    pub clip_planes: [Vec4; 8],
    pub fog_color: Row,
    pub fog: [f32; 3],
    pub alpha_reference: f32,
    pub blend_color: Row,
    pub viewport_scale: [f32; 3],
    pub logic_op: u32,
    pub viewport_offset: [f32; 3],
    pub alpha_level: f32,
    pub window_scale: [f32; 3],
    pub logic_write_mask: u32,
    pub window_offset: [f32; 3],
    pub index_mask: u32,
    pub fragment_to_window: [f32; 3],
    pub samples: f32,
    pub outline_offsets: Row,
    pub facing: [f32; 3],
    pub line_pattern: u32,
    pub point_attenuation: [f32; 3],
    pub line_factor: f32,
    pub point_limits: [f32; 3],
    pub sample_mask: u32,
    pub sample_offset: [f32; 2],
    pub fill_offset: [f32; 2],
    pub clip_conversion: [f32; 3],
    pub sprite_direction: f32,
    pub scissor_corner: [f32; 2],
    pub blend_factors: u32,
    pub blend_modes: u32,
    pub outline_depths: [f32; 3],
    pub alpha_func: u32,
}

/// As `View` in `blocks.wgsl` has it, for this range of stored depths.
fn outline_depths(state: &State, [least, most]: [f32; 2]) -> [f32; 3] {
    const FAR_AWAY: f32 = 1e10;
    match state.is(Capability::DepthClamp) {
        false => [0.0, 1.0, 0.0],
        // The device clamps each fragment to the whole range.
        true if [least, most] == [0.0, 1.0] => [-FAR_AWAY, FAR_AWAY, FAR_AWAY],
        true => [least, most, FAR_AWAY],
    }
}

impl ViewBlock {
    pub fn new(state: &State, target: &Target, extras: ViewExtras) -> Self {
        let indexed = target.config.index_bits > 0;
        let [near, far] = target.stored_range(&state.viewport);
        // wgpu's viewport cannot express a depth that shrinks with distance.
        let (y_sign, z_scale) = (target.y_sign(), if near > far { -0.5 } else { 0.5 });
        let to_wgpu = Mat4::from_cols(Vec4::X, Vec4::Y * y_sign, Vec4::Z * z_scale, Vec4::new(0.0, 0.0, 0.5, 1.0));

        // Taken first, the two conversions of depth cancel exactly.
        let conversion = to_wgpu * state.transform.to_usual_clip_space();
        let projection = conversion * state.matrices.projection.top;

        let mut clip_planes = [Vec4::ZERO; 8];
        for (packed, plane) in clip_planes.iter_mut().zip(state.enabled_clip_planes()) {
            let in_clip_space = || (projection.as_dmat4().inverse().transpose() * plane.as_dvec4()).as_vec4();
            *packed = if extras.clips_position { in_clip_space() } else { plane };
        }

        let (fog, blend) = (&state.fog, state.color.blend);
        let [alpha_reference, ..] = state.for_fragments([state.color.alpha_reference; 4]);
        let viewport = state.viewport.rect;
        let Rect { x, y, width, height } = target.surroundings();
        let [x, y, width, height] = [x, y, width, height].map(|value| value as f32);
        let reversed = f32::from(target.reversed_z());
        let [half_width, half_height] = [viewport.width, viewport.height].map(|side| 0.5 * side as f32);
        let (polygon, point) = (&state.polygon, &state.point);
        let offset = |capability| match state.is(capability) {
            true => [polygon.offset_factor, polygon.offset_units * OFFSET_UNIT].map(|it| it * (1.0 - 2.0 * reversed)),
            false => [0.0; 2],
        };
        Self {
            projection,
            slack: rounding_slack(conversion, state.matrices.projection.top),
            clip_planes,
            fog_color: if indexed { [fog.index; 4] } else { state.for_fragments(fog.color) },
            fog: [-fog.slope(), fog.end * fog.slope(), fog.density],
            alpha_reference,
            alpha_level: (f64::from(alpha_reference) * 255.0).round() as f32,
            blend_color: match constant_blend(state).source_scale {
                _ if target.needs_shader_blend => state.blend_color(),
                Some([red, green, blue]) => [red, green, blue, 1.0],
                None => [1.0; 4],
            },
            alpha_func: state.color.alpha_func.to_gl(),
            viewport_scale: [half_width, half_height * y_sign, (far - near).abs()],
            viewport_offset: [viewport.x as f32 + half_width, viewport.y as f32 + half_height, near.min(far)],
            logic_op: state.logic_op(indexed).unwrap_or(LogicOp::Copy).to_gl(),
            window_scale: [2.0 / width, 2.0 * y_sign / height, 1.0 - 2.0 * reversed],
            logic_write_mask: if indexed { state.color.index_write_mask & target.index_mask() } else { u32::MAX },
            window_offset: [-1.0 - 2.0 * x / width, y_sign * (-1.0 - 2.0 * y / height), reversed],
            index_mask: target.index_mask(),
            fragment_to_window: match target.host {
                Some(host) => [-(host.origin.0 as f32), host.origin.1 as f32 + target.size.1 as f32, -1.0],
                None => [0.0, 0.0, 1.0],
            },
            samples: target.config.samples as f32,
            line_pattern: state.line.stipple_pattern.into(),
            line_factor: state.line.stipple_factor.into(),
            outline_offsets: bytemuck::cast(
                [Capability::PolygonOffsetLine, Capability::PolygonOffsetPoint].map(offset),
            ),
            facing: [
                if state.front_is_clockwise() { -y_sign } else { y_sign },
                state.culls(false).into(),
                state.culls(true).into(),
            ],
            point_attenuation: point.distance_attenuation,
            point_limits: [
                point.size_min,
                point.size_max,
                if state.multisamples(target) { point.fade_threshold } else { 0.0 },
            ],
            sample_mask: state.sample_mask(target),
            sample_offset: [0.0; 2],
            fill_offset: [extras.fill_offset.factor(), extras.fill_offset.units as f32 * OFFSET_UNIT],
            clip_conversion: [conversion.y_axis.y, conversion.z_axis.z, conversion.w_axis.z],
            sprite_direction: if point.sprite_origin == ClipOrigin::LowerLeft { 1.0 } else { -1.0 },
            scissor_corner: if target.leaks_samples { state.scissor_corner(target) } else { [0.0; 2] },
            blend_factors: nibbles(blend.rgb.into_iter().chain(blend.alpha).map(|factor| factor as u32)),
            blend_modes: nibbles(
                blend.equations.map(|it| it as u32).into_iter().chain(target.alphas.map(|it| it as u32)),
            ),
            outline_depths: outline_depths(state, [near.min(far), near.max(far)]),
        }
    }
}

/// Four bits for each, from the lowest.
fn nibbles(values: impl DoubleEndedIterator<Item = u32>) -> u32 {
    values.rfold(0, |word, value| word << 4 | value)
}

impl State {
    /// In eye space.
    pub(crate) fn enabled_clip_planes(&self) -> impl Iterator<Item = Vec4> {
        let enabled = self.enabled.clip_planes();
        self.transform
            .clip_planes
            .iter()
            .enumerate()
            .filter(move |(i, _)| enabled >> i & 1 != 0)
            .map(|(_, plane)| *plane)
    }

    /// The logic operation, if it is on for this kind of buffer.
    pub(crate) fn logic_op(&self, indexed: bool) -> Option<LogicOp> {
        self.is(if indexed { Capability::IndexLogicOp } else { Capability::ColorLogicOp })
            .then_some(self.color.logic_op)
    }
}

/// The bit of a sampler word that says that the level of detail has a bias.
pub(crate) const HAS_BIAS: u32 = 1 << 17;
/// The bit of a generator word that gives a point sprite its own coordinates.
pub(crate) const REPLACES_COORDS: u32 = 1 << 16;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ImageBlock {
    pub border_color: Row,
    pub size: [f32; 3],
    pub lod_bias: f32,
    pub min_lod: f32,
    pub max_lod: f32,
    pub last_level: f32,
    /// A program's look-ups read it here, and the fixed function's from the [`Control`].
    pub sampler_word: u32,
    pub swizzle: [u32; 4],
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct UnitBlock {
    pub matrix: Mat4,
    pub planes: [Vec4; 4],
    pub env_color: Row,
    pub image: ImageBlock,
}

/// The words that steer the shader outside lighting: data to the uber-shader, constants to a specialised variant.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Control {
    pub color_combiners: [u32; MAX_TEXTURE_UNITS],
    pub alpha_combiners: [u32; MAX_TEXTURE_UNITS],
    pub samplers: [u32; MAX_TEXTURE_UNITS],
    pub generators: [u32; MAX_TEXTURE_COORDS],
    /// The `FogMode`, and from bit 2 on the `FogDistance`.
    pub fog_mode: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ControlBlock {
    pub control: Control,
    pub polygon_stipple: [u32; 32],
}

//! What a draw asks of its pipeline.

use super::inputs::Inputs;
use super::pipeline::{Builder, Constants, Formats, PipelineKey};
use crate::draw::{Draw, Features, PolygonState, RasterState, Recording, flag};
use crate::limits::MAX_LIGHTS;
use crate::state::Attribute::Normal;

/// All that decides a draw's pipeline. The uber-shader needs only the key.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Request {
    pub key: PipelineKey,
    constants: Constants,
    varying_parts: Features,
}

impl Request {
    pub fn new(recording: &Recording, draw: &Draw, mut raster: RasterState, formats: Formats) -> Self {
        let setup = &recording.setups[draw.setup];
        let mut shape = draw.shape;
        if formats.samples == 1 {
            // The one sample is at the pixel's centre already.
            shape.features -= Features::CENTERED;
        }
        // The shader reads a normal whether or not it is supplied.
        shape.supplied = shape.supplied.with(Normal, false);
        if shape.features.intersects(Features::OUTLINE) && shape.columns.count() == 0 {
            // Records say where each vertex is.
            shape.rows = 0;
        }
        let has_no_facing = shape.features.intersects(Features::PLACED);
        if has_no_facing {
            raster.polygon = PolygonState::default();
        }
        let is_back = shape.features.contains(Features::BACK_STENCIL);
        if has_no_facing || is_back {
            raster.stencil = raster.stencil.map(|faces| [faces[usize::from(is_back)]; 2]);
            shape.features -= Features::BACK_STENCIL;
        }
        let in_use: u32 = (0..MAX_LIGHTS).map(|light| (draw.any_flags >> light & 1) * (0xf << (4 * light))).sum();
        let light_kinds = setup.light_kinds & in_use;
        let (common_flags, any_flags) = (draw.common_flags, draw.any_flags);
        let constants = Constants { common_flags, any_flags, light_kinds, control: setup.control };
        let varying_parts = if Inputs::has_room_for_object(&shape) { draw.varying_parts } else { Features::empty() };
        Self { key: PipelineKey { shape, raster, formats }, constants, varying_parts }
    }

    /// Whether this one's variant can draw the other, which has the same key: it assumes nothing that is untrue there.
    pub fn covers(&self, other: &Self) -> bool {
        let (wide, narrow) = (&self.constants, &other.constants);
        let within = |inner: u32, outer: u32| inner & !outer == 0;
        within(wide.common_flags & !flag::ONLY_WORK, narrow.common_flags)
            && within(narrow.any_flags, wide.any_flags)
            && within(narrow.light_kinds, wide.light_kinds)
            && wide.control == narrow.control
            && self.varying_parts.contains(other.varying_parts)
    }

    /// Whether its variant reads objects other than through the instance's attributes.
    pub fn fetches_objects(&self) -> bool {
        !Inputs::has_room_for_object(&self.key.shape)
            || !self.varying_parts.is_empty()
            || self.constants.any_flags & flag::OWN_BACK_MATERIAL != 0
    }

    pub fn build_variant(&self, builder: &Builder) -> wgpu::RenderPipeline {
        let mut key = self.key;
        let features = &mut key.shape.features;
        *features |= Features::SPECIALISED | self.varying_parts;
        features.set(Features::INSTANCED, Inputs::has_room_for_object(&self.key.shape));
        if self.constants.any_flags & flag::TWO_SIDE == 0 {
            *features -= Features::BACK_COLORS;
        }
        if features.contains(Features::LIT) && self.constants.any_flags & flag::SEPARATE_SPECULAR == 0 {
            *features -= Features::SECONDARY;
        }
        builder.build(&key, Some(&self.constants))
    }
}

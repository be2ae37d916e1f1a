//! What a draw asks of its pipeline.

use super::pipeline::{Builder, Built, Formats, PipelineKey};
use crate::draw::{Draw, PolygonState, RasterState, Recording, Source};
use crate::limits::MAX_LIGHTS;
use crate::program::{Emulation, FragmentKey, KnownState, ObjectInput, ObjectParts, PrimitiveKey, VertexKey, flag};

/// All that decides a draw's pipeline. The uber-shader needs only the key.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(super) struct Request {
    pub key: PipelineKey,
    known: KnownState,
    varying_parts: ObjectParts,
}

impl Request {
    pub fn new(recording: &Recording, draw: &Draw, mut raster: RasterState, formats: Formats) -> Self {
        let (setup, mut shaders) = (&recording.setups[draw.setup], draw.key);
        if formats.samples == 1 {
            // The one sample is at the pixel's centre already.
            shaders.emulation -= Emulation::CENTERED;
        }
        if formats.depth_stencil.is_none() {
            shaders.fragment -= FragmentKey::PROGRAM_DEPTH;
            shaders.emulation -= Emulation::DEPTH_OFFSET;
        }
        let has_no_facing = shaders.has(PrimitiveKey::PLACED);
        if has_no_facing {
            raster.polygon = PolygonState::default();
        }
        let is_back = shaders.has(PrimitiveKey::BACK_STENCIL);
        if has_no_facing || is_back {
            raster.stencil = raster.stencil.map(|faces| [faces[usize::from(is_back)]; 2]);
            shaders.primitive -= PrimitiveKey::BACK_STENCIL;
        }
        let in_use: u32 = (0..MAX_LIGHTS).map(|light| (draw.any_flags >> light & 1) * (0xf << (4 * light))).sum();
        let (common_flags, any_flags, light_kinds) = (draw.common_flags, draw.any_flags, setup.light_kinds & in_use);
        let known = KnownState { common_flags, any_flags, light_kinds, control: recording.control(setup) };
        let varying_parts = if shaders.has_room_for_object() { draw.varying_parts } else { ObjectParts::empty() };
        let arrays = if let Source::Arrays(arrays) = &draw.source { Some(arrays.layout) } else { None };
        Self {
            key: PipelineKey { shaders, program: setup.program.clone(), arrays, raster, formats },
            known,
            varying_parts,
        }
    }

    /// Whether this one's variant can draw the other, which has the same key: it assumes nothing that is untrue there.
    pub fn covers(&self, other: &Self) -> bool {
        let (wide, narrow) = (&self.known, &other.known);
        let within = |inner: u32, outer: u32| inner & !outer == 0;
        within(wide.common_flags & !flag::ONLY_WORK, narrow.common_flags)
            && within(narrow.any_flags, wide.any_flags)
            && within(narrow.light_kinds, wide.light_kinds)
            && wide.control == narrow.control
            && self.varying_parts.contains(other.varying_parts)
    }

    /// Whether a variant has nothing to fear from other states, since programs do all that they would steer.
    pub fn has_one_state(&self) -> bool {
        let shaders = &self.key.shaders;
        shaders.has(VertexKey::VERTEX_PROGRAM)
            && (shaders.has(FragmentKey::FRAGMENT_PROGRAM) || !shaders.has(FragmentKey::TEXTURED | FragmentKey::FOG))
    }

    /// Whether its variant reads objects other than through the instance's attributes.
    pub fn fetches_objects(&self) -> bool {
        !self.key.shaders.has_room_for_object()
            || !self.varying_parts.is_empty()
            || self.known.any_flags & flag::OWN_BACK_MATERIAL != 0
    }

    pub fn build_variant(&self, builder: &Builder) -> Built {
        let mut key = self.key.clone();
        let objects = ObjectInput {
            is_instanced: key.shaders.has_room_for_object(),
            varying_parts: self.varying_parts,
            ..ObjectInput::default()
        };
        if key.shaders.has(VertexKey::LIT) {
            key.shaders.vertex.set(
                VertexKey::BACK_COLORS,
                key.shaders.has(VertexKey::BACK_COLORS) && self.known.any_flags & flag::TWO_SIDE != 0,
            );
            if self.known.any_flags & flag::SEPARATE_SPECULAR == 0 && !key.shaders.has(FragmentKey::FRAGMENT_PROGRAM) {
                key.shaders.fragment -= FragmentKey::SECONDARY;
            }
        }
        builder.build(&key, objects, Some(&self.known))
    }
}

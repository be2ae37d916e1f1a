//! Chooses between the uber-shader and its specialised variants.

use super::cache::Cache;
use super::pipeline::{Builder, Constants, Formats, PipelineKey};
use crate::limits::MAX_LIGHTS;
use crate::record::{Draw, Features, PolygonState, Recording, flag};
use crate::state::{Attribute, lock};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::JoinHandle;

/// When a context draws with a variant of the uber-shader that is compiled for one state.
///
/// Variants are faster and follow the same formulas, but a compiler may round them differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Specialization {
    /// The uber-shader draws at once, and states that stay in use are compiled in the background.
    #[default]
    WhenHot,
    /// Only the uber-shader draws. This is the repeatable mode: on one adapter, the same calls give the same bytes.
    Never,
    /// Each state is compiled before it first draws. Repeatable too, but every new state is a stall.
    Always,
}

/// A state is hot once it has cost about as much as this many vertices.
const HOT: usize = 1 << 17;

type Slot = Arc<OnceLock<wgpu::RenderPipeline>>;

#[derive(Default)]
struct Variant {
    pipeline: Slot,
    heat: usize,
    requested: bool,
}

pub(super) struct Pipelines {
    pub builder: Arc<Builder>,
    general: Mutex<Cache<PipelineKey, Slot>>,
    variants: Mutex<Cache<(PipelineKey, Constants), Variant>>,
    compiler: Mutex<Option<JoinHandle<()>>>,
}

/// All that decides a draw's pipeline.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Request {
    key: PipelineKey,
    constants: Constants,
    varying_parts: Features,
}

impl Request {
    pub fn new(recording: &Recording, draw: &Draw, formats: Formats) -> Self {
        let setup = &recording.setups[draw.setup];
        let (mut shape, mut fixed) = (draw.shape, setup.fixed);
        // The shader reads a normal whether or not it is supplied.
        shape.supplied = shape.supplied.with(Attribute::Normal, false);
        if shape.features.intersects(Features::EXPANDED | Features::WINDOW) {
            fixed.polygon = PolygonState::default();
        }
        let in_use: u32 = (0..MAX_LIGHTS).map(|light| (draw.any_flags >> light & 1) * (0xf << (4 * light))).sum();
        let light_kinds = setup.light_kinds & in_use;
        let (common_flags, any_flags) = (draw.common_flags, draw.any_flags);
        let constants = Constants { common_flags, any_flags, light_kinds, control: setup.control };
        Self { key: PipelineKey { shape, fixed, formats }, constants, varying_parts: recording.varying_parts(draw) }
    }

    fn specialised_key(&self) -> PipelineKey {
        let mut key = self.key;
        let features = &mut key.shape.features;
        *features |= Features::SPECIALISED;
        // Lit corners and a whole object need more attributes than a device must offer.
        if !features.contains(Features::EXPANDED | Features::LIT) {
            *features |= Features::INSTANCED | self.varying_parts;
        }
        if self.constants.any_flags & flag::TWO_SIDE == 0 {
            *features -= Features::BACK_COLORS;
        }
        if features.contains(Features::LIT) && self.constants.any_flags & flag::SEPARATE_SPECULAR == 0 {
            *features -= Features::SECONDARY;
        }
        key
    }
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            builder: Arc::new(Builder::new(device)),
            general: Mutex::new(Cache::new(512)),
            variants: Mutex::new(Cache::new(512)),
            compiler: Mutex::default(),
        }
    }

    /// The pipeline for draws that cost about `work` vertices.
    pub fn choose(&self, request: &Request, work: usize, when: Specialization) -> wgpu::RenderPipeline {
        if when != Specialization::Never && !request.key.shape.features.contains(Features::WINDOW) {
            let (key, constants) = (request.specialised_key(), request.constants);
            let mut variants = lock(&self.variants);
            let variant = variants.get_or_insert_with((key, constants), Variant::default);
            if let Some(pipeline) = variant.pipeline.get() {
                return pipeline.clone();
            }
            let slot = variant.pipeline.clone();
            if when == Specialization::Always {
                drop(variants);
                return slot.get_or_init(|| self.builder.build(&key, Some(&constants))).clone();
            }
            // Only earlier work counts, so that a state used once is never compiled.
            if variant.heat >= HOT && !variant.requested {
                let builder = self.builder.clone();
                variant.requested = self.start(move || _ = slot.get_or_init(|| builder.build(&key, Some(&constants))));
            }
            variant.heat = variant.heat.saturating_add(work);
        }
        let slot = lock(&self.general).get_or_insert_with(request.key, Slot::default).clone();
        slot.get_or_init(|| self.builder.build(&request.key, None)).clone()
    }

    /// Runs `compile` on another thread, unless the last one is still at work.
    fn start(&self, compile: impl FnOnce() + Send + 'static) -> bool {
        let mut compiler = lock(&self.compiler);
        if compiler.as_ref().is_some_and(|thread| !thread.is_finished()) {
            return false;
        }
        *compiler = std::thread::Builder::new().name("gouraud compiler".into()).spawn(compile).ok();
        compiler.is_some()
    }

    pub fn wait(&self) {
        let thread = lock(&self.compiler).take();
        // A compile that panicked leaves the uber-shader in use.
        let _ = thread.map(JoinHandle::join);
    }
}

impl Drop for Pipelines {
    fn drop(&mut self) {
        self.wait();
    }
}

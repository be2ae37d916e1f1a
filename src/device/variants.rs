//! Chooses between the uber-shader and its specialised variants.

use super::cache::Cache;
use super::pipeline::{Builder, Built, PipelineKey};
use super::request::Request;
use super::waiting::CAN_BLOCK;
use crate::Tuning;
use crate::program::{ObjectInput, PrimitiveKey};
use crate::sync::lock;
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::JoinHandle;

/// When a context draws with a variant of the uber-shader that is compiled for one state.
///
/// Variants are faster and follow the same formulas, but a compiler may round them differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Specialization {
    /// The uber-shader draws at once, and states that stay in use are compiled in the background.
    ///
    /// A software adapter stalls for every new shader, and longest for the uber-shader. There the first few states
    /// get their variants at once.
    #[default]
    WhenHot,
    /// Only the uber-shader draws. This is the repeatable mode: on one adapter, the same calls give the same bytes.
    Never,
    /// Each state is compiled before it first draws. Repeatable too, but every new state is a stall.
    Always,
}

/// A state is hot once it has cost about as much as this many vertices.
const HOT: usize = 1 << 17;

type PipelineCell = Arc<OnceLock<Built>>;

#[derive(Default)]
struct Variant {
    pipeline: PipelineCell,
    heat: usize,
    requested: bool,
}

/// What draws the states that have no variant of their own.
#[derive(Default)]
struct Fallback {
    uber: PipelineCell,
    /// The variants that have been compiled to put the uber-shader off.
    early: Vec<(Request, PipelineCell)>,
}

pub(super) struct Pipelines {
    pub builder: Arc<Builder>,
    most_early: usize,
    fallbacks: Mutex<Cache<PipelineKey, Fallback>>,
    variants: Mutex<Cache<Request, Variant>>,
    compiler: Mutex<Option<JoinHandle<()>>>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device, tuning: Tuning) -> Self {
        Self {
            builder: Arc::new(Builder::new(device, tuning)),
            most_early: tuning.early_variants(),
            fallbacks: Mutex::new(Cache::new(512)),
            variants: Mutex::new(Cache::new(512)),
            compiler: Mutex::default(),
        }
    }

    /// The pipeline for draws that cost about `work` vertices, and whether it [fetches objects](Request::fetches_objects).
    pub fn choose(&self, request: &Request, work: usize, when: Specialization) -> (Built, bool) {
        let when = if request.has_one_state() { Specialization::Always } else { when };
        let specialises = when != Specialization::Never && !request.key.shaders.has(PrimitiveKey::WINDOW);
        if let Some(built) = specialises.then(|| lock(&self.variants).get(request)?.pipeline.get().cloned()).flatten() {
            return (built, request.fetches_objects());
        }
        let variant = if specialises { self.variant(request, work, when) } else { None };
        if let Some((request, cell)) = variant {
            return (cell.get_or_init(|| request.build_variant(&self.builder)).clone(), request.fetches_objects());
        }
        let cell = lock(&self.fallbacks).get_or_insert_with(request.key.clone(), Fallback::default).uber.clone();
        (cell.get_or_init(|| self.builder.build(&request.key, ObjectInput::default(), None)).clone(), true)
    }

    /// The variant to draw with, and what to compile it from if it is not ready.
    fn variant(&self, request: &Request, work: usize, when: Specialization) -> Option<(Request, PipelineCell)> {
        let mut variants = lock(&self.variants);
        let variant = variants.get_or_insert_with(request.clone(), Variant::default);
        let own = (request.clone(), variant.pipeline.clone());
        if variant.pipeline.get().is_some() || when == Specialization::Always {
            return Some(own);
        }
        // Only earlier work counts, so that a state used once is never compiled.
        if variant.heat >= HOT && !variant.requested {
            let (builder, (request, cell)) = (self.builder.clone(), own.clone());
            variant.requested = self.start(move || _ = cell.get_or_init(|| request.build_variant(&builder)));
        }
        variant.heat = variant.heat.saturating_add(work);

        let mut fallbacks = lock(&self.fallbacks);
        let Fallback { uber, early } = fallbacks.get_or_insert_with(request.key.clone(), Fallback::default);
        if let Some(wider) = early.iter().find(|(earlier, _)| earlier.covers(request)) {
            return Some(wider.clone());
        }
        (early.len() < self.most_early && uber.get().is_none()).then(|| {
            early.push(own.clone());
            own
        })
    }

    /// Runs `compile` on another thread, unless the last one is still at work.
    fn start(&self, compile: impl FnOnce() + Send + 'static) -> bool {
        if !CAN_BLOCK {
            // A browser has no threads for us, but compiles in a process of its own.
            compile();
            return true;
        }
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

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

/// A pipeline, and what to compile it from if it is not there yet.
#[derive(Clone)]
struct Choice {
    request: Request,
    cell: PipelineCell,
    is_variant: bool,
}

impl Choice {
    fn is_built(&self) -> bool {
        self.cell.get().is_some()
    }

    fn log(&self) {
        let kind = if self.is_variant { "SPECIALISED" } else { "the uber-shader" };
        log::debug!(target: "gouraud::pipeline", "compiling {kind} for {:?}", self.request);
    }

    fn build(&self, builder: &Builder) -> &Built {
        self.cell.get_or_init(|| match self.is_variant {
            true => self.request.build_variant(builder),
            false => builder.build(&self.request.key, ObjectInput::default(), None),
        })
    }
}

fn specialises(request: &Request, when: Specialization) -> bool {
    (when != Specialization::Never || request.has_one_state()) && !request.key.shaders.has(PrimitiveKey::WINDOW)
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
    ///
    /// If it has to be compiled, other cores meanwhile compile what is missing for the `later` draws.
    pub fn choose(
        &self,
        request: &Request,
        work: usize,
        when: Specialization,
        later: impl Iterator<Item = Request>,
    ) -> (Built, bool) {
        let built = || lock(&self.variants).get(request)?.pipeline.get().cloned();
        if let Some(built) = specialises(request, when).then(built).flatten() {
            return (built, request.fetches_objects());
        }
        let choice = self.select(request, work, when);
        if !choice.is_built() {
            let mut missing = vec![choice.clone()];
            for other in later.filter(|_| CAN_BLOCK).map(|request| self.select(&request, 0, when)) {
                if !other.is_built() && !missing.iter().any(|it| Arc::ptr_eq(&it.cell, &other.cell)) {
                    missing.push(other);
                }
            }
            self.build_together(&missing);
        }
        (choice.build(&self.builder).clone(), !choice.is_variant || choice.request.fetches_objects())
    }

    fn select(&self, request: &Request, work: usize, when: Specialization) -> Choice {
        let when = if request.has_one_state() { Specialization::Always } else { when };
        let variant = if specialises(request, when) { self.variant(request, work, when) } else { None };
        let is_variant = variant.is_some();
        let uber = || lock(&self.fallbacks).get_or_insert_with(request.key.clone(), Fallback::default).uber.clone();
        let (request, cell) = variant.unwrap_or_else(|| (request.clone(), uber()));
        Choice { request, cell, is_variant }
    }

    fn build_together(&self, choices: &[Choice]) {
        choices.iter().for_each(Choice::log);
        if choices.len() == 1 {
            return;
        }
        let queue = Mutex::new(choices.iter());
        let work = || std::iter::from_fn(|| lock(&queue).next()).for_each(|choice| _ = choice.build(&self.builder));
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        std::thread::scope(|scope| {
            for _ in 1..cores.min(choices.len()) {
                // If it does not start, the others do its share.
                _ = std::thread::Builder::new().name("gouraud pipelines".into()).spawn_scoped(scope, work);
            }
            work();
        });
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
            let choice = Choice { request, cell, is_variant: true };
            variant.requested = self.start(move || {
                choice.log();
                choice.build(&builder);
            });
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

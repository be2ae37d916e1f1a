//! The device, and what all its contexts share.

use super::adapter::{self, HELPFUL, MAPPABLE};
use super::blit::Blits;
use super::cache::Cache;
use super::formats;
use super::lead::SubmissionLead;
use super::meshes::Meshes;
use super::queries::{CountPipelines, Counting};
use super::residents::Residents;
use super::statistics::{Counter, Counters};
use super::variants::Pipelines;
use super::waiting::{Trouble, check_can_block};
use crate::draw::SamplerKey;
use crate::limits::MAX_FRAMEBUFFER_SIZE;
use crate::state::FormatSupport;
use crate::sync::lock;
use crate::{ErrorKind, Result, Tuning};
use std::sync::{Arc, Mutex, OnceLock, PoisonError, RwLock};

/// A wgpu device with Gouraud's pipelines. Clones share both, so make one and use it for every context.
///
/// ```
/// use gouraud::{Config, Context, Gpu};
///
/// let gpu = Gpu::new()?;
/// for side in [16, 64] {
///     assert_eq!(Context::offscreen(&gpu, side, side, Config::default())?.picture()?.width, side);
/// }
/// # Ok::<(), gouraud::Error>(())
/// ```
#[derive(Clone)]
pub struct Gpu(pub(super) Arc<Shared>);

pub(super) struct Shared {
    pub opened: Option<(wgpu::Instance, wgpu::Adapter)>,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub pipelines: Pipelines,
    pub blits: Blits,
    pub meshes: Meshes,
    pub residents: Arc<Residents>,
    pub samplers: Mutex<Cache<SamplerKey, wgpu::Sampler>>,
    /// The device can draw straight from mapped buffers, as fast as from any.
    pub shares_memory: bool,
    /// A shader reads 24-bit depths up to two steps too far.
    pub skews_depths: bool,
    /// Stencil values can pass through a buffer. On Wine's DX12 they are lost.
    pub copies_stencil: bool,
    /// An sRGB view of compressed blocks converts them. On SwiftShader it does not.
    pub converts_srgb_blocks: bool,
    scissor_leaks_samples: bool,
    format_support: FormatSupport,
    /// Found at the first occlusion query.
    pub counting: OnceLock<Counting>,
    pub count_pipelines: CountPipelines,
    pub counters: Counters,
    largest_side: u32,
    tuning: Tuning,
    renderer: String,
    /// Shared by submissions. wgpu refuses to configure a surface while another thread submits.
    queue_use: RwLock<()>,
    pub lead: Mutex<SubmissionLead>,
    pub trouble: Arc<Mutex<Trouble>>,
}

impl Gpu {
    /// Opens the best adapter on Vulkan, Metal or DX12 that works: a discrete GPU, then any GPU, then software. It needs
    /// no display. The device gets wgpu's default limits, as far as the adapter has them.
    ///
    /// wgpu's variables are honoured: `WGPU_BACKEND`, `WGPU_ADAPTER_NAME`, `WGPU_POWER_PREF`, `WGPU_VALIDATION`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::NoAdapter`] says what each adapter lacks, or what to install.
    pub fn new() -> Result<Self> {
        check_can_block("Gpu::new")?;
        pollster::block_on(Self::new_async())
    }

    /// [`new`](Self::new) without blocking, as a browser needs it. There it opens WebGPU.
    pub async fn new_async() -> Result<Self> {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.backends = wgpu::Backends::PRIMARY;
        descriptor.flags = wgpu::InstanceFlags::empty();
        let mut descriptor = descriptor.with_env();
        // A host may have compiled it in, and under the driver it would call back into us.
        descriptor.backends -= wgpu::Backends::GL;
        Self::open(wgpu::Instance::new(descriptor), HELPFUL).await
    }

    /// Like [`new`](Self::new), on an instance that you have configured, and with no optional feature.
    pub fn from_instance(instance: wgpu::Instance) -> Result<Self> {
        check_can_block("Gpu::from_instance")?;
        pollster::block_on(Self::open(instance, wgpu::Features::empty()))
    }

    async fn open(instance: wgpu::Instance, helpful: wgpu::Features) -> Result<Self> {
        let (adapter, device, queue) = adapter::open(&instance, helpful).await?;
        let gpu = Self::assemble(Some((instance, adapter)), device, queue);
        keep_freed_memory(gpu.tuning().heap_bytes_to_keep());
        let trouble = gpu.0.trouble.clone();
        gpu.device().on_uncaptured_error(Arc::new(move |error| {
            let out_of_memory = matches!(error, wgpu::Error::OutOfMemory { .. });
            let kind = if out_of_memory { ErrorKind::OutOfMemory } else { ErrorKind::Device };
            log::error!(target: "gouraud::device", "{error}");
            lock(&trouble).unreported.get_or_insert_with(|| (kind, error.to_string()));
        }));
        let trouble = gpu.0.trouble.clone();
        gpu.device().set_device_lost_callback(move |reason, message| {
            lock(&trouble).lost = Some(format!("{reason:?} {message}"))
        });
        Ok(gpu)
    }

    /// Uses a host's device, for which default limits and no optional feature are enough. Its error handlers are left alone.
    pub fn from_device(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self::assemble(None, device.clone(), queue.clone())
    }

    fn assemble(opened: Option<(wgpu::Instance, wgpu::Adapter)>, device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let info = device.adapter_info();
        let tuning = Tuning::choose(info.device_type == wgpu::DeviceType::Cpu && info.backend != wgpu::Backend::Noop);
        Self(Arc::new(Shared {
            format_support: formats::support(&device, opened.as_ref().map(|(_, adapter)| adapter)),
            opened,
            pipelines: Pipelines::new(&device, tuning),
            tuning,
            residents: Residents::new(),
            blits: Blits::default(),
            meshes: Meshes::default(),
            samplers: Mutex::new(Cache::new(256)),
            shares_memory: device.features().contains(MAPPABLE) && info.device_type != wgpu::DeviceType::DiscreteGpu,
            skews_depths: info.name.starts_with("llvmpipe"),
            copies_stencil: info.backend != wgpu::Backend::Dx12,
            converts_srgb_blocks: !info.name.starts_with("SwiftShader"),
            scissor_leaks_samples: info.name.starts_with("llvmpipe"),
            counting: OnceLock::new(),
            counters: Counters::default(),
            count_pipelines: CountPipelines::default(),
            largest_side: device.limits().max_texture_dimension_2d.min(MAX_FRAMEBUFFER_SIZE),
            renderer: format!("Gouraud on {} ({:?})", info.name, info.backend),
            queue_use: RwLock::default(),
            lead: Mutex::default(),
            trouble: Arc::default(),
            device,
            queue,
        }))
    }

    /// The instance, for making surfaces. `None` for a host's device.
    pub fn instance(&self) -> Option<&wgpu::Instance> {
        self.0.opened.as_ref().map(|(instance, _)| instance)
    }

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.0.device
    }

    /// The queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.0.queue
    }

    /// The adapter's name, back end and driver.
    pub fn adapter_info(&self) -> wgpu::AdapterInfo {
        self.device().adapter_info()
    }

    /// The `GL_RENDERER` string: "Gouraud on", then the adapter's name and back end.
    pub fn renderer(&self) -> &str {
        &self.0.renderer
    }

    /// Waits for submitted work and for background compilation. A `Gpu` that is never dropped
    /// should be idle before the process exits, or a driver's threads may outlive its data.
    pub fn wait_idle(&self) -> Result {
        self.0.pipelines.wait();
        self.wait("Gpu::wait_idle", None)
    }

    /// Which kind of adapter it arranges its work for.
    pub fn tuning(&self) -> Tuning {
        self.0.tuning
    }

    /// Compiles pipelines through this cache from now on, so that a later run which has stored it need not wait for them.
    ///
    /// It must come from [`device`](Self::device), which has `PIPELINE_CACHE` if [`new`](Self::new) found it. Only the
    /// first call counts.
    pub fn use_pipeline_cache(&self, cache: &wgpu::PipelineCache) {
        self.0.pipelines.builder.cache.get_or_init(|| cache.clone());
    }

    /// Of a 2D texture, a framebuffer or a viewport.
    pub(crate) fn largest_side(&self) -> u32 {
        self.0.largest_side
    }

    pub(crate) fn format_support(&self) -> FormatSupport {
        self.0.format_support
    }

    /// Whether the scissor lets through half of the samples of the column and the row before its first.
    pub(crate) fn scissor_leaks_samples(&self) -> bool {
        self.0.scissor_leaks_samples
    }

    pub(super) fn encoder(&self) -> wgpu::CommandEncoder {
        self.device().create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("gouraud") })
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(super) fn submit(&self, encoder: wgpu::CommandEncoder) -> wgpu::SubmissionIndex {
        let commands = encoder.finish();
        self.0.blits.send_blocks(self);
        let shared = self.0.queue_use.read().unwrap_or_else(PoisonError::into_inner);
        let submission = self.queue().submit([commands]);
        drop(shared);
        self.count(Counter::Submissions, 1);
        self.limit_lead(&submission);
        submission
    }

    /// Presenting submits too.
    pub(super) fn present(&self, texture: wgpu::SurfaceTexture) {
        let _shared = self.0.queue_use.read().unwrap_or_else(PoisonError::into_inner);
        self.queue().present(texture);
    }

    pub(super) fn configure(&self, surface: &wgpu::Surface, configuration: &wgpu::SurfaceConfiguration) {
        let _exclusive = self.0.queue_use.write().unwrap_or_else(PoisonError::into_inner);
        surface.configure(self.device(), configuration);
    }
}

/// glibc keeps twice as much freed memory as the largest block that it has seen freed. So this changes no setting, and
/// has no effect where the program or its user has chosen one. The block is never touched.
fn keep_freed_memory(bytes: usize) {
    if cfg!(all(target_os = "linux", target_env = "gnu")) {
        let mut block = Vec::<u8>::new();
        _ = block.try_reserve_exact(bytes / 2);
        std::hint::black_box(block);
    }
}

impl std::fmt::Debug for Gpu {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Gpu").field(&self.renderer()).finish()
    }
}

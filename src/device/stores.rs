//! The textures that stand for stores, and their views.

use super::cache::Cache;
use super::formats::device_format;
use super::readback::LastRead;
use super::samples::Twin;
use super::{Gpu, conv};
use crate::Result;
use crate::memory::expect_room;
use crate::state::{Rect, Store, StoreFormat, StoreShape, Subresource};
use crate::sync::lock;
use std::ops::Range;
use std::pin::pin;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};
use std::task;
use wgpu::{
    TextureAspect as Aspect, TextureFormat as Format, TextureUsages as Usage, TextureViewDimension as Dimension,
};

#[derive(Clone, PartialEq, Eq, Hash)]
struct ViewKey {
    dimension: Dimension,
    aspect: Aspect,
    levels: Range<u32>,
    /// All if `None`.
    layer: Option<u32>,
    converts_srgb: bool,
}

pub(super) struct DeviceStore {
    pub shape: StoreShape,
    pub texture: wgpu::Texture,
    views: Mutex<Cache<ViewKey, wgpu::TextureView>>,
    /// By the level and layer that each serves.
    scratches: Mutex<Cache<(StoreShape, u32, u32), Arc<Self>>>,
    /// What its stencil values pass through when they are copied alone.
    pub stencil_buffer: OnceLock<wgpu::Buffer>,
    pub last_read: Mutex<LastRead>,
    /// Only for a multisampled store.
    pub twin: Mutex<Twin>,
    /// The bits that may be set in any of its stencil values.
    stencil_bits: AtomicU8,
}

impl DeviceStore {
    pub fn new(gpu: &Gpu, shape: StoreShape) -> Arc<Self> {
        let format = device_format(gpu, shape);
        let drawing = if format.is_compressed() { Usage::empty() } else { Usage::RENDER_ATTACHMENT };
        let texture = gpu.device().create_texture(&wgpu::TextureDescriptor {
            label: Some("gouraud"),
            size: conv::extent(shape.size),
            mip_level_count: shape.levels,
            sample_count: shape.samples,
            dimension: if shape.is_volume { wgpu::TextureDimension::D3 } else { wgpu::TextureDimension::D2 },
            format,
            usage: Usage::TEXTURE_BINDING | Usage::COPY_SRC | Usage::COPY_DST | drawing,
            view_formats: shape.format.is_srgb().then(|| format.add_srgb_suffix()).as_slice(),
        });
        Self::with(shape, texture)
    }

    /// For a 2D texture that is not ours.
    pub fn borrow(texture: &wgpu::Texture) -> Arc<Self> {
        let format = StoreFormat::Host { srgb: texture.format().is_srgb() };
        let shape = StoreShape::flat(format, (texture.width(), texture.height()), 1);
        Self::with(StoreShape { levels: texture.mip_level_count(), ..shape }, texture.clone())
    }

    fn with(shape: StoreShape, texture: wgpu::Texture) -> Arc<Self> {
        let (views, scratches) = (Mutex::new(Cache::new(128)), Mutex::new(Cache::new(4)));
        let (stencil_buffer, last_read, twin) = Default::default();
        Arc::new(Self { shape, texture, views, scratches, stencil_buffer, last_read, twin, stencil_bits: 0.into() })
    }

    pub fn of(gpu: &Gpu, store: &Store) -> Arc<Self> {
        gpu.0.residents.store(store, || Self::new(gpu, store.shape))
    }

    pub fn has_depth(&self) -> bool {
        self.texture.format().has_depth_aspect()
    }

    pub fn stencil_bits(&self) -> u8 {
        self.stencil_bits.load(Relaxed)
    }

    pub fn stencil_is_used(&self) -> bool {
        self.stencil_bits() != 0
    }

    /// Must accompany whatever may set these bits of a stencil value.
    pub fn note_stencil_bits(&self, bits: u8) {
        self.stencil_bits.fetch_or(bits, Relaxed);
    }

    /// For look-ups of colours or depths.
    pub fn sampled_view(&self, dimension: Dimension, levels: Range<u32>) -> wgpu::TextureView {
        let aspect = if self.has_depth() { Aspect::DepthOnly } else { Aspect::All };
        self.view(ViewKey { dimension, aspect, levels, layer: None, converts_srgb: self.shape.format.is_srgb() })
    }

    fn view(&self, key: ViewKey) -> wgpu::TextureView {
        let descriptor = wgpu::TextureViewDescriptor {
            format: key.converts_srgb.then(|| self.texture.format().add_srgb_suffix()),
            dimension: Some(key.dimension),
            aspect: key.aspect,
            base_mip_level: key.levels.start,
            mip_level_count: Some(key.levels.len() as u32),
            base_array_layer: key.layer.unwrap_or(0),
            array_layer_count: key.layer.map(|_| 1),
            ..Default::default()
        };
        lock(&self.views).get_or_insert_with(key, || self.texture.create_view(&descriptor)).clone()
    }
}

impl Gpu {
    /// Makes a large store's texture now rather than at its first use, so that `call` can be refused.
    pub(crate) fn allocate(&self, call: &'static str, store: &Store) -> Result {
        const TAKEN_FOR_GRANTED: usize = 1 << 22;
        let bytes = store.shape.bytes();
        if bytes <= TAKEN_FOR_GRANTED {
            return Ok(());
        }
        self.reclaim_memory();
        expect_room(call, bytes)?;
        self.check(call)?;
        let scope = self.device().push_error_scope(wgpu::ErrorFilter::OutOfMemory);
        let made = DeviceStore::new(self, store.shape);
        // Only a browser answers later, and it is given the benefit of the doubt.
        let answer = pin!(scope.pop()).poll(&mut task::Context::from_waker(task::Waker::noop()));
        let is_refused = matches!(answer, task::Poll::Ready(Some(_)));
        ensure!(!is_refused, OutOfMemory, call, "the device has no room for {bytes} more bytes");
        self.0.residents.store(store, || made);
        Ok(())
    }

    /// wgpu frees what has been deleted only when the work that used it is done. Once that is much, this waits.
    pub(super) fn reclaim_memory(&self) {
        if self.0.residents.take_much_released() {
            // The caller's `check` finds any trouble.
            let _ = self.maintain(wgpu::PollType::Wait { submission_index: None, timeout: None });
        }
    }
}

/// One 2D image of a texture: what a [`Subresource`] or one of a window's buffers is on the device.
#[derive(Clone)]
pub(super) struct Layer {
    pub store: Arc<DeviceStore>,
    pub level: u32,
    pub layer: u32,
    /// Its views decode and encode the sRGB curve. Otherwise they move the bytes as they are.
    converts_srgb: bool,
}

impl Layer {
    pub fn of(gpu: &Gpu, subresource: &Subresource) -> Self {
        Self {
            level: subresource.level,
            layer: subresource.layer,
            ..Self::first(DeviceStore::of(gpu, &subresource.store))
        }
    }

    pub fn first(store: Arc<DeviceStore>) -> Self {
        Self { store, level: 0, layer: 0, converts_srgb: false }
    }

    /// The same image, which converts its colours if `converts` is set and they are on the sRGB curve.
    pub fn converting_srgb(&self, converts: bool) -> Self {
        Self { converts_srgb: converts && self.store.shape.format.is_srgb(), ..self.clone() }
    }

    pub fn deeper(&self, layers: u32) -> Self {
        Self { layer: self.layer + layers, ..self.clone() }
    }

    pub fn rect(&self) -> Rect {
        let [width, height, _] = self.store.shape.level_size(self.level);
        Rect::of_size((width, height))
    }

    /// That of its views.
    pub fn format(&self) -> Format {
        let stored = self.store.texture.format();
        if self.converts_srgb { stored.add_srgb_suffix() } else { stored }
    }

    /// How many words each of its pixels is read back as.
    pub fn words(&self) -> usize {
        self.store.shape.format.word_format().words()
    }

    pub fn samples(&self) -> u32 {
        self.store.shape.samples
    }

    /// Whether wgpu refuses to read one while it writes the other. It takes a level of a 3D texture for one thing.
    pub fn overlaps(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.store, &other.store)
            && self.level == other.level
            && (self.layer == other.layer || self.store.shape.is_volume)
    }

    /// Of this image alone, or of its whole level if it is a slice.
    pub fn view(&self, aspect: Aspect) -> wgpu::TextureView {
        let (dimension, layer) =
            if self.store.shape.is_volume { (Dimension::D3, None) } else { (Dimension::D2, Some(self.layer)) };
        let (levels, converts_srgb) = (self.level..self.level + 1, self.converts_srgb);
        self.store.view(ViewKey { dimension, aspect, levels, layer, converts_srgb })
    }

    /// Its view as an attachment, and its slice.
    pub fn attachment(&self) -> (wgpu::TextureView, Option<u32>) {
        self.changes();
        (self.view(Aspect::All), self.store.shape.is_volume.then_some(self.layer))
    }

    pub fn to_read(&self, x: i32, y: i32) -> wgpu::TexelCopyTextureInfo<'_> {
        let origin = wgpu::Origin3d { x: x as u32, y: y as u32, z: self.layer };
        wgpu::TexelCopyTextureInfo { mip_level: self.level, origin, ..self.store.texture.as_image_copy() }
    }

    pub fn to_write(&self, x: i32, y: i32) -> wgpu::TexelCopyTextureInfo<'_> {
        self.changes();
        self.to_read(x, y)
    }

    fn changes(&self) {
        *lock(&self.store.last_read) = LastRead::default();
    }

    /// An image to work in for this one. It holds anything, and the next call for the same shape returns it again.
    pub fn scratch(&self, gpu: &Gpu, format: StoreFormat, size: (u32, u32), samples: u32) -> Self {
        let shape = StoreShape::flat(format, size, samples);
        let mut scratches = lock(&self.store.scratches);
        Self::first(
            scratches.get_or_insert_with((shape, self.level, self.layer), || DeviceStore::new(gpu, shape)).clone(),
        )
    }
}

/// A store that stands for a host's texture.
pub(crate) fn host_store(gpu: &Gpu, call: &'static str, texture: &wgpu::Texture) -> Result<Arc<Store>> {
    let format = texture.format();
    let filterable = Some(wgpu::TextureSampleType::Float { filterable: true });
    let flat = texture.dimension() == wgpu::TextureDimension::D2 && texture.depth_or_array_layers() == 1;
    ensure!(
        flat && texture.sample_count() == 1,
        InvalidValue,
        call,
        "texture must be 2D, with one layer and one sample"
    );
    let bindable = texture.usage().contains(Usage::TEXTURE_BINDING);
    ensure!(bindable, InvalidValue, call, "texture's usage lacks TEXTURE_BINDING");
    let sample_type = format.sample_type(None, Some(gpu.device().features()));
    ensure!(
        sample_type == filterable,
        InvalidValue,
        call,
        "texture is {format:?}; accepted: filterable colour formats"
    );

    let borrowed = DeviceStore::borrow(texture);
    let store = Store::new(borrowed.shape);
    gpu.0.residents.store(&store, || borrowed);
    Ok(store)
}

//! The bind group of a draw's textures.

use super::stores::DeviceStore;
use super::{Gpu, conv};
use crate::draw::{Copies, Sampled, SamplerKey, Setup};
use crate::limits::{MAX_DRAW_BUFFERS, MAX_TEXTURE_UNITS};
use crate::program::{FIRST_COPY_BINDING, ImageKey, PrimitiveKey, ProgramKey, Sampling, ShaderKey};
use crate::sync::lock;
use smallvec::SmallVec;
use std::ops::Range;
use wgpu::ShaderStages;
use wgpu::TextureViewDimension::D2;

/// Which of a setup's [`Copies`] a draw reads.
fn copies_read(key: &ShaderKey) -> [bool; MAX_DRAW_BUFFERS + 1] {
    std::array::from_fn(|place| match place {
        MAX_DRAW_BUFFERS => key.has(PrimitiveKey::COPIED_IMAGE),
        output => output < key.snapshots().into(),
    })
}

/// All that decides the layout. Image n has its texture at binding 2n, and its sampler next.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct TextureLayout(Vec<wgpu::BindGroupLayoutEntry>);

impl TextureLayout {
    pub fn new(key: &ShaderKey, program: Option<&ProgramKey>) -> Self {
        use wgpu::{SamplerBindingType as Sampler, TextureSampleType as Sample};
        let entry = |binding, visibility, ty| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
        let texture = |sample_type, view_dimension| wgpu::BindingType::Texture {
            sample_type,
            view_dimension,
            multisampled: false,
        };
        let of_units = key.units.iter().map(|unit| Some(((*unit)?, ShaderStages::FRAGMENT)));
        let of_program =
            program.into_iter().flat_map(|program| program.images.iter().zip(program.program().samplers()));
        let of_program = of_program.map(|(image, sampler)| {
            let mut stages = ShaderStages::NONE;
            stages.set(ShaderStages::VERTEX, sampler.vertex.any());
            stages.set(ShaderStages::FRAGMENT, sampler.fragment.any());
            Some(((*image)?.0, stages))
        });
        let mut entries = Vec::new();
        for (number, image) in (0..).zip(of_units.chain(of_program)) {
            let Some((image, stages)) = image else { continue };
            let (sample_type, sampler) = match image.sampling {
                Sampling::Depth | Sampling::Exact => (Sample::Float { filterable: false }, Sampler::Filtering),
                Sampling::Shadow => (Sample::Depth, Sampler::Comparison),
                _ => (Sample::Float { filterable: true }, Sampler::Filtering),
            };
            entries.push(entry(2 * number, stages, texture(sample_type, conv::view_dimension(image))));
            entries.push(entry(2 * number + 1, stages, wgpu::BindingType::Sampler(sampler)));
        }
        let copies = (FIRST_COPY_BINDING..).zip(copies_read(key)).filter(|(_, is_read)| *is_read);
        entries.extend(copies.map(|(binding, _)| {
            entry(binding, ShaderStages::FRAGMENT, texture(Sample::Float { filterable: false }, D2))
        }));
        Self(entries)
    }

    pub fn entries(&self) -> &[wgpu::BindGroupLayoutEntry] {
        &self.0
    }

    /// How many textures one stage sees.
    pub fn textures_of(&self, stage: ShaderStages) -> u32 {
        self.0
            .iter()
            .filter(|it| it.visibility.contains(stage) && matches!(it.ty, wgpu::BindingType::Texture { .. }))
            .count() as u32
    }
}

/// An image's number, its store, its levels and how they are read.
type ImageBinding = (u8, u64, Range<u32>, ImageKey, SamplerKey);

/// All that decides a group. Stores are named by their keys, and 0 is none.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct GroupKey {
    images: SmallVec<[ImageBinding; MAX_TEXTURE_UNITS]>,
    copies: [u64; MAX_DRAW_BUFFERS + 1],
    /// The executable, which decides the stages that see each image, or 0.
    program: u64,
}

impl GroupKey {
    pub fn binds(&self, store: u64) -> bool {
        self.copies.contains(&store) || self.images.iter().any(|image| image.1 == store)
    }
}

/// `images` are the setup's. `None` if the draw reads no texture.
pub(super) fn texture_group(
    gpu: &Gpu,
    key: &ShaderKey,
    setup: &Setup,
    images: &[(u8, Sampled)],
) -> Option<wgpu::BindGroup> {
    let (residents, is_read) = (&gpu.0.residents, copies_read(key));
    let copies: Copies = std::array::from_fn(|place| setup.copies.as_ref().filter(|_| is_read[place])?[place].clone());
    if images.is_empty() && copies.iter().all(Option::is_none) {
        return None;
    }
    let binding =
        |(number, it): &(u8, Sampled)| (*number, residents.store_key(&it.store), it.levels.clone(), it.key, it.sampler);
    let group_key = GroupKey {
        images: images.iter().map(binding).collect(),
        copies: copies.each_ref().map(|copy| copy.as_ref().map_or(0, |store| residents.store_key(store))),
        program: setup.program.as_ref().map_or(0, |program| program.executable.id),
    };
    let create = || {
        let (mut views, mut samplers) = (Vec::new(), Vec::new());
        for (number, image) in images {
            let (store, binding) = (DeviceStore::of(gpu, &image.store), 2 * u32::from(*number));
            views.push((binding, store.sampled_view(conv::view_dimension(image.key), image.levels.clone())));
            let create = || gpu.device().create_sampler(&conv::sampler(image.sampler));
            samplers.push((binding + 1, lock(&gpu.0.samplers).get_or_insert_with(image.sampler, create).clone()));
        }
        for (binding, copy) in (FIRST_COPY_BINDING..).zip(&copies) {
            views.extend(copy.as_ref().map(|store| (binding, DeviceStore::of(gpu, store).sampled_view(D2, 0..1))));
        }
        let views = views.iter().map(|(binding, view)| (*binding, wgpu::BindingResource::TextureView(view)));
        let samplers = samplers.iter().map(|(binding, sampler)| (*binding, wgpu::BindingResource::Sampler(sampler)));
        let entries: Vec<_> =
            views.chain(samplers).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        let layout = &gpu.0.pipelines.builder.texture_layout(&TextureLayout::new(key, setup.program.as_deref()));
        gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("gouraud textures"),
            layout,
            entries: &entries,
        })
    };
    Some(lock(&residents.groups).get_or_insert_with(group_key, create).clone())
}

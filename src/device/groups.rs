//! The bind group of a draw's textures.

use super::stores::DeviceStore;
use super::{Gpu, conv};
use crate::draw::{Features, SamplerKey, Sampling, Setup, Shape, UnitShape};
use crate::limits::{MAX_DRAW_BUFFERS, MAX_TEXTURE_UNITS};
use crate::state::Store;
use crate::sync::lock;
use std::ops::Range;
use wgpu::TextureViewDimension::D2;

const FIRST_SAMPLER_BINDING: u32 = 10;
/// The snapshots, then the copied image.
const FIRST_COPY_BINDING: u32 = 20;
const COPIES: usize = MAX_DRAW_BUFFERS + 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Texels {
    Colors,
    Depths,
    ComparedDepths,
}

/// All that decides the layout.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct LayoutKey {
    units: [Option<(wgpu::TextureViewDimension, Texels)>; MAX_TEXTURE_UNITS],
    copies: [bool; COPIES],
}

impl LayoutKey {
    pub fn new(shape: &Shape) -> Self {
        let texels = |unit: UnitShape| match unit.sampling {
            Sampling::Depth => Texels::Depths,
            Sampling::Shadow => Texels::ComparedDepths,
            _ => Texels::Colors,
        };
        let mut copies = std::array::from_fn(|output| output < shape.snapshots().into());
        copies[MAX_DRAW_BUFFERS] = shape.features.contains(Features::COPIED_IMAGE);
        Self { units: shape.units.map(|unit| unit.map(|unit| (conv::view_dimension(unit), texels(unit)))), copies }
    }

    pub fn entries(&self) -> Vec<wgpu::BindGroupLayoutEntry> {
        use wgpu::{SamplerBindingType as Sampler, TextureSampleType as Sample};
        let texture = |sample_type, view_dimension| wgpu::BindingType::Texture {
            sample_type,
            view_dimension,
            multisampled: false,
        };
        let mut bindings = Vec::new();
        for (binding, unit) in (0..).zip(self.units) {
            let Some((dimension, texels)) = unit else { continue };
            let (sample_type, sampler) = match texels {
                Texels::Colors => (Sample::Float { filterable: true }, Sampler::Filtering),
                Texels::Depths => (Sample::Float { filterable: false }, Sampler::Filtering),
                Texels::ComparedDepths => (Sample::Depth, Sampler::Comparison),
            };
            bindings.push((binding, texture(sample_type, dimension)));
            bindings.push((FIRST_SAMPLER_BINDING + binding, wgpu::BindingType::Sampler(sampler)));
        }
        let copies = (FIRST_COPY_BINDING..).zip(self.copies).filter(|(_, is_read)| *is_read);
        bindings.extend(copies.map(|(binding, _)| (binding, texture(Sample::Float { filterable: true }, D2))));
        let visibility = wgpu::ShaderStages::FRAGMENT;
        bindings
            .into_iter()
            .map(|(binding, ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None })
            .collect()
    }
}

/// A store, its levels and how they are read.
type UnitKey = (u64, Range<u32>, UnitShape, SamplerKey);

/// All that decides a group. Stores are named by their keys, and 0 is none.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct GroupKey {
    units: [Option<UnitKey>; MAX_TEXTURE_UNITS],
    copies: [u64; COPIES],
}

impl GroupKey {
    pub fn binds(&self, store: u64) -> bool {
        self.copies.contains(&store) || self.units.iter().flatten().any(|unit| unit.0 == store)
    }
}

/// `None` if a draw of this shape reads no texture.
pub(super) fn texture_group(gpu: &Gpu, shape: &Shape, setup: &Setup) -> Option<wgpu::BindGroup> {
    if !shape.features.intersects(Features::TEXTURED | Features::LOGIC | Features::COPIED_IMAGE) {
        return None;
    }
    let residents = &gpu.0.residents;
    let copies: [Option<&Store>; COPIES] = std::array::from_fn(|place| match setup.snapshots.get(place) {
        Some(snapshot) => snapshot.as_deref().filter(|_| place < shape.snapshots().into()),
        None => setup.copied_image.as_deref().filter(|_| shape.features.contains(Features::COPIED_IMAGE)),
    });
    let key = GroupKey {
        units: setup.textures.each_ref().map(|unit| {
            unit.as_ref().map(|unit| (residents.store_key(&unit.store), unit.levels.clone(), unit.shape, unit.sampler))
        }),
        copies: copies.map(|copy| copy.map_or(0, |store| residents.store_key(store))),
    };
    let create = || {
        let (mut views, mut samplers) = (Vec::new(), Vec::new());
        for (binding, unit) in (0..).zip(&setup.textures) {
            let Some(unit) = unit else { continue };
            let store = DeviceStore::of(gpu, &unit.store);
            views.push((binding, store.sampled_view(conv::view_dimension(unit.shape), unit.levels.clone())));
            let create = || gpu.device().create_sampler(&conv::sampler(unit.sampler));
            let sampler = lock(&gpu.0.samplers).get_or_insert_with(unit.sampler, create).clone();
            samplers.push((FIRST_SAMPLER_BINDING + binding, sampler));
        }
        for (binding, copy) in (FIRST_COPY_BINDING..).zip(copies) {
            views.extend(copy.map(|store| (binding, DeviceStore::of(gpu, store).sampled_view(D2, 0..1))));
        }
        let views = views.iter().map(|(binding, view)| (*binding, wgpu::BindingResource::TextureView(view)));
        let samplers = samplers.iter().map(|(binding, sampler)| (*binding, wgpu::BindingResource::Sampler(sampler)));
        let entries: Vec<_> =
            views.chain(samplers).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        let layout = &gpu.0.pipelines.builder.layouts(shape).0;
        gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("gouraud textures"),
            layout,
            entries: &entries,
        })
    };
    Some(lock(&residents.groups).get_or_insert_with(key, create).clone())
}

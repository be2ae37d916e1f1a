//! Keeps the device's copy of each texture up to date.

use super::{Gpu, conv};
use crate::record::Sampled;
use crate::state::{HostImage, Image, Images, Region, lock};
use crate::{BaseFormat, GlEnum, Result, TextureTarget};
use std::ops::Range;

struct DeviceTexture {
    texture: wgpu::Texture,
    /// GL's levels that it holds, and the size and border of the first.
    levels: Range<usize>,
    base: ([u32; 3], u32),
    /// The levels lie side by side in one, as `sampling.wgsl` expects of images with a border.
    strip: bool,
    /// The version of the images that it holds.
    version: Option<u64>,
    /// The last view, with its dimension and number of levels.
    view: Option<((wgpu::TextureViewDimension, usize), wgpu::TextureView)>,
}

/// The view and sampler for one unit.
pub(super) fn bindings(gpu: &Gpu, sampled: &Sampled) -> Option<(wgpu::TextureView, wgpu::Sampler)> {
    let Sampled { images, shape, levels, sampler } = sampled;
    let dimension = conv::view_dimension(*shape);
    let base = images.get(0, levels.start)?;
    let create = || DeviceTexture::new(gpu, shape.target, dimension, base, levels.clone());
    let view = images.resident.with(create, |copy| {
        if images.host.is_none() {
            if !copy.holds(images, levels) {
                *copy = create();
            }
            copy.catch_up(gpu, images, shape.target);
        }
        copy.view(dimension, levels)
    });
    let create_sampler = || gpu.device().create_sampler(&conv::sampler(*sampler));
    Some((view, lock(&gpu.0.samplers).get_or_insert_with(*sampler, create_sampler).clone()))
}

/// Images that stand for a host's texture.
pub(crate) fn host_images(gpu: &Gpu, call: &'static str, texture: &wgpu::Texture) -> Result<Images> {
    let (format, size) = (texture.format(), [texture.width(), texture.height(), 1]);
    let filterable = Some(wgpu::TextureSampleType::Float { filterable: true });
    let flat = texture.dimension() == wgpu::TextureDimension::D2 && texture.depth_or_array_layers() == 1;
    ensure!(
        flat && texture.sample_count() == 1,
        InvalidValue,
        call,
        "texture must be 2D, with one layer and one sample"
    );
    let bindable = texture.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING);
    ensure!(bindable, InvalidValue, call, "texture's usage lacks TEXTURE_BINDING");
    let sample_type = format.sample_type(None, Some(gpu.device().features()));
    ensure!(
        sample_type == filterable,
        InvalidValue,
        call,
        "texture is {format:?}; accepted: filterable colour formats"
    );

    let levels = texture.mip_level_count() as usize;
    let mut images = Images::default();
    let base = BaseFormat::Rgba;
    images.set(0, 0, Some(Image { size, border: 0, internal_format: base.to_gl(), base, texels: Vec::new() }));
    images.host = Some(HostImage { levels, srgb: format.is_srgb() });
    let copy = DeviceTexture {
        texture: texture.clone(),
        levels: 0..levels,
        base: (size, 0),
        strip: false,
        version: None,
        view: None,
    };
    images.resident.with(|| copy, |_| ());
    Ok(images)
}

impl DeviceTexture {
    fn new(
        gpu: &Gpu,
        target: TextureTarget,
        dimension: wgpu::TextureViewDimension,
        base: &Image,
        levels: Range<usize>,
    ) -> Self {
        let (mut size, mut mip_level_count) = (base.inner_size(target), levels.len() as u32);
        let strip = base.shows_border(target);
        if strip {
            size = [strip_offset(size[0], levels.len()), base.size[1], base.size[2]];
            mip_level_count = 1;
        }
        size[2] *= target.faces() as u32;
        let texture = gpu.device().create_texture(&wgpu::TextureDescriptor {
            label: Some("gouraud texture"),
            size: conv::extent(size),
            mip_level_count,
            sample_count: 1,
            dimension: dimension.compatible_texture_dimension(),
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST,
            view_formats: &[],
        });
        Self { texture, levels, base: (base.size, base.border), strip, version: None, view: None }
    }

    fn holds(&self, images: &Images, levels: &Range<usize>) -> bool {
        let same_base = images.get(0, levels.start).is_some_and(|base| (base.size, base.border) == self.base);
        same_base && self.levels.start == levels.start && self.levels.end >= levels.end
    }

    fn catch_up(&mut self, gpu: &Gpu, images: &Images, target: TextureTarget) {
        match self.version.and_then(|version| images.changes_since(version)) {
            Some(changes) => changes.iter().for_each(|region| self.write(gpu, images, target, *region)),
            None => {
                for (face, level) in
                    (0..target.faces()).flat_map(|face| self.levels.clone().map(move |level| (face, level)))
                {
                    self.write(gpu, images, target, Region { face, level, origin: [0; 3], size: [u32::MAX; 3] });
                }
            }
        }
        self.version = Some(images.version());
    }

    /// Skips an image that does not fit. No draw samples it until it has been replaced.
    fn write(&self, gpu: &Gpu, images: &Images, target: TextureTarget, region: Region) {
        let Some(image) = images.get(region.face, region.level).filter(|_| self.levels.contains(&region.level)) else {
            return;
        };
        let (step, (base_size, border)) = (region.level - self.levels.start, self.base);
        let margin = |axis: usize| if axis < target.dimensions() { border } else { 0 };
        let expected = [0, 1, 2].map(|axis| ((base_size[axis] - 2 * margin(axis)) >> step).max(1) + 2 * margin(axis));
        if (image.size, image.border) != (expected, border) {
            return;
        }
        // Only a strip keeps the border.
        let strip = self.strip;
        let cut = [0, 1, 2].map(|axis| if strip { 0 } else { margin(axis) });
        let low = [0, 1, 2].map(|axis| region.origin[axis].max(cut[axis]));
        let high = [0, 1, 2]
            .map(|axis| region.origin[axis].saturating_add(region.size[axis]).min(image.size[axis] - cut[axis]));
        let size = [0, 1, 2].map(|axis| high[axis].saturating_sub(low[axis]));
        if size.contains(&0) {
            return;
        }
        let x = low[0] - cut[0] + if strip { strip_offset(base_size[0] - 2, step) } else { 0 };
        let destination = wgpu::TexelCopyTextureInfo {
            mip_level: if strip { 0 } else { step as u32 },
            origin: wgpu::Origin3d { x, y: low[1] - cut[1], z: low[2] - cut[2] + region.face as u32 },
            ..self.texture.as_image_copy()
        };
        let first =
            (low[2] as usize * image.size[1] as usize + low[1] as usize) * image.size[0] as usize + low[0] as usize;
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(4 * image.size[0]),
            rows_per_image: Some(image.size[1]),
        };
        gpu.queue().write_texture(destination, image.texels[first..].as_flattened(), layout, conv::extent(size));
    }

    fn view(&mut self, dimension: wgpu::TextureViewDimension, levels: &Range<usize>) -> wgpu::TextureView {
        let wanted = (dimension, levels.len());
        self.view.take_if(|(held, _)| *held != wanted);
        let create = || {
            let descriptor = wgpu::TextureViewDescriptor {
                dimension: Some(dimension),
                mip_level_count: Some(self.texture.mip_level_count().min(levels.len() as u32)),
                ..Default::default()
            };
            (wanted, self.texture.create_view(&descriptor))
        };
        self.view.get_or_insert_with(create).1.clone()
    }
}

/// Where a level starts in a strip whose base level is `width` wide inside its border.
fn strip_offset(width: u32, level: usize) -> u32 {
    (0..level).map(|earlier| (width >> earlier).max(1) + 2).sum()
}

//! Texture objects. Their images live in main memory, and the device gets a copy when it first samples them.

use super::{Resident, Row};
use crate::limits::{MAX_3D_TEXTURE_SIZE, MAX_CUBE_MAP_TEXTURE_SIZE, MAX_TEXTURE_SIZE};
use crate::{
    BaseFormat, CompareFunc, GlEnum, InternalFormat, PixelFormat, TextureCompareMode, TextureFilter, TextureTarget,
    TextureWrap,
};
use std::ops::Range;
use std::sync::{Arc, Mutex};

pub(crate) type SharedTexture = Arc<Mutex<TextureObject>>;

/// One level of one face.
#[derive(Clone)]
pub(crate) struct Image {
    /// Width, height and depth with the border. 1 in the dimensions that the target lacks.
    pub size: [u32; 3],
    pub border: u32,
    /// The GL value that the program asked for.
    pub internal_format: u32,
    pub base: BaseFormat,
    /// What a look-up returns: `0,0,0,A`, `L,L,L,1`, `L,L,L,A`, `I,I,I,I`, `R,G,B,1` or RGBA. A depth
    /// texel is a little-endian `f32`, or with stencil a word of `GL_UNSIGNED_INT_24_8`. Rows run from t = 0.
    pub texels: Vec<[u8; 4]>,
}

impl Image {
    /// The format of `texels`.
    pub fn word_format(&self) -> PixelFormat {
        match InternalFormat::from_gl(self.internal_format) {
            Some(InternalFormat::DepthStencil | InternalFormat::Depth24Stencil8) => PixelFormat::DepthStencil,
            _ if self.base == BaseFormat::DepthComponent => PixelFormat::DepthComponent,
            _ => PixelFormat::Rgba,
        }
    }

    /// The size without the border.
    pub fn inner_size(&self, target: TextureTarget) -> [u32; 3] {
        std::array::from_fn(|i| self.size[i] - if i < target.dimensions() { 2 * self.border } else { 0 })
    }

    /// Whether look-ups see the border of this base image. The device then holds all levels side by
    /// side in one, which the largest images would not fit in. Without it they see the border colour.
    pub fn shows_border(&self, target: TextureTarget) -> bool {
        let fits = self.inner_size(target).iter().all(|&extent| extent <= target.max_size() / 4);
        self.border > 0 && target.faces() == 1 && fits
    }
}

/// A box of texels, in coordinates that count the border.
#[derive(Clone, Copy)]
pub(crate) struct Region {
    pub face: usize,
    pub level: usize,
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

/// A texture's images. Recorded draws hold a reference, so a change under them makes a copy.
#[derive(Clone, Default)]
pub(crate) struct Images {
    /// By face, then level. The images are shared, so that a copy duplicates only the one that changes.
    faces: [Vec<Option<Arc<Image>>>; 6],
    /// The latest changes, for the renderer to catch up with, and how many there have been in all.
    changes: Vec<Region>,
    version: u64,
    /// Set for a host's texture, whose view is the resident copy and whose one image has no texels.
    pub host: Option<HostImage>,
    pub resident: Resident,
}

#[derive(Clone, Copy)]
pub(crate) struct HostImage {
    pub levels: usize,
    pub srgb: bool,
}

impl Images {
    const REMEMBERED_CHANGES: usize = 64;

    pub fn get(&self, face: usize, level: usize) -> Option<&Image> {
        self.faces[face].get(level)?.as_deref()
    }

    pub fn texel_count(&self) -> usize {
        self.faces.iter().flatten().flatten().map(|image| image.texels.len()).sum()
    }

    /// Defines or removes an image.
    pub fn set(&mut self, face: usize, level: usize, image: Option<Image>) {
        self.note(Region { face, level, origin: [0; 3], size: image.as_ref().map_or([0; 3], |image| image.size) });
        let levels = &mut self.faces[face];
        levels.resize(levels.len().max(level + 1), None);
        levels[level] = image.map(Arc::new);
    }

    /// An image whose `region` the caller is about to overwrite.
    pub fn edit(&mut self, region: Region) -> Option<&mut Image> {
        self.note(region);
        self.faces[region.face].get_mut(region.level)?.as_mut().map(Arc::make_mut)
    }

    fn note(&mut self, region: Region) {
        if self.changes.len() == Self::REMEMBERED_CHANGES {
            self.changes.drain(..Self::REMEMBERED_CHANGES / 2);
        }
        self.changes.push(region);
        self.version += 1;
    }

    pub fn version(&self) -> u64 {
        self.version
    }

    /// What changed after `version`, unless that is too long ago.
    pub fn changes_since(&self, version: u64) -> Option<&[Region]> {
        let first = self.changes.len().checked_sub((self.version - version) as usize)?;
        Some(&self.changes[first..])
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TextureParams {
    pub min_filter: TextureFilter,
    pub mag_filter: TextureFilter,
    pub wrap: [TextureWrap; 3],
    pub border_color: Row,
    pub priority: f32,
    pub min_lod: f32,
    pub max_lod: f32,
    pub lod_bias: f32,
    pub base_level: u32,
    pub max_level: u32,
    /// Luminance, intensity or alpha.
    pub depth_mode: BaseFormat,
    pub compare_mode: TextureCompareMode,
    pub compare_func: CompareFunc,
    pub generate_mipmap: bool,
}

impl Default for TextureParams {
    fn default() -> Self {
        Self {
            min_filter: TextureFilter::NearestMipmapLinear,
            mag_filter: TextureFilter::Linear,
            wrap: [TextureWrap::Repeat; 3],
            border_color: [0.0; 4],
            priority: 1.0,
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.0,
            base_level: 0,
            max_level: 1000,
            depth_mode: BaseFormat::Luminance,
            compare_mode: TextureCompareMode::None,
            compare_func: CompareFunc::Lequal,
            generate_mipmap: false,
        }
    }
}

pub(crate) struct TextureObject {
    pub name: u32,
    pub target: TextureTarget,
    pub params: TextureParams,
    pub images: Arc<Images>,
}

impl TextureObject {
    pub fn shared(name: u32, target: TextureTarget) -> SharedTexture {
        Arc::new(Mutex::new(Self { name, target, params: TextureParams::default(), images: Arc::default() }))
    }

    /// The levels that sampling can reach, or why the texture is incomplete.
    pub fn complete_levels(&self) -> Result<Range<usize>, &'static str> {
        let mipmapped = self.params.min_filter.uses_mipmaps();
        if let Some(host) = self.images.host {
            return Ok(0..if mipmapped { host.levels } else { 1 });
        }
        let first = self.params.base_level as usize;
        let base = self.images.get(0, first).ok_or("its base level has no image")?;
        let size = base.inner_size(self.target);
        if size.contains(&0) {
            return Err("its base level is empty");
        }
        let smallest = first + size[0].max(size[1]).max(size[2]).ilog2() as usize;
        let last = if mipmapped { smallest.min(self.params.max_level as usize) } else { first };
        if last < first {
            return Err("its maximum level lies below its base level");
        }
        for level in first..=last {
            let expected = (size.map(|extent| (extent >> (level - first)).max(1)), base.border, base.internal_format);
            let fits = |image: &Image| (image.inner_size(self.target), image.border, image.internal_format) == expected;
            if !(0..self.target.faces()).all(|face| self.images.get(face, level).is_some_and(fits)) {
                return Err(if level == first {
                    "its six faces are not all there and alike"
                } else {
                    "its minifying filter needs mipmaps that are missing or unlike the base level; \
                     supply them, or set GL_TEXTURE_MIN_FILTER to GL_LINEAR"
                });
            }
        }
        Ok(first..last + 1)
    }
}

impl TextureTarget {
    /// The dimensions of one image.
    pub(crate) fn dimensions(self) -> usize {
        [1, 2, 3, 2][self as usize]
    }

    /// The longest side of level 0, without the border.
    pub(crate) fn max_size(self) -> u32 {
        [MAX_TEXTURE_SIZE, MAX_TEXTURE_SIZE, MAX_3D_TEXTURE_SIZE, MAX_CUBE_MAP_TEXTURE_SIZE][self as usize]
    }

    pub(crate) fn faces(self) -> usize {
        if self == Self::TextureCubeMap { 6 } else { 1 }
    }
}

impl TextureFilter {
    pub(crate) fn uses_mipmaps(self) -> bool {
        !matches!(self, Self::Nearest | Self::Linear)
    }

    pub(crate) fn blends_texels(self) -> bool {
        matches!(self, Self::Linear | Self::LinearMipmapNearest | Self::LinearMipmapLinear)
    }

    pub(crate) fn blends_levels(self) -> bool {
        matches!(self, Self::NearestMipmapLinear | Self::LinearMipmapLinear)
    }
}

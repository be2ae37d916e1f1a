//! Texture objects.

use super::{Format, Region, Row, Store, Subresource};
use crate::limits::{MAX_3D_TEXTURE_SIZE, MAX_CUBE_MAP_TEXTURE_SIZE, MAX_TEXTURE_SIZE};
use crate::sync::lock;
use crate::{BaseFormat, CompareFunc, TextureCompareMode, TextureFilter, TextureSwizzle, TextureTarget, TextureWrap};
use std::ops::Range;
use std::sync::{Arc, Mutex};

pub(crate) type SharedTexture = Arc<Mutex<TextureObject>>;

/// A sampler object. Of its parameters, only those that [`TextureObject::params_under`] takes count.
pub(crate) type SharedSampler = Arc<Mutex<TextureParams>>;

/// One level of one face.
#[derive(Clone)]
pub(crate) struct Image {
    /// Width, height and depth with the border. 1 in the dimensions that the target lacks.
    pub size: [u32; 3],
    pub border: u32,
    pub format: Format,
    /// The texels that wait for the image's first use, as words of its format and with rows from t = 0. Empty
    /// stands for zeroes. A compressed image keeps its blocks here for ever, since the device may hold them decoded.
    pub words: Vec<[u8; 4]>,
    /// Where the texels are once the device has them.
    pub subresource: Option<Subresource>,
}

impl Image {
    pub fn blank(size: [u32; 3], border: u32, format: Format) -> Self {
        Self { size, border, format, words: Vec::new(), subresource: None }
    }

    /// The same without its texels.
    pub fn description(&self) -> Self {
        Self::blank(self.size, self.border, self.format)
    }

    /// The texels within the border.
    pub fn inside(&self, target: TextureTarget) -> Region {
        let origin = [0, 1, 2].map(|axis| if axis < target.dimensions() { self.border } else { 0 });
        Region { origin, size: [0, 1, 2].map(|axis| self.size[axis] - 2 * origin[axis]) }
    }

    /// The texels that the device keeps: all, unless the border makes the image too large for it.
    pub fn stored(&self, target: TextureTarget) -> Region {
        if self.size.iter().all(|&extent| extent <= MAX_TEXTURE_SIZE) {
            Region::whole(self.size)
        } else {
            self.inside(target)
        }
    }

    /// Whether look-ups see the border of this base image. They then read all levels side by side in one, which
    /// the largest images would not fit in. Without it they see the border colour.
    pub fn shows_border(&self, target: TextureTarget) -> bool {
        self.border > 0
            && target.faces() == 1
            && self.inside(target).size.iter().all(|&extent| extent <= target.max_size() / 4)
    }

    /// An image without texels for the next level of a mipmap, unless this one is the last or is empty.
    pub fn halved(&self, target: TextureTarget) -> Option<Self> {
        let Region { origin, size } = self.inside(target);
        let halved = [0, 1, 2].map(|axis| (size[axis] / 2).max(1) + 2 * origin[axis]);
        (!size.contains(&0) && size != [1; 3]).then(|| Self::blank(halved, self.border, self.format))
    }

    /// Whether the two differ at most in their texels.
    pub fn is_same(&self, other: &Self) -> bool {
        (self.size, self.border, self.format) == (other.size, other.border, other.format)
    }

    /// Whether the two could have the same subresource.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.size, self.border, self.format.for_texture()) == (other.size, other.border, other.format.for_texture())
    }
}

/// A texture's images.
#[derive(Default)]
pub(crate) struct Images {
    /// By face, then level.
    faces: [Vec<Option<Image>>; 6],
    /// Set for a host's texture, whose one image only describes it.
    pub host: Option<Arc<Store>>,
    /// Images with a border form no mipmap chain, so look-ups read this copy of some of their levels.
    /// Whatever changes an image must drop it.
    pub without_chain: Option<(Range<usize>, Arc<Store>)>,
}

impl Images {
    #[inline]
    pub fn get(&self, face: usize, level: usize) -> Option<&Image> {
        self.faces[face].get(level)?.as_ref()
    }

    pub fn get_mut(&mut self, face: usize, level: usize) -> Option<&mut Image> {
        self.faces[face].get_mut(level)?.as_mut()
    }

    pub fn is_empty(&self) -> bool {
        self.faces.iter().all(Vec::is_empty)
    }

    /// Defines or removes an image.
    pub fn set(&mut self, face: usize, level: usize, image: Option<Image>) {
        let levels = &mut self.faces[face];
        levels.resize(levels.len().max(level + 1), None);
        levels[level] = image;
        self.without_chain = None;
    }

    /// Moves the images in `old` to the same places in `new`.
    pub fn rename(&mut self, old: &Store, new: &Arc<Store>) {
        let subresources = self.faces.iter_mut().flatten().flatten().filter_map(|image| image.subresource.as_mut());
        subresources
            .filter(|subresource| *subresource.store == *old)
            .for_each(|subresource| subresource.store = new.clone());
    }
}

#[derive(Clone, Copy, PartialEq)]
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
    /// Luminance, intensity, alpha or red.
    pub depth_mode: BaseFormat,
    pub compare_mode: TextureCompareMode,
    pub compare_func: CompareFunc,
    pub generate_mipmap: bool,
    pub max_anisotropy: f32,
    pub swizzle: [TextureSwizzle; 4],
}

impl TextureParams {
    pub const NO_SWIZZLE: [TextureSwizzle; 4] =
        [TextureSwizzle::Red, TextureSwizzle::Green, TextureSwizzle::Blue, TextureSwizzle::Alpha];

    pub fn new(target: TextureTarget) -> Self {
        let is_rectangle = target == TextureTarget::TextureRectangle;
        Self {
            min_filter: if is_rectangle { TextureFilter::Linear } else { TextureFilter::NearestMipmapLinear },
            mag_filter: TextureFilter::Linear,
            wrap: [if is_rectangle { TextureWrap::ClampToEdge } else { TextureWrap::Repeat }; 3],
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
            max_anisotropy: 1.0,
            swizzle: Self::NO_SWIZZLE,
        }
    }
}

pub(crate) struct TextureObject {
    pub name: u32,
    pub target: TextureTarget,
    pub params: TextureParams,
    pub images: Images,
    /// How many levels `glTexStorage` gave it. Their sizes and format can then never change.
    pub immutable_levels: Option<u32>,
}

impl TextureObject {
    pub fn shared(name: u32, target: TextureTarget) -> SharedTexture {
        let params = TextureParams::new(target);
        Arc::new(Mutex::new(Self { name, target, params, images: Images::default(), immutable_levels: None }))
    }

    /// Its parameters as a unit with this sampler object sees them.
    #[inline]
    pub fn params_under(&self, sampler: Option<&SharedSampler>) -> TextureParams {
        let Some(sampler) = sampler else { return self.params };
        let TextureParams { priority, base_level, max_level, depth_mode, generate_mipmap, swizzle, .. } = self.params;
        TextureParams { priority, base_level, max_level, depth_mode, generate_mipmap, swizzle, ..*lock(sampler) }
    }

    /// The base and the maximum level.
    #[inline]
    pub fn level_limits(&self) -> (usize, usize) {
        let TextureParams { base_level, max_level, .. } = self.params;
        let Some(levels) = self.immutable_levels else { return (base_level as usize, max_level as usize) };
        let base = base_level.min(levels - 1);
        (base as usize, max_level.clamp(base, levels - 1) as usize)
    }

    /// The levels that sampling with `params` can reach, or why the texture is incomplete.
    pub fn complete_levels(&self, params: &TextureParams) -> Result<Range<usize>, &'static str> {
        let mipmapped = params.min_filter.uses_mipmaps();
        let repeats = |wrap: &TextureWrap| matches!(wrap, TextureWrap::Repeat | TextureWrap::MirroredRepeat);
        if self.target == TextureTarget::TextureRectangle && (mipmapped || params.wrap[..2].iter().any(repeats)) {
            return Err("a rectangle cannot repeat or have mipmaps; change the unit's sampler object");
        }
        if let Some(host) = &self.images.host {
            return Ok(0..if mipmapped { host.shape.levels as usize } else { 1 });
        }
        let (first, max_level) = self.level_limits();
        let base = self.images.get(0, first).ok_or("its base level has no image")?;
        let size = base.inside(self.target).size;
        if size.contains(&0) {
            return Err("its base level is empty");
        }
        let smallest = first + size[0].max(size[1]).max(size[2]).ilog2() as usize;
        let last = if mipmapped { smallest.min(max_level) } else { first };
        if last < first {
            return Err("its maximum level lies below its base level");
        }
        for level in first..=last {
            let expected = (size.map(|extent| (extent >> (level - first)).max(1)), base.border, base.format);
            let fits = |image: &Image| (image.inside(self.target).size, image.border, image.format) == expected;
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
        [1, 2, 3, 2, 2][self as usize]
    }

    /// The longest side of level 0, without the border.
    pub(crate) fn max_size(self) -> u32 {
        match self {
            Self::Texture3D => MAX_3D_TEXTURE_SIZE,
            Self::TextureCubeMap => MAX_CUBE_MAP_TEXTURE_SIZE,
            _ => MAX_TEXTURE_SIZE,
        }
    }

    pub(crate) fn last_level(self) -> i32 {
        if self == Self::TextureRectangle { 0 } else { self.max_size().ilog2() as i32 }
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

//! Stores: the textures on the device, as plain data.

use super::{Handle, Rect, WordFormat};
use crate::CompressedFormat;
use std::sync::atomic::AtomicU32;
use std::sync::{Arc, Mutex};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) enum StoreFormat {
    /// RGBA in bytes.
    #[default]
    Color,
    /// The same, with red, green and blue on the sRGB curve.
    Srgb,
    /// RGBA in 16 bits each, from 0 to 1.
    Shorts,
    /// The same values as floats, on a device that lacks such a format. Whatever writes it must clamp and round.
    ShortsInFloats,
    /// RGBA in floats of 16 bits.
    Halves,
    /// RGBA in floats of 32 bits.
    Floats,
    /// Compressed if the device can hold it so, and otherwise in bytes.
    Blocks(CompressedFormat),
    DepthStencil,
    FloatDepth,
    /// Like `DepthStencil` on a device that lacks it.
    FloatDepthStencil,
    /// Stencil values on their way between two images, as colours that can be copied in part.
    StencilBytes,
    /// A host's texture, which is only ever sampled.
    Host {
        srgb: bool,
    },
}

impl StoreFormat {
    pub fn has_depth(self) -> bool {
        matches!(self, Self::DepthStencil | Self::FloatDepth | Self::FloatDepthStencil)
    }

    /// Whether look-ups decode it. A host's texture holds GL's own values, whatever its format.
    pub fn is_srgb(self) -> bool {
        self == Self::Srgb || matches!(self, Self::Blocks(format) if format.is_srgb())
    }

    /// That of its colours, in main memory.
    pub fn word_format(self) -> WordFormat {
        match self {
            Self::Shorts => WordFormat::Shorts,
            Self::ShortsInFloats => WordFormat::ShortsInFloats,
            Self::Halves => WordFormat::Halves,
            Self::Floats => WordFormat::Floats,
            _ => WordFormat::Bytes,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct StoreShape {
    pub format: StoreFormat,
    /// Of the first level: the width, the height, and the number of layers.
    pub size: [u32; 3],
    /// The layers are slices of a 3D texture, and shrink from level to level.
    pub is_volume: bool,
    pub levels: u32,
    pub samples: u32,
}

impl StoreShape {
    /// One level of one layer.
    pub fn flat(format: StoreFormat, (width, height): (u32, u32), samples: u32) -> Self {
        Self { format, size: [width.max(1), height.max(1), 1], is_volume: false, levels: 1, samples }
    }

    pub fn level_size(&self, level: u32) -> [u32; 3] {
        let [width, height, layers] = self.size.map(|extent| (extent >> level).max(1));
        [width, height, if self.is_volume { layers } else { self.size[2] }]
    }

    /// About how much memory it takes.
    pub fn bytes(&self) -> usize {
        let texels: u64 =
            (0..self.levels).map(|level| self.level_size(level).map(u64::from).iter().product::<u64>()).sum();
        let words = texels * self.format.word_format().words() as u64;
        usize::try_from(4 * words * u64::from(self.samples)).unwrap_or(usize::MAX)
    }
}

/// A box of texels within one level.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) struct Region {
    pub origin: [u32; 3],
    pub size: [u32; 3],
}

impl Region {
    pub fn whole(size: [u32; 3]) -> Self {
        Self { origin: [0; 3], size }
    }

    pub fn is_empty(self) -> bool {
        self.size.contains(&0)
    }

    /// Without its depth.
    pub fn rect(self) -> Rect {
        Rect { x: self.origin[0] as i32, y: self.origin[1] as i32, ..Rect::of_size((self.size[0], self.size[1])) }
    }

    fn end(self, axis: usize) -> u32 {
        self.origin[axis] + self.size[axis]
    }

    pub fn union(self, other: Self) -> Self {
        let origin = [0, 1, 2].map(|axis| self.origin[axis].min(other.origin[axis]));
        Self { origin, size: [0, 1, 2].map(|axis| self.end(axis).max(other.end(axis)) - origin[axis]) }
    }

    /// Counted from the origin of `outer`, which contains it.
    pub fn relative_to(self, outer: Self) -> Self {
        Self { origin: [0, 1, 2].map(|axis| self.origin[axis] - outer.origin[axis]), ..self }
    }

    pub fn intersect(self, other: Self) -> Self {
        let origin = [0, 1, 2].map(|axis| self.origin[axis].max(other.origin[axis]));
        Self { origin, size: [0, 1, 2].map(|axis| self.end(axis).min(other.end(axis)).saturating_sub(origin[axis])) }
    }
}

/// The texels of a store that a change touches.
#[derive(Clone, Copy, Default, PartialEq, Eq, Debug)]
pub(crate) enum Extent {
    #[default]
    Nothing,
    Within {
        level: u32,
        region: Region,
    },
    Everything,
}

impl Extent {
    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Nothing, only) | (only, Self::Nothing) => only,
            (Self::Within { level, region }, Self::Within { level: same, region: more }) if level == same => {
                Self::Within { level, region: region.union(more) }
            }
            _ => Self::Everything,
        }
    }
}

/// A texture on the device. It starts as zeroes, and only recorded work changes it.
pub(crate) struct Store {
    pub shape: StoreShape,
    pub handle: Handle<Self>,
    /// How many recordings and host's passes have yet to use it, and how many of those write to it.
    pub users: AtomicU32,
    pub writers: AtomicU32,
    /// Grows whenever its texels are about to change.
    pub version: AtomicU32,
    /// Shared by the stores that hold versions of one texture: where any two of them may differ.
    pub differences: Arc<Mutex<Extent>>,
}

impl Store {
    pub fn new(shape: StoreShape) -> Arc<Self> {
        Self::with(shape, Arc::default())
    }

    /// A store for another version of the same texture.
    pub fn sibling(&self) -> Arc<Self> {
        Self::with(self.shape, self.differences.clone())
    }

    fn with(shape: StoreShape, differences: Arc<Mutex<Extent>>) -> Arc<Self> {
        let [users, writers, version] = Default::default();
        Arc::new(Self { shape, handle: Handle::default(), users, writers, version, differences })
    }
}

impl PartialEq for Store {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// One level of a store, from one layer on.
#[derive(Clone, PartialEq)]
pub(crate) struct Subresource {
    pub store: Arc<Store>,
    pub level: u32,
    pub layer: u32,
}

impl Subresource {
    pub fn first(store: Arc<Store>) -> Self {
        Self { store, level: 0, layer: 0 }
    }

    /// The same level, this many layers further on.
    pub fn deeper(&self, layers: u32) -> Self {
        Self { layer: self.layer + layers, ..self.clone() }
    }
}

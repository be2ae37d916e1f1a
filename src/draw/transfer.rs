//! Transfers: work that moves texels, and that cannot be part of a pass.

use crate::state::{Rect, Subresource};
use crate::{BaseFormat, PixelMap, pixels};
use glam::{IVec2, Vec2, Vec4};
use std::any::Any;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum WindowBuffer {
    Front,
    Back,
    DepthStencil,
    /// The accumulation buffer.
    Sums,
}

/// A 2D image on the device. A window's buffers are found only at submission, since a swap exchanges them and a
/// resize replaces them without the context's knowledge.
#[derive(Clone, PartialEq)]
pub(crate) enum Surface {
    Stored(Subresource),
    /// Of the framebuffer that the context draws to.
    Drawn(WindowBuffer),
    /// Of the one that it reads from.
    Read(WindowBuffer),
}

impl Surface {
    fn has_depth(&self) -> bool {
        match self {
            Self::Stored(subresource) => subresource.store.shape.format.has_depth(),
            Self::Drawn(buffer) | Self::Read(buffer) => *buffer == WindowBuffer::DepthStencil,
        }
    }

    pub fn subresource(&self) -> Option<&Subresource> {
        if let Self::Stored(subresource) = self { Some(subresource) } else { None }
    }
}

pub(crate) enum Transfer {
    Upload(Upload),
    Copy(ExactCopy),
    Blit(Box<Blit>),
}

impl Transfer {
    /// What it reads, if that is on the device, and what it writes. `None` stands for a window's buffer.
    pub(super) fn subresources(&self) -> (Option<Option<&Subresource>>, Option<&Subresource>) {
        match self {
            Self::Upload(upload) => (None, Some(&upload.to)),
            Self::Copy(copy) => (Some(copy.from.subresource()), copy.to.subresource()),
            Self::Blit(blit) => (blit.from.as_ref().map(Surface::subresource), blit.to.subresource()),
        }
    }
}

/// Colours or compressed blocks from main memory.
pub(crate) struct Upload {
    pub to: Subresource,
    pub origin: [u32; 2],
    pub size: [u32; 3],
    pub data: UploadData,
}

pub(crate) enum UploadData {
    Words(Vec<[u8; 4]>),
    /// A 2D image that is already in memory which the device can read. Only the renderer knows the type.
    Staged(Box<dyn Any + Send + Sync>),
}

/// Copies all that the two surfaces have in common, unchanged. Samples are resolved if only the source has several.
pub(crate) struct ExactCopy<S = Surface> {
    pub from: S,
    /// Where the lower left corner of `area` is in the source.
    pub corner: IVec2,
    pub to: S,
    pub area: Rect,
    pub layers: u32,
    /// Of depths and stencil values, if just one of them is wanted.
    pub only: Option<Values>,
}

impl<S> ExactCopy<S> {
    /// To the same place in another surface.
    pub fn in_place(from: S, to: S, area: Rect) -> Self {
        Self { from, corner: IVec2::new(area.x, area.y), to, area, layers: 1, only: None }
    }
}

/// What a blit moves. A colour surface can hold any of them: a depth as the bytes of a float, an index as those of an
/// integer. In a depth and stencil surface, the indexes are the stencil values.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Values {
    Colors,
    Depths,
    Indexes,
}

/// What happens to each value on its way: GL's pixel transfer.
#[derive(Clone, PartialEq)]
pub(crate) struct Conversion {
    pub scale: Vec4,
    pub bias: Vec4,
    pub index_shift: i32,
    pub index_offset: i32,
    /// None, one from indexes to indexes, or four with the bits of floats that give a colour.
    pub tables: Vec<Vec<u32>>,
}

impl Conversion {
    pub const NONE: Self = Self::linear(Vec4::ONE, Vec4::ZERO);

    pub const fn linear(scale: Vec4, bias: Vec4) -> Self {
        Self { scale, bias, index_shift: 0, index_offset: 0, tables: Vec::new() }
    }

    pub fn of_colors(transfer: pixels::Transfer) -> Self {
        let mode = transfer.mode;
        let tables = if mode.map_color { color_tables(transfer, PixelMap::RToR) } else { Vec::new() };
        Self { tables, ..Self::linear(mode.scale.into(), mode.bias.into()) }
    }

    pub fn of_depths(transfer: pixels::Transfer) -> Self {
        Self::linear(Vec4::splat(transfer.mode.depth_scale), Vec4::splat(transfer.mode.depth_bias))
    }

    /// `map` is `IToI` or `SToS`, or `IToR` for indexes that become colours.
    pub fn of_indexes(transfer: pixels::Transfer, map: PixelMap) -> Self {
        let mode = transfer.mode;
        let indexes = || transfer.maps.0[map as usize].iter().map(|index| index.round() as i64 as u32).collect();
        let tables = match map {
            PixelMap::IToI if mode.map_color => vec![indexes()],
            PixelMap::SToS if mode.map_stencil => vec![indexes()],
            PixelMap::IToR => color_tables(transfer, map),
            _ => Vec::new(),
        };
        Self { index_shift: mode.index_shift, index_offset: mode.index_offset, tables, ..Self::NONE }
    }

    /// The same, after the components that a source of this format lacks have been filled in for one that has them.
    pub fn filling(self, format: BaseFormat, target: BaseFormat) -> Self {
        if format == target || (format, target) == (BaseFormat::Rgb, BaseFormat::Luminance) {
            return self;
        }
        let kept = Vec4::from(format.kept().map(f32::from));
        let fixed = Vec4::from(BaseFormat::MISSING) * (1.0 - kept);
        Self { scale: self.scale * kept, bias: self.bias + self.scale * fixed, ..self }
    }
}

fn color_tables(transfer: pixels::Transfer, first: PixelMap) -> Vec<Vec<u32>> {
    let tables = transfer.maps.0[first as usize..][..4].iter();
    tables.map(|table| table.iter().map(|&part| (part as f32).to_bits()).collect()).collect()
}

/// Fills a rectangle with values that are looked up in another surface, which may be the same one.
pub(crate) struct Blit<S = Surface> {
    /// With `None` every value is zero before its conversion.
    pub from: Option<S>,
    /// Where the lower left corner of `area` is in the source, and how far that moves for each pixel.
    pub corner: Vec2,
    pub step: Vec2,
    /// Blends the nearest texels, and for a 3D source this much of the next slice.
    pub linear: Option<f32>,
    pub values: Values,
    pub conversion: Conversion,
    /// Colours on the sRGB curve are decoded as they are read, and encoded as they are written.
    pub converts_srgb: bool,
    /// Adds this much of what was there before.
    pub keep: Option<f32>,
    pub to: S,
    pub area: Rect,
    pub write_mask: [bool; 4],
}

impl<S> Blit<S> {
    /// Pixel for pixel, unchanged.
    pub fn new(from: Option<S>, corner: IVec2, to: S, area: Rect, values: Values) -> Self {
        let (corner, step, conversion) = (corner.as_vec2(), Vec2::ONE, Conversion::NONE);
        let (linear, converts_srgb, keep, write_mask) = (None, false, None, [true; 4]);
        Self { from, corner, step, linear, values, conversion, converts_srgb, keep, to, area, write_mask }
    }

    /// The same between two other surfaces.
    pub fn between<T>(&self, from: Option<T>, to: T) -> Blit<T> {
        let Self { corner, step, linear, values, converts_srgb, keep, area, write_mask, .. } = *self;
        let conversion = self.conversion.clone();
        Blit { from, corner, step, linear, values, conversion, converts_srgb, keep, to, area, write_mask }
    }
}

impl From<Upload> for Transfer {
    fn from(upload: Upload) -> Self {
        Self::Upload(upload)
    }
}

impl From<ExactCopy> for Transfer {
    fn from(copy: ExactCopy) -> Self {
        Self::Copy(copy)
    }
}

impl From<Blit> for Transfer {
    /// As a copy where that does the same, since a copy needs no pass.
    fn from(blit: Blit) -> Self {
        let is_exact = (blit.converts_srgb, blit.keep, blit.write_mask) == (false, None, [true; 4])
            && (blit.step, blit.corner.fract(), blit.linear) == (Vec2::ONE, Vec2::ZERO, None)
            && blit.conversion == Conversion::NONE
            && (blit.values == Values::Colors || blit.from.iter().chain([&blit.to]).all(Surface::has_depth));
        match blit {
            Blit { from: Some(from), corner, to, area, values, .. } if is_exact => {
                let only = Some(values).filter(|&values| values != Values::Colors);
                Self::Copy(ExactCopy { from, corner: corner.as_ivec2(), to, area, layers: 1, only })
            }
            _ => Self::Blit(Box::new(blit)),
        }
    }
}

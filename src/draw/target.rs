//! What recording must know of the surfaces that it draws to.

use super::Surface;
use crate::limits::{MAX_CUBE_MAP_TEXTURE_SIZE, MAX_DRAW_BUFFERS};
use crate::state::{Rect, Store, StoreFormat, Viewport};
use crate::{BaseFormat, Config};
use std::ops::Range;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Target {
    pub size: (u32, u32),
    /// Its `depth`, `stencil`, `samples` and `index_bits` hold for a framebuffer object too.
    pub config: Config,
    pub host: Option<HostPass>,
    /// How many colour buffers a pass has, and what each takes for its alpha.
    pub outputs: u8,
    pub alphas: [StoredAlpha; MAX_DRAW_BUFFERS],
    /// Those of the colour buffers. One on the sRGB curve counts as plain bytes unless draws convert its colours.
    pub formats: [StoreFormat; MAX_DRAW_BUFFERS],
    /// The element of `gl_FragData` that each takes.
    pub frag_data: [u8; MAX_DRAW_BUFFERS],
    /// The device cannot blend one of them, or would not clamp the result.
    pub needs_shader_blend: bool,
    /// False if a colour buffer is there only so that the pass need not end, or has something attached.
    pub writes_color: bool,
    /// The device's scissor lets some samples through at its first column and row.
    pub leaks_samples: bool,
}

/// A host's render pass. Its rows run downward. A framebuffer of our own keeps GL's order instead,
/// which makes read-back and the fill rule GL's.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct HostPass {
    /// The top left corner of GL's window within the pass.
    pub origin: (i32, i32),
    pub reversed_z: bool,
    pub linear: bool,
    pub blendable: bool,
}

impl Target {
    pub fn rect(&self) -> Rect {
        Rect::of_size(self.size)
    }

    /// The viewport of draws that are placed in window coordinates. A margin spares the device from clipping the lines
    /// and points at the edges, if the smallest device has room for it.
    pub fn surroundings(&self) -> Rect {
        const MARGIN: i32 = 32;
        let Rect { width, height, .. } = self.rect();
        let margin = if width.max(height) + 2 * MARGIN <= MAX_CUBE_MAP_TEXTURE_SIZE as i32 { MARGIN } else { 0 };
        Rect { x: -margin, y: -margin, width: width + 2 * margin, height: height + 2 * margin }
    }

    /// Whether any colour buffer tells apart colours that would round to the same bytes.
    pub fn is_finer_than_bytes(&self) -> bool {
        self.formats != [StoreFormat::Color; MAX_DRAW_BUFFERS]
    }

    pub fn reversed_z(&self) -> bool {
        self.host.is_some_and(|host| host.reversed_z)
    }

    /// The depths of the near and the far plane, as they are stored.
    pub fn stored_range(&self, viewport: &Viewport) -> [f32; 2] {
        viewport.depth_range.map(|depth| (if self.reversed_z() { 1.0 - depth } else { depth }) as f32)
    }

    /// The factor from GL's clip-space y to wgpu's.
    pub fn y_sign(&self) -> f32 {
        if self.host.is_some() { 1.0 } else { -1.0 }
    }

    /// A rectangle of GL's window, in the pass's coordinates.
    pub fn place(&self, rect: Rect) -> Rect {
        let Some(HostPass { origin, .. }) = self.host else { return rect };
        let top = (self.size.1 as i32 - rect.height).saturating_sub(rect.y);
        Rect { x: rect.x.saturating_add(origin.0), y: top.saturating_add(origin.1), ..rect }
    }

    /// The bits of a colour index.
    pub fn index_mask(&self) -> u32 {
        (1 << self.config.index_bits) - 1
    }
}

/// Where a colour buffer has its alpha.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) enum StoredAlpha {
    #[default]
    Own,
    /// It is always 1.
    Nowhere,
    InRed,
}

impl From<BaseFormat> for StoredAlpha {
    fn from(format: BaseFormat) -> Self {
        match format {
            BaseFormat::Rgb | BaseFormat::Rg | BaseFormat::Red | BaseFormat::Luminance => Self::Nowhere,
            BaseFormat::Intensity => Self::InRed,
            _ => Self::Own,
        }
    }
}

/// A target and its surfaces. Those of a host's pass are not ours to know, so it has none.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Pass {
    pub target: Target,
    pub colors: [Option<Surface>; MAX_DRAW_BUFFERS],
    pub depth_stencil: Option<Surface>,
}

impl Pass {
    pub fn surfaces(&self) -> impl Iterator<Item = &Surface> {
        self.colors.iter().chain([&self.depth_stencil]).flatten()
    }

    pub(super) fn draws_to(&self, store: &Store, levels: &Range<u32>) -> bool {
        self.surfaces()
            .filter_map(Surface::subresource)
            .any(|subresource| *subresource.store == *store && levels.contains(&subresource.level))
    }
}

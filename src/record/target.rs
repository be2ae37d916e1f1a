//! What recording must know of the surface it draws to.

use crate::state::Rect;
use crate::{ColorBuffer, Config};

#[derive(Clone, Copy, Default)]
pub(crate) struct Target {
    pub size: (u32, u32),
    pub config: Config,
    pub host: Option<HostPass>,
}

/// A host's render pass. Its rows run downward. A framebuffer of our own keeps GL's order instead,
/// which makes read-back and the fill rule GL's.
#[derive(Clone, Copy)]
pub(crate) struct HostPass {
    /// The top left corner of GL's window within the pass.
    pub origin: (u32, u32),
    pub reversed_z: bool,
    pub linear: bool,
    pub blendable: bool,
}

impl Target {
    pub fn rect(&self) -> Rect {
        Rect::of_size(self.size)
    }

    pub fn reversed_z(&self) -> bool {
        self.host.is_some_and(|host| host.reversed_z)
    }

    /// The factor from GL's clip-space y to wgpu's.
    pub fn y_sign(&self) -> f32 {
        if self.host.is_some() { 1.0 } else { -1.0 }
    }

    /// A rectangle of GL's window, in the pass's coordinates.
    pub fn place(&self, rect: Rect) -> Rect {
        let Some(HostPass { origin, .. }) = self.host else { return rect };
        let top = (self.size.1 as i32 - rect.height).saturating_sub(rect.y);
        Rect { x: rect.x.saturating_add(origin.0 as i32), y: top.saturating_add(origin.1 as i32), ..rect }
    }

    /// The bits of a colour index.
    pub fn index_mask(&self) -> u32 {
        (1 << self.config.index_bits) - 1
    }
}

/// The colour buffers of a pass.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Colors {
    Front,
    Back,
    Both,
}

impl Target {
    /// The existing buffers among those that `buffer` names.
    pub fn colors(&self, buffer: ColorBuffer) -> Option<Colors> {
        let [front, back] = buffer.front_and_back();
        match (front, back && self.config.double_buffered) {
            (true, true) => Some(Colors::Both),
            (true, false) => Some(Colors::Front),
            (false, true) => Some(Colors::Back),
            (false, false) => None,
        }
    }

    /// The attachments of a pass that draws to `buffer`. It has one even if nothing is written to it.
    pub fn attachments(&self, buffer: ColorBuffer) -> Colors {
        self.colors(buffer).unwrap_or(if self.config.double_buffered { Colors::Back } else { Colors::Front })
    }
}

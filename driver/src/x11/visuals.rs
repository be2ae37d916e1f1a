//! Visuals: the ways in which a server's windows turn pixel values into colours.

use std::ffi::c_int;

use x11_dl::xlib::{self, VisualID, XID, XVisualInfo};
use x11rb::protocol::xproto::{ConnectionExt, VisualClass};

use super::Connection;
use crate::diagnostics::{Failure, Result};

/// The kinds of visual that can show a picture, from the most to the least ordinary.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Look {
    TrueColor,
    DirectColor,
    /// With an alpha channel that a compositor blends by.
    Translucent,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Visual {
    pub id: VisualID,
    pub screen: c_int,
    pub depth: u8,
    /// `None` if its pixels are indexes into a colour map.
    pub look: Option<Look>,
    /// Red, green and blue.
    pub(super) masks: [u32; 3],
}

impl Connection {
    pub(super) fn visuals(&self) -> impl Iterator<Item = Visual> {
        (0..).zip(&self.setup.roots).flat_map(|(screen, root)| {
            let all = root.allowed_depths.iter().flat_map(|of| of.visuals.iter().map(|visual| (of.depth, visual)));
            all.map(move |(depth, visual)| {
                let look = match visual.class {
                    VisualClass::TRUE_COLOR if depth == 32 && depth != root.root_depth => Some(Look::Translucent),
                    VisualClass::TRUE_COLOR => Some(Look::TrueColor),
                    VisualClass::DIRECT_COLOR => Some(Look::DirectColor),
                    _ => None,
                };
                let masks = [visual.red_mask, visual.green_mask, visual.blue_mask];
                Visual { id: visual.visual_id.into(), screen, depth, look, masks }
            })
        })
    }

    pub(crate) fn visual(&self, id: VisualID) -> Option<Visual> {
        self.visuals().find(|visual| visual.id == id)
    }

    /// The screen's visuals that can show a picture: the default one, then the others of its depth, then the rest.
    pub(crate) fn usable_visuals(&self, screen: c_int) -> Vec<Visual> {
        let Some(root) = self.setup.roots.get(screen as usize) else { return Vec::new() };
        let mut usable: Vec<_> = self.visuals().filter(|it| it.screen == screen && it.look.is_some()).collect();
        usable.sort_by_key(|it| (it.look, it.id != root.root_visual.into(), it.depth != root.root_depth));
        usable
    }

    pub(crate) fn visual_of(&self, window: XID) -> Result<Visual> {
        let attributes = self.ask(|xcb| Ok(xcb.get_window_attributes(window as u32)?.reply()?))?;
        self.visual(attributes.visual.into()).ok_or(Failure::WindowClosed)
    }

    /// Xlib's description of a visual, for the program to `XFree`. Null if there is no such visual.
    pub(crate) fn visual_info(&self, screen: c_int, id: VisualID) -> *mut XVisualInfo {
        // SAFETY: all zeros is a valid `XVisualInfo`, and the display is open.
        self.display().map_or(std::ptr::null_mut(), |display| unsafe {
            let mut template = XVisualInfo { visualid: id, screen, ..std::mem::zeroed() };
            (self.xlib.XGetVisualInfo)(display, xlib::VisualIDMask | xlib::VisualScreenMask, &mut template, &mut 0)
        })
    }
}

impl Visual {
    /// Explains why it cannot show a picture, if so.
    pub(crate) fn check(self) -> Result<Self> {
        let Self { id, depth, .. } = self;
        self.look.map(|_| self).ok_or_else(|| {
            Failure::other(format_args!(
                "visual {id:#x} (depth {depth}) goes through a colour map; Gouraud needs TrueColor or DirectColor"
            ))
        })
    }
}

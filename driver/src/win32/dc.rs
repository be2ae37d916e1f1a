//! Device contexts, and what they draw to. GDI checks every handle, so a stale one only makes a call fail.

use std::ops::Deref;
use std::ptr::null_mut;

use windows_sys::Win32::Foundation::{HWND, RECT};
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::UI::WindowsAndMessaging::{GetClientRect, IsWindow};

use crate::diagnostics::{Failure, Result};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Dc(usize);

/// What has a pixel format.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Native {
    Window(usize),
    /// With whichever bitmap is selected into it.
    Memory(Dc),
}

impl Dc {
    pub(crate) fn checked(raw: HDC) -> Option<Self> {
        Some(Self(raw as usize)).filter(|dc| matches!(dc.kind(), OBJ_DC | OBJ_MEMDC))
    }

    pub(crate) fn raw(self) -> HDC {
        self.0 as HDC
    }

    fn kind(self) -> OBJ_TYPE {
        // SAFETY: it takes any handle.
        unsafe { GetObjectType(self.raw()) as OBJ_TYPE }
    }

    pub(crate) fn native(self) -> Option<Native> {
        if self.kind() == OBJ_MEMDC {
            return Some(Native::Memory(self));
        }
        // SAFETY: it takes any handle.
        Some(Native::Window(unsafe { WindowFromDC(self.raw()) } as usize)).filter(|window| window.exists())
    }

    pub(super) fn selected(self, kind: OBJ_TYPE) -> HGDIOBJ {
        // SAFETY: it takes any handle.
        unsafe { GetCurrentObject(self.raw(), kind as u32) }
    }

    pub(super) fn bitmap(self) -> Option<BITMAP> {
        let mut found = BITMAP::default();
        // SAFETY: the structure has its stated size.
        let written =
            unsafe { GetObjectW(self.selected(OBJ_BITMAP), size_of_val(&found) as i32, (&raw mut found).cast()) };
        (written != 0).then_some(found)
    }
}

impl Native {
    pub(crate) fn exists(self) -> bool {
        match self {
            // SAFETY: it takes any handle.
            Self::Window(window) => unsafe { IsWindow(window as HWND) != 0 },
            Self::Memory(dc) => dc.kind() == OBJ_MEMDC,
        }
    }

    pub(super) fn size(self) -> Result<(u32, u32)> {
        let size = match self {
            Self::Window(window) => {
                let mut area = RECT::default();
                // SAFETY: the rectangle is valid for a write.
                (unsafe { GetClientRect(window as HWND, &mut area) } != 0).then_some((area.right, area.bottom))
            }
            Self::Memory(dc) => dc.bitmap().map(|bitmap| (bitmap.bmWidth, bitmap.bmHeight.abs())),
        };
        size.map(|(width, height)| (width.max(0) as u32, height.max(0) as u32)).ok_or(Failure::WindowClosed)
    }

    /// Runs `call` on a DC whose units are pixels from the top left, whatever the program has set.
    pub(super) fn with_dc(self, call: impl FnOnce(Dc)) {
        // SAFETY: these take any handle, and null for a result that is not wanted.
        unsafe {
            let dc = match self {
                Self::Window(window) => GetDC(window as HWND),
                Self::Memory(dc) => dc.raw(),
            };
            let saved = SaveDC(dc);
            ModifyWorldTransform(dc, std::ptr::null(), MWT_IDENTITY);
            SetMapMode(dc, MM_TEXT);
            SetWindowOrgEx(dc, 0, 0, null_mut());
            SetViewportOrgEx(dc, 0, 0, null_mut());
            SelectClipRgn(dc, null_mut());
            call(Dc(dc as usize));
            RestoreDC(dc, saved);
            GdiFlush();
            if let Self::Window(window) = self {
                ReleaseDC(window as HWND, dc);
            }
        }
    }
}

/// A memory DC of our own.
pub(crate) struct MemoryDc {
    dc: Dc,
    /// A font or bitmap that ends with it.
    adopted: usize,
}

impl MemoryDc {
    pub(crate) fn new() -> Result<Self> {
        // SAFETY: null stands for the screen.
        let dc = Dc::checked(unsafe { CreateCompatibleDC(null_mut()) }).ok_or_else(exhausted)?;
        Ok(Self { dc, adopted: 0 })
    }

    /// Selects a new object, which is null if GDI could not make it.
    pub(crate) fn adopt(&mut self, object: HGDIOBJ) -> Result<()> {
        self.adopted = object as usize;
        // SAFETY: it takes any handle.
        if unsafe { SelectObject(self.raw(), object) }.is_null() { Err(exhausted()) } else { Ok(()) }
    }
}

fn exhausted() -> Failure {
    Failure::other("GDI has no room for another object")
}

impl Deref for MemoryDc {
    type Target = Dc;

    fn deref(&self) -> &Dc {
        &self.dc
    }
}

impl Drop for MemoryDc {
    fn drop(&mut self) {
        // SAFETY: both are ours.
        unsafe {
            DeleteDC(self.raw());
            DeleteObject(self.adopted as HGDIOBJ);
        }
    }
}

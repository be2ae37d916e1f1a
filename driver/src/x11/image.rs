//! A picture in main memory, on its way to a window or pixmap.
//!
//! A software adapter's frames are in main memory already. Its swap chain would draw each one again to turn it upright,
//! and then write it to the server's socket, which together cost more than most programs' drawing. So they are put in
//! memory that the server shares (MIT-SHM 1.2), and go through the socket only where that cannot be had.

use std::fs::File;
use std::io;
use std::os::fd::{FromRawFd, OwnedFd};
use std::sync::Arc;

use memmap2::MmapMut;
use x11rb::connection::{Connection as _, RequestConnection};
use x11rb::protocol::shm::{self, ConnectionExt as _};
use x11rb::protocol::xproto::{ConnectionExt, CreateGCAux, Drawable, Gcontext, ImageFormat};

use super::Connection;
use super::pixel_layout::PixelLayout;
use crate::diagnostics::Result;

/// The bytes of a `PutImage` request that are not pixels, at most.
const REQUEST_HEADER: usize = 28;

pub(super) struct Image {
    target: Drawable,
    layout: PixelLayout,
    has_alpha: bool,
    pixels: Option<Pixels>,
    link: Option<Link>,
}

struct Pixels {
    sheet: Arc<Sheet>,
    bytes: MmapMut,
}

/// The memory that holds pictures of one size, and where they go.
pub(super) struct Sheet {
    target: Drawable,
    depth: u8,
    size: (u32, u32),
    file: File,
}

/// What the server holds for us on behalf of one connection.
pub(super) struct Link {
    connection: Arc<Connection>,
    sheet: Arc<Sheet>,
    pen: Gcontext,
    /// The server's name for the pixels, if it shares them.
    segment: Option<shm::Seg>,
}

impl Image {
    pub(super) fn new(target: Drawable, layout: PixelLayout, has_alpha: bool) -> Self {
        Self { target, layout, has_alpha, pixels: None, link: None }
    }

    /// Takes a picture that is not empty, from its top row.
    pub(super) fn fill(&mut self, size: (u32, u32), rows: &mut dyn Iterator<Item = &[[u8; 4]]>) -> io::Result<()> {
        if self.pixels.as_ref().is_none_or(|pixels| pixels.sheet.size != size) {
            (self.link, self.pixels) = (None, Some(Pixels::new(self.target, &self.layout, size)?));
        }
        self.refill(size, rows);
        Ok(())
    }

    /// The same if the last picture had this size too, so that its [`Link`]s still hold. Says whether it had.
    pub(super) fn refill(&mut self, size: (u32, u32), rows: &mut dyn Iterator<Item = &[[u8; 4]]>) -> bool {
        let Some(pixels) = self.pixels.as_mut().filter(|pixels| pixels.sheet.size == size) else { return false };
        for (out, row) in pixels.bytes.chunks_exact_mut(self.layout.bytes_per_row(size.0)).zip(rows) {
            self.layout.convert_row(row, self.has_alpha, out);
        }
        true
    }

    pub(super) fn sheet(&self) -> Option<Arc<Sheet>> {
        self.pixels.as_ref().map(|pixels| pixels.sheet.clone())
    }

    /// Sends the picture, and waits until the server has drawn it.
    pub(super) fn send(&mut self, connection: &Arc<Connection>) -> Result<()> {
        let Some(Pixels { sheet, bytes }) = &self.pixels else { return Ok(()) };
        let link = match &mut self.link {
            Some(link) if Arc::ptr_eq(&link.connection, connection) => link,
            other => other.insert(Link::new(connection, sheet)?),
        };
        if link.shares_memory() {
            return link.send_shared();
        }
        let (Sheet { target, depth, size: (width, _), .. }, pen) = (&**sheet, link.pen);
        let (stride, format) = (self.layout.bytes_per_row(*width), ImageFormat::Z_PIXMAP);
        connection.ask(|xcb| {
            let rows_at_once = (xcb.maximum_request_bytes() - REQUEST_HEADER) / stride;
            for (band, top) in bytes.chunks(rows_at_once * stride).zip((0..).step_by(rows_at_once)) {
                let rows = (band.len() / stride) as u16;
                xcb.put_image(format, *target, pen, *width as u16, rows, 0, top as i16, 0, *depth, band)?
                    .ignore_error();
            }
            Ok(())
        })?;
        connection.geometry((*target).into()).map(drop)
    }
}

impl Pixels {
    fn new(target: Drawable, layout: &PixelLayout, size: (u32, u32)) -> io::Result<Self> {
        // SAFETY: the name ends in a zero byte, and the result is a new descriptor or -1.
        let file = unsafe {
            let descriptor = libc::memfd_create(c"gouraud frame".as_ptr(), libc::MFD_CLOEXEC);
            (descriptor >= 0).then(|| File::from_raw_fd(descriptor)).ok_or_else(io::Error::last_os_error)?
        };
        file.set_len(layout.bytes_per_row(size.0) as u64 * u64::from(size.1))?;
        // SAFETY: only the server also has the file, and it only reads.
        let bytes = unsafe { MmapMut::map_mut(&file) }?;
        Ok(Self { sheet: Arc::new(Sheet { target, depth: layout.depth, size, file }), bytes })
    }
}

impl Link {
    pub(super) fn new(connection: &Arc<Connection>, sheet: &Arc<Sheet>) -> Result<Self> {
        let shared = connection.can_share_memory().then(|| sheet.file.try_clone().ok()).flatten();
        connection.ask(|xcb| {
            let (pen, mut segment) = (xcb.generate_id()?, None);
            xcb.create_gc(pen, sheet.target, &CreateGCAux::new())?.ignore_error();
            if let Some(file) = shared {
                let id = xcb.generate_id()?;
                segment = xcb.shm_attach_fd(id, OwnedFd::from(file), true)?.check().ok().map(|()| id);
            }
            Ok(Self { connection: connection.clone(), sheet: sheet.clone(), pen, segment })
        })
    }

    pub(super) fn shares_memory(&self) -> bool {
        self.segment.is_some()
    }

    /// Whether it shows the pictures of this sheet, and they have this size.
    pub(super) fn shows(&self, sheet: &Arc<Sheet>, size: (u32, u32)) -> bool {
        Arc::ptr_eq(&self.sheet, sheet) && sheet.size == size
    }

    /// Has the server draw what is in the shared memory, and waits until it has.
    pub(super) fn send_shared(&self) -> Result<()> {
        let Sheet { target, depth, size, .. } = *self.sheet;
        let (w, h, format) = (size.0 as u16, size.1 as u16, ImageFormat::Z_PIXMAP.into());
        if let Some(segment) = self.segment {
            self.connection.ask(|xcb| {
                xcb.shm_put_image(target, self.pen, w, h, 0, 0, w, h, 0, 0, depth, format, false, segment, 0)?
                    .ignore_error();
                Ok(())
            })?;
        }
        self.connection.geometry(target.into()).map(drop)
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        // A closed connection has freed both.
        let _ = self.connection.ask(|xcb| {
            if let Some(segment) = self.segment {
                xcb.shm_detach(segment)?.ignore_error();
            }
            xcb.free_gc(self.pen)?.ignore_error();
            Ok(xcb.flush()?)
        });
    }
}

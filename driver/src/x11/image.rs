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
    is_unsent: bool,
    link: Option<Link>,
}

struct Pixels {
    size: (u32, u32),
    file: File,
    bytes: MmapMut,
}

/// What the server holds for us on behalf of one connection.
struct Link {
    connection: Arc<Connection>,
    pen: Gcontext,
    /// The server's name for the pixels, if it shares them.
    segment: Option<shm::Seg>,
}

impl Image {
    pub(super) fn new(target: Drawable, layout: PixelLayout, has_alpha: bool) -> Self {
        Self { target, layout, has_alpha, pixels: None, is_unsent: false, link: None }
    }

    /// Takes a picture that is not empty, from its top row.
    pub(super) fn fill(&mut self, size: (u32, u32), rows: &mut dyn Iterator<Item = &[[u8; 4]]>) -> io::Result<()> {
        let stride = self.layout.bytes_per_row(size.0);
        let pixels = match &mut self.pixels {
            Some(pixels) if pixels.size == size => pixels,
            other => {
                self.link = None;
                other.insert(Pixels::new(size, stride * size.1 as usize)?)
            }
        };
        for (out, row) in pixels.bytes.chunks_exact_mut(stride).zip(rows) {
            self.layout.convert_row(row, self.has_alpha, out);
        }
        self.is_unsent = true;
        Ok(())
    }

    /// Sends the picture if it is new, and waits until the server has drawn it.
    pub(super) fn send(&mut self, connection: &Arc<Connection>) -> Result<()> {
        let (true, Some(pixels)) = (std::mem::take(&mut self.is_unsent), &self.pixels) else { return Ok(()) };
        let Link { pen, segment, .. } = *match &mut self.link {
            Some(link) if Arc::ptr_eq(&link.connection, connection) => link,
            other => other.insert(Link::new(connection, self.target, &pixels.file)?),
        };
        let (target, depth, format) = (self.target, self.layout.depth, ImageFormat::Z_PIXMAP);
        let (w, h, stride) = (pixels.size.0 as u16, pixels.size.1 as u16, self.layout.bytes_per_row(pixels.size.0));
        connection.ask(|xcb| {
            if let Some(segment) = segment {
                xcb.shm_put_image(target, pen, w, h, 0, 0, w, h, 0, 0, depth, format.into(), false, segment, 0)?
                    .ignore_error();
                return Ok(());
            }
            let rows_at_once = (xcb.maximum_request_bytes() - REQUEST_HEADER) / stride;
            for (band, top) in pixels.bytes.chunks(rows_at_once * stride).zip((0..).step_by(rows_at_once)) {
                let rows = (band.len() / stride) as u16;
                xcb.put_image(format, target, pen, w, rows, 0, top as i16, 0, depth, band)?.ignore_error();
            }
            Ok(())
        })?;
        connection.geometry(target.into()).map(drop)
    }
}

impl Pixels {
    fn new(size: (u32, u32), length: usize) -> io::Result<Self> {
        // SAFETY: the name ends in a zero byte, and the result is a new descriptor or -1.
        let file = unsafe {
            let descriptor = libc::memfd_create(c"gouraud frame".as_ptr(), libc::MFD_CLOEXEC);
            (descriptor >= 0).then(|| File::from_raw_fd(descriptor)).ok_or_else(io::Error::last_os_error)?
        };
        file.set_len(length as u64)?;
        // SAFETY: only the server also has the file, and it only reads.
        Ok(Self { size, bytes: unsafe { MmapMut::map_mut(&file) }?, file })
    }
}

impl Link {
    fn new(connection: &Arc<Connection>, target: Drawable, pixels: &File) -> Result<Self> {
        let shared = connection.can_share_memory().then(|| pixels.try_clone().ok()).flatten();
        connection.ask(|xcb| {
            let (pen, mut segment) = (xcb.generate_id()?, None);
            xcb.create_gc(pen, target, &CreateGCAux::new())?.ignore_error();
            if let Some(file) = shared {
                let id = xcb.generate_id()?;
                segment = xcb.shm_attach_fd(id, OwnedFd::from(file), true)?.check().ok().map(|()| id);
            }
            Ok(Self { connection: connection.clone(), pen, segment })
        })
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

//! Shows pictures in a window through memory that the X server shares (MIT-SHM 1.2).
//!
//! A software adapter's frames are in main memory already. Its swap chain would draw each one again to turn it
//! upright, and then write it to the server's socket, which together cost more than most programs' drawing.

use std::ffi::{CStr, c_int, c_void};
use std::fs::File;
use std::os::fd::{AsRawFd, FromRawFd, IntoRawFd};
use std::ptr::{NonNull, null, null_mut};

use gouraud::{Error, ErrorKind};
use x11_dl::xlib::{self, XID};

use super::server::{Server, XCB, Xcb, symbol};
use crate::diagnostics::Result;

/// What these return is a request's sequence number.
struct Requests {
    attach: unsafe extern "C" fn(Xcb, u32, c_int, u8) -> u32,
    detach: unsafe extern "C" fn(Xcb, u32) -> u32,
    put_image: PutImage,
    create_gc: unsafe extern "C" fn(Xcb, u32, u32, u32, *const c_void) -> u32,
    free_gc: unsafe extern "C" fn(Xcb, u32) -> u32,
    check: unsafe extern "C" fn(Xcb, u32) -> *mut c_void,
    flush: unsafe extern "C" fn(Xcb) -> c_int,
}

type PutImage =
    unsafe extern "C" fn(Xcb, u32, u32, u16, u16, u16, u16, u16, u16, i16, i16, u8, u8, u8, u32, u32) -> u32;

pub(super) struct SharedImage {
    server: &'static Server,
    requests: Requests,
    window: u32,
    depth: u8,
    /// The bits to set in every pixel.
    opacity: u32,
    graphics_context: u32,
    /// The server's name for `pixels`.
    segment: u32,
    pixels: Option<NonNull<[u32]>>,
}

// SAFETY: the mapping is plain memory that only this value writes to.
unsafe impl Send for SharedImage {}

impl SharedImage {
    /// `None` if the server cannot share memory with us. The window's pixels must be BGRA bytes.
    pub(super) fn new(server: &'static Server, window: XID, depth: u8, has_alpha: bool) -> Option<Self> {
        let requests = Requests::load(server).ok().flatten()?;
        let (window, graphics_context, segment) = (window as u32, server.new_id() as u32, server.new_id() as u32);
        // SAFETY: the connection is never closed, and an empty mask reads no values.
        unsafe { (requests.create_gc)(server.connection.as_ptr(), graphics_context, window, 0, null()) };
        let opacity = if has_alpha { 0 } else { 0xff00_0000 };
        let mut image = Self { server, requests, window, depth, opacity, graphics_context, segment, pixels: None };
        image.attach(1).map(|_| image)
    }

    /// The server has drawn it after the next round trip on our connection.
    pub(super) fn show(
        &mut self,
        (width, height): (u32, u32),
        rows: &mut dyn Iterator<Item = &[[u8; 4]]>,
    ) -> gouraud::Result {
        let count = width as usize * height as usize;
        let Some(mut pixels) = self.pixels.filter(|pixels| pixels.len() == count).or_else(|| self.attach(count)) else {
            return Err(Error::new(ErrorKind::Surface, "swap_buffers", "the X server can share no more memory"));
        };
        let Self { window, graphics_context: gc, depth, opacity, segment, .. } = *self;
        // SAFETY: the mapping is ours until `detach`, and the server only reads it.
        for (out, row) in unsafe { pixels.as_mut() }.chunks_exact_mut(width as usize).zip(rows) {
            for (pixel, &rgba) in out.iter_mut().zip(row) {
                let word = u32::from_le_bytes(rgba);
                *pixel = (word & 0xff00_ff00 | word.rotate_left(16) & 0x00ff_00ff | opacity).to_le();
            }
        }
        let (xcb, w, h) = (self.server.connection.as_ptr(), width as u16, height as u16);
        // SAFETY: the connection is never closed. A window that has gone only causes an error on it.
        unsafe {
            (self.requests.put_image)(
                xcb,
                window,
                gc,
                w,
                h,
                0,
                0,
                w,
                h,
                0,
                0,
                depth,
                xlib::ZPixmap as u8,
                0,
                segment,
                0,
            );
            (self.requests.flush)(xcb);
        }
        Ok(())
    }

    /// Replaces the shared memory with room for `count` pixels.
    fn attach(&mut self, count: usize) -> Option<NonNull<[u32]>> {
        self.detach();
        let (xcb, bytes) = (self.server.connection.as_ptr(), 4 * count);
        // SAFETY: each result is checked before it is used. XCB closes the file, and hands over the error.
        unsafe {
            let descriptor = libc::memfd_create(c"gouraud frame".as_ptr(), libc::MFD_CLOEXEC);
            let file = (descriptor >= 0).then(|| File::from_raw_fd(descriptor))?;
            file.set_len(bytes as u64).ok()?;
            let access = libc::PROT_READ | libc::PROT_WRITE;
            let start = libc::mmap(null_mut(), bytes, access, libc::MAP_SHARED, file.as_raw_fd(), 0);
            let start = NonNull::new(start).filter(|_| start != libc::MAP_FAILED)?;
            self.pixels = Some(NonNull::slice_from_raw_parts(start.cast(), count));
            let error = (self.requests.check)(xcb, (self.requests.attach)(xcb, self.segment, file.into_raw_fd(), 1));
            if !error.is_null() {
                libc::free(error);
                self.detach();
            }
        }
        self.pixels
    }

    fn detach(&mut self) {
        let Some(pixels) = self.pixels.take() else { return };
        // SAFETY: the connection is never closed, and nothing else points into the mapping.
        unsafe {
            (self.requests.detach)(self.server.connection.as_ptr(), self.segment);
            libc::munmap(pixels.as_ptr().cast(), 4 * pixels.len());
        }
    }
}

impl Drop for SharedImage {
    fn drop(&mut self) {
        self.detach();
        // SAFETY: the connection is never closed.
        unsafe {
            (self.requests.free_gc)(self.server.connection.as_ptr(), self.graphics_context);
            (self.requests.flush)(self.server.connection.as_ptr());
        }
    }
}

impl Requests {
    /// `None` where XCB would close the connection at such a request: without the extension, or over a network.
    fn load(server: &Server) -> Result<Option<Self>> {
        const SHM: &CStr = c"libxcb-shm.so.0";
        /// Its place in the reply to `QueryExtension`.
        const PRESENT: usize = 8;
        let xcb = server.connection.as_ptr();
        // SAFETY: the types are those in xcb.h, xproto.h and shm.h. `getsockname` writes at most `length` bytes.
        unsafe {
            let extension: unsafe extern "C" fn(Xcb, *mut c_void) -> *const u8 =
                symbol(XCB, c"xcb_get_extension_data")?;
            let socket: unsafe extern "C" fn(Xcb) -> c_int = symbol(XCB, c"xcb_get_file_descriptor")?;
            let reply = extension(xcb, symbol(SHM, c"xcb_shm_id")?);
            let (mut address, mut length) = (std::mem::zeroed::<libc::sockaddr>(), size_of::<libc::sockaddr>() as _);
            libc::getsockname(socket(xcb), &mut address, &mut length);
            if reply.is_null() || *reply.add(PRESENT) == 0 || c_int::from(address.sa_family) != libc::AF_UNIX {
                return Ok(None);
            }
            Ok(Some(Self {
                attach: symbol(SHM, c"xcb_shm_attach_fd_checked")?,
                detach: symbol(SHM, c"xcb_shm_detach")?,
                put_image: symbol(SHM, c"xcb_shm_put_image")?,
                create_gc: symbol(XCB, c"xcb_create_gc")?,
                free_gc: symbol(XCB, c"xcb_free_gc")?,
                check: symbol(XCB, c"xcb_request_check")?,
                flush: symbol(XCB, c"xcb_flush")?,
            }))
        }
    }
}

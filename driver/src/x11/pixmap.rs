//! A drawable that is copied into an X pixmap at each flush.

use std::ptr::null_mut;
use std::sync::Arc;

use gouraud::{Config, Framebuffer, Picture};
use x11_dl::xlib::{self, XID, XImage};

use super::Connection;
use crate::diagnostics::{Failure, Result};
use crate::drawable::{Drawable, Host};

/// Fetches the colour buffer that a pixmap stands for.
type Source = fn(&Framebuffer) -> gouraud::Result<Picture>;

struct Pixmap {
    connection: Arc<Connection>,
    id: XID,
    source: Source,
}

/// The size of a pixmap and whether it has 8 bits a colour, or `None` if there is no such pixmap.
pub(crate) fn describe_pixmap(connection: &Connection, id: XID) -> Option<((u32, u32), bool)> {
    connection.catch_up();
    let geometry = connection.server.geometry(id).filter(|_| connection.server.visual_of(id).is_none())?;
    Some(((geometry.width.into(), geometry.height.into()), matches!(geometry.depth, 24 | 32)))
}

pub(crate) fn pixmap_drawable(
    connection: &Arc<Connection>,
    id: XID,
    size: (u32, u32),
    config: Config,
    source: Source,
) -> Result<Arc<Drawable>> {
    Drawable::offscreen(size, config, Arc::new(Pixmap { connection: connection.clone(), id, source }))
}

impl Host for Pixmap {
    fn deliver(&self, framebuffer: &Framebuffer) -> Result<()> {
        put_picture(&self.connection, self.id, (self.source)(framebuffer)?)
    }

    fn left(&self, framebuffer: &Framebuffer) -> Result<()> {
        self.deliver(framebuffer)
    }
}

/// Copies a picture into a pixmap of depth 24 or 32, in order with the program's own requests.
pub(crate) fn put_picture(connection: &Connection, pixmap: XID, mut picture: Picture) -> Result<()> {
    connection.catch_up();
    let geometry = connection.server.geometry(pixmap).filter(|geometry| matches!(geometry.depth, 24 | 32));
    let (Some(display), Some(geometry)) = (connection.display(), geometry) else {
        return Err(Failure::other("the pixmap has been freed, or does not have 8 bits a colour"));
    };
    picture.rgba.chunks_exact_mut(4).for_each(|pixel| pixel.swap(0, 2));
    let (xlib, width, height) = (connection.xlib, picture.width, picture.height);
    // SAFETY: the display is open, and the image describes `picture.rgba`, which outlives it.
    unsafe {
        let mut image = XImage {
            width: width as i32,
            height: height as i32,
            xoffset: 0,
            format: xlib::ZPixmap,
            data: picture.rgba.as_mut_ptr().cast(),
            byte_order: xlib::LSBFirst,
            bitmap_unit: 32,
            bitmap_pad: 32,
            depth: geometry.depth.into(),
            bits_per_pixel: 32,
            ..std::mem::zeroed()
        };
        (xlib.XInitImage)(&mut image);
        let context = (xlib.XCreateGC)(display, pixmap, 0, null_mut());
        (xlib.XPutImage)(display, pixmap, context, &mut image, 0, 0, 0, 0, width, height);
        (xlib.XFreeGC)(display, context);
        (xlib.XFlush)(display);
    }
    Ok(())
}

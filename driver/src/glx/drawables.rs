//! Windows, pixmaps and pbuffers.

use std::ffi::{c_int, c_uint, c_ulong};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use gouraud::Framebuffer;
use x11_dl::glx::*;
use x11_dl::xlib::{self, Display, XID, XVisualInfo};

use super::config::{self, FbConfig};
use super::error::{BAD_ALLOC, BAD_MATCH, BAD_VALUE, Bad, Error, Request, Result, run};
use super::vendor;
use crate::attributes::{pairs, value_of};
use crate::drawable::{Drawable, MAX_SIZE, Unattended};
use crate::handles::{Table, store};
use crate::x11::{self, Connection, Server};

const GLX_SWAP_INTERVAL_EXT: c_int = 0x20F1;
const GLX_MAX_SWAP_INTERVAL_EXT: c_int = 0x20F2;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// An X window that the program uses without `glXCreateWindow`.
    BareWindow,
    /// Has the identifier of its X window, so that both name the same buffers.
    Window,
    Pixmap,
    Pbuffer,
}

pub(super) struct GlxDrawable {
    pub kind: Kind,
    pub drawable: Arc<Drawable>,
    config: &'static FbConfig,
    connection: Arc<Connection>,
    /// The program may select the event that tells of lost contents. It is never sent, as none are lost.
    selects_clobber: AtomicBool,
}

/// By server and not by display, because programs use a window through several connections.
static DRAWABLES: Table<GlxDrawable, (*const Server, XID)> = Table::new();

pub(super) fn display_closed() {
    DRAWABLES.remove_where(|drawable| drawable.connection.display().is_none());
}

pub(super) fn known(connection: &Connection, id: XID) -> Option<Arc<GlxDrawable>> {
    DRAWABLES.get((connection.server, id))
}

fn add(
    connection: &Arc<Connection>,
    id: XID,
    kind: Kind,
    config: &'static FbConfig,
    drawable: Arc<Drawable>,
) -> Arc<GlxDrawable> {
    let added =
        Arc::new(GlxDrawable { kind, drawable, config, connection: connection.clone(), selects_clobber: false.into() });
    DRAWABLES.insert((connection.server, id), added.clone());
    // libglvnd would otherwise ask the server about it, and raise an X error if the window had been closed.
    connection.display().inspect(|&display| vendor::announce_drawable(display, id));
    added
}

fn add_window(
    connection: &Arc<Connection>,
    id: XID,
    kind: Kind,
    config: &'static FbConfig,
) -> Result<Arc<GlxDrawable>> {
    // Nothing tells us when an X window is destroyed, so each new window clears the dead ones away.
    DRAWABLES.remove_where(|old| old.drawable.is_closed());
    Ok(add(connection, id, kind, config, x11::window_drawable(connection, id, config.config)?))
}

/// The configuration that goes with an X window's visual.
fn window_config(connection: &Connection, id: XID, missing: Error) -> Result<&'static FbConfig> {
    connection.catch_up();
    config::of_visual(connection, connection.server.visual_of(id).ok_or(missing)?).ok_or(BAD_MATCH)
}

/// The drawable `id`. A bare window that is new to us gets `config`, or else that of its visual.
pub(super) fn find(
    connection: &Arc<Connection>,
    id: XID,
    config: Option<&'static FbConfig>,
) -> Result<Arc<GlxDrawable>> {
    if let Some(known) = known(connection, id) {
        return Ok(known);
    }
    let own = window_config(connection, id, Error::Glx(Bad::Drawable, id))?;
    add_window(connection, id, Kind::BareWindow, config.filter(|config| config.is_rgba()).unwrap_or(own))
}

/// The drawable `id`, if a context of `config` can draw to it.
pub(super) fn for_context(connection: &Arc<Connection>, id: XID, config: &'static FbConfig) -> Result<Arc<Drawable>> {
    let found = find(connection, id, Some(config))?;
    (found.config.is_rgba() == config.is_rgba()).then(|| found.drawable.clone()).ok_or(BAD_MATCH)
}

pub(super) unsafe extern "C" fn create_window(
    display: *mut Display,
    config: *const FbConfig,
    id: XID,
    _: *const c_int,
) -> XID {
    let call = |connection: &Arc<Connection>| {
        let config = config::find(config)?;
        window_config(connection, id, Error::Core(xlib::BadWindow, id))?;
        match known(connection, id) {
            _ if config.visual == 0 => return Err(BAD_MATCH),
            Some(known) if known.kind != Kind::BareWindow => return Err(BAD_ALLOC),
            Some(bare) => add(connection, id, Kind::Window, bare.config, bare.drawable.clone()),
            None => add_window(connection, id, Kind::Window, config)?,
        };
        Ok(id)
    };
    // SAFETY: GLX asks for an open display.
    unsafe { run(display, Request::CreateWindow, 0, call) }
}

fn add_pixmap(connection: &Arc<Connection>, config: &'static FbConfig, pixmap: XID) -> Result<XID> {
    let (size, true_color) = x11::describe_pixmap(connection, pixmap).ok_or(Error::Core(xlib::BadPixmap, pixmap))?;
    if config.visual == 0 || !true_color {
        return Err(BAD_MATCH);
    }
    if size.0.max(size.1) > MAX_SIZE {
        return Err(BAD_ALLOC);
    }
    let drawable = x11::pixmap_drawable(connection, pixmap, size, config.config, Framebuffer::front_picture)?;
    let id = connection.server.new_id();
    add(connection, id, Kind::Pixmap, config, drawable);
    Ok(id)
}

pub(super) unsafe extern "C" fn create_pixmap(
    display: *mut Display,
    config: *const FbConfig,
    pixmap: XID,
    _: *const c_int,
) -> XID {
    // SAFETY: GLX asks for an open display.
    unsafe {
        run(display, Request::CreatePixmap, 0, |connection| add_pixmap(connection, config::find(config)?, pixmap))
    }
}

pub(super) unsafe extern "C" fn create_pixmap_with_config(
    display: *mut Display,
    config: *const FbConfig,
    pixmap: XID,
) -> XID {
    // SAFETY: the same promise.
    unsafe { create_pixmap(display, config, pixmap, std::ptr::null()) }
}

pub(super) unsafe extern "C" fn create_glx_pixmap(
    display: *mut Display,
    visual: *const XVisualInfo,
    pixmap: XID,
) -> XID {
    // SAFETY: GLX asks for an open display and a valid pointer.
    unsafe {
        run(display, Request::CreateGLXPixmap, 0, |connection| {
            let config = visual.as_ref().and_then(|visual| config::of_visual_info(connection, visual));
            add_pixmap(connection, config.ok_or(BAD_VALUE)?, pixmap)
        })
    }
}

pub(super) unsafe extern "C" fn create_pbuffer(
    display: *mut Display,
    config: *const FbConfig,
    list: *const c_int,
) -> XID {
    // SAFETY: GLX asks for a list that ends in `None`.
    let attributes = unsafe { pairs(list, 0) };
    let call = |connection: &Arc<Connection>| {
        let (config, value) = (config::find(config)?, |name| value_of(&attributes, name).unwrap_or(0));
        let side = |name| match u32::try_from(value(name)) {
            Err(_) => Err(BAD_VALUE),
            Ok(side) if side > MAX_SIZE && value(GLX_LARGEST_PBUFFER) == 0 => Err(BAD_ALLOC),
            Ok(side) => Ok(side.min(MAX_SIZE)),
        };
        let (size, id) = ((side(GLX_PBUFFER_WIDTH)?, side(GLX_PBUFFER_HEIGHT)?), connection.server.new_id());
        add(connection, id, Kind::Pbuffer, config, Drawable::offscreen(size, config.config, Arc::new(Unattended))?);
        Ok(id)
    };
    // SAFETY: GLX asks for an open display.
    unsafe { run(display, Request::CreatePbuffer, 0, call) }
}

macro_rules! destroyers {
    ($($name:ident: $request:ident, $kind:ident;)*) => {$(
        /// A drawable that is current lives on until it is released.
        pub(super) unsafe extern "C" fn $name(display: *mut Display, id: XID) {
            let call = |connection: &Arc<Connection>| {
                let bad = Error::Glx(Bad::$kind, id);
                let Some(known) = known(connection, id).filter(|known| known.kind == Kind::$kind) else { return Err(bad) };
                DRAWABLES.remove((connection.server, id));
                // A GLX window ends with its X window.
                if known.drawable.is_closed() { Err(bad) } else { Ok(()) }
            };
            // SAFETY: GLX asks for an open display.
            unsafe { run(display, Request::$request, (), call) }
        }
    )*};
}

destroyers! {
    destroy_window: DestroyWindow, Window;
    destroy_pixmap: DestroyPixmap, Pixmap;
    destroy_glx_pixmap: DestroyGLXPixmap, Pixmap;
    destroy_pbuffer: DestroyPbuffer, Pbuffer;
}

pub(super) unsafe extern "C" fn query_drawable(display: *mut Display, id: XID, name: c_int, out: *mut c_uint) {
    let call = |connection: &_| {
        let found = find(connection, id, None)?;
        Ok(match name {
            GLX_WIDTH => Some(found.drawable.size()?.0),
            GLX_HEIGHT => Some(found.drawable.size()?.1),
            GLX_FBCONFIG_ID | GLX_SCREEN => found.config.attribute(name).map(|value| value as c_uint),
            GLX_PRESERVED_CONTENTS | GLX_MAX_SWAP_INTERVAL_EXT => Some(1),
            GLX_LARGEST_PBUFFER => Some(0),
            GLX_SWAP_INTERVAL_EXT => Some(found.drawable.swap_interval()),
            _ => None,
        })
    };
    // SAFETY: GLX asks for an open display and a valid pointer.
    unsafe { run(display, Request::QueryDrawable, None, call).inspect(|&value| store(out, value)) };
}

pub(super) unsafe extern "C" fn select_event(display: *mut Display, id: XID, mask: c_ulong) {
    let call = |connection: &_| {
        find(connection, id, None)?.selects_clobber.store(mask & GLX_PBUFFER_CLOBBER_MASK != 0, Relaxed);
        Ok(())
    };
    // SAFETY: GLX asks for an open display.
    unsafe { run(display, Request::SelectEvent, (), call) }
}

pub(super) unsafe extern "C" fn get_selected_event(display: *mut Display, id: XID, out: *mut c_ulong) {
    let call = |connection: &_| Ok(find(connection, id, None)?.selects_clobber.load(Relaxed));
    // SAFETY: GLX asks for an open display and a valid pointer.
    unsafe { store(out, if run(display, Request::QueryDrawable, false, call) { GLX_PBUFFER_CLOBBER_MASK } else { 0 }) }
}

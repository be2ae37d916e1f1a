//! Windows, pixmaps and pbuffers.

use std::ffi::{c_int, c_uint, c_ulong};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use x11_dl::glx::*;
use x11_dl::xlib::{self, Display, XID, XVisualInfo};

use super::config::{self, FbConfig};
use super::error::{BAD_ALLOC, BAD_MATCH, BAD_VALUE, Bad, Error, Request, Result, run};
use super::vendor;
use crate::attributes::{pairs, value_of};
use crate::diagnostics::Failure;
use crate::drawable::{Drawable, MAX_SIZE, Shown};
use crate::handles::{Table, store};
use crate::x11::{self, Connection, Native};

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

#[derive(Clone)]
enum Buffers {
    Native(Native),
    Pbuffer(Arc<Drawable>),
}

pub(super) struct GlxDrawable {
    kind: Kind,
    buffers: Buffers,
    config: &'static FbConfig,
    creator: Arc<Connection>,
    /// The program may select the event that tells of lost contents. It is never sent, as none are lost.
    selects_clobber: AtomicBool,
}

impl GlxDrawable {
    pub(super) fn kind(&self) -> Kind {
        // A GLX window ends with the display that made it, but its X window may be another's.
        if self.kind == Kind::Window && self.creator.display().is_none() { Kind::BareWindow } else { self.kind }
    }

    /// Its buffers, shown over the display that the program has named in this call.
    pub(super) fn over(&self, connection: &Arc<Connection>) -> Arc<Drawable> {
        match &self.buffers {
            Buffers::Native(native) => native.over(connection),
            Buffers::Pbuffer(drawable) => drawable.clone(),
        }
    }
}

/// By server and not by display, because programs use a window through several connections.
static DRAWABLES: Table<GlxDrawable, (Arc<str>, XID)> = Table::new();

/// The server will give the display's identifiers to its next client.
pub(super) fn display_closed(connection: &Connection) {
    let is_last = connection.is_last();
    DRAWABLES.remove_where(|(server, id), _| *server == connection.server && (is_last || connection.owns(*id)));
}

pub(super) fn known(connection: &Connection, id: XID) -> Option<Arc<GlxDrawable>> {
    DRAWABLES.get((connection.server.clone(), id))
}

fn add(
    connection: &Arc<Connection>,
    id: XID,
    kind: Kind,
    config: &'static FbConfig,
    buffers: Buffers,
) -> Arc<GlxDrawable> {
    let added =
        Arc::new(GlxDrawable { kind, buffers, config, creator: connection.clone(), selects_clobber: false.into() });
    DRAWABLES.insert((connection.server.clone(), id), added.clone());
    announce(connection, id);
    added
}

/// libglvnd would otherwise ask the server about it, and raise an X error for a pbuffer or a closed window.
fn announce(connection: &Connection, id: XID) {
    connection.display().inspect(|&display| vendor::announce_drawable(display, id));
}

fn add_window(
    connection: &Arc<Connection>,
    id: XID,
    kind: Kind,
    config: &'static FbConfig,
) -> Result<Arc<GlxDrawable>> {
    // Nothing tells us when an X window is destroyed, so each new window clears the dead ones away.
    DRAWABLES.remove_where(|(server, _), old| *server == connection.server && old.over(connection).is_closed());
    Ok(add(connection, id, kind, config, Buffers::Native(Native::window(connection, id, config.config)?)))
}

/// The configuration that goes with an X window's visual.
fn window_config(connection: &Connection, id: XID, missing: Error) -> Result<&'static FbConfig> {
    let visual = match connection.visual_of(id) {
        Err(Failure::WindowClosed) => return Err(missing),
        other => other?,
    };
    config::of_visual(connection, visual.check()?).ok_or(BAD_MATCH)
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
    announce(connection, id);
    (found.config.is_rgba() == config.is_rgba()).then(|| found.over(connection)).ok_or(BAD_MATCH)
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
            Some(known) if known.kind() != Kind::BareWindow => return Err(BAD_ALLOC),
            Some(bare) => add(connection, id, Kind::Window, bare.config, bare.buffers.clone()),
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
    let (native, id) = (
        Native::pixmap(connection, pixmap, config.config, Shown::FrontAtFlush)?,
        connection.reserve_id(config.screen)?,
    );
    add(connection, id, Kind::Pixmap, config, Buffers::Native(native));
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
        let drawable = Drawable::offscreen((side(GLX_PBUFFER_WIDTH)?, side(GLX_PBUFFER_HEIGHT)?), config.config)?;
        let id = connection.reserve_id(config.screen)?;
        add(connection, id, Kind::Pbuffer, config, Buffers::Pbuffer(drawable));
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
                let Some(known) = known(connection, id).filter(|known| known.kind() == Kind::$kind) else { return Err(bad) };
                DRAWABLES.remove((connection.server.clone(), id));
                if Kind::$kind != Kind::Window {
                    connection.free_id(id);
                }
                // A GLX window ends with its X window.
                if known.over(connection).is_closed() { Err(bad) } else { Ok(()) }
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
            GLX_WIDTH => Some(found.over(connection).size()?.0),
            GLX_HEIGHT => Some(found.over(connection).size()?.1),
            GLX_FBCONFIG_ID | GLX_SCREEN => found.config.attribute(name).map(|value| value as c_uint),
            GLX_PRESERVED_CONTENTS | GLX_MAX_SWAP_INTERVAL_EXT => Some(1),
            GLX_LARGEST_PBUFFER => Some(0),
            GLX_SWAP_INTERVAL_EXT => Some(found.over(connection).swap_interval()),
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

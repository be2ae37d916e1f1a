//! Windows and pbuffers.

use std::ptr::null_mut;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use x11_dl::xlib::XID;

use super::config::{self, EglConfig};
use super::display::{Session, session};
use super::error::{Boolean, Error, Result, answer, attempt, run};
use super::names::*;
use crate::attributes::{pairs, value_of};
use crate::context::{Context, current_drawable, with_current};
use crate::diagnostics::Failure;
use crate::drawable::{Drawable, MAX_SIZE, Unattended};
use crate::handles::{Handle, handle_of};
use crate::x11;

pub(super) struct Surface {
    pub drawable: Arc<Drawable>,
    config: &'static EglConfig,
    /// `None` for a pbuffer.
    window: Option<XID>,
    /// As given at creation.
    attributes: Vec<(i32, i32)>,
    mipmap_level: AtomicI32,
}

pub(super) fn find(session: &Session, surface: Handle) -> Result<Arc<Surface>> {
    session.surfaces.get(surface).ok_or(Error::BadSurface)
}

fn check_attributes(attributes: &[(i32, i32)], is_window: bool) -> Result<()> {
    attributes.iter().try_for_each(|&attribute| match (attribute, is_window) {
        ((GL_COLORSPACE, COLORSPACE_LINEAR) | (VG_COLORSPACE | VG_ALPHA_FORMAT, _), _) => Ok(()),
        ((GL_COLORSPACE, COLORSPACE_SRGB), _) => Err(Error::BadMatch),
        // Only a wish: the context reports that it draws to the back buffer.
        ((RENDER_BUFFER, BACK_BUFFER | SINGLE_BUFFER), true) => Ok(()),
        ((WIDTH | HEIGHT, ..0), false) => Err(Error::BadParameter),
        ((WIDTH | HEIGHT | LARGEST_PBUFFER | MIPMAP_TEXTURE, _), false) => Ok(()),
        ((TEXTURE_FORMAT | TEXTURE_TARGET, NO_TEXTURE), false) => Ok(()),
        _ => Err(Error::BadAttribute),
    })
}

fn add(
    session: &Session,
    config: &'static EglConfig,
    window: Option<XID>,
    attributes: Vec<(i32, i32)>,
    drawable: Arc<Drawable>,
) -> Handle {
    session
        .surfaces
        .insert(handle_of(&drawable), Surface { drawable, config, window, attributes, mipmap_level: 0.into() })
}

fn create_window(display: Handle, config: *const EglConfig, window: XID, attributes: Vec<(i32, i32)>) -> Handle {
    run(null_mut(), || {
        let (session, config) = (session(display)?, config::find(config)?);
        let connection = session.connection.as_ref().ok_or(Error::BadNativeWindow)?;
        session.visual.ok_or(Error::BadMatch)?;
        check_attributes(&attributes, true)?;
        if session.surfaces.entries().iter().any(|(_, surface)| surface.window == Some(window)) {
            return Err(Error::BadAlloc);
        }
        let drawable = x11::window_drawable(connection, window, config.config)?;
        Ok(add(&session, config, Some(window), attributes, drawable))
    })
}

pub(super) unsafe extern "C" fn create_window_surface(
    display: Handle,
    config: *const EglConfig,
    window: XID,
    list: *const i32,
) -> Handle {
    // SAFETY: EGL asks for a list that ends in `EGL_NONE`.
    create_window(display, config, window, unsafe { pairs(list, NONE) })
}

pub(super) unsafe extern "C" fn create_platform_window_surface_ext(
    display: Handle,
    config: *const EglConfig,
    window: *const XID,
    list: *const i32,
) -> Handle {
    // SAFETY: EGL asks for a pointer to a window, and a list that ends in `EGL_NONE`.
    unsafe { create_window(display, config, window.as_ref().map_or(0, |&window| window), pairs(list, NONE)) }
}

pub(super) unsafe extern "C" fn create_platform_window_surface(
    display: Handle,
    config: *const EglConfig,
    window: *const XID,
    list: *const isize,
) -> Handle {
    // SAFETY: EGL asks for a pointer to a window, and a list that ends in `EGL_NONE`.
    let (window, attributes) = unsafe { (window.as_ref().map_or(0, |&window| window), pairs(list, NONE as isize)) };
    create_window(
        display,
        config,
        window,
        attributes.iter().map(|&(name, value)| (name as i32, value as i32)).collect(),
    )
}

pub(super) unsafe extern "C" fn create_pbuffer_surface(
    display: Handle,
    config: *const EglConfig,
    list: *const i32,
) -> Handle {
    run(null_mut(), || {
        // SAFETY: EGL asks for a list that ends in `EGL_NONE`.
        let (session, config, attributes) = (session(display)?, config::find(config)?, unsafe { pairs(list, NONE) });
        check_attributes(&attributes, false)?;
        let [width, height, largest] =
            [WIDTH, HEIGHT, LARGEST_PBUFFER].map(|name| value_of(&attributes, name).unwrap_or(0) as u32);
        if width.max(height) > MAX_SIZE && largest == 0 {
            return Err(Error::BadAlloc);
        }
        let drawable =
            Drawable::offscreen((width.min(MAX_SIZE), height.min(MAX_SIZE)), config.config, Arc::new(Unattended))?;
        Ok(add(&session, config, None, attributes, drawable))
    })
}

/// No configuration has `EGL_PIXMAP_BIT`.
pub(super) extern "C" fn create_pixmap_surface(
    display: Handle,
    config: *const EglConfig,
    _: Handle,
    _: Handle,
) -> Handle {
    run(null_mut(), || session(display).and(config::find(config)).and(Err(Error::BadMatch)))
}

/// The only kind of client buffer is OpenVG's.
pub(super) extern "C" fn create_pbuffer_from_client_buffer(
    display: Handle,
    _: u32,
    _: Handle,
    _: Handle,
    _: Handle,
) -> Handle {
    run(null_mut(), || session(display).and(Err(Error::BadParameter)))
}

/// Also `eglReleaseTexImage`. No configuration can be bound to a texture.
pub(super) extern "C" fn bind_tex_image(display: Handle, surface: Handle, _buffer: i32) -> Boolean {
    attempt(|| Err(find(&*session(display)?, surface)?.window.map_or(Error::BadMatch, |_| Error::BadSurface)))
}

/// A surface that is current lives on until it is released.
pub(super) extern "C" fn destroy_surface(display: Handle, surface: Handle) -> Boolean {
    attempt(|| session(display)?.surfaces.remove(surface).map(drop).ok_or(Error::BadSurface))
}

pub(super) unsafe extern "C" fn query_surface(display: Handle, surface: Handle, name: i32, out: *mut i32) -> Boolean {
    attempt(|| {
        let surface = find(&*session(display)?, surface)?;
        let given_or = |default| value_of(&surface.attributes, name).unwrap_or(default);
        let value = match name {
            CONFIG_ID => surface.config.id,
            WIDTH => surface.drawable.size()?.0 as i32,
            HEIGHT => surface.drawable.size()?.1 as i32,
            // These leave the answer as it was for a window.
            LARGEST_PBUFFER | TEXTURE_FORMAT..=MIPMAP_LEVEL if surface.window.is_some() => return Ok(()),
            LARGEST_PBUFFER | MIPMAP_TEXTURE => given_or(0),
            TEXTURE_FORMAT | TEXTURE_TARGET => NO_TEXTURE,
            MIPMAP_LEVEL => surface.mipmap_level.load(Relaxed),
            RENDER_BUFFER => given_or(BACK_BUFFER),
            GL_COLORSPACE => COLORSPACE_LINEAR,
            VG_COLORSPACE => given_or(COLORSPACE_SRGB),
            VG_ALPHA_FORMAT => given_or(VG_ALPHA_FORMAT_NONPRE),
            HORIZONTAL_RESOLUTION | VERTICAL_RESOLUTION | PIXEL_ASPECT_RATIO => UNKNOWN,
            SWAP_BEHAVIOR => BUFFER_DESTROYED,
            MULTISAMPLE_RESOLVE => MULTISAMPLE_RESOLVE_DEFAULT,
            _ => return Err(Error::BadAttribute),
        };
        // SAFETY: EGL asks for a valid pointer.
        unsafe { answer(out, value) }
    })
}

pub(super) extern "C" fn surface_attrib(display: Handle, surface: Handle, name: i32, value: i32) -> Boolean {
    attempt(|| {
        let surface = find(&*session(display)?, surface)?;
        match (name, value) {
            (MIPMAP_LEVEL, _) => surface.mipmap_level.store(value, Relaxed),
            (SWAP_BEHAVIOR, BUFFER_DESTROYED) | (MULTISAMPLE_RESOLVE, MULTISAMPLE_RESOLVE_DEFAULT) => {}
            (SWAP_BEHAVIOR, BUFFER_PRESERVED) | (MULTISAMPLE_RESOLVE, MULTISAMPLE_RESOLVE_BOX) => {
                return Err(Error::BadMatch);
            }
            (SWAP_BEHAVIOR | MULTISAMPLE_RESOLVE, _) => return Err(Error::BadParameter),
            _ => return Err(Error::BadAttribute),
        }
        Ok(())
    })
}

/// The surface, which must be the one that the calling thread draws to.
fn find_current(session: &Session, surface: Handle) -> Result<Arc<Surface>> {
    let surface = find(session, surface)?;
    let is_current = current_drawable().is_some_and(|current| Arc::ptr_eq(&current, &surface.drawable));
    is_current.then_some(surface).ok_or(Error::BadSurface)
}

pub(super) extern "C" fn swap_buffers(display: Handle, surface: Handle) -> Boolean {
    attempt(|| {
        let surface = find_current(&*session(display)?, surface)?;
        let drawable = &surface.drawable;
        // A pbuffer keeps its picture, but the frame still counts.
        Ok(with_current(
            |gl| if surface.window.is_some() { drawable.swap_buffers(gl) } else { drawable.end_frame(gl) },
        )?)
    })
}

pub(super) extern "C" fn swap_interval(display: Handle, interval: i32) -> Boolean {
    attempt(|| {
        session(display)?;
        let targets = Context::current().ok_or(Error::BadContext)?.targets().ok_or(Error::BadSurface)?;
        targets.draw.set_swap_interval(interval.max(0) as u32);
        Ok(())
    })
}

pub(super) extern "C" fn copy_buffers(display: Handle, surface: Handle, pixmap: XID) -> Boolean {
    attempt(|| {
        let session = session(display)?;
        let surface = find_current(&session, surface)?;
        let connection = session.connection.as_ref().ok_or(Error::BadNativePixmap)?;
        with_current(|gl| gl.map_or(Ok(()), |gl| gl.submit())).map_err(Failure::from)?;
        let picture = surface.drawable.framebuffer.back_picture().map_err(Failure::from)?;
        x11::put_picture(connection, pixmap, picture).map_err(|_| Error::BadNativePixmap)
    })
}

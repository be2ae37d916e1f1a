//! Windows, pixmaps and pbuffers.

use std::ptr::null_mut;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use x11_dl::xlib::XID;

use super::config::{self, EglConfig};
use super::display::{Session, session};
use super::error::{Boolean, Error, Result, answer, attempt, run};
use super::names::*;
use crate::attributes::{pairs, value_of};
use crate::context::{self, Context, current_drawable, with_current};
use crate::diagnostics::Failure;
use crate::drawable::{Drawable, MAX_SIZE, Shown};
use crate::handles::{Handle, handle_of};
use crate::wayland;
use crate::x11::{self, Native};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// On Wayland, the address of a `wl_egl_window`.
    Window(XID),
    Pixmap(XID),
    Pbuffer,
}

pub(super) struct Surface {
    pub drawable: Arc<Drawable>,
    config: &'static EglConfig,
    kind: Kind,
    _wayland: Option<wayland::Window>,
    /// As given at creation.
    attributes: Vec<(i32, i32)>,
    mipmap_level: AtomicI32,
    /// What the program has asked for. A swap keeps the back buffer either way.
    swap_behavior: AtomicI32,
}

pub(super) fn find(session: &Session, surface: Handle) -> Result<Arc<Surface>> {
    session.surfaces.get(surface).ok_or(Error::BadSurface)
}

/// The buffer that a context bound to `drawable` says it draws to.
pub(super) fn render_buffer(session: &Session, drawable: &Arc<Drawable>) -> i32 {
    let is_pixmap = session.surfaces.get(handle_of(drawable)).is_some_and(|it| matches!(it.kind, Kind::Pixmap(_)));
    if is_pixmap { SINGLE_BUFFER } else { BACK_BUFFER }
}

fn check_attributes(attributes: &[(i32, i32)], kind: Kind) -> Result<()> {
    attributes.iter().try_for_each(|&attribute| match (attribute, kind) {
        ((GL_COLORSPACE, COLORSPACE_LINEAR) | (VG_COLORSPACE | VG_ALPHA_FORMAT, _), _) => Ok(()),
        ((GL_COLORSPACE, COLORSPACE_SRGB), _) => crate::version::offers_srgb().then_some(()).ok_or(Error::BadMatch),
        // Only a wish: the context reports that it draws to the back buffer.
        ((RENDER_BUFFER, BACK_BUFFER | SINGLE_BUFFER), Kind::Window(_)) => Ok(()),
        ((WIDTH | HEIGHT, ..0), Kind::Pbuffer) => Err(Error::BadParameter),
        ((WIDTH | HEIGHT | LARGEST_PBUFFER | MIPMAP_TEXTURE, _), Kind::Pbuffer) => Ok(()),
        ((TEXTURE_FORMAT | TEXTURE_TARGET, NO_TEXTURE), Kind::Pbuffer) => Ok(()),
        _ => Err(Error::BadAttribute),
    })
}

/// Makes a list of `EGLint`s or of `EGLAttrib`s into a surface.
///
/// # Safety
/// `list` is null or ends in `EGL_NONE`. On Wayland, a window is null or valid.
unsafe fn create<T: Copy + PartialEq + From<i16> + TryInto<i32>>(
    display: Handle,
    config: *const EglConfig,
    kind: impl FnOnce(&Session) -> Kind,
    list: *const T,
) -> Handle {
    run(null_mut(), || {
        let session = session(display)?;
        let kind = kind(&session);
        // SAFETY: the caller's promise.
        let given = unsafe { pairs(list, T::from(NONE as i16)) }.into_iter();
        let narrowed = given.map(|(name, value)| name.try_into().ok().zip(value.try_into().ok()));
        let attributes: Vec<_> = narrowed.collect::<Option<_>>().ok_or(Error::BadAttribute)?;
        check_attributes(&attributes, kind)?;
        let (_wayland, drawable) = match (kind, &session.wayland) {
            (Kind::Window(native), Some(display)) => {
                // SAFETY: the caller's promise.
                let made = unsafe { wayland::Window::new(display, native as Handle, buffers_of(config, &attributes)?) };
                made.map(|(window, drawable)| (Some(window), drawable))?
            }
            (Kind::Pixmap(_), Some(_)) => return Err(Error::BadParameter),
            _ => (None, new_drawable(&session, config, kind, &attributes)?),
        };
        let (mipmap_level, swap_behavior) = (0.into(), BUFFER_DESTROYED.into());
        let surface = Surface {
            drawable,
            config: config::find(config)?,
            kind,
            _wayland,
            attributes,
            mipmap_level,
            swap_behavior,
        };
        Ok(session.surfaces.insert(handle_of(&surface.drawable), surface))
    })
}

/// Those of a surface with these attributes.
fn buffers_of(config: *const EglConfig, attributes: &[(i32, i32)]) -> Result<gouraud::Config> {
    let mut buffers = config::find(config)?.config;
    buffers.srgb = value_of(attributes, GL_COLORSPACE) == Some(COLORSPACE_SRGB);
    Ok(buffers)
}

fn new_drawable(
    session: &Session,
    config: *const EglConfig,
    kind: Kind,
    attributes: &[(i32, i32)],
) -> Result<Arc<Drawable>> {
    if kind != Kind::Pbuffer && session.surfaces.entries().iter().any(|(_, surface)| surface.kind == kind) {
        return Err(Error::BadAlloc);
    }
    let config = buffers_of(config, attributes);
    let fitting =
        |(width, height): (u32, u32)| (width.max(height) <= MAX_SIZE).then_some((width, height)).ok_or(Error::BadAlloc);
    Ok(match (kind, &session.connection) {
        (Kind::Window(_), None) => return Err(Error::BadNativeWindow),
        (Kind::Pixmap(_), None) => return Err(Error::BadNativePixmap),
        (Kind::Window(_) | Kind::Pixmap(_), _) if session.visual.is_none() => return Err(Error::BadMatch),
        (Kind::Window(window), Some(connection)) => Native::window(connection, window, config?)?.over(connection),
        (Kind::Pixmap(pixmap), Some(connection)) => {
            let (size, true) = session.describe_pixmap(pixmap)? else { return Err(Error::BadMatch) };
            fitting(size)?;
            // EGL's contexts all draw to a back buffer, so that is the one a pixmap stands for.
            Native::pixmap(connection, pixmap, config?, Shown::BackAtFlush)?.over(connection)
        }
        (Kind::Pbuffer, _) => {
            let value = |name| value_of(attributes, name).unwrap_or(0) as u32;
            let side = |name| if value(LARGEST_PBUFFER) == 0 { value(name) } else { value(name).min(MAX_SIZE) };
            Drawable::offscreen(fitting((side(WIDTH), side(HEIGHT)))?, config?)?
        }
    })
}

/// The three ways to name a window or pixmap: by value, and by pointer with either type of list.
macro_rules! native_creators {
    ($kind:ident: $by_value:ident, $by_pointer:ident) => {
        pub(super) unsafe extern "C" fn $by_value(
            display: Handle,
            config: *const EglConfig,
            id: XID,
            list: *const i32,
        ) -> Handle {
            // SAFETY: EGL asks for a list that ends in `EGL_NONE`.
            unsafe { create(display, config, |_| Kind::$kind(id), list) }
        }

        pub(super) unsafe extern "C" fn $by_pointer<T: Copy + PartialEq + From<i16> + TryInto<i32>>(
            display: Handle,
            config: *const EglConfig,
            id: *const XID,
            list: *const T,
        ) -> Handle {
            // SAFETY: EGL asks for a pointer to an identifier or to a `wl_egl_window`, and a list that ends in `EGL_NONE`.
            unsafe {
                let kind = |session: &Session| match session.wayland {
                    Some(_) => Kind::$kind(id as XID),
                    None => Kind::$kind(id.as_ref().map_or(0, |&id| id)),
                };
                create(display, config, kind, list)
            }
        }
    };
}

native_creators!(Window: create_window_surface, create_platform_window_surface);
native_creators!(Pixmap: create_pixmap_surface, create_platform_pixmap_surface);

pub(super) unsafe extern "C" fn create_pbuffer_surface(
    display: Handle,
    config: *const EglConfig,
    list: *const i32,
) -> Handle {
    // SAFETY: EGL asks for a list that ends in `EGL_NONE`.
    unsafe { create(display, config, |_| Kind::Pbuffer, list) }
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
    attempt(|| match find(&*session(display)?, surface)?.kind {
        Kind::Pbuffer => Err(Error::BadMatch),
        _ => Err(Error::BadSurface),
    })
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
            // These leave the answer as it was, except for a pbuffer.
            LARGEST_PBUFFER | TEXTURE_FORMAT..=MIPMAP_LEVEL if surface.kind != Kind::Pbuffer => return Ok(()),
            LARGEST_PBUFFER | MIPMAP_TEXTURE => given_or(0),
            TEXTURE_FORMAT | TEXTURE_TARGET => NO_TEXTURE,
            MIPMAP_LEVEL => surface.mipmap_level.load(Relaxed),
            RENDER_BUFFER if matches!(surface.kind, Kind::Pixmap(_)) => SINGLE_BUFFER,
            RENDER_BUFFER => given_or(BACK_BUFFER),
            GL_COLORSPACE => given_or(COLORSPACE_LINEAR),
            VG_COLORSPACE => given_or(COLORSPACE_SRGB),
            VG_ALPHA_FORMAT => given_or(VG_ALPHA_FORMAT_NONPRE),
            HORIZONTAL_RESOLUTION | VERTICAL_RESOLUTION | PIXEL_ASPECT_RATIO => UNKNOWN,
            SWAP_BEHAVIOR => surface.swap_behavior.load(Relaxed),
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
            (SWAP_BEHAVIOR, BUFFER_DESTROYED | BUFFER_PRESERVED) => surface.swap_behavior.store(value, Relaxed),
            (MULTISAMPLE_RESOLVE, MULTISAMPLE_RESOLVE_DEFAULT) => {}
            (MULTISAMPLE_RESOLVE, MULTISAMPLE_RESOLVE_BOX) => return Err(Error::BadMatch),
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
        Ok(match surface.kind {
            Kind::Window(_) => context::swap_buffers(&surface.drawable),
            // The others keep their picture, but the frame still counts.
            _ => with_current(|mut gl| {
                gl.as_mut().map_or(Ok(()), |gl| gl.submit())?;
                surface.drawable.count_swap(gl)
            }),
        }?)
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
        x11::put_picture(connection, pixmap, &picture).map_err(|_| Error::BadNativePixmap)
    })
}

//! The configurations, which are the same on every display.

use std::sync::LazyLock;

use gouraud::Config;
use x11_dl::xlib;

use super::display::{Session, session};
use super::error::{Boolean, Error, Result, answer, attempt};
use super::names::*;
use crate::attributes::{pairs, value_of};
use crate::choice::Match::{AtLeast, Exact, Ignored, Mask};
use crate::choice::{DONT_CARE, Request, Rule, bits, relax_depth, rgba_configs};
use crate::drawable::MAX_SIZE;
use crate::handles::Handle;
use crate::refusal::refuse;

/// Table 3.4 of the EGL 1.5 specification.
const RULES: &[Rule] = &[
    (CONFIG_ID, Exact, DONT_CARE),
    (BUFFER_SIZE, AtLeast, 0),
    (RED_SIZE, AtLeast, 0),
    (GREEN_SIZE, AtLeast, 0),
    (BLUE_SIZE, AtLeast, 0),
    (LUMINANCE_SIZE, AtLeast, 0),
    (ALPHA_SIZE, AtLeast, 0),
    (ALPHA_MASK_SIZE, AtLeast, 0),
    (DEPTH_SIZE, AtLeast, 0),
    (STENCIL_SIZE, AtLeast, 0),
    (SAMPLE_BUFFERS, AtLeast, 0),
    (SAMPLES, AtLeast, 0),
    (BIND_TO_TEXTURE_RGB, Exact, DONT_CARE),
    (BIND_TO_TEXTURE_RGBA, Exact, DONT_CARE),
    (COLOR_BUFFER_TYPE, Exact, RGB_BUFFER),
    (COLOR_COMPONENT_TYPE, Exact, COLOR_COMPONENT_TYPE_FIXED),
    (CONFIG_CAVEAT, Exact, DONT_CARE),
    (CONFORMANT, Mask, 0),
    (LEVEL, Exact, 0),
    (MATCH_NATIVE_PIXMAP, Ignored, NONE),
    (MAX_SWAP_INTERVAL, Exact, DONT_CARE),
    (MIN_SWAP_INTERVAL, Exact, DONT_CARE),
    (NATIVE_RENDERABLE, Exact, DONT_CARE),
    (NATIVE_VISUAL_TYPE, Exact, DONT_CARE),
    (RENDERABLE_TYPE, Mask, OPENGL_ES_BIT),
    (SURFACE_TYPE, Mask, WINDOW_BIT),
    (TRANSPARENT_TYPE, Exact, NONE),
    (TRANSPARENT_RED_VALUE, Ignored, 0),
    (TRANSPARENT_GREEN_VALUE, Ignored, 0),
    (TRANSPARENT_BLUE_VALUE, Ignored, 0),
    (MAX_PBUFFER_WIDTH, Ignored, 0),
    (MAX_PBUFFER_HEIGHT, Ignored, 0),
    (MAX_PBUFFER_PIXELS, Ignored, 0),
    (NATIVE_VISUAL_ID, Ignored, 0),
];

/// An `EGLConfig` is the address of one of these.
pub(super) struct EglConfig {
    pub id: i32,
    pub config: Config,
}

/// In the order that `eglChooseConfig` sorts by. Each size is either none or one value, so a size that was asked for is
/// equal in all matches, and that order comes down to "least of everything".
static CONFIGS: LazyLock<Vec<EglConfig>> = LazyLock::new(|| {
    let mut configs: Vec<_> = rgba_configs().filter(|config| config.double_buffered && !config.accum).collect();
    configs.sort_by_key(|config| (config.alpha, config.samples, config.depth, config.stencil));
    (1..).zip(configs).map(|(id, config)| EglConfig { id, config }).collect()
});

pub(super) fn find(handle: *const EglConfig) -> Result<&'static EglConfig> {
    CONFIGS.iter().find(|&config| std::ptr::eq(config, handle)).ok_or(Error::BadConfig)
}

impl EglConfig {
    /// Desktop programs ask for OpenGL ES 1, the default, and get away with it because Mesa's configurations do both.
    /// One that means it is refused later, at `eglBindAPI` or `eglCreateContext`.
    fn matched_as(&self, session: &Session, name: i32) -> Option<i32> {
        if matches!(name, RENDERABLE_TYPE | CONFORMANT) {
            Some(OPENGL_BIT | OPENGL_ES_BIT)
        } else {
            self.attribute(session, name)
        }
    }

    fn attribute(&self, session: &Session, name: i32) -> Option<i32> {
        let (config, is_x11, multisampled) = (&self.config, session.visual.is_some(), self.config.samples > 1);
        let native_kinds = bits(is_x11, WINDOW_BIT | PIXMAP_BIT) | bits(session.wayland.is_some(), WINDOW_BIT);
        Some(match name {
            CONFIG_ID => self.id,
            BUFFER_SIZE => 24 + bits(config.alpha, 8),
            RED_SIZE | GREEN_SIZE | BLUE_SIZE => 8,
            ALPHA_SIZE => bits(config.alpha, 8),
            DEPTH_SIZE => bits(config.depth, 24),
            STENCIL_SIZE => bits(config.stencil, 8),
            SAMPLE_BUFFERS => multisampled.into(),
            SAMPLES => bits(multisampled, config.samples as i32),
            COLOR_BUFFER_TYPE => RGB_BUFFER,
            COLOR_COMPONENT_TYPE => COLOR_COMPONENT_TYPE_FIXED,
            CONFORMANT | RENDERABLE_TYPE => OPENGL_BIT,
            SURFACE_TYPE => PBUFFER_BIT | SWAP_BEHAVIOR_PRESERVED_BIT | native_kinds,
            NATIVE_RENDERABLE => is_x11.into(),
            NATIVE_VISUAL_ID => session.visual.unwrap_or(0) as i32,
            NATIVE_VISUAL_TYPE if is_x11 => xlib::TrueColor,
            NATIVE_VISUAL_TYPE | CONFIG_CAVEAT | TRANSPARENT_TYPE => NONE,
            MAX_PBUFFER_WIDTH | MAX_PBUFFER_HEIGHT => MAX_SIZE as i32,
            MAX_PBUFFER_PIXELS => (MAX_SIZE * MAX_SIZE) as i32,
            MAX_SWAP_INTERVAL => 1,
            MIN_SWAP_INTERVAL | LEVEL | LUMINANCE_SIZE | ALPHA_MASK_SIZE => 0,
            BIND_TO_TEXTURE_RGB | BIND_TO_TEXTURE_RGBA | TRANSPARENT_BLUE_VALUE..=TRANSPARENT_RED_VALUE => 0,
            _ => return None,
        })
    }
}

/// Writes as many of `configs` as there is room for, or only counts them if `out` is null.
///
/// # Safety
/// `out` is null or has `room` elements, and `count` is null or valid for a write.
unsafe fn hand_out(
    configs: impl Iterator<Item = &'static EglConfig>,
    out: *mut *const EglConfig,
    room: i32,
    count: *mut i32,
) -> Result<()> {
    let room = if out.is_null() { usize::MAX } else { room.max(0) as usize };
    let configs: Vec<*const EglConfig> = configs.take(room).map(std::ptr::from_ref).collect();
    // SAFETY: the caller's promise.
    unsafe {
        answer(count, configs.len() as i32)?;
        if !out.is_null() {
            out.copy_from_nonoverlapping(configs.as_ptr(), configs.len());
        }
    }
    Ok(())
}

pub(super) unsafe extern "C" fn get_configs(
    display: Handle,
    out: *mut *const EglConfig,
    room: i32,
    count: *mut i32,
) -> Boolean {
    // SAFETY: EGL asks for valid pointers.
    attempt(|| session(display).and_then(|_| unsafe { hand_out(CONFIGS.iter(), out, room, count) }))
}

pub(super) unsafe extern "C" fn choose_config(
    display: Handle,
    list: *const i32,
    out: *mut *const EglConfig,
    room: i32,
    count: *mut i32,
) -> Boolean {
    attempt(|| {
        // SAFETY: EGL asks for a list that ends in `EGL_NONE`.
        let (session, given) = (session(display)?, unsafe { pairs(list, NONE) });
        let relax = |&(name, value): &_| match (name, value) {
            (DEPTH_SIZE, bits) => (name, relax_depth(bits)),
            // That is Mesa's least interval, and ours can be set to it.
            (MIN_SWAP_INTERVAL, 1) => (name, DONT_CARE),
            _ => (name, value),
        };
        let request = Request::new(RULES, given.iter().map(relax).collect());
        if request.has_stray_attribute() {
            return Err(Error::BadAttribute);
        }
        if value_of(&given, RENDERABLE_TYPE).is_some_and(|apis| apis != DONT_CARE && apis & OPENGL_ES2_OR_3_BIT != 0) {
            refuse("OpenGL ES 2 or 3");
        }
        let suits_pixmap = match value_of(&given, MATCH_NATIVE_PIXMAP) {
            None | Some(NONE) => true,
            Some(pixmap) => session.describe_pixmap(pixmap as xlib::XID)?.1,
        };
        let matches = CONFIGS
            .iter()
            .filter(|config| suits_pixmap && request.accepts(CONFIG_ID, |name| config.matched_as(&session, name)));
        // SAFETY: EGL asks for valid pointers.
        unsafe { hand_out(matches, out, room, count) }
    })
}

pub(super) unsafe extern "C" fn get_config_attrib(
    display: Handle,
    config: *const EglConfig,
    name: i32,
    out: *mut i32,
) -> Boolean {
    attempt(|| {
        let session = session(display)?;
        let value = find(config)?.attribute(&session, name);
        // SAFETY: EGL asks for a valid pointer.
        unsafe { answer(out, value.ok_or(Error::BadAttribute)?) }
    })
}

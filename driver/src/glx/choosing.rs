//! The calls that list, choose and describe visuals and frame buffer configurations.

use std::ffi::c_int;
use std::ptr::{null, null_mut};

use x11_dl::glx::*;
use x11_dl::xlib::{Display, XVisualInfo};

use super::config::{self, FbConfig};
use super::error::{Request::GetFBConfigs, run};
use super::vendor;
use crate::attributes::pairs;
use crate::handles::store;
use crate::x11::Connection;

/// A configuration's visual, for the program to `XFree`.
fn visual_info(connection: &Connection, config: &'static FbConfig) -> *mut XVisualInfo {
    let info = connection.visual_info(config.screen, config.visual);
    config::note_visual_info(info, config);
    info
}

/// Reads `glXChooseVisual`'s list, whose switches have no value, as a request for configurations.
///
/// # Safety
/// `list` is null or ends in `None`.
unsafe fn visual_request(mut list: *const c_int) -> Vec<(c_int, c_int)> {
    let mut request = vec![(GLX_DOUBLEBUFFER, 0)];
    let mut next = || {
        // SAFETY: the loop below stops at the list's end.
        let value = unsafe { list.as_ref() }.map_or(0, |&value| value);
        list = list.wrapping_add(1);
        value
    };
    loop {
        match next() {
            0 => return request,
            // No visual is for colour indexes, so as in Mesa a request without `GLX_RGBA` gets an RGBA one too.
            GLX_USE_GL | GLX_RGBA => {}
            switch @ (GLX_DOUBLEBUFFER | GLX_STEREO) => request.push((switch, 1)),
            name => request.push((name, next())),
        }
    }
}

pub(super) unsafe extern "C" fn choose_visual(
    display: *mut Display,
    screen: c_int,
    list: *const c_int,
) -> *mut XVisualInfo {
    // SAFETY: GLX asks for a list that ends in `None`.
    let request = unsafe { visual_request(list) };
    let call = |connection: &_| {
        let mut matches = config::choose(config::of_screen(connection, screen), &request);
        matches.retain(|config| config.visual != 0);
        let best = matches.into_iter().min_by_key(|config| (config.look, !config.owns_visual));
        Ok(best.map_or(null_mut(), |config| visual_info(connection, config)))
    };
    // SAFETY: GLX asks for an open display.
    unsafe { run(display, GetFBConfigs, null_mut(), |connection| call(&**connection)) }
}

pub(super) unsafe extern "C" fn get_config(
    display: *mut Display,
    visual: *const XVisualInfo,
    name: c_int,
    out: *mut c_int,
) -> c_int {
    // SAFETY: GLX asks for an open display and valid pointers.
    unsafe {
        let config = get_fb_config_from_visual(display, visual);
        if config.is_null() {
            store(out, 0);
            return if name == GLX_USE_GL { 0 } else { GLX_BAD_VISUAL };
        }
        let status = get_fb_config_attrib(display, config, name, out);
        if name == GLX_VISUAL_ID {
            store(out, (*visual).visualid as c_int);
        }
        status
    }
}

pub(super) unsafe extern "C" fn get_fb_config_from_visual(
    display: *mut Display,
    visual: *const XVisualInfo,
) -> *const FbConfig {
    // SAFETY: GLX asks for an open display and a valid pointer.
    unsafe {
        run(display, GetFBConfigs, null(), |connection| {
            let config = visual.as_ref().and_then(|visual| config::of_visual_info(connection, visual));
            Ok(config.map_or(null(), |config| vendor::announce_config(display, config)))
        })
    }
}

pub(super) unsafe extern "C" fn get_fb_configs(
    display: *mut Display,
    screen: c_int,
    count: *mut c_int,
) -> *mut *const FbConfig {
    // SAFETY: GLX asks for an open display and a valid pointer.
    unsafe { list_configs(display, screen, count, |all| all.iter().collect()) }
}

pub(super) unsafe extern "C" fn choose_fb_config(
    display: *mut Display,
    screen: c_int,
    list: *const c_int,
    count: *mut c_int,
) -> *mut *const FbConfig {
    // SAFETY: GLX asks for an open display, a list that ends in `None` and a valid pointer.
    unsafe {
        let request = pairs(list, 0);
        list_configs(display, screen, count, |all| config::choose(all, &request))
    }
}

/// Hands the program an array to `XFree`, or null if it would be empty.
///
/// # Safety
/// `display` is open, and `count` is null or valid for a write.
unsafe fn list_configs(
    display: *mut Display,
    screen: c_int,
    count: *mut c_int,
    select: impl FnOnce(&'static [FbConfig]) -> Vec<&'static FbConfig>,
) -> *mut *const FbConfig {
    // SAFETY: the caller's promise. The array has room for each configuration, and `XFree` is `free`.
    unsafe {
        store(count, 0);
        run(display, GetFBConfigs, null_mut(), |connection| {
            let configs = select(config::of_screen(connection, screen));
            let array: *mut *const FbConfig =
                if configs.is_empty() { null_mut() } else { libc::malloc(size_of_val(&configs[..])).cast() };
            if !array.is_null() {
                for (position, config) in configs.iter().enumerate() {
                    array.add(position).write(vendor::announce_config(display, config));
                }
                store(count, configs.len() as c_int);
            }
            Ok(array)
        })
    }
}

pub(super) unsafe extern "C" fn get_fb_config_attrib(
    _: *mut Display,
    config: *const FbConfig,
    name: c_int,
    out: *mut c_int,
) -> c_int {
    let Ok(config) = config::find(config) else { return GLX_BAD_VISUAL };
    let Some(value) = config.attribute(name) else { return GLX_BAD_ATTRIBUTE };
    // SAFETY: GLX asks for a valid pointer.
    unsafe { store(out, value) };
    0
}

pub(super) unsafe extern "C" fn get_visual_from_fb_config(
    display: *mut Display,
    config: *const FbConfig,
) -> *mut XVisualInfo {
    // SAFETY: GLX asks for an open display.
    unsafe { run(display, GetFBConfigs, null_mut(), |connection| Ok(visual_info(connection, config::find(config)?))) }
}

//! Presses keys and buttons through the XTEST extension, on the display of a test.
//!
//! The requests use the program's own connection, and end in a round trip. So the events are in its queue before its
//! next frame starts.

use gouraud_settings::input::{Press, SHIFT};
use x11rb::connection::Connection as _;
use x11rb::errors::ReplyOrIdError;
use x11rb::protocol::xproto::{self, AutoRepeatMode, ChangeKeyboardControlAux, ConnectionExt, InputFocus, Window};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::xcb_ffi::XCBConnection;
use x11rb::{CURRENT_TIME, NONE};

use crate::input::Stroke;

type Result<T = ()> = std::result::Result<T, ReplyOrIdError>;

pub(super) fn send(xcb: &XCBConnection, window: Window, strokes: &[Stroke]) -> Result {
    // A held key would repeat by the real clock.
    xcb.change_keyboard_control(&ChangeKeyboardControlAux::new().auto_repeat_mode(AutoRepeatMode::OFF))?.check()?;
    let root = xcb.query_tree(window)?.reply()?.root;
    focus(xcb, window, root)?;
    let fake = |kind, detail, [x, y]: [i16; 2]| -> Result {
        Ok(xcb.xtest_fake_input(kind, detail, CURRENT_TIME, root, x, y, 0)?.check()?)
    };
    for Stroke { press, is_down, .. } in strokes {
        match (press, is_down) {
            (Press::Keys(symbols), true) => {
                key_codes(xcb, symbols)?
                    .into_iter()
                    .try_for_each(|code| fake(xproto::KEY_PRESS_EVENT, code, [0; 2]))?;
            }
            (Press::Keys(symbols), false) => {
                let mut codes = key_codes(xcb, symbols)?.into_iter().rev();
                codes.try_for_each(|code| fake(xproto::KEY_RELEASE_EVENT, code, [0; 2]))?;
            }
            (&Press::Button(button, [x, y]), true) => {
                let on_screen = xcb.translate_coordinates(window, root, x, y)?.reply()?;
                fake(xproto::MOTION_NOTIFY_EVENT, 0, [on_screen.dst_x, on_screen.dst_y])?;
                fake(xproto::BUTTON_PRESS_EVENT, button, [0; 2])?;
            }
            (&Press::Button(button, _), false) => fake(xproto::BUTTON_RELEASE_EVENT, button, [0; 2])?,
        }
    }
    xcb.get_input_focus()?.reply()?;
    Ok(())
}

/// Does a window manager's job, unless the program has: gives the keyboard to the top-level window around `window`.
fn focus(xcb: &XCBConnection, mut window: Window, root: Window) -> Result {
    if ![NONE, InputFocus::POINTER_ROOT.into()].contains(&xcb.get_input_focus()?.reply()?.focus) {
        return Ok(());
    }
    while let parent = xcb.query_tree(window)?.reply()?.parent
        && ![root, NONE].contains(&parent)
    {
        window = parent;
    }
    // It fails for a hidden window.
    xcb.set_input_focus(InputFocus::POINTER_ROOT, window, CURRENT_TIME)?.ignore_error();
    Ok(())
}

/// The keys that make these symbols, with shift before one that needs it.
fn key_codes(xcb: &XCBConnection, symbols: &[u32]) -> Result<Vec<u8>> {
    let (first, last) = (xcb.setup().min_keycode, xcb.setup().max_keycode);
    let map = xcb.get_keyboard_mapping(first, last - first + 1)?.reply()?;
    let find = |symbol: u32, level: usize| {
        let mut keys = (first..=last).zip(map.keysyms.chunks(map.keysyms_per_keycode.max(1).into()));
        keys.find(|(_, levels)| levels.get(level) == Some(&symbol)).map(|(code, _)| code)
    };
    let codes = symbols.iter().flat_map(|&symbol| match find(symbol, 0) {
        None => [find(SHIFT, 0), find(symbol, 1)],
        plain => [plain, None],
    });
    Ok(codes.flatten().collect())
}

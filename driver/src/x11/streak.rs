//! Tells when a program is only animating, so that its swaps need not wait until the frame is on the screen.
//!
//! GLX does not promise that they do. But with Mesa's software renderer they do, and programs read their window or draw
//! on it right after a swap. So we watch what Xlib sends: a request that could touch a window's picture is held back
//! until the frame is there, and the next swaps wait again.

use std::ffi::{c_char, c_long};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::time::{Duration, Instant};

use x11_dl::xlib::{Display, XExtCodes};
use x11rb::protocol::xproto::*;

use crate::overlap;

/// A streak is this many swaps, with no longer pause between two.
const LEAST_SWAPS: u32 = 8;
const LONGEST_PAUSE: Duration = Duration::from_millis(500);

/// How often the program has sent requests that could touch a window's picture.
static DISTURBANCES: AtomicU32 = AtomicU32::new(0);
/// The server listens to the program alone.
static IS_GRABBED: AtomicBool = AtomicBool::new(false);

/// The latest swaps of one window.
#[derive(Default)]
pub(super) struct Streak {
    swaps: u32,
    /// When the last was, and the disturbances by then.
    last: Option<(Instant, u32)>,
}

impl Streak {
    /// Xlib must have sent all that the program has asked for.
    pub(super) fn count_swap(&mut self) {
        self.swaps = if self.is_unbroken() { self.swaps.saturating_add(1) } else { 0 };
        self.last = Some((Instant::now(), DISTURBANCES.load(Relaxed)));
    }

    pub(super) fn is_on(&self) -> bool {
        self.swaps >= LEAST_SWAPS && self.is_unbroken()
    }

    fn is_unbroken(&self) -> bool {
        let is_recent =
            |(time, seen): (Instant, _)| time.elapsed() < LONGEST_PAUSE && seen == DISTURBANCES.load(Relaxed);
        self.last.is_some_and(is_recent) && !IS_GRABBED.load(Relaxed)
    }
}

/// For `XESetBeforeFlush`.
pub(super) unsafe extern "C" fn before_flush(_: *mut Display, _: *mut XExtCodes, data: *const c_char, length: c_long) {
    // SAFETY: Xlib is about to send these bytes.
    if disturbs(unsafe { std::slice::from_raw_parts(data.cast(), length as usize) }) {
        DISTURBANCES.fetch_add(1, Relaxed);
        overlap::wait();
    }
}

/// Whether any of the requests could read or change a window's picture. A long request comes in pieces, which count as such.
fn disturbs(mut requests: &[u8]) -> bool {
    const FIRST_OF_EXTENSIONS: u8 = 128;
    let mut disturbs = false;
    while let [opcode, _, first, second, ..] = *requests {
        let length = 4 * usize::from(u16::from_ne_bytes([first, second]));
        let Some(rest) = requests.get(length..).filter(|_| length > 0) else { return true };
        if matches!((opcode, length), (GRAB_SERVER_REQUEST | UNGRAB_SERVER_REQUEST, 4)) {
            IS_GRABBED.store(opcode == GRAB_SERVER_REQUEST, Relaxed);
        }
        disturbs |= matches!(
            opcode,
            DESTROY_WINDOW_REQUEST..=CIRCULATE_WINDOW_REQUEST
                | GRAB_SERVER_REQUEST
                | CLEAR_AREA_REQUEST..=IMAGE_TEXT16_REQUEST
                | FIRST_OF_EXTENSIONS..
        );
        requests = rest;
    }
    disturbs
}

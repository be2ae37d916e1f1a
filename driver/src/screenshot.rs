//! `gouraud run --screenshot`: counts frames, saves one and ends the program.

use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use gouraud::Framebuffer;
use gouraud_settings::variables;

use crate::diagnostics::{Failure, Result, say};
use crate::version;

struct Order {
    file: PathBuf,
    frame: u64,
}

static ORDER: OnceLock<Order> = OnceLock::new();
static FRAMES: AtomicU64 = AtomicU64::new(0);

/// Reads the launcher's order, if there is one.
pub(crate) fn start() {
    let Some(file) = std::env::var_os(variables::SCREENSHOT) else { return };
    let frame = std::env::var(variables::FRAME).ok().and_then(|frame| frame.parse().ok()).unwrap_or(1).max(1);
    if ORDER.set(Order { file: file.into(), frame }).is_ok() {
        // SAFETY: the handler takes no arguments, and the library is never unloaded.
        unsafe { libc::atexit(report_early_end) };
    }
}

extern "C" fn report_early_end() {
    if let Some(Order { frame, .. }) = ORDER.get() {
        say(format_args!("no screenshot: the program ended after {} of {frame} frames", FRAMES.load(Relaxed)));
    }
}

pub(crate) fn is_ordered() -> bool {
    ORDER.get().is_some()
}

/// Counts a frame whose drawing has been submitted. Does not return if it is the one to save.
pub(crate) fn end_of_frame(framebuffer: &Framebuffer) {
    let Some(order) = ORDER.get() else { return };
    if FRAMES.fetch_add(1, Relaxed) + 1 != order.frame {
        return;
    }
    let saved = save(framebuffer, order);
    if let Err(failure) = &saved {
        say(format_args!("cannot save {}: {failure}", order.file.display()));
    }
    // SAFETY: both are callable at any time. The program's exit handlers are skipped because they may call GL, and we
    // are in the middle of a GL call.
    unsafe {
        libc::fflush(std::ptr::null_mut());
        libc::_exit(saved.is_err().into());
    }
}

fn save(framebuffer: &Framebuffer, order: &Order) -> Result<()> {
    let double_buffered = framebuffer.config().double_buffered;
    let mut picture = if double_buffered { framebuffer.back_picture() } else { framebuffer.front_picture() }?;
    // A screen does not show alpha, and most programs clear it to zero.
    picture.rgba.chunks_exact_mut(4).for_each(|pixel| pixel[3] = u8::MAX);
    picture.save_png_with_version(&order.file, version::offered()).map_err(Failure::other)
}

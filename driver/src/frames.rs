//! What counts as a frame, for screenshots and for the fixed clock.
//!
//! A frame ends when a drawable that has been drawn to is swapped or flushed. Until a program has drawn to one, a colour
//! read-back from a framebuffer object ends a frame too.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use gouraud::{Context, Framebuffer, GetParam, GlEnum, ListMode, Picture, PixelFormat};
use gouraud_settings::variables;

use crate::{clock, screenshot};

static ANY_IS_DRAWN: AtomicBool = AtomicBool::new(false);
static COUNTS_ALL: LazyLock<bool> = LazyLock::new(|| std::env::var_os(variables::COUNT_ALL).is_some());

/// Whether anything asks for frames.
pub(crate) fn are_counted() -> bool {
    screenshot::is_ordered() || clock::is_fixed()
}

fn integer(gl: &Context, name: GetParam) -> Option<u32> {
    let mut value = [0];
    gl.get_integerv(name, &mut value).ok().map(|()| value[0] as u32)
}

/// Whether a drawing call would now reach the context's drawable, and not a framebuffer object or only a display list.
pub(crate) fn reaches_drawable(gl: &Context) -> bool {
    integer(gl, GetParam::DrawFramebufferBinding) == Some(0)
        && integer(gl, GetParam::ListMode) != Some(ListMode::Compile.to_gl())
}

/// One drawable's part in the count.
#[derive(Default)]
pub(crate) struct Tally {
    is_drawn: AtomicBool,
    /// Those before its first drawing. They count once there is one, which for a loader's context is never.
    early_flushes: AtomicU64,
    early_swaps: AtomicU64,
}

impl Tally {
    pub(crate) fn note_drawing(&self) {
        if self.is_drawn.swap(true, Relaxed) {
            return;
        }
        if !ANY_IS_DRAWN.swap(true, Relaxed) && !*COUNTS_ALL {
            screenshot::discard_read_backs();
        }
        let flushes = self.early_flushes.load(Relaxed);
        screenshot::pass_over(flushes + self.early_swaps.load(Relaxed));
        (0..flushes).for_each(|_| clock::end_frame());
    }

    /// Follows a swap or a flush whose drawing has been submitted. Returns the frame's number, under a screenshot's order.
    pub(crate) fn end_frame(&self, framebuffer: &Framebuffer, is_swap: bool) -> Option<u64> {
        if !self.is_drawn.load(Relaxed) && !*COUNTS_ALL {
            if is_swap { &self.early_swaps } else { &self.early_flushes }.fetch_add(1, Relaxed);
            screenshot::note_that_count_differs();
            is_swap.then(clock::end_frame);
            return None;
        }
        let is_double = framebuffer.config().double_buffered;
        let number =
            screenshot::end_of_frame(
                || if is_double { framebuffer.back_picture() } else { framebuffer.front_picture() },
            );
        clock::end_frame();
        number
    }
}

/// Follows a `glReadPixels` of this x, y, width and height.
pub(crate) fn count_read_back(gl: &mut Context, format: PixelFormat, area: [i32; 4]) {
    use PixelFormat::{DepthComponent, DepthStencil, StencilIndex};
    let is_color = !matches!(format, DepthComponent | DepthStencil | StencilIndex) && area[2] > 0 && area[3] > 0;
    let may_count = is_color && are_counted() && !ANY_IS_DRAWN.load(Relaxed) && !*COUNTS_ALL;
    if may_count && integer(gl, GetParam::ReadFramebufferBinding) != Some(0) {
        screenshot::note_that_count_differs();
        screenshot::end_of_read_back(|| gl.picture().map(|whole| cropped(&whole, area)));
        clock::end_frame();
    }
}

/// The part of `area`, whose y rises, that lies within the picture.
fn cropped(whole: &Picture, [x, y, width, height]: [i32; 4]) -> Picture {
    let span = |start: i32, length: i32, limit: u32| {
        [start, start.saturating_add(length)].map(|at| at.clamp(0, limit as i32) as u32)
    };
    let ([left, right], [bottom, top]) = (span(x, width, whole.width), span(y, height, whole.height));
    let rows = whole.height - top..whole.height - bottom;
    let rgba = rows.flat_map(|row| (left..right).flat_map(move |column| whole.pixel(column, row))).collect();
    Picture::new(right - left, top - bottom, rgba).filter(|part| !part.rgba.is_empty()).unwrap_or_else(|| whole.clone())
}

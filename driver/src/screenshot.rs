//! `gouraud run --screenshot`: saves the chosen frames and ends the program. `frames.rs` says what a frame is.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once, OnceLock};
use std::time::Duration;

use gouraud::Picture;
use gouraud_settings::frames::Frames;
use gouraud_settings::variables;

use crate::diagnostics::{log_failure, say};
use crate::handles::lock;
use crate::{signals, version};

/// Read-backs are frames only if the program never draws to a drawable. So after the last that is saved, it goes on for
/// this long, for this many more, or to its end.
const TIME_TO_START_DRAWING: Duration = Duration::from_secs(5);
const READ_BACKS_TO_START_DRAWING: u64 = 30;

struct Order {
    file: PathBuf,
    frames: Frames,
}

struct Progress {
    frames: u64,
    /// How many of the order's frames have been.
    saved: usize,
    are_read_backs: bool,
}

static ORDER: OnceLock<Order> = OnceLock::new();
static PROGRESS: Mutex<Progress> = Mutex::new(Progress { frames: 0, saved: 0, are_read_backs: false });

/// Reads the launcher's order, if there is one.
pub(crate) fn start() {
    let Some(file) = std::env::var_os(variables::SCREENSHOT) else { return };
    let frames = std::env::var(variables::FRAME).ok().and_then(|frames| frames.parse().ok()).unwrap_or_default();
    if ORDER.set(Order { file: file.into(), frames }).is_ok() {
        // SAFETY: the handler takes no arguments, and the library is never unloaded.
        unsafe { libc::atexit(at_programs_end) };
    }
}

extern "C" fn at_programs_end() {
    let (Some(order), Ok(progress)) = (ORDER.get(), PROGRESS.try_lock()) else { return };
    progress.end_if_done(order);
    say(format_args!("no screenshot: the program ended after {} of {} frames", progress.frames, order.frames.last()));
}

pub(crate) fn is_ordered() -> bool {
    ORDER.get().is_some()
}

/// Counts a frame of a drawable, and returns its number. Does not return if it is the last to save.
pub(crate) fn end_of_frame(picture: impl FnMut() -> gouraud::Result<Picture>) -> Option<u64> {
    let (order, mut progress) = (ORDER.get()?, lock(&PROGRESS));
    progress.count(order, picture);
    progress.end_if_done(order);
    Some(progress.frames)
}

/// Counts a read-back as a frame, for the time being.
pub(crate) fn end_of_read_back(picture: impl FnMut() -> gouraud::Result<Picture>) {
    let (Some(order), mut progress) = (ORDER.get(), lock(&PROGRESS)) else { return };
    progress.are_read_backs = true;
    progress.count(order, picture);
    if progress.frames == order.frames.last() {
        let wait = || {
            std::thread::sleep(TIME_TO_START_DRAWING);
            lock(&PROGRESS).end_if_done(order);
        };
        let thread = std::thread::Builder::new().name("gouraud grace".into());
        log_failure(signals::blocked(|| thread.spawn(wait)).map(drop));
    } else if progress.frames == order.frames.last().saturating_add(READ_BACKS_TO_START_DRAWING) {
        progress.end_if_done(order);
    }
}

/// The program draws to a drawable after all, so the count starts again.
pub(crate) fn discard_read_backs() {
    let (Some(Order { file, frames }), mut progress) = (ORDER.get(), lock(&PROGRESS)) else { return };
    if progress.are_read_backs {
        let files = frames.numbers()[..progress.saved].iter().map(|&frame| frames.file(file, frame));
        files.filter(|file| file.is_file()).for_each(|file| log_failure(std::fs::remove_file(file)));
        *progress = Progress { frames: 0, saved: 0, are_read_backs: false };
    }
}

/// Counts frames that have no picture. The next one stands in for them.
pub(crate) fn pass_over(frames: u64) {
    lock(&PROGRESS).frames += frames;
}

pub(crate) fn note_that_count_differs() {
    static NOTED: Once = Once::new();
    NOTED.call_once(|| mark(variables::MARK_COUNT_DIFFERS));
}

fn mark(name: &str) {
    if let Some(folder) = std::env::var_os(variables::MARKS) {
        log_failure(std::fs::write(Path::new(&folder).join(name), ""));
    }
}

impl Progress {
    fn count(&mut self, Order { file, frames }: &Order, mut picture: impl FnMut() -> gouraud::Result<Picture>) {
        self.frames += 1;
        while let Some(&frame) = frames.numbers().get(self.saved).filter(|&&frame| frame <= self.frames) {
            let file = frames.file(file, frame);
            if let Err(failure) = picture().and_then(|picture| save(picture, &file)) {
                say(format_args!("cannot save {}: {failure}", file.display()));
                end_program(1);
            }
            self.saved += 1;
        }
    }

    fn end_if_done(&self, order: &Order) {
        if self.saved == order.frames.numbers().len() {
            mark(variables::MARK_DONE);
            end_program(0);
        }
    }
}

fn save(mut picture: Picture, file: &Path) -> gouraud::Result {
    // A screen does not show alpha, and most programs clear it to zero.
    picture.rgba.chunks_exact_mut(4).for_each(|pixel| pixel[3] = u8::MAX);
    picture.save_png_with_version(file, version::offered())
}

fn end_program(status: i32) -> ! {
    // SAFETY: both are callable at any time. The program's exit handlers are skipped because they may call GL, and we
    // may be in the middle of a GL call.
    unsafe {
        libc::fflush(std::ptr::null_mut());
        libc::_exit(status)
    }
}

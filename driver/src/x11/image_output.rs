//! Shows a framebuffer through an [`Image`]: at once, or during a [`Streak`] while the program goes on.
//!
//! The thread that does the latter has a connection of its own, since Xlib need not be ready for threads.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use gouraud::{Config, Context, Error, ErrorKind, Framebuffer, PendingFrame};

use super::Connection;
use super::image::{Image, Link, Sheet};
use super::streak::Streak;
use crate::device::gpu;
use crate::diagnostics::Result;
use crate::handles::lock;
use crate::overlap::{self, Job};

pub(super) struct ImageOutput {
    image: Arc<Mutex<Image>>,
    /// Held by whichever of the program's threads is showing a frame.
    turn: Mutex<Turn>,
    /// The framebuffer has put a picture in the image.
    is_unsent: Arc<AtomicBool>,
    side: Arc<Mutex<Side>>,
}

#[derive(Default)]
struct Turn {
    streak: Streak,
    /// The image's, as of the last picture that was sent at once. Our thread never changes it.
    sheet: Option<Arc<Sheet>>,
}

/// Our thread's way to the window.
#[derive(Default)]
enum Side {
    #[default]
    Untried,
    Open(Arc<Link>),
    Failed,
}

impl ImageOutput {
    /// With the framebuffer that fills the image.
    pub(super) fn new(image: Image, (width, height): (u32, u32), config: Config) -> Result<(Framebuffer, Self)> {
        let (image, is_unsent) = (Arc::new(Mutex::new(image)), Arc::<AtomicBool>::default());
        let output =
            Self { image: image.clone(), turn: Mutex::default(), is_unsent: is_unsent.clone(), side: Arc::default() };
        let no_memory = |why| Error::new(ErrorKind::OutOfMemory, "swap_buffers", format!("no room for a frame: {why}"));
        let framebuffer = Framebuffer::callback(gpu()?, width, height, config, move |size, rows| {
            overlap::wait();
            lock(&image).fill(size, rows).map(|()| is_unsent.store(true, Relaxed)).map_err(no_memory)
        })?;
        Ok((framebuffer, output))
    }

    /// Runs `present`, and waits until the server has drawn what that has put in the image.
    pub(super) fn show(&self, connection: &Arc<Connection>, present: &mut dyn FnMut()) -> Result<()> {
        let mut turn = lock(&self.turn);
        present();
        if !self.is_unsent.swap(false, Relaxed) {
            return Ok(());
        }
        let mut image = lock(&self.image);
        turn.sheet = image.sheet();
        image.send(connection)
    }

    /// Waits until the last frame is on the screen.
    pub(super) fn finish(&self, connection: &Arc<Connection>) -> Result<()> {
        let _turn = lock(&self.turn);
        if overlap::wait() { Ok(()) } else { lock(&self.image).send(connection) }
    }

    /// Swaps without waiting for the frame, if the program is only animating. Says whether it did.
    pub(super) fn swap_in_streak(&self, connection: &Arc<Connection>, gl: &mut Context) -> Result<bool> {
        let Turn { streak, sheet } = &mut *lock(&self.turn);
        connection.send_programs_requests();
        streak.count_swap();
        let size = gl.framebuffer().map_or((0, 0), Framebuffer::size);
        let link = sheet.as_ref().filter(|_| streak.is_on()).and_then(|sheet| self.link(connection, sheet, size));
        let Some(link) = link else { return Ok(false) };
        if let Some(frame) = gl.swap_buffers_deferred()?
            && let Err(job) = overlap::start(self.job_to_show(frame, link))
        {
            *streak = Streak::default();
            drop(job());
            lock(&self.image).send(connection)?;
        }
        Ok(true)
    }

    /// The link for frames of this size. If there is none yet, our thread makes one for later swaps.
    fn link(&self, connection: &Arc<Connection>, sheet: &Arc<Sheet>, size: (u32, u32)) -> Option<Arc<Link>> {
        match &*lock(&self.side) {
            Side::Open(link) if link.shows(sheet, size) => return Some(link.clone()),
            Side::Failed => return None,
            Side::Untried | Side::Open(_) => {}
        }
        let (connection, sheet, side) = (connection.clone(), sheet.clone(), self.side.clone());
        let open = move || {
            let link = connection.twin().and_then(|twin| Link::new(&twin, &sheet).ok()).filter(Link::shares_memory);
            *lock(&side) = link.map(Arc::new).map_or(Side::Failed, Side::Open);
        };
        // If the last job is stuck, a later swap tries again.
        let _ = overlap::start(Box::new(|| Box::new(open)));
        None
    }

    fn job_to_show(&self, frame: PendingFrame, link: Arc<Link>) -> Job {
        let (image, side) = (self.image.clone(), self.side.clone());
        Box::new(move || {
            let is_filled = frame.wait(|size, rows| lock(&image).refill(size, rows)).unwrap_or(false);
            Box::new(move || {
                // From now on swaps wait, and so find what is wrong for themselves.
                if !is_filled || link.send_shared().is_err() {
                    *lock(&side) = Side::Failed;
                }
            })
        })
    }
}

impl Drop for ImageOutput {
    fn drop(&mut self) {
        overlap::wait();
    }
}

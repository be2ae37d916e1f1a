//! What a context is bound to, and what the window system does there as the frames go by.

use std::sync::Arc;

use gouraud::{Context, Error, ErrorKind};

use crate::diagnostics::{Result, log_failure};
use crate::drawable::{Drawable, Event, Shown};
use crate::{frames, process, refusal};

/// What a context draws to and reads from.
#[derive(Clone)]
pub(crate) struct Targets {
    pub draw: Arc<Drawable>,
    pub read: Arc<Drawable>,
}

impl Targets {
    pub(crate) fn both(drawable: &Arc<Drawable>) -> Self {
        Self { draw: drawable.clone(), read: drawable.clone() }
    }

    fn follow_size(&self, gl: &mut Context) -> Result<()> {
        self.draw.follow_size(Some(gl))?;
        if self.draw.is(&self.read) { Ok(()) } else { self.read.follow_size(Some(gl)) }
    }
}

/// Whether the thread is running exit handlers. The next of them may destroy what the device's threads compile with, so
/// nothing may be left to run behind the program's back.
pub(crate) fn is_exiting() -> bool {
    #[cfg(unix)]
    return crate::exit::is_ending();
    #[cfg(not(unix))]
    false
}

/// A context's drawables, and how far its frame has come.
#[derive(Default)]
pub(crate) struct Binding {
    targets: Option<Targets>,
    /// Whether anything has been drawn in this frame. A frame's first drawing is the moment to take a window's size: the
    /// program has seen its events by then, and a new size loses nothing yet.
    has_drawn: bool,
    /// Whether frames are being counted, and the drawable has yet to be told that it is drawn to.
    awaits_drawing: bool,
}

impl Binding {
    /// Has the context draw to `targets`, or to nothing. On failure nothing changes.
    pub(crate) fn bind(&mut self, gl: &mut Context, targets: Option<Targets>) -> Result<()> {
        match &targets {
            Some(targets) => {
                targets.follow_size(gl)?;
                gl.make_current(&targets.draw.framebuffer, &targets.read.framebuffer)?;
            }
            // Shows nothing: the thread may have ended, and the program's memory with it.
            None => {
                if !is_exiting() {
                    log_failure(gl.submit());
                }
                gl.abandon();
            }
        }
        *self = Self { targets, has_drawn: false, awaits_drawing: frames::are_counted() };
        Ok(())
    }

    /// Does what the window system must before a GL call of this kind.
    #[inline(always)]
    pub(crate) fn before(&mut self, gl: &mut Context, event: Event) -> gouraud::Result {
        if self.awaits_drawing && matches!(event, Event::Draw | Event::Clear) && frames::reaches_drawable(gl) {
            self.awaits_drawing = false;
            self.targets.iter().for_each(|targets| targets.draw.note_drawing());
        }
        if event == Event::Draw && self.has_drawn { Ok(()) } else { self.prepare_for(gl, event) }
    }

    fn prepare_for(&mut self, gl: &mut Context, event: Event) -> gouraud::Result {
        if let Err(failure) = process::check_usable() {
            failure.report("");
            return Err(Error::new(ErrorKind::InvalidOperation, "gouraud", failure.to_string()));
        }
        if process::is_over() {
            return Err(Error::new(ErrorKind::InvalidOperation, "gouraud", "the process is ending"));
        }
        match event {
            Event::Flush | Event::Finish => {
                if event == Event::Finish { self.finish(gl) } else { self.flush(gl) }?;
                self.targets.iter().for_each(|targets| targets.draw.count_flush());
            }
            Event::Draw | Event::Clear if !self.has_drawn => {
                self.has_drawn = true;
                refusal::withdraw();
                log_failure(self.follow_size(gl));
                self.targets.iter().for_each(|targets| log_failure(targets.draw.take_outside_drawing()));
            }
            _ if self.has_drawn && self.targets.as_ref().is_some_and(|it| it.draw.size_check_is_due(event)) => {
                log_failure(self.follow_size(gl));
            }
            _ => {}
        }
        Ok(())
    }

    pub(crate) fn follow_size(&self, gl: &mut Context) -> Result<()> {
        self.targets.as_ref().map_or(Ok(()), |targets| targets.follow_size(gl))
    }

    pub(crate) fn flush(&mut self, gl: &mut Context) -> gouraud::Result {
        let Some(Targets { draw, .. }) = &self.targets else { return gl.flush() };
        draw.flush(gl, self.has_drawn)?;
        if is_exiting() {
            gl.finish()?;
        }
        self.has_drawn &= draw.shown == Shown::BackAtSwap;
        Ok(())
    }

    /// Flushes, and waits until the window system has every frame.
    pub(crate) fn finish(&mut self, gl: &mut Context) -> gouraud::Result {
        self.flush(gl)?;
        self.targets.iter().for_each(|targets| targets.draw.finish());
        Ok(())
    }

    /// Ends the frame, if the context draws to this window. Says whether it does.
    pub(crate) fn end_frame_of(&mut self, window: &Drawable) -> bool {
        let is_own = self.targets.as_ref().is_some_and(|targets| targets.draw.is(window));
        self.has_drawn &= !is_own;
        is_own
    }
}

//! Turns bytes into GL calls with valid pointers, and checks that the driver survives them.
//!
//! The property tests and the fuzz target share this. The calls and their arguments come from Khronos's `gl.xml`, so a
//! new entry point is covered as soon as the driver offers it.

mod arguments;
mod dice;
pub mod faults;
pub mod memory;
mod pointers;
pub mod registry;
pub mod reset;
mod shaders;
mod steps;

pub use arguments::WILD_FLOATS;
use dice::Dice;
use std::ffi::{c_int, c_uint, c_void};
pub use steps::Session;

// For its C symbols.
use gouraud_driver as _;

unsafe extern "C" {
    safe fn gouraud_create_offscreen(width: c_int, height: c_int, flags: c_uint, share: *mut c_void) -> *mut c_void;
    safe fn gouraud_make_current(context: *mut c_void) -> c_int;
    safe fn gouraud_resize(context: *mut c_void, width: c_int, height: c_int) -> c_int;
    safe fn gouraud_swap_buffers(context: *mut c_void) -> c_int;
    safe fn gouraud_destroy(context: *mut c_void);
}

/// The variables that choose wgpu's noop device, which validates everything and draws nothing.
pub const NOOP: [(&str, &str); 2] = [("WGPU_BACKEND", "noop"), ("WGPU_NOOP_BACKEND", "1")];

const SIZE: c_int = 16;

/// A `GouraudContext`.
pub struct Context(*mut c_void);

impl Context {
    /// `flags` are those of `gouraud.h`. The context becomes current.
    pub fn new(flags: u32, share: Option<&Self>) -> Self {
        let context = gouraud_create_offscreen(SIZE, SIZE, flags, share.map_or(std::ptr::null_mut(), |other| other.0));
        assert!(!context.is_null(), "no context has flags {flags:#x}");
        gouraud_make_current(context);
        Self(context)
    }

    fn any(dice: &mut Dice, share: Option<&Self>) -> Self {
        const ACCUM_AND_MULTISAMPLE: u32 = 8 | 32;
        const COLOR_INDEX: u32 = 64;
        // Mostly with depth and stencil.
        let flags = u32::from(dice.byte() & 63) | if dice.one_in(3) { 0 } else { 6 };
        Self::new(if dice.one_in(5) { flags & !ACCUM_AND_MULTISAMPLE | COLOR_INDEX } else { flags }, share)
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        gouraud_destroy(self.0);
    }
}

/// What a context must do once it has been through a sequence and been reset.
#[derive(Clone, Copy, PartialEq)]
pub enum Afterwards {
    /// Draw with no error. For the noop device.
    Accepts,
    /// Draw the right picture too.
    Draws,
    /// Report `GL_OUT_OF_MEMORY`. For a lost device.
    Fails,
}

/// Makes the calls that `bytes` stand for. Panics, listing them, if the driver does not survive.
pub fn survive(bytes: &[u8], afterwards: Afterwards) -> Session {
    faults::watch();
    let mut dice = Dice::new(bytes);
    let mut session = Session::new(&mut dice);
    while !dice.is_used_up() {
        session.step(&mut dice);
    }
    for context in &session.contexts {
        gouraud_make_current(context.0);
        gouraud_resize(context.0, SIZE, SIZE);
        reset::reset();
        if let Err(fault) = reset::check_drawing(afterwards) {
            faults::note(fault);
        }
        session.check();
    }
    session.contexts.clear();
    session.check();
    session
}

//! The fixed clock: a library that is preloaded into a program, and answers its questions about the time.
//!
//! The clock starts at the same moment in every run. It moves when a frame ends, and when a wait of the program's runs
//! out, so nothing that the program sees depends on the machine's speed. Waits still take real time.
#![cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "x86", target_arch = "aarch64")))]

#[macro_use]
mod interpose;

mod callers;
mod deadlines;
mod kernel;
mod readings;
mod sdl_timers;
mod timeline;
mod waits;

/// For the driver: `is_inside` says whether the calling thread is inside one of its calls.
#[unsafe(no_mangle)]
extern "C" fn gouraud_clock_attach(is_inside: extern "C" fn() -> bool) {
    let _ = callers::IS_INSIDE_DRIVER.set(is_inside);
}

/// For the driver: the calling thread has made a context current.
#[unsafe(no_mangle)]
extern "C" fn gouraud_clock_offer_lead() {
    timeline::offer_lead();
}

/// For the driver: the calling thread has ended a frame.
#[unsafe(no_mangle)]
extern "C" fn gouraud_clock_end_frame() {
    timeline::end_frame();
}

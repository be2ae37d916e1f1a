//! Any sequence of GL calls, on wgpu's noop device.
#![no_main]

#[allow(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../driver/tests/driver/calls/mod.rs"]
mod calls;

libfuzzer_sys::fuzz_target!(
    init: for (name, value) in calls::NOOP.into_iter().chain([("GOURAUD_GL", "2.1")]) {
        // SAFETY: no other thread has started.
        unsafe { std::env::set_var(name, value) };
    },
    |bytes: &[u8]| {
        calls::survive(bytes, calls::Afterwards::Accepts);
    }
);

//! The driver and the launcher, tested from outside as C programs see them.
#![cfg(target_os = "linux")]

mod beside_mesa;
mod c_api;
mod calls;
mod client_memory;
mod clock;
mod connections;
mod differential;
mod egl;
mod enhancements;
mod glx;
mod install;
mod launcher;
mod limits;
mod lost_device;
mod newer;
mod osmesa;
mod pictures;
mod pipeline_cache;
mod pixels;
mod processes;
mod queries;
mod refusals;
mod registry;
mod render_tests;
mod sequences;
mod streaks;
mod support;
mod toolkits;
mod tuning;
mod versions;
mod visuals;
mod wayland;
mod wild_numbers;
mod xvfb;

//! The driver and the launcher, tested from outside as C programs see them.
#![cfg(target_os = "linux")]

mod beside_mesa;
mod c_api;
mod egl;
mod glx;
mod launcher;
mod osmesa;
mod pixels;
mod queries;
mod registry;
mod support;
mod toolkits;

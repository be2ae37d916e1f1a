//! A lighting playground: a bowl within a ring, and a control for every parameter of GL's lighting.
//!
//! This crate knows no user interface. `web/` shows it in a browser, and `examples/windowed` in eframe.

mod c_source;
mod controls;
mod scene;

pub use controls::{Control, Field, Group};
pub use scene::Scene;

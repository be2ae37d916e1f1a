//! What GL left to GLU and GLUT, and forms of its calls that suit Rust. Each is made of GL's own calls.

mod camera;
mod scopes;
mod shapes;
mod typed_arrays;
mod vectors;

pub use scopes::Outcome;
pub use typed_arrays::{Component, IndexValue};

mod private {
    /// Keeps other crates from implementing the traits here, so that they can change.
    pub trait Sealed {}
}

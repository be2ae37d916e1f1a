//! OpenGL's fixed-function pipeline on [wgpu], with exact per-vertex lighting on the GPU, and the rest of OpenGL 2.1.
//!
//! ```
//! use gouraud::{Capability, ClearMask, Context, Primitive};
//!
//! let mut gl = Context::headless(64, 64)?;
//! gl.enable(Capability::Lighting)?;
//! gl.enable(Capability::Light0)?;
//! gl.clear(ClearMask::COLOR)?;
//! gl.begin(Primitive::Triangles)?;
//! gl.normal3f(0.0, 0.0, 1.0);
//! gl.vertex2f(-1.0, -1.0);
//! gl.vertex2f(1.0, -1.0);
//! gl.vertex2f(0.0, 1.0);
//! gl.end()?;
//! // 0.2 * 0.2 of ambient light and 0.8 of diffuse.
//! assert_eq!(gl.picture()?.pixel(32, 32), [214, 214, 214, 255]);
//! # Ok::<(), gouraud::Error>(())
//! ```
//!
//! # Design
//!
//! - **GL's calls are methods of [`Context`]**, in snake case, with enums and slices for arguments,
//!   so that a port reads line for line. The OpenGL 2.1 specification says what each does. Search for a C name, such
//!   as `glLightfv`, to find its method.
//! - **Helpers** do what GLU and GLUT did, and take a maths crate's types: [`perspective`](Context::perspective),
//!   [`look_at`](Context::look_at), [`solid_sphere`](Context::solid_sphere), [`primitive`](Context::primitive),
//!   [`with_matrix`](Context::with_matrix), [`use_array`](Context::use_array).
//! - **Errors are values.** A refused call returns an [`Error`] that names the argument and what is
//!   accepted, and changes nothing. [`Result`] has the exceptions.
//! - **There is no current context** and no C symbol, so an engine can link this beside a real GL.
//! - **Calls only record.** Consecutive draws are merged, also across changes of matrix and material,
//!   and reach the device in batches.
//! - **One uber-shader draws any lighting state at once**, and states that stay in use get a faster
//!   variant. See [`Specialization`].
//!
//! # Where to start
//!
//! | To | Use |
//! | --- | --- |
//! | draw without a window | [`Context::headless`], or [`Context::offscreen`] on a shared [`Gpu`] |
//! | draw in a window | [`Framebuffer::window`] and [`Context::with_framebuffer`] |
//! | draw inside your own render pass | [`Context::embedded`], and [`View`] for several in a frame |
//! | mix in GLSL shaders | [`Context::set_version`] and [`Context::build_program`] |
//! | draw in a browser | [`Gpu::new_async`] and [`Context::picture_async`] |
//! | light vertices in your own shader | [`Context::state_only`] and [`LIGHTING_WGSL`] |

#![forbid(unsafe_code)]

#[macro_use]
mod error;
#[macro_use]
mod enums;

mod cpu;
mod device;
mod draw;
mod geometry;
mod gl;
pub mod limits;
mod memory;
mod picture;
mod pixels;
mod program;
#[cfg(feature = "snapshot")]
pub mod snapshot;
mod state;
mod sync;
mod tuning;
mod version;

pub use device::{Framebuffer, Gpu, PassFormat, PassRect, PendingFrame, Specialization, Statistics, View};
pub use enums::*;
pub use error::{Error, ErrorKind, Result};
pub use gl::{
    ActiveVariable, Captured, Component, Context, DebugCallback, DebugMessage, GetParam, IndexValue, Outcome,
    ShareGroup, StateName,
};
pub use picture::Picture;
pub use program::{LIGHTING_WGSL, LightingBlock};
pub use state::{ArrayData, ClientMemory, Config};
pub use tuning::Tuning;
pub use version::GlVersion;
pub use {bytemuck, wgpu};

/// Compiles and runs the examples of the README and the guides.
#[cfg(all(doctest, feature = "snapshot"))]
mod guides {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/embedding.md")]
    struct Embedding;
    #[doc = include_str!("../docs/render-tests.md")]
    struct RenderTests;
    #[doc = include_str!("../docs/tutorial.md")]
    struct Tutorial;
}

//! Shaders and programs: sections 2.15 and 3.11 of the OpenGL 2.1 specification.

mod arb;
mod objects;
mod program;
mod reflection;
mod shader;
mod uniforms;

pub(crate) use objects::ShaderObjects;
pub use reflection::ActiveVariable;

use crate::sync::lock;
use crate::{Context, Result};
use std::sync::MutexGuard;

/// What a context knows of GLSL, beside the executable in its `State`.
#[derive(Default)]
pub(crate) struct Shading {
    /// The name of the program in use, or 0.
    pub program: u32,
    options: gouraud_glsl::Options,
}

impl Context {
    /// Has later compiles refuse the common mistakes that otherwise get a warning, such as `#extension` in mid-shader.
    /// Real programs have those, so it is off at first.
    pub fn set_strict_glsl(&mut self, strict: bool) {
        self.shading.options = self.shading.options.with_strict(strict);
    }

    /// The share group's shaders and programs, for a call that acts at once.
    fn shader_objects(&self, call: &'static str) -> Result<MutexGuard<'_, ShaderObjects>> {
        self.require_2_1(call)?;
        self.outside_begin_end(call)?;
        Ok(lock(&self.shared.0.shaders))
    }

    /// Tells the log and the debug output that a compile or a link has failed. Many programs never ask.
    fn report_build_failure(&mut self, call: &'static str, name: u32, log: &str) {
        let text = format!("{call}({name}) failed: {}", log.trim_end());
        log::warn!(target: "gouraud::glsl", "{text}");
        self.debug.report_build_failure(&self.state, name, text);
    }
}

/// The length that GL reports for a text: with C's terminating zero, unless there is no text.
fn length_with_zero(text: &str) -> i32 {
    if text.is_empty() { 0 } else { i32::try_from(text.len() + 1).unwrap_or(i32::MAX) }
}

//! A compiler and linker for GLSL 1.10 and 1.20, with all of the fixed function's built-ins. It prints WGSL.
//!
//! [`compile`] checks one shader, and [`link`] joins shaders into a [`Program`].
//!
//! ```
//! use gouraud_glsl::{Options, Stage, compile, link};
//!
//! let source = "uniform vec4 tint; void main() { gl_FragColor = tint * gl_Color; }";
//! let shader = compile(Stage::Fragment, source, &Options::default())?;
//! let program = link(&[&shader], &[])?;
//! assert_eq!(program.uniforms()[0].name, "tint");
//! println!("{}", program.fragment().unwrap().wgsl);
//! # Ok::<(), gouraud_glsl::Log>(())
//! ```
//!
//! # The module around a stage
//!
//! A stage's text ([`StageCode`]) has no entry point and no binding, and all of its names start with `glsl_`. Put it in
//! a module of its own, whose entry point sets the stage's inputs, calls `glsl_main()` and reads the outputs. It may do
//! so several times. If the stage [discards](StageCode::discards), the entry point must then discard where
//! `glsl_discarded` is true. The module also provides:
//!
//! | What | Meaning |
//! | --- | --- |
//! | `diagnostic(off, derivative_uniformity);` | GLSL allows look-ups and derivatives in any branch |
//! | `uniforms`, an array of `vec4u` | the *rows*. Each scalar, vector or matrix column takes one. First come [the program's own](Program::initial_rows), then [built-in state](Program::state_rows) |
//! | `steering_uniforms` | the same rows in a storage buffer, for values that can decide a branch or a loop with no help from an input. lavapipe would compile the shader again whenever those changed in a uniform buffer |
//! | `sample_S` and its kin | texture look-ups: see [`SampleForms`] |
//! | `fn window_y_sign() -> f32` | 1 if `dpdy` runs as GL's window y does, and otherwise −1 |

#![forbid(unsafe_code)]

mod interface;
mod interpreter;
mod ir;
pub mod limits;
mod linker;
mod log;
mod parser;
mod preprocessor;
mod program;
mod reflection;
mod state;
mod types;
mod wgsl;

use std::sync::Arc;

use log::{Diagnostics, Error, Position};

pub use interface::{FragmentInput, FragmentOutput, VertexInput, VertexOutput};
pub use log::Log;
pub use program::{FragmentStage, Level, Lookup, Program, StageCode, VertexOutputs, VertexStage};
pub use reflection::{Attribute, BasicType, SampleForms, Sampler, SamplerType, Scalar, Uniform};
pub use state::{
    DepthRangeField, FogField, LightField, MaterialField, Matrix, PointField, ProductField, Side, StateRow,
};

/// The extensions that a shader may name in `#extension`.
pub const EXTENSIONS: [&str; 3] = ["GL_ARB_draw_buffers", "GL_ARB_shader_texture_lod", "GL_ARB_texture_rectangle"];

/// A programmable stage of the pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    /// Runs for each vertex.
    Vertex,
    /// Runs for each fragment.
    Fragment,
}

/// How to compile.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Refuses the common mistakes that otherwise get a warning.
    pub strict: bool,
}

impl Options {
    /// Sets [`strict`](field@Self::strict).
    pub fn with_strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }
}

/// A compiled shader. Clones share it.
#[derive(Clone, Debug)]
pub struct Shader {
    module: Arc<ir::Module>,
    log: Log,
}

impl Shader {
    /// The stage that it was compiled for.
    pub fn stage(&self) -> Stage {
        self.module.stage
    }

    /// Its warnings.
    pub fn log(&self) -> &Log {
        &self.log
    }
}

/// Compiles one shader.
///
/// # Errors
/// The log, which ends with the first error.
pub fn compile(stage: Stage, source: &str, options: &Options) -> Result<Shader, Log> {
    let mut diagnostics = Diagnostics::new(options.strict);
    let module = if source.len() > limits::SOURCE_BYTES {
        let message = format!("the source has {} bytes; expected at most {}", source.len(), limits::SOURCE_BYTES);
        Err(Error::at(Position { string: 0, line: 1, column: 1 }, message))
    } else {
        on_large_stack(|| parser::parse(stage, source, &mut diagnostics))
    };
    match module {
        Ok(module) => Ok(Shader { module: Arc::new(module), log: diagnostics.log }),
        Err(error) => Err(diagnostics.log.ending_with(error)),
    }
}

/// Links shaders into a program. A stage may have any number of them, or none.
///
/// `attribute_bindings` are the names and locations given to `glBindAttribLocation`. The last for a name counts.
///
/// # Errors
/// The log, which names the first error.
pub fn link(shaders: &[&Shader], attribute_bindings: &[(&str, u32)]) -> Result<Program, Log> {
    let modules: Vec<_> = shaders.iter().map(|shader| &*shader.module).collect();
    on_large_stack(|| linker::link(&modules, attribute_bindings)).map_err(|error| Log::default().ending_with(error))
}

/// The limits on nesting need more stack than some threads have. A browser has enough, and no threads.
fn on_large_stack<T: Send>(work: impl FnOnce() -> log::Result<T> + Send) -> log::Result<T> {
    if cfg!(target_family = "wasm") {
        return work();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().name("glsl".into()).stack_size(8 << 20).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| Error::link(format!("the compiler's thread did not start: {error}")))?;
        thread.join().unwrap_or_else(|_| Err(Error::link("internal fault in the compiler; please report this shader")))
    })
}

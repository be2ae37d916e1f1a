//! A linked program.

use crate::ir::Code;
use crate::{Attribute, FragmentInput, FragmentOutput, Sampler, StateRow, Uniform, VertexInput, VertexOutput};

/// The result of [`link`](crate::link).
#[derive(Debug, Default)]
pub struct Program {
    pub(crate) uniforms: Vec<Uniform>,
    pub(crate) attributes: Vec<Attribute>,
    pub(crate) samplers: Vec<Sampler>,
    pub(crate) initial_rows: Vec<[u32; 4]>,
    pub(crate) state_rows: Vec<StateRow>,
    pub(crate) vertex: Option<VertexStage>,
    pub(crate) fragment: Option<FragmentStage>,
    pub(crate) vertex_code: Option<Code>,
}

/// A stage as WGSL, and what it exchanges with the module around it. See [the crate's page](crate).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StageCode<Input, Output> {
    /// Declarations with no entry point and no binding. The same shaders and bindings always give the same text.
    pub wgsl: String,
    /// The inputs that it reads, in order.
    pub inputs: Vec<Input>,
    /// The outputs that it writes, in order.
    pub outputs: Vec<Output>,
    /// Bit n is set if `Varying(n)` is interpolated at the centroid.
    pub centroid_varyings: u32,
    /// Whether it reads `uniforms`.
    pub reads_uniforms: bool,
    /// Whether it reads `steering_uniforms`.
    pub reads_steering_uniforms: bool,
    /// Whether it calls `window_y_sign()`.
    pub reads_window_y_sign: bool,
    /// Whether it declares `glsl_discarded`, and can set it.
    pub discards: bool,
}

/// A program's vertex stage.
pub type VertexStage = StageCode<VertexInput, VertexOutput>;
/// A program's fragment stage.
pub type FragmentStage = StageCode<FragmentInput, FragmentOutput>;

/// A texture look-up that [`Program::run_vertex`] asks for.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Lookup {
    /// An index in [`Program::samplers`].
    pub slot: usize,
    /// As [`SampleForms`](crate::SampleForms) describes it.
    pub coord: [f32; 4],
    /// How to choose the mipmap level.
    pub level: Level,
}

/// How a [`Lookup`] chooses its mipmap level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    /// This level of detail.
    Explicit(f32),
    /// From the derivatives of s, t and r along x and along y.
    Gradients([f32; 3], [f32; 3]),
}

/// What [`Program::run_vertex`] computed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct VertexOutputs(pub(crate) Vec<(VertexOutput, [f32; 4])>);

impl VertexOutputs {
    /// An output's value, if the stage has that output.
    pub fn get(&self, output: VertexOutput) -> Option<[f32; 4]> {
        self.0.iter().find(|entry| entry.0 == output).map(|entry| entry.1)
    }
}

impl Program {
    /// The active uniforms: first the program's own, in the order of their rows, then built-in state.
    pub fn uniforms(&self) -> &[Uniform] {
        &self.uniforms
    }

    /// The active attributes.
    pub fn attributes(&self) -> &[Attribute] {
        &self.attributes
    }

    /// The samplers that are looked up, by slot.
    pub fn samplers(&self) -> &[Sampler] {
        &self.samplers
    }

    /// The rows of the program's own uniforms, as they are after linking: zero, or what an initialiser says.
    pub fn initial_rows(&self) -> &[[u32; 4]] {
        &self.initial_rows
    }

    /// What the rows after [`initial_rows`](Self::initial_rows) must hold. The same state can appear twice.
    pub fn state_rows(&self) -> &[StateRow] {
        &self.state_rows
    }

    /// The vertex stage, unless the fixed function is to do its work.
    pub fn vertex(&self) -> Option<&VertexStage> {
        self.vertex.as_ref()
    }

    /// The fragment stage, unless the fixed function is to do its work.
    pub fn fragment(&self) -> Option<&FragmentStage> {
        self.fragment.as_ref()
    }

    /// Runs the vertex stage on the CPU, for one vertex. Without that stage there are no outputs.
    ///
    /// `rows` are the program's own rows and then its state rows. Any that are missing read as zero.
    pub fn run_vertex(
        &self,
        mut input: impl FnMut(VertexInput) -> [f32; 4],
        rows: &[[u32; 4]],
        mut look_up: impl FnMut(Lookup) -> [f32; 4],
    ) -> VertexOutputs {
        let Some(code) = &self.vertex_code else { return VertexOutputs::default() };
        crate::interpreter::run(self, code, &mut input, rows, &mut look_up)
    }

    /// The slot of the sampler that has this row.
    pub(crate) fn slot_of(&self, row: u32) -> usize {
        self.samplers.partition_point(|sampler| sampler.row < row)
    }
}

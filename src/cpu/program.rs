//! A GLSL program's vertex stage, run by the compiler's interpreter.

use super::lighting::saturate;
use crate::Capability;
use crate::program::{attribute_of, write_state_rows};
use crate::state::{Executable, State, Vertex};
use crate::sync::lock;
use glam::{DVec4, Vec4};
use gouraud_glsl::{VertexInput, VertexOutput, VertexOutputs};

/// An output that the stage does not write is black, as on the device.
pub(super) fn output(outputs: &VertexOutputs, output: VertexOutput) -> DVec4 {
    outputs.get(output).map_or(DVec4::W, |value| Vec4::from(value).as_dvec4())
}

pub(crate) struct ProgramStage<'a> {
    state: &'a State,
    executable: &'a Executable,
    /// Its uniforms, then the built-in state that it reads.
    rows: Vec<[u32; 4]>,
}

impl<'a> ProgramStage<'a> {
    /// `None` if the fixed function has the vertex stage.
    pub fn new(state: &'a State) -> Option<Self> {
        let executable = state.program.as_deref().filter(|executable| executable.program.vertex().is_some())?;
        let mut rows = lock(&executable.uniforms).rows.clone();
        write_state_rows(state, executable.program.state_rows(), &mut rows);
        Some(Self { state, executable, rows })
    }

    pub fn run(&self, vertex: &Vertex) -> VertexOutputs {
        let matrices = &self.state.matrices;
        let input = |input| match attribute_of(input) {
            Some(attribute) => vertex.padded(attribute),
            None if input == VertexInput::FixedPosition => {
                (matrices.projection.top * (matrices.modelview.top * Vec4::from(vertex.position))).into()
            }
            None => vertex.position,
        };
        // The texels are on the device, so a look-up gives what an incomplete texture would.
        self.executable.program.run_vertex(input, &self.rows, |_| [0.0, 0.0, 0.0, 1.0])
    }

    /// The primary and the secondary colour of one side.
    pub fn colors(&self, vertex: &Vertex, back: bool) -> [DVec4; 2] {
        let names = match back && self.state.is(Capability::VertexProgramTwoSide) {
            true => [VertexOutput::BackColor, VertexOutput::BackSecondaryColor],
            false => [VertexOutput::FrontColor, VertexOutput::FrontSecondaryColor],
        };
        let outputs = self.run(vertex);
        names.map(|name| saturate(output(&outputs, name)))
    }

    /// In GL's usual clip space.
    pub fn clip_position(&self, vertex: &Vertex) -> Vec4 {
        let position = self.run(vertex).get(VertexOutput::Position).unwrap_or_default();
        self.state.transform.to_usual_clip_space() * Vec4::from(position)
    }
}

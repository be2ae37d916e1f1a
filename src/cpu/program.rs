//! A GLSL program's vertex stage, run by the compiler's interpreter.

use crate::program::{attribute_of, write_state_rows};
use crate::state::{Executable, State, Vertex};
use crate::sync::lock;
use glam::Vec4;
use gouraud_glsl::{VertexInput, VertexOutput, VertexOutputs};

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

    /// In GL's usual clip space.
    pub fn clip_position(&self, vertex: &Vertex) -> Vec4 {
        let position = self.run(vertex).get(VertexOutput::Position).unwrap_or_default();
        self.state.transform.to_usual_clip_space() * Vec4::from(position)
    }
}

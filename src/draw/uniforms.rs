//! A draw's own rows: a GLSL program's uniforms, state and images, then the current values of attributes that the
//! vertices do not bring.

use super::{Dirty, Recorder};
use crate::Capability;
use crate::program::{ImageBlock, ShaderKey, follows_materials, write_state_rows};
use crate::state::{Attributes, State};
use crate::sync::lock;

/// Where a draw's rows are in `Recording::blocks`. The default is a draw that has none.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct UniformRange {
    pub offset: u32,
    pub bytes: u32,
}

/// Keeps the last rows, so that draws with the same ones cost nothing and can merge.
#[derive(Default)]
pub(super) struct Uniforms {
    rows: Vec<[u32; 4]>,
    last: UniformRange,
    /// What has been dirty since `rows` were filled.
    changes: Option<Dirty>,
    /// For each of the program's sampler slots.
    pub images: Vec<ImageBlock>,
}

impl Uniforms {
    #[inline]
    pub fn note_change(&mut self, dirty: Dirty) {
        self.changes = Some(self.changes.unwrap_or(dirty) | dirty);
    }
}

impl Recorder {
    /// For the next draw, which has the recording's last setup.
    #[inline]
    pub(super) fn uniforms_for(&mut self, state: &State, key: &ShaderKey) -> UniformRange {
        let has_program = self.recording.setups.last().is_some_and(|setup| setup.program.is_some());
        if has_program || key.current != Attributes::NONE {
            self.place_uniforms(state, key)
        } else {
            UniformRange::default()
        }
    }

    fn place_uniforms(&mut self, state: &State, key: &ShaderKey) -> UniformRange {
        let Uniforms { rows, last, changes, images } = &mut self.uniforms;
        let program = self.recording.setups.last().and_then(|setup| setup.program.as_deref());
        let (changes, length) = (changes.take(), program.map_or(0, |program| program.uniform_rows()));
        let state_rows = program.map_or(&[][..], |program| program.program().state_rows());
        let follows_color = state.is(Capability::ColorMaterial) && state_rows.iter().any(follows_materials);
        let is_stale =
            follows_color || changes.is_some_and(|changes| changes != Dirty::OBJECT || !state_rows.is_empty());
        if !is_stale && key.current == Attributes::NONE && rows.len() == length {
            return *last;
        }
        if let Some(program) = program.filter(|_| is_stale || rows.len() < length) {
            lock(&program.executable.uniforms).rows.clone_into(rows);
            write_state_rows(state, state_rows, rows);
            rows.extend_from_slice(bytemuck::cast_slice(images));
        }
        rows.truncate(length);
        rows.extend(key.current.iter().map(|attribute| state.current.padded(attribute).map(f32::to_bits)));
        let bytes = bytemuck::cast_slice(rows);
        self.recording.most_uniform_bytes = self.recording.most_uniform_bytes.max(bytes.len());
        *last = match bytes.len() as u32 {
            0 => UniformRange::default(),
            length => UniformRange { offset: self.recording.place_bytes(last.offset, bytes), bytes: length },
        };
        *last
    }
}

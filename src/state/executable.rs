//! What linking a program makes: its code, and the values of its uniforms.

use crate::sync::lock;
use gouraud_glsl::{BasicType, Program, SamplerType};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// A linked program. It outlives its program object, and a later link of that, for as long as a context uses it.
pub(crate) struct Executable {
    /// No other executable has it.
    pub id: u64,
    pub program: Program,
    /// All contexts that use the program have them in common.
    pub uniforms: Mutex<UniformValues>,
    /// By location. Each element of an array has one.
    pub locations: Vec<UniformLocation>,
    /// Whether [`sampler_conflict`](Self::sampler_conflict) has something to say. Every draw asks.
    has_sampler_conflict: AtomicBool,
}

pub(crate) struct UniformValues {
    /// The program's own rows, laid out as `Program::initial_rows` is.
    pub rows: Vec<[u32; 4]>,
    /// The texture unit of each of `Program::samplers`.
    pub units: Vec<u8>,
    /// Rises whenever a value changes.
    pub changes: u64,
}

/// A uniform, or one element of an array.
#[derive(Clone, Copy)]
pub(crate) struct UniformLocation {
    pub ty: BasicType,
    /// Its first row.
    pub row: u32,
    /// The uniform's index in `Program::uniforms`.
    pub uniform: u32,
    /// For an element, how many there are from it to the array's end.
    pub elements_left: Option<u32>,
}

impl Executable {
    pub fn new(program: Program) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(1);
        let mut locations = Vec::new();
        for (index, uniform) in (0..).zip(program.uniforms()) {
            let (Some(first_row), ty, length) = (uniform.row, uniform.ty, uniform.array_length) else { continue };
            locations.extend((0..length.unwrap_or(1)).map(|element| UniformLocation {
                ty,
                row: first_row + element * ty.columns(),
                uniform: index,
                elements_left: length.map(|length| length - element),
            }));
        }
        let (rows, units) = (program.initial_rows().to_vec(), vec![0; program.samplers().len()]);
        let executable = Self {
            id: NEXT_ID.fetch_add(1, Relaxed),
            uniforms: Mutex::new(UniformValues { rows, units, changes: 0 }),
            program,
            locations,
            has_sampler_conflict: AtomicBool::new(false),
        };
        executable.update_units(&mut lock(&executable.uniforms));
        executable
    }

    /// To be called when the row of a sampler has changed.
    pub fn update_units(&self, values: &mut UniformValues) {
        for (unit, sampler) in values.units.iter_mut().zip(self.program.samplers()) {
            *unit = values.rows[sampler.row as usize][0] as u8;
        }
        self.has_sampler_conflict.store(self.conflicting_slots(&values.units).is_some(), Relaxed);
    }

    /// A unit can feed samplers of only one type. If two others share one, says so.
    #[inline]
    pub fn sampler_conflict(&self) -> Option<String> {
        self.has_sampler_conflict.load(Relaxed).then(|| self.describe_conflict()).flatten()
    }

    #[cold]
    fn describe_conflict(&self) -> Option<String> {
        let units = &lock(&self.uniforms).units;
        let slots = self.conflicting_slots(units)?;
        let [one, other] = slots.map(|slot| &self.program.uniforms()[self.program.samplers()[slot].uniform]);
        Some(format!(
            "{} {} and {} {} both use texture unit {}; give each its own with glUniform1i",
            one.ty, one.name, other.ty, other.name, units[slots[0]]
        ))
    }

    fn conflicting_slots(&self, units: &[u8]) -> Option<[usize; 2]> {
        // As in Mesa, a plain and a shadow sampler of one target may share a unit. Programs rely on that.
        let target = |slot: usize| match self.program.samplers()[slot].ty {
            SamplerType::D1Shadow => SamplerType::D1,
            SamplerType::D2Shadow => SamplerType::D2,
            SamplerType::RectangleShadow => SamplerType::Rectangle,
            plain => plain,
        };
        let mut pairs = (0..units.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
        pairs.find(|&[one, other]| units[one] == units[other] && target(one) != target(other))
    }
}

//! Loads and stores. A load gives the value that was stored, wherever that is known.

use rustc_hash::FxHashMap;

use super::Inliner;
use crate::BasicType;
use crate::ir::{Home, Id, Index, Instance, Location, Math, Op, Statement, VariableId};
use crate::log::Result;
use crate::types::Type;

/// What is known of the cells, at the end of the code written so far.
#[derive(Default)]
pub struct Memory {
    known: Vec<Option<Id>>,
    /// Each change to `known`, with what it replaced.
    history: Vec<(usize, Option<Id>)>,
    stored: Vec<bool>,
}

/// What some code left in the cells that it touched.
pub type Changes = FxHashMap<usize, Option<Id>>;

impl Memory {
    pub fn cells(&self) -> usize {
        self.known.len()
    }

    pub fn known(&self, cell: usize) -> Option<Id> {
        self.known[cell]
    }

    pub fn set(&mut self, cell: usize, value: Option<Id>) {
        if self.known[cell] != value {
            self.history.push((cell, std::mem::replace(&mut self.known[cell], value)));
        }
    }

    pub fn now(&self) -> usize {
        self.history.len()
    }

    /// Goes back to an earlier time.
    pub fn rewind(&mut self, time: usize) -> Changes {
        let mut changes = Changes::default();
        for (cell, old) in self.history.drain(time..).rev() {
            changes.entry(cell).or_insert(std::mem::replace(&mut self.known[cell], old));
        }
        changes
    }

    /// Keeps what two branches agree on.
    pub fn merge(&mut self, a: &Changes, b: &Changes) {
        for &cell in a.keys().chain(b.keys().filter(|cell| !a.contains_key(cell))) {
            let [a, b] = [a, b].map(|changes| changes.get(&cell).copied().unwrap_or(self.known[cell]));
            self.set(cell, a.filter(|_| a == b));
        }
    }

    pub fn was_stored(&self, cell: usize) -> bool {
        self.stored[cell]
    }

    pub fn forget_stores(&mut self) {
        self.stored.fill(false);
    }
}

impl Inliner<'_> {
    pub(super) fn add_private(&mut self, ty: Type) -> Result<VariableId> {
        let first = self.memory.cells();
        self.spend(4 * ty.rows() as usize + 1)?;
        self.memory.known.resize(first + ty.rows() as usize, None);
        self.memory.stored.resize(first + ty.rows() as usize, false);
        self.variables.push(Instance { ty, home: Home::Private(first) });
        Ok(self.variables.len() - 1)
    }

    pub(super) fn forget(&mut self, variable: VariableId) -> Result<()> {
        let instance = &self.variables[variable];
        (0..instance.ty.rows()).filter_map(|row| instance.cell(row)).for_each(|cell| self.memory.set(cell, None));
        self.spend(instance.ty.rows() as usize)
    }

    pub(super) fn clear(&mut self, variable: VariableId) -> Result<()> {
        for row in 0..self.variables[variable].ty.rows() {
            let zero = self.code.zero(self.variables[variable].ty.shape_at(row));
            match self.variables[variable].cell(row) {
                // Cells start as zero, and outside any branch or loop nothing earlier can run again.
                Some(cell) if self.nesting == 0 && !self.memory.stored[cell] => self.memory.set(cell, Some(zero)),
                _ => self.store(variable, Location::at(row), zero)?,
            }
        }
        self.spend(self.variables[variable].ty.rows() as usize)
    }

    pub(super) fn store(&mut self, variable: VariableId, location: Location, value: Id) -> Result<()> {
        let rows = location.candidates();
        for cell in rows.iter().filter_map(|&row| self.variables[variable].cell(row)) {
            self.memory.set(cell, location.indices.is_empty().then_some(value));
            self.memory.stored[cell] = true;
        }
        self.code.push(Statement::Store(variable, location, value));
        self.spend(rows.len())
    }

    pub(super) fn load(&mut self, variable: VariableId, location: Location) -> Result<Id> {
        self.spend(location.indices.iter().map(|index| index.count as usize).product())?;
        let Instance { ty, home } = &self.variables[variable];
        let (shape, is_sampler) =
            (ty.shape_at(location.row), matches!(ty.basic_at(location.row), BasicType::Sampler(_)));
        Ok(match *home {
            Home::Uniform(first) if is_sampler => self.sampler_at(&location.plus(first)),
            Home::Constant(ref rows) if location.indices.is_empty() => {
                self.code.constant(shape, rows[location.row as usize])
            }
            Home::Private(first) if location.indices.is_empty() => {
                let cell = first + location.row as usize;
                let value =
                    self.memory.known(cell).unwrap_or_else(|| self.code.fresh(shape, Op::Load(variable, location)));
                self.memory.set(cell, Some(value));
                value
            }
            Home::Private(first) => {
                let known: Option<Vec<_>> =
                    location.candidates().iter().map(|&row| self.memory.known(first + row as usize)).collect();
                if let Some(original) = known.as_ref().and_then(|known| self.original(known, &location)) {
                    return Ok(self.code.pure(shape, original));
                }
                let value = self.code.fresh(shape, Op::Load(variable, location));
                if is_sampler && let Some(known) = known {
                    self.note_sampler_choices(value, &known)?;
                }
                value
            }
            _ => self.code.pure(shape, Op::Load(variable, location)),
        })
    }

    fn sampler_at(&mut self, location: &Location) -> Id {
        let mut row = self.code.int(location.row as i32);
        for index in &location.indices {
            let stride = self.code.int(index.stride as i32);
            let offset = self.code.binary(Math::Multiply, index.value, stride);
            row = self.code.binary(Math::Add, row, offset);
        }
        let mut choices = location.candidates();
        choices.sort_unstable();
        self.sampler_choices.insert(row, choices);
        row
    }

    fn note_sampler_choices(&mut self, value: Id, alternatives: &[Id]) -> Result<()> {
        let mut choices = Vec::new();
        for &alternative in alternatives {
            let Some(rows) = self.rows_of_sampler(alternative) else { return Ok(()) };
            self.spend(rows.len())?;
            choices.extend(rows);
        }
        choices.sort_unstable();
        self.sampler_choices.insert(value, choices);
        Ok(())
    }

    /// If the rows that `location` can be are a copy of a uniform's, the load from that uniform. It spares the copy.
    fn original(&self, known: &[Id], location: &Location) -> Option<Op> {
        let source = |id: Id| match &self.code.nodes[id].op {
            Op::Load(variable, from) if self.variables[*variable].cell(0).is_none() => Some((*variable, from)),
            _ => None,
        };
        let (variable, start) = source(known[0])?;
        let in_step = |(&id, row): (&Id, u32)| {
            source(id).is_some_and(|(other, from)| other == variable && *from == start.plus(row - location.row))
        };
        let indices: Vec<Index> = start.indices.iter().chain(&location.indices).copied().collect();
        // Copies of copies can overlap, and multiply the candidates without end.
        let fits = indices.iter().map(|index| index.count).product::<u32>() <= self.variables[variable].ty.rows();
        let is_copy = fits && known.iter().zip(location.candidates()).all(in_step);
        is_copy.then_some(Op::Load(variable, Location { row: start.row, indices }))
    }
}

//! Drawing from vertex arrays.

use super::array_reader::ArrayReader;
use super::begin_end::BATCH;
use super::buffers::Memory;
use crate::gl::special::list_compiler::compile_geometry;
use crate::gl::special::lists::Command;
use crate::limits::{MAX_DRAW_COUNT, MAX_LIST_COMMANDS};
use crate::record::Geometry;
use crate::state::Attributes;
use crate::sync::own;
use crate::{ArrayData, BufferTarget, Context, IndexType, Primitive, Result};
use std::ops::{Range, RangeInclusive};

/// The elements of one draw.
#[derive(Clone, Copy)]
enum Elements<'a> {
    From(u32),
    Listed(IndexType, &'a [u8]),
}

impl IndexType {
    fn bytes(self) -> usize {
        1 << self as usize
    }
}

impl Elements<'_> {
    fn read(self, part: Range<usize>, out: &mut [u32]) {
        fn widen<const N: usize>(bytes: &[u8], out: &mut [u32], widen: impl Fn([u8; N]) -> u32) {
            out.iter_mut().zip(bytes.as_chunks().0).for_each(|(element, &index)| *element = widen(index));
        }
        let out = &mut out[..part.len()];
        match self {
            Self::From(first) => out.iter_mut().zip(part).for_each(|(element, i)| *element = first + i as u32),
            Self::Listed(IndexType::UnsignedByte, bytes) => widen(&bytes[part.start..], out, |[index]| index.into()),
            Self::Listed(IndexType::UnsignedShort, bytes) => {
                widen(&bytes[2 * part.start..], out, |it| u16::from_ne_bytes(it).into())
            }
            Self::Listed(IndexType::UnsignedInt, bytes) => widen(&bytes[4 * part.start..], out, u32::from_ne_bytes),
        }
    }

    /// The lowest and highest of the first `count`, which is not 0.
    fn range(self, count: usize) -> RangeInclusive<u32> {
        if let Self::From(first) = self {
            return first..=first + (count - 1) as u32;
        }
        let (mut lowest, mut highest, mut batch) = (u32::MAX, 0, [0; 256]);
        for start in (0..count).step_by(batch.len()) {
            let part = start..count.min(start + batch.len());
            self.read(part.clone(), &mut batch);
            for &element in &batch[..part.len()] {
                (lowest, highest) = (lowest.min(element), highest.max(element));
            }
        }
        lowest..=highest
    }
}

/// Buffers that array draws reuse.
#[derive(Default)]
pub(crate) struct ArrayScratch {
    elements: Vec<u32>,
    /// The distinct elements of a batch, in the order of their first use.
    distinct: Vec<u32>,
    /// By a hash of the element, where it last was in `distinct`.
    places: Vec<u16>,
}

impl ArrayScratch {
    /// Turns the first `count` of `elements` into places in `distinct`, so that a vertex that is used again is lit once.
    fn share_vertices(&mut self, count: usize) {
        const HASH_BITS: u32 = 12;
        self.places.resize(1 << HASH_BITS, 0);
        self.distinct.clear();
        for element in &mut self.elements[..count] {
            let place = &mut self.places[(element.wrapping_mul(0x9e37_79b9) >> (32 - HASH_BITS)) as usize];
            if self.distinct.get(usize::from(*place)) != Some(element) {
                *place = self.distinct.len() as u16;
                self.distinct.push(*element);
            }
            *element = (*place).into();
        }
    }
}

impl Context {
    /// Gives one element of every enabled array, as the calls for single values would.
    pub fn array_element(&mut self, i: i32) -> Result {
        ensure!(i >= 0, InvalidValue, "glArrayElement", "i is {i}; accepted: 0 or more");
        let reader = ArrayReader::new("glArrayElement", &self.state.arrays, Attributes::ALL, i as u32..=i as u32)?;
        reader.commands(i as u32).try_for_each(|command| self.compile(command))
    }

    /// Draws `count` consecutive elements of the enabled arrays.
    pub fn draw_arrays(&mut self, mode: Primitive, first: i32, count: i32) -> Result {
        self.multi_draw_arrays(mode, &[first], &[count])
    }

    /// [`draw_arrays`](Self::draw_arrays) for each pair of `first` and `count`.
    pub fn multi_draw_arrays(&mut self, mode: Primitive, first: &[i32], count: &[i32]) -> Result {
        const CALL: &str = "glDrawArrays";
        ensure!(
            first.len() == count.len(),
            InvalidValue,
            CALL,
            "first has {} values and count {}",
            first.len(),
            count.len()
        );
        self.check_draw(CALL, first.iter().chain(count).copied())?;
        first
            .iter()
            .zip(count)
            .try_for_each(|(&first, &count)| self.draw(CALL, mode, Elements::From(first as u32), count as usize))
    }

    /// Draws the elements of the enabled arrays that `indices` lists.
    pub fn draw_elements(
        &mut self,
        mode: Primitive,
        count: i32,
        index_type: IndexType,
        indices: impl Into<ArrayData>,
    ) -> Result {
        self.multi_draw_elements(mode, &[count], index_type, &[indices.into()])
    }

    /// [`draw_elements`](Self::draw_elements) with the lowest and highest index as a hint.
    pub fn draw_range_elements(
        &mut self,
        mode: Primitive,
        start: u32,
        end: u32,
        count: i32,
        index_type: IndexType,
        indices: impl Into<ArrayData>,
    ) -> Result {
        if end < start {
            let reason = format!("end is {end}; accepted: start ({start}) or more");
            return self.raise(crate::Error::new(crate::ErrorKind::InvalidValue, "glDrawRangeElements", reason));
        }
        self.draw_elements(mode, count, index_type, indices)
    }

    /// [`draw_elements`](Self::draw_elements) for each pair of `count` and `indices`.
    pub fn multi_draw_elements(
        &mut self,
        mode: Primitive,
        count: &[i32],
        index_type: IndexType,
        indices: &[ArrayData],
    ) -> Result {
        const CALL: &str = "glDrawElements";
        ensure!(
            indices.len() == count.len(),
            InvalidValue,
            CALL,
            "indices has {} values and count {}",
            indices.len(),
            count.len()
        );
        self.check_draw(CALL, count.iter().copied())?;
        for (&count, indices) in count.iter().zip(indices).filter(|(count, _)| **count > 0) {
            let buffer = self.state.arrays.bound[BufferTarget::ElementArrayBuffer as usize].as_ref();
            let memory = Memory::new(CALL, indices, buffer)?;
            let Some(bytes) = memory.bytes(0..(count as usize).saturating_mul(index_type.bytes())) else {
                bail!(InvalidOperation, CALL, "count is {count}, which reaches beyond the indices");
            };
            self.draw(CALL, mode, Elements::Listed(index_type, bytes), count as usize)?;
        }
        Ok(())
    }

    fn check_draw(&mut self, call: &'static str, mut numbers: impl Iterator<Item = i32>) -> Result {
        if let Some(negative) = numbers.find(|&number| number < 0) {
            let reason = format!("a first element or count is {negative}; accepted: 0 or more");
            // Refused at once also in a list, since the arrays are read at once.
            return Err(crate::Error::new(crate::ErrorKind::InvalidValue, call, reason));
        }
        if self.compiling.is_none() { self.outside_begin_end(call) } else { Ok(()) }
    }

    fn draw(&mut self, call: &'static str, mode: Primitive, elements: Elements, count: usize) -> Result {
        if count == 0 || !self.state.arrays.arrays[0].enabled {
            // Still an error where a list runs it between Begin and End.
            return self.command(call, |_| Ok(()));
        }
        ensure!(count <= MAX_DRAW_COUNT, OutOfMemory, call, "count is {count}; accepted: up to {MAX_DRAW_COUNT}");
        if self.compiling.is_some() {
            return self.compile_draw(call, mode, elements, count);
        }
        self.before_drawing(call)?;
        let needed = self.needed_attributes(mode);
        let reader = ArrayReader::new(call, &self.state.arrays, needed, elements.range(count))?;
        self.array_scratch.elements.resize(BATCH, 0);
        let can_share = matches!((elements, mode), (Elements::Listed(..), Primitive::Triangles | Primitive::Quads));
        if can_share && self.draws_directly(mode) {
            return (0..count).step_by(BATCH).try_for_each(|start| {
                self.draw_shared(call, mode, &reader, elements, start..count.min(start + BATCH))
            });
        }
        self.open(call, mode)?;
        let mut start = 0;
        while start < count && (self.assembly.room() > 0 || self.make_room()) {
            let (part, rows) = (start..count.min(start + self.assembly.room()), self.assembly.rows);
            let batch = &mut self.array_scratch.elements[..part.len()];
            elements.read(part.clone(), batch);
            let vertices = self.assembly.extend(own(&mut self.recorder).vertices(), part.len());
            reader.gather(batch, &self.state.current, rows, vertices);
            start = part.end;
        }
        self.close()
    }

    fn draw_shared(
        &mut self,
        call: &'static str,
        mode: Primitive,
        reader: &ArrayReader,
        elements: Elements,
        part: Range<usize>,
    ) -> Result {
        self.before_drawing(call)?;
        let (rows, count) = (self.needed_attributes(mode).rows(), part.len());
        let scratch = &mut self.array_scratch;
        elements.read(part, &mut scratch.elements);
        scratch.share_vertices(count);
        let (stream, length) = (own(&mut self.recorder).vertices(), scratch.distinct.len() * rows);
        let start = stream.stage(rows, length);
        let staged = start..start + length;
        reader.gather(&scratch.distinct, &self.state.current, rows, &mut stream.memory()[staged.clone()]);
        let elements = Some(&scratch.elements[..count]);
        let geometry = Geometry { elements, ..Geometry::new(mode, rows) };
        own(&mut self.recorder).draw(&self.state, &geometry, staged);
        self.after_drawing()
    }

    /// A list holds the values that the arrays have now. Like the draw itself, it leaves the current values alone.
    fn compile_draw(&mut self, call: &'static str, mode: Primitive, elements: Elements, count: usize) -> Result {
        let reader = ArrayReader::new(call, &self.state.arrays, Attributes::ALL, elements.range(count))?;
        let (mut commands, each) = (Vec::new(), reader.given().iter().count() + 1);
        let fits = count.saturating_mul(each) <= MAX_LIST_COMMANDS && commands.try_reserve(count * each + 2).is_ok();
        ensure!(fits, OutOfMemory, call, "{count} elements do not fit in a display list");
        commands.push(Command::Begin(mode));
        for i in 0..count {
            let mut element = [0];
            elements.read(i..i + 1, &mut element);
            commands.extend(reader.commands(element[0]));
        }
        commands.push(Command::End);
        let commands = compile_geometry(commands);
        self.command(call, move |gl| {
            let current = gl.state.current;
            let drawn = gl.execute_all(&commands);
            gl.state.current = current;
            drawn
        })
    }
}

//! Drawing from vertex arrays.

use super::array_reader::ArrayReader;
use super::begin_end::BATCH;
use super::buffers::Memory;
use super::elements::{Elements, Indices};
use crate::geometry::{Geometry, RowLayout};
use crate::gl::special::list_compiler::compile_geometry;
use crate::gl::special::lists::Command;
use crate::limits::{MAX_DRAW_COUNT, MAX_LIST_COMMANDS};
use crate::program::attribute_of;
use crate::state::{Arrays, Attribute, Attributes};
use crate::sync::own;
use crate::{ArrayData, BufferTarget, Context, DataType, IndexType, Primitive, Result};
use std::ops::{Range, RangeInclusive};

pub(super) struct ArrayDraw<'a> {
    pub call: &'static str,
    pub mode: Primitive,
    pub elements: Elements<'a>,
    pub count: usize,
    pub needed: Attributes,
}

impl Context {
    /// Gives one element of every enabled array, as the calls for single values would.
    #[doc(alias = "glArrayElement")]
    pub fn array_element(&mut self, i: i32) -> Result {
        ensure!(i >= 0, InvalidValue, "glArrayElement", "i is {i}; accepted: 0 or more");
        let reader = ArrayReader::new("glArrayElement", &self.state.arrays, Attributes::ALL, i as u32..=i as u32)?;
        reader.commands(i as u32).try_for_each(|command| self.compile(command))
    }

    /// Draws `count` consecutive elements of the enabled arrays.
    #[doc(alias = "glDrawArrays")]
    pub fn draw_arrays(&mut self, mode: Primitive, first: i32, count: i32) -> Result {
        self.multi_draw_arrays(mode, &[first], &[count])
    }

    /// [`draw_arrays`](Self::draw_arrays) for each pair of `first` and `count`.
    #[doc(alias = "glMultiDrawArrays")]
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

    /// Draws the elements of the enabled arrays that `indices` lists. [`draw_indexed`](Self::draw_indexed) has an example.
    ///
    /// # Errors
    ///
    /// `InvalidOperation` if an index or an element lies beyond its array, a buffer object in use is mapped, or indices
    /// of `i32` are named as bytes or shorts.
    #[doc(alias = "glDrawElements")]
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
    #[doc(alias = "glDrawRangeElements")]
    pub fn draw_range_elements(
        &mut self,
        mode: Primitive,
        start: u32,
        end: u32,
        count: i32,
        index_type: IndexType,
        indices: impl Into<ArrayData>,
    ) -> Result {
        if end < start { self.refuse_range(start, end) } else { self.draw_elements(mode, count, index_type, indices) }
    }

    #[cold]
    pub(super) fn refuse_range(&mut self, start: u32, end: u32) -> Result {
        let reason = format!("end is {end}; accepted: start ({start}) or more");
        self.raise(crate::Error::new(crate::ErrorKind::InvalidValue, "glDrawRangeElements", reason))
    }

    /// [`draw_elements`](Self::draw_elements) for each pair of `count` and `indices`.
    #[doc(alias = "glMultiDrawElements")]
    pub fn multi_draw_elements(
        &mut self,
        mode: Primitive,
        count: &[i32],
        index_type: IndexType,
        indices: &[ArrayData],
    ) -> Result {
        self.draw_listed(mode, count, index_type, indices, &[])
    }

    /// Each draw adds its value of `bases`, if that has any, to its indices.
    pub(super) fn draw_listed(
        &mut self,
        mode: Primitive,
        count: &[i32],
        index_type: IndexType,
        indices: &[ArrayData],
        bases: &[i32],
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
        let is_wrong = |it: &ArrayData| {
            it.holds(DataType::Double) || index_type != IndexType::UnsignedInt && it.holds(DataType::Int)
        };
        ensure!(
            !indices.iter().any(is_wrong),
            InvalidOperation,
            CALL,
            "type is {index_type:?}, but the indices are i32 or f64, as plain literals are; write 0_u16, or call draw_indexed"
        );
        let bases = bases.iter().copied().chain(std::iter::repeat(0));
        for ((&count, indices), base) in count.iter().zip(indices).zip(bases).filter(|((count, _), _)| **count > 0) {
            let buffer = self.state.arrays.bound[BufferTarget::ElementArrayBuffer as usize].as_ref();
            let memory = Memory::new(CALL, indices, buffer)?;
            let end = (count as usize).checked_mul(index_type.bytes()).and_then(|it| it.checked_add(indices.offset()));
            let Some(bytes) = end.and_then(|end| memory.bytes(indices.offset()..end)) else {
                bail!(InvalidOperation, CALL, "count is {count}, which reaches beyond the indices");
            };
            let offset = if let ArrayData::Offset(offset) = indices { Some(*offset) } else { None };
            self.draw(CALL, mode, Elements::Listed(Indices { kind: index_type, bytes, offset, base }), count as usize)?;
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
        if count > 0 && self.state.arrays.positions().is_some() {
            self.draw_enabled(call, mode, elements, count)
        } else {
            self.draw_without_positions(call, mode, elements, count)
        }
    }

    /// OpenGL 2.1 draws nothing then. Later versions and Mesa still run a vertex shader, and programs rely on that.
    fn draw_without_positions(
        &mut self,
        call: &'static str,
        mode: Primitive,
        elements: Elements,
        count: usize,
    ) -> Result {
        let stage = self.state.program.as_ref().and_then(|executable| executable.program.vertex());
        let Some(inputs) = stage.filter(|_| count > 0).map(|stage| &stage.inputs) else {
            // Still an error where a list runs it between Begin and End.
            return self.command(call, |_| Ok(()));
        };
        // Buffers stay on the device only with an array of positions. Any will do if the shader never looks at them.
        let read: Option<Attributes> = inputs.iter().map(|&input| attribute_of(input)).collect();
        let arrays = &mut self.state.arrays;
        let first_generic = read.and_then(|read| arrays.given(read).iter().find_map(Attribute::generic_index));
        arrays.stand_in = first_generic.map(|index| Arrays::FIRST_GENERIC + index);
        let drawn = self.draw_enabled(call, mode, elements, count);
        self.state.arrays.stand_in = None;
        drawn
    }

    fn draw_enabled(&mut self, call: &'static str, mode: Primitive, elements: Elements, count: usize) -> Result {
        ensure!(count <= MAX_DRAW_COUNT, OutOfMemory, call, "count is {count}; accepted: up to {MAX_DRAW_COUNT}");
        if self.compiling.is_some() {
            return self.compile_draw(call, mode, elements, count);
        }
        self.before_drawing(call)?;
        let needed = self.needed_attributes(mode);
        let draw = ArrayDraw { call, mode, elements, count, needed };
        if self.suits_buffers(&draw) { self.draw_from_buffers(&draw) } else { self.stream(&draw, 0..count) }
    }

    /// Reads some of a draw's elements now.
    pub(super) fn stream(&mut self, draw: &ArrayDraw, mut part: Range<usize>) -> Result {
        let &ArrayDraw { call, mode, elements, needed, .. } = draw;
        let range = elements.range(part.clone());
        let reader = ArrayReader::new(call, &self.state.arrays, needed, range.clone())?;
        let can_share = matches!(mode, Primitive::Triangles | Primitive::Quads | Primitive::Lines);
        let is_direct = matches!(elements, Elements::Listed(..)) && self.draws_directly(mode);
        let most = own(&mut self.recorder).recording().tuning.most_elements_together();
        if is_direct && part.len() <= most && ((range.end() - range.start()) as usize) < part.len() {
            return self.stream_range(draw, &reader, part, range);
        }
        if is_direct && can_share {
            return part
                .clone()
                .step_by(BATCH)
                .try_for_each(|start| self.stream_shared(draw, &reader, start..part.end.min(start + BATCH)));
        }
        self.open(call, mode)?;
        while !part.is_empty() && (self.assembly.room() > 0 || self.make_room()) {
            let (count, layout) = (part.len().min(self.assembly.room()), self.assembly.layout);
            self.element_batch.read(elements, part.start..part.start + count);
            let vertices = self.assembly.extend(own(&mut self.recorder).vertices(), count);
            reader.gather(&self.element_batch.elements, &self.state.current, layout, vertices);
            part.start += count;
        }
        self.close()
    }

    /// Sends each vertex in `range` once.
    fn stream_range(
        &mut self,
        draw: &ArrayDraw,
        reader: &ArrayReader,
        part: Range<usize>,
        range: RangeInclusive<u32>,
    ) -> Result {
        let layout = RowLayout::of(draw.needed).numbered();
        let (rows, lowest, count) = (layout.len(), *range.start(), range.count());
        let (stream, batch) = (own(&mut self.recorder).vertices(), &mut self.element_batch);
        let start = stream.stage(rows, count * rows);
        let staged = start..start + count * rows;
        for (first, out) in (0..).step_by(BATCH).zip(stream.memory()[staged.clone()].chunks_mut(BATCH * rows)) {
            batch.read(Elements::From(lowest), first..first + out.len() / rows);
            reader.gather(&batch.elements, &self.state.current, layout, out);
        }
        batch.read(draw.elements, part);
        // The program's indices may have changed since they were measured.
        let place = |element: u32| Some(element.wrapping_sub(lowest)).filter(|&it| it < count as u32).unwrap_or(0);
        batch.elements.iter_mut().for_each(|element| *element = place(*element));
        let geometry = Geometry { elements: Some(&batch.elements), ..Geometry::new(draw.mode, layout) };
        own(&mut self.recorder).draw(&self.state, &geometry, staged);
        self.after_drawing()
    }

    fn stream_shared(&mut self, draw: &ArrayDraw, reader: &ArrayReader, part: Range<usize>) -> Result {
        self.before_drawing(draw.call)?;
        let layout = RowLayout::of(draw.needed).numbered();
        let (rows, batch) = (layout.len(), &mut self.element_batch);
        batch.read(draw.elements, part);
        batch.share_vertices();
        let (stream, length) = (own(&mut self.recorder).vertices(), batch.distinct.len() * rows);
        let start = stream.stage(rows, length);
        let staged = start..start + length;
        reader.gather(&batch.distinct, &self.state.current, layout, &mut stream.memory()[staged.clone()]);
        let geometry = Geometry { elements: Some(&batch.elements), ..Geometry::new(draw.mode, layout) };
        own(&mut self.recorder).draw(&self.state, &geometry, staged);
        self.after_drawing()
    }

    /// A list holds the values that the arrays have now. Like the draw itself, it leaves the current values alone.
    fn compile_draw(&mut self, call: &'static str, mode: Primitive, elements: Elements, count: usize) -> Result {
        let reader = ArrayReader::new(call, &self.state.arrays, Attributes::ALL, elements.range(0..count))?;
        let (mut commands, each) = (Vec::new(), reader.given.len() + 1);
        let fits = count.saturating_mul(each) <= MAX_LIST_COMMANDS && commands.try_reserve(count * each + 2).is_ok();
        ensure!(fits, OutOfMemory, call, "{count} elements do not fit in a display list");
        let constant_position = self.state.arrays.positions().is_none().then_some(self.state.current.position);
        commands.push(Command::Begin(mode));
        for i in 0..count {
            let mut element = [0];
            elements.read(i..i + 1, &mut element);
            commands.extend(reader.commands(element[0]).chain(constant_position.map(Command::Vertex)));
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

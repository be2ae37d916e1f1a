//! Reads vertices out of the enabled arrays.

use super::buffers::Memory;
use crate::geometry::RowLayout;
use crate::gl::param::Number;
use crate::gl::special::lists::Command;
use crate::state::{Array, Arrays, Attribute, Attributes, Row, Vertex};
use crate::{ArrayData, DataType, Result};
use arrayvec::ArrayVec;
use bytemuck::{Pod, pod_read_unaligned};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// Copies one array's values for some elements to `out`, each `step` floats after the last.
type Gather = fn(&Stream, bytes: &[u8], elements: &[u32], lowest: u32, step: usize, out: &mut [f32]);

struct Stream {
    /// `None` is the position.
    attribute: Option<Attribute>,
    /// A place among the reader's memories, and where the array starts there.
    memory: usize,
    offset: usize,
    stride: usize,
    element_bytes: usize,
    gather: Gather,
}

const MAX_STREAMS: usize = 32;

/// The enabled arrays, for elements within a range that all of them are known to hold.
pub(crate) struct ArrayReader {
    streams: ArrayVec<Stream, MAX_STREAMS>,
    /// Arrays that follow each other in one buffer share one.
    memories: ArrayVec<Memory, MAX_STREAMS>,
    /// The attributes that the arrays give.
    pub given: Attributes,
    range: RangeInclusive<u32>,
}

impl ArrayReader {
    /// Arrays that feed none of `needed` are not touched.
    #[inline]
    pub fn new(call: &'static str, arrays: &Arrays, needed: Attributes, range: RangeInclusive<u32>) -> Result<Self> {
        let mut reader =
            Self { streams: ArrayVec::new(), memories: ArrayVec::new(), given: arrays.given(needed), range };
        let mut last_buffer = None;
        for (attribute, array) in arrays.in_use(reader.given) {
            let buffer = array.buffer.as_ref().map(Arc::as_ptr);
            if std::mem::replace(&mut last_buffer, buffer) != buffer || buffer.is_none() {
                reader.memories.push(Memory::new(call, &array.data, array.buffer.as_ref())?);
            }
            let stream = Stream::new(array, attribute, reader.memories.len() - 1);
            let (last, name) =
                (reader.range.end(), attribute.as_ref().map_or(&"Vertex" as &dyn std::fmt::Debug, |it| it));
            ensure!(
                reader.bytes(&stream).is_some(),
                InvalidOperation,
                call,
                "element {last} lies beyond the {name:?} array"
            );
            reader.streams.push(stream);
        }
        Ok(reader)
    }

    /// The calls for single values that one element stands for.
    pub fn commands(&self, element: u32) -> impl Iterator<Item = Command> {
        let read = move |stream: &Stream| {
            let mut value = [0.0, 0.0, 0.0, 1.0];
            self.bytes(stream)
                .inspect(|bytes| (stream.gather)(stream, bytes, &[element], *self.range.start(), 4, &mut value));
            stream.attribute.map_or(Command::Vertex(value), |attribute| Command::Attribute(attribute, value))
        };
        // The position is the first, and must be given last.
        self.streams.iter().rev().map(read)
    }

    /// Fills `out` with the rows of `layout` for each element. What no array gives comes from `current`.
    pub fn gather(&self, elements: &[u32], current: &Vertex, layout: RowLayout, out: &mut [Row]) {
        match layout.len() {
            2 => fill::<2>(out, current, layout),
            3 => fill::<3>(out, current, layout),
            4 => fill::<4>(out, current, layout),
            rows => out.chunks_exact_mut(rows).for_each(|vertex| layout.pack(current, vertex)),
        }
        for stream in &self.streams {
            let start = stream.attribute.map_or(0, |attribute| layout.float_of(attribute));
            if let (Some(bytes), Some(out)) = (self.bytes(stream), out.as_flattened_mut().get_mut(start..)) {
                (stream.gather)(stream, bytes, elements, *self.range.start(), 4 * layout.len(), out);
            }
        }
    }

    #[inline]
    fn bytes(&self, stream: &Stream) -> Option<&[u8]> {
        let start_of = |element: &u32| (*element as usize).checked_mul(stream.stride)?.checked_add(stream.offset);
        let end = start_of(self.range.end())?.checked_add(stream.element_bytes)?;
        self.memories[stream.memory].bytes(start_of(self.range.start())?..end)
    }
}

fn fill<const ROWS: usize>(out: &mut [Row], current: &Vertex, layout: RowLayout) {
    let mut vertex = [[0.0; 4]; ROWS];
    layout.pack(current, &mut vertex);
    out.as_chunks_mut::<ROWS>().0.fill(vertex);
}

impl ArrayData {
    /// Where it starts in its memory or buffer.
    #[inline]
    pub(super) fn offset(&self) -> usize {
        let (Self::Client(_, offset) | Self::Offset(offset)) = self;
        *offset
    }
}

impl Stream {
    #[inline]
    fn new(array: &Array, attribute: Option<Attribute>, memory: usize) -> Self {
        fn of_type<T: Number + Pod>(array: &Array) -> Gather {
            let plain: [Gather; 4] =
                [gather::<T, 1, false>, gather::<T, 2, false>, gather::<T, 3, false>, gather::<T, 4, false>];
            let normalized = [gather::<T, 1, true>, gather::<T, 2, true>, gather::<T, 3, true>, gather::<T, 4, true>];
            (if array.normalized { normalized } else { plain })[array.size - 1]
        }
        let gather = match array.data_type {
            DataType::Float => of_type::<f32>(array),
            DataType::Double => of_type::<f64>(array),
            DataType::Byte => of_type::<i8>(array),
            DataType::UnsignedByte => of_type::<u8>(array),
            DataType::Short => of_type::<i16>(array),
            DataType::UnsignedShort => of_type::<u16>(array),
            DataType::Int => of_type::<i32>(array),
            DataType::UnsignedInt => of_type::<u32>(array),
        };
        Self {
            attribute,
            memory,
            offset: array.data.offset(),
            stride: array.step(),
            element_bytes: array.element_bytes(),
            gather,
        }
    }
}

fn gather<T: Number + Pod, const SIZE: usize, const NORMALIZED: bool>(
    stream: &Stream,
    bytes: &[u8],
    elements: &[u32],
    lowest: u32,
    step: usize,
    out: &mut [f32],
) {
    let fills_row = stream.attribute.is_none_or(|attribute| attribute.floats().len() == 4);
    for (target, element) in out.chunks_mut(step).zip(elements) {
        // Client memory is the program's, and may have changed since its indices were measured.
        let start = (element.wrapping_sub(lowest) as usize).saturating_mul(stream.stride);
        let Some(given) = bytes.get(start..).and_then(|rest| rest.get(..size_of::<[T; SIZE]>())) else { continue };
        let value = pod_read_unaligned::<[T; SIZE]>(given)
            .map(|part| if NORMALIZED { part.normalized() } else { part.plain() });
        if fills_row {
            target[..4].copy_from_slice(&[0.0, 0.0, 0.0, 1.0]);
        }
        target[..SIZE].copy_from_slice(&value);
    }
}

//! Reads vertices out of the enabled arrays.

use super::buffers::Memory;
use crate::gl::param::Number;
use crate::gl::special::lists::Command;
use crate::state::{Array, Arrays, Attribute, Attributes, Row, Vertex};
use crate::{DataType, Result};
use bytemuck::{Pod, pod_read_unaligned};
use std::ops::RangeInclusive;

/// What each of `Arrays::arrays` feeds. `None` is the position.
const TARGETS: [Option<Attribute>; 11] = {
    use Attribute::*;
    let (color, secondary, fog) = (Some(Color), Some(SecondaryColor), Some(FogCoord));
    let [a, b, c, d] = [Some(TexCoord0), Some(TexCoord1), Some(TexCoord2), Some(TexCoord3)];
    [None, Some(Normal), color, secondary, fog, Some(Index), Some(EdgeFlag), a, b, c, d]
};

/// Copies one array's values for some elements into vertices of `rows` rows.
type Gather = fn(&Stream, bytes: &[u8], elements: &[u32], lowest: u32, rows: usize, out: &mut [Row]);

struct Stream {
    attribute: Option<Attribute>,
    memory: Memory,
    stride: usize,
    element_bytes: usize,
    gather: Gather,
}

/// The enabled arrays, for elements within a range that all of them are known to hold.
pub(crate) struct ArrayReader {
    streams: [Option<Stream>; TARGETS.len()],
    range: RangeInclusive<u32>,
}

impl Arrays {
    /// The enabled arrays of the position and of these attributes, with their places.
    #[inline]
    pub(super) fn in_use(&self, needed: Attributes) -> impl Iterator<Item = (usize, &Array)> {
        let is_needed = move |place: usize| TARGETS[place].is_none_or(|attribute| needed.contains(attribute));
        self.arrays.iter().enumerate().filter(move |(place, array)| array.enabled && is_needed(*place))
    }
}

impl ArrayReader {
    /// Arrays that feed none of `needed` are not touched.
    pub fn new(call: &'static str, arrays: &Arrays, needed: Attributes, range: RangeInclusive<u32>) -> Result<Self> {
        let mut reader = Self { streams: [const { None }; TARGETS.len()], range };
        for (place, array) in arrays.in_use(needed) {
            let attribute = TARGETS[place];
            let stream = Stream::new(array, attribute, Memory::new(call, &array.data, array.buffer.as_ref())?);
            let (last, name) =
                (reader.range.end(), attribute.as_ref().map_or(&"Vertex" as &dyn std::fmt::Debug, |it| it));
            ensure!(
                stream.bytes(&reader.range).is_some(),
                InvalidOperation,
                call,
                "element {last} lies beyond the {name:?} array"
            );
            reader.streams[place] = Some(stream);
        }
        Ok(reader)
    }

    /// The calls for single values that one element stands for.
    pub fn commands(&self, element: u32) -> impl Iterator<Item = Command> {
        let mut vertex = Vertex::INITIAL;
        self.gather(&[element], &Vertex::INITIAL, Vertex::ROWS, vertex.rows_mut());
        let attributes = self.given().iter().map(move |attribute| {
            let mut value = [0.0; 4];
            value.iter_mut().zip(vertex.get(attribute)).for_each(|(part, given)| *part = *given);
            Command::Attribute(attribute, value)
        });
        attributes.chain(self.streams[0].as_ref().map(|_| Command::Vertex(vertex.position)))
    }

    /// The attributes that the arrays give.
    pub fn given(&self) -> Attributes {
        let attributes = self.streams.iter().flatten().filter_map(|stream| stream.attribute);
        attributes.fold(Attributes::NONE, |given, attribute| given.with(attribute, true))
    }

    /// Fills `out` with `rows` rows for each element. What no array gives comes from `current`.
    pub fn gather(&self, elements: &[u32], current: &Vertex, rows: usize, out: &mut [Row]) {
        match rows {
            2 => fill::<2>(out, current),
            3 => fill::<3>(out, current),
            4 => fill::<4>(out, current),
            _ => out.chunks_exact_mut(rows).for_each(|vertex| vertex.copy_from_slice(&current.rows()[..rows])),
        }
        for stream in self.streams.iter().flatten() {
            if let Some(bytes) = stream.bytes(&self.range) {
                (stream.gather)(stream, bytes, elements, *self.range.start(), rows, out);
            }
        }
    }
}

fn fill<const ROWS: usize>(out: &mut [Row], current: &Vertex) {
    out.as_chunks_mut::<ROWS>().0.fill(std::array::from_fn(|row| current.rows()[row]));
}

impl Stream {
    fn new(array: &Array, attribute: Option<Attribute>, memory: Memory) -> Self {
        fn of_size<T: Number + Pod, const NORMALIZED: bool>(size: usize) -> Gather {
            [
                gather::<T, 1, NORMALIZED>,
                gather::<T, 2, NORMALIZED>,
                gather::<T, 3, NORMALIZED>,
                gather::<T, 4, NORMALIZED>,
            ][size - 1]
        }
        let normalized = matches!(attribute, Some(Attribute::Normal | Attribute::Color | Attribute::SecondaryColor));
        let of_type = match (array.data_type, normalized) {
            (DataType::Float, _) => of_size::<f32, false>,
            (DataType::Double, _) => of_size::<f64, false>,
            (DataType::Byte, _) => of_size::<i8, true>,
            (DataType::UnsignedByte, true) => of_size::<u8, true>,
            (DataType::UnsignedByte, false) => of_size::<u8, false>,
            (DataType::Short, true) => of_size::<i16, true>,
            (DataType::Short, false) => of_size::<i16, false>,
            (DataType::UnsignedShort, _) => of_size::<u16, true>,
            (DataType::Int, true) => of_size::<i32, true>,
            (DataType::Int, false) => of_size::<i32, false>,
            (DataType::UnsignedInt, _) => of_size::<u32, true>,
        };
        Self {
            attribute,
            memory,
            stride: array.step(),
            element_bytes: array.element_bytes(),
            gather: of_type(array.size),
        }
    }

    fn bytes(&self, range: &RangeInclusive<u32>) -> Option<&[u8]> {
        let [start, last] = [range.start(), range.end()].map(|&element| (element as usize).checked_mul(self.stride));
        self.memory.bytes(start?..last?.checked_add(self.element_bytes)?)
    }
}

fn gather<T: Number + Pod, const SIZE: usize, const NORMALIZED: bool>(
    stream: &Stream,
    bytes: &[u8],
    elements: &[u32],
    lowest: u32,
    rows: usize,
    out: &mut [Row],
) {
    let floats = stream.attribute.map_or(0..4, Attribute::floats);
    for (vertex, element) in out.chunks_exact_mut(rows).zip(elements) {
        // Client memory is the program's, and may have changed since its indices were measured.
        let start = (element.wrapping_sub(lowest) as usize).saturating_mul(stream.stride);
        let Some(given) = bytes.get(start..).and_then(|rest| rest.get(..size_of::<[T; SIZE]>())) else { continue };
        let value = pod_read_unaligned::<[T; SIZE]>(given)
            .map(|part| if NORMALIZED { part.normalized() } else { part.plain() });
        let target = &mut vertex.as_flattened_mut()[floats.start..];
        if floats.len() == 4 {
            target[..4].copy_from_slice(&[0.0, 0.0, 0.0, 1.0]);
        }
        target[..SIZE].copy_from_slice(&value);
    }
}

//! Vertex arrays.

use super::{Attribute, Attributes, BufferObject};
use crate::limits::{MAX_TEXTURE_COORDS, MAX_VERTEX_ATTRIBS};
use crate::{ClientArray, DataType};
use std::ops::Range;
use std::sync::Arc;

/// Memory that a vertex array reads at each draw.
///
/// It is implemented for vectors of plain data. The C driver implements it for a program's pointers.
pub trait ClientMemory: Send + Sync {
    /// The bytes in `range`, or `None` if that reaches past the end.
    fn bytes(&self, range: Range<usize>) -> Option<&[u8]>;

    /// The address of its first byte, for `glGetPointerv`.
    fn address(&self) -> usize;

    /// `Double` or `Int` if it holds `f64` or `i32`, which is what Rust makes of literals when nothing says otherwise.
    #[doc(hidden)]
    fn literal_type(&self) -> Option<DataType> {
        None
    }
}

impl<T: bytemuck::Pod + Send + Sync> ClientMemory for Vec<T> {
    fn bytes(&self, range: Range<usize>) -> Option<&[u8]> {
        bytemuck::cast_slice(self).get(range)
    }

    fn address(&self) -> usize {
        self.as_ptr() as usize
    }

    fn literal_type(&self) -> Option<DataType> {
        // By name, to see through arrays of any length and depth.
        match std::any::type_name::<T>().trim_start_matches('[').split(';').next()? {
            "f64" => Some(DataType::Double),
            "i32" => Some(DataType::Int),
            _ => None,
        }
    }
}

/// Where a vertex array or the indices of a draw lie. Slices convert to it by a copy, vectors without one.
#[derive(Clone)]
#[non_exhaustive]
pub enum ArrayData {
    /// In the program's memory, from this offset on.
    Client(Arc<dyn ClientMemory>, usize),
    /// At this offset in the bound buffer object.
    Offset(usize),
}

impl ArrayData {
    /// What `glGetPointerv` gives for it.
    pub(crate) fn address(&self) -> usize {
        match self {
            Self::Client(memory, offset) => memory.address().wrapping_add(*offset),
            Self::Offset(offset) => *offset,
        }
    }

    #[inline]
    pub(crate) fn holds(&self, literals: DataType) -> bool {
        matches!(self, Self::Client(memory, _) if memory.literal_type() == Some(literals))
    }
}

impl<T: bytemuck::Pod + Send + Sync> From<Vec<T>> for ArrayData {
    fn from(data: Vec<T>) -> Self {
        Self::Client(Arc::new(data), 0)
    }
}

impl<T: bytemuck::Pod + Send + Sync> From<&[T]> for ArrayData {
    fn from(data: &[T]) -> Self {
        data.to_vec().into()
    }
}

impl<T: bytemuck::Pod + Send + Sync, const N: usize> From<&[T; N]> for ArrayData {
    fn from(data: &[T; N]) -> Self {
        data.to_vec().into()
    }
}

#[derive(Clone)]
pub(crate) struct Array {
    pub enabled: bool,
    pub size: usize,
    pub data_type: DataType,
    /// The whole range of an integer stands for 0 to 1, or for -1 to 1.
    pub normalized: bool,
    /// As given: 0 stands for tightly packed.
    pub stride: usize,
    pub data: ArrayData,
    pub buffer: Option<Arc<BufferObject>>,
    /// `EXT_vertex_array`'s count of elements that do not change.
    pub static_count: i32,
}

impl Array {
    pub fn element_bytes(&self) -> usize {
        self.size * self.data_type.bytes()
    }

    /// The bytes from one element to the next.
    pub fn step(&self) -> usize {
        if self.stride == 0 { self.element_bytes() } else { self.stride }
    }

    pub fn buffer_name(&self) -> u32 {
        self.buffer.as_ref().map_or(0, |buffer| buffer.name)
    }
}

/// The client's vertex-array attribute group.
#[derive(Clone)]
pub(crate) struct Arrays {
    /// By `ClientArray`, with every set of texture coordinates at the end. Then come the generic attributes.
    pub arrays: [Array; Self::FIRST_GENERIC + MAX_VERTEX_ATTRIBS],
    pub active_unit: usize,
    /// For vertices, then indices.
    pub bound: [Option<Arc<BufferObject>>; 2],
    /// The first element and the count of `glLockArraysEXT`, or zeroes.
    pub locked: [i32; 2],
    /// During a draw that has no array of positions: the place of another array that is read in its stead.
    pub stand_in: Option<usize>,
}

impl Default for Arrays {
    fn default() -> Self {
        let array = |place: usize| Array {
            enabled: false,
            size: *[4, 3, 4, 3, 1, 1, 1].get(place).unwrap_or(&4),
            data_type: if place == ClientArray::EdgeFlag as usize { DataType::UnsignedByte } else { DataType::Float },
            normalized: false,
            stride: 0,
            data: ArrayData::Offset(0),
            buffer: None,
            static_count: 0,
        };
        Self { arrays: std::array::from_fn(array), active_unit: 0, bound: [None, None], locked: [0; 2], stand_in: None }
    }
}

impl Arrays {
    pub const FIRST_GENERIC: usize = ClientArray::TextureCoord as usize + MAX_TEXTURE_COORDS;

    /// The enabled array that gives the positions. Generic attribute 0 comes before the vertex array.
    #[inline]
    pub fn positions(&self) -> Option<&Array> {
        [Self::FIRST_GENERIC, ClientArray::Vertex as usize]
            .map(|place| &self.arrays[place])
            .into_iter()
            .find(|it| it.enabled)
            .or_else(|| Some(&self.arrays[self.stand_in?]))
    }

    #[inline]
    fn of_attribute(&self, attribute: Attribute) -> &Array {
        &self.arrays[match (attribute, attribute.tex_coord_set(), attribute.generic_index()) {
            (_, Some(set), _) => ClientArray::TextureCoord as usize + set,
            (_, _, Some(index)) => Self::FIRST_GENERIC + index,
            (Attribute::Normal, ..) => ClientArray::Normal as usize,
            (Attribute::Color, ..) => ClientArray::Color as usize,
            (Attribute::SecondaryColor, ..) => ClientArray::SecondaryColor as usize,
            (Attribute::FogCoord, ..) => ClientArray::FogCoord as usize,
            (Attribute::Index, ..) => ClientArray::Index as usize,
            _ => ClientArray::EdgeFlag as usize,
        }]
    }

    /// Those of `needed` whose arrays are enabled.
    #[inline]
    pub fn given(&self, needed: Attributes) -> Attributes {
        needed.iter().filter(|&attribute| self.of_attribute(attribute).enabled).collect()
    }

    /// The arrays of the position, which is `None`, and of attributes that are [`given`](Self::given).
    #[inline]
    pub fn in_use(&self, given: Attributes) -> impl Iterator<Item = (Option<Attribute>, &Array)> {
        let others = given.iter().map(|attribute| (Some(attribute), self.of_attribute(attribute)));
        self.positions().map(|positions| (None, positions)).into_iter().chain(others)
    }

    pub fn place(&self, array: ClientArray) -> usize {
        array as usize + if array == ClientArray::TextureCoord { self.active_unit } else { 0 }
    }

    pub fn get(&self, array: ClientArray) -> &Array {
        &self.arrays[self.place(array)]
    }

    pub fn get_mut(&mut self, array: ClientArray) -> &mut Array {
        &mut self.arrays[self.place(array)]
    }
}

impl DataType {
    pub(crate) fn bytes(self) -> usize {
        [1, 1, 2, 2, 4, 4, 4, 8][self as usize]
    }
}

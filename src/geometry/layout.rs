//! Vertex layouts: where each attribute of a vertex lies in memory, and in what format.

use crate::state::{Attribute, Attributes, Row, Vertex, set_bits};

/// Which rows of a [`Vertex`] are stored, one after another. The position's is always the first.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct RowLayout(u32);

impl RowLayout {
    /// The rows that hold the position and these attributes.
    #[inline]
    pub fn of(attributes: Attributes) -> Self {
        Self(attributes.row_bits() | 1)
    }

    /// With the row that holds each vertex's object number, as vertices need that may join other draws.
    #[inline]
    pub fn numbered(self) -> Self {
        Self(self.0 | 1 << Attribute::Normal.row())
    }

    #[inline]
    pub fn is_numbered(self) -> bool {
        self == self.numbered()
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The numbers of its rows in a whole vertex.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = usize> {
        set_bits(self.0)
    }

    #[inline]
    pub fn includes(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    /// Where a row of a whole vertex is stored, if it is.
    #[inline]
    pub fn place_of(self, row: usize) -> Option<usize> {
        (self.0 >> row & 1 != 0).then(|| Self(self.0 & ((1 << row) - 1)).len())
    }

    /// Where an attribute that it holds starts, counted in floats.
    #[inline]
    pub fn float_of(self, attribute: Attribute) -> usize {
        4 * self.place_of(attribute.row()).unwrap_or(0) + attribute.floats().start % 4
    }

    /// Fills the start of `out`.
    #[inline]
    pub fn pack(self, vertex: &Vertex, out: &mut [Row]) {
        out.iter_mut().zip(self.iter()).for_each(|(out, row)| *out = vertex.rows()[row]);
    }

    /// The rows that are not stored get their initial values.
    #[inline]
    pub fn unpack(self, rows: &[Row]) -> Vertex {
        let mut vertex = Vertex::INITIAL;
        self.iter().zip(rows).for_each(|(row, stored)| vertex.rows_mut()[row] = *stored);
        vertex
    }
}

/// The formats that every device reads as GL does.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) enum VertexFormat {
    #[default]
    Float32,
    Float32x2,
    Float32x3,
    Float32x4,
    Unorm8x4,
    Unorm16x2,
    Unorm16x4,
    Uint32x4,
}

impl VertexFormat {
    /// For 1 to 4 of them.
    pub fn floats(count: usize) -> Self {
        [Self::Float32, Self::Float32x2, Self::Float32x3, Self::Float32x4][count - 1]
    }
}

/// Where the device finds one array.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct ArrayInput {
    /// A place in [`ArrayLayout::strides`].
    pub buffer: u8,
    pub format: VertexFormat,
    pub offset: u16,
}

/// The layout of vertices that the device reads straight from buffer objects. Interleaved arrays share a vertex buffer.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct ArrayLayout {
    /// The position, then the supplied attributes in their order.
    pub inputs: [ArrayInput; 16],
    /// For each vertex buffer, and 0 for those that are not used.
    pub strides: [u16; Self::MAX_BUFFERS],
}

impl ArrayLayout {
    /// Every device has eight, and the objects take one.
    pub const MAX_BUFFERS: usize = 7;
    /// Within every device's limit.
    pub const MAX_STRIDE: usize = 512;
}

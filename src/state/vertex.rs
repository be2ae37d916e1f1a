//! A vertex with everything that GL attaches to it.

use crate::limits::MAX_TEXTURE_UNITS;
use bytemuck::{Pod, Zeroable};

/// Four floats: the unit in which vertices are stored.
pub(crate) type Row = [f32; 4];

/// Fills `out` with the leading rows of a vertex. The usual lengths become plain moves rather than a call.
#[inline(always)]
pub(crate) fn copy_rows(out: &mut [Row], vertex: &[Row]) {
    match out {
        [a, b] => (*a, *b) = (vertex[0], vertex[1]),
        [a, b, c] => (*a, *b, *c) = (vertex[0], vertex[1], vertex[2]),
        [a, b, c, d] => (*a, *b, *c, *d) = (vertex[0], vertex[1], vertex[2], vertex[3]),
        _ => out.copy_from_slice(&vertex[..out.len()]),
    }
}

/// The current values, and a vertex on its way to the device. The rows are ordered by how often
/// programs need them, so that a draw stores only the first few.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Vertex {
    pub position: Row,
    pub normal: [f32; 3],
    /// Which of its draw's objects (matrix and material) the vertex belongs to.
    pub object: f32,
    pub color: Row,
    pub first_tex_coord: Row,
    pub secondary_color: [f32; 3],
    pub fog_coord: f32,
    pub later_tex_coords: [Row; MAX_TEXTURE_UNITS - 1],
    pub index: f32,
    /// 1 or 0.
    pub edge_flag: f32,
    pub padding: [f32; 2],
}

impl Vertex {
    pub const ROWS: usize = size_of::<Self>() / size_of::<Row>();
    /// Where `object` lies, counted in floats.
    pub const OBJECT: usize = std::mem::offset_of!(Self, object) / size_of::<f32>();
    pub const INITIAL: Self = Self {
        position: [0.0, 0.0, 0.0, 1.0],
        normal: [0.0, 0.0, 1.0],
        object: 0.0,
        color: [1.0; 4],
        first_tex_coord: [0.0, 0.0, 0.0, 1.0],
        secondary_color: [0.0; 3],
        fog_coord: 0.0,
        later_tex_coords: [[0.0, 0.0, 0.0, 1.0]; 3],
        index: 1.0,
        edge_flag: 1.0,
        padding: [0.0; 2],
    };

    /// A vertex from its leading rows. The rest have their initial values.
    #[inline]
    pub fn from_rows(rows: &[Row]) -> Self {
        let mut whole = Self::INITIAL;
        copy_rows(&mut whole.rows_mut()[..rows.len()], rows);
        whole
    }

    #[inline]
    pub fn rows(&self) -> &[Row; Self::ROWS] {
        bytemuck::cast_ref(self)
    }

    #[inline]
    pub fn rows_mut(&mut self) -> &mut [Row; Self::ROWS] {
        bytemuck::cast_mut(self)
    }

    #[inline]
    pub fn get(&self, attribute: Attribute) -> &[f32] {
        &self.rows().as_flattened()[attribute.floats()]
    }

    #[inline]
    pub fn get_mut(&mut self, attribute: Attribute) -> &mut [f32] {
        &mut self.rows_mut().as_flattened_mut()[attribute.floats()]
    }

    /// Takes as many of `value`'s floats as the attribute has.
    #[inline]
    pub fn set(&mut self, attribute: Attribute, value: Row) {
        let floats = self.get_mut(attribute);
        floats.copy_from_slice(&value[..floats.len()]);
    }

    pub fn tex_coord(&self, unit: usize) -> Row {
        self.rows()[Attribute::tex_coord(unit).row()]
    }

    #[inline]
    pub fn copy_from(&mut self, other: &Self, attributes: Attributes) {
        for attribute in attributes.iter() {
            let row = attribute.row();
            match attribute {
                Attribute::Normal => self.normal = other.normal,
                Attribute::SecondaryColor => self.secondary_color = other.secondary_color,
                Attribute::FogCoord => self.fog_coord = other.fog_coord,
                Attribute::Index => self.index = other.index,
                Attribute::EdgeFlag => self.edge_flag = other.edge_flag,
                _ => self.rows_mut()[row] = other.rows()[row],
            }
        }
    }
}

/// A value that stays current from one vertex to the next.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Attribute {
    Normal,
    Color,
    TexCoord0,
    SecondaryColor,
    FogCoord,
    TexCoord1,
    TexCoord2,
    TexCoord3,
    Index,
    EdgeFlag,
}

impl Attribute {
    const ALL: [Self; 10] = {
        use Attribute::*;
        [Normal, Color, TexCoord0, SecondaryColor, FogCoord, TexCoord1, TexCoord2, TexCoord3, Index, EdgeFlag]
    };

    #[inline]
    pub fn tex_coord(unit: usize) -> Self {
        [Self::TexCoord0, Self::TexCoord1, Self::TexCoord2, Self::TexCoord3][unit]
    }

    /// Where the attribute lies in a [`Vertex`], counted in floats.
    #[inline]
    pub fn floats(self) -> std::ops::Range<usize> {
        let (start, length) =
            [(4, 3), (8, 4), (12, 4), (16, 3), (19, 1), (20, 4), (24, 4), (28, 4), (32, 1), (33, 1)][self as usize];
        start..start + length
    }

    #[inline]
    pub fn row(self) -> usize {
        self.floats().start / 4
    }
}

/// A set of [`Attribute`]s.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Attributes(u16);

impl Attributes {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << Attribute::ALL.len()) - 1);

    #[inline]
    pub fn contains(self, attribute: Attribute) -> bool {
        self.0 >> attribute as u16 & 1 != 0
    }

    #[inline]
    pub fn with(self, attribute: Attribute, present: bool) -> Self {
        Self(self.0 & !(1 << attribute as u16) | u16::from(present) << attribute as u16)
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline]
    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Attribute> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let attribute = Attribute::ALL.get(bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(*attribute)
        })
    }

    /// The attributes that lie in the first `rows` rows of a vertex.
    pub fn within(rows: usize) -> Self {
        Self((1 << Attribute::ALL.partition_point(|attribute| attribute.row() < rows)) - 1)
    }

    /// How many leading rows of a vertex hold these attributes, the position and the object.
    #[inline]
    pub fn rows(self) -> usize {
        self.0.checked_ilog2().map_or(2, |last| Attribute::ALL[last as usize].row() + 1)
    }
}

/// Where pixel rectangles and bitmaps are drawn.
#[derive(Clone, Copy)]
pub(crate) struct RasterPosition {
    /// `position` is in window coordinates, with clip w. The colours are lit, the texture
    /// coordinates generated and transformed, and `fog_coord` is what fog goes by.
    pub vertex: Vertex,
    /// `GL_CURRENT_RASTER_DISTANCE`
    pub distance: f32,
    pub valid: bool,
}

impl Default for RasterPosition {
    fn default() -> Self {
        Self { vertex: Vertex::INITIAL, distance: 0.0, valid: true }
    }
}

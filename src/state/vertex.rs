//! A vertex with everything that GL attaches to it.

use crate::limits::{MAX_TEXTURE_COORDS, MAX_VERTEX_ATTRIBS};
use bytemuck::{Pod, Zeroable};

/// Four floats: the unit in which vertices are stored.
pub(crate) type Row = [f32; 4];

/// The numbers of the bits that are set, from the lowest.
#[inline]
pub(crate) fn set_bits(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

/// The current values, and a vertex on its way to the device. A draw stores only the rows that it reads.
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Vertex {
    pub position: Row,
    pub normal: [f32; 3],
    /// The number of the vertex's object (matrix and material) among its draw's.
    pub object: f32,
    pub color: Row,
    pub first_tex_coord: Row,
    pub secondary_color: [f32; 3],
    pub fog_coord: f32,
    pub later_tex_coords: [Row; MAX_TEXTURE_COORDS - 1],
    pub index: f32,
    /// 1 or 0.
    pub edge_flag: f32,
    pub padding: [f32; 2],
    /// From generic attribute 1 on, since 0 is the position.
    pub generic: [Row; MAX_VERTEX_ATTRIBS - 1],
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
        later_tex_coords: [[0.0, 0.0, 0.0, 1.0]; _],
        index: 1.0,
        edge_flag: 1.0,
        padding: [0.0; 2],
        generic: [[0.0, 0.0, 0.0, 1.0]; _],
    };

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

    /// An attribute as a shader reads it.
    pub fn padded(&self, attribute: Attribute) -> Row {
        let mut row = [0.0, 0.0, 0.0, 1.0];
        row.iter_mut().zip(self.get(attribute)).for_each(|(part, given)| *part = *given);
        row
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

/// A value that stays current from one vertex to the next. They are in the order of their rows.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
#[rustfmt::skip]
pub(crate) enum Attribute {
    Normal, Color, TexCoord0, SecondaryColor, FogCoord, TexCoord1, TexCoord2, TexCoord3, TexCoord4, TexCoord5, TexCoord6, TexCoord7,
    Index, EdgeFlag, Generic1, Generic2, Generic3, Generic4, Generic5, Generic6, Generic7,
    Generic8, Generic9, Generic10, Generic11, Generic12, Generic13, Generic14, Generic15,
}

impl Attribute {
    #[rustfmt::skip]
    const ALL: [Self; 29] = {
        use Attribute::*;
        [
            Normal, Color, TexCoord0, SecondaryColor, FogCoord, TexCoord1, TexCoord2, TexCoord3, TexCoord4,
            TexCoord5, TexCoord6, TexCoord7, Index, EdgeFlag, Generic1, Generic2, Generic3, Generic4, Generic5,
            Generic6, Generic7, Generic8, Generic9, Generic10, Generic11, Generic12, Generic13, Generic14, Generic15,
        ]
    };

    #[inline]
    pub fn tex_coord(set: usize) -> Self {
        if set == 0 { Self::TexCoord0 } else { Self::ALL[Self::TexCoord1 as usize + set - 1] }
    }

    /// `None` for 0, which is the position, and beyond the last.
    #[inline]
    pub fn generic(index: usize) -> Option<Self> {
        Self::ALL[Self::Generic1 as usize..].get(index.checked_sub(1)?).copied()
    }

    /// The inverse of [`tex_coord`](Self::tex_coord).
    #[inline]
    pub fn tex_coord_set(self) -> Option<usize> {
        let later = (self as usize).checked_sub(Self::TexCoord1 as usize).map(|place| place + 1);
        if self == Self::TexCoord0 { Some(0) } else { later.filter(|&set| set < MAX_TEXTURE_COORDS) }
    }

    /// The inverse of [`generic`](Self::generic).
    #[inline]
    pub fn generic_index(self) -> Option<usize> {
        Some((self as usize).checked_sub(Self::Generic1 as usize)? + 1)
    }

    /// Where the attribute lies in a [`Vertex`], counted in floats.
    #[inline]
    pub fn floats(self) -> std::ops::Range<usize> {
        let (start, length) = match self {
            Self::Normal => (4, 3),
            Self::Color => (8, 4),
            Self::TexCoord0 => (12, 4),
            Self::SecondaryColor => (16, 3),
            Self::FogCoord => (19, 1),
            Self::Index => (48, 1),
            Self::EdgeFlag => (49, 1),
            _ => (4 * (self as usize - usize::from(self.generic_index().is_some())), 4),
        };
        start..start + length
    }

    #[inline]
    pub fn row(self) -> usize {
        self.floats().start / 4
    }
}

/// A set of [`Attribute`]s.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Attributes(u32);

impl Attributes {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << Attribute::ALL.len()) - 1);

    #[inline]
    pub fn contains(self, attribute: Attribute) -> bool {
        self.0 >> attribute as u32 & 1 != 0
    }

    #[inline]
    pub fn with(self, attribute: Attribute, present: bool) -> Self {
        Self(self.0 & !(1 << attribute as u32) | u32::from(present) << attribute as u32)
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
        set_bits(self.0).map(|place| Attribute::ALL[place])
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// A bit for each row of a vertex that holds any of them.
    #[inline]
    pub fn row_bits(self) -> u32 {
        // The fog coordinate and the edge flag share the row of the attribute before them.
        let [before_fog, before_edge_flag] = [Attribute::FogCoord, Attribute::EdgeFlag].map(|it| (1 << it as u32) - 1);
        (self.0 & before_fog) << 1 | self.0 & before_edge_flag & !before_fog | (self.0 & !before_edge_flag) >> 1
    }
}

impl FromIterator<Attribute> for Attributes {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Attribute>>(attributes: I) -> Self {
        attributes.into_iter().fold(Self::NONE, |set, attribute| set.with(attribute, true))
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

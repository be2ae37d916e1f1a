//! Materials that a display list changes from vertex to vertex.
//!
//! Each part that varies is kept as a *column*: one more row in every vertex. Parts that are always equal share one.

use crate::state::Row;
use crate::{Face, MaterialParam};

const PARAMS: [MaterialParam; 5] = {
    use MaterialParam::*;
    [Emission, Ambient, Diffuse, Specular, Shininess]
};

/// One of [`PARAMS`] for the front or the back.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct MaterialPart(usize);

impl MaterialPart {
    const COUNT: usize = 2 * PARAMS.len();

    fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    pub fn face(self) -> Face {
        if self.0 < PARAMS.len() { Face::Front } else { Face::Back }
    }

    pub fn param(self) -> MaterialParam {
        PARAMS[self.0 % PARAMS.len()]
    }
}

/// The parts of the two materials that a list has set so far.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct ListedMaterials {
    /// A bit for each part.
    pub given: u16,
    bits: [[u32; 4]; MaterialPart::COUNT],
}

impl ListedMaterials {
    pub fn set(&mut self, face: Face, param: MaterialParam, value: Row) {
        use MaterialParam::{Ambient, AmbientAndDiffuse, Diffuse};
        let is_named = |own| own == param || param == AmbientAndDiffuse && matches!(own, Ambient | Diffuse);
        for part in MaterialPart::all().filter(|part| is_named(part.param())) {
            if face == part.face() || face == Face::FrontAndBack {
                self.given |= 1 << part.0;
                self.bits[part.0] = value.map(f32::to_bits);
            }
        }
    }

    pub fn get(&self, part: MaterialPart) -> Row {
        self.bits[part.0].map(f32::from_bits)
    }

    pub fn parts(&self) -> impl Iterator<Item = (MaterialPart, Row)> {
        MaterialPart::all().filter(|part| self.given >> part.0 & 1 != 0).map(|part| (part, self.get(part)))
    }
}

/// For each part, its column counted from 1, or 0 if it has none.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Columns {
    pub of_parts: [u8; MaterialPart::COUNT],
    count: u8,
}

impl Columns {
    /// For vertices that have these materials between them.
    pub fn new(palette: &[ListedMaterials]) -> Self {
        let mut columns = Self::default();
        for part in
            MaterialPart::all().filter(|part| palette.iter().any(|it| it.bits[part.0] != palette[0].bits[part.0]))
        {
            let twin = (0..part.0).find(|&earlier| palette.iter().all(|it| it.bits[earlier] == it.bits[part.0]));
            columns.count += u8::from(twin.is_none());
            columns.of_parts[part.0] = twin.map_or(columns.count, |twin| columns.of_parts[twin]);
        }
        columns
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.count.into()
    }

    /// The parts that have a column, each with its place among the columns.
    pub fn parts(&self) -> impl Iterator<Item = (MaterialPart, usize)> {
        MaterialPart::all().filter_map(|part| Some((part, usize::from(self.of_parts[part.0]).checked_sub(1)?)))
    }

    #[inline]
    pub fn has_specular(&self) -> bool {
        self.count > 0 && self.parts().any(|(part, _)| part.param() == MaterialParam::Specular)
    }
}

//! The numbers of the elements that an array draw uses.

use crate::IndexType;
use bytemuck::{Pod, pod_read_unaligned};
use std::ops::{Range, RangeInclusive};

/// The elements of one draw.
#[derive(Clone, Copy)]
pub(super) enum Elements<'a> {
    From(u32),
    Listed(Indices<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Indices<'a> {
    pub kind: IndexType,
    pub bytes: &'a [u8],
    /// Where they are in the bound buffer, if they are in one.
    pub offset: Option<usize>,
    /// What is added to each.
    pub base: i32,
}

impl IndexType {
    pub(super) fn bytes(self) -> usize {
        1 << self as usize
    }
}

impl Indices<'_> {
    fn elements<T: Pod + Into<u32>>(self, part: Range<usize>) -> impl Iterator<Item = u32> {
        let bytes = &self.bytes[part.start * size_of::<T>()..part.end * size_of::<T>()];
        bytes
            .chunks_exact(size_of::<T>())
            .map(move |index| pod_read_unaligned::<T>(index).into().wrapping_add_signed(self.base))
    }
}

impl Elements<'_> {
    /// Fills the start of `out`.
    pub fn read(self, part: Range<usize>, out: &mut [u32]) {
        fn fill(out: &mut [u32], elements: impl Iterator<Item = u32>) {
            out.iter_mut().zip(elements).for_each(|(out, element)| *out = element);
        }
        match self {
            Self::From(first) => fill(out, part.map(|i| first + i as u32)),
            Self::Listed(indices @ Indices { kind: IndexType::UnsignedByte, .. }) => {
                fill(out, indices.elements::<u8>(part))
            }
            Self::Listed(indices @ Indices { kind: IndexType::UnsignedShort, .. }) => {
                fill(out, indices.elements::<u16>(part))
            }
            Self::Listed(indices @ Indices { kind: IndexType::UnsignedInt, .. }) => {
                fill(out, indices.elements::<u32>(part))
            }
        }
    }

    /// The lowest and highest in a part that is not empty.
    pub fn range(self, part: Range<usize>) -> RangeInclusive<u32> {
        fn ends(elements: impl Iterator<Item = u32>) -> RangeInclusive<u32> {
            // As signed numbers, which every x86-64 can compare four at a time.
            let signed = elements.map(|element| element.cast_signed() ^ i32::MIN);
            let (low, high) = signed.fold((i32::MAX, i32::MIN), |(low, high), it| (low.min(it), high.max(it)));
            (low ^ i32::MIN).cast_unsigned()..=(high ^ i32::MIN).cast_unsigned()
        }
        match self {
            Self::From(first) => first + part.start as u32..=first + (part.end - 1) as u32,
            Self::Listed(indices @ Indices { kind: IndexType::UnsignedByte, .. }) => ends(indices.elements::<u8>(part)),
            Self::Listed(indices @ Indices { kind: IndexType::UnsignedShort, .. }) => {
                ends(indices.elements::<u16>(part))
            }
            Self::Listed(indices @ Indices { kind: IndexType::UnsignedInt, .. }) => ends(indices.elements::<u32>(part)),
        }
    }
}

/// One batch of elements, in memory that array draws reuse.
#[derive(Default)]
pub(crate) struct ElementBatch {
    pub(super) elements: Vec<u32>,
    /// The distinct elements, in the order of their first use.
    pub(super) distinct: Vec<u32>,
    /// By a hash of the element, where it last was in `distinct`.
    places: Vec<u16>,
}

impl ElementBatch {
    pub(super) fn read(&mut self, elements: Elements, part: Range<usize>) {
        self.elements.resize(part.len(), 0);
        elements.read(part, &mut self.elements);
    }

    /// Turns `elements` into places in `distinct`, so that a vertex that is used again is lit once.
    pub(super) fn share_vertices(&mut self) {
        const HASH_BITS: u32 = 12;
        self.places.resize(1 << HASH_BITS, 0);
        self.distinct.clear();
        for element in &mut self.elements {
            let place = &mut self.places[(element.wrapping_mul(0x9e37_79b9) >> (32 - HASH_BITS)) as usize];
            if self.distinct.get(usize::from(*place)) != Some(element) {
                *place = self.distinct.len() as u16;
                self.distinct.push(*element);
            }
            *element = (*place).into();
        }
    }
}

//! Vertices and indices in every layout, in buffer objects and in client memory, and the ways to change them.

use super::script::{Script, call, pick, set};
use fastrand::Rng;
use std::ops::Range;

/// Multiples of four, so that quads fit.
pub const VERTEX_COUNTS: [usize; 6] = [4, 12, 48, 240, 1200, 4200];
/// Positions stay this close to the origin, so nothing is clipped.
const REACH: i32 = 20;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Type {
    Byte,
    UnsignedByte,
    Short,
    UnsignedShort,
    Int,
    UnsignedInt,
    Float,
    Double,
}
use Type::*;

impl Type {
    pub fn name(self) -> String {
        format!("GL_{}", format!("{self:?}").replace("Unsigned", "Unsigned_").to_uppercase())
    }

    pub fn bytes(self) -> usize {
        [1, 1, 2, 2, 4, 4, 4, 8][self as usize]
    }

    /// The number that stands for 1 in a colour or a normal.
    fn one(self) -> f64 {
        [127.0, 255.0, 32767.0, 65535.0, i32::MAX.into(), u32::MAX.into(), 1.0, 1.0][self as usize]
    }

    fn write(self, value: f64, place: &mut [u8]) {
        let bytes = match self {
            Float => u64::from((value as f32).to_bits()).to_le_bytes(),
            Double => value.to_le_bytes(),
            _ => (value.round() as i64).to_le_bytes(),
        };
        place[..self.bytes()].copy_from_slice(&bytes[..self.bytes()]);
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Attribute {
    Position,
    Color,
    Normal,
    SecondaryColor,
    FogCoord,
    TexCoord(usize),
    EdgeFlag,
}
use Attribute::*;

impl Attribute {
    pub const ALL: [Self; 8] = [Position, Color, Normal, SecondaryColor, FogCoord, TexCoord(0), TexCoord(1), EdgeFlag];

    /// Any type and size that GL allows.
    fn random_format(self, random: &mut Rng) -> (Type, usize) {
        let every = [Byte, UnsignedByte, UnsignedByte, Short, UnsignedShort, Int, UnsignedInt, Float, Float, Double];
        let (types, sizes): (&[Type], _) = match self {
            Position => (&[Short, Int, Float, Float, Double], 2..=4),
            Color => (&every, 3..=4),
            Normal => (&[Byte, Short, Int, Float, Double], 3..=3),
            SecondaryColor => (&every, 3..=3),
            FogCoord => (&[Float, Double], 1..=1),
            TexCoord(_) => (&[Short, Int, Float, Float, Double], 1..=4),
            EdgeFlag => (&[UnsignedByte], 1..=1),
        };
        (pick(random, types), random.usize(sizes))
    }
}

#[derive(Clone, Copy)]
pub struct Array {
    pub attribute: Attribute,
    pub kind: Type,
    pub size: usize,
    pub offset: usize,
    /// As GL is told it: 0 for packed elements.
    pub stride: usize,
}

impl Array {
    fn element_bytes(&self) -> usize {
        self.size * self.kind.bytes()
    }

    fn place(&self, vertex: usize) -> usize {
        self.offset + vertex * self.stride.max(self.element_bytes())
    }
}

/// Positions along a random walk. They come in upright pairs, and any two pairs make a convex quad: in the order of
/// `GL_QUAD_STRIP` if `is_strip`, else in that of `GL_QUADS`.
pub fn walk(random: &mut Rng, vertices: Range<usize>, is_strip: bool) -> Vec<[i32; 2]> {
    // Many primitives are small, so that few are hidden.
    let pace = if vertices.len() > 100 { 3 } else { 7 };
    let mut at = [random.i32(-REACH..REACH), random.i32(-REACH..REACH)];
    let pairs = vertices.step_by(2).flat_map(|vertex| {
        at = at.map(|it| (it + random.i32(-pace..=pace)).clamp(-REACH, REACH - pace));
        let top = [at[0], at[1] + random.i32(1..=pace)];
        if is_strip || vertex % 4 == 0 { [at, top] } else { [top, at] }
    });
    pairs.collect()
}

/// A buffer object (1 to 4) or a block of client memory (5 and 6), with arrays and indices in it.
#[derive(Clone)]
pub struct Store {
    /// The number of vertices, and of indices.
    pub count: usize,
    pub arrays: Vec<Array>,
    pub index_type: Type,
    pub index_offset: usize,
    /// Whether the indices come in whole groups of four vertices, and so can draw quads.
    pub indexes_quads: bool,
    pub is_strip: bool,
    /// All vertices share z and w, so depths are exact.
    z_and_w: [f64; 2],
    bytes: Vec<u8>,
}

impl Store {
    fn new(random: &mut Rng, most_vertices: usize, is_exact: bool) -> Self {
        let count = pick(random, &VERTEX_COUNTS).min(most_vertices);
        // Half of the layouts are aligned, as most programs' are.
        let is_odd = random.bool();
        let pad = |random: &mut Rng, end: usize| match is_odd {
            true => end + random.usize(..4),
            false => end.next_multiple_of(4) + pick(random, &[0, 0, 4]),
        };
        let mut attributes = Attribute::ALL.to_vec();
        attributes.retain(|&attribute| attribute == Position || random.u8(..4) > 0);
        random.shuffle(&mut attributes);

        let (is_interleaved, start) = (random.bool(), pad(random, 0));
        let (mut arrays, mut end) = (Vec::new(), start);
        for attribute in attributes {
            let (kind, size) = attribute.random_format(random);
            let mut array = Array { attribute, kind, size, offset: end, stride: 0 };
            if !is_interleaved && random.bool() {
                array.stride = pad(random, array.element_bytes());
            }
            end = pad(random, array.place(if is_interleaved { 1 } else { count }));
            arrays.push(array);
        }
        if is_interleaved {
            arrays.iter_mut().for_each(|array| array.stride = end - start);
            end = start + count * (end - start);
        }

        let index_type = pick(random, &[UnsignedByte, UnsignedShort, UnsignedShort, UnsignedInt]);
        let index_offset = end.next_multiple_of(index_type.bytes());
        let mut store = Self {
            count,
            arrays,
            index_type,
            index_offset,
            indexes_quads: random.bool(),
            is_strip: random.bool(),
            z_and_w: [random.i32(-2..=2).into(), pick(random, &[1.0, 2.0])],
            bytes: vec![0x55; index_offset + count * index_type.bytes()],
        };
        store.fill(random, is_exact);
        store
    }

    pub fn array(&self, attribute: Attribute) -> Option<Array> {
        self.arrays.iter().copied().find(|array| array.attribute == attribute)
    }

    fn fill(&mut self, random: &mut Rng, is_exact: bool) {
        for array in self.arrays.clone() {
            self.fill_array(random, array, 0..self.count, is_exact);
        }
        self.fill_indices(random, 0..self.count);
    }

    /// Returns the bytes that it may have changed.
    fn fill_array(&mut self, random: &mut Rng, array: Array, vertices: Range<usize>, is_exact: bool) -> Range<usize> {
        let ([z, w], one) = (self.z_and_w, array.kind.one());
        let w = if array.size == 4 { w } else { 1.0 };
        for (vertex, [x, y]) in vertices.clone().zip(walk(random, vertices.clone(), self.is_strip)) {
            let values = match array.attribute {
                Position => [x.into(), y.into(), z, 1.0].map(|it| it * w),
                // Versions of GL scale signed bytes differently, except at the ends.
                Color if is_exact && array.kind == Byte => [(); 4].map(|_| pick(random, &[-128.0, 127.0])),
                Color | SecondaryColor => [(); 4].map(|_| f64::from(random.u8(..16)) / 15.0 * one),
                Normal => [(); 4].map(|_| (random.f64() * 1.4 - 0.4) * one),
                FogCoord => [random.f64(); 4],
                TexCoord(_) => [random.i32(-3..4).into(), random.i32(-3..4).into(), 0.0, w],
                EdgeFlag => [random.u8(..2).into(); 4],
            };
            for (component, &value) in values[..array.size].iter().enumerate() {
                array.kind.write(value, &mut self.bytes[array.place(vertex) + component * array.kind.bytes()..]);
            }
        }
        array.place(vertices.start)..array.place(vertices.end - 1) + array.element_bytes()
    }

    /// Each index is near the last, which keeps primitives small. Returns the bytes that it may have changed.
    fn fill_indices(&mut self, random: &mut Rng, indices: Range<usize>) -> Range<usize> {
        let groups = self.count.min((self.index_type.one() as usize).saturating_add(1)) / 4;
        let place = |index| self.index_offset + index * self.index_type.bytes();
        let mut group = random.usize(..groups);
        for index in indices.clone() {
            if index % 4 == 0 {
                group = (group + groups + random.usize(..4) - 1) % groups;
            }
            let corner = if self.indexes_quads { index % 4 } else { random.usize(..4) };
            self.index_type.write((4 * group + corner) as f64, &mut self.bytes[place(index)..]);
        }
        place(indices.start)..place(indices.end)
    }

    fn literal(&self, bytes: Range<usize>) -> String {
        format!("\"{}\"", self.bytes[bytes].iter().map(|byte| format!("\\{byte:o}")).collect::<String>())
    }
}

fn client_block(name: usize) -> Option<usize> {
    name.checked_sub(5)
}

impl Script {
    /// Binds the store to `target`, and returns the C for a pointer into it.
    pub fn pointer(&mut self, target: &str, name: usize, offset: usize) -> String {
        set!(self, target => "glBindBuffer({target}, {})", if client_block(name).is_some() { 0 } else { name });
        client_block(name).map_or(format!("(char *){offset}"), |block| format!("client[{block}] + {offset}"))
    }

    /// The store, which is first made if it is missing.
    pub fn store(&mut self, name: usize) -> &Store {
        if !self.stores.contains_key(&name) {
            self.replace_store(name, &mut Rng::with_seed(self.seed << 8 | name as u64));
        }
        &self.stores[&name]
    }

    fn replace_store(&mut self, name: usize, random: &mut Rng) {
        self.stores.insert(name, Store::new(random, self.most_vertices, self.is_exact));
        self.send(name, None, random);
    }

    /// Gives GL some of the store's bytes, or all of them as new data.
    fn send(&mut self, name: usize, part: Option<Range<usize>>, random: &mut Rng) {
        let store = &self.stores[&name];
        let bytes = part.clone().unwrap_or(0..store.bytes.len());
        let (offset, count, data) = (bytes.start, bytes.len(), store.literal(bytes));
        if let Some(block) = client_block(name) {
            return call!(self, "memcpy(client[{block}] + {offset}, {data}, {count})");
        }
        let target = pick(random, &["GL_ARRAY_BUFFER", "GL_ARRAY_BUFFER", "GL_ELEMENT_ARRAY_BUFFER"]);
        self.pointer(target, name, 0);
        if part.is_none() {
            let usage = pick(random, &["GL_STATIC_DRAW", "GL_DYNAMIC_DRAW", "GL_STREAM_DRAW"]);
            if random.bool() {
                return call!(self, "glBufferData({target}, {count}, {data}, {usage})");
            }
            call!(self, "glBufferData({target}, {count}, NULL, {usage})");
        }
        match pick(random, &[None, None, Some("GL_WRITE_ONLY"), Some("GL_READ_WRITE")]) {
            Some(access) => call!(self, "write_mapped({target}, {access}, {offset}, {data}, {count})"),
            None => call!(self, "glBufferSubData({target}, {offset}, {count}, {data})"),
        }
    }

    pub fn define_store(&mut self, random: &mut Rng) {
        self.replace_store(self.choose_store(random), random);
    }

    /// Some seeds keep to two stores, so that changes and draws meet.
    pub fn choose_store(&self, random: &mut Rng) -> usize {
        random.usize(1..=if self.uses("few stores") { 2 } else { 6 })
    }

    /// New values in the same layout, so the pointers stay.
    pub fn change_store(&mut self, random: &mut Rng) {
        let name = self.choose_store(random);
        let Some(store) = self.stores.get_mut(&name) else { return };
        let groups = store.count / 4;
        let (first, most) = (random.usize(..groups) * random.usize(..2), pick(random, &[1, 4, groups]));
        let range = 4 * first..4 * (first + random.usize(1..=most)).min(groups);
        let part = match random.u8(..6) {
            0 => {
                store.fill(random, self.is_exact);
                random.bool().then_some(0..store.bytes.len())
            }
            1 => Some(store.fill_indices(random, range)),
            2 | 3 => Some(store.fill_array(random, store.array(Position).unwrap(), range, self.is_exact)),
            _ => {
                let array = pick(random, &store.arrays);
                Some(store.fill_array(random, array, range, self.is_exact))
            }
        };
        self.send(name, part, random);
    }

    pub fn delete_store(&mut self, random: &mut Rng) {
        let name = random.usize(1..=4);
        if self.stores.remove(&name).is_some() {
            call!(self, "glDeleteBuffers(1, (GLuint[]){{{name}}})");
            self.known.clear();
        }
    }

    pub fn look_at_store(&mut self, name: usize) {
        let Some(count) = self.stores.get(&name).map(|store| store.bytes.len()) else { return };
        self.pointer("GL_ARRAY_BUFFER", name, 0);
        call!(self, "glGetBufferSubData(GL_ARRAY_BUFFER, 0, {count}, seen)");
        self.look(&format!("buffer {name}"), [count, 1, 1], 0);
    }
}

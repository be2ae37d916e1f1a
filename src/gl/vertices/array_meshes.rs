//! Keeps draws from buffer objects on the device.
//!
//! A draw that comes again is converted to meshes, as a display list's blocks are. Each mesh holds one *piece*: a run of
//! the draw's elements. A change to a buffer drops only the pieces that read those bytes, and cuts them smaller for
//! the next change. A mesh itself never changes, so earlier draws keep what they saw.

use super::array_reader::ArrayReader;
use super::begin_end::BATCH;
use super::elements::{ElementBatch, Elements};
use crate::draw::Mesh;
use crate::memory::has_room;
use crate::state::{Arrays, Attributes, BufferObject, Vertex};
use crate::sync::lock;
use crate::{ArrayData, BufferTarget, BufferUsage, DataType, IndexType, Primitive, Result};
use rustc_hash::FxHashMap;
use std::ops::{Range, RangeInclusive};
use std::sync::{Arc, Weak};

/// A shorter draw is read faster than it is found.
const FEWEST_ELEMENTS: usize = 48;
/// The elements in a new piece, and in each part of one that is cut up.
const PIECE_LENGTHS: [usize; 3] = [128 * BATCH, 16 * BATCH, 2 * BATCH];
/// How often a piece is streamed before it becomes a mesh: if its buffers are static, and if they may change.
const PATIENCE: [u8; 2] = [1, 12];

pub(super) struct ArrayDraw<'a> {
    pub call: &'static str,
    pub mode: Primitive,
    pub elements: Elements<'a>,
    pub count: usize,
    pub needed: Attributes,
}

/// What a draw reads from one buffer: its indices, or one array.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Read {
    buffer: usize,
    offset: usize,
    step: usize,
    content: Content,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Content {
    Indices(IndexType),
    Array { place: u8, size: u8, data_type: DataType },
}

#[derive(PartialEq, Eq, Hash)]
struct Key {
    mode: Primitive,
    first: u32,
    count: usize,
    reads: Vec<Read>,
}

struct Piece {
    part: Range<usize>,
    /// With the lowest and highest element of each batch.
    mesh: Option<(Arc<Mesh>, Vec<RangeInclusive<u32>>)>,
    patience: u8,
}

struct Entry {
    /// For each read: the buffer, which keeps its address from being reused, and its count of changes when last seen.
    seen: Vec<(Weak<BufferObject>, u64)>,
    pieces: Vec<Piece>,
}

/// The draws that take their positions from one buffer.
struct Draws {
    buffer: Weak<BufferObject>,
    entries: FxHashMap<Key, Entry>,
    /// The elements of them all.
    elements: usize,
}

/// Each of a draw's pieces, with its mesh if it has one.
pub(super) type Plan = Vec<(Range<usize>, Option<Arc<Mesh>>)>;

#[derive(Default)]
pub(crate) struct ArrayMeshes(FxHashMap<usize, Draws>);

fn address(buffer: &Arc<BufferObject>) -> usize {
    Arc::as_ptr(buffer).addr()
}

/// The vertices that one piece shares with the next. `None` if every primitive needs the first.
fn overlap(mode: Primitive) -> Option<usize> {
    match mode {
        Primitive::LineLoop | Primitive::TriangleFan | Primitive::Polygon => None,
        Primitive::TriangleStrip | Primitive::QuadStrip => Some(2),
        _ => Some(usize::from(mode == Primitive::LineStrip)),
    }
}

fn cut_up(mode: Primitive, whole: Range<usize>, length: usize, patience: u8) -> impl Iterator<Item = Piece> {
    let (length, overlap) = overlap(mode).map_or((whole.len(), 0), |overlap| (length, overlap));
    let piece = move |start| Piece { part: start..whole.end.min(start + length + overlap), mesh: None, patience };
    (whole.start..whole.end - overlap).step_by(length).map(piece)
}

impl ArrayDraw<'_> {
    #[inline]
    pub fn may_be_resident(&self, arrays: &Arrays) -> bool {
        self.count >= FEWEST_ELEMENTS
            && (overlap(self.mode).is_some() || self.count <= PIECE_LENGTHS[0])
            && !matches!(self.elements, Elements::Listed(.., None))
            && arrays.in_use(self.needed).all(|(_, array)| array.buffer.is_some())
    }

    /// The positions come first.
    fn reads<'a>(&self, arrays: &'a Arrays) -> impl Iterator<Item = (&'a Arc<BufferObject>, Read)> {
        let of_arrays = arrays.in_use(self.needed).filter_map(|(place, array)| {
            let (Some(buffer), &ArrayData::Offset(offset)) = (&array.buffer, &array.data) else { return None };
            let content = Content::Array { place: place as u8, size: array.size as u8, data_type: array.data_type };
            Some((buffer, Read { buffer: address(buffer), offset, step: array.step(), content }))
        });
        let of_indices = match (self.elements, &arrays.bound[BufferTarget::ElementArrayBuffer as usize]) {
            (Elements::Listed(kind, _, Some(offset)), Some(buffer)) => Some((
                buffer,
                Read { buffer: address(buffer), offset, step: kind.bytes(), content: Content::Indices(kind) },
            )),
            _ => None,
        };
        of_arrays.chain(of_indices)
    }

    fn reader(&self, arrays: &Arrays, part: Range<usize>) -> Result<ArrayReader> {
        ArrayReader::new(self.call, arrays, self.needed, self.elements.range(part))
    }

    fn convert(&self, arrays: &Arrays, piece: &mut Piece, batch: &mut ElementBatch) -> Result {
        let reader = self.reader(arrays, piece.part.clone())?;
        let (mut mesh, mut vertices, mut spans) = (Mesh::new(reader.given()), Vec::new(), Vec::new());
        let rows = mesh.given.rows();
        for start in piece.part.clone().step_by(BATCH) {
            let (part, first_row) = (start..piece.part.end.min(start + BATCH), vertices.len());
            spans.push(self.elements.range(part.clone()));
            batch.read(self.elements, part);
            batch.share_vertices();
            mesh.elements.extend(batch.elements.iter().map(|place| (first_row / rows) as u32 + place));
            vertices.resize(first_row + batch.distinct.len() * rows, [0.0; 4]);
            reader.gather(&batch.distinct, &Vertex::INITIAL, rows, &mut vertices[first_row..]);
        }
        mesh.blocks.push((self.mode, 0..piece.part.len()));
        piece.mesh = Some((mesh.finish(vertices), spans));
        Ok(())
    }
}

impl Read {
    /// Whether these elements, or for indices these places, lie in any of the bytes.
    fn touches(&self, run: RangeInclusive<usize>, bytes: &Range<usize>) -> bool {
        let length = match self.content {
            Content::Indices(kind) => kind.bytes(),
            Content::Array { size, data_type, .. } => usize::from(size) * data_type.bytes(),
        };
        let [start, last] = [run.start(), run.end()].map(|element| self.offset + element * self.step);
        start < bytes.end && bytes.start < last + length
    }
}

impl Piece {
    /// How many of its batches read any of these changed bytes.
    fn batches_touched<'a>(&self, read: &Read, changes: impl Iterator<Item = &'a Range<usize>> + Clone) -> usize {
        let batches = self.mesh.iter().flat_map(|(_, spans)| spans.iter().zip(self.part.clone().step_by(BATCH)));
        let runs = batches.map(|(span, start)| match read.content {
            Content::Indices(_) => start..=self.part.end.min(start + BATCH) - 1,
            Content::Array { .. } => *span.start() as usize..=*span.end() as usize,
        });
        runs.filter(|run| changes.clone().any(|bytes| read.touches(run.clone(), bytes))).count()
    }

    /// What takes its place once `touched` batches have changed.
    fn after_change(self, mode: Primitive, touched: usize) -> Vec<Self> {
        let shorter = PIECE_LENGTHS.into_iter().find(|length| 2 * length <= self.part.len());
        match shorter.filter(|_| 2 * touched * BATCH < self.part.len()) {
            _ if touched == 0 => vec![self],
            Some(length) => cut_up(mode, self.part, length, PATIENCE[0]).collect(),
            None => vec![Self { mesh: None, patience: PATIENCE[1], ..self }],
        }
    }
}

impl ArrayMeshes {
    /// Frees the meshes whose positions come from this buffer.
    pub fn forget(&mut self, buffer: &Arc<BufferObject>) {
        self.0.remove(&address(buffer));
    }

    /// `None` if no piece has a mesh. Otherwise, the elements of all are within their arrays.
    pub(super) fn plan(&mut self, draw: &ArrayDraw, arrays: &Arrays, batch: &mut ElementBatch) -> Result<Option<Plan>> {
        let Some(entry) = self.entry(draw, arrays) else { return Ok(None) };
        for ((buffer, read), (_, seen)) in draw.reads(arrays).zip(&mut entry.seen) {
            let store = lock(&buffer.store);
            store.check_unmapped(draw.call, buffer.name)?;
            let changes = store.changes.since(std::mem::replace(seen, store.changes.count));
            if changes.clone().next().is_some() {
                let renewed = entry.pieces.drain(..).flat_map(|piece| {
                    let touched = piece.batches_touched(&read, changes.clone());
                    piece.after_change(draw.mode, touched)
                });
                entry.pieces = renewed.collect();
            }
        }
        for piece in entry.pieces.iter_mut().filter(|piece| piece.mesh.is_none()) {
            match piece.patience.checked_sub(1) {
                Some(less) => piece.patience = less,
                None if has_room(piece.part.len() * 2 * size_of::<Vertex>()) => draw.convert(arrays, piece, batch)?,
                None => {}
            }
        }
        if entry.pieces.iter().all(|piece| piece.mesh.is_none()) {
            return Ok(None);
        }
        let planned = entry.pieces.iter().map(|Piece { part, mesh, .. }| match mesh {
            Some((mesh, _)) => Ok((part.clone(), Some(mesh.clone()))),
            None => draw.reader(arrays, part.clone()).map(|_| (part.clone(), None)),
        });
        planned.collect::<Result<_>>().map(Some)
    }

    fn entry(&mut self, draw: &ArrayDraw, arrays: &Arrays) -> Option<&mut Entry> {
        let (positions, _) = draw.reads(arrays).next()?;
        if self.0.len() == self.0.capacity() && !self.0.contains_key(&address(positions)) {
            // A buffer that one context has deleted may have been drawn from in another since.
            self.0.retain(|_, draws| draws.buffer.strong_count() > 0);
        }
        let create = || Draws { buffer: Arc::downgrade(positions), entries: FxHashMap::default(), elements: 0 };
        let draws = self.0.entry(address(positions)).or_insert_with(create);
        let first = if let Elements::From(first) = draw.elements { first } else { 0 };
        let key = Key { mode: draw.mode, first, count: draw.count, reads: draw.reads(arrays).map(|it| it.1).collect() };
        if draws.entries.contains_key(&key) {
            return draws.entries.get_mut(&key);
        }
        let (mut seen, mut bytes, mut is_static) = (Vec::new(), 0, true);
        for (buffer, _) in draw.reads(arrays) {
            let store = lock(&buffer.store);
            seen.push((Arc::downgrade(buffer), store.changes.count));
            (bytes, is_static) = (bytes.max(store.size), is_static && store.usage == BufferUsage::StaticDraw);
        }
        // Some programs draw other ranges at every frame. A few times all that the buffers hold is enough for the rest.
        if draws.elements > (1 << 14) + 2 * bytes {
            (draws.entries, draws.elements) = Default::default();
        }
        draws.elements += draw.count.max(BATCH / 4);
        let pieces = cut_up(draw.mode, 0..draw.count, PIECE_LENGTHS[0], PATIENCE[usize::from(!is_static)]).collect();
        Some(draws.entries.entry(key).or_insert(Entry { seen, pieces }))
    }
}

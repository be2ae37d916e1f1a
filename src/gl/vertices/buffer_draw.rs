//! Draws from buffer objects, whose vertices stay on the device.

use super::array_draw::ArrayDraw;
use super::array_reader::ArrayReader;
use super::begin_end::BATCH;
use super::elements::{ElementBatch, Elements, Indices};
use crate::draw::{ArrayIndices, ArraySource, few_vertices};
use crate::geometry::{
    ArrayInput, ArrayLayout, Contents, ConversionKey, Mesh, Mirror, Read, Resident, RowLayout, VertexFormat,
};
use crate::memory::has_room;
use crate::program::{PrimitiveKey, ShaderKey};
use crate::state::{Array, Arrays, Attribute, Attributes, BufferObject, Vertex};
use crate::sync::{lock, own};
use crate::{BufferTarget, Context, DataType, Gpu, Primitive, Result};
use arrayvec::ArrayVec;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// A long draw is made in pieces of this many elements, so that a change to a buffer touches few of them.
const PIECE: usize = 128 * BATCH;

/// The vertices that one piece shares with the next. `None` if every primitive needs the first.
fn overlap(mode: Primitive) -> Option<usize> {
    match mode {
        Primitive::LineLoop | Primitive::TriangleFan | Primitive::Polygon => None,
        Primitive::TriangleStrip | Primitive::QuadStrip => Some(2),
        _ => Some(usize::from(mode == Primitive::LineStrip)),
    }
}

fn address(buffer: &Arc<BufferObject>) -> usize {
    Arc::as_ptr(buffer).addr()
}

impl Array {
    /// `None` if the device would not read it as GL does. It has no doubles, and maps signed integers differently.
    fn device_format(&self) -> Option<VertexFormat> {
        let (offset, step) = (self.data.offset(), self.step());
        let is_aligned = (offset | step) % 4 == 0 && (self.element_bytes()..=ArrayLayout::MAX_STRIDE).contains(&step);
        match (self.data_type, self.size, self.normalized) {
            _ if !is_aligned => None,
            (DataType::Float, size, _) => Some(VertexFormat::floats(size)),
            (DataType::UnsignedByte, 4, true) => Some(VertexFormat::Unorm8x4),
            (DataType::UnsignedShort, 2, true) => Some(VertexFormat::Unorm16x2),
            (DataType::UnsignedShort, 4, true) => Some(VertexFormat::Unorm16x4),
            _ => None,
        }
    }

    /// The bytes of these elements, which it is known to hold.
    fn span(&self, elements: &RangeInclusive<u32>) -> Range<usize> {
        let [first, last] =
            [elements.start(), elements.end()].map(|&it| self.data.offset() + it as usize * self.step());
        first..last + self.element_bytes()
    }
}

/// Arrays that are interleaved in one buffer, and so share one of the device's vertex buffers.
struct Interleaved<'a> {
    buffer: &'a Arc<BufferObject>,
    stride: usize,
    /// The bytes of element 0.
    first: Range<usize>,
}

type VertexBuffers<'a> = ArrayVec<Interleaved<'a>, { ArrayLayout::MAX_BUFFERS }>;

/// `None` unless the device can read all of these arrays as they are.
fn device_layout(arrays: &Arrays, given: Attributes) -> Option<(ArrayLayout, VertexBuffers<'_>)> {
    let (mut layout, mut groups) = (ArrayLayout::default(), VertexBuffers::new());
    for ((_, array), input) in arrays.in_use(given).zip(&mut layout.inputs) {
        let (format, buffer, stride, own) =
            (array.device_format()?, array.buffer.as_ref()?, array.step(), array.span(&(0..=0)));
        let joined = |group: &Interleaved| group.first.start.min(own.start)..group.first.end.max(own.end);
        let fits = |group: &Interleaved| {
            Arc::ptr_eq(group.buffer, buffer) && group.stride == stride && joined(group).len() <= stride
        };
        let place = groups.iter().position(fits).unwrap_or(groups.len());
        match groups.get_mut(place) {
            Some(group) => group.first = joined(group),
            None => groups.try_push(Interleaved { buffer, stride, first: own }).ok()?,
        }
        (*input, layout.strides[place]) = (ArrayInput { buffer: place as u8, format, offset: 0 }, stride as u16);
    }
    for ((_, array), input) in arrays.in_use(given).zip(&mut layout.inputs) {
        input.offset = (array.data.offset() - groups[usize::from(input.buffer)].first.start) as u16;
    }
    Some((layout, groups))
}

impl Interleaved<'_> {
    /// Has these elements on the device. Also returns how many bytes that took there.
    fn mirror(&self, gpu: &Gpu, elements: &RangeInclusive<u32>) -> Option<(crate::draw::ArrayBuffer, usize)> {
        let [start, last] = [elements.start(), elements.end()].map(|&it| self.first.start + it as usize * self.stride);
        let store = &mut *self.buffer.store();
        // Another thread may have replaced or mapped it since it was checked.
        let is_usable = last + self.first.len() <= store.bytes.len()
            && (store.mirror.is_some() || gpu.can_mirror(store.size) && has_room(store.size));
        let mirror = is_usable.then(|| store.mirror.get_or_insert_with(|| Mirror::new(store.size)))?;
        let mut sent = 0;
        let buffer = mirror.for_draw(&(start..last + self.first.len()), |buffer, bytes| {
            sent += bytes.len();
            gpu.write_mirror(buffer, bytes.start, &store.bytes[bytes.start..bytes.end.min(store.size)]);
        })?;
        Some(((buffer, start..last + self.stride), sent))
    }
}

/// A run of a draw's elements, with the lowest and the highest.
struct Piece {
    part: Range<usize>,
    elements: RangeInclusive<u32>,
    /// Its converted indices, counted from the lowest.
    indices: Option<Arc<Resident>>,
}

impl ArrayDraw<'_> {
    /// Where a part of its indices is, if in a buffer object.
    fn index_source<'a>(
        &self,
        arrays: &'a Arrays,
        part: &Range<usize>,
    ) -> Option<(Read, &'a Arc<BufferObject>, Range<usize>)> {
        let Elements::Listed(Indices { kind, offset: Some(offset), base, .. }) = self.elements else { return None };
        let bytes = offset + part.start * kind.bytes()..offset + part.end * kind.bytes();
        let buffer = arrays.bound[BufferTarget::ElementArrayBuffer as usize].as_ref()?;
        Some((Read::Indices { offset: bytes.start, kind, base }, buffer, bytes))
    }

    /// `wants_indices` if the device will read the vertices as they are.
    fn piece(&self, arrays: &Arrays, part: Range<usize>, wants_indices: bool, batch: &mut ElementBatch) -> Piece {
        let measure = || self.elements.range(part.clone());
        let Some((read, buffer, bytes)) = self.index_source(arrays, &part) else {
            return Piece { elements: measure(), part, indices: None };
        };
        let convert = |elements: &RangeInclusive<u32>| {
            let mut indices = wants_indices.then(|| vec![0; self.mode.index_count(part.len())])?;
            batch.read(self.elements, part.clone());
            self.mode.write_indices(Some(&batch.elements), elements.start().wrapping_neg(), &mut indices);
            Some(Resident::new(Contents::Solid { vertices: Vec::new(), indices }))
        };
        let (form, reads) = (PrimitiveKey::empty(), [read].into_iter().collect());
        let (key, size) =
            (ConversionKey { mode: self.mode, form, origin: 0, count: part.len(), reads }, buffer.store().size);
        let (elements, indices) =
            lock(&buffer.conversions).find(key, [(buffer, bytes)].into_iter(), size, measure, convert);
        Piece { part, elements, indices }
    }

    /// A piece as rows, if it has come often enough.
    fn converted(
        &self,
        arrays: &Arrays,
        reader: &ArrayReader,
        piece: &Piece,
        primitive: PrimitiveKey,
        batch: &mut ElementBatch,
    ) -> Option<Arc<Resident>> {
        let indices = self.index_source(arrays, &piece.part);
        let origin = match (self.elements, &indices) {
            (Elements::From(_), _) => *piece.elements.start() as usize,
            (_, indices) => address(indices.as_ref()?.1),
        };
        let of_arrays = || {
            arrays
                .in_use(reader.given)
                .filter_map(|(attribute, array)| Some((attribute, array, array.buffer.as_ref()?)))
        };
        let read = |(attribute, array, buffer): (Option<Attribute>, &Array, _)| Read::Array {
            place: attribute.map_or(u8::MAX, |attribute| attribute as u8),
            buffer: address(buffer),
            offset: array.data.offset(),
            step: array.step(),
            size: array.size as u8,
            data_type: array.data_type,
            normalized: array.normalized,
        };
        let reads = of_arrays().map(read).chain(indices.iter().map(|source| source.0)).collect();
        let sources = || {
            let spans = of_arrays().map(|(_, array, buffer)| (buffer, array.span(&piece.elements)));
            spans.chain(indices.iter().map(|(_, buffer, bytes)| (*buffer, bytes.clone())))
        };
        let size = sources().map(|(buffer, _)| buffer.store().size).max()?;
        let form = primitive & (PrimitiveKey::OUTLINE | PrimitiveKey::FACING | PrimitiveKey::LINE_STIPPLE);
        let convert = |_: &_| Some(self.to_mesh(reader, piece.part.clone(), batch)?.to_resident(form));
        let key = ConversionKey { mode: self.mode, form, origin, count: piece.part.len(), reads };
        lock(&of_arrays().next()?.2.conversions).find(key, sources(), size, || piece.elements.clone(), convert).1
    }

    /// `None` if there is no room for it.
    fn to_mesh(&self, reader: &ArrayReader, part: Range<usize>, batch: &mut ElementBatch) -> Option<Mesh> {
        let (mut mesh, layout) = (Mesh::new(reader.given), RowLayout::of(reader.given));
        let most_rows = part.len() * layout.len();
        if most_rows > Mesh::MAX_OUTLINED_ROWS || !has_room(4 * most_rows * size_of::<crate::state::Row>()) {
            return None;
        }
        for start in part.clone().step_by(BATCH) {
            let first_row = mesh.vertices.len();
            batch.read(self.elements, start..part.end.min(start + BATCH));
            batch.share_vertices();
            mesh.elements.extend(batch.elements.iter().map(|place| (first_row / layout.len()) as u32 + place));
            mesh.vertices.resize(first_row + batch.distinct.len() * layout.len(), [0.0; 4]);
            reader.gather(&batch.distinct, &Vertex::INITIAL, layout, &mut mesh.vertices[first_row..]);
        }
        mesh.blocks.push((self.mode, 0..part.len()));
        Some(mesh)
    }
}

impl Context {
    /// Whether all of a draw's arrays are in buffer objects, and it is too long to gain by joining other draws.
    #[inline]
    pub(super) fn suits_buffers(&mut self, draw: &ArrayDraw) -> bool {
        let arrays = &self.state.arrays;
        // Indices name each vertex about three times.
        let vertices = if matches!(draw.elements, Elements::Listed(..)) { draw.count / 3 } else { draw.count };
        arrays.positions().is_some_and(|positions| positions.buffer.is_some())
            && own(&mut self.recorder)
                .direct_key(&self.state, draw.mode)
                .is_some_and(|key| vertices >= few_vertices(&key))
            && (overlap(draw.mode).is_some() || draw.count <= PIECE)
            && arrays.in_use(arrays.given(draw.needed)).all(|(_, array)| array.buffer.is_some())
            && !self.capture.is_on()
    }

    pub(super) fn draw_from_buffers(&mut self, draw: &ArrayDraw) -> Result {
        let (arrays, given) = (&self.state.arrays, self.state.arrays.given(draw.needed));
        let is_solid = own(&mut self.recorder)
            .direct_key(&self.state, draw.mode)
            .is_some_and(|key| !key.has(PrimitiveKey::OUTLINE));
        let is_native = is_solid && arrays.in_use(given).all(|(_, array)| array.device_format().is_some());
        let overlap = overlap(draw.mode).unwrap_or(0);
        let pieces: smallvec::SmallVec<[Piece; 1]> = (0..draw.count - overlap)
            .step_by(PIECE)
            .map(|start| {
                draw.piece(arrays, start..draw.count.min(start + PIECE + overlap), is_native, &mut self.element_batch)
            })
            .collect();
        // A draw that is refused draws nothing, so all of it is checked first.
        let highest = pieces.iter().map(|piece| *piece.elements.end()).max().unwrap_or(0);
        let reader = ArrayReader::new(draw.call, arrays, draw.needed, 0..=highest)?;
        pieces.into_iter().try_for_each(|piece| {
            self.before_drawing(draw.call)?;
            let key = own(&mut self.recorder).key_for_resident(&self.state, draw.mode, given);
            match key.and_then(|key| {
                if is_native {
                    self.draw_mirrored(draw, &piece, key)
                } else {
                    self.draw_converted(draw, &reader, &piece, key)
                }
            }) {
                Some(()) => self.after_drawing(),
                None => self.stream(draw, piece.part),
            }
        })
    }

    /// `None` if the piece has to be streamed after all.
    fn draw_mirrored(&mut self, draw: &ArrayDraw, piece: &Piece, key: ShaderKey) -> Option<()> {
        let (gpu, recorder) = (self.shared.0.gpu.as_ref()?, own(&mut self.recorder));
        let (layout, groups) = device_layout(&self.state.arrays, key.supplied)?;
        let mut buffers = ArrayVec::new();
        for group in &groups {
            let (buffer, sent) = group.mirror(gpu, &piece.elements)?;
            recorder.count_bytes_on_device(sent);
            buffers.push(buffer);
        }
        let indices = match (&piece.indices, draw.elements) {
            (Some(converted), _) => ArrayIndices::Converted(converted.clone()),
            (None, Elements::From(_)) => ArrayIndices::Consecutive(draw.mode, piece.part.len()),
            (None, Elements::Listed(..)) => {
                self.element_batch.read(draw.elements, piece.part.clone());
                recorder.stream_indices(draw.mode, &self.element_batch.elements, &piece.elements)
            }
        };
        let vertices = piece.part.len().min(piece.elements.clone().count());
        recorder.draw_arrays(&self.state, key, ArraySource { layout, buffers, indices }, vertices);
        Some(())
    }

    /// Likewise.
    fn draw_converted(&mut self, draw: &ArrayDraw, reader: &ArrayReader, piece: &Piece, key: ShaderKey) -> Option<()> {
        let resident = draw.converted(&self.state.arrays, reader, piece, key.primitive, &mut self.element_batch)?;
        let key = ShaderKey { rows: RowLayout::of(reader.given), ..key };
        let vertices = piece.part.len().min(piece.elements.clone().count());
        own(&mut self.recorder).draw_resident(&self.state, key, &resident, vertices);
        Some(())
    }
}

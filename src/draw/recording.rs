//! The work of one submission, as plain data.

use super::{Pass, Sampled, Setup, SharedTransfers, Surface, Transfer, UniformRange, Uses};
use crate::geometry::{ArrayLayout, DeviceBuffer, Resident, Stream};
use crate::program::{Control, Object, ObjectParts, PackedMaterial, PrimitiveKey, ShaderKey, Tile, VertexKey};
use crate::state::{Material, Row, State};
use crate::{CompareFunc, Primitive, Tuning};
use arrayvec::ArrayVec;
use bytemuck::Pod;
use std::ops::Range;
use std::sync::{Arc, Mutex};

/// Where a draw's vertices and indices are.
#[derive(Clone)]
pub(crate) enum Source {
    /// A range of the indices that were streamed after `chunk` spills. Each vertex names its object.
    Stream { chunk: usize, indices: Range<u32> },
    /// A range of the rows of the recording's records. Each names its object.
    Strokes(Range<u32>),
    /// A mesh, once for each object.
    Resident(Arc<Resident>),
    /// Buffer objects, once for each object.
    Arrays(Arc<ArraySource>),
}

/// A buffer object's mirror, and the bytes of it from the draw's lowest element on.
pub(crate) type ArrayBuffer = (Arc<DeviceBuffer>, Range<usize>);

pub(crate) struct ArraySource {
    pub layout: ArrayLayout,
    pub buffers: ArrayVec<ArrayBuffer, { ArrayLayout::MAX_BUFFERS }>,
    pub indices: ArrayIndices,
}

/// They count from the lowest element.
pub(crate) enum ArrayIndices {
    /// Those of this many vertices, one after another.
    Consecutive(Primitive, usize),
    Converted(Arc<Resident>),
    /// As in [`Source::Stream`].
    Stream {
        chunk: usize,
        indices: Range<u32>,
    },
}

/// One draw on the device. With its setup it names all that it needs: a program for each stage, a vertex layout,
/// buffers, bindings and raster state.
#[derive(Clone)]
pub(crate) struct Draw {
    /// A place in `Recording::setups`.
    pub setup: usize,
    pub key: ShaderKey,
    pub uniforms: UniformRange,
    pub source: Source,
    pub objects: Range<u32>,
    /// The flags that all the objects have, and those that any has.
    pub common_flags: u32,
    pub any_flags: u32,
    /// The parts of the object that change from vertex to vertex.
    pub varying_parts: ObjectParts,
    pub vertices: usize,
}

impl Draw {
    #[inline]
    pub fn is_streamed(&self) -> bool {
        matches!(self.source, Source::Stream { .. } | Source::Strokes(_))
    }

    /// Whether objects change from vertex to vertex rather than from instance to instance.
    #[inline]
    pub fn mixes_objects(&self) -> bool {
        self.is_streamed() && self.objects.len() > 1
    }
}

/// A clear of whole buffers, which a pass does as it starts.
#[derive(Clone, Copy)]
pub(crate) struct Clear {
    /// A place in `Recording::passes`.
    pub pass: usize,
    pub color: Option<Row>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

pub(crate) enum Command {
    Draw(Draw),
    Clear(Clear),
    Transfer(Transfer),
}

#[derive(Default)]
pub(crate) struct Recording {
    /// Those since the last spill.
    pub vertices: Stream<Row>,
    pub indices: Stream<u32>,
    /// How often the renderer has taken those two, and how many bytes that came to.
    pub spills: usize,
    spilled_bytes: usize,
    /// The vertices of streamed outlines, and their records.
    pub outlined: Vec<Row>,
    pub records: Vec<Row>,
    /// Whether a draw belongs to an occlusion query.
    pub(super) counts_samples: bool,
    pub objects: Vec<Object>,
    pub back_materials: Vec<PackedMaterial>,
    pub image_words: Vec<u32>,
    /// Uniform and control blocks, each at a multiple of `BLOCK_ALIGNMENT`.
    pub blocks: Vec<u8>,
    /// The most that any draw has of its own among them.
    pub most_uniform_bytes: usize,
    /// The textures that setups sample, each with the number of its image in the shaders.
    pub images: Vec<(u8, Sampled)>,
    pub setups: Vec<Setup>,
    pub passes: Vec<Pass>,
    pub commands: Vec<Command>,
    /// The vertices drawn so far, instances included.
    pub(super) work: usize,
    /// The transfers that it has scheduled, early ones included, and the memory that they take.
    pub(super) transfers: usize,
    pub(super) bytes_on_device: usize,
    /// Whether a texture's images have changed stores since the recorder last looked.
    pub(super) has_moved_images: bool,
    /// The stores that its commands use, but for the draws into a host's pass, which run after it has been submitted.
    pub(super) uses: Uses,
    pub(super) uses_in_host_pass: Uses,
    pub shared_transfers: Arc<Mutex<SharedTransfers>>,
    pub tuning: Tuning,
}

impl Recording {
    pub const BLOCK_ALIGNMENT: usize = 256;
    /// With one more batch of vertices, this still fits in a buffer of half a megabyte.
    const CHUNK_BYTES: usize = 340 << 10;

    /// Whether the device should start on this while more is recorded. It also bounds memory.
    #[inline]
    pub fn is_full(&self) -> bool {
        let streamed = size_of_val(&*self.vertices)
            + size_of_val(&*self.outlined)
            + size_of_val(&*self.records)
            + size_of_val(&*self.objects);
        // A set of queries holds 4,096, and one batch of vertices can be 3,060 draws.
        let most_steps = if self.counts_samples { 1 << 10 } else { self.tuning.submission_steps() };
        streamed + self.spilled_bytes >= self.tuning.submission_bytes()
            || self.work >= self.tuning.submission_vertices()
            || self.bytes_on_device >= SharedTransfers::MOST_SPARE_BYTES
            || self.commands.len().max(self.setups.len()).max(self.passes.len()).max(self.transfers) >= most_steps
            || self.blocks.len() + 4 * self.image_words.len() >= 1 << 22
    }

    /// Whether the streamed vertices should be uploaded now, while they are still in the CPU's cache.
    #[inline]
    pub fn should_spill(&self) -> bool {
        size_of_val(&*self.vertices) + size_of_val(&*self.indices) >= Self::CHUNK_BYTES
    }

    pub(super) fn spill(&mut self) {
        self.spills += 1;
        self.spilled_bytes += size_of_val(&*self.vertices) + size_of_val(&*self.indices);
        self.vertices.clear();
        self.indices.clear();
    }

    pub fn is_empty(&self) -> bool {
        self.commands.is_empty() && self.transfers == 0
    }

    /// Whether other contexts share the textures, and would not see the last change to one until this is submitted.
    pub fn hides_change_from_others(&self) -> bool {
        self.is_shared() && matches!(self.commands.last(), Some(Command::Transfer(_)))
    }

    /// Whether other contexts share the textures.
    pub(super) fn is_shared(&self) -> bool {
        // The share group has one reference, and this context another.
        Arc::strong_count(&self.shared_transfers) > 2
    }

    /// About how much memory the device needs for it.
    pub fn bytes(&self) -> usize {
        let parts = [size_of_val(&*self.vertices), size_of_val(&*self.indices), size_of_val(&*self.objects)];
        parts.iter().sum::<usize>()
            + size_of_val(&*self.outlined)
            + size_of_val(&*self.records)
            + self.blocks.len()
            + size_of_val(&*self.image_words)
            + size_of_val(&*self.commands)
    }

    pub fn control(&self, setup: &Setup) -> Control {
        let bytes = self.blocks.get(setup.blocks.control as usize..).and_then(|rest| rest.get(..size_of::<Control>()));
        bytes.map(bytemuck::pod_read_unaligned).unwrap_or_default()
    }

    pub fn images_of(&self, setup: &Setup) -> &[(u8, Sampled)] {
        &self.images[setup.images.start as usize..setup.images.end as usize]
    }

    pub fn is_for_host(&self, command: &Command) -> bool {
        matches!(command, Command::Draw(draw) if self.passes[self.setups[draw.setup].pass].target.host.is_some())
    }

    pub fn can_touch_pixels(&self, draw: &Draw) -> bool {
        !self.setups[draw.setup].area(draw.key.primitive).is_empty()
    }

    /// Whether a draw tests or writes either in this surface. Clears of whole buffers do not count.
    pub fn uses_depth_or_stencil(&self, surface: &Surface) -> bool {
        self.commands.iter().any(|command| {
            let Command::Draw(draw) = command else { return false };
            let Setup { raster, pass, .. } = &self.setups[draw.setup];
            let uses = (raster.depth_func, raster.depth_write, raster.stencil) != (CompareFunc::Always, false, None)
                || draw.key.has(PrimitiveKey::DEPTH_IMAGE);
            uses && self.passes[*pass].depth_stencil.as_ref() == Some(surface)
        })
    }

    /// Empties the recording and keeps its memory.
    pub(super) fn clear(&mut self) {
        self.vertices.clear();
        self.indices.clear();
        (self.spills, self.spilled_bytes, self.counts_samples) = (0, 0, false);
        self.outlined.clear();
        self.records.clear();
        self.images.clear();
        self.most_uniform_bytes = 0;
        self.objects.clear();
        self.back_materials.clear();
        self.image_words.clear();
        self.blocks.clear();
        self.setups.clear();
        self.commands.clear();
        self.work = 0;
        self.passes.clear();
        (self.transfers, self.bytes_on_device) = (0, 0);
        self.uses.clear();
        self.uses_in_host_pass.clear();
    }

    /// The offset of `block`: `previous` if the same bytes are there, or else of a new copy.
    pub(super) fn place_block(&mut self, previous: u32, block: &impl Pod) -> u32 {
        self.place_bytes(previous, bytemuck::bytes_of(block))
    }

    pub(super) fn place_bytes(&mut self, previous: u32, bytes: &[u8]) -> u32 {
        if self.blocks.get(previous as usize..).is_some_and(|rest| rest.starts_with(bytes)) {
            return previous;
        }
        let offset = self.blocks.len();
        self.blocks.extend_from_slice(bytes);
        self.blocks.resize(self.blocks.len().next_multiple_of(Self::BLOCK_ALIGNMENT), 0);
        offset as u32
    }

    /// Appends a draw of the last setup, with no object or vertex yet.
    pub(super) fn start_draw(&mut self, key: ShaderKey, uniforms: UniformRange, source: Source) {
        let object = self.objects.len() as u32;
        self.commands.push(Command::Draw(Draw {
            setup: self.setups.len() - 1,
            key,
            uniforms,
            source,
            objects: object..object,
            common_flags: u32::MAX,
            any_flags: 0,
            varying_parts: ObjectParts::empty(),
            vertices: 0,
        }));
    }

    /// Gives the last draw one more object for each pair of materials.
    #[inline]
    pub(super) fn add_objects(&mut self, state: &State, materials: &[[Material; 2]], tile: Tile) {
        let Some(Command::Draw(draw)) = self.commands.last_mut() else { return };
        let bare = Object::new(state, &draw.key, tile);
        for pair in materials {
            let object =
                if draw.key.has(VertexKey::LIT) { bare.with_materials(pair, &mut self.back_materials) } else { bare };
            if let Some(first) = self.objects.get(draw.objects.start as usize).filter(|_| draw.is_streamed()) {
                draw.varying_parts |= object.differences(first);
            }
            draw.objects.end += 1;
            draw.common_flags &= object.material.flags;
            draw.any_flags |= object.material.flags;
            self.objects.push(object);
        }
    }

    /// Counts vertices that the last draw has gained.
    #[inline]
    pub(super) fn add_work(&mut self, vertices: usize) {
        self.work += vertices;
        self.last_draw().into_iter().for_each(|draw| draw.vertices += vertices);
    }

    #[inline]
    pub(super) fn last_draw(&mut self) -> Option<&mut Draw> {
        match self.commands.last_mut() {
            Some(Command::Draw(draw)) => Some(draw),
            _ => None,
        }
    }
}

//! Begin and End. Vertices gather in batches, which are staged at the end of the recording's vertices.

use crate::draw::Dirty;
use crate::geometry::{Geometry, RowLayout, Stream};
use crate::gl::special::lists::Command;
use crate::state::{Attribute, Attributes, Material, Row, Vertex};
use crate::sync::own;
use crate::{Context, Error, Primitive, RenderMode, Result};

/// The vertices drawn at a time. Every mode's primitives divide it, and it keeps a strip's winding.
pub(crate) const BATCH: usize = 1020;

#[derive(Default)]
pub(crate) struct Assembly {
    mode: Option<Primitive>,
    pub needed: Attributes,
    /// The rows kept of each vertex, and how many they are.
    pub layout: RowLayout,
    rows: usize,
    /// The numbers of the third and the fourth, which most vertices end with.
    later_rows: [usize; 2],
    /// Where the batch starts in the memory of the recording's vertices, and where it has got to.
    start: usize,
    end: usize,
    /// Where a full batch ends. 0 outside Begin and End, so that one comparison serves for both.
    limit: usize,
    /// The materials by object, once one has changed after the first vertex.
    materials: Vec<[Material; 2]>,
    /// The place in `materials` of those that the next vertex will have.
    object: f32,
    continued: bool,
    /// From drawing a batch within a call that cannot fail, for End to return.
    failure: Option<Error>,
}

impl Assembly {
    #[inline]
    pub fn is_open(&self) -> bool {
        self.mode.is_some()
    }

    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.end < self.limit
    }

    /// How many more vertices the batch takes.
    pub fn room(&self) -> usize {
        (self.limit - self.end) / self.rows
    }

    /// The rows of `count` more vertices, for the caller to fill. There must be [`room`](Self::room).
    pub fn extend<'a>(&mut self, stream: &'a mut Stream<Row>, count: usize) -> &'a mut [Row] {
        let start = self.end;
        self.end += count * self.rows;
        &mut stream.memory()[start..self.end]
    }

    #[inline]
    fn start_batch(&mut self, stream: &mut Stream<Row>) {
        // One more vertex closes a line loop, and `push` may write beyond that.
        self.start = stream.stage(self.rows, (BATCH + 1) * self.rows + 4);
        (self.end, self.limit) = (self.start, self.start + BATCH * self.rows);
    }

    #[inline(always)]
    fn push(&mut self, stream: &mut Stream<Row>, position: Row, current: &Vertex) {
        // RasterState sizes compile to plain moves. What is written beyond `rows` is overwritten or ignored.
        let (end, rows) = (self.end, self.rows);
        let room = stream.memory().get_mut(end..).and_then(|rest| rest.first_chunk_mut::<4>());
        let Some(out) = room else { return };
        self.end = end + rows;
        // The normal has just been stored float by float, and one wide load of it would have to wait for that.
        let [x, y, z] = current.normal;
        (out[0], out[1]) = (position, [x, y, z, self.object]);
        if rows > 2 {
            [out[2], out[3]] = self.later_rows.map(|row| current.rows()[row.min(Vertex::ROWS - 1)]);
            if rows > 4 {
                self.finish_long_vertex(&mut stream.memory()[end..], current);
            }
        }
    }

    #[inline(never)]
    fn finish_long_vertex(&self, out: &mut [Row], current: &Vertex) {
        out.iter_mut().zip(self.layout.iter()).skip(4).for_each(|(out, row)| *out = current.rows()[row]);
    }

    #[inline]
    fn use_layout(&mut self, layout: RowLayout) {
        if std::mem::replace(&mut self.layout, layout) != layout {
            (self.rows, self.later_rows) = (layout.len(), [2, 3].map(|place| layout.iter().nth(place).unwrap_or(0)));
        }
    }

    fn rows_of<'a>(&self, stream: &'a mut Stream<Row>, vertex: usize) -> &'a mut [Row] {
        &mut stream.memory()[self.start + vertex * self.rows..][..self.rows]
    }
}

impl Context {
    /// Starts a sequence of vertices. [`primitive`](Self::primitive) pairs it with [`end`](Self::end), and has an example.
    ///
    /// # Errors
    ///
    /// `InvalidOperation` if one is open, `InvalidFramebufferOperation` if the bound framebuffer object is incomplete,
    /// and `BorrowedPass` for a logic operation in a host's pass.
    #[doc(alias = "glBegin")]
    #[inline]
    pub fn begin(&mut self, mode: Primitive) -> Result {
        if self.compiling.is_some() { self.compile(Command::Begin(mode)) } else { self.open("glBegin", mode) }
    }

    /// Ends a sequence of vertices, and draws it.
    #[doc(alias = "glEnd")]
    #[inline]
    pub fn end(&mut self) -> Result {
        if self.compiling.is_some() { self.compile(Command::End) } else { self.close() }
    }

    /// Draws a rectangle in the plane z = 0.
    #[doc(alias = "glRectf")]
    pub fn rectf(&mut self, x1: f32, y1: f32, x2: f32, y2: f32) -> Result {
        self.compile(Command::Rect([x1, y1, x2, y2]))
    }

    /// Begin, without regard to display lists.
    pub(crate) fn open(&mut self, call: &'static str, mode: Primitive) -> Result {
        self.outside_begin_end(call)?;
        self.before_drawing(call)?;
        let needed = self.needed_attributes(mode);
        let assembly = &mut self.assembly;
        (assembly.mode, assembly.needed, assembly.continued) = (Some(mode), needed, false);
        assembly.use_layout(RowLayout::of(needed).numbered());
        assembly.start_batch(own(&mut self.recorder).vertices());
        Ok(())
    }

    /// What the vertices of such a primitive must carry. Valid after `before_drawing`.
    #[inline]
    pub(crate) fn needed_attributes(&mut self, mode: Primitive) -> Attributes {
        match self.capture.mode {
            RenderMode::Render => own(&mut self.recorder).needed(mode.makes_polygons()),
            _ if self.state.program.is_some() => Attributes::ALL,
            RenderMode::Select => Attributes::NONE,
            RenderMode::Feedback => {
                use Attribute::*;
                Attributes::from_iter([Normal, Color, TexCoord0, Index, EdgeFlag])
            }
        }
    }

    /// Whether such primitives go to the device without being looked at. Valid after `before_drawing`.
    #[inline]
    pub(crate) fn draws_directly(&mut self, mode: Primitive) -> bool {
        own(&mut self.recorder).direct_key(&self.state, mode).is_some() && !self.capture.is_on()
    }

    /// End, without regard to display lists.
    pub(crate) fn close(&mut self) -> Result {
        let Some(mode) = self.assembly.mode else { bail!(InvalidOperation, "glEnd", "there was no glBegin") };
        let (assembly, stream) = (&mut self.assembly, own(&mut self.recorder).vertices());
        if mode == Primitive::LineLoop && assembly.continued {
            let first = assembly.layout.unpack(assembly.rows_of(stream, 0));
            assembly.object = first.object;
            assembly.push(stream, first.position, &first);
        }
        let drawn = self.draw_batch(mode, false);
        let assembly = &mut self.assembly;
        (assembly.mode, assembly.start, assembly.end, assembly.limit) = (None, 0, 0, 0);
        assembly.materials.clear();
        assembly.object = 0.0;
        assembly.failure.take().map_or(drawn, Err)
    }

    /// A vertex with the current values, without regard to display lists.
    #[inline(always)]
    pub(crate) fn emit_vertex(&mut self, position: Row) {
        if self.assembly.has_room() || self.make_room() {
            self.push_vertex(position);
        }
    }

    /// [`emit_vertex`](Self::emit_vertex) where the batch [has room](Assembly::has_room).
    #[inline(always)]
    pub(crate) fn push_vertex(&mut self, position: Row) {
        self.assembly.push(own(&mut self.recorder).vertices(), position, &self.state.current);
    }

    /// Draws a full batch, and starts the next with the vertices that the two share. False outside Begin and End.
    #[cold]
    pub(crate) fn make_room(&mut self) -> bool {
        let Some(mode) = self.assembly.mode else { return false };
        let shared: &[usize] = match mode {
            Primitive::Points | Primitive::Lines | Primitive::Triangles | Primitive::Quads => &[],
            Primitive::LineStrip => &[BATCH - 1],
            Primitive::TriangleStrip | Primitive::QuadStrip => &[BATCH - 2, BATCH - 1],
            Primitive::LineLoop | Primitive::TriangleFan | Primitive::Polygon => &[0, BATCH - 1],
        };
        let mut carried = [Vertex::INITIAL; 2];
        let (assembly, stream) = (&self.assembly, own(&mut self.recorder).vertices());
        for (vertex, &place) in carried.iter_mut().zip(shared) {
            *vertex = assembly.layout.unpack(assembly.rows_of(stream, place));
        }
        // The cut through a polygon is no edge of it.
        if mode == Primitive::Polygon && assembly.layout.place_of(Attribute::EdgeFlag.row()).is_some() {
            assembly.rows_of(stream, BATCH - 1).as_flattened_mut()[assembly.layout.float_of(Attribute::EdgeFlag)] = 0.0;
            carried[0].edge_flag = 0.0;
        }
        if let Err(error) = self.draw_batch(mode, true) {
            self.assembly.failure.get_or_insert(error);
        }

        let (assembly, stream) = (&mut self.assembly, own(&mut self.recorder).vertices());
        assembly.continued = true;
        assembly.start_batch(stream);
        let earlier = std::mem::take(&mut assembly.materials);
        for vertex in &carried[..shared.len()] {
            assembly.materials.extend(earlier.get(vertex.object as usize));
            assembly.object = assembly.materials.len().saturating_sub(1) as f32;
            assembly.push(stream, vertex.position, vertex);
        }
        assembly.materials.extend(earlier.last());
        assembly.object = assembly.materials.len().saturating_sub(1) as f32;
        true
    }

    fn draw_batch(&mut self, mode: Primitive, more_follow: bool) -> Result {
        // A submission since Begin has dropped the setup.
        self.before_drawing("glEnd")?;
        let Assembly { layout, rows, mut start, end, ref materials, continued, .. } = self.assembly;
        let mut geometry = Geometry { materials, continued, ..Geometry::new(mode, layout) };
        // A long loop is drawn as strips, while its first vertex waits in the first place.
        if mode == Primitive::LineLoop && (more_follow || continued) {
            geometry.mode = Primitive::LineStrip;
            start += if continued { rows } else { 0 };
        }
        if self.capture.is_on() {
            geometry.data = &own(&mut self.recorder).vertices().memory()[start..end];
            self.capture.draw(&self.state, &geometry, self.config.index_bits > 0);
        } else if start < end {
            own(&mut self.recorder).draw(&self.state, &geometry, start..end);
        }
        self.after_drawing()
    }

    /// Changes the materials, from the next vertex on.
    #[inline]
    pub(crate) fn change_materials(&mut self, change: impl FnOnce(&mut [Material; 2])) {
        let (assembly, state) = (&mut self.assembly, &mut self.state);
        let memory = own(&mut self.recorder).vertices().memory();
        if assembly.end > assembly.start
            && memory[assembly.end - assembly.rows..].as_flattened()[Vertex::OBJECT] == assembly.object
        {
            assembly.object += 1.0;
            assembly.materials.resize(assembly.object as usize + 1, state.lighting.materials);
        }
        change(&mut state.lighting.materials);
        if let Some(latest) = assembly.materials.last_mut() {
            *latest = state.lighting.materials;
        }
        own(&mut self.recorder).dirty |= Dirty::OBJECT;
    }
}

macro_rules! rect_forms {
    ($($($scalar:ident)? [$vector:ident] $type:ty),*) => { pastey::paste! {
        impl Context {$(
            $(
                /// Draws a rectangle in the plane z = 0.
                #[doc(alias = "gl" $scalar:camel)]
                pub fn $scalar(&mut self, x1: $type, y1: $type, x2: $type, y2: $type) -> Result {
                    self.$vector(&[x1, y1], &[x2, y2])
                }
            )?

            /// Draws a rectangle between two corners, in the plane z = 0.
            #[doc(alias = "gl" $vector:camel)]
            pub fn $vector(&mut self, v1: &[$type; 2], v2: &[$type; 2]) -> Result {
                let [[x1, y1], [x2, y2]] = [v1, v2].map(|corner| corner.map(crate::gl::param::Number::plain));
                self.rectf(x1, y1, x2, y2)
            }
        )*}
    }};
}
rect_forms!(rects [rectsv] i16, recti [rectiv] i32, [rectfv] f32, rectd [rectdv] f64);

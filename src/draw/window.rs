//! Draws given in window coordinates: clears, bitmaps and pixel rectangles.

use super::keys::{StageChoice, emulation};
use super::{Clear, Command, Copies, Dirty, RasterState, Recorder, Setup, StencilTest, Target, ViewExtras, write_mask};
use crate::geometry::RowLayout;
use crate::limits::MAX_DRAW_BUFFERS;
use crate::program::{Emulation, FragmentKey, PrimitiveKey, ShaderKey, VertexKey, ViewBlock};
use crate::state::{Attribute, Attributes, Rect, Row, State, Store, StoreFormat, Vertex, clamped_if, set_bits};
use crate::{Capability, ClearMask, CompareFunc, GlEnum, LogicOp, Result, StencilOp};
use glam::Vec2;
use std::sync::Arc;

/// What an image's words hold, from the bottom row up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ImageKind {
    /// RGBA bytes from the lowest, or an index in a colour-index context.
    Color,
    /// RGBA as the bits of four `f32`s.
    FloatColor,
    /// The bits of an `f32` from 0 to 1.
    Depth,
    /// Like `Depth`, for the buffer alone, with no test.
    UntestedDepth,
    Stencil,
    /// 32 pixels a word from the lowest bit, with no padding between rows.
    Bitmap,
}

#[derive(Clone, Copy)]
pub(crate) enum ImageWords<'a> {
    /// At most [`WindowImage::MAX_WORDS`].
    Given(&'a [u32]),
    /// On the device, as the colours, or as their bytes, in a store's lower left corner.
    Copied(&'a Arc<Store>),
}

/// Pixels that become fragments with the raster position's depth, colours and texture coordinates.
#[derive(Clone, Copy)]
pub(crate) struct WindowImage<'a> {
    pub kind: ImageKind,
    pub words: ImageWords<'a>,
    pub size: [u32; 2],
    /// The window coordinates of the first pixel's corner.
    pub origin: Vec2,
    pub zoom: Vec2,
}

impl WindowImage<'_> {
    pub const MAX_WORDS: usize = 1 << 22;
}

fn replace_stencil(write_mask: u8) -> Option<[StencilTest; 2]> {
    Some([StencilTest { func: CompareFunc::Always, ops: [StencilOp::Replace; 3], read_mask: 0xff, write_mask }; 2])
}

/// A pixel centre on the lower or left edge of a zoomed pixel belongs to it.
const TIE: f32 = 1.0 / 512.0;

/// The first pixel whose centre is at this corner of an image or beyond it.
pub(crate) fn first_pixel(corner: Vec2) -> Vec2 {
    (corner - TIE - 0.5).ceil()
}

fn corners(rect: Rect) -> [Vec2; 2] {
    [Vec2::new(rect.x as f32, rect.y as f32), Vec2::new((rect.x + rect.width) as f32, (rect.y + rect.height) as f32)]
}

impl Recorder {
    /// Clears the colour, depth and stencil buffers in `mask`.
    pub fn clear(&mut self, state: &State, mask: ClearMask) {
        let target = self.target;
        let area = state.writable_area(&target);
        let color_mask = if mask.contains(ClearMask::COLOR) { write_mask(state, &target) } else { [false; 4] };
        let depth = mask.contains(ClearMask::DEPTH) && target.config.depth && state.depth.write;
        let stencil_mask = if mask.contains(ClearMask::STENCIL) && target.config.stencil {
            state.stencil.faces[0].write_mask as u8
        } else {
            0
        };
        let mut raster = RasterState { write_mask: color_mask, depth_write: depth, ..RasterState::INERT };
        raster.stencil = replace_stencil(stencil_mask).filter(|_| stencil_mask != 0);

        if area.is_empty() {
            return;
        }
        let needs_shader = state.masks_index(&target) || target.formats.contains(&StoreFormat::ShortsInFloats);
        if area == target.rect() && target.host.is_none() {
            let clear = Clear {
                pass: self.recording.passes.len() - 1,
                color: (color_mask == [true; 4] && !needs_shader).then(|| clear_color(state, &target)),
                depth: depth.then_some(state.depth.clear as f32),
                stencil: (stencil_mask == 0xff).then_some(state.stencil.clear as u8),
            };
            raster.write_mask = if clear.color.is_some() { [false; 4] } else { color_mask };
            raster.depth_write = false;
            raster.stencil = raster.stencil.filter(|_| clear.stencil.is_none());
            match self.recording.commands.last_mut() {
                // Programs often clear one buffer after another, and each clear starts a pass.
                Some(Command::Clear(last)) if last.pass == clear.pass => {
                    (last.color, last.depth) = (clear.color.or(last.color), clear.depth.or(last.depth));
                    last.stencil = clear.stencil.or(last.stencil);
                }
                _ => self.recording.commands.push(Command::Clear(clear)),
            }
        }
        if raster != RasterState::INERT {
            let mut vertex = Vertex { color: state.color.clear, index: state.color.clear_index, ..Vertex::INITIAL };
            vertex.position[2] = state.depth.clear as f32;
            let key = self.bypass_pipeline(state, raster, state.stencil.clear as u8);
            self.rectangle(state, key, &vertex, corners(area), None);
        }
    }

    /// Draws an image through the whole fragment pipeline, or for the untested kinds straight into the buffer.
    pub fn draw_image(&mut self, call: &'static str, state: &State, image: &WindowImage) -> Result {
        let primitive = match image.kind {
            ImageKind::Color => PrimitiveKey::COLOR_IMAGE,
            ImageKind::FloatColor => PrimitiveKey::COLOR_IMAGE | PrimitiveKey::FLOAT_IMAGE,
            ImageKind::Depth => PrimitiveKey::DEPTH_IMAGE,
            ImageKind::Bitmap => PrimitiveKey::BITMAP,
            ImageKind::UntestedDepth => {
                self.write_image(
                    state,
                    RasterState { depth_write: state.depth.write, ..RasterState::INERT },
                    PrimitiveKey::DEPTH_IMAGE,
                    image,
                );
                return Ok(());
            }
            ImageKind::Stencil => {
                self.write_stencil(state, image);
                return Ok(());
            }
        };
        // An image has no object, which a tile would need.
        self.atlas.cool();
        if self.key.has(FragmentKey::TILED) {
            self.dirty |= Dirty::UNITS;
        }
        self.validate(call, state)?;
        let mut key = self.key.drawn_as(PrimitiveKey::WINDOW | primitive | self.bind_image(image));
        key.emulation -=
            Emulation::FLAT | Emulation::CLIP | Emulation::MORE_CLIP | Emulation::ALIGNED | Emulation::CENTERED;
        key.fragment -= FragmentKey::PER_PIXEL;
        let is_indexed = key.has(FragmentKey::INDEXED);
        if !key.has(FragmentKey::FRAGMENT_PROGRAM) {
            let sums = state.is(Capability::Lighting) || state.is(Capability::ColorSum);
            key.fragment
                .set(FragmentKey::SECONDARY, sums && !is_indexed && StageChoice::new(state, &self.target).shades);
        }
        // The raster position has been through the vertex stage already.
        let (has_secondary, has_fog) = (key.has(FragmentKey::SECONDARY), key.has(FragmentKey::FOG));
        key.vertex = VertexKey::empty();
        key.vertex.set(VertexKey::COLOR_SUM, has_secondary);
        key.vertex.set(VertexKey::FOG_COORD, has_fog);
        key.supplied = Attributes::from_iter(set_bits(key.tex_coords.into()).map(Attribute::tex_coord))
            .with(if is_indexed { Attribute::Index } else { Attribute::Color }, true)
            .with(Attribute::SecondaryColor, has_secondary)
            .with(Attribute::FogCoord, has_fog);
        let (bounds, frame) = self.store_image(image);
        self.rectangle(state, key, &state.raster_position.vertex, bounds, Some(frame));
        Ok(())
    }

    fn write_image(&mut self, state: &State, raster: RasterState, primitive: PrimitiveKey, image: &WindowImage) {
        let mut key = self.bypass_pipeline(state, raster, 0);
        key.primitive |= primitive | self.bind_image(image);
        let (bounds, frame) = self.store_image(image);
        self.rectangle(state, key, &Vertex::INITIAL, bounds, Some(frame));
    }

    /// A shader cannot write stencil values. So this zeroes the area, then sets each bit where the image has it.
    fn write_stencil(&mut self, state: &State, image: &WindowImage) {
        let mask = state.stencil.faces[0].write_mask as u8;
        let (bounds, [frame, extent]) = self.store_image(image);
        let key = self.bypass_pipeline(state, RasterState { stencil: replace_stencil(mask), ..RasterState::INERT }, 0);
        self.rectangle(state, key, &Vertex::INITIAL, bounds, None);
        let present = match image.words {
            ImageWords::Given(words) => words.iter().fold(0, |bits, &word| bits | word as u8) & mask,
            ImageWords::Copied(_) => mask,
        };
        for bit in (0..8).map(|i| 1 << i).filter(|bit| present & bit != 0) {
            let mut key =
                self.bypass_pipeline(state, RasterState { stencil: replace_stencil(bit), ..RasterState::INERT }, 0xff);
            key.primitive |= PrimitiveKey::STENCIL_IMAGE | self.bind_image(image);
            let extent = [extent[0], extent[1], extent[2], bit.into()];
            self.rectangle(state, key, &Vertex::INITIAL, bounds, Some([frame, extent]));
        }
    }

    /// Has the last setup read the image if that is on the device, and returns the flag that says so.
    fn bind_image(&mut self, image: &WindowImage) -> PrimitiveKey {
        let (ImageWords::Copied(store), Some(last)) = (image.words, self.recording.setups.last()) else {
            return PrimitiveKey::empty();
        };
        let mut copies: Copies = last.copies.as_deref().cloned().unwrap_or_default();
        copies[MAX_DRAW_BUFFERS] = Some(store.clone());
        let setup = Setup { copies: Some(Arc::new(copies)), ..last.clone() };
        self.recording.uses.add(store, false);
        self.record_setup(setup, false);
        self.dirty |= Dirty::RECORDED;
        PrimitiveKey::COPIED_IMAGE
    }

    /// Returns the image's corners, and its `frame` and `extent`.
    fn store_image(&mut self, image: &WindowImage) -> ([Vec2; 2], [Row; 2]) {
        let first_word = self.recording.image_words.len();
        if let ImageWords::Given(words) = image.words {
            self.recording.image_words.extend_from_slice(words);
        }
        let size = Vec2::from(image.size.map(|extent| extent as f32));
        let (origin, far) = (image.origin - TIE, image.origin + size * image.zoom);
        let bounds = [image.origin.min(far), image.origin.max(far)].map(first_pixel);
        let frame = [origin.x, origin.y, image.zoom.x.recip(), image.zoom.y.recip()];
        (bounds, [frame, [size.x, size.y, first_word as f32, 0.0]])
    }

    /// Starts a setup in which only `raster`, the scissor and the index write mask apply, and returns its key.
    fn bypass_pipeline(&mut self, state: &State, raster: RasterState, stencil_reference: u8) -> ShaderKey {
        let (target, pass) = (&self.target, self.recording.passes.len() - 1);
        let mut setup = Setup { raster, stencil_references: [stencil_reference; 2], pass, ..Setup::default() };
        setup.update_area(state, target);
        let view =
            ViewBlock { logic_op: LogicOp::Copy.to_gl(), ..ViewBlock::new(state, target, ViewExtras::default()) };
        let last_view = self.recording.setups.last().map_or(0, |last| last.blocks.view);
        setup.blocks.view = self.recording.place_block(last_view, &view);
        let is_indexed = target.config.index_bits > 0;
        let mut key = ShaderKey {
            fragment: if is_indexed { FragmentKey::COLOR | FragmentKey::INDEXED } else { FragmentKey::COLOR },
            primitive: PrimitiveKey::WINDOW,
            emulation: emulation(state, target, false) & Emulation::LINEAR_OUTPUT,
            supplied: Attributes::NONE.with(if is_indexed { Attribute::Index } else { Attribute::Color }, true),
            outputs: target.outputs,
            output_formats: target.formats,
            ..ShaderKey::default()
        };
        key.emulation.set(Emulation::UNCLAMPED_VERTICES | Emulation::UNCLAMPED_FRAGMENTS, state.draws_floats);
        key.emulation.set(Emulation::LOGIC, state.masks_index(target) && raster.write_mask != [false; 4]);
        self.record_setup(setup, key.has(Emulation::LOGIC));
        self.dirty |= Dirty::RECORDED;
        key
    }

    fn rectangle(
        &mut self,
        state: &State,
        key: ShaderKey,
        vertex: &Vertex,
        bounds: [Vec2; 2],
        frame: Option<[Row; 2]>,
    ) {
        if !(bounds[0].cmplt(bounds[1]).all()) {
            return;
        }
        let area = Rect::around(bounds).intersect(state.writable_area(&self.target));
        if area.is_empty() {
            return;
        }
        if key.has(Emulation::LOGIC) {
            self.refresh_snapshot(area.into());
        }
        let key = ShaderKey { rows: RowLayout::of(key.supplied), ..key };
        // The object is not read, so a change of it need not be recorded now.
        let object = self.dirty & Dirty::OBJECT;
        self.dirty -= Dirty::OBJECT;
        let first = self.open(state, key, 4, &[]).first_vertex;
        self.dirty |= object;

        let [low, high] = corners(area);
        let mut corner = Vertex { object: 0.0, ..*vertex };
        for [x, y] in [[low.x, low.y], [high.x, low.y], [high.x, high.y], [low.x, high.y]] {
            corner.position = [x, y, vertex.position[2].clamp(0.0, 1.0), 1.0];
            key.rows.pack(&corner, self.recording.vertices.append(key.rows.len()));
            frame.inspect(|frame| self.recording.vertices.extend_from_slice(frame));
        }
        self.recording.indices.extend_from_slice(&[0, 1, 2, 0, 2, 3].map(|corner| first + corner));
        self.close();
    }
}

fn clear_color(state: &State, target: &Target) -> Row {
    match target.config.index_bits {
        0 => clamped_if(!state.draws_floats, state.color.clear),
        _ => (state.color.clear_index.round() as i64 as u32 & target.index_mask())
            .to_le_bytes()
            .map(|byte| f32::from(byte) / 255.0),
    }
}

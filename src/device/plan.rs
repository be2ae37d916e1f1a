//! Finds the wgpu objects for each recorded draw, and encodes the draws into a pass.

use super::buffers::Frame;
use super::groups::texture_group;
use super::meshes::{Geometry, OnDevice, Pattern, Strokes};
use super::pipeline::Formats;
use super::request::Request;
use super::{Gpu, Specialization, conv};
use crate::ErrorKind;
use crate::draw::{
    ArrayIndices, ArraySource, BlockOffsets, Command, Draw, RasterState, Recording, Setup, Source, Target,
    sample_rounds,
};
use crate::geometry::record_rows;
use crate::program::{Emulation, FragmentKey, PrimitiveKey, VertexKey};
use crate::state::{Rect, Row};
use crate::sync::lock;
use std::ops::Range;
use std::sync::Arc;

/// The pass state that is not part of a pipeline. Rectangles are in the pass's coordinates.
#[derive(Clone, Copy, PartialEq)]
struct Dynamic {
    viewport: Rect,
    depth_range: [f32; 2],
    scissor: Rect,
    stencil_reference: u8,
    blend_constant: Row,
}

enum Vertices {
    /// In the buffer that has the indices.
    WithIndices,
    Strokes(Arc<Strokes>),
    /// The source is held, so that its buffers do not change while this can be drawn.
    Arrays(Arc<ArraySource>, Vec<wgpu::Buffer>),
}

/// The arguments of `draw_indexed`.
#[derive(Clone)]
pub(super) struct DrawCall {
    pub indices: Range<u32>,
    pub base_vertex: i32,
    pub instances: Range<u32>,
}

impl DrawCall {
    pub fn issue(self, pass: &mut wgpu::RenderPass) {
        pass.draw_indexed(self.indices, self.base_vertex, self.instances);
    }
}

pub(super) struct PlannedDraw {
    pipeline: wgpu::RenderPipeline,
    blocks: BlockOffsets,
    textures: Option<wgpu::BindGroup>,
    /// With their offset.
    uniforms: Option<(wgpu::BindGroup, u32)>,
    dynamic: Dynamic,
    geometry: Arc<Geometry>,
    vertices: Vertices,
    call: DrawCall,
    is_centered: bool,
}

/// Plans the draws of one recording.
pub(super) struct Planner<'a> {
    gpu: &'a Gpu,
    recording: &'a Recording,
    specialization: Specialization,
    /// The last draw's, and what it was given.
    last_request: Option<(Request, wgpu::RenderPipeline)>,
    last_textures: Option<(&'a Setup, Option<wgpu::BindGroup>)>,
}

impl<'a> Planner<'a> {
    pub fn new(gpu: &'a Gpu, recording: &'a Recording, specialization: Specialization) -> Self {
        Self { gpu, recording, specialization, last_request: None, last_textures: None }
    }

    /// `None` if the draw cannot touch a pixel.
    pub fn plan(&mut self, draw: &Draw, frame: &Frame, target: &Target, formats: Formats) -> Option<PlannedDraw> {
        self.plan_with(draw, &self.recording.setups[draw.setup].raster, frame, target, formats)
    }

    /// The same draw, to blacken one colour buffer and write nothing else.
    pub fn plan_footprint(
        &mut self,
        draw: &Draw,
        frame: &Frame,
        target: &Target,
        formats: Formats,
    ) -> Option<PlannedDraw> {
        let mut footprint = draw.clone();
        (footprint.key.outputs, footprint.key.emulation) = (1, draw.key.emulation - Emulation::LOGIC);
        self.plan_with(&footprint, &self.recording.setups[draw.setup].raster.for_footprint(), frame, target, formats)
    }

    #[inline]
    fn plan_with(
        &mut self,
        draw: &Draw,
        raster: &RasterState,
        frame: &Frame,
        target: &Target,
        formats: Formats,
    ) -> Option<PlannedDraw> {
        let setup = &self.recording.setups[draw.setup];
        let in_window = draw.key.has(PrimitiveKey::PLACED);
        let area = Some(setup.area(draw.key.primitive).intersect(target.rect())).filter(|area| !area.is_empty())?;
        let (geometry, vertices, call) = self.geometry(draw, frame).filter(|(.., call)| !call.indices.is_empty())?;
        Some(PlannedDraw {
            pipeline: self.pipeline(draw, raster, frame, area, formats)?,
            blocks: setup.blocks,
            textures: self.textures(draw),
            uniforms: frame.uniform_group(self.gpu, draw.uniforms).map(|group| (group.clone(), draw.uniforms.offset)),
            dynamic: Dynamic {
                viewport: target.place(if in_window { target.surroundings() } else { setup.viewport }),
                depth_range: if in_window { [0.0, 1.0] } else { setup.depth_range },
                scissor: target.place(area),
                stencil_reference: setup.stencil_references[usize::from(draw.key.has(PrimitiveKey::BACK_STENCIL))],
                blend_constant: setup.blend_constant,
            },
            geometry,
            vertices,
            call,
            is_centered: draw.key.has(Emulation::CENTERED) && formats.samples > 1,
        })
    }

    /// What has the draw's indices, where its vertices are, and which of them it draws.
    fn geometry(&self, draw: &Draw, frame: &Frame) -> Option<(Arc<Geometry>, Vertices, DrawCall)> {
        let gpu = self.gpu;
        let instances =
            if draw.is_streamed() { draw.objects.start..draw.objects.start + 1 } else { draw.objects.clone() };
        let call = |indices| DrawCall { indices, base_vertex: 0, instances: instances.clone() };
        let record_rows = record_rows(draw.key.primitive) as u32;
        let of_strokes = |strokes: &Arc<Strokes>, first_row: u32, count: u32| {
            let pattern = if draw.key.has(PrimitiveKey::POINT_TRIANGLE) { Pattern::TRIANGLES } else { Pattern::QUADS };
            let base_vertex = 4 * ((strokes.first_record_row + first_row) / record_rows) as i32;
            let call = DrawCall { base_vertex, ..call(0..pattern.index_count(count as usize) as u32) };
            (gpu.pattern(pattern, count as usize), Vertices::Strokes(strokes.clone()), call)
        };
        Some(match &draw.source {
            Source::Stream { chunk, indices } => {
                (frame.chunks.get(*chunk)?.clone(), Vertices::WithIndices, call(indices.clone()))
            }
            Source::Strokes(rows) => of_strokes(frame.strokes.as_ref()?, rows.start, rows.len() as u32 / record_rows),
            Source::Resident(resident) => match gpu.resident(resident) {
                OnDevice::Solid(geometry) => (geometry, Vertices::WithIndices, call(0..resident.count)),
                OnDevice::Strokes(strokes) => of_strokes(&strokes, 0, resident.count),
            },
            Source::Arrays(arrays) => {
                let (geometry, indices) = match &arrays.indices {
                    ArrayIndices::Stream { chunk, indices } => (frame.chunks.get(*chunk)?.clone(), indices.clone()),
                    &ArrayIndices::Consecutive(mode, count) => {
                        (gpu.pattern(Pattern::Consecutive(mode), count), 0..mode.index_count(count) as u32)
                    }
                    ArrayIndices::Converted(resident) => match gpu.resident(resident) {
                        OnDevice::Solid(geometry) => (geometry, 0..resident.count),
                        OnDevice::Strokes(_) => return None,
                    },
                };
                let buffers = arrays.buffers.iter().map(|(buffer, _)| gpu.mirror(buffer)).collect::<Option<_>>()?;
                (geometry, Vertices::Arrays(arrays.clone(), buffers), call(indices))
            }
        })
    }

    fn textures(&mut self, draw: &Draw) -> Option<wgpu::BindGroup> {
        let setup = &self.recording.setups[draw.setup];
        let find = || texture_group(self.gpu, &draw.key, setup, self.recording.images_of(setup));
        if setup.copies.is_some() {
            return find();
        }
        if setup.images.is_empty() {
            return None;
        }
        self.last_textures.take_if(|(last, _)| (&last.images, &last.program) != (&setup.images, &setup.program));
        self.last_textures.get_or_insert_with(|| (setup, find())).1.clone()
    }

    /// Those of the next draws in the same pass.
    fn later_requests(&self, draw: &Draw, formats: Formats) -> impl Iterator<Item = Request> {
        const MOST: usize = 128;
        let (recording, setups) = (self.recording, &self.recording.setups);
        let draws =
            recording.commands.iter().filter_map(|it| if let Command::Draw(draw) = it { Some(draw) } else { None });
        let later = draws.skip_while(move |other| !std::ptr::eq(*other, draw)).skip(1).take(MOST);
        later
            .take_while(move |other| setups[other.setup].pass == setups[draw.setup].pass)
            .filter(|other| recording.can_touch_pixels(other))
            .map(move |other| Request::new(recording, other, setups[other.setup].raster, formats))
    }

    fn pipeline(
        &mut self,
        draw: &Draw,
        raster: &RasterState,
        frame: &Frame,
        area: Rect,
        formats: Formats,
    ) -> Option<wgpu::RenderPipeline> {
        let request = Request::new(self.recording, draw, *raster, formats);
        let last = self.last_request.as_ref().filter(|(last, _)| *last == request);
        if let Some((_, pipeline)) = last.filter(|_| draw.vertices < 1024) {
            return Some(pipeline.clone());
        }
        // How many pixels a draw covers is unknown here, so a share of its area stands in for them.
        let shades = draw.key.has(VertexKey::LIT) || draw.key.has(FragmentKey::TEXTURED | FragmentKey::FOG);
        let fill = if shades && last.is_none() { area.width as usize * area.height as usize / 8 } else { 0 };
        let (work, later) = (draw.vertices + fill, self.later_requests(draw, formats));
        let (built, fetches_objects) = self.gpu.0.pipelines.choose(&request, work, self.specialization, later);
        if fetches_objects {
            frame.fill_object_textures(self.gpu, self.recording);
        }
        let report =
            |reason| _ = lock(&self.gpu.0.trouble).unreported.get_or_insert((ErrorKind::InvalidOperation, reason));
        Some(self.last_request.insert((request, built.map_err(report).ok()?)).1.clone())
    }
}

impl PlannedDraw {
    pub fn reaches(&self, clip: Rect) -> bool {
        !self.dynamic.scissor.intersect(clip).is_empty()
    }

    /// How many it can reach.
    pub fn pixels(&self) -> u64 {
        self.dynamic.scissor.width as u64 * self.dynamic.scissor.height as u64
    }

    /// After [`bind`](Self::bind). `draw` gets each call to make.
    pub fn encode<'p>(
        &self,
        pass: &mut wgpu::RenderPass<'p>,
        frame: &Frame,
        mut draw: impl FnMut(&mut wgpu::RenderPass<'p>, DrawCall),
    ) {
        if !self.is_centered {
            return draw(pass, self.call.clone());
        }
        for (view, shift) in sample_rounds(self.blocks.view) {
            self.bind_blocks(pass, frame, view);
            self.set_viewport(pass, shift);
            draw(pass, self.call.clone());
        }
        self.bind_blocks(pass, frame, self.blocks.view);
        self.set_viewport(pass, [0.0; 2]);
    }

    fn bind_blocks(&self, pass: &mut wgpu::RenderPass, frame: &Frame, view: u32) {
        let BlockOffsets { lights, units, control, .. } = self.blocks;
        pass.set_bind_group(0, &frame.group, &[view, lights, units, control]);
    }

    fn set_viewport(&self, pass: &mut wgpu::RenderPass, [right, down]: [f32; 2]) {
        let (Rect { x, y, width, height }, [near, far]) = (self.dynamic.viewport, self.dynamic.depth_range);
        pass.set_viewport(x as f32 + right, y as f32 + down, width as f32, height as f32, near, far);
    }

    /// Sets the pass's state, except what `previous`, the last draw from the same `frame` in this pass, has set.
    pub fn bind(&self, pass: &mut wgpu::RenderPass, frame: &Frame, clip: Rect, previous: Option<&Self>) {
        pass.set_pipeline(&self.pipeline);
        if previous.is_none() {
            pass.set_vertex_buffer(0, frame.objects());
        }
        if previous.is_none_or(|previous| previous.blocks != self.blocks) {
            self.bind_blocks(pass, frame, self.blocks.view);
        }
        let has_strokes = matches!(self.vertices, Vertices::Strokes(_));
        if self.textures.is_some() || has_strokes || self.uniforms.is_some() {
            pass.set_bind_group(1, self.textures.as_ref().unwrap_or(&frame.empty_group), &[]);
        }
        if !has_strokes && self.uniforms.is_some() {
            pass.set_bind_group(2, &frame.empty_group, &[]);
        }
        if let Some((group, offset)) =
            self.uniforms.as_ref().filter(|_| previous.is_none_or(|it| it.uniforms != self.uniforms))
        {
            pass.set_bind_group(3, group, &[*offset; 2]);
        }
        if previous.is_none_or(|previous| previous.dynamic != self.dynamic) {
            self.set_viewport(pass, [0.0; 2]);
            let scissor = self.dynamic.scissor.intersect(clip);
            pass.set_scissor_rect(scissor.x as u32, scissor.y as u32, scissor.width as u32, scissor.height as u32);
            pass.set_stencil_reference(self.dynamic.stencil_reference.into());
            pass.set_blend_constant(conv::color(self.dynamic.blend_constant));
        }
        let (geometry, same) =
            (&self.geometry, previous.filter(|previous| Arc::ptr_eq(&previous.geometry, &self.geometry)));
        if same.is_none() {
            pass.set_index_buffer(geometry.buffer.slice(geometry.indices.clone()), wgpu::IndexFormat::Uint32);
        }
        match &self.vertices {
            Vertices::WithIndices if same.is_some_and(|same| matches!(same.vertices, Vertices::WithIndices)) => {}
            Vertices::WithIndices => pass.set_vertex_buffer(1, geometry.buffer.slice(geometry.vertices.clone())),
            Vertices::Strokes(strokes) => pass.set_bind_group(2, &strokes.group, &[]),
            Vertices::Arrays(source, buffers) => {
                for (place, (buffer, (_, bytes))) in (1..).zip(buffers.iter().zip(&source.buffers)) {
                    pass.set_vertex_buffer(place, buffer.slice(bytes.start as u64..bytes.end as u64));
                }
            }
        }
    }
}

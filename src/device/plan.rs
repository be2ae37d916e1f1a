//! Finds the wgpu objects for each recorded draw, and encodes the draws into a pass.

use super::buffers::Frame;
use super::groups::texture_group;
use super::meshes::{Geometry, resident};
use super::pipeline::Formats;
use super::request::Request;
use super::{Gpu, Specialization, conv};
use crate::draw::{
    BlockOffsets, Draw, Features, RasterState, Recording, Setup, Shape, Source, Target, later_view_blocks,
};
use crate::state::{Rect, Row};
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

pub(super) struct PlannedDraw {
    pipeline: wgpu::RenderPipeline,
    blocks: BlockOffsets,
    textures: Option<wgpu::BindGroup>,
    dynamic: Dynamic,
    geometry: Arc<Geometry>,
    is_outline: bool,
    is_centered: bool,
    indices: Range<u32>,
    instances: Range<u32>,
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
        let shape = Shape { outputs: 1, features: draw.shape.features - Features::LOGIC, ..draw.shape };
        let raster = self.recording.setups[draw.setup].raster.for_footprint();
        self.plan_with(&Draw { shape, ..draw.clone() }, &raster, frame, target, formats)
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
        let in_window = draw.shape.features.intersects(Features::PLACED);
        let is_outline = draw.shape.features.intersects(Features::OUTLINE);
        let area = setup.area(draw.shape.features).intersect(target.rect());
        let (indices, instances) = match &draw.source {
            Source::Stream { indices, .. } => (indices.clone(), draw.objects.start..draw.objects.start + 1),
            Source::Resident(mesh) => (0..mesh.indices.len() as u32, draw.objects.clone()),
        };
        if area.is_empty() || indices.is_empty() {
            return None;
        }
        Some(PlannedDraw {
            pipeline: self.pipeline(draw, raster, frame, area, formats),
            blocks: setup.blocks,
            textures: self.textures(draw),
            dynamic: Dynamic {
                viewport: target.place(if in_window { target.surroundings() } else { setup.viewport }),
                depth_range: if in_window { [0.0, 1.0] } else { setup.depth_range },
                scissor: target.place(area),
                stencil_reference: setup.stencil_references
                    [usize::from(draw.shape.features.contains(Features::BACK_STENCIL))],
                blend_constant: setup.blend_constant,
            },
            geometry: match &draw.source {
                Source::Resident(mesh) => resident(self.gpu, mesh, is_outline),
                Source::Stream { chunk, .. } => frame.chunks.get(*chunk)?.clone(),
            },
            is_outline,
            is_centered: draw.shape.features.contains(Features::CENTERED) && formats.samples > 1,
            indices,
            instances,
        })
    }

    fn textures(&mut self, draw: &Draw) -> Option<wgpu::BindGroup> {
        let setup = &self.recording.setups[draw.setup];
        if draw.shape.features & (Features::TEXTURED | Features::LOGIC | Features::COPIED_IMAGE) != Features::TEXTURED {
            return texture_group(self.gpu, &draw.shape, setup);
        }
        self.last_textures.take_if(|(last, _)| last.textures != setup.textures);
        self.last_textures.get_or_insert_with(|| (setup, texture_group(self.gpu, &draw.shape, setup))).1.clone()
    }

    fn pipeline(
        &mut self,
        draw: &Draw,
        raster: &RasterState,
        frame: &Frame,
        area: Rect,
        formats: Formats,
    ) -> wgpu::RenderPipeline {
        let request = Request::new(self.recording, draw, *raster, formats);
        let last = self.last_request.as_ref().filter(|(last, _)| *last == request);
        if let Some((_, pipeline)) = last.filter(|_| draw.vertices < 1024) {
            return pipeline.clone();
        }
        // How many pixels a draw covers is unknown here, so a share of its area stands in for them.
        let shades = draw.shape.features.intersects(Features::LIT | Features::TEXTURED | Features::FOG);
        let fill = if shades && last.is_none() { area.width as usize * area.height as usize / 8 } else { 0 };
        let (pipeline, fetches_objects) =
            self.gpu.0.pipelines.choose(&request, draw.vertices + fill, self.specialization);
        if fetches_objects {
            frame.fill_object_textures(self.gpu, self.recording);
        }
        self.last_request.insert((request, pipeline)).1.clone()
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

    /// After [`bind`](Self::bind). `draw` gets the indices and the instances.
    pub fn encode<'p>(
        &self,
        pass: &mut wgpu::RenderPass<'p>,
        frame: &Frame,
        mut draw: impl FnMut(&mut wgpu::RenderPass<'p>, Range<u32>, Range<u32>),
    ) {
        draw(pass, self.indices.clone(), self.instances.clone());
        if self.is_centered {
            for view in later_view_blocks(self.blocks.view) {
                self.bind_blocks(pass, frame, view);
                draw(pass, self.indices.clone(), self.instances.clone());
            }
            self.bind_blocks(pass, frame, self.blocks.view);
        }
    }

    fn bind_blocks(&self, pass: &mut wgpu::RenderPass, frame: &Frame, view: u32) {
        let BlockOffsets { lights, units, control, .. } = self.blocks;
        pass.set_bind_group(0, &frame.group, &[view, lights, units, control]);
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
        if let Some(textures) = &self.textures {
            pass.set_bind_group(1, textures, &[]);
        }
        if previous.is_none_or(|previous| previous.dynamic != self.dynamic) {
            let Dynamic { viewport, depth_range: [near, far], scissor, stencil_reference, blend_constant } =
                self.dynamic;
            pass.set_viewport(
                viewport.x as f32,
                viewport.y as f32,
                viewport.width as f32,
                viewport.height as f32,
                near,
                far,
            );
            let scissor = scissor.intersect(clip);
            pass.set_scissor_rect(scissor.x as u32, scissor.y as u32, scissor.width as u32, scissor.height as u32);
            pass.set_stencil_reference(stencil_reference.into());
            pass.set_blend_constant(conv::color(blend_constant));
        }
        let Geometry { buffer, vertices, indices, rows } = &*self.geometry;
        if previous.is_none_or(|previous| !Arc::ptr_eq(&previous.geometry, &self.geometry)) {
            if !vertices.is_empty() {
                pass.set_vertex_buffer(1, buffer.slice(vertices.clone()));
            }
            pass.set_index_buffer(buffer.slice(indices.clone()), wgpu::IndexFormat::Uint32);
        }
        if self.is_outline {
            pass.set_bind_group(2, rows.as_ref(), &[]);
        }
    }
}

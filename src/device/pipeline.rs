//! Builds the render pipeline for one key.

use super::cache::Cache;
use super::conv;
use super::groups::TextureLayout;
use super::rows::RowTexture;
use crate::Tuning;
use crate::draw::RasterState;
use crate::geometry::ArrayLayout;
use crate::limits::{MAX_DRAW_BUFFERS, MAX_TEXTURE_COORDS};
use crate::program::{
    ControlBlock, Interface, KnownState, LightsBlock, MAX_ATTRIBUTES, Object, ObjectInput, PrimitiveKey, ProgramKey,
    ShaderKey, Stages, UnitBlock, ViewBlock,
};
use crate::state::{Attributes, Row};
use crate::sync::lock;
use std::num::NonZeroU64;
use std::sync::{Arc, Mutex, OnceLock};
use wgpu::ShaderStages;

/// The sizes of the blocks at bindings 0 to 3, which take dynamic offsets.
pub(super) const BLOCK_SIZES: [usize; 4] = [
    size_of::<ViewBlock>(),
    size_of::<LightsBlock>(),
    size_of::<[UnitBlock; MAX_TEXTURE_COORDS]>(),
    size_of::<ControlBlock>(),
];

/// Those of a pass's attachments.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Formats {
    pub colors: [Option<wgpu::TextureFormat>; MAX_DRAW_BUFFERS],
    pub depth_stencil: Option<wgpu::TextureFormat>,
    pub samples: u32,
}

impl Formats {
    pub fn new(
        colors: impl IntoIterator<Item = wgpu::TextureFormat>,
        depth_stencil: Option<wgpu::TextureFormat>,
        samples: u32,
    ) -> Self {
        let mut colors = colors.into_iter().fuse();
        Self { colors: std::array::from_fn(|_| colors.next()), depth_stencil, samples }
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(super) struct PipelineKey {
    pub shaders: ShaderKey,
    pub program: Option<Arc<ProgramKey>>,
    /// The vertex layout of a draw that reads buffer objects.
    pub arrays: Option<ArrayLayout>,
    pub raster: RasterState,
    pub formats: Formats,
}

/// A pipeline, or why the device cannot have it.
pub(super) type Built = Result<wgpu::RenderPipeline, String>;

/// The bind groups are, in order: the frame's blocks, the textures, the rows of outlines, and the draw's uniforms.
pub(super) struct Builder {
    device: wgpu::Device,
    has_object_textures: bool,
    pub frame_layout: wgpu::BindGroupLayout,
    pub rows_layout: wgpu::BindGroupLayout,
    pub uniforms_layout: wgpu::BindGroupLayout,
    /// These stand for an unused group before a used one. Left as a gap, it would keep wgpu from binding the later
    /// groups again when the layout changes, as Vulkan requires.
    empty_layout: wgpu::BindGroupLayout,
    pub empty_group: wgpu::BindGroup,
    pub cache: OnceLock<wgpu::PipelineCache>,
    texture_layouts: Mutex<Cache<TextureLayout, wgpu::BindGroupLayout>>,
    /// By whether they have each of the last two groups.
    layouts: Mutex<Cache<(TextureLayout, [bool; 2]), wgpu::PipelineLayout>>,
    /// By their text.
    modules: Mutex<Cache<String, wgpu::ShaderModule>>,
}

impl Builder {
    pub fn new(device: &wgpu::Device, tuning: Tuning) -> Self {
        let has_object_textures = tuning.keeps_objects_in_textures();
        let entries: [_; 7] = std::array::from_fn(|binding| wgpu::BindGroupLayoutEntry {
            binding: binding as u32,
            visibility: match binding {
                4 | 5 => ShaderStages::VERTEX,
                6 => ShaderStages::FRAGMENT,
                _ => ShaderStages::VERTEX_FRAGMENT,
            },
            ty: match binding {
                4 | 5 if has_object_textures => RowTexture::BINDING,
                _ => wgpu::BindingType::Buffer {
                    ty: match binding {
                        0..3 => wgpu::BufferBindingType::Uniform,
                        _ => wgpu::BufferBindingType::Storage { read_only: true },
                    },
                    has_dynamic_offset: binding < BLOCK_SIZES.len(),
                    min_binding_size: NonZeroU64::new(*BLOCK_SIZES.get(binding).unwrap_or(&size_of::<Object>()) as u64),
                },
            },
            count: None,
        });
        let descriptor = wgpu::BindGroupLayoutDescriptor { label: Some("gouraud frame"), entries: &entries };
        let empty_layout =
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &[] });
        Self {
            device: device.clone(),
            has_object_textures,
            frame_layout: device.create_bind_group_layout(&descriptor),
            rows_layout: device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: Some("gouraud outlines"),
                entries: &[wgpu::BindGroupLayoutEntry {
                    binding: 0,
                    visibility: ShaderStages::VERTEX,
                    ty: RowTexture::BINDING,
                    count: None,
                }],
            }),
            uniforms_layout: device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: Some("gouraud uniforms"),
                // No shader reads binding 0. It keeps `uniforms` from being a stage's fourth uniform buffer: lavapipe
                // 22.3 overwrites its own counters, and crashes, if a value from that one reaches any condition.
                entries: &[
                    (0, wgpu::BufferBindingType::Uniform),
                    (1, wgpu::BufferBindingType::Uniform),
                    (2, wgpu::BufferBindingType::Storage { read_only: true }),
                ]
                .map(|(binding, ty)| {
                    let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset: binding > 0, min_binding_size: None };
                    wgpu::BindGroupLayoutEntry { binding, visibility: ShaderStages::VERTEX_FRAGMENT, ty, count: None }
                }),
            }),
            cache: OnceLock::new(),
            empty_group: device.create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout: &empty_layout,
                entries: &[],
            }),
            empty_layout,
            texture_layouts: Mutex::new(Cache::new(1024)),
            layouts: Mutex::new(Cache::new(1024)),
            modules: Mutex::new(Cache::new(512)),
        }
    }

    pub fn texture_layout(&self, textures: &TextureLayout) -> wgpu::BindGroupLayout {
        let descriptor =
            wgpu::BindGroupLayoutDescriptor { label: Some("gouraud textures"), entries: textures.entries() };
        lock(&self.texture_layouts)
            .get_or_insert_with(textures.clone(), || self.device.create_bind_group_layout(&descriptor))
            .clone()
    }

    fn layout(&self, key: &PipelineKey, textures: TextureLayout) -> wgpu::PipelineLayout {
        let has_uniforms =
            key.shaders.current != Attributes::NONE || key.program.as_ref().is_some_and(|it| it.uniform_rows() > 0);
        let later = [key.shaders.has(PrimitiveKey::OUTLINE), has_uniforms];
        let create = || {
            let textures = (!textures.entries().is_empty()).then(|| self.texture_layout(&textures));
            let groups = [
                Some(&self.frame_layout),
                textures.as_ref(),
                later[0].then_some(&self.rows_layout),
                later[1].then_some(&self.uniforms_layout),
            ];
            let count = groups.iter().rposition(Option::is_some).unwrap_or(0) + 1;
            self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some("gouraud"),
                bind_group_layouts: &groups.map(|group| group.or(Some(&self.empty_layout)))[..count],
                immediate_size: 0,
            })
        };
        lock(&self.layouts).get_or_insert_with((textures.clone(), later), create).clone()
    }

    fn module(&self, text: String) -> wgpu::ShaderModule {
        log::trace!(target: "gouraud::shader", "{text}");
        let descriptor = wgpu::ShaderModuleDescriptor {
            label: Some("gouraud"),
            source: wgpu::ShaderSource::Wgsl(text.as_str().into()),
        };
        lock(&self.modules).get_or_insert_with(text.clone(), || self.device.create_shader_module(descriptor)).clone()
    }

    /// A program within GL's limits can still leave too little for what is added to it.
    fn check_limits(&self, key: &PipelineKey, textures: &TextureLayout) -> Result<(), String> {
        let (limits, shaders) = (self.device.limits(), &key.shaders);
        let own_textures = 2 * u32::from(self.has_object_textures) + u32::from(shaders.has(PrimitiveKey::OUTLINE));
        let needs = [
            ("attributes", shaders.attribute_count() as u32, MAX_ATTRIBUTES as u32),
            (
                "varyings",
                Interface::new(shaders, key.program.as_deref()).len() as u32 + u32::from(shaders.reads_device_facing()),
                limits.max_inter_stage_shader_variables,
            ),
            (
                "vertex textures",
                textures.textures_of(ShaderStages::VERTEX) + own_textures,
                limits.max_sampled_textures_per_shader_stage,
            ),
            (
                "fragment textures",
                textures.textures_of(ShaderStages::FRAGMENT),
                limits.max_sampled_textures_per_shader_stage,
            ),
            (
                "bytes of uniforms",
                (size_of::<Row>() * (key.program.as_ref().map_or(0, |it| it.uniform_rows()) + shaders.current.len()))
                    as u32,
                limits.max_uniform_buffer_binding_size.min(1 << 17) as u32,
            ),
        ];
        let excess = needs.into_iter().find(|(_, needed, most)| needed > most);
        excess.map_or(Ok(()), |(what, needed, most)| {
            Err(format!(
                "a draw was dropped: with this state its program needs {needed} {what}, and the device has {most}"
            ))
        })
    }

    /// The uber-shader, or with `known` a specialised variant.
    pub fn build(&self, key: &PipelineKey, objects: ObjectInput, known: Option<&KnownState>) -> Built {
        if key.program.is_none() || cfg!(target_family = "wasm") {
            return self.build_here(key, objects, known);
        }
        // Shader compilers recurse as deeply as a program nests, and the caller's stack may be small.
        std::thread::scope(|scope| {
            let thread = std::thread::Builder::new().name("gouraud program".into()).stack_size(16 << 20);
            let started = thread.spawn_scoped(scope, || self.build_here(key, objects, known));
            let ended =
                started.map_err(|error| format!("a draw was dropped: no thread to compile it: {error}"))?.join();
            ended.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    fn build_here(&self, key: &PipelineKey, objects: ObjectInput, known: Option<&KnownState>) -> Built {
        let PipelineKey { shaders, program, arrays, raster, formats } = key;
        let textures = TextureLayout::new(shaders, program.as_deref());
        if program.is_some() {
            self.check_limits(key, &textures)?;
        }
        let objects = ObjectInput { is_in_textures: self.has_object_textures, ..objects };
        let stages = Stages {
            key: shaders,
            program: program.as_deref(),
            arrays: arrays.as_ref(),
            objects,
            known,
            has_samples: formats.samples > 1,
        };
        let vertex_module = self.module(stages.vertex_source());
        let fragment_module = shaders.needs_fragment_stage().then(|| self.module(stages.fragment_source()));

        let attributes = vertex_buffers(&stages);
        let buffers = attributes.iter().enumerate().map(|(place, (stride, attributes))| {
            let step_mode = if place == 0 { wgpu::VertexStepMode::Instance } else { wgpu::VertexStepMode::Vertex };
            Some(wgpu::VertexBufferLayout { array_stride: *stride as u64, step_mode, attributes })
        });
        let targets: [_; MAX_DRAW_BUFFERS] = std::array::from_fn(|output| {
            let blend = raster.blend.map(|blend| conv::blend(blend.with_stored(raster.alphas[output])));
            Some(wgpu::ColorTargetState {
                format: formats.colors[output]?,
                blend,
                write_mask: conv::write_mask(raster.write_mask),
            })
        });
        Ok(self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(if known.is_some() { "gouraud specialised" } else { "gouraud uber" }),
            layout: Some(&self.layout(key, textures)),
            vertex: wgpu::VertexState {
                module: &vertex_module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &buffers.collect::<Vec<_>>(),
            },
            primitive: wgpu::PrimitiveState {
                topology: match shaders.has(PrimitiveKey::POINTS) {
                    true => wgpu::PrimitiveTopology::PointList,
                    false => wgpu::PrimitiveTopology::TriangleList,
                },
                front_face: if raster.polygon.front_is_clockwise { wgpu::FrontFace::Cw } else { wgpu::FrontFace::Ccw },
                cull_mode: raster.polygon.cull.map(conv::cull),
                unclipped_depth: raster.clamps_depth,
                ..Default::default()
            },
            depth_stencil: formats.depth_stencil.map(|format| depth_stencil(format, raster)),
            multisample: wgpu::MultisampleState { count: formats.samples, ..Default::default() },
            fragment: fragment_module.as_ref().map(|module| wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &targets[..shaders.outputs.into()],
            }),
            multiview_mask: None,
            cache: self.cache.get(),
        }))
    }
}

/// The stride and the attributes of each: the objects', then those of the vertices. Outlines read theirs from a texture.
fn vertex_buffers(stages: &Stages) -> Vec<(usize, Vec<wgpu::VertexAttribute>)> {
    let inputs = stages.inputs();
    let mut strides = vec![size_of::<Object>()];
    match stages.arrays {
        _ if stages.key.has(PrimitiveKey::OUTLINE) => {}
        Some(arrays) => {
            strides.extend(arrays.strides.iter().take_while(|&&stride| stride > 0).map(|&stride| usize::from(stride)))
        }
        None => strides.push(stages.key.stride() * size_of::<Row>()),
    }
    let mut buffers: Vec<_> = strides.into_iter().map(|stride| (stride, Vec::new())).collect();
    let of_object = inputs.of_object.iter().map(|input| (0, input));
    for (shader_location, (buffer, input)) in
        (0..).zip(of_object.chain(inputs.of_vertex.iter().map(|input| (1 + input.buffer, input))))
    {
        let attribute = wgpu::VertexAttribute {
            format: conv::vertex_format(input.format),
            offset: input.offset as u64,
            shader_location,
        };
        buffers.get_mut(buffer).into_iter().for_each(|(_, attributes)| attributes.push(attribute));
    }
    buffers
}

fn depth_stencil(format: wgpu::TextureFormat, raster: &RasterState) -> wgpu::DepthStencilState {
    let has_depth = format.has_depth_aspect();
    let (constant, slope_scale) = (raster.polygon.offset.units, raster.polygon.offset.factor());
    wgpu::DepthStencilState {
        format,
        depth_write_enabled: has_depth.then_some(raster.depth_write),
        depth_compare: has_depth.then(|| conv::compare(raster.depth_func)),
        stencil: raster.stencil.map(conv::stencil).unwrap_or_default(),
        bias: if has_depth { wgpu::DepthBiasState { constant, slope_scale, clamp: 0.0 } } else { Default::default() },
    }
}

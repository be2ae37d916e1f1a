//! Builds the render pipeline for one key.

use super::cache::Cache;
use super::groups::LayoutKey;
use super::inputs::Inputs;
use super::rows::RowTexture;
use super::{conv, source};
use crate::Tuning;
use crate::draw::{Control, ControlBlock, Features, LightsBlock, Object, RasterState, Shape, UnitBlock, ViewBlock};
use crate::limits::MAX_TEXTURE_UNITS;
use crate::state::Row;
use crate::sync::lock;
use std::num::NonZeroU64;
use std::sync::{Mutex, OnceLock};

/// The sizes of the blocks at bindings 0 to 3, which take dynamic offsets.
pub(super) const BLOCK_SIZES: [usize; 4] = [
    size_of::<ViewBlock>(),
    size_of::<LightsBlock>(),
    size_of::<[UnitBlock; MAX_TEXTURE_UNITS]>(),
    size_of::<ControlBlock>(),
];

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Formats {
    pub color: wgpu::TextureFormat,
    pub depth_stencil: Option<wgpu::TextureFormat>,
    pub samples: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct PipelineKey {
    pub shape: Shape,
    pub raster: RasterState,
    pub formats: Formats,
}

/// What a specialised variant knows in advance.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(super) struct Constants {
    pub common_flags: u32,
    pub any_flags: u32,
    pub light_kinds: u32,
    pub control: Control,
}

impl Constants {
    /// The values of the shader's `override` declarations.
    pub fn overrides(&self, shape: &Shape) -> Vec<(String, f64)> {
        let general = [
            ("KNOWN_FLAGS", !(self.common_flags ^ self.any_flags)),
            ("FLAGS", self.common_flags),
            ("LIGHT_KINDS", self.light_kinds),
            ("FOG_MODE", self.control.fog_mode),
        ];
        let mut values: Vec<_> = general.map(|(name, value)| (name.to_owned(), value.into())).into();
        for (unit, words) in self.control.units.iter().enumerate().filter(|(unit, _)| shape.units[*unit].is_some()) {
            let named = ["RGB", "ALPHA", "SAMPLER", "GENERATORS"].iter().zip(words);
            values.extend(named.map(|(name, &word)| (format!("UNIT_{unit}_{name}"), word.into())));
        }
        values
    }
}

/// Those of bind group 1 and of the whole pipeline.
type Layouts = (wgpu::BindGroupLayout, wgpu::PipelineLayout);

pub(super) struct Builder {
    device: wgpu::Device,
    has_object_textures: bool,
    pub frame_layout: wgpu::BindGroupLayout,
    pub rows_layout: wgpu::BindGroupLayout,
    pub cache: OnceLock<wgpu::PipelineCache>,
    layouts: Mutex<Cache<(LayoutKey, bool), Layouts>>,
    modules: Mutex<Cache<(Shape, u8), wgpu::ShaderModule>>,
}

impl Builder {
    pub fn new(device: &wgpu::Device, tuning: Tuning) -> Self {
        let has_object_textures = tuning.keeps_objects_in_textures();
        let entries: [_; 7] = std::array::from_fn(|binding| wgpu::BindGroupLayoutEntry {
            binding: binding as u32,
            visibility: match binding {
                4 | 5 => wgpu::ShaderStages::VERTEX,
                6 => wgpu::ShaderStages::FRAGMENT,
                _ => wgpu::ShaderStages::VERTEX_FRAGMENT,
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
        Self {
            device: device.clone(),
            has_object_textures,
            frame_layout: device.create_bind_group_layout(&descriptor),
            rows_layout: device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: Some("gouraud outlines"),
                entries: &[wgpu::BindGroupLayoutEntry {
                    binding: 0,
                    visibility: wgpu::ShaderStages::VERTEX,
                    ty: RowTexture::BINDING,
                    count: None,
                }],
            }),
            cache: OnceLock::new(),
            layouts: Mutex::new(Cache::new(1024)),
            modules: Mutex::new(Cache::new(256)),
        }
    }

    pub fn layouts(&self, shape: &Shape) -> Layouts {
        let (key, is_outline) = (LayoutKey::new(shape), shape.features.intersects(Features::OUTLINE));
        let create = || {
            let entries = key.entries();
            let descriptor = wgpu::BindGroupLayoutDescriptor { label: Some("gouraud textures"), entries: &entries };
            let textures = self.device.create_bind_group_layout(&descriptor);
            let groups =
                [Some(&self.frame_layout), Some(&textures).filter(|_| !entries.is_empty()), Some(&self.rows_layout)];
            let pipeline = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some("gouraud"),
                bind_group_layouts: &groups[..if is_outline { 3 } else { 2 - usize::from(entries.is_empty()) }],
                immediate_size: 0,
            });
            (textures, pipeline)
        };
        lock(&self.layouts).get_or_insert_with((key, is_outline), create).clone()
    }

    pub fn build(&self, key: &PipelineKey, constants: Option<&Constants>) -> wgpu::RenderPipeline {
        let PipelineKey { shape, raster, formats } = key;
        log::debug!(target: "gouraud::pipeline", "compiling {key:?} {constants:?}");
        let lights = constants.map_or(0, |constants| constants.any_flags as u8);
        let create_module = || {
            let mut shape = *shape;
            shape.features.set(Features::OBJECT_TEXTURES, self.has_object_textures);
            let source = wgpu::ShaderSource::Wgsl(source::uber_shader(&shape, lights).into());
            self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("gouraud"), source })
        };
        let module = lock(&self.modules).get_or_insert_with((*shape, lights), create_module).clone();
        let overrides = constants.map(|constants| constants.overrides(shape)).unwrap_or_default();
        let overrides: Vec<_> = overrides.iter().map(|(name, value)| (name.as_str(), *value)).collect();
        let options = wgpu::PipelineCompilationOptions { constants: &overrides, ..Default::default() };

        let [per_instance, per_vertex] = Inputs::new(shape).attributes();
        let buffer = |stride: usize, step_mode, attributes| {
            Some(wgpu::VertexBufferLayout { array_stride: stride as u64, step_mode, attributes })
        };
        let buffers = [
            buffer(size_of::<Object>(), wgpu::VertexStepMode::Instance, &per_instance),
            buffer(shape.stride() * size_of::<Row>(), wgpu::VertexStepMode::Vertex, &per_vertex),
        ];
        let targets = raster.alphas.map(|alpha| {
            let blend = raster.blend.map(|blend| conv::blend(blend.with_stored(alpha)));
            Some(wgpu::ColorTargetState {
                format: formats.color,
                blend,
                write_mask: conv::write_mask(raster.write_mask),
            })
        });
        let has_fragment_stage = shape.has_results() || shape.features.intersects(Features::DISCARDS);
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(if constants.is_some() { "gouraud specialised" } else { "gouraud uber" }),
            layout: Some(&self.layouts(shape).1),
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: Some("vertex_main"),
                compilation_options: options.clone(),
                buffers: &buffers[..1 + usize::from(!per_vertex.is_empty())],
            },
            primitive: wgpu::PrimitiveState {
                topology: match shape.features.contains(Features::POINTS) {
                    true => wgpu::PrimitiveTopology::PointList,
                    false => wgpu::PrimitiveTopology::TriangleList,
                },
                front_face: if raster.polygon.front_is_clockwise { wgpu::FrontFace::Cw } else { wgpu::FrontFace::Ccw },
                cull_mode: raster.polygon.cull.map(conv::cull),
                ..Default::default()
            },
            depth_stencil: formats.depth_stencil.map(|format| depth_stencil(format, raster)),
            multisample: wgpu::MultisampleState { count: formats.samples, ..Default::default() },
            fragment: has_fragment_stage.then_some(wgpu::FragmentState {
                module: &module,
                entry_point: Some("fragment_main"),
                compilation_options: options,
                targets: &targets[..shape.outputs.into()],
            }),
            multiview_mask: None,
            cache: self.cache.get(),
        })
    }
}

fn depth_stencil(format: wgpu::TextureFormat, raster: &RasterState) -> wgpu::DepthStencilState {
    let has_depth = format.has_depth_aspect();
    let (constant, slope_scale) = (raster.polygon.offset_units, f32::from_bits(raster.polygon.offset_factor_bits));
    wgpu::DepthStencilState {
        format,
        depth_write_enabled: has_depth.then_some(raster.depth_write),
        depth_compare: has_depth.then(|| conv::compare(raster.depth_func)),
        stencil: raster.stencil.map(conv::stencil).unwrap_or_default(),
        bias: if has_depth { wgpu::DepthBiasState { constant, slope_scale, clamp: 0.0 } } else { Default::default() },
    }
}

//! A stand-in for an engine. It knows nothing of GL: it draws a board, and lets a guest draw into its pass.

use gouraud::{PassFormat, Picture, Result, wgpu};
use wgpu::TextureUsages as Usage;

/// Half the picture's width, with depth rising from 0.3 on the left to 0.7 on the right.
const BOARD: &str = "
    override REVERSED: bool;
    struct Corner { @builtin(position) position: vec4f, @location(0) place: vec2f }

    @vertex fn corner(@builtin(vertex_index) i: u32) -> Corner {
        let place = vec2f(f32(i & 1u), f32(i >> 1u));
        let depth = 0.3 + 0.4 * place.x;
        return Corner(vec4f(place.x - 0.5, place.y * 1.8 - 0.9, select(depth, 1.0 - depth, REVERSED), 1.0), place);
    }

    @fragment fn chequer(in: Corner) -> @location(0) vec4f {
        let square = vec2u(in.place * vec2f(5.0, 9.0));
        return vec4f(0.0, 0.1, select(0.3, 0.6, (square.x + square.y) % 2u == 0u), 1.0);
    }";

pub struct Host {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub format: PassFormat,
    size: u32,
    board: wgpu::RenderPipeline,
}

impl Host {
    /// For square pictures, whose `size` is a multiple of 64.
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue, format: PassFormat, size: u32) -> Self {
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(BOARD.into()),
        });
        let options = wgpu::PipelineCompilationOptions {
            constants: &[("REVERSED", format.reversed_z.into())],
            ..Default::default()
        };
        let board = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("board"),
            layout: None,
            vertex: wgpu::VertexState { module, entry_point: None, compilation_options: options.clone(), buffers: &[] },
            primitive: wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() },
            depth_stencil: format.depth_stencil.map(|depth_format| wgpu::DepthStencilState {
                format: depth_format,
                depth_write_enabled: Some(true),
                depth_compare: Some(if format.reversed_z {
                    wgpu::CompareFunction::Greater
                } else {
                    wgpu::CompareFunction::Less
                }),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: wgpu::MultisampleState { count: format.samples, ..Default::default() },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: options,
                targets: &[Some(format.color.into())],
            }),
            multiview_mask: None,
            cache: None,
        });
        Self { device: device.clone(), queue: queue.clone(), format, size, board }
    }

    pub fn texture(&self, format: wgpu::TextureFormat, sample_count: u32) -> wgpu::TextureView {
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: self.size, height: self.size, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Usage::RENDER_ATTACHMENT | Usage::TEXTURE_BINDING | Usage::COPY_SRC,
            view_formats: &[],
        };
        self.device.create_texture(&descriptor).create_view(&Default::default())
    }

    /// One pass: the guest, then the board.
    pub fn frame(&self, guest: impl FnOnce(&mut wgpu::RenderPass) -> Result) -> Result<Picture> {
        let PassFormat { color, depth_stencil, samples, reversed_z, .. } = self.format;
        let (target, resolved) = (self.texture(color, samples), (samples > 1).then(|| self.texture(color, 1)));
        let depth = depth_stencil.map(|format| self.texture(format, samples));
        let store = wgpu::StoreOp::Store;
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target,
                depth_slice: None,
                resolve_target: resolved.as_ref(),
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::BLACK), store },
            })],
            depth_stencil_attachment: depth.as_ref().map(|view| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear((!reversed_z).into()), store }),
                stencil_ops: view.texture().format().has_stencil_aspect().then(Default::default),
            }),
            ..Default::default()
        });
        guest(&mut pass)?;
        pass.set_pipeline(&self.board);
        pass.draw(0..4, 0..1);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        Ok(self.picture(resolved.as_ref().unwrap_or(&target)))
    }

    /// The texture as a display would show it.
    pub fn picture(&self, view: &wgpu::TextureView) -> Picture {
        let format =
            if self.format.linear { wgpu::TextureFormat::Rgba8UnormSrgb } else { wgpu::TextureFormat::Rgba8Unorm };
        let shown = self.texture(format, 1);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(4 * self.size * self.size),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        wgpu::util::TextureBlitter::new(&self.device, format).copy(&self.device, &mut encoder, view, &shown);
        let layout =
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(4 * self.size), rows_per_image: None };
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(shown.texture().as_image_copy(), destination, shown.texture().size());
        let (sender, mapped) = std::sync::mpsc::channel();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |outcome| _ = sender.send(outcome));
        self.queue.submit([encoder.finish()]);
        self.device.poll(wgpu::PollType::wait_indefinitely()).expect("the device is lost");
        mapped.recv().expect("the device is lost").expect("the picture cannot be read");
        let bytes = buffer.get_mapped_range(..).expect("it has just been mapped").to_vec();
        Picture::new(self.size, self.size, bytes).expect("four bytes a pixel")
    }
}

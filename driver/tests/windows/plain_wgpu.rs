//! wgpu with nothing of Gouraud's, to tell whose fault a wrong picture is on some back end.
//!
//! It fills a pixel with a colour that comes from each kind of binding in turn, and says which arrive.

use wgpu::util::DeviceExt;

const COLOR: [u8; 4] = [0, 255, 0, 255];
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
const BINDINGS: &str = "
    @group(0) @binding(0) var<uniform> uniform_color: vec4f;
    @group(0) @binding(1) var<storage> stored_color: vec4f;
    @group(0) @binding(2) var image: texture_2d<f32>;
    @group(0) @binding(3) var nearest: sampler;
    @vertex fn vertex(@builtin(vertex_index) i: u32) -> @builtin(position) vec4f {
        return vec4f(vec2f(vec2(i & 1, i >> 1)) * 4 - 1, 0, 1);
    }";
/// Each one's name, its expression and the bindings that it uses.
const SOURCES: [(&str, &str, &[usize]); 5] = [
    ("a constant", "vec4f(0, 1, 0, 1)", &[]),
    ("a uniform buffer", "uniform_color", &[0]),
    ("a storage buffer", "stored_color", &[1]),
    ("a texel", "textureLoad(image, vec2(0), 0)", &[2]),
    ("a sampler", "textureSample(image, nearest, vec2f(0.5))", &[2, 3]),
];

fn main() {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).expect("no adapter");
    println!("{} on {:?}", adapter.get_info().name, adapter.get_info().backend);
    for (name, expression, used) in SOURCES {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| draw(&adapter, expression, used)));
        match outcome {
            Ok(COLOR) => println!("{name}: right"),
            Ok(other) => println!("{name}: {other:?}, not {COLOR:?}"),
            Err(_) => println!("{name}: failed"),
        }
    }
}

fn draw(adapter: &wgpu::Adapter, expression: &str, used: &[usize]) -> [u8; 4] {
    use wgpu::{BufferUsages as Buffer, TextureUsages as Texture};
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).expect("no device");
    let buffer = |contents: &[u8], usage| {
        device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
    };
    let texture = |contents: [u8; 4], usage| {
        let (size, dimension) = (wgpu::Extent3d::default(), wgpu::TextureDimension::D2);
        let descriptor = wgpu::TextureDescriptor {
            label: None,
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension,
            format: FORMAT,
            usage,
            view_formats: &[],
        };
        device.create_texture_with_data(&queue, &descriptor, Default::default(), &contents)
    };

    let source = format!("{BINDINGS} @fragment fn fragment() -> @location(0) vec4f {{ return {expression}; }}");
    let source = wgpu::ShaderSource::Wgsl(source.into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers: &[] },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(FORMAT.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });

    let floats = buffer(bytemuck::bytes_of(&COLOR.map(|it| f32::from(it) / 255.0)), Buffer::UNIFORM | Buffer::STORAGE);
    let image = texture(COLOR, Texture::TEXTURE_BINDING).create_view(&Default::default());
    let sampler = device.create_sampler(&Default::default());
    let resources = [
        floats.as_entire_binding(),
        floats.as_entire_binding(),
        wgpu::BindingResource::TextureView(&image),
        wgpu::BindingResource::Sampler(&sampler),
    ];
    let entry =
        |&binding: &usize| wgpu::BindGroupEntry { binding: binding as u32, resource: resources[binding].clone() };
    let entries: Vec<_> = used.iter().map(entry).collect();
    let group = (!used.is_empty()).then(|| {
        let layout = &pipeline.get_bind_group_layout(0);
        device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    });

    let target = texture([0; 4], Texture::RENDER_ATTACHMENT | Texture::COPY_SRC);
    let (view, mut encoder) =
        (&target.create_view(&Default::default()), device.create_command_encoder(&Default::default()));
    let attachment =
        wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops: Default::default() };
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, group.as_ref(), &[]);
    pass.draw(0..3, 0..1);
    drop(pass);

    let result = buffer(&[0; 4], Buffer::MAP_READ | Buffer::COPY_DST);
    let destination = wgpu::TexelCopyBufferInfo { buffer: &result, layout: Default::default() };
    encoder.copy_texture_to_buffer(target.as_image_copy(), destination, target.size());
    queue.submit([encoder.finish()]);
    result.map_async(wgpu::MapMode::Read, .., |_| {});
    device.poll(wgpu::PollType::wait_indefinitely()).expect("the device is lost");
    *bytemuck::from_bytes(&result.get_mapped_range(..).expect("no result"))
}

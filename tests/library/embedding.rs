//! Drawing inside a host's pass, to and from its textures, and lighting in its own shader.

#[path = "../../examples/embed/host.rs"]
mod host;
#[path = "../../examples/embed/scene.rs"]
mod scene;

use crate::gallery::shapes;
use crate::reference::Random;
use crate::support::*;
use gouraud::wgpu::TextureFormat::*;
use gouraud::wgpu::util::DeviceExt;
use gouraud::*;
use host::Host;

const SIZE: u32 = 64;

pub fn host_and_guest(format: PassFormat) -> Result<(Host, Checked)> {
    let host = Host::new(gpu().device(), gpu().queue(), format, SIZE);
    let mut gl = Context::embedded(&ShareGroup::new(gpu()), format, SIZE, SIZE)?;
    gl.set_specialization(Specialization::Never);
    Ok((host, Checked(gl)))
}

pub fn frame(host: &Host, gl: &mut Context) -> Result<Picture> {
    gl.prepare()?;
    host.frame(|pass| gl.render(pass))
}

#[test]
fn the_example_matches_its_snapshot() -> Result {
    let mut format = PassFormat::new(Bgra8UnormSrgb, Some(Depth32Float));
    (format.samples, format.reversed_z) = (4, true);
    let picture = scene::draw(&Host::new(gpu().device(), gpu().queue(), format, scene::SIZE))?;
    snapshot::check(&picture, "docs/embed.png", snapshot::Tolerance::new(3, 0.01)).unwrap();
    Ok(())
}

#[test]
fn host_and_guest_hide_each_other_and_colours_look_the_same_in_every_format() -> Result {
    for (color, depth, samples, reversed_z) in [
        (Rgba8Unorm, Depth24PlusStencil8, 1, false),
        (Bgra8Unorm, Depth16Unorm, 4, true),
        (Bgra8UnormSrgb, Depth32Float, 1, true),
        (Rgba16Float, Depth24Plus, 4, false),
        (Rgb10a2Unorm, Depth32Float, 1, false),
    ] {
        let mut format = PassFormat::new(color, Some(depth));
        (format.samples, format.reversed_z) = (samples, reversed_z);
        let (host, mut gl) = host_and_guest(format)?;
        gl.enable(Capability::DepthTest)?;
        gl.enable(Capability::CullFace)?;
        gl.color3f(0.8, 0.5, 0.02);
        // The upper half, at a depth of 0.5. The second is hidden by the first.
        gl.rectf(-1.0, 0.0, 1.0, 1.0)?;
        gl.translatef(0.0, 0.0, 0.1)?;
        gl.color3f(0.0, 1.0, 0.0);
        gl.rectf(-1.0, 0.0, 1.0, 1.0)?;
        let picture = frame(&host, &mut gl)?;
        assert_color(picture.pixel(4, 16), [0.8, 0.5, 0.02]);
        assert_color(picture.pixel(40, 16), [0.8, 0.5, 0.02]);
        assert!(matches!(picture.pixel(24, 16), [0, _, 60..=255, _]), "{format:?}: the board is in front here");
        assert_color(picture.pixel(4, 48), [0.0; 3]);
    }
    Ok(())
}

/// Scissor, stipple, lines, points, two sides and clears all depend on which way is up.
fn upright_scene(gl: &mut Context) -> Result {
    use_pixel_coordinates(gl, 12, 10);
    gl.viewport(0, 0, 12, 10)?;
    gl.clear_color(0.0, 0.0, 0.0, 1.0)?;
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    gl.enable(Capability::ScissorTest)?;
    gl.scissor(1, 2, 3, 4)?;
    gl.clear_color(0.0, 0.0, 1.0, 1.0)?;
    gl.clear(ClearMask::COLOR)?;
    gl.disable(Capability::ScissorTest)?;
    gl.enable(Capability::LineStipple)?;
    gl.line_stipple(1, 0b10011)?;
    draw(gl, Primitive::Lines, &[[5.5, 0.5], [5.5, 9.5]]);
    gl.point_size(2.0)?;
    draw(gl, Primitive::Points, &[[1.2, 8.2]]);
    gl.enable(Capability::Lighting)?;
    gl.light_modeli(LightModelParam::TwoSide, true)?;
    gl.materialfv(Face::Back, MaterialParam::Emission, &[1.0, 0.0, 0.0, 1.0])?;
    draw(gl, Primitive::Triangles, &[[7.1, 1.2], [7.1, 8.3], [11.7, 1.2]]);
    Ok(())
}

#[test]
fn an_area_of_the_pass_shows_what_a_framebuffer_would() -> Result {
    let mut own = context_with(12, 10, Config::default());
    upright_scene(&mut own)?;
    let expected = own.picture()?;

    let (host, mut gl) = host_and_guest(PassFormat::new(Rgba8Unorm, Some(Depth32Float)))?;
    gl.set_pass_area(3, 50, 12, 10)?;
    upright_scene(&mut gl)?;
    gl.prepare()?;
    // What was prepared can be drawn again, and stays while the next frame is recorded.
    gl.clear(ClearMask::COLOR)?;
    gl.flush()?;
    for _ in 0..2 {
        let picture = host.frame(|pass| {
            gl.render(pass)?;
            pass.set_scissor_rect(0, 0, 1, 1);
            Ok(())
        })?;
        for (x, y) in (0..10).flat_map(|y| (0..12).map(move |x| (x, y))) {
            assert_eq!(picture.pixel(3 + x, 50 + y), expected.pixel(x, y), "at {x}, {y}");
        }
        assert_eq!(picture.pixel(3, 49), [0, 0, 0, 255]);
    }
    Ok(())
}

#[test]
fn what_cannot_work_in_a_borrowed_pass_says_what_to_use() -> Result {
    let (_, mut gl) = host_and_guest(PassFormat::new(Rgba8Unorm, None))?;
    let error = gl.read_pixels(0, 0, 1, 1, PixelFormat::Rgba, PixelType::UnsignedByte, &mut [0; 4]).unwrap_err();
    assert!(error.kind() == ErrorKind::BorrowedPass && error.to_string().contains("Framebuffer::texture"), "{error}");
    assert_fails(gl.picture(), ErrorKind::BorrowedPass);
    gl.enable(Capability::ColorLogicOp)?;
    gl.logic_op(LogicOp::Xor)?;
    assert_fails(gl.begin(Primitive::Points), ErrorKind::BorrowedPass);
    assert_fails(context(1, 1).prepare(), ErrorKind::InvalidOperation);

    let embedded = |format| Context::embedded(&ShareGroup::new(gpu()), format, 1, 1);
    assert_fails(embedded(PassFormat::new(Rgba8Uint, None)), ErrorKind::InvalidValue);
    assert_fails(embedded(PassFormat::new(Rgba8Unorm, Some(Rgba8Unorm))), ErrorKind::InvalidValue);
    let mut gl = embedded(PassFormat::new(Rgba32Float, None))?;
    gl.enable(Capability::Blend)?;
    assert_fails(gl.rectf(0.0, 0.0, 1.0, 1.0), ErrorKind::BorrowedPass);
    Ok(())
}

#[test]
fn a_hosts_error_handler_stays_in_place() -> Result {
    let device = wgpu::Device::noop(&Default::default());
    let (sender, errors) = std::sync::mpsc::channel();
    device.0.on_uncaptured_error(std::sync::Arc::new(move |error| _ = sender.send(error.to_string())));
    let mut gl = Context::offscreen(&Gpu::from_device(&device.0, &device.1), 4, 4, Config::default())?;
    gl.rectf(0.0, 0.0, 1.0, 1.0)?;
    gl.finish()?;
    assert!(errors.try_recv().is_err());
    let _ = device.0.create_sampler(&wgpu::SamplerDescriptor { lod_min_clamp: -1.0, ..Default::default() });
    assert!(errors.try_recv().is_ok());
    Ok(())
}

#[test]
fn a_hosts_texture_can_be_drawn_to_and_sampled() -> Result {
    for color in [Rgba8Unorm, Bgra8UnormSrgb] {
        let (host, mut guest) = host_and_guest(PassFormat::new(color, None))?;
        let view = host.texture(color, 1);
        let mut painter =
            Checked(Context::with_framebuffer(&Framebuffer::texture(gpu(), view.texture(), Config::default())?)?);
        painter.color3f(0.25, 0.5, 0.75);
        painter.rectf(-1.0, 0.0, 1.0, 1.0)?;
        painter.flush()?;
        let painted = host.picture(&view);
        assert_color(painted.pixel(4, 16), [0.25, 0.5, 0.75]);
        assert_color(painted.pixel(4, 48), [0.0; 3]);

        // As in wgpu, t = 0 is the texture's top row.
        guest.tex_image_host(view.texture())?;
        guest.enable(Capability::Texture2D)?;
        guest.tex_coord2f(0.5, 0.25);
        guest.color3f(1.0, 1.0, 0.5);
        guest.rectf(-1.0, -1.0, 1.0, 1.0)?;
        assert_color(frame(&host, &mut guest)?.pixel(4, 48), [0.25, 0.5, 0.375]);
    }
    Ok(())
}

#[test]
fn an_engines_own_shader_gets_gls_lighting() -> Result {
    const SHADER: &str = "
        struct Vertex { position: vec4f, normal: vec4f, color: vec4f }
        struct Input { modelview: mat4x4f, flags: u32, vertices: array<Vertex> }
        @group(0) @binding(0) var<uniform> lighting: GlLighting;
        @group(0) @binding(1) var<storage> input: Input;
        @group(0) @binding(2) var<storage, read_write> output: array<array<vec4f, 2>>;
        @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
            let v = input.vertices[id.x];
            let lit = gl_light_vertex(lighting, input.flags, input.modelview, v.position, v.normal.xyz, v.color);
            var side = lit.front;
            if v.normal.w != 0.0 { side = lit.back; }
            output[id.x] = array(side.primary, vec4f(side.secondary, 0.0));
        }";
    const POINTS: usize = 64;
    let device = gpu().device();
    let source = wgpu::ShaderSource::Wgsl(format!("{LIGHTING_WGSL}{SHADER}").into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let descriptor = wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module,
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    };
    let pipeline = device.create_compute_pipeline(&descriptor);

    let (mut random, mut gl, mut largest) = (Random(fastrand::Rng::with_seed(5)), Context::state_only(), 0.0_f64);
    for _ in 0..100 {
        let (scene, points) = (random.scene(), [(); POINTS].map(|()| random.point()));
        scene.apply(&mut gl)?;
        let mut input = scene.modelview.as_mat4().to_cols_array_2d().map(|column| column.map(f32::to_bits)).to_vec();
        input.push([gl.lighting_flags(); 4]);
        let rows =
            points.iter().flat_map(|point| [point.position, point.normal.extend(point.back.into()), point.color]);
        input.extend(rows.map(|row| row.as_vec4().to_array().map(f32::to_bits)));

        use wgpu::BufferUsages as Usage;
        let buffer = |contents, usage| {
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
        };
        let block = gl.lighting_block();
        let buffers = [
            buffer(bytemuck::bytes_of(&block), Usage::UNIFORM),
            buffer(bytemuck::cast_slice(&input), Usage::STORAGE),
            buffer(&[0; 32 * POINTS], Usage::STORAGE | Usage::COPY_SRC),
        ];
        let entries =
            [0, 1, 2].map(|i| wgpu::BindGroupEntry { binding: i as u32, resource: buffers[i].as_entire_binding() });
        let layout = &pipeline.get_bind_group_layout(0);
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(
            0,
            &device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries }),
            &[],
        );
        pass.dispatch_workgroups(POINTS as u32, 1, 1);
        drop(pass);
        gpu().queue().submit([encoder.finish()]);
        let (sender, results) = std::sync::mpsc::channel();
        wgpu::util::DownloadBuffer::read_buffer(device, gpu().queue(), &buffers[2].slice(..), move |bytes| {
            sender.send(bytemuck::pod_collect_to_vec::<u8, [glam::Vec4; 2]>(&bytes.unwrap())).unwrap();
        });
        gpu().wait_idle()?;
        for (point, actual) in points.iter().zip(results.recv().unwrap()) {
            for (expected, actual) in scene.colors(point).into_iter().flatten().zip(actual) {
                largest = largest.max((expected - actual.as_dvec4()).abs().max_element());
            }
        }
    }
    println!("the largest error is {:.5}/255", largest * 255.0);
    assert!(largest < 0.05 / 255.0);
    Ok(())
}

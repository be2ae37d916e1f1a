//! Geometry that stays on the device must draw what Begin and End would, also after it has changed.

use crate::embedding::{frame, host_and_guest};
use crate::support::*;
use BufferTarget::{ArrayBuffer, ElementArrayBuffer};
use bytemuck::cast_slice;
use gouraud::*;

const SIDE: u32 = 64;
const PIXELS: u32 = SIDE * SIDE;
/// More draws than any buffer needs before it is kept on the device.
const SETTLED: u32 = 16;

/// A quad for each pixel in buffer 1, their reds in buffer 2, and their indices in buffer 3.
fn bind_grid(gl: &mut Context, usage: BufferUsage) -> Result {
    let corners =
        |i: u32| [[0, 0], [1, 0], [1, 1], [0, 1]].map(|[x, y]| [(i % SIDE + x) as f32, (i / SIDE + y) as f32]);
    let positions: Vec<_> = (0..PIXELS).flat_map(corners).collect();
    let (colors, indices): (Vec<_>, Vec<_>) = (0..4 * PIXELS).map(|i| ([(i / 4) as u8, 0, 0, 255], i)).unzip();
    let fill = |gl: &mut Context, target, name, bytes: &[u8]| {
        gl.bind_buffer(target, name)?;
        gl.buffer_data(target, bytes.len() as isize, Some(bytes), usage)
    };
    fill(gl, ArrayBuffer, 1, cast_slice(&positions))?;
    gl.vertex_pointer(2, DataType::Float, 0, ArrayData::Offset(0))?;
    fill(gl, ArrayBuffer, 2, cast_slice(&colors))?;
    gl.color_pointer(4, DataType::UnsignedByte, 0, ArrayData::Offset(0))?;
    fill(gl, ElementArrayBuffer, 3, cast_slice(&indices))?;
    gl.enable_client_state(ClientArray::Vertex)?;
    gl.enable_client_state(ClientArray::Color)
}

fn draw_grid(gl: &mut Context) -> Result {
    gl.draw_elements(Primitive::Quads, 4 * PIXELS as i32, IndexType::UnsignedInt, ArrayData::Offset(0))
}

fn reds(picture: &Picture, left: u32) -> Vec<u8> {
    (0..PIXELS).map(|i| picture.pixel(left + i % SIDE, SIDE - 1 - i / SIDE)[0]).collect()
}

fn paint(gl: &mut Context, quad: u32, red: u8) -> Result {
    gl.buffer_sub_data(ArrayBuffer, 16 * quad as isize, &[red, 0, 0, 255].repeat(4))
}

#[test]
fn every_way_to_change_a_buffer_shows_in_the_next_draws() -> Result {
    for usage in [BufferUsage::StaticDraw, BufferUsage::DynamicDraw] {
        let (mut gl, mut random) = (context(SIDE, SIDE), fastrand::Rng::with_seed(1));
        let mut expected: Vec<u8> = (0..PIXELS).map(|i| i as u8).collect();
        bind_grid(&mut gl, usage)?;
        for step in 0..24 {
            let (quad, red) = (random.u32(..PIXELS - 1), random.u8(1..));
            match step % 6 {
                1 => gl
                    .map_buffer(ArrayBuffer, BufferAccess::WriteOnly)
                    .map(|bytes| bytes[16 * quad as usize..][..16].copy_from_slice(&[red, 0, 0, 255].repeat(4)))
                    .and_then(|()| gl.unmap_buffer(ArrayBuffer).map(drop))?,
                // Collapsed to one vertex, it leaves the clear colour.
                3 => gl.buffer_sub_data(ElementArrayBuffer, 16 * quad as isize, &[0; 16])?,
                5 => {
                    bind_grid(&mut gl, usage)?;
                    expected = (0..PIXELS).map(|i| i as u8).collect();
                    paint(&mut gl, quad, red)?;
                }
                _ => paint(&mut gl, quad, red)?,
            }
            expected[quad as usize] = if step % 6 == 3 { 0 } else { red };
            for draws in [1, SETTLED] {
                (0..draws).try_for_each(|_| gl.clear(ClearMask::COLOR).and_then(|()| draw_grid(&mut gl)))?;
                assert!(reds(&gl.picture()?, 0) == expected, "{usage:?}, step {step}, after {draws} draws");
            }
        }
    }
    Ok(())
}

#[test]
fn an_earlier_draw_keeps_what_it_saw() -> Result {
    let mut gl = context(2 * SIDE, SIDE);
    bind_grid(&mut gl, BufferUsage::StaticDraw)?;
    (0..SETTLED).try_for_each(|_| draw_grid(&mut gl))?;
    paint(&mut gl, 5, 200)?;
    gl.translatef(SIDE as f32, 0.0, 0.0)?;
    draw_grid(&mut gl)?;
    gl.delete_buffers(&[1, 2, 3])?;
    let picture = gl.picture()?;
    assert_eq!([0, SIDE].map(|left| reds(&picture, left)[5]), [5, 200]);

    let (host, mut gl) =
        host_and_guest(PassFormat::new(wgpu::TextureFormat::Rgba8Unorm, Some(wgpu::TextureFormat::Depth32Float)))?;
    use_pixel_coordinates(&mut gl, SIDE, SIDE);
    bind_grid(&mut gl, BufferUsage::StaticDraw)?;
    (0..SETTLED).try_for_each(|_| draw_grid(&mut gl))?;
    paint(&mut gl, 5, 200)?;
    gl.delete_buffers(&[1, 2, 3])?;
    assert_eq!(reds(&frame(&host, &mut gl)?, 0)[5], 5);
    Ok(())
}

#[test]
fn a_kept_draw_is_still_refused_while_its_buffer_is_mapped_or_too_short() -> Result {
    let mut gl = context(SIDE, SIDE);
    bind_grid(&mut gl, BufferUsage::StaticDraw)?;
    (0..SETTLED).try_for_each(|_| draw_grid(&mut gl))?;
    gl.clear(ClearMask::COLOR)?;
    gl.map_buffer(ArrayBuffer, BufferAccess::ReadOnly)?;
    assert_fails(draw_grid(&mut gl), ErrorKind::InvalidOperation);
    gl.buffer_data(ArrayBuffer, 64, None, BufferUsage::StaticDraw)?;
    assert_fails(draw_grid(&mut gl), ErrorKind::InvalidOperation);
    assert!(reds(&gl.picture()?, 0).iter().all(|&red| red == 0));
    Ok(())
}

#[test]
fn long_strips_stay_whole_where_they_are_cut_into_pieces() -> Result {
    const COLUMNS: u32 = 4096;
    let mut gl = context(COLUMNS, 1);
    let strip: Vec<_> = (0..=32 * COLUMNS).flat_map(|x| [[x as f32 / 32.0, 1.0], [x as f32 / 32.0, 0.0]]).collect();
    gl.bind_buffer(ArrayBuffer, 1)?;
    gl.buffer_data(ArrayBuffer, 8 * strip.len() as isize, Some(cast_slice(&strip)), BufferUsage::StaticDraw)?;
    gl.vertex_pointer(2, DataType::Float, 0, ArrayData::Offset(0))?;
    gl.enable_client_state(ClientArray::Vertex)?;
    gl.enable(Capability::CullFace)?;
    for mode in [Primitive::TriangleStrip, Primitive::QuadStrip] {
        for _ in 0..3 {
            gl.clear(ClearMask::COLOR)?;
            gl.buffer_sub_data(ArrayBuffer, 0, cast_slice(&strip[..1]))?;
            (0..2).try_for_each(|_| gl.draw_arrays(mode, 0, strip.len() as i32))?;
            assert_eq!(art(&mut gl), ["#".repeat(COLUMNS as usize)], "{mode:?}");
        }
    }
    Ok(())
}

/// Quads of 4 by 4 pixels, alternately facing front and back, with `material` called before each.
fn tiles(gl: &mut Context, material: impl Fn(&mut Context, f32) -> Result) -> Result {
    gl.begin(Primitive::Quads)?;
    for i in 0..64 {
        material(gl, i as f32 / 64.0)?;
        let [x, y, way] = [(i % 8 * 8 + 4) as f32, (i / 8 * 8 + 4) as f32, if i % 2 == 0 { 2.0 } else { -2.0 }];
        gl.normal3f(0.0, 0.6, 0.4 * way);
        [[-way, -2.0], [way, -2.0], [way, 2.0], [-way, 2.0]]
            .iter()
            .for_each(|[dx, dy]| gl.vertex2f(x + dx + 0.5, y + dy + 0.5));
    }
    gl.end()
}

#[test]
fn a_list_with_materials_between_vertices_is_lit_by_the_formula() -> Result {
    use MaterialParam::*;
    let material = |gl: &mut Context, share: f32| {
        gl.materialfv(Face::Front, Diffuse, &[share, 0.0, 0.0, 1.0])?;
        gl.materialfv(Face::Back, Emission, &[0.0, share, 0.0, 1.0])?;
        gl.materialfv(Face::FrontAndBack, Specular, &[0.0, 0.0, 1.0 - share, 1.0])?;
        gl.materialf(Face::FrontAndBack, Shininess, 8.0 * share)
    };
    for specialization in [Specialization::Never, Specialization::Always] {
        for (mode, corner) in [(PolygonMode::Fill, 0), (PolygonMode::Line, 2)] {
            let mut gl = context(SIDE, SIDE);
            gl.set_specialization(specialization);
            gl.new_list(1, ListMode::Compile)?;
            tiles(&mut gl, material)?;
            gl.end_list()?;
            gl.enable(Capability::Lighting)?;
            gl.enable(Capability::Light0)?;
            gl.light_modeli(LightModelParam::TwoSide, true)?;
            gl.materialfv(Face::FrontAndBack, Ambient, &[0.0; 4])?;
            gl.materialfv(Face::Back, Diffuse, &[0.25, 0.0, 0.0, 1.0])?;
            gl.polygon_mode(Face::FrontAndBack, mode)?;
            gl.call_list(1)?;
            let picture = gl.picture()?;
            for i in 0..64 {
                let share = f64::from(i) / 64.0;
                let [red, green] = if i % 2 == 0 { [0.8 * share, 0.0] } else { [0.8 * 0.25, share] };
                let found = picture.pixel(i % 8 * 8 + 4, SIDE - 1 - (i / 8 * 8 + 4 + corner));
                assert_color(found, [red, green, (1.0 - share) * 0.8_f64.powf(8.0 * share)]);
            }
            let mut last = [0.0; 4];
            gl.get_materialfv(Face::Front, Diffuse, &mut last)?;
            assert_eq!(last[0], 63.0 / 64.0, "the list leaves its last material behind");
        }
    }
    Ok(())
}

#[test]
fn one_list_serves_every_polygon_mode_and_width() -> Result {
    let mut gl = context(SIDE, SIDE);
    gl.new_list(1, ListMode::Compile)?;
    tiles(&mut gl, |_, _| Ok(()))?;
    gl.end_list()?;
    // The pixels of one quad.
    for (mode, size, each) in [
        (PolygonMode::Line, 1.0, 16),
        (PolygonMode::Fill, 1.0, 16),
        (PolygonMode::Point, 1.0, 4),
        (PolygonMode::Point, 3.0, 36),
    ] {
        for (culls, quads) in [(false, 64), (true, 32)] {
            if culls {
                gl.enable(Capability::CullFace)?
            } else {
                gl.disable(Capability::CullFace)?
            }
            gl.polygon_mode(Face::FrontAndBack, mode)?;
            gl.point_size(size)?;
            gl.clear(ClearMask::COLOR)?;
            gl.call_list(1)?;
            assert_eq!(art(&mut gl).concat().matches('#').count(), each * quads, "{mode:?} {size} {culls}");
        }
    }
    Ok(())
}

#[test]
fn a_buffer_goes_to_the_device_once_however_many_ranges_are_drawn() -> Result {
    let own = Gpu::from_device(gpu().device(), gpu().queue());
    let mut gl = Checked(Context::offscreen(&own, SIDE, SIDE, Config::default())?);
    use_pixel_coordinates(&mut gl, SIDE, SIDE);
    bind_grid(&mut gl, BufferUsage::StaticDraw)?;
    let mut draw_from = |first: u32| {
        gl.draw_arrays(Primitive::Quads, 4 * first as i32, 4 * (PIXELS - first) as i32).and_then(|()| gl.finish())
    };
    draw_from(0)?;
    let before = own.statistics();
    (1..40).try_for_each(&mut draw_from)?;
    let buffer_bytes = u64::from(PIXELS) * 4 * 12;
    assert!(own.statistics().since(before).uploaded_bytes < buffer_bytes);
    assert_eq!(reds(&gl.picture()?, 0), (0..PIXELS).map(|i| i as u8).collect::<Vec<_>>());
    Ok(())
}

#[test]
fn a_sharing_context_can_end_a_mapping() -> Result {
    let mut gl = context(SIDE, SIDE);
    bind_grid(&mut gl, BufferUsage::StaticDraw)?;
    gl.map_buffer(ArrayBuffer, BufferAccess::WriteOnly)?[..16].copy_from_slice(&[200, 0, 0, 255].repeat(4));
    gl.flush()?;
    let mut other = Context::new(gl.share_group(), Config::default())?;
    other.bind_buffer(ArrayBuffer, 2)?;
    assert!(other.unmap_buffer(ArrayBuffer)?);
    draw_grid(&mut gl)?;
    assert_eq!(reds(&gl.picture()?, 0)[..2], [200, 1]);
    Ok(())
}

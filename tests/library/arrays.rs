//! Vertex arrays and buffer objects.

use crate::support::*;
use bytemuck::cast_slice;
use gouraud::*;

/// Points in the first three pixels of the bottom row.
const ROW: [f32; 6] = [0.5, 0.5, 1.5, 0.5, 2.5, 0.5];

fn with_row() -> Result<Checked> {
    let mut gl = context(3, 1);
    gl.vertex_pointer(2, DataType::Float, 0, &ROW)?;
    gl.enable_client_state(ClientArray::Vertex)?;
    Ok(gl)
}

#[test]
fn colours_of_every_type() -> Result {
    fn primaries<T: bytemuck::Pod + Send + Sync>(full: T) -> ArrayData {
        let none = T::zeroed();
        vec![full, none, none, none, full, none, none, none, full].into()
    }
    let data = [primaries(i8::MAX), primaries(u8::MAX), primaries(i16::MAX), primaries(u16::MAX)].into_iter();
    let data = data.chain([primaries(i32::MAX), primaries(u32::MAX), primaries(1.0_f32), primaries(1.0_f64)]);
    for (&data_type, data) in DataType::ALL.iter().zip(data) {
        let mut gl = with_row()?;
        gl.color_pointer(3, data_type, 0, data)?;
        gl.enable_client_state(ClientArray::Color)?;
        gl.draw_arrays(Primitive::Points, 0, 3)?;
        for x in 0..3 {
            assert_color(pixel(&mut gl, x, 0), [0, 1, 2, x].map(|channel| f64::from(channel == x)));
        }
    }
    Ok(())
}

#[test]
fn indices_of_every_type_and_multiple_draws() -> Result {
    let mut gl = with_row()?;
    let indices: [ArrayData; 3] = [vec![2_u8, 1].into(), vec![2_u16, 1].into(), vec![2_u32, 1].into()];
    for (&index_type, indices) in IndexType::ALL.iter().zip(indices) {
        gl.clear(ClearMask::COLOR)?;
        gl.draw_range_elements(Primitive::Points, 1, 2, 2, index_type, indices)?;
        assert_eq!(art(&mut gl), [".##"]);
    }
    gl.color3f(1.0, 0.0, 0.0);
    gl.multi_draw_arrays(Primitive::Points, &[0, 1, 2], &[1, 0, 1])?;
    assert_eq!(art(&mut gl), ["R#R"]);
    Ok(())
}

#[test]
fn interleaved_arrays_and_single_elements() -> Result {
    #[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
    #[repr(C)]
    struct Vertex([f32; 2], [u8; 4], [f32; 3]);
    let mut gl = context(3, 1);
    let vertices =
        [Vertex([0.0; 2], [255, 0, 0, 255], [0.5, 0.5, 0.0]), Vertex([0.0; 2], [0, 255, 0, 255], [1.5, 0.5, 0.0])];
    gl.enable_client_state(ClientArray::Normal)?;
    gl.interleaved_arrays(InterleavedFormat::T2fC4ubV3f, 0, &vertices)?;
    assert!(!gl.is_client_state_enabled(ClientArray::Normal)?);
    gl.begin(Primitive::Points)?;
    gl.array_element(0)?;
    gl.array_element(1)?;
    gl.vertex2f(2.5, 0.5);
    gl.end()?;
    assert_eq!(art(&mut gl), ["RGG"]);
    Ok(())
}

#[test]
fn a_large_indexed_grid_is_whole() -> Result {
    const SIDE: u32 = 150;
    let mut gl = context(SIDE, SIDE);
    let corners: Vec<[i16; 2]> = (0..=SIDE).flat_map(|y| (0..=SIDE).map(move |x| [x as i16, y as i16])).collect();
    let cells = (0..SIDE).flat_map(|y| (0..SIDE).map(move |x| y * (SIDE + 1) + x));
    let indices: Vec<u32> = cells.flat_map(|a| [a, a + 1, a + SIDE + 2, a, a + SIDE + 2, a + SIDE + 1]).collect();
    gl.vertex_pointer(2, DataType::Short, 0, corners)?;
    gl.enable_client_state(ClientArray::Vertex)?;
    gl.enable(Capability::CullFace)?;
    gl.draw_elements(Primitive::Triangles, indices.len() as i32, IndexType::UnsignedInt, indices)?;
    assert!(gl.picture()?.rgba.iter().all(|&part| part == 255));
    Ok(())
}

#[test]
fn a_list_keeps_the_values_that_the_arrays_had() -> Result {
    let mut gl = with_row()?;
    gl.new_list(1, ListMode::Compile)?;
    gl.draw_arrays(Primitive::Points, 1, 1)?;
    gl.end_list()?;
    gl.vertex_pointer(2, DataType::Float, 0, &[0.0_f32; 6])?;
    gl.call_list(1)?;
    assert_eq!(art(&mut gl), [".#."]);
    Ok(())
}

#[test]
fn drawing_arrays_leaves_the_current_values_alone_also_in_a_list() -> Result {
    let mut gl = with_row()?;
    gl.color_pointer(3, DataType::UnsignedByte, 0, &[255_u8, 0, 0, 255, 0, 0])?;
    gl.enable_client_state(ClientArray::Color)?;
    gl.new_list(1, ListMode::Compile)?;
    gl.draw_arrays(Primitive::Points, 1, 1)?;
    draw(&mut gl, Primitive::Points, &[[2.5, 0.5]]);
    gl.end_list()?;
    gl.draw_arrays(Primitive::Points, 0, 1)?;
    gl.call_list(1)?;
    assert_eq!(art(&mut gl), ["RR#"]);
    Ok(())
}

#[test]
fn a_buffer_changed_between_draws_changes_only_the_later_one() -> Result {
    let (mut gl, mut names) = (with_row()?, [0; 2]);
    gl.gen_buffers(&mut names)?;
    assert!(!gl.is_buffer(names[0])?);
    gl.bind_buffer(BufferTarget::ArrayBuffer, names[0])?;
    gl.buffer_data(BufferTarget::ArrayBuffer, 24, Some(cast_slice(&ROW)), BufferUsage::StreamDraw)?;
    gl.vertex_pointer(2, DataType::Float, 0, ArrayData::Offset(8))?;
    gl.bind_buffer(BufferTarget::ElementArrayBuffer, names[1])?;
    gl.buffer_data(BufferTarget::ElementArrayBuffer, 2, Some(&[9, 0]), BufferUsage::StaticDraw)?;
    let point =
        |gl: &mut Context| gl.draw_elements(Primitive::Points, 1, IndexType::UnsignedByte, ArrayData::Offset(1));
    point(&mut gl)?;

    gl.color3f(1.0, 0.0, 0.0);
    gl.buffer_sub_data(BufferTarget::ArrayBuffer, 8, &0.5_f32.to_ne_bytes())?;
    point(&mut gl)?;

    gl.color3f(0.0, 1.0, 0.0);
    gl.map_buffer(BufferTarget::ArrayBuffer, BufferAccess::WriteOnly)?[8..12].copy_from_slice(&2.5_f32.to_ne_bytes());
    assert_eq!(gl.get_buffer_parameteriv(BufferTarget::ArrayBuffer, BufferParam::Mapped)?, 1);
    assert_fails(point(&mut gl), ErrorKind::InvalidOperation);
    assert!(gl.unmap_buffer(BufferTarget::ArrayBuffer)?);
    point(&mut gl)?;

    let mut bytes = [0; 4];
    gl.get_buffer_sub_data(BufferTarget::ArrayBuffer, 8, &mut bytes)?;
    assert_eq!(f32::from_ne_bytes(bytes), 2.5);
    gl.delete_buffers(&names)?;
    assert_eq!(gl.buffer_binding(BufferTarget::ArrayBuffer), 0);
    assert_eq!(art(&mut gl), ["R#G"]);
    Ok(())
}

#[test]
fn bad_arrays_are_refused_and_draw_nothing() -> Result {
    use ErrorKind::*;
    let mut gl = with_row()?;
    assert_fails(gl.vertex_pointer(1, DataType::Float, 0, &ROW), InvalidValue);
    assert_fails(gl.vertex_pointer(2, DataType::Byte, 0, &ROW), InvalidEnum);
    assert_fails(gl.vertex_pointer(2, DataType::Float, -4, &ROW), InvalidValue);
    assert_fails(gl.draw_arrays(Primitive::Points, 0, -1), InvalidValue);
    assert_fails(gl.draw_arrays(Primitive::Points, 0, 4), InvalidOperation);
    assert_fails(gl.draw_arrays(Primitive::Points, i32::MAX, 2), InvalidOperation);
    assert_fails(gl.draw_elements(Primitive::Points, 2, IndexType::UnsignedInt, &[0, u32::MAX]), InvalidOperation);
    assert_fails(gl.draw_elements(Primitive::Points, 3, IndexType::UnsignedByte, &[0_u8, 1]), InvalidOperation);
    assert_fails(gl.draw_range_elements(Primitive::Points, 1, 0, 1, IndexType::UnsignedByte, &[0_u8]), InvalidValue);
    assert_fails(gl.buffer_data(BufferTarget::ArrayBuffer, 4, None, BufferUsage::StaticDraw), InvalidOperation);
    gl.bind_buffer(BufferTarget::ArrayBuffer, 1)?;
    assert_fails(gl.buffer_data(BufferTarget::ArrayBuffer, isize::MAX, None, BufferUsage::StaticDraw), OutOfMemory);
    assert_fails(gl.buffer_sub_data(BufferTarget::ArrayBuffer, isize::MAX, &[0]), InvalidValue);
    assert_fails(gl.unmap_buffer(BufferTarget::ArrayBuffer), InvalidOperation);
    assert_eq!(art(&mut gl), ["..."]);
    gl.draw_arrays(Primitive::Points, 0, 3)?;
    assert_eq!(art(&mut gl), ["###"]);
    Ok(())
}

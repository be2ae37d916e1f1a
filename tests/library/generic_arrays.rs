//! Generic attributes, vertex array objects, ranges of buffers and base vertices. Feedback shows what a vertex got.

use crate::support::*;
use gouraud::BufferTarget::{ArrayBuffer, CopyReadBuffer, CopyWriteBuffer, ElementArrayBuffer};
use gouraud::ErrorKind::{InvalidOperation, InvalidValue};
use gouraud::*;

/// Its feedback has generic attribute 3 where the texture coordinates go.
fn showing_attribute_3() -> Result<Context> {
    let mut gl = at_2_1(Context::state_only());
    let source = "attribute vec4 shown; void main() { gl_Position = ftransform(); gl_TexCoord[0] = shown; }";
    let program = gl.build_program(&[(ShaderKind::Vertex, source)])?;
    gl.bind_attrib_location(program, 3, "shown")?;
    gl.link_program(program)?;
    gl.use_program(program).map(|()| gl)
}

/// Of each point that `draw` makes.
fn shown(gl: &mut Context, draw: impl FnOnce(&mut Context) -> Result) -> Vec<f32> {
    // A token, the position, the colour and the coordinates.
    feedback(gl, FeedbackType::ALL[4], draw).chunks(13).flat_map(|point| point[9..].to_vec()).collect()
}

fn fill(gl: &mut Context, target: BufferTarget, name: u32, bytes: &[u8]) -> Result {
    gl.bind_buffer(target, name)?;
    gl.buffer_data(target, bytes.len() as isize, Some(bytes), BufferUsage::StaticDraw)
}

#[test]
fn attribute_0_gives_a_vertex_and_the_others_stay_current_also_in_lists() -> Result {
    let mut gl = showing_attribute_3()?;
    gl.new_list(1, ListMode::Compile)?;
    gl.primitive(Primitive::Points, |gl| {
        gl.vertex_attrib2f(0, 0.0, 0.0)?;
        gl.vertex_attrib4_nub(3, 255, 0, 51, 0)?;
        gl.vertex_attrib1s(0, 0)
    })?;
    gl.end_list()?;
    gl.vertex_attrib2d(3, 7.0, 8.0)?;
    assert_eq!(shown(&mut gl, |gl| gl.call_list(1)), [7.0, 8.0, 0.0, 1.0, 1.0, 0.0, 0.2, 0.0]);
    let mut current = [0.0; 4];
    gl.with_attrib(AttribMask::CURRENT, |gl| gl.vertex_attrib4iv(3, &[5; 4]))?;
    gl.get_vertex_attribfv(3, VertexAttribParam::Current, &mut current)?;
    assert_eq!(current, [1.0, 0.0, 0.2, 0.0]);
    assert_fails(gl.get_vertex_attribfv(0, VertexAttribParam::Current, &mut current), InvalidOperation);
    assert_fails(gl.vertex_attrib1f(16, 0.0), InvalidValue);
    Ok(())
}

#[test]
fn an_array_object_keeps_its_arrays_and_indices_and_a_base_is_added_to_each_index() -> Result {
    let (mut gl, mut object) = (showing_attribute_3()?, [0]);
    assert_fails(gl.bind_vertex_array(5), InvalidOperation);
    gl.gen_vertex_arrays(&mut object)?;
    gl.bind_vertex_array(object[0])?;
    assert_fails(gl.vertex_attrib_pointer(0, 2, DataType::Byte, false, 0, &[0_i8; 8]), InvalidOperation);
    fill(&mut gl, ArrayBuffer, 1, &[0, 10, 0, 20, 0, 30])?;
    fill(&mut gl, ElementArrayBuffer, 2, &[1, 2])?;
    for index in [0, 3] {
        gl.vertex_attrib_pointer(index, 1, DataType::UnsignedByte, false, 2, ArrayData::Offset(index as usize / 3))?;
        gl.enable_vertex_attrib_array(index)?;
    }
    let draw = |gl: &mut Context, base| {
        gl.draw_elements_base_vertex(Primitive::Points, 2, IndexType::UnsignedByte, ArrayData::Offset(0), base)
    };
    gl.push_client_attrib(ClientAttribMask::VERTEX_ARRAY)?;
    gl.bind_vertex_array(0)?;
    assert_eq!([ArrayBuffer, ElementArrayBuffer].map(|target| gl.buffer_binding(target)), [1, 0]);
    assert_eq!(shown(&mut gl, |gl| gl.draw_arrays(Primitive::Points, 0, 1)), [0.0, 0.0, 0.0, 1.0]);
    gl.pop_client_attrib()?;
    assert_eq!(shown(&mut gl, |gl| draw(gl, -1)), [10.0, 0.0, 0.0, 1.0, 20.0, 0.0, 0.0, 1.0]);
    [-2, 1].into_iter().for_each(|base| assert_fails(draw(&mut gl, base), InvalidOperation));
    gl.delete_vertex_arrays(&object)?;
    assert_eq!((get(&gl, GetParam::VertexArrayBinding)[0], gl.buffer_binding(ElementArrayBuffer)), (0.0, 0));
    Ok(())
}

#[test]
fn mapped_and_copied_ranges_and_a_new_base_reach_draws_from_the_device() -> Result {
    const VERTICES: usize = 600;
    let mut gl = context_2_1(1, 1);
    // Two meshes, each of one triangle many times over, with a position and a colour for each vertex.
    let mesh = |color: [u8; 4]| -> Vec<u8> {
        let corners = [[-1.0_f32, -1.0], [9.0, -1.0], [-1.0, 9.0]].into_iter().cycle().take(VERTICES);
        corners.flat_map(|corner| [bytemuck::bytes_of(&corner), &color].concat()).collect()
    };
    let ([red, green, blue], size) = ([[255, 0, 0, 255], [0, 255, 0, 255], [0, 0, 255, 255]], 12 * VERTICES as isize);
    fill(&mut gl, ArrayBuffer, 1, &[mesh(red), mesh(green)].concat())?;
    fill(&mut gl, ElementArrayBuffer, 2, bytemuck::cast_slice(&Vec::from_iter(0..VERTICES as u16)))?;
    gl.vertex_pointer(2, DataType::Float, 12, ArrayData::Offset(0))?;
    gl.color_pointer(4, DataType::UnsignedByte, 12, ArrayData::Offset(8))?;
    [ClientArray::Vertex, ClientArray::Color].into_iter().try_for_each(|array| gl.enable_client_state(array))?;
    let colors = |gl: &mut Context| {
        [0, VERTICES as i32].map(|base| {
            for _ in 0..3 {
                gl.draw_elements_base_vertex(
                    Primitive::Triangles,
                    VERTICES as i32,
                    IndexType::UnsignedShort,
                    ArrayData::Offset(0),
                    base,
                )
                .unwrap();
            }
            pixel(gl, 0, 0)
        })
    };
    assert_eq!(colors(&mut gl), [red, green]);
    gl.map_buffer_range(ArrayBuffer, size, size, MapAccess::WRITE | MapAccess::FLUSH_EXPLICIT)?
        .copy_from_slice(&mesh(blue));
    assert_fails(gl.flush_mapped_buffer_range(ArrayBuffer, 1, size), InvalidValue);
    gl.flush_mapped_buffer_range(ArrayBuffer, 0, size)?;
    gl.unmap_buffer(ArrayBuffer)?;
    assert_eq!(colors(&mut gl), [red, blue]);
    gl.copy_buffer_sub_data(ArrayBuffer, ArrayBuffer, size, 0, size)?;
    fill(&mut gl, CopyReadBuffer, 3, &mesh(green))?;
    gl.bind_buffer(CopyWriteBuffer, 1)?;
    gl.copy_buffer_sub_data(CopyReadBuffer, CopyWriteBuffer, 0, size, size)?;
    assert_eq!(colors(&mut gl), [blue, green]);
    assert_fails(gl.copy_buffer_sub_data(ArrayBuffer, CopyWriteBuffer, 0, 1, 2), InvalidValue);
    assert_fails(gl.map_buffer_range(ArrayBuffer, 0, 1, MapAccess::READ | MapAccess::UNSYNCHRONIZED), InvalidOperation);
    Ok(())
}

#[test]
fn a_vertex_shader_runs_without_an_array_of_positions() -> Result {
    let mut gl = context_2_1(1, 1);
    let corners: Vec<_> = [[-1.0_f32, -1.0], [9.0, -1.0], [-1.0, 9.0]].into_iter().cycle().take(600).collect();
    fill(&mut gl, ArrayBuffer, 1, bytemuck::cast_slice(&corners))?;
    gl.vertex_attrib_pointer(5, 2, DataType::Float, false, 0, ArrayData::Offset(0))?;
    gl.enable_vertex_attrib_array(5)?;
    let source = "attribute vec4 place, tint; void main() { gl_Position = place; gl_FrontColor = tint; }";
    let program = gl.build_program(&[(ShaderKind::Vertex, source)])?;
    gl.bind_attrib_location(program, 5, "place")?;
    for (tint, green) in [(0, 1.0), (1, 0.0)] {
        gl.bind_attrib_location(program, tint, "tint")?;
        gl.link_program(program)?;
        gl.use_program(program)?;
        gl.vertex_attrib3f(tint, 1.0, green, 0.0)?;
        gl.new_list(1, ListMode::Compile)?;
        gl.draw_arrays(Primitive::Triangles, 0, 3)?;
        gl.end_list()?;
        for count in [Some(3), Some(600), None] {
            gl.clear(ClearMask::COLOR)?;
            match count {
                Some(count) => gl.draw_arrays(Primitive::Triangles, 0, count)?,
                None => gl.call_list(1)?,
            }
            assert_eq!(pixel(&mut gl, 0, 0), [255, 255 * green as u8, 0, 255], "{tint} {count:?}");
        }
    }
    Ok(())
}

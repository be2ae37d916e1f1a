//! Vertex arrays and buffer objects.

use super::argument::{Argument, ArrayPointer, Enum};
use super::pointer::Pointer;
use gouraud::BufferTarget::{ArrayBuffer, ElementArrayBuffer};
use gouraud::{
    ArrayData, BufferAccess, BufferParam, BufferTarget, BufferUsage, ClientArray, Context, DataType, Error, ErrorKind,
    IndexType, InterleavedFormat, MapAccess, Primitive, Result, TextureUnit,
};

const GL_BUFFER_MAP_POINTER: u32 = 0x88BD;

fn all_indices(gl: &Context, pointers: &[ArrayPointer]) -> Result<Vec<ArrayData>> {
    let no_memory = |_| Error::new(ErrorKind::OutOfMemory, "glMultiDrawElements", "the draws do not fit in memory");
    let mut all = Vec::new();
    all.try_reserve_exact(pointers.len()).map_err(no_memory)?;
    all.extend(pointers.iter().map(|indices| indices.data(gl, ElementArrayBuffer)));
    Ok(all)
}

entry_points! {
    listed draws {
        glDrawArrays EXT(mode: Enum<Primitive>, first: i32, count: i32) => draw_arrays;
        glMultiDrawArrays EXT(mode: Enum<Primitive>, first: Pointer<i32>, count: Pointer<i32>, draws: i32) =>
            { |gl| gl.multi_draw_arrays(mode, first.read(draws)?, count.read(draws)?) };
        glDrawElements(mode: Enum<Primitive>, count: i32, index_type: Enum<IndexType>, indices: ArrayPointer) =>
            { |gl| gl.draw_elements(mode, count, index_type, indices.data(gl, ElementArrayBuffer)) };
        glDrawRangeElements EXT(
            mode: Enum<Primitive>, start: u32, end: u32, count: i32, index_type: Enum<IndexType>, indices: ArrayPointer
        ) => { |gl| gl.draw_range_elements(mode, start, end, count, index_type, indices.data(gl, ElementArrayBuffer)) };
        glMultiDrawElements EXT(
            mode: Enum<Primitive>, count: Pointer<i32>, index_type: Enum<IndexType>, indices: Pointer<ArrayPointer>, draws: i32
        ) => { |gl| gl.multi_draw_elements(mode, count.read(draws)?, index_type, &all_indices(gl, indices.read(draws)?)?) };
    }
    listed draws since_2_1 {
        glDrawElementsBaseVertex(
            mode: Enum<Primitive>, count: i32, index_type: Enum<IndexType>, indices: ArrayPointer, base: i32
        ) => { |gl| gl.draw_elements_base_vertex(mode, count, index_type, indices.data(gl, ElementArrayBuffer), base) };
        glDrawRangeElementsBaseVertex(
            mode: Enum<Primitive>, start: u32, end: u32, count: i32, index_type: Enum<IndexType>, indices: ArrayPointer,
            base: i32
        ) => { |gl| {
            let indices = indices.data(gl, ElementArrayBuffer);
            gl.draw_range_elements_base_vertex(mode, start, end, count, index_type, indices, base)
        } };
        glMultiDrawElementsBaseVertex(
            mode: Enum<Primitive>, count: Pointer<i32>, index_type: Enum<IndexType>, indices: Pointer<ArrayPointer>,
            draws: i32, bases: Pointer<i32>
        ) => { |gl| {
            let indices = all_indices(gl, indices.read(draws)?)?;
            gl.multi_draw_elements_base_vertex(mode, count.read(draws)?, index_type, &indices, bases.read(draws)?)
        } };
    }
    immediate since_2_1 {
        glGenVertexArrays(n: i32, arrays: Pointer<u32>) => { |gl| gl.gen_vertex_arrays(&mut arrays.write(n)?) };
        glDeleteVertexArrays(n: i32, arrays: Pointer<u32>) => { |gl| gl.delete_vertex_arrays(arrays.read(n)?) };
        glIsVertexArray(array: u32) -> u8 => is_vertex_array;
        glBindVertexArray(array: u32) => bind_vertex_array;
        glMapBufferRange(target: Enum<BufferTarget>, offset: isize, length: isize, access: u32) -> *mut u8 => { |gl| {
            gl.map_buffer_range(target, offset, length, MapAccess::from_bits_retain(access))?;
            gl.mapped_address(target)
        } };
        glFlushMappedBufferRange(target: Enum<BufferTarget>, offset: isize, length: isize) => flush_mapped_buffer_range;
        glCopyBufferSubData(
            read: Enum<BufferTarget>, write: Enum<BufferTarget>, read_offset: isize, write_offset: isize, size: isize
        ) => copy_buffer_sub_data;
    }
    listed {
        glArrayElement EXT(i: i32) => array_element;
    }
    immediate {
        glVertexPointer(size: i32, data_type: Enum<DataType>, stride: i32, pointer: ArrayPointer) =>
            { |gl| gl.vertex_pointer(size, data_type, stride, pointer.data(gl, ArrayBuffer)) };
        glNormalPointer(data_type: Enum<DataType>, stride: i32, pointer: ArrayPointer) =>
            { |gl| gl.normal_pointer(data_type, stride, pointer.data(gl, ArrayBuffer)) };
        glColorPointer(size: i32, data_type: Enum<DataType>, stride: i32, pointer: ArrayPointer) =>
            { |gl| gl.color_pointer(size, data_type, stride, pointer.data(gl, ArrayBuffer)) };
        glSecondaryColorPointer EXT(size: i32, data_type: Enum<DataType>, stride: i32, pointer: ArrayPointer) =>
            { |gl| gl.secondary_color_pointer(size, data_type, stride, pointer.data(gl, ArrayBuffer)) };
        glFogCoordPointer EXT(data_type: Enum<DataType>, stride: i32, pointer: ArrayPointer) =>
            { |gl| gl.fog_coord_pointer(data_type, stride, pointer.data(gl, ArrayBuffer)) };
        glIndexPointer(data_type: Enum<DataType>, stride: i32, pointer: ArrayPointer) =>
            { |gl| gl.index_pointer(data_type, stride, pointer.data(gl, ArrayBuffer)) };
        glTexCoordPointer(size: i32, data_type: Enum<DataType>, stride: i32, pointer: ArrayPointer) =>
            { |gl| gl.tex_coord_pointer(size, data_type, stride, pointer.data(gl, ArrayBuffer)) };
        glEdgeFlagPointer(stride: i32, pointer: ArrayPointer) => { |gl| gl.edge_flag_pointer(stride, pointer.data(gl, ArrayBuffer)) };
        glInterleavedArrays(format: Enum<InterleavedFormat>, stride: i32, pointer: ArrayPointer) =>
            { |gl| gl.interleaved_arrays(format, stride, pointer.data(gl, ArrayBuffer)) };
        glEnableClientState(array: Enum<ClientArray>) => enable_client_state;
        glDisableClientState(array: Enum<ClientArray>) => disable_client_state;
        glClientActiveTexture ARB(texture: Enum<TextureUnit>) => client_active_texture;

        glGenBuffers ARB(n: i32, buffers: Pointer<u32>) => { |gl| gl.gen_buffers(&mut buffers.write(n)?) };
        glDeleteBuffers ARB(n: i32, buffers: Pointer<u32>) => { |gl| gl.delete_buffers(buffers.read(n)?) };
        glIsBuffer ARB(buffer: u32) -> u8 => is_buffer;
        glBindBuffer ARB(target: Enum<BufferTarget>, buffer: u32) => bind_buffer;
        glBufferData ARB(target: Enum<BufferTarget>, size: isize, data: Pointer<u8>, usage: Enum<BufferUsage>) =>
            { |gl| gl.buffer_data(target, size, (!data.is_null()).then(|| data.read(size)).transpose()?, usage) };
        glBufferSubData ARB(target: Enum<BufferTarget>, offset: isize, size: isize, data: Pointer<u8>) =>
            { |gl| gl.buffer_sub_data(target, offset, data.read(size)?) };
        glGetBufferSubData ARB(target: Enum<BufferTarget>, offset: isize, size: isize, data: Pointer<u8>) =>
            { |gl| gl.get_buffer_sub_data(target, offset, &mut data.write(size)?) };
        glMapBuffer ARB(target: Enum<BufferTarget>, access: Enum<BufferAccess>) -> *mut u8 =>
            { |gl| gl.map_buffer(target, access).map(drop).and_then(|()| gl.mapped_address(target)) };
        glUnmapBuffer ARB(target: Enum<BufferTarget>) -> u8 => unmap_buffer;
        glGetBufferParameteriv ARB(target: Enum<BufferTarget>, pname: Enum<BufferParam>, params: Pointer<i32>) =>
            { |gl| params.store(gl.get_buffer_parameteriv(target, pname)?) };
        glGetBufferPointerv ARB(target: Enum<BufferTarget>, pname: u32, params: Pointer<*mut u8>) => { |gl| {
            if pname != GL_BUFFER_MAP_POINTER {
                let reason = format!("pname is {pname:#06x}; accepted: GL_BUFFER_MAP_POINTER");
                return Err(Error::new(ErrorKind::InvalidEnum, "glGetBufferPointerv", reason));
            }
            params.store(gl.mapped_address(target)?)
        } };
    }
}

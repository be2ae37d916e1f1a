//! The calls of extensions that are more than another name for one of GL 1.5's.

use super::argument::{Argument, ArrayPointer, Enum};
use gouraud::BufferTarget::ArrayBuffer;
use gouraud::DataType;

entry_points! {
    listed {
        glPolygonOffsetEXT(factor: f32, bias: f32) => polygon_offset_ext;
    }
    immediate {
        glVertexPointerEXT(size: i32, data_type: Enum<DataType>, stride: i32, count: i32, pointer: ArrayPointer) =>
            { |gl| gl.vertex_pointer_ext(size, data_type, stride, count, pointer.data(gl, ArrayBuffer)) };
        glNormalPointerEXT(data_type: Enum<DataType>, stride: i32, count: i32, pointer: ArrayPointer) =>
            { |gl| gl.normal_pointer_ext(data_type, stride, count, pointer.data(gl, ArrayBuffer)) };
        glColorPointerEXT(size: i32, data_type: Enum<DataType>, stride: i32, count: i32, pointer: ArrayPointer) =>
            { |gl| gl.color_pointer_ext(size, data_type, stride, count, pointer.data(gl, ArrayBuffer)) };
        glIndexPointerEXT(data_type: Enum<DataType>, stride: i32, count: i32, pointer: ArrayPointer) =>
            { |gl| gl.index_pointer_ext(data_type, stride, count, pointer.data(gl, ArrayBuffer)) };
        glTexCoordPointerEXT(size: i32, data_type: Enum<DataType>, stride: i32, count: i32, pointer: ArrayPointer) =>
            { |gl| gl.tex_coord_pointer_ext(size, data_type, stride, count, pointer.data(gl, ArrayBuffer)) };
        glEdgeFlagPointerEXT(stride: i32, count: i32, pointer: ArrayPointer) =>
            { |gl| gl.edge_flag_pointer_ext(stride, count, pointer.data(gl, ArrayBuffer)) };
        glLockArraysEXT(first: i32, count: i32) => lock_arrays_ext;
        glUnlockArraysEXT() => unlock_arrays_ext;
    }
}

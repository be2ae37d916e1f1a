//! Generic vertex attributes.

use super::argument::{Argument, ArrayPointer, Enum};
use super::pointer::Pointer;
use gouraud::BufferTarget::ArrayBuffer;
use gouraud::{DataType, Error, ErrorKind, VertexAttribParam};
use std::ffi::c_void;

const GL_VERTEX_ATTRIB_ARRAY_POINTER: u32 = 0x8645;

entry_points! {
    per_vertex since_2_1 {
        glVertexAttrib1s ARB(index: u32, x: i16) => vertex_attrib1s;
        glVertexAttrib1sv ARB(index: u32, v: [i16; 1]) => vertex_attrib1sv;
        glVertexAttrib1f ARB(index: u32, x: f32) => vertex_attrib1f;
        glVertexAttrib1fv ARB(index: u32, v: [f32; 1]) => vertex_attrib1fv;
        glVertexAttrib1d ARB(index: u32, x: f64) => vertex_attrib1d;
        glVertexAttrib1dv ARB(index: u32, v: [f64; 1]) => vertex_attrib1dv;
        glVertexAttrib2s ARB(index: u32, x: i16, y: i16) => vertex_attrib2s;
        glVertexAttrib2sv ARB(index: u32, v: [i16; 2]) => vertex_attrib2sv;
        glVertexAttrib2f ARB(index: u32, x: f32, y: f32) => vertex_attrib2f;
        glVertexAttrib2fv ARB(index: u32, v: [f32; 2]) => vertex_attrib2fv;
        glVertexAttrib2d ARB(index: u32, x: f64, y: f64) => vertex_attrib2d;
        glVertexAttrib2dv ARB(index: u32, v: [f64; 2]) => vertex_attrib2dv;
        glVertexAttrib3s ARB(index: u32, x: i16, y: i16, z: i16) => vertex_attrib3s;
        glVertexAttrib3sv ARB(index: u32, v: [i16; 3]) => vertex_attrib3sv;
        glVertexAttrib3f ARB(index: u32, x: f32, y: f32, z: f32) => vertex_attrib3f;
        glVertexAttrib3fv ARB(index: u32, v: [f32; 3]) => vertex_attrib3fv;
        glVertexAttrib3d ARB(index: u32, x: f64, y: f64, z: f64) => vertex_attrib3d;
        glVertexAttrib3dv ARB(index: u32, v: [f64; 3]) => vertex_attrib3dv;
        glVertexAttrib4s ARB(index: u32, x: i16, y: i16, z: i16, w: i16) => vertex_attrib4s;
        glVertexAttrib4sv ARB(index: u32, v: [i16; 4]) => vertex_attrib4sv;
        glVertexAttrib4f ARB(index: u32, x: f32, y: f32, z: f32, w: f32) => vertex_attrib4f;
        glVertexAttrib4fv ARB(index: u32, v: [f32; 4]) => vertex_attrib4fv;
        glVertexAttrib4d ARB(index: u32, x: f64, y: f64, z: f64, w: f64) => vertex_attrib4d;
        glVertexAttrib4dv ARB(index: u32, v: [f64; 4]) => vertex_attrib4dv;
        glVertexAttrib4bv ARB(index: u32, v: [i8; 4]) => vertex_attrib4bv;
        glVertexAttrib4ubv ARB(index: u32, v: [u8; 4]) => vertex_attrib4ubv;
        glVertexAttrib4usv ARB(index: u32, v: [u16; 4]) => vertex_attrib4usv;
        glVertexAttrib4iv ARB(index: u32, v: [i32; 4]) => vertex_attrib4iv;
        glVertexAttrib4uiv ARB(index: u32, v: [u32; 4]) => vertex_attrib4uiv;
        glVertexAttrib4Nbv ARB(index: u32, v: [i8; 4]) => vertex_attrib4_nbv;
        glVertexAttrib4Nubv ARB(index: u32, v: [u8; 4]) => vertex_attrib4_nubv;
        glVertexAttrib4Nsv ARB(index: u32, v: [i16; 4]) => vertex_attrib4_nsv;
        glVertexAttrib4Nusv ARB(index: u32, v: [u16; 4]) => vertex_attrib4_nusv;
        glVertexAttrib4Niv ARB(index: u32, v: [i32; 4]) => vertex_attrib4_niv;
        glVertexAttrib4Nuiv ARB(index: u32, v: [u32; 4]) => vertex_attrib4_nuiv;
        glVertexAttrib4Nub ARB(index: u32, x: u8, y: u8, z: u8, w: u8) => vertex_attrib4_nub;
    }
    immediate since_2_1 {
        glVertexAttribPointer ARB(
            index: u32, size: i32, data_type: Enum<DataType>, normalized: bool, stride: i32, pointer: ArrayPointer
        ) => { |gl| gl.vertex_attrib_pointer(index, size, data_type, normalized, stride, pointer.data(gl, ArrayBuffer)) };
        glEnableVertexAttribArray ARB(index: u32) => enable_vertex_attrib_array;
        glDisableVertexAttribArray ARB(index: u32) => disable_vertex_attrib_array;
        glGetVertexAttribfv ARB(index: u32, pname: Enum<VertexAttribParam>, params: Pointer<f32>) =>
            { |gl| gl.get_vertex_attribfv(index, pname, &mut params.write(pname.count())?) };
        glGetVertexAttribdv ARB(index: u32, pname: Enum<VertexAttribParam>, params: Pointer<f64>) =>
            { |gl| gl.get_vertex_attribdv(index, pname, &mut params.write(pname.count())?) };
        glGetVertexAttribiv ARB(index: u32, pname: Enum<VertexAttribParam>, params: Pointer<i32>) =>
            { |gl| gl.get_vertex_attribiv(index, pname, &mut params.write(pname.count())?) };
        glGetVertexAttribPointerv ARB(index: u32, pname: u32, pointer: Pointer<*mut c_void>) => { |gl| {
            let address = gl.get_vertex_attrib_pointerv(index)?;
            if pname != GL_VERTEX_ATTRIB_ARRAY_POINTER {
                let reason = format!("pname is {pname:#06x}; accepted: GL_VERTEX_ATTRIB_ARRAY_POINTER");
                return Err(Error::new(ErrorKind::InvalidEnum, "glGetVertexAttribPointerv", reason));
            }
            pointer.store(std::ptr::with_exposed_provenance_mut(address))
        } };
    }
}

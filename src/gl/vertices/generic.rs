//! Generic attributes, which a vertex shader reads by their locations. Number 0 is the position.

use crate::gl::param::{Number, give};
use crate::limits::MAX_VERTEX_ATTRIBS;
use crate::state::{Array, Arrays, Attribute, Row};
use crate::{ArrayData, Context, DataType, Error, ErrorKind, GlEnum, Result, VertexAttribParam};

forms! {
    "Sets the current value of a generic attribute, or for 0 gives a vertex. It is legal between Begin and End.":
    give_generic(index: u32) -> Result, plain;
    (x): vertex_attrib1s vertex_attrib1sv i16, vertex_attrib1f vertex_attrib1fv f32, vertex_attrib1d vertex_attrib1dv f64;
    (x, y): vertex_attrib2s vertex_attrib2sv i16, vertex_attrib2f vertex_attrib2fv f32, vertex_attrib2d vertex_attrib2dv f64;
    (x, y, z): vertex_attrib3s vertex_attrib3sv i16, vertex_attrib3f vertex_attrib3fv f32, vertex_attrib3d vertex_attrib3dv f64;
    (x, y, z, w): vertex_attrib4s vertex_attrib4sv i16, vertex_attrib4f vertex_attrib4fv f32, vertex_attrib4d vertex_attrib4dv f64;
}

macro_rules! integer_forms {
    ($doc:literal, $convert:ident: $($method:ident $call:literal $type:ty),*) => {$(
        #[doc = concat!("[`vertex_attrib4fv`](Self::vertex_attrib4fv) from integers", $doc, ".")]
        #[doc(alias = $call)]
        #[inline]
        pub fn $method(&mut self, index: u32, v: &[$type; 4]) -> Result {
            self.give_generic(index, v.map(Number::$convert))
        }
    )*};
}

impl VertexAttribParam {
    /// How many values the parameter has.
    pub fn count(self) -> usize {
        if self == Self::Current { 4 } else { 1 }
    }
}

#[cold]
fn no_such_attribute(call: &'static str, index: u32) -> Error {
    Error::new(ErrorKind::InvalidValue, call, format!("index is {index}; accepted: below {MAX_VERTEX_ATTRIBS}"))
}

impl Context {
    integer_forms! { "", plain:
        vertex_attrib4bv "glVertexAttrib4bv" i8, vertex_attrib4ubv "glVertexAttrib4ubv" u8,
        vertex_attrib4usv "glVertexAttrib4usv" u16, vertex_attrib4iv "glVertexAttrib4iv" i32,
        vertex_attrib4uiv "glVertexAttrib4uiv" u32
    }

    integer_forms! { ", whose whole range stands for 0 to 1 or for -1 to 1", normalized:
        vertex_attrib4_nbv "glVertexAttrib4Nbv" i8, vertex_attrib4_nubv "glVertexAttrib4Nubv" u8,
        vertex_attrib4_nsv "glVertexAttrib4Nsv" i16, vertex_attrib4_nusv "glVertexAttrib4Nusv" u16,
        vertex_attrib4_niv "glVertexAttrib4Niv" i32, vertex_attrib4_nuiv "glVertexAttrib4Nuiv" u32
    }

    /// [`vertex_attrib4f`](Self::vertex_attrib4f) from bytes, of which 255 stands for 1.
    #[doc(alias = "glVertexAttrib4Nub")]
    #[inline]
    pub fn vertex_attrib4_nub(&mut self, index: u32, x: u8, y: u8, z: u8, w: u8) -> Result {
        self.vertex_attrib4_nubv(index, &[x, y, z, w])
    }

    #[inline(always)]
    fn give_generic(&mut self, index: u32, value: Row) -> Result {
        self.require_2_1("glVertexAttrib")?;
        match Attribute::generic(index as usize) {
            Some(attribute) => self.give_attribute(attribute, value),
            // For draws in which attribute 0 has no array.
            None if index == 0 && !self.assembly.is_open() && self.compiling.is_none() => {
                self.state.current.position = value
            }
            None if index == 0 => self.give_vertex(value),
            None => return self.raise(no_such_attribute("glVertexAttrib", index)),
        }
        Ok(())
    }

    /// Describes the array of a generic attribute. A `stride` of 0 means tightly packed. If integers are `normalized`,
    /// their whole range stands for 0 to 1, or for -1 to 1.
    ///
    /// ```
    /// use gouraud::{Context, DataType, GlVersion, Primitive, ShaderKind};
    ///
    /// let mut gl = Context::headless(8, 8)?;
    /// gl.set_version(GlVersion::V2_1)?;
    /// let source = "attribute vec2 corner; void main() { gl_Position = vec4(corner, 0, 1); gl_FrontColor = vec4(1); }";
    /// let program = gl.build_program(&[(ShaderKind::Vertex, source)])?;
    /// gl.use_program(program)?;
    /// let corner = gl.get_attrib_location(program, "corner")? as u32;
    /// gl.vertex_attrib_pointer(corner, 2, DataType::Float, false, 0, &[-1.0_f32, -1.0, 3.0, -1.0, -1.0, 3.0])?;
    /// gl.enable_vertex_attrib_array(corner)?;
    /// gl.draw_arrays(Primitive::Triangles, 0, 3)?;
    /// assert_eq!(gl.picture()?.pixel(4, 4), [255; 4]);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    #[doc(alias = "glVertexAttribPointer")]
    pub fn vertex_attrib_pointer(
        &mut self,
        index: u32,
        size: i32,
        data_type: DataType,
        normalized: bool,
        stride: i32,
        data: impl Into<ArrayData>,
    ) -> Result {
        const CALL: &str = "glVertexAttribPointer";
        let place = self.generic_place(CALL, index)?;
        ensure!((1..=4).contains(&size), InvalidValue, CALL, "size is {size}; accepted: 1 to 4");
        self.describe_array(CALL, place, size, data_type, normalized, stride, data.into())
    }

    /// Has draws read a generic attribute's array. That of attribute 0 takes the place of the array of positions.
    #[doc(alias = "glEnableVertexAttribArray")]
    pub fn enable_vertex_attrib_array(&mut self, index: u32) -> Result {
        self.generic_place("glEnableVertexAttribArray", index)
            .map(|place| self.state.arrays.arrays[place].enabled = true)
    }

    /// Has draws use a generic attribute's current value in place of its array.
    #[doc(alias = "glDisableVertexAttribArray")]
    pub fn disable_vertex_attrib_array(&mut self, index: u32) -> Result {
        self.generic_place("glDisableVertexAttribArray", index)
            .map(|place| self.state.arrays.arrays[place].enabled = false)
    }

    /// Reads a generic attribute's current value, which attribute 0 lacks, or a property of its array.
    #[doc(alias = "glGetVertexAttribfv")]
    pub fn get_vertex_attribfv(&self, index: u32, pname: VertexAttribParam, params: &mut [f32]) -> Result {
        self.get_vertex_attrib(index, pname, params)
    }

    /// [`get_vertex_attribfv`](Self::get_vertex_attribfv) as doubles.
    #[doc(alias = "glGetVertexAttribdv")]
    pub fn get_vertex_attribdv(&self, index: u32, pname: VertexAttribParam, params: &mut [f64]) -> Result {
        self.get_vertex_attrib(index, pname, params)
    }

    /// [`get_vertex_attribfv`](Self::get_vertex_attribfv) as the nearest integers.
    #[doc(alias = "glGetVertexAttribiv")]
    pub fn get_vertex_attribiv(&self, index: u32, pname: VertexAttribParam, params: &mut [i32]) -> Result {
        self.get_vertex_attrib(index, pname, params)
    }

    /// The address of a generic attribute's array, or its offset in its buffer object.
    #[doc(alias = "glGetVertexAttribPointerv")]
    pub fn get_vertex_attrib_pointerv(&self, index: u32) -> Result<usize> {
        Ok(self.generic_array("glGetVertexAttribPointerv", index)?.data.address())
    }

    fn get_vertex_attrib<T: Number>(&self, index: u32, pname: VertexAttribParam, params: &mut [T]) -> Result {
        const CALL: &str = "glGetVertexAttrib";
        let array = self.generic_array(CALL, index)?;
        let value = match (pname, Attribute::generic(index as usize)) {
            (VertexAttribParam::Current, Some(attribute)) => {
                return give(CALL, params, self.state.current.get(attribute), false);
            }
            (VertexAttribParam::Current, None) => bail!(InvalidOperation, CALL, "attribute 0 has no current value"),
            (VertexAttribParam::ArrayEnabled, _) => array.enabled.into(),
            (VertexAttribParam::ArraySize, _) => array.size as u32,
            (VertexAttribParam::ArrayStride, _) => array.stride as u32,
            (VertexAttribParam::ArrayType, _) => array.data_type.to_gl(),
            (VertexAttribParam::ArrayNormalized, _) => array.normalized.into(),
            (VertexAttribParam::ArrayBufferBinding, _) => array.buffer_name(),
        };
        give(CALL, params, &[value], false)
    }

    fn generic_array(&self, call: &'static str, index: u32) -> Result<&Array> {
        Ok(&self.state.arrays.arrays[self.generic_place(call, index)?])
    }

    /// Where an attribute's array is in `Arrays::arrays`.
    #[inline]
    fn generic_place(&self, call: &'static str, index: u32) -> Result<usize> {
        self.require_2_1(call)?;
        self.outside_begin_end(call)?;
        let exists = (index as usize) < MAX_VERTEX_ATTRIBS;
        if exists { Ok(Arrays::FIRST_GENERIC + index as usize) } else { Err(no_such_attribute(call, index)) }
    }
}

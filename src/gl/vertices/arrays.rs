//! Describing vertex arrays.

use crate::limits::MAX_TEXTURE_COORDS;
use crate::state::Array;
use crate::{ArrayData, BufferTarget, ClientArray, Context, DataType, GlEnum, InterleavedFormat, Result, TextureUnit};
use std::ops::RangeInclusive;

/// The sizes and types that an array can have.
fn accepted(array: ClientArray) -> (RangeInclusive<i32>, &'static [DataType]) {
    use DataType::*;
    match array {
        ClientArray::Vertex => (2..=4, &[Short, Int, Float, Double]),
        ClientArray::Normal => (3..=3, &[Byte, Short, Int, Float, Double]),
        ClientArray::Color => (3..=4, DataType::ALL),
        ClientArray::SecondaryColor => (3..=3, DataType::ALL),
        ClientArray::FogCoord => (1..=1, &[Float, Double]),
        ClientArray::Index => (1..=1, &[UnsignedByte, Short, Int, Float, Double]),
        ClientArray::EdgeFlag => (1..=1, &[UnsignedByte]),
        ClientArray::TextureCoord => (1..=4, &[Short, Int, Float, Double]),
    }
}

fn check_literals(call: &'static str, data_type: DataType, data: &ArrayData) -> Result {
    ensure!(
        data_type == DataType::Double || !data.holds(DataType::Double),
        InvalidOperation,
        call,
        "type is {data_type:?}, but the data are f64, as plain literals are; write 0.0_f32, say Double, or call use_array"
    );
    Ok(())
}

macro_rules! pointers {
    ($($doc:literal $call:literal $method:ident($($size:ident)?) $array:ident;)*) => {$(
        #[doc = concat!("Describes the array of ", $doc, ". A `stride` of 0 means tightly packed.")]
        ///
        /// Data of `f64` must be named `Double`. [`use_array`](Self::use_array) takes the size and type from the data.
        #[doc(alias = $call)]
        pub fn $method(&mut self, $($size: i32,)? data_type: DataType, stride: i32, data: impl Into<ArrayData>) -> Result {
            let size = [$($size,)? *accepted(ClientArray::$array).0.start()][0];
            self.set_array($call, ClientArray::$array, size, data_type, stride, data.into())
        }
    )*};
}

impl Context {
    pointers! {
        "positions" "glVertexPointer" vertex_pointer(size) Vertex;
        "normals" "glNormalPointer" normal_pointer() Normal;
        "colours" "glColorPointer" color_pointer(size) Color;
        "secondary colours" "glSecondaryColorPointer" secondary_color_pointer(size) SecondaryColor;
        "fog coordinates" "glFogCoordPointer" fog_coord_pointer() FogCoord;
        "colour indexes" "glIndexPointer" index_pointer() Index;
        "the client's active unit's texture coordinates" "glTexCoordPointer" tex_coord_pointer(size) TextureCoord;
    }

    /// Describes the array of edge flags, a byte each.
    #[doc(alias = "glEdgeFlagPointer")]
    pub fn edge_flag_pointer(&mut self, stride: i32, data: impl Into<ArrayData>) -> Result {
        self.set_array("glEdgeFlagPointer", ClientArray::EdgeFlag, 1, DataType::UnsignedByte, stride, data.into())
    }

    /// Describes and enables the arrays of one interleaved layout, and disables the others.
    #[doc(alias = "glInterleavedArrays")]
    pub fn interleaved_arrays(&mut self, format: InterleavedFormat, stride: i32, data: impl Into<ArrayData>) -> Result {
        const CALL: &str = "glInterleavedArrays";
        let data = data.into();
        self.outside_begin_end(CALL)?;
        ensure!(stride >= 0, InvalidValue, CALL, "stride is {stride}; accepted: 0 or more");
        check_literals(CALL, DataType::Float, &data)?;
        // The name is the layout: "GL_T2F_C4UB_V3F".
        let parts = format.gl_name().split('_').skip(1).map(|part| {
            let array = match &part[..1] {
                "T" => ClientArray::TextureCoord,
                "C" => ClientArray::Color,
                "N" => ClientArray::Normal,
                _ => ClientArray::Vertex,
            };
            let data_type = if part.ends_with("UB") { DataType::UnsignedByte } else { DataType::Float };
            let size = part.as_bytes()[1] - b'0';
            (array, size, data_type, usize::from(size) * data_type.bytes())
        });
        let stride = if stride == 0 { parts.clone().map(|(.., bytes)| bytes as i32).sum() } else { stride };
        for &array in ClientArray::ALL {
            self.state.arrays.get_mut(array).enabled = false;
        }
        let mut offset = 0;
        for (array, size, data_type, bytes) in parts {
            let data = match data.clone() {
                ArrayData::Client(memory, start) => ArrayData::Client(memory, start.wrapping_add(offset)),
                ArrayData::Offset(start) => ArrayData::Offset(start.wrapping_add(offset)),
            };
            self.set_array(CALL, array, size.into(), data_type, stride, data)?;
            self.state.arrays.get_mut(array).enabled = true;
            offset += bytes;
        }
        Ok(())
    }

    /// Has draws read an array.
    #[doc(alias = "glEnableClientState")]
    pub fn enable_client_state(&mut self, array: ClientArray) -> Result {
        self.outside_begin_end("glEnableClientState")?;
        self.state.arrays.get_mut(array).enabled = true;
        Ok(())
    }

    /// Has draws use the current value in place of an array.
    #[doc(alias = "glDisableClientState")]
    pub fn disable_client_state(&mut self, array: ClientArray) -> Result {
        self.outside_begin_end("glDisableClientState")?;
        self.state.arrays.get_mut(array).enabled = false;
        Ok(())
    }

    /// `glIsEnabled` for an array.
    pub fn is_client_state_enabled(&self, array: ClientArray) -> Result<bool> {
        self.outside_begin_end("glIsEnabled")?;
        Ok(self.state.arrays.get(array).enabled)
    }

    /// Chooses the unit whose texture-coordinate array later calls describe.
    #[doc(alias = "glClientActiveTexture")]
    pub fn client_active_texture(&mut self, unit: TextureUnit) -> Result {
        let has_coords =
            (self.version().accept("glClientActiveTexture", "texture", unit)? as usize) < MAX_TEXTURE_COORDS;
        ensure!(
            has_coords,
            InvalidEnum,
            "glClientActiveTexture",
            "texture is {}, which has no coordinates",
            unit.gl_name()
        );
        self.outside_begin_end("glClientActiveTexture")?;
        self.state.arrays.active_unit = unit as usize;
        Ok(())
    }

    pub(crate) fn set_array(
        &mut self,
        call: &'static str,
        array: ClientArray,
        size: i32,
        data_type: DataType,
        stride: i32,
        data: ArrayData,
    ) -> Result {
        self.outside_begin_end(call)?;
        let (sizes, types) = accepted(array);
        ensure!(
            sizes.contains(&size),
            InvalidValue,
            call,
            "size is {size}; accepted: {} to {}",
            sizes.start(),
            sizes.end()
        );
        ensure!(types.contains(&data_type), InvalidEnum, call, "type is {data_type:?}; accepted: {types:?}");
        let normalized = matches!(array, ClientArray::Normal | ClientArray::Color | ClientArray::SecondaryColor);
        self.describe_array(call, self.state.arrays.place(array), size, data_type, normalized, stride, data)
    }

    /// Sets the array at this place of `Arrays::arrays`. Its size and type have been checked.
    pub(super) fn describe_array(
        &mut self,
        call: &'static str,
        place: usize,
        size: i32,
        data_type: DataType,
        normalized: bool,
        stride: i32,
        data: ArrayData,
    ) -> Result {
        ensure!(stride >= 0, InvalidValue, call, "stride is {stride}; accepted: 0 or more");
        check_literals(call, data_type, &data)?;
        let arrays = &mut self.state.arrays;
        let buffer =
            arrays.bound[BufferTarget::ArrayBuffer as usize].clone().filter(|_| matches!(data, ArrayData::Offset(_)));
        let is_allowed = self.vertex_arrays.bound == 0 || buffer.is_some() || matches!(data, ArrayData::Offset(0));
        ensure!(is_allowed, InvalidOperation, call, "the arrays of a vertex array object must be in buffer objects");
        let (array, size, stride) = (&mut arrays.arrays[place], size as usize, stride as usize);
        *array = Array { enabled: array.enabled, size, data_type, normalized, stride, data, buffer, static_count: 0 };
        Ok(())
    }
}

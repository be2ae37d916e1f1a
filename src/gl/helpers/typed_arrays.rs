//! Vertex arrays and indices that are described by their Rust types.

use super::private::Sealed;
use crate::{ClientArray, Context, DataType, IndexType, Primitive, Result};
use bytemuck::Pod;

/// A number that a vertex array can hold.
pub trait Component: Sealed + Pod + Send + Sync {
    /// GL's name for it.
    const TYPE: DataType;
}

/// A number that can be the index of an element.
pub trait IndexValue: Component {
    /// GL's name for it.
    const INDEX_TYPE: IndexType;
}

macro_rules! components {
    ($($type:ty: $name:ident $($index:ident)?,)*) => {$(
        impl Sealed for $type {}

        impl Component for $type {
            const TYPE: DataType = DataType::$name;
        }

        $(impl IndexValue for $type {
            const INDEX_TYPE: IndexType = IndexType::$index;
        })?
    )*};
}

components! {
    i8: Byte,
    u8: UnsignedByte UnsignedByte,
    i16: Short,
    u16: UnsignedShort UnsignedShort,
    // What a list of plain literals is. A negative one is beyond every array.
    i32: Int UnsignedInt,
    u32: UnsignedInt UnsignedInt,
    f32: Float,
    f64: Double,
}

impl Context {
    /// Describes and enables an array. Its size and type are those of the elements.
    ///
    /// ```
    /// use gouraud::{ClientArray, Context, Primitive};
    ///
    /// let mut gl = Context::headless(8, 8)?;
    /// gl.use_array(ClientArray::Vertex, [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])?;
    /// gl.use_array(ClientArray::Color, vec![[255_u8, 128, 0]; 4])?;
    /// gl.draw_indexed(Primitive::Triangles, &[0, 1, 2, 0, 2, 3])?;
    /// assert_eq!(gl.picture()?.pixel(4, 4), [255, 128, 0, 255]);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `InvalidValue` or `InvalidEnum` if GL has no such array of that size or type, as with normals of two numbers.
    pub fn use_array<T: Component, const N: usize>(
        &mut self,
        array: ClientArray,
        elements: impl Into<Vec<[T; N]>>,
    ) -> Result {
        self.set_array("use_array", array, N as i32, T::TYPE, 0, elements.into().into())?;
        self.enable_client_state(array)
    }

    /// [`draw_elements`](Self::draw_elements) for all of `indices`, whose type says how wide they are.
    ///
    /// # Errors
    ///
    /// `InvalidOperation` if one lies beyond an enabled array. Nothing is drawn then.
    pub fn draw_indexed<T: IndexValue>(&mut self, mode: Primitive, indices: &[T]) -> Result {
        self.draw_elements(mode, indices.len().try_into().unwrap_or(i32::MAX), T::INDEX_TYPE, indices)
    }
}

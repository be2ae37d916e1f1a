//! `ARB_vertex_array_object`: named sets of vertex arrays, each with its buffer of indices.

use crate::gl::context::names::Names;
use crate::state::Arrays;
use crate::{BufferTarget, Context, Result};
use std::mem::swap;

/// A context's own: they are not shared. The bound object's arrays are those of `State`, and its place here is blank.
#[derive(Default)]
pub(crate) struct VertexArrays {
    pub bound: u32,
    pub objects: Names<Box<Arrays>>,
    /// Object 0, once another has been bound.
    unnamed: Option<Box<Arrays>>,
}

impl VertexArrays {
    /// Exchanges an object's part of `arrays` with what is kept for the object of this name.
    fn exchange(&mut self, name: u32, arrays: &mut Arrays) {
        const INDICES: usize = BufferTarget::ElementArrayBuffer as usize;
        let kept = self.objects.get_mut(name).unwrap_or_else(|| self.unnamed.get_or_insert_default());
        swap(&mut kept.arrays, &mut arrays.arrays);
        swap(&mut kept.bound[INDICES], &mut arrays.bound[INDICES]);
    }

    /// Binds an object that exists, or 0.
    pub fn bind(&mut self, name: u32, arrays: &mut Arrays) {
        if name != self.bound {
            self.exchange(self.bound, arrays);
            self.exchange(name, arrays);
            self.bound = name;
        }
    }

    pub fn exists(&self, name: u32) -> bool {
        name == 0 || self.objects.get(name).is_some()
    }
}

impl Context {
    /// Fills `arrays` with unused names for vertex array objects.
    #[doc(alias = "glGenVertexArrays")]
    pub fn gen_vertex_arrays(&mut self, arrays: &mut [u32]) -> Result {
        self.check_array_object_call("glGenVertexArrays")?;
        self.vertex_arrays.objects.generate("glGenVertexArrays", arrays)
    }

    /// Deletes vertex array objects. If one is bound, 0 is bound in its place.
    #[doc(alias = "glDeleteVertexArrays")]
    pub fn delete_vertex_arrays(&mut self, arrays: &[u32]) -> Result {
        self.check_array_object_call("glDeleteVertexArrays")?;
        for &name in arrays {
            if name == self.vertex_arrays.bound {
                self.vertex_arrays.bind(0, &mut self.state.arrays);
            }
            self.vertex_arrays.objects.remove(name);
        }
        Ok(())
    }

    /// Whether a vertex array object of this name exists. It does from its first binding on.
    #[doc(alias = "glIsVertexArray")]
    pub fn is_vertex_array(&self, array: u32) -> Result<bool> {
        self.check_array_object_call("glIsVertexArray")?;
        Ok(self.vertex_arrays.objects.get(array).is_some())
    }

    /// Replaces all vertex arrays, and the buffer of indices, by those of an object. Later calls change that object's.
    ///
    /// # Errors
    ///
    /// `InvalidOperation` unless the name is 0 or comes from [`gen_vertex_arrays`](Self::gen_vertex_arrays).
    #[doc(alias = "glBindVertexArray")]
    pub fn bind_vertex_array(&mut self, array: u32) -> Result {
        const CALL: &str = "glBindVertexArray";
        self.check_array_object_call(CALL)?;
        let own = &mut self.vertex_arrays;
        if !own.exists(array) {
            ensure!(
                own.objects.is_used(array),
                InvalidOperation,
                CALL,
                "array is {array}; accepted: 0, or a name from glGenVertexArrays"
            );
            own.objects.insert(CALL, array, Box::default())?;
        }
        own.bind(array, &mut self.state.arrays);
        Ok(())
    }

    fn check_array_object_call(&self, call: &'static str) -> Result {
        self.require_2_1(call)?;
        self.outside_begin_end(call)
    }
}

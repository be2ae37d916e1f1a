//! Calls that come in pairs, around a closure. The second is made also if the closure fails.

use super::private::Sealed;
use crate::{AttribMask, ClientAttribMask, Context, ListMode, Primitive, Result};

/// What the closure of [`Context::primitive`] and its like may return: nothing, or a [`Result`].
pub trait Outcome: Sealed {
    #[doc(hidden)]
    fn into_result(self) -> Result;
}

impl Sealed for () {}

impl Outcome for () {
    fn into_result(self) -> Result {
        Ok(())
    }
}

impl Sealed for Result {}

impl Outcome for Result {
    fn into_result(self) -> Result {
        self
    }
}

impl Context {
    /// Runs `vertices` between [`begin`](Self::begin) and [`end`](Self::end).
    ///
    /// ```
    /// use gouraud::{Context, Primitive};
    ///
    /// let mut gl = Context::headless(8, 8)?;
    /// gl.with_matrix(|gl| {
    ///     gl.scale([2.0, 2.0, 1.0])?;
    ///     gl.primitive(Primitive::Triangles, |gl| {
    ///         gl.vertex([-1.0, -1.0, 0.0]);
    ///         gl.vertex([1.0, -1.0, 0.0]);
    ///         gl.vertex([0.0, 1.0, 0.0]);
    ///     })
    /// })?;
    /// assert_eq!(gl.picture()?.pixel(4, 4), [255; 4]);
    /// assert_eq!(gl.modelview()[0], [1.0, 0.0, 0.0, 0.0]);
    /// # Ok::<(), gouraud::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Like all of these pairs, it returns the first error. If the opening call fails, the closure is not run.
    pub fn primitive<R: Outcome>(&mut self, mode: Primitive, vertices: impl FnOnce(&mut Self) -> R) -> Result {
        self.begin(mode)?;
        vertices(self).into_result().and(self.end())
    }

    /// Runs `draw` between [`push_matrix`](Self::push_matrix) and [`pop_matrix`](Self::pop_matrix). The stack that was
    /// pushed is the one that is popped, whatever `draw` does to the matrix mode.
    pub fn with_matrix<R: Outcome>(&mut self, draw: impl FnOnce(&mut Self) -> R) -> Result {
        // As commands, since in a display list the mode is known only when it runs.
        self.command("with_matrix", |gl| {
            gl.push_matrix()?;
            gl.pushed_stacks.push((gl.state.transform.matrix_mode, gl.state.texturing.active));
            Ok(())
        })?;
        draw(self).into_result().and(self.command("with_matrix", |gl| {
            let Some(pushed) = gl.pushed_stacks.pop() else { return Ok(()) };
            let current = (gl.state.transform.matrix_mode, gl.state.texturing.active);
            (gl.state.transform.matrix_mode, gl.state.texturing.active) = pushed;
            let popped = gl.pop_matrix();
            (gl.state.transform.matrix_mode, gl.state.texturing.active) = current;
            popped
        }))
    }

    /// Runs `draw` between [`push_attrib`](Self::push_attrib) and [`pop_attrib`](Self::pop_attrib).
    pub fn with_attrib<R: Outcome>(&mut self, mask: AttribMask, draw: impl FnOnce(&mut Self) -> R) -> Result {
        self.push_attrib(mask)?;
        draw(self).into_result().and(self.pop_attrib())
    }

    /// Runs `draw` between [`push_client_attrib`](Self::push_client_attrib) and [`pop_client_attrib`](Self::pop_client_attrib).
    pub fn with_client_attrib<R: Outcome>(
        &mut self,
        mask: ClientAttribMask,
        draw: impl FnOnce(&mut Self) -> R,
    ) -> Result {
        self.push_client_attrib(mask)?;
        draw(self).into_result().and(self.pop_client_attrib())
    }

    /// Runs `draw` between [`push_name`](Self::push_name) and [`pop_name`](Self::pop_name).
    pub fn with_name<R: Outcome>(&mut self, name: u32, draw: impl FnOnce(&mut Self) -> R) -> Result {
        self.push_name(name)?;
        draw(self).into_result().and(self.pop_name())
    }

    /// Compiles what `draw` calls into a new display list, and returns its name for [`call_list`](Self::call_list).
    /// After an error there is no such list.
    pub fn compile_list<R: Outcome>(&mut self, draw: impl FnOnce(&mut Self) -> R) -> Result<u32> {
        let list = self.gen_lists(1)?;
        let compiled =
            self.new_list(list, ListMode::Compile).and_then(|()| draw(self).into_result().and(self.end_list()));
        compiled.map(|()| list).inspect_err(|_| _ = self.delete_lists(list, 1))
    }
}

//! Selection and the name stack.

use super::Records;
use crate::gl::param::Number;
use crate::limits::MAX_NAME_STACK_DEPTH;
use crate::{Context, RenderMode, Result};

#[derive(Default)]
pub(crate) struct Selection {
    pub records: Records<u32>,
    pub names: Vec<u32>,
    /// The least and the greatest depth of what has been hit since the last record.
    depths: Option<[u32; 2]>,
    hits: usize,
}

impl Selection {
    pub(super) fn hit(&mut self, depth: f64) {
        let depth = u32::from_normalized(depth);
        let [least, greatest] = self.depths.unwrap_or([depth; 2]);
        self.depths = Some([least.min(depth), greatest.max(depth)]);
    }

    /// The name stack, to change it. A hit under the names so far is recorded first.
    fn change_names(&mut self) -> &mut Vec<u32> {
        if let Some([least, greatest]) = self.depths.take() {
            self.records.extend([self.names.len() as u32, least, greatest].iter().chain(&self.names).copied());
            self.hits += 1;
        }
        &mut self.names
    }

    pub(super) fn finish(&mut self) -> (i32, Vec<u32>) {
        self.change_names().clear();
        self.records.take(std::mem::take(&mut self.hits))
    }
}

impl Context {
    /// Sets how many words of hit records selection may collect. [`render_mode`](Self::render_mode) returns them.
    #[doc(alias = "glSelectBuffer")]
    pub fn select_buffer(&mut self, size: i32) -> Result {
        self.outside_begin_end("glSelectBuffer")?;
        self.capture.selection.records.resize("glSelectBuffer", size, self.capture.mode == RenderMode::Select)
    }

    /// Empties the name stack. Like the other calls on that stack, it does nothing outside selection.
    #[doc(alias = "glInitNames")]
    pub fn init_names(&mut self) -> Result {
        self.name_command("glInitNames", |selection| {
            selection.change_names().clear();
            Ok(())
        })
    }

    /// Pushes a name for the hits that follow.
    #[doc(alias = "glPushName")]
    pub fn push_name(&mut self, name: u32) -> Result {
        self.name_command("glPushName", move |selection| {
            let full = selection.names.len() >= MAX_NAME_STACK_DEPTH;
            ensure!(!full, StackOverflow, "glPushName", "the stack already holds {MAX_NAME_STACK_DEPTH} names");
            selection.change_names().push(name);
            Ok(())
        })
    }

    /// Removes the top name.
    #[doc(alias = "glPopName")]
    pub fn pop_name(&mut self) -> Result {
        self.name_command("glPopName", |selection| {
            ensure!(!selection.names.is_empty(), StackUnderflow, "glPopName", "no name has been pushed");
            selection.change_names().pop();
            Ok(())
        })
    }

    /// Replaces the top name.
    #[doc(alias = "glLoadName")]
    pub fn load_name(&mut self, name: u32) -> Result {
        self.name_command("glLoadName", move |selection| {
            let Some(top) = selection.names.len().checked_sub(1) else {
                bail!(InvalidOperation, "glLoadName", "the name stack is empty; call glPushName first");
            };
            selection.change_names()[top] = name;
            Ok(())
        })
    }

    fn name_command(
        &mut self,
        call: &'static str,
        run: impl Fn(&mut Selection) -> Result + Send + Sync + 'static,
    ) -> Result {
        self.command(
            call,
            move |gl| if gl.capture.mode == RenderMode::Select { run(&mut gl.capture.selection) } else { Ok(()) },
        )
    }
}

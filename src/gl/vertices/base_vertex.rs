//! `ARB_draw_elements_base_vertex`: draws that add a number to each index, so that many meshes can share one buffer.

use crate::{ArrayData, Context, IndexType, Primitive, Result};

impl Context {
    /// [`draw_elements`](Self::draw_elements) with `base` added to each index.
    #[doc(alias = "glDrawElementsBaseVertex")]
    pub fn draw_elements_base_vertex(
        &mut self,
        mode: Primitive,
        count: i32,
        index_type: IndexType,
        indices: impl Into<ArrayData>,
        base: i32,
    ) -> Result {
        self.multi_draw_elements_base_vertex(mode, &[count], index_type, &[indices.into()], &[base])
    }

    /// [`draw_range_elements`](Self::draw_range_elements) with `base` added to each index.
    #[doc(alias = "glDrawRangeElementsBaseVertex")]
    pub fn draw_range_elements_base_vertex(
        &mut self,
        mode: Primitive,
        start: u32,
        end: u32,
        count: i32,
        index_type: IndexType,
        indices: impl Into<ArrayData>,
        base: i32,
    ) -> Result {
        self.require_2_1("glDrawRangeElementsBaseVertex")?;
        if end < start {
            self.refuse_range(start, end)
        } else {
            self.draw_elements_base_vertex(mode, count, index_type, indices, base)
        }
    }

    /// [`multi_draw_elements`](Self::multi_draw_elements) with each of `bases` added to the indices of its draw.
    #[doc(alias = "glMultiDrawElementsBaseVertex")]
    pub fn multi_draw_elements_base_vertex(
        &mut self,
        mode: Primitive,
        count: &[i32],
        index_type: IndexType,
        indices: &[ArrayData],
        bases: &[i32],
    ) -> Result {
        const CALL: &str = "glDrawElementsBaseVertex";
        self.require_2_1(CALL)?;
        ensure!(
            bases.len() == count.len(),
            InvalidValue,
            CALL,
            "bases has {} values and count {}",
            bases.len(),
            count.len()
        );
        self.draw_listed(mode, count, index_type, indices, bases)
    }
}

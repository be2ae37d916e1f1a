//! Selection and feedback. The library collects the records, and `glRenderMode` copies them to the program.

use super::argument::{Argument, Enum};
use super::pointer::Pointer;
use gouraud::{Context, FeedbackType, PointerParam, RenderMode, Result};

/// The address of a buffer for `size` values, which must not be null.
fn address<T: Copy>(buffer: Pointer<T>, size: i32) -> Result<usize> {
    if size > 0 { buffer.read(1).map(|_| buffer.address()) } else { Ok(0) }
}

fn deliver<T: Copy>(gl: &Context, buffer: PointerParam, records: &[T]) -> Result {
    if !records.is_empty() {
        let start = std::ptr::with_exposed_provenance_mut(gl.get_pointerv(buffer)?);
        // SAFETY: the program gave this address with the size that bounds the records, and GL
        // requires the buffer to last until its mode has ended. As bytes, they need no alignment.
        unsafe { std::ptr::copy_nonoverlapping(records.as_ptr().cast::<u8>(), start, size_of_val(records)) };
    }
    Ok(())
}

entry_points! {
    listed {
        glInitNames() => init_names;
        glPushName(name: u32) => push_name;
        glPopName() => pop_name;
        glLoadName(name: u32) => load_name;
        glPassThrough(token: f32) => pass_through;
    }
    immediate {
        glSelectBuffer(size: i32, buffer: Pointer<u32>) => { |gl| {
            let address = address(buffer, size)?;
            gl.select_buffer(size).map(|()| gl.set_buffer_address(RenderMode::Select, address))
        } };
        glFeedbackBuffer(size: i32, layout: Enum<FeedbackType>, buffer: Pointer<f32>) => { |gl| {
            let address = address(buffer, size)?;
            gl.feedback_buffer(size, layout).map(|()| gl.set_buffer_address(RenderMode::Feedback, address))
        } };
        glRenderMode(mode: Enum<RenderMode>) -> i32 => { |gl| {
            let captured = gl.render_mode(mode)?;
            deliver(gl, PointerParam::SelectionBuffer, &captured.selection)?;
            deliver(gl, PointerParam::FeedbackBuffer, &captured.feedback)?;
            Ok(captured.count)
        } };
    }
}

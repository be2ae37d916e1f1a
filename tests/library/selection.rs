//! Selection and the name stack.

use crate::support::*;
use gouraud::*;

const MIDDLE: u32 = 1 << 31;

fn select(gl: &mut Context, size: i32, draw: impl FnOnce(&mut Context) -> Result) -> Result<(i32, Vec<u32>)> {
    gl.select_buffer(size)?;
    gl.render_mode(RenderMode::Select)?;
    draw(gl)?;
    gl.render_mode(RenderMode::Render).map(|captured| (captured.count, captured.selection))
}

#[test]
fn a_record_is_written_when_the_names_change() -> Result {
    let hits = select(&mut Context::state_only(), 64, |gl| {
        gl.recti(0, 0, 1, 1)?;
        gl.push_name(1)?;
        gl.recti(2, 2, 3, 3)?;
        gl.push_name(2)?;
        gl.recti(-5, -5, 5, 5)?;
        gl.raster_pos3i(0, 0, 1)?;
        gl.load_name(3)?;
        gl.raster_pos2i(2, 0)?;
        gl.pop_name()?;
        gl.window_pos2i(-9, -9)
    })?;
    assert_eq!(hits, (3, vec![0, MIDDLE, MIDDLE, 2, MIDDLE, u32::MAX, 1, 2, 1, 0, 0, 1]));
    Ok(())
}

#[test]
fn depths_are_those_of_the_clipped_primitive() -> Result {
    let mut gl = Context::state_only();
    gl.clip_plane(ClipPlane::Plane0, &[-1.0, 0.0, 0.0, 0.0])?;
    gl.enable(Capability::ClipPlane0)?;
    let hits = select(&mut gl, 3, |gl| {
        gl.begin(Primitive::Lines)?;
        gl.vertex3i(-2, 0, -1);
        gl.vertex3i(2, 0, 1);
        gl.end()
    })?;
    assert_eq!(hits, (1, vec![0, 1 << 30, MIDDLE]));
    Ok(())
}

#[test]
fn culling_counts_but_the_polygon_mode_does_not() -> Result {
    let mut gl = Context::state_only();
    gl.enable(Capability::CullFace)?;
    gl.polygon_mode(Face::FrontAndBack, PolygonMode::Point)?;
    assert_eq!(select(&mut gl, 9, |gl| gl.recti(-5, -5, 5, 5))?.0, 1);
    assert_eq!(select(&mut gl, 9, |gl| gl.recti(5, -5, -5, 5))?.0, 0);
    // Its bounding box covers the view, and it does not.
    let passes_by = |gl: &mut Context| {
        draw(gl, Primitive::Triangles, &[[-1.0, 4.0], [4.0, -1.0], [4.0, 4.0]]);
        Ok(())
    };
    assert_eq!(select(&mut gl, 9, passes_by)?.0, 0);
    Ok(())
}

#[test]
fn lists_and_arrays_are_selected_and_nothing_is_drawn() -> Result {
    let mut config = Config::default();
    config.accum = true;
    let mut gl = context_with(2, 1, config);
    gl.new_list(1, ListMode::Compile)?;
    gl.load_name(5)?;
    gl.recti(-1, -1, 1, 1)?;
    gl.end_list()?;
    gl.vertex_pointer(2, DataType::Int, 0, &[-1, -1, 3, -1, -1, 3])?;
    gl.enable_client_state(ClientArray::Vertex)?;
    gl.clear_color(1.0, 1.0, 1.0, 1.0)?;
    gl.accum(AccumOp::Add, 1.0)?;
    let hits = select(&mut gl, 8, |gl| {
        gl.push_name(4)?;
        gl.draw_elements(Primitive::Triangles, 3, IndexType::UnsignedByte, &[0u8, 1, 2])?;
        gl.call_list(1)?;
        gl.clear(ClearMask::COLOR)?;
        gl.accum(AccumOp::Return, 1.0)?;
        gl.bitmap(2, 1, 0.0, 0.0, 0.0, 0.0, &[0xff; 4])
    })?;
    assert_eq!(hits, (2, vec![1, MIDDLE, MIDDLE, 4, 1, MIDDLE, MIDDLE, 5]));
    assert_eq!(art(&mut gl), [".."]);
    gl.call_list(1)?;
    assert_eq!(art(&mut gl), ["##"]);
    Ok(())
}

#[test]
fn an_overflow_keeps_what_fits() -> Result {
    let mut gl = Context::state_only();
    assert_eq!(select(&mut gl, 2, |gl| gl.recti(0, 0, 1, 1))?, (-1, vec![0, MIDDLE]));
    assert_eq!(select(&mut gl, 3, |gl| gl.recti(0, 0, 1, 1))?.0, 1);
    Ok(())
}

#[test]
fn misuse_is_refused() -> Result {
    let mut gl = Context::state_only();
    assert_fails(gl.render_mode(RenderMode::Select), ErrorKind::InvalidOperation);
    assert_fails(gl.select_buffer(-1), ErrorKind::InvalidValue);
    gl.pop_name()?;
    select(&mut gl, 1, |gl| {
        assert_fails(gl.select_buffer(1), ErrorKind::InvalidOperation);
        assert_fails(gl.render_mode(RenderMode::Feedback), ErrorKind::InvalidOperation);
        assert_fails(gl.pop_name(), ErrorKind::StackUnderflow);
        assert_fails(gl.load_name(1), ErrorKind::InvalidOperation);
        (0..limits::MAX_NAME_STACK_DEPTH).try_for_each(|_| gl.push_name(0))?;
        assert_fails(gl.push_name(1), ErrorKind::StackOverflow);
        Ok(())
    })?;
    assert_eq!(get(&gl, GetParam::NameStackDepth), [0.0]);
    Ok(())
}

//! OSMesa. The cases are in `c/osmesa.c`.

use std::path::PathBuf;

use crate::support::{Outcome, cases, launch, program, succeed};

pub fn executable() -> PathBuf {
    program("osmesa", &["-lOSMesa"])
}

fn check(case: &str) -> Outcome {
    succeed(launch(&[], executable()).arg(case))
}

cases! { check:
    every_format_has_its_byte_order,
    wide_and_packed_types,
    color_index_is_one_byte_a_pixel,
    pixel_store_sets_row_length_and_direction,
    depth_and_color_buffers_are_handed_out,
    a_freed_buffer_is_left_alone,
    the_buffer_is_written_only_after_drawing,
    pending_drawing_arrives_when_the_context_is_left,
    the_depth_buffer_has_rising_rows_and_the_stencil_on_top,
    lists_are_shared_only_when_asked,
    functions_are_found_by_name,
    each_thread_has_its_own_context,
    a_thread_without_a_context_changes_no_other,
    a_thousand_contexts_leave_nothing_behind,
}

#[test]
fn each_bad_argument_is_refused_with_a_reason() {
    assert_eq!(check("bad_arguments").remarks().len(), 6);
}

#[test]
fn later_versions_are_refused_in_one_line() {
    check("later_versions").assert_one_remark("OpenGL 3.0");
}

#[test]
fn exit_handlers_can_still_draw() {
    assert_eq!(check("exit_while_current").stdout, "ff00ff00");
}

//! Pictures and errors that the specification gives. Each case runs on Mesa first, which shows that it is right.

use crate::support::{Outcome, cases, launch, limited, program, succeed};

fn on_both(name: &str, case: &str) -> Outcome {
    let program = program(name, &["-lOSMesa"]);
    succeed(limited(&program).arg(case));
    succeed(launch(&[], program).arg(case))
}

fn framebuffers(case: &str) -> Outcome {
    on_both("framebuffers", case)
}

cases! { framebuffers:
    each_draw_samples_what_was_drawn_before_it,
    any_level_face_or_slice_is_a_target,
    several_attachments_of_different_sizes_are_drawn_where_they_overlap,
    a_target_of_depths_alone_makes_a_shadow_map,
    a_blit_resolves_mirrors_and_scales,
    clip_control_turns_y_over_and_keeps_small_depths,
    an_incomplete_framebuffer_refuses_drawing_and_reading,
    objects_can_be_sampled_and_deleted_while_they_are_drawn_to,
    mipmaps_are_made_from_what_was_drawn,
    deleted_objects_free_their_memory,
}

fn extensions(case: &str) -> Outcome {
    on_both("extensions", case)
}

cases! { extensions:
    generated_levels_outlast_images_without_pixels,
    a_sprite_shows_the_texture_from_its_top,
    a_rectangle_takes_texels_for_coordinates,
    anisotropy_keeps_stripes_that_a_steep_view_would_blur,
    compressed_blocks_are_drawn_kept_and_measured,
    pixel_buffers_carry_images_within_their_bounds,
    colour_and_alpha_blend_by_their_own_equations,
    each_face_has_its_stencil_state,
    the_extensions_dot_product_is_that_of_the_core,
    fog_can_go_by_the_distance_from_the_eye,
    errors_reach_the_callback_or_the_log,
    pointers_need_not_be_aligned,
}

fn edges(case: &str) -> Outcome {
    on_both("edges", case)
}

cases! { edges:
    an_alpha_equals_the_same_reference,
    offset_comes_after_clipping_and_is_clamped,
    the_clip_volume_includes_its_planes,
    depth_survives_a_round_trip,
    clipping_interpolates_lit_colours,
    lines_reach_far_beyond_the_window,
    the_viewport_clips_geometry_rather_than_pixels,
    a_back_face_tracks_the_colours_of_its_vertices,
    a_smooth_line_that_recedes_keeps_its_width,
}

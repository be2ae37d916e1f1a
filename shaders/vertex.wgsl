// The vertex stage of all but outlines, and what outlines share with it.

// From eye space to wgpu's clip space. That includes its planes, so what only rounding has put outside is put back.
fn project(eye: vec4f) -> vec4f {
    let clip = view.projection * eye;
    let inside = max(min(clip, clip.wwww), vec4f(-clip.ww, 0.0, clip.w));
    let kept = select(clip, inside, abs(inside - clip) <= view.slack * abs(eye));
    if OUTLINE || POINTS {
        return kept;
    } else {
        return vec4f(clip.xy, kept.z, clip.w);
    }
}

// Adds a point's distances from the clip planes.
fn with_clip_distances(shaded: Varyings, point: vec4f) -> Varyings {
    var out = shaded;
    if CLIP { out.clip = point * view.clip_planes[0]; }
    if MORE_CLIP { out.more_clip = point * view.clip_planes[1]; }
    return out;
}

// 2D programs whose unit is a pixel often shift all by a fraction such as 0.375, which must not blur their edges.
// This is what undoes that, in clip space.
fn alignment(modelview: mat4x4f) -> vec4f {
    let scale = view.viewport_scale.xy;
    let steps = abs(vec4f((view.projection * modelview[0]).xy * scale, (view.projection * modelview[1]).xy * scale));
    let origin = (view.projection * modelview[3]).xy * scale + view.viewport_offset.xy;
    let is_in_pixels = all(abs(steps - vec4f(1.0, 0.0, 0.0, 1.0)) < vec4f(1e-4));
    return vec4f(select(vec2f(), (ceil(origin - 0.502) - origin) / scale, is_in_pixels), 0.0, 0.0);
}

// Each entry point reads the instance's index itself. Only then does naga's HLSL add the first instance to it.
@vertex
fn vertex_main(vertex: Vertex, instance: Instance) -> Varyings {
    let object = load_object(instance, instance.index, vertex);
    var out: Varyings;
    if VERTEX_PROGRAM {
        out = run_vertex_program(vertex, object, false);
    } else if WINDOW {
        out = shade_vertex(vertex, object, vertex.position, false);
        out.position = vec4f(vertex.position.xyz * view.window_scale + view.window_offset, 1.0);
    } else {
        out = shade_vertex(vertex, object, vertex.position, false);
        out.position = project(object.modelview * vertex.position);
    }
    if POINTS {
        out.position = place_pixel(out.position);
    } else if ALIGNED {
        out.position += alignment(object.modelview);
    }
    if FRAME {
        out.frame = vertex.frame;
        out.extent = vertex.extent;
    }
    return out;
}

fn clamp_vertex_color(color: vec4f) -> vec4f {
    if UNCLAMPED_VERTICES {
        return color;
    } else {
        return saturate(color);
    }
}

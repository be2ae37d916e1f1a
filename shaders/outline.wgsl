// Places lines and points. wgpu's own follow no rule of GL's and have one size, so each becomes a quad.
//
// They are clipped here and drawn over the whole target, since GL's viewport cuts a line but not its pixels.

// With depth as it is stored.
fn to_window(clip: vec4f) -> vec3f {
    return clip.xyz / clip.w * view.viewport_scale + view.viewport_offset;
}

fn from_window(window: vec3f, w: f32) -> vec4f {
    let depth = clamp(window.z, view.outline_depths.x, view.outline_depths.y);
    return vec4f(window.xy * view.window_scale.xy + view.window_offset.xy, depth, 1.0) * w;
}

// To the rasteriser's grid, so that rounding noise cannot decide a tie.
fn snap(point: vec2f) -> vec2f {
    return floor(point * 256.0 + 0.5) / 256.0;
}

fn is_in_view(clip: vec4f) -> bool {
    let beyond = view.outline_depths.z * clip.w;
    return clip.w > 0.0 && all((clip.xyz >= -vec3f(clip.ww, beyond)) & (clip.xyz <= vec3f(clip.ww, clip.w + beyond)));
}

// For a point of one pixel, which the device draws itself.
fn place_pixel(clip: vec4f) -> vec4f {
    let window = to_window(clip);
    return from_window(select(vec3f(-8.0), vec3f(floor(snap(window.xy)) + 0.5, window.z), is_in_view(clip)), 1.0);
}

// One corner of a quad. Corners 0 and 1 are at a line's start.
struct Corner {
    visible: bool,
    window: vec3f,
    w: f32,
    // How far clipping has moved it towards the other end, from 0 to 1.
    moved: f32,
    // A factor for alpha.
    fade: f32,
    // As in `Varyings`.
    frame: vec4f,
    extent: vec4f,
    lag: vec2f,
}

struct Segment {
    start: vec4f,
    end: vec4f,
    // The shares of the whole line that have been cut off at each end.
    cuts: vec2f,
    visible: bool,
}

// The shares to cut off at each end for three planes, given the ends' distances from them.
fn cuts_for(start: vec3f, end: vec3f) -> vec2f {
    let per_distance = 1.0 / (start - end);
    let at_start = select(vec3f(), select(start * per_distance, vec3f(1.0), end < vec3f()), start < vec3f());
    let at_end = select(vec3f(), -end * per_distance, (end < vec3f()) & (start >= vec3f()));
    return vec2f(max(at_start.x, max(at_start.y, at_start.z)), max(at_end.x, max(at_end.y, at_end.z)));
}

// To a volume that is `reach` times as wide and high as the view.
fn clip_segment(whole: Segment, reach: f32) -> Segment {
    let start = whole.start;
    let end = whole.end;
    let low = vec3f(reach, reach, view.outline_depths.z);
    let high = vec3f(reach, reach, 1.0 + view.outline_depths.z);
    let cuts = max(
        cuts_for(start.xyz + low * start.w, end.xyz + low * end.w),
        cuts_for(high * start.w - start.xyz, high * end.w - end.xyz),
    );
    let all_cuts = whole.cuts + cuts * (1.0 - whole.cuts.x - whole.cuts.y);
    let visible = whole.visible && cuts.x + cuts.y < 1.0;
    return Segment(start + (end - start) * cuts.x, end + (start - end) * cuts.y, all_cuts, visible);
}

// GL's diamond-exit rule: the pixel edge, on the major axis, where a line through `point` has produced all its
// earlier fragments and none of its later ones. src/draw/line.rs has its twin.
fn diamond_boundary(point: vec2f, axis: vec2f, rises: bool) -> f32 {
    let from_centre = fract(point) - 0.5;
    let past_centre = (dot(from_centre, axis) >= 0.0) == rises;
    // A point on a diamond's edge is outside it, as in Mesa, so that a line from 0 to 4 covers pixels 0 to 3.
    let left_diamond = past_centre && abs(from_centre.x) + abs(from_centre.y) >= 0.5;
    return dot(floor(point), axis) + f32(left_diamond == rises);
}

// Moves a corner from the end of an aliased line to the edge of its pixels.
fn widen_to_pixels(corner: Corner, start: vec3f, end: vec3f, is_end: bool, side: f32, width: f32) -> Corner {
    var out = corner;
    let span = end - start;
    // At 45 degrees GL takes x as the major axis, which rounding noise must not change.
    let is_steep = abs(span.y) - abs(span.x) > min(abs(span.x), 1.0) / 1024.0;
    let axis = select(vec2f(1.0, 0.0), vec2f(0.0, 1.0), is_steep);
    let run = dot(span.xy, axis);
    let bounds = vec2f(diamond_boundary(snap(start.xy), axis, run > 0.0), diamond_boundary(snap(end.xy), axis, run > 0.0));
    let slide = (select(bounds.x, bounds.y, is_end) - dot(out.window.xy, axis)) / run;
    let thickness = floor(width + 0.5);
    let aside = axis.yx * side * 0.5 * thickness;
    if ALIGNED {
        // A level or upright line covers whole pixels.
        let first_edge = ceil(snap(start.xy) - 0.5 * thickness - 0.5);
        let is_straight = abs(dot(span.xy, axis.yx)) < 1.0 / 256.0;
        out.window += vec3f(select(vec2f(), axis.yx * (first_edge + 0.5 * thickness - start.xy), is_straight), 0.0);
    }
    out.window += vec3f(span.xy * slide + aside, span.z * clamp(slide, -1.0, 1.0));
    out.frame = vec4f(bounds.xx, axis * sign(run));
    out.extent = vec4f(0.0, (bounds.y - bounds.x) * sign(run), 0.5 * width, 0.0);
    // GL projects a pixel's centre on the line. A wide line repeats its pixels instead.
    let sideways = select(0.0, dot(aside, span.xy) / dot(span.xy, span.xy), thickness == 1.0);
    out.lag = axis * (slide + sideways) * (bounds.y - bounds.x);
    return out;
}

// The same for a smooth or multisampled line, which is a rectangle.
fn widen_to_rectangle(corner: Corner, start: vec3f, end: vec3f, is_end: bool, side: f32, width: f32) -> Corner {
    var out = corner;
    // A smooth line is half a pixel larger all round, for the fragment stage to fade.
    let margin = select(0.0, 0.5, SMOOTH_LINE);
    let pixels = length(end.xy - start.xy);
    let direction = (end.xy - start.xy) / pixels;
    let aside = vec2f(-direction.y, direction.x) * side * (0.5 * width + margin);
    out.window += vec3f(direction * select(-margin, margin, is_end) + aside, 0.0);
    out.frame = vec4f(start.xy, direction);
    out.extent = vec4f(0.0, pixels, 0.5 * width, 0.0);
    return out;
}

fn place_line(clip_start: vec4f, clip_end: vec4f, corner: u32, width: f32) -> Corner {
    // Twice, because the first cut of a very long line misses by pixels.
    let segment = clip_segment(clip_segment(Segment(clip_start, clip_end, vec2f(), true), 2.0), 1.0);
    let start = to_window(segment.start);
    let end = to_window(segment.end);
    let is_end = corner >= 2u;
    let side = select(-1.0, 1.0, corner == 1u || corner == 2u);
    var out: Corner;
    out.window = select(start, end, is_end);
    if ALIASED {
        out = widen_to_pixels(out, start, end, is_end, side, width);
    } else {
        out = widen_to_rectangle(out, start, end, is_end, side, width);
    }
    out.visible = segment.visible && out.extent.y > 0.0 && min(segment.start.w, segment.end.w) > 0.0;
    out.w = select(segment.start.w, segment.end.w, is_end);
    out.moved = select(segment.cuts.x, segment.cuts.y, is_end);
    out.fade = 1.0;
    return out;
}

fn place_point(clip: vec4f, corner: u32, given_size: f32) -> Corner {
    let limits = view.point_limits;
    let wanted = min(max(given_size, limits.x), limits.y);
    let size = clamp(max(wanted, limits.z), 1.0, LARGEST_POINT);
    var out: Corner;
    out.window = to_window(clip);
    out.frame = vec4f(out.window.xy, 0.5 * size, 0.0);
    var reach = 0.5 * size + select(0.0, 0.5, SMOOTH_POINT);
    if ALIASED {
        // A size that ends in .5 rounds down, as in Mesa.
        reach = 0.5 * ceil(size - 0.5);
        out.window = vec3f(floor(snap(out.window.xy) + 0.5 - reach) + reach, out.window.z);
        out.frame = vec4f(out.window.xy, reach, 0.0);
    }
    if POINT_TRIANGLE {
        out.window += vec3f(select(vec2f(-reach), vec2f(3.0 * reach), vec2(corner == 2u, corner == 1u)), 0.0);
    } else {
        out.window += vec3f(select(vec2f(-reach), vec2f(reach), vec2(corner >= 2u, corner == 1u || corner == 2u)), 0.0);
    }
    out.visible = is_in_view(clip);
    out.w = 1.0;
    out.fade = select(1.0, wanted * wanted / (limits.z * limits.z), wanted < limits.z);
    return out;
}

// What a polygon hands down to the lines or points that stand for it.
struct Face {
    back: bool,
    culled: bool,
    depth_offset: f32,
}

// From three of its corners in clip space. They may lie behind the eye.
fn face_through(a: vec4f, b: vec4f, c: vec4f) -> Face {
    let u = b - a;
    let v = c - a;
    // The normal of its plane in normalised coordinates, but for two signs.
    let normal = vec3f(dot(a.yzw, cross(u.yzw, v.yzw)), dot(a.xzw, cross(u.xzw, v.xzw)), dot(a.xyw, cross(u.xyw, v.xyw)));
    let back = normal.z * view.facing.x < 0.0;
    let slopes = abs(normal.xy / view.viewport_scale.xy * view.viewport_scale.z / normal.z);
    let offset = select(view.outline_offsets.zw, view.outline_offsets.xy, LINES);
    let depth_offset = select(max(slopes.x, slopes.y), 0.0, normal.z == 0.0) * offset.x + offset.y;
    return Face(back, select(view.facing.y, view.facing.z, back) > 0.0, depth_offset);
}

// Vertices, and the records of src/geometry/outline.rs.
@group(2) @binding(0) var outline_rows: texture_2d<u32>;

fn load_row(row: u32) -> vec4f {
    return row_floats(outline_rows, row);
}

// One line or point. It names each vertex by its first row.
struct Stroke {
    ends: vec2u,
    provoking: u32,
    // What to add to its vertices' object numbers.
    first_object: f32,
    // Three corners of the polygon that it belongs to.
    polygon: vec3u,
    stipple_count: f32,
}

fn load_stroke(number: u32) -> Stroke {
    let first = load_row(number * RECORD_ROWS);
    var second = vec4f();
    if FACING || LINE_STIPPLE { second = load_row(number * RECORD_ROWS + 1u); }
    return Stroke(vec2u(first.xy), u32(first.z), first.w, vec3u(second.xyz), second.w);
}

// Gives a shaded corner its place.
fn finish_corner(shaded: Varyings, stroke: Stroke, corner: Corner, face: Face) -> Varyings {
    var out = shaded;
    let position = from_window(corner.window + vec3f(0.0, 0.0, face.depth_offset), corner.w);
    out.position = select(vec4f(0.0, 0.0, 0.0, 1.0), position, corner.visible && !face.culled);
    if PER_PIXEL {
        out.diffuse.a *= corner.fade;
    } else if COLOR_VARYING {
        out.color.a *= corner.fade;
    }
    if FRAME { out.frame = corner.frame; }
    if EXTENT { out.extent = vec4f(stroke.stipple_count, corner.extent.yzw); }
    if LINES && ALIASED { out.lag = corner.lag; }
    if FACING_VARYING { out.faces_back = u32(face.back); }
    return out;
}

// An index is four times the number of a stroke, plus a corner.
@vertex
fn outline_main(@builtin(vertex_index) index: u32, instance: Instance) -> Varyings {
    let stroke = load_stroke(index / 4u);
    if VERTEX_PROGRAM {
        return program_corner(stroke, index % 4u, instance, instance.index);
    } else {
        return fixed_corner(stroke, index % 4u, instance, instance.index);
    }
}

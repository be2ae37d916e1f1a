// Copies that wgpu's own commands cannot make. One triangle covers the target.

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) origin: vec2i,
}

// The instance index carries the source's origin, so that no buffer is needed.
@vertex
fn cover(@builtin(vertex_index) corner: u32, @builtin(instance_index) origin: u32) -> Corner {
    let position = vec2f(f32(corner & 1u), f32(corner >> 1u)) * 4.0 - 1.0;
    return Corner(vec4f(position, 0.0, 1.0), vec2i(i32(origin & 0xffffu), i32(origin >> 16u)));
}

@group(0) @binding(0) var color: texture_2d<f32>;
@group(0) @binding(1) var depth: texture_depth_2d;
@group(0) @binding(2) var depth_samples: texture_depth_multisampled_2d;
@group(0) @binding(3) var stencil: texture_2d<u32>;
@group(0) @binding(4) var stencil_samples: texture_multisampled_2d<u32>;

// `origin.y` is the top row, and `origin.x` is 1 if the source has no alpha.
fn upright(in: Corner) -> vec4f {
    let texel = textureLoad(color, vec2i(i32(in.position.x), in.origin.y - i32(in.position.y)), 0);
    return vec4f(texel.rgb, max(texel.a, f32(in.origin.x)));
}

@fragment
fn present(in: Corner) -> @location(0) vec4f {
    return upright(in);
}

@fragment
fn present_linear(in: Corner) -> @location(0) vec4f {
    return decode_srgb(upright(in));
}

@fragment
fn read_depth(in: Corner) -> @location(0) u32 {
    return bitcast<u32>(textureLoad(depth, vec2i(in.position.xy) + in.origin, 0));
}

@fragment
fn read_depth_sample(in: Corner) -> @location(0) u32 {
    return bitcast<u32>(textureLoad(depth_samples, vec2i(in.position.xy) + in.origin, 0));
}

@fragment
fn read_stencil(in: Corner) -> @location(0) u32 {
    return textureLoad(stencil, vec2i(in.position.xy) + in.origin, 0).r;
}

@fragment
fn read_stencil_sample(in: Corner) -> @location(0) u32 {
    return textureLoad(stencil_samples, vec2i(in.position.xy) + in.origin, 0).r;
}

// Counts the black samples of an image: see src/device/queries/footprints.rs.

//#if SAMPLES
@group(0) @binding(0) var image: texture_multisampled_2d<f32>;

fn black_samples(pixel: vec2u) -> u32 {
    var black = 0u;
    for (var sample = 0u; sample < textureNumSamples(image); sample++) {
        black += u32(textureLoad(image, pixel, sample).r < 0.5);
    }
    return black;
}
//#else
@group(0) @binding(0) var image: texture_2d<f32>;

fn black_samples(pixel: vec2u) -> u32 {
    return u32(textureLoad(image, pixel, 0).r < 0.5);
}
//#end

@group(0) @binding(1) var<storage, read_write> total: atomic<u32>;

// A workgroup takes a square of this many pixels each way, and each of its invocations one column of that.
const SIDE = 64u;

@compute @workgroup_size(SIDE)
fn count(@builtin(global_invocation_id) id: vec3u) {
    let size = textureDimensions(image);
    var black = 0u;
    for (var y = id.y * SIDE; y < min(id.y * SIDE + SIDE, size.y) && id.x < size.x; y++) {
        black += black_samples(vec2u(id.x, y));
    }
    if black > 0u {
        atomicAdd(&total, black);
    }
}
